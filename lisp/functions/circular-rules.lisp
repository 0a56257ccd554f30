;;;; The rules that the circular and hyperbolic functions share. They read these properties:
;;;;
;;;; SIDES             the two sides of a right triangle whose quotient the function is
;;;; QUARTER-TURN      (sign g) where f(x + pi/2) = sign g(x)
;;;; FIRST-QUADRANT    the values at 0, pi/6, pi/4 and pi/3
;;;; AT-IMAGINARY      f(i x)
;;;; AT-HALF           f(x/2), for a small positive x
;;;; EXPONENTIAL-FORM  f(x) in exponentials

(in-package :maxima)

(defmvar $%piargs t
  "When true, as it is at first, circular functions and their inverses are evaluated at special
angles, and multiples of `%pi/2` are taken out of their arguments.
Example: block([%piargs: false], sin(%pi)) => sin(%pi)")

(defmvar $%iargs t
  "When true, as it is at first, a circular function of a multiple of `%i` becomes a hyperbolic
function, and the other way round.
Example: cos(%i*x) => cosh(x)")

(defmvar $triginverses t
  "How a circular or hyperbolic function and an inverse cancel: with `true`, as at first, where that
is valid; with `all`, also in `asin(sin(x))` and the like; with `false`, never.
Example: block([triginverses: all], asin(sin(x))) => x")

(defun simplify-circular (operator x)
  "The rules of the circular function OPERATOR at X."
  (or (and (or $%piargs (eql x 0)) (reduce-multiples-of-pi operator x))
      (rewrite-trigonometric operator x)))

(defun simplify-hyperbolic (operator x)
  "The rules of the hyperbolic function OPERATOR at X."
  (or (and (eql x 0) (special-value-at operator x))
      (rewrite-trigonometric operator x)))

(defun rewrite-trigonometric (operator x)
  "The rules of OPERATOR at X that option variables turn on."
  (or (at-imaginary-argument operator x)
      (and $triginverses (consp x) (at-inverse-function operator x))
      (and $trigexpand (expand-trigonometric operator x))
      (and $exponentialize (formula-property-at operator 'exponential-form x))
      (and $halfangles (at-half-angle operator x))))

(defun at-imaginary-argument (operator x)
  "OPERATOR at X in terms of X/%i, if X is a multiple of %i."
  (let ((cofactor (and $%iargs (cofactor-of '$%i x))))
    (and cofactor (formula-property-at operator 'at-imaginary cofactor))))

(defun turn-by-quarters (operator count)
  "The sign and the function g for which OPERATOR(x + COUNT pi/2) = sign g(x)."
  (let ((sign 1))
    (dotimes (turn (mod count 4) (values sign operator))
      (destructuring-bind (factor next) (get operator 'quarter-turn)
        (setq sign (* sign factor) operator next)))))

(defun circular-special-value (operator multiple)
  "OPERATOR at MULTIPLE times pi, if that is a multiple of pi/4 or pi/6."
  (multiple-value-bind (quarters remainder) (floor multiple 1/2)
    (let ((position (position remainder '(0 1/6 1/4 1/3))))
      (when position
        (multiple-value-bind (sign turned) (turn-by-quarters operator quarters)
          (let ((value (nth position (get turned 'first-quadrant))))
            (when (eq value :pole)
              (outside-domain-error operator (mul (from-lisp-rational multiple) '$%pi)))
            (mul sign (formula-at value nil))))))))

(defun split-multiples-of-pi (x period)
  "X as (r + n) pi + rest, less the symbolic multiples of PERIOD times pi.
The values are the Lisp rational r, the symbolic integer n, the rest, and whether anything was dropped."
  (let ((rational 0) (integers '()) (others '()) (dropped nil))
    (dolist (term (summands-of x) (values rational (addn integers t) (addn others t) dropped))
      (let ((multiple (cofactor-of '$%pi term)))
        (cond ((null multiple) (push term others))
              ((as-lisp-rational multiple) (incf rational (as-lisp-rational multiple)))
              ((maxima-integerp (div multiple period)) (setq dropped t))
              ((eq (evod multiple) '$odd) (incf rational))
              ((maxima-integerp multiple) (push multiple integers))
              (t (push term others)))))))

(defun reduce-multiples-of-pi (operator x)
  "OPERATOR at X by its special values, its period and its quarter turns."
  (multiple-value-bind (rational integer rest dropped)
      (split-multiples-of-pi x (if (member :hypotenuse (get operator 'sides)) 2 1))
    (let ((value (and (eql rest 0) (circular-special-value operator rational))))
      (flet ((angle (multiple) (add rest (mul integer '$%pi) (mul (from-lisp-rational multiple) '$%pi))))
        (cond (value (mul value (power -1 integer)))
              ((and (/= rational 0) (integerp (* 2 rational)))
               (multiple-value-bind (sign turned) (turn-by-quarters operator (* 2 rational))
                 (mul sign (take (list turned) (angle 0)))))
              (dropped (take (list operator) (angle rational))))))))

(defun triangle-of-angle (operator angle)
  "The opposite side, adjacent side and hypotenuse of ANGLE, if it is an inverse that OPERATOR undoes."
  (let ((inverse (caar angle)))
    (cond ((member 'array (cdar angle)) nil)
          ((eq inverse '$atan2)
           (destructuring-bind (y x) (cdr angle)
             (and (not (get operator 'hyperbolic)) (list y x (formula (sqrt (+ (^ x 2) (^ y 2))))))))
          ((and (get inverse 'triangle)
                (if (get (get inverse '$inverse) 'hyperbolic)
                    (member operator '(%sinh %cosh %tanh))
                    (not (get operator 'hyperbolic))))
           (mapcar (lambda (side) (formula-at side (cadr angle)))
                   (or (and (get inverse 'positive-triangle) (known-sign-p (cadr angle) '$pos '$pz)
                            (get inverse 'positive-triangle))
                       (get inverse 'triangle)))))))

(defun at-inverse-function (operator x)
  "OPERATOR at X as an algebraic expression, if X is a call of an inverse function."
  (if (call-of-p x (get operator '$inverse))
      (cadr x)
      (let ((triangle (triangle-of-angle operator x)))
        (flet ((side (name) (nth (position name '(:opposite :adjacent :hypotenuse)) triangle)))
          (and triangle (apply #'div (mapcar #'side (get operator 'sides))))))))

(defun half-angle-sign (real imaginary)
  "The sign of sin(z/2) against the principal root of its square, where z has the given parts; or NIL."
  (let* ((turns (formula (/ real (* 2 $%pi))))
         (sign (formula (^ -1 ($floor turns)))))
    (cond ((known-sign-p imaginary '$zero '$pos '$pz) sign)
          ((not (known-sign-p imaginary '$neg)) nil)
          ((maxima-integerp turns) (neg sign))
          ((known-less-p (formula ($floor turns)) turns) sign))))

(defun at-half-angle (operator x)
  "OPERATOR at X in terms of 2 X, if X is half of something and the sign can be told."
  (when (and (call-of-p x 'mtimes) (= (denominator (rational-coefficient-of x)) 2))
    (let ((whole (mul 2 x)) (sides (get operator 'sides)))
      (multiple-value-bind (real imaginary) (visible-complex-parts whole)
        (let ((sign (cond ((not (member :hypotenuse sides)) 1)
                          ((null real) nil)
                          ((get operator 'hyperbolic)
                           (and (known-less-p imaginary '$%pi) (known-less-p (neg '$%pi) imaginary) 1))
                          (t (half-angle-sign (if (member :adjacent sides) (add real '$%pi) real) imaginary)))))
          (and sign (mul sign (formula-property-at operator 'at-half whole))))))))

(defun rewrite-calls (property e)
  "E with each call of a function that has a formula as its PROPERTY replaced by that formula."
  (let ((e (specrepcheck e)))
    (if ($mapatom e)
        e
        (let ((arguments (mapcar (lambda (argument) (rewrite-calls property argument)) (cdr e))))
          (or (formula-property-at (caar e) property (car arguments))
              (simplify (cons (list (caar e)) arguments)))))))

(defmfun $exponentialize (e)
  "`exponentialize(expr)`
Writes the circular and hyperbolic functions in `expr` as exponentials.
Example: exponentialize(sinh(x)) => (%e^x-%e^-x)/2"
  (rewrite-calls 'exponential-form e))
