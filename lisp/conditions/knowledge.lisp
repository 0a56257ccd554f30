;;;; Deciding a condition. What the facts, the sign test and number theory show of its term becomes a list
;;;; of literals (CLAIM . TRUTH), from which the lattice draws the conclusion.

(in-package :maxima)

(defun sign-over-complex (expression)
  "The sign of EXPRESSION, whose symbols are complex unless a fact says more."
  (let (($domain '$complex) ($assume_pos nil))
    (quick-sign expression)))

(defun real-throughout-p (expression)
  "Whether EXPRESSION and all its parts are real, so that reasoning about real variables applies to it."
  (and (sign-cases (sign-over-complex expression))
       (or (atom expression) (mnump expression) (member 'array (cdar expression))
           (every #'real-throughout-p (cdr expression)))))

(defun real-variables-p (expression)
  "Whether the variables of EXPRESSION, and those of the facts that bear on it, are all known to be real."
  (every (lambda (variable) (sign-cases (sign-over-complex variable)))
         (cdr ($listofvars (list* '(mlist simp) expression (linked-relations expression))))))

(defun sharpest-complex-sign (expression)
  "As `sign-over-complex`, with the algebra of `sign` where that applies."
  (let (($assume_pos nil))
    (cond ((numeric-constant-p expression) (constant-sign expression))
          ((and (real-throughout-p expression) (real-variables-p expression)) (full-sign expression t))
          (t (sign-over-complex expression)))))

(defun constant-sign (constant)
  "The sign of CONSTANT, or $COMPLEX or $IMAGINARY unless it is certain to be real."
  (let (($signbfloat nil))
    (full-sign constant t)))

(defun ordered-symbols (expression)
  "The symbols that are real because a fact that bears on EXPRESSION puts them in order."
  (mapcan (lambda (relation)
            (when (and (op-equalp relation 'mgreaterp 'mgeqp) (not (implied-statement-p relation)))
              (remove-if (lambda (side) (or (not (symbolp side)) (kindp side '$complex) (kindp side '$constant)))
                         (copy-list (cdr relation)))))
          (linked-relations expression)))

(defun call-with-ordered-symbols-real (expression function)
  (let ((facts '()))
    (unwind-protect
         (progn (dolist (symbol (ordered-symbols expression))
                  (push (add-fact (list '($kind simp implied) symbol '$real)) facts))
                (funcall function))
      (mapc #'remove-fact facts))))

(defun rational-power-p (term)
  (and (mexptp term) ($ratnump (cadr term)) ($ratnump (caddr term)) (eq (quick-sign (cadr term)) '$pos)))

(defun irrational-radical-p (term)
  "Whether TERM is a product of rational powers of positive rationals, and is not rational."
  (let ((factors (multiplicands-of term)))
    (when (every #'rational-power-p factors)
      (let* ((exponents (mapcar (lambda (factor) (number-as-ratio (caddr factor))) factors))
             (degree (reduce #'lcm (mapcar #'denominator exponents))))
        (when (every (lambda (exponent) (<= (max degree (abs (* degree exponent))) 1000)) exponents)
          (let ((raised (reduce #'* (mapcar (lambda (factor exponent)
                                              (expt (number-as-ratio (cadr factor)) (* degree exponent)))
                                            factors exponents))))
            (notevery (lambda (part) (= (expt ($inrt part degree) degree) part))
                      (list (numerator raised) (denominator raised)))))))))

(defun algebraic-constant-p (expression)
  (or ($ratnump expression)
      (member expression '($%i $%phi))
      (and (op-equalp expression 'mplus 'mtimes) (every #'algebraic-constant-p (cdr expression)))
      (and (mexptp expression) ($ratnump (caddr expression)) (algebraic-constant-p (cadr expression)))))

(defun transcendental-constant-p (expression)
  "Whether the theorem of Lindemann and Weierstrass shows that EXPRESSION is transcendental."
  (flet ((algebraic-except-p (value excluded)
           (and (algebraic-constant-p value) (estimated-nonzero-p (sub value excluded)))))
    (if (atom expression)
        (member expression '($%pi $%e))
        (destructuring-bind (&optional first second &rest others) (cdr expression)
          (declare (ignore others))
          (case (caar expression)
            ((mplus mtimes)
             (let ((open (remove-if (lambda (part)
                                      (if (mplusp expression) (algebraic-constant-p part) (algebraic-except-p part 0)))
                                    (cdr expression))))
               (and open (null (cdr open)) (transcendental-constant-p (car open)))))
            (mexpt (or (and (eq first '$%e) (algebraic-except-p second 0))
                       (and ($ratnump second) (transcendental-constant-p first))))
            ((%sin %cos %tan %sinh %cosh %tanh %asin %atan %asinh %atanh) (algebraic-except-p first 0))
            ((%log %acos %acosh) (algebraic-except-p first 1)))))))

(defun square-root-sum-p (term)
  "Whether TERM combines square roots of distinct square-free integers, which are linearly independent."
  (and (mplusp term)
       (every (lambda (summand)
                (let ((root (without-coefficient summand)))
                  (and (mexptp root) (integerp (cadr root)) (< 1 (cadr root) 1000000) (alike1 (caddr root) (div 1 2))
                       (every (lambda (factor) (eql (caddr factor) 1)) (cdr ($ifactors (cadr root)))))))
              (cdr term))))

(defun never-rational-p (term)
  (or (kindp term '$irrational) (irrational-radical-p term) (square-root-sum-p term) (transcendental-constant-p term)
      (and (op-equalp term 'mplus 'mtimes)
           (let ((open (remove-if (lambda (part)
                                    (and (surely-rational-p part) (or (mplusp term) (estimated-nonzero-p part))))
                                  (cdr term))))
             (and open (null (cdr open)) (never-rational-p (car open)))))))

(defun surely-rational-p (expression)
  (or ($ratnump expression) (maxima-integerp expression) (kindp expression '$rational)
      (and (op-equalp expression 'mplus 'mtimes) (every #'surely-rational-p (cdr expression)))
      (and (mexptp expression) (maxima-integerp (caddr expression)) (surely-rational-p (cadr expression))
           (or (member (quick-sign (caddr expression)) '($pos $pz)) (estimated-nonzero-p (cadr expression))))))

(defun never-real-p (term)
  (if (numeric-constant-p term)
      (let ((imaginary (nth-value 1 (visible-complex-parts (rectangular-constant term)))))
        (and imaginary (member (constant-sign imaginary) '($pos $neg $pn))))
      (or (kindp term '$imaginary)
          (let ((open (remove-if (lambda (summand) (sign-cases (sign-over-complex summand))) (summands-of term))))
            (and open (null (cdr open)) (eq (sign-over-complex (car open)) '$imaginary)
                 (member (sign-over-complex (mul '$%i (car open))) '($pos $neg $pn)))))))

(defun rectangular-constant (constant)
  "CONSTANT as a sum of real and imaginary terms, as far as that can be had without questions."
  (if (visible-complex-parts constant) constant ($expand (mfuncall '$rectform constant))))

(defparameter *conditions-of-signs*
  '(($pos $is_positive) ($neg $is_negative) ($zero $is_zero) ($pz $is_nonnegative) ($nz $is_nonpositive)
    ($pn $is_real $is_nonzero) ($pnz $is_real)))

(defun evident-literals (expression)
  "The literals that the sign and the parity of EXPRESSION give."
  (let ((sign (sharpest-complex-sign expression)))
    (mapcar (lambda (name) (cons (claim-about name expression) t))
            (append (cdr (assoc sign *conditions-of-signs*))
                    (case (evod expression)
                      ($even '($is_even))
                      ($odd '($is_odd))
                      (t (and (maxima-integerp expression) '($is_integer))))))))

(defun term-literals (term)
  "The literals that the nature of TERM gives."
  (flet ((literal (name truth) (list (cons (claim-about name term) truth))))
    (append (evident-literals term)
            (cond ((surely-rational-p term) (literal '$is_rational t))
                  ((never-rational-p term) (literal '$is_rational nil)))
            (and (kindp term '$noninteger) (literal '$is_integer nil))
            (and (never-real-p term) (literal '$is_real nil)))))

(defun enclosing-literals (expression)
  "Literals that put the constant EXPRESSION between two neighbouring integers, if it is real."
  (let ((floor (and (sign-cases (constant-sign expression)) (take '($floor) expression))))
    (and (integerp floor)
         (append (evident-literals (sub expression floor)) (evident-literals (sub expression (1+ floor)))))))

(defun statement-literal (statement)
  "The pair (CLAIM . TRUTH) for STATEMENT, which may be negated; NIL if it makes no claim."
  (let* ((negated (op-equalp statement 'mnot))
         (claim (claim-of (if negated (cadr statement) statement))))
    (and claim (cons claim (not negated)))))

(defun active-statements (expression)
  "The statements that hold and are filed under the first name in EXPRESSION."
  (let ((symbol (car (fact-index-symbols expression))))
    (mapcan (lambda (fact) (and (context-active-p (cdr fact)) (list (car fact))))
            (and symbol (get symbol 'data)))))

(defun known-literals (claim)
  "What is known of the term of CLAIM."
  (let ((term (claim-term claim))
        (expression (claim-expression claim)))
    (remove-if-not
     (lambda (literal) (and literal (alike1 (claim-term (car literal)) term)))
     (call-with-ordered-symbols-real
      term
      (lambda ()
        (append (and (not (numeric-constant-p term)) (mapcar #'statement-literal (active-statements term)))
                (term-literals term)
                (and (not (alike1 term expression)) (evident-literals expression))
                (and (numeric-constant-p term) (member (claim-test claim) '(:integer :multiple :prime))
                     (enclosing-literals expression))))))))

(defun claim-verdict-by-facts (claim)
  "T or NIL if the facts decide CLAIM, else $UNKNOWN."
  (let ((verdict (claim-verdict claim (and (not (eql (claim-term claim) 0)) (known-literals claim)))))
    (if (truth-value-p verdict)
        verdict
        (let* ((expression (claim-expression claim))
               (value (if (numeric-constant-p expression)
                          (rectangular-constant expression)
                          (substitute-assumed-equations expression))))
          (if (and (not (alike1 value expression)) (possible-number-p value))
              (let ((other (claim-about (claim-name claim) value (claim-modulus claim))))
                (claim-verdict other (and (not (eql (claim-term other) 0)) (known-literals other))))
              verdict)))))

(defun decide-condition (condition)
  "T or NIL if the facts decide CONDITION, else CONDITION itself."
  (let* ((claim (claim-of condition))
         (verdict (if claim (claim-verdict-by-facts claim) '$unknown)))
    (cond ((truth-value-p verdict) verdict)
          ((not (condition-call-p condition)) condition)
          ((find-fact condition) t)
          ((find-fact (negate-predicate condition)) nil)
          (t condition))))
