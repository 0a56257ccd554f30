;;;; `entermatrix`, which asks for a matrix entry by entry.

(in-package :maxima)

(defun ask-matrix-symmetry ()
  (let ((answer (retrieve (format nil "~%Is the matrix  1. Diagonal  2. Symmetric  3. Antisymmetric  4. General~@
                                       Answer 1, 2, 3 or 4 : ")
                          nil)))
    (case answer
      (1 :diagonal)
      (2 :symmetric)
      (3 :antisymmetric)
      (4 :general)
      (t (ask-matrix-symmetry)))))

(defmfun $entermatrix (height width)
  "`entermatrix(m, n)`
Asks for the entries of a matrix with `m` rows and `n` columns, and evaluates them. For a square matrix it
first asks about symmetry, and then only for the entries that this leaves open.
Example: errcatch(entermatrix(x, 1)) => []"
  (let* ((matrix (tabulate-matrix '$entermatrix height width (constantly 0)))
         (symmetry (if (and (= height width) (> height 1)) (ask-matrix-symmetry) :general)))
    (loop for i from 1 to height
          do (loop for j from (case symmetry (:general 1) (:antisymmetric (1+ i)) (t i))
                     to (if (eq symmetry :diagonal) i width)
                   do (let ((entry (meval (retrieve (format nil "Row ~D Column ~D: " i j) nil))))
                        (setf (nth j (nth i matrix)) entry)
                        (case symmetry
                          (:symmetric (setf (nth i (nth j matrix)) entry))
                          (:antisymmetric (setf (nth i (nth j matrix)) (neg entry)))))))
    (mtell "~%Matrix entered.~%")
    matrix))
