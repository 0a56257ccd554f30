;;;; The natural logarithm.

(in-package :maxima)

(defmvar $lognegint nil
  "When true, the logarithm of a negative integer is written with `%i*%pi`; at first false.
Example: block([lognegint: true], log(-2)) => log(2)+%i*%pi")

(define-math-function %log (x)
  "`log(x)`
The natural logarithm of `x`, whose imaginary part is greater than `-%pi` and at most `%pi`.
See also `logexpand` and `lognegint`.
Example: log(x^3) => 3*log(x)"
  :simplify (simplify-logarithm x)
  :derivative ((/ 1 x))
  :integral ((- (* x (%log x)) x))
  :conjugate (:off-cuts :real (nil 0))
  :tex "\\log ")

(defun simplify-logarithm (x)
  "The rules of the logarithm at X."
  (let ((of-products (member $logexpand '($all $super))))
    (cond ((eql x 0) (merror "log: encountered log(0)."))
          ((eql x 1) 0)
          ((eq x '$%e) 1)
          ((integerp x) (and $lognegint (minusp x) (formula (+ (%log (- x)) (* $%i $%pi)))))
          ((call-of-p x 'rat)
           (destructuring-bind (numerator denominator) (cdr x)
             (and (or (eql numerator 1) (eq $logexpand '$super))
                  (formula (- (%log numerator) (%log denominator))))))
          ((call-of-p x 'mexpt) (logarithm-of-power (cadr x) (caddr x) of-products))
          ((not of-products) nil)
          ((call-of-p x 'mtimes) (addn (mapcar (lambda (factor) (formula (%log factor))) (cdr x)) t))
          ((call-of-p x '%product) (simplify `((%sum) ((%log) ,(cadr x)) ,@(cddr x)))))))

(defun logarithm-of-power (base exponent always)
  "The logarithm of BASE^EXPONENT with the exponent in front, if that is valid or `logexpand` asks for it."
  (let ((constant (and ($constantp base) ($constantp exponent))))
    (cond ((or always
               (and $logexpand (eq $domain '$real) (not constant))
               (power-keeps-branch-p base exponent))
           (formula (* exponent (%log base))))
          ((and constant (eq base '$%e))
           (let* ((angle (nth-value 1 (visible-complex-parts exponent)))
                  (turns (and angle (formula ($ceiling (- (/ angle (* 2 $%pi)) 1/2))))))
             (and (integerp turns) (formula (- exponent (* 2 $%i $%pi turns)))))))))

(defun power-keeps-branch-p (base exponent)
  "Whether log(BASE^EXPONENT) is known to equal EXPONENT log(BASE)."
  (or (and (known-sign-p base '$pos) (known-real-p exponent))
      (and (known-less-p -1 exponent) (known-at-most-p exponent 1))
      (and (eql exponent -1)
           (let ((imaginary (nth-value 1 (visible-complex-parts base))))
             (and imaginary (known-sign-p imaginary '$pos '$neg '$pn))))))
