;;;; The order in which `solve` takes the factors of a polynomial. Programs pick solutions by position, so it
;;;; follows Maxima's, in which rational roots are ordered by their residues modulo a small prime.

(in-package :maxima)

(defun root-residues (factors prime)
  "The roots modulo PRIME of FACTORS, linear with integer coefficients. NIL unless they exist and differ."
  (let ((residues (mapcar (lambda (terms)
                            (and (plusp (mod (cdar terms) prime))
                                 (dotimes (residue prime)
                                   (when (zerop (mod (+ (* residue (cdar terms)) (or (cdadr terms) 0)) prime))
                                     (return residue)))))
                          factors)))
    (and (notany #'null residues)
         (= (length residues) (length (remove-duplicates residues)))
         residues)))

(defun later-halves-first (items)
  "ITEMS with the later half before the earlier one, and so within each half, down to pairs."
  (if (cddr items)
      (let ((half (floor (length items) 2)))
        (append (later-halves-first (nthcdr half items)) (later-halves-first (subseq items 0 half))))
      items))

(defun linear-factors-by-residue (factors)
  "FACTORS, each a linear polynomial over the integers and a multiplicity, in the order of their residues."
  (dolist (prime '(3 5 7 11 13 17 19 23 29 31 37) factors)
    (let ((residues (root-residues (mapcar #'car factors) prime)))
      (when residues
        (return (later-halves-first (mapcar #'cdr (sort (mapcar #'cons residues factors) #'< :key #'car))))))))

(defun factors-in-solving-order (factors)
  "FACTORS, each a polynomial and a multiplicity, in the order in which their roots are listed."
  (flet ((rational-root-p (factor)
           (and (= (caaar factor) 1) (every (lambda (term) (integerp (cdr term))) (car factor)))))
    (mapcan (lambda (multiplicity)
              (let ((group (reverse (remove multiplicity factors :key #'cdr :test #'/=))))
                (append (remove-if #'rational-root-p group)
                        (linear-factors-by-residue (remove-if-not #'rational-root-p group)))))
            (sort (remove-duplicates (mapcar #'cdr factors)) #'<))))
