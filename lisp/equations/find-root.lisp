;;;; A root of a real function in an interval where it changes its sign.

(in-package :maxima)

(defmvar $find_root_error t
  "What `find_root` does when the signs at the two ends agree: an error if `true`, else it returns this value.
Example: block([find_root_error: none], find_root(x^2 + 1, x, 0, 1)) => none")

(defmvar $find_root_abs 0.0
  "The default for the option `abserr` of `find_root`: a function value this small counts as zero.
Example: block([find_root_abs: 0.3], find_root(x - 0.7, x, 0, 1.8)) => 0.9")

(defmvar $find_root_rel 0.0
  "The default for the option `relerr` of `find_root`: a bracket of this relative width is narrow enough.
Example: block([find_root_rel: 0.6], find_root(x - 1.2, x, 1, 2)) => 1.0")

(defun callable-expression-p (e)
  "Whether E is a lambda expression, or names a function or an operator."
  (or (call-of-p e 'lambda)
      (stringp e)
      (and (symbolp e)
           (or (mgetl e '(mexpr mmacro)) (fboundp e) (get e 'operators) (get (get e 'alias) 'operators)))))

(defun numeric-function (name subject variable convert)
  "A Lisp function that evaluates SUBJECT, a function or an expression in VARIABLE, and applies CONVERT."
  (let ((subject (if (call-of-p subject 'mequal) (sub (cadr subject) (caddr subject)) (specrepcheck subject))))
    (cond ((and (not (eq subject variable)) (callable-expression-p subject))
           (lambda (x) (funcall convert (mapply subject (list x) subject))))
          ((null variable)
           (merror "~M: expected a function, or an expression and its variable; found: ~M" name subject))
          ((and (symbolp variable) (not ($constantp variable)))
           (lambda (x) (funcall convert (mbinding ((list variable) (list x)) (meval subject)))))
          ((subscripted-form-p variable)
           (lambda (x) (funcall convert (meval (maxima-substitute x variable subject)))))
          (t (merror "~M: expected a variable; found: ~M" name variable)))))

(defun find-root-tolerances (name options)
  "The absolute and the relative tolerance that the equations OPTIONS ask for."
  (let ((absolute $find_root_abs)
        (relative $find_root_rel))
    (dolist (option options)
      (case (and (call-of-p option 'mequal) (cadr option))
        ($abserr (setq absolute (caddr option)))
        ($relerr (setq relative (caddr option)))
        (t (merror "~M: expected abserr = value or relerr = value; found: ~M" name option))))
    (mapcar (lambda (tolerance)
              (let ((number (if (mnump tolerance) tolerance ($float tolerance))))
                (when (or (not (mnump number)) (eq ($sign number) '$neg))
                  (merror "~M: a tolerance must be a nonnegative number; found: ~M" name tolerance))
                number))
            (list absolute relative))))

(defun root-between (name function low high tolerances)
  "A root of FUNCTION between the numbers LOW and HIGH, and true; NIL if one of its values is no real number."
  (flet ((value-at (x)
           (let ((y (funcall function x)))
             (if (mnump y) y (return-from root-between nil)))))
    (let ((low-value (value-at low))
          (high-value (value-at high)))
      (values (cond ((zerop1 low-value) low)
                    ((zerop1 high-value) high)
                    ((not (eq ($sign low-value) ($sign high-value)))
                     (apply #'root-in-bracket #'value-at (cons low low-value) (cons high high-value) tolerances))
                    ((eq $find_root_error t)
                     (merror "~M: function has same sign at endpoints: f(~M) = ~M, f(~M) = ~M"
                             name low low-value high high-value))
                    (t $find_root_error))
              t))))

(defun find-root-with (name convert arguments)
  "The work of the function NAME, whose numbers CONVERT makes."
  (let* ((options (member-if (lambda (argument) (call-of-p argument 'mequal)) (cdr arguments)))
         (positional (ldiff arguments options)))
    (unless (<= 3 (length positional) 4)
      (merror "~M: expected a function or an expression and its variable, then the two ends of an interval." name))
    (let* ((subject (butlast positional 2))
           (ends (mapcar convert (last positional 2)))
           (tolerances (find-root-tolerances name options)))
      (when (every #'mnump ends)
        (setq ends (sort ends #'< :key #'exact-value-of-number))
        (multiple-value-bind (root is-found)
            (root-between name (numeric-function name (car subject) (cadr subject) convert)
                          (car ends) (cadr ends) tolerances)
          (when is-found
            (return-from find-root-with root))))
      `((,name simp) ,@subject ,@ends ,@options))))

(defmfun $find_root (&rest arguments)
  "`find_root(expr, x, a, b)`, `find_root(f, a, b)`
A float between `a` and `b` where the continuous expression, equation or function changes its sign. The options
`abserr = value` and `relerr = value` end the search early. Where a value is no real number, the call stays as it is.
Example: find_root(x^2 = 4, x, 0, 5) => 2.0
Example: find_root(lambda([t], 4*t - 1), 0, 1) => 0.25"
  (find-root-with '$find_root (lambda (e) (if (floatp e) e ($float e))) arguments))

(defmfun $bf_find_root (&rest arguments)
  "`bf_find_root(expr, x, a, b)`, `bf_find_root(f, a, b)`
Like `find_root`, in bigfloats of `fpprec` digits.
Example: block([fpprec: 25], bf_find_root(x^2 - 2, x, 0, 2)) => 1.414213562373095048801689b0"
  (find-root-with '$bf_find_root #'$bfloat arguments))
