;;;; Choosing the finite field of the `gf_` functions, and the extension of it that the `ef_` functions use.

(in-package :maxima)

(defvar *galois-field* nil "The ring of the `gf_` functions.")

(defvar *extension-field* nil "The ring of the `ef_` functions.")

(defmvar $gf_coeff_limit 256
  "Searches in a finite field first try the polynomials whose coefficients are below this; at first 256.
Example: block([gf_coeff_limit: 2], gf_irreducible(5, 2)) => x^2+x+1")

(defmvar $gf_balanced nil
  "When true, the coefficients in a prime field are written between `-p/2` and `p/2`; at first false.
Example: block([gf_balanced: true], gf_set_data(7), gf_add(3, 3)) => -1")

(defmvar $gf_powers '$gf_powers
  "After `gf_make_logs()`, the array of the powers of the primitive element, each as `gf_p2n` codes it.
Example: (gf_set_data(2, 3), gf_make_logs(), gf_powers[3]) => 3")

(defmvar $gf_logs '$gf_logs
  "After `gf_make_logs()`, the array of the logarithms of the elements, which are numbered by `gf_p2n`.
Example: (gf_set_data(2, 3), gf_make_logs(), gf_logs[3]) => 3")

(defmvar $gf_zech_logs '$gf_zech_logs
  "After `gf_make_logs()`, the array of the logarithms of `g^k + 1`, where `g` is the primitive element.
Example: (gf_set_data(2, 3), gf_make_logs(), gf_zech_logs[1]) => 3")

(defun current-galois-field (who)
  (or *galois-field* (merror "~M: the characteristic is not defined yet; call gf_set_data." who)))

(defun extension-polynomials (who)
  "The polynomials over the field of the `gf_` functions."
  (let* ((base (current-galois-field who))
         (field (if (ring-reduction base) base (ring-modulo base (ring-prime base)))))
    (require-field who field)
    (make-finite-ring :prime (ring-prime field) :base-modulus (ring-reduction field) :base (ring-size field))))

(defun current-extension-field (who)
  (or *extension-field* (extension-polynomials who)))

(defun ring-with-reduction (who ring reduction)
  "RING modulo REDUCTION, an argument of WHO: a monic polynomial, the degree of an irreducible one, or NIL for none."
  (ring-modulo ring
               (cond ((integerp reduction) (least-irreducible who ring reduction))
                     (reduction
                      (let ((polynomial (ring-polynomial ring reduction)))
                        (unless (and (> polynomial 1) (= (car (ring-coefficients ring polynomial)) 1))
                          (merror "~M: the reduction polynomial must be monic, and no constant; found: ~M"
                                  who reduction))
                        polynomial)))))

(defun ring-handle (name indicator ring)
  "A new symbol that shows as NAME and has RING as its property INDICATOR."
  (let ((handle (make-symbol name)))
    (setf (get handle indicator) ring)
    handle))

(defun ring-of-handle (who indicator handle)
  (or (and (symbolp handle) (get handle indicator))
      (merror "~M: expected the data of a field; found: ~M" who handle)))

(defun choose-galois-field (ring)
  (setq *galois-field* ring *extension-field* nil))

(defun reduction-summary (ring)
  (concatenate 'string "reduction polynomial = " ($string (ring-expression ring (ring-reduction ring)))))

(defmfun $gf_set_data (p &optional (reduction 1))
  "`gf_set_data(p)`, `gf_set_data(p, m)`
Makes the `gf_` functions work with polynomials in `x` modulo the prime `p` and the monic polynomial `m`. An integer `m`
stands for the least irreducible polynomial of that degree. The result serves `gf_set_again`.
Example: (gf_set_data(2, 3), gf_mult(x^2, x + 1)) => x^2+x+1"
  (choose-galois-field (ring-with-reduction '$gf_set_data (prime-field-polynomials '$gf_set_data p) reduction))
  ($gf_get_data))

(defmfun $ef_set_data (reduction)
  "`ef_set_data(m)`
Makes the `ef_` functions work with polynomials over the field of `gf_set_data`, modulo `m` or an irreducible
polynomial of degree `m`. A coefficient is an integer, as `gf_p2n` gives it. The result serves `ef_set_again`.
Example: (gf_set_data(2, 2), ef_set_data(x^2 + x + 2), ef_mult(2*x, 2*x)) => 3*x+1"
  (setq *extension-field* (ring-with-reduction '$ef_set_data (extension-polynomials '$ef_set_data) reduction))
  ($ef_get_data))

(defmfun $gf_minimal_set (p &optional reduction)
  "`gf_minimal_set(p)`, `gf_minimal_set(p, m)`
Like `gf_set_data`, but gives a description. Without `m`, polynomials are not reduced.
Example: (gf_minimal_set(2), gf_exp(x + 1, 4)) => x^4+1"
  (choose-galois-field (ring-with-reduction '$gf_minimal_set (prime-field-polynomials '$gf_minimal_set p) reduction))
  (concatenate 'string "characteristic = " ($string p) ", " (reduction-summary *galois-field*)))

(defmfun $ef_minimal_set (&optional reduction)
  "`ef_minimal_set()`, `ef_minimal_set(m)`
Like `ef_set_data`, but gives a description. Without `m`, polynomials are not reduced.
Example: (gf_set_data(2, 2), ef_minimal_set(), ef_exp(x + 2, 2)) => x^2+3"
  (reduction-summary
   (setq *extension-field* (ring-with-reduction '$ef_minimal_set (extension-polynomials '$ef_minimal_set) reduction))))

(defmfun $gf_get_data ()
  "`gf_get_data()`
The present field, as a value for `gf_set_again`.
Example: (gf_set_data(5), d: gf_get_data(), gf_unset(), gf_set_again(d), gf_add(3, 4)) => 2"
  (ring-handle "$Structure [GF-DATA]" 'galois-field (current-galois-field '$gf_get_data)))

(defmfun $ef_get_data ()
  "`ef_get_data()`
The present extension field, as a value for `ef_set_again`.
Example: (gf_set_data(5), ef_set_data(2), d: ef_get_data(), ef_unset(), ef_set_again(d), ef_cardinality()) => 25"
  (ring-handle "$Structure [EF-DATA]" 'extension-field (current-extension-field '$ef_get_data)))

(defmfun $gf_set_again (data)
  "`gf_set_again(data)`
Goes back to the field for which `gf_set_data` or `gf_get_data` gave `data`.
Example: (d: gf_set_data(5), gf_set_data(7), gf_set_again(d), gf_characteristic()) => 5"
  (choose-galois-field (ring-of-handle '$gf_set_again 'galois-field data))
  data)

(defmfun $ef_set_again (data)
  "`ef_set_again(data)`
Goes back to the extension field for which `ef_set_data` or `ef_get_data` gave `data`.
Example: (gf_set_data(5), d: ef_set_data(2), ef_set_data(3), ef_set_again(d), ef_exponent()) => 2"
  (setq *extension-field* (ring-of-handle '$ef_set_again 'extension-field data))
  data)

(defmfun $gf_unset ()
  "`gf_unset()`
Forgets the finite field and its extension.
Example: gf_unset() => true"
  (choose-galois-field nil)
  t)

(defmfun $ef_unset ()
  "`ef_unset()`
Forgets the extension field.
Example: ef_unset() => true"
  (setq *extension-field* nil)
  t)

(defmfun $gf_characteristic ()
  "`gf_characteristic()`
The prime of the finite field.
Example: (gf_set_data(3, 4), gf_characteristic()) => 3"
  (ring-prime (current-galois-field '$gf_characteristic)))

(defun ring-facts (ring)
  (list (ring-expression ring (ring-modulus ring)) (or (ring-expression ring (ring-primitive ring)) '$unknown)
        (ring-size ring) (ring-unit-count ring)))

(defmfun $gf_infolist ()
  "`gf_infolist()`
The characteristic, the reduction polynomial, a primitive element, and the numbers of elements and of units.
Example: (gf_set_data(3, 2), gf_infolist()) => [3,x^2+1,x+1,9,8]"
  (let ((ring (current-galois-field '$gf_infolist)))
    (list* '(mlist simp) (ring-prime ring) (ring-facts ring))))

(defmfun $ef_infolist ()
  "`ef_infolist()`
The reduction polynomial of the extension field, a primitive element, and the numbers of elements and of units.
Example: (gf_set_data(3), ef_set_data(2), ef_infolist()) => [x^2+1,x+1,9,8]"
  (cons '(mlist simp) (ring-facts (current-extension-field '$ef_infolist))))

(defun print-ring-facts (ring)
  (mapc (lambda (label fact) (format t "~A = ~A~%" label ($string fact)))
        '("reduction polynomial" "primitive element" "nr of elements" "nr of units" "nr of primitive elements")
        (append (ring-facts ring)
                (and (ring-field-p ring)
                     (list (reduce #'* (unit-group-factors (ring-unit-group ring)) :key #'prime-power-totient)))))
  nil)

(defmfun $gf_info ()
  "`gf_info()`
Prints what `gf_infolist` gives, and the number of primitive elements.
Example: (gf_set_data(2), gf_info()) => false"
  (let ((ring (current-galois-field '$gf_info)))
    (format t "characteristic = ~A~%" (ring-prime ring))
    (print-ring-facts ring)))

(defmfun $ef_info ()
  "`ef_info()`
Prints what `ef_infolist` gives, and the number of primitive elements.
Example: (gf_set_data(2), ef_set_data(2), ef_info()) => false"
  (print-ring-facts (current-extension-field '$ef_info)))

(defmfun $gf_make_logs ()
  "`gf_make_logs()`
Fills the arrays `gf_powers`, `gf_logs` and `gf_zech_logs`, and gives the list of them.
Example: (gf_set_data(5), listarray(first(gf_make_logs()))) => [1,2,4,3,1]"
  (let* ((ring (current-galois-field '$gf_make_logs))
         (size (ring-size ring)))
    (require-field '$gf_make_logs ring)
    (check-result-count '$gf_make_logs size)
    (let ((powers (make-array size :initial-element 1))
          (logs (make-array size :initial-element nil)))
      (dotimes (k (1- size))
        (setf (svref logs (svref powers k)) k
              (svref powers (1+ k)) (ring-multiply ring (svref powers k) (ring-primitive ring))))
      (list '(mlist simp) (setq $gf_powers powers) (setq $gf_logs logs)
            (setq $gf_zech_logs (map 'vector (lambda (power) (svref logs (ring-add ring power 1))) powers))))))

(defmfun $gf_irreducible (p degree)
  "`gf_irreducible(p, n)`
The least monic irreducible polynomial of degree `n` modulo the prime `p`.
Example: gf_irreducible(2, 5) => x^5+x^2+1"
  (let ((ring (prime-field-polynomials '$gf_irreducible p)))
    (ring-expression ring (least-irreducible '$gf_irreducible ring degree))))

(defmfun $ef_irreducible (degree)
  "`ef_irreducible(n)`
The least monic irreducible polynomial of degree `n` over the field of `gf_set_data`.
Example: (gf_set_data(2, 2), ef_irreducible(2)) => x^2+x+2"
  (let ((ring (extension-polynomials '$ef_irreducible)))
    (ring-expression ring (least-irreducible '$ef_irreducible ring degree))))

(defmfun $gf_primitive_poly (p degree)
  "`gf_primitive_poly(p, n)`
The least polynomial of degree `n` modulo the prime `p` that passes `gf_primitive_poly_p`.
Example: gf_primitive_poly(3, 2) => x^2+x+2"
  (let ((ring (prime-field-polynomials '$gf_primitive_poly p)))
    (ring-expression ring (least-primitive-polynomial '$gf_primitive_poly ring degree))))

(defmfun $ef_primitive_poly (degree)
  "`ef_primitive_poly(n)`
The least polynomial of degree `n` over the field of `gf_set_data` that passes `ef_primitive_poly_p`.
Example: (gf_set_data(3), ef_primitive_poly(2)) => x^2+x+2"
  (let ((ring (extension-polynomials '$ef_primitive_poly)))
    (ring-expression ring (least-primitive-polynomial '$ef_primitive_poly ring degree))))
