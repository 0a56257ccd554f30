;;;; Transposes of matrices, and of expressions that stand for them.

(in-package :maxima)

(defmvar $matrix_element_transpose nil
  "What `transpose` applies to each entry: a function, `nonscalars` to transpose the nonscalar entries, or
at first `false` for nothing.
Example: block([matrix_element_transpose: f], transpose([a, b])) => matrix([f(a)],[f(b)])")

(defun transposed-entry (entry)
  (case $matrix_element_transpose
    ((nil) entry)
    (($transpose %transpose) ($transpose entry))
    ($nonscalars (if ($nonscalarp entry) ($transpose entry) entry))
    (t (simplify (mapply $matrix_element_transpose (list entry) '$matrix_element_transpose)))))

(defun transposed-matrix (rows)
  (matrix-of-rows
   (transposed-rows (if $matrix_element_transpose (mapcar (lambda (row) (mapcar #'transposed-entry row)) rows) rows))))

(defmfun $transpose (expression)
  "`transpose(m)`
The matrix whose rows are the columns of `m`. A list becomes a column. Sums, products and powers of
symbols are transposed part by part.
Example: transpose(matrix([a, b], [c, d])) => matrix([a,c],[b,d])
Example: transpose(a . b) => 'transpose(b) . 'transpose(a)"
  (let ((e (specrepcheck expression)))
    (cond (($matrixp e) (transposed-matrix (mapcar #'cdr (cdr (matrix-argument '$transpose e)))))
          (($listp e) (transposed-matrix (list (cdr e))))
          (($scalarp e) e)
          ((op-equalp e '%transpose) (cadr e))
          ((op-equalp e 'mplus 'mtimes) (simplify (cons (list (caar e)) (mapcar #'$transpose (cdr e)))))
          ((mnctimesp e) (ncmuln (reverse (mapcar #'$transpose (cdr e))) t))
          ((and (mncexptp e) (not ($nonscalarp (caddr e)))) (ncpower ($transpose (cadr e)) (caddr e)))
          (t (list '(%transpose simp) e)))))
