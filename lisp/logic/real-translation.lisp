;;;; Maxima's formulas as the polynomial formulas of src/logic/real/translate.rs, and back.
;;;;
;;;; Where a variable stands for a function that is only bounded, there are two encodings: one that
;;;; follows from the formula, and one from which the formula follows.

(in-package :maxima)

(defvar *real-weaker* t
  "True for the encoding that follows from the formula, false for the one that implies it.")

(defparameter *real-relation-signs*
  '((mgreaterp 1) (mgeqp 0 1) (mlessp -1) (mleqp -1 0) ($equal 0) ($notequal -1 1) (mequal 0) (mnotequal -1 1)
    ($is_positive 1) ($is_nonnegative 0 1) ($is_negative -1) ($is_nonpositive -1 0) ($is_zero 0) ($is_nonzero -1 1))
  "Each relation, with the signs that it allows for its first argument minus its second.")

(defmacro with-real-encoding ((reading &optional (weaker t)) &body body)
  "Runs BODY with no variables yet. Its value is $UNKNOWN if a formula grows too large."
  `(let ((*real-variables* '())
         (*real-scopes* (list (list nil)))
         (*real-reading* ,reading)
         (*real-exact* t)
         (*real-weaker* ,weaker)
         (*real-bounds-use-facts* ,weaker)
         (*encoded-formula-count* 0)
         ($assume_pos nil))
     (catch 'real-formula-too-large ,@body)))

(defvar *encoded-formula-count* 0
  "How many subformulas have been encoded.")

(defun formula-of (operator &rest parts)
  (cons (list operator) parts))

(defun quantified-formula-p (formula)
  (and (consp formula)
       (not (specrepp formula))
       (or (member (caar formula) '($forall $exists)) (some #'quantified-formula-p (cdr formula)))))

(defun encode-real (formula)
  "The polynomial formula for FORMULA."
  (check-encoded-size (floor (incf *encoded-formula-count*) 20))
  (let* ((operator (and (consp formula) (not (member 'array (cdar formula))) (caar formula)))
         (parts (and operator (cdr formula)))
         (signs (cdr (assoc operator *real-relation-signs*))))
    (cond ((member formula '(t $true)) t)
          ((member formula '(nil $false)) nil)
          ((and signs (<= 1 (length parts) 2)) (encode-real-relation formula signs))
          (t (case operator
               (mand (encoded-junction 'and (mapcar #'encode-real parts)))
               (mor (encoded-junction 'or (mapcar #'encode-real parts)))
               (mnot (let ((*real-weaker* (not *real-weaker*))) (encoded-not (encode-real (car parts)))))
               ($bool_implies (encode-real (formula-of 'mor (formula-of 'mnot (car parts)) (cadr parts))))
               ($bool_equiv (encode-real (formula-of 'mor (cons '(mand) parts) (formula-of 'mnot (cons '(mor) parts)))))
               ($bool_xor
                (encode-real (if (cdr parts)
                                 (let ((half (floor (length parts) 2)))
                                   (formula-of 'mnot (formula-of '$bool_equiv
                                                                 (cons '($bool_xor) (subseq parts 0 half))
                                                                 (cons '($bool_xor) (nthcdr half parts)))))
                                 (car parts))))
               ((mcond %mcond)
                (and parts
                     (encode-real (formula-of 'mor (formula-of 'mand (car parts) (cadr parts))
                                              (formula-of 'mand (formula-of 'mnot (car parts))
                                                          (cons '(mcond) (cddr parts)))))))
               (($forall $exists)
                (if (eq *real-reading* :plain)
                    (opaque-truth formula)
                    (encode-quantified (if (eq operator '$exists) 'some 'every) (cdar parts) (cadr parts))))
               ($is_real (let ((pieces (and (eq *real-reading* :strict) (optional-pieces (car parts) 0))))
                           (if pieces (pieces-domain (car pieces)) (opaque-truth formula))))
               (real-where-defined (let ((pieces (optional-pieces (car parts) (cadr parts))))
                                     (or (null pieces) (pieces-domain (car pieces)))))
               (t (opaque-truth formula)))))))

(defun optional-pieces (a b)
  "A list of the pieces of A - B, or NIL if A or B may be something other than a real number."
  (catch 'not-real (list (difference-pieces a b))))

(defun encode-real-relation (relation signs)
  (let* ((left (cadr relation))
         (right (if (cddr relation) (caddr relation) 0))
         (real (optional-pieces left right))
         (pieces (car real))
         (domain (pieces-domain pieces)))
    (cond ((or (null real) (and (eq *real-reading* :plain) (not (eq domain t))))
           (opaque-relation relation left right))
          ((or (eq domain t) (eq *real-reading* :strict)) (pieces-sign signs pieces))
          (t (let ((stand-in (real-variable-index :stand-in (list '(mlist) left right) (constantly t))))
               (encoded-junction 'or (list (pieces-sign signs pieces)
                                           (encoded-and (encoded-not domain) `(signum ,signs (aref ,stand-in))))))))))

(defun opaque-relation (relation left right)
  "The encoding of a relation that is not real arithmetic: its truth if the quick test finds that."
  (flet ((decided (relation)
           (let ((verdict (if *real-bounds-use-facts* (mevalp-relation relation) relation)))
             (if (truth-value-p verdict) verdict (opaque-truth relation)))))
    (case (caar relation)
      ((mequal $equal) (decided (list '($equal simp) left right)))
      ((mnotequal $notequal) (encoded-not (decided (list '($equal simp) left right))))
      ((mgreaterp mgeqp mlessp mleqp) (decided relation))
      (t (opaque-truth relation)))))

(defun with-auxiliaries (auxiliaries quantifier body)
  "BODY with AUXILIARIES, innermost first, bound by QUANTIFIER where either quantifier would do."
  (dolist (auxiliary auxiliaries body)
    (destructuring-bind (index exact constraint) auxiliary
      (setq body (if (if exact (eq quantifier 'some) *real-weaker*)
                     (list 'some index (encoded-and constraint body))
                     (list 'every index (encoded-junction 'or (list (encoded-not constraint) body))))))))

(defun quantified-name ()
  "A new name for a bound variable, which no fact or declaration mentions."
  (let ((name (gensym)))
    (putprop name t 'quantified)
    name))

(defun encode-quantified (quantifier variables body)
  (if (null variables)
      (encode-real body)
      (let* ((name (quantified-name))
             (index (real-variable-index :value name))
             (*real-scopes* (cons (list name) *real-scopes*))
             (inner (encode-quantified quantifier (cdr variables) (renamed-in-formula name (car variables) body))))
        (setq inner (with-auxiliaries (cdar *real-scopes*) quantifier inner))
        (list quantifier index inner))))

(defun renamed-in-formula (new old expression)
  "EXPRESSION with the name NEW for OLD. Sums and products are put in order again."
  (cond ((eq expression old) new)
        ((or (atom expression) (mnump expression)) expression)
        ((specrepp expression) (renamed-in-formula new old (specrepcheck expression)))
        ((not (statement-mentions-p expression old)) expression)
        (t (let ((renamed (cons (remove 'simp (car expression))
                                (mapcar (lambda (part) (renamed-in-formula new old part)) (cdr expression)))))
             (if (member (caar expression) '(mplus mtimes)) (simplifya renamed t) (cons (car expression) (cdr renamed)))))))

(defun encode-closed-real (formula)
  "The encoding of FORMULA with every auxiliary variable bound."
  (let ((body (encode-real formula)))
    (with-auxiliaries (cdar *real-scopes*) 'some body)))

(defun encoded-mentions-p (encoded index)
  (and (consp encoded)
       (if (eq (car encoded) 'aref)
           (eql (cadr encoded) index)
           (some (lambda (part) (encoded-mentions-p part index)) encoded))))

(defun decode-real-terms (monomials)
  "The terms of the polynomial MONOMIALS, in which each truth variable counts as 1."
  (let ((values (mapcar (lambda (known) (if (eq (cadr known) :truth) 1 (resimplify (caddr known))))
                        (reverse *real-variables*))))
    (mapcar (lambda (monomial)
              (muln (cons (car monomial) (mapcar (lambda (value n) (if (zerop n) 1 (power value n))) values (cdr monomial))) t))
            monomials)))

(defun decode-real (encoded)
  "The Maxima formula for a result of the polynomial procedures."
  (case (and (consp encoded) (car encoded))
    (and (join-operands 'mand #'decode-real (cdr encoded)))
    (or (join-operands 'mor #'decode-real (cdr encoded)))
    (signum (decode-real-atom (cadr encoded) (caddr encoded)))
    (t encoded)))

(defun decode-real-atom (signs monomials)
  "A truth variable is read as 1 where its formula holds and 0 elsewhere."
  (let ((truth (find-if (lambda (known)
                          (and (eq (cadr known) :truth)
                               (some (lambda (monomial) (plusp (nth (car known) (cdr monomial)))) monomials)))
                        *real-variables*)))
    (if (null truth)
        (relation-with-sides signs (decode-real-terms monomials) (subtracts-higher-degree-p monomials))
        (let* ((at (1+ (car truth)))
               (formula (simplify (caddr truth)))
               (if-true (mapcar (lambda (monomial) (append (subseq monomial 0 at) '(0) (nthcdr (1+ at) monomial))) monomials))
               (if-false (remove-if (lambda (monomial) (plusp (nth at monomial))) monomials)))
          (flet ((both (condition rest) (join-operands 'mand #'identity (list condition (decode-real-atom signs rest)))))
            (join-operands 'mor #'identity (list (both formula if-true) (both (negate-predicate formula) if-false))))))))

(defun subtracts-higher-degree-p (monomials)
  (flet ((degree (test)
           (reduce #'max (mapcar (lambda (term) (if (funcall test (car term)) (reduce #'+ (cdr term)) 0)) monomials)
                   :initial-value 0)))
    (> (degree #'minusp) (degree #'plusp))))

(defun relation-with-sides (signs terms &optional mirrored)
  "That the sum of TERMS has one of SIGNS, with the constants and the subtracted terms on the right.
MIRRORED puts the subtracted terms on the left."
  (let* ((varying (remove-if #'numeric-constant-p terms))
         (added (remove-if (lambda (term) (mnegp (numeric-coefficient term))) varying)))
    (flet ((relation (left right)
             (list (list (car (rassoc signs *real-relation-signs* :test #'equal)) 'simp) left right)))
      (cond ((null varying) (mevalp-relation (relation (addn terms t) 0)))
            ((or mirrored (null added)) (relation-with-sides (reverse (mapcar #'- signs)) (mapcar #'neg terms)))
            (t (let ((scale (if (cdr varying) 1 (numeric-coefficient (car added))))
                     (left (addn added t)))
                 (relation (div left scale) (div (addn (mapcar #'neg (set-difference terms added)) t) scale))))))))
