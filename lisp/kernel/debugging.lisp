;;;; Reports on the use of variables, and the commands that would open a debugger.
;;;;
;;;; There is no interactive debugger, so a program never waits for one.

(in-package :maxima)

(defmvar $debugmode nil
  "`debugmode(flag)`
Sets the option `debugmode`. An error is reported in the same way whatever its value.
Example: (debugmode(true), debugmode) => true")

(defmfun $debugmode (flag)
  (setq $debugmode flag))

(defmvar $setcheckbreak nil
  "Accepted for programs that set it; `setcheck` reports an assignment and goes on.
Example: setcheckbreak => false")

(defmvar $setval '$setval
  "The value in the latest assignment that `setcheck` reported.
Example: setval => setval")

(defmfun $break (&rest items)
  "`break(a, b, ...)`
Prints its arguments and gives the last. The program goes on without a prompt.
Example: break() => false"
  (when items
    (apply #'$print items)))

(defun checked-variable-p (variable)
  "Whether `setcheck` asks for reports on VARIABLE."
  (and (not (eq variable '$setcheck))
       (or (member $setcheck '($all t)) (and (consp $setcheck) (member variable (cdr $setcheck))))))

(defun report-assignment (variable value)
  "Reports an assignment if `setcheck` or `optionset` asks for that."
  (when (and (checked-variable-p variable) (not (eq variable value)))
    (setq $setval value)
    (mtell "~:M is being set to ~:M.~%" variable value))
  (when (and $optionset
             (boundp variable)
             (not (member variable (cdr $values)))
             (not (member variable (cdr $labels)))
             (or (get variable 'initial-value) (not (locally-bound-p variable))))
    (mtell "assignment: assigning to option ~:M~%" variable)))

(defvar *reported-references* (list nil)
  "The number of the current statement, and the variables that `refcheck` has reported in it.")

(defun report-reference (variable value)
  "Reports the first use of one of the user's variables in a statement, if `refcheck` asks for that."
  (when (and $refcheck (member variable (cdr $values)))
    (unless (eql (car *reported-references*) $linenum)
      (setq *reported-references* (list $linenum)))
    (unless (member variable (cdr *reported-references*))
      (push variable (cdr *reported-references*))
      (mtell "evaluation: ~:M has the value ~:M.~%" variable value))))
