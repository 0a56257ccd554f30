;;;; `save`: writes what a session holds as Lisp forms that Maxima can evaluate too (docs/files.md).
;;;;
;;;; Each function named saved-… gives a list of forms. They hold expressions in their literal form, and
;;;; call only what Maxima has, so no file depends on how this release stores things.
(in-package :maxima)

(defvar *saving-contexts* nil
  "Whether all contexts are being saved, so that the features of a name need not be saved with it.")

(defun literal-datum-p (datum)
  "Whether the Lisp reader can make DATUM from its printed form."
  (do () ((atom datum))
    (unless (literal-datum-p (pop datum))
      (return-from literal-datum-p nil)))
  (or (symbolp datum) (numberp datum) (stringp datum) (characterp datum) (pathnamep datum)
      (and (arrayp datum) (every #'literal-datum-p (array-elements datum)))))

(defun hash-table-maker (table)
  (let* ((info (meval `(($arrayinfo) ((mquote) ,table))))
         (single (not (eq (third info) t)))
         (entries (mapcar (lambda (key)
                            (let ((subscripts (mapcar #'resimplify (if single (list key) (cdr key)))))
                              (list (if single (car subscripts) subscripts) (apply #'marrayref table subscripts))))
                          (cdddr info))))
    `(fill-hash (make-hash-table :test 'equal) ,(datum-maker (if single (cons '(dim1 t) entries) entries)))))

(defun datum-maker (datum)
  "A form that makes DATUM. Throws to UNSAVABLE if there is none, as for a stream."
  (cond ((literal-datum-p datum) `',datum)
        ((consp datum) `(list* ,@(maplist (lambda (tail) (datum-maker (car tail))) datum)
                               ,(datum-maker (cdr (last datum)))))
        ((hash-table-p datum) (hash-table-maker datum))
        ((arrayp datum) `($fillarray (make-array ',(array-dimensions datum))
                                     ,(datum-maker (cons '(mlist simp) (array-elements datum)))))
        (t (throw 'unsavable :unsavable))))

(defun saved-command (operator &rest arguments)
  "The forms that evaluate a call of the Maxima OPERATOR."
  `((meval ,(datum-maker (cons (list operator) arguments)))))

(defun quoted-expression (expression)
  (list '(mquote) expression))

(defun saved-assignment (name value)
  `((dsksetq ,name ,(datum-maker value))
    ,@(cond ((member name (cdr $labels)) `((addlabel ',name)))
            ((or (member name (cdr $values)) (not (boundp name))) `((add2lnc ',name $values))))))

(defun saved-value (name)
  (when (and (boundp name) (not (constantp name)) (not (eq (symbol-value name) name))
             (not (eq (get name 'assign) 'neverset)))
    (saved-assignment name (symbol-value name))))

(defun saved-definitions (name)
  (loop for (indicator operator . flags) in '((mexpr mdefine) (mmacro mdefmacro) (aexpr mdefine array))
        for (nil parameters . body) = (mget name indicator)
        when body
          append (saved-command operator (cons (cons name flags) (cdr parameters))
                                (if (cdr body) (cons '(mprogn) body) (car body)))))

(defun saved-array (name)
  (let ((array (mget name 'array))
        (table (mget name 'hashar)))
    (cond (array
           (let ((type (case (mget name 'array-type) (($fixnum $integer) '($fixnum)) (($flonum $float) '($flonum)))))
             `(,@(saved-command '$remarray name)
               (let (($use_fast_arrays nil))
                 (declare (special $use_fast_arrays))
                 ,@(apply #'saved-command '$array name (append type (mapcar #'1- (array-dimensions array)))))
               ($fillarray ',name ,(datum-maker (cons '(mlist simp) (array-elements array)))))))
          (table
           `(,@(saved-command '$remarray name)
             (let (($use_fast_arrays nil))
               (declare (special $use_fast_arrays))
               (dolist (entry ,(datum-maker (sorted-entries table)))
                 (meval (list '(msetq)
                              (cons '(,name array) (mapcar (lambda (index) (list '(mquote) index)) (car entry)))
                              (list '(mquote) (cdr entry)))))))))))

(defun saved-structure (name)
  (let ((defaults (find name (cdr $structures) :key #'caar)))
    (when defaults
      (saved-command '$defstruct
                     (cons (list name)
                           (mapcar (lambda (field default)
                                     (if (eq field default) field (list '(mequal) field (quoted-expression default))))
                                   (cdr (get name 'defstruct-template)) (cdr (get name 'defstruct-default))))))))

(defparameter *operator-declarations*
  '((nud parse-prefix $prefix rbp rpos pos) (nud parse-nofix $nofix pos)
    (nud parse-matchfix $matchfix match lpos pos) (led parse-postfix $postfix lbp lpos pos)
    (led parse-infix $infix lbp rbp lpos rpos pos) (led parse-nary $nary lbp lpos pos))
  "For each parsing rule: the command that declares it, and the properties that are its further arguments.")

(defun saved-operator (token)
  (when (get token 'before-operator)
    (loop for (role rule command . keys) in *operator-declarations*
          when (eq (get token role) rule)
            append (apply #'saved-command command (get token 'op)
                          (mapcar (lambda (key)
                                    (if (eq key 'match)
                                        (get (get token key) 'op)
                                        (quoted-expression (get token key '$any))))
                                  keys)))))

(defun user-features ()
  (cdr (member '$integervalued $features)))

(defun saved-declarations (name)
  (let ((features (loop for fact in (cdr ($facts name))
                        when (and (kind-statement-p fact) (eq (second fact) name)) collect (third fact)))
        (flags (append (remove-if-not (lambda (flag) (mget name flag)) *maxima-flags*)
                       (loop for (flag . indicator) in *lisp-flags* when (get name indicator) collect flag)
                       (and (get name 'declared-noun) '($noun))
                       (and (member name (cdr $props))
                            (remove-if-not (lambda (flag) (get name flag)) (cdr $opproperties))))))
    (loop for property in (if *saving-contexts* flags (union features flags))
          when (member property (user-features))
            append (saved-command '$declare property '$feature)
          append (saved-command '$declare name property))))

(defun saved-derivatives (name)
  (let ((call (find name (cdr $gradefs) :key #'caar)))
    (append (when call
              (apply #'saved-command '$gradef (cons (list name) (car (get name 'grad)))
                     (mapcar #'quoted-expression (cdr (get name 'grad)))))
            (when (mget name 'depends)
              `(($depends ',name '((mlist simp) ,@(mget name 'depends)))))
            (loop for (variable . derivative) in (reverse (mget name '$atomgrad))
                  append (saved-command '$gradef name variable (quoted-expression derivative))))))

(defun portable-property (name indicator)
  (if (eq indicator 'atvalues) (marked-point-values name t) (mget name indicator)))

(defun saved-properties (name)
  (append (loop for indicator in '(atvalues matchdeclare $numer)
                when (and (mget name indicator) (member name (cdr $props)))
                  collect `(mputprop ',name ,(datum-maker (portable-property name indicator)) ',indicator)
                  and collect `(add2lnc ',name $props))
          (loop for (indicator . value) in (reverse (mget name '$props))
                collect `($put ',name ,(datum-maker value) ',indicator))
          (when (mget name 'mode)
            `((defprop ,name ,(mget name 'mode) mode) (add2lnc ',name $props)))
          (when (eq (get name 'assign) 'assign-mode-check)
            `((defprop ,name assign-mode-check assign)))))

(defun saved-alias (name)
  (when (and (member name (cdr $aliases)) (get name 'alias) (not (get name 'declared-noun)))
    (saved-command '$alias name (get name 'alias))))

(defun saved-rules (name)
  (when (or (member name (cdr $rules)) (member name (cdr (information-list '$let_rule_packages))))
    (mapcar (lambda (command) `(meval ',command)) (rule-definitions name))))

(defun saved-name (name)
  "The forms for all that the symbol NAME has. If some of it cannot be written, warns and gives none."
  (let ((forms (catch 'unsavable
                 (mapcan (lambda (saver) (copy-list (funcall saver name)))
                         '(saved-operator saved-value saved-array saved-definitions saved-structure saved-rules
                           saved-declarations saved-derivatives saved-properties saved-alias)))))
    (if (eq forms :unsavable)
        (progn (mtell "save: warning: ~M holds a Lisp object that cannot be written, and is left out.~%" name) nil)
        forms)))

(defun saved-contexts ()
  (append (mapcan (lambda (feature) (saved-command '$declare feature '$feature)) (user-features))
          (loop for context in (reverse (cdr $contexts))
                for facts = (cdr ($facts context))
                unless (member context '($global $initial))
                  collect `(unless (member ',context (cdr $contexts))
                             ,@(saved-command '$supcontext (quoted-expression context)
                                              (quoted-expression (get context 'subcontext))))
                when facts
                  append `((dsksetq $context ',context) (restore-facts ',facts)))
          `((dsksetq $context ',$context))
          (when (cdr $activecontexts)
            (apply #'saved-command '$activate (mapcar #'quoted-expression (cdr $activecontexts))))))

(defun saved-alphabet ()
  (let ((letters (remove-if-not #'alphabetp "!#&'()*+,-./:<=>?@[]^`{|}~")))
    (when (plusp (length letters))
      (saved-command '$declare letters '$alphabetic))))

(defun names-on-information-list (list-name)
  (let ((names (mapcar (lambda (entry)
                         (cond ((stringp entry) (property-holder entry))
                               ((call-of-p entry 'mqapply) (caar (second entry)))
                               (t (entry-name entry))))
                       (cdr (information-list list-name)))))
    (case list-name
      ($labels (reverse names))
      ($myoptions (set-difference names '($context $linenum)))
      (t names))))

(defun line-range-p (item)
  (and ($listp item) (<= 2 (length item) 3) (every #'integerp (cdr item))))

(defun labels-in-range (range)
  "The labels of the lines [m, n] or [m], oldest first."
  (reverse (labels-of-lines (second range) (car (last range)))))

(defun saved-items (items)
  "The forms for the arguments ITEMS of `save`. No name is saved twice."
  (let ((seen (make-hash-table))
        (*saving-contexts* (intersection '($all $contexts) items)))
    (labels ((each (items) (mapcan (lambda (item) (copy-list (forms item))) items))
             (forms (item)
               (cond ((eq item '$all)
                      (append (each '($labels $values $functions $macros $arrays $structures $contexts $rules
                                      $let_rule_packages $props $gradefs $dependencies $aliases $myoptions))
                              (saved-alphabet)))
                     ((eq item '$contexts) (saved-contexts))
                     ((member item (cdr $infolists))
                      (append (each (names-on-information-list item))
                              (and (eq item '$labels) `((setq $linenum (max $linenum ,$linenum))))))
                     ((symbolp item) (unless (shiftf (gethash item seen) t) (saved-name item)))
                     ((stringp item) (forms (property-holder item)))
                     ((line-range-p item) (each (labels-in-range item)))
                     ((and (call-of-p item 'mequal) (bindable-name-p (second item)))
                      (let ((value (meval (third item))))
                        (if (eq (catch 'unsavable (datum-maker value)) :unsavable)
                            (merror "save: the value for ~M is a Lisp object that cannot be written." (second item))
                            (saved-assignment (second item) value))))
                     (t (merror "save: expected a name, name = value or [m, n]; found: ~M" item)))))
      (each items))))

(defun write-saved-forms (forms stream)
  (let ((*package* (find-package :maxima))
        (*print-base* 10) (*print-radix* t) (*print-case* :upcase) (*print-gensym* nil) (*print-array* t)
        (*print-length* nil) (*print-level* nil) (*print-pretty* nil) (*print-circle* nil))
    (write-line ";;; -*- Mode: LISP; package:maxima; syntax:common-lisp; -*-" stream)
    (write-line "(in-package :maxima)" stream)
    (dolist (form forms)
      (prin1 form stream)
      (terpri stream))))

(defmspec $save (form)
  "`save(file, item_1, ..., item_n)`
Writes to `file` what `load` needs to bring the items back, and returns its full name. An item is a name, an
information list such as `values`, `contexts`, `all`, `name = expr`, or `[m, n]` for the labels of those lines.
If it fails, an existing file stays as it was.
Example: (f: sconcat(maxima_tempdir, \"/\", gensym(\"save\"), \".lisp\"), save(f, a = 6*7), load(f), ?delete\\-file(f), a) => 42"
  (unless (cdr form)
    (argument-count-error '$save 1 nil '()))
  (let ((file (file-name-text "save" (meval (second form))))
        (forms (saved-items (cddr form))))
    (write-whole-file "save" file (lambda (stream) (write-saved-forms forms stream)))))
