;;;; Restarts: the named ways to go on that a handler can choose from.

(in-package :sys)

(defstruct (restart (:print-object print-restart)
                    (:constructor make-restart
                        (name function &key report-function interactive-function test-function)))
  name function report-function interactive-function test-function)

(defun print-restart (restart stream)
  (cond (*print-escape* (format stream "#<RESTART ~S>" (restart-name restart)))
        ((restart-report-function restart) (funcall (restart-report-function restart) stream))
        (t (prin1 (restart-name restart) stream))))

(defvar *restarts* '()
  "The active restarts, innermost first.")

(defvar *restart-conditions* '()
  "Entries (condition . restarts), for the restarts that apply only to certain conditions.")

(defmacro restart-bind (bindings &body body)
  "Runs BODY with a restart for each (name function . options) of BINDINGS."
  `(let ((*restarts* (list* ,@(mapcar (lambda (binding) `(make-restart ',(car binding) ,@(cdr binding))) bindings)
                            *restarts*)))
     ,@body))

(defmacro with-condition-restarts (condition restarts &body body)
  "Runs BODY with RESTARTS tied to CONDITION."
  `(let ((*restart-conditions* (acons ,condition ,restarts *restart-conditions*)))
     ,@body))

(defun split-restart-clause (forms)
  "The options of a `restart-case' clause as those of `restart-bind', and the clause's body."
  (let ((key (and (cdr forms)
                  (case (car forms)
                    (:report :report-function)
                    (:interactive :interactive-function)
                    (:test :test-function))))
        (value (cadr forms)))
    (if key
        (multiple-value-bind (options body) (split-restart-clause (cddr forms))
          (values (list* key (if (stringp value) `(lambda (stream) (write-string ,value stream)) `#',value) options)
                  body))
        (values '() forms))))

(defmacro restart-case (form &rest clauses)
  "Evaluates FORM with a restart for each clause (name lambda-list . body), which unwinds and runs the body."
  (let ((done (gensym "DONE")) (chosen (gensym "CHOSEN")) (outcome (gensym "OUTCOME"))
        (index -1) (bindings '()) (branches '()))
    (dolist (clause clauses)
      (multiple-value-bind (options body) (split-restart-clause (cddr clause))
        (push `(,(first clause) (lambda (&rest arguments) (return-from ,chosen (cons ,(incf index) arguments)))
                ,@options)
              bindings)
        (push `((eql (car ,outcome) ,index) (apply (lambda ,(second clause) ,@body) (cdr ,outcome))) branches)))
    `(block ,done
       (let ((,outcome (block ,chosen (return-from ,done (restart-bind ,(reverse bindings) ,form)))))
         (cond ,@(reverse branches))))))

(defmacro with-simple-restart ((name control &rest arguments) &body body)
  "The values of BODY, or nil and t if the restart NAME is invoked."
  `(restart-case (progn ,@body)
     (,name () :report (lambda (stream) (format stream ,control ,@arguments))
       (values nil t))))

(defun restart-applies-p (restart condition)
  (let ((ties (remove-if-not (lambda (entry) (member restart (cdr entry))) *restart-conditions*)))
    (and (or (null condition) (null ties) (assoc condition ties))
         (or (null (restart-test-function restart))
             (funcall (restart-test-function restart) condition)))))

(defun compute-restarts (&optional condition)
  "The active restarts that apply to CONDITION, innermost first."
  (remove-if-not (lambda (restart) (restart-applies-p restart condition)) *restarts*))

(defun find-restart (identifier &optional condition)
  "The innermost active restart that is, or is named, IDENTIFIER."
  (find-if (lambda (restart) (or (eq restart identifier) (eq (restart-name restart) identifier)))
           (compute-restarts condition)))

(defun active-restart (identifier &optional condition)
  (or (if (member identifier *restarts*) identifier (find-restart identifier condition))
      (error 'simple-control-error :format-control "The restart ~S is not active."
                                   :format-arguments (list identifier))))

(defun invoke-restart (restart &rest arguments)
  "Calls RESTART, or the restart of that name."
  (apply (restart-function (active-restart restart)) arguments))

(defun invoke-restart-interactively (restart)
  "Calls RESTART on the arguments that its interactive function supplies."
  (let ((supplier (restart-interactive-function (active-restart restart))))
    (apply #'invoke-restart restart (and supplier (funcall supplier)))))

(defun invoke-restart-if-active (name condition &rest arguments)
  (let ((restart (find-restart name condition)))
    (and restart (apply #'invoke-restart restart arguments))))

(defun abort (&optional condition)
  "Invokes the restart `abort'."
  (invoke-restart (active-restart 'abort condition)))

(defun muffle-warning (&optional condition)
  "Invokes the restart `muffle-warning'."
  (invoke-restart (active-restart 'muffle-warning condition)))

(defun continue (&optional condition)
  "Invokes the restart `continue', if there is one."
  (invoke-restart-if-active 'continue condition))

(defun store-value (value &optional condition)
  "Invokes the restart `store-value', if there is one."
  (invoke-restart-if-active 'store-value condition value))

(defun use-value (value &optional condition)
  "Invokes the restart `use-value', if there is one."
  (invoke-restart-if-active 'use-value condition value))
