;;;; The LOOP macro. Every session that uses it compiles it, so it is made of small functions
;;;; and uses no macro that is itself written in Lisp.
;;;;
;;;; The clauses fill the variables below, each list newest first. The expansion is
;;;;   (block name (let … (tagbody initially first-pass loop-next body later-passes (go loop-next)
;;;;                               loop-end finally) result))

(in-package :sys)

(defvar *loop-tokens* nil "The clauses that are still to be read.")
(defvar *loop-name* nil "The name of the block.")
(defvar *loop-scopes* nil "Lists of parallel bindings, innermost first.")
(defvar *loop-initially* nil "The forms of INITIALLY.")
(defvar *loop-head* nil "What precedes the body, as pairs (form on the first pass . form on later ones).")
(defvar *loop-body* nil "The forms of the body.")
(defvar *loop-finally* nil "The forms of FINALLY.")
(defvar *loop-result* nil "The form that gives the value at a normal end.")
(defvar *loop-accumulators* nil "Entries (name kind variable tail-variable); the name of the result is NIL.")

(defmacro loop (&rest clauses)
  "Iterate as the clauses say, or repeat a body of compound forms for ever."
  (if (member-if #'atom clauses)
      (expand-loop clauses)
      `(block nil (tagbody loop-next ,@clauses (go loop-next)))))

(defmacro loop-finish ()
  "End the innermost LOOP normally."
  '(go loop-end))

(defun expand-loop (clauses)
  (let ((*loop-tokens* clauses) (*loop-name* nil) (*loop-scopes* nil) (*loop-initially* nil)
        (*loop-head* nil) (*loop-body* nil) (*loop-finally* nil) (*loop-result* nil)
        (*loop-accumulators* nil))
    (when (loop-accept '(:named))
      (setq *loop-name* (loop-token)))
    (loop-clauses)
    (list 'block *loop-name*
          (loop-nest *loop-scopes*
                     `(progn ,(loop-tagbody *loop-head* (reverse *loop-body*))
                             ,@(reverse *loop-finally*)
                             ,*loop-result*)))))

(defun loop-nest (scopes form)
  (cond ((null scopes) form)
        ((car scopes) (loop-nest (cdr scopes) (list 'let (reverse (car scopes)) form)))
        (t (loop-nest (cdr scopes) form))))

(defun loop-tagbody (head body)
  "The end of HEAD that is the same on every pass is written once, before BODY."
  (if (and head (eq (caar head) (cdar head)))
      (loop-tagbody (cdr head) (cons (caar head) body))
      `(tagbody ,@(reverse *loop-initially*)
          ,@(remove nil (nreverse (mapcar #'car head)))
        loop-next
          ,@body
          ,@(remove nil (nreverse (mapcar #'cdr head)))
          (go loop-next)
        loop-end)))

;;; Reading tokens

(defun loop-syntax-error (expected)
  (if *loop-tokens*
      (error "loop: expected ~A, got ~S" expected (car *loop-tokens*))
      (error "loop: expected ~A, got the end of the clauses" expected)))

(defun loop-token ()
  (unless *loop-tokens* (loop-syntax-error "a form"))
  (let ((token (car *loop-tokens*)))
    (setq *loop-tokens* (cdr *loop-tokens*))
    token))

(defun loop-accept (keywords)
  "Read the next token if it has the name of one of KEYWORDS, and return that keyword."
  (let ((keyword (car (member (as-keyword (car *loop-tokens*)) keywords))))
    (when keyword (loop-token))
    keyword))

(defun loop-compound-forms ()
  (and (consp (car *loop-tokens*))
       (cons (loop-token) (loop-compound-forms))))

(defun loop-type ()
  "Read a type specifier, if one is next."
  (when (or (loop-accept '(:of-type))
            (consp (car *loop-tokens*))
            (and *loop-tokens* (member (car *loop-tokens*) '(fixnum float t nil))))
    (loop-token)))

(defun loop-zero (type)
  "The first value of a variable of TYPE that is given none."
  (let ((name (if (consp type) (car type) type)))
    (cond ((member name '(float single-float double-float short-float long-float)) 0.0)
          ((member name '(fixnum integer number real rational bit mod unsigned-byte signed-byte)) 0))))

;;; Variables

(defun loop-open-scope ()
  (setq *loop-scopes* (cons nil *loop-scopes*)))

(defun loop-bind (variable form)
  "Bind VARIABLE, or for NIL a new one, in the innermost scope, and return it."
  (let ((variable (or variable (gensym))))
    (rplaca *loop-scopes* (cons (list variable form) (car *loop-scopes*)))
    variable))

(defun loop-once (form)
  (if (numberp form) form (loop-bind nil form)))

(defun loop-declare (pattern type)
  "Bind the variables of PATTERN to their default values."
  (cond ((consp pattern)
         (loop-declare (car pattern) (if (consp type) (car type) type))
         (loop-declare (cdr pattern) (if (consp type) (cdr type) type)))
        (pattern (loop-bind pattern (and type (loop-zero type))))))

(defun loop-parts (pattern form)
  "A list (variable form) for each variable of PATTERN, which takes FORM's value apart."
  (cond ((consp pattern)
         (nconc (loop-parts (car pattern) (list 'car form)) (loop-parts (cdr pattern) (list 'cdr form))))
        (pattern (list (list pattern form)))))

(defun loop-assignment (pattern form)
  (cond ((null pattern) `(progn ,form))
        ((atom pattern) (list 'setq pattern form))
        (t (loop-parallel-assignment (list (list pattern form)) nil))))

(defun loop-parallel-assignment (steps parts)
  "Evaluate the forms of STEPS, each (pattern form), before any pattern is assigned."
  (if steps
      (let ((value (gensym)))
        `(let ((,value ,(cadar steps)))
           ,(loop-parallel-assignment (cdr steps) (nconc parts (loop-parts (caar steps) value)))))
      (cons 'setq (apply #'append parts))))

(defun loop-steps (steps)
  (cond ((cdr steps) (loop-parallel-assignment steps nil))
        (steps (loop-assignment (caar steps) (cadar steps)))))

(defun loop-with (parts)
  "Read bindings that are joined by AND. PARTS are those that destructuring adds afterwards."
  (let* ((pattern (loop-token))
         (type (loop-type)))
    (cond ((not (loop-accept '(:=))) (loop-declare pattern type))
          ((atom pattern) (loop-bind pattern (loop-token)))
          (t (setq parts (nconc (loop-parts pattern (loop-bind nil (loop-token))) parts))))
    (if (loop-accept '(:and))
        (loop-with parts)
        (setq *loop-scopes* (cons parts *loop-scopes*)))))

;;; Iteration. A driver is a list (first-steps later-steps . forms): the steps, each
;;; (pattern form), are made in parallel, and then the forms test for the end and set variables.

(defun loop-add-head (first later)
  (when (or first later)
    (setq *loop-head* (cons (cons first later) *loop-head*))))

(defun loop-each-pass (form)
  (if *loop-body*
      (setq *loop-body* (cons form *loop-body*))
      (loop-add-head form form)))

(defun loop-late-steps (first later)
  "Add steps that follow a part of the body."
  (loop-open-scope)
  (let ((started (loop-bind nil nil)))
    (loop-each-pass `(if ,started ,later (progn (setq ,started t) ,first)))))

(defun loop-for ()
  (loop-open-scope)
  (let* ((drivers (loop-drivers))
         (first-steps (mapcan #'car drivers))
         (later-steps (mapcan #'cadr drivers))
         (first (loop-steps first-steps)))
    (cond ((equal first-steps later-steps) (when first (loop-each-pass first)))
          (*loop-body* (loop-late-steps first (loop-steps later-steps)))
          (t (loop-add-head first (loop-steps later-steps))))
    (mapc #'loop-each-pass (mapcan #'cddr drivers))))

(defun loop-drivers ()
  (let* ((pattern (loop-token))
         (type (loop-type))
         (keyword (loop-accept '(:in :on := :across :being))))
    (when keyword (loop-declare pattern type))
    (cons (cond ((eq keyword :in) (loop-in pattern (loop-token)))
                ((eq keyword :on) (loop-on pattern))
                ((eq keyword :=) (loop-equals pattern))
                ((eq keyword :across) (loop-across pattern))
                ((eq keyword :being) (loop-being pattern))
                (t (loop-count pattern type nil nil nil nil nil)))
          (and (loop-accept '(:and)) (loop-drivers)))))

(defun loop-next-tail (tail)
  "The form that advances the variable TAIL, reading BY if it is next."
  (if (loop-accept '(:by))
      (let ((function (loop-token)))
        (if (and (consp function) (eq (car function) 'function) (symbolp (cadr function)))
            (list (cadr function) tail)
            (list 'funcall (loop-bind nil function) tail)))
      (list 'cdr tail)))

(defun loop-in (pattern form)
  (let ((tail (loop-bind nil form)))
    (list nil nil
          `(if (null ,tail) (go loop-end))
          (loop-assignment pattern (list 'car tail))
          (list 'setq tail (loop-next-tail tail)))))

(defun loop-on (pattern)
  (let* ((list (loop-bind nil (loop-token)))
         (tail (if (and pattern (atom pattern)) pattern list)))
    (list* (and (not (eq tail list)) (list (list tail list)))
           (list (list tail (loop-next-tail tail)))
           `(if (atom ,tail) (go loop-end))
           (and (consp pattern) (list (loop-assignment pattern tail))))))

(defun loop-equals (pattern)
  (let ((first (loop-token)))
    (list (list (list pattern first))
          (list (list pattern (if (loop-accept '(:then)) (loop-token) first))))))

(defun loop-across (pattern)
  (let ((vector (loop-bind nil (loop-token)))
        (index (loop-bind nil 0))
        (size (loop-bind nil 0)))
    (list (list (list size (list 'length vector)))
          (list (list index (list '1+ index)))
          `(if (>= ,index ,size) (go loop-end))
          (loop-assignment pattern (list 'aref vector index)))))

(defun loop-being (pattern)
  (unless (loop-accept '(:each :the)) (loop-syntax-error "EACH or THE"))
  (cond ((loop-accept '(:hash-key :hash-keys)) (loop-hash pattern t))
        ((loop-accept '(:hash-value :hash-values)) (loop-hash pattern nil))
        ((loop-accept '(:symbol :symbols)) (loop-symbols pattern '(:internal :external :inherited)))
        ((loop-accept '(:present-symbol :present-symbols)) (loop-symbols pattern '(:internal :external)))
        ((loop-accept '(:external-symbol :external-symbols)) (loop-symbols pattern '(:external)))
        (t (loop-syntax-error "HASH-KEYS, HASH-VALUES or SYMBOLS"))))

(defun loop-hash (pattern keys-p)
  (unless (loop-accept '(:in :of)) (loop-syntax-error "IN or OF"))
  (let* ((table (loop-token))
         (other (and (loop-accept '(:using)) (cadr (loop-token)))))
    (loop-declare other nil)
    (loop-in (if keys-p (cons pattern other) (cons other pattern)) (list 'hash-table-pairs table))))

(defun loop-symbols (pattern kinds)
  (loop-in pattern `(symbols-accessible-as ',kinds ,(if (loop-accept '(:in :of)) (loop-token) '*package*))))

(defun symbols-accessible-as (kinds package)
  (let ((found nil))
    (do-symbols (symbol package found)
      (when (member (nth-value 1 (find-symbol (symbol-name symbol) package)) kinds)
        (setq found (cons symbol found))))))

(defun loop-count (variable type started down ending limit step)
  "Read the prepositions of an arithmetic clause, one a call, and return its driver."
  (let* ((keyword (loop-accept '(:from :upfrom :downfrom :to :upto :downto :below :above :by)))
         (down (or down (member keyword '(:downfrom :downto :above)))))
    (cond ((member keyword '(:from :upfrom :downfrom))
           (loop-count (loop-bind variable (loop-token)) type t down ending limit step))
          ((eq keyword :by) (loop-count variable type started down ending limit (loop-once (loop-token))))
          (keyword (loop-count variable type started down keyword (loop-once (loop-token)) step))
          ((not (or started ending step)) (loop-syntax-error "IN, ON, =, ACROSS, BEING, FROM, TO or BELOW"))
          (t (let ((variable (if started variable (loop-bind variable (or (loop-zero type) 0))))
                   (beyond (cond ((eq ending :below) '>=) ((eq ending :above) '<=) (down '<) (t '>))))
               (list* nil
                      `((,variable (,(if down '- '+) ,variable ,(or step 1))))
                      (and ending (list `(if (,beyond ,variable ,limit) (go loop-end))))))))))

(defun loop-repeat ()
  (loop-open-scope)
  (let* ((count (loop-bind nil (loop-token)))
         (form `(if (> ,count 0) (setq ,count (1- ,count)) (go loop-end))))
    (loop-add-head form form)))

;;; Accumulation

(defun loop-accumulator (name kind initial)
  "The variables (value tail) of the accumulator NAME, which are bound at its first use.
The value of a list is the cdr of a dummy cons."
  (let ((entry (assoc name *loop-accumulators*)))
    (unless entry
      (loop-open-scope)
      (setq entry (list name kind
                        (if (eq kind :list) (loop-bind nil '(cons nil nil)) (loop-bind name initial))))
      (when (eq kind :list)
        (loop-open-scope)
        (when name (loop-bind name nil))
        (nconc entry (list (loop-bind nil (caddr entry)))))
      (unless name
        (setq *loop-result* (if (eq kind :list) (list 'cdr (caddr entry)) (caddr entry))))
      (setq *loop-accumulators* (cons entry *loop-accumulators*)))
    (unless (eq (cadr entry) kind)
      (error "loop: cannot accumulate ~A in two different ways" (or name "the result")))
    (cddr entry)))

(defun loop-gather (way)
  (let* ((form (loop-token))
         (name (and (loop-accept '(:into)) (loop-token)))
         (variables (loop-accumulator name :list nil))
         (tail (cadr variables))
         (addition (if (eq way :collect)
                       `(setq ,tail (set-cdr ,tail (cons ,form nil)))
                       `(setq ,tail (last (rplacd ,tail ,(if (eq way :append) (list 'copy-list form) form)))))))
    (if name `(progn ,addition (setq ,name (cdr ,(car variables)))) addition)))

(defun loop-total (way)
  (let* ((form (loop-token))
         (name (and (loop-accept '(:into)) (loop-token)))
         (total (car (loop-accumulator name :sum (or (loop-zero (loop-type)) 0)))))
    (if (eq way :sum)
        `(setq ,total (+ ,total ,form))
        `(if ,form (setq ,total (1+ ,total))))))

(defun loop-extreme (function)
  (let* ((form (loop-token))
         (name (and (loop-accept '(:into)) (loop-token)))
         (best (car (loop-accumulator name :extreme nil)))
         (value (gensym)))
    (loop-type)
    (unless name (setq *loop-result* `(or ,best 0)))
    `(let ((,value ,form))
       (setq ,best (if ,best (,function ,best ,value) ,value)))))

;;; Clauses

(defun loop-branch ()
  (cons (loop-action) (and (loop-accept '(:and)) (loop-branch))))

(defun loop-conditional (negated)
  (let ((test (loop-token)))
    (when (eq (as-keyword (cadr *loop-tokens*)) :it)
      (loop-open-scope)
      (let ((it (loop-bind nil nil)))
        (setq test (list 'setq it test)
              *loop-tokens* (list* (car *loop-tokens*) it (cddr *loop-tokens*)))))
    (let* ((then (cons 'progn (loop-branch)))
           (else (and (loop-accept '(:else)) (cons 'progn (loop-branch)))))
      (loop-accept '(:end))
      (if negated (list 'if test else then) (list 'if test then else)))))

(defun loop-action ()
  "Read a clause that may be a branch of a conditional, and return its form."
  (cond ((loop-accept '(:do :doing)) (cons 'progn (loop-compound-forms)))
        ((loop-accept '(:collect :collecting)) (loop-gather :collect))
        ((loop-accept '(:when :if)) (loop-conditional nil))
        ((loop-accept '(:unless)) (loop-conditional t))
        ((loop-accept '(:return)) (list 'return-from *loop-name* (loop-token)))
        ((loop-accept '(:append :appending)) (loop-gather :append))
        ((loop-accept '(:nconc :nconcing)) (loop-gather :nconc))
        ((loop-accept '(:sum :summing)) (loop-total :sum))
        ((loop-accept '(:count :counting)) (loop-total :count))
        ((loop-accept '(:maximize :maximizing)) (loop-extreme 'max))
        ((loop-accept '(:minimize :minimizing)) (loop-extreme 'min))
        (t (loop-termination))))

(defun loop-termination ()
  (let ((keyword (or (loop-accept '(:while :until :always :never :thereis)) (loop-syntax-error "a clause")))
        (form (loop-token)))
    (when (member keyword '(:always :never))
      (setq *loop-result* (or *loop-result* t)))
    (cond ((eq keyword :while) `(if ,form nil (go loop-end)))
          ((eq keyword :until) `(if ,form (go loop-end)))
          ((eq keyword :always) `(if ,form nil (return-from ,*loop-name* nil)))
          ((eq keyword :never) `(if ,form (return-from ,*loop-name* nil)))
          (t (let ((value (gensym)))
               `(let ((,value ,form)) (if ,value (return-from ,*loop-name* ,value))))))))

(defun loop-clauses ()
  (when *loop-tokens*
    (cond ((loop-accept '(:for :as)) (loop-for))
          ((loop-accept '(:with)) (loop-open-scope) (loop-with nil))
          ((loop-accept '(:repeat)) (loop-repeat))
          ((loop-accept '(:initially))
           (setq *loop-initially* (revappend (loop-compound-forms) *loop-initially*)))
          ((loop-accept '(:finally))
           (setq *loop-finally* (revappend (loop-compound-forms) *loop-finally*)))
          ((member (as-keyword (car *loop-tokens*)) '(:while :until)) (loop-each-pass (loop-termination)))
          (t (let ((form (loop-action)))
               (setq *loop-body* (cons form *loop-body*)))))
    (loop-clauses)))
