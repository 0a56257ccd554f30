;;;; Functional decomposition of a polynomial, by approximate roots (Kozen and Landau, "Polynomial
;;;; decomposition algorithms", 1989).

(in-package :maxima)

(defun approximate-root (coefficients degree order variable)
  "The monic polynomial of DEGREE without a constant term whose power ORDER has the leading terms of the
polynomial with the alist COEFFICIENTS, made monic."
  (let ((root (make-array degree :initial-element 1)))
    (flet ((below-leading (k)
             (div (or (cdr (assoc (- (caar coefficients) k) coefficients)) 0) (cdar coefficients))))
      (loop for k from 1 below degree
            do (setf (aref root k)
                     ($ratsimp (div (addn (loop for j from 1 to k
                                                collect (mul (- (* j (1+ order)) (* k order))
                                                             (below-leading j)
                                                             (aref root (- k j))))
                                          t)
                                    (* k order))))))
    (addn (loop for k below degree collect (mul (aref root k) (power variable (- degree k)))) t)))

(defun outer-polynomial (polynomial inner variable)
  "The polynomial that gives POLYNOMIAL when INNER is put for VARIABLE, or NIL."
  (loop with terms = '()
        for exponent from 0
        until (eql polynomial 0)
        do (destructuring-bind (quotient remainder) (cdr ($divide polynomial inner variable))
             (unless (freeof variable remainder)
               (return nil))
             (push (mul remainder (power variable exponent)) terms)
             (setq polynomial quotient))
        finally (return ($ratsimp (addn terms t) variable))))

(defun composition-factors (polynomial variable)
  "Polynomials whose composition is POLYNOMIAL, outermost first."
  (let* ((coefficients (polynomial-coefficients polynomial variable))
         (degree (or (caar coefficients) 0)))
    (or (loop for inner-degree from 2 to (floor degree 2)
              thereis (and (zerop (mod degree inner-degree))
                           (let* ((inner ($num ($ratsimp (approximate-root coefficients inner-degree
                                                                           (/ degree inner-degree) variable)
                                                         variable)))
                                  (outer (outer-polynomial polynomial inner variable)))
                             (and outer (append (composition-factors outer variable) (list inner))))))
        (list polynomial))))

(defun shift-of-pure-power (polynomial variable)
  "The linear polynomial, other than VARIABLE, of which POLYNOMIAL is a scaled power plus a constant; or NIL."
  (let* ((coefficients (polynomial-coefficients polynomial variable))
         (degree (or (caar coefficients) 0))
         (second (and (> degree 1) (cdr (assoc (1- degree) coefficients)))))
    (when second
      (let* ((shift ($num ($ratsimp (add variable (div second (mul degree (cdar coefficients)))) variable)))
             (outer (polynomial-coefficients (outer-polynomial polynomial shift variable) variable)))
        (and (every (lambda (term) (member (car term) (list 0 degree))) outer) shift)))))

(defun with-shifts-moved-inward (factors variable)
  "The composition FACTORS, with each shifted power made a plain one by shifting the factor after it."
  (let ((shift (and factors (shift-of-pure-power (first factors) variable))))
    (cond (shift (cons (outer-polynomial (first factors) shift variable)
                       (if (rest factors)
                           (with-shifts-moved-inward
                               (cons ($ratsimp (maxima-substitute (second factors) variable shift) variable) (cddr factors))
                             variable)
                           (list shift))))
          (factors (cons (first factors) (with-shifts-moved-inward (rest factors) variable))))))

(defmfun $polydecomp (polynomial variable)
  "`polydecomp(p, x)`
A list of polynomials in `x` whose composition, outermost first, is `p`. Only the last may be linear.
Example: polydecomp(x^6 + 2*x^4 + x^2 + 5, x) => [x^3+2*x^2+x+5,x^2]"
  (when (mnump variable)
    (merror "polydecomp: second argument must be a variable; found: ~M" variable))
  (let ((polynomial ($ratsimp (specrepcheck polynomial) variable)))
    (unless (or (eql polynomial 0) (polynomial-coefficients polynomial variable))
      (merror "polydecomp: first argument must be a polynomial in ~M; found: ~M" variable polynomial))
    (cons '(mlist simp) (with-shifts-moved-inward (composition-factors polynomial variable) variable))))
