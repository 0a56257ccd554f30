;;;; The propositional skeleton of a formula, in which numbers stand for its atoms.
;;;; A skeleton is T, NIL, a literal (the number of an atom, negative for its negation), or a list of
;;;; MAND, MOR or $BOOL_XOR and skeletons. A numbering is a list of the atoms, after a first cell of its own.

(in-package :maxima)

(defun make-atom-numbering ()
  (list :atoms))

(defun oriented-atom (atom)
  "A form that ATOM shares with its other spellings and their negations, and whether ATOM says what that form says."
  (let ((operator (and (consp atom) (= (length atom) 3) (formula-operator atom))))
    (flet ((greater (left right) (list '(mgreaterp simp) left right))
           (same (left right) (cons '($equal simp) (if (great left right) (list left right) (list right left)))))
      (case operator
        ((mgreaterp mleqp) (values (greater (second atom) (third atom)) (eq operator 'mgreaterp)))
        ((mlessp mgeqp) (values (greater (third atom) (second atom)) (eq operator 'mlessp)))
        ((mequal $equal) (values (same (second atom) (third atom)) t))
        ((mnotequal $notequal) (values (same (second atom) (third atom)) nil))
        (t (values atom t))))))

(defun atom-literal (atom numbering)
  "The literal for ATOM. A new atom is added to NUMBERING, as a list of its oriented form, its sense and itself."
  (multiple-value-bind (key sense) (oriented-atom atom)
    (do ((cell numbering (cdr cell))
         (number 1 (1+ number)))
        ((null (cdr cell)) (setf (cdr cell) (list (list key sense atom))) number)
      (when (alike1 key (first (cadr cell)))
        (return (if (eq sense (second (cadr cell))) number (- number)))))))

(defun numbered-atoms (numbering)
  (mapcar #'third (cdr numbering)))

(defun skeleton-junction (operator parts)
  "The flattened MAND or MOR of the skeletons PARTS."
  (let ((neutral (eq operator 'mand)) (kept '()))
    (dolist (part parts)
      (cond ((eq part neutral))
            ((truth-value-p part) (return-from skeleton-junction part))
            ((and (consp part) (eq (car part) operator)) (setq kept (revappend (cdr part) kept)))
            (t (push part kept))))
    (cond ((null kept) neutral)
          ((null (cdr kept)) (car kept))
          (t (cons operator (nreverse kept))))))

(defun negated-skeleton (skeleton)
  (cond ((integerp skeleton) (- skeleton))
        ((atom skeleton) (not skeleton))
        ((eq (car skeleton) '$bool_xor) (list* '$bool_xor t (cdr skeleton)))
        (t (cons (if (eq (car skeleton) 'mand) 'mor 'mand) (mapcar #'negated-skeleton (cdr skeleton))))))

(defun formula-skeleton (formula numbering)
  "The skeleton of the simplified FORMULA. Its new atoms are added to NUMBERING."
  (flet ((parts () (mapcar (lambda (operand) (formula-skeleton operand numbering)) (cdr formula))))
    (case (formula-operator formula)
      ((mand mor) (skeleton-junction (caar formula) (parts)))
      (mnot (negated-skeleton (first (parts))))
      ($bool_xor (cons '$bool_xor (parts)))
      ($bool_implies (let ((parts (parts)))
                       (skeleton-junction 'mor (list (negated-skeleton (first parts)) (second parts)))))
      ($bool_equiv (let ((parts (parts)))
                     (skeleton-junction 'mand (mapcar (lambda (a b) (list '$bool_xor t a b)) parts (cdr parts)))))
      (t (if (truth-value-p formula) formula (atom-literal formula numbering))))))

(defun skeleton-formula (skeleton numbering)
  "The formula for a SKELETON without $BOOL_XOR."
  (cond ((integerp skeleton)
         (let ((atom (third (nth (abs skeleton) numbering))))
           (if (plusp skeleton) atom (negate-predicate atom))))
        ((atom skeleton) skeleton)
        (t (join-operands (car skeleton) (lambda (part) (skeleton-formula part numbering)) (cdr skeleton)))))

(defun possible-combinations (numbering)
  "A skeleton that excludes the truth values which the atoms of NUMBERING cannot have together."
  (let ((last-cell (last numbering)))
    (flet ((over-known-atoms (constraint)
             (let ((skeleton (formula-skeleton constraint numbering)))
               (if (shiftf (cdr last-cell) nil) t skeleton))))
      (skeleton-junction 'mand (mapcar #'over-known-atoms (condition-constraints (numbered-atoms numbering)))))))

(defun propositionally-satisfiable-p (formula)
  "NIL if no possible truth values of its atoms satisfy FORMULA; otherwise T, or $UNKNOWN if that is too hard."
  (let* ((numbering (make-atom-numbering))
         (skeleton (formula-skeleton formula numbering)))
    (if (truth-value-p skeleton)
        skeleton
        (skeleton-satisfiable (list 'mand skeleton (possible-combinations numbering))))))
