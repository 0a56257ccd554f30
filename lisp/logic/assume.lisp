;;;; `assume` and `forget`, and the standard form in which a relation is stored.

(in-package :maxima)

(defun numeric-coefficient (term)
  (let ((first (car (multiplicands-of term))))
    (if (mnump first) first 1)))

(defun without-coefficient (term)
  (muln (remove-if #'mnump (multiplicands-of term)) t))

(defun negative-term-p (term)
  (eq (quick-sign (numeric-coefficient term)) '$neg))

(defun odd-exponent-p (exponent)
  "Whether a real power with this exponent has the sign of its base."
  (if (ratnump exponent)
      (if (integerp exponent) (oddp exponent) (and (oddp (cadr exponent)) (oddp (caddr exponent))))
      (eq (evod exponent) '$odd)))

(defun sign-kernel (term)
  "TERM without its coefficient, odd exponents and denominators. Only the first matters for its sign."
  (muln (mapcar (lambda (factor)
                  (cond ((not (and (mexptp factor) (ordered-value-p (cadr factor)))) factor)
                        ((odd-exponent-p (caddr factor)) (cadr factor))
                        ((negative-term-p (caddr factor)) (power (cadr factor) (neg (caddr factor))))
                        (t factor)))
                (remove-if #'mnump (multiplicands-of term)))
        t))

(defun balanced-sides (difference)
  "Two expressions that compare as DIFFERENCE and zero do, and are as plain as can be."
  (flet ((ordered (term subject bound) (if (negative-term-p term) (values bound subject) (values subject bound))))
    (let* ((terms (summands-of difference))
           (variable (remove-if #'numeric-constant-p terms))
           (constant (addn (remove-if-not #'numeric-constant-p terms) t))
           (term (car variable)))
      (cond ((null variable) (values difference 0))
            ((null (cdr terms)) (ordered term (sign-kernel term) 0))
            ((null (cdr variable))
             (ordered term (without-coefficient term) (div (neg constant) (numeric-coefficient term))))
            ((every #'negative-term-p terms) (values 0 (neg difference)))
            ((and (null (cddr terms)) (some #'negative-term-p terms))
             (values (find-if-not #'negative-term-p terms) (neg (find-if #'negative-term-p terms))))
            (t (values difference 0))))))

(defun standard-relation (relation)
  "RELATION as it is stored: with >, >=, equal or notequal, and with plain sides."
  (destructuring-bind (left right) (mapcar #'specrepcheck (cdr relation))
    (let ((operator (caar relation)))
      (flet ((balanced (left right)
               (multiple-value-list (balanced-sides (sub left right))))
             (plain-p (side) (or (mnump side) (not (or (mplusp side) (mtimesp side))))))
        (case operator
          ((mgreaterp mgeqp) (cons (list operator 'simp) (balanced left right)))
          (mlessp (cons '(mgreaterp simp) (balanced right left)))
          (mleqp (cons '(mgeqp simp) (balanced right left)))
          (t (cons (list operator 'simp)
                   (if (and (plain-p left) (plain-p right))
                       (list left right)
                       (let ((sides (balanced left right)))
                         (if (mnump (car sides)) (reverse sides) sides))))))))))

(defun readable-relation (relation)
  "The stored RELATION with a number on its right side rather than its left."
  (destructuring-bind ((operator . flags) left right) relation
    (if (and (mnump left) (member operator '(mgreaterp mgeqp)))
        (list (cons (if (eq operator 'mgeqp) 'mleqp 'mlessp) flags) right left)
        relation)))

(defun assumable-relation-p (statement)
  (and (consp statement)
       (member (caar statement) '(mgreaterp mgeqp mlessp mleqp $equal $notequal))
       (= (length statement) 3)))

(defun stated-conjuncts (form)
  "The statements that the unevaluated FORM makes. They are evaluated, but not decided."
  (labels ((evaluated (form)
             (if (and (consp form) (member (caar form) '(mand mor mnot)))
                 (cons (list (caar form)) (mapcar #'evaluated (cdr form)))
                 (meval form)))
           (conjuncts (statement)
             (case (and (consp statement) (caar statement))
               (mand (mapcan #'conjuncts (cdr statement)))
               (mnot (let ((negation (negate-predicate (simplify (cadr statement)))))
                       (if (op-equalp negation 'mnot) (list negation) (conjuncts negation))))
               (t (list statement)))))
    (conjuncts (evaluated form))))

(defun assume (statement)
  "Adds the evaluated STATEMENT to the current context. Returns it as stored, or the reason why not."
  (case (and (consp statement) (caar statement))
    (mequal (merror "assume: argument cannot be an '=' expression; found ~M~%assume: maybe you want 'equal'."
                    statement))
    (mnotequal (merror "assume: argument cannot be a '#' expression; found ~M~%assume: maybe you want 'notequal'."
                       statement))
    (mor (merror "assume: argument cannot be an 'or' expression; found ~M" statement))
    ($kind (cond ((kindp (cadr statement) (caddr statement)) '$redundant)
                 (t (declare-property (cadr statement) (caddr statement)) statement)))
    (t (case (let (($assume_pos nil))
               (if (assumable-relation-p statement) (mevalp-relation statement) statement))
         ((t) '$redundant)
         ((nil) '$inconsistent)
         (t (cond ((assumable-relation-p statement) (assume-relation (standard-relation statement)))
                  ((condition-statement-p statement) (assume-condition statement))
                  (t '$meaningless)))))))

(defun assume-relation (relation)
  (cond ((and (member (caar relation) '(mgreaterp mgeqp))
              (statement-mentions-p relation '$%i)
              (member (csign-of (sub (cadr relation) (caddr relation))) '($complex $imaginary)))
         '$inconsistent)
        ((find-fact relation) '$redundant)
        (t (add-fact relation)
           (readable-relation relation))))

(defmspec $assume (form)
  "`assume(relation, ...)`
Adds relations to the current context. They are made with `<`, `<=`, `>`, `>=`, `equal` and
`notequal`, or are conditions such as `is_integer(n)`, and may be joined by `and` or negated.
Returns them as stored, with `redundant` or
`inconsistent` in place of one that the facts decide already.
Example: assume(x > 0, y > x, y > 0, y < 0) => [x > 0,y > x,redundant,inconsistent]"
  (cons '(mlist simp) (mapcan (lambda (argument) (mapcar #'assume (stated-conjuncts argument))) (cdr form))))

(defun same-statement-p (a b)
  (or (alike1 a b)
      (and (eq (caar a) (caar b))
           (assumable-relation-p a)
           (let ((first (sub (cadr a) (caddr a)))
                 (second (sub (cadr b) (caddr b))))
             (or (alike1 first second)
                 (and (member (caar a) '($equal $notequal)) (alike1 first (neg second))))))))

(defun find-fact (statement)
  "The active fact that says STATEMENT, which is in standard form. The current context comes first."
  (let* ((symbol (car (statement-symbols statement)))
         (facts (remove-if-not (lambda (fact)
                                 (and (context-active-p (cdr fact)) (not (implied-statement-p (car fact)))
                                      (same-statement-p statement (car fact))))
                               (if symbol (get symbol 'data) (get $context 'context-facts)))))
    (or (rassoc $context facts) (car facts))))

(defun forget (statement)
  "Removes the evaluated STATEMENT, or a list of them, from the facts. Returns it in standard form."
  (cond (($listp statement) (cons '(mlist simp) (mapcar #'forget (cdr statement))))
        ((kind-statement-p statement) (remove-property (cadr statement) (caddr statement)) statement)
        ((assumable-relation-p statement)
         (let* ((relation (standard-relation statement))
                (fact (or (find-fact relation) (find-fact statement))))
           (when fact
             (remove-fact fact))
           (readable-relation relation)))
        ((condition-statement-p statement) (forget-condition statement))
        (t statement)))

(defmspec $forget (form)
  "`forget(relation, ...)`, `forget(list)`
Removes relations that `assume` added. They may be written in another, equivalent way.
Example: (assume(x > 1), forget(2 < 2*x), facts()) => []"
  (cons '(mlist simp) (mapcan (lambda (argument) (mapcar #'forget (stated-conjuncts argument))) (cdr form))))
