;;;; Deciding formulas over the reals: `qe`, `prove` and `find_instance`, and the second step of `is` and `sign`.

(in-package :maxima)

(defparameter *real-steps* '(:command 40000000 :internal 400000 :question 100000)
  "The budgets: for `qe`, `prove` and `find_instance`; for other packages; and for `is` and `sign`.")

(defun facts-bearing-on (formula)
  "The assumed relations that are linked to FORMULA. An order between two values also says that they are real."
  (mapcan (lambda (fact)
            (if (member (caar fact) '(mgreaterp mgeqp))
                (list fact (cons '(real-where-defined) (cdr fact)))
                (list fact)))
          (linked-relations formula)))

(defun with-bearing-facts (formula)
  (cons '(mand) (cons formula (facts-bearing-on formula))))

(defun restricting-kinds (known)
  "The declared features that keep the variable KNOWN from ranging over all reals."
  (let ((name (if (atom (caddr known)) (caddr known) (caar (caddr known)))))
    (and (eq (cadr known) :value)
         (real-variable-p (caddr known))
         (get name 'data)
         (remove-if-not (lambda (kind) (kindp name kind)) '($integer $even $odd $rational $irrational $noninteger)))))

(defun weakly-satisfiable (formula reading budget)
  "NIL if FORMULA contradicts the facts, else T or $UNKNOWN. The second value says that T can be trusted."
  (with-real-encoding (reading)
    (let ((encoded (encode-closed-real (with-bearing-facts formula))))
      (values (polynomial-formula-satisfiable encoded (length *real-variables*) (getf *real-steps* budget))
              (and *real-exact* (notany #'restricting-kinds *real-variables*))))))

(defun satisfiable-over-reals (formula reading budget)
  "T, NIL or $UNKNOWN."
  (multiple-value-bind (answer exact) (weakly-satisfiable formula reading budget)
    (cond ((or exact (not (eq answer t))) answer)
          ((eq t (with-real-encoding (reading nil)
                   (let ((encoded (encode-closed-real (with-bearing-facts formula))))
                     (if (some #'restricting-kinds *real-variables*)
                         (consp (real-instance encoded budget))
                         (polynomial-formula-satisfiable encoded (length *real-variables*) (getf *real-steps* budget)))))))
          (t '$unknown))))

(defun real-satisfiable (formula theory)
  "Whether FORMULA, the list of formulas THEORY and the facts can hold together: T, NIL or $UNKNOWN.
Nothing is assumed of a relation where one of its sides has no real value."
  (satisfiable-over-reals (list* '(mand) formula theory) :open :internal))

(defun real-simplify (formula theory)
  "A formula that is equivalent to FORMULA under the list of formulas THEORY and the facts."
  (let ((result (with-real-encoding (:plain)
                  (let* ((encoded (encode-real formula))
                         (known (encode-real (list* '(mand) (append theory (linked-relations (list* '(mand) formula theory))))))
                         (bounds (mapcar #'caddr (cdar *real-scopes*))))
                    (decode-real (polynomial-formula-simplified encoded (encoded-junction 'and (cons known bounds))
                                                                (length *real-variables*) (getf *real-steps* :internal)))))))
    (if (eq result '$unknown) formula result)))

(defun coordinate-value (coordinate)
  "The number, or the expression in real radicals, for a COORDINATE of a witness; NIL if none is found."
  (if (null (cdr coordinate))
      (car coordinate)
      (destructuring-bind (low high monomials) coordinate
        (let* ((x (gensym))
               (polynomial (addn (mapcar (lambda (term) (mul (car term) (power x (reduce #'+ (cdr term))))) monomials) t))
               (degree (reduce #'+ (cdar monomials)))
               (roots (cond ((and (null (cddr monomials)) (> degree 2))
                             (let ((root (power (div (abs (caadr monomials)) (abs (caar monomials))) (div 1 degree))))
                               (list root (neg root))))
                            ((<= degree 4)
                             (mbinding ('($multiplicities $programmode $breakup) (list $multiplicities t nil))
                               (mapcar #'caddr (cdr (mfuncall '$solve polynomial x))))))))
          (find-if (lambda (root)
                     (and (numeric-constant-p root)
                          (eq (estimated-sign (sub root low) t) '$pos)
                          (eq (estimated-sign (sub high root) t) '$pos)))
                   roots)))))

(defun real-instance (encoded budget)
  "A Maxima list of equations for the free variables at which ENCODED holds, NIL if there is none, or $UNKNOWN."
  (let ((point (polynomial-formula-witness encoded (length *real-variables*) (getf *real-steps* budget)))
        (equations '()))
    (if (atom point)
        point
        (dolist (known *real-variables* (cons '(mlist simp) (sort equations #'great :key #'cadr)))
          (destructuring-bind (index role name) known
            (when (and (real-variable-p name) (or (consp name) (not (get name 'quantified))))
              (let ((value (or (coordinate-value (nth index point)) (return '$unknown))))
                (unless (every (lambda (kind) (value-of-kind-p value kind)) (restricting-kinds known))
                  (return '$unknown))
                (push (list '(mequal simp) name (if (eq role :truth) (eq (quick-sign value) '$pos) value))
                      equations))))))))

(defun value-of-kind-p (value kind)
  "Whether the algebraic number VALUE, which is a number if it is rational, has the feature KIND."
  (ecase kind
    ($integer (integerp value))
    ($even (and (integerp value) (evenp value)))
    ($odd (and (integerp value) (oddp value)))
    ($noninteger (not (integerp value)))
    ($rational (mnump value))
    ($irrational (not (mnump value)))))

(defun real-formula-argument (form)
  "The evaluated argument of the call FORM, which must be a formula."
  (let ((formula (evaluate-real-formula (only-operand form))))
    (check-real-formula (caar form) formula)
    formula))

(defun check-real-formula (caller formula)
  (cond ((symbolp formula))
        ((or (atom formula) (mnump formula) (member (caar formula) '(mplus mtimes mexpt mlist $set $matrix mrat)))
         (merror "~M: expected a formula; found ~M" caller formula))
        ((member (caar formula) '(mand mor mnot $bool_xor $bool_implies $bool_equiv))
         (dolist (part (cdr formula)) (check-real-formula caller part)))))

(defun evaluate-real-formula (form)
  "Evaluates FORM, but leaves the relations under its connectives undecided."
  (let ((operator (and (consp form) (caar form))))
    (cond ((member operator '(mand mor mnot $bool_xor $bool_implies $bool_equiv))
           (simplifya (cons (list operator) (mapcar #'evaluate-real-formula (cdr form))) t))
          ((and (eq operator 'mprogn) (cdr form) (null (cddr form))) (evaluate-real-formula (cadr form)))
          (t (simplified-operand (meval form) t)))))

(defmspec $prove (form)
  "`prove(formula)`
`true` if `formula` holds for all real values that the facts allow, `false` if it fails for some, and `unknown`
if that cannot be decided. `=` and `#` compare values. A relation is false where a side has no real value.
Of functions other than `abs`, `min`, `max`, `signum`, `if` and roots, only bounds are used.
Example: [prove(x^2 + y^2 >= 2*x*y), prove(x^2 > 0), prove(f(x) > 0)] => [true,false,unknown]
Example: [prove(sqrt(x) >= 0), prove(bool_implies(x > 0, x + 1/x >= 2))] => [false,true]"
  (let* ((formula (real-formula-argument form))
         (refutable (satisfiable-over-reals (formula-of 'mnot formula) :strict :command)))
    (cond ((truth-value-p refutable) (not refutable))
          (t (and (weakly-satisfiable formula :strict :internal) '$unknown)))))

(defmspec $find_instance (form)
  "`find_instance(formula)`
A list of equations that give real values at which `formula` and the facts hold, or `false` if there are none.
It is `unknown` if that cannot be decided, or if the point found cannot be written with real radicals.
Example: find_instance(x^2 = 2 and x > 0 and y = x^2 + 1) => [x = sqrt(2),y = 3]
Example: find_instance(x^2 + y^2 < 1 and x*y > 1) => false"
  (let* ((formula (real-formula-argument form))
         (exact nil)
         (instance (with-real-encoding (:strict nil)
                     (let ((encoded (encode-closed-real (with-bearing-facts formula))))
                       (setq exact *real-exact*)
                       (real-instance encoded :command)))))
    (cond ((consp instance) (cons (car instance) (reverse (cdr instance))))
          ((and exact (null instance)) nil)
          (t (and (weakly-satisfiable formula :strict :command) '$unknown)))))

(defun eliminated-encoding (formula)
  "FORMULA without quantifiers as an encoded result. Roots of variables are
eliminated; the other auxiliary variables of the outermost scope stay as parameters."
  (let* ((body (encode-real formula))
         (roots (remove-if-not (lambda (auxiliary)
                                 (and (cadr auxiliary) (not (numeric-constant-p (caddr (assoc (car auxiliary) *real-variables*))))))
                               (cdar *real-scopes*)))
         (facts (mapcar #'encode-real (linked-relations formula)))
         (theory (encoded-junction
                  'and (remove-if (lambda (known) (some (lambda (root) (encoded-mentions-p known (car root))) roots))
                                  (append facts (mapcar #'caddr (cdar *real-scopes*)))))))
    (polynomial-formula-eliminated (with-auxiliaries roots 'some body) theory
                                   (length *real-variables*) (getf *real-steps* :command))))

(defmspec $qe (form)
  "`qe(formula)`
A short formula without quantifiers that is equivalent to `formula` for all real values that the facts
allow, or `unknown` if none is found. It reads `formula` as `prove` does.
Example: qe(exists([x], x^2 + p*x + q = 0)) => p^2 >= 4*q
Example: [qe(forall([x], x^2 + 1 > a)), qe(forall([c], exists([x], x^5 + x + c = 0)))] => [a < 1,true]"
  (let ((formula (real-formula-argument form)))
    (with-real-encoding (:strict)
      (let* ((weaker (eliminated-encoding formula))
             (answer (decode-real weaker)))
        (if (or (eq answer '$unknown) *real-exact* (encodes-same-p answer formula)) answer '$unknown)))))

(defun encodes-same-p (answer formula)
  "Whether ANSWER, found from the weaker encoding of FORMULA, is seen to be equivalent to it. That may fail where
a bounded function depends on a quantified variable, or where ANSWER has a function that is undefined."
  (null (weakly-satisfiable (formula-of '$bool_xor answer formula) :strict :command)))

(defun quantified-variables (caller variables)
  "The names in the Maxima list VARIABLES, or that single name."
  (let ((names (if ($listp variables) (cdr variables) (list variables))))
    (dolist (name names (remove-duplicates names))
      (unless (and (symbolp name) (not (kindp name '$constant)))
        (merror "~M: expected a list of variables; found ~M" caller variables)))))

(defun quantified-formula (form body-of)
  "The `forall` or `exists` FORM with the body that BODY-OF gives while no fact about its variables holds."
  (unless (= (length form) 3)
    (argument-count-error (caar form) 2 2 (cdr form)))
  (let* ((names (quantified-variables (caar form) (cadr form)))
         (restorers (reverse (mapcar #'set-facts-aside (remove-if-not (lambda (name) (get name 'data)) names))))
         (body (unwind-protect (funcall body-of names (caddr form)) (mapc #'funcall restorers))))
    (check-real-formula (caar form) body)
    (if (or (null names) (truth-value-p body)) body (list (list (caar form) 'simp) (cons '(mlist simp) names) body))))

(defun evaluate-quantified (form)
  "A name in place of the list of variables may have such a list as its value."
  (let* ((variables (cadr form))
         (value (and variables (not ($listp variables)) (meval variables))))
    (quantified-formula (if ($listp value) (list* (car form) value (cddr form)) form)
                        (lambda (names body) (mbinding (names names) (evaluate-real-formula body))))))

(defun simp-quantified (form power simplified)
  (declare (ignore power))
  (quantified-formula form (lambda (names body) (declare (ignore names)) (simplified-operand body simplified))))

(defmspec $forall (form)
  "`forall([x, ...], formula)`
The formula that `formula` holds for all real `x`. The variables are local: their values and facts do not count.
Example: [prove(forall([x], x^2 >= 0)), qe(forall([x], x^2 > a))] => [true,a < 0]"
  (evaluate-quantified form))

(defprop $forall simp-quantified operators)

(defmspec $exists (form)
  "`exists([x, ...], formula)`
The formula that `formula` holds for some real `x`. The variables are local: their values and facts do not count.
Example: [prove(exists([x], x^3 = 2)), qe(exists([x], x^2 = a))] => [true,a >= 0]"
  (evaluate-quantified form))

(defprop $exists simp-quantified operators)

(defmvar $is_decides t
  "While this is true, `is`, `maybe`, `sign` and `compare` go on to the procedure of `prove`, for a fixed
small number of steps, when the quick test fails. `if` and the simplifier never do.
Example: [is(x^4 + y^4 + 1 > x*y), block([is_decides: false], is(x^4 + y^4 + 1 > x*y))] => [true,unknown]")

(defun beyond-quick-test-p (difference)
  "Whether the decision procedure may know more of the sign of DIFFERENCE than the quick test does."
  (and (not (numeric-constant-p difference))
       (or (worth-rewriting-p difference) (linked-relations difference))))

(defun mentions-condition-p (formula)
  "Whether FORMULA holds a condition, in which a symbol may not be taken to be real."
  (and (consp formula) (or (condition-call-p formula) (some #'mentions-condition-p (cdr formula)))))

(defun decide-over-reals (predicate)
  "T or NIL if the facts decide the PREDICATE that the quick test left open; otherwise PREDICATE.
Like that test, it takes the variables of a single order relation to lie where its sides are real."
  (let ((operator (and (consp predicate) (caar predicate))))
    (if (and $is_decides
             (if (member operator '(mgreaterp mgeqp mlessp mleqp $equal $notequal))
                 (and (notany #'structured-value-p (cdr predicate))
                      (beyond-quick-test-p (cons '(mplus) (cdr predicate))))
                 (and operator (not (mentions-condition-p predicate)))))
        (let ((domain (or (not (member operator '(mgreaterp mgeqp mlessp mleqp)))
                          (cons '(real-where-defined) (cdr predicate)))))
          (flet ((impossible (formula) (null (weakly-satisfiable (formula-of 'mand domain formula) :open :question))))
            (let ((holds (impossible (formula-of 'mnot predicate))))
              (if (eq holds (impossible predicate)) predicate holds))))
        predicate)))

(defun sign-over-reals (sign left right)
  "The SIGN that the quick test found for LEFT - RIGHT, without the cases that the decision procedure excludes."
  (if (and $is_decides (cdr (sign-cases sign)) (beyond-quick-test-p (formula-of 'mplus left right)))
      (flet ((possible-p (case)
               (let ((relation (ecase case ($pos 'mgreaterp) ($neg 'mlessp) ($zero '$equal))))
                 (weakly-satisfiable (formula-of 'mand (formula-of 'real-where-defined left right) (formula-of relation left right))
                                     :open :question))))
        (or (car (rassoc (remove-if-not #'possible-p (sign-cases sign)) *sign-cases* :test #'equal)) sign))
      sign))
