;;;; The functions with which an extension's `dimension' property lays out its operator.
;;;;
;;;; Each takes an expression and the reversed list of what has been written, returns that list with more on it,
;;;; and leaves the size of what it added in the special variables WIDTH, HEIGHT and DEPTH.

(in-package :maxima)

(defun push-layout (kind form result left right)
  "RESULT with FORM on it, laid out as KIND between the operators LEFT and RIGHT."
  (let ((item (list :layout kind form left right)))
    (mapc #'set '(width height depth) (measure-display-items (list item)))
    (cons item result)))

(defun dimension (form result left right &optional column reserve)
  "Lays out FORM between the operators LEFT and RIGHT."
  (declare (ignore column reserve))
  (push-layout nil form result left right))

(defun dimension-atom (form result)
  "Lays out the atom FORM."
  (dimension form result 'mparen 'mparen))

(defun dimension-paren (form result)
  "Lays out FORM in parentheses."
  (dimension (list '(mprogn) form) result 'mparen 'mparen))

(defun dimension-string (characters result)
  "Lays out a list of CHARACTERS."
  (dimension (list '(mtext) (coerce characters 'string)) result 'mparen 'mparen))

(defun dimension-list (form result)
  "Lays out the arguments of FORM with commas between them."
  (dimension (cons '(mtext) (cdr (loop for item in (cdr form) collect ", " collect item))) result 'mparen 'mparen))

(defmacro define-dimension-style (name kind)
  "Defines NAME to lay out a call in the built-in style KIND."
  `(defun ,name (form result)
     (push-layout ',kind form result lop rop)))

(define-dimension-style dimension-function function)

(define-dimension-style dimension-infix dimension-infix)

(define-dimension-style dimension-nary dimension-nary)

(define-dimension-style dimension-prefix dimension-prefix)

(define-dimension-style dimension-postfix dimension-postfix)

(define-dimension-style dimension-nofix dimension-nofix)

(define-dimension-style dimension-match dimension-match)

(define-dimension-style dim-$matrix $matrix)

(defun checkfit (columns)
  "Whether so many COLUMNS fit on a line."
  (< columns $linel))

(defmacro push-string (string place)
  "Writes the characters of STRING on the reversed list in PLACE."
  `(setf ,place (revappend (coerce ,string 'list) ,place)))

(defmacro displa-def (operator handler &rest details)
  "Makes HANDLER lay out OPERATOR. DETAILS are its text, or its two brackets, and its left and right binding powers."
  (let ((texts (mapcar (lambda (text) (coerce text 'list)) (remove-if-not #'stringp details)))
        (powers (remove-if-not #'integerp details)))
    `(progn (setf (get ',operator 'dimension) ',handler)
            ,@(and texts `((setf (get ',operator 'dissym)
                                 ',(if (rest texts) (cons (first texts) (second texts)) (first texts)))))
            ,@(loop for power in powers
                    for side in '(lbp rbp)
                    collect `(setf (get ',operator ',side) ,power))
            ',operator)))
