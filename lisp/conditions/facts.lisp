;;;; Conditions in the fact database.
;;;;
;;;; A condition that a relation or a declaration can say is stored as that. Any other is stored as it is,
;;;; with the relations and declarations that follow from it, so that the simplifier sees them. Those carry
;;;; the flag IMPLIED: `facts` does not list them, and they go when the condition goes.

(in-package :maxima)

(defparameter *conditions-of-features*
  '(($even . $is_even) ($odd . $is_odd) ($integer . $is_integer) ($rational . $is_rational)
    ($irrational . $is_irrational) ($real . $is_real))
  "Each feature that says the same as a condition, the narrow ones first.")

(defun condition-statement-p (statement)
  "Whether STATEMENT is a condition or the negation of one."
  (condition-call-p (if (op-equalp statement 'mnot) (cadr statement) statement)))

(defun condition-comparison (statement)
  "The comparison that says the same as the condition or negated condition STATEMENT, or NIL."
  (let* ((negated (op-equalp statement 'mnot))
         (condition (if negated (cadr statement) statement))
         (row (assoc (caar condition) *condition-lattice*)))
    (when (and (eq (fifth row) :shift) (or (not negated) (eq (third row) :zero)))
      (let ((comparison (list (list (sixth row) 'simp) (cadr condition) (or (caddr condition) 0))))
        (if negated (negate-predicate comparison) comparison)))))

(defun native-statement (statement)
  "The relation or declaration that says just what the condition STATEMENT says, or NIL."
  (let ((comparison (condition-comparison statement))
        (feature (car (rassoc (caar statement) *conditions-of-features*))))
    (cond (comparison
           (and (symbolp (cadr comparison)) (or (symbolp (caddr comparison)) (numeric-constant-p (caddr comparison)))
                (standard-relation comparison)))
          ((and feature (symbolp (cadr statement)) (null (cddr statement)))
           (list '($kind simp) (cadr statement) feature)))))

(defun implied-relation (comparison)
  "COMPARISON as it is stored. A product or a power stays whole, for its parts need not be real."
  (let ((difference (sub (cadr comparison) (caddr comparison))))
    (if (op-equalp (affine-parts difference) 'mtimes 'mexpt)
        (case (caar comparison)
          (mlessp (list '(mgreaterp simp) (caddr comparison) (cadr comparison)))
          (mleqp (list '(mgeqp simp) (caddr comparison) (cadr comparison)))
          (t comparison))
        (standard-relation comparison))))

(defun implied-features (literal)
  "The features that LITERAL gives to its term, which is a symbol."
  (flet ((verdict (name) (claim-verdict (claim-about name (claim-term (car literal))) (list literal))))
    (remove nil (list (car (find-if (lambda (entry) (eq (verdict (cdr entry)) t)) *conditions-of-features*))
                      (and (null (verdict '$is_integer)) '$noninteger)
                      (and (null (verdict '$is_real)) '$complex)))))

(defun implied-statements (statement)
  "The relations and declarations that follow from the condition STATEMENT, with the flag IMPLIED."
  (let* ((literal (statement-literal statement))
         (term (and literal (claim-term (car literal))))
         (comparison (if (op-equalp statement '$is_prime)
                         (list '(mgeqp simp) (cadr statement) 2)
                         (condition-comparison statement))))
    (mapcar (lambda (implied) (cons (list (caar implied) 'simp 'implied) (cdr implied)))
            (append (and comparison (list (implied-relation comparison)))
                    (and term (symbolp term) (not (numeric-constant-p term))
                         (mapcar (lambda (feature) (list '($kind) term feature)) (implied-features literal)))
                    (and (symbolp (cadr statement)) (cddr statement) (not (op-equalp statement '$is_zero '$is_nonzero))
                         (not (eq term (cadr statement)))
                         (list (list '($kind) (cadr statement) (if (op-equalp statement '$is_integer) '$integer '$real))))))))

(defun record-condition (statement)
  "Adds the condition or negated condition STATEMENT to the current context."
  (let ((native (native-statement statement)))
    (setq *conditions-assumed* t)
    (mapc #'add-fact (if native (list native) (cons statement (implied-statements statement))))))

(defun condition-statement-verdict (statement)
  "T or NIL if the facts decide the condition or negated condition STATEMENT."
  (if (op-equalp statement 'mnot)
      (negate-predicate (decide-condition (cadr statement)))
      (decide-condition statement)))

(defun assume-condition (statement)
  (case (condition-statement-verdict statement)
    ((t) '$redundant)
    ((nil) '$inconsistent)
    (t (let ((native (native-statement statement)))
         (if (kind-statement-p native)
             (declare-property (cadr native) (caddr native))
             (record-condition statement))
         statement))))

(defun forget-condition (statement)
  (let* ((native (native-statement statement))
         (fact (find-fact (or native statement))))
    (when fact
      (remove-fact fact)
      (dolist (implied (and (not native) (implied-statements statement)))
        (let ((companion (find-if (lambda (other) (and (implied-statement-p (car other)) (alike1 (car other) implied)))
                                  (get (cdr fact) 'context-facts))))
          (when companion
            (remove-fact companion)))))
    statement))

(defun feature-by-conditions-p (expression feature)
  "Whether the lattice shows that EXPRESSION has FEATURE."
  (let ((name (if (eq feature '$noninteger) '$is_integer (cdr (assoc feature *conditions-of-features*)))))
    (and name (possible-number-p expression) (not (numeric-constant-p expression))
         (eq (claim-verdict-by-facts (claim-about name expression)) (not (eq feature '$noninteger))))))
