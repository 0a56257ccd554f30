;;;; Declarations that programs make for a translator: modes, `define_variable` and `eval_when`.

(in-package :maxima)

(defmvar $mode_checkp t
  "When true, `mode_declare` checks the values that its variables already have. Default: `true`.
Example: mode_checkp => true")

(defmvar $mode_check_warnp t
  "When true, `mode_declare` reports a value that does not fit its mode. Default: `true`.
Example: mode_check_warnp => true")

(defmvar $mode_check_errorp nil
  "When true, a value that does not fit its mode is an error in `mode_declare`. Default: `false`.
Example: mode_check_errorp => false")

(defun fits-mode-p (value mode)
  "Whether a variable of MODE may hold VALUE."
  (case mode
    (($fixnum $integer) (integerp value))
    (($float $flonum $real) (floatp value))
    ($number (numberp value))
    ($boolean (member value '(t nil)))
    (($list $listp) (call-of-p value 'mlist))
    (t t)))

(defun report-mode-mismatch (reporter name mode value)
  (funcall reporter "translator: ~M was declared with mode ~M, but it has value: ~M~%" name mode value))

(defun in-translated-function-p ()
  (let ((callee (caar (running-calls 1))))
    (and (symbolp callee) (get callee 'translated))))

(defun check-mode (name mode value)
  "Reports a VALUE that does not fit MODE, as the `mode_check` options ask."
  (cond ((or (not $mode_checkp) (fits-mode-p value mode) (in-translated-function-p)))
        ($mode_check_errorp (report-mode-mismatch #'merror name mode value))
        ($mode_check_warnp (report-mode-mismatch #'mtell name mode value))))

(defun declare-mode (subject mode)
  "Checks the variable or list of variables SUBJECT against MODE."
  (cond ((call-of-p subject 'mlist)
         (dolist (variable (cdr subject))
           (declare-mode variable mode)))
        ((and (symbolp subject) (boundp subject) (not (eq (symbol-value subject) subject)))
         (check-mode subject mode (symbol-value subject)))))

(defmspec $mode_declare (form)
  "`mode_declare(x_1, mode_1, ..., x_n, mode_n)`
States that each variable, or list of variables, holds a `fixnum`, `float`, `number`, `boolean` or `any`.
Example: mode_declare(n, fixnum, [x, y], float) => [n,[x,y]]"
  (when (oddp (length (cdr form)))
    (merror "mode_declare: expected an even number of arguments."))
  (do ((pairs (cdr form) (cddr pairs))
       (subjects '() (cons (car pairs) subjects)))
      ((null pairs) (cons '(mlist) (nreverse subjects)))
    (declare-mode (car pairs) (cadr pairs))))

(defmspec $modedeclare (form)
  "`modedeclare(x_1, mode_1, ..., x_n, mode_n)`
Another name of `mode_declare`.
Example: modedeclare(n, fixnum) => [n]"
  (meval (cons '($mode_declare) (cdr form))))

(defmspec $mode_identity (form)
  "`mode_identity(mode, expression)`
The value of `expression`, which is checked against `mode`.
Example: mode_identity(fixnum, 1 + 2) => 3"
  (unless (= (length form) 3)
    (argument-count-error '$mode_identity 2 2 (cdr form)))
  (let ((value (meval (caddr form))))
    (check-mode (caddr form) (cadr form) value)
    value))

(defun assign-mode-check (name value)
  "The `assign` property of a variable from `define_variable`: checks its mode and its `value_check`."
  (let ((mode (mget name 'mode))
        (check ($get name '$value_check)))
    (unless (fits-mode-p value mode)
      (report-mode-mismatch #'merror name mode value))
    (when check
      (mfuncall check value))
    value))

(defmspec $define_variable (form)
  "`define_variable(name, default, mode)`
Introduces a global variable, with the value `default` unless it has one. Unless `mode` is `any`, later
assignments must fit it and pass the function in the property `value_check` of the name.
Example: (define_variable(depth, 3, fixnum), depth) => 3"
  (unless (<= 4 (length form) 5)
    (argument-count-error '$define_variable 3 4 (cdr form)))
  (destructuring-bind (name default mode &optional documentation) (cdr form)
    (unless (bindable-name-p name)
      (merror "define_variable: first argument must be a symbol; found: ~M" name))
    (proclaim (list 'special name))
    (when (stringp documentation)
      (putprop name documentation 'help-text))
    (unless (eq mode '$any)
      (mputprop name mode 'mode)
      (putprop name 'assign-mode-check 'assign))
    (add2lnc name $props)
    (unless (boundp name)
      (mset name (meval default))
      (note-option-variable name))
    (symbol-value name)))

(defun eval-when-situations (form)
  (if (call-of-p (cadr form) 'mlist) (cdadr form) (list (cadr form))))

(defmspec $eval_when (form)
  "`eval_when(situations, statement_1, ..., statement_n)`
Evaluates the statements if `situations` is `batch` or a list that holds it.
Example: (eval_when([translate, batch], a: 1), eval_when(translate, a: 2), a) => 1"
  (if (member '$batch (eval-when-situations form))
      (list* '($evaluated_when) (cadr form) (mevalargs (cddr form)))
      '$not_evaluated_when))
