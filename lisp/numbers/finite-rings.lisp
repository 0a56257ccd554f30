;;;; The polynomials over a finite field, modulo a polynomial or not: the algorithms behind `gf_` and `ef_`.
;;;; A polynomial is the integer that has its coefficients as digits, and FLINT does its arithmetic.

(in-package :maxima)

(defstruct (finite-ring (:conc-name ring-) (:predicate nil))
  "The polynomials over the field of BASE elements that PRIME and BASE-MODULUS define, modulo REDUCTION unless that is
NIL. The other slots keep what has been found out."
  prime base-modulus base reduction known-units known-group known-primitive)

(defun prime-field-polynomials (who p)
  "The polynomials modulo P, which WHO needs to be a prime."
  (unless (and (integerp p) (plusp p) ($primep p))
    (merror "~M: the characteristic must be a prime number; found: ~M" who p))
  (make-finite-ring :prime p :base-modulus p :base p))

(defun ring-modulo (ring reduction)
  "The polynomials over the base field of RING, modulo REDUCTION unless that is NIL."
  (make-finite-ring :prime (ring-prime ring) :base-modulus (ring-base-modulus ring) :base (ring-base ring)
                    :reduction reduction))

(defun prime-field (who p)
  (ring-modulo (prime-field-polynomials who p) p))

(defun ring-operation (ring operation &rest operands)
  (apply #'galois-operation operation (ring-prime ring) (ring-base-modulus ring) operands))

(defun digits-in-base (n base &optional (least 1))
  "The digits of N, at least LEAST of them, the most significant first."
  (do ((digits '())
       (count 0 (1+ count)))
      ((and (zerop n) (>= count least)) digits)
    (multiple-value-bind (rest digit) (floor n base)
      (push digit digits)
      (setq n rest))))

(defun digits-value (digits base)
  (let ((value 0))
    (dolist (digit digits value)
      (setq value (+ (* value base) digit)))))

(defun ring-coefficients (ring a &optional (least 1))
  (digits-in-base a (ring-base ring) least))

(defun ring-degree (ring &optional (a (ring-modulus ring)))
  "The degree of A, or of the reduction polynomial."
  (1- (length (ring-coefficients ring a))))

(defun ring-modulus (ring)
  (or (ring-reduction ring) (merror "finite field arithmetic: the reduction polynomial is not defined yet.")))

(defun ring-size (ring)
  (expt (ring-base ring) (ring-degree ring)))

(defun ring-reduce (ring a)
  (if (and (ring-reduction ring) (>= a (ring-base ring))) (ring-operation ring :remainder a (ring-reduction ring)) a))

(defun ring-integers-p (ring a b)
  "Whether A and B are both in the prime field, where the arithmetic is that of integers."
  (< (max a b) (ring-prime ring)))

(defun ring-add (ring a b)
  (cond ((= (ring-prime ring) 2) (logxor a b))
        ((ring-integers-p ring a b) (mod (+ a b) (ring-prime ring)))
        (t (ring-operation ring :add a b))))

(defun ring-subtract (ring a b)
  (cond ((= (ring-prime ring) 2) (logxor a b))
        ((ring-integers-p ring a b) (mod (- a b) (ring-prime ring)))
        (t (ring-operation ring :subtract a b))))

(defun ring-multiply (ring a b)
  (cond ((ring-integers-p ring a b) (mod (* a b) (ring-prime ring)))
        ((ring-reduction ring) (ring-operation ring :multiply a b (ring-reduction ring)))
        (t (ring-operation ring :multiply a b))))

(defun ring-inverse (ring a)
  "The inverse of A, or NIL if it has none."
  (if (ring-integers-p ring a 0)
      ($inv_mod a (ring-prime ring))
      (destructuring-bind (inverse other divisor) (ring-operation ring :extended-gcd a (or (ring-reduction ring) 0))
        (declare (ignore other))
        (and (= divisor 1) inverse))))

(defconstant +most-polynomial-bits+ 262144 "The most bits in the code of a polynomial.")

(defun ring-power (ring a exponent)
  "The power of A; NIL if it would need an inverse that does not exist."
  (cond ((minusp exponent) (let ((inverse (ring-inverse ring a)))
                             (and inverse (ring-power ring inverse (- exponent)))))
        ((ring-integers-p ring a 0) ($power_mod a exponent (ring-prime ring)))
        ((ring-reduction ring) (ring-operation ring :power a exponent (ring-reduction ring)))
        ((> (* exponent (ring-degree ring a) (integer-length (1- (ring-base ring)))) +most-polynomial-bits+)
         (merror "finite field arithmetic: the degree is too large."))
        ((= a (ring-base ring)) (expt a exponent))
        (t (ring-operation ring :power a exponent (expt (ring-base ring) (1+ (* exponent (ring-degree ring a))))))))

(defun ring-sum (ring elements)
  (reduce (lambda (a b) (ring-add ring a b)) elements :initial-value 0))

(defun ring-product (ring elements)
  (reduce (lambda (a b) (ring-multiply ring a b)) elements :initial-value 1))

(defun ring-constant (ring n)
  "The element of the base field for the integer N: its residue in a prime field, and otherwise what it codes."
  (cond ((= (ring-base ring) (ring-prime ring)) (mod n (ring-prime ring)))
        ((minusp n) (ring-subtract ring 0 (ring-constant ring (- n))))
        ((< n (ring-base ring)) n)
        (t (merror "finite field arithmetic: a coefficient must be less than ~M; found: ~M" (ring-base ring) n))))

(defun ring-element (ring expression)
  "The value in RING of EXPRESSION, a rational expression in one variable."
  (let ((variable nil))
    (labels ((power-of (base exponent)
               (or (ring-power ring (value base) exponent)
                   (merror "finite field arithmetic: ~M has no inverse." base)))
             (value (e)
               (cond ((integerp e) (ring-constant ring e))
                     ((and (symbolp e) (not ($constantp e)) (eq e (or variable (setq variable e))))
                      (ring-reduce ring (ring-base ring)))
                     ((ratnump e) (ring-multiply ring (value (cadr e)) (power-of (caddr e) -1)))
                     ((mplusp e) (ring-sum ring (mapcar #'value (cdr e))))
                     ((mtimesp e) (ring-product ring (mapcar #'value (cdr e))))
                     ((and (mexptp e) (integerp (caddr e))) (power-of (cadr e) (caddr e)))
                     (t (merror "finite field arithmetic: expected a polynomial in one variable; found: ~M"
                                expression)))))
      (value (specrepcheck expression)))))

(defun ring-polynomial (ring expression)
  "EXPRESSION as a polynomial over the base field of RING, unreduced."
  (ring-element (ring-modulo ring nil) expression))

(defun ring-expression (ring a &optional (variable '$x))
  "The polynomial A as an expression; NIL for NIL."
  (and a
       (let ((balanced (and $gf_balanced (= (ring-base ring) (ring-prime ring))))
             (exponent -1)
             (terms '()))
         (dolist (digit (reverse (ring-coefficients ring a)) (addn terms t))
           (incf exponent)
           (unless (zerop digit)
             (push (mul (if (and balanced (> (* 2 digit) (ring-prime ring))) (- digit (ring-prime ring)) digit)
                        (power variable exponent))
                   terms))))))

(defun ring-value-at (ring polynomial a)
  "The value of POLYNOMIAL at the element A, by Horner's rule."
  (reduce (lambda (value coefficient) (ring-add ring (ring-multiply ring value a) coefficient))
          (ring-coefficients ring polynomial) :initial-value 0))

(defun ring-unit-count (ring)
  (or (ring-known-units ring)
      (setf (ring-known-units ring)
            (polynomial-totient ring (ring-operation ring :factors (ring-modulus ring))))))

(defun polynomial-totient (ring factors)
  "The number of units modulo the polynomial that has the FACTORS."
  (reduce #'* factors
          :key (lambda (factor)
                 (prime-power-totient (list (expt (ring-base ring) (ring-degree ring (car factor))) (cadr factor))))))

(defun ring-field-p (ring)
  (= (ring-unit-count ring) (1- (ring-size ring))))

(defun require-field (who ring)
  (unless (ring-field-p ring)
    (merror "~M: the reduction polynomial must be irreducible." who)))

(defun power-minus-one-factors (base exponent)
  "The factorization of BASE^EXPONENT - 1, by way of its cyclotomic parts."
  (let ((parts '()) (factors '()))
    (dolist (divisor (cdr (take '($divisors) exponent)) factors)
      (let ((part (1- (expt base divisor))))
        (dolist (earlier parts)
          (when (zerop (mod divisor (car earlier)))
            (setq part (/ part (cdr earlier)))))
        (push (cons divisor part) parts)
        (dolist (factor (get-factor-list part))
          (let ((known (assoc (car factor) factors)))
            (if known (incf (cadr known) (cadr factor)) (push factor factors))))))))

(defun ring-unit-group (ring &optional factors)
  "The units of RING. FACTORS, if given, factors their number."
  (or (ring-known-group ring)
      (setf (ring-known-group ring)
            (make-unit-group (if (< (ring-modulus ring) (* 2 (ring-prime ring)))
                                 (residue-multiplier (ring-prime ring))
                                 (lambda (a b) (ring-multiply ring a b)))
                             (lambda (a exponent) (ring-power ring a exponent))
                             (cond (factors)
                                   ((ring-field-p ring) (power-minus-one-factors (ring-base ring) (ring-degree ring)))
                                   (t (get-factor-list (ring-unit-count ring))))))))

(defun ring-primitive-p (ring a)
  (and (ring-field-p ring) (plusp a) (unit-generator-p (ring-unit-group ring) a)))

(defun find-monic-polynomial (ring degree test)
  "The least monic polynomial of DEGREE that passes TEST, or NIL. Those whose coefficients are below `gf_coeff_limit`
come first, since in a large field all the first candidates may fail."
  (check-integer-from '$gf_coeff_limit 2 $gf_coeff_limit)
  (let* ((base (ring-base ring))
         (leading (ring-power (ring-modulo ring nil) base degree)))
    (dolist (limit (remove-duplicates (list (min base $gf_coeff_limit) base)))
      (dotimes (index (expt limit degree))
        (let ((candidate (+ leading (digits-value (digits-in-base index limit) base))))
          (when (funcall test candidate)
            (return-from find-monic-polynomial candidate)))))))

(defun find-monic-element (ring least-degree test)
  "The least monic element of at least LEAST-DEGREE that passes TEST, or NIL."
  (some (lambda (degree) (find-monic-polynomial ring degree test))
        (integers-between '$gf_set_data least-degree (ring-degree ring))))

(defun ring-primitive (ring)
  "The least primitive element, a monic one if there is any; NIL if RING is no field."
  (flet ((primitive-p (a) (ring-primitive-p ring a)))
    (cond ((ring-known-primitive ring))
          ((ring-field-p ring)
           (setf (ring-known-primitive ring)
                 (or (find-monic-element ring 1 #'primitive-p)
                     (do ((a 1 (1+ a))) ((primitive-p a) a))))))))

(defun least-irreducible (who ring degree)
  (check-integer-from who 1 degree)
  (find-monic-polynomial ring degree (lambda (candidate) (ring-operation ring :irreducible candidate))))

(defun primitive-polynomial-p (ring polynomial &optional factors)
  "Whether POLYNOMIAL is monic and irreducible, with a root that is primitive. FACTORS may factor the root's order."
  (and (eql (car (ring-coefficients ring polynomial)) 1)
       (/= polynomial (ring-base ring))
       (ring-operation ring :irreducible polynomial)
       (let ((field (ring-modulo ring polynomial)))
         (unit-generator-p (ring-unit-group field factors) (ring-reduce field (ring-base ring))))))

(defun least-primitive-polynomial (who ring degree)
  (let* ((first (least-irreducible who ring degree))
         (factors (power-minus-one-factors (ring-base ring) degree)))
    (find-monic-polynomial ring degree
                           (lambda (candidate)
                             (and (>= candidate first) (primitive-polynomial-p ring candidate factors))))))

(defun ring-conjugates (who ring a)
  "A and its images under the Frobenius map over the base field, as many as the degree of the field RING."
  (require-field who ring)
  (let ((conjugates (list a)))
    (dotimes (i (1- (ring-degree ring)) (nreverse conjugates))
      (push (ring-power ring (car conjugates) (ring-base ring)) conjugates))))

(defun ring-minimal-polynomial (who ring a)
  (let ((coefficients (list 1)))
    (dolist (root (remove-duplicates (ring-conjugates who ring a)) (digits-value coefficients (ring-base ring)))
      (setq coefficients (mapcar (lambda (this previous) (ring-subtract ring this (ring-multiply ring root previous)))
                                 (append coefficients '(0)) (cons 0 coefficients))))))

(defun ring-conjugate-rows (who ring a)
  "The matrix whose columns hold the coefficients of the conjugates of A."
  (let ((degree (ring-degree ring)))
    (apply #'mapcar #'list
           (mapcar (lambda (conjugate) (ring-coefficients ring conjugate degree)) (ring-conjugates who ring a)))))

(defun ring-normal-p (who ring a)
  (plusp (ring-eliminate ring (ring-conjugate-rows who ring a))))

(defun ring-normal-element (who ring)
  "The least monic element whose conjugates are a basis. Its trace is not zero, which bounds its degree from below."
  (find-monic-element ring
                      (do ((degree 0 (1+ degree)))
                          ((plusp (ring-sum ring (ring-conjugates who ring (expt (ring-base ring) degree)))) degree))
                      (lambda (a) (ring-normal-p who ring a))))

(defun ring-jacobi (who ring a modulus)
  "The Jacobi symbol of two polynomials, by Euler's criterion for each factor of MODULUS."
  (when (or (= (ring-prime ring) 2) (zerop modulus))
    (merror "~M: expected an odd characteristic and a modulus that is not zero." who))
  (reduce #'* (ring-operation ring :factors modulus)
          :key (lambda (factor)
                 (let* ((size (expt (ring-base ring) (ring-degree ring (car factor))))
                        (character (ring-operation ring :power a (ash size -1) (car factor))))
                   (expt (if (> character 1) -1 character) (cadr factor))))))

(defun ring-pivot-row (ring rows)
  "The first of ROWS that starts with a unit; NIL if all start with zero."
  (cond ((find-if (lambda (row) (ring-inverse ring (car row))) rows))
        ((find-if #'plusp rows :key #'car)
         (merror "finite field arithmetic: no pivot has an inverse, as the reduction polynomial is reducible."))))

(defun ring-eliminate (ring rows)
  "Gauss-Jordan elimination. The determinant of the square matrix with which ROWS start, and if that is not zero,
its inverse times the remaining columns."
  (let ((determinant 1) (done '()))
    (do () ((null rows) (values determinant (nreverse done)))
      (let ((pivot (ring-pivot-row ring rows)))
        (unless pivot
          (return 0))
        (setq determinant (ring-multiply ring determinant (car pivot)))
        (when (oddp (position pivot rows))
          (setq determinant (ring-subtract ring 0 determinant)))
        (let* ((inverse (ring-inverse ring (car pivot)))
               (scaled (mapcar (lambda (entry) (ring-multiply ring entry inverse)) (cdr pivot))))
          (flet ((cleared (row)
                   (if (zerop (car row))
                       (cdr row)
                       (mapcar (lambda (entry other) (ring-subtract ring entry (ring-multiply ring (car row) other)))
                               (cdr row) scaled))))
            (setq rows (mapcar #'cleared (remove pivot rows))
                  done (cons scaled (mapcar #'cleared done)))))))))

(defun ring-inverse-rows (ring rows)
  "The rows of the inverse of the square matrix with the ROWS, or NIL."
  (flet ((with-unit-row (row) (append row (mapcar (lambda (other) (if (eq other row) 1 0)) rows))))
    (nth-value 1 (ring-eliminate ring (mapcar #'with-unit-row rows)))))

(defun ring-dot (ring row column)
  (ring-sum ring (mapcar (lambda (a b) (ring-multiply ring a b)) row column)))
