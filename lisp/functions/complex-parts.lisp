;;;; The real and imaginary parts, modulus, argument and conjugate of an expression.
;;;; A pair is the cons of a real and an imaginary part. Variables are real unless declared otherwise.

(in-package :maxima)

(defprop %realpart t real-valued)
(defprop %imagpart t real-valued)
(defprop %carg t real-valued)

(defun pair-product (a b)
  "The product of the pairs A and B."
  (cons (sub (mul (car a) (car b)) (mul (cdr a) (cdr b)))
        (add (mul (car a) (cdr b)) (mul (cdr a) (car b)))))

(defun pair-norm (pair)
  "The square of the modulus of PAIR."
  (add (power (car pair) 2) (power (cdr pair) 2)))

(defun pair-quotient (a b)
  "The quotient of the pairs A and B."
  (if (eql (cdr b) 0)
      (cons (div (car a) (car b)) (div (cdr a) (car b)))
      (let ((product (pair-product a (cons (car b) (neg (cdr b))))) (norm (pair-norm b)))
        (cons (div (car product) norm) (div (cdr product) norm)))))

(defun pair-integer-power (pair count)
  "PAIR to the integer power COUNT, by the binomial theorem."
  (if (minusp count)
      (pair-quotient '(1 . 0) (pair-integer-power pair (- count)))
      (multiple-value-bind (even odd) (terms-of-angle-multiple (list (car pair) (cdr pair)) count -1)
        (cons (addn even t) (addn odd t)))))

(defun pair-square-root (pair)
  "The principal square root of a PAIR of numbers."
  (destructuring-bind (a . b) pair
    (let ((modulus (power (pair-norm pair) (div 1 2))) (sign (if (mnegp b) -1 1)))
      (cons (formula (sqrt (/ (+ modulus a) 2))) (formula (* sign (sqrt (/ (- modulus a) 2))))))))

(defun complex-pair-of-power (base exponent)
  "The pair of the principal value of BASE^EXPONENT."
  (let ((pair (complex-pair base)) (twice (mul 2 exponent)))
    (cond ((and (eql (cdr pair) 0) (maxima-integerp exponent)) (cons (power base exponent) 0))
          ((and (integerp exponent) (<= (abs exponent) 1000)) (pair-integer-power pair exponent))
          ((and (member twice '(1 -1)) ($numberp (car pair)) ($numberp (cdr pair)))
           (pair-integer-power (pair-square-root pair) twice))
          (t (destructuring-bind (a . b) (complex-pair exponent)
               (let* ((modulus ($cabs base))
                      (angle ($carg base))
                      (size (formula (* (^ modulus a) (exp (- (* b angle))))))
                      (turn (formula (+ (* a angle) (* b (%log modulus))))))
                 (cons (formula (* size (%cos turn))) (formula (* size (%sin turn))))))))))

(defun complex-pair-of-tangent (operator a b)
  "The pair of tan, cot, tanh or coth, which is OPERATOR, at (A + %i B)/2."
  (let ((sign (if (member operator '(%tan %tanh)) 1 -1)))
    (flet ((over (denominator real imaginary) (cons (div real denominator) (div (mul sign imaginary) denominator))))
      (if (get operator 'hyperbolic)
          (over (formula (+ (%cosh a) (* sign (%cos b)))) (formula (%sinh a)) (formula (%sin b)))
          (over (formula (+ (%cosh b) (* sign (%cos a)))) (formula (%sin a)) (formula (%sinh b)))))))

(defun complex-pair-of-trigonometric (operator argument)
  "The pair of the circular or hyperbolic function OPERATOR at ARGUMENT."
  (destructuring-bind (a . b) (complex-pair argument)
    (flet ((side (name)
             (case (if (get operator 'hyperbolic) (case name (:opposite :sinh) (:adjacent :cosh)) name)
               (:opposite (cons (formula (* (%sin a) (%cosh b))) (formula (* (%cos a) (%sinh b)))))
               (:adjacent (cons (formula (* (%cos a) (%cosh b))) (formula (* -1 (%sin a) (%sinh b)))))
               (:sinh (cons (formula (* (%sinh a) (%cos b))) (formula (* (%cosh a) (%sin b)))))
               (:cosh (cons (formula (* (%cosh a) (%cos b))) (formula (* (%sinh a) (%sin b)))))
               (t '(1 . 0)))))
      (cond ((eql b 0) (cons (take (list operator) a) 0))
            ((member :hypotenuse (get operator 'sides)) (apply #'pair-quotient (mapcar #'side (get operator 'sides))))
            (t (complex-pair-of-tangent operator (mul 2 a) (mul 2 b)))))))

(defun named-complex-pair (e)
  "The pair of E, whose parts can only be named."
  (cons (take (list (noun-of '$realpart)) e) (take (list (noun-of '$imagpart)) e)))

(defun real-call-p (call)
  "Whether CALL is of a function that is declared real, or that is known to be real at its real arguments."
  (let ((operator (caar call)))
    (or (kindp operator '$real)
        (and (get operator 'operators)
             (every (lambda (argument) (eql (cdr (complex-pair argument)) 0)) (cdr call))
             (if (get operator 'branch-cuts)
                 (off-cuts-p (cadr call) (get operator 'branch-cuts))
                 (known-real-p call))))))

(defun complex-pair-of-variable (e)
  "The pair of the variable E."
  (cond ((known-sign-p e '$imaginary) (cons 0 (formula (* -1 $%i e))))
        ((known-real-p e) (cons e 0))
        (t (named-complex-pair e))))

(defun complex-pair (e)
  "The real and imaginary parts of E."
  (let* ((e (specrepcheck e)) (operator (and (consp e) (caar e))))
    (cond ((or ($numberp e) (get operator 'real-valued)) (cons e 0))
          ((eq e '$%i) '(0 . 1))
          (($mapatom e) (complex-pair-of-variable e))
          ((eq operator 'mplus)
           (let ((pairs (mapcar #'complex-pair (cdr e))))
             (cons (addn (mapcar #'car pairs) t) (addn (mapcar #'cdr pairs) t))))
          ((eq operator 'mtimes) (reduce #'pair-product (mapcar #'complex-pair (cdr e))))
          ((eq operator 'mexpt) (complex-pair-of-power (cadr e) (caddr e)))
          ((eq operator '%log) (cons (take '(%log) ($cabs (cadr e))) ($carg (cadr e))))
          ((eq operator '$conjugate) (let ((pair (complex-pair (cadr e)))) (cons (car pair) (neg (cdr pair)))))
          ((get operator 'sides) (complex-pair-of-trigonometric operator (cadr e)))
          ((real-call-p e) (cons e 0))
          ((get operator 'logarithmic-form) (complex-pair (formula-property-at operator 'logarithmic-form (cadr e))))
          (t (named-complex-pair e)))))

(defun map-scalars (function e)
  "FUNCTION of E, or of each element if E is a list, a matrix or an equation."
  (if (mbagp e)
      (simplify (cons (list (caar e)) (mapcar (lambda (part) (map-scalars function part)) (cdr e))))
      (funcall function (specrepcheck e))))

(defmfun $realpart (e)
  "`realpart(expr)`
The real part of `expr`.
Example: realpart((x + %i*y)^2) => x^2-y^2"
  (map-scalars (lambda (z) (car (complex-pair z))) e))

(defmfun $imagpart (e)
  "`imagpart(expr)`
The imaginary part of `expr`.
Example: imagpart(%e^(%i*x)) => sin(x)"
  (map-scalars (lambda (z) (cdr (complex-pair z))) e))

(defmfun $rectform (e)
  "`rectform(expr)`
`expr` in the form `a + %i*b`, with `a` and `b` real.
Example: rectform(1/(1 + %i)) => 1/2-%i/2"
  (map-scalars (lambda (z) (let ((pair (complex-pair z))) (add (car pair) (mul '$%i (cdr pair))))) e))

(defun modulus-of (z)
  "The modulus of the scalar Z."
  (cond ((call-of-p z 'mtimes) (muln (mapcar #'modulus-of (cdr z)) t))
        ((call-of-p z 'mexpt)
         (destructuring-bind (a . b) (complex-pair (caddr z))
           (mul (power (modulus-of (cadr z)) a) (if (eql b 0) 1 (power '$%e (mul -1 b ($carg (cadr z))))))))
        (t (let ((pair (complex-pair z)))
             (cond ((call-of-p (car pair) '%realpart) (list '(mabs simp) z))
                   ((eql (cdr pair) 0) (take '(mabs) (car pair)))
                   ((eql (car pair) 0) (take '(mabs) (cdr pair)))
                   (t (power (pair-norm pair) (div 1 2))))))))

(defmfun $cabs (e)
  "`cabs(expr)`
The modulus of the complex expression `expr`.
Example: cabs(3 + 4*%i) => 5"
  (map-scalars #'modulus-of e))

(defun argument-of (z)
  "The principal argument of the scalar Z."
  (destructuring-bind (x . y) (complex-pair z)
    (cond ((and (zerop1 y) (known-sign-p x '$pos '$pz '$zero)) 0)
          ((and (call-of-p x '%realpart) (call-of-p y '%imagpart)) (take (list (noun-of '$carg)) z))
          (t (formula ($atan2 y x))))))

(defmfun $carg (e)
  "`carg(expr)`
The angle of the complex expression `expr`, greater than `-%pi` and at most `%pi`.
Example: carg(1 + %i) => %pi/4"
  (map-scalars #'argument-of e))

(defmfun $polarform (e)
  "`polarform(expr)`
`expr` in the form `r*%e^(%i*theta)`, with `r` and `theta` real.
Example: polarform(1 + %i) => sqrt(2)*%e^((%i*%pi)/4)"
  (map-scalars (lambda (z) (let (($%emode nil)) (mul (modulus-of z) (power '$%e (mul '$%i (argument-of z)))))) e))

(define-math-function $conjugate (z)
  "`conjugate(z)`
The complex conjugate of `z`.
Example: conjugate(sin(x + %i*y)) => -sin(%i*y-x)"
  :simplify (simplify-conjugate z)
  :distribute (mlist $matrix mequal $set))

(defun off-cuts-p (z cuts)
  "Whether Z is known to lie on none of CUTS: an axis, and intervals (from to) on it."
  (let* ((pair (complex-pair z))
         (along (if (eq (car cuts) :real) (car pair) (cdr pair)))
         (across (if (eq (car cuts) :real) (cdr pair) (car pair))))
    (or (known-sign-p across '$pos '$neg '$pn)
        (every (lambda (cut)
                 (or (and (car cut) (known-less-p along (car cut)))
                     (and (cadr cut) (known-less-p (cadr cut) along))))
               (cdr cuts)))))

(defun simplify-conjugate (z)
  "The rules of the conjugate at Z."
  (let ((operator (and (not ($mapatom z)) (caar z))))
    (cond ((eq operator '$conjugate) (cadr z))
          ((or (member operator '(mplus mtimes))
               (get operator 'commutes-with-conjugate)
               (and (eq operator 'mexpt) (or (maxima-integerp (caddr z)) (off-cuts-p (cadr z) '(:real (nil 0)))))
               (and (get operator 'branch-cuts) (off-cuts-p (cadr z) (get operator 'branch-cuts))))
           (simplify (cons (list operator) (mapcar (lambda (part) (formula ($conjugate part))) (cdr z)))))
          ((get operator 'conjugate-function) (funcall (get operator 'conjugate-function) (cdr z)))
          (t (let ((pair (complex-pair z)))
               (cond ((eql (cdr pair) 0) z)
                     ((eql (car pair) 0) (neg z))))))))
