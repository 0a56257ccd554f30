;;;; Generic functions, with the standard method combination.
;;;;
;;;; The methods of a name are its property METHODS, or WRITER-METHODS for (setf name). A method is
;;;; (qualifier specializers . function); the function takes the arguments and the next method.

(in-package :sys)

(defun methods-property (name)
  (if (consp name) (values (second name) 'writer-methods) (values name 'methods)))

(defun methods-of (name)
  (multiple-value-call #'get (methods-property name)))

(defun more-specific-p (specializers others arguments)
  "Whether the first of two applicable lists of specializers takes precedence."
  (loop for type in specializers
        for other in others
        for argument in arguments
        unless (equal type other)
          return (let ((precedence (get (structure-type argument) 'supertypes)))
                   (cond ((or (consp type) (consp other)) (consp type))
                         ((and (member type precedence) (member other precedence))
                          (member other (member type precedence)))
                         ((and (member type '(symbol list sequence)) (member other '(symbol list sequence)))
                          (member other (member type '(symbol list sequence))))
                         (t (or (eq type (structure-type argument)) (subtypep type other)))))))

(defun applicable-methods (name arguments)
  (stable-sort (remove-if-not (lambda (method) (every #'typep arguments (second method))) (methods-of name))
               (lambda (a b) (more-specific-p a b arguments))
               :key #'second))

(defun method-chain (functions last)
  "A function of the arguments that runs the first of FUNCTIONS, whose next methods end with LAST."
  (if functions
      (let ((next (method-chain (cdr functions) last)))
        (lambda (arguments) (funcall (car functions) arguments next)))
      last))

(defun call-generic (name arguments)
  (let ((methods (applicable-methods name arguments)))
    (flet ((qualified (qualifier)
             (loop for method in methods when (eq (car method) qualifier) collect (cddr method)))
           (run-all (functions arguments)
             (dolist (function functions) (funcall function arguments nil))))
      (let ((primary (or (method-chain (qualified nil) nil)
                         (error "~S has no method for the arguments ~S" name arguments))))
        (funcall (method-chain (qualified :around)
                               (lambda (arguments)
                                 (run-all (qualified :before) arguments)
                                 (multiple-value-prog1 (funcall primary arguments)
                                   (run-all (nreverse (qualified :after)) arguments))))
                 arguments)))))

(defun ensure-generic-function (name &rest options)
  (declare (ignore options))
  (setf (fdefinition name) (lambda (&rest arguments) (call-generic name arguments))))

(defun install-method (name qualifier specializers function)
  (unless (member qualifier '(nil :before :after :around))
    (error "defmethod: expected :before, :after or :around, got ~S" qualifier))
  (unless (and (methods-of name) (fboundp name))
    (ensure-generic-function name))
  (when (and (eq name 'print-object) (symbolp (first specializers)))
    (put (first specializers) 'structure-printer 'print-object))
  (multiple-value-call #'put
    (methods-property name)
    (cons (list* qualifier specializers function)
          (remove-if (lambda (method) (and (eq (first method) qualifier) (equal (second method) specializers)))
                     (methods-of name))))
  name)

(defun specializer-form (parameter)
  (let ((specializer (if (and (consp parameter) (cdr parameter)) (second parameter) t)))
    (if (consp specializer) `(list 'eql ,(second specializer)) `',specializer)))

(defun allowing-other-keys (parameters)
  "A method accepts the keywords of the other methods."
  (if (and (member '&key parameters) (not (member '&allow-other-keys parameters)))
      (let ((auxiliary (member '&aux parameters)))
        (append (ldiff parameters auxiliary) '(&allow-other-keys) auxiliary))
      parameters))

(defun run-next-method (name next arguments)
  (funcall (or next (error "call-next-method: ~S has no next method" name)) arguments))

(defmacro defmethod (name &rest definition)
  (let* ((qualifier (and (not (listp (car definition))) (pop definition)))
         (optional (member-if (lambda (parameter) (member parameter lambda-list-keywords)) (car definition)))
         (required (ldiff (car definition) optional))
         (body (member-if-not (lambda (form) (or (stringp form) (eq (type-head form) 'declare))) (cdr definition)))
         (body (or body (and (stringp (car (last definition))) (last definition)))))
    `(install-method
      ',name ',qualifier (list ,@(mapcar #'specializer-form required))
      (lambda (%arguments %next)
        (flet ((next-method-p () (and %next t))
               (call-next-method (&rest arguments) (run-next-method ',name %next (or arguments %arguments))))
          (apply (lambda (,@(mapcar #'type-head required) ,@(allowing-other-keys optional))
                   ,@(remove-if #'stringp (ldiff (cdr definition) body))
                   (block ,(car (last (as-list name))) ,@body))
                 %arguments))))))

(defmacro defgeneric (name parameters &rest options)
  (declare (ignore parameters))
  (unless (member (second (assoc :method-combination options)) '(nil standard))
    (error "defgeneric: only the standard method combination is supported"))
  `(prog1 (ensure-generic-function ',name)
     ,@(loop for option in options
             when (eq (car option) :method) collect `(defmethod ,name ,@(cdr option)))))

(maxima::defprop standard-object print-object structure-printer)

(defmethod print-object (object stream)
  (cond ((conditionp object) (print-condition object stream))
        ((typep object 'class) (print-unreadable-object (object stream :type t) (prin1 (class-name object) stream)))
        ((structure-type object) (print-unreadable-object (object stream :type t :identity t)))
        (t (write object :stream stream)))
  object)
