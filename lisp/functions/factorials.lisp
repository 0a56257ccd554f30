;;;; Factorials, their generalisations, and binomial coefficients.

(in-package :maxima)

(defmvar $factlim 100000
  "The largest integer whose factorial is worked out, or -1 for no limit; at first 100000.
Example: block([factlim: 5], [5!, 6!]) => [120,6!]")

(defmvar $factorial_expand nil
  "When true, an integer term is taken out of the argument of a factorial; at first false.
Example: block([factorial_expand: true], (n + 1)!) => (n+1)*n!")

(defparameter *most-written-factors* 1000000
  "The most factors that are not all rational which a factorial or its like may be written out in.")

(defun within-factlim-p (n)
  (or (not (realp $factlim)) (minusp $factlim) (<= n $factlim)))

(defun progression-product (who first step count)
  "The product of the COUNT expressions FIRST, FIRST + STEP, ... An error names WHO."
  (let ((start (as-lisp-rational first))
        (increase (as-lisp-rational step)))
    (cond ((and start increase)
           (let ((scale (lcm (denominator start) (denominator increase))))
             (div (integer-progression-product who (* start scale) (* increase scale) count) (power scale count))))
          ((> count *most-written-factors*) (merror "~A: the result is too large to compute." who))
          (t (let ((factors '()))
               (dotimes (k count (muln (nreverse factors) t))
                 (push (add first (mul k step)) factors)))))))

(define-math-function (mfactorial $factorial) (n)
  "`factorial(n)`, `n!`
The product of the integers from 1 to `n`, and `gamma(n + 1)` for other numbers. See `factlim`
and `factorial_expand`.
Example: [5!, (1/2)!] => [120,sqrt(%pi)/2]"
  :tex (:style tex-postfix "!")
  :range (:gamma 1)
  :guard ((or (> n -1) (/= n ($floor n))))
  :simplify (if (integerp n) (and (within-factlim-p n) (factorial n)) (simplify-factorial n))
  :conjugate :commutes
  :distribute nil
  :properties (grad ((n) ((mtimes) ((mfactorial) n) ((mqapply) (($psi array) 0) ((mplus) 1 n))))))

(defun simplify-factorial (n)
  "The rules of the factorial at N, which is no integer."
  (let ((value (inexact-gamma n 1))
        (shift (and $factorial_expand (integer-term-of n))))
    (cond ((eq value 'pole) (merror "factorial: factorial of negative integer ~M not defined." n))
          (value)
          ((eq n '$inf) n)
          ((call-of-p n 'rat) (and (eql (caddr n) 2) (gamma-of-fraction (add n 1))))
          (shift (let ((base (sub n shift)))
                   (mul (gamma-shift-factor (add base 1) shift) (formula (mfactorial base))))))))

(define-math-function %double_factorial (n)
  "`double_factorial(n)`
The product `n*(n - 2)*(n - 4)*...` of positive integers, continued to all complex numbers
but the negative even integers.
Example: [double_factorial(7), double_factorial(-5)] => [105,1/3]"
  :simplify (simplify-double-factorial n)
  :conjugate :commutes
  :distribute nil
  :properties (derivative-rule differentiate-double-factorial))

(defun double-factorial-by-gamma (n)
  "The double factorial of N in terms of the gamma function."
  (let ((odd (formula (/ (- 1 (%cos (* $%pi n))) 4))))
    (formula (* (^ 2 (+ (/ n 2) odd)) (^ $%pi (- odd)) (%gamma (+ (/ n 2) 1))))))

(defun inexact-double-factorial (n)
  "The double factorial of the real or complex float or bigfloat N."
  (let* ((convert (if (some #'$bfloatp (multiple-value-list (visible-complex-parts n))) #'$bfloat #'$float))
         (half-turn (funcall convert '$%pi))
         (odd ($expand (div (sub 1 (ftake '%cos ($expand (mul half-turn n)))) 4)))
         (logarithm (add (mul odd (formula (%log (/ 2 half-turn))))
                         (mul (div n 2) (ftake '%log (funcall convert 2))))))
    ($expand (mul (funcall convert ($rectform (power '$%e ($expand logarithm))))
                  (inexact-gamma ($expand (div n 2)) 1)))))

(defun simplify-double-factorial (n)
  "The rules of the double factorial at N."
  (let ((gamma (and (not (integerp n)) ($constantp n) (inexact-gamma ($expand (div n 2)) 1)))
        (shift (and $factorial_expand (integer-term-of n))))
    (cond ((or (eq gamma 'pole) (and (integerp n) (minusp n) (evenp n)))
           (merror "double_factorial: double_factorial(~M) is undefined." n))
          (gamma (inexact-double-factorial n))
          ((integerp n)
           (cond ((not (within-factlim-p (abs n))) nil)
                 ((minusp n) (div 1 (progression-product "double_factorial" -1 -2 (floor (- n) 2))))
                 (t (progression-product "double_factorial" n -2 (ceiling n 2)))))
          ((and shift (evenp shift))
           (let ((base (sub n shift)))
             (mul (formula (%double_factorial base))
                  (if (plusp shift)
                      (progression-product "double_factorial" n -2 (/ shift 2))
                      (div 1 (progression-product "double_factorial" base -2 (/ shift -2))))))))))

(defun differentiate-double-factorial (call x)
  (let* ((n (cadr call))
         (digamma (digamma-at (formula (+ (/ n 2) 1)))))
    (mul (sdiff n x)
         (formula (* 1/2 call (+ (%log 2) digamma (* 1/2 $%pi (%log (/ 2 $%pi)) (%sin (* $%pi n)))))))))

(define-math-function %genfact (x y z)
  "`genfact(x, y, z)`
The product `x*(x - z)*(x - 2*z)*...` of `floor(y)` factors. `n!!` is `genfact(n, n/2, 2)`.
Example: [genfact(10, 3, 2), 7!!] => [480,105]"
  :simplify (simplify-genfact x y z)
  :distribute nil)

(defun simplify-genfact (x y z)
  "The rules of the generalised factorial."
  (let ((count (and (mnump y) (formula ($floor y)))))
    (cond ((not (integerp count)) nil)
          ((and (integerp x) (integerp z))
           (unless (and (>= x 0) (>= count 0) (> z 0) (<= (* count z) x))
             (merror "genfact: generalized factorial not defined for given arguments."))
           (progression-product "genfact" x (- z) count))
          ((not (eql count y)) (formula (%genfact x count z))))))

(define-math-function %binomial (n k)
  "`binomial(n, k)`
The binomial coefficient `n!/(k!*(n - k)!)`. It is written out if `k` or `n - k` is an integer.
Example: [binomial(10, 3), binomial(n, 2)] => [120,((n-1)*n)/2]"
  :tex (:style tex-choose)
  :simplify (if (and (integerp n) (integerp k))
                (let ((value (cond ((>= k 0) (integer-binomial n k))
                                   ((< k n 0) (integer-binomial n (- n k)))
                                   (t 0))))
                  (if $numer ($float value) value))
                (simplify-binomial n k))
  :conjugate :commutes
  :distribute nil
  :properties (grad ((n k)
                     ((mtimes) -1 ((%binomial) n k)
                      ((mplus) ((mqapply) (($psi array) 0) ((mplus) 1 n ((mtimes) -1 k)))
                       ((mtimes) -1 ((mqapply) (($psi array) 0) ((mplus) 1 n)))))
                     ((mtimes) ((%binomial) n k)
                      ((mplus) ((mqapply) (($psi array) 0) ((mplus) 1 n ((mtimes) -1 k)))
                       ((mtimes) -1 ((mqapply) (($psi array) 0) ((mplus) 1 k))))))))

(defun simplify-binomial (n k)
  "The rules of the binomial coefficient, where N and K are not both integers."
  (flet ((written-out (count)
           (if (minusp count) 0 (div (progression-product "binomial" n -1 count) (factorial count)))))
    (let ((rest (sub n k)))
      (cond ((and (integerp k) (not (mnump n))) (written-out k))
            ((inexact-binomial n k))
            ((integerp k) (written-out k))
            ((integerp rest) (written-out rest))
            ((and (mnump n) (floatp k) (= k (floor k))) ($float (written-out (floor k))))))))

(defun map-outer-factorials (function e)
  "E with FUNCTION applied to each factorial that is not inside another."
  (let ((e (specrepcheck e)))
    (cond ((leaf-expression-p e) e)
          ((call-of-p e 'mfactorial) (funcall function e))
          (t (map-arguments (lambda (part) (map-outer-factorials function part)) e)))))

(defun least-factorial-arguments (expression)
  "The least of each class of the arguments of factorials in EXPRESSION that differ by integers."
  (let ((least '()))
    (map-outer-factorials (lambda (call)
                            (let* ((n (smallest-expression (list (cadr call) ($ratsimp (cadr call)))))
                                   (class (member-if (lambda (known) (integerp ($ratsimp (sub n known)))) least)))
                              (cond ((null class) (push n least))
                                    ((minusp ($ratsimp (sub n (car class)))) (setf (car class) n)))
                              call))
                          expression)
    least))

(defmfun $minfactorial (expression)
  "`minfactorial(expr)`
Writes the factorials in `expr` whose arguments differ by integers with the least of them.
Example: minfactorial((n + 2)!/n!) => (n+1)*(n+2)"
  (let ((least (least-factorial-arguments expression)))
    (map-outer-factorials (lambda (call)
                            (dolist (base least call)
                              (let ((shift ($ratsimp (sub (cadr call) base))))
                                (when (integerp shift)
                                  (return (mul (gamma-shift-factor (add base 1) shift) (formula (mfactorial base))))))))
                          expression)))
