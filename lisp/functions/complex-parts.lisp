;;;; The real and imaginary parts of an expression. A function with rules of its own names them in its
;;;; property COMPLEX-PARTS: a function of the arguments that gives a pair or NIL.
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

(defun polar-parts-of-power (base exponent)
  "The modulus of BASE^EXPONENT, and an angle of it that need not be the principal one."
  (destructuring-bind (a . b) (complex-pair exponent)
    (let ((modulus (modulus-of base)) (angle (argument-of base)))
      (values (formula (* (^ modulus a) (exp (- (* b angle)))))
              (if (eql b 0) (mul a angle) (formula (+ (* a angle) (* b (%log modulus)))))))))

(defun scaled-pair-of-power (base exponent)
  "A pair and a real factor whose product is the principal value of BASE^EXPONENT."
  (let ((pair (complex-pair base)) (twice (mul 2 exponent)))
    (cond ((and (eql (cdr pair) 0) (maxima-integerp exponent)) (values '(1 . 0) (power (car pair) exponent)))
          ((and (eql exponent -1) (not ($constantp base)))
           (values (cons (car pair) (neg (cdr pair))) (inv (pair-norm pair))))
          ((and (integerp exponent) (<= (abs exponent) 1000)) (values (pair-integer-power pair exponent) 1))
          ((and (member twice '(1 -1)) ($numberp (car pair)) ($numberp (cdr pair)))
           (values (pair-integer-power (pair-square-root pair) twice) 1))
          (t (multiple-value-bind (size turn) (polar-parts-of-power base exponent)
               (values (cons (formula (%cos turn)) (formula (%sin turn))) size))))))

(defun complex-pair-of-product (factors)
  "The pair of the product of FACTORS, with the real ones kept outside the sums unless all are constant."
  (let ((scales '()) (product '(1 . 0)) (constant (every #'$constantp factors)))
    (dolist (factor factors)
      (multiple-value-bind (pair scale)
          (if (mexptp factor) (scaled-pair-of-power (cadr factor) (caddr factor)) (values (complex-pair factor) 1))
        (cond (constant (setq product (pair-product product (pair-product pair (cons scale 0)))))
              ((eql (cdr pair) 0) (push (mul scale (car pair)) scales))
              (t (push scale scales)
                 (setq product (pair-product product pair))))))
    (cons (muln (cons (car product) scales) t) (muln (cons (cdr product) scales) t))))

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

(defun real-linear-call-p (call)
  "Whether CALL is a sum, or a derivative or integral along the real axis."
  (and (member (caar call) '(%sum %derivative %integrate))
       (every #'known-real-p (cddr call))))

(defun with-first-argument (call argument)
  "CALL with ARGUMENT in its first place, simplified."
  (if (and (eql argument 0) (real-linear-call-p call))
      0
      (simplify (list* (list (caar call)) argument (cddr call)))))

(defun complex-pair-by-conjugate (call)
  "The pair of CALL as half its sum and difference with its conjugate, if that can be written out."
  (let ((mirror (and (get (caar call) 'operators) (conjugate-by-structure call))))
    (and mirror
         (not (among '$conjugate mirror))
         (cons (formula (/ (+ call mirror) 2)) (formula (/ (* $%i (- mirror call)) 2))))))

(defun complex-pair-of-variable (e)
  "The pair of the variable E."
  (cond ((member e '($infinity $und)) '($und . $und))
        ((known-sign-p e '$imaginary) (cons 0 (formula (* -1 $%i e))))
        ((known-real-p e) (cons e 0))
        (t (named-complex-pair e))))

(defvar *known-complex-pairs* nil
  "While an expression is being split, a table of the pairs of its parts, which formulas use repeatedly.")

(defun complex-pair (e)
  "The real and imaginary parts of E."
  (if (atom e)
      (compute-complex-pair e)
      (let ((*known-complex-pairs* (or *known-complex-pairs* (make-hash-table :test 'eq))))
        (or (gethash e *known-complex-pairs*)
            (setf (gethash e *known-complex-pairs*) (compute-complex-pair e))))))

(defun compute-complex-pair (e)
  (let* ((e (specrepcheck e)) (operator (and (consp e) (caar e))))
    (cond ((or ($numberp e) (get operator 'real-valued)) (cons e 0))
          ((eq e '$%i) '(0 . 1))
          (($mapatom e) (complex-pair-of-variable e))
          ((eq operator 'mplus)
           (let ((pairs (mapcar #'complex-pair (cdr e))))
             (cons (addn (mapcar #'car pairs) t) (addn (mapcar #'cdr pairs) t))))
          ((member operator '(mtimes mexpt)) (complex-pair-of-product (multiplicands-of e)))
          ((and (get operator 'complex-parts) (apply (get operator 'complex-parts) (cdr e))))
          ((real-linear-call-p e)
           (let ((pair (complex-pair (cadr e))))
             (cons (with-first-argument e (car pair)) (with-first-argument e (cdr pair)))))
          ((get operator 'sides) (complex-pair-of-trigonometric operator (cadr e)))
          ((real-call-p e) (cons e 0))
          ((get operator 'logarithmic-form) (complex-pair (formula-property-at operator 'logarithmic-form (cadr e))))
          ((complex-pair-by-conjugate e))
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
