;;;; Operators that users declare, and the parser's interface for extensions.

(in-package :maxima)

(defparameter *operator-properties*
  '(op nud led lbp rbp lpos rpos pos match mheader grind dimension dissym)
  "The properties that make a symbol an operator.")

(defparameter *operator-kinds*
  '((prefix nud parse-prefix msize-prefix dimension-prefix)
    (postfix led parse-postfix msize-postfix dimension-postfix)
    (infix led parse-infix msize-infix dimension-infix)
    (nary led parse-nary msize-nary dimension-nary)
    (matchfix nud parse-matchfix msize-matchfix dimension-match)
    (nofix nud parse-nofix msize-nofix dimension-nofix))
  "For each kind of operator: the property of its parsing rule, that rule, and its two display styles.")

(defun operator-spelling (kind name)
  "The text of the operator NAME, a string or a symbol, that is being declared as KIND."
  (let ((text (cond ((stringp name) name)
                    ((symbolp name) (atom-text name)))))
    (when (or (zerop (length text)) (find-if (lambda (char) (find char ";$\"")) text))
      (merror "~M: the name of an operator must be a symbol or a string without ; $ or \"; found: ~M" kind name))
    text))

(defun check-operator-property (kind key value)
  "Signals an error unless VALUE suits the property KEY of an operator."
  (case key
    ((lbp rbp) (unless (typep value 'fixnum)
                 (merror "~M: a binding power must be an integer; found: ~M" kind value)))
    ((lpos rpos pos) (unless (symbolp value)
                       (merror "~M: a part of speech must be expr, clause or any; found: ~M" kind value)))))

(defun claim-operator-token (spelling)
  "Makes SPELLING a token that `kill` can restore, and returns its symbol."
  (let ((token (define-symbol spelling)))
    (unless (get token 'before-operator)
      (putprop token (mapcar (lambda (key) (get token key)) *operator-properties*) 'before-operator))
    (putprop token spelling 'op)
    (when (stringp (getopr spelling))
      (putopr spelling token))
    (add2lnc spelling $props)
    token))

(defun declare-operator (kind name before after &rest properties)
  "Makes NAME an operator of KIND with PROPERTIES. It is displayed between the texts BEFORE and AFTER."
  (let ((spelling (operator-spelling kind name)))
    (loop for (key value) on properties by #'cddr do (check-operator-property kind key value))
    (let ((token (claim-operator-token spelling)))
      (destructuring-bind (role rule grind dimension) (cdr (assoc kind *operator-kinds*))
        (loop for (key value) on (list* role rule 'grind grind 'dimension dimension properties) by #'cddr
              do (putprop token value key)))
      (putprop token (coerce (concatenate 'string before spelling after) 'list) 'dissym)
      (noun-of token)
      name)))

(defmfun $prefix (name &optional (rbp 180) (rpos '$any) (pos '$any))
  "`prefix(op, rbp, rpos, pos)`
Declares an operator that stands before its operand. The binding power (180) and the parts of speech are optional.
Example: (prefix(\"dd\"), args(parse_string(\"dd x\"))) => [x]"
  (declare-operator 'prefix name "" " " 'rbp rbp 'rpos rpos 'pos pos))

(defmfun $postfix (name &optional (lbp 180) (lpos '$any) (pos '$any))
  "`postfix(op, lbp, lpos, pos)`
Declares an operator that stands after its operand. The binding power (180) and the parts of speech are optional.
Example: (postfix(\"~\"), args(parse_string(\"x~\"))) => [x]"
  (declare-operator 'postfix name " " "" 'lbp lbp 'lpos lpos 'pos pos))

(defmfun $infix (name &optional (lbp 180) (rbp 180) (lpos '$any) (rpos '$any) (pos '$any))
  "`infix(op, lbp, rbp, lpos, rpos, pos)`
Declares an operator that stands between two operands. The binding powers (180; `+` has 100 and `*` 120) and the
parts of speech of the operands and the result (`expr`, `clause` or `any`) are optional.
Example: (infix(\"##\", 90, 90), args(parse_string(\"a ## b + 1\"))) => [a,b+1]"
  (declare-operator 'infix name " " " " 'lbp lbp 'rbp rbp 'lpos lpos 'rpos rpos 'pos pos))

(defmfun $nary (name &optional (power 180) (argument-pos '$any) (pos '$any))
  "`nary(op, bp, arg_pos, pos)`
Declares an operator that joins any number of operands. The binding power (180) and the parts of speech are optional.
Example: (nary(\"<+>\"), args(parse_string(\"a <+> b <+> c\"))) => [a,b,c]"
  (declare-operator 'nary name " " " " 'lbp power 'rbp power 'lpos argument-pos 'pos pos))

(defmfun $nofix (name &optional (pos '$any))
  "`nofix(op, pos)`
Declares an operator without operands: its name alone is a call. The part of speech is optional.
Example: (nofix(\"now\"), atom(parse_string(\"now\"))) => false"
  (declare-operator 'nofix name "" "" 'pos pos))

(defmfun $matchfix (open close &optional (argument-pos '$any) (pos '$any))
  "`matchfix(open, close, arg_pos, pos)`
Declares a pair of brackets around any number of operands. The parts of speech are optional.
Example: (matchfix(\"<<\", \">>\"), args(parse_string(\"<<a, b>>\"))) => [a,b]"
  (let ((opening (operator-spelling 'matchfix open))
        (closing (operator-spelling 'matchfix close)))
    (declare-operator 'matchfix open "" "" 'lpos argument-pos 'pos pos)
    (let ((opener (define-symbol opening))
          (closer (claim-operator-token closing)))
      (putprop closer 5 'lbp)
      (putprop opener closer 'match)
      (putprop opener (cons (coerce opening 'list) (coerce closing 'list)) 'dissym)
      open)))

(defun kill-operator (name)
  "Takes away the syntax that a user has declared for NAME, a symbol or a string."
  (let* ((spelling (getop name))
         (token (and (stringp spelling) (implode (cons #\$ (coerce spelling 'list)))))
         (before (and token (get token 'before-operator))))
    (when before
      (undefine-symbol spelling)
      (putopr spelling nil)
      (drop-entry (find spelling (cdr $props) :test #'equal) $props)
      (mapc (lambda (key value) (if value (putprop token value key) (remprop token key)))
            *operator-properties* before)
      (remprop token 'before-operator))))

(defun lpos (token)
  "The part of speech that TOKEN takes on its left."
  (get token 'lpos '$any))

(defun rpos (token)
  "The part of speech that TOKEN takes on its right."
  (get token 'rpos '$any))

(defun pos (token)
  "The part of speech that TOKEN makes."
  (get token 'pos '$any))

(defun mheader (token)
  "The header of the forms that TOKEN makes."
  (or (get token 'mheader) (list token)))

(defmacro define-grammar-rule (name &rest left)
  "Makes the built-in parsing rule NAME callable. A rule for `led` has a parameter LEFT."
  `(defun ,name (token ,@left) (apply-grammar-rule ',name token ,@left)))

(define-grammar-rule parse-prefix)
(define-grammar-rule parse-nofix)
(define-grammar-rule parse-matchfix)
(define-grammar-rule delim-err)
(define-grammar-rule parse-infix left)
(define-grammar-rule parse-postfix left)
(define-grammar-rule parse-nary left)
(define-grammar-rule erb-err left)

(defun parsing-rule-definition (role token lbp rbp parameters body)
  "The form that gives TOKEN its binding powers, if any, and a function as its property ROLE."
  `(progn (define-symbol (atom-text ',token))
          ,@(when lbp `((putprop ',token ,lbp 'lbp)))
          ,@(when rbp `((putprop ',token ,rbp 'rbp)))
          (putprop ',token (lambda ,parameters ,@body) ',role)
          ',token))

(defmacro def-nud ((token &optional lbp rbp) parameters &body body)
  "Defines how an expression that starts with TOKEN is read."
  (parsing-rule-definition 'nud token lbp rbp parameters body))

(defmacro def-led ((token &optional lbp rbp) parameters &body body)
  "Defines how TOKEN is read after an expression."
  (parsing-rule-definition 'led token lbp rbp parameters body))

(defun mread-synerr (control &rest arguments)
  "Signals a syntax error at the token that is being read."
  (raise-syntax-error (apply #'format nil control arguments)))
