;;;; The evaluator of `guard`. It walks a program as it was written. Blocks, loops and functions are left to `meval`,
;;;; with each of their statements wrapped in a form that leads back here.

(in-package :maxima)

(defun guarded-step (form)
  "A form for `meval` that evaluates FORM with guards."
  (list '(guarded-statement) form))

(defmspec guarded-statement (form)
  (required-value (guarded-evaluation (cadr form))))

(defun plain-step (form)
  "Like `guarded-step`, for a place that cannot take cases."
  (and form (list '(guarded-thunk) (lambda () (required-term (guarded-evaluation form))))))

(defun evaluate-steps (form locals)
  "The value of FORM, which binds LOCALS and has steps as its parts."
  (let ((*branch-locals* (append locals *branch-locals*)))
    (collecting-requirements (lambda () (meval form)))))

(defun guarded-result (compute)
  "The value of the function COMPUTE, whose steps cannot be followed, with the guards of its result."
  (simplified-value (map-value-cases #'guarded-term (value-by-questions compute))))

(defun returning-steps (statements)
  "Steps for the STATEMENTS of a block. An `if` that may return takes the later statements into its branches."
  (let ((statement (car statements)))
    (cond ((null statements) '())
          ((not (and (op-equalp statement 'mcond 'mprogn) (among 'mreturn statement)))
           (cons (guarded-step statement) (returning-steps (cdr statements))))
          ((op-equalp statement 'mprogn) (returning-steps (append (cdr statement) (cdr statements))))
          (t (flet ((run (branch)
                      (meval `((mprog) ((mlist)) ,@(returning-steps (cons branch (cdr statements)))))))
               `(((guarded-thunk) ,(lambda () (guarded-conditional (cdr statement) #'guarded-evaluation #'run)))))))))

(defun tagged-steps (statements)
  "Steps for the STATEMENTS of a block, in which an atom may be the tag of a `go`."
  (mapcan (lambda (statement) (append (and (atom statement) (list statement)) (list (guarded-step statement))))
          statements))

(defun guarded-block (form)
  (let* ((declared ($listp (cadr form)))
         (declarations (if declared (cadr form) '((mlist))))
         (statements (if declared (cddr form) (cdr form))))
    (evaluate-steps `((mprog)
                      ((mlist) ,@(mapcar (lambda (local)
                                           (if (op-equalp local 'msetq)
                                               (list (car local) (second local) (guarded-step (third local)))
                                               local))
                                         (cdr declarations)))
                      ,@(if (among 'mgo form) (tagged-steps statements) (returning-steps statements)))
                    (declared-variables declarations))))

(defun guarded-loop (form)
  (destructuring-bind (variable start step next limit stop body) (cdr form)
    (flet ((stop-p ()
             (let ((verdict (condition-guards stop #'guarded-evaluation)))
               (unless (truth-value-p verdict)
                 (abandon-guard "guard: cannot decide whether a loop ends; it does if ~M" verdict))
               verdict)))
      (evaluate-steps `(,(car form) ,variable ,@(mapcar #'plain-step (list start step next limit))
                        ,(and stop (list '(guarded-thunk) #'stop-p)) ,(guarded-step body))
                      (list variable)))))

(defun guarded-assignment (target value)
  (cond ((symbolp target) (assign-guarded target value))
        (($listp target)
         (let ((term (required-term value)))
           (if (and ($listp term) (= (length term) (length target)))
               (mapc (lambda (part element) (guarded-assignment part (restricted-value (value-domain value) element)))
                     (cdr target) (cdr term))
               (mset target term))))
        ((and *branch-assignments* (consp target) (not (member (caar target) *branch-locals*)))
         (abandon-guard "guard: cannot assign to ~M under the undecided condition ~M" target (car *guard-path*)))
        ((op-equalp target 'mqapply '$@) (mset target value))
        (t (mset (if (consp target) (cons (car target) (mapcar #'plain-step (cdr target))) target) value)))
  value)

(defun guarded-stack-operation (form)
  "The value of `push` or `pop`."
  (let ((stack (car (last form))))
    (cond ((or (consp stack) (/= (length form) (if (op-equalp form '$push) 3 2))) (guarded-term (meval form)))
          ((op-equalp form '$push) (guarded-evaluation `((msetq) ,stack (($cons) ,@(cdr form)))))
          (t (prog1 (guarded-evaluation `(($first) ,stack))
               (guarded-evaluation `((msetq) ,stack (($rest) ,stack))))))))

(defun guarded-iteration (form)
  "The value of `makelist`, or of a `sum` or `product` with explicit terms. Of other sums only the result gets guards."
  (destructuring-bind (operator &optional body &rest range) (cons (caar form) (cdr form))
    (collecting-requirements
     (lambda ()
       (let* ((index (and (cdr range) (list (car range))))
              (limits (mapcar (lambda (limit) (list '(mquote) (required-term (guarded-evaluation limit))))
                              (if index (cdr range) range))))
         (flet ((elements ()
                  (let ((*branch-locals* (append index *branch-locals*)))
                    (cdr (meval `(($makelist) ,(guarded-step body) ,@index ,@limits))))))
           (cond ((null (cdr form)) (meval form))
                 ((eq operator '$makelist) (guarded-term (cons '(mlist) (elements))))
                 ((if (eq operator '$lsum)
                      (and (= (length limits) 1) ($listp (cadar limits)))
                      (and (= (length limits) 2) (integerp (sub (cadadr limits) (cadar limits)))))
                  (guarded-term (cons (if (eq operator '$product) '(mtimes) '(mplus)) (elements))))
                 (t (guarded-result (lambda () (meval `((,operator) ,body ,@index ,@limits))))))))))))

(defun guarded-errcatch (statements)
  "The value of `errcatch`, which is [] where STATEMENTS are undefined."
  (let* ((caught (meval `(($errcatch) ((guarded-thunk) ,(lambda () (guarded-evaluation `((mprogn) ,@statements)))))))
         (domain (and (cdr caught) (value-domain (cadr caught)))))
    (case domain
      ((nil) (list '(mlist simp)))
      ((t) (guarded-term caught))
      (otherwise (joined-branches (list domain (settled-guard (negate-predicate domain)))
                                  (list (guarded-term caught) (list '(mlist simp))))))))

(defun guarded-ev (expression options)
  "The value of `ev`. If OPTIONS do more than bind and apply functions, only the result gets guards."
  (let ((plan (make-ev-plan)))
    (dolist (option options)
      (plan-argument plan option))
    (if (or (ev-plan-substitutions plan) (ev-plan-predicate plan) (ev-plan-nouns plan) (ev-plan-all-nouns plan)
            (/= (ev-plan-evaluations plan) 1))
        (guarded-result (lambda () (carry-out-ev-plan expression plan)))
        (let ((prepared (insert-values expression plan))
              (*branch-locals* (append (ev-plan-variables plan) *branch-locals*)))
          (mbinding ((ev-plan-variables plan) (ev-plan-values plan))
            (reduce (lambda (function value) (guarded-application function (list value)))
                    (ev-plan-functions plan) :from-end t :initial-value (guarded-evaluation prepared)))))))

(defun guarded-predicate (condition)
  "The value of CONDITION as a formula, defined where its parts are."
  (multiple-value-bind (true false) (condition-guards condition #'guarded-evaluation)
    (value-of-cases (acons (settled-guard (guard-disjunction (list true false))) true '()))))

(defun reevaluated-value (value)
  "The value of a guarded expression that stands in a program."
  (unless (and (cddr value) (truth-value-p (cadr value))
               (every (lambda (row) (and ($listp row) (= (length row) 3))) (cddr value)))
    (merror "guarded: expected true or false, and then lists [guard, term]; found: ~M" (cons '(mlist) (cdr value))))
  (transformed-value (lambda (guard) (substituted-guard #'meval guard)) #'guarded-evaluation value))

(defun guarded-call (form)
  (let ((operator (caar form)))
    (cond ((member 'array (cdar form))
           (collecting-requirements
            (lambda ()
              (if (and (boundp operator) (guarded-value-p (symbol-value operator)))
                  (combine-cases 'mqapply (mapcar (lambda (part) (inspectable-cases (guarded-evaluation part)))
                                                  (cons operator (cdr form)))
                                 (lambda (terms)
                                   (meval (cons '(mqapply array) (mapcar (lambda (term) `((mquote) ,term)) terms)))))
                  (guarded-term (meval (cons (remove 'simp (car form)) (mapcar #'plain-step (cdr form)))))))))
          ((eq operator 'mqapply)
           (let ((function (guarded-evaluation (cadr form))))
             (guarded-application function (guarded-arguments function (cddr form)))))
          ((mget operator 'mmacro) (guarded-evaluation (mmacroexpand1 form)))
          ((and (not (mget operator 'mexpr)) (or (get operator 'mfexpr*) (macro-function operator)))
           (guarded-result (lambda () (meval form))))
          (t (guarded-application operator (guarded-arguments operator (cdr form)))))))

(defun guarded-evaluation (form)
  "The value of FORM, with the guards of all that it computes."
  (if (or (atom form) (atom (car form)) (mnump form) (specrepp form))
      (guarded-term (meval form))
      (case (and (not (member 'array (cdar form))) (caar form))
        (mquote (guarded-term (cadr form)))
        ($guard (guarded-evaluation (only-operand form)))
        ($guarded (reevaluated-value form))
        (msetq (guarded-assignment (second form) (guarded-evaluation (third form))))
        (mset (guarded-assignment (required-term (guarded-evaluation (second form))) (guarded-evaluation (third form))))
        (($push $pop) (guarded-stack-operation form))
        (mcond (guarded-conditional (cdr form) #'guarded-evaluation #'guarded-evaluation))
        ((mand mor mnot) (guarded-predicate form))
        (($is $maybe) (map-value-cases (lambda (formula) (meval `((,(caar form)) ((mquote) ,formula))))
                                       (guarded-predicate (only-operand form))))
        (mprog (guarded-block form))
        ((mprogn $catch) (evaluate-steps (cons (list (caar form)) (mapcar #'guarded-step (cdr form))) '()))
        ($ev (call-in-scope (lambda () (collecting-requirements (lambda () (guarded-ev (cadr form) (cddr form)))))))
        ($errcatch (guarded-errcatch (cdr form)))
        ((mreturn $return $throw mgo) (meval (cons (list (caar form)) (mapcar #'guarded-step (cdr form)))))
        ((mdo mdoin) (guarded-loop form))
        ($create_list
         (map-value-cases #'guarded-term
                          (evaluate-steps (list* '($create_list) (guarded-step (cadr form)) (cddr form)) '())))
        (($makelist $sum $lsum $product) (guarded-iteration form))
        ((lambda mdefine mdefmacro $local) (meval form))
        (t (guarded-call form)))))

(defun evaluate-with-guards (form)
  "The value of FORM as a guarded expression, even if it needs no guard."
  (let ((*settled-guards* (make-hash-table :test #'equal)))
    (apply #'merror
           (catch 'abandon-guard
             (let ((value (collecting-requirements
                           (lambda () (transformed-value #'identity #'identity (guarded-evaluation form))))))
               (return-from evaluate-with-guards
                 (if (guarded-value-p value) value `(($guarded simp) nil ((mlist simp) t ,value)))))))))
