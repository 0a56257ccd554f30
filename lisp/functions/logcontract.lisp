;;;; `logcontract`, which gathers sums and multiples of logarithms into one logarithm.

(in-package :maxima)

(defmvar $logconcoeffp nil
  "A predicate for the coefficients that `logcontract` moves into a logarithm. While it is `false`,
they are the integers.
Example: block([logconcoeffp: numberp], logcontract(log(x)/2)) => log(sqrt(x))")

(defun contractible-coefficient-p (factor)
  (if $logconcoeffp (eq (mevalp (mfuncall $logconcoeffp factor)) t) (maxima-integerp factor)))

(defun logarithm-call-p (e)
  (and (call-of-p e '%log) (not ($subvarp e))))

(defun least-shared-logarithm (term terms)
  "The logarithm among the factors of TERM that is a factor of the fewest TERMS, or NIL."
  (flet ((uses (logarithm) (count-if (lambda (term) (memalike logarithm (multiplicands-of term))) terms)))
    (let ((logarithms (remove-if-not #'logarithm-call-p (multiplicands-of term))))
      (and logarithms (reduce (lambda (best next) (if (< (uses next) (uses best)) next best)) logarithms)))))

(defun logarithmic-pieces (term logarithm)
  "A list of (c u . n) such that TERM is the sum of the c*n*log(u), with all that may contract in n."
  (mapcar (lambda (coefficient)
            (let ((inside '()) (outside '()))
              (dolist (factor (multiplicands-of coefficient))
                (cond ((contractible-coefficient-p factor) (push factor inside))
                      ((and (mnump factor) (mnegp factor)) (push -1 inside) (push (neg factor) outside))
                      (t (push factor outside))))
              (list* (muln outside t) (cadr logarithm) (muln inside t))))
          (terms-multiplied-out (constantly t) (div term logarithm))))

(defun cancelled-product (powers)
  "The product of the POWERS (u . n), in lowest terms if that is cheap and makes it smaller."
  (let ((product (muln (mapcar (lambda (pair) (power (car pair) (cdr pair))) powers) t)))
    (if (and (cdr powers) (mtimesp product) (some #'mplusp (mapcar #'as-base-and-exponent (cdr product)))
             (every (lambda (pair) (and (integerp (cdr pair)) (< (abs (cdr pair)) 10))) powers)
             (not (eql (nth-value 1 (as-one-fraction product)) 1)))
        (smallest-expression (list product (let (($keepfloat t)) ($ratsimp product))))
        product)))

(defun contracted-logarithm (powers)
  "The sum of n*log(u) over the POWERS (u . n), as one logarithm or its negative."
  (let* ((sign (if (every (lambda (pair) (mminusp (cdr pair))) powers) -1 1))
         (argument (cancelled-product (mapcar (lambda (pair) (cons (car pair) (mul sign (cdr pair)))) powers))))
    (mul sign (if (or (mtimesp argument) (call-of-p argument 'rat) (and (mexptp argument) (not (eq (cadr argument) '$%e))))
                  (list '(%log simp) argument)
                  (take '(%log) argument)))))

(defun fixed-fraction-of (term)
  "The numeric factor of TERM, if it is a fraction that may not contract."
  (and (mtimesp term) (call-of-p (cadr term) 'rat) (not (contractible-coefficient-p (cadr term))) (cadr term)))

(defun contract-terms (terms)
  "The sum of TERMS, with one logarithm for those that share a coefficient."
  (let ((pieces '()) (others '()))
    (dolist (term terms)
      (let ((logarithm (and (not (fixed-fraction-of term)) (least-shared-logarithm term terms))))
        (if logarithm (setq pieces (append (logarithmic-pieces term logarithm) pieces)) (push term others))))
    (addn (append (mapcar (lambda (group) (mul (car group) (contracted-logarithm (cdr group)))) (gather-by-key pieces))
                  others)
          t)))

(defun contract-inside-factors (e)
  "E with `logcontract` applied within the factors of its terms, but not to its own sums and products."
  (cond ((leaf-expression-p e) e)
        ((or (mplusp e) (mtimesp e)) (map-arguments #'contract-inside-factors e))
        (t (map-arguments #'$logcontract e))))

(defun contract-sums-and-products (e)
  "E with its logarithms gathered. Its products are multiplied out only if that lets some contract."
  (cond ((fixed-fraction-of e)
         (let ((bottom (denom1 (cadr e))))
           (if (some #'mplusp (cdr e)) (div (contract-sums-and-products (mul bottom e)) bottom) e)))
        ((or (mplusp e) (mtimesp e))
         (let* ((fractions (and (mplusp e) (remove-if-not #'fixed-fraction-of (cdr e))))
                (whole (if fractions (addn (remove-if #'fixed-fraction-of (cdr e)) t) e))
                (terms (terms-multiplied-out #'logarithm-call-p whole))
                (contracted (contract-terms terms)))
           (addn (cons (if (alike1 contracted (addn terms t)) whole contracted)
                       (mapcar #'contract-sums-and-products fractions))
                 t)))
        (t e)))

(defmfun $logcontract (e)
  "`logcontract(expr)`
Gathers sums and integer multiples of logarithms into single logarithms. The result may differ from
`expr` by a multiple of `2*%i*%pi` where the arguments are not positive. See `logconcoeffp`.
Example: logcontract(2*log(x) - log(y) + 1) => log(x^2/y)+1"
  (let (($logexpand nil))
    (contract-sums-and-products (contract-inside-factors (specrepcheck e)))))
