;;;; Putting terms over common denominators without expanding or factoring: `xthru` and `combine`.

(in-package :maxima)

(defun visible-fraction (e)
  "Two values: the factors of E without a negative numeric exponent, and the reciprocal of the others."
  (let ((above '()) (below '()))
    (dolist (factor (multiplicands-of e) (values (muln above t) (muln below t)))
      (cond ((call-of-p factor 'rat) (push (cadr factor) above) (push (caddr factor) below))
            ((and (mexptp factor) (mnegp (caddr factor))) (push (power (cadr factor) (neg (caddr factor))) below))
            (t (push factor above))))))

(defun add-fractions (a b)
  "The sum of the fractions A and B, each (numerator . denominator). Factors that both denominators
show are not repeated."
  (multiple-value-bind (only-in-a only-in-b) (visible-fraction (div (cdr a) (cdr b)))
    (cons (add (mul (car a) only-in-b) (mul (car b) only-in-a)) (mul (cdr a) only-in-b))))

(defun visible-fraction-pair (e)
  (multiple-value-call #'cons (visible-fraction e)))

(defun fraction-value (fraction)
  (div (car fraction) (cdr fraction)))

(defmfun $xthru (expression)
  "`xthru(expr)`
Puts `expr` over one denominator without expanding anything. Only factors that are written out cancel.
Example: xthru(1/(x + 1)^2 + y/(x + 1)) => ((x+1)*y+1)/(x+1)^2"
  (let ((e (specrepcheck expression)))
    (cond ((mplusp e)
           (fraction-value (reduce #'add-fractions (mapcar (lambda (term) (visible-fraction-pair ($xthru term))) (cdr e)))))
          ((or (mtimesp e) (mbagp e)) (map-arguments #'$xthru e))
          ((and (mexptp e) (mnump (caddr e))) (power ($xthru (cadr e)) (caddr e)))
          (t e))))

(defun combine-terms (terms)
  "The sum of TERMS, with those that have the same denominator, or numbers as denominators, joined."
  (let ((groups '()) (whole '()))
    (dolist (term terms)
      (let* ((denominator ($denom term))
             (group (assoc denominator groups :test #'alike1)))
        (cond ((eql denominator 1) (push term whole))
              (group (push ($num term) (cdr group)))
              (t (push (list denominator ($num term)) groups)))))
    (let* ((fractions (mapcar (lambda (group) (cons (addn (cdr group) t) (car group))) (reverse groups)))
           (numeric (remove-if-not #'integerp fractions :key #'cdr)))
      (addn (append whole
                    (and numeric (list (fraction-value (reduce #'add-fractions numeric))))
                    (mapcar #'fraction-value (remove-if #'integerp fractions :key #'cdr)))
            t))))

(defmfun $combine (expression)
  "`combine(expr)`
Joins the terms of each sum in `expr` that have the same denominator, and those whose denominators are integers.
Example: combine(a/x + b/x + c/y) => c/y+(b+a)/x"
  (rewrite-from-leaves (lambda (call) (and (mplusp call) (combine-terms (cdr call)))) expression))

(defmfun $numfactor (expression)
  "`numfactor(expr)`
The number that the term `expr` is multiplied by.
Example: numfactor(3*x/4) => 3/4"
  (let ((first (car (multiplicands-of (specrepcheck expression)))))
    (if (mnump first) first 1)))
