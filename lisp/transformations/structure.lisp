;;;; The rational structure of an expression: its sums, products and integer powers, down to the kernels.

(in-package :maxima)

(defun integer-power-p (e)
  (and (mexptp e) (integerp (caddr e))))

(defun rational-operation-p (e)
  (or (mplusp e) (mtimesp e) (integer-power-p e)))

(defun as-base-and-exponent (factor)
  "The base and the exponent of FACTOR, which is its own first power unless it is a power."
  (if (mexptp factor) (values (cadr factor) (caddr factor)) (values factor 1)))

(defun kernel-exponent (term kernel)
  "The integer exponent of KERNEL among the factors of TERM, or 0."
  (dolist (factor (multiplicands-of term) 0)
    (cond ((alike1 factor kernel) (return 1))
          ((and (integer-power-p factor) (alike1 (cadr factor) kernel)) (return (caddr factor))))))

(defun map-kernels (function e)
  "E with FUNCTION applied to each kernel."
  (cond ((mnump e) e)
        ((rational-operation-p e) (map-arguments (lambda (part) (map-kernels function part)) e))
        (t (funcall function e))))

(defun kernels-satisfying (predicate e)
  "The different kernels of E that satisfy PREDICATE, in the canonical order."
  (let ((found '()))
    (labels ((visit (e)
               (cond ((rational-operation-p e) (mapc #'visit (cdr e)))
                     ((and (not (mnump e)) (funcall predicate e)) (pushnew e found :test #'alike1)))))
      (visit e))
    (sort found (lambda (a b) (great b a)))))

(defun lower-kernel-powers (e kernel degree value)
  "E with each integer power of KERNEL brought below DEGREE, given that this power of it is VALUE."
  (cond ((and (integer-power-p e) (alike1 (cadr e) kernel))
         (multiple-value-bind (quotient remainder) (truncate (caddr e) degree)
           (if (zerop quotient) e (mul (power value quotient) (power kernel remainder)))))
        ((rational-operation-p e) (map-arguments (lambda (part) (lower-kernel-powers part kernel degree value)) e))
        (t e)))

(defun terms-multiplied-out (predicate e)
  "The terms of E after multiplying out those sums that have a kernel satisfying PREDICATE."
  (cond ((not (and (or (mplusp e) (mtimesp e)) (kernels-satisfying predicate e))) (list e))
        ((mplusp e) (mapcan (lambda (term) (terms-multiplied-out predicate term)) (cdr e)))
        (t (let ((products (list 1)))
             (dolist (factor (cdr e) products)
               (setq products (mapcan (lambda (term) (mapcar (lambda (product) (mul product term)) products))
                                      (terms-multiplied-out predicate factor))))))))

(defun gather-by-key (pairs)
  "For the PAIRS (expression . item), a list of (expression item ...) with each expression once."
  (let ((groups '()))
    (dolist (pair pairs (nreverse groups))
      (let ((group (assoc (car pair) groups :test #'alike1)))
        (if group (push (cdr pair) (cdr group)) (push (list (car pair) (cdr pair)) groups))))))

(defun split-rational-multiple (term)
  "The Lisp rational q and the expression u, without a rational factor, such that TERM is q*u."
  (let ((multiple (or (as-lisp-rational term) (rational-coefficient-of term))))
    (values multiple (if (zerop multiple) 1 (div term (from-lisp-rational multiple))))))

(defun written-size (e)
  "The number of operators, leaves and minus signs of products in E."
  (cond ((leaf-expression-p e) 1)
        ((and (mtimesp e) (mnegp (cadr e))) (1+ (written-size (neg e))))
        (t (1+ (reduce #'+ (cdr e) :key #'written-size)))))

(defun smallest-expression (expressions)
  "The first of the EXPRESSIONS with the least written size."
  (reduce (lambda (best e) (if (< (written-size e) (written-size best)) e best)) expressions))
