;;;; The functions with which users print TeX and choose its notation.

(in-package :maxima)

(defvar *tex-environment-default* (cons "$$" "$$")
  "The texts before and after TeX output whose operator has no `tex-environment`.")

(defparameter *tex-line-width* 70
  "The column that lines of TeX output stay within, where they can be broken.")

(defun tex-verbatim-environment ()
  "The texts before and after a statement that is shown as it is typed."
  (cons (format nil "~%\\begin{verbatim}~%") (format nil ";~%\\end{verbatim}~%")))

(defun get-tex-environment (expression)
  "The texts before and after the TeX form of EXPRESSION, or of a call of that symbol."
  (let ((operator (if (consp expression) (caar expression) expression)))
    (or (and (symbolp operator) (get operator 'tex-environment))
        (if (member operator '(mdefine mdefmacro)) (tex-verbatim-environment) *tex-environment-default*))))

(defun checked-tex-environment (caller before after)
  "BEFORE and AFTER, which are arguments of CALLER, as an environment."
  (dolist (text (list before after) (cons before after))
    (unless (stringp text)
      (merror "~M: an environment must be two strings; found: ~M" caller text))))

(defmfun $get_tex_environment (operator)
  "`get_tex_environment(op)`
The two texts that `tex` prints before and after an expression whose operator is `op`.
Example: get_tex_environment(f) => [\"$$\",\"$$\"]"
  (let ((environment (get-tex-environment (named-operator '$get_tex_environment operator))))
    `((mlist simp) ,(car environment) ,(cdr environment))))

(defmfun $set_tex_environment (operator before after)
  "`set_tex_environment(op, before, after)`
Sets the texts that `tex` prints around an expression whose operator is `op`.
Example: set_tex_environment(f, \"$\", \"$\") => [\"$\",\"$\"]"
  (putprop (named-operator '$set_tex_environment operator)
           (checked-tex-environment '$set_tex_environment before after) 'tex-environment)
  ($get_tex_environment operator))

(defmfun $get_tex_environment_default ()
  "`get_tex_environment_default()`
The two texts that `tex` prints around an expression whose operator has none of its own.
Example: get_tex_environment_default() => [\"$$\",\"$$\"]"
  `((mlist simp) ,(car *tex-environment-default*) ,(cdr *tex-environment-default*)))

(defmfun $set_tex_environment_default (before after)
  "`set_tex_environment_default(before, after)`
Sets the texts that `tex` prints around an expression whose operator has none of its own.
Example: set_tex_environment_default(\"$\", \"$\") => [\"$\",\"$\"]"
  (setq *tex-environment-default* (checked-tex-environment '$set_tex_environment_default before after))
  ($get_tex_environment_default))

(defun write-tex-lines (items stream column)
  "Writes ITEMS to STREAM from COLUMN on, starting a new line where one would not fit."
  (dolist (text items)
    (when (> (incf column (length text)) *tex-line-width*)
      (format stream "~% ")
      (setq column (+ 2 (length text))))
    (write-string text stream)))

(defun write-tex (expression label stream)
  "Writes EXPRESSION to STREAM in its environment. LABEL is the text of its label, or NIL."
  (destructuring-bind (before . after) (get-tex-environment expression)
    (write-string before stream)
    (cond ((and (consp expression) (member (caar expression) '(mdefine mdefmacro)))
           (mgrind expression stream))
          (t (write-tex-lines (tex-alone expression) stream (1+ (length before)))
             (when label (format stream "\\leqno{\\tt ~A}" (tex-escape label)))))
    (write-line after stream)))

(defun write-tex-argument (argument stream)
  "Writes what ARGUMENT of `tex` stands for to STREAM, and returns the text of its label, if it is one."
  (let ((label (and (symbolp argument) (boundp argument) (member argument (cdr $labels))
                    (format nil "(~A)" (atom-text argument)))))
    (if (and label (eql (search ($sconcat $inchar) label) 1))
        (destructuring-bind (before . after) (tex-verbatim-environment)
          (format stream "~A~A~A~A~%" before label (linear-text (symbol-value argument) $linel) after))
        (let ((value (meval argument)))
          (write-tex (or (definition-named value) value) label stream)))
    label))

(defmspec $tex (form)
  "`tex(expr, destination)`
Prints the TeX form of an expression, a label or a function's definition. The optional destination is a file to
append to, a stream, `true` for the screen, or `false` to get a string.
Example: is(tex(x + 1, false) # false) => true"
  (unless (<= 1 (length (cdr form)) 2)
    (argument-count-error '$tex 1 2 (cdr form)))
  (let* ((destination (if (cddr form) (meval (third form)) t))
         (label nil)
         (text (with-output-to-string (out) (setq label (write-tex-argument (second form) out)))))
    (cond ((null destination))
          ((eq destination t) (fresh-line) (write-string text))
          ((streamp destination) (write-string text destination))
          ((stringp destination)
           (with-open-file (out destination :direction :output :if-exists :append :if-does-not-exist :create)
             (write-string text out)))
          (t (merror "tex: the destination must be a file name, a stream, true or false; found: ~M" destination)))
    (if destination label text)))

(defun tex-with-user-function (form left right)
  "FORM as the function that `texput` has given to its operator writes it."
  (tex-join left right ($sconcat (mapply (get (caar form) 'tex-user-function) (list form) '$texput))))

(defun texput-operator (operator texts kind)
  "Makes OPERATOR print in TeX as an operator of KIND with the list of strings TEXTS."
  (let ((style (cdr (assoc kind '(($prefix . tex-prefix) ($postfix . tex-postfix) ($infix . tex-infix)
                                  ($nary . tex-nary) ($nofix . tex-nofix) ($matchfix . tex-matchfix))))))
    (unless style
      (merror "texput: the kind must be prefix, postfix, infix, nary, nofix or matchfix; found: ~M" kind))
    (when (and (eq kind '$matchfix) (not (<= 2 (length texts) 3)))
      (merror "texput: expected a list of two or three strings for a matchfix operator."))
    (putprop operator style 'tex)
    (putprop operator (if (eq kind '$matchfix) (cons (list (car texts)) (cdr texts)) texts) 'texsym)
    (when (and (member kind '($postfix $infix $nary)) (= (tex-lbp operator) 200))
      (putprop operator 180 'tex-lbp))
    (when (and (member kind '($prefix $infix $nary)) (= (tex-rbp operator) 200))
      (putprop operator 180 'tex-rbp))))

(defmfun $texput (name notation &optional kind)
  "`texput(name, notation, kind)`
Sets how `tex` writes a name. The notation is a string, or a function from a call of the name to a string. With a
kind (`prefix`, `postfix`, `infix`, `nary`, `nofix` or `matchfix`) the name is written as such an operator;
`matchfix` takes a list of two brackets and, optionally, a separator.
Example: (texput(dot, \" o \", infix), tex1(dot(a, b))) => \"a o b\""
  (let ((operator (named-operator '$texput name)))
    (cond (kind
           (texput-operator operator
                            (mapcar #'$sconcat (if (and (consp notation) (eq (caar notation) 'mlist))
                                                   (cdr notation)
                                                   (list notation)))
                            kind))
          ((stringp notation)
           (putprop operator notation 'texword)
           (when (eq (tex-property operator 'tex) 'tex-prefix)
             (putprop operator (list notation) 'texsym))
           (when (eq (get operator 'tex) 'tex-with-user-function)
             (remprop operator 'tex)))
          (t (putprop operator notation 'tex-user-function)
             (putprop operator 'tex-with-user-function 'tex)))
    notation))
