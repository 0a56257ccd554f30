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

(defun unshifted-name (atom)
  "The condition that the first argument of ATOM meets, if ATOM has a shift or modulus that is not a number."
  (and (condition-call-p atom) (cddr atom) (not (mnump (caddr atom)))
       (case (caar atom) (($is_zero $is_nonzero) nil) ($is_integer '$is_integer) ($is_fraction '$is_rational) (t '$is_real))))

(defun unshifted-claim (atom)
  "What ATOM implies of its first argument alone. A constant shift gives way to a rational close to it."
  (let* ((name (unshifted-name atom))
         (steps (and (eq name '$is_real) (numeric-constant-p (caddr atom)) (take '($floor) (mul (caddr atom) 65536)))))
    (cond ((not (integerp steps)) (and name (claim-about name (cadr atom))))
          ((op-equalp atom '$is_positive '$is_nonnegative) (claim-about (caar atom) (sub (cadr atom) (div steps 65536))))
          (t (claim-about '$is_negative (sub (cadr atom) (div (1+ steps) 65536)))))))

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
      (if (truth-value-p formula) formula (claim-at-specimen (cdr (assoc formula entries :test #'eq)) specimen))))

(defun names-like (atom)
  "The conditions on the arguments of the condition ATOM, or the comparisons of the sides of the comparison ATOM."
  (let ((own (assoc (caar atom) *condition-lattice*)))
    (mapcan (lambda (row)
              (if own
                  (cons (list (list (car row) 'simp) (cadr atom))
                        (and (cddr atom) (eq (fifth row) (fifth own)) (list (cons (list (car row) 'simp) (cdr atom)))))
                  (and (eq (fifth row) :shift) (list (cons (list (sixth row) 'simp) (cdr atom))))))
            *condition-lattice*)))

(defun candidate-names (atoms)
  "The single atoms that a combination of ATOMS, which are about one term, might equal."
  (mapcan #'names-like (remove-duplicates (or (remove-if-not #'condition-call-p atoms) atoms)
                                          :key #'cdr :test #'alike :from-end t)))

(defun real-parent-entries (atom)
  "A list of the pair (is_real(e) . CLAIM) if ATOM puts e in order with a shift, which is real, but no number."
  (when (eq (unshifted-name atom) '$is_real)
    (list (cons (list '($is_real simp) (cadr atom)) (claim-about '$is_real (sub (cadr atom) (caddr atom)))))))

(defparameter *trial-specimens*
  '((:exact 0) (:exact 1) (:exact -1) (:exact 2) (:exact 9) (:exact -12) (:exact 7/3) (:exact 101))
  "A few values, at which most formulas that differ do so.")

(defun same-by-lattice-p (formula other entries)
  "Whether two formulas agree everywhere. ENTRIES has the claims of their atoms, which are about one term."
  (flet ((agree-at-p (specimen)
           (let ((truth (formula-at-specimen formula entries specimen)))
             (and (not (eq truth :either)) (eq truth (formula-at-specimen other entries specimen))))))
    (and (every #'agree-at-p *trial-specimens*)
         (let ((atoms (remove-if #'truth-value-p (append (lattice-atoms formula) (lattice-atoms other)))))
           (every #'agree-at-p
                  (specimens-for-atoms atoms (mapcar (lambda (atom) (cdr (assoc atom entries :test #'eq))) atoms)))))))

(defun single-name (formula)
  "A list of the one atom, negated condition or truth value that says the same as FORMULA; NIL if there is none."
  (let* ((atoms (lattice-atoms formula))
         (term (claim-term (claim-of (car atoms)))))
    (flet ((entry (atom) (cons atom (claim-of atom)))
           (about-term-p (entry) (and (cdr entry) (alike1 (claim-term (cdr entry)) term))))
      (when (every #'about-term-p (mapcar #'entry atoms))
        (let* ((entries (remove-if-not #'about-term-p
                                       (append (mapcar #'entry (append atoms (candidate-names atoms)))
                                               (mapcan #'real-parent-entries atoms))))
               (names (mapcar #'car entries))
               (found (member-if (lambda (candidate) (same-by-lattice-p formula candidate entries))
                                 (append '(t nil) names
                                         (mapcar #'negate-predicate (remove-if-not #'condition-call-p names))))))
          (and found (list (car found))))))))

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
