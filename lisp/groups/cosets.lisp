;;;; `todd_coxeter`: coset enumeration by the method of Haselgrove, Leech and Trotter
;;;; (Holt, Eick and O'Brien, Handbook of Computational Group Theory, chapter 5).
;;;;
;;;; A word is a vector of letters. Generator number k is the letter 2k, and its inverse is 2k + 1.
;;;; Cosets are numbered from 0, the subgroup itself.

(in-package :maxima)

(defparameter *most-cosets* 2000000 "The size of table, or length of word, at which an enumeration gives up.")

(defstruct (coset-table (:constructor make-coset-table (width)))
  "ROWS holds for each coset its image under each letter, and PARENTS a smaller coset known to equal it."
  width
  (rows (make-array 64 :adjustable t :fill-pointer 0))
  (parents (make-array 64 :adjustable t :fill-pointer 0)))

(defmacro coset-image (table coset letter)
  `(svref (aref (coset-table-rows ,table) ,coset) ,letter))

(defun inverse-letter (letter)
  (logxor letter 1))

(defun add-coset (table)
  (let ((coset (length (coset-table-rows table))))
    (when (>= coset *most-cosets*)
      (merror "todd_coxeter: no end after ~M cosets; the index may be infinite." coset))
    (vector-push-extend (make-array (coset-table-width table) :initial-element nil) (coset-table-rows table))
    (vector-push-extend coset (coset-table-parents table))
    coset))

(defun link-cosets (table from letter to)
  (setf (coset-image table from letter) to
        (coset-image table to (inverse-letter letter)) from))

(defun least-equal-coset (table coset)
  (let ((parents (coset-table-parents table)))
    (do () ((= coset (aref parents coset)) coset)
      (setq coset (setf (aref parents coset) (aref parents (aref parents coset)))))))

(defun live-coset-p (table coset)
  (= coset (aref (coset-table-parents table) coset)))

(defun identify-cosets (table first second)
  "Makes two cosets one, with all that follows from it."
  (let ((dead '()))
    (flet ((join (a b)
             (let ((a (least-equal-coset table a)) (b (least-equal-coset table b)))
               (unless (= a b)
                 (setf (aref (coset-table-parents table) (max a b)) (min a b))
                 (push (max a b) dead)))))
      (join first second)
      (do () ((null dead))
        (let ((coset (pop dead)))
          (dotimes (letter (coset-table-width table))
            (let ((image (coset-image table coset letter))
                  (inverse (inverse-letter letter)))
              (when image
                (setf (coset-image table image inverse) nil)
                (let ((from (least-equal-coset table coset)) (to (least-equal-coset table image)))
                  (cond ((coset-image table from letter) (join to (coset-image table from letter)))
                        ((coset-image table to inverse) (join from (coset-image table to inverse)))
                        (t (link-cosets table from letter to))))))))))))

(defun close-word-at-coset (table coset word)
  "Extends TABLE so that WORD leads from COSET back to it."
  (let ((front coset) (back coset) (start 0) (end (length word)))
    (flet ((ahead () (and (< start end) (coset-image table front (svref word start))))
           (behind () (and (< start end) (coset-image table back (inverse-letter (svref word (1- end)))))))
      (do () ((= start end) (identify-cosets table front back))
        (cond ((ahead) (setq front (ahead)) (incf start))
              ((behind) (setq back (behind)) (decf end))
              (t (link-cosets table front (svref word start) (if (= end (1+ start)) back (add-coset table)))))))))

(defun count-cosets (width relators subgroup)
  (let ((table (make-coset-table width)))
    (add-coset table)
    (dolist (word subgroup)
      (close-word-at-coset table 0 word))
    (do ((coset 0 (1+ coset)))
        ((= coset (length (coset-table-rows table)))
         (loop for each below coset count (live-coset-p table each)))
      (dolist (word relators)
        (when (live-coset-p table coset)
          (close-word-at-coset table coset word)))
      (dotimes (letter width)
        (when (and (live-coset-p table coset) (not (coset-image table coset letter)))
          (link-cosets table coset letter (add-coset table)))))))

(defun word-letters (word generators)
  "The list of the letters of the expression WORD. New generators are added to the vector GENERATORS."
  (cond ((eql word 1) '())
        ((call-of-p word 'mnctimes) (mapcan (lambda (part) (word-letters part generators)) (cdr word)))
        ((and (call-of-p word 'mncexpt) (integerp (caddr word)))
         (let ((letters (word-letters (cadr word) generators))
               (exponent (caddr word)))
           (when (> (* (abs exponent) (max 1 (length letters))) *most-cosets*)
             (merror "todd_coxeter: the word ~M is too long." word))
           (loop repeat (abs exponent)
                 append (if (minusp exponent) (reverse (mapcar #'inverse-letter letters)) letters))))
        ((or (symbolp word) (subscripted-form-p word))
         (list (* 2 (or (position word generators :test #'alike1) (vector-push-extend word generators)))))
        (t (merror "todd_coxeter: expected a word made with . and ^^; found: ~M" word))))

(defmfun $todd_coxeter (relations &optional (subgroup '((mlist))))
  "`todd_coxeter(relations)`, `todd_coxeter(relations, subgroup)`
The order of the group in which each word of the list `relations` is the identity, or the index in it of
the subgroup that the words of `subgroup` generate. Words are written with `.` and `^^`.
Example: todd_coxeter([a^^2, b^^3, (a . b)^^5]) => 60
Example: todd_coxeter([a^^2, b^^3, (a . b)^^5], [b]) => 20"
  (let ((generators (make-array 4 :adjustable t :fill-pointer 0)))
    (flet ((words (list)
             (unless ($listp list)
               (merror "todd_coxeter: expected a list of words; found: ~M" list))
             (mapcar (lambda (word) (coerce (word-letters word generators) 'simple-vector)) (cdr list))))
      (let ((relators (words relations))
            (subgroup (words subgroup)))
        (count-cosets (* 2 (length generators)) relators subgroup)))))
