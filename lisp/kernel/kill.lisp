;;;; The information lists, and removing what they record: `kill`, `remvalue` and `reset`.
;;;;
;;;; An information list may have the property ENTRY-REMOVER, a function that undoes one of its
;;;; entries. `kill` calls it before it takes the entry off the list.

(in-package :maxima)

(defmvar $infolists
    '((mlist simp) $labels $values $functions $macros $arrays $myoptions $props $aliases $rules $gradefs
      $dependencies $let_rule_packages $structures)
  "The names of the lists that record what the user has defined.
Example: member('functions, infolists) => true")

(defprop $infolists neverset assign)

(defmvar $props (list '(mlist simp))
  "The names that have been given a property that no other information list records.
Example: (declare(n, integer), props) => [n]"
  no-reset :properties ((assign 'neverset)))

(defmvar $rules (list '(mlist simp))
  "The names of the user's pattern matching and simplification rules.
Example: rules => []"
  no-reset :properties ((assign 'neverset)))

(defmvar $aliases (list '(mlist simp))
  "The names that `alias` has introduced.
Example: (alias(len, length), length(aliases)) => 1"
  no-reset :properties ((assign 'neverset)))

(defprop $gradefs remove-gradef entry-remover)

(defun remove-gradef (entry)
  (remprop (entry-name entry) 'grad))

(defun information-list (name)
  "The Maxima list that the information list NAME holds."
  (if (boundp name) (symbol-value name) (list '(mlist simp))))

(defun drop-entry (entry list)
  "Takes ENTRY off the Maxima list LIST, in place."
  (when (member entry (cdr list))
    (setf (cdr list) (remove entry (cdr list)))))

(defun remvalue (name &optional who)
  "Removes the value of the user's variable NAME, and returns true if it had one."
  (cond ((not (symbolp name))
         (merror "~M: improper argument: ~M" (or who '$remvalue) name))
        ((locally-bound-p name)
         (unless (get name 'assign)
           (setf (symbol-value name) name)
           t))
        (t (some (lambda (list)
                   (when (member name (cdr list))
                     (drop-entry name list)
                     (makunbound name)
                     t))
                 (list $values $labels)))))

(defmspec $remvalue (form)
  "`remvalue(x_1, ..., x_n)`, `remvalue(all)`
Removes the values of variables. Gives the list of their names, with `false` where there was none.
Example: (a: 1, [remvalue(a, b), a]) => [[a,false],a]"
  (cons '(mlist)
        (mapcar (lambda (name) (and (remvalue name) name))
                (if (equal (cdr form) '($all)) (copy-list (cdr $values)) (cdr form)))))

(defun entry-name (entry)
  "The name that ENTRY of an information list is about."
  (if (consp entry) (caar entry) entry))

(defun remove-user-properties (name)
  "Removes the properties that the user has given NAME."
  (when (mget name 'oldrules)
    (remove-operator-rules name))
  (when (get name 'let-rules)
    (remove-rule-package name))
  (let ((built-in-value (and (eq (get name 'assign) 'neverset) (mget name '$numer))))
    (when (mget name 'mode)
      (remprop name 'assign))
    (remprop name 'mprops)
    (when built-in-value
      (mputprop name built-in-value '$numer)))
  (remove-declarations name)
  (kill-operator name)
  (kill-facts name))

(defun kill-name (name)
  "Removes the value, definitions and properties of the symbol NAME."
  (remvalue name)
  (remove-function name)
  (when (mget name 'observer)
    (stop-observing name))
  (when (mget (get name 'verb) 'noun-definition)
    (remove-function (get name 'verb)))
  (remove-array name)
  (remalias name)
  (dolist (list-name '($rules $gradefs $dependencies $structures $props))
    (let ((list (information-list list-name)))
      (dolist (entry (remove-if-not (lambda (entry) (entry-about-p entry name)) (cdr list)))
        (when (get list-name 'entry-remover)
          (funcall (get list-name 'entry-remover) entry))
        (drop-entry entry list))))
  (remove-user-properties name))

(defun kill-entries (list-name spared)
  "Kills each name on the information list LIST-NAME that is not among SPARED."
  (dolist (name (mapcar #'entry-name (cdr (information-list list-name))))
    (unless (member name spared)
      (kill-item name))))

(defun kill-everything (spared)
  "Kills all that the user has defined, but for the names and information lists in SPARED."
  (let ((spared (mapcan (lambda (name)
                          (if (member name (cdr $infolists))
                              (cons name (mapcar #'entry-name (cdr (information-list name))))
                              (list name)))
                        spared)))
    (dolist (list-name (cdr $infolists))
      (cond ((member list-name (cons '$myoptions spared)))
            ((eq list-name '$let_rule_packages)
             (dolist (package (set-difference (cdr $let_rule_packages) spared))
               (remprop package 'let-rules)))
            ((and (eq list-name '$labels) (notany (lambda (name) (member name (cdr $labels))) spared))
             (kill-labels))
            (t (kill-entries list-name spared))))
    (unless spared
      (kill-all-facts))))

(defun labels-of-lines (first last)
  "The labels whose numbers run from FIRST to LAST."
  (remove-if-not (lambda (label)
                   (let* ((name (symbol-name label))
                          (start (1+ (position-if-not #'digit-char-p name :from-end t))))
                     (<= first (or (parse-integer name :start start :junk-allowed t) (1- first)) last)))
                 (cdr $labels)))

(defun kill-item (item)
  "Kills one argument of `kill`."
  (cond ((eq item '$all) (kill-everything '()))
        ((eq item '$labels) (kill-labels))
        ((eq item '$inlabels) (kill-labels (cdr ($labels $inchar))))
        ((eq item '$outlabels) (kill-labels (cdr ($labels $outchar))))
        ((eq item '$linelabels) (kill-labels (cdr ($labels $linechar))))
        ((integerp item) (kill-labels (labels-of-lines (- $linenum item) $linenum)))
        ((and (call-of-p item 'mlist) (<= 2 (length item) 3) (every #'integerp (cdr item)))
         (kill-labels (labels-of-lines (cadr item) (car (last item)))))
        ((eq item '$contexts) (kill-all-facts))
        ((member item '($ratvars $ratweights)) (set item (list '(mlist simp))))
        ((eq item '$myoptions) (setf (cdr $myoptions) '()))
        ((member item (cdr $infolists)) (kill-entries item '()))
        ((symbolp item) (kill-name item))
        ((stringp item) (let ((operator (getopr item)))
                          (when (symbolp operator) (kill-name operator))
                          (drop-entry (find item (cdr $props) :test #'equal) $props)))
        ((call-of-p item '$allbut) (kill-everything (mapcar #'operator-designated-by (cdr item))))
        ((call-of-p item '$@) (mset item (structure-field-name item)))
        ((subscripted-form-p item) (remove-array-element item))
        (t (merror "kill: improper argument: ~M" item))))

(defmspec $kill (form)
  "`kill(x_1, ..., x_n)`
Removes the value, definitions and properties of each name. An argument may also be an array element,
an information list such as `values` or `labels`, `all`, or `allbut(y_1, ..., y_m)`.
Example: (a: 1, f(x) := 2, kill(a, f), [a, f(0)]) => [a,f(0)]"
  (mapc #'kill-item (cdr form))
  '$done)

(defun reset-option (name verbose)
  "Gives the option NAME its first value back, and returns true if that changes it."
  (let ((initial (and (symbolp name) (get name 'initial-value))))
    (when (and initial (boundp name) (not (alike1 (symbol-value name) (car initial))))
      (when verbose
        (mtell "reset: bind ~M to ~M~%" name (car initial)))
      (let ((munbindp t))
        (mset name (car initial)))
      t)))

(defun reset-options (names verbose)
  (cons '(mlist)
        (remove-if-not (lambda (name) (reset-option name verbose))
                       (or names (remove '$linenum (cdr $myoptions))))))

(defmspec $reset (form)
  "`reset()`, `reset(x_1, ..., x_n)`
Gives all option variables, or those named, their default values. Gives the list of those that changed.
Example: (expop: 3, reset(expop), expop) => 0"
  (reset-options (cdr form) nil))

(defmspec $reset_verbosely (form)
  "`reset_verbosely()`, `reset_verbosely(x_1, ..., x_n)`
Does what `reset` does, and reports each change.
Example: reset_verbosely(expop) => []"
  (reset-options (cdr form) t))
