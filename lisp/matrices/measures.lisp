;;;; Matrices of derivatives, and the size, trace, norms and neutral elements that go with a matrix.

(in-package :maxima)

(defmfun $jacobian (functions variables)
  "`jacobian([f_1, ..., f_m], [x_1, ..., x_n])`
The matrix with the derivative of `f_i` by `x_j` in row `i` and column `j`.
Example: jacobian([x*y, x + y], [x, y]) => matrix([y,x],[1,1])"
  (if (and ($listp functions) ($listp variables))
      (matrix-of-rows (mapcar (lambda (f) (mapcar (lambda (x) ($diff f x)) (cdr variables))) (cdr functions)))
      (list '($jacobian simp) functions variables)))

(defmfun $hessian (function variables)
  "`hessian(f, [x_1, ..., x_n])`
The matrix of the second derivatives of `f`.
Example: hessian(x^2*y, [x, y]) => matrix([2*y,2*x],[2*x,0])"
  (if ($listp variables)
      ($jacobian (cons '(mlist simp) (mapcar (lambda (x) ($diff function x)) (cdr variables))) variables)
      (list '($hessian simp) function variables)))

(defmfun $matrix_size (matrix)
  "`matrix_size(m)`
The list of the numbers of rows and of columns of `m`.
Example: matrix_size(matrix([a, b, c])) => [1,3]"
  (list '(mlist simp) (matrix-height (matrix-argument '$matrix_size matrix)) (matrix-width matrix)))

(defmfun $mat_trace (matrix)
  "`mat_trace(m)`
The sum of the diagonal of a square matrix, in which a block counts as its own trace.
Example: mat_trace(matrix([ident(2), 0], [0, a])) => a+2"
  (if ($matrixp matrix)
      ($mattrace (map-entries (lambda (entry) (if (square-matrix-p entry) ($mat_trace entry) entry))
                              (square-matrix-argument '$mat_trace matrix)))
      (list '($mat_trace simp) matrix)))

(defun square-matrix-p (e)
  (and ($matrixp e) (= (matrix-height e) (matrix-width e))))

(defmfun $mat_norm (matrix kind)
  "`mat_norm(m, 1)`, `mat_norm(m, inf)`, `mat_norm(m, frobenius)`
The largest sum of magnitudes in a column, or in a row; or the root of the sum of their squares.
Example: map(lambda([p], mat_norm(matrix([1, -2], [2, 4]), p)), [1, inf, frobenius]) => [6,6,5]"
  (let ((rows (rows-of-matrix (map-entries #'$cabs (matrix-argument '$mat_norm matrix)))))
    (flet ((largest-sum (lines)
             (if lines (simplify (cons '($max) (mapcar (lambda (line) (addn line t)) lines))) 0))
           (sum-of-squares (line)
             (addn (mapcar (lambda (entry) (power entry 2)) line) t)))
      (case kind
        (1 (largest-sum (transposed-rows rows)))
        ($inf (largest-sum rows))
        ($frobenius (power (addn (mapcar #'sum-of-squares rows) t) (div 1 2)))
        (t (merror "mat_norm: the norm must be 1, inf or frobenius; found: ~M" kind))))))

(defun integer-in-field (who integer field)
  "INTEGER as an element of the ring with the name FIELD."
  (case field
    (($generalring $rationalfield $noncommutingring) integer)
    (($floatfield $complexfield) ($float integer))
    ($bigfloatfield ($bfloat integer))
    ($crering ($rat integer))
    ($runningerror (list '(mlist simp) integer 0))
    (t (merror "~M: expected the name of a ring, such as generalring or floatfield; found: ~M" who field))))

(defmfun $zerofor (matrix &optional (field '$generalring))
  "`zerofor(m)`, `zerofor(m, field)`
The matrix of zeros that has the shape and the blocks of `m`. `field`, such as `floatfield`, gives the kind of number.
Example: zerofor(matrix([a, b]), floatfield) => matrix([0.0,0.0])"
  (if ($matrixp matrix)
      (map-entries (lambda (entry) ($zerofor entry field)) (matrix-argument '$zerofor matrix))
      (integer-in-field '$zerofor 0 field)))

(defmfun $identfor (matrix &optional (field '$generalring))
  "`identfor(m)`, `identfor(m, field)`
The identity matrix that has the shape and the blocks of the square matrix `m`. `field` is as for `zerofor`.
Example: identfor(matrix([a, b], [c, d])) => matrix([1,0],[0,1])"
  (if ($matrixp matrix)
      (let ((size (matrix-height (square-matrix-argument '$identfor matrix))))
        (tabulate-matrix '$identfor size size
                         (lambda (i j) (funcall (if (= i j) #'$identfor #'$zerofor) (nth j (nth i matrix)) field))))
      (integer-in-field '$identfor 1 field)))
