;;;; Undecided conditions under `guard`. Each possible branch runs once, under its condition and from the same
;;;; values of the variables; then the results, and the values that were assigned, become cases.

(in-package :maxima)

(defvar *guard-requirements* '()
  "The domains of the values that the running block, function or branch has computed on its way.")

(defvar *branch-assignments* nil
  "In an undecided branch, a cell with a list of (variable . former value) for what it has assigned.")

(defvar *branch-locals* '()
  "The variables that were bound after the innermost undecided branch began.")

(defparameter *deepest-guarded-branch* 24
  "How many undecided conditions may enclose each other. A recursion on a symbol would never end.")

(defun abandon-guard (message &rest arguments)
  "Ends `guard` with an error that no case may take for its own."
  (throw 'abandon-guard (cons message arguments)))

(defun required-value (value)
  "VALUE, without which the running block is undefined."
  (when (guarded-value-p value)
    (pushnew (value-domain value) *guard-requirements* :test #'alike1))
  value)

(defun required-term (value)
  "The one term that stands for VALUE where cases cannot be used."
  (let ((cases (value-cases (inspectable-cases (required-value value)))))
    (when (cdr cases)
      (abandon-guard "guard: expected one value for all cases; found: ~M" value))
    (cdar cases)))

(defun collecting-requirements (compute)
  "The value of the function COMPUTE, defined only where all that it required is."
  (let* ((*guard-requirements* '())
         (value (funcall compute)))
    (restricted-value (settled-guard (guard-conjunction (reverse *guard-requirements*))) value)))

(defun assign-guarded (variable value)
  (when (and *branch-assignments*
             (not (member variable *branch-locals*)) (not (assoc variable (car *branch-assignments*))))
    (push (cons variable (meval variable)) (car *branch-assignments*)))
  (mset variable value))

(defun condition-guards (condition evaluate)
  "The guards under which CONDITION is true and false, as two values. EVALUATE gives the values of its parts."
  (case (and (consp condition) (caar condition))
    (mnot (multiple-value-bind (true false) (condition-guards (only-operand condition) evaluate)
            (values false true)))
    ((mand mor)
     (let ((open t) (closed nil) (conjunction (op-equalp condition 'mand)))
       (dolist (operand (cdr condition))
         (when open
           (multiple-value-bind (true false) (condition-guards operand evaluate)
             (setq closed (guard-disjunction (list closed (guard-conjunction (list open (if conjunction false true)))))
                   open (both-guards open (if conjunction true false))))))
       (if conjunction (values open (settled-guard closed)) (values (settled-guard closed) open))))
    (t (let ((value (funcall evaluate condition)) (true '()) (false '()))
         (dolist (row (covering-cases (if (op-equalp condition 'mequal 'mnotequal) (fewest-cases value) value)))
           (let ((verdict (let (($prederror nil) ($is_decides nil))
                            (and (car row) (guard-without-quotients (decide-without-evaluation (cdr row)))))))
             (push (guard-conjunction (list (car row) verdict)) true)
             (push (guard-conjunction (list (car row) (negate-predicate verdict))) false)))
         (values (settled-guard (guard-disjunction (nreverse true)))
                 (settled-guard (guard-disjunction (nreverse false))))))))

(defun call-without-jumps (compute)
  "The value of the function COMPUTE, which `return` and `throw` must not leave."
  (let* ((finished nil)
         (value (catch 'mcatch
                  (meval `((mprog) ((mlist))
                           ((guarded-thunk) ,(lambda () (prog1 (funcall compute) (setq finished t)))))))))
    (unless finished
      (abandon-guard "guard: cannot leave a loop or a 'catch' under the undecided condition ~M" (car *guard-path*)))
    value))

(defmspec guarded-thunk (form)
  (funcall (cadr form)))

(defun run-branch (guard compute)
  "Calls COMPUTE under GUARD, and undoes its assignments. Gives (value (variable . value) ...), or an error."
  (when (>= (length *guard-path*) *deepest-guarded-branch*)
    (abandon-guard "guard: more than ~M undecided conditions enclose each other; the last is ~M"
                   *deepest-guarded-branch* guard))
  (let ((*guard-path* (cons guard *guard-path*))
        (*branch-assignments* (list '()))
        (*branch-locals* '()))
    (unwind-protect
         (handler-case (cons (collecting-requirements (lambda () (call-without-jumps compute)))
                             (mapcar (lambda (entry) (cons (car entry) (meval (car entry))))
                                     (car *branch-assignments*)))
           (error (condition) condition))
      (dolist (entry (car *branch-assignments*))
        (mset (car entry) (cdr entry))))))

(defun joined-branches (guards values)
  "The value that is each of VALUES under its guard. The generic term is an `if`."
  (let* ((generics (mapcar (lambda (value) (car (value-cases value))) values))
         (domain (settled-guard (guard-disjunction (mapcar (lambda (guard row)
                                                             (guard-conjunction (list guard (car row))))
                                                           guards generics))))
         (term (conditional-of-cases (mapcar (lambda (guard row) (cons guard (cdr row))) guards generics) t)))
    (simplified-value (resolve-nested-cases (acons domain term (mapcar #'cons guards values)) (cdr guards)))))

(defun conditional-of-cases (cases exhaustive)
  "An `if` with CASES as its clauses. If they are EXHAUSTIVE the last one is its `else`; otherwise that is `und`."
  (let ((clauses (mapcan (lambda (row) (list (car row) (cdr row))) cases)))
    (join-clauses 'mcond (if exhaustive (append (butlast clauses 2) (cons t (last clauses))) (append clauses '(t $und)))
                  #'identity #'identity)))

(defun merge-branches (guards outcomes)
  "The value of branches with these GUARDS and OUTCOMES of `run-branch`. Their variables get their cases."
  (let ((kept (loop for guard in guards for outcome in outcomes when (consp outcome) collect (cons guard outcome))))
    (flet ((join (value-of)
             (let ((values (mapcar value-of kept)))
               (if (cdr kept)
                   (joined-branches (mapcar #'car kept) values)
                   (restricted-value (caar kept) (car values))))))
      (cond (kept (dolist (variable (remove-duplicates (mapcan (lambda (row) (mapcar #'car (cddr row))) kept)))
                    (assign-guarded variable
                                    (join (lambda (row)
                                            (cdr (or (assoc variable (cddr row)) (cons nil (meval variable))))))))
                  (join #'cadr))
            (outcomes (error (car outcomes)))
            (t (value-of-cases (acons nil '$und '())))))))

(defun guarded-conditional (clauses evaluate run)
  "The value of an `if` with CLAUSES. EVALUATE gives the values in its conditions, and RUN those of its branches."
  (if (null clauses)
      (funcall run nil)
      (multiple-value-bind (true false) (condition-guards (car clauses) evaluate)
        (flet ((then () (funcall run (cadr clauses)))
               (else () (guarded-conditional (cddr clauses) evaluate run)))
          (cond ((eq true t) (then))
                ((eq false t) (else))
                (t (merge-branches (remove nil (list true false))
                                   (append (and true (list (run-branch true #'then)))
                                           (and false (list (run-branch false #'else)))))))))))
