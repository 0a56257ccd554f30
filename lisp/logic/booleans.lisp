;;;; `and`, `or`, `not`, `is`, `maybe` and `charfun`: their simplification, and their evaluation from
;;;; the point where an operand stays undecided. Simplification decides no relation; evaluation does.

(in-package :maxima)

(defmvar $prederror nil
  "When true, a condition that evaluates to neither `true` nor `false` is an error, except in `maybe`.
Example: block([prederror: true], errcatch(is(x > 0))) => []")

(defun truth-value-p (value)
  (or (eq value t) (null value)))

(defun simplified-operand (operand simplified)
  "OPERAND simplified unless it is SIMPLIFIED already, with Lisp's T and NIL for `true` and `false`."
  (let ((value (if simplified operand (simplifya operand nil))))
    (case value ($true t) ($false nil) (t value))))

(defun complain-if-undecided (predicate)
  "Returns PREDICATE, unless it is undecided and `prederror` is true."
  (when (and $prederror (not (truth-value-p predicate)))
    (merror "Unable to evaluate predicate ~M" predicate))
  predicate)

(defun join-operands (operator value-of operands &optional kept)
  "The `and` or `or` of the values that the function VALUE-OF gives for OPERANDS, after those KEPT,
which are in reverse order. It looks at no operand beyond one that settles the result."
  (let ((neutral (eq operator 'mand)))
    (dolist (operand operands)
      (let ((value (funcall value-of operand)))
        (cond ((eq value neutral))
              ((truth-value-p value) (return-from join-operands value))
              ((op-equalp value operator) (setq kept (revappend (cdr value) kept)))
              (t (push value kept)))))
    (cond ((null kept) neutral)
          ((null (cdr kept)) (car kept))
          (t (cons (list operator 'simp) (nreverse kept))))))

(defun simp-connective (form power simplified)
  (declare (ignore power))
  (join-operands (caar form) (lambda (operand) (simplified-operand operand simplified)) (cdr form)))

(defprop mand simp-connective operators)

(defprop mor simp-connective operators)

(defun undecided-connective (operator first operands)
  "The value of an `and` or `or` whose FIRST value is undecided, and whose other OPERANDS are not evaluated."
  (complain-if-undecided
   (join-operands operator #'mevalp operands (if (op-equalp first operator) (reverse (cdr first)) (list first)))))

(defparameter *opposite-relations*
  '((mlessp . mgeqp) (mgreaterp . mleqp) (mequal . mnotequal) ($equal . $notequal))
  "Pairs of relations of which each is the negation of the other.")

(defun negate-predicate (predicate)
  "The negation of the simplified PREDICATE, taken inside `and` and `or` and into relations."
  (let* ((operator (and (consp predicate) (not (member 'array (cdar predicate))) (caar predicate)))
         (opposite (or (cdr (assoc operator *opposite-relations*)) (car (rassoc operator *opposite-relations*)))))
    (cond ((truth-value-p predicate) (not predicate))
          (opposite (cons (list opposite 'simp) (cdr predicate)))
          ((eq operator 'mnot) (cadr predicate))
          ((eq operator 'mand) (join-operands 'mor #'negate-predicate (cdr predicate)))
          ((eq operator 'mor) (join-operands 'mand #'negate-predicate (cdr predicate)))
          (t (list '(mnot simp) predicate)))))

(defun only-operand (form)
  "The one argument of FORM."
  (unless (and (cdr form) (null (cddr form)))
    (argument-count-error (caar form) 1 1 (cdr form)))
  (cadr form))

(defun simp-negation (form power simplified)
  (declare (ignore power))
  (negate-predicate (simplified-operand (only-operand form) simplified)))

(defprop mnot simp-negation operators)

(defun undecided-negation (value)
  "The value of `not` for an operand whose VALUE is undecided."
  (complain-if-undecided (negate-predicate value)))

(defun simp-question (form power simplified)
  "Simplifies `is` or `maybe`."
  (declare (ignore power))
  (let ((predicate (simplified-operand (only-operand form) simplified)))
    (if (truth-value-p predicate) predicate (list (list (caar form) 'simp) predicate))))

(defprop $is simp-question operators)

(defprop %is simp-question operators)

(defprop $maybe simp-question operators)

(defprop %maybe simp-question operators)

(defun is-boole-check (value)
  "T or NIL if the evaluated predicate VALUE is decided; otherwise $UNKNOWN, or the error of `prederror`."
  (let ((verdict (if (truth-value-p value) value (mevalp (list '(mquote) value)))))
    (if (truth-value-p (complain-if-undecided verdict)) verdict '$unknown)))

(defun users-verdict (predicate)
  "Evaluates PREDICATE by the quick test, and then by the decision procedure."
  (let ((verdict (mevalp predicate)))
    (if (consp verdict) (decide-over-reals verdict) verdict)))

(defmspec $is (form)
  "`is(predicate)`
`true` or `false` if the facts decide `predicate`. Otherwise `unknown`, or an error if `prederror` is true.
Example: (assume(a > b, b > c), [is(a > c), is(a < c), is(a > 0)]) => [true,false,unknown]"
  (let ((verdict (users-verdict (only-operand form))))
    (cond ((or (eq verdict t) (null verdict)) verdict)
          (t (complain-if-undecided verdict) '$unknown))))

(defmspec $maybe (form)
  "`maybe(predicate)`
Like `is`, but gives `unknown` whatever `prederror` says.
Example: block([prederror: true], maybe(x > 0)) => unknown"
  (let* (($prederror nil)
         (verdict (users-verdict (only-operand form))))
    (if (truth-value-p verdict) verdict '$unknown)))

(defun decide-without-evaluation (predicate)
  "Decides the relations in PREDICATE, whose parts are evaluated already."
  (case (and (consp predicate) (caar predicate))
    ((mand mor) (join-operands (caar predicate) #'decide-without-evaluation (cdr predicate)))
    (mnot (negate-predicate (decide-without-evaluation (cadr predicate))))
    (($bool_xor $bool_implies $bool_equiv) (settled-formula predicate))
    ((mlessp mleqp mgreaterp mgeqp mequal mnotequal $equal $notequal) (mevalp-relation predicate))
    (t (decided-call predicate))))

(defun decided-call (value)
  "What the DECIDER of the operator of VALUE makes of it, or VALUE if there is none."
  (let ((decider (and (consp value) (get (caar value) 'decider))))
    (if decider (funcall decider value) value)))

(define-math-function $charfun (predicate)
  "`charfun(predicate)`
1 if `predicate` holds and 0 if it does not. While it is undecided the call stays.
Example: [charfun(1 < 2), subst(x = 3, charfun(x < 1)), charfun(x < 1)] => [1,0,charfun(x < 1)]"
  :guard (t (predicate 1) ((mnot predicate) 0))
  :simplify (let ((verdict (decide-without-evaluation predicate)))
              (case verdict ((t) 1) ((nil) 0) (t (list '($charfun simp) verdict))))
  :sign nonnegative-call-sign
  :conjugate :real
  :distribute nil
  :properties (integer-valued t))

(defun nonnegative-call-sign (call)
  "The sign function of a function whose values are never negative."
  (declare (ignore call))
  '$pz)
