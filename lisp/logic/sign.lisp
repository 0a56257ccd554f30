;;;; `sign` and `csign`. The estimate of src/logic/ comes first; where it leaves the sign open, the
;;;; expression is put over a common denominator, with assumed equations substituted, and estimated again.

(in-package :maxima)

(defmvar $assume_pos nil
  "When true, a parameter whose sign the facts leave open counts as positive. See `assume_pos_pred`.
Example: block([assume_pos: true], sign(a + b)) => pos")

(defmvar $assume_pos_pred nil
  "A function that says which variables and calls are parameters for `assume_pos`. While it is
`false`, they are the variables, with or without subscripts.
Example: block([assume_pos: true, assume_pos_pred: symbolp], [sign(a), sign(a[1])]) => [pos,pnz]")

(defmvar $signbfloat t
  "While this is true, a constant whose sign cannot be bounded is evaluated as a bigfloat to find it.
Example: block([signbfloat: false], sign(%pi - 3)) => pos")

(defun sign-parameter-p (expression)
  "Whether `assume_pos` applies to EXPRESSION."
  (cond ((and (consp expression) (member (caar expression) '(mplus mtimes mexpt %log))) nil)
        ($assume_pos_pred (let (($assume_pos nil)) (eq (mfuncall $assume_pos_pred expression) t)))
        (t (or (symbolp expression) (and (consp expression) (member 'array (cdar expression)))))))

(defparameter *sign-cases*
  '(($neg $neg) ($zero $zero) ($pos $pos) ($nz $neg $zero) ($pn $neg $pos) ($pz $zero $pos) ($pnz $neg $zero $pos))
  "Each sign of a real value, with the definite signs that it leaves open.")

(defun sign-cases (sign)
  (cdr (assoc sign *sign-cases*)))

(defun definite-sign-p (sign)
  (member sign '($pos $neg $zero)))

(defun sharper-sign (a b)
  "What the signs A and B of one value say together."
  (cond ((eq a '$complex) b)
        ((not (sign-cases a)) (if (eq b '$zero) b a))
        (t (let ((common (remove-if-not (lambda (case) (member case (sign-cases b))) (sign-cases a))))
             (or (car (rassoc common *sign-cases* :test #'equal)) a)))))

(defun numeric-constant-p (expression)
  "Whether EXPRESSION is built from numbers, the numeric constants and built-in functions."
  (cond ((mnump expression) t)
        ((atom expression) (member expression '($%pi $%e $%i $%phi $%gamma)))
        (t (and (get (caar expression) 'operators)
                (not (member 'array (cdar expression)))
                (every #'numeric-constant-p (cdr expression))))))

(defun sign-by-digits (constant)
  "The sign of CONSTANT if evaluations at two precisions agree on its first twenty digits, else $PNZ."
  (flet ((value (digits)
           (ignore-errors (mbinding ('($fpprec) (list digits)) ($bfloat constant)))))
    (let ((coarse (value 40))
          (fine (value 80)))
      (if (and (mnump coarse) (mnump fine)
               (eq (quick-sign (sub (take '(mabs) fine) (mul (expt 10 20) (take '(mabs) (sub fine coarse))))) '$pos))
          (quick-sign fine)
          '$pnz))))

(defvar *rewriting-for-sign* nil
  "True during the algebra of a sign question, when the simplifier's own questions get only estimates.")

(defun full-sign (expression complex)
  "The sign of the simplified EXPRESSION. COMPLEX is as for `estimated-sign`."
  (let ((sign (estimated-sign expression complex)))
    (if (or (definite-sign-p sign) *rewriting-for-sign* (not (worth-rewriting-p expression)))
        sign
        (let* ((*rewriting-for-sign* t)
               (form (sign-normal-form expression)))
          (unless (alike1 form expression)
            (setq sign (sharper-sign sign (estimated-sign form complex))))
          (when (and (mtimesp form) (sign-cases sign))
            (let ((plain (mul (numeric-coefficient form) (sign-kernel form))))
              (setq sign (sharper-sign sign (estimated-sign plain complex)))))
          (let ((factored (and (not (definite-sign-p sign)) (factored-for-sign form))))
            (when (and factored (not (alike1 factored form)))
              (setq sign (sharper-sign sign (estimated-sign factored complex)))))
          (if (and $signbfloat (not (definite-sign-p sign)) (numeric-constant-p form))
              (let ((numeric (sign-by-digits form)))
                (if (eq numeric '$pnz) sign numeric))
              sign)))))

(defun csign-of (expression)
  "The sign of any EXPRESSION, or $COMPLEX or $IMAGINARY; functions are taken where they are real."
  (full-sign (specrepcheck expression) nil))

(defun check-has-sign (expression)
  (when (member expression '($und $ind $infinity))
    (merror "sign: sign of ~M is undefined." expression)))

(defmfun $sign (expression)
  "`sign(expr)`
What the facts show of the sign of a real expression: `pos`, `neg`, `zero`, `pz` (positive or zero),
`nz` (negative or zero), `pn` (positive or negative) or `pnz` (any). Variables are taken to lie where
the expression is real.
Example: [sign(%pi - 3), sign(x^2), sign(x^2 + x + 1), sign(x)] => [pos,pz,pos,pnz]
Example: (assume(a > b, b > 1), sign(a^2 - b)) => pos"
  (check-has-sign expression)
  (let ((sign (csign-of expression)))
    (cond ((definite-sign-p sign) sign)
          ((sign-cases sign) (sign-over-reals sign expression 0))
          ((or (statement-mentions-p expression '$%i) (numeric-constant-p expression))
           (merror "sign: argument cannot be imaginary; found ~M" expression))
          (t '$pnz))))

(defmfun $csign (expression)
  "`csign(expr)`
Like `sign`, but gives `imaginary` or `complex` for an expression that need not be real.
Example: [csign(2*%i), csign(1 + %i), csign(log(x)), csign(x^2)] => [imaginary,complex,complex,pz]"
  (let* ((expression (specrepcheck expression))
         (sign (full-sign expression t)))
    (if (and (eq sign '$complex) (not *rewriting-for-sign*) (numeric-constant-p expression))
        (let ((*rewriting-for-sign* t))
          (if (eql (ignore-errors (car (complex-pair expression))) 0) '$imaginary sign))
        sign)))

(defun csign (expression)
  "The sign of EXPRESSION, or T if it is not real."
  (let ((sign (csign-of expression)))
    (if (sign-cases sign) sign t)))

(defvar *complexsign* nil
  "True while a sign function works for `csign`, and may answer $COMPLEX or $IMAGINARY.")

(defun sign (expression)
  "For sign functions: leaves the sign of EXPRESSION in the variable SIGN, and returns it."
  (set 'sign (estimated-sign expression *complexsign*)))

(defun apply-sign-function (expression complex)
  "The answer that the `sign-function` of EXPRESSION's operator leaves in the variable SIGN, or returns."
  (let ((*complexsign* complex))
    (progv '(sign minus odds evens) '(nil nil nil nil)
      (let ((returned (funcall (get (caar expression) 'sign-function) expression)))
        (or (symbol-value 'sign) returned)))))
