;;;; Checks on the options of rational expressions, and `ratdiff`.

(in-package :maxima)

(defun check-modulus (name value)
  "The `assign` property of `modulus`."
  (cond ((null value))
        ((not (and (integerp value) (plusp value)))
         (merror "assignment: ~M must be false or a positive integer; found: ~M" name value))
        ((not ($primep value)) (mtell "warning: assigning ~M, a non-prime, to 'modulus'~%" value))))

(defun check-ratvars (name value)
  "The `assign` property of `ratvars`."
  (unless ($listp value)
    (merror "assignment: ~M must be a list; found: ~M" name value)))

(defmfun $ratdiff (expression variable)
  "`ratdiff(expr, x)`
The derivative of `expr`, which must be a rational function of the variable or subexpression `x`.
Declared dependencies are ignored. The result is in rational form if `expr` is.
Example: ratdiff(f(x)^3/(f(x) + 1), f(x)) => (2*f(x)^3+3*f(x)^2)/(f(x)^2+2*f(x)+1)"
  (let ((variable (specrepcheck variable)) (general (specrepcheck expression)))
    (when (mnump variable)
      (merror "ratdiff: second argument must not be a number; found: ~M" variable))
    (let* ((stand-in (if (atom variable) variable (gensym)))
           (derivative (rational-derivative (maxima-substitute stand-in variable general) stand-in)))
      (unless derivative
        (merror "ratdiff: first argument must be a rational function of ~M; found: ~M" variable expression))
      (let ((result (if (atom variable)
                        derivative
                        ($rat (maxima-substitute variable stand-in (specrepcheck derivative))))))
        (if ($ratp expression) result ($ratdisrep result))))))
