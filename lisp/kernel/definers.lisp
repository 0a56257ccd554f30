;;;; The macros that define Maxima's functions, special forms and option variables in Lisp.

(in-package :maxima)

(defmacro defmfun (name parameters &body body)
  "Defines a function that Maxima programs can call. NAME may be (NAME :properties ((KEY VALUE) ...)).
Keyword parameters of a `$` function are passed from Maxima as `key = value`."
  (cond ((consp name)
         `(progn ,@(mapcar (lambda (pair) `(putprop ',(car name) ',(cadr pair) ',(car pair)))
                           (getf (cdr name) :properties))
                 (defmfun ,(car name) ,parameters ,@body)))
        ((and (member '&key parameters) (char= (char (symbol-name name) 0) #\$))
         (let ((arguments (gensym)))
           `(defun ,name (&rest ,arguments)
              ,@(when (and (stringp (car body)) (cdr body)) (list (car body)))
              (apply (lambda ,parameters ,@body) (equations-to-keywords ',name ',parameters ,arguments)))))
        (t `(defun ,name ,parameters ,@body))))

(defun equations-to-keywords (name parameters arguments)
  "ARGUMENTS of the function NAME, with each `key = value` after the positional ones as a Lisp keyword pair."
  (let ((positional (min (length arguments)
                         (length (remove '&optional (ldiff parameters (or (member '&rest parameters)
                                                                          (member '&key parameters))))))))
    (append (subseq arguments 0 positional)
            (mapcan (lambda (option)
                      (unless (and (consp option) (eq (caar option) 'mequal) (symbolp (cadr option)))
                        (merror "~M: expected an option of the form key = value; found: ~M" name option))
                      (list (intern (string-left-trim "$%" (symbol-name (cadr option))) :keyword) (caddr option)))
                    (nthcdr positional arguments)))))

(defmacro defmspec (name parameters &body body)
  "Defines a Maxima special form, whose one parameter receives the whole unevaluated call."
  (let* ((documented (and (stringp (car body)) (cdr body)))
         (forms (if documented (cdr body) body))
         (statements (member-if-not (lambda (form) (and (consp form) (eq (car form) 'declare))) forms)))
    `(progn ,@(when documented `((putprop ',name ,(car body) 'help-text)))
            (putprop ',name (lambda ,parameters ,@(ldiff forms statements) (block ,name ,@statements)) 'mfexpr*)
            ',name)))

(defmacro defmvar (name &optional (initial nil initial-p) documentation &rest options)
  "Defines an option variable, which `reset` restores unless OPTIONS has NO-RESET."
  `(progn (defvar ,name ,@(when initial-p (list initial)))
          ,@(when (stringp documentation) `((putprop ',name ,documentation 'help-text)))
          ,@(when (and initial-p (not (member 'no-reset options))) `((note-option-variable ',name)))
          ,@(mapcar (lambda (pair) `(putprop ',name ,(cadr pair) ',(car pair)))
                    (cadr (member :properties options)))
          ',name))

(defun note-option-variable (name)
  "Records the present value of NAME as the one that `reset` restores."
  (unless (get name 'initial-value)
    (putprop name (list (symbol-value name)) 'initial-value)))

(defmacro mdefprop (name value indicator)
  "Sets a Maxima-level property; no argument is evaluated."
  `(mputprop ',name ',value ',indicator))
