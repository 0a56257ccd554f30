;;;; Elimination of variables by resultants.

(in-package :maxima)

(defun eliminate-variable (polynomials variable)
  "The resultants in VARIABLE of the first of POLYNOMIALS that has it with each of the others."
  (let* ((tail (member-if-not (lambda (polynomial) (freeof variable polynomial)) polynomials))
         (before (ldiff polynomials tail)))
    (if tail
        (mapcar (lambda (other) ($resultant (car tail) other variable)) (revappend (cdr tail) before))
        (reverse polynomials))))

(defmfun $eliminate (equations variables)
  "`eliminate([eqn_1, ..., eqn_n], [x_1, ..., x_k])`
Removes the variables one after another by resultants, which leaves `n - k` expressions that vanish wherever the
equations hold. If `k = n`, the result is a list of one value of the last variable, from `solve`.
Example: eliminate([x = t^2, y = t^3], [t]) => [x^3-y^2]
Example: eliminate([x + y = 3, x - y = 1], [x, y]) => [1]"
  (unless (and ($listp equations) ($listp variables))
    (merror "eliminate: expected a list of equations and a list of variables; found: ~M and ~M" equations variables))
  (let ((polynomials (mapcar #'equation-difference (cdr equations)))
        (variables (cdr variables)))
    (cond ((null (cdr polynomials)) (merror "eliminate: can't eliminate from only one equation."))
          ((> (length variables) (length polynomials)) (merror "eliminate: more variables than equations."))
          ((< (length variables) (length polynomials))
           (cons '(mlist) (reduce #'eliminate-variable variables :initial-value polynomials)))
          (t (let* ((eliminant (car (reduce #'eliminate-variable (butlast variables) :initial-value polynomials)))
                    (variable (car (last variables)))
                    (solutions (let (($programmode t)) ($solve eliminant variable)))
                    (solution (and ($listp solutions) (car (last (cdr solutions))))))
               (unless (and solution (alike1 (cadr solution) variable) (freeof variable (caddr solution)))
                 (merror "eliminate: cannot solve ~M for ~M." eliminant variable))
               (list '(mlist) (caddr solution)))))))
