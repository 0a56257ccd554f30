;;;; The modulus and the argument of an expression.

(in-package :maxima)

(defun modulus-of-trigonometric (operator argument)
  "The modulus of a tangent or of a reciprocal function OPERATOR at an ARGUMENT that is not real; or NIL."
  (destructuring-bind (a . b) (complex-pair argument)
    (when (get operator 'hyperbolic)
      (rotatef a b))
    (cond ((or (eql a 0) (eql b 0)) nil)
          ((member operator '(%tan %tanh))
           (formula (sqrt (/ (- (%cosh (* 2 b)) (%cos (* 2 a))) (+ (%cosh (* 2 b)) (%cos (* 2 a)))))))
          ((not (member operator '(%sin %cos %sinh %cosh)))
           (inv (modulus-of (take (list (get operator 'recip)) argument)))))))

(defun modulus-of (z)
  "The modulus of the scalar Z."
  (cond ((member z '($infinity $und)) (take '(mabs) z))
        ((call-of-p z 'mtimes) (muln (mapcar #'modulus-of (cdr z)) t))
        ((call-of-p z 'mexpt)
         (if (eql (cdr (complex-pair (caddr z))) 0)
             (power (modulus-of (cadr z)) (caddr z))
             (values (polar-parts-of-power (cadr z) (caddr z)))))
        ((call-of-p z '$conjugate) (modulus-of (cadr z)))
        ((and (consp z) (get (caar z) 'sides) (modulus-of-trigonometric (caar z) (cadr z))))
        (t (let ((pair (complex-pair z)))
             (cond ((and ($mapatom z) (call-of-p (car pair) '%realpart)) (list '(mabs simp) z))
                   ((eql (cdr pair) 0) (take '(mabs) (car pair)))
                   ((eql (car pair) 0) (take '(mabs) (cdr pair)))
                   (t (power (pair-norm pair) (div 1 2))))))))

(defmfun $cabs (e)
  "`cabs(expr)`
The modulus of the complex expression `expr`.
Example: cabs(3 + 4*%i) => 5"
  (map-scalars #'modulus-of e))

(defun wrapped-angle (angle)
  "The real ANGLE brought above -pi and to at most pi, if the number of turns to take off is known."
  (let ((turns (if ($constantp angle)
                   (formula ($ceiling (- (/ angle (* 2 $%pi)) 1/2)))
                   (and (known-less-p (neg '$%pi) angle) (known-at-most-p angle '$%pi) 0))))
    (and (integerp turns) (formula (- angle (* 2 $%pi turns))))))

(defun argument-of-power (base exponent)
  "The principal argument of BASE^EXPONENT."
  (let ((turn (nth-value 1 (polar-parts-of-power base exponent))))
    (cond ((and (known-less-p -1 exponent) (known-at-most-p exponent 1)) turn)
          ((wrapped-angle turn))
          (t (formula ($atan2 (%sin turn) (%cos turn)))))))

(defun without-positive-factors (z)
  "Z less the factors that do not turn it."
  (muln (remove-if (lambda (factor) (and (known-sign-p factor '$pos) (eql (cdr (complex-pair factor)) 0)))
                   (multiplicands-of z))
        t))

(defun argument-of (z)
  "The principal argument of the scalar Z."
  (let ((z (if (mtimesp z) (without-positive-factors z) z)))
    (cond ((member z '($infinity $ind)) '$ind)
          ((eq z '$und) z)
          ((call-of-p z '%signum) (argument-of (cadr z)))
          ((and (mexptp z) (not (integerp (caddr z)))) (argument-of-power (cadr z) (caddr z)))
          (t (destructuring-bind (x . y) (complex-pair z)
               (cond ((and (zerop1 y) (known-sign-p x '$pos '$pz '$zero)) 0)
                     ((and (zerop1 y) (mnump x)) '$%pi)
                     ((and (call-of-p x '%realpart) (call-of-p y '%imagpart)) (take (list (noun-of '$carg)) z))
                     (t (formula ($atan2 y x)))))))))

(defmfun $carg (e)
  "`carg(expr)`
The angle of the complex expression `expr`, greater than `-%pi` and at most `%pi`.
Example: carg(1 + %i) => %pi/4"
  (map-scalars #'argument-of e))

(defun polar-angle-of (z)
  "An angle of Z, which for a product is the sum of the angles of its factors."
  (if (and (mtimesp z) (not ($constantp z)))
      (addn (mapcar #'argument-of (cdr z)) t)
      (argument-of z)))

(defun polar-form-of (z)
  (let ((exponent (mul '$%i (polar-angle-of z))))
    (mul (modulus-of z) (if (zerop1 exponent) 1 (plain-power '$%e exponent)))))

(defmfun $polarform (e)
  "`polarform(expr)`
`expr` in the form `r*%e^(%i*theta)`, with `r` and `theta` real.
Example: polarform(1 + %i) => sqrt(2)*%e^((%i*%pi)/4)"
  (let (($%emode nil))
    (map-scalars #'polar-form-of e)))
