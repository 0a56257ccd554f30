;;;; `trigexpand`: circular and hyperbolic functions of sums and multiples.
;;;;
;;;; Every formula comes from multiplying out a product of factors (c + u s), where u^2 is -1 for the
;;;; circular functions and 1 for the hyperbolic ones, and parting the terms with u from those without.

(in-package :maxima)

(defmvar $trigexpandplus t
  "When true, as it is at first, `trigexpand` expands functions of sums.
Example: block([trigexpandplus: false], trigexpand(sin(x + y))) => sin(y+x)")

(defmvar $trigexpandtimes t
  "When true, as it is at first, `trigexpand` expands functions of integer multiples.
Example: block([trigexpandtimes: false], trigexpand(sin(2*x))) => sin(2*x)")

(defparameter *addition-formulas*
  '((%sin %cos %sin :odd 1) (%cos %cos %sin :even 1) (%tan nil %tan :odd :even) (%cot %cot nil :even :odd)
    (%sec %csc %sec :product :even) (%csc %csc %sec :product :odd)
    (%sinh %cosh %sinh :odd 1) (%cosh %cosh %sinh :even 1) (%tanh nil %tanh :odd :even)
    (%coth %coth nil :even :odd) (%sech %csch %sech :product :even) (%csch %csch %sech :product :odd))
  "For each function: the functions c and s, NIL for 1, and the numerator and denominator of its formula.")

(defun terms-of-angle-sum (pairs square)
  "The lists of the even and odd terms of the product of c + u s over PAIRS (c s), where u^2 is SQUARE."
  (let ((even (list 1)) (odd '()))
    (flet ((scaled (factor terms) (mapcar (lambda (term) (mul factor term)) terms)))
      (dolist (pair pairs (values even odd))
        (destructuring-bind (c s) pair
          (psetq even (append (scaled c even) (scaled (mul square s) odd))
                 odd (append (scaled c odd) (scaled s even))))))))

(defun terms-of-angle-multiple (pair count square)
  "The lists of the even and odd terms of (c + u s)^COUNT, where PAIR is (c s) and u^2 is SQUARE."
  (let ((even '()) (odd '()) (binomial 1))
    (dotimes (k (1+ count) (values even odd))
      (let ((term (mul (* binomial (expt square (floor k 2)))
                       (if (= k count) 1 (power (car pair) (- count k)))
                       (if (= k 0) 1 (power (cadr pair) k)))))
        (if (evenp k) (push term even) (push term odd))
        (setq binomial (/ (* binomial (- count k)) (1+ k)))))))

(defun expand-trigonometric (operator x)
  "OPERATOR at X by its addition formula, if it has one and X is a sum or an integer multiple."
  (let ((entry (assoc operator *addition-formulas*))
        (sum-p (and $trigexpandplus (call-of-p x 'mplus)))
        (count (and $trigexpandtimes (call-of-p x 'mtimes) (integerp (cadr x)) (> (cadr x) 1) (cadr x))))
    (when (and entry (or sum-p count))
      (destructuring-bind (c s numerator denominator) (cdr entry)
        (let ((pairs (mapcar (lambda (angle) (list (if c (take (list c) angle) 1) (if s (take (list s) angle) 1)))
                             (if sum-p (cdr x) (list (div x count)))))
              (square (if (get operator 'hyperbolic) 1 -1)))
          (multiple-value-bind (even odd)
              (if sum-p (terms-of-angle-sum pairs square) (terms-of-angle-multiple (car pairs) count square))
            (flet ((part (name)
                     (case name
                       (:even (addn even t))
                       (:odd (addn odd t))
                       (:product (power (muln (apply #'append pairs) t) (or count 1)))
                       (t name))))
              (div (part numerator) (part denominator)))))))))

(defmfun $trigexpand (e)
  "`trigexpand(expr)`
Expands the circular and hyperbolic functions of sums and integer multiples in `expr`, by one level.
Example: trigexpand(cos(x + y)) => cos(x)*cos(y)-sin(x)*sin(y)"
  (let ((e (specrepcheck e)))
    (if ($mapatom e)
        e
        (let ((arguments (mapcar #'$trigexpand (cdr e))))
          (or (expand-trigonometric (caar e) (car arguments))
              (simplify (cons (list (caar e)) arguments)))))))
