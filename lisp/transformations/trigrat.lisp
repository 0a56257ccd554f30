;;;; `trigrat`: a rational function of sines and cosines as a quotient of two sums of them.
;;;;
;;;; Each angle is a sum of rational multiples of some units. With a variable for exp(i u/n), where n is
;;;; the common denominator of the multiples of the unit u, the expression is a rational function. In
;;;; lowest terms, and with the exponents of its denominator centred on zero, it goes back term by term.

(in-package :maxima)

(defun circular-call-p (e)
  (eq (car (wave-quotient-of e)) '%sin))

(defun angle-multiples (angle)
  "ANGLE as a list of (unit . rational multiple)."
  (mapcar (lambda (term) (multiple-value-bind (multiple unit) (split-rational-multiple term) (cons unit multiple)))
          (summands-of ($expand angle))))

(defun tabulated-angle-p (pair)
  "Whether the PAIR (unit . multiple) is a multiple of %pi/12."
  (and (eq (car pair) '$%pi) (integerp (* 12 (cdr pair)))))

(defun angle-generators (calls)
  "A list of (unit denominator variable) for the units of the angles of CALLS."
  (mapcar (lambda (group) (list (car group) (reduce #'lcm (cdr group) :key #'denominator) (gensym "TURN")))
          (gather-by-key (remove-if #'tabulated-angle-p (mapcan (lambda (call) (angle-multiples (cadr call))) calls)))))

(defun point-at-angle (angle)
  (add (take '(%cos) angle) (mul '$%i (take '(%sin) angle))))

(defun turn-by-generators (angle generators)
  "exp(%i*ANGLE) in the variables of the GENERATORS."
  (muln (mapcar (lambda (pair)
                  (if (tabulated-angle-p pair)
                      (let ((twelfths (mul (* 12 (cdr pair)) '$%pi)))
                        ($expand (mul (point-at-angle (div twelfths 3)) (point-at-angle (div twelfths -4)))))
                      (destructuring-bind (degree variable) (assolike (car pair) generators)
                        (power variable (* degree (cdr pair))))))
                (angle-multiples angle))
        t))

(defun circular-call-by-generators (call generators)
  (let ((forward (turn-by-generators (cadr call) generators))
        (backward (turn-by-generators (neg (cadr call)) generators)))
    (destructuring-bind (s c) (cdr (wave-quotient-of call))
      (mul (power (mul '$%i (div (sub backward forward) 2)) s) (power (div (add forward backward) 2) c)))))

(defun generator-exponent-ranges (polynomial generators)
  "For each of the GENERATORS, its least and greatest exponents in the expanded POLYNOMIAL, as a pair."
  (mapcar (lambda (generator)
            (let ((exponents (mapcar (lambda (term) (kernel-exponent term (third generator))) (summands-of polynomial))))
              (cons (reduce #'min exponents) (reduce #'max exponents))))
          generators))

(defun polynomial-as-waves (polynomial generators ranges)
  "The expanded POLYNOMIAL as a sum of waves, after moving the middle of each of the RANGES to zero."
  ($expand
   (addn (mapcar (lambda (term)
                   (let ((angle 0))
                     (mapc (lambda (generator range)
                             (destructuring-bind (unit degree variable) generator
                               (let* ((n (kernel-exponent term variable))
                                      (centred (- n (/ (+ (car range) (cdr range)) 2))))
                                 (setq term (div term (power variable n))
                                       angle (add angle (mul (from-lisp-rational (/ centred degree)) unit))))))
                           generators ranges)
                     (mul term (point-at-angle angle))))
                 (summands-of polynomial))
         t)))

(defun coprime-fraction-parts (e)
  "The list of the expanded numerator and denominator of E, without a common factor even over the
algebraic numbers in them."
  (let* ((plain (let (($algebraic nil)) ($ratsimp e)))
         ($algebraic t)
         ($gcd '$algebraic)
         ($ratalgdenom nil)
         (fraction ($rat plain)))
    (list ($expand (ratdisrep ($ratnumer fraction))) ($expand (ratdisrep ($ratdenom fraction))))))

(defun quotient-with-real-denominator (top bottom)
  "TOP/BOTTOM, two expanded sums of waves, without a complex constant factor in the denominator."
  (let* ((real (addn (remove-if (lambda (term) (cofactor-of '$%i term)) (summands-of bottom)) t))
         (phase (if (zerop1 real) '$%i (let (($algebraic t)) ($ratsimp (div bottom real))))))
    (flet ((unturned (sum) ($expand (let (($algebraic t)) ($ratsimp (div sum phase))))))
      (when (and (not (eql phase 1)) ($constantp phase))
        (setq top (unturned top) bottom (unturned bottom)))
      (let (($algebraic (or $algebraic ($constantp bottom))))
        ($ratsimp (div top bottom))))))

(defun prepare-trigrat-kernel (kernel)
  "KERNEL with hyperbolic functions as exponentials, and imaginary exponentials as waves."
  (cond ((atom kernel) kernel)
        ((eq (car (wave-quotient-of kernel)) '%sinh) (map-kernels #'prepare-trigrat-kernel ($exponentialize kernel)))
        ((and (mexptp kernel) (eq (cadr kernel) '$%e)) ($demoivre kernel))
        (t (map-arguments #'$trigrat kernel))))

(defmfun $trigrat (e)
  "`trigrat(expr)`
Writes a rational function of circular functions as a fraction whose numerator and denominator are
linear in sines and cosines. Powers among the coefficients are put in rectangular form.
Example: trigrat(sin(3*x)/sin(x)) => 2*cos(2*x)+1"
  (let ((e (specrepcheck e)) ($trigexpand nil) ($halfangles nil) ($ratfac nil))
    (cond ((atom e) e)
          ((or (mbagp e) (mrelationp e) (call-of-p e '$set)) (map-arguments #'$trigrat e))
          (t (let* ((e (map-kernels #'prepare-trigrat-kernel e))
                    (generators (angle-generators (kernels-satisfying #'circular-call-p e)))
                    (parts (coprime-fraction-parts
                            (map-kernels (lambda (kernel)
                                           (if (circular-call-p kernel)
                                               (circular-call-by-generators kernel generators)
                                               kernel))
                                         e)))
                    (ranges (generator-exponent-ranges (cadr parts) generators)))
               (flet ((waves (polynomial)
                        (map-kernels (lambda (kernel) (if (mexptp kernel) ($rectform kernel) kernel))
                                     (polynomial-as-waves polynomial generators ranges))))
                 (quotient-with-real-denominator (waves (car parts)) (waves (cadr parts)))))))))
