;;;; Inverses: from the adjoint, by LU decomposition, on FLINT for rational entries, and under `ratmx`
;;;; by fraction-free Gauss-Jordan elimination.

(in-package :maxima)

(defmvar $detout nil
  "When true, and `doallmxops` and `doscmxops` are false, an inverse keeps the determinant outside.
As a flag of `ev` it sets all three. Default: `false`.
Example: ev(invert(matrix([a, b], [c, d])), detout) => matrix([d,-b],[-c,a])/(a*d-b*c)")

(defmvar $invert_method nil
  "How `invert` works: `adjoint`, `lu` or `gausselim`. At first it is `false`, which chooses by
`invert_by_adjoint_size_limit`.
Example: block([invert_method: lu], invert(matrix([0, a], [b, c]))) => matrix([-c/(a*b),1/b],[1/a,0])")

(defmvar $invert_by_adjoint_size_limit 8
  "The largest number of rows for which `invert` chooses the adjoint method. Default: 8.
Example: block([invert_by_adjoint_size_limit: 0], invert(matrix([a, 0], [0, b]))) => matrix([1/a,0],[0,1/b])")

(defun singular-matrix-error ()
  (setq *case-is-undefined* t)
  (merror "invert: the matrix is singular."))

(defun pivot-position (column)
  "The position in the list COLUMN of the largest entry if all are numbers, or else of the first nonzero one."
  (if (and (every #'mnump column) (notevery #'$ratnump column))
      (let* ((sizes (mapcar (lambda (x) (if (mnegp x) (neg x) x)) column))
             (largest (reduce (lambda (a b) (if (mnegp (sub a b)) b a)) sizes)))
        (and (not (zerop1 largest)) (position largest sizes)))
      (position-if #'nonzero-divisor-p column)))

(defun lu-decomposition (rows)
  "Factors the square matrix with the Lisp lists ROWS, which it overwrites. Gives NIL if no pivot is found, or
else (SIGN . STEPS). Each step is (NUMBER . ROW): a row, with the multipliers of L left of the diagonal
and U from there on, and its number in the matrix. SIGN is that of this permutation."
  (let ((steps (coerce (loop for row in rows for number from 0 collect (cons number row)) 'vector))
        (sign 1))
    (dotimes (k (length steps) (cons sign (coerce steps 'list)))
      (let ((offset (pivot-position (loop for i from k below (length steps) collect (nth k (cdr (svref steps i)))))))
        (unless offset
          (return nil))
        (unless (zerop offset)
          (rotatef (svref steps k) (svref steps (+ k offset)))
          (setf sign (- sign))))
      (loop with pivot = (nthcdr k (cdr (svref steps k)))
            for i from (1+ k) below (length steps)
            do (let ((row (nthcdr k (cdr (svref steps i)))))
                 (setf (car row) (div (car row) (car pivot))
                       (cdr row) (mapcar (lambda (x y) (sub x (mul (car row) y))) (cdr row) (cdr pivot))))))))

(defun lu-determinant (decomposition)
  (muln (cons (car decomposition) (loop for step in (cdr decomposition) for k from 0 collect (nth k (cdr step)))) t))

(defun minus-inner-product (start as bs)
  "START less the products of AS and BS, as far as the shorter goes."
  (mapc (lambda (a b) (setf start (sub start (mul a b)))) as bs)
  start)

(defun lu-inverse-column (decomposition column)
  "The column of the inverse with the number COLUMN, counted from 0."
  (let ((forward '()) (solution '()) (k (length (cdr decomposition))))
    (dolist (step (cdr decomposition))
      (push (minus-inner-product (if (= (car step) column) 1 0) (cdr step) (reverse forward)) forward))
    (dolist (step (reverse (cdr decomposition)) solution)
      (let ((upper (nthcdr (decf k) (cdr step))))
        (push (div (minus-inner-product (pop forward) (cdr upper) solution) (car upper)) solution)))))

(defun keeps-determinant-out-p ()
  (and $detout (not $doallmxops) (not $doscmxops)))

(defun map-entries (function matrix)
  (matrix-of-rows (mapcar (lambda (row) (mapcar function (cdr row))) (cdr matrix))))

(defun inverse-by-lu (matrix)
  (let* ((decomposition (or (lu-decomposition (rows-of-matrix matrix)) (singular-matrix-error)))
         (columns (loop for column below (matrix-height matrix) collect (lu-inverse-column decomposition column)))
         (inverse (matrix-of-rows (transposed-rows columns))))
    (if (keeps-determinant-out-p)
        (let ((determinant (lu-determinant decomposition)))
          (div (map-entries (lambda (entry) (mul entry determinant)) inverse) determinant))
        inverse)))

(defun inverse-by-adjoint (matrix)
  (let* ((adjoint ($adjoint matrix))
         (determinant (let (($scalarmatrixp t))
                        (multiplymatrices (cadr matrix) (cons '(mlist) (mapcar #'cadr (cdr adjoint)))))))
    (unless (nonzero-divisor-p determinant)
      (singular-matrix-error))
    (let ((reciprocal (div 1 determinant)))
      (if (keeps-determinant-out-p)
          (mul reciprocal adjoint)
          (map-entries (lambda (entry) (mul reciprocal entry)) adjoint)))))

(defun rational-adjoint-over-determinant (matrix)
  (let* ((matrix (map-entries #'sratsimp matrix))
         (determinant (ratdisrep (determinant-in-rational-form matrix))))
    (unless (nonzero-divisor-p determinant)
      (singular-matrix-error))
    (mul (div 1 determinant) (map-entries #'$rat ($adjoint matrix)))))

(defun inverse-in-rational-form (matrix)
  (let ((size (matrix-height matrix)))
    (multiple-value-bind (rows rank columns)
        (eliminated-rows (rows-of-matrix ($addcol matrix ($ident size))) :simplest-row :reduced t :monic t)
      (unless (= (nth (1- rank) columns) (1- size))
        (singular-matrix-error))
      (map-entries #'$rat (matrix-of-rows (mapcar (lambda (row) (nthcdr size row)) rows))))))

(defun inverse-matrix (matrix &optional (method $invert_method))
  "The inverse of MATRIX by METHOD, which is a value of `invert_method`."
  (let ((size (matrix-height (square-matrix-argument '$invert matrix))))
    (cond ((not (member method '(nil $adjoint %adjoint $lu $gausselim)))
           (merror "invert: invert_method must be adjoint, lu, gausselim or false; found: ~M" method))
          ((zerop size) matrix)
          ((and $ratmx (keeps-determinant-out-p)) (rational-adjoint-over-determinant matrix))
          ($ratmx (inverse-in-rational-form matrix))
          ((and (every-entry-p (lambda (entry) (or (integerp entry) (ratnump entry))) matrix)
                (not (keeps-determinant-out-p)))
           (matrix-of-rows (or (rational-inverse (rows-of-matrix matrix)) (singular-matrix-error))))
          ((if method (member method '($lu $gausselim)) (mnegp (sub $invert_by_adjoint_size_limit size))) (inverse-by-lu matrix))
          (t (inverse-by-adjoint matrix)))))

(defmfun $invert (matrix)
  "`invert(m)`
The inverse of a square matrix, which is also `m^^-1`. `invert_method` and `detout` decide its form.
Example: invert(matrix([1, 2], [3, 4])) => matrix([-2,1],[3/2,-1/2])"
  (let ((inverse (inverse-matrix matrix)))
    (if (and $scalarmatrixp ($matrixp inverse) (= (matrix-height inverse) 1)) (cadr (cadr inverse)) inverse)))

(defmfun $invert_by_adjoint (matrix)
  "`invert_by_adjoint(m)`
The inverse of `m`, as its adjoint over its determinant.
Example: invert_by_adjoint(matrix([a, b], [0, 1])) => matrix([1/a,-b/a],[0,1])"
  (inverse-matrix matrix '$adjoint))

(defmfun $invert_by_lu (matrix)
  "`invert_by_lu(m)`
The inverse of `m`, by LU decomposition.
Example: invert_by_lu(matrix([2.0, 0], [0, 4.0])) => matrix([0.5,0],[0,0.25])"
  (inverse-matrix matrix '$lu))

(defmfun $invert_by_gausselim (matrix)
  "`invert_by_gausselim(m)`
The inverse of `m`, by Gaussian elimination.
Example: invert_by_gausselim(matrix([0, 2], [3, 1])) => matrix([-1/6,1/3],[1/2,0])"
  (inverse-matrix matrix '$gausselim))
