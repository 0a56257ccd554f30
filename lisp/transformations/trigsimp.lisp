;;;; `trigsimp` and `scsimp`: searches for the smallest expression that some identities allow.

(in-package :maxima)

(defun shrink-repeatedly (alternatives e)
  "E, replaced by the smallest of what the function ALTERNATIVES lists for it until none is smaller."
  (loop (let ((best (smallest-expression (cons e (funcall alternatives e)))))
          (if (eq best e) (return e) (setq e best)))))

(defun as-sines-and-cosines (kernel)
  "KERNEL with `trigsimp` applied to its arguments, as a quotient of waves if it is one."
  (map-kernels (lambda (call)
                 (destructuring-bind (&optional sine s c) (wave-quotient-of call)
                   (if sine
                       (mul (power (wave-quotient-at sine 1 0 (cadr call)) s)
                            (power (wave-quotient-at sine 0 1 (cadr call)) c))
                       call)))
               (if (atom kernel) kernel (map-arguments #'$trigsimp kernel))))

(defun square-by-partner (wave)
  "The square of WAVE in terms of the other wave of its kind and angle."
  (destructuring-bind (sine s c) (wave-quotient-of wave)
    (let ((square (power (wave-quotient-at sine c s (cadr wave)) 2)))
      (if (eq sine '%sin) (sub 1 square) (add square (- c s))))))

(defun without-squares-of (waves polynomial)
  (let ((lowered polynomial))
    (dolist (wave waves (if (eq lowered polynomial) polynomial ($ratsimp lowered)))
      (setq lowered (lower-kernel-powers lowered wave 2 (square-by-partner wave))))))

(defun pythagorean-alternatives (polynomial)
  "POLYNOMIAL without the squares of one wave, for each wave; then without those of all the sines, and
of all the cosines."
  (let* ((waves (kernels-satisfying #'wave-quotient-of polynomial))
         (sines (remove-if-not #'sine-call-p waves))
         (cosines (remove-if #'sine-call-p waves)))
    (mapcar (lambda (chosen) (without-squares-of chosen polynomial))
            (append (mapcar #'list (append sines cosines)) (remove-if-not #'cdr (list sines cosines))))))

(defun shrink-wave-fraction (fraction)
  "FRACTION with its numerator and its denominator each made as small as the identities allow."
  (flet ((shrunk (polynomial) (shrink-repeatedly #'pythagorean-alternatives (ratdisrep polynomial))))
    (let ((quotient ($rat fraction)))
      ($ratsimp (div (shrunk ($ratnumer quotient)) (shrunk ($ratdenom quotient)))))))

(defmfun $trigsimp (e)
  "`trigsimp(expr)`
Writes the circular and hyperbolic functions in `expr` with sines and cosines, and makes it as small as
it can by `sin(x)^2 + cos(x)^2 = 1` and `cosh(x)^2 - sinh(x)^2 = 1`.
Example: trigsimp(1 + tan(x)^2) => 1/cos(x)^2"
  (let ((e (specrepcheck e)))
    (cond ((atom e) e)
          ((or (mbagp e) (mrelationp e)) (map-arguments #'$trigsimp e))
          (t (let ((fraction ($ratsimp (map-kernels #'as-sines-and-cosines e))))
               (if (kernels-satisfying #'wave-quotient-of fraction)
                   (shrink-repeatedly (lambda (e) (list (shrink-wave-fraction e)))
                                      (let (($ratprint nil)) (shrink-wave-fraction fraction)))
                   fraction))))))

(defun side-relation-substitutions (rule)
  "For each term of the equation RULE that is not a number, (product . value) with what RULE makes of it."
  (let ((zero ($expand (if (mequalp rule) (sub (cadr rule) (caddr rule)) rule))))
    (mapcan (lambda (term)
              (unless (mnump term)
                (let ((product (nth-value 1 (split-rational-multiple term))))
                  (list (cons product (div (sub term zero) (div term product)))))))
            (summands-of zero))))

(defmfun $scsimp (e &rest rules)
  "`scsimp(expr, rule_1, …, rule_n)`
Uses the rules, which are equations or expressions equal to zero, for as long as one of them makes
`expr` smaller.
Example: scsimp(a*x^2 + a*y^2 + z, x^2 + y^2 = 1) => z+a"
  (let ((substitutions (mapcan (lambda (rule) (side-relation-substitutions (specrepcheck rule))) rules)))
    (shrink-repeatedly (lambda (e) (mapcar (lambda (pair) ($ratsubst (cdr pair) (car pair) e)) substitutions))
                       (specrepcheck e))))
