;;;; `radcan`: exponentials, logarithms and radicals over a common set of independent kernels.
;;;;
;;;; After Fateman, "Essays in Algebraic Simplification" (1972). Bases and the arguments of logarithms
;;;; are factored, and exponents are split into partial fractions. The powers b^(q u) that differ only
;;;; in the rational number q form a family, whose members are integer powers of one new variable.
;;;; The expression is then a rational function of such variables, and is brought to lowest terms.

(in-package :maxima)

(defvar *radcan-results* nil
  "A table of the subexpressions that the running `radcan` has finished.")

(defvar *power-families* '()
  "The families of powers met so far, each before those that its base contains.")

(defvar *split-bases* '()
  "The bases and the arguments of logarithms met so far.")

(defvar *bases-without-sign* '()
  "Bases whose negatives occur too, and which therefore give up a factor -1.")

(defun make-power-family (base unit plan)
  "The powers of BASE^UNIT. PLAN is that of the base, if they are roots of a sum or a number."
  (vector base unit plan 1 (gensym "ROOT")))

(defun family-base (family) (svref family 0))
(defun family-unit (family) (svref family 1))
(defun family-base-plan (family) (svref family 2))
(defmacro family-degree (family) `(svref ,family 3))
(defun family-variable (family) (svref family 4))

(defun find-power-family (base unit)
  (find-if (lambda (family) (and (alike1 base (family-base family)) (alike1 unit (family-unit family))))
           *power-families*))

;;; Factors

(defun prime-power-pairs (n exponent)
  "The positive integer N to the EXPONENT as a list of (base . exponent). The bases are primes, except
that a number too large to factor keeps its large primes together."
  (let ((pairs '()))
    (when (> (integer-length n) 160)
      (do ((divisor 2 (1+ divisor))) ((> divisor 1000))
        (do ((count 0 (1+ count)))
            ((plusp (mod n divisor)) (when (plusp count) (push (cons divisor (mul count exponent)) pairs)))
          (setq n (/ n divisor)))))
    (cond ((= n 1) pairs)
          ((> (integer-length n) 160) (acons n exponent pairs))
          (t (dolist (entry (get-factor-list n) pairs)
               (push (cons (car entry) (mul (cadr entry) exponent)) pairs))))))

(defun factored-power-pairs (e exponent)
  "The factored expression E to the EXPONENT as a list of (base . exponent), where a base may be -1."
  (cond ((mtimesp e) (mapcan (lambda (factor) (factored-power-pairs factor exponent)) (cdr e)))
        ((mexptp e) (factored-power-pairs (cadr e) (mul (caddr e) exponent)))
        ((and (integerp e) (plusp e)) (prime-power-pairs e exponent))
        ((eql e -1) (list (cons -1 exponent)))
        ((and (integerp exponent) (or (mnegp e) (known-sign-p e '$neg)))
         (acons -1 exponent (if (mnump e) (factored-power-pairs (neg e) exponent) (list (cons (neg e) exponent)))))
        ((call-of-p e 'rat)
         (append (factored-power-pairs (cadr e) exponent) (factored-power-pairs (caddr e) (neg exponent))))
        (t (list (cons (resimplify e) exponent)))))

(defun sign-taking-pair (pairs)
  "The one of the PAIRS (base . exponent) that best takes a factor -1 into its base, if any can."
  (let* ((odd (remove-if-not (lambda (pair) (and (integerp (cdr pair)) (oddp (cdr pair)))) pairs))
         (open (or (remove-if (lambda (pair) (known-sign-p (car pair) '$pos)) odd)
                   (and (null (cdr pairs)) (member (cdar odd) '(1 -1)) odd))))
    (or (find-if (lambda (base) (and (mplusp base) (some #'mminusp (cdr base)))) open :key #'car)
        (find-if #'mplusp open :key #'car)
        (car (last open)))))

(defun irreducible-power-pairs (e)
  "E, which is not zero, as a product of powers of irreducible bases: a list of (base . exponent)."
  (let ((negative nil) (pairs '()))
    (dolist (pair (factored-power-pairs (if (or (atom e) (mnump e)) e ($factor e)) 1))
      (cond ((not (and (eql (car pair) -1) (integerp (cdr pair)))) (push pair pairs))
            ((oddp (cdr pair)) (setq negative (not negative)))))
    (setq pairs (nreverse pairs))
    (let ((taker (and negative (sign-taking-pair pairs))))
      (cond (taker (setf (car taker) (neg (car taker))))
            (negative (push (cons -1 1) pairs))))
    (mapcan (lambda (pair)
              (pushnew (car pair) *split-bases* :test #'alike1)
              (if (memalike (car pair) *bases-without-sign*)
                  (list (cons -1 (cdr pair)) (cons (neg (car pair)) (cdr pair)))
                  (list pair)))
            pairs)))

(defun exponent-terms (exponent)
  "The terms of EXPONENT in partial fractions, each with a single term as its numerator."
  (let* ((bottom (if (leaf-expression-p exponent) 1 (nth-value 1 (visible-fraction exponent))))
         (sum (find-if #'mplusp (multiplicands-of bottom)))
         (variable (and sum (car (last (kernels-satisfying (lambda (kernel) (not ($constantp kernel))) sum))))))
    (mapcan (lambda (fraction)
              (multiple-value-bind (top bottom) (visible-fraction fraction)
                (mapcar (lambda (term) (div term bottom)) (summands-of ($expand top)))))
            (summands-of (if variable ($partfrac exponent variable) exponent)))))

;;; A plan is an expression whose powers still wait for the degrees of their families:
;;; (:sum plan ...), (:product plan ...), (:power plan n), (:member family q) or (:kernel expression).

(defun preferred-base-and-unit (base unit)
  "BASE^UNIT rewritten so that its base is the first logarithm's argument in UNIT*log(BASE), or %e."
  (if (kernels-satisfying #'logarithm-call-p unit)
      (let* ((logarithm (if (eq base '$%e) unit (mul unit (list '(%log simp) base))))
             (first (find-if #'logarithm-call-p (multiplicands-of logarithm))))
        (if first (values (cadr first) (div logarithm first)) (values '$%e logarithm)))
      (values base unit)))

(defun plan-of-irreducible-power (base term)
  (multiple-value-bind (multiple unit) (split-rational-multiple term)
    (multiple-value-setq (base unit) (preferred-base-and-unit base unit))
    (cond ((and (eql unit 1) (integerp multiple)) (list :power (radcan-plan base) multiple))
          ((and (eql unit 1) (eql base -1)) (list :kernel (power -1 (from-lisp-rational multiple))))
          (t (let ((family (find-power-family base unit)))
               (unless family
                 (setq family (make-power-family base unit (and (eql unit 1)
                                                                (or (mnump base) (rational-operation-p base))
                                                                (radcan-plan base))))
                 (push family *power-families*))
               (setf (family-degree family) (lcm (family-degree family) (denominator multiple)))
               (list :member family multiple))))))

(defun plan-of-power (base exponent)
  (cond ((zerop1 base) (list :kernel (power base exponent)))
        ((and (not (eq base '$%e)) (kernels-satisfying #'logarithm-call-p exponent))
         (plan-of-power '$%e (mul exponent (list '(%log simp) base))))
        (t (cons :product
                 (mapcan (lambda (pair)
                           (mapcar (lambda (term) (plan-of-irreducible-power (car pair) term))
                                   (exponent-terms (canonical-radical-form (mul (cdr pair) exponent)))))
                         (irreducible-power-pairs base))))))

(defun plan-of-logarithm (argument)
  (if (zerop1 argument)
      (list :kernel (take '(%log) argument))
      (cons :sum (mapcar (lambda (pair)
                           (list :product (radcan-plan (cdr pair)) (list :kernel (take '(%log) (car pair)))))
                         (irreducible-power-pairs argument)))))

(defun radcan-plan (e)
  (cond ((leaf-expression-p e) (list :kernel e))
        ((specrepp e) (radcan-plan (specdisrep e)))
        ((mplusp e) (cons :sum (mapcar #'radcan-plan (cdr e))))
        ((mtimesp e) (cons :product (mapcar #'radcan-plan (cdr e))))
        ((integer-power-p e) (list :power (radcan-plan (cadr e)) (caddr e)))
        ((mexptp e)
         (let* ((base (canonical-radical-form (cadr e))) (rebuilt (power base (caddr e))))
           ;; The simplifier may see an absolute value once the base is one fraction.
           (if (and (mtimesp rebuilt) (not (alike1 base (cadr e))) (among 'mabs rebuilt) (not (among 'mabs e)))
               (radcan-plan rebuilt)
               (plan-of-power base (caddr e)))))
        ((logarithm-call-p e) (plan-of-logarithm (canonical-radical-form (cadr e))))
        (t (list :kernel (map-arguments #'canonical-radical-form e)))))

(defun carry-out-plan (plan)
  "The expression that PLAN describes, in the variables of the families."
  (ecase (car plan)
    (:sum (addn (mapcar #'carry-out-plan (cdr plan)) t))
    (:product (muln (mapcar #'carry-out-plan (cdr plan)) t))
    (:power (power (carry-out-plan (cadr plan)) (caddr plan)))
    (:member (power (family-variable (cadr plan)) (* (caddr plan) (family-degree (cadr plan)))))
    (:kernel (let ((family (find-power-family (cadr plan) 1)))
               (if (and family (not (family-base-plan family)))
                   (power (family-variable family) (family-degree family))
                   (cadr plan))))))

(defun lower-root-powers (e)
  "E with the powers of each root of a sum or a number brought below its degree."
  (dolist (family *power-families* e)
    (when (family-base-plan family)
      (setq e (lower-kernel-powers e (family-variable family) (family-degree family)
                                   (carry-out-plan (family-base-plan family)))))))

(defun restore-family-powers (e)
  (map-kernels (lambda (kernel)
                 (let ((family (find kernel *power-families* :key #'family-variable)))
                   (if family
                       (power (family-base family) (div (family-unit family) (family-degree family)))
                       kernel)))
               e))

(defun with-joined-exponent (kernel)
  (if (and (mexptp kernel) (mplusp (caddr kernel))) (power (cadr kernel) ($ratsimp (caddr kernel))) kernel))

(defun over-independent-kernels (e)
  "E in lowest terms as a rational function of independent powers, logarithms and other kernels."
  (let* ((*power-families* '())
         (*split-bases* '())
         (*bases-without-sign* '())
         (plan (radcan-plan e)))
    (setq *bases-without-sign*
          (remove-if-not (lambda (base) (and (leads-with-minus-p base) (memalike (neg base) *split-bases*)))
                         *split-bases*))
    (when *bases-without-sign*
      (setq *power-families* '() plan (radcan-plan e)))
    (let ((fraction ($ratsimp (carry-out-plan plan))))
      (loop (let ((lowered (lower-root-powers fraction)))
              (when (eq lowered fraction) (return))
              (setq fraction ($ratsimp lowered))))
      (if *power-families* (map-kernels #'with-joined-exponent ($ratsimp (restore-family-powers fraction))) fraction))))

(defun canonical-radical-form (e)
  (cond ((or (symbolp e) (stringp e) (ratnump e)) e)
        ((or (mbagp e) (mrelationp e)) (map-arguments #'canonical-radical-form e))
        ((gethash e *radcan-results*))
        (t (let ((result (over-independent-kernels e)))
             (setf (gethash result *radcan-results*) result
                   (gethash e *radcan-results*) result)))))

(defmfun $radcan (e)
  "`radcan(expr)`
Simplifies the exponentials, logarithms and radicals in `expr` by writing them over one set of
independent kernels. It splits roots and logarithms of products into those of their factors, so the
result has the same value where those factors are positive, and may lie on another branch elsewhere.
Example: radcan((x - 1)/(sqrt(x) - 1)) => sqrt(x)+1
Example: radcan(log(x^2 - 1) - log(x - 1)) => log(x+1)
Example: radcan(6^x/2^x) => 3^x"
  (let ((*radcan-results* (make-hash-table :test #'equal)) ($keepfloat nil) ($ratfac nil))
    ;; Rationalised denominators inside radicands would hide the factors that two of them share.
    (let ((result (let (($algebraic nil)) (canonical-radical-form (specrepcheck e)))))
      (if $algebraic ($ratsimp result) result))))
