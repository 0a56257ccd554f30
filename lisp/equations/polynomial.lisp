;;;; The roots of a polynomial by radicals: which of factoring, substitution, decomposition and the formulas
;;;; applies. A polynomial is an alist of exponents, descending, and coefficients. A root is a pair of a value
;;;; and its multiplicity; a factor that resists has (:UNSOLVED . polynomial) in place of the value.

(in-package :maxima)

(defvar *root-variable* (make-symbol "ROOT")
  "The variable of a polynomial that has to be an expression for a while.")

(defconstant +most-roots+ 100000
  "The highest degree of a binomial whose roots `solve` lists.")

(defconstant +highest-decomposed-degree+ 1000
  "The highest degree at which `solve` looks for a composition.")

(defun unsolved-factor-p (value)
  (and (consp value) (eq (car value) :unsolved)))

(defun terms-as-expression (terms x)
  (addn (mapcar (lambda (term) (mul (cdr term) (power x (car term)))) terms) t))

(defun unsolved-factor-in (value x)
  "The factor that VALUE stands for, as a polynomial in X."
  (tidy-root (terms-as-expression (cdr value) x)))

(defun coefficients-in-kernel (e kernel)
  "The numerator of E as a polynomial in KERNEL. Its coefficients may hold what KERNEL holds."
  (destructuring-bind (header numerator . denominator) ($rat e kernel)
    (declare (ignore denominator))
    (flet ((coefficient (polynomial) (ratdisrep (list* header polynomial 1))))
      (if (and (consp numerator)
               (alike1 kernel (nth (position (car numerator) (fourth header)) (third header))))
          (do ((rest (cdr numerator) (cddr rest))
               (terms '() (acons (car rest) (coefficient (cadr rest)) terms)))
              ((null rest) (nreverse terms)))
          (list (cons 0 (coefficient numerator)))))))

(defun powers-in-product (e)
  "The factors of E, each as a base and an integer exponent."
  (cond ((mtimesp e) (mapcan #'powers-in-product (cdr e)))
        ((and (mexptp e) (integerp (caddr e))) (repeat-solutions (caddr e) (powers-in-product (cadr e))))
        (t (list (cons e 1)))))

(defun map-exponents (function terms)
  (mapcar (lambda (term) (cons (funcall function (car term)) (cdr term))) terms))

(defun roots-through (outer-roots inner-roots terms)
  "The roots of the composition TERMS: those that INNER-ROOTS gives for each value in OUTER-ROOTS."
  (let ((roots (mapcan (lambda (root)
                         (if (unsolved-factor-p (car root))
                             (list root)
                             (repeat-solutions (cdr root) (funcall inner-roots (car root)))))
                       outer-roots)))
    (if (some #'unsolved-factor-p (mapcar #'car roots))
        (list (cons (cons :unsolved terms) 1))
        roots)))

(defun roots-in-power (terms step)
  "The roots of TERMS, a polynomial in the power STEP of its variable."
  (mapcan (lambda (root)
            (destructuring-bind (value . multiplicity) root
              (repeat-solutions multiplicity
                                (if (unsolved-factor-p value)
                                    (factored-roots (map-exponents (lambda (n) (* n step)) (cdr value)))
                                    (binomial-roots step value)))))
          (reverse (polynomial-roots-by-radicals (map-exponents (lambda (n) (/ n step)) terms)))))

(defun decomposed-roots (terms)
  "The roots of TERMS by way of those of the polynomials that it is composed of."
  (let* ((x *root-variable*)
         (parts (and $solvedecomposes (composition-factors (terms-as-expression terms x) x))))
    (if (cdr parts)
        (reduce (lambda (roots inner)
                  (if (unsolved-factor-p (caar roots))
                      roots
                      (roots-through roots
                                     (lambda (value)
                                       (polynomial-roots-by-radicals (coefficients-in-kernel (sub inner value) x)))
                                     terms)))
                parts
                :initial-value (list (cons 0 1)))
        (list (cons (cons :unsolved terms) 1)))))

(defun centred-roots (terms)
  "The roots of TERMS if a shift of the variable makes it a polynomial in a power; else NIL."
  (let* ((x *root-variable*)
         (degree (caar terms))
         (centre (tidy-root (div (or (cdr (assoc (1- degree) terms)) 0) (mul (- degree) (cdar terms)))))
         (centred (and $solvedecomposes (not (zerop1 centre))
                       (coefficients-in-kernel (terms-as-expression terms (add x centre)) x))))
    (and (> (exponent-step centred) 1)
         (roots-through (polynomial-roots-by-radicals centred)
                        (lambda (value) (simple-roots (tidy-root (add value centre))))
                        terms))))

(defun exponent-step (terms)
  (reduce #'gcd terms :key #'car))

(defun irreducible-roots (terms)
  "The roots of TERMS, which is not to be factored."
  (let ((terms (if (mminusp (or (find-if-not #'mnump (summands-of (cdar terms))) (cdar terms)))
                   (mapcar (lambda (term) (cons (car term) (tidy-root (neg (cdr term))))) terms)
                   terms)))
    (flet ((coefficient (n) (or (cdr (assoc n terms)) 0))
           (monic (n) (div (or (cdr (assoc n terms)) 0) (cdar terms))))
      (case (caar terms)
        (2 (quadratic-roots (coefficient 2) (coefficient 1) (coefficient 0)))
        (3 (cubic-roots (monic 2) (monic 1) (monic 0)))
        (4 (quartic-roots (monic 3) (monic 2) (monic 1) (monic 0)))
        (t (if (> (caar terms) +highest-decomposed-degree+)
               (list (cons (cons :unsolved terms) 1))
               (or (centred-roots terms) (decomposed-roots terms))))))))

(defun factor-roots (terms)
  "The roots of TERMS, an irreducible factor."
  (if (or (null (cddr terms)) (and (> (exponent-step terms) 1) (<= (/ (caar terms) (exponent-step terms)) 4)))
      (polynomial-roots-by-radicals terms)
      (irreducible-roots terms)))

(defun factored-roots (terms)
  "The roots of TERMS, factor by factor."
  (if $solvefactors
      (let* ((x *root-variable*)
             (factors (mapcan (lambda (factor)
                                (and (not (freeof x (car factor)))
                                     (list (cons (coefficients-in-kernel (car factor) x) (cdr factor)))))
                              (powers-in-product ($factor (terms-as-expression terms x))))))
        (mapcan (lambda (factor) (repeat-solutions (cdr factor) (factor-roots (car factor))))
                (factors-in-solving-order factors)))
      (irreducible-roots terms)))

(defun polynomial-roots-by-radicals (terms)
  "The roots of the polynomial TERMS."
  (let ((degree (caar terms))
        (lowest (caar (last terms))))
    (cond ((zerop degree) '())
          ((not (or (mnump (cdar terms)) (nonzero-divisor-p (cdar terms))))
           (and (cdr terms) (polynomial-roots-by-radicals (cdr terms))))
          ((plusp lowest)
           (let ((others (polynomial-roots-by-radicals (map-exponents (lambda (n) (- n lowest)) terms))))
             (if (and (= degree (1+ lowest)) (typep (caar others) '(integer 1)))
                 (acons 0 lowest others)
                 (append others (list (cons 0 lowest))))))
          ((null (cddr terms)) (binomial-roots degree (tidy-root (div (neg (cdadr terms)) (cdar terms)))))
          ((> (exponent-step terms) 1) (roots-in-power terms (exponent-step terms)))
          (t (factored-roots terms)))))
