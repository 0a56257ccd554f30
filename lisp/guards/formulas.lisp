;;;; Guards as formulas: the background theory, and what can be decided under it.
;;;;
;;;; A guard has no `not` above a relation, and a relation whose sides are undefined counts as false.

(in-package :maxima)

(defmvar $guard_qe t
  "When true, as it is at first, `guard` uses quantifier elimination to find the guards that always or never hold.
Example: block([guard_qe: true], guard_cases(guard(1/(x^2 - x*y + y^2 + 1)))[1][1]) => true")

(defvar *guard-theory* '()
  "The formulas that `guard_assert` has stated.")

(defvar *guard-path* '()
  "The conditions of the undecided branches that are being evaluated.")

(defvar *settled-guards* nil
  "While `guard` runs, a table of the results of `settled-guard`.")

(defun guard-conjunction (guards)
  (join-operands 'mand #'identity guards))

(defun guard-disjunction (guards)
  (join-operands 'mor #'identity guards))

(defun guard-conjuncts (guard)
  (if (op-equalp guard 'mand) (cdr guard) (list guard)))

(defun map-guard-relations (function guard)
  "GUARD with each of its relations replaced by the value of FUNCTION."
  (cond ((truth-value-p guard) guard)
        ((op-equalp guard 'mand 'mor)
         (join-operands (caar guard) (lambda (operand) (map-guard-relations function operand)) (cdr guard)))
        (t (funcall function guard))))

(defun quickly-decided-guard (guard)
  "GUARD without the relations that the quick test of signs decides."
  (let (($prederror nil) ($is_decides nil))
    (map-guard-relations (lambda (relation)
                           (let ((verdict (handler-case (decide-without-evaluation relation) (error () relation))))
                             (if (truth-value-p verdict) verdict relation)))
                         guard)))

(defun guard-without-quotients (guard)
  "GUARD with denominators multiplied out of its relations. It is the same wherever their sides are defined."
  (map-guard-relations
   (lambda (relation)
     (if (and (op-equalp relation '$equal '$notequal 'mlessp 'mleqp 'mgreaterp 'mgeqp) (= (length relation) 3)
              (some #'has-variable-divisor-p (cdr relation)))
         (let* (($algebraic nil) ($ratprint nil)
                (difference ($rat (sub (second relation) (third relation))))
                (numerator (ratdisrep ($ratnumer difference))))
           (take (list (caar relation))
                 (if (op-equalp relation '$equal '$notequal)
                     numerator
                     (mul numerator (ratdisrep ($ratdenom difference))))
                 0))
         relation))
   guard))

(defun has-variable-divisor-p (term)
  (cond ((op-equalp term 'mplus 'mtimes) (some #'has-variable-divisor-p (cdr term)))
        ((mexptp term) (and (integerp (third term))
                            (if (minusp (third term))
                                (not (numeric-constant-p (second term)))
                                (has-variable-divisor-p (second term)))))))

(defun guard-premises ()
  (append *guard-path* *guard-theory*))

(defun impossible-guard-p (guard)
  (and $guard_qe (null (real-satisfiable guard (guard-premises)))))

(defun settled-guard (guard &optional (may-always-hold t))
  "A simplified equivalent of GUARD: NIL if it is found never to hold, and T if always."
  (flet ((settle ()
           (let ((simple (real-simplify guard (guard-premises))))
             (cond ((truth-value-p simple) simple)
                   ((impossible-guard-p simple) nil)
                   ((and may-always-hold (impossible-guard-p (negate-predicate simple))) t)
                   (t simple)))))
    (cond ((truth-value-p guard) guard)
          ((null *settled-guards*) (settle))
          (t (let ((key (list guard may-always-hold *fact-generation* $guard_qe (guard-premises))))
               (multiple-value-bind (known found) (gethash key *settled-guards*)
                 (if found known (setf (gethash key *settled-guards*) (settle)))))))))

(defun both-guards (a b)
  "The settled conjunction of the settled guards A and B."
  (cond ((eq a t) b)
        ((or (eq b t) (alike1 a b)) a)
        (t (settled-guard (guard-conjunction (list a b)) nil))))

(defun guard-implies-p (a b)
  "Whether B is found to hold wherever A does."
  (or (eq b t)
      (alike1 a b)
      (let ((exception (real-simplify (guard-conjunction (list a (negate-predicate b))) (guard-premises))))
        (or (null exception) (impossible-guard-p exception)))))

(defun stated-formula (caller form)
  "The one argument of FORM, with the sides of its relations evaluated and no relation decided."
  (labels ((state (formula)
             (if (op-equalp formula 'mand 'mor 'mnot)
                 (simplifya (cons (list (caar formula)) (mapcar #'state (cdr formula))) t)
                 (map-guard-relations #'check (meval formula))))
           (check (relation)
             (when (or (mnump relation) (stringp relation)
                       (op-equalp relation 'mequal 'mnotequal 'mlist 'mplus 'mtimes 'mexpt))
               (merror "~M: expected a formula, written with 'equal' and 'notequal'; found: ~M" caller relation))
             relation))
    (state (only-operand form))))

(defmspec $guard_assert (form)
  "`guard_assert(formula)`
Adds any formula to the background theory, under which `guard` simplifies its cases. Facts from `assume` count too.
Gives the list of the asserted formulas, which `kill(all)` empties.
Example: (guard_assert(r > 1 or r < -1), guard_cases(guard(r/r))) => [[true,1]]"
  (let ((formula (stated-formula '$guard_assert form)))
    (unless (real-satisfiable formula *guard-theory*)
      (merror "guard_assert: ~M contradicts what is already known." formula))
    (unless (member formula *guard-theory* :test #'alike1)
      (setq *guard-theory* (append *guard-theory* (list formula))))
    (cons '(mlist simp) (copy-list *guard-theory*))))

(defmspec $guard_unassert (form)
  "`guard_unassert(formula)`
Takes a formula of `guard_assert` out of the background theory, and gives the list of those that remain.
Example: (guard_assert(r > 1 or r < -1), guard_unassert(r > 1 or r < -1)) => []"
  (let ((formula (stated-formula '$guard_unassert form)))
    (setq *guard-theory* (remove formula *guard-theory* :test #'alike1))
    (cons '(mlist simp) (copy-list *guard-theory*))))
