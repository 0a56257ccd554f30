;;;; `floor`, `ceiling`, `round`, `truncate` and `mod` of what is not a number.

(in-package :maxima)

(define-math-function $floor (x)
  "`floor(x)`
The greatest integer that is at most `x`.
Example: [floor(-5/2), floor(10*%pi), floor(x + 1)] => [-3,31,floor(x)+1]"
  :range (:floor)
  :simplify (simplify-floor '$floor '$ceiling x)
  :integral ((* 1/2 ($floor x) (- (* 2 x) (+ ($floor x) 1))))
  :conjugate :real
  :tex ("\\left \\lfloor " " \\right \\rfloor")
  :properties (integer-valued t))

(define-math-function $ceiling (x)
  "`ceiling(x)`
The least integer that is at least `x`.
Example: [ceiling(5/2), ceiling(-x)] => [3,-floor(x)]"
  :range (:ceiling)
  :simplify (simplify-floor '$ceiling '$floor x)
  :integral ((* 1/2 ($ceiling x) (- (+ (* 2 x) 1) ($ceiling x))))
  :conjugate :real
  :tex ("\\left \\lceil " " \\right \\rceil")
  :properties (integer-valued t))

(define-math-function %round (x)
  "`round(x)`
The integer nearest to `x`; halfway between two, the even one.
Example: [round(5/2), round(7/2), round(sqrt(3))] => [2,4,2]"
  :range (:rounding)
  :simplify (simplify-round x)
  :reflection :odd
  :properties (integer-valued t))

(define-math-function %truncate (x)
  "`truncate(x)`
The integer part of `x`, rounded towards zero.
Example: [truncate(7/2), truncate(-%pi)] => [3,-3]"
  :range (:rounding)
  :simplify (cond ((unchanged-by-rounding-p x) x)
                  ((member x '($zeroa $zerob)) 0)
                  ((known-sign-p x '$pos '$pz) (formula ($floor x)))
                  ((known-sign-p x '$neg '$nz) (formula ($ceiling x))))
  :reflection :odd
  :properties (integer-valued t))

(define-math-function $mod (x y)
  "`mod(x, y)`
The remainder `x - y*floor(x/y)`, which has the sign of `y`; `mod(x, 0)` is `x`.
Example: [mod(-7, 3), mod(%pi, 2), mod(a*x, a*y)] => [2,%pi-2,a*mod(x,y)]"
  :range (:remainder)
  :simplify (simplify-mod x y)
  :integral ((/ (+ (^ ($mod x y) 2) (* x y) (- (* y ($mod x y)))) 2) nil)
  :conjugate :real
  :tex (:style tex-infix " \\rm{mod} " 180))

(defmfun $entier (x)
  "`entier(x)`
Another name for `floor`.
Example: entier(7/2) => 3"
  (formula ($floor x)))

(defmfun $fix (x)
  "`fix(x)`
Another name for `floor`.
Example: fix(-7/2) => -4"
  (formula ($floor x)))

(defun unchanged-by-rounding-p (x)
  "Whether X is an integer, an infinity or undefined."
  (or (member x '($inf $minf $und $ind))
      (and (consp x) (get (caar x) 'integer-valued))
      (maxima-integerp x)))

(defun split-integer-terms (x)
  "The sum of the terms of X that are known to be integers, and the sum of the others."
  (let ((integers '()) (others '()))
    (dolist (term (summands-of x) (values (addn integers t) (addn others t)))
      (if (maxima-integerp term) (push term integers) (push term others)))))

(defun rational-approximation (x digits)
  "The constant X computed to DIGITS as a Lisp rational; NIL if it is no real number."
  (let (($fpprec digits) (fpprec fpprec))
    (fpprec1 '$fpprec digits)
    (or (as-lisp-rational ($rationalize ($bfloat x)))
        (and (among '$%i x) (as-lisp-rational ($rationalize ($bfloat ($rectform x))))))))

(defun round-constant (operator x)
  "The floor or ceiling of the constant X, from approximations whose difference bounds their error."
  (let* ((rough (rational-approximation x 20))
         (size (and rough (ceiling (integer-length (round rough)) 3)))
         (rounder (if (eq operator '$floor) #'floor #'ceiling))
         (nearest nil))
    (when rough
      (dolist (extra '(20 100 600))
        (let* ((coarse (rational-approximation x (+ size extra)))
               (fine (rational-approximation x (+ size extra extra)))
               (margin (and coarse fine (+ (* 1000 (abs (- fine coarse))) (expt 10 (- extra))))))
          (cond ((null margin) (return-from round-constant nil))
                ((= (funcall rounder (- fine margin)) (funcall rounder (+ fine margin)))
                 (return-from round-constant (values (funcall rounder fine))))
                (t (setq nearest (round fine))))))
      (and (exactly-zero-p (sub x nearest)) nearest))))

(defun exactly-zero-p (constant)
  "Whether CONSTANT, which is too small to tell from zero, can be shown to be zero."
  (or (eql ($expand constant) 0)
      (eql ($expand (split-logarithms constant)) 0)
      (eq (meqp constant 0) t)))

(defun split-logarithms (e)
  "E with log(b^k) as k log(b), for each integer that is a perfect power b^k."
  (cond (($mapatom e) e)
        ((and (call-of-p e '%log) (integerp (cadr e)) (> (cadr e) 1))
         (destructuring-bind (base exponent) (as-perfect-power (cadr e))
           (formula (* exponent (%log base)))))
        (t (simplify (cons (list (caar e)) (mapcar #'split-logarithms (cdr e)))))))

(defun round-by-bounds (operator x)
  "The floor or ceiling of X, if the facts confine it between 0 and 1 or between -1 and 0."
  (let ((sign ($csign x)))
    (if (eq operator '$floor)
        (cond ((member sign '($pos $pz $zero)) (and (known-less-p x 1) 0))
              ((eq sign '$neg) (and (known-at-most-p -1 x) -1)))
        (cond ((member sign '($neg $nz $zero)) (and (known-less-p -1 x) 0))
              ((eq sign '$pos) (and (known-at-most-p x 1) 1))))))

(defun with-numeric-values (e)
  "E with each variable that has a value from `numerval` replaced by it."
  (cond ((symbolp e) (or (and (not (numeric-constant-p e)) (mget e '$numer)) e))
        (($mapatom e) e)
        (t (let ((parts (mapcar #'with-numeric-values (cdr e))))
             (if (every #'eq parts (cdr e)) e (simplify (cons (list (caar e)) parts)))))))

(defun simplify-floor (operator mirror x)
  "The rules of floor or ceiling, which is OPERATOR, at X. MIRROR is the other of the two."
  (cond ((member x '($inf $minf $infinity $ind)) '$und)
        ((unchanged-by-rounding-p x) x)
        ((eq x '$zeroa) (if (eq operator '$floor) 0 1))
        ((eq x '$zerob) (if (eq operator '$floor) -1 0))
        ((let ((value (with-numeric-values x)))
           (and ($constantp value) (round-constant operator value))))
        ((round-by-bounds operator x))
        ((and (call-of-p x 'mplus)
              (let ((whole (add (split-integer-terms x)
                                (if (and ($numberp (cadr x)) (not (integerp (cadr x))))
                                    (take '($floor) (cadr x))
                                    0))))
                (and (not (eql whole 0)) (add whole (take (list operator) (sub x whole)))))))
        ((leads-with-minus-p x) (neg (take (list mirror) (neg x))))))

(defun simplify-round (x)
  "The rules of round at X."
  (cond ((unchanged-by-rounding-p x) x)
        ((member x '($zeroa $zerob)) 0)
        (t (multiple-value-bind (whole rest) (split-integer-terms x)
             (when ($constantp rest)
               (let ((up (formula ($floor (+ rest 1/2))))
                     (down (formula ($ceiling (- rest 1/2)))))
                 (and (integerp up)
                      (integerp down)
                      (find-if (lambda (candidate) (or (= up down) ($featurep candidate '$even)))
                               (list (add whole up) (add whole down))))))))))

(defun common-factor-of (x y)
  "The product of the factors that X and Y both show, with the greatest common divisor of their coefficients."
  (let ((a (rational-coefficient-of x)) (b (rational-coefficient-of y)))
    (muln (cons (div (gcd (numerator a) (numerator b)) (lcm (denominator a) (denominator b)))
                (remove-if #'$numberp (intersection (multiplicands-of x) (multiplicands-of y) :test #'alike1)))
          t)))

(defun common-polynomial-factor (x y)
  "The greatest common divisor of X and Y if it is not 1 and both are polynomials in symbols over the integers."
  (labels ((integral-p (e)
             (cond ((atom e) (or (integerp e) (symbolp e)))
                   ((mexptp e) (and (typep (third e) 'fixnum) (< 0 (third e) 100) (integral-p (second e))))
                   (t (and (or (mplusp e) (mtimesp e)) (every #'integral-p (cdr e)))))))
    (let ((divisor (if (and (integral-p x) (integral-p y) (not modulus)) ($gcd x y) 1)))
      (and (not (member divisor '(0 1))) divisor))))

(defun simplify-mod (x y)
  "The rules of mod at X and Y."
  (if (or (zerop1 y) (eql x 0))
      x
      (let* ((quotient (and (or (eql y 1) (and ($constantp x) ($constantp y))) (formula ($floor (/ x y)))))
             (common (common-factor-of x y))
             (divisor (and (eql common 1) (common-polynomial-factor x y))))
        (cond ((maxima-integerp (div x y)) 0)
              ((or (eql y 1) (integerp quotient)) (sub x (mul y quotient)))
              ((not (eql common 1)) (formula (* common ($mod (/ x common) (/ y common)))))
              (divisor (mul divisor (take '($mod) (sratsimp (div x divisor)) (sratsimp (div y divisor)))))))))

(define-math-function $isqrt (x)
  "`isqrt(x)`
The greatest integer whose square is at most the size of the integer `x`.
Example: [isqrt(17), isqrt(n)] => [4,isqrt(n)]"
  :range (:within 0 nil)
  :simplify (and (integerp x) (isqrt (abs x)))
  :properties (integer-valued t))
