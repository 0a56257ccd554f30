;;;; What differentiation knows beyond sums, products and powers: declared dependencies and
;;;; derivatives, total differentials, and the rules for sums, integrals and the like.

(in-package :maxima)

(defprop $diff %derivative verb)
(defprop %derivative $diff noun)
(defprop %derivative simpderiv operators)

(defprop $del %del verb)
(defprop $del %del alias)
(defprop %del $del noun)
(defprop %del $del reversealias)
(defprop $del "`del(x)`
The differential of `x`, as it appears in a total differential.
Example: diff(x^2) => 2*x*del(x)" help-text)

(defprop $derivlist "`derivlist(x_1, ..., x_n)`
As an argument of `ev`, has only the noun derivatives by the `x_i` carried out.
Example: ev('diff(x^2, x) + 'diff(y^2, y), derivlist(x)) => 'diff(y^2,y,1)+2*x" help-text)

(defprop $atomgrad "The property that holds the derivatives which `gradef` has given to a variable.
Example: (gradef(r, x, x/r), remove(r, atomgrad), diff(r, x)) => 'diff(r,x,1)" help-text)

(defmvar $dependencies (list '(mlist simp))
  "The dependencies that `depends` and `gradef` have declared.
Example: (depends(y, x), dependencies) => [y(x)]"
  no-reset)

(defmvar $gradefs (list '(mlist simp))
  "The functions whose derivatives `gradef` has defined.
Example: (gradef(f(x), g(x)), gradefs) => [f(x)]"
  no-reset)

(defun with-entry-for (call entries)
  "The Maxima list ENTRIES with CALL in place of the call of the same function, or at the end."
  (let ((old (find (caar call) (cdr entries) :key #'caar)))
    (if old (substitute call old entries) (append entries (list call)))))

(defun declare-dependency (name variables)
  "Makes VARIABLES those that NAME depends on, and gives the call of NAME that shows them."
  (unless (and name (symbolp name))
    (merror "depends: argument must be a symbol; found ~M" name))
  (dolist (variable variables)
    (unless (or (symbolp variable) ($subvarp variable))
      (merror "depends: argument must be a symbol; found ~M" variable)))
  (let* ((all (remove-duplicates variables :test #'alike1 :from-end t))
         (entry `((,name simp) ,@all)))
    (mputprop name all 'depends)
    (setq $dependencies (with-entry-for entry $dependencies))
    entry))

(defmfun $depends (&rest arguments)
  "`depends(f_1, x_1, ..., f_n, x_n)`
Declares for `diff` that each `f_i` depends on `x_i`. Either may be a list.
Example: (depends(y, x), diff(y^2, x)) => 2*y*'diff(y,x,1)"
  (when (oddp (length arguments))
    (merror "depends: number of arguments must be even; found: ~M" (length arguments)))
  (flet ((elements (e) (if ($listp e) (cdr e) (list e))))
    (cons '(mlist simp)
          (loop for (names variables) on arguments by #'cddr
                append (mapcar (lambda (name) (declare-dependency name (elements variables))) (elements names))))))

(defmspec $dependencies (form)
  (cons '(mlist simp)
        (mapcar (lambda (call)
                  (when (atom call)
                    (merror "dependencies: expected a call such as f(x); found: ~M" call))
                  (declare-dependency (caar call) (cdr call)))
                (cdr form))))

(defun define-variable-derivative (name variable derivative)
  "Makes DERIVATIVE the derivative of the variable NAME with respect to VARIABLE."
  (declare-dependency name (cons variable (mget name 'depends)))
  (mputprop name (acons variable derivative (remove variable (mget name '$atomgrad) :key #'car :test #'alike1))
            '$atomgrad)
  (add2lnc name $props)
  name)

(defun define-function-derivatives (call partials)
  "Makes PARTIALS the partial derivatives of CALL. Those that are missing stay nouns."
  (let* ((subscripted (eq (caar call) 'mqapply))
         (name (if subscripted (caar (cadr call)) (caar call)))
         (parameters (if subscripted (append (cdr (cadr call)) (cddr call)) (cdr call))))
    (unless (every #'symbolp parameters)
      (merror "gradef: the arguments of the function must be symbols; found: ~M" call))
    (when (> (length partials) (length parameters))
      (merror "gradef: more derivatives than arguments of ~M" call))
    (putprop name (cons parameters partials) 'grad)
    (setq $gradefs (with-entry-for `((,name simp) ,@parameters) $gradefs))
    call))

(defmspec $gradef (form)
  "`gradef(f(x_1, ..., x_n), g_1, ..., g_n)`, `gradef(a, x, expr)`
Defines the partial derivatives of the function `f`, or the derivative of the variable `a` with
respect to `x`.
Example: (gradef(f(x), 1/f(x)), diff(f(2*t), t)) => 2/f(2*t)"
  (let ((subject (cadr form)))
    (cond ((consp subject) (define-function-derivatives subject (mapcar #'meval (cddr form))))
          ((= (length form) 4) (define-variable-derivative subject (caddr form) (meval (cadddr form))))
          (t (merror "gradef: expected a call and its derivatives, or a variable, a variable and a derivative.")))))

(defun total-differential (e)
  "The sum of the partial derivatives of E, each times the differential of its variable."
  (if (mbagp e)
      (simplify (cons (list (caar e)) (mapcar #'total-differential (cdr e))))
      (let ((variables (loop for variable in (cdr (let (($listconstvars nil) ($listdummyvars nil)) ($listofvars e)))
                             append (or (mget variable 'depends) (list variable)))))
        (addn (mapcar (lambda (variable) (mul (sdiff e variable) (take '(%del) variable)))
                      (remove-duplicates variables :test #'alike1))
              t))))

(defun substitute-in-derivative (new old derivative)
  "DERIVATIVE as a derivative of NEW, if it is a derivative of the lower derivative OLD."
  (when (alike1 (cadr old) (cadr derivative))
    (let ((result (simplify `((%derivative) ,new ,@(cddr derivative)
                              ,@(loop for (variable order) on (cddr old) by #'cddr
                                      append (list variable (neg order)))))))
      (and (not (and (call-of-p result '%derivative) (some #'leads-with-minus-p (cddr result))))
           result))))

(defprop %integrate differentiate-integral derivative-rule)

(defun differentiate-integral (integral x)
  "The derivative of INTEGRAL with respect to X, by Leibniz's rule."
  (destructuring-bind (&optional integrand variable (lower nil definite) upper &rest others) (cdr integral)
    (flet ((inside ()
             (let ((derivative (sdiff integrand x)))
               (if (eql derivative 0) 0 (simplify `((%integrate) ,derivative ,@(cddr integral))))))
           (at-end (end)
             (let ((rate (sdiff end x)))
               (if (eql rate 0) 0 (mul rate (maxima-substitute end variable integrand))))))
      (cond (others nil)
            ((not definite) (if (alike1 variable x) integrand (inside)))
            (t (add (if (alike1 variable x) 0 (inside)) (sub (at-end upper) (at-end lower))))))))

(defun fixed-range-p (call x)
  "Whether the bounds of the sum or product CALL do not vary with X."
  (every (lambda (bound) (eql (sdiff bound x) 0)) (cdddr call)))

(defprop %sum differentiate-sum derivative-rule)

(defun differentiate-sum (sum x)
  "The derivative of SUM with respect to X, term by term."
  (when (fixed-range-p sum x)
    (let ((term (if (alike1 (caddr sum) x) 0 (sdiff (cadr sum) x))))
      (if (eql term 0) 0 (simplify `((%sum) ,term ,@(cddr sum)))))))

(defprop %product differentiate-product derivative-rule)

(defun differentiate-product (product x)
  "The derivative of PRODUCT with respect to X, through its logarithm."
  (when (fixed-range-p product x)
    (let ((rate (if (alike1 (caddr product) x) 0 (div (sdiff (cadr product) x) (cadr product)))))
      (mul product (simplify `((%sum) ,rate ,@(cddr product)))))))

(defprop mnctimes differentiate-dot-product derivative-rule)

(defun differentiate-dot-product (product x)
  "The derivative of the non-commutative PRODUCT with respect to X."
  (addn (loop for tail on (cdr product)
              for derivative = (sdiff (car tail) x)
              unless (eql derivative 0)
                collect (simplify `((mnctimes) ,@(ldiff (cdr product) tail) ,derivative ,@(cdr tail))))
        t))

(defprop mncexpt differentiate-dot-power derivative-rule)

(defun differentiate-dot-power (e x)
  "The derivative of the non-commutative power E with respect to X. A symbolic exponent that is free of X is
taken for a positive integer."
  (destructuring-bind (base exponent) (cdr e)
    (let ((derivative (sdiff base x)))
      (flet ((term (before)
               (ncmul (ncpower base before) derivative (ncpower base (sub exponent (add before 1))))))
        (cond ((and (integerp exponent) (plusp exponent))
               (addn (loop for before below exponent collect (term before)) t))
              ((or (mnump exponent) (not (free exponent x))) nil)
              ((eql derivative 0) 0)
              (t (let ((index (generate-index $genindex (list e))))
                   (take '(%sum) (term index) index 0 (sub exponent 1)))))))))
