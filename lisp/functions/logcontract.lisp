;;;; `logcontract`, which gathers sums and multiples of logarithms into one logarithm.

(in-package :maxima)

(defmvar $logconcoeffp nil
  "A predicate for the coefficients that `logcontract` moves into a logarithm. While it is `false`,
they are the integers.
Example: block([logconcoeffp: numberp], logcontract(log(x)/2)) => log(sqrt(x))")

(defun contractible-coefficient-p (factor)
  (if $logconcoeffp (eq (mevalp (mfuncall $logconcoeffp factor)) t) (maxima-integerp factor)))

(defun split-logarithmic-term (term)
  "c and u such that TERM is c*log(u), with all that may go there in u; NIL unless it has just one logarithm."
  (let ((logarithms (remove-if-not (lambda (factor) (call-of-p factor '%log)) (multiplicands-of term)))
        (inside '())
        (outside '()))
    (when (and logarithms (null (cdr logarithms)) (not ($subvarp (car logarithms))))
      (dolist (factor (remove (car logarithms) (multiplicands-of term)))
        (cond ((contractible-coefficient-p factor) (push factor inside))
              ((ratnump factor) (push (cadr factor) inside) (push (inv (caddr factor)) outside))
              (t (push factor outside))))
      (values (muln outside t) (power (cadar logarithms) (muln inside t))))))

(defun contracted-logarithm (factors)
  "The logarithm of the product of FACTORS, written as one expanded fraction."
  (multiple-value-bind (top bottom) (as-one-fraction (muln factors t))
    (let ((argument (div ($expand top) ($expand bottom))))
      (if (or (mexptp argument) (mtimesp argument) (ratnump argument))
          (list '(%log simp) argument)
          (take '(%log) argument)))))

(defun contract-terms (terms)
  "The sum of TERMS, with one logarithm for those that share a coefficient."
  (let ((groups '()) (others '()))
    (dolist (term terms)
      (multiple-value-bind (coefficient argument) (split-logarithmic-term term)
        (let ((group (and coefficient (assol coefficient groups))))
          (cond ((null coefficient) (push term others))
                (group (push argument (cdr group)))
                (t (push (list coefficient argument) groups))))))
    (addn (append (mapcar (lambda (group) (mul (car group) (contracted-logarithm (cdr group)))) groups) others) t)))

(defmfun $logcontract (e)
  "`logcontract(expr)`
Gathers sums and integer multiples of logarithms into single logarithms. The result may differ from
`expr` by a multiple of `2*%i*%pi` where the arguments are not positive. See `logconcoeffp`.
Example: logcontract(2*log(x) - log(y) + 1) => log(x^2/y)+1"
  (let ((e (specrepcheck e)) ($logexpand nil))
    (if ($mapatom e)
        e
        (let ((parts (mapcar #'$logcontract (cdr e))))
          (case (caar e)
            (mplus (contract-terms parts))
            (mtimes (contract-terms (list (muln parts t))))
            (t (if (every #'alike1 parts (cdr e)) e (simplifya (cons (remove 'simp (car e)) parts) t))))))))
