;;;; `bool_minimize` and `bool_test`. The candidates are the shortest disjunctive and conjunctive forms, each
;;;; factored by algebraic division (Brayton and McMullen, 1982), and the formula as it was given.
;;;; A cube is a list of literals in the order of their atoms, and stands for their conjunction.

(in-package :maxima)

(defun commonest-literal (cubes)
  "The literal that is in most CUBES, if one is in several."
  (let ((counts (make-hash-table)) (best nil) (most 1))
    (dolist (cube cubes best)
      (dolist (literal cube)
        (when (> (incf (gethash literal counts 0)) most)
          (setq best literal most (1+ most)))))))

(defun cube-quotients (cubes divisor)
  "What is left of those CUBES that contain the cube DIVISOR."
  (mapcan (lambda (cube)
            (and (subsetp divisor cube) (list (remove-if (lambda (literal) (member literal divisor)) cube))))
          cubes))

(defun divide-cubes (cubes divisor)
  "The quotient and the remainder of the algebraic division of CUBES by the list of cubes DIVISOR."
  (let ((remaining (make-hash-table :test 'equal)) (quotient '()))
    (dolist (cube cubes)
      (setf (gethash cube remaining) t))
    (dolist (factor (cube-quotients cubes (first divisor)))
      (flet ((product (cube) (sort (append factor (copy-list cube)) #'< :key #'abs)))
        (when (every (lambda (cube) (gethash (product cube) remaining)) divisor)
          (push factor quotient)
          (dolist (cube divisor)
            (remhash (product cube) remaining)))))
    (values (nreverse quotient) (remove-if-not (lambda (cube) (gethash cube remaining)) cubes))))

(defun factored-cubes (cubes)
  "A skeleton for the disjunction of CUBES, with common factors taken out."
  (let ((literal (commonest-literal cubes)))
    (if literal
        (let* ((multiples (remove-if-not (lambda (cube) (member literal cube)) cubes))
               (kernel (cube-quotients multiples (reduce #'intersection multiples))))
          (multiple-value-bind (quotient remainder) (divide-cubes cubes kernel)
            (skeleton-junction 'mor (list (skeleton-junction 'mand (mapcar #'factored-cubes (list quotient kernel)))
                                          (factored-cubes remainder)))))
        (skeleton-junction 'mor (mapcar (lambda (cube) (skeleton-junction 'mand cube)) cubes)))))

(defun skeleton-length (skeleton)
  "The number of literals that SKELETON has once each $BOOL_XOR is written out."
  (cond ((integerp skeleton) 1)
        ((atom skeleton) 0)
        (t (* (reduce #'+ (cdr skeleton) :key #'skeleton-length)
              (if (eq (car skeleton) '$bool_xor)
                  (ash 1 (integer-length (1- (count-if-not #'truth-value-p (cdr skeleton)))))
                  1)))))

(defun written-out-parity (parts)
  "A skeleton which says with MAND and MOR that an odd number of PARTS hold."
  (if (cdr parts)
      (let* ((half (floor (length parts) 2))
             (left (written-out-parity (subseq parts 0 half)))
             (right (written-out-parity (nthcdr half parts))))
        (skeleton-junction 'mor (list (skeleton-junction 'mand (list left (negated-skeleton right)))
                                      (skeleton-junction 'mand (list (negated-skeleton left) right)))))
      (car parts)))

(defun written-out-skeleton (skeleton)
  "SKELETON without $BOOL_XOR."
  (if (atom skeleton)
      skeleton
      (let ((parts (mapcar #'written-out-skeleton (cdr skeleton))))
        (if (eq (car skeleton) '$bool_xor)
            (let ((odd (written-out-parity (remove-if #'truth-value-p parts))))
              (if (oddp (count t parts)) (negated-skeleton odd) odd))
            (skeleton-junction (car skeleton) parts)))))

(defun ordered-skeleton (skeleton)
  "SKELETON with its operands in the order in which their first atoms were met."
  (labels ((rank (part)
             (if (consp part) (rank (second part)) (+ (* 2 (abs part)) (if (minusp part) 1 0)))))
    (if (atom skeleton)
        skeleton
        (cons (car skeleton) (stable-sort (mapcar #'ordered-skeleton (cdr skeleton)) #'< :key #'rank)))))

(defparameter *longest-minimized-formula* 100000
  "A formula is not written out in `and`, `or` and `not` if that takes more literals than this.")

(defparameter *longest-pruned-formula* 400
  "Up to this many literals, each part of a formula is tested for whether it is needed.")

(defun pruned-skeleton (skeleton care)
  "SKELETON, which has no $BOOL_XOR, without the parts that make no difference where CARE holds."
  (cond ((truth-value-p skeleton) skeleton)
        ((not (skeleton-satisfiable (list 'mand care skeleton))) nil)
        ((not (skeleton-satisfiable (list 'mand care (negated-skeleton skeleton)))) t)
        ((atom skeleton) skeleton)
        (t (let ((operator (car skeleton)) (done '()))
             (do ((waiting (reverse (cdr skeleton)) (cdr waiting)))
                 ((null waiting) (skeleton-junction operator done))
               (let* ((others (cons operator (append done (cdr waiting))))
                      (decisive (if (eq operator 'mand) others (negated-skeleton others))))
                 (push (pruned-skeleton (car waiting) (list 'mand care decisive)) done)))))))

(defun shortest-skeleton (skeleton care)
  "The shortest skeleton found that has no $BOOL_XOR and agrees with SKELETON where CARE holds, or $UNKNOWN."
  (let ((best '$unknown) (given-length (skeleton-length skeleton)))
    (labels ((consider (candidate)
               (when (<= (skeleton-length candidate) *longest-pruned-formula*)
                 (setq candidate (pruned-skeleton candidate care)))
               (when (or (eq best '$unknown) (< (skeleton-length candidate) (skeleton-length best)))
                 (setq best candidate)))
             (consider-cover (function finish)
               (let ((cubes (skeleton-cover function care)))
                 (when (and (listp cubes) (<= (length cubes) (max given-length *longest-pruned-formula*)))
                   (consider (funcall finish (factored-cubes cubes)))))))
      (consider-cover skeleton #'identity)
      (when (or (eq best '$unknown) (consp best))
        (consider-cover (negated-skeleton skeleton) #'negated-skeleton)
        (when (<= given-length *longest-minimized-formula*)
          (consider (written-out-skeleton skeleton)))))
    (ordered-skeleton best)))

(defun minimized-formula (formula &optional (given t))
  "The shortest formula found that is equivalent to FORMULA where the formula GIVEN holds."
  (let* ((numbering (make-atom-numbering))
         (skeleton (formula-skeleton formula numbering))
         (care (list 'mand (formula-skeleton given numbering) (possible-combinations numbering)))
         (shortest (or (not (skeleton-satisfiable care)) (shortest-skeleton skeleton care))))
    (if (eq shortest '$unknown)
        formula
        (let ((merged (merge-conditions (skeleton-formula shortest numbering))))
          (if (< (skeleton-length (formula-skeleton merged numbering)) (skeleton-length shortest))
              (minimized-formula merged given)
              merged)))))

(defun formula-arguments (form count)
  "The values of the COUNT arguments of the call FORM, which are formulas."
  (unless (= (length (cdr form)) count)
    (argument-count-error (caar form) count count (cdr form)))
  (mapcar (lambda (argument)
            (let ((formula (formula-value argument)))
              (when (or (mnump formula) (stringp formula) (member (formula-operator formula) '(mlist $set $matrix)))
                (merror "~M: expected a formula; found ~M." (caar form) formula))
              formula))
          (cdr form)))

(defmspec $bool_minimize (form)
  "`bool_minimize(formula)`
A short equivalent of `formula` in `and`, `or` and `not`, using what its conditions imply of each other.
With up to 14 different atoms it has no more literals than any disjunctive or conjunctive form, unless the search
runs out of steps; with more, a heuristic is used. Common factors are taken out. A formula stays as it is if the
result would be huge.
Example: bool_minimize(not a and (a or b)) => not a and b
Example: bool_minimize(a and b or a and c or a and b and d) => a and (b or c)
Example: bool_minimize(x = 0 and p or x # 0 and p) => p"
  (apply #'minimized-formula (formula-arguments form 1)))

(defmspec $bool_test (form)
  "`bool_test(formula, given)`
What must hold besides `given` for `formula` to hold: the shortest `x` found for which `given and x` is equivalent
to `given and formula`. It is `true` if `given` cannot hold.
Example: [bool_test(a and not b, a), bool_test(a and not b, not a), bool_test(a or not b, a)] => [not b,false,true]"
  (apply #'minimized-formula (formula-arguments form 2)))
