;;;; Determinants and adjoints.
;;;;
;;;; General entries are expanded along the first row, with each minor computed once, and the result is
;;;; left nested. Rational entries go to FLINT, large matrices of inexact numbers through an LU
;;;; decomposition, and under `ratmx` any entries through fraction-free elimination.

(in-package :maxima)

(defmvar $sparse nil
  "When true, `determinant` under `ratmx` expands by minors, which suits a matrix with many zeros. Default: `false`.
Example: block([ratmx: true, sparse: true], determinant(matrix([a, 0], [1, a + 1]))) => a^2+a")

(defconstant +largest-inexact-expansion+ 8
  "A matrix of inexact numbers with more rows than this is not expanded by minors.")

(defun every-entry-p (predicate matrix)
  (every (lambda (row) (every predicate (cdr row))) (cdr matrix)))

(defun determinant-by-minors (rows &optional (alternation -1))
  "The determinant of the Lisp lists ROWS, under `matrix_element_add` and `matrix_element_mult`.
With an ALTERNATION of 1 it is the permanent."
  (let ((known (make-hash-table))
        (usual (usual-entry-arithmetic-p)))
    (labels ((add-term (sum sign entry minor)
               (if usual
                   (add sum (mul sign entry minor))
                   (let ((term (simplify (mapply $matrix_element_mult (list sign entry minor) '$matrix_element_mult))))
                     (simplify (mapply $matrix_element_add (list sum term) '$matrix_element_add)))))
             (expansion (rows used)
               (let ((sum 0) (sign 1) (column 1))
                 (dolist (entry (car rows) sum)
                   (unless (logtest column used)
                     (cond ((null (cdr rows)) (return entry))
                           ((not (and usual (eql entry 0)))
                            (setf sum (add-term sum sign entry (minor (cdr rows) (logior used column))))))
                     (setf sign (* alternation sign)))
                   (setf column (ash column 1)))))
             (minor (rows used)
               (or (gethash used known) (setf (gethash used known) (expansion rows used)))))
      (expansion rows 0))))

(defun rational-form-by-minors (matrix alternation)
  (let (($matrix_element_add "+") ($matrix_element_mult "*"))
    ($rat (if (cdr matrix) (determinant-by-minors (rows-of-matrix (map-entries #'$rat matrix)) alternation) 1))))

(defun determinant-in-rational-form (matrix)
  (let ((rows (rows-of-matrix matrix)))
    ($rat (cond ((rational-determinant rows))
                ((or $sparse $keepfloat) (rational-form-by-minors matrix -1))
                (t (determinant-by-elimination rows))))))

(defun determinant-of-matrix (matrix)
  "The determinant of the square MATRIX, by the method that suits its entries."
  (let ((rows (rows-of-matrix matrix)))
    (cond ((null rows) 1)
          ((not (usual-entry-arithmetic-p)) (determinant-by-minors rows))
          ((rational-determinant rows))
          ($ratmx (determinant-in-rational-form matrix))
          ((and (> (length rows) +largest-inexact-expansion+) (every-entry-p #'mnump matrix))
           (let ((decomposition (lu-decomposition rows)))
             (if decomposition (lu-determinant decomposition) 0)))
          (t (determinant-by-minors rows)))))

(defmfun $determinant (matrix)
  "`determinant(m)`
The determinant of a square matrix, not multiplied out. A scalar is its own determinant.
Example: determinant(matrix([a, b], [c, d])) => a*d-b*c
Example: determinant(matrix([1, 2, 3], [4, 5, 6], [7, 8, 1/2])) => 51/2"
  (cond (($matrixp matrix) (determinant-of-matrix (square-matrix-argument '$determinant matrix)))
        (($listp matrix) (determinant-of-matrix (square-matrix-argument '$determinant (list '($matrix) matrix))))
        (($scalarp matrix) matrix)
        (t (list '(%determinant simp) matrix))))

(defmfun $newdet (matrix)
  "`newdet(m)`
The determinant of a square matrix, in rational form.
Example: newdet(matrix([a + 1, 1], [1, a - 1])) => a^2-2"
  (determinant-in-rational-form (square-matrix-argument '$newdet matrix)))

(defmfun $permanent (matrix)
  "`permanent(m)`
Like the determinant of a square matrix, but with no changes of sign. It is in rational form.
Example: permanent(matrix([a, b], [c, d])) => a*d+b*c"
  (rational-form-by-minors (square-matrix-argument '$permanent matrix) 1))

(defmfun $charpoly (matrix variable)
  "`charpoly(m, x)`
The determinant of the square matrix `m` with `x` subtracted along its diagonal.
Example: charpoly(matrix([1, 2], [3, 4]), x) => (1-x)*(4-x)-6"
  (determinant-of-matrix (matrix-of-rows (rows-less-diagonal (square-matrix-argument '$charpoly matrix) variable))))

(defmfun $adjoint (matrix)
  "`adjoint(m)`
The transposed matrix of the cofactors of the square matrix `m`.
Example: adjoint(matrix([a, b], [c, d])) => matrix([d,-b],[-c,a])"
  (let ((size (matrix-height (square-matrix-argument '$adjoint matrix))))
    (tabulate-matrix '$adjoint size size
                     (lambda (i j) (mul (if (evenp (+ i j)) 1 -1) (determinant-of-matrix ($minor matrix j i)))))))

(defmfun $ncharpoly (matrix variable)
  "`ncharpoly(m, x)`
The characteristic polynomial of `m` with leading coefficient 1, from the traces of the powers of `m`.
Example: ncharpoly(matrix([1, 2], [3, 4]), x) => x^2-5*x-2"
  (let ((size (matrix-height (square-matrix-argument '$ncharpoly matrix)))
        ($scalarmatrixp nil)
        (power nil)
        (traces '())
        (coefficients (list 1)))
    ;; Newton's identities give each coefficient from the earlier ones, which are held last first.
    (dotimes (k size)
      (setf power (if power ($expand (multiplymatrices power matrix)) matrix)
            traces (append traces (list ($mattrace power))))
      (push ($expand (div (addn (mapcar #'mul coefficients traces) t) (- -1 k))) coefficients))
    (addn (loop for coefficient in coefficients for k from 0 collect (mul coefficient (power variable k))) t)))
