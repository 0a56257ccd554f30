;;;; The rules of the inverse circular and hyperbolic functions. They read these properties:
;;;;
;;;; $INVERSE          the function that is inverted
;;;; SPECIAL-VALUES    (point value) pairs, where the value :POLE is an error
;;;; AT-IMAGINARY      f(i x)
;;;; TRIANGLE          the opposite side, adjacent side and hypotenuse of the angle f(x)
;;;; POSITIVE-TRIANGLE a simpler triangle, for a positive x
;;;; LOGARITHMIC-FORM  f(x) in logarithms

(in-package :maxima)

(defun simplify-inverse (operator x)
  "The rules of the inverse function OPERATOR at X."
  (or (and (or $%piargs (integerp x)) (special-value-at operator x))
      (and $%piargs (leads-with-minus-p x) (special-value-at operator (neg x)) (apply-reflection-simp operator x))
      (at-imaginary-argument operator x)
      (and $triginverses (consp x) (undo-function operator x))
      (and $logarc (formula-property-at operator 'logarithmic-form x))))

(defun supplement-reflect (operator argument enabled)
  "The rule f(-x) = pi - f(x)."
  (and enabled (leads-with-minus-p argument) (sub '$%pi (take (list operator) (neg argument)))))

(defun undo-function (operator x)
  "OPERATOR at X, where X is a call of the function that OPERATOR inverts or of its cofunction."
  (let* ((direct (get operator '$inverse))
         (cofunction (cadr (get direct 'quarter-turn))))
    (cond ((call-of-p x direct)
           (cond ((eq $triginverses '$all) (cadr x))
                 (cofunction (principal-angle direct (cadr x)))))
          ((and cofunction (call-of-p x cofunction) ($constantp (cadr x)))
           (principal-angle direct (sub (div '$%pi 2) (cadr x)))))))

(defun principal-angle (direct angle)
  "The angle in the range of the inverse of DIRECT at which DIRECT is what it is at ANGLE; or NIL."
  (let* ((even (member direct '(%cos %sec)))
         (lowest (if even 0 (div '$%pi -2)))
         (within (if (member :hypotenuse (get direct 'sides)) #'known-at-most-p #'known-less-p)))
    (cond (($constantp angle)
           (let ((turns (formula ($floor (/ (- angle lowest) $%pi)))))
             (when (integerp turns)
               (let ((reduced (sub angle (mul turns '$%pi))))
                 (cond ((or (evenp turns) (member direct '(%tan %cot))) reduced)
                       (even (sub '$%pi reduced))
                       (t (neg reduced)))))))
          ((and (funcall within lowest angle) (funcall within angle (add lowest '$%pi))) angle))))

(defun may-vanish-on-interval-p (e)
  "Whether E has a piecewise constant part, such as atan2(0, x), and so may be zero at more than isolated points."
  (and (not ($mapatom e))
       (or (get (caar e) 'integer-valued)
           (and (eq (caar e) '$atan2) (eql (cadr e) 0))
           (some #'may-vanish-on-interval-p (cdr e)))))

(defun simplify-atan2 (y x)
  "The rules of atan2 at Y and X."
  (let ((y-sign (affordable-sign y)) (x-sign (affordable-sign x)))
    (flet ((infinite-p (e) (member e '($inf $minf)))
           (by-sign-of-y (above below)
             (case y-sign ($pos above) ($neg below))))
      (cond ((and (eq y-sign '$zero) (eq x-sign '$zero)) (merror "atan2: atan2(0,0) is undefined."))
            ((and (infinite-p y) (infinite-p x)) nil)
            ((eq x '$inf) 0)
            ((eq x '$minf) (if (member y-sign '($zero $pz)) '$%pi (by-sign-of-y '$%pi (neg '$%pi))))
            ((and (or (infinite-p y) (eq x-sign '$zero)) (by-sign-of-y (div '$%pi 2) (div '$%pi -2))))
            ($logarc (formula (* -1 $%i (%log (/ (+ x (* $%i y)) (sqrt (+ (^ x 2) (^ y 2))))))))
            ((eq x-sign '$pos) (formula (%atan (/ y x))))
            ((and (eq x-sign '$neg) (member y-sign '($pos $zero $neg)))
             (add (formula (%atan (/ y x))) (if (eq y-sign '$neg) (neg '$%pi) '$%pi)))
            ((and $trigsign (leads-with-minus-p y) (not (eq x-sign '$neg)) (not (may-vanish-on-interval-p y)))
             (neg (formula ($atan2 (- y) x))))))))

(defmfun $logarc (e)
  "`logarc(expr)`
Writes the inverse circular and hyperbolic functions in `expr` as logarithms.
Example: logarc(asinh(x)) => log(sqrt(x^2+1)+x)"
  (let (($logarc t))
    (rewrite-calls 'logarithmic-form e)))
