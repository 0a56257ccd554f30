;;;; Echelon forms, rank, and the spaces of a matrix. The elimination itself is `eliminate-in-rows`.

(in-package :maxima)

(defvar *divisor-meaning* #'specrepcheck
  "The function that gives the expression for which a divisor stands.")

(defun generically-nonzero-p (expression)
  "Whether EXPRESSION is not identically zero."
  (let ((e (funcall *divisor-meaning* expression)))
    (cond ((mnump e) (not (zerop1 e)))
          ((and $algebraic (zerop1 (let (($ratprint nil)) (sratsimp e)))) nil)
          (t (not (identically-zero-p e))))))

(defun nonzero-divisor-p (expression)
  "Whether an algorithm may divide by EXPRESSION: it is not zero identically, nor in the present case of `guard`."
  (and (generically-nonzero-p expression)
       (not (and *splitting-cases* (zero-in-case-p (funcall *divisor-meaning* expression))))))

(defun plain-rational-function-p (e)
  "Whether E has only numbers and unrelated variables, so that no simplification can change its rational form."
  (cond ((atom e) (not (eq e '$%i)))
        ((mexptp e) (and (integerp (caddr e)) (plain-rational-function-p (cadr e))))
        ((or (mplusp e) (mtimesp e)) (every #'plain-rational-function-p (cdr e)))
        (t (or (mnump e) (member 'array (cdar e))))))

(defun with-related-kernels-reduced (e)
  "The rational form of E, which was computed as if its kernels were independent."
  (cond ((and (plain-rational-function-p e) (not $algebraic)) e)
        ((generically-nonzero-p e) (sratsimp e))
        (t 0)))

(defun only-square-roots-of-numbers-p (e)
  "Whether every root in E is the square root of a rational number."
  (cond ((atom e) t)
        ((and (mexptp e) (not (integerp (caddr e))))
         (and ($ratnump (cadr e)) (ratnump (caddr e)) (eql (denom1 (caddr e)) 2)))
        (t (every #'only-square-roots-of-numbers-p (cdr e)))))

(defun has-few-roots-p (e)
  "Whether the roots in E are all square roots of rational numbers, or are one root with only those inside it."
  (or (only-square-roots-of-numbers-p e)
      (let ((roots (remove-if-not (lambda (kernel) (and (mexptp kernel) (ratnump (caddr kernel))))
                                  (cdr ($showratvars e)))))
        (and (null (cdr roots)) (only-square-roots-of-numbers-p (cadr (car roots)))))))

(defun with-rational-denominator (entry)
  "ENTRY, with the roots taken out of its denominator where that is cheap."
  (if (and (not (plain-rational-function-p entry)) (has-few-roots-p entry))
      (let (($algebraic t)) (sratsimp entry))
      entry))

(defun keeps-floats-p (expressions)
  "Whether `keepfloat` asks for floats in a result that comes from EXPRESSIONS."
  (and $keepfloat (some (lambda (e) (if (atom e) (floatp e) (keeps-floats-p (cdr (specrepcheck e))))) expressions)))

(defun eliminated-rows (rows pivoting &key reduced monic)
  "Four values: the Lisp lists ROWS after elimination below each pivot, and if REDUCED above it; the rank;
the columns, those of the pivots first; and where each row came from. MONIC makes the pivots 1."
  (let* ((is-float (some #'keeps-floats-p rows))
         ($keepfloat nil)
         ($ratprint (and $ratprint (not is-float))))
    (flet ((finished (entry)
             (let ((entry (with-related-kernels-reduced entry)))
               (if (and is-float (not (member entry '(0 1)))) ($float entry) entry))))
      (destructuring-bind (rank columns numbers rows) (eliminate-in-rows rows pivoting reduced monic)
        (values (mapcar (lambda (row) (mapcar #'finished row)) rows) rank columns numbers)))))

(defun rows-argument (who argument)
  "The rows of ARGUMENT, which is a matrix, or a list that stands for one row."
  (if ($listp argument) (list (cdr argument)) (mapcar #'cdr (cdr (matrix-argument who argument)))))

(defun in-matrix-representation (matrix)
  "MATRIX, with entries in rational form if `ratmx` asks for that."
  (if $ratmx (map-entries #'$rat matrix) matrix))

(defmfun $triangularize (matrix)
  "`triangularize(m)`
An upper triangular form of `m`, by Gaussian elimination without fractions.
Example: triangularize(matrix([a, b], [c, d])) => matrix([a,b],[0,a*d-b*c])"
  (in-matrix-representation (matrix-of-rows (eliminated-rows (rows-argument '$triangularize matrix) :simplest-row))))

(defmfun $echelon (matrix)
  "`echelon(m)`
A row echelon form of `m`: the first entry of each row that is not 0 is 1, and has only zeros below it.
Example: echelon(matrix([2, 4, a], [1, 3, 0])) => matrix([1,3,0],[0,1,-a/2])"
  (let ((rows (eliminated-rows (rows-argument '$echelon matrix) :simplest-row :monic t)))
    (in-matrix-representation (map-entries #'with-rational-denominator (matrix-of-rows rows)))))

(defun rank-of-rows (rows)
  (let ((reduced (and (not modulus) (rational-reduced-rows rows))))
    (if reduced (length reduced) (let (($keepfloat nil)) (car (eliminate-in-rows rows :simplest-row nil nil))))))

(defmfun $rank (matrix)
  "`rank(m)`
The number of linearly independent rows of `m`, for general values of its variables.
Example: rank(matrix([1, a], [a, a^2])) => 1"
  (rank-of-rows (rows-argument '$rank matrix)))

(defmfun $nullity (matrix)
  "`nullity(m)`
The dimension of the null space of `m`.
Example: nullity(matrix([1, 2, 3], [2, 4, 6])) => 2"
  (- (matrix-width (matrix-argument '$nullity matrix)) (rank-of-rows (rows-of-matrix matrix))))

(defun null-vectors (rows &key monic)
  "A basis of the vectors that the Lisp lists ROWS take to zero: one for each column without a pivot.
Its entry in that column is 1 if MONIC, and otherwise the minor that avoids fractions."
  (multiple-value-bind (reduced rank columns) (eliminated-rows rows :first :reduced t :monic monic)
    (let ((pivots (subseq columns 0 rank)))
      (mapcar (lambda (free)
                (let ((vector (make-list (length columns) :initial-element 0)))
                  (setf (nth free vector) (if pivots (nth (car pivots) (car reduced)) 1))
                  (mapc (lambda (pivot row) (setf (nth pivot vector) (sratsimp (neg (nth free row))))) pivots reduced)
                  vector))
              (sort (nthcdr rank columns) #'<)))))

(defun pivot-columns-with-proviso (rows)
  "The positions of the first independent columns of ROWS. Prints the pivots that are taken not to be zero."
  (multiple-value-bind (triangle rank columns) (eliminated-rows rows :first)
    (let* ((pivots (subseq columns 0 rank))
           (doubtful (remove-if (lambda (pivot) (or ($constantp pivot) (member ($csign pivot) '($pos $neg $pn))))
                                (remove-duplicates (mapcar #'nth pivots triangle) :test #'alike1 :from-end t)))
           (conditions (mapcar (lambda (pivot) (list '($notequal simp) pivot 0)) doubtful)))
      (when conditions
        ($print "Proviso: " (if (cdr conditions) (cons '(mand simp) conditions) (car conditions))))
      pivots)))

(defun span-of-vectors (vectors)
  (cons '($span simp)
        (sort (mapcar (lambda (vector) (simplify (matrix-of-rows (mapcar #'list vector)))) vectors)
              (lambda (a b) (great b a)))))

(defmfun $nullspace (matrix)
  "`nullspace(m)`
A basis of the columns `v` for which `m . v` is zero, as `span(v_1, ..., v_n)`. A proviso that names
what was taken not to be zero may be printed.
Example: nullspace(matrix([1, 2], [2, 4])) => span(matrix([-2],[1]))"
  (let ((rows (rows-of-matrix (matrix-argument '$nullspace matrix))))
    (unless (every-entry-p #'mnump matrix)
      (pivot-columns-with-proviso rows))
    (span-of-vectors (null-vectors rows))))

(defmfun $columnspace (matrix)
  "`columnspace(m)`
Columns of `m` that are a basis for all its columns, as `span(v_1, ..., v_n)`. A proviso that names what
was taken not to be zero may be printed.
Example: columnspace(matrix([1, 2], [2, 4])) => span(matrix([1],[2]))"
  (let* ((rows (rows-of-matrix (matrix-argument '$columnspace matrix)))
         (columns (transposed-rows rows)))
    (span-of-vectors (mapcar (lambda (position) (nth position columns)) (pivot-columns-with-proviso rows)))))
