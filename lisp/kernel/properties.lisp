;;;; The user's own properties of names (`put`, `get`, `rem`), and what `properties` and `printprops` show.
;;;;
;;;; They are kept as a list of pairs in the Maxima-level property $PROPS.

(in-package :maxima)

(defun user-property-holder (who name)
  (unless (or (symbolp name) (stringp name))
    (merror "~M: argument must be a symbol or a string; found: ~M" who name))
  (property-holder name))

(defun find-user-property (who name indicator)
  "The pair (INDICATOR . value) of NAME, if there is one."
  (assoc indicator (mget (user-property-holder who name) '$props) :test #'alike1))

(defmfun $put (name value indicator)
  "`put(name, value, indicator)`
Gives a symbol or a string the property `indicator`, with this value.
Example: (put(x, meter, unit), get(x, unit)) => meter"
  (let ((pair (find-user-property '$put name indicator))
        (holder (property-holder name)))
    (if pair
        (setf (cdr pair) value)
        (mputprop holder (acons indicator value (mget holder '$props)) '$props))
    (add2lnc name $props)
    value))

(defmspec $qput (form)
  "`qput(name, value, indicator)`
Does what `put` does, without evaluating its arguments.
Example: (a: 1, qput(a, a, origin), get('a, origin)) => a"
  (apply #'$put (cdr form)))

(defmfun $get (name indicator)
  "`get(name, indicator)`
The value of the property that `put` gave `name`, or `false`.
Example: get(x, unit) => false"
  (cdr (find-user-property '$get name indicator)))

(defmfun $rem (name indicator)
  "`rem(name, indicator)`
Removes a property that `put` gave `name`. Gives `done`, or `false` if there was none.
Example: (put(x, 1, size), [rem(x, size), rem(x, size)]) => [done,false]"
  (let ((pair (find-user-property '$rem name indicator))
        (holder (property-holder name)))
    (when pair
      (unless (mputprop holder (remove pair (mget holder '$props)) '$props)
        (mremprop holder '$props))
      '$done)))

(defparameter *property-descriptions*
  '((mexpr . $function) (mmacro . $macro) (hashar . "hashed array") (array . "declared array")
    (aexpr . "array function") (mode . $modedeclare) ($numer . $numer) (depends . $dependency)
    (atvalues . $atvalue) ($atomgrad . $atomgrad) (matchdeclare . $matchdeclare) (oldrules . $rule)
    ($scalar . $scalar) ($nonscalar . $nonscalar) ($mainvar . $mainvar)
    ($bindtest . $bindtest) ($nonarray . $nonarray))
  "How `properties` names each Maxima-level property.")

(defun describe-properties (name)
  "The list of the descriptions of what the symbol NAME has."
  (flet ((if-so (test &rest descriptions) (when test descriptions)))
    (append (if-so (boundp name) (if (member name (cdr $values)) '$value "system value"))
            (if-so (get name 'translated) '$transfun)
            (if-so (mget name '$props) (list* '(mlist) "user properties" (mapcar #'car (mget name '$props))))
            (mapcan (lambda (entry) (if-so (mget name (car entry)) (cdr entry))) *property-descriptions*)
            (if-so (get name 'mfexpr*) "special evaluation form")
            (if-so (get name 'rule-definition) '$rule)
            (if-so (and (fboundp name) (not (get name 'translated)) (not (get name 'rule-definition))) "system function")
            (if-so (get name 'op) '$operator)
            (if-so (get name 'grad) '$gradef)
            (if-so (get name 'reversealias) (if (get name 'noun) '$noun '$alias))
            (if-so (or (get name 'evflag) (member name *built-in-evflags*)) '$evflag)
            (if-so (or (get name 'evfun) (member name *built-in-evfuns*)) '$evfun)
            (when (get name 'opers)
              (remove-if-not (lambda (property) (get name property)) (cdr $opproperties)))
            (when (get name 'data) (cons "database info" (cdr ($facts name)))))))

(defun declared-alphabetic-p (name)
  "True if NAME is a string of one sign that has been declared a letter."
  (and (stringp name) (= (length name) 1) (not (alpha-char-p (char name 0))) (not (find (char name 0) "_%"))
       (alphabetp (char name 0))))

(defmspec $properties (form)
  "`properties(name)`
The list of the kinds of property that a symbol has.
Example: (f(x) := x, f: 1, properties(f)) => [value,function]"
  (unless (= (length form) 2)
    (argument-count-error '$properties 1 1 (cdr form)))
  (let ((name (cadr form)))
    `((mlist) ,@(and (declared-alphabetic-p name) '($alphabetic))
              ,@(describe-properties (user-property-holder '$properties name)))))

(defmspec $propvars (form)
  "`propvars(property)`
The names on the list `props` that have the property.
Example: (declare(s, scalar), propvars(scalar)) => [s]"
  (unless (= (length form) 2)
    (argument-count-error '$propvars 1 1 (cdr form)))
  (cons '(mlist)
        (remove-if-not (lambda (name)
                         (let ((holder (property-holder name)))
                           (or (member (cadr form) (describe-properties holder))
                               (find-user-property '$propvars holder (cadr form))
                               (and (member (cadr form) (cdr $features)) (kindp holder (cadr form))))))
                       (cdr $props))))

(defun derivative-equation (function variable derivative)
  `((mequal simp) ((%derivative simp) ,function ,variable 1) ,derivative))

(defun point-value-equation (name entry)
  "The equation that an ENTRY of the ATVALUES of the function NAME states."
  (destructuring-bind (orders arguments value) entry
    (let* ((placeholders (argument-placeholders arguments))
           (pairs (mapcan (lambda (variable order) (unless (eql order 0) (list variable order))) placeholders orders))
           (point (mapcan (lambda (variable fixed) (unless (eq variable fixed) `(((mequal simp) ,variable ,fixed))))
                          placeholders arguments)))
      (list '(mequal simp)
            (if pairs
                (at-noun `((%derivative simp) ((,name simp) ,@placeholders) ,@pairs) point)
                (cons (list name) arguments))
            value))))

(defun property-statements (name property)
  "The expressions that state what `atvalue`, `gradef` or `matchdeclare` has recorded for NAME."
  (case property
    ($atvalue (mapcar (lambda (record) (point-value-equation name record)) (mget name 'atvalues)))
    ($atomgrad (mapcar (lambda (pair) (derivative-equation name (car pair) (cdr pair))) (mget name '$atomgrad)))
    ($gradef (let ((rule (get name 'grad)))
               (mapcan (lambda (variable partial)
                         (when (and partial (not (functionp partial)))
                           (list (derivative-equation (cons (list name) (car rule)) variable partial))))
                       (car rule) (cdr rule))))
    (t (mapcar (lambda (test)
                 (cond ((symbolp test) (list (list test) name))
                       ((or (atom test) (call-of-p test 'lambda)) (list '(mqapply) test name))
                       (t (append test (list name)))))
               (mget name 'matchdeclare)))))

(defmspec $printprops (form)
  "`printprops(name, property)`, `printprops([name_1, ..., name_n], property)`, `printprops(all, property)`
Displays the `atvalue`, `atomgrad` or `gradef` properties of the names. For `matchdeclare` it gives the
list of their tests.
Example: printprops(all, atvalue) => done"
  (unless (= (length form) 3)
    (argument-count-error '$printprops 2 2 (cdr form)))
  (destructuring-bind (subject property) (cdr form)
    (unless (member property '($atvalue $atomgrad $gradef $matchdeclare))
      (merror "printprops: unknown property ~:M" property))
    (let ((statements
            (mapcan (lambda (name) (property-statements (user-property-holder '$printprops name) property))
                    (cond ((call-of-p subject 'mlist) (cdr subject))
                          ((not (eq subject '$all)) (list subject))
                          (t (mapcar #'entry-name (cdr (if (eq property '$gradef) $gradefs $props))))))))
      (if (eq property '$matchdeclare)
          (cons '(mlist) statements)
          (progn (mapc #'display-centred statements) '$done)))))
