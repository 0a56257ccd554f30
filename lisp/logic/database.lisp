;;;; The fact database and its contexts.
;;;;
;;;; A fact is (STATEMENT . CONTEXT). A statement is a > b, a >= b, equal(a, b), notequal(a, b) or
;;;; kind(symbol, feature), or a condition (lisp/conditions/facts.lisp).
;;;; A context lists its facts in its property CONTEXT-FACTS, and each symbol
;;;; that a fact mentions lists it in its property DATA, newest first. src/logic/ reads the latter.

(in-package :maxima)

(defvar *fact-generation* 0
  "Counts the changes to the facts that hold, so that cached conclusions can expire.")

(defmvar $context '$initial
  "The context that `assume` and `declare` add to. Assigning a new name makes that context.
Example: (context: 'mine, assume(x > 0), context: 'initial, sign(x)) => pnz"
  no-reset)

(defprop $context assign-context assign)

(defmvar $contexts (list '(mlist simp) '$initial '$global)
  "The list of all contexts, newest first.
Example: contexts => [initial,global]"
  no-reset)

(defmvar $activecontexts (list '(mlist simp))
  "The list of the contexts that `activate` has switched on.
Example: (newcontext(mine), activate(mine), activecontexts) => [mine]"
  no-reset)

(defprop $initial $global subcontext)

(defun kind-statement-p (statement)
  (and (consp statement) (eq (caar statement) '$kind)))

(defvar *conditions-assumed* nil
  "True once a condition has been assumed, from when on `featurep` asks the lattice too.")

(defun implied-statement-p (statement)
  "Whether STATEMENT is stored only as the consequence of a condition."
  (member 'implied (cdar statement)))

(defun statement-symbols (statement)
  "The symbols under which STATEMENT is filed."
  (if (kind-statement-p statement) (list (cadr statement)) (fact-index-symbols statement)))

(defun add-fact (statement &optional (context $context))
  "Records STATEMENT in CONTEXT, and returns the fact."
  (let ((fact (cons statement context)))
    (push fact (get context 'context-facts))
    (dolist (symbol (statement-symbols statement))
      (push fact (get symbol 'data)))
    (incf *fact-generation*)
    fact))

(defun remove-fact (fact)
  "Takes FACT out of its context and out of the index."
  (flet ((drop (symbol indicator)
           (let ((others (remove fact (get symbol indicator) :test #'eq)))
             (if others (putprop symbol others indicator) (remprop symbol indicator)))))
    (drop (cdr fact) 'context-facts)
    (dolist (symbol (statement-symbols (car fact)))
      (drop symbol 'data))
    (incf *fact-generation*)))

(defun kill-facts (symbol)
  "Removes every fact that mentions SYMBOL, and the context of that name if there is one."
  (when (symbolp symbol)
    (mapc #'remove-fact (get symbol 'data))
    (when (and (context-p symbol) (not (member symbol '($initial $global))))
      ($killcontext symbol))))

(defun set-facts-aside (symbol)
  "Removes the facts about SYMBOL, and returns a function that puts them back in place of any new ones."
  (let ((facts (reverse (get symbol 'data))))
    (mapc #'remove-fact facts)
    (lambda ()
      (mapc #'remove-fact (get symbol 'data))
      (dolist (fact facts)
        (when (context-p (cdr fact))
          (add-fact (car fact) (cdr fact)))))))

(defun kill-all-facts ()
  "Removes every fact and context of the user's."
  (clearsign)
  (setq $context '$initial
        $activecontexts (list '(mlist simp))
        *guard-theory* '())
  (mapc #'discard-context (remove '$global (cdr $contexts))))

(defmfun $facts (&optional (item $context))
  "`facts()`, `facts(context)`, `facts(item)`
Lists the facts of the current context, of another context, or of the current one that mention `item`.
Example: (assume(x > 0, y < 1), facts()) => [x > 0,1 > y]
Example: (declare(n, integer), facts(n)) => [kind(n,integer)]"
  (let* ((facts (get (if (context-p item) item $context) 'context-facts))
         (statements (remove-if #'implied-statement-p (reverse (mapcar #'car facts)))))
    (cons '(mlist simp)
          (if (context-p item)
              statements
              (remove-if-not (lambda (statement) (statement-mentions-p statement item)) statements)))))

(defun statement-mentions-p (statement item)
  (or (alike1 statement item)
      (and (consp statement)
           (or (eq (caar statement) item)
               (some (lambda (part) (statement-mentions-p part item)) (cdr statement))))))

(defun context-p (name)
  (member name (cdr $contexts)))

(defun check-context-name (caller name)
  (unless (and (symbolp name) (not (member name '(t nil))))
    (merror "~A: context name must be a symbol; found ~M" caller name)))

(defun check-context (caller name)
  (check-context-name caller name)
  (unless (context-p name)
    (merror "~A: no such context ~M" caller name)))

(defun add-context (name subcontext)
  (putprop name subcontext 'subcontext)
  (setq $contexts (list* '(mlist simp) name (cdr $contexts)))
  (incf *fact-generation*))

(defun assign-context (variable name)
  "Checks NAME before it becomes the value of `context`, and makes the context if it is new."
  (declare (ignore variable))
  (check-context-name "context" name)
  (unless (context-p name)
    (add-context name '$global))
  name)

(defun enter-new-context (caller name subcontext)
  (check-context-name caller name)
  (check-context caller subcontext)
  (cond ((context-p name) (mtell "~A: context ~M already exists.~%" caller name) nil)
        (t (add-context name subcontext)
           (setq $context name))))

(defmfun $newcontext (&optional (name (gensym "$CONTEXT")))
  "`newcontext(name)`, `newcontext()`
Makes an empty context, in which only the global facts hold, and enters it. Returns its name.
Example: (assume(x > 0), newcontext(fresh), sign(x)) => pnz"
  (enter-new-context "newcontext" name '$global))

(defmfun $supcontext (&optional (name (gensym "$CONTEXT")) (subcontext $context))
  "`supcontext(name, below)`, `supcontext(name)`, `supcontext()`
Makes a context in which the facts of `below`, or of the current context, hold too, and enters it.
Example: (assume(x > 0), supcontext(inner), assume(y > x), sign(y)) => pos"
  (enter-new-context "supcontext" name subcontext))

(defun set-active-contexts (names)
  (setq $activecontexts (cons '(mlist simp) names))
  (incf *fact-generation*))

(defmfun $activate (&rest names)
  "`activate(context, ...)`
Makes the facts of the contexts hold, whichever context is current.
Example: (newcontext(other), assume(x > 0), context: 'initial, activate(other), sign(x)) => pos"
  (dolist (name names '$done)
    (check-context "activate" name)
    (set-active-contexts (adjoin name (cdr $activecontexts)))))

(defmfun $deactivate (&rest names)
  "`deactivate(context, ...)`
Undoes `activate`.
Example: (newcontext(other), activate(other), deactivate(other), activecontexts) => []"
  (dolist (name names '$done)
    (check-context "deactivate" name)
    (set-active-contexts (remove name (cdr $activecontexts)))))

(defun discard-context (name)
  "Removes the facts of the context NAME, and the context itself unless it is `initial`."
  (mapc #'remove-fact (get name 'context-facts))
  (unless (eq name '$initial)
    (dolist (other (cdr $contexts))
      (when (eq (get other 'subcontext) name)
        (putprop other (get name 'subcontext) 'subcontext)))
    (remprop name 'subcontext)
    (setq $contexts (remove name $contexts))
    (incf *fact-generation*)))

(defmfun $killcontext (&rest names)
  "`killcontext(context, ...)`
Removes the contexts with their facts. The current context gives way to the one below it. A context
that is in use, because it is activated or lies below the current one, stays.
Example: (supcontext(inner), assume(x > 0), killcontext(inner), [context, sign(x)]) => [initial,pnz]"
  (dolist (name names '$done)
    (check-context-name "killcontext" name)
    (cond ((not (context-p name)) (mtell "killcontext: no such context ~M.~%" name))
          ((eq name '$global) (mtell "killcontext: the context global cannot be killed.~%"))
          ((eq name $context)
           (let ((below (get name 'subcontext)))
             (setq $context (if (eq below '$global) '$initial below))
             (set-active-contexts (remove name (cdr $activecontexts)))
             (discard-context name)))
          ((context-active-p name) (mtell "killcontext: context ~M is currently active.~%" name))
          (t (discard-context name)))))

(defmacro with-new-context ((&optional (name (gensym))) &body body)
  "Runs BODY in a context of its own above the current one, and then drops what it assumed."
  (let ((made (gensym)))
    `(let* ((,made (let (($context $context)) ($supcontext)))
            ($context ,made)
            (,name ,made))
       (declare (ignorable ,name))
       (unwind-protect (progn ,@body)
         (discard-context ,made)))))
