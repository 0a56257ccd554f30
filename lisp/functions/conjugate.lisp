;;;; The complex conjugate. What a function does under it is the :CONJUGATE of its definition.

(in-package :maxima)

(define-math-function $conjugate (z)
  "`conjugate(z)`
The complex conjugate of `z`.
Example: conjugate(sin(x + %i*y)) => -sin(%i*y-x)"
  :tex (:style tex-postfix "^\\star" 160)
  :range (:conjugate)
  :simplify (simplify-conjugate z)
  :distribute (mlist $matrix mequal $set)
  :properties (complex-parts complex-pair-of-conjugate))

(defun complex-pair-of-conjugate (z)
  (let ((pair (complex-pair z)))
    (cons (car pair) (neg (cdr pair)))))

(defun off-cuts-p (z cuts)
  "Whether Z is known to lie on none of CUTS: an axis, and intervals (from to) on it."
  (let* ((pair (complex-pair z))
         (along (if (eq (car cuts) :real) (car pair) (cdr pair)))
         (across (if (eq (car cuts) :real) (cdr pair) (car pair))))
    (or (known-sign-p across '$pos '$neg '$pn)
        (every (lambda (cut)
                 (or (and (car cut) (known-less-p along (car cut)))
                     (and (cadr cut) (known-less-p (cadr cut) along))))
               (cdr cuts)))))

(defun commutes-with-conjugate-p (call)
  "Whether the conjugate of CALL is its function of the conjugates of its arguments."
  (let ((operator (caar call)))
    (or (member operator '(mplus mtimes mnotequal %transpose $transpose))
        (get operator 'commutes-with-conjugate)
        (and (eq operator 'mexpt) (or (maxima-integerp (caddr call)) (off-cuts-p (cadr call) '(:real (nil 0)))))
        (and (get operator 'branch-cuts) (off-cuts-p (cadr call) (get operator 'branch-cuts))))))

(defun conjugate-by-structure (call)
  "The conjugate of CALL by the rules of its operator, or NIL."
  (let ((operator (caar call)))
    (cond ((eq operator '$conjugate) (cadr call))
          ((commutes-with-conjugate-p call)
           (simplify (cons (list operator) (mapcar (lambda (part) (take '($conjugate) part)) (cdr call)))))
          ((or (real-linear-call-p call) (eq operator '%product))
           (with-first-argument call (take '($conjugate) (cadr call))))
          ((get operator 'conjugate-function) (funcall (get operator 'conjugate-function) (cdr call))))))

(defun simplify-conjugate (z)
  "The rules of the conjugate at Z."
  (or (and (not ($mapatom z)) (conjugate-by-structure z))
      (let ((pair (complex-pair z)))
        (cond ((eql (cdr pair) 0) z)
              ((eql (car pair) 0) (neg z))))))
