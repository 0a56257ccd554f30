;;;; Systems of linear equations, and their matrices.

(in-package :maxima)

(defmvar $linsolvewarn t
  "Whether `linsolve` reports the equations that follow from the others. Default: `true`.
Example: block([linsolvewarn: false], linsolve([x = 1, 2*x = 2], [x])) => [x = 1]")

(defmvar $linsolve_params t
  "Whether `linsolve` gives each unknown that stays free a new parameter `%r1`, `%r2`, .... Default: `true`.
Example: block([linsolve_params: false], linsolve([x + y = 1], [x, y])) => [x = 1-y]")

(defmvar $backsubst t
  "When false, `linsolve` stops at a triangular system, so values may hold other unknowns. Default: `true`.
Example: block([backsubst: false], linsolve([x + y = 3, x - y = 1], [x, y])) => [x = 3-y,y = 1]")

(defmvar $globalsolve nil
  "When true, the solution of a linear system is assigned to its unknowns. Default: `false`.
Example: block([globalsolve: true], linsolve([x + y = 3, x - y = 1], [x, y]), x) => 2")

(defmvar $programmode t
  "When false, `solve`, `linsolve`, `realroots` and `allroots` show each solution under a label, and give the
labels. Default: `true`.
Example: block([programmode: false], symbolp(first(linsolve([x = 1], [x])))) => true")

(defmvar $%rnum 0
  "The number of the last parameter `%r1`, `%r2`, ... that was made for a solution.
Example: block([%rnum: 6], linsolve([], [x])) => [x = %r7]")

(defmvar $%rnum_list (list '(mlist))
  "The parameters in the last result of `solve`, `linsolve` or `algsys`, in the order in which they were made.
Example: (linsolve([x + y = z], [x, y, z]), %rnum_list) => [%r1,%r2]")

(defun make-param ()
  "A new parameter for a solution, which joins `%rnum_list`."
  (unless (and (integerp $%rnum) ($listp $%rnum_list))
    (merror "solve: %rnum must be an integer and %rnum_list a list; found: ~M and ~M" $%rnum $%rnum_list))
  (let ((parameter ($concat '$%r (incf $%rnum))))
    (setf $%rnum_list (append $%rnum_list (list parameter)))
    parameter))

(defun linear-equation-side (equation)
  "The expression that EQUATION sets to zero. A matrix of one entry stands for that entry."
  (let ((e (specrepcheck equation)))
    (cond ((op-equalp e 'mequal) (sub (linear-equation-side (cadr e)) (linear-equation-side (caddr e))))
          ((and ($matrixp e) (= (matrix-height e) (matrix-width e) 1)) (linear-equation-side (cadr (cadr e))))
          (t e))))

(defun unknown-positions (unknowns)
  "A function that gives the position of an expression among UNKNOWNS, or NIL."
  (let ((symbols (make-hash-table :test #'eq))
        (position -1))
    (dolist (unknown unknowns)
      (setf (gethash unknown symbols) (incf position)))
    (lambda (e) (if (atom e) (values (gethash e symbols)) (position e unknowns :test #'alike1)))))

(defun numeric-linear-row (e count position-of)
  "The COUNT coefficients of E and its constant term, if it is a sum of rational multiples of unknowns and a
rational number."
  (let ((row (make-array (1+ count) :initial-element 0)))
    (dolist (term (if (mplusp e) (cdr e) (list e)) (coerce row 'list))
      (let* ((is-multiple (and (mtimesp term) (null (cdddr term)) ($ratnump (cadr term))))
             (position (and (not ($ratnump term)) (funcall position-of (if is-multiple (caddr term) term)))))
        (cond (position (setf (svref row position) (if is-multiple (cadr term) 1)))
              (($ratnump term) (setf (svref row count) term))
              (t (return nil)))))))

(defun linear-system-rows (sides unknowns)
  "For each expression of SIDES, the coefficients of UNKNOWNS and then the constant term."
  (let ((position-of (unknown-positions unknowns))
        (count (length unknowns)))
    (mapcar (lambda (e)
              (or (numeric-linear-row e count position-of)
                  (linear-row e unknowns)
                  (merror "linsolve: the equations must be linear in ~M; found: ~M" (cons '(mlist) unknowns) e)))
            sides)))

(defun unique-rational-solution (rows unknowns)
  "The equations for UNKNOWNS, if ROWS are as many, rational and independent."
  (let ((reduced (and (not modulus) (= (length rows) (length unknowns)) (rational-reduced-rows rows))))
    (when (and reduced (= (length reduced) (length rows)) (eql (car (last (car (last reduced)) 2)) 1))
      (mapcar (lambda (unknown row) (list '(mequal simp) unknown (neg (car (last row))))) unknowns reduced))))

(defun report-dependent-equations (numbers)
  (when (and numbers $linsolvewarn (not *case-conditions*))
    (mtell "solve: dependent equations eliminated: ~A~%" (format nil "~A" (mapcar #'1+ (reverse numbers))))))

(defun value-from-row (row pivot values)
  "The value of the unknown at PIVOT, from its monic ROW and the VALUES of the others."
  (let* ((position -1)
         (terms (mapcar (lambda (entry value) (if (= (incf position) pivot) 0 (mul entry value)))
                        row (append values '(1))))
         ($algebraic (or $algebraic (notevery #'plain-rational-function-p row))))
    (sratsimp (neg (addn terms t)))))

(defun solution-by-elimination (rows unknowns)
  "The equations that solve ROWS, in the order in which UNKNOWNS were eliminated; NIL if there is no solution."
  (multiple-value-bind (reduced rank columns numbers)
      (eliminated-rows (or rows (list (make-list (1+ (length unknowns)) :initial-element 0)))
                       :simplest-entry :reduced $backsubst :monic t)
    (when (every (lambda (row) (or (zerop1 (car (last row))) (zero-in-case-p (car (last row)))))
                 (nthcdr rank reduced))
      (report-dependent-equations (and rows (nthcdr rank numbers)))
      (let ((values (copy-list unknowns))
            (free (and $linsolve_params (nthcdr rank columns))))
        (dolist (column (reverse free))
          (setf (nth column values) (make-param)))
        (flet ((equation (column value) (list '(mequal simp) (nth column unknowns) value)))
          (nconc (with-kernel-order (mapcar (lambda (column) (nth column values)) free)
                   (lambda ()
                     (mapcar (lambda (column row) (equation column (value-from-row row column values)))
                             (subseq columns 0 rank) reduced)))
                 (mapcar (lambda (column) (equation column (nth column values))) free)))))))

(defun kernels-by-appearance (sides)
  "The kernels of SIDES from the least to the most main: those of an earlier expression rank higher."
  (let ((kernels '()))
    (dolist (side sides kernels)
      (setf kernels (append (remove-if (lambda (kernel) (member kernel kernels :test #'alike1))
                                       (cdr (let (($ratprint nil)) ($showratvars side))))
                            kernels)))))

(defun solve-linear-system (sides unknowns)
  "The equations for UNKNOWNS that make each of SIDES zero; in their order, unless `programmode` is false."
  (let ((rows (let (($ratfac nil)) (linear-system-rows sides unknowns))))
    (or (and $programmode $backsubst (unique-rational-solution rows unknowns))
        (let ((solution (with-kernel-order (kernels-by-appearance sides)
                          (lambda () (solution-by-elimination rows unknowns))))
              (position-of (unknown-positions unknowns)))
          (if $programmode
              (sort solution #'< :key (lambda (equation) (funcall position-of (cadr equation))))
              solution)))))

(defun with-kernel-order (kernels function)
  "Calls FUNCTION while rational forms rank KERNELS, from the least to the most main, below those of `ratvars`."
  (let* ((unranked (remove-if (lambda (kernel) (member kernel (cdr $ratvars) :test #'alike1)) kernels))
         ($ratvars (cons '(mlist simp) (append unranked (cdr $ratvars)))))
    (funcall function)))

(defun linear-unknowns (unknowns)
  "The distinct elements of UNKNOWNS, which is a list or a single unknown."
  (let ((unknowns (mapcar #'specrepcheck (if ($listp unknowns) (cdr unknowns) (list unknowns)))))
    (dolist (unknown unknowns (remove-duplicates unknowns :test #'alike1 :from-end t))
      (cond ((mnump unknown) (merror "solve: variable must not be a number; found: ~M" unknown))
            ((or (mplusp unknown) (mtimesp unknown) (mbagp unknown) (and (mexptp unknown) (integerp (caddr unknown))))
             (merror "solve: unacceptable variable: ~M" unknown))))))

(defun presented-linear-solution (equations)
  "EQUATIONS as assignments if `globalsolve` is true, and under labels if `programmode` is false."
  (when $globalsolve
    (setf equations (mapcar (lambda (equation)
                              (mset (cadr equation) (caddr equation))
                              (cons '(msetq simp) (cdr equation)))
                            equations)))
  (when (and equations (not $programmode))
    (mtell "Solution:~%")
    (setf equations (mapcar #'display-labelled equations)))
  (cons '(mlist simp) equations))

(defmfun $linsolve (equations unknowns)
  "`linsolve([eqn_1, ..., eqn_m], [x_1, ..., x_n])`
Solves linear equations; an expression stands for the equation that sets it to 0. Unknowns that stay free get
parameters, and an inconsistent system gives `[]`. See `linsolve_params`, `backsubst` and `globalsolve`.
Example: linsolve([x + y = a, x - y = 1], [x, y]) => [x = (a+1)/2,y = (a-1)/2]
Example: linsolve([x + 2*y = 1], [x, y]) => [x = 1-2*%r1,y = %r1]"
  (let ((sides (mapcar #'linear-equation-side (if ($listp equations) (cdr equations) (list equations))))
        (unknowns (linear-unknowns unknowns)))
    (dolist (side sides)
      (when (mbagp side)
        (merror "linsolve: expected an equation between scalars; found: ~M" side)))
    (setf $%rnum_list (list '(mlist)))
    (presented-linear-solution
     (let* ((is-float (keeps-floats-p sides))
            ($keepfloat nil)
            ($ratprint (and $ratprint (not is-float)))
            (solution (and unknowns (solve-in-case (lambda (sides) (solve-linear-system (cdr sides) unknowns))
                                                   (cons '(mlist simp) sides) unknowns))))
       (if is-float (mapcar #'$float solution) solution)))))

(defun coefficient-rows (who equations unknowns is-augmented)
  (dolist (argument (list equations unknowns))
    (unless ($listp argument)
      (improper-arg-err argument who)))
  (mapcar (lambda (equation)
            (let ((side (linear-equation-side equation)))
              (nconc (mapcar (lambda (unknown) (ratdisrep ($ratcoef side unknown 1))) (cdr unknowns))
                     (and is-augmented (list (term-without-unknowns side (cdr unknowns)))))))
          (cdr equations)))

(defun term-without-unknowns (e unknowns)
  (dolist (unknown unknowns e)
    (setf e (maxima-substitute 0 unknown e))))

(defmfun $coefmatrix (equations unknowns)
  "`coefmatrix([eqn_1, ..., eqn_m], [x_1, ..., x_n])`
The matrix of the coefficients of the unknowns in linear equations.
Example: coefmatrix([a*x + y = 1, x = 2*y], [x, y]) => matrix([a,1],[1,-2])"
  (matrix-of-rows (coefficient-rows '$coefmatrix equations unknowns nil)))

(defmfun $augcoefmatrix (equations unknowns)
  "`augcoefmatrix([eqn_1, ..., eqn_m], [x_1, ..., x_n])`
The coefficient matrix of linear equations, with a last column of their constant terms, taken to the left side.
Example: augcoefmatrix([a*x + y = 1, x = 2*y], [x, y]) => matrix([a,1,-1],[1,-2,0])"
  (matrix-of-rows (coefficient-rows '$augcoefmatrix equations unknowns t)))
