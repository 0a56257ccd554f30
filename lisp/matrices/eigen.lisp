;;;; Eigenvalues, eigenvectors, and orthogonal vectors.

(in-package :maxima)

(defmvar $hermitianmatrix nil
  "When true, the eigenvectors of each eigenvalue are made orthogonal, and `similaritytransform` takes
`leftmatrix` to be the conjugate transpose of `rightmatrix`. Default: `false`.
Example: block([hermitianmatrix: true], similaritytransform(matrix([2, 0], [0, 2])), leftmatrix) => matrix([1,0],[0,1])")

(defmvar $nondiagonalizable nil
  "Whether the last call of `eigenvectors` found too few vectors for a basis.
Example: (eigenvectors(matrix([1, 1], [0, 1])), nondiagonalizable) => true")

(defmvar $knowneigvals nil
  "When true, `eigenvectors` takes the eigenvalues from `listeigvals`. Default: `false`.
Example: block([knowneigvals: true, listeigvals: [[2], [1]]], eigenvectors(matrix([2, 0], [0, 3]))) => [[[2],[1]],[[[1,0]]]]")

(defmvar $listeigvals (list '(mlist simp))
  "The eigenvalues and their multiplicities, for `knowneigvals`.
Example: listeigvals => []")

(defmvar $knowneigvects nil
  "When true, `uniteigenvectors` and `similaritytransform` take the eigenvectors from `listeigvects`. Default: `false`.
Example: block([knowneigvects: true, listeigvects: [[[2], [1]], [[[5]]]]], uniteigenvectors(matrix([2]))) => [[[2],[1]],[[[1]]]]")

(defmvar $listeigvects (list '(mlist simp))
  "A result of `eigenvectors`, for `knowneigvects`.
Example: listeigvects => []")

(defmvar $rightmatrix (list '(mlist simp))
  "The matrix whose columns are the unit eigenvectors, as `similaritytransform` last set it.
Example: (similaritytransform(matrix([1, 0], [0, 1])), rightmatrix) => matrix([1,0],[0,1])")

(defmvar $leftmatrix (list '(mlist simp))
  "The inverse of `rightmatrix`, as `similaritytransform` last set it.
Example: (similaritytransform(matrix([1, 0], [0, 1])), leftmatrix) => matrix([1,0],[0,1])")

(defun rows-less-diagonal (matrix value)
  "The rows of the square MATRIX, with VALUE subtracted along the diagonal."
  (let ((rows (rows-of-matrix matrix))
        (position -1))
    (dolist (row rows rows)
      (let ((cell (nthcdr (incf position) row)))
        (setf (car cell) (sub (car cell) value))))))

(defun eigenvalues-of-matrix (matrix)
  (let* ((variable (gensym "$"))
         ($ratprint nil) ($keepfloat nil) ($programmode t) ($solveexplicit nil)
         (polynomial (determinant-by-elimination (rows-less-diagonal matrix variable)))
         (solutions (and (cdr matrix) (cdr ($solve polynomial variable))))
         (values '())
         (multiplicities '()))
    (mapc (lambda (solution multiplicity)
            (when (and (eq (cadr solution) variable) ($freeof variable (caddr solution)))
              (push (caddr solution) values)
              (push multiplicity multiplicities)))
          solutions (and solutions (cdr $multiplicities)))
    (when (< (reduce #'+ multiplicities) (matrix-height matrix))
      (mtell "eigenvalues: solve is unable to find ~Athe roots of the characteristic polynomial.~%"
             (if values "some of " "")))
    (cons '(mlist simp)
          (and values (list (cons '(mlist simp) (nreverse values)) (cons '(mlist simp) (nreverse multiplicities)))))))

(defmfun $eigenvalues (matrix)
  "`eigenvalues(m)`
The list of the eigenvalues of `m` that `solve` can find, and the list of their multiplicities.
Example: eigenvalues(matrix([2, 1], [0, 2])) => [[2],[2]]"
  (eigenvalues-of-matrix (square-matrix-argument '$eigenvalues matrix)))

(defun characteristic-factor-with-root (matrix value variable)
  "The factor of the characteristic polynomial of MATRIX, in VARIABLE, that `solve` gives VALUE for; or NIL."
  (let* (($programmode t) ($solveexplicit t) ($multiplicities nil)
         (factored ($factor ($num (determinant-by-elimination (rows-less-diagonal matrix variable))))))
    (find-if (lambda (factor)
               (and (not ($freeof variable factor))
                    (member value (cdr ($solve factor variable)) :key #'caddr :test #'alike1)))
             (mapcar (lambda (factor) (if (mexptp factor) (cadr factor) factor))
                     (if (mtimesp factored) (cdr factored) (list factored))))))

(defun reversed-eigenvectors (matrix value)
  "A basis for the eigenvalue VALUE, with the pivots taken from the right, and everything in reverse order."
  (null-vectors (mapcar #'nreverse (rows-less-diagonal matrix value)) :monic t))

(defun reversed-eigenvectors-modulo (matrix value factor variable)
  "Like `reversed-eigenvectors`, but VARIABLE stands for VALUE until the end, and is reduced by FACTOR, which
has that root. So no identity between nested roots has to be recognised."
  (flet ((at-value (e)
           (flet ((reduced (polynomial) (maxima-substitute value variable ($remainder polynomial factor variable))))
             (let ((e (sratsimp e)))
               (div (reduced ($num e)) (reduced ($denom e)))))))
    (mapcar (lambda (vector) (mapcar #'at-value vector))
            (let ((*divisor-meaning* #'at-value)) (reversed-eigenvectors matrix variable)))))

(defun eigenspace-basis (matrix value)
  "The vectors, as Maxima lists, that MATRIX multiplies by VALUE. They are in reduced echelon form."
  (let* (($ratprint nil) ($keepfloat nil)
         (variable (gensym "$"))
         (factor (and (not (has-few-roots-p value)) (characteristic-factor-with-root matrix value variable)))
         (vectors (if factor
                      (reversed-eigenvectors-modulo matrix value factor variable)
                      (mapcar (lambda (vector) (mapcar #'with-rational-denominator vector))
                              (reversed-eigenvectors matrix value))))
         (basis (mapcar (lambda (vector) (cons '(mlist simp) (reverse vector))) (reverse vectors))))
    (unless basis
      (merror "eigenvectors: found no eigenvector for ~M" value))
    (if $hermitianmatrix (orthogonal-vectors basis #'$innerproduct #'sratsimp) basis)))

(defun pair-of-lists-argument (who name value)
  "VALUE, the variable NAME, which must be empty or two lists."
  (unless (and ($listp value) (member (length value) '(1 3)) (every #'$listp (cdr value)))
    (merror "~M: ~M must be a list of two lists; found: ~M" who name value))
  value)

(defmfun $eigenvectors (matrix)
  "`eigenvectors(m)`
The result of `eigenvalues(m)`, and for each eigenvalue a list of independent eigenvectors. Sets
`nondiagonalizable`. See also `hermitianmatrix` and `knowneigvals`.
Example: eigenvectors(matrix([2, 1], [0, 2])) => [[[2],[2]],[[[1,0]]]]"
  (square-matrix-argument '$eigenvectors matrix)
  (let* ((values (if $knowneigvals
                     (pair-of-lists-argument '$eigenvectors '$listeigvals $listeigvals)
                     (eigenvalues-of-matrix matrix)))
         (bases (mapcar (lambda (value) (eigenspace-basis matrix value)) (cdr (cadr values)))))
    (setf $nondiagonalizable (< (reduce #'+ bases :key #'length) (matrix-height matrix)))
    (if bases
        (list '(mlist simp) values (cons '(mlist simp) (mapcar (lambda (basis) (cons '(mlist simp) basis)) bases)))
        (list '(mlist simp)))))

(defmfun $uniteigenvectors (matrix)
  "`uniteigenvectors(m)`
Like `eigenvectors`, but each vector has length 1. See also `knowneigvects`.
Example: uniteigenvectors(matrix([1, -1], [1, 3])) => [[[2],[2]],[[[1/sqrt(2),-1/sqrt(2)]]]]"
  (let ((found (if $knowneigvects
                   (pair-of-lists-argument '$uniteigenvectors '$listeigvects $listeigvects)
                   ($eigenvectors matrix))))
    (flet ((unit-basis (basis)
             (unless ($listp basis)
               (merror "uniteigenvectors: expected a list of eigenvectors; found: ~M" basis))
             (cons '(mlist simp) (mapcar #'$unitvector (cdr basis)))))
      (if (cdr found)
          (list '(mlist simp) (cadr found) (cons '(mlist simp) (mapcar #'unit-basis (cdr (caddr found)))))
          found))))

(defmfun $similaritytransform (matrix)
  "`similaritytransform(m)`
The result of `uniteigenvectors(m)`. If `m` can be diagonalized, it also sets `leftmatrix` and `rightmatrix`
so that `leftmatrix . m . rightmatrix` is diagonal.
Example: (m: matrix([1, 2], [2, 1]), similaritytransform(m), expand(leftmatrix . m . rightmatrix)) => matrix([3,0],[0,-1])"
  (let ((found ($uniteigenvectors matrix)))
    (when (and (cdr found) (not $nondiagonalizable))
      (let ((vectors (apply #'$matrix (mapcan (lambda (basis) (copy-list (cdr basis))) (cdr (caddr found)))))
            ($ratmx nil))
        (setf $rightmatrix (simplify ($transpose vectors))
              $leftmatrix (simplify (if $hermitianmatrix
                                        (map-entries #'conjugate-of-entry vectors)
                                        (inverse-matrix $rightmatrix))))))
    found))

(defun conjugate-of-entry (entry)
  (take '($conjugate) entry))

(defun vector-entries (vector)
  "The entries of VECTOR, if it is a list or a matrix of one row or one column."
  (cond (($listp vector) (cdr vector))
        ((and ($matrixp vector) (or (= (matrix-height vector) 1) (= (matrix-width vector) 1)))
         (cdr ($list_matrix_entries vector)))))

(defmfun $innerproduct (x y)
  "`innerproduct(x, y)`
The product `conjugate(x) . y` of two lists, rows or columns.
Example: innerproduct([1, %i], [2, %i]) => 3"
  (let ((xs (vector-entries x))
        (ys (vector-entries y)))
    (cond ((not (and xs ys)) (sratsimp (ncmul (conjugate-of-entry x) y)))
          ((/= (length xs) (length ys)) (merror "innerproduct: the vectors must have one length; found: ~M and ~M" x y))
          (t (sratsimp (addn (mapcar (lambda (a b) (mul (conjugate-of-entry a) b)) xs ys) t))))))

(defun vector-mapped (function vector)
  "VECTOR with FUNCTION applied to each entry, or to VECTOR itself if it has none."
  (cond (($listp vector) (cons '(mlist simp) (mapcar function (cdr vector))))
        (($matrixp vector) (map-entries function vector))
        (t (funcall function vector))))

(defmfun $unitvector (vector)
  "`unitvector(x)`
The vector `x` divided by its length.
Example: unitvector([3, 4]) => [3/5,4/5]"
  (let ((length (power ($innerproduct vector vector) (div 1 2))))
    (when (zerop1 length)
      (merror "unitvector: the vector must not be zero; found: ~M" vector))
    (vector-mapped (lambda (entry) (div entry length)) vector)))

(defmfun $columnvector (list)
  "`columnvector(list)`
The matrix of one column that holds the elements of `list`.
Example: columnvector([a, b]) => matrix([a],[b])"
  (unless ($listp list)
    (merror "columnvector: argument must be a list; found: ~M" list))
  (matrix-of-rows (mapcar #'list (cdr list))))

(defun orthogonal-vectors (vectors product tidy)
  "VECTORS, each less its projections on the earlier ones under the inner PRODUCT. TIDY simplifies new entries."
  (let ((basis '()))
    (mapcar (lambda (vector)
              (let ((rest vector))
                (loop for (earlier . square) in (reverse basis)
                      do (let* ((ratio (div (funcall product earlier vector) square))
                                (projection (vector-mapped (lambda (x) (mul ratio x)) earlier)))
                           (setf rest (vector-mapped #'sratsimp (sub rest projection)))))
                (let ((square (funcall product rest rest))
                      (result (if basis (vector-mapped tidy rest) rest)))
                  (when (nonzero-divisor-p square)
                    (push (cons rest square) basis))
                  result)))
            vectors)))

(defmfun $gramschmidt (vectors &optional product)
  "`gramschmidt(vectors)`, `gramschmidt(vectors, f)`
Orthogonal vectors that span the same space as a list of vectors, or as the rows of a matrix. The inner product
is `f`, or else `innerproduct`. New entries are factored, and a dependent vector becomes zero.
Example: gramschmidt([[1, 1], [2, 0]]) => [[1,1],[1,-1]]"
  (unless (or ($listp vectors) ($matrixp vectors))
    (merror "gramschmidt: argument must be a list or a matrix; found: ~M" vectors))
  (cons '(mlist simp)
        (orthogonal-vectors (mapcar (lambda (vector) (vector-mapped #'identity vector)) (cdr vectors))
                            (if product (lambda (x y) (simplify (mapply product (list x y) product))) #'$innerproduct)
                            #'$factor)))

(defmfun $eivals (matrix)
  "`eivals(m)`
Short for `eigenvalues`.
Example: eivals(ident(2)) => [[1],[2]]"
  ($eigenvalues matrix))

(defmfun $eivects (matrix)
  "`eivects(m)`
Short for `eigenvectors`.
Example: eivects(ident(2)) => [[[1],[2]],[[[1,0],[0,1]]]]"
  ($eigenvectors matrix))

(defmfun $ueivects (matrix)
  "`ueivects(m)`
Short for `uniteigenvectors`.
Example: ueivects(ident(2)) => [[[1],[2]],[[[1,0],[0,1]]]]"
  ($uniteigenvectors matrix))

(defmfun $simtran (matrix)
  "`simtran(m)`
Short for `similaritytransform`.
Example: simtran(ident(2)) => [[[1],[2]],[[[1,0],[0,1]]]]"
  ($similaritytransform matrix))

(defmfun $inprod (x y)
  "`inprod(x, y)`
Short for `innerproduct`.
Example: inprod([1, 2], [3, 4]) => 11"
  ($innerproduct x y))

(defmfun $uvect (vector)
  "`uvect(x)`
Short for `unitvector`.
Example: uvect([0, 2]) => [0,1]"
  ($unitvector vector))

(defmfun $covect (list)
  "`covect(list)`
Short for `columnvector`.
Example: covect([1, 2]) => matrix([1],[2])"
  ($columnvector list))
