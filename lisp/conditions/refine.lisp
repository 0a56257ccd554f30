;;;; `refine`: simplifying on an assumption.
;;;;
;;;; The conjuncts of the assumption that the fact database can hold go into a context of their own, where
;;;; the simplifier sees them. The others are kept in a list, and a question splits on them into cases.

(in-package :maxima)

(defvar *refine-theory* '()
  "The conjuncts of the assumption, in negation normal form.")

(defvar *refine-over-complex* nil
  "Whether the problem has conditions or complex symbols, so that a comparison may fail because its term is not real.")

(defvar *refine-cases-left* 0
  "How many more cases the current question may look at.")

(defparameter *most-refine-cases* 200
  "The number of cases of disjunctions after which a question is left to the decision procedure.")

(defun involves-complex-p (expression)
  "Whether EXPRESSION has a condition in it, or a symbol that is declared complex."
  (cond ((symbolp expression) (and (kindp expression '$complex) (not (kindp expression '$real))
                                   (not (eq expression '$%i))))
        ((or (atom expression) (mnump expression) (specrepp expression)) nil)
        (t (or (condition-call-p expression) (some #'involves-complex-p (cdr expression))))))

(defun refine-normal-form (formula &optional (truth t))
  "That FORMULA has the value TRUTH, in `and`, `or` and negated atoms, and with `equal` for `=`."
  (flet ((joined (operator &rest operands) (join-operands operator #'identity operands))
         (each (operands truth) (mapcar (lambda (operand) (refine-normal-form operand truth)) operands)))
    (let ((operands (and (consp formula) (cdr formula))))
      (case (and (consp formula) (caar formula))
        ((mand mor) (apply #'joined (if (eq (eq (caar formula) 'mand) truth) 'mand 'mor) (each operands truth)))
        (mlist (refine-normal-form (cons '(mand) operands) truth))
        (mnot (refine-normal-form (car operands) (not truth)))
        ($bool_implies (refine-normal-form `((mor) ((mnot) ,(car operands)) ,(cadr operands)) truth))
        ($bool_equiv (refine-normal-form `((mor) ((mand) ,@operands) ((mnot) ((mor) ,@operands))) truth))
        ($bool_xor (let ((half (floor (length operands) 2)))
                     (if (zerop half)
                         (refine-normal-form (car operands) truth)
                         (refine-normal-form `(($bool_equiv) (($bool_xor) ,@(subseq operands 0 half))
                                                             (($bool_xor) ,@(subseq operands half)))
                                             (not truth)))))
        (mequal (refine-normal-form (cons '($equal simp) operands) truth))
        (mnotequal (refine-normal-form (cons '($notequal simp) operands) truth))
        (t (cond (truth formula)
                 ((and (op-equalp formula 'mgreaterp 'mgeqp 'mlessp 'mleqp) (not (surely-ordered-p formula)))
                  (list '(mnot simp) formula))
                 (t (negate-predicate formula))))))))

(defun surely-ordered-p (comparison)
  "Whether COMPARISON is false only where the opposite comparison is true."
  (let ((claim (and *refine-over-complex* (claim-of comparison))))
    (or (null claim) (eq (claim-verdict-by-facts (claim-about '$is_real (claim-term claim))) t))))

(defun quick-verdict (literal)
  "T or NIL if the facts and the lattice decide LITERAL, an atom or its negation; else $UNKNOWN."
  (cond ((truth-value-p literal) literal)
        ((member literal *refine-theory* :test #'alike1) t)
        ((op-equalp literal 'mnot)
         (let ((verdict (quick-verdict (cadr literal))))
           (if (truth-value-p verdict) (not verdict) verdict)))
        ((member (list '(mnot simp) literal) *refine-theory* :test #'alike1) nil)
        (t (let ((verdict (cond ((condition-call-p literal) (decide-condition literal))
                                ((assumable-relation-p literal) (comparison-verdict literal))
                                (t '$unknown))))
             (if (truth-value-p verdict) verdict '$unknown)))))

(defun comparison-verdict (comparison)
  (let* ((claim (claim-of comparison))
         (verdict (if claim (claim-verdict-by-facts claim) '$unknown)))
    (if (or (truth-value-p verdict) (not (real-reading-p comparison))) verdict (mevalp-relation comparison))))

(defun real-reading-p (formula)
  "Whether the variables of FORMULA may be taken as real: it and the assumption say nothing else of them."
  (or (not (or *refine-over-complex* (eq $domain '$complex)))
      (call-with-ordered-symbols-real formula (lambda () (real-variables-p formula)))))

(defun call-assuming (formula function)
  "Calls FUNCTION with the normal form FORMULA assumed. Gives :IMPOSSIBLE instead if that is seen to be false."
  (with-new-context ()
    (let ((*refine-theory* *refine-theory*))
      (dolist (conjunct (connective-operands 'mand formula) (funcall function))
        (let ((verdict (if (op-equalp conjunct 'mor) '$unknown (quick-verdict conjunct))))
          (cond ((null verdict) (return :impossible))
                ((condition-statement-p conjunct) (unless (eq verdict t) (record-condition conjunct)))
                ((and (assumable-relation-p conjunct) (comparison-condition conjunct))
                 (add-fact (if (real-reading-p conjunct) (standard-relation conjunct) (implied-relation conjunct)))))
          (push conjunct *refine-theory*))))))

(defun every-case-p (test)
  "Whether the function TEST gives true in each case of the disjunctions that are assumed, within the budget."
  (or (funcall test)
      (let* ((split (find-if (lambda (conjunct) (op-equalp conjunct 'mor)) *refine-theory* :from-end t))
             (*refine-theory* (remove split *refine-theory* :test #'eq)))
        (and split
             (every (lambda (case)
                      (and (plusp (decf *refine-cases-left*)) (call-assuming case (lambda () (every-case-p test)))))
                    (cdr split))))))

(defun real-counterpart (formula)
  "The normal form FORMULA with comparisons for the conditions that have one, where their variables are real."
  (cond ((op-equalp formula 'mand 'mor) (join-operands (caar formula) #'real-counterpart (cdr formula)))
        ((not (real-reading-p formula)) t)
        ((op-equalp formula 'mnot) (negate-predicate (or (comparison-for (cadr formula)) (cadr formula))))
        (t (or (comparison-for formula) formula))))

(defun comparison-for (atom)
  (and (condition-call-p atom) (condition-comparison atom)))

(defun refuted-p (formula)
  "Whether the assumption excludes the normal form FORMULA."
  (let ((*refine-cases-left* *most-refine-cases*))
    (or (call-assuming formula (lambda () (every-case-p (constantly nil))))
        (and (real-reading-p formula)
             (null (real-satisfiable (real-counterpart formula) (mapcar #'real-counterpart *refine-theory*)))))))

(defun entailed-p (formula)
  "Whether FORMULA follows from the assumption."
  (let ((*refine-cases-left* *most-refine-cases*)
        (normal (refine-normal-form formula)))
    (or (and (not (op-equalp normal 'mand 'mor)) (every-case-p (lambda () (eq (quick-verdict normal) t))))
        (refuted-p (refine-normal-form formula nil)))))

(defun refined-assuming (formula expression function)
  "FUNCTION of EXPRESSION with the normal form FORMULA assumed too, unless that is impossible."
  (let ((result (call-assuming formula (lambda () (funcall function expression)))))
    (if (eq result :impossible) (funcall function expression) result)))

(defun refined-connective (operator operands)
  "The `and` or `or` of OPERANDS, each refined where the others leave the result open."
  (let ((done '()))
    (mapl (lambda (tail)
            (let ((others (cons (list operator) (append (reverse done) (cdr tail)))))
              (push (refined-assuming (refine-normal-form others (eq operator 'mand)) (car tail) #'refined-formula) done)))
          operands)
    (merge-conditions (join-operands operator #'identity (nreverse done)))))

(defun refined-formula (formula)
  "FORMULA simplified on the assumption."
  (cond ((truth-value-p formula) formula)
        ((entailed-p formula) t)
        ((entailed-p (list '(mnot) formula)) nil)
        ((atom formula) formula)
        (t (case (caar formula)
             ((mand mor) (refined-connective (caar formula) (cdr formula)))
             ((mnot $bool_xor $bool_implies $bool_equiv)
              (simplifya (cons (list (caar formula)) (mapcar #'refined-formula (cdr formula))) t))
             (t (if (binds-variables-p formula) formula (refined-call formula)))))))

(defun refined-clauses (operator clauses)
  "The conditional of CLAUSES (condition, branch, ...), with each part refined where it is reached."
  (when clauses
    (let ((condition (refined-formula (car clauses))))
      (flet ((others (clauses) (refined-clauses operator clauses)))
        (case condition
          ((t) (refined (cadr clauses)))
          ((nil) (others (cddr clauses)))
          (t (let ((then (refined-assuming (refine-normal-form condition) (cadr clauses) #'refined))
                   (else (refined-assuming (refine-normal-form condition nil) (cddr clauses) #'others)))
               (if (alike1 then else)
                   then
                   (list* (list operator 'simp) condition then
                          (if (op-equalp else operator) (cdr else) (list t else)))))))))))

(defun refined-call (call)
  "CALL with its arguments refined, simplified anew, and rewritten by the rule of its operator."
  (let* ((arguments (mapcar #'refined (cdr call)))
         (rule (and (not (member 'array (cdar call))) (get (caar call) 'refine-rule))))
    (or (and rule (apply rule arguments))
        (let (($domain (if (and *refine-over-complex* (not (real-reading-p (cons '(mlist) arguments)))) '$complex $domain)))
          (simplifya (cons (remove-if-not (lambda (part) (or (eq part (caar call)) (eq part 'array))) (car call)) arguments)
                     t)))))

(defun refined (expression)
  "The simplified EXPRESSION or formula, simplified further on the assumption."
  (cond ((mnump expression) expression)
        ((atom expression) (if (symbolp expression) (refined-name expression) expression))
        ((specrepp expression) (refined (specrepcheck expression)))
        ((or (op-equalp expression 'mand 'mor 'mnot '$bool_xor '$bool_implies '$bool_equiv '$forall '$exists
                        'mequal 'mnotequal)
             (assumable-relation-p expression) (condition-call-p expression))
         (refined-formula expression))
        ((op-equalp expression 'mcond '%mcond) (refined-clauses (caar expression) (cdr expression)))
        ((binds-variables-p expression) expression)
        (t (let ((value (refined-name expression)))
             (if (truth-value-p value) value (refined-call expression))))))

(defun binds-variables-p (call)
  "Whether CALL has a variable of its own, which is not the one of that name in the assumption."
  (op-equalp call 'lambda 'mprog 'mdo 'mdoin 'mdefine 'mquote '%sum '%product '%lsum '%limit '%at '%laplace '%ilt
             '%derivative '%integrate '$forall '$exists))

(defun refined-name (expression)
  "T or NIL if EXPRESSION is a proposition of the assumption that follows from it or is excluded; else itself."
  (cond ((or (truth-value-p expression)
             (notany (lambda (conjunct) (member expression (lattice-atoms conjunct) :test #'alike1)) *refine-theory*))
         expression)
        ((entailed-p expression) t)
        ((entailed-p (list '(mnot) expression)) nil)
        (t expression)))

(defun undecided-formula (form)
  "The value of FORM, in which the connectives decide no comparison, for its variables may prove complex."
  (if (op-equalp form 'mand 'mor 'mnot '$bool_xor '$bool_implies '$bool_equiv)
      (simplifya (cons (list (caar form)) (mapcar #'undecided-formula (cdr form))) t)
      (meval form)))

(defun refine-on (expression assumption)
  "The evaluated EXPRESSION, simplified on the evaluated ASSUMPTION."
  (when (or (mnump assumption) (stringp assumption) (op-equalp assumption 'mplus 'mtimes 'mexpt))
    (merror "refine: second argument must be a formula; found: ~M" assumption))
  (let* (($prederror nil)
         (*refine-theory* '())
         (*refine-over-complex* (some #'involves-complex-p (list expression assumption)))
         (result (call-assuming (refine-normal-form assumption)
                                (lambda () (if (refuted-p t) :impossible (refined expression))))))
    (when (eq result :impossible)
      (merror "refine: the assumption cannot hold: ~M" assumption))
    result))

(defmspec $refine (form)
  "`refine(e, f)`
The expression or formula `e`, simplified on the assumption `f`, which is any formula or a list of them. It
works on comparisons, conditions, `if`, `abs`, `signum`, `min`, `max`, `floor`, `ceiling`, roots and powers.
The facts count too, and are as before afterwards. An assumption that is seen to be impossible is an error.
Example: refine(abs(x - 1) + max(x, 2), x > 3) => 2*x-1
Example: refine(signum(x^2 - 1), x > 1 or x < -1) => 1
Example: refine(is_real(x) and is_odd(x), is_prime(x)) => is_odd(x)"
  (cond ((fboundp '$refine) (apply (symbol-function '$refine) (mapcar #'meval (cdr form))))
        ((= (length form) 3) (apply #'refine-on (mapcar #'undecided-formula (cdr form))))
        (t (argument-count-error '$refine 2 2 (cdr form)))))
