;;;; The macros for choice, sequence and iteration that stand on the compiler's special forms.
(in-package :sys)

(defun split-declarations (body)
  "The declarations that BODY starts with, and the forms after them."
  (if (and (consp (car body)) (eq (caar body) 'declare))
      (multiple-value-bind (declarations forms) (split-declarations (cdr body))
        (values (cons (car body) declarations) forms))
      (values nil body)))

(defmacro return (&optional value)
  `(return-from nil ,value))

(defmacro prog1 (first &body others)
  (let ((result (make-symbol "RESULT")))
    `(let ((,result ,first)) ,@others ,result)))

(defmacro prog2 (first second &body others)
  `(progn ,first (prog1 ,second ,@others)))

(defmacro prog (bindings &body body)
  (multiple-value-bind (declarations forms) (split-declarations body)
    `(block nil (let ,bindings ,@declarations (tagbody ,@forms)))))

(defmacro prog* (bindings &body body)
  (multiple-value-bind (declarations forms) (split-declarations body)
    `(block nil (let* ,bindings ,@declarations (tagbody ,@forms)))))

(defun parallel-assignment (pairs)
  (if (cddr pairs)
      `(setq ,(first pairs) (prog1 ,(second pairs) ,(parallel-assignment (cddr pairs))))
      `(setq ,@pairs)))

(defmacro psetq (&rest pairs)
  `(progn ,(parallel-assignment pairs) nil))

(defmacro multiple-value-call (function &rest forms)
  `(apply ,function (append ,@(mapcar (lambda (form) `(multiple-value-list ,form)) forms))))

(defmacro multiple-value-prog1 (first &body others)
  `(values-list (prog1 (multiple-value-list ,first) ,@others)))

(defmacro multiple-value-setq (names form)
  (let ((temporaries (mapcar (lambda (name) (make-symbol (symbol-name name))) (or names '(value)))))
    `(multiple-value-bind ,temporaries ,form
       (setq ,@(mapcan (lambda (name temporary) (when name (list name temporary))) names temporaries))
       ,(first temporaries))))

(defmacro nth-value (index form)
  `(nth ,index (multiple-value-list ,form)))

(defun key-test (key keys)
  (cond ((atom keys) (if keys `(,(if (symbolp keys) 'eq 'eql) ,key ',keys) nil))
        ((cdr keys) `(member ,key ',keys))
        (t `(eql ,key ',(car keys)))))

(defun type-test (key type)
  `(typep ,key ',type))

(defun dispatch-form (subject clauses make-test expected)
  "A COND over CLAUSES. With EXPECTED, the type of the values that match, no match is an error."
  (let ((key (make-symbol "KEY")))
    `(let ((,key ,subject))
       (cond ,@(mapcar (lambda (clause)
                         (cons (if (and (not expected) (member (car clause) '(t otherwise)))
                                   t
                                   (funcall make-test key (car clause)))
                               (or (cdr clause) '(nil))))
                       clauses)
             ,@(when expected `((t (error 'type-error :datum ,key :expected-type ',expected))))))))

(defmacro case (subject &body clauses)
  (dispatch-form subject clauses #'key-test nil))

(defmacro ecase (subject &body clauses)
  (let ((keys (mapcar (lambda (clause) (if (listp (car clause)) (car clause) (list (car clause)))) clauses)))
    (dispatch-form subject clauses #'key-test (cons 'member (apply #'append keys)))))

(defmacro ccase (place &body clauses)
  `(ecase ,place ,@clauses))

(defmacro typecase (subject &body clauses)
  (dispatch-form subject clauses #'type-test nil))

(defmacro etypecase (subject &body clauses)
  (dispatch-form subject clauses #'type-test (cons 'or (mapcar #'car clauses))))

(defmacro ctypecase (place &body clauses)
  `(etypecase ,place ,@clauses))

(defun do-form (binder stepper variables ending body)
  (let ((top (make-symbol "TOP"))
        (end (make-symbol "END"))
        (steps (mapcan (lambda (variable)
                         (when (and (consp variable) (cddr variable))
                           (list (first variable) (third variable))))
                       variables)))
    (multiple-value-bind (declarations forms) (split-declarations body)
      `(block nil
         (,binder ,(mapcar (lambda (variable)
                             (if (consp variable) (list (first variable) (second variable)) variable))
                           variables)
           ,@declarations
           (tagbody ,top (when ,(first ending) (go ,end)) ,@forms ,(funcall stepper steps) (go ,top) ,end)
           ,@(rest ending))))))

(defmacro do (variables ending &body body)
  (do-form 'let #'parallel-assignment variables ending body))

(defmacro do* (variables ending &body body)
  (do-form 'let* (lambda (steps) `(setq ,@steps)) variables ending body))

(defmacro dotimes ((name count &optional result) &body body)
  (let ((limit (make-symbol "LIMIT")))
    `(do ((,limit ,count) (,name 0 (1+ ,name)))
         ((>= ,name ,limit) ,result)
       ,@body)))

(defmacro dolist ((name list &optional result) &body body)
  (let ((tail (make-symbol "TAIL")))
    (multiple-value-bind (declarations forms) (split-declarations body)
      `(do ((,tail ,list (cdr ,tail)))
           ((endp ,tail) ,@(when result `((let ((,name nil)) ,result))))
         (let ((,name (car ,tail)))
           ,@declarations
           ,(if (member nil (mapcar #'consp forms)) `(tagbody ,@forms) `(progn ,@forms)))))))

(defun constantly (value)
  (lambda (&rest arguments)
    (declare (ignore arguments))
    value))

(defun complement (predicate)
  (lambda (&rest arguments) (not (apply predicate arguments))))
