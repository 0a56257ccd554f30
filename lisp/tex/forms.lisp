;;;; The TeX form of compound expressions, beyond the common ones of src/syntax/tex.rs.
;;;; A `tex` function takes a form and the lists of strings to its left and right, and returns all the
;;;; strings. The operators on either side are in the variables `lop` and `rop`.

(in-package :maxima)

(defmacro define-built-in-tex-style (name)
  "Makes the built-in style NAME callable as a `tex` function."
  `(defun ,name (form left right &rest options)
     (declare (ignore options))
     (tex-in-style ',name form left right)))

(define-built-in-tex-style tex-function)
(define-built-in-tex-style tex-prefix)
(define-built-in-tex-style tex-postfix)
(define-built-in-tex-style tex-infix)
(define-built-in-tex-style tex-nary)
(define-built-in-tex-style tex-matchfix)
(define-built-in-tex-style tex-mminus)
(define-built-in-tex-style tex-mplus)
(define-built-in-tex-style tex-mquotient)
(define-built-in-tex-style tex-choose)
(define-built-in-tex-style tex-mexpt)

(defun tex-alone (expression)
  "The TeX strings of EXPRESSION where it needs no parentheses."
  (tex expression nil nil 'mparen 'mparen))

(defun tex-join (left right &rest parts)
  "LEFT, PARTS and RIGHT as one list. A part is a string or a list of strings."
  (append left (mapcan (lambda (part) (if (listp part) (copy-list part) (list part))) parts) right))

(defun tex-paren (form left right)
  "FORM in parentheses."
  (tex-join left right "\\left(" (tex-alone form) "\\right)"))

(defun tex-list (items left right separator)
  "ITEMS with SEPARATOR between them."
  (tex-join left right (loop for (item . more) on items
                             append (tex item nil (and more (list separator)) 'mparen 'mparen))))

(defun tex-array (form left right)
  "FORM with its arguments as subscripts."
  (let* ((applied (eq (caar form) 'mqapply))
         (base (if applied (cadr form) (caar form)))
         (strings (if (consp base) (tex-paren base nil nil) (tex-atom base nil nil))))
    (tex-join left right
              (if (and (atom base) (search "_{" (car strings))) (tex-join nil nil "{" strings "}") strings)
              "_{" (tex-list (if applied (cddr form) (cdr form)) nil nil ",") "}")))

(defun tex-mqapply (form left right)
  "A call of a compound function."
  (tex-join left right (tex (cadr form) nil nil lop 'mfunction) "(" (tex-list (cddr form) nil nil ",") ")"))

(defmacro define-tex-style (name counts documentation &body parts)
  "Defines a `tex` function that joins PARTS, in which `operator` and `arguments` are those of the form.
If the number of arguments is not among COUNTS, the form is written as a call."
  `(defun ,name (form left right)
     ,documentation
     (let ((operator (caar form)) (arguments (cdr form)))
       (declare (ignorable operator))
       (if ,(if counts `(member (length arguments) ',counts) 'arguments)
           (tex-join left right ,@parts)
           (tex-function form left right)))))

(defun tex-nofix (form left right)
  "An operator without operands."
  (tex-join left right (texsym (caar form))))

(define-tex-style tex-mlabox (2) "A box with a label."
  "\\stackrel{" (tex-alone (second arguments)) "}{\\boxed{" (tex-alone (first arguments)) "}}")

(defun tex-matrix (form left right)
  "A matrix, for both plain TeX and LaTeX."
  (tex-join left right "\\ifx\\endpmatrix\\undefined\\pmatrix{\\else\\begin{pmatrix}\\fi "
            (mapcan (lambda (row) (tex-list (if (consp row) (cdr row) (list row)) nil (list "\\cr ") "&")) (cdr form))
            "\\ifx\\endpmatrix\\undefined}\\else\\end{pmatrix}\\fi "))

(defun tex-differential-operator (variables orders)
  "The expression that is written before a derivative by VARIABLES to ORDERS."
  (flet ((raised (base order) (if (eql order 1) base `((mexpt) ,base ,order))))
    `((mquotient) ,(raised '$d (simplify (cons '(mplus) orders)))
                  ((mtimes) ,@(mapcan (lambda (variable order) (list '$d (raised variable order)))
                                      variables orders)))))

(define-tex-style tex-derivative () "A derivative; with `derivabbrev`, its variables are subscripts."
  (let ((variables (loop for (variable) on (cdr arguments) by #'cddr collect variable))
        (orders (loop for (nil order) on (cdr arguments) by #'cddr collect (or order 1))))
    (cond ((null variables) (tex-function form nil nil))
          ((and (boundp '$derivabbrev) (symbol-value '$derivabbrev)
                (every (lambda (order) (typep order '(integer 1 100))) orders))
           (tex-join nil nil (tex (car arguments) nil nil lop 'mexpt) "_{"
                     (tex-list (mapcan (lambda (variable order) (make-list order :initial-element variable))
                                       variables orders)
                               nil nil "\\,")
                     "}"))
          (t (tex-join nil nil (tex-alone (tex-differential-operator variables orders)) "\\,"
                       (tex (car arguments) nil nil 'mtimes rop))))))

(define-tex-style tex-int (2 4) "An integral."
  (destructuring-bind (integrand variable &optional (low nil definite) high) arguments
    (if definite
        (tex-join nil nil "\\int_{" (tex-alone low) "}^{" (tex-alone high) "}{" (tex-alone integrand)
                  "\\;d" (tex-alone variable) "}")
        (tex-join nil nil "\\int {" (tex-alone integrand) "}{\\;d" (tex-alone variable) "}"))))

(define-tex-style tex-sum (3 4) "A sum or a product over a range or a list."
  (if (eq operator '%product) "\\prod_{" "\\sum_{")
  (destructuring-bind (index low &optional (high nil range)) (cdr arguments)
    (if range
        (tex-join nil nil (tex-alone `((mequal) ,index ,low)) "}^{" (tex-alone high))
        (tex-join nil nil (tex-alone index) "\\in{" (tex-alone low) "}")))
  "}{" (tex (car arguments) nil nil operator rop) "}")

(define-tex-style tex-limit (3 4) "A limit."
  "\\lim_{" (tex-alone (second arguments))
  (case (fourth arguments) ($plus "\\downarrow ") ($minus "\\uparrow ") (t "\\rightarrow "))
  (tex-alone (third arguments)) "}{" (tex-alone (first arguments)) "}")

(define-tex-style tex-at (2) "An expression at a point."
  "\\left." (tex (first arguments) nil nil lop rop) "\\right|_{" (tex-alone (second arguments)) "}")

(defun tex-keyword (word &optional first)
  "The keyword WORD with a space after it, and one before it unless it is FIRST."
  (format nil "~:[\\;~;~]\\mathbf{~A}\\;" first word))

(define-tex-style tex-mcond () "A conditional."
  (loop for (test branch . more) on arguments by #'cddr
        for first = t then nil
        append (cond ((or first more (not (eq test t)))
                      (tex-join nil nil (tex-keyword (if first "if" "elseif") first) (tex-alone test)
                                (tex-keyword "then") (tex-alone branch)))
                     ((not (member branch '(nil $false)))
                      (tex branch (list (tex-keyword "else")) nil 'mparen rop)))))

(define-tex-style tex-mdo (7) "A loop."
  (destructuring-bind (variable start step next limit test body) arguments
    (let ((while (and (consp test) (eq (caar test) 'mnot)))
          (first t))
      (loop for (word value) on (list "for" variable
                                      (if (member operator '(mdoin %mdoin)) "in" "from") (and (not (eql start 1)) start)
                                      "step" (and (not (eql step 1)) step) "next" next "thru" limit
                                      (if while "while" "unless") (if while (cadr test) test)
                                      "do" (or body '$false))
              by #'cddr
            when value
              append (tex value (list (tex-keyword word (shiftf first nil))) nil 'mparen 'mparen)))))

(define-tex-style tex-mtext () "Texts and expressions side by side."
  (loop for item in arguments append (tex-alone item)))

(define-tex-style tex-mlabel (2) "A labelled expression."
  (when (first arguments)
    (format nil "\\mbox{\\tt\\red(~A) \\black}" (tex-escape (atom-text (first arguments)))))
  (tex-alone (second arguments)))

(defun tex-nonassociative (form left right)
  "FORM with its operator between the operands, of which those with the same operator are in parentheses."
  (flet ((operand (item) (if (op-equalp item (caar form)) (list '(mprogn) item) item)))
    (tex-nary (cons (car form) (mapcar #'operand (cdr form))) left right)))
