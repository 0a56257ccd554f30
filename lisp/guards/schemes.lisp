;;;; Guarding schemes: where a function is defined over the reals, and the cases into which it splits.
;;;;
;;;; The property GUARDING-SCHEME of an operator, or `guarding_scheme` of `put`, is a Lisp or Maxima function of
;;;; the arguments. It gives the Maxima list [domain, [guard, term], ...], where the cases, if there are any, cover
;;;; the domain. The :GUARD of `define-math-function` may instead give the parameters and that list as data.

(in-package :maxima)

(defun guarding-scheme-of (operator)
  (or (get operator 'guarding-scheme)
      (and (get operator 'mprops) (mfuncall '$get operator '$guarding_scheme))
      (case operator
        (mquotient 'quotient-scheme)
        (mexpt 'power-scheme)
        (%sqrt 'square-root-scheme))))

(defun quotient-scheme (numerator denominator)
  (declare (ignore numerator))
  (formula (mlist (/= denominator 0))))

(defun square-root-scheme (x)
  (formula (mlist (>= x 0))))

(defun power-scheme (base exponent)
  "A negative BASE needs a fraction with an odd denominator as its EXPONENT, or else one whose value is an integer."
  (cond ((or (maxima-integerp exponent) (and (ratnump exponent) (oddp (third exponent))))
         (formula (mlist (or (> exponent 0) (/= base 0)))))
        ((ratnump exponent)
         (if (plusp (second exponent)) (square-root-scheme base) (formula (mlist (> base 0)))))
        (t (formula (mlist (or (> base 0)
                               (and (= base 0) (> exponent 0))
                               (and (< base 0) (= exponent ($floor exponent)))))))))

(defun extremum-scheme (relation arguments)
  "Each of ARGUMENTS is the value where it stands in RELATION to all the others."
  (list* '(mlist) t
         (mapcar (lambda (chosen)
                   (list '(mlist)
                         (guard-conjunction (mapcar (lambda (other) (take (list relation) chosen other))
                                                    (remove chosen arguments :test #'alike1)))
                         chosen))
                 arguments)))

(defun minimum-scheme (&rest arguments)
  (extremum-scheme 'mleqp arguments))

(defun maximum-scheme (&rest arguments)
  (extremum-scheme 'mgeqp arguments))

(defun guarded-bag-p (term)
  (op-equalp term 'mlist '$matrix 'mequal))

(defun elements-of-bags (index terms)
  "TERMS, with the element at INDEX in place of each list, matrix or equation that has one."
  (mapcar (lambda (term) (if (guarded-bag-p term) (or (nth index term) 1) term)) terms))

(defun scheme-instance (operator scheme terms)
  "The Lisp list (domain (guard . term) ...) that the SCHEME of OPERATOR gives for TERMS."
  (let ((bag (find-if #'guarded-bag-p terms)))
    (cond (bag (list (guard-conjunction
                      (loop for index from 1 below (length bag)
                            collect (car (scheme-instance operator scheme (elements-of-bags index terms)))))))
          ((and (op-equalp scheme 'scheme-table) (/= (length (second scheme)) (length terms))) (list t))
          (t (let ((rows (if (op-equalp scheme 'scheme-table)
                             (simplify (sublis (mapcar #'cons (second scheme) terms) (third scheme)))
                             (mapply scheme terms operator))))
               (unless (and ($listp rows) (cdr rows)
                            (every (lambda (row) (and ($listp row) (= (length row) 3))) (cddr rows)))
                 (merror "guard: the guarding scheme of ~M must give [domain, [guard, term], ...]; found: ~M"
                         operator rows))
               (cons (second rows) (mapcar (lambda (row) (cons (second row) (third row))) (cddr rows))))))))

(defun apply-guarding-scheme (operator scheme terms compute)
  "The value of OPERATOR for TERMS by its SCHEME. The function COMPUTE gives the generic term.
Complex terms are not ordered, so they get no cases."
  (flet ((settle (guard) (settled-guard (guard-without-quotients (quickly-decided-guard guard)))))
    (destructuring-bind (domain &rest cases) (scheme-instance operator scheme terms)
      (let ((domain (settle domain))
            (cases (and (notany (lambda (term) (among '$%i term)) terms) cases)))
        (if domain
            (value-of-cases (acons domain (funcall compute)
                                   (cases-within domain
                                                 (mapcar (lambda (row) (cons (settle (car row)) (cdr row))) cases)))
                            t)
            (value-of-cases (acons nil (handler-case (funcall compute) (error () '$und)) '())))))))
