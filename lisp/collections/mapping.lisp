;;;; Mapping through nested expressions, and other work on whole lists.

(in-package :maxima)

(defun common-operator-p (expressions)
  "Whether `map` can take all EXPRESSIONS apart and finds the same operator in each."
  (and (notany #'$mapatom expressions)
       (every (lambda (other) (alike1 ($op other) ($op (car expressions)))) (cdr expressions))))

(defun list-or-matrix-p (expression)
  (call-of-p expression 'mlist '$matrix))

(defun check-equal-lengths (expressions)
  (when (and $maperror (notevery (lambda (other) (= ($length other) ($length (car expressions)))) (cdr expressions)))
    (merror "fullmap: arguments must have same formal structure; found: ~M" (cons '(mlist) expressions))))

(defun map-to-leaves (function expressions)
  "Descends into EXPRESSIONS as long as they have a common operator, and there applies FUNCTION."
  (cond ((common-operator-p expressions)
         (check-equal-lengths expressions)
         (apply #'$map (lambda (&rest parts) (map-to-leaves function parts)) expressions))
        (t (mapply function expressions))))

(defmfun $fullmap (function expression &rest others)
  "`fullmap(f, expr_1, ..., expr_n)`
Like `map`, but goes down through the parts as long as the expressions have the same operator.
Example: fullmap(f, a + b*c) => f(b)*f(c)+f(a)"
  (let ((expressions (cons expression others)))
    (cond ((common-operator-p expressions))
          ($maperror (merror "fullmap: arguments must have same operators; found: ~M" (cons '(mlist) expressions)))
          ($mapprint (mtell "fullmap: calling 'apply'.~%")))
    (map-to-leaves function expressions)))

(defun map-through-lists (function expressions)
  "Descends into EXPRESSIONS as long as all are lists or matrices, and there applies FUNCTION."
  (cond ((every #'list-or-matrix-p expressions)
         (check-equal-lengths expressions)
         (simplifya (cons (if (some (lambda (e) (call-of-p e '$matrix)) expressions) '($matrix) '(mlist))
                          (apply #'mapcar (lambda (&rest parts) (map-through-lists function parts))
                                 (mapcar #'cdr expressions)))
                    t))
        (t (mapply function expressions))))

(defmfun $fullmapl (function list &rest others)
  "`fullmapl(f, list_1, ..., list_n)`
Like `fullmap`, but goes down only through lists and matrices.
Example: fullmapl(f, [a + b, [c]]) => [f(b+a),[f(c)]]"
  (dolist (argument (cons list others))
    (unless (list-or-matrix-p argument)
      (merror "fullmapl: argument must be a list or matrix; found: ~M" argument)))
  (map-through-lists function (cons list others)))

(defmfun $outermap (function first &rest others)
  "`outermap(f, a_1, ..., a_n)`
Applies `f` to every combination of one element from each argument. The result is nested as `a_1`,
and inside that as `a_2`, and so on. What is neither a list nor a matrix counts as one element.
Example: outermap(f, [a, b], [1, 2]) => [[f(a,1),f(a,2)],[f(b,1),f(b,2)]]"
  (labels ((combine (chosen remaining)
             (if remaining
                 (map-through-lists (lambda (element) (combine (cons element chosen) (cdr remaining)))
                                    (list (car remaining)))
                 (mapply function (reverse chosen)))))
    (combine nil (cons first others))))

(defun stored-parts (call)
  (if (call-of-p call 'mqapply) (cddr call) (cdr call)))

(defun map-stored-parts (function expression)
  "EXPRESSION with the Lisp FUNCTION applied to its parts as they are stored, if it has any."
  (if ($mapatom expression)
      expression
      (simplify (with-other-arguments expression (append (ldiff (cdr expression) (stored-parts expression))
                                                         (mapcar function (stored-parts expression)))))))

(defun scan-downwards (function expression)
  "Applies FUNCTION to EXPRESSION and then to the parts of the result. A result that merely wraps
EXPRESSION is entered below it."
  (flet ((scan-parts (whole) (map-stored-parts (lambda (part) (scan-downwards function part)) whole)))
    (let ((result (specrepcheck (mfuncall function expression))))
      (if (and (not ($mapatom result)) (alike (stored-parts result) (list expression)))
          (map-stored-parts #'scan-parts result)
          (scan-parts result)))))

(defun scan-upwards (function expression)
  "Applies FUNCTION to the parts of EXPRESSION, and then to the whole."
  (mfuncall function (map-stored-parts (lambda (part) (scan-upwards function part)) expression)))

(defmfun $scanmap (function expression &optional (direction nil direction-p))
  "`scanmap(f, expr)`, `scanmap(f, expr, bottomup)`
Applies `f` to `expr`, then to the parts of the result, and so on down. With `bottomup` the parts
come first.
Example: scanmap(f, g(a, b)) => f(g(f(a),f(b)))"
  (cond ((not direction-p) (scan-downwards function (specrepcheck expression)))
        ((eq direction '$bottomup) (scan-upwards function (specrepcheck expression)))
        (t (merror "scanmap: third argument must be 'bottomup', if present; found: ~M" direction))))

(defparameter *nary-functions* '(mplus mtimes mand mor $max $min $append $union)
  "The built-in functions to which `xreduce` hands all elements at once.")

(defmfun $xreduce (function collection &optional (initial nil initial-p))
  "`xreduce(f, list)`, `xreduce(f, list, initial)`
Like `lreduce` on a list or set, but calls `f` once with all elements if it is known or declared `nary`.
Example: [xreduce(\"+\", [a, b, c]), xreduce(max, []), xreduce(f, {a, b, c})] => [c+b+a,minf,f(f(a,b),c)]"
  (let* ((elements (require-list-or-set collection '$xreduce))
         (operands (if initial-p (cons initial elements) elements))
         (operator (if (stringp function) (getopr function) function)))
    (cond ((or (member operator *nary-functions*) (and (symbolp operator) (get operator '$nary)))
           (mapply function operands))
          (operands ($lreduce function (cons '(mlist simp) operands)))
          (t (merror "xreduce: either a nonempty list or an initial value must be given.")))))

(defmfun $lmax (collection)
  "`lmax(list)`
The `max` of the elements of a list or set.
Example: [lmax([1, 3, 2]), lmax({})] => [3,minf]"
  (simplify (cons '($max) (require-list-or-set collection '$lmax))))

(defmfun $lmin (collection)
  "`lmin(list)`
The `min` of the elements of a list or set.
Example: lmin({2, x, 1}) => min(1,x)"
  (simplify (cons '($min) (require-list-or-set collection '$lmin))))

(defmfun $permut (list)
  "`permut(list)`
The list of the distinct arrangements of the elements of `list`.
Example: permut([a, b]) => [[a,b],[b,a]]"
  ($listify ($permutations list)))

(defmfun $copy (expression)
  "`copy(expr)`
A copy of `expr` at all levels, so that assigning to an element of a nested list or a matrix does not
change the original. Arrays inside it are shared.
Example: (a: [1, [2]], b: copy(a), b[2][1]: x, [a, b]) => [[1,[2]],[1,[x]]]"
  (copy-tree expression))
