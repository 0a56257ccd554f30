;;;; The numbers of Fibonacci, Lucas, Bernoulli and Euler, and the zeta functions.

(in-package :maxima)

(defmvar $prevfib '$prevfib
  "After `fib(n)`, the Fibonacci number before the result.
Example: [fib(10), prevfib] => [55,34]")

(defmvar $next_lucas '$next_lucas
  "After `lucas(n)`, the Lucas number that follows the result.
Example: [lucas(10), next_lucas] => [123,199]")

(defmvar $zerobern t
  "When false, `bern` and `euler` skip the numbers that are zero as they count; at first true.
Example: block([zerobern: false], [bern(3), euler(3)]) => [-1/30,-61]")

(defmvar $zeta%pi t
  "When true, as it is at first, `zeta` of a positive even integer is written with a power of `%pi`.
Example: block([zeta%pi: false], zeta(2)) => zeta(2)")

(defmacro with-integer-arguments ((name &rest variables) &body body)
  "BODY with VARIABLES in general form, if all are integers; otherwise the call of NAME on them, as it stands."
  `(let ,(mapcar (lambda (variable) `(,variable (specrepcheck ,variable))) variables)
     (if (and ,@(mapcar (lambda (variable) `(integerp ,variable)) variables))
         (progn ,@body)
         (list '(,name simp) ,@variables))))

(defmfun $fib (n)
  "`fib(n)`
The Fibonacci number of the integer `n`, which may be negative. See `prevfib` and `fibtophi`.
Example: map(fib, [0, 1, 2, 20, -6]) => [0,1,1,6765,-8]"
  (with-integer-arguments ($fib n)
    (let ((pair (fibonacci-pair '$fib n)))
      (setq $prevfib (cadr pair))
      (car pair))))

(defmfun $lucas (n)
  "`lucas(n)`
The Lucas number of the integer `n`, which may be negative. See `next_lucas`.
Example: map(lucas, [0, 1, 2, 20, -5]) => [2,1,3,15127,-11]"
  (with-integer-arguments ($lucas n)
    (destructuring-bind (this previous) (fibonacci-pair '$lucas n)
      (setq $next_lucas (+ (* 3 this) previous))
      (+ this (* 2 previous)))))

(defmfun $fibtophi (expression &optional variable)
  "`fibtophi(expr)`
Writes the calls of `fib` in `expr` with the golden ratio `%phi`. A second argument is ignored.
Example: fibtophi(fib(k)) => (%phi^k-(1-%phi)^k)/(2*%phi-1)"
  (declare (ignore variable))
  (rewrite-from-leaves (lambda (call)
                         (when (and (call-of-p call '$fib '%fib) (= (length call) 2))
                           (let ((n (cadr call)))
                             (formula (/ (- (^ $%phi n) (^ (- 1 $%phi) n)) (- (* 2 $%phi) 1))))))
                       (specrepcheck expression)))

(defmfun $bern (n)
  "`bern(n)`
The Bernoulli number of the nonnegative integer `n`. See `zerobern`.
Example: map(bern, [1, 2, 3, 12]) => [-1/2,1/6,0,-691/2730]"
  (with-integer-arguments ($bern n)
    (cond ((minusp n) (list '($bern simp) n))
          ((or $zerobern (< n 3)) (bernoulli-number n))
          (t (bernoulli-number (* 2 (1- n)))))))

(defmfun $burn (n)
  "`burn(n)`
The same as `bern(n)`, which is exact and needs none of the earlier numbers.
Example: burn(10) => 5/66"
  (with-integer-arguments ($burn n)
    ($bern n)))

(defmfun $euler (n)
  "`euler(n)`
The Euler number of the nonnegative integer `n`. See `zerobern`.
Example: map(euler, [0, 1, 2, 8]) => [1,0,-1,1385]"
  (with-integer-arguments ($euler n)
    (if (minusp n)
        (list '($euler simp) n)
        (euler-number (if $zerobern n (* 2 n))))))

(defconstant +largest-bernoulli-degree+ 20000 "The Bernoulli polynomial of this degree takes some hundred megabytes.")

(defmfun $bernpoly (x n)
  "`bernpoly(x, n)`
The Bernoulli polynomial of degree `n` at `x`.
Example: bernpoly(t, 2) => t^2-t+1/6"
  (let ((n (specrepcheck n)))
    (cond ((not (and (integerp n) (>= n 0))) (list '($bernpoly simp) x n))
          ((> n +largest-bernoulli-degree+) (merror "bernpoly: the result is too large to compute."))
          (t (let ((terms (list (bernoulli-number n)))
                   (binomial 1))
               (dotimes (k n (addn terms t))
                 (when (or (evenp k) (= k 1))
                   (push (mul binomial (bernoulli-number k) (power x (- n k))) terms))
                 (setq binomial (/ (* binomial (- n k)) (1+ k)))))))))

(defconstant +largest-exact-zeta+ 100000 "Further from 0, the exact values of zeta are too large to be of use.")

(defconstant +largest-zeta-height+ (ash 1 44) "The ball arithmetic gives no value of zeta this far from the real axis.")

(define-math-function %zeta (s)
  "`zeta(s)`
Riemann's zeta function. It is exact at the integers up to 0 and at the even ones (see `zeta%pi`), and numeric at
real and complex floats and bigfloats.
Example: zeta([-3, 0, 3, 6, 2.0]) => [1/120,-1/2,zeta(3),%pi^6/945,1.6449340668482264]"
  :tex (:name "\\zeta")
  :conjugate :commutes
  :simplify (simplify-zeta s))

(defun complex-number-parts (e)
  "The list of the real and imaginary parts of E, if it is a + b*%i with numbers a and b."
  (let ((real 0) (imaginary 0))
    (dolist (term (summands-of e) (list real imaginary))
      (cond ((mnump term) (setq real (add real term)))
            ((eq term '$%i) (setq imaginary (add imaginary 1)))
            ((and (mtimesp term) (mnump (cadr term)) (equal (cddr term) '($%i)))
             (setq imaginary (add imaginary (cadr term))))
            (t (return nil))))))

(defun exact-zeta (n)
  "zeta(N) in closed form for an integer other than 1, or NIL."
  (cond ((zerop n) (div -1 2))
        ((and (minusp n) (evenp n)) 0)
        ((> (abs n) +largest-exact-zeta+) nil)
        ((minusp n) (div (bernoulli-number (- 1 n)) (- n 1)))
        ((and (evenp n) $zeta%pi)
         (mul (div (if (evenp (/ n 2)) (- (ash 1 (1- n))) (ash 1 (1- n))) (factorial n))
              (bernoulli-number n)
              (power '$%pi n)))))

(defun numeric-zeta (s big)
  "zeta at the constant S, as a bigfloat if BIG and otherwise as a float; NIL if S is no such constant."
  (let ((exact (let (($numer nil) ($float nil)) ($rationalize s))))
    (when (eql exact 1)
      (merror "zeta: zeta(~M) is undefined." s))
    (let ((height (as-lisp-rational (or (cadr (complex-number-parts exact)) 0))))
      (when (>= (abs height) +largest-zeta-height+)
        (merror "zeta: the imaginary part is too large; found: ~M" s)))
    (certified-number (if (and (integerp exact) (minusp exact) (evenp exact)) 0 (list '(%zeta simp) exact)) big)))

(defun simplify-zeta (s)
  "The rules of the zeta function at S."
  (let* ((parts (complex-number-parts s))
         (big (some #'$bfloatp parts)))
    (cond ((and parts (or big $numer (some #'floatp parts) (eql s 1))) (numeric-zeta s big))
          ((integerp s) (exact-zeta s))
          ((eq s '$inf) 1))))

(defun call-with-digits (who digits function)
  "The value of FUNCTION while `fpprec` is DIGITS; errors name WHO."
  (unless (and (integerp digits) (plusp digits))
    (merror "~M: the number of digits must be a positive integer; found: ~M" who digits))
  (let (($fpprec digits) (fpprec fpprec))
    (fpprec1 '$fpprec digits)
    (funcall function)))

(defmfun $bfzeta (s digits)
  "`bfzeta(s, n)`
Riemann's zeta function at the real or complex constant `s`, as a bigfloat of `n` digits.
Example: bfzeta(5, 20) => 1.0369277551433699263b0"
  (or (call-with-digits '$bfzeta digits (lambda () (numeric-zeta (specrepcheck s) t)))
      (list '($bfzeta simp) s digits)))

(defmfun $bfhzeta (s shift digits)
  "`bfhzeta(s, h, n)`
Hurwitz's zeta function, the sum of `1/(k + h)^s` over `k` from 0, as a bigfloat of `n` digits.
Example: bfhzeta(2, 1/2, 20) => 4.9348022005446793094b0"
  (let ((call (list '(hurwitz-zeta simp) ($rationalize (specrepcheck s)) ($rationalize (specrepcheck shift)))))
    (when (or (eql (cadr call) 1)
              (and (integerp (caddr call)) (<= (caddr call) 0) (mnump (cadr call)) (known-sign-p (cadr call) '$pos)))
      (merror "bfhzeta: the function is undefined at ~M, ~M." s shift))
    (or (call-with-digits '$bfhzeta digits (lambda () (certified-number call t)))
        (list '($bfhzeta simp) s shift digits))))
