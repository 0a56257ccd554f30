;;;; One equation in one unknown. It is split into factors, each is solved as a polynomial in one kernel, and
;;;; the kernel is inverted. A solution is a pair of an equation and its multiplicity.

(in-package :maxima)

(defvar *lost-solutions-reported* nil
  "True once the current `solve` has warned that it inverts a function with many branches.")

(defun solution-of (left right &optional (multiplicity 1))
  (cons (list '(mequal simp) left right) multiplicity))

(defun explicit-solution-p (equation x)
  (and (eq (cadr equation) x) (freeof x (caddr equation))))

(defun repeat-solutions (count solutions)
  "SOLUTIONS, or roots, with their multiplicities multiplied by COUNT."
  (mapcar (lambda (solution) (cons (car solution) (* count (cdr solution)))) solutions))

(defun rational-numerator (e)
  "The numerator of E as a quotient of polynomials in lowest terms."
  (let (($keepfloat nil) ($ratfac nil))
    (ratdisrep ($ratnumer e))))

(defun singular-parts (e x)
  "The parts of E that depend on X and must not be zero: its divisors and the arguments of its logarithms."
  (cond ((leaf-expression-p e) '())
        ((and (or (call-of-p e '%log) (and (mexptp e) (mnump (caddr e)) (mnegp (caddr e))))
              (not (freeof x (cadr e))))
         (cons (cadr e) (singular-parts (cadr e) x)))
        (t (mapcan (lambda (part) (singular-parts part x)) (cdr e)))))

(defun value-unless-error (function)
  "What FUNCTION returns, or NIL if it signals an error, which is not shown."
  (let ((errcatch t) ($errormsg nil) ($error $error) ($ratprint nil))
    (handler-case (funcall function)
      (error () nil))))

(defun undefined-at-p (e equations)
  "True if E has no value at the point that EQUATIONS give."
  (let ((point `((mlist simp) ,@equations)))
    (not (value-unless-error
          (lambda ()
            (and ($substitute point e)
                 (notany (lambda (equation)
                           (some (lambda (part)
                                   (let ((value (sratsimp ($substitute point part))))
                                     (or (zerop1 value) (zero-in-case-p value))))
                                 (singular-parts e (cadr equation))))
                         equations)))))))

(defun without-factors-of (divisors polynomial x)
  "POLYNOMIAL without the factors in X that it shares with any of DIVISORS."
  (dolist (divisor divisors polynomial)
    (let ((numerator (rational-numerator divisor)))
      (do ((common ($gcd polynomial numerator) ($gcd polynomial numerator)))
          ((freeof x common))
        (setf polynomial (rational-numerator (div polynomial common)))))))

(defun kernels-depending-on (x e)
  (remove-if (lambda (kernel) (freeof x kernel)) (cdr ($showratvars e))))

(defun count-of-leaves (e)
  (if (leaf-expression-p e) 1 (reduce #'+ (cdr e) :key #'count-of-leaves)))

(defun simplest-kernel (kernels x)
  "The one of KERNELS to solve for: X itself, or else the last of the smallest."
  (or (find x kernels)
      (reduce (lambda (best kernel) (if (<= (count-of-leaves kernel) (count-of-leaves best)) kernel best))
              kernels)))

(defun kernel-solutions (polynomial kernel x &optional (meaning kernel))
  "The solutions for X of POLYNOMIAL = 0, by way of its roots as a polynomial in KERNEL, which stands for MEANING."
  (mapcan (lambda (root)
            (destructuring-bind (value . multiplicity) root
              (repeat-solutions multiplicity
                                (if (unsolved-factor-p value)
                                    (list (solution-of 0 (unsolved-factor-in value meaning)))
                                    (invert-kernel meaning value x)))))
          (polynomial-roots-by-radicals (coefficients-in-kernel polynomial kernel))))

(defun numerator-solutions (polynomial x)
  "The solutions for X of POLYNOMIAL = 0, a polynomial in any number of kernels that depend on X."
  (let ((kernels (kernels-depending-on x polynomial)))
    (cond ((null kernels) '())
          ((and (cdr kernels) $solvefactors)
           (mapcan (lambda (factor)
                     (let ((kernels (kernels-depending-on x (car factor))))
                       (and kernels
                            (repeat-solutions (cdr factor)
                                              (kernel-solutions (car factor) (simplest-kernel kernels x) x)))))
                   (reverse (powers-in-product ($factor polynomial)))))
          (t (kernel-solutions polynomial (simplest-kernel kernels x) x)))))

(defun exponentials-in (x e)
  "The distinct outermost powers in E whose exponents depend on X."
  (cond ((leaf-expression-p e) '())
        ((and (mexptp e) (not (freeof x (caddr e)))) (list e))
        (t (remove-duplicates (mapcan (lambda (part) (exponentials-in x part)) (cdr e)) :test #'alike1))))

(defun with-lone-exponential-named (e x name)
  "If X occurs in E only in one power with a sum for its exponent: E with NAME for that power, and the power."
  (destructuring-bind (&optional exponential &rest others) (exponentials-in x e)
    (when (and exponential (null others) (mplusp (caddr exponential)))
      (let ((named (maxima-substitute name exponential e)))
        (and (freeof x named) (equal (kernels-depending-on name named) (list name)) (values named exponential))))))

(defun sum-zeros (e x divisors)
  "Like ZEROS-OF, for an E that is not visibly a product."
  (let ((name (gensym "POWER")))
    (multiple-value-bind (named exponential) (with-lone-exponential-named e x name)
      (let ((numerator (rational-numerator (or named e))))
        (cond ((zerop1 numerator) :all)
              (named (kernel-solutions numerator name x exponential))
              (t (numerator-solutions (without-factors-of divisors numerator x) x)))))))

(defun zeros-of (e x &optional (divisors (singular-parts e x)))
  "The solutions for X of E = 0, or :ALL. The factors that E shares with DIVISORS give none."
  (cond ((and (mtimesp e) (not (freeof x e)))
         (let ((parts (mapcar (lambda (factor) (zeros-of factor x divisors)) (reverse (cdr e)))))
           (if (member :all parts) :all (reduce #'append parts))))
        ((and (mexptp e) (integerp (caddr e)))
         (let ((zeros (zeros-of (if (plusp (caddr e)) (cadr e) (ratdisrep ($ratdenom (cadr e)))) x divisors)))
           (if (eq zeros :all) :all (repeat-solutions (abs (caddr e)) zeros))))
        (t (sum-zeros e x divisors))))

(defun with-floats-made-rational (e)
  (cond ((or (floatp e) ($bfloatp e)) (ratdisrep ($rat e)))
        ((leaf-expression-p e) e)
        (t (map-arguments #'with-floats-made-rational e))))

(defun equation-solutions (e x)
  "The solutions for the symbol X of E = 0 at which E is defined, or :ALL."
  (let* ((*lost-solutions-reported* nil)
         ($keepfloat nil)
         ($ratfac nil)
         (e (with-floats-made-rational e))
         ($ratprint nil)
         (zeros (zeros-of (equation-in-case e x) x)))
    (if (or (eq zeros :all) (and (not (singular-parts e x)) (equal (kernels-depending-on x e) (list x))))
        zeros
        (remove-if (lambda (solution)
                     (and (explicit-solution-p (car solution) x) (undefined-at-p e (list (car solution)))))
                   zeros))))
