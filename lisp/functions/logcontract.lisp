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

(defun contracted-logarithm (powers)
  "The sum of n*log(u) over the POWERS (u . n), as one logarithm or its negative."
  (let* ((sign (if (every (lambda (pair) (mminusp (cdr pair))) powers) -1 1))
         (argument (muln (mapcar (lambda (pair) (power (car pair) (mul sign (cdr pair)))) powers) t)))
    (mul sign (if (or (mtimesp argument) (call-of-p argument 'rat) (and (mexptp argument) (not (eq (cadr argument) '$%e))))
                  (list '(%log simp) argument)
                  (take '(%log) argument)))))

(defun contract-terms (terms)
  "The sum of TERMS, with one logarithm for those that share a coefficient."
  (let ((pieces '()) (others '()))
    (dolist (term terms)
      (let ((logarithm (least-shared-logarithm term terms)))
        (if logarithm (setq pieces (append (logarithmic-pieces term logarithm) pieces)) (push term others))))
    (addn (append (mapcar (lambda (group) (mul (car group) (contracted-logarithm (cdr group)))) (gather-by-key pieces))
                  others)
          t)))

(defun contract-inside-factors (e)
  "E with `logcontract` applied within the factors of its terms, but not to its own sums and products."
  (cond ((leaf-expression-p e) e)
        ((or (mplusp e) (mtimesp e)) (map-arguments #'contract-inside-factors e))
        (t (map-arguments #'$logcontract e))))

(defmfun $logcontract (e)
  "`logcontract(expr)`
Gathers sums and integer multiples of logarithms into single logarithms. The result may differ from
`expr` by a multiple of `2*%i*%pi` where the arguments are not positive. See `logconcoeffp`.
Example: logcontract(2*log(x) - log(y) + 1) => log(x^2/y)+1"
  (let* (($logexpand nil) (e (contract-inside-factors (specrepcheck e))))
    (if (or (mplusp e) (mtimesp e))
        (contract-terms (terms-multiplied-out #'logarithm-call-p e))
        e)))
