;;;; The rational algebra that the matching of sums needs.

(in-package :maxima)

(defun split-by-coefficient (expression factor)
  "(COEFFICIENT . REST), where EXPRESSION is COEFFICIENT * FACTOR + REST."
  (let ((coefficient (if (zerop1 factor) 0 (ratdisrep ($ratcoef expression factor)))))
    (cons coefficient (ratdisrep ($rat (sub expression (mul coefficient factor)))))))
