;;;; The algebra behind sign questions: one form in which equal expressions tend to cancel.

(in-package :maxima)

(defparameter *most-expanded-terms* 2000
  "A sign question does not expand an expression that would have more terms.")

(defun sign-normal-form (expression)
  "EXPRESSION with the assumed equations substituted, as an expanded numerator over a denominator."
  (let ((reduced (with-standard-dummies (substitute-assumed-equations expression) 0)))
    (multiple-value-bind (numerator denominator) (as-one-fraction reduced)
      (if (> (expanded-term-count numerator) *most-expanded-terms*)
          reduced
          (div (without-squared-cosines ($expand numerator)) denominator)))))

(defparameter *most-factored-degree* 100
  "A sign question does not factor a polynomial of higher degree.")

(defun holds-only-exact-values-p (expression)
  "Whether EXPRESSION is free of floats, which `factor` would round, and of infinities, which it would cancel."
  (cond ((atom expression) (not (or (floatp expression) (member expression '($inf $minf $infinity $und $ind)))))
        ((mnump expression) (ratnump expression))
        (t (and (not (specrepp expression)) (every #'holds-only-exact-values-p (cdr expression))))))

(defun has-nonlinear-sum-p (expression)
  "Whether a factor of EXPRESSION is a sum, or a power of one, that is not plainly linear."
  (cond ((mplusp expression) (notevery (lambda (term) (atom (without-coefficient term))) (remove-if #'mnump (cdr expression))))
        ((mtimesp expression) (some #'has-nonlinear-sum-p (cdr expression)))
        (t (and (mexptp expression) (has-nonlinear-sum-p (cadr expression))))))

(defun factored-for-sign (form)
  "The normal FORM in lowest terms and factored over the integers, if that may show more of its sign."
  (when (and (has-nonlinear-sum-p form)
             (<= (expanded-term-count form) *most-expanded-terms*)
             (holds-only-exact-values-p form))
    (let* ((modulus nil)
           ($factorflag nil)
           ($dontfactor '((mlist simp)))
           ($factor_max_degree *most-factored-degree*)
           ($factor_max_degree_print_warning nil)
           (factored ($factor form)))
      (if (mtimesp factored) (muln (cdr factored) t) factored))))

(defun solved-for-kernel (difference)
  "A pair (KERNEL . VALUE) that says DIFFERENCE is zero, where VALUE is free of KERNEL; or NIL."
  (let ((terms (remove-if #'numeric-constant-p (reverse (summands-of difference)))))
    (dolist (term (append (remove-if-not (lambda (term) (atom (without-coefficient term))) terms) terms))
      (let ((kernel (without-coefficient term))
            (others (sub difference term)))
        (unless (statement-mentions-p others kernel)
          (return (cons kernel (div (neg others) (numeric-coefficient term)))))))))

(defun substitute-assumed-equations (expression)
  "EXPRESSION with one kernel eliminated by each assumed equation that bears on it."
  (let ((differences (loop for relation in (linked-relations expression)
                           when (eq (caar relation) '$equal)
                             collect (sub (cadr relation) (caddr relation)))))
    (loop while differences
          do (let ((solution (solved-for-kernel (pop differences))))
               (when solution
                 (flet ((eliminated (form) (simplify (maxima-substitute (cdr solution) (car solution) form))))
                   (setq expression (eliminated expression)
                         differences (mapcar #'eliminated differences))))))
    expression))

(defun with-standard-dummies (expression depth)
  "EXPRESSION with the variable of each sum, product and definite integral named after its DEPTH."
  (cond ((or (atom expression) (mnump expression) (specrepp expression)) expression)
        ((and (member (caar expression) '(%sum %product %integrate))
              (= (length expression) 5)
              (symbolp (third expression)))
         (destructuring-bind (header body variable low high) expression
           (let ((dummy (intern (format nil "BOUND-VARIABLE-~D" depth) :maxima)))
             (list header
                   (with-standard-dummies (simplify (maxima-substitute dummy variable body)) (1+ depth))
                   dummy
                   (with-standard-dummies low depth)
                   (with-standard-dummies high depth)))))
        (t (let ((arguments (mapcar (lambda (part) (with-standard-dummies part depth)) (cdr expression))))
             (if (every #'eq arguments (cdr expression))
                 expression
                 (simplifya (cons (remove 'simp (car expression)) arguments) t))))))

(defun as-one-fraction (expression)
  "A numerator without denominators in its sums, and a denominator, whose quotient is EXPRESSION."
  (cond ((or (mplusp expression) (mtimesp expression))
         (multiple-value-bind (top bottom) (as-one-fraction (cadr expression))
           (dolist (part (cddr expression) (values top bottom))
             (multiple-value-bind (numerator denominator) (as-one-fraction part)
               (cond ((mtimesp expression) (setq top (mul top numerator) bottom (mul bottom denominator)))
                     ((alike1 bottom denominator) (setq top (add top numerator)))
                     (t (setq top (add (mul top denominator) (mul numerator bottom))
                              bottom (mul bottom denominator))))))))
        ((and (mexptp expression) (integerp (caddr expression)))
         (multiple-value-bind (top bottom) (as-one-fraction (cadr expression))
           (let ((n (caddr expression)))
             (if (plusp n)
                 (values (power top n) (power bottom n))
                 (values (power bottom (- n)) (power top (- n)))))))
        ((and (mexptp expression) (mplusp (cadr expression)) (negative-term-p (caddr expression)))
         (values 1 (power (cadr expression) (neg (caddr expression)))))
        (t (values expression 1))))

(defun expanded-term-count (expression)
  "A bound on the number of terms that expanding EXPRESSION makes, or any number above the limit."
  (flet ((combined (operation) (reduce operation (cdr expression) :key #'expanded-term-count :initial-value 1)))
    (min (1+ *most-expanded-terms*)
         (cond ((or (atom expression) (mnump expression) (specrepp expression)) 1)
               ((mplusp expression) (1- (combined #'+)))
               ((mtimesp expression) (combined #'*))
               ((and (mexptp expression) (ratnump (caddr expression)))
                (let* ((exponent (caddr expression))
                       (n (abs (if (integerp exponent) exponent (truncate (cadr exponent) (caddr exponent)))))
                       (terms (expanded-term-count (cadr expression)))
                       (count 1))
                  (loop for k from 1 below terms
                        while (<= count *most-expanded-terms*)
                        do (setq count (/ (* count (+ n k)) k)))
                  (max count terms)))
               (t (combined #'max))))))

(defun without-squared-cosines (sum)
  "The expanded SUM with the squares of cosines, circular or hyperbolic, written through sines."
  (flet ((rewritten (factor)
           (let* ((base (and (mexptp factor) (integerp (caddr factor)) (<= 2 (caddr factor) 12) (cadr factor)))
                  (square (case (and (consp base) (caar base))
                            (%cos (sub 1 (power (take '(%sin) (cadr base)) 2)))
                            (%cosh (add 1 (power (take '(%sinh) (cadr base)) 2))))))
             (if square
                 (multiple-value-bind (half odd) (floor (caddr factor) 2)
                   (mul (power square half) (power base odd)))
                 factor))))
    (if (or (statement-mentions-p sum '%cos) (statement-mentions-p sum '%cosh))
        ($expand (addn (mapcar (lambda (term) (muln (mapcar #'rewritten (multiplicands-of term)) t)) (summands-of sum)) t))
        sum)))
