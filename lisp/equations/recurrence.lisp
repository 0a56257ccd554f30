;;;; Rational solutions of a first-order linear recurrence a(n) f(n+1) + b(n) f(n) = c(n), by Abramov's
;;;; method: find a multiple of the denominator, bound the degree of the numerator, and compare coefficients.

(in-package :maxima)

(defconstant +highest-recurrence-degree+ 1000
  "The largest shift between poles, and the largest degree of a numerator, that `funcsolve` tries.")

(defun shifted-by (shift n e)
  (maxima-substitute (add n shift) n e))

(defun checked-recurrence-degree (degree)
  (when (> degree +highest-recurrence-degree+)
    (merror "funcsolve: a solution could have the degree ~M, which is too high." degree))
  degree)

(defun common-root-shifts (p q n)
  "The integers h >= 0, descending, for which the polynomials P(N) and Q(N + h) have a common root."
  (unless (or (freeof n p) (freeof n q))
    (let ((h (gensym "SHIFT")))
      (sort (mapcan (lambda (factor)
                      (let* ((terms (coefficients-in-kernel (car factor) h))
                             (root (and (= (caar terms) 1) (sratsimp (div (neg (or (cdadr terms) 0)) (cdar terms))))))
                        (and (typep root '(integer 0)) (list (checked-recurrence-degree root)))))
                    (powers-in-product ($factor ($resultant p (shifted-by h n q) n))))
            #'>))))

(defun universal-denominator (a b n)
  "A multiple of the denominator of every rational solution of the recurrence with the coefficients A and B."
  (let ((a (shifted-by -1 n a))
        (denominator 1))
    (dolist (h (common-root-shifts a b n) denominator)
      (let ((common ($gcd a (shifted-by h n b))))
        (setf a (sratsimp (div a common))
              b (sratsimp (div b (shifted-by (- h) n common))))
        (dotimes (i (1+ h))
          (setf denominator (mul denominator (shifted-by (- i) n common))))))))

(defun polynomial-solution-degree (a b c n)
  "A bound on the degree of a polynomial f with A f(N+1) + B f(N) = C."
  (flet ((leading (e) (if (zerop1 (sratsimp e)) (cons -1 0) (car (coefficients-in-kernel e n)))))
    (destructuring-bind ((a-degree . a-leading) (sum-degree . sum-leading) (c-degree . c-leading))
        (list (leading a) (leading (add a b)) (leading c))
      (declare (ignore c-leading))
      (if (>= sum-degree a-degree)
          (max 0 (- c-degree sum-degree))
          (let ((cancelling (and (= sum-degree (1- a-degree)) (sratsimp (div (neg sum-leading) a-leading)))))
            (max 0 (- c-degree a-degree -1) (if (integerp cancelling) cancelling 0)))))))

(defun recurrence-coefficients (e next current n)
  "The list of polynomials a, b and c in N such that E = 0 means a NEXT + b CURRENT = c; NIL if there are none."
  (let* ((u (gensym "NEXT"))
         (v (gensym "CURRENT"))
         (form (rational-numerator (maxima-substitute v current (maxima-substitute u next e)))))
    (when (linear-in-unknowns-p form (list u v))
      (let ((parts (list ($ratcoef form u) ($ratcoef form v)
                         (neg (maxima-substitute 0 u (maxima-substitute 0 v form))))))
        (and (every (lambda (part) (polynomial-coefficients (add part u) n)) parts)
             (notevery #'zerop1 (butlast parts))
             parts)))))

(defun polynomial-recurrence-solution (a b c n)
  "The general polynomial f with A f(N+1) + B f(N) = C, or NIL."
  (let* ((degree (checked-recurrence-degree (polynomial-solution-degree a b c n)))
         (terms (loop for exponent to degree collect (cons exponent (gensym "COEFFICIENT"))))
         (f (terms-as-expression terms n))
         (residual (sub (add (mul a (shifted-by 1 n f)) (mul b f)) c))
         (solution (let (($linsolvewarn nil) ($linsolve_params t) ($programmode t) ($globalsolve nil) ($backsubst t))
                     ($linsolve `((mlist simp) ,@(mapcar #'cdr (coefficients-in-kernel residual n)))
                                `((mlist simp) ,@(mapcar #'cdr terms))))))
    (and (cdr solution) ($substitute solution f))))

(defun rational-recurrence-solution (a b c n)
  "The general rational f with A f(N+1) + B f(N) = C, or NIL."
  (cond ((zerop1 a) (div c b))
        ((zerop1 b) (shifted-by -1 n (div c a)))
        (t (let* ((denominator (universal-denominator a b n))
                  (next (shifted-by 1 n denominator))
                  (numerator (polynomial-recurrence-solution
                              (mul a denominator) (mul b next) (mul c denominator next) n)))
             (and numerator (div numerator denominator))))))

(defmfun $funcsolve (equation call)
  "`funcsolve(eqn, g(t))`
The rational function `g(t)` that satisfies `eqn`, which is linear in `g(t)` and `g(t + 1)` with rational
coefficients; `[]` if there is none. A free constant appears as `%r1`, `%r2` and so on.
Example: funcsolve(f(n + 1) - 2*f(n) = -n, f(n)) => f(n) = n+1"
  (unless (and (consp call) (not (specrepp call)) (= (length call) 2) (symbolp (cadr call)) (not ($constantp (cadr call))))
    (merror "funcsolve: second argument must be a function of one variable; found ~M" call))
  (let* ((n (cadr call))
         (residuals (equation-residuals equation))
         (coefficients (and residuals (null (cdr residuals))
                            (recurrence-coefficients (car residuals) (shifted-by 1 n call) call n))))
    (unless coefficients
      (merror "funcsolve: expected an equation linear in ~M and ~M, with rational coefficients; found ~M"
              call (shifted-by 1 n call) equation))
    (let ((solution (apply #'rational-recurrence-solution (append coefficients (list n)))))
      (if solution
          (list '(mequal simp) call (let ((value (sratsimp solution))) (if (mnump value) value ($factor value))))
          (list '(mlist simp))))))
