;;;; Making matrices, and taking them apart. A matrix is `(($matrix) row…)`, and each row a Maxima list.

(in-package :maxima)

(defconstant +most-matrix-entries+ 200000000 "No larger matrix is built.")

(defun matrix-of-rows (rows)
  "The matrix whose ROWS are Lisp lists of simplified entries. It shares them.
A single row is left to the simplifier, which may make it a scalar."
  (cons (if (cdr rows) '($matrix simp) '($matrix)) (mapcar (lambda (row) (cons '(mlist simp) row)) rows)))

(defun rows-of-matrix (matrix)
  "The rows of MATRIX as new Lisp lists."
  (mapcar (lambda (row) (copy-list (cdr row))) (cdr matrix)))

(defun matrix-height (matrix)
  (length (cdr matrix)))

(defun matrix-width (matrix)
  (length (cdr (cadr matrix))))

(defmfun $matrixp (expression)
  "`matrixp(expr)`
Whether `expr` is a matrix.
Example: map(matrixp, [matrix([1]), [[1]]]) => [true,false]"
  (and (consp expression) (consp (car expression)) (eq (caar expression) '$matrix)))

(defun check-matrix-rows (rows)
  (dolist (row rows)
    (unless ($listp row)
      (merror "matrix: row must be a list; found: ~M" row))
    (unless (= (length row) (length (car rows)))
      (merror "matrix: all rows must be the same length."))))

(defun matrix-argument (who expression)
  "EXPRESSION, which the function WHO needs to be a matrix."
  (unless ($matrixp expression)
    (merror "~M: argument must be a matrix; found: ~M" who expression))
  (check-matrix-rows (cdr expression))
  expression)

(defun square-matrix-argument (who expression)
  (let ((matrix (matrix-argument who expression)))
    (unless (= (matrix-height matrix) (matrix-width matrix))
      (merror "~M: matrix must be square; found ~M rows, ~M columns." who (matrix-height matrix) (matrix-width matrix)))
    matrix))

(defmfun $matrix (&rest rows)
  "`matrix(row_1, ..., row_n)`
The matrix with these rows, which are lists of one length. `+`, `-`, `*`, `/` and `^` work entry by entry;
`.` is the matrix product and `^^` the matrix power.
Example: matrix([1, 2], [3, 4]) . matrix([x], [y]) => matrix([2*y+x],[4*y+3*x])"
  (check-matrix-rows rows)
  (cons '($matrix) rows))

(defprop $matrix simplify-matrix operators)

(defprop %matrix simplify-quoted-matrix operators)

(defun simplify-quoted-matrix (form unit simplified)
  "A quoted matrix is a matrix all the same."
  (let ((rows (cdr (simpargs form simplified))))
    (if (every (lambda (row) (and ($listp row) (= (length row) (length (car rows))))) rows)
        (simplify-matrix (cons '($matrix) rows) unit t)
        (cons '(%matrix simp) rows))))

(defun tabulate-matrix (who height width entry)
  "The HEIGHT by WIDTH matrix of the values of ENTRY at each row and column number."
  (dolist (size (list height width))
    (unless (and (integerp size) (>= size 0))
      (merror "~M: a dimension must be a nonnegative integer; found: ~M" who size)))
  (when (> (* height (1+ width)) +most-matrix-entries+)
    (merror "~M: a matrix of ~M rows and ~M columns is too large." who height width))
  (let ((rows '()))
    (dotimes (i height (matrix-of-rows (nreverse rows)))
      (let ((row '()))
        (dotimes (j width)
          (push (funcall entry (1+ i) (1+ j)) row))
        (push (nreverse row) rows)))))

(defmfun $ident (size)
  "`ident(n)`
The identity matrix with `n` rows.
Example: ident(2) => matrix([1,0],[0,1])"
  (tabulate-matrix '$ident size size (lambda (i j) (if (= i j) 1 0))))

(defmfun $diagmatrix (size entry)
  "`diagmatrix(n, x)`
The square matrix with `n` rows that has `x` along its diagonal and zeros elsewhere.
Example: diagmatrix(2, x) => matrix([x,0],[0,x])"
  (tabulate-matrix '$diagmatrix size size (lambda (i j) (if (= i j) entry 0))))

(defmfun $zeromatrix (height width)
  "`zeromatrix(m, n)`
The matrix of zeros with `m` rows and `n` columns.
Example: zeromatrix(1, 2) => matrix([0,0])"
  (tabulate-matrix '$zeromatrix height width (constantly 0)))

(defmfun $ematrix (height width entry row column)
  "`ematrix(m, n, x, i, j)`
The matrix with `m` rows and `n` columns that has `x` in row `i` and column `j`, and zeros elsewhere.
Example: ematrix(2, 2, x, 1, 2) => matrix([0,x],[0,0])"
  (unless (every (lambda (n) (and (integerp n) (plusp n))) (list height width row column))
    (merror "ematrix: dimensions and indices must be positive integers; found: ~M"
            (list '(mlist) height width row column)))
  (tabulate-matrix '$ematrix height width (lambda (i j) (if (and (= i row) (= j column)) entry 0))))

(defmfun $genmatrix (source last-row &optional (last-column last-row) (first-row 1) (first-column first-row))
  "`genmatrix(a, i_2, j_2)`, `genmatrix(a, i_2, j_2, i_1, j_1)`
The matrix of `a[i, j]` for `i` from `i_1` to `i_2` and `j` from `j_1` to `j_2`. `a` is an array, a memoizing
function or a lambda expression. `i_1` is 1 and `j_1` is `i_1` unless given.
Example: genmatrix(lambda([i, j], i/j), 2, 2) => matrix([1,1/2],[2,1])
Example: genmatrix(a, 0, 1, 0) => matrix([a[0,0],a[0,1]])"
  (let ((bounds (list last-row last-column first-row first-column))
        (is-function (op-equalp source 'lambda)))
    (unless (or is-function (symbolp source) (hash-table-p source) (and (arrayp source) (not (stringp source))))
      (merror "genmatrix: first argument must be an array or a lambda expression; found: ~M" source))
    (unless (every #'integerp bounds)
      (merror "genmatrix: bounds must be integers; found: ~M" (cons '(mlist) bounds)))
    (when (or (< last-row first-row) (< last-column first-column))
      (merror "genmatrix: upper bounds must be greater than or equal to lower bounds; found: ~M"
              (cons '(mlist) bounds)))
    (tabulate-matrix '$genmatrix (- last-row first-row -1) (- last-column first-column -1)
                     (lambda (i j)
                       (let ((i (+ i first-row -1)) (j (+ j first-column -1)))
                         (if is-function (simplify (mapply source (list i j) source)) (marrayref source i j)))))))

(defmfun $cauchy_matrix (xs &optional (ys xs))
  "`cauchy_matrix([x_1, ..., x_m], [y_1, ..., y_n])`, `cauchy_matrix([x_1, ..., x_n])`
The matrix of `1/(x_i + y_j)`. One list serves as both.
Example: cauchy_matrix([1, 2]) => matrix([1/2,1/3],[1/3,1/4])"
  (dolist (argument (list xs ys))
    (unless ($listp argument)
      (merror "cauchy_matrix: argument must be a list; found: ~M" argument)))
  (matrix-of-rows (mapcar (lambda (x) (mapcar (lambda (y) (div 1 (add x y))) (cdr ys))) (cdr xs))))

(defmfun $copymatrix (matrix)
  "`copymatrix(m)`
A matrix with the entries of `m`. Assigning to an entry of one leaves the other alone.
Example: (m: matrix([1]), c: copymatrix(m), c[1, 1]: 2, m) => matrix([1])"
  (matrix-of-rows (rows-of-matrix (matrix-argument '$copymatrix matrix))))

(defmfun $list_matrix_entries (matrix)
  "`list_matrix_entries(m)`
The list of the entries of `m`, row after row.
Example: list_matrix_entries(matrix([a, b], [c, d])) => [a,b,c,d]"
  (cons '(mlist simp) (mapcan #'identity (rows-of-matrix (matrix-argument '$list_matrix_entries matrix)))))

(defmfun $matrixmap (function matrix &rest others)
  "`matrixmap(f, m_1, ..., m_n)`
The matrix of the values of `f` at the entries of one matrix, or at those of several of one shape.
Example: matrixmap(f, matrix([a, b])) => matrix([f(a),f(b)])"
  (let ((matrices (mapcar (lambda (each) (matrix-argument '$matrixmap each)) (cons matrix others))))
    (dolist (other others)
      (unless (and (= (matrix-height other) (matrix-height matrix)) (= (matrix-width other) (matrix-width matrix)))
        (merror "matrixmap: the matrices must have the same shape; found: ~M" (cons '(mlist) matrices))))
    (flet ((map-row (&rest rows)
             (apply #'mapcar (lambda (&rest entries) (simplify (mapply function entries function))) rows)))
      (matrix-of-rows (apply #'mapcar #'map-row (mapcar #'rows-of-matrix matrices))))))

(defun check-matrix-index (who kind index count)
  "Signals an error unless INDEX numbers one of COUNT rows or columns; KIND says which."
  (unless (and (integerp index) (<= 1 index count))
    (merror "~M: no such ~M: ~M" who kind index)))

(defmfun $row (matrix index)
  "`row(m, i)`
Row `i` of `m`, as a matrix. It is not copied.
Example: row(matrix([a, b], [c, d]), 2) => matrix([c,d])"
  (check-matrix-index '$row "row" index (matrix-height (matrix-argument '$row matrix)))
  (list '($matrix) (nth index matrix)))

(defmfun $col (matrix index)
  "`col(m, j)`
Column `j` of `m`, as a matrix.
Example: col(matrix([a, b], [c, d]), 2) => matrix([b],[d])"
  (check-matrix-index '$col "column" index (matrix-width (matrix-argument '$col matrix)))
  (matrix-of-rows (mapcar (lambda (row) (list (nth index row))) (cdr matrix))))

(defmfun $setelmx (entry row column matrix)
  "`setelmx(x, i, j, m)`
Stores `x` in row `i` and column `j` of `m`, and gives `m`.
Example: setelmx(x, 1, 2, ident(2)) => matrix([1,x],[0,1])"
  (check-matrix-index '$setelmx "row" row (matrix-height (matrix-argument '$setelmx matrix)))
  (check-matrix-index '$setelmx "column" column (matrix-width matrix))
  (setf (nth column (nth row matrix)) entry)
  matrix)

(defun without-positions (positions items)
  "ITEMS without those at POSITIONS, counted from 1."
  (let ((position 0))
    (mapcan (lambda (item) (unless (member (incf position) positions) (list item))) items)))

(defun matrix-without (who matrix rows columns)
  "MATRIX without the ROWS and COLUMNS of these numbers."
  (dolist (row rows)
    (check-matrix-index who "row" row (matrix-height matrix)))
  (dolist (column columns)
    (check-matrix-index who "column" column (matrix-width matrix)))
  (matrix-of-rows (mapcar (lambda (row) (without-positions columns (cdr row))) (without-positions rows (cdr matrix)))))

(defmfun $minor (matrix row column)
  "`minor(m, i, j)`
The matrix `m` without row `i` and column `j`.
Example: minor(matrix([a, b], [c, d]), 1, 2) => matrix([c])"
  (matrix-without '$minor (matrix-argument '$minor matrix) (list row) (list column)))

(defmfun $submatrix (&rest arguments)
  "`submatrix(i_1, ..., i_k, m, j_1, ..., j_n)`
The matrix `m` without the rows whose numbers stand before it and the columns whose numbers follow it.
Example: submatrix(1, matrix([a, b, c], [d, e, f]), 2) => matrix([d,f])"
  (let ((tail (member-if-not #'integerp arguments)))
    (matrix-without '$submatrix (matrix-argument '$submatrix (car tail)) (ldiff arguments tail) (cdr tail))))

(defun rows-to-add (who addition list-to-rows)
  "The rows of ADDITION, a matrix or a list. LIST-TO-ROWS makes rows of the elements of a list."
  (cond (($listp addition) (funcall list-to-rows (copy-list (cdr addition))))
        (t (rows-of-matrix (matrix-argument who addition)))))

(defmfun $addrow (matrix &rest additions)
  "`addrow(m, rows_1, ..., rows_n)`
The matrix `m` with lists, or the rows of matrices, added below.
Example: addrow(matrix([a, b]), [c, d]) => matrix([a,b],[c,d])"
  (let ((rows (mapcan (lambda (addition) (rows-to-add '$addrow addition #'list))
                      (cons (matrix-argument '$addrow matrix) additions))))
    (dolist (row rows (matrix-of-rows rows))
      (unless (= (length row) (length (car rows)))
        (merror "addrow: incompatible structure; expected ~M columns, found ~M." (length (car rows)) (length row))))))

(defmfun $addcol (matrix &rest additions)
  "`addcol(m, columns_1, ..., columns_n)`
The matrix `m` with lists, or the columns of matrices, added on the right.
Example: addcol(matrix([a], [b]), [c, d]) => matrix([a,c],[b,d])"
  (let ((rows (rows-of-matrix (matrix-argument '$addcol matrix))))
    (dolist (addition additions (matrix-of-rows rows))
      (let ((more (rows-to-add '$addcol addition (lambda (entries) (mapcar #'list entries)))))
        (when (and rows (/= (length more) (length rows)))
          (merror "addcol: incompatible structure; expected ~M rows, found ~M." (length rows) (length more)))
        (setf rows (if rows (mapcar #'nconc rows more) more))))))

(defmfun $mattrace (matrix)
  "`mattrace(m)`
The sum of the diagonal of a matrix.
Example: mattrace(matrix([a, b], [c, d])) => d+a"
  (let ((position 0))
    (addn (mapcar (lambda (row) (or (nth (incf position) row) 0)) (cdr (matrix-argument '$mattrace matrix))) t)))
