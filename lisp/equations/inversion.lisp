;;;; Solving `kernel = value` by applying the inverse of the kernel's function or power to both sides.

(in-package :maxima)

(defparameter *inverses-for-solve*
  '((%sin %asin :partial) (%cos %acos :partial) (%tan %atan :partial)
    (%cot %acot :partial) (%sec %asec :partial) (%csc %acsc :partial)
    (%cosh %acosh :partial) (%sech %asech :partial)
    (%sinh %asinh) (%tanh %atanh) (%coth %acoth) (%csch %acsch)
    (%asin %sin) (%acos %cos) (%atan %tan) (%acot %cot) (%asec %sec) (%acsc %csc)
    (%asinh %sinh) (%acosh %cosh) (%atanh %tanh) (%acoth %coth) (%asech %sech) (%acsch %csch)
    (%log %exp)
    (%erf %inverse_erf) (%erfc %inverse_erfc) (%inverse_erf %erf) (%inverse_erfc %erfc))
  "Each function with its inverse, and :PARTIAL if that inverse misses real solutions.")

(defun complex-approximation (e)
  "E as a Lisp number, or NIL if it is not a constant."
  (and ($constantp e)
       (value-unless-error
        (lambda ()
          (let ((real ($float ($realpart e)))
                (imaginary ($float ($imagpart e))))
            (and (realp real) (realp imaginary) (complex real imaginary)))))))

(defun distinct-constants-p (a b)
  "True if A and B are constants that clearly differ."
  (and (not (alike1 a b))
       (let* ((a (complex-approximation a))
              (b (and a (complex-approximation b))))
         (and b (> (abs (- a b)) (* 1d-6 (max 1 (abs a) (abs b))))))))

(defun solutions-of-equality (e value x)
  "The solutions for X of E = VALUE."
  (let ((zeros (zeros-of (equation-in-case (sub e value) x) x)))
    (if (eq zeros :all) (list (solution-of e value)) zeros)))

(defun report-lost-solutions ()
  (when (and $solvetrigwarn (not *lost-solutions-reported*))
    (setf *lost-solutions-reported* t)
    (mtell "~&solve: using arc-trig functions to get a solution.~%Some solutions will be lost.~%")))

(defun invert-call (call value x inverse &optional partial)
  "The solutions for X of CALL = VALUE. There are none if VALUE is a constant that the function never takes."
  (when partial
    (report-lost-solutions))
  (let* ((argument (value-unless-error (lambda () (ftake* inverse ($ratexpand value)))))
         (image (and argument (value-unless-error (lambda () (ftake* (caar call) argument))))))
    (and image
         (not (distinct-constants-p image value))
         (solutions-of-equality (cadr call) argument x))))

(defun invert-exponential (base exponent value x)
  "The solutions for X of BASE^EXPONENT = VALUE, where only EXPONENT depends on X."
  (cond ((or (zerop1 base) (let ((*case-problem* nil)) (zero-in-case-p base)) (zero-in-case-p (sub base 1)))
         (list (solution-of (power base exponent) value)))
        ((or (zerop1 value) (zero-in-case-p value)) '())
        (t (let ((logarithm (div (ftake* '%log ($ratexpand value)) (ftake* '%log base))))
             (solutions-of-equality exponent (if $solveradcan ($radcan logarithm) logarithm) x)))))

(defun sign-of-power-value (exponent value)
  "The sign of VALUE where it decides whether a power with EXPONENT can equal it; else NIL. May ask."
  (and (or (mnump exponent) ($constantp exponent) (eq ($askinteger exponent) '$no))
       (not (member ($csign value) '($complex $imaginary)))
       ($asksign value)))

(defun invert-power (base exponent value x)
  "The solutions for X of BASE^EXPONENT = VALUE, where only BASE depends on X."
  (when (and (integerp exponent) (not (zerop1 value)))
    (merror "solve: the degree ~M is too high to list the roots." exponent))
  (when (zero-in-case-p exponent)
    (return-from invert-power (list (solution-of (power base exponent) value))))
  (case (if (zerop1 value) '$zero (sign-of-power-value exponent value))
    ($zero (and (not (member ($csign exponent) '($neg $nz))) (solutions-of-equality base 0 x)))
    ($neg (list (solution-of (power base exponent) value)))
    (t (let ((candidate (power value (inv exponent))))
         (and (not (and ($constantp value) (distinct-constants-p (power ($expand candidate) exponent) value)))
              (solutions-of-equality base candidate x))))))

(defun invert-kernel (kernel value x)
  "The solutions for X of KERNEL = VALUE. If there is no way to them, that equation itself."
  (let ((inverse (and (consp kernel) (not (member 'array (car kernel))) (assoc (caar kernel) *inverses-for-solve*))))
    (cond ((or (atom kernel) (not (freeof x value))) (list (solution-of kernel value)))
          (inverse (apply #'invert-call kernel value x (cdr inverse)))
          ((and (mexptp kernel) (freeof x (cadr kernel))) (invert-exponential (cadr kernel) (caddr kernel) value x))
          ((and (mexptp kernel) (freeof x (caddr kernel))) (invert-power (cadr kernel) (caddr kernel) value x))
          ((and (call-of-p kernel 'mabs) (zerop1 value)) (solutions-of-equality (cadr kernel) 0 x))
          (t (list (solution-of kernel value))))))
