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
  :range (:increasing :log (0) nil)
  :guard ((> x 0))
  :simplify (simplify-logarithm x)
  :derivative ((/ 1 x))
  :integral ((- (* x (%log x)) x))
  :conjugate (:off-cuts :real (nil 0))
  :tex "\\log "
  :properties (complex-parts complex-pair-of-logarithm conjugate-function conjugate-of-logarithm-on-cut))

(define-math-function (%plog $plog) (x)
  "`plog(x)`
The principal logarithm of `x`. Unlike `log`, it is split into real and imaginary parts when the
angle of `x` is a known rational multiple of `%pi`.
Example: [plog(-2), plog(%i), plog(x)] => [log(2)+%i*%pi,(%i*%pi)/2,plog(x)]"
  :range (:increasing :log (0) nil)
  :guard ((> x 0))
  :simplify (simplify-principal-logarithm x)
  :derivative ((/ 1 x))
  :conjugate (:off-cuts :real (nil 0))
  :distribute nil
  :properties (complex-parts complex-pair-of-logarithm))

(defun complex-pair-of-logarithm (x)
  (cons (take '(%log) (modulus-of x)) (argument-of x)))

(defun conjugate-of-logarithm-on-cut (arguments)
  (let ((x (car arguments)))
    (cond ((eql x -1) (formula (- (%log x))))
          ((known-sign-p x '$neg) (formula (- (%log (- x)) (* $%i $%pi)))))))

(defun simplify-principal-logarithm (x)
  "The rules of plog at X."
  (cond ((zerop1 x) (merror "plog: plog(0) is undefined."))
        ((structured-value-p x) nil)
        ((known-sign-p x '$pos) (formula (%log x)))
        ((known-sign-p x '$neg) (formula (+ (%log (- x)) (* $%i $%pi))))
        ((complex-literal-p x)
         (destructuring-bind (size . angle) (complex-pair-of-logarithm x)
           (and (or (mnump angle) (mnump (div angle '$%pi))) (add size (mul '$%i angle)))))))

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
                  (wrapped (and angle (wrapped-angle angle))))
             (and wrapped (formula (+ exponent (* $%i (+ wrapped (- angle))))))))
          ((and constant $logexpand)
           (let ((turn (nth-value 1 (polar-parts-of-power base exponent))))
             (and (alike1 turn (wrapped-angle turn)) (formula (* exponent (%log base)))))))))

(defun power-keeps-branch-p (base exponent)
  "Whether log(BASE^EXPONENT) is known to equal EXPONENT log(BASE)."
  (or (and (known-sign-p base '$pos) (known-real-p exponent))
      (and (known-less-p -1 exponent) (known-at-most-p exponent 1))
      (and (eql exponent -1)
           (let ((imaginary (nth-value 1 (visible-complex-parts base))))
             (and imaginary (known-sign-p imaginary '$pos '$neg '$pn))))))
