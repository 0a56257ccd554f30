;;;; `abs` and `signum`: the size and the direction of a value.

(in-package :maxima)

(define-math-function (mabs $abs) (x)
  "`abs(x)`
The absolute value of `x`. It goes into products and powers, and disappears where the sign is known.
Example: [abs(-2/3), abs(3 + 4*%i), abs(-2*x), abs(x^2 + 1)] => [2/3,5,2*abs(x),x^2+1]"
  :range (:magnitude)
  :guard (t ((>= x 0) x) ((< x 0) (- x)))
  :simplify (simplify-abs x)
  :derivative ((/ x (mabs x)))
  :integral ((* 1/2 x (mabs x)))
  :conjugate :real
  :tex ("\\left| " "\\right| "))

(defun sign-in-domain (x)
  "The sign of X, where `domain: complex` makes an undeclared variable complex."
  (if (and (eq $domain '$complex) (not (sign-cases (quick-sign x)))) (quick-sign x) (affordable-sign x)))

(defun simplify-abs (x)
  (cond ((numberp x) (abs x))
        ((member x '($inf $minf $infinity)) '$inf)
        ((member x '($und $ind)) x)
        ((or (structured-value-p x) (truth-value-p x)) nil)
        ((and (mtimesp x) (statement-mentions-p x '$%i)) (abs-by-structure x '$complex))
        (t (let ((sign (sign-in-domain x)))
             (case sign
               (($pos $pz) x)
               (($neg $nz) (neg x))
               ($zero (if (mnump x) x 0))
               (t (abs-by-structure x sign)))))))

(defun abs-by-structure (x sign)
  "The absolute value of X, whose SIGN does not settle it, or NIL."
  (cond ((mtimesp x) (muln (mapcar (lambda (factor) (take '(mabs) factor)) (cdr x)) t))
        ((and (mexptp x) (abs-of-power (cadr x) (caddr x))))
        ((and (not (sign-cases sign)) (numeric-constant-p x) (abs-of-complex-constant x)))
        ((op-equalp x '$conjugate) (take '(mabs) (cadr x)))
        ((and (op-equalp x '%signum) (estimated-nonzero-p (cadr x))) 1)
        ((leads-with-minus-p x) (take '(mabs) (neg x)))))

(defun abs-of-power (base exponent)
  (cond ((or (maxima-integerp exponent)
             (and (numeric-constant-p base) (sign-cases (estimated-sign exponent t))))
         (power (take '(mabs) base) exponent))
        ((eq (estimated-sign base t) '$pos)
         (power base (or (visible-complex-parts exponent) (mfuncall '$realpart exponent))))
        ((and (numeric-constant-p base) (numeric-constant-p exponent))
         (abs-through-cabs (list '(mexpt simp) base exponent)))))

(defun abs-of-complex-constant (x)
  (multiple-value-bind (real imaginary) (visible-complex-parts x)
    (if real
        (power (add (power real 2) (power imaginary 2)) (div 1 2))
        (abs-through-cabs x))))

(defvar *taking-cabs* nil
  "True while `abs` asks `cabs`, which may ask `abs` in turn.")

(defun abs-through-cabs (x)
  "The absolute value of the constant X as `cabs` finds it, or NIL."
  (unless *taking-cabs*
    (let* ((*taking-cabs* t)
           (size (mfuncall '$cabs x)))
      (unless (among '%realpart size)
        size))))

(define-math-function %signum (x)
  "`signum(x)`
-1, 0 or 1 as the real `x` is negative, zero or positive; `x/abs(x)` for a complex number.
Example: [signum(-5), signum(x^2 + 1), signum(-2*x), signum(3 + 4*%i)] => [-1,1,-signum(x),(4*%i)/5+3/5]"
  :range (:signum)
  :guard (t ((> x 0) 1) ((= x 0) 0) ((< x 0) -1))
  :simplify (simplify-signum x)
  :reflection :odd
  :integral ((mabs x))
  :conjugate :commutes
  :properties (complex-parts complex-pair-of-signum))

(defun complex-pair-of-signum (z)
  (destructuring-bind (a . b) (complex-pair z)
    (cond ((eql b 0) (cons (take '(%signum) a) 0))
          ((eql a 0) (cons 0 (take '(%signum) b)))
          ((estimated-nonzero-p z) (pair-quotient (cons a b) (cons (modulus-of z) 0)))
          (t (named-complex-pair (take '(%signum) z))))))

(defun simplify-signum (x)
  (if (mnump x)
      (if (zerop1 x) (take '(mabs) x) (div x (take '(mabs) x)))
      (case (and (not (structured-value-p x)) (sign-in-domain x))
        ($pos 1)
        ($neg -1)
        ($zero 0)
        (t (cond ((mtimesp x) (muln (mapcar (lambda (factor) (take '(%signum) factor)) (cdr x)) t))
                 ((op-equalp x '%signum) x)
                 ((complex-literal-p x) ($expand (div x (take '(mabs) x)))))))))
