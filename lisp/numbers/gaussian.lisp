;;;; The prime factors of a Gaussian integer, from those of its norm. Inside, they are Lisp's complex numbers.

(in-package :maxima)

(defun gaussian-primes-over (p)
  "The Gaussian primes in the first quadrant that divide the prime P, by the method of Hermite and Serret."
  (case (mod p 4)
    (2 (list (complex 1 1)))
    (3 (list p))
    (t (do ((a p b)
            (b (do ((c 2 (1+ c))) ((= ($jacobi c p) -1) ($power_mod c (ash p -2) p))) (mod a b)))
           ((< (* b b) p) (list (complex (mod a b) b) (complex b (mod a b))))))))

(defun gaussian-integer-p (z)
  (and (integerp (realpart z)) (integerp (imagpart z))))

(defun gaussian-factors (z)
  "The list of (prime multiplicity) for the nonzero Gaussian integer Z, and the unit that remains."
  (let ((factors '())
        (content (gcd (realpart z) (imagpart z))))
    (dolist (p (sort (union (mapcar #'car (get-factor-list content))
                            (mapcar #'car (get-factor-list (/ (* z (conjugate z)) content content))))
                     #'<))
      (dolist (prime (gaussian-primes-over p))
        (do ((count 0 (1+ count)))
            ((not (gaussian-integer-p (/ z prime))) (when (plusp count) (push (list prime count) factors)))
          (setq z (/ z prime)))))
    (values (nreverse factors) z)))

(defun gaussian-power-form (factor)
  "The expression for FACTOR, a list of a Gaussian prime and its multiplicity, in a form that stays as it is."
  (destructuring-bind (prime count) factor
    (let ((base (if (integerp prime) prime (list '(mplus) (realpart prime) (mul (imagpart prime) '$%i)))))
      (if (= count 1) base (list '(mexpt simp) base count)))))

(defmfun $gcfactor (z)
  "`gcfactor(z)`
The Gaussian integer `z` as a unit times powers of primes `a + b*%i` with `a > 0` and `b >= 0`.
Anything else is returned as it is.
Example: gcfactor(-7 + 24*%i) => (2+%i)^4"
  (let ((parts (complex-number-parts (specrepcheck z))))
    (if (and parts (every #'integerp parts) (notevery #'zerop parts))
        (multiple-value-bind (factors unit) (gaussian-factors (apply #'complex parts))
          (let ((forms (append (and (minusp (+ (realpart unit) (imagpart unit))) (list -1))
                               (mapcar #'gaussian-power-form (remove-if-not #'integerp factors :key #'car))
                               (and (complexp unit) (list '$%i))
                               (mapcar #'gaussian-power-form (remove-if #'integerp factors :key #'car)))))
            (cond ((cdr forms) (cons '(mtimes simp gcfactored) forms))
                  ((and factors (mexptp (car forms))) (cons '(mexpt simp gcfactored) (cdar forms)))
                  (t z))))
        z)))
