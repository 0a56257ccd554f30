;;;; Guarded expressions: their product and their simplification, after Dolzmann and Sturm,
;;;; "Guarded expressions in practice" (1997).
;;;;
;;;; A value is (($GUARDED SIMP) redundantp ((MLIST SIMP) guard term) ...), or a plain term that needs no guard.
;;;; Here a case is (guard . term), and the generic case comes first. Each term is the value wherever its guard
;;;; holds. The other cases cover a redundant generic case. Beside a necessary one they stand only where a
;;;; question was answered in another way, so they lie outside it.

(in-package :maxima)

(defmvar $guard_smart t
  "When true, as it is at first, a case that covers all of a guarded expression becomes its only case.
Example: block([guard_smart: false], length(guard_cases(guard(min(x, max(x, y)))))) => 2")

(defparameter *most-guarded-cases* 256
  "A product with more cases than this keeps only what its generic terms say.")

(defun guarded-value-p (value)
  (op-equalp value '$guarded))

(defun value-cases (value)
  (if (guarded-value-p value)
      (mapcar (lambda (row) (cons (second row) (third row))) (cddr value))
      (list (cons t value))))

(defun redundant-generic-p (value)
  (and (guarded-value-p value) (cadr value)))

(defun value-of-cases (cases &optional redundant)
  (if (and (null (cdr cases)) (eq (caar cases) t))
      (cdar cases)
      (list* '($guarded simp) (and redundant (cdr cases) t)
             (mapcar (lambda (row) (list '(mlist simp) (car row) (cdr row))) cases))))

(defun covering-cases (value)
  "The cases of VALUE without a redundant one."
  (if (redundant-generic-p value) (cdr (value-cases value)) (value-cases value)))

(defun generic-covers-p (value)
  "Whether the generic case of VALUE is found to hold wherever another does."
  (let ((cases (value-cases value)))
    (every (lambda (row) (guard-implies-p (car row) (caar cases))) (cdr cases))))

(defun value-domain (value)
  "The guard under which VALUE is defined."
  (if (generic-covers-p value)
      (caar (value-cases value))
      (settled-guard (guard-disjunction (mapcar #'car (covering-cases value))))))

(defun fewest-cases (value)
  "VALUE with as few cases as say all about it: if possible, only the generic one."
  (cond ((not (redundant-generic-p value)) value)
        ((generic-covers-p value) (value-of-cases (list (car (value-cases value)))))
        (t (value-of-cases (covering-cases value)))))

(defun without-generic-if (value)
  "VALUE for a function that looks at the form of a term, and so must see the branches of an `if`."
  (if (and (redundant-generic-p value) (op-equalp (cdar (value-cases value)) 'mcond))
      (value-of-cases (covering-cases value))
      value))

(defun inspectable-cases (value)
  (fewest-cases (without-generic-if value)))

(defun cases-within (guard cases)
  "Those of CASES that are possible under GUARD, which joins their guards."
  (mapcan (lambda (row)
            (let ((both (both-guards guard (car row))))
              (and both (list (cons both (cdr row))))))
          cases))

(defun resolve-nested-cases (rows redundant)
  "One value for ROWS, cases whose terms are themselves values. The first is generic, and perhaps REDUNDANT."
  (destructuring-bind ((guard . value) &rest others) rows
    (destructuring-bind (generic &rest inner) (value-cases value)
      (let ((cases (append (and (not redundant) (cases-within guard inner))
                           (mapcan (lambda (row) (cases-within (car row) (covering-cases (cdr row)))) others)))
            (covered (or redundant (redundant-generic-p value))))
        (value-of-cases (acons (and (or cases (not covered)) (both-guards guard (car generic))) (cdr generic) cases)
                        covered)))))

(defun map-value-cases (function value)
  "The value that FUNCTION, from terms to values, makes of VALUE. It is undefined in the cases in which FUNCTION
signals an error; an error in every possible case is passed on."
  (if (guarded-value-p value)
      (let* ((failure nil)
             (succeeded nil)
             (rows (mapcar (lambda (row)
                             (handler-case (let ((result (funcall function (cdr row))))
                                             (setq succeeded t)
                                             (cons (car row) result))
                               (error (condition)
                                 (when (car row) (setq failure (or failure condition)))
                                 (cons nil '$und))))
                           (value-cases value))))
        (when (and failure (not succeeded))
          (error failure))
        (resolve-nested-cases rows (redundant-generic-p value)))
      (funcall function value)))

(defun product-of-values (values)
  "The value whose terms are Maxima lists of one term of each of VALUES. Impossible combinations go as they arise."
  (flet ((product (values limit)
           (let ((product (list '(mlist simp))))
             (dolist (value (reverse values) product)
               (setq product (map-value-cases
                              (lambda (later)
                                (map-value-cases (lambda (term) (list* '(mlist simp) term (cdr later))) value))
                              product))
               (when (and limit (guarded-value-p product) (> (length (cddr product)) limit))
                 (return nil))))))
    (or (product values *most-guarded-cases*)
        (product (mapcar #'fewest-cases values) nil))))

(defun contracted-cases (cases)
  "CASES with one case for each term."
  (let ((groups '()))
    (dolist (row cases)
      (let ((group (assoc (cdr row) groups :test #'alike1)))
        (if group (push (car row) (cdr group)) (push (list (cdr row) (car row)) groups))))
    (mapcar (lambda (group)
              (cons (if (cddr group) (settled-guard (guard-disjunction (reverse (cdr group)))) (cadr group))
                    (car group)))
            (nreverse groups))))

(defun guard-solutions (guard)
  "A list of (variable . value), from the equations in the conjunction GUARD that are linear in a variable."
  (mapcan (lambda (relation)
            (when (op-equalp relation '$equal)
              (let ((difference ($expand (sub (second relation) (third relation)))))
                (dolist (variable (reverse (cdr (mfuncall '$listofvars difference))))
                  (let* ((slope (mfuncall '$coeff difference variable))
                         (rest ($expand (sub difference (mul slope variable)))))
                    (when (and (mnump slope) (not (zerop1 slope)) (freeof variable rest))
                      (return (list (cons variable (neg (div rest slope)))))))))))
          (guard-conjuncts guard)))

(defun term-under-solutions (term solutions)
  "TERM with the values of SOLUTIONS, except where a variable is bound in it or the result would be undefined."
  (dolist (solution solutions term)
    (unless (some (lambda (operator) (among operator term)) *variable-binding-nouns*)
      (setq term (handler-case (let (($logexpand nil)) (maxima-substitute (cdr solution) (car solution) term))
                   (error () term))))))

(defun cases-reduced-by-guards (cases)
  "CASES with the equations of their guards used. A case takes the term of another if they make the two the same,
and otherwise the values that they fix."
  (mapcar (lambda (row)
            (let ((solutions (guard-solutions (car row))))
              (if solutions
                  (let* ((reduced (term-under-solutions (cdr row) solutions))
                         (host (find-if (lambda (other)
                                          (and (not (guard-solutions (car other)))
                                               (alike1 reduced (term-under-solutions (cdr other) solutions))))
                                        cases)))
                    (cons (car row)
                          (if host
                              (cdr host)
                              (term-under-solutions (cdr row) (remove-if-not #'mnump solutions :key #'cdr)))))
                  row)))
          cases))

(defun simplified-value (value)
  "VALUE, whose guards are settled, with its cases contracted and reduced, and the smart mode applied."
  (destructuring-bind (generic &rest others) (value-cases value)
    (let* ((redundant (redundant-generic-p value))
           (others (contracted-cases (cases-reduced-by-guards (contracted-cases others))))
           (always (assoc t others))
           (others (if always (list always) others)))
      (cond ((null others) value)
            ((null (car generic)) (value-of-cases others))
            ((not redundant) (value-of-cases (contracted-cases (cons generic others))))
            (t (let ((whole (and $guard_smart
                                 (find-if (lambda (row)
                                            (or (null (cdr others))
                                                (and (guard-implies-p (car generic) (car row))
                                                     (generic-covers-p value))))
                                          others))))
                 (value-of-cases (if whole (list whole) (cons generic others)) t)))))))

(defun restricted-value (guard value)
  "VALUE, defined only where the settled GUARD holds."
  (if (eq guard t) value (simplified-value (resolve-nested-cases (list (cons guard value)) nil))))

(defun transformed-value (guard-function term-function value)
  "VALUE with GUARD-FUNCTION applied to its guards, which are then settled, and TERM-FUNCTION to its terms."
  (let ((rows (mapcar (lambda (row) (cons (settled-guard (funcall guard-function (car row))) (cdr row)))
                      (value-cases value))))
    (simplified-value
     (map-value-cases term-function
                      (value-of-cases (cons (car rows) (remove nil (cdr rows) :key #'car))
                                      (redundant-generic-p value))))))

(defun substituted-guard (substitute guard)
  "GUARD after the function SUBSTITUTE has changed each relation."
  (map-guard-relations (lambda (relation)
                         (handler-case (let (($prederror nil) ($is_decides nil))
                                         (decide-without-evaluation (funcall substitute relation)))
                           (error () nil)))
                       guard))
