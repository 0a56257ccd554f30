;;;; Calls under `guard`: how the cases of the arguments reach a function.
;;;;
;;;; A function of the values at one point is applied to each case. Any other, such as `diff` or `random`, is called
;;;; once, on the generic terms. The body of a user's function runs once, with guarded values in its parameters.

(in-package :maxima)

(defparameter *variable-binding-nouns* '(%derivative %integrate %limit %sum %lsum %product %at %laplace lambda)
  "Operators whose value at a point does not follow from the values of their arguments there.")

(defparameter *guarded-call-kinds*
  '((:pointwise $exp $expand $ratsimp $fullratsimp $ratexpand $factor $radcan $trigsimp $trigexpand $trigreduce
     $float $bfloat $matrix $determinant $transpose $lhs $rhs $append $cons $endcons $reverse)
    (:whole $guard_cases $guard_redundantp $guard_at $guard_to_if $print $disp $ldisp $tex1)
    (:mapping $apply $map $maplist $matrixmap $fullmap $fullmapl $outermap $lreduce $rreduce $xreduce $tree_reduce)
    (:binding $limit $integrate $defint $solve $linsolve $algsys $taylor $residue $laplace %limit %integrate %sum
     %product)
    (:substituting $substitute $psubstitute $sublis $at)
    (:narrowing $diff))
  "How defined functions take guarded arguments: case by case; as they are; with a function first, which they apply;
with bound variables second; so that the guards must change with the terms; or with a result of smaller domain.")

(defun guarded-call-kind (operator)
  (cond ((car (find operator *guarded-call-kinds* :key #'cdr :test #'member)))
        ((or (guarding-scheme-of operator) (get operator 'operators))
         (if (member operator *variable-binding-nouns*) :opaque :pointwise))
        ((or (fboundp operator) (member operator *variable-binding-nouns*)) :opaque)
        (t :pointwise)))

(defun value-by-questions (compute)
  "The value of the function COMPUTE, with a case for each sequence of answers to the questions that it asks."
  (let ((rows (mapcar (lambda (row)
                        (cons (settled-guard (car row))
                              (if (among '$guarded (cdr row)) (guarded-term (cdr row)) (cdr row))))
                      (call-splitting-cases compute))))
    (if (and (null (cdr rows)) (eq (caar rows) t))
        (cdar rows)
        (simplified-value (resolve-nested-cases (or rows (acons nil '$und '())) nil)))))

(defun value-under-conditional (value)
  "VALUE with an `if` of its cases as a redundant generic case."
  (let ((cases (covering-cases (simplified-value value))))
    (value-of-cases (if (cdr cases)
                        (acons (settled-guard (guard-disjunction (mapcar #'car cases)))
                               (conditional-of-cases cases t) cases)
                        cases)
                    t)))

(defun combine-cases (operator values function)
  "The value of OPERATOR for VALUES, where FUNCTION computes it from a list of terms."
  (let ((scheme (guarding-scheme-of operator))
        (product (product-of-values values)))
    (flet ((apply-to (arguments)
             (let ((terms (cdr arguments)))
               ;; Where `logexpand` is true, log(x^2) becomes 2*log(x), which has a smaller domain.
               (cond (scheme (apply-guarding-scheme operator scheme terms
                                                    (lambda () (let (($logexpand nil)) (funcall function terms)))))
                     ((member operator '(mplus mtimes mminus mlist mequal)) (funcall function terms))
                     (t (value-by-questions (lambda () (funcall function terms))))))))
      (simplified-value
       ;; An `if` inside a guard is costly to decide, so a scheme sees only its branches.
       (if (and scheme (redundant-generic-p product) (among 'mcond (cdar (value-cases product))))
           (value-under-conditional (map-value-cases #'apply-to (value-of-cases (covering-cases product))))
           (map-value-cases #'apply-to product))))))

(defun guarded-term (term)
  "The value of TERM, which is not evaluated."
  (cond ((or (atom term) (guarded-value-p term)) term)
        ((or (mnump term) (specrepp term) (member (caar term) *variable-binding-nouns*)
             (and (get (caar term) 'mfexpr*) (not (op-equalp term 'mcond 'mand 'mor 'mnot))))
         (simplify term))
        ((op-equalp term 'mcond) (guarded-conditional (cdr term) #'guarded-term #'guarded-term))
        (t (let ((values (mapcar #'guarded-term (cdr term))))
             (if (and (member 'simp (car term)) (every #'eq values (cdr term)) (notany #'guarded-value-p values)
                      (not (guarding-scheme-of (caar term))))
                 term
                 (combine-cases (caar term) values
                                (lambda (terms) (simplifya (cons (remove 'simp (car term)) terms) t))))))))

(defun without-guards-on (variables value)
  "VALUE without the conditions on VARIABLES, which the function that gets it binds."
  (flet ((free-p (guard) (every (lambda (variable) (freeof variable guard)) variables)))
    (let ((cases (value-cases value)))
      (if (cdr cases)
          value
          (value-of-cases (acons (guard-conjunction (remove-if-not #'free-p (guard-conjuncts (caar cases))))
                                 (cdar cases) '()))))))

(defun guarded-substitution (operator values)
  "The value of a call of `subst` or its kin."
  (let* ((first (eq operator '$at))
         (others (mapcar #'required-term (if first (cdr values) (butlast values)))))
    (flet ((change (term) (mapply operator (if first (cons term others) (append others (list term))) operator)))
      (transformed-value (lambda (guard) (substituted-guard #'change guard))
                         (lambda (term) (guarded-term (change term)))
                         (car (if first values (last values)))))))

(defun guarded-named-call (operator values)
  "The value of the function OPERATOR, which the user has not defined, for VALUES."
  (flet ((call-on (values)
           (combine-cases operator values (lambda (terms) (mapply operator terms operator)))))
    (ecase (if values (guarded-call-kind operator) :opaque)
      (:pointwise (call-on (if (and (fboundp operator) (not (get operator 'operators)))
                               (mapcar #'without-generic-if values)
                               values)))
      (:whole (mapply operator values operator))
      (:opaque (call-on (mapcar (if (member operator *variable-binding-nouns*) #'fewest-cases #'inspectable-cases)
                                values)))
      (:narrowing (simplified-value (map-value-cases #'guarded-term (call-on (mapcar #'fewest-cases values)))))
      (:substituting (collecting-requirements (lambda () (guarded-substitution operator values))))
      (:binding (let ((variables (and (cdr values)
                                      (if ($listp (second values)) (cdr (second values)) (list (second values))))))
                  (call-on (cons (without-guards-on variables (fewest-cases (car values)))
                                 (mapcar #'fewest-cases (cdr values))))))
      (:mapping (let ((function (car values)))
                  (simplified-value
                   (map-value-cases
                    (lambda (terms)
                      (collecting-requirements
                       (lambda ()
                         (guarded-term
                          (mapply operator
                                  (cons (lambda (&rest arguments)
                                          (required-value (guarded-application function
                                                                               (mapcar #'guarded-term arguments))))
                                        (cdr terms))
                                  operator)))))
                    (product-of-values (mapcar #'inspectable-cases (cdr values))))))))))

(defun function-behind (function)
  "The lambda expression or the operator that a call of FUNCTION uses, or else FUNCTION."
  (let ((name (if (stringp function) (getopr function) function)))
    (cond ((not (symbolp name)) name)
          ((guarding-scheme-of name) name)
          ((mget name 'mexpr))
          ((let ((noun (get name 'alias))) (and noun (symbolp noun) (guarding-scheme-of noun) noun)))
          ((or (fboundp name) (get name 'mfexpr*) (get name 'operators) (not (boundp name))) name)
          (t (let ((value (symbol-value name)))
               (if (symbolp value) (or (mget value 'mexpr) value) (if (stringp value) (getopr value) value)))))))

(defun guarded-application (function values)
  "The value of FUNCTION, a name or a lambda expression, for VALUES."
  (let ((definition (function-behind function)))
    (cond ((op-equalp definition 'lambda)
           (collecting-requirements
            (lambda ()
              (mapc #'required-value values)
              (let ((*branch-locals* (append (declared-variables (second definition)) *branch-locals*))
                    (stepping (list* (car definition) (second definition) (mapcar #'guarded-step (cddr definition)))))
                (if (symbolp function)
                    (apply-maxima-definition function stepping values)
                    (mapply stepping values function))))))
          ((symbolp definition) (guarded-named-call definition values))
          (t (combine-cases 'mqapply values (lambda (terms) (mapply definition terms function)))))))

(defun guarded-arguments (function forms)
  "The values of FORMS as arguments of FUNCTION, which may quote some."
  (let* ((definition (function-behind function))
         (parameters (and (op-equalp definition 'lambda) (cdr (second definition))))
         (parameter nil))
    (mapcar (lambda (form)
              (when parameters (setq parameter (pop parameters)))
              (if (op-equalp (if ($listp parameter) (cadr parameter) parameter) 'mquote)
                  form
                  (guarded-evaluation form)))
            forms)))
