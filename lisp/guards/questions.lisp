;;;; Case splits: a computation is run once for each possible sequence of answers to its questions.
;;;;
;;;; A run follows a script of answers. Past the end of its script it takes the first possible answer, and
;;;; leaves a script for each of the others. The answers are facts until the run ends.

(in-package :maxima)

(defconstant +most-split-cases+ 128
  "The most runs into which one computation is split.")

(defvar *splitting-cases* nil
  "True while questions are answered by case splits.")

(defvar *case-script* '()
  "The answers that this run has still to repeat.")

(defvar *case-answers* '()
  "The answers of this run, latest first.")

(defvar *case-conditions* '()
  "The formulas that the answers of this run have added to its guard, latest first.")

(defvar *waiting-scripts* '()
  "The scripts of the runs to come.")

(defvar *split-count* 0
  "How many runs have been made or are waiting.")

(defvar *case-is-undefined* nil
  "True if the error that ends this run says only that there is no value in its case.")

(defun possible-case-p (formula)
  "False if FORMULA is known to contradict the facts or the answers of this run."
  (and (real-satisfiable formula *case-conditions*)
       (or (every #'assumable-relation-p (cons formula *case-conditions*))
           (propositionally-satisfiable-p (list* '(mand simp) formula *case-conditions*)))))

(defun first-possible-step (cases)
  "The first possible answer in CASES, with whether there are others. Each of those gets a script."
  (let* ((possible (or (remove-if-not #'possible-case-p cases :key #'cdr) (list (car cases))))
         (steps (mapcar (lambda (case) (cons (car case) (and (cdr possible) t))) possible)))
    (when (> (incf *split-count* (length (cdr steps))) +most-split-cases+)
      (throw 'too-many-cases nil))
    (dolist (step (reverse (cdr steps)) (car steps))
      (push (reverse (cons step *case-answers*)) *waiting-scripts*))))

(defun choose-case (cases)
  "The answer of this run from CASES, an alist of answers and their formulas, with the generic one first."
  (let* ((step (if *case-script* (pop *case-script*) (first-possible-step cases)))
         (case (or (assoc (car step) cases)
                   (merror "guard: the computation asked another question when it was run again."))))
    (push step *case-answers*)
    (when (cdr step)
      (push (cdr case) *case-conditions*))
    (car case)))

(defun guard-of-run ()
  (if (cdr *case-conditions*) (cons '(mand simp) (reverse *case-conditions*)) (or (car *case-conditions*) t)))

(defun run-one-case (thunk script)
  "The guard of the run of THUNK that SCRIPT starts, with its value or else its error and whether to report that."
  (let ((*case-script* script) (*case-answers* '()) (*case-conditions* '()) (*case-is-undefined* nil)
        (*answered-facts* '()) (*integer-answers* *integer-answers*))
    (unwind-protect
         (block run
           (handler-bind ((maxima-$error
                            (lambda (error)
                              (when *case-conditions*
                                (return-from run (list (guard-of-run) nil error (not *case-is-undefined*)))))))
             (let ((value (funcall thunk)))
               (list (guard-of-run) value))))
      (clearsign))))

(defun run-all-cases (thunk)
  "What `run-one-case` gives for each run of THUNK, or NIL if they are too many."
  (let ((*splitting-cases* t) (*waiting-scripts* (list '())) (*split-count* 1) (runs '()))
    (catch 'too-many-cases
      (do () ((null *waiting-scripts*) (nreverse runs))
        (push (run-one-case thunk (pop *waiting-scripts*)) runs)))))

(defun call-splitting-cases (thunk)
  "A list of (GUARD . VALUE) with the value of THUNK for each possible sequence of answers, the generic one first.
A run that ends in an error has no case. If all do, the first error is signalled."
  (let ((runs (or (run-all-cases thunk) (merror "guard: the computation has more than ~M cases." +most-split-cases+))))
    (when (every #'third runs)
      (merror "~A" (princ-to-string (third (car runs)))))
    (mapcan (lambda (run)
              (destructuring-bind (guard value &optional error is-reported) run
                (when is-reported
                  (mtell "guard: no value where ~M: ~A~%" guard (princ-to-string error)))
                (and (not error) (list (cons guard value)))))
            runs)))

(defun split-on-sign (subject signs)
  "The one of SIGNS that SUBJECT has in this run."
  (choose-case (mapcar (lambda (sign) (cons sign (readable-relation (sign-relation subject sign)))) signs)))

(defun split-on-integer (expression feature)
  "$YES or $NO: whether EXPRESSION has FEATURE in this run, which is $INTEGER, $EVEN or $ODD."
  (let* ((condition (list (list (ecase feature ($integer '$is_integer) ($even '$is_even) ($odd '$is_odd)) 'simp)
                          expression))
         (answer (choose-case `(($no (mnot simp) ,condition) ($yes . ,condition)))))
    (when (and (symbolp expression) (or (eq answer '$yes) (eq feature '$integer)))
      (push (add-fact (list '($kind simp) expression (if (eq answer '$yes) feature '$noninteger)) '$global)
            *answered-facts*))
    (push (list expression feature answer) *integer-answers*)
    answer))

(defun evaluate-statement-by-guard (statement)
  "The value of STATEMENT under `guard`; a plain one if it has no condition."
  (let ((value (meval (list '($guard) statement))))
    (if (and (call-of-p value '$guarded) (= (length value) 3) (eq (cadr (third value)) t))
        (caddr (third value))
        value)))

(defun evaluate-statement-in-cases (statement)
  "Evaluates a toplevel STATEMENT by `guard`: at once under `guardian`, and otherwise when it asks a question.
The statements of a batch file come here one by one."
  (cond ((or *splitting-cases* (call-of-p statement '$batch '$demo)) (meval statement))
        ($guardian (evaluate-statement-by-guard statement))
        (t (catch 'question-to-split
             (let ((*questions* :restart))
               (return-from evaluate-statement-in-cases (meval statement))))
           (evaluate-statement-by-guard statement))))
