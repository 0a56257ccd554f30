;;;; The rational algebra that pattern matching needs, done by expansion.

(in-package :maxima)

(defun base-and-count (factor)
  "FACTOR as (BASE . N), for its integer exponent N or else 1."
  (if (and (mexptp factor) (integerp (third factor))) (cons (second factor) (third factor)) (cons factor 1)))

(defun coefficient-in-term (term factor)
  "TERM divided by FACTOR, if it has each factor of that to just the same power; otherwise 0."
  (let ((factors (multiplicands-of term)))
    (dolist (wanted (multiplicands-of factor) (muln factors t))
      (unless (member wanted factors :test #'alike1)
        (return 0))
      (setf factors (remove wanted factors :test #'alike1)))))

(defun split-by-coefficient (expression factor)
  "(COEFFICIENT . REST), where EXPRESSION is COEFFICIENT * FACTOR + REST."
  (let ((sum (find-if #'mplusp (mapcar (lambda (part) (car (base-and-count part))) (multiplicands-of factor)))))
    (if sum
        (let* ((name (gensym))
               (split (split-by-coefficient (maxima-substitute name sum expression)
                                            (maxima-substitute name sum factor))))
          (cons (maxima-substitute sum name (car split)) ($expand (maxima-substitute sum name (cdr split)))))
        (let* ((expanded ($expand expression))
               (coefficient (addn (mapcar (lambda (term) (coefficient-in-term term factor)) (summands-of expanded)) t)))
          (cons coefficient ($expand (sub expanded (mul coefficient factor))))))))

(defun least-common-denominator (a b)
  "The least product that the products A and B both divide, with their factors taken as they stand."
  (mul a ($denom (div a b))))

(defun over-common-denominator (expression)
  "(NUMERATOR . DENOMINATOR) of EXPRESSION, neither of which holds a quotient outside a function."
  (destructuring-bind (base . count) (base-and-count expression)
    (cond ((mplusp expression)
           (let* ((ratios (mapcar #'over-common-denominator (cdr expression)))
                  (common (reduce #'least-common-denominator ratios :key #'cdr)))
             (cons (addn (mapcar (lambda (ratio) (mul (car ratio) (div common (cdr ratio)))) ratios) t) common)))
          ((mtimesp expression)
           (let ((ratios (mapcar #'over-common-denominator (cdr expression))))
             (cons (muln (mapcar #'car ratios) t) (muln (mapcar #'cdr ratios) t))))
          ((/= count 1)
           (destructuring-bind (above . below) (over-common-denominator base)
             (when (minusp count)
               (rotatef above below))
             (cons (power above (abs count)) (power below (abs count)))))
          (t (cons ($num expression) ($denom expression))))))
