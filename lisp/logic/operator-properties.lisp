;;;; Simplification by the declared properties of an operator, such as `linear` or `symmetric`.
;;;; The simplifier calls OPER-APPLY for each operator that has the property OPERS.

(in-package :maxima)

(defmvar $opproperties
  (list '(mlist simp) '$linear '$additive '$multiplicative '$outative '$evenfun '$oddfun '$commutative '$symmetric
        '$antisymmetric '$nary '$lassociative '$rassociative)
  "The properties that `declare` can give an operator, and that the simplifier then uses.
Example: (declare(f, symmetric), f(b, a)) => f(a,b)"
  no-reset)

(defvar *opers-list*
  '(($nary . flatten-nary) ($lassociative . group-to-the-left) ($rassociative . group-to-the-right)
    ($linear . spread-over-sum) ($additive . spread-over-sum)
    ($linear . pull-out-constants) ($outative . pull-out-constants) ($multiplicative . spread-over-product)
    ($evenfun . drop-minus-sign) ($oddfun . pull-out-minus-sign)
    ($commutative . sort-arguments) ($symmetric . sort-arguments) ($antisymmetric . sort-arguments-with-sign))
  "Each operator property with a rule, in the order in which they are tried. A rule takes the header
of a call and its simplified arguments, and gives a simplified expression, or NIL if it changes nothing.")

(defmfun $define_opproperty (property simplifier)
  "`define_opproperty(property, simplifier)`
Makes a new property for `declare`. A call of an operator that has it is replaced by what the function
`simplifier` makes of that call, while `simp` is false.
Example: (define_opproperty(identity, first), declare(f, identity), f(x + 1)) => x+1"
  (unless (symbolp property)
    (merror "define_opproperty: the property must be a symbol; found: ~M" property))
  (flet ((rule (header arguments)
           (let* ((call (cons header arguments))
                  (result (let (($simp nil)) (mfuncall simplifier call))))
             (and (not (alike1 result call)) (simplify result)))))
    (setf *opers-list* (acons property #'rule (remove property *opers-list* :key #'car))))
  (unless (member property (cdr $opproperties))
    (setf $opproperties (append $opproperties (list property))))
  '$done)

(defun set-operator-property (name property on)
  "Gives PROPERTY to the operator NAME and to its noun, or takes it from them."
  (dolist (operator (remove-duplicates (list name (or (get name 'verb) name))))
    (if on (putprop operator t property) (remprop operator property))
    (if (some (lambda (entry) (get operator (car entry))) *opers-list*)
        (putprop operator t 'opers)
        (remprop operator 'opers))))

(defun oper-apply (form simplified)
  "Simplifies FORM by the first declared property of its operator that changes it, or else as usual.
A function of the arguments in the operator's property BEFORE-OPERS may give the result first."
  (let* ((operator (caar form))
         (header (if (member 'array (cdar form)) (list operator 'array) (list operator)))
         (arguments (mapcar (lambda (argument) (specrepcheck (simplifya argument simplified))) (cdr form))))
    (or (and (get operator 'before-opers) (funcall (get operator 'before-opers) arguments))
        (and arguments
             (loop for (property . rule) in *opers-list*
                   thereis (and (get operator property) (funcall rule header arguments))))
        (simplify-by-operator (cons header arguments) t))))

(defun call-with-header (header arguments)
  (simplifya (cons header arguments) t))

(defun calls-on-each (header firsts others)
  "The calls with HEADER with each of FIRSTS before the arguments OTHERS."
  (mapcar (lambda (first) (call-with-header header (cons first others))) firsts))

(defun spread-over-sum (header arguments)
  (when (mplusp (car arguments))
    (addn (calls-on-each header (cdar arguments) (cdr arguments)) t)))

(defun spread-over-product (header arguments)
  (when (mtimesp (car arguments))
    (muln (calls-on-each header (cdar arguments) (cdr arguments)) t)))

(defun declared-constant-p (expression)
  "Whether EXPRESSION is built from numbers and constants by functions that the simplifier knows."
  (cond ((numeric-constant-p expression))
        ((atom expression) (kindp expression '$constant))
        ((member 'array (cdar expression)) (kindp (caar expression) '$constant))
        (t (and (or (get (caar expression) 'operators) (kindp (caar expression) '$constant))
                (every #'declared-constant-p (cdr expression))))))

(defun pull-out-constants (header arguments)
  "Takes out the factors of the first argument that are constant, or free of a second argument."
  (destructuring-bind (subject . others) arguments
    (flet ((constant-p (factor)
             (if (and others (not (mnump (car others))))
                 (freeof (car others) factor)
                 (declared-constant-p factor))))
      (let* ((factors (multiplicands-of subject))
             (constant (muln (remove-if-not #'constant-p factors) t)))
        (unless (eql constant 1)
          (mul constant (call-with-header header (cons (muln (remove-if #'constant-p factors) t) others))))))))

(defun drop-minus-sign (header arguments)
  (when (and (null (cdr arguments)) (leads-with-minus-p (car arguments)))
    (call-with-header header (list (neg (car arguments))))))

(defun pull-out-minus-sign (header arguments)
  (if (equal arguments '(0))
      0
      (let ((mirrored (drop-minus-sign header arguments)))
        (and mirrored (neg mirrored)))))

(defun inversion-count (arguments)
  "The number of pairs of ARGUMENTS that are out of the canonical order."
  (loop for (first . rest) on arguments
        sum (count-if (lambda (later) (great first later)) rest)))

(defun sort-arguments (header arguments)
  (when (some #'great arguments (cdr arguments))
    (call-with-header header (sort (copy-list arguments) (lambda (a b) (great b a))))))

(defun sort-arguments-with-sign (header arguments)
  (if (loop for (first . rest) on arguments thereis (member first rest :test #'alike1))
      0
      (let ((sorted (sort-arguments header arguments)))
        (and sorted (if (oddp (inversion-count arguments)) (neg sorted) sorted)))))

(defun nested-arguments (header arguments)
  "ARGUMENTS, with each call with HEADER among them replaced by its own arguments, at any depth."
  (mapcan (lambda (argument)
            (if (op-equalp argument (car header)) (nested-arguments header (cdr argument)) (list argument)))
          arguments))

(defun flatten-nary (header arguments)
  (when (some (lambda (argument) (op-equalp argument (car header))) arguments)
    (call-with-header header (nested-arguments header arguments))))

(defun regroup (header arguments from-end)
  "Nested calls with HEADER with two arguments each, or NIL if ARGUMENTS are grouped so already."
  (when (or (cddr arguments)
            (and (cdr arguments) (op-equalp (if from-end (car arguments) (cadr arguments)) (car header))))
    (reduce (lambda (a b) (simplify-by-operator (list header a b) t))
            (nested-arguments header arguments)
            :from-end from-end)))

(defun group-to-the-left (header arguments)
  (regroup header arguments nil))

(defun group-to-the-right (header arguments)
  (and (not (get (car header) '$lassociative)) (regroup header arguments t)))
