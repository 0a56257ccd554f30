;;;; Reading expressions from strings and streams, `grind`, and one-dimensional output for extensions.

(in-package :maxima)

(defun first-expression-of (caller text)
  "The first expression in TEXT, a string or a stream, for the function CALLER."
  (cond ((stringp text) (macsyma-read-string text))
        ((streamp text) (third (mread text)))
        (t (merror "~M: argument must be a string or a stream; found: ~M" caller text))))

(defmfun $parse_string (text)
  "`parse_string(text)`
The first expression in a string, not evaluated. It needs no `;` or `$`.
Example: parse_string(\"x: 2; y\") => x:2"
  (first-expression-of '$parse_string text))

(defmfun $eval_string (text)
  "`eval_string(text)`
Evaluates the first expression in a string. It needs no `;` or `$`.
Example: eval_string(\"expand((x + 1)*2)\") => 2*x+2"
  (meval (first-expression-of '$eval_string text)))

(defun mstring (expression)
  "The characters of the one-dimensional form of EXPRESSION."
  (coerce (linear-text expression) 'list))

(defun makestring (atom)
  "The characters of ATOM as it is displayed."
  (coerce (atom-text atom) 'list))

(defun mgrind (expression stream)
  "Writes the one-dimensional form of EXPRESSION to STREAM, in lines that fit `linel`."
  (write-string (linear-text expression $linel) (or stream *standard-output*))
  nil)

(defun strgrind (expression)
  "The characters that `mgrind` writes."
  (coerce (linear-text expression $linel) 'list))

(defun definition-named (name)
  "The definition of the function, macro or array function NAME, or NIL if it has none."
  (when (and (symbolp name) (some (lambda (key) (mget name key)) '(mexpr mmacro aexpr)))
    (meval `(($fundef) ,name))))

(defmspec $grind (form)
  "`grind(expr, ...)`
Prints each expression as input that ends with `$`. The name of a function prints its definition.
Example: grind(x^2/2) => done"
  (dolist (argument (cdr form) '$done)
    (fresh-line)
    (mgrind (or (definition-named (getopr argument)) (meval argument)) nil)
    (write-line "$")))

(defmvar $grind nil
  "When true, `stringout` and `playback` break long expressions into lines, as `grind` does.
Example: grind => false")

(defun check-print-precision (variable value)
  "Refuses a VALUE that VARIABLE, which is `fpprintprec`, cannot have."
  (unless (and (typep value 'fixnum) (or (= value 0) (> value 1)))
    (merror "assignment: cannot assign ~M to ~M; it must be 0 or an integer above 1." value variable)))

(defprop $fpprintprec check-print-precision assign)

(defun check-number-base (variable value)
  "Refuses a VALUE that VARIABLE, which is `ibase` or `obase`, cannot have."
  (unless (and (integerp value) (<= 2 value 36))
    (merror "assignment: cannot assign ~M to ~M; it must be an integer from 2 to 36." value variable)))

(defun strsym (operator)
  "The characters of OPERATOR in one-dimensional output."
  (or (get operator 'strsym) (get operator 'dissym) (makestring (getop operator))))

(defun msz (characters left right)
  "The piece made of CHARACTERS between the reversed characters LEFT and the characters RIGHT."
  (let ((all (revappend left (append characters right))))
    (cons (length all) all)))

(defun msize-atom (atom left right)
  "The piece for ATOM between LEFT and RIGHT."
  (msize atom left right 'mparen 'mparen))

(defun msize-list (items left right)
  "The tree of pieces for ITEMS with commas, between LEFT and RIGHT."
  (if items
      (let ((pieces (loop for (item . more) on items
                          for before = left then nil
                          collect (msize item before (if more '(#\,) right) 'mparen 'mparen))))
        (cons (reduce #'+ pieces :key #'car) pieces))
      (msz nil left right)))

(defmacro define-linear-style (name)
  "Makes the built-in style NAME callable as a `grind` function."
  `(defun ,name (form left right &rest options)
     (declare (ignore options))
     (msize-in-style ',name form left right)))

(define-linear-style msize-function)
(define-linear-style msize-prefix)
(define-linear-style msize-postfix)
(define-linear-style msize-infix)
(define-linear-style msize-nary)
(define-linear-style msize-matchfix)
(define-linear-style msize-nofix)
(define-linear-style msize-mplus)
(define-linear-style msize-mminus)
(define-linear-style msize-mexpt)
(define-linear-style msize-mdef)
(define-linear-style msize-mcond)
(define-linear-style msize-mdo)

(defprop *read-base* check-number-base assign)

(defprop *print-base* check-number-base assign)
