;;;; What the lattice tells propositional logic: which truth values of atoms go together, and which
;;;; combinations of conditions have a single name.
;;;;
;;;; A comparison of order says what its condition says, and so is false where its term is not real. Among
;;;; comparisons alone, though, the term is real, as everywhere outside conditions.

(in-package :maxima)

(defun specimens-for-atoms (atoms claims)
  "The specimens for the CLAIMS that ATOMS make about one term."
  (let ((specimens (if (eql (claim-term (car claims)) 0) (list (list :exact 0)) (claim-specimens claims))))
    (if (some #'condition-call-p atoms) specimens (remove :imaginary specimens :key #'car))))

(defun excluded-combinations (rows count)
  "Partial assignments, as lists of (INDEX . TRUTH), that together cover each assignment of COUNT truth values
that matches none of ROWS. A row is a vector of T, NIL and :EITHER."
  (let ((found '()))
    (labels ((matches-p (row assignment)
               (notany (lambda (entry) (eq (svref row (car entry)) (not (cdr entry)))) assignment))
             (shortest (assignment)
               (dolist (entry assignment assignment)
                 (let ((rest (remove entry assignment :test #'eq)))
                   (when (notany (lambda (row) (matches-p row rest)) rows)
                     (setq assignment rest)))))
             (extend (assignment index matching)
               (cond ((null matching)
                      (unless (some (lambda (known) (subsetp known assignment :test #'equal)) found)
                        (push (reverse (shortest assignment)) found)))
                     ((and (< index count) (every (lambda (row) (position :either row :start index :test-not #'eq))
                                                 matching))
                      (dolist (truth '(t nil))
                        (extend (acons index truth assignment) (1+ index)
                                (remove (not truth) matching :key (lambda (row) (svref row index)))))))))
      (extend '() 0 rows))
    (nreverse found)))

(defun constraints-on-term (entries)
  "The clauses that hold among ENTRIES, pairs (ATOM . CLAIM) about one term."
  (let* ((atoms (mapcar #'car entries))
         (claims (mapcar #'cdr entries))
         (rows (mapcar (lambda (specimen) (mapcar (lambda (claim) (claim-at-specimen claim specimen)) claims))
                       (specimens-for-atoms atoms claims))))
    (mapcar (lambda (assignment)
              (clause-of (mapcar (lambda (entry) (cons (nth (car entry) atoms) (not (cdr entry)))) assignment)))
            (excluded-combinations (mapcar (lambda (row) (coerce row 'vector)) (remove-duplicates rows :test #'equal))
                                   (length atoms)))))

(defun clause-of (literals)
  "The disjunction of LITERALS, pairs (ATOM . TRUTH). Each atom stays as it is, also under `not`."
  (let ((operands (mapcar (lambda (literal) (if (cdr literal) (car literal) (list '(mnot simp) (car literal))))
                          literals)))
    (if (cdr operands) (cons '(mor simp) operands) (car operands))))

(defun unshifted-claim (atom)
  "What the condition ATOM, whose shift or modulus is not a number, implies of its first argument alone."
  (when (and (condition-call-p atom) (cddr atom) (not (mnump (caddr atom))) (not (op-equalp atom '$is_zero '$is_nonzero)))
    (claim-about (case (caar atom) ($is_integer '$is_integer) ($is_fraction '$is_rational) (t '$is_real))
                 (cadr atom))))

(defun unshifted-constraints (atom entries)
  "The clauses by which ATOM settles one of the ENTRIES, pairs (ATOM . CLAIM), through its first argument."
  (let ((implied (unshifted-claim atom)))
    (mapcan (lambda (entry)
              (when (and implied (condition-call-p (car entry)) (alike1 (claim-term (cdr entry)) (claim-term implied)))
                (let ((verdict (claim-verdict (cdr entry) (list (cons implied t)))))
                  (and (truth-value-p verdict) (list (clause-of (list (cons atom nil) (cons (car entry) verdict))))))))
            entries)))

(defun condition-constraints (atoms)
  "Clauses over ATOMS that always hold, and exclude each combination that the lattice knows to be impossible."
  (let ((entries (mapcan (lambda (atom) (let ((claim (claim-of atom))) (and claim (list (cons atom claim))))) atoms))
        (groups '()))
    (dolist (entry entries)
      (let ((group (assoc (claim-term (cdr entry)) groups :test #'alike1)))
        (if group (push entry (cdr group)) (push (list (claim-term (cdr entry)) entry) groups))))
    (append (mapcan (lambda (group) (constraints-on-term (reverse (cdr group)))) (nreverse groups))
            (mapcan (lambda (atom) (unshifted-constraints atom entries)) atoms))))

(defun connective-operands (operator formula)
  "The operands of FORMULA as an `and` or an `or`, whichever OPERATOR is."
  (if (op-equalp formula operator) (cdr formula) (list formula)))

(defun lattice-atoms (formula)
  "The operands of FORMULA below all `and`, `or` and `not`."
  (if (op-equalp formula 'mand 'mor 'mnot) (mapcan #'lattice-atoms (cdr formula)) (list formula)))

(defun formula-at-specimen (formula entries specimen)
  "T, NIL or :EITHER for FORMULA, whose atoms have the claims in the association list ENTRIES."
  (if (op-equalp formula 'mand 'mor 'mnot)
      (let ((values (mapcar (lambda (operand) (formula-at-specimen operand entries specimen)) (cdr formula)))
            (decisive (eq (caar formula) 'mor)))
        (cond ((eq (caar formula) 'mnot) (if (eq (car values) :either) :either (not (car values))))
              ((member decisive values) decisive)
              ((member :either values) :either)
              (t (not decisive))))
      (claim-at-specimen (cdr (assoc formula entries :test #'eq)) specimen)))

(defun candidate-names (atoms)
  "The single atoms that a combination of ATOMS, which are about one term, might equal."
  (let ((conditions (remove-if-not #'condition-call-p atoms)))
    (append atoms
            (mapcan (lambda (atom)
                      (mapcan (lambda (row)
                                (destructuring-bind (name parent test outcome &optional parameter partner) row
                                  (declare (ignore parent test outcome))
                                  (cond ((null conditions)
                                         (and (eq parameter :shift) (list (cons (list partner 'simp) (cdr atom)))))
                                        ((and parameter (cddr atom)
                                              (eq parameter (fifth (assoc (caar atom) *condition-lattice*))))
                                         (list (list (list name 'simp) (cadr atom)) (cons (list name 'simp) (cdr atom))))
                                        (t (list (list (list name 'simp) (cadr atom)))))))
                              *condition-lattice*))
                    (or conditions atoms)))))

(defun single-name (formula)
  "A list of the one atom, negated condition or truth value that says the same as FORMULA; NIL if there is none."
  (let* ((atoms (lattice-atoms formula))
         (term (claim-term (claim-of (car atoms)))))
    (flet ((about-term-p (atom)
             (let ((claim (claim-of atom))) (and claim (alike1 (claim-term claim) term)))))
      (when (every #'about-term-p atoms)
        (let* ((candidates (remove-if-not #'about-term-p (candidate-names atoms)))
               (entries (mapcar (lambda (atom) (cons atom (claim-of atom))) candidates))
               (specimens (specimens-for-atoms atoms (mapcar #'cdr entries)))
               (wanted (mapcar (lambda (specimen) (formula-at-specimen formula entries specimen)) specimens)))
          (flet ((same-p (candidate)
                   (every (lambda (specimen truth) (eq (formula-at-specimen candidate entries specimen) truth))
                          specimens wanted)))
            (cond ((member :either wanted) nil)
                  ((notany #'null wanted) (list t))
                  ((every #'null wanted) (list nil))
                  (t (let ((name (or (find-if #'same-p candidates)
                                     (find-if #'same-p (mapcar #'negate-predicate
                                                               (remove-if-not #'condition-call-p candidates))))))
                       (and name (list name)))))))))))

(defun merged-operands (operator operands)
  "A list of one formula that says the same as OPERANDS joined by OPERATOR, and is made of what they have in
common and a single name; NIL if there is none."
  (let* ((dual (if (eq operator 'mand) 'mor 'mand))
         (parts (mapcar (lambda (operand) (connective-operands dual operand)) operands))
         (common (remove-if-not (lambda (part) (every (lambda (others) (member part others :test #'alike1)) (cdr parts)))
                                (car parts)))
         (rests (mapcar (lambda (own)
                          (join-operands dual #'identity (remove-if (lambda (part) (member part common :test #'alike1)) own)))
                        parts))
         (name (single-name (cons (list operator 'simp) rests))))
    (and name (list (join-operands dual #'identity (append common name))))))

(defun merge-neighbours (operator operands)
  "OPERANDS of OPERATOR, with each pair, and each whole group about one term, that has a single name replaced by it."
  (let* ((terms (mapcar (lambda (operand)
                          (mapcar #'claim-term (remove nil (mapcar #'claim-of (lattice-atoms operand)))))
                        operands))
         (entries (remove nil (mapcar #'cons operands terms) :key #'cdr)))
    (mapl (lambda (tail)
            (let ((others (mapcar #'car (remove-if-not (lambda (entry) (intersection (cdar tail) (cdr entry) :test #'alike1))
                                                       (cdr tail)))))
              (dolist (partners (append (and (cdr others) (list others)) (mapcar #'list others)))
                (let ((merged (merged-operands operator (cons (caar tail) partners))))
                  (when merged
                    (return-from merge-neighbours
                      (merge-neighbours operator
                                        (substitute (car merged) (caar tail)
                                                    (remove-if (lambda (operand) (member operand partners)) operands)))))))))
          entries)
    operands))

(defun merge-conditions (formula)
  "FORMULA with a single name for each combination of conditions that has one."
  (if (op-equalp formula 'mand 'mor)
      (let* ((operator (caar formula))
             (joined (join-operands operator #'merge-conditions (cdr formula))))
        (if (op-equalp joined operator)
            (join-operands operator #'identity
                           (merge-neighbours operator (remove-duplicates (cdr joined) :test #'alike1 :from-end t)))
            joined))
      formula))
