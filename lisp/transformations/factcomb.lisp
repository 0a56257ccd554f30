;;;; `factcomb`: rational coefficients move into the factorials that they multiply.

(in-package :maxima)

(defmvar $sumsplitfact t
  "When false, `factcomb` ends with `minfactorial`. It is true at first.
Example: block([sumsplitfact: false], factcomb(n!/(n + 2)!)) => 1/((n+1)*(n+2))")

(defun factorial-call-p (e)
  (call-of-p e 'mfactorial))

(defun factorial-power-p (factor)
  (factorial-call-p (if (integer-power-p factor) (cadr factor) factor)))

(defun fraction-degree (fraction variable)
  "The sum of the degrees in VARIABLE of the numerator and the denominator of FRACTION."
  (flet ((degree (polynomial)
           (reduce #'max (summands-of ($expand polynomial)) :key (lambda (term) (kernel-exponent term variable)))))
    (+ (degree ($num fraction)) (degree ($denom fraction)))))

(defun factorial-step (n direction)
  "The quotient of (N + DIRECTION)! by N!, where DIRECTION is 1 or -1."
  (if (plusp direction) (add n 1) (inv n)))

(defun absorb-into-factorial (coefficient n exponent variable)
  "c and m such that c*m!^EXPONENT is COEFFICIENT*N!^EXPONENT, with all the factors gone from c that can go."
  (dolist (direction '(1 -1) (values coefficient n))
    (loop (let* ((step (power (factorial-step n direction) exponent))
                 (rest ($ratsimp (div coefficient step))))
            (unless (= (- (fraction-degree coefficient variable) (fraction-degree rest variable))
                       (fraction-degree step variable))
              (return))
            (setq coefficient rest n (add n direction))))))

(defun factorial-series (coefficient n direction variable)
  "COEFFICIENT*N!^DIRECTION as a list of (c . power of a factorial) with each c of lower degree than N."
  (let ((terms '()))
    (loop (destructuring-bind (quotient remainder)
              (cdr ($divide coefficient (if (plusp direction) (add n 1) n) variable))
            (push (cons remainder (power (take '(mfactorial) n) direction)) terms)
            (when (zerop1 quotient) (return terms))
            (setq coefficient quotient n (add n direction))))))

(defun factorial-variable (n)
  "The main variable of N, if N is a polynomial in it."
  (let ((variable (car (last (kernels-satisfying (lambda (kernel) (not ($constantp kernel))) n)))))
    (and variable (polynomial-coefficients n variable) (not (freeof variable ($ratsimp n))) variable)))

(defun combine-with-factorials (coefficient powers)
  "The product of COEFFICIENT and the POWERS of factorials, with the coefficient moved into them."
  (let ((factors '()))
    (dolist (factor powers)
      (multiple-value-bind (call exponent) (as-base-and-exponent factor)
        (let* ((n (cadr call)) (variable (factorial-variable n)))
          (when variable
            (multiple-value-setq (coefficient n) (absorb-into-factorial coefficient n exponent variable)))
          (push (list n exponent variable) factors))))
    (let* ((splittable (find-if (lambda (entry)
                                  (destructuring-bind (exponent variable) (cdr entry)
                                    (and variable (= (abs exponent) 1) (not (freeof variable coefficient))
                                         (polynomial-coefficients coefficient variable))))
                                factors))
           (others (muln (mapcar (lambda (entry) (power (take '(mfactorial) (car entry)) (cadr entry)))
                                 (remove splittable factors))
                         t)))
      (addn (mapcar (lambda (term) (mul (car term) (cdr term) others))
                    (if splittable (apply #'factorial-series coefficient splittable) (list (cons coefficient 1))))
            t))))

(defun combine-factorial-terms (e)
  (let ((e (map-kernels (lambda (kernel) (if (atom kernel) kernel (map-arguments #'combine-factorial-terms kernel)))
                        (specrepcheck e))))
    (if (kernels-satisfying #'factorial-call-p e)
        (addn (mapcar (lambda (group)
                        (combine-with-factorials ($ratsimp (addn (cdr group) t))
                                                 (remove-if-not #'factorial-power-p (multiplicands-of (car group)))))
                      (gather-by-key
                       (mapcar (lambda (term)
                                 (let ((factors (multiplicands-of term)))
                                   (cons (muln (remove-if-not #'factorial-power-p factors) t)
                                         (muln (remove-if #'factorial-power-p factors) t))))
                               (terms-multiplied-out #'factorial-call-p e))))
              t)
        e)))

(defmfun $factcomb (e)
  "`factcomb(expr)`
Moves the coefficients of the factorials in `expr` into the factorials. See `sumsplitfact`.
Example: factcomb((n + 1)*n!) => (n+1)!
Example: factcomb(n*n!) => (n+1)!-n!"
  (let ((combined (let (($factorial_expand nil)) (combine-factorial-terms e))))
    (cond ($sumsplitfact combined)
          ((mplusp combined) ($expand ($minfactorial combined)))
          (t ($minfactorial combined)))))
