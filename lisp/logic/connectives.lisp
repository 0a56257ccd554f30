;;;; `bool_xor`, `bool_implies` and `bool_equiv`, and the evaluation of formulas in which `=` and `#`
;;;; are mathematical relations, not tests of syntax.

(in-package :maxima)

(defun formula-operator (formula)
  "The operator of FORMULA, unless it is an atom or a subscripted variable."
  (and (consp formula) (not (member 'array (cdar formula))) (caar formula)))

(defun settled-relation (relation)
  "T or NIL if the facts decide RELATION, whose sides are evaluated; otherwise RELATION."
  (let ((verdict (mevalp-relation (relation-of-values relation))))
    (if (truth-value-p verdict) verdict (simplify relation))))

(defun relation-of-values (formula)
  "FORMULA with `equal` and `notequal` for the `=` and `#` that evaluation would take for tests of syntax."
  (case (formula-operator formula)
    (mequal (cons '($equal simp) (cdr formula)))
    (mnotequal (cons '($notequal simp) (cdr formula)))
    ((mand mor) (cons (car formula) (mapcar #'relation-of-values (cdr formula))))
    (t formula)))

(defun walk-formula (formula value-of)
  "FORMULA with its relations decided as far as the facts go. The function VALUE-OF is applied to the sides of
each relation, and to each other operand of the connectives."
  (let ((operator (formula-operator formula)))
    (flet ((walk (operand) (walk-formula operand value-of)))
      (case operator
        ((mand mor) (join-operands operator #'walk (cdr formula)))
        (mnot (negate-predicate (walk (only-operand formula))))
        (($bool_xor $bool_implies $bool_equiv) (simplifya (cons (list operator) (mapcar #'walk (cdr formula))) t))
        ((mlessp mleqp mgreaterp mgeqp mequal mnotequal $equal $notequal)
         (settled-relation (cons (list operator) (mapcar value-of (cdr formula)))))
        (t (decided-call (simplified-operand (funcall value-of formula) t)))))))

(defun settled-formula (formula)
  "The evaluated FORMULA with its relations decided as far as the facts go."
  (walk-formula formula #'identity))

(defun formula-value (form)
  "Evaluates FORM once as a formula: `=` and `#` stay unless the values of their sides decide them."
  (let (($prederror nil))
    (settled-formula (walk-formula form #'meval))))

(defun opposite-formulas-p (a b)
  (alike1 a (negate-predicate b)))

(defun simplified-operands (form simplified)
  (mapcar (lambda (operand) (simplified-operand operand simplified)) (cdr form)))

(defmspec $bool_xor (form)
  "`bool_xor(p, q, ...)`
True if an odd number of the formulas are. In them `=` and `#` are relations between values.
Example: [bool_xor(1 < 2, 2 < 3), bool_xor(p, true), bool_xor(p, q, p), bool_xor(x = 0, p)] => [false,not p,q,bool_xor(x = 0,p)]"
  (formula-value form))

(defun simp-bool-xor (form power simplified)
  (declare (ignore power))
  (let ((kept '()) (negated nil))
    (labels ((include (operand)
               (let* ((opposite (negate-predicate operand))
                      (twin (find-if (lambda (other) (or (alike1 other operand) (alike1 other opposite))) kept)))
                 (cond ((null operand))
                       ((eq operand t) (setq negated (not negated)))
                       ((eq (formula-operator operand) '$bool_xor) (mapc #'include (cdr operand)))
                       (twin (setq kept (remove twin kept))
                             (include (alike1 twin opposite)))
                       (t (push operand kept))))))
      (mapc #'include (simplified-operands form simplified)))
    (let ((odd (if (cdr kept) (cons '($bool_xor simp) (nreverse kept)) (relation-of-values (car kept)))))
      (if negated (negate-predicate odd) odd))))

(defprop $bool_xor simp-bool-xor operators)

(defmspec $bool_implies (form)
  "`bool_implies(p, q)`
True unless the formula `p` is true and `q` is false. In them `=` and `#` are relations between values.
Example: [bool_implies(2 < 1, q), bool_implies(p, false), bool_implies(x = 0, q)] => [true,not p,bool_implies(x = 0,q)]"
  (formula-value form))

(defun simp-bool-implies (form power simplified)
  (declare (ignore power))
  (unless (= (length form) 3)
    (argument-count-error '$bool_implies 2 2 (cdr form)))
  (destructuring-bind (premise conclusion) (simplified-operands form simplified)
    (cond ((or (null premise) (eq conclusion t) (alike1 premise conclusion)) t)
          ((or (eq premise t) (opposite-formulas-p premise conclusion)) (relation-of-values conclusion))
          ((null conclusion) (relation-of-values (negate-predicate premise)))
          (t (list '($bool_implies simp) premise conclusion)))))

(defprop $bool_implies simp-bool-implies operators)

(defmspec $bool_equiv (form)
  "`bool_equiv(p, q, ...)`
True if the formulas are all true or all false. In them `=` and `#` are relations between values.
Example: [bool_equiv(2 < 1, 1 = 3), bool_equiv(p, q, true), bool_equiv(x < 0, x >= 0)] => [true,p and q,false]"
  (formula-value form))

(defun simp-bool-equiv (form power simplified)
  (declare (ignore power))
  (let ((operands (remove-duplicates (simplified-operands form simplified) :test #'alike1 :from-end t)))
    (cond ((null (cdr operands)) t)
          ((some (lambda (operand) (member (negate-predicate operand) operands :test #'alike1)) operands) nil)
          ((member t operands) (relation-of-values (join-operands 'mand #'identity operands)))
          ((member nil operands) (relation-of-values (join-operands 'mand #'negate-predicate operands)))
          (t (cons '($bool_equiv simp) operands)))))

(defprop $bool_equiv simp-bool-equiv operators)
