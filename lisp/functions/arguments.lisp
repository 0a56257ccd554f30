;;;; Ways to look at the argument of a mathematical function, which the functions' rules share.

(in-package :maxima)

(defun summands-of (e)
  "The terms of E, which is its own only term unless it is a sum."
  (if (call-of-p e 'mplus) (cdr e) (list e)))

(defun multiplicands-of (e)
  "The factors of E, which is its own only factor unless it is a product."
  (if (call-of-p e 'mtimes) (cdr e) (list e)))

(defun cofactor-of (symbol term)
  "TERM divided by SYMBOL, if that is one of its factors."
  (let ((factors (multiplicands-of term)))
    (and (member symbol factors) (muln (remove symbol factors) t))))

(defun as-lisp-rational (e)
  "E as a Lisp integer or ratio, if it is a rational number."
  (cond ((integerp e) e)
        ((call-of-p e 'rat) (/ (cadr e) (caddr e)))))

(defun from-lisp-rational (q)
  "The Lisp integer or ratio Q as an expression."
  (div (numerator q) (denominator q)))

(defun rational-coefficient-of (term)
  "The rational factor of TERM as a Lisp number, which is 1 if it shows none."
  (or (as-lisp-rational (car (multiplicands-of term))) 1))

(defun within-size-p (e limit)
  "Whether E has at most LIMIT operators and leaves."
  (labels ((fits (part) (and (>= (decf limit) 0) (or (atom part) (every #'fits (cdr part))))))
    (fits e)))

(defun affordable-sign (e)
  "`csign` for the simplifier's own questions, which are worth algebra only when they are small."
  (if (within-size-p e 60) ($csign e) (estimated-sign e t)))

(defun known-sign-p (e &rest signs)
  "Whether the sign of E is known to be one of SIGNS."
  (member (affordable-sign e) signs))

(defun known-real-p (e)
  "Whether E is known to be real."
  (not (known-sign-p e '$complex '$imaginary)))

(defun known-less-p (a b)
  "Whether A is known to be less than B."
  (known-sign-p (sub b a) '$pos))

(defun known-at-most-p (a b)
  "Whether A is known not to exceed B."
  (known-sign-p (sub b a) '$pos '$pz '$zero))

(defun outside-domain-error (operator x)
  "Reports that OPERATOR has no value at X."
  (merror "~M: ~A~M isn't in the domain of ~M." operator (if (eq operator '%tan) "" "argument ") x operator))

(defun special-value-at (operator x)
  "The value at X in the SPECIAL-VALUES of OPERATOR, a list of (point value) formulas."
  (when (or (atom x) ($constantp x))
    (let ((entry (find-if (lambda (entry) (alike1 x (formula-at (car entry) nil))) (get operator 'special-values))))
      (cond ((null entry) nil)
            ((eq (cadr entry) :pole) (outside-domain-error operator x))
            (t (formula-at (cadr entry) nil))))))
