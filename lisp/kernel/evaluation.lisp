;;;; The evaluator's interface for Lisp code, and the rare cases that it hands to Lisp.

(in-package :maxima)

(defmacro mbinding ((variables values &optional name) &body body)
  "Runs BODY with the Maxima variables in the list VARIABLES bound to VALUES; MSET then changes them."
  (declare (ignore name))
  `(call-with-maxima-bindings ,variables ,values (lambda () ,@body)))

(defmacro msetq (variable value)
  "Assigns to a Maxima variable as `:` does."
  `(mset ',variable ,value))

(defun meval* (expression)
  "Evaluates a whole statement, and then forgets the answers that were given about signs."
  (unwind-protect (meval expression)
    (clearsign)))

(defun mevalargs (forms)
  "The values of a list of expressions."
  (mapcar #'meval forms))

(defun mevaln (forms)
  "Evaluates statements in order, and returns the value of the last."
  (meval (cons '(mprogn) forms)))

(defmvar errset nil)

(defmacro errset (&body body)
  "A list of the value of BODY, or NIL if an error stops it."
  `(handler-case (list (progn ,@body))
     (error (condition)
       (when errset (error condition))
       nil)))

(defun mgetl (name indicators)
  "The tail of the Maxima-level properties of NAME that starts with one of INDICATORS."
  (when (symbolp name)
    (do ((tail (cdr (get name 'mprops)) (cddr tail)))
        ((or (null tail) (member (car tail) indicators)) tail))))

(defun call-of-p (expression &rest operators)
  "Whether EXPRESSION is a call, without subscripts, of one of OPERATORS."
  (and (consp expression)
       (consp (car expression))
       (member (caar expression) operators)
       (not (member 'array (cdar expression)))))

(defun subscripted-form-p (expression)
  "Whether EXPRESSION has the form `a[i, ...]`."
  (and (consp expression) (consp (car expression)) (member 'array (cdar expression)) t))

(defun indivisible-form-p (expression)
  "Whether EXPRESSION has no arguments that are expressions."
  (or (atom expression)
      (atom (car expression))
      (member (caar expression) '(rat bigfloat mrat mpois))))

(defun with-other-arguments (expression arguments)
  "The call EXPRESSION with ARGUMENTS, not simplified."
  (cons (if (subscripted-form-p expression) (list (caar expression) 'array) (list (caar expression)))
        arguments))

(defun expression-of-lisp-number (number)
  "The Lisp ratio or complex NUMBER as an expression."
  (flet ((convert (part) (if (rationalp part) (from-lisp-rational part) part)))
    (add (convert (realpart number)) (mul (convert (imagpart number)) '$%i))))

(defun report-caught-error (kind message)
  "Prints the MESSAGE of an error that `errcatch` has stopped, and records a Lisp error in `error`."
  (unless (eq kind 'maxima-$error)
    (setq $error (list '(mlist simp) message)))
  (when $errormsg
    (fresh-line)
    (write-line (string-right-trim '(#\Newline) message))))

(defun loop-elements (collection)
  "The parts that `for x in COLLECTION` visits."
  (let ((shown (if (atom collection) collection (nformat (specrepcheck collection)))))
    (cond ((and (symbolp shown) (mgetl shown '(hashar array))) (cdr ($listarray shown)))
          ((and (arrayp shown) (not (stringp shown))) (cdr ($listarray shown)))
          ((or (atom shown) (eq (caar shown) 'bigfloat))
           (merror "do loop: 'in' argument must be a nonatomic expression; found: ~M" collection))
          (t (mapcar #'simplify (cdr ($args collection)))))))

(defmspec %mdo (form)
  (cons '(%mdo simp) (cdr form)))

(defmspec %mdoin (form)
  (cons '(%mdoin simp) (cdr form)))

(defun protect-numeric-quantity (name value)
  "The `assign` property of a variable from `numerval`."
  (declare (ignore value))
  (when (mget name '$numer)
    (merror "assignment: cannot assign to ~M; it is a declared numeric quantity." name)))

(defmspec $numerval (form)
  "`numerval(x_1, value_1, ..., x_n, value_n)`
Gives each variable a value that it has only while `numer` is true.
Example: (numerval(g, 9.81), [2*g, ev(2*g, numer)]) => [2*g,19.62]"
  (when (oddp (length (cdr form)))
    (merror "numerval: expected an even number of arguments."))
  (do ((pairs (cdr form) (cddr pairs))
       (names '() (cons (car pairs) names)))
      ((null pairs) (cons '(mlist) (nreverse names)))
    (let ((name (car pairs)))
      (unless (symbolp name)
        (merror "numerval: expected a symbol; found: ~M" name))
      (when (boundp name)
        (merror "numerval: cannot declare a value because ~M is bound." name))
      (mputprop name (cadr pairs) '$numer)
      (putprop name 'protect-numeric-quantity 'assign)
      (add2lnc name $props))))
