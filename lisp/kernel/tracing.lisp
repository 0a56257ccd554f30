;;;; Observing calls: `trace`, `timer` and `backtrace`.
;;;;
;;;; An observed function has the Maxima-level property OBSERVER, which is TRACE or TIMER. It stands
;;;; before the definition, and the evaluator then hands the function's calls to this file.

(in-package :maxima)

(defmvar $trace (list '(mlist simp))
  "`trace(f_1, ..., f_n)`, `trace(all)`, `trace()`
Has each call of the functions reported, with its arguments and its value. Gives the list of those that
are newly traced, or with no arguments of all that are traced. See also `trace_options` and `untrace`.
Example: (f(x) := x^2, trace(f), trace()) => [f]"
  no-reset :properties ((assign 'neverset)))

(defmvar $timer (list '(mlist simp))
  "`timer(f_1, ..., f_n)`, `timer(all)`, `timer()`
Has the calls of the functions counted and timed for `timer_info`. Gives the list of those that are
newly timed, or with no arguments of all that are timed.
Example: (f(x) := x^2, timer(f), f(1), f(2), get(f, calls)) => 2"
  no-reset :properties ((assign 'neverset)))

(defmvar $trace_max_indent 15
  "The deepest indentation of the lines that `trace` prints. Default: 15.
Example: trace_max_indent => 15")

(defmvar $timer_devalue nil
  "When true, the time of a timed function leaves out that of the timed functions it calls. Default: `false`.
Example: timer_devalue => false")

(defvar *traced-calls* '() "The names of the traced functions that are running, innermost first.")

(defvar *time-in-timed-calls* 0 "The time that the innermost timed call has spent in other timed calls.")

(defun observed-list (observer)
  (if (eq observer 'trace) $trace $timer))

(defun stop-observing (name)
  "Ends the tracing or timing of NAME."
  (let ((observer (mget name 'observer)))
    (when observer
      (drop-entry name (observed-list observer))
      (mremprop name 'observer))))

(defun start-observing (name observer)
  "Has OBSERVER see the calls of NAME and returns true, or says why it cannot."
  (flet ((refuse (template) (mtell template (if (eq observer 'trace) "trace" "timer") name) nil))
    (cond ((not (symbolp name)) (refuse "~A: argument must be a symbol; found: ~:M~%"))
          ((mget name 'observer) (refuse "~A: function ~:M is already traced.~%"))
          ((mget name 'mmacro)
           (refuse "~A: ~:M is a macro, so it won't trace well; try 'macroexpand' to debug it.~%"))
          ((not (or (mget name 'mexpr) (get name 'mfexpr*) (fboundp name)))
           (refuse "~A: ~:M has no functional properties.~%"))
          (t (mputprop name observer 'observer)
             (add2lnc name (observed-list observer))))))

(defun observe-functions (designators observer)
  "The Maxima list of those of DESIGNATORS that OBSERVER has begun to observe."
  (cons '(mlist)
        (remove-if-not (lambda (name) (start-observing name observer))
                       (if (member (car designators) '($all $functions))
                           (mapcar #'caar (cdr $functions))
                           (mapcar #'operator-designated-by designators)))))

(defun release-functions (who designators observer)
  "The Maxima list of those of DESIGNATORS, by default all, that OBSERVER has ceased to observe."
  (cons '(mlist)
        (remove-if-not (lambda (name)
                         (if (eq (mget name 'observer) observer)
                             (progn (stop-observing name) t)
                             (progn (mtell "~A: ~:M is not traced.~%" who name) nil)))
                       (if (member designators '(() ($all)) :test #'equal)
                           (copy-list (cdr (observed-list observer)))
                           (mapcar #'operator-designated-by designators)))))

(defmspec $trace (form)
  (if (cdr form) (observe-functions (cdr form) 'trace) (copy-list $trace)))

(defmspec $untrace (form)
  "`untrace(f_1, ..., f_n)`, `untrace()`
Ends the tracing of the functions, or of all, and gives the list of their names.
Example: (f(x) := x^2, trace(f), untrace()) => [f]"
  (release-functions "untrace" (cdr form) 'trace))

(defmspec $trace_options (form)
  "`trace_options(f, option_1, ..., option_n)`
Sets how `f` is traced: `noprint` prints nothing, `lisp_print` prints Lisp forms, and `info` adds a note.
An option written `option(p)` holds when `p(level, direction, f, item)` is not false.
Example: (f(x) := x^2, trace(f), trace_options(f, noprint), f(3)) => 9"
  (unless (cdr form)
    (argument-count-error '$trace_options 1 nil '()))
  ($put (cadr form) (cons '(mlist) (cddr form)) '$trace_options))

(defun trace-option (option name direction item)
  "The value of OPTION for the traced function NAME, as it is entered or left with ITEM."
  (let ((entry (find option (cdr ($get name '$trace_options)) :key #'entry-name)))
    (if (consp entry)
        (mfuncall (cadr entry) (count name *traced-calls*) direction name item)
        (and entry t))))

(defun report-traced-call (name direction item)
  "Prints that NAME is entered with the Maxima list ITEM, or left with the value ITEM."
  (unless (trace-option '$noprint name direction item)
    (let ((indentation (make-string (max 0 (min (1- (length *traced-calls*)) $trace_max_indent))
                                    :initial-element #\Space))
          (level (count name *traced-calls*))
          (entering (eq direction '$enter))
          (note (trace-option '$info name direction item)))
      (fresh-line)
      (if (trace-option '$lisp_print name direction item)
          (format t "~A~S~%" indentation
                  `(,level ,(if entering 'enter 'exit) ,name ,(if entering (cdr item) item) ,@(and note (list note))))
          (displa `((mtext) ,(format nil "~A~D ~:[Exit ~;Enter~] " indentation level entering) ,name " " ,item
                    ,@(and note (list " -> " note))))))))

(defun call-traced (name arguments call)
  (let ((*traced-calls* (cons name *traced-calls*)))
    (report-traced-call name '$enter (cons '(mlist) arguments))
    (let ((value (funcall call)))
      (report-traced-call name '$exit value)
      value)))

(defun call-timed (name call)
  (let ((start (get-internal-run-time))
        (outer *time-in-timed-calls*))
    (setq *time-in-timed-calls* 0)
    (unwind-protect (funcall call)
      (let ((elapsed (- (get-internal-run-time) start)))
        ($put name (1+ (timer-count name '$calls)) '$calls)
        ($put name (+ (timer-count name '$runtime) (- elapsed (if $timer_devalue *time-in-timed-calls* 0))) '$runtime)
        (setq *time-in-timed-calls* (+ outer elapsed))))))

(defun apply-observed (name arguments)
  "Applies the observed function NAME to ARGUMENTS, which are evaluated as far as it wants them to be."
  (flet ((call ()
           (cond ((mget name 'mexpr) (apply-maxima-definition name (mget name 'mexpr) arguments))
                 ((get name 'mfexpr*) (funcall (get name 'mfexpr*) (cons (list name) arguments)))
                 (t (apply name arguments)))))
    (if (eq (mget name 'observer) 'trace)
        (call-traced name arguments #'call)
        (call-timed name #'call))))

(defun evaluate-for-parameters (forms parameters)
  "The values of FORMS, but for those that stand at quoted PARAMETERS."
  (let ((parameter nil))
    (mapcar (lambda (form)
              (when parameters
                (setq parameter (pop parameters)))
              (if (quoted-parameter-p parameter) form (meval form)))
            forms)))

(defun evaluate-observed-call (form)
  "Evaluates FORM, a call of an observed function."
  (let* ((name (caar form))
         (definition (mget name 'mexpr)))
    (apply-observed name (if (and (not definition) (get name 'mfexpr*))
                             (cdr form)
                             (evaluate-for-parameters (cdr form) (cdadr definition))))))

(defmspec $timer (form)
  (if (cdr form)
      (let ((started (observe-functions (cdr form) 'timer)))
        (dolist (name (cdr started) started)
          (dolist (counter '($calls $runtime $gctime))
            ($put name 0 counter))))
      (copy-list $timer)))

(defmspec $untimer (form)
  "`untimer(f_1, ..., f_n)`, `untimer()`
Ends the timing of the functions, or of all, and gives the list of their names.
Example: (f(x) := x^2, timer(f), untimer()) => [f]"
  (release-functions "untimer" (cdr form) 'timer))

(defun timer-count (name counter)
  (or ($get name counter) 0))

(defun timer-row (name calls ticks)
  (let ((time (if (zerop ticks) 0 (mul (/ (float ticks) internal-time-units-per-second) '$sec))))
    (list '(mlist) name (if (zerop calls) 0 (div time calls)) calls time 0)))

(defmspec $timer_info (form)
  "`timer_info(f_1, ..., f_n)`, `timer_info()`
A matrix with a row for each of the functions, or for each timed one, and a row of totals. The columns are
the name, the time per call, the number of calls, the whole time, and 0 for garbage collection.
Example: (f(x) := x^2, timer(f), f(1), f(2), part(timer_info(), 2, 3)) => 2"
  (let* ((names (or (cdr form) (cdr $timer)))
         (calls (mapcar (lambda (name) (timer-count name '$calls)) names))
         (ticks (mapcar (lambda (name) (timer-count name '$runtime)) names)))
    `(($matrix) ((mlist) $function |$TIME//CALL| $calls $runtime $gctime)
      ,@(mapcar #'timer-row names calls ticks)
      ,(timer-row '$total (reduce #'+ calls) (reduce #'+ ticks)))))

(defun backtrace-text (calls)
  "A numbered line for each of CALLS, which come from RUNNING-CALLS."
  (with-output-to-string (out)
    (let ((depth -1))
      (dolist (call calls)
        (format out "#~D: ~A(~{~A~^,~})~%"
                (incf depth)
                (message-text "~:M" (car call))
                (mapcar (lambda (binding) (message-text "~:M=~:M" (car binding) (cdr binding))) (cdr call)))))))

(defmfun $backtrace (&optional depth)
  "`backtrace()`, `backtrace(n)`
Prints the calls that are running, innermost first, with the values of their parameters. With `n`, it
stops after the call numbered `n`.
Example: backtrace() => false"
  (unless (or (null depth) (and (integerp depth) (>= depth 0)))
    (merror "backtrace: argument must be a nonnegative integer; found: ~M" depth))
  (write-string (backtrace-text (running-calls (min (1+ (or depth most-positive-fixnum)) most-positive-fixnum))))
  nil)
