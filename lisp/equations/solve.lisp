;;;; The command `solve`: its arguments, its options, systems, and the presentation of solutions.

(in-package :maxima)

(defmvar $multiplicities '$not_set_yet
  "The multiplicity of each solution that `solve` or `realroots` last gave.
Example: (solve((x - 1)^3, x), multiplicities) => [3]")

(defmvar $solvedecomposes t
  "When true, as at first, `solve` tries to write a polynomial of high degree as a composition.
Example: block([solvedecomposes: false], length(solve((x + 1)^5 = 2, x))) => 1")

(defmvar $solveexplicit nil
  "When true, `solve` leaves out the equations that it could not solve for the unknown; at first false.
Example: block([solveexplicit: true], solve((x - 1)*(x^5 + x + 3), x)) => [x = 1]")

(defmvar $solvefactors t
  "When true, as at first, `solve` factors a polynomial before it uses a formula.
Example: block([solvefactors: false], length(solve(x^5 + x^4 + 1, x))) => 1")

(defmvar $solvenullwarn t
  "When true, as at first, `solve` warns of an empty list of equations or of unknowns.
Example: block([solvenullwarn: false], solve([], [])) => []")

(defmvar $solveradcan nil
  "When true, `solve` applies `radcan` to the equation first; at first false.
Example: block([solveradcan: true], solve(log(x^2 + x) - log(x) = 1, x)) => [x = %e-1]")

(defmvar $solvetrigwarn t
  "When true, as at first, `solve` warns that inverting a periodic or even function loses solutions.
Example: block([solvetrigwarn: false], solve(sin(x) = 1/2, x)) => [x = %pi/6]")

(defmvar $breakup t
  "When true, as at first, and `programmode` is false, `solve` gives labels to the repeated parts of
the roots of cubics and quartics.
Example: breakup => true")

(defmvar $dispflag t
  "When false, `solve` does not show the labels that it makes when `programmode` is false; at first true.
Example: block([programmode: false, dispflag: false], length(solve(x^2 = 2, x))) => 2")

(defun label-for-solve (e)
  "A new intermediate label for E, shown unless `dispflag` is false."
  (if $dispflag (display-labelled e) (make-intermediate-label e)))

(defun equation-residuals (e)
  "The expressions that are zero where E holds. E is an equation, an expression, or a collection of them."
  (let ((e (specrepcheck e)))
    (cond ((call-of-p e 'mlist '$set '$matrix) (mapcan #'equation-residuals (cdr e)))
          ((call-of-p e 'mlessp 'mleqp 'mgreaterp 'mgeqp 'mnotequal '$notequal)
           (merror "solve: cannot solve inequalities."))
          ((call-of-p e 'mequal '$equal)
           (let ((difference (sub (specrepcheck (cadr e)) (specrepcheck (caddr e)))))
             (if (mbagp difference) (equation-residuals difference) (list difference))))
          (t (list e)))))

(defun given-unknowns (unknowns)
  "The distinct unknowns in the second argument of `solve`."
  (let ((unknowns (mapcar #'specrepcheck (if (call-of-p unknowns 'mlist '$set) (cdr unknowns) (list unknowns)))))
    (when (some #'mnump unknowns)
      (merror "solve: all variables must not be numbers."))
    (remove-duplicates unknowns :test #'alike1 :from-end t)))

(defun implied-unknowns (residuals)
  "The unknowns of a call of `solve` that names none."
  (let* (($listconstvars nil)
         (unknowns (reverse (cdr ($listofvars `((mlist simp) ,@residuals))))))
    (when (> (length unknowns) (length residuals))
      (merror "solve: more unknowns than equations.~%Unknowns given :  ~%~M~%Equations given:  ~%~M"
              `((mlist simp) ,@unknowns) `((mlist simp) ,@residuals)))
    unknowns))

(defun linear-in-unknowns-p (e unknowns)
  "True if the polynomial E has a total degree of at most one in UNKNOWNS."
  (flet ((free-p (part) (every (lambda (unknown) (freeof unknown part)) unknowns)))
    (cond ((or (member e unknowns :test #'alike1) (free-p e)) t)
          ((mplusp e) (every (lambda (term) (linear-in-unknowns-p term unknowns)) (cdr e)))
          ((mtimesp e)
           (let ((dependent (remove-if #'free-p (cdr e))))
             (and (null (cdr dependent)) (linear-in-unknowns-p (car dependent) unknowns)))))))

(defun common-zeros-of (numerators unknowns)
  "The lists of equations that make all the NUMERATORS zero."
  (let ((equations `((mlist simp) ,@numerators))
        (variables `((mlist simp) ,@unknowns)))
    (if (every (lambda (e) (linear-in-unknowns-p e unknowns)) numerators)
        (let ((solution ($linsolve equations variables)))
          (and (cdr solution) (list solution)))
        (cdr ($algsys equations variables)))))

(defun solve-system (residuals unknowns)
  "The value of `solve` for several equations or unknowns."
  (let ((restricted (remove-if-not (lambda (e) (some (lambda (x) (singular-parts e x)) unknowns)) residuals)))
    `((mlist simp)
      ,@(remove-if (lambda (solution)
                     (and (every #'mequalp (cdr solution))
                          (some (lambda (e) (undefined-at-p e (cdr solution))) restricted)))
                   (common-zeros-of (mapcar #'rational-numerator residuals) unknowns)))))

(defun merge-equal-solutions (solutions)
  "SOLUTIONS, each an equation and a multiplicity, with the multiplicities of equal ones added."
  (let ((merged '()))
    (dolist (solution solutions merged)
      (let ((earlier (assoc (car solution) merged :test #'alike1)))
        (if earlier
            (incf (cdr earlier) (cdr solution))
            (setf merged (nconc merged (list (cons (car solution) (cdr solution))))))))))

(defun label-solutions (heading solutions)
  "Shows SOLUTIONS under HEADING, and returns their labels."
  (when (and solutions $dispflag)
    (mtell heading))
  (mapcar (lambda (solution)
            (prog1 (label-for-solve (car solution))
              (when (and $dispflag (> (cdr solution) 1))
                (mtell "solve: multiplicity ~M~%" (cdr solution)))))
          solutions))

(defun solve-single (residual unknown)
  "The value of `solve` for one equation in one unknown. Sets `multiplicities`."
  (let* ((variable (if (symbolp unknown) unknown (gensym "UNKNOWN")))
         (e (if (symbolp unknown) residual (maxima-substitute variable unknown residual)))
         (found (solve-in-case (lambda (e) (equation-solutions e variable))
                               (if $solveradcan ($radcan e) e) (list variable))))
    (if (eq found :all)
        '$all
        (flet ((restored (test)
                 (mapcar (lambda (solution)
                           (if (symbolp unknown)
                               solution
                               (cons (maxima-substitute unknown variable (car solution)) (cdr solution))))
                         (remove-if-not (lambda (solution) (funcall test (car solution) variable))
                                        (merge-equal-solutions found)))))
          (let ((solved (restored #'explicit-solution-p))
                (unsolved (and (not $solveexplicit) (restored (complement #'explicit-solution-p)))))
            (setf $multiplicities `((mlist simp) ,@(mapcar #'cdr (append solved unsolved))))
            `((mlist simp)
              ,@(if $programmode
                    (mapcar #'car (append solved unsolved))
                    (append (label-solutions "solve: the roots of:~%" unsolved)
                            (label-solutions "solve: solution:~%" solved)))))))))

(defmfun $solve (equations &optional (unknowns nil unknowns-given))
  "`solve(eqn, x)`, `solve([eqn_1, ..., eqn_n], [x_1, ..., x_n])`
Solves equations exactly; an expression stands for `expr = 0`. One equation in one unknown gives a list of
equations, or `all`, and sets `multiplicities`; what could not be solved stays in the list as an equation. A
system gives a list of lists, by `linsolve` or `algsys`. An unknown may be a call or a subscripted name. The
unknowns may be left out if there are no more of them than equations.
Example: solve(x^2 - 3*x + 2, x) => [x = 1,x = 2]
Example: solve(log(x + 1) = a, x) => [x = %e^a-1]
Example: solve([x + y = 3, x - y = 1], [x, y]) => [[x = 2,y = 1]]"
  (let* ((residuals (equation-residuals equations))
         (unknowns (if unknowns-given (given-unknowns unknowns) (implied-unknowns residuals))))
    (setf $multiplicities (list '(mlist simp)))
    (when $solvenullwarn
      (unless unknowns (mtell "solve: variable list is empty, continuing anyway.~%"))
      (unless residuals (mtell "solve: equation list is empty, continuing anyway.~%")))
    (cond ((null residuals) (list '(mlist simp)))
          ((and (null (cdr residuals)) (zerop1 (car residuals))) '$all)
          ((null unknowns) (list '(mlist simp)))
          ((or (cdr residuals) (cdr unknowns))
           (solve-in-case (lambda (residuals) (solve-system (cdr residuals) unknowns))
                          (cons '(mlist simp) residuals) unknowns))
          (t (solve-single (car residuals) (car unknowns))))))
