;;;; Real expressions as quotients of the polynomials that src/logic/real/translate.rs reads.
;;;;
;;;; An expression becomes a list of pieces (CONDITION NUMERATOR DENOMINATOR). The conditions exclude each
;;;; other, and one of them holds exactly where the expression has a real value. A root is a further
;;;; variable with a defining constraint. So is any other function, but its constraint only bounds it.

(in-package :maxima)

(defvar *real-variables* '()
  "The variables so far, newest first, each as (INDEX ROLE EXPRESSION). ROLE is :VALUE, :TRUTH for one that
is positive where the formula EXPRESSION holds, or :STAND-IN for one that replaces an undefined value.")

(defvar *real-scopes* '()
  "The quantifiers around the part being encoded, innermost first and ending with a scope for the free
variables. Each is (NAME . AUXILIARIES), and an auxiliary variable is (INDEX EXACT CONSTRAINT).")

(defvar *real-reading* :strict
  "What a relation means where a side has no real value. With :STRICT it is false, and with :OPEN it may
be either. With :PLAIN only relations that are defined everywhere are looked into.")

(defvar *real-exact* t
  "False once something has been replaced by a variable that is only bounded.")

(defvar *real-bounds-use-facts* t
  "False while the facts are still to be shown, so that no bound may rest on them.")

(defun encoded-junction (operator parts)
  "The AND or OR of the encoded formulas PARTS."
  (let* ((neutral (eq operator 'and))
         (parts (remove neutral parts)))
    (cond ((member (not neutral) parts) (not neutral))
          ((cdr parts) (cons operator parts))
          (parts (car parts))
          (t neutral))))

(defun encoded-and (&rest parts)
  (encoded-junction 'and parts))

(defun encoded-not (formula)
  (if (atom formula) (not formula) (list 'not formula)))

(defun encoded-product (a b)
  (cond ((eql a 1) b) ((eql b 1) a) ((and (integerp a) (integerp b)) (* a b)) (t (list '* a b))))

(defun real-variable-index (role expression &optional constraint-of exact)
  "The index of the variable for EXPRESSION. With CONSTRAINT-OF, a function of its term, a new one is
auxiliary to the innermost quantifier that it depends on; EXACT says that the constraint determines it."
  (or (car (find-if (lambda (known) (and (eq (cadr known) role) (alike1 (caddr known) expression))) *real-variables*))
      (let ((index (length *real-variables*)))
        (push (list index role expression) *real-variables*)
        (when constraint-of
          (let ((scope (find-if (lambda (scope) (or (null (car scope)) (statement-mentions-p expression (car scope))))
                                *real-scopes*))
                (auxiliary (list index exact (funcall constraint-of (list 'aref index)))))
            (push auxiliary (cdr scope))
            (unless exact (setq *real-exact* nil))))
        index)))

(defun opaque-truth (formula)
  "An encoded formula that stands for FORMULA and says nothing about it."
  (let ((role (if (and (symbolp formula) (get formula 'quantified)) :value :truth)))
    `(signum (1) (aref ,(real-variable-index role formula (and (consp formula) (constantly t)))))))

(defun check-encoded-size (count)
  (when (> count 2000)
    (throw 'real-formula-too-large '$unknown)))

(defun combined-pieces (function as bs)
  "The pieces that FUNCTION gives for each of AS with each of BS, where both apply."
  (check-encoded-size (* (length as) (length bs)))
  (mapcan (lambda (a)
            (mapcan (lambda (b) (restricted-pieces (encoded-and (car a) (car b)) (funcall function a b))) bs))
          as))

(defun restricted-pieces (condition pieces)
  (mapcan (lambda (piece)
            (let ((both (encoded-and condition (car piece))))
              (and both (list (cons both (cdr piece))))))
          pieces))

(defun piece-sum (a b &optional (factor 1))
  "The value of the piece A plus FACTOR times that of B, as a piece without a condition."
  (let ((top (encoded-product factor (cadr b))))
    (if (equal (caddr a) (caddr b))
        `(t (+ ,(cadr a) ,top) ,(caddr a))
        `(t (+ ,(encoded-product (cadr a) (caddr b)) ,(encoded-product top (caddr a)))
            ,(encoded-product (caddr a) (caddr b))))))

(defun piece-sign (signs piece)
  "The formula that the value of PIECE has one of the SIGNS."
  (let ((term (if (member signs '((0) (-1 1)) :test #'equal) (cadr piece) (encoded-product (cadr piece) (caddr piece)))))
    (if (integerp term) (and (member (signum term) signs) t) (list 'signum signs term))))

(defun pieces-sign (signs pieces)
  (encoded-junction 'or (mapcar (lambda (piece) (encoded-and (car piece) (piece-sign signs piece))) pieces)))

(defun pieces-domain (pieces)
  (encoded-junction 'or (mapcar #'car pieces)))

(defun difference-pieces (a b)
  (combined-pieces (lambda (a b) (list (piece-sum a b -1))) (real-pieces a) (real-pieces b)))

(defun pieces-with-sign (signs expression)
  "The pieces of EXPRESSION, cut down to where it has one of the SIGNS."
  (let ((pieces (real-pieces expression)))
    (if (and (numeric-constant-p expression)
             (member (case (estimated-sign expression t) ($pos 1) ($neg -1)) signs))
        pieces
        (mapcan (lambda (piece) (restricted-pieces (piece-sign signs piece) (list piece))) pieces))))

(defun real-variable-p (expression)
  "Whether EXPRESSION is a name, perhaps with integer subscripts, that is no numeric constant."
  (if (atom expression)
      (and (symbolp expression) (not (numeric-constant-p expression)))
      (and (member 'array (cdar expression)) (not (eq (caar expression) 'mqapply)) (every #'integerp (cdr expression)))))

(defun real-pieces (e)
  "The pieces of the expression E. Throws NIL to NOT-REAL if E may be something other than a real number."
  (flet ((folded (function)
           (reduce (lambda (as bs) (combined-pieces function as bs)) (mapcar #'real-pieces (cdr e)))))
    (cond ((integerp e) `((t ,e 1)))
          ((ratnump e) `((t ,(cadr e) ,(caddr e))))
          ((mnump e) (real-pieces (or (exact-number-value e) (throw 'not-real nil))))
          ((specrepp e) (real-pieces (specrepcheck e)))
          ((mplusp e) (folded (lambda (a b) (list (piece-sum a b)))))
          ((mtimesp e) (folded (lambda (a b) (list (cons t (mapcar #'encoded-product (cdr a) (cdr b)))))))
          ((and (mexptp e) (or (integerp (caddr e)) (ratnump (caddr e)))) (power-pieces (cadr e) (caddr e)))
          ((or (member e '(t nil $inf $minf $infinity $und $ind $zeroa $zerob))
               (structured-value-p e)
               (not (sign-cases (estimated-sign e nil))))
           (throw 'not-real nil))
          ((real-variable-p e) `((t (aref ,(real-variable-index :value e)) 1)))
          ((or (atom e) (eq *real-reading* :plain) (member 'array (cdar e))) (kernel-pieces e))
          (t (case (caar e)
               (mabs (pieces-by-sign (cadr e) (lambda (piece sign) (list (encoded-product sign (cadr piece)) (caddr piece)))
                                     '((1 0 1) (-1 -1))))
               (%signum (pieces-by-sign (cadr e) (lambda (piece sign) (declare (ignore piece)) (list sign 1))
                                        '((1 1) (0 0) (-1 -1))))
               ($max (if (cdr e) (folded #'greater-pieces) (throw 'not-real nil)))
               ($min (if (cdr e) (folded (lambda (a b) (greater-pieces a b -1))) (throw 'not-real nil)))
               ((mcond %mcond) (conditional-pieces (cdr e) #'real-pieces))
               (t (kernel-pieces e)))))))

(defun pieces-by-sign (argument quotient-of cases)
  "Splits the pieces of ARGUMENT by CASES, each (KEY . SIGNS). QUOTIENT-OF takes a piece and a key."
  (mapcan (lambda (piece)
            (mapcan (lambda (case)
                      (restricted-pieces (piece-sign (cdr case) piece)
                                         (list (cons (car piece) (funcall quotient-of piece (car case))))))
                    cases))
          (real-pieces argument)))

(defun greater-pieces (a b &optional (direction 1))
  "The pieces of the maximum of two pieces, or with a DIRECTION of -1 of their minimum."
  (let ((takes-a (piece-sign (list direction) (piece-sum a b -1))))
    (list (cons takes-a (cdr a)) (cons (encoded-not takes-a) (cdr b)))))

(defun conditional-pieces (clauses pieces-of)
  "The pieces of an `if` with these CLAUSES. PIECES-OF gives those of a branch."
  (when clauses
    (let ((condition (if (quantified-formula-p (car clauses)) (opaque-truth (car clauses)) (encode-real (car clauses)))))
      (append (restricted-pieces condition (funcall pieces-of (cadr clauses)))
              (restricted-pieces (encoded-not condition) (conditional-pieces (cddr clauses) pieces-of))))))

(defun power-pieces (base exponent)
  "The pieces of BASE to a rational EXPONENT. An odd root of a negative number is real unless `domain` is complex."
  (let* ((count (if (integerp exponent) exponent (cadr exponent)))
         (degree (if (integerp exponent) 1 (caddr exponent)))
         (signs (append (and (or (= degree 1) (and (oddp degree) (eq $domain '$real))) '(-1)) (and (> count 0) '(0)) '(1)))
         (pieces (if (cddr signs) (real-pieces base) (pieces-with-sign signs base))))
    (flet ((raised (term) (if (eql term 1) 1 (list 'expt term (abs count)))))
      (mapcar (lambda (piece)
                (cons (car piece) (mapcar #'raised (if (< count 0) (reverse (cdr piece)) (cdr piece)))))
              (if (= degree 1) pieces `((,(pieces-domain pieces) ,(root-term base degree) 1)))))))

(defun root-term (base degree)
  "The variable for a root of BASE. It is arbitrary where the root is not real."
  (let ((pieces (if (oddp degree) (real-pieces base) (pieces-with-sign '(0 1) base))))
    (flet ((definition (root)
             (encoded-junction
              'or (list (encoded-not (pieces-domain pieces))
                        (encoded-and (or (oddp degree) `(signum (0 1) ,root))
                                     (pieces-sign '(0) (combined-pieces (lambda (a b) (list (piece-sum a b -1)))
                                                                        pieces `((t (expt ,root ,degree) 1)))))))))
      `(aref ,(real-variable-index :value (list '(mexpt) base (div 1 degree)) #'definition t)))))

(defparameter *total-real-functions*
  '(%sin %cos %atan %sinh %cosh %tanh %sech %asinh %erf %erfc $floor $ceiling %round $round mabs %signum $max $min)
  "Functions that have a real value for all real arguments.")

(defun kernel-domain (kernel)
  "The formula that KERNEL has a real value."
  (let ((argument (and (consp kernel) (cadr kernel))))
    (flet ((defined (e) (pieces-domain (real-pieces e)))
           (signed (signs e) (pieces-domain (pieces-with-sign signs e))))
      (cond ((atom kernel) t)
            ((and (mexptp kernel) (numeric-constant-p argument) (eq (estimated-sign argument t) '$pos))
             (defined (caddr kernel)))
            ((mexptp kernel)
             (encoded-and (defined argument) (defined (caddr kernel))
                          (encoded-junction 'or (list (signed '(1) argument) (opaque-truth `(($is_real) ,kernel))))))
            ((or (member (caar kernel) *total-real-functions*) (not (get (caar kernel) 'operators)))
             (encoded-junction 'and (mapcar #'defined (cdr kernel))))
            ((and (numeric-constant-p kernel) (definite-sign-p (estimated-sign kernel t))) t)
            (t (case (caar kernel)
                 (%log (signed '(1) argument))
                 ((%asin %acos) (signed '(0 1) `((mplus) 1 ((mtimes) -1 ((mexpt) ,argument 2)))))
                 ((%tan %sec) (signed '(-1 1) (take '(%cos) argument)))
                 ((%cot %csc) (signed '(-1 1) (take '(%sin) argument)))
                 (t (opaque-truth `(($is_real) ,kernel)))))))))

(defun kernel-pieces (kernel)
  (let ((domain (kernel-domain kernel)))
    `((,domain (aref ,(real-variable-index :value kernel (lambda (term) (kernel-constraint kernel term)))) 1))))

(defun kernel-constraint (kernel term)
  "What is known of the variable TERM that stands for KERNEL: its bounds, and how it relates to its argument."
  (let ((bounds (and (or *real-bounds-use-facts* (not (linked-relations kernel))) (estimated-bounds kernel)))
        (piece (list t term 1)))
    (flet ((within (bound side)
             (or (null bound)
                 (piece-sign (if (cadr bound) (list side) (list 0 side)) (piece-sum piece (car (real-pieces (car bound))) -1))))
           (never (signs other)
             (encoded-not (pieces-sign signs (combined-pieces (lambda (a b) (list (piece-sum a b -1)))
                                                              (list piece) other)))))
      (encoded-and
       (within (car bounds) 1)
       (within (cadr bounds) -1)
       (or (numeric-constant-p kernel)
           (case (caar kernel)
             (mexpt (or (not (eq (cadr kernel) '$%e)) (never '(-1) (difference-pieces (caddr kernel) -1))))
             (%log (never '(1) (combined-pieces (lambda (a b) (list (piece-sum a b)))
                                                (pieces-with-sign '(1) (cadr kernel)) '((t -1 1)))))
             ($floor (encoded-and (never '(1) (real-pieces (cadr kernel))) (never '(-1 0) (difference-pieces (cadr kernel) 1))))
             ($ceiling (encoded-and (never '(-1) (real-pieces (cadr kernel))) (never '(0 1) (difference-pieces (cadr kernel) -1))))
             ((%sin %cos) (circle-constraint kernel term))
             (t t)))))))

(defun circle-constraint (kernel term)
  "That the squares of a sine and a cosine add up to 1, if the partner of KERNEL has a variable already."
  (let* ((partner (list (list (if (eq (caar kernel) '%sin) '%cos '%sin)) (cadr kernel)))
         (known (find-if (lambda (known) (and (eq (cadr known) :value) (alike1 (caddr known) partner))) *real-variables*)))
    (or (null known) `(signum (0) (+ (expt ,term 2) (expt (aref ,(car known)) 2) -1)))))
