;;;; The gamma function, and the conversions between it and factorials.

(in-package :maxima)

(defmvar $gammalim 10000
  "`gamma` of a fraction is reduced only if the fraction's absolute value is at most this; at first 10000.
Example: block([gammalim: 2], gamma(7/2)) => gamma(7/2)")

(defmvar $gamma_expand nil
  "When true, an integer term is taken out of the argument of `gamma`; at first false.
Example: block([gamma_expand: true], gamma(z + 2)) => z*(z+1)*gamma(z)")

(define-math-function %gamma (z)
  "`gamma(z)`
Euler's gamma function, which is `(z - 1)!` at a positive integer. See `gammalim` and `gamma_expand`.
Example: [gamma(5), gamma(3/2), gamma(7/3)] => [24,sqrt(%pi)/2,(4*gamma(1/3))/9]"
  :tex (:name "\\Gamma")
  :range (:gamma 0)
  :guard ((or (> z 0) (/= z ($floor z))))
  :simplify (simplify-gamma z)
  :conjugate :commutes
  :distribute nil
  :properties (grad ((z) ((mtimes) ((%gamma) z) ((mqapply) (($psi array) 0) z)))))

(defprop $psi ((n z) nil ((mqapply) (($psi array) ((mplus) 1 n)) z)) grad)

(defun digamma-at (z)
  "The logarithmic derivative of the gamma function at Z."
  (simplify `((mqapply) (($psi array) 0) ,z)))

(defun integer-term-of (e)
  "The integer term of E, if E is a sum that has one."
  (and (mplusp e) (integerp (cadr e)) (cadr e)))

(defun gamma-shift-factor (z shift)
  "gamma(Z + SHIFT)/gamma(Z), for an integer SHIFT."
  (if (minusp shift)
      (div 1 (progression-product "gamma" (add z shift) 1 (- shift)))
      (progression-product "gamma" z 1 shift)))

(defun gamma-of-fraction (z)
  "gamma(Z) in terms of its value between 0 and 1, if `gammalim` allows."
  (multiple-value-bind (shift rest) (floor (as-lisp-rational z))
    (let ((base (from-lisp-rational rest)))
      (cond ((and (realp $gammalim) (> (abs (+ shift rest)) $gammalim)) nil)
            ((= rest 1/2) (mul (gamma-shift-factor base shift) (formula (sqrt $%pi))))
            ((/= shift 0) (mul (gamma-shift-factor base shift) (formula (%gamma base))))))))

(defun simplify-gamma (z)
  "The rules of the gamma function at Z."
  (let ((value (inexact-gamma z 0))
        (shift (and $gamma_expand (integer-term-of z))))
    (cond ((or (eq value 'pole) (and (integerp z) (<= z 0))) (merror "gamma: gamma(~M) is undefined." z))
          (value)
          ((integerp z) (and (within-factlim-p (1- z)) (factorial (1- z))))
          ((ratnump z) (gamma-of-fraction z))
          ((eq z '$inf) z)
          (shift (let ((base (sub z shift)))
                   (mul (gamma-shift-factor base shift) (formula (%gamma base))))))))

(defun gamma-quotient-form (call gamma)
  "CALL as a quotient of values of the function GAMMA, if it is a binomial coefficient or the like."
  (destructuring-bind (&optional a b &rest others) (cdr call)
    (flet ((g (z) (funcall gamma z)))
      (when (and b (not others))
        (case (caar call)
          (%binomial (div (g (add a 1)) (mul (g (add b 1)) (g (add (sub a b) 1)))))
          (($beta %beta) (div (mul (g a) (g b)) (g (add a b))))
          (($pochhammer %pochhammer) (div (g (add a b)) (g a))))))))

(defun call-as-gammas (call)
  "CALL in terms of the gamma function, or NIL."
  (destructuring-bind (&optional x y z &rest others) (cdr call)
    (declare (ignore others))
    (case (caar call)
      (mfactorial (formula (%gamma (+ x 1))))
      (%double_factorial (double-factorial-by-gamma x))
      (%genfact (let ((count (formula ($floor y))))
                  (formula (/ (* (^ z count) (%gamma (+ (/ x z) 1))) (%gamma (+ (- (/ x z) count) 1))))))
      (t (gamma-quotient-form call (lambda (z) (formula (%gamma z))))))))

(defmfun $makegamma (expression)
  "`makegamma(expr)`
Writes the factorials, binomial coefficients and beta functions in `expr` with `gamma`.
Example: makegamma(n!/k!) => gamma(n+1)/gamma(k+1)"
  (rewrite-from-leaves #'call-as-gammas expression))

(defmfun $makefact (expression)
  "`makefact(expr)`
Writes the gamma functions, binomial coefficients and beta functions in `expr` with factorials.
Example: makefact(binomial(n, k)) => n!/(k!*(n-k)!)"
  (flet ((as-factorial (z) (formula (mfactorial (- z 1)))))
    (rewrite-from-leaves (lambda (call)
                           (if (call-of-p call '%gamma)
                               (as-factorial (cadr call))
                               (gamma-quotient-form call #'as-factorial)))
                         expression)))
