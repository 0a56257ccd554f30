;;;; Small functions on expressions, under the names that Lisp extensions know them by.

(in-package :maxima)

(defun inv (expression)
  "1/EXPRESSION, simplified."
  (power expression -1))

(defun inv* (expression)
  (inv expression))

(defun root (expression degree)
  "The root of EXPRESSION of the given DEGREE, simplified."
  (power expression (inv degree)))

(defun m- (first &rest others)
  "The negative of FIRST, or FIRST less the OTHERS."
  (if others (sub first (addn others nil)) (neg first)))

(defun m// (first &rest others)
  "The reciprocal of FIRST, or FIRST divided by the OTHERS."
  (if others (div first (muln others nil)) (inv first)))

(defun m1+ (expression)
  (add expression 1))

(defun m1- (expression)
  (add expression -1))

(defun m+l (terms)
  (addn terms nil))

(defun m*l (factors)
  (muln factors nil))

(defun ncmul (&rest factors)
  "The simplified noncommutative product."
  (simplifya (cons '(mnctimes) factors) t))

(defun ncmul2 (a b)
  (ncmul a b))

(defun ncmuln (factors simplified)
  (simplifya (cons '(mnctimes) factors) simplified))

(defun ncpower (base exponent)
  "The simplified noncommutative power."
  (take '(mncexpt) base exponent))

(defun ftake* (operator &rest arguments)
  "The simplified call of OPERATOR on ARGUMENTS, which need not be simplified."
  (simplify (cons (list operator) arguments)))

(defun simpmap (expressions simplified)
  "The EXPRESSIONS, each passed through `simpcheck`."
  (mapcar (lambda (expression) (simpcheck expression simplified)) expressions))

(defun terms-of-sum (expression)
  "The list of the terms of EXPRESSION, which need not be a sum."
  (if (mplusp expression) (cdr expression) (list expression)))

(defun op-equalp (expression &rest operators)
  "Whether EXPRESSION is a call of one of the OPERATORS."
  (and (consp expression) (consp (car expression)) (member (caar expression) operators :test #'equal) t))

(defun mequalp (expression)
  (op-equalp expression 'mequal))

(defun mmminusp (expression)
  (op-equalp expression 'mminus))

(defun mnctimesp (expression)
  (op-equalp expression 'mnctimes))

(defun mncexptp (expression)
  (op-equalp expression 'mncexpt))

(defun mxorlistp (expression)
  "Whether EXPRESSION is a list or a matrix."
  (op-equalp expression 'mlist '$matrix))

(defun mrelationp (expression)
  (op-equalp expression 'mequal 'mnotequal 'mlessp 'mleqp 'mgreaterp 'mgeqp))

(defun onep (expression)
  "Whether EXPRESSION is the integer or the float 1."
  (and (numberp expression) (= expression 1)))

(defun specrepp (expression)
  "Whether EXPRESSION is in a special representation."
  (op-equalp expression 'mrat 'mpois))

(defun specdisrep (expression)
  "The general representation of EXPRESSION, which is in a special one. Each special
representation names its converter in the property GENERAL-FORM."
  (let ((converter (get (caar expression) 'general-form)))
    (if converter
        (funcall converter expression)
        (merror "There is no conversion from the representation ~S." (caar expression)))))

(defun specrepcheck (expression)
  "EXPRESSION in the general representation."
  (if (specrepp expression) (specdisrep expression) expression))

(defun ratdisrep (expression)
  (specrepcheck expression))

(defun like (a b)
  "Whether A and B are written the same in the general representation."
  (alike1 (specrepcheck a) (specrepcheck b)))

(defun assol (key alist)
  "The first pair of ALIST whose key is like KEY."
  (assoc key alist :test #'alike1))

(defun assolike (key alist)
  (cdr (assol key alist)))

(defun among (atom tree)
  "Whether ATOM occurs anywhere in the Lisp TREE."
  (if (atom tree) (eq atom tree) (some (lambda (branch) (among atom branch)) tree)))

(defun check-argument-count (form count)
  (unless (= (length (cdr form)) count)
    (argument-count-error (caar form) count count (cdr form))))

(defun oneargcheck (form)
  "Signals an error unless FORM has one argument."
  (check-argument-count form 1))

(defun twoargcheck (form)
  "Signals an error unless FORM has two arguments."
  (check-argument-count form 2))

(defun num1 (number)
  "The numerator of an integer or a fraction."
  (if (ratnump number) (second number) number))

(defun denom1 (number)
  "The denominator of an integer or a fraction."
  (if (ratnump number) (third number) 1))
