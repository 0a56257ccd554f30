;;;; Conditions: their types, signalling and handlers.
;;;;
;;;; A condition is a structure of two slots: an alist of its slots' values, and the finished message
;;;; if the kernel signalled it. What `define-condition' declares is kept in properties of the type.

(in-package :sys)

;;; Defining and making

(defun declare-condition (name parents slots defaults report)
  "Records a condition type. Each of SLOTS is (name initargs initfunction)."
  (dolist (parent parents)
    (unless (get parent 'condition-type)
      (error "define-condition: ~S is not a condition type" parent)))
  (let ((ancestors '()))
    (dolist (parent parents)
      (dolist (ancestor (cons parent (get parent 'supertypes)))
        (setq ancestors (cons ancestor (remove ancestor ancestors)))))
    (put name 'supertypes (reverse ancestors)))
  (put name 'condition-type t)
  (put name 'condition-slots slots)
  (put name 'condition-defaults defaults)
  (put name 'condition-report report)
  name)

(defun option-values (options key)
  "All the values for KEY in the property list OPTIONS."
  (when options
    (let ((others (option-values (cddr options) key)))
      (if (eq (car options) key) (cons (cadr options) others) others))))

(defun condition-slot-form (slot)
  (let ((initform (option-values (cdr slot) :initform)))
    `(list ',(car slot) ',(option-values (cdr slot) :initarg) ,(and initform `(lambda () ,@initform)))))

(defun condition-accessor-forms (slot)
  (destructuring-bind (name &rest options) slot
    (let ((accessors (option-values options :accessor)))
      (append (mapcar (lambda (reader) `(defun ,reader (condition) (condition-slot condition ',name)))
                      (append accessors (option-values options :reader)))
              (mapcar (lambda (writer) `(defun ,writer (value condition) (set-condition-slot condition ',name value)))
                      (append (mapcar (lambda (accessor) `(setf ,accessor)) accessors)
                              (option-values options :writer)))))))

(defun default-initarg-forms (defaults)
  (when defaults
    `((cons ',(car defaults) (lambda () ,(cadr defaults))) ,@(default-initarg-forms (cddr defaults)))))

(defmacro define-condition (name parents &optional slots &rest options)
  "Defines the condition type NAME. The options are :report, :default-initargs and :documentation."
  (let ((slots (mapcar (lambda (slot) (if (consp slot) slot (list slot))) slots))
        (report (cadr (assoc :report options))))
    `(progn
       ,@(mapcan #'condition-accessor-forms slots)
       (declare-condition ',name ',(or parents '(condition))
                          (list ,@(mapcar #'condition-slot-form slots))
                          (list ,@(default-initarg-forms (cdr (assoc :default-initargs options))))
                          ,(if (consp report) report `',report)))))

(defun conditionp (object)
  (structure-typep object 'condition))

(defun condition-lineage (type)
  (cons type (get type 'supertypes)))

(defun initial-condition-slots (type initargs)
  "The alist of the slots that INITARGS, the default initargs and the initial forms give a value."
  (let ((slots (mapcan (lambda (ancestor) (copy-list (get ancestor 'condition-slots))) (condition-lineage type)))
        (filled '()))
    (flet ((fill-slot (name supplier)
             (unless (assoc name filled)
               (setq filled (acons name (funcall supplier) filled)))))
      (flet ((supply (initarg supplier)
               (dolist (slot slots)
                 (when (member initarg (second slot))
                   (fill-slot (first slot) supplier)))))
        (do ((rest initargs (cddr rest))) ((null rest))
          (supply (car rest) (lambda () (cadr rest))))
        (dolist (ancestor (condition-lineage type))
          (dolist (default (get ancestor 'condition-defaults))
            (supply (car default) (cdr default)))))
      (dolist (slot slots filled)
        (when (third slot)
          (fill-slot (first slot) (third slot)))))))

(defun make-condition (type &rest initargs)
  "A new condition of TYPE."
  (unless (and (symbolp type) (get type 'condition-type))
    (error 'simple-type-error :datum type :expected-type 'symbol
           :format-control "make-condition: expected a condition type, got ~S" :format-arguments (list type)))
  (make-structure type (initial-condition-slots type initargs) nil))

(defun condition-slot (condition name)
  (cdr (or (assoc name (slot condition 'condition 0))
           (error 'unbound-slot :name name :instance condition))))

(defun set-condition-slot (condition name value)
  (let ((others (remove name (slot condition 'condition 0) :key #'car)))
    (set-structure-ref condition 0 (acons name value others))
    value))

(defun print-condition (condition stream)
  "Prints the report of CONDITION, or with *print-escape* its type."
  (let* ((type (structure-type condition))
         (report (or (structure-ref condition 1)
                     (some (lambda (ancestor) (get ancestor 'condition-report)) (condition-lineage type)))))
    (cond (*print-escape* (format stream "#<~S>" type))
          ((stringp report) (write-string report stream))
          (report (funcall report condition stream))
          (t (format stream "Condition ~S was signalled." type)))))

;;; Signalling

(defun coerce-to-condition (datum arguments default-type)
  (cond ((conditionp datum) datum)
        ((or (stringp datum) (functionp datum))
         (make-condition default-type :format-control datum :format-arguments arguments))
        (t (apply #'make-condition datum arguments))))

(defun run-handlers (condition)
  "Offers CONDITION to each handler in turn. A handler runs with only the outer ones in force."
  (let ((*handler-clusters* *handler-clusters*))
    (do () ((null *handler-clusters*))
      (dolist (binding (pop *handler-clusters*))
        (when (or (structure-typep condition (car binding))
                  (and (not (and (symbolp (car binding)) (get (car binding) 'condition-type)))
                       (typep condition (car binding))))
          (funcall (cdr binding) condition))))))

(defun signal (datum &rest arguments)
  "Offers a condition to the handlers, and returns nil if none takes it."
  (run-handlers (coerce-to-condition datum arguments 'simple-condition)))

(defun invoke-debugger (condition)
  "Calls *debugger-hook*, and then abandons the computation with CONDITION as its error."
  (when *debugger-hook*
    (let ((hook *debugger-hook*) (*debugger-hook* nil))
      (funcall hook condition hook)))
  (raise-error (structure-type condition) (princ-to-string condition)))

(defvar *debugger-hook* nil
  "A function of a condition and itself, which `invoke-debugger' calls.")

(defun signal-error (datum arguments)
  (let ((condition (coerce-to-condition datum arguments 'simple-error)))
    (run-handlers condition)
    (invoke-debugger condition)))

(defun signal-kernel-error (kind message details)
  "Offers an error of the kernel to the handlers."
  (let* ((type (if (get kind 'condition-type) kind 'simple-error))
         (initargs (append details (list :format-control "~A" :format-arguments (list message)))))
    (run-handlers (make-structure type (initial-condition-slots type initargs) message))))

(defun cerror (continue-control datum &rest arguments)
  "Signals an error from which the restart `continue' returns."
  (restart-case (signal-error datum arguments)
    (continue ()
      :report (lambda (stream) (apply #'format stream continue-control arguments))
      nil)))

(defun warn (datum &rest arguments)
  "Signals a warning, and prints it on *error-output* unless a handler muffles it."
  (let ((condition (coerce-to-condition datum arguments 'simple-warning)))
    (check-type condition warning)
    (restart-case (progn (run-handlers condition)
                         (format *error-output* "~&WARNING: ~A~%" condition))
      (muffle-warning () :report "Skip the warning." nil))))

(defun break (&optional (control "break") &rest arguments)
  "Abandons the computation with a message, since there is no Lisp debugger to enter."
  (raise-error 'simple-error (apply #'format nil control arguments)))

(defun assertion-failed (test &optional datum &rest arguments)
  (if datum
      (apply #'cerror "Retry the assertion." datum arguments)
      (cerror "Retry the assertion." "The assertion ~S failed." test)))

(defmacro assert (test &optional places &rest datum-and-arguments)
  "Signals a continuable error for as long as TEST is false."
  (declare (ignore places))
  `(do () (,test) (assertion-failed ',test ,@datum-and-arguments)))

;;; Handling

(defmacro handler-bind (bindings &body body)
  "Runs BODY with a handler for each (type function) of BINDINGS."
  `(let ((*handler-clusters*
           (cons (list ,@(mapcar (lambda (binding) `(cons ',(first binding) ,(second binding))) bindings))
                 *handler-clusters*)))
     ,@body))

(defmacro handler-case (form &rest clauses)
  "Evaluates FORM; on a condition, unwinds and runs the first clause (type ([variable]) . body) that fits."
  (let ((done (gensym "DONE")) (caught (gensym "CAUGHT")) (outcome (gensym "OUTCOME"))
        (no-error (assoc :no-error clauses))
        (index -1) (handlers '()) (branches '()))
    (dolist (clause (remove no-error clauses))
      (destructuring-bind (type variables &rest body) clause
        (push `(,type (lambda (condition) (return-from ,caught (cons ,(incf index) condition)))) handlers)
        (push `((eql (car ,outcome) ,index) (let ,(and variables `((,(car variables) (cdr ,outcome)))) ,@body))
              branches)))
    (let ((guarded `(handler-bind ,(reverse handlers) ,form)))
      `(block ,done
         (let ((,outcome (block ,caught
                           (return-from ,done
                             ,(if no-error `(multiple-value-call (lambda ,@(cdr no-error)) ,guarded) guarded)))))
           (cond ,@(reverse branches)))))))

(defmacro ignore-errors (&body body)
  "The values of BODY, or nil and the condition if it signals an error."
  `(handler-case (progn ,@body)
     (error (condition) (values nil condition))))
