;;;; `sqrtdenest`: sqrt(a + b) is sqrt(a (1 + d)/2) ± sqrt(a (1 - d)/2), where d^2 is 1 - b^2/a^2 and
;;;; a > |b|. That removes a level of roots when d is rational.

(in-package :maxima)

(defun denested-square-root (sum)
  "The square root of SUM without nesting, if SUM is a positive sum of two square roots that has one."
  (when (and (mplusp sum) (= (length sum) 3))
    (let ((squares (mapcar (lambda (term) (as-lisp-rational (power term 2))) (cdr sum))))
      (when (every (lambda (square) (and square (plusp square))) squares)
        (destructuring-bind (a b) (if (apply #'> squares) (cdr sum) (reverse (cdr sum)))
          (let ((d (root (from-lisp-rational (- 1 (/ (apply #'min squares) (apply #'max squares)))) 2)))
            (when (and (ratnump d) (known-sign-p a '$pos) (known-sign-p b '$pos '$neg))
              (add (root (mul a (div (add 1 d) 2)) 2)
                   (mul (if (known-sign-p b '$pos) 1 -1) (root (mul a (div (sub 1 d) 2)) 2))))))))))

(defmfun $sqrtdenest (e)
  "`sqrtdenest(expr)`
Removes one level of nesting, where it can, from each square root in `expr` of a sum of two numbers
whose squares are rational.
Example: sqrtdenest(sqrt(5 - 2*sqrt(6))) => sqrt(3)-sqrt(2)"
  (rewrite-from-leaves (lambda (part)
                         (when (and (mexptp part) (call-of-p (caddr part) 'rat) (evenp (denom1 (caddr part))))
                           (let ((denested (denested-square-root (cadr part))))
                             (and denested (power denested (mul 2 (caddr part)))))))
                       e))
