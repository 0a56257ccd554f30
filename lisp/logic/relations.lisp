;;;; Deciding relations from the facts: order, `equal`, `compare` and `zeroequiv`.
;;;; A decision is T, NIL, or the relation itself when the facts leave it open.

(in-package :maxima)

(defun mevalp-relation (relation)
  "Decides RELATION, whose sides are evaluated."
  (unless (= (length relation) 3)
    (argument-count-error (caar relation) 2 2 (cdr relation)))
  (destructuring-bind (left right) (cdr relation)
    (let ((answer (ecase (caar relation)
                    (mgreaterp (mgrp left right))
                    (mgeqp (mgqp left right))
                    (mlessp (mgrp right left))
                    (mleqp (mgqp right left))
                    ($equal (meqp left right))
                    ($notequal (mnqp left right))
                    (mequal (like left right))
                    (mnotequal (not (like left right))))))
      (if (truth-value-p answer) answer (simplify relation)))))

(defun structured-value-p (expression)
  "Whether EXPRESSION is a collection, a relation, a function, a string or an array, and so no number."
  (if (atom expression)
      (not (or (numberp expression) (symbolp expression)))
      (member (caar expression)
              '(mlist $matrix $set lambda mequal mnotequal mgreaterp mgeqp mlessp mleqp $equal $notequal))))

(defun order-sign (a b)
  "The sign of A - B; $PNZ if they are not numbers of any kind, and NIL if it is known not to be real."
  (if (some (lambda (side) (or (structured-value-p side) (member side '(t nil $und $ind $infinity)))) (list a b))
      '$pnz
      (let* ((difference (sub (specrepcheck a) (specrepcheck b)))
             (sign (full-sign difference nil)))
        (cond ((sign-cases sign) sign)
              ((if (eq sign '$imaginary) (estimated-nonzero-p difference) (complex-literal-p difference)) nil)
              (t '$pnz)))))

(defun complex-literal-p (expression)
  "Whether EXPRESSION is a real constant plus a multiple of %i that is not zero."
  (and (numeric-constant-p expression)
       (let ((parts (multiple-value-list (visible-complex-parts expression))))
         (and (car parts) (estimated-nonzero-p (cadr parts))))))

(defun visible-complex-parts (expression)
  "The real and imaginary parts of EXPRESSION, if each of its terms is real or imaginary."
  (let ((real '()) (imaginary '()))
    (dolist (term (summands-of expression) (values (addn real t) (mul -1 '$%i (addn imaginary t))))
      (case (estimated-sign term t)
        ($complex (return nil))
        ($imaginary (push term imaginary))
        (t (push term real))))))

(defun mgrp (a b)
  "Decides A > B."
  (case (order-sign a b)
    ($pos t)
    (($neg $zero $nz nil) nil)
    (t (list '(mgreaterp simp) a b))))

(defun mgqp (a b)
  "Decides A >= B."
  (case (order-sign a b)
    (($pos $zero $pz) t)
    (($neg nil) nil)
    (t (list '(mgeqp simp) a b))))

(defun mlsp (a b)
  "Decides A < B."
  (mgrp b a))

(defun mnqp (a b)
  "Decides notequal(A, B)."
  (let ((answer (meqp a b)))
    (if (truth-value-p answer) (not answer) (list '($notequal simp) a b))))

(defun meqp (a b)
  "Decides equal(A, B)."
  (let ((answer (equal-values (specrepcheck a) (specrepcheck b))))
    (if (truth-value-p answer) answer (list '($equal simp) a b))))

(defun equal-values (a b)
  "T, NIL or $UNKNOWN."
  (flet ((either (&rest symbols) (or (member a symbols) (member b symbols))))
    (cond ((either '$und '$ind) nil)
          ((alike1 a b) t)
          ((either '$infinity) nil)
          ((or (structured-value-p a) (structured-value-p b)) (equal-structures a b))
          ((either t nil) (and (not (numeric-constant-p a)) (not (numeric-constant-p b))
                               (not (and (truth-value-p a) (truth-value-p b)))
                               '$unknown))
          ((and (named-array-p a) (named-array-p b)) (equal-named-arrays a b))
          (t (let* ((difference (sub a b))
                    (sign (full-sign difference t)))
               (cond ((eq sign '$zero) t)
                     ((member sign '($pos $neg $pn)) nil)
                     ((sign-cases sign) '$unknown)
                     ((or (estimated-nonzero-p difference) (member (full-sign difference nil) '($pos $neg))) nil)
                     ((and (among '$%i difference)
                           (member (full-sign (sub (mul '$%i a) (mul '$%i b)) t) '($pos $neg $pn)))
                      nil)
                     (t '$unknown)))))))

(defun equal-elements (as bs)
  "Whether the Lisp lists AS and BS are equal in each place: T, NIL or $UNKNOWN."
  (and (= (length as) (length bs))
       (let ((all t))
         (loop for a in as
               for b in bs
               do (case (meqp a b)
                    ((t))
                    ((nil) (return nil))
                    (t (setq all '$unknown)))
               finally (return all)))))

(defun equal-structures (a b)
  (cond ((or (stringp a) (stringp b)) nil)
        ((and (arrayp a) (arrayp b))
         (flet ((elements (array) (loop for at below (array-total-size array) collect (row-major-aref array at))))
           (and (equal (array-dimensions a) (array-dimensions b)) (equal-elements (elements a) (elements b)))))
        ((or (atom a) (atom b) (not (eq (caar a) (caar b)))) nil)
        ((eq (caar a) '$set) (equal-sets (cdr a) (cdr b)))
        ((eq (caar a) 'lambda) (equal-lambdas a b))
        (t (equal-elements (cdr a) (cdr b)))))

(defun equal-sets (as bs)
  (flet ((memberships (elements others)
           (mapcar (lambda (element)
                     (let ((answers (mapcar (lambda (other) (meqp element other)) others)))
                       (cond ((member t answers) t) ((some #'identity answers) '$unknown))))
                   elements)))
    (let ((answers (append (memberships as bs) (memberships bs as))))
      (cond ((member nil answers) nil)
            ((member '$unknown answers) '$unknown)
            (t t)))))

(defun equal-lambdas (a b)
  "Compares the bodies of two lambda expressions after giving their parameters the same names."
  (let ((names (mapcar (lambda (parameter) (declare (ignore parameter)) (gensym)) (cdadr a))))
    (flet ((body (function)
             (mapcar (lambda (form)
                       (loop for name in names
                             for parameter in (cdadr function)
                             do (setq form (maxima-substitute name parameter form)))
                       (simplify form))
                     (cddr function))))
      (and (= (length (cadr a)) (length (cadr b)))
           (if (= (length a) (length b)) (equal-elements (body a) (body b)) '$unknown)))))

(defun named-array-p (name)
  (and (symbolp name) (or (mget name 'array) (mget name 'hashar))))

(defun equal-named-arrays (a b)
  "Arrays with the same defining function are equal; others are compared by shape and contents."
  (let ((first (mget a 'aexpr))
        (second (mget b 'aexpr)))
    (flet ((of (function name) (meval `((,function) ,name))))
      (let* ((same-shape (alike1 ($rest (of '$arrayinfo a)) ($rest (of '$arrayinfo b))))
             (contents (and same-shape (equal-values (of '$listarray a) (of '$listarray b)))))
        (cond ((not (and first second)) contents)
              ((and same-shape (not contents)) nil)
              (t (equal-lambdas first second)))))))

(defun simp-equal (form power simplified)
  "Simplifies the sides of `equal` or `notequal`."
  (declare (ignore power))
  (unless (= (length form) 3)
    (argument-count-error (caar form) 2 2 (cdr form)))
  (list (list (caar form) 'simp) (simplifya (cadr form) simplified) (simplifya (caddr form) simplified)))

(defprop $equal simp-equal operators)

(defprop $equal "`equal(a, b)`
The relation that `a` and `b` have the same value, where `a = b` says that they have the same form.
`is`, `if`, `and`, `or` and `not` decide it.
Example: [is(equal((x + 1)^2, x^2 + 2*x + 1)), is(equal(x, x + 1)), is(equal(x, y))] => [true,false,unknown]"
  help-text)

(defprop $notequal simp-equal operators)

(defprop $notequal "`notequal(a, b)`
The negation of `equal(a, b)`.
Example: is(notequal(exp(x), 0)) => true"
  help-text)

(defmfun $compare (a b)
  "`compare(a, b)`
The strongest of \"<\", \"<=\", \"=\", \">=\", \">\" and \"#\" that is known to hold between `a` and `b`;
`notcomparable` if they differ and are not both real; otherwise `unknown`.
Example: [compare(1, 2), compare(x, abs(x)), compare(%i, 1), compare(x, 1)] => [\"<\",\"<=\",notcomparable,unknown]"
  (cond ((intersection (list a b) '($infinity $und $ind)) '$notcomparable)
        ((and (infinite-value a) (eq (infinite-value a) (infinite-value b))) "=")
        ((and (ordered-value-p a) (ordered-value-p b))
         (case (sign-over-reals (order-sign a b) a b)
           ($pos ">") ($neg "<") ($zero "=") ($pz ">=") ($nz "<=") ($pn "#") (t '$unknown)))
        ((or (alike1 a b) (eq (meqp a b) t)) "=")
        (t '$notcomparable)))

(defun infinite-value (e)
  "$INF or $MINF if E is one of them, perhaps scaled by a factor of known sign or shifted by a real term."
  (cond ((atom e) (find e '($inf $minf)))
        ((or (mplusp e) (mtimesp e))
         (let ((unbounded (remove-if-not (lambda (part) (or (among '$inf part) (among '$minf part))) (cdr e))))
           (and unbounded
                (null (cdr unbounded))
                (infinite-value (car unbounded))
                (case (estimated-sign e t) ($pos '$inf) ($neg '$minf)))))))

(defun ordered-value-p (expression)
  "Whether EXPRESSION is real, or `inf` or `minf`."
  (and (not (structured-value-p expression))
       (not (member expression '(t nil $ind)))
       (sign-cases (estimated-sign expression nil))))

(defparameter *zeroequiv-points* '((37 . 100) (113 . 71) (-59 . 83) (311 . 97) (-241 . 89) (7 . 113))
  "The fractions at which `zeroequiv` evaluates its expression.")

(defun vanishing-at (expression variable point)
  "T if EXPRESSION shrinks with the working precision at POINT, NIL if it does not, else $DONTKNOW."
  (flet ((size (digits)
           (ignore-errors
            (mbinding ('($fpprec) (list digits))
              (take '(mabs) ($expand ($bfloat (maxima-substitute ($bfloat point) variable expression))))))))
    (let ((coarse (size 30))
          (fine (size 90)))
      (cond ((not (and (mnump coarse) (mnump fine))) '$dontknow)
            ((zerop1 fine) t)
            (t (eq (mgrp (if (zerop1 coarse) (div 1 (expt 10 30)) coarse) (mul (expt 10 30) fine)) t))))))

(defmfun $zeroequiv (expression variable)
  "`zeroequiv(expr, x)`
Tests at six real points, with 30 and 90 digits, whether `expr` is zero for all `x`. So `true` is
strong evidence and no proof. The answer is `dontknow` if `expr` has other variables, or no numeric value.
Example: [zeroequiv(sin(2*x) - 2*sin(x)*cos(x), x), zeroequiv(%e^x + x, x)] => [true,false]"
  (let ((answers (mapcar (lambda (point)
                           (vanishing-at (specrepcheck expression) variable (div (car point) (cdr point))))
                         *zeroequiv-points*)))
    (cond ((member nil answers) nil)
          ((> (count t answers) 3) t)
          (t '$dontknow))))

(defmfun $unknown (expression)
  "`unknown(expr)`
Whether `expr` calls a function that the simplifier does not know.
Example: [unknown(f(x) + 1), unknown(sin(x) + 1)] => [true,false]"
  (let ((expression (specrepcheck expression)))
    (cond ((or (atom expression) (mnump expression) (member 'array (cdar expression))) nil)
          ((or (get (caar expression) 'operators) (member (caar expression) '(mplus mtimes mexpt mlist)))
           (some #'$unknown (cdr expression)))
          (t t))))
