;;;; Orders, logarithms and roots in a finite commutative group whose elements are integers and whose
;;;; identity is 1. It serves the units modulo an integer and those of a finite field.
;;;; A factorization is a list of (prime multiplicity).

(in-package :maxima)

(defun make-unit-group (multiply power factors)
  "The group with the functions MULTIPLY and POWER, where FACTORS factors a multiple of the orders that matter."
  (list multiply power factors))

(defun unit-product (group a b)
  (funcall (car group) a b))

(defun unit-power (group a exponent)
  (funcall (cadr group) a exponent))

(defun unit-group-factors (group)
  (caddr group))

(defun factorization-value (factors)
  (let ((product 1))
    (dolist (factor factors product)
      (setq product (* product (expt (car factor) (cadr factor)))))))

(defun unit-order-factors (group a)
  "The factorization of the order of A."
  (let ((multiple (factorization-value (unit-group-factors group))))
    (unless (eql (unit-power group a multiple) 1)
      (merror "The given factors are not those of a multiple of the order of ~M." a))
    (mapcan (lambda (factor)
              (do ((power (unit-power group a (/ multiple (apply #'expt factor))) (unit-power group power (car factor)))
                   (count 0 (1+ count)))
                  ((eql power 1) (and (plusp count) (list (list (car factor) count))))))
            (unit-group-factors group))))

(defun unit-order (group a)
  (factorization-value (unit-order-factors group a)))

(defun unit-generator-p (group a)
  "Whether the unit A has the largest order that the factors of GROUP allow."
  (let ((size (factorization-value (unit-group-factors group))))
    (notany (lambda (factor) (eql (unit-power group a (/ size (car factor))) 1))
            (sort (copy-list (unit-group-factors group)) #'< :key #'car))))

(defun logarithm-by-steps (group a base order)
  "The logarithm of A to BASE, which has that ORDER, by Shanks's baby and giant steps; NIL if there is none."
  (let* ((stride (1+ (isqrt order)))
         (table (make-hash-table))
         (giant-step (unit-power group base (mod (- stride) order)))
         (power 1))
    (dotimes (j stride)
      (setf (gethash power table) j
            power (unit-product group power base)))
    (dotimes (i stride)
      (let ((j (gethash a table)))
        (when j
          (return (mod (+ (* i stride) j) order))))
      (setq a (unit-product group a giant-step)))))

(defconstant +walk-steps+ 23 "The number of different steps in the walk of Pollard's rho method.")

(defun logarithm-by-walk (group a base order seed)
  "The logarithm of A to BASE of prime ORDER, by Pollard's rho method with Teske's walk; NIL if this SEED fails."
  (let ((steps (make-array +walk-steps+))
        (counts (make-array +walk-steps+ :initial-element 0))
        (multiply (car group))
        (point 1) (of-base 0) (of-a 0))
    (flet ((exponent (index which) ($power_mod (+ seed which) (+ 101 (* index index 7)) order)))
      (dotimes (i +walk-steps+)
        (setf (svref steps i)
              (unit-product group (unit-power group base (exponent i 2)) (unit-power group a (exponent i 3)))))
      ;; Brent's search: each lap is twice as long as the last, until one comes back to its start.
      (do ((lap 1024 (* 2 lap)))
          ((let ((start point))
             (fill counts 0)
             (dotimes (i lap)
               (let ((index (mod (mod point 1000003) +walk-steps+)))
                 (incf (svref counts index))
                 (when (eql (setq point (funcall multiply point (svref steps index))) start)
                   (return t)))))))
      (dotimes (i +walk-steps+)
        (incf of-base (* (svref counts i) (exponent i 2)))
        (incf of-a (* (svref counts i) (exponent i 3)))))
    (let ((inverse ($inv_mod of-a order)))
      (and inverse (mod (* (- of-base) inverse) order)))))

(defun prime-order-logarithm (group a base order)
  "The logarithm of A to BASE, whose ORDER is prime; NIL if there is none."
  (cond ((eql a 1) 0)
        ((< order (ash 1 34)) (logarithm-by-steps group a base order))
        (t (dotimes (seed 20)
             (let ((logarithm (logarithm-by-walk group a base order (* 2 seed))))
               (when logarithm
                 (return logarithm)))))))

(defun prime-power-logarithm (group a base prime count)
  "The logarithm of A to BASE, whose order is PRIME^COUNT, digit by digit; NIL if there is none."
  (let* ((order (expt prime count))
         (root (unit-power group base (/ order prime)))
         (logarithm 0))
    (dotimes (place count logarithm)
      (let* ((rest (unit-product group a (unit-power group base (- order logarithm))))
             (digit (prime-order-logarithm group (unit-power group rest (expt prime (- count place 1))) root prime)))
        (unless digit
          (return nil))
        (incf logarithm (* digit (expt prime place)))))))

(defun merge-congruences (a m b n)
  "The least x that is A modulo M and B modulo N, or NIL."
  (let* ((common (gcd m n))
         (rest (/ n common)))
    (and (zerop (mod (- b a) common))
         (mod (+ a (* m (/ (- b a) common) (or ($inv_mod (/ m common) rest) 0))) (* m rest)))))

(defun unit-logarithm (group a base)
  "The least exponent that takes BASE to A, by the method of Pohlig and Hellman; NIL if there is none."
  (let* ((factors (unit-order-factors group base))
         (order (factorization-value factors))
         (logarithm 0)
         (modulus 1))
    (when (eql (unit-power group a order) 1)
      (dolist (factor factors logarithm)
        (let* ((part (apply #'expt factor))
               (residue (apply #'prime-power-logarithm group (unit-power group a (/ order part))
                               (unit-power group base (/ order part)) factor)))
          (unless residue
            (return nil))
          (setq logarithm (merge-congruences logarithm modulus residue part)
                modulus (* modulus part)))))))

(defun check-result-count (who count &optional (width 8))
  "Refuses a result of COUNT entries of WIDTH words if it would exhaust memory."
  (check-enumeration-size who (float (min count (ash 1 62))) width))

(defun cyclic-roots (who multiply power size a degree candidate)
  "The roots of that DEGREE of A in the cyclic group of SIZE elements, whose operations are MULTIPLY and POWER.
CANDIDATE gives elements for the indices from 1, which must come to generate the group. Only the part of SIZE that
shares primes with DEGREE needs a logarithm."
  (let ((count (gcd degree size))
        (coprime size))
    (when (eql (funcall power a (/ size count)) 1)
      (check-result-count who count)
      (let* ((factors (mapcar (lambda (factor)
                                (do ((multiplicity 0 (1+ multiplicity)))
                                    ((plusp (mod coprime (car factor))) (list (car factor) multiplicity))
                                  (setq coprime (/ coprime (car factor)))))
                              (get-factor-list count)))
             (shared (/ size coprime))
             (group (make-unit-group multiply power factors))
             (generator (do ((index 1 (1+ index))) (nil)
                          (let ((element (funcall power (funcall candidate index) coprime)))
                            (when (unit-generator-p group element)
                              (return element)))))
             (logarithm (unit-logarithm group (funcall power a (merge-congruences 1 shared 0 coprime)) generator))
             (root (funcall multiply
                            (funcall power a (merge-congruences 0 shared (or ($inv_mod degree coprime) 0) coprime))
                            (funcall power generator
                                     (* (/ logarithm count) (or ($inv_mod (/ degree count) (/ shared count)) 0)))))
             (root-of-unity (funcall power generator (/ shared count)))
             (roots '()))
        (dotimes (i count roots)
          (push (setq root (funcall multiply root root-of-unity)) roots))))))
