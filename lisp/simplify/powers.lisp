;;;; The rules for powers that turn on signs, branches and options. Rust settles the common cases
;;;; and calls `power-by-rules` for the rest. Each rule gives its result, or NIL if it does not apply.

(in-package :maxima)

(defmvar $m1pbranch nil
  "While this is true and `domain` is `complex`, a root of -1 is written as its principal value.
Example: block([domain: complex, m1pbranch: true], (-1)^(1/3)) => (sqrt(3)*%i)/2+1/2")

(defmvar $numer_pbranch nil
  "While this is true, a negative number to a float power is evaluated to its principal value.
Example: block([numer_pbranch: true], round(imagpart((-16)^0.75)^2)) => 32")

(defun power-by-rules (base exponent)
  "The simplified power of the simplified BASE and EXPONENT."
  (or (cond ((zerop1 base) (symbolic-power-of-zero base exponent))
            ((eq base '$%e) (exponential-by-rules exponent))
            ((eq base '$%i) (power -1 (div exponent 2)))
            ((mnump base) (power-of-number base exponent))
            ((atom base) (and (mnump exponent) (inexact-power base exponent)))
            ((and (alike1 exponent '((rat simp) 1 2)) (inexact-power base exponent)))
            ((mtimesp base) (power-of-product base exponent))
            ((mexptp base) (power-of-power (second base) (third base) exponent))
            ((eq (caar base) 'mabs) (power-of-absolute-value base exponent)))
      (plain-power base exponent)))

(defun real-domain-p ()
  (eq $domain '$real))

(defun odd-root-p (exponent)
  "Whether EXPONENT takes an odd root that is to be real."
  (and (ratnump exponent) (oddp (third exponent)) (real-domain-p)))

(defun symbolic-integer-p (exponent)
  (and (not (mnump exponent)) (maxima-integerp exponent)))

(defun exponent-parity (exponent)
  "$EVEN or $ODD if EXPONENT is known to be so, else NIL."
  (cond ((integerp exponent) (if (evenp exponent) '$even '$odd))
        ((not (symbolic-integer-p exponent)) nil)
        (($featurep exponent '$even) '$even)
        (($featurep exponent '$odd) '$odd)))

(defun square-is-absolute-p (expression)
  "Whether EXPRESSION is taken to be real, so that it has the same square as its absolute value."
  (let (($domain '$real))
    (case (quick-sign expression)
      (($complex $imaginary) nil)
      ($pnz (free expression '$%i))
      (t t))))

(defun real-part-sign (expression)
  "The sign of the real part of EXPRESSION, as far as its terms show it."
  (quick-sign (addn (remove '$imaginary (terms-of-sum expression) :key #'quick-sign) t)))

(defun symbolic-power-of-zero (zero exponent)
  (cond ((not (member (real-part-sign exponent) '($neg $zero))) zero)
        (errorsw (throw 'errorsw t))
        (t (case (quick-sign exponent)
             ($neg (power zero -1))
             ($zero (power zero 0))
             (t (merror "expt: undefined: 0 to a complex exponent."))))))

(defun root-of-minus-one (exponent)
  "-1 to the fractional power EXPONENT."
  (destructuring-bind (numerator denominator) (cdr exponent)
    (cond ((odd-root-p exponent) (if (oddp numerator) -1 1))
          ((= denominator 2) (power '$%i numerator))
          ((and $m1pbranch (not (real-domain-p))) (power '$%e (mul '$%i '$%pi exponent)))
          ((> (abs numerator) denominator)
           (multiple-value-bind (whole rest) (truncate numerator denominator)
             (mul (power -1 whole) (power -1 (div rest denominator))))))))

(defun split-negative-base (base exponent)
  (mul (power -1 exponent) (power (neg base) exponent)))

(defun inexact-power-of-negative (base exponent)
  "A negative number to a float or bigfloat power that is not whole."
  (cond ((not (and (floatp exponent) (or (atom base) (ratnump base)))) (inexact-power base exponent))
        ($numer_pbranch
         ($expand (mul (power (neg base) exponent) (point-on-unit-circle (* pi exponent)))))
        ((not $numer) nil)
        ((= (* 2 exponent) (round (* 2 exponent)))
         (mul (power '$%i (round (* 2 exponent))) (power (neg base) exponent)))
        ((not (eql base -1)) (split-negative-base base exponent))))

(defun power-of-number (base exponent)
  "A fraction to a symbolic power, or a negative number to any power that is not whole."
  (cond ((and (ratnump base) (not (mnump exponent)))
         (mul (power (second base) exponent) (power (third base) (neg exponent))))
        ((not (mnegp base)) nil)
        ((ratnump exponent)
         (cond ((eql base -1) (root-of-minus-one exponent))
               ((or $radexpand (mnump (power (neg base) exponent))) (split-negative-base base exponent))))
        ((mnump exponent) (inexact-power-of-negative base exponent))
        (t (case (exponent-parity exponent)
             ($even (power (neg base) exponent))
             ($odd (neg (power (neg base) exponent)))
             (t (and (eql base -1) (mminusp exponent) (symbolic-integer-p exponent) (power -1 (neg exponent))))))))

(defun radicand-sign (factor)
  "The sign of FACTOR under a root, where an even root counts as nonnegative unless it is a divisor."
  (destructuring-bind (&optional base exponent) (and (mexptp factor) (cdr factor))
    (cond ((not (and (ratnump exponent) (evenp (third exponent)) (not (mnump base)))) (quick-sign factor))
          ((or (plusp (second exponent)) (member (quick-sign base) '($pos $pz))) '$pz)
          (t '$pnz))))

(defun power-of-negated-factor (factor exponent)
  "(-FACTOR)^EXPONENT for a FACTOR that is not positive, without looking at signs again."
  (let ((negated (neg factor)))
    (cond ((and (mexptp factor) (eql (third factor) -1))
           (power-of-negated-factor (second factor) (neg exponent)))
          ((and (mtimesp negated) (not (integerp exponent))) (plain-power negated exponent))
          (t (power negated exponent)))))

(defun power-of-signed-factors (product exponent)
  "PRODUCT to the power EXPONENT, with each factor of known sign taken out."
  (let ((outside '()) (inside '()))
    (dolist (factor (cdr product))
      (case (if (eql factor -1) '$pnz (radicand-sign factor))
        (($pos $pz) (push (power factor exponent) outside))
        (($neg $nz) (push (power-of-negated-factor factor exponent) outside) (push -1 inside))
        (t (push factor inside))))
    (cond (outside (muln (cons (power (muln inside t) exponent) outside) t))
          ((negative-reciprocal-p product) (mul (power -1 exponent) (power (third product) exponent))))))

(defun negative-reciprocal-p (product)
  "Whether PRODUCT is -1/u for a real u."
  (destructuring-bind (coefficient factor &rest others) (cdr product)
    (and (eql coefficient -1) (null others) (mexptp factor) (eql (third factor) -1) (square-is-absolute-p factor))))

(defun power-of-product (product exponent)
  (let ((real-roots (and $radexpand (real-domain-p))))
    (cond ((or (eq $radexpand '$all) (and real-roots (odd-root-p exponent)) (symbolic-integer-p exponent))
           (muln (mapcar (lambda (factor) (power factor exponent)) (cdr product)) t))
          (real-roots (power-of-signed-factors product exponent)))))

(defun keeps-principal-argument-p (base exponent)
  "Whether EXPONENT*log(BASE), for a positive BASE, is seen to be the principal logarithm of the power."
  (or (square-is-absolute-p exponent)
      (let ((angle (mul (take '(%log) base) (div exponent '$%i))))
        (eq (quick-sign (sub (power '$%pi 2) (power angle 2))) '$pos))))

(defun power-of-power (base inner outer)
  "(BASE^INNER)^OUTER, where OUTER is no literal integer."
  (flet ((flattened (base) (power base (mul inner outer))))
    (let ((numerator (cond ((integerp inner) inner) ((ratnump inner) (second inner)))))
      (cond ((or (eq $radexpand '$all) (odd-root-p outer) (symbolic-integer-p outer))
             (flattened base))
            ((and (member (quick-sign base) '($pos $pz)) (keeps-principal-argument-p base inner))
             (flattened base))
            ((not $radexpand) nil)
            ((not numerator)
             (and (real-domain-p) (mtimesp inner) (mminusp inner) (free inner '$%i)
                  (inv (power (power base (neg inner)) outer))))
            ((not (real-domain-p))
             (and (ratnump inner) (< (abs numerator) (third inner)) (flattened base)))
            ((oddp numerator) (flattened base))
            ((square-is-absolute-p base) (flattened (take '(mabs) base)))))))

(defun power-of-absolute-value (absolute exponent)
  (let ((inner (second absolute)))
    (cond ((not (square-is-absolute-p inner)) nil)
          ((or (eq (exponent-parity exponent) '$even) (and (odd-root-p exponent) (evenp (second exponent))))
           (power inner exponent))
          ((and (integerp exponent) (> (abs exponent) 1))
           (mul (power inner (- exponent (signum exponent))) (power absolute (signum exponent)))))))
