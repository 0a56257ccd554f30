;;;; Factoring groups of the terms of a sum that does not factor as a whole.

(in-package :maxima)

(defun grouped-by (key items)
  "An alist from each value of KEY, compared as expressions, to the ITEMS that have it."
  (let ((groups '()))
    (dolist (item items (nreverse groups))
      (let* ((value (funcall key item))
             (group (assoc value groups :test #'alike1)))
        (if group
            (push item (cdr group))
            (push (list value item) groups))))))

(defmfun $factorout (expression &rest variables)
  "`factorout(expr, x_1, ..., x_n)`
Gathers the terms of the sum `expr` that have the same factor free of the `x_i`, and factors each group.
Example: factorout(a*x^2 - a + b*x + b, x) => a*(x-1)*(x+1)+b*(x+1)"
  (flet ((free-part (term)
           (muln (remove-if-not (lambda (factor)
                                  (and (not (mnump factor))
                                       (every (lambda (variable) (freeof variable factor)) variables)))
                                (multiplicands-of term))
                 t)))
    (let ((expression (specrepcheck expression)))
      (if (mplusp expression)
          (addn (loop for (free . terms) in (grouped-by #'free-part (cdr expression))
                      collect (mul free ($factor (addn (mapcar (lambda (term) (div term free)) terms) t))))
                t)
          expression))))

(defun term-kernels (term)
  "The bases of the factors of TERM that are not numbers."
  (loop for factor in (multiplicands-of term)
        unless (mnump factor)
          collect (if (and (mexptp factor) (integerp (caddr factor))) (cadr factor) factor)))

(defun linked-term-sums (terms)
  "The sums of the smallest groups of TERMS that have no kernel in common with each other."
  (let ((groups '()))
    (dolist (term terms (mapcar (lambda (group) (addn (cdr group) t)) groups))
      (let ((kernels (term-kernels term))
            (members (list term)))
        (setq groups (loop for group in groups
                           if (intersection (term-kernels term) (car group) :test #'alike1)
                             do (setq kernels (union kernels (car group) :test #'alike1)
                                      members (append members (cdr group)))
                           else collect group))
        (push (cons kernels members) groups)))))

(defun factored-in-groups (expression factorer)
  "EXPRESSION factored by FACTORER, with the terms of each factor that is a sum factored in groups."
  (labels ((within (part)
             (cond ((mtimesp part)
                    (let ((factors (mapcar #'within (cdr part))))
                      (if (every #'alike1 factors (cdr part)) part (muln factors t))))
                   ((and (mexptp part) (integerp (caddr part))) (power (within (cadr part)) (caddr part)))
                   ((mplusp part) (regrouped (linked-term-sums (cdr ($expand part))) part))
                   (t part)))
           (splits-p (sum)
             (and (mplusp sum) (not (mplusp (funcall factorer sum)))))
           (regrouped (sums whole)
             (let* ((constant (find-if #'mnump sums))
                    (others (remove-if #'mnump sums))
                    (taker (and constant (find-if (lambda (sum) (splits-p (add sum constant))) others))))
               (cond ((null (cdr others)) whole)
                     (taker (addn (mapcar #'again (cons (add taker constant) (remove taker others))) t))
                     (t (addn (mapcar #'again sums) t)))))
           (again (sum)
             (if (mplusp sum) (factored-in-groups sum factorer) sum)))
    (let ((expression (specrepcheck expression)))
      (cond ((mbagp expression)
             (simplifya (cons (list (caar expression))
                              (mapcar (lambda (entry) (factored-in-groups entry factorer)) (cdr expression)))
                        t))
            ((mnump expression) (funcall factorer expression))
            (t (within (funcall factorer expression)))))))

(defmfun $factorsum (expression)
  "`factorsum(expr)`
Factors `expr`, and then, in each factor that is a sum, the groups of terms that share no variable with the rest.
Example: factorsum(a^2 + 2*a*b + b^2 + x^2 - 1) => (x-1)*(x+1)+(b+a)^2"
  (factored-in-groups expression #'$factor))

(defmfun $gfactorsum (expression)
  "`gfactorsum(expr)`
Like `factorsum`, with `gfactor` in the place of `factor`.
Example: gfactorsum(a^2 + 2*a*b + b^2 + x^2 + 2*x*y + y^2) => (y+x-%i*(b+a))*(y+x+%i*(b+a))"
  (factored-in-groups expression #'$gfactor))
