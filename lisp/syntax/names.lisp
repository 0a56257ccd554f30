;;;; Names: aliases, nouns and verbs, and the conversions between names, characters and strings.

(in-package :maxima)

(defun print-invert-case (object)
  "The text of OBJECT; for a symbol, its name in the case that Maxima shows."
  (if (symbolp object)
      (maybe-invert-string-case (symbol-name object))
      (princ-to-string object)))

(defun intern-invert-case (text)
  "The symbol whose name Maxima shows as TEXT."
  (values (intern (maybe-invert-string-case text) :maxima)))

(defun implode (characters)
  "The symbol spelt by CHARACTERS, which may also be one-letter symbols or character codes."
  (intern-invert-case (map 'string (lambda (item)
                                     (cond ((characterp item) item)
                                           ((integerp item) (code-char item))
                                           (t (char (string item) 0))))
                           characters)))

(defun exploden (object)
  "The characters of OBJECT, with the prefix if it is a symbol."
  (coerce (if (or (integerp object) (floatp object)) (atom-text object) (print-invert-case object)) 'list))

(defun explodec (object)
  "The characters of OBJECT as one-letter symbols."
  (mapcar (lambda (char) (intern (string char) :maxima)) (exploden object)))

(defun explode (object)
  "The characters that Lisp prints for OBJECT, as one-letter symbols."
  (map 'list (lambda (char) (intern (string char) :maxima)) (prin1-to-string object)))

(defun get-first-char (symbol)
  "The first character of the name of SYMBOL."
  (char (string symbol) 0))

(defun symbolconc (&rest parts)
  "The symbol whose name joins those of PARTS."
  (values (intern (format nil "~{~A~}" (mapcar (lambda (part) (if (symbolp part) (symbol-name part) part)) parts))
                  :maxima)))

(defun stripdollar (name)
  "NAME without its leading `$` or `%`."
  (cond ((consp name)
         (if (and (consp (car name)) (eq (caar name) 'bigfloat))
             (implode (makestring name))
             (merror "stripdollar: argument must be an atom; found: ~M" name)))
        ((null name) 'false)
        ((eq name t) 'true)
        ((and (symbolp name) (plusp (length (symbol-name name))) (find (get-first-char name) "$%"))
         (values (intern (subseq (symbol-name name) 1) :maxima)))
        (t name)))

(defun fullstrip1 (name)
  "NAME as it is displayed, as a symbol without a prefix."
  (if (symbolp name) (intern-invert-case (atom-text name)) name))

(defun fullstrip (names)
  "NAMES as they are displayed, as symbols without prefixes."
  (mapcar #'fullstrip1 names))

(defun makealias (name)
  "NAME with a leading `$`."
  (symbolconc '$ name))

(defun named-operator (caller name)
  "The symbol that NAME, a symbol or a string, stands for as an argument of CALLER."
  (unless (or (symbolp name) (stringp name))
    (merror "~M: argument must be a symbol or a string; found: ~M" caller name))
  (amperchk name))

(defmfun $nounify (name)
  "`nounify(f)`
The noun form of a function's name: the operator of a call that is left undone.
Example: is(nounify(f) = op('f(x))) => true"
  (noun-of (named-operator '$nounify name)))

(defmfun $verbify (name)
  "`verbify(f)`
The verb form of a function's name: the one that is called.
Example: is(verbify(nounify(f)) = f) => true"
  (verb-of (named-operator '$verbify name)))

(defun alias (new old)
  "Makes NEW read as OLD, and OLD display as NEW."
  (dolist (name (list new old))
    (unless (and name (symbolp name))
      (merror "alias: the arguments must be symbols; found: ~M" name)))
  (cond ((eq new old) new)
        ((get new 'reversealias) (merror "alias: ~M already has an alias." new))
        (t (putprop new old 'alias)
           (putprop new (get old 'reversealias) 'hidden-reversealias)
           (putprop old new 'reversealias)
           (add2lnc new $aliases)
           new)))

(defmspec $alias (form)
  "`alias(new, old, ...)`
Gives other names to functions or variables: each `new` is read as its `old`, which is then displayed as `new`.
Example: (alias(len, length), eval_string(\"len([a, b])\")) => 2"
  (when (oddp (length (cdr form)))
    (merror "alias: expected an even number of arguments; found: ~M" (length (cdr form))))
  (cons '(mlist simp) (loop for (new old) on (cdr form) by #'cddr collect (alias new old))))

(defun remalias (name &optional caller)
  "Undoes the user's alias that NAME is either side of, and returns its new name."
  (declare (ignore caller))
  (let ((new (find-if (lambda (new) (or (eq new name) (eq (get new 'alias) name))) (cdr $aliases))))
    (when new
      (putprop (get new 'alias) (get new 'hidden-reversealias) 'reversealias)
      (remprop new 'alias)
      (drop-entry new $aliases)
      new)))

(defmspec $remalias (form)
  "`remalias(name, ...)`
Undoes aliases, and lists the names that are free again.
Example: (alias(len, length), remalias(len)) => [len]"
  (cons '(mlist simp) (mapcar #'remalias (cdr form))))

(defmfun $concat (&rest parts)
  "`concat(a, b, ...)`
Joins atoms. The result is a symbol if the first is one, and otherwise a string.
Example: concat(x, 1) => x1
Example: concat(\"x\", 1) => \"x1\""
  (unless parts
    (merror "concat: there must be at least one argument."))
  (let ((text (with-output-to-string (out)
                (dolist (part parts)
                  (when (consp part)
                    (merror "concat: argument must be an atom; found ~M" part))
                  (write-string (if (stringp part) part (atom-text part)) out)))))
    (if (symbolp (car parts))
        (getalias (intern-invert-case (concatenate 'string "$" text)))
        text)))
