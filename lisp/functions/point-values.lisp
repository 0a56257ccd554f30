;;;; Values at a point: `at`, its noun, and the values that `atvalue` declares.
;;;;
;;;; A point is a list of equations. The ATVALUES property of a function lists entries
;;;; (ORDERS ARGUMENTS VALUE): the order of the derivative by each argument, the arguments with @1,
;;;; @2, ... for those that may be anything, and the value in terms of these.

(in-package :maxima)

(defprop $at %at verb)
(defprop %at $at noun)
(defprop %at simplify-at-noun operators)

(defun point-equations (who point)
  "The list of the equations of POINT, which is one equation or a list of them."
  (let ((equations (mapcar #'specrepcheck (if ($listp point) (cdr point) (list point)))))
    (dolist (equation equations equations)
      (unless (mequalp equation)
        (merror "~A: expected an equation or a list of equations; found: ~M" who point)))))

(defun argument-placeholder (position)
  "The symbol @POSITION."
  (intern (format nil "$@~D" position) :maxima))

(defun argument-placeholders (arguments)
  (let ((position 0))
    (mapcar (lambda (argument) (declare (ignore argument)) (argument-placeholder (incf position))) arguments)))

(defun order-by-variable (derivative variable)
  "How often DERIVATIVE differentiates by VARIABLE."
  (loop for (by order) on (cddr derivative) by #'cddr
        when (alike1 by variable) return order
        finally (return 0)))

(defun derivative-variables (derivative)
  (loop for variable in (cddr derivative) by #'cddr collect variable))

(defun call-and-orders (e)
  "Two values: the call that E is or differentiates, and the order of the derivative by each argument.
NIL if E is differentiated by something that is not just one of the arguments."
  (let* ((derivative (and (call-of-p e '%derivative) e))
         (call (if derivative (cadr e) e)))
    (when (and (not (leaf-expression-p call))
               (every (lambda (variable)
                        (let ((uses (remove-if (lambda (argument) (freeof variable argument)) (cdr call))))
                          (and uses (null (cdr uses)) (alike1 (car uses) variable))))
                      (derivative-variables derivative)))
      (values call (mapcar (lambda (argument) (order-by-variable derivative argument)) (cdr call))))))

(defmfun $atvalue (expression point value)
  "`atvalue(f(x, ...), x = a, c)`, `atvalue('diff(f(x, ...), x), [x = a, ...], c)`
Declares for `at` that a function, or a derivative of it, has the value `c` at a point.
Example: (atvalue(f(x, y), x = 0, y^2), at(f(u, v) + u, u = 0)) => v^2"
  (multiple-value-bind (call orders) (call-and-orders (specrepcheck expression))
    (unless (and call (not (call-of-p call 'mplus 'mtimes 'mexpt 'mqapply)))
      (merror "atvalue: expected a function call or a derivative of one; found: ~M" expression))
    (let* ((equations (point-equations "atvalue" point))
           (name (caar call))
           (placeholders (argument-placeholders (cdr call)))
           (renaming (cons '(mlist) (loop for argument in (cdr call) for placeholder in placeholders
                                          unless (mnump argument) collect `((mequal) ,argument ,placeholder))))
           (arguments (loop for argument in (cdr call) for placeholder in placeholders
                            for equation = (find argument equations :key #'cadr :test #'alike1)
                            collect (cond (equation (caddr equation)) ((mnump argument) argument) (t placeholder))))
           (general-value ($psubstitute renaming value)))
      (mputprop name
                (cons (list orders arguments general-value)
                      (remove-if (lambda (entry) (and (alike (car entry) orders) (alike (cadr entry) arguments)))
                                 (mget name 'atvalues)))
                'atvalues)
      (add2lnc name $props)
      general-value)))

(defun declared-point-value (name orders arguments)
  "What `atvalue` has declared for the derivative of NAME of the given ORDERS at ARGUMENTS, or NIL."
  (let ((placeholders (argument-placeholders arguments)))
    (loop for (known-orders pattern value) in (mget name 'atvalues)
          when (and (alike known-orders orders)
                    (every (lambda (wanted argument placeholder) (or (eq wanted placeholder) (alike1 wanted argument)))
                           pattern arguments placeholders))
            return ($psubstitute (cons '(mlist) (mapcar (lambda (old new) `((mequal) ,old ,new)) placeholders arguments))
                                 value))))

(defun point-value-by-declaration (e point)
  "The value of the call or derivative E at POINT, if `atvalue` has declared it."
  (let ((function (if (call-of-p e '%derivative) (cadr e) e)))
    (when (and (consp function) (mget (caar function) 'atvalues))
      (multiple-value-bind (call orders) (call-and-orders e)
        (and call (declared-point-value (caar call) orders
                                        (mapcar (lambda (argument) (value-at-point argument point)) (cdr call))))))))

(defun at-noun (e point)
  (ftake '%at e (if (cdr point) (cons '(mlist simp) point) (car point))))

(defun declared-variables-of (e)
  "The variables that `depends` has declared for the variables of E."
  (loop for variable in (cdr ($listofvars e))
        append (mget (if (atom variable) variable (caar variable)) 'depends)))

(defun operation-at-point (e variables point)
  "E, an operation with respect to VARIABLES, at POINT. An equation that mentions one of them, or
sets a variable that E depends on by declaration, can only be applied afterwards: it stays in an `at` noun."
  (multiple-value-bind (inner outer) (split-by-occurrence (append variables (declared-variables-of (cadr e))) point)
    (let* ((held (some (lambda (early) (some (lambda (late) (depends (caddr early) (cadr late))) outer)) inner))
           (inner (if held '() inner))
           (outer (if held point outer))
           (operation (simplify `((,(caar e)) ,(value-at-point (cadr e) inner) ,(caddr e)
                                  ,@(mapcar (lambda (part) (value-at-point part inner)) (cdddr e))))))
      (cond ((null outer) operation)
            ((call-of-p operation (caar e)) (at-noun operation outer))
            (t (value-at-point operation outer))))))

(defun without-equations-for (variables point)
  (remove-if (lambda (equation) (member (cadr equation) variables :test #'alike1)) point))

(defun binder-at-point (e point)
  "E, which binds a variable as a sum does, at POINT. The variable is renamed if POINT mentions it."
  (destructuring-bind (body variable &rest bounds) (cdr e)
    (let* ((inner (without-equations-for (list variable) point))
           (name (if (every (lambda (equation) (freeof variable equation)) inner)
                     variable
                     (preferred-index (cons e point)))))
      (simplify `((,(caar e)) ,(value-at-point (substitute-free name variable body) inner) ,name
                  ,@(mapcar (lambda (bound) (value-at-point bound point)) bounds))))))

(defun nested-point (inner outer)
  "The one point that has the effect of INNER and then OUTER."
  (append (mapcar (lambda (equation) `((mequal simp) ,(cadr equation) ,(value-at-point (caddr equation) outer))) inner)
          (without-equations-for (mapcar #'cadr inner) outer)))

(defun value-at-point (e point)
  "E with the equations of POINT applied at the same time."
  (let* ((e (specrepcheck e))
         (equation (find e point :key #'cadr :test #'alike1)))
    (cond (equation (caddr equation))
          ((leaf-expression-p e) e)
          ((point-value-by-declaration e point))
          ((call-of-p e '%at) (value-at-point (cadr e) (nested-point (point-equations "at" (caddr e)) point)))
          ((call-of-p e '%derivative) (operation-at-point e (derivative-variables e) point))
          ((and (call-of-p e '%integrate) (= (length e) 3)) (operation-at-point e (cddr e) point))
          ((and (call-of-p e '%integrate '%sum '%product '%lsum '%limit '%laplace '%ilt) (cdddr e)) (binder-at-point e point))
          (t (map-arguments (lambda (part) (value-at-point part point)) e)))))

(defmfun $at (expression point)
  "`at(expr, x = a)`, `at(expr, [x = a, y = b, ...])`
The value of `expr` at a point. A derivative by one of the variables stays inside an `at` noun,
unless `atvalue` has declared its value.
Example: at(x^2 + diff(f(x), x), x = 3) => 'at('diff(f(x),x,1),x = 3)+9"
  (value-at-point expression (point-equations "at" point)))

(defun simplify-at-noun (form power simplified)
  "The simplifier of the noun of `at`: it drops the equations that do not matter, and sorts the rest."
  (declare (ignore power))
  (unless (= (length form) 3)
    (merror "at: expected 2 arguments; found: ~M" (length (cdr form))))
  (let* ((body (simpcheck (cadr form) simplified))
         (point (remove-if-not (lambda (equation) (depends body (cadr equation)))
                               (point-equations "at" (simpcheck (caddr form) simplified)))))
    (cond ((null point) body)
          ((cdr point) `((%at simp) ,body ,($sort (cons '(mlist simp) point))))
          (t `((%at simp) ,body ,(car point))))))

(defprop %at differentiate-at derivative-rule)

(defun differentiate-at (call x)
  "The derivative of the `at` noun CALL with respect to X, if its point is fixed."
  (let ((point (point-equations "at" (caddr call))))
    (cond ((some (lambda (equation) (depends (caddr equation) x)) point) nil)
          ((find x point :key #'cadr :test #'alike1) 0)
          (t (value-at-point (sdiff (cadr call) x) point)))))

(defmfun $derivdegree (expression dependent variable)
  "`derivdegree(expr, y, x)`
The highest order of the derivatives of `y` by `x` in `expr`.
Example: derivdegree('diff(y, x, 2) + 'diff(y, x)^3, y, x) => 2"
  (let ((orders (list 0)))
    (visit-calls (lambda (call)
                   (when (and (call-of-p call '%derivative) (alike1 (cadr call) dependent))
                     (push (order-by-variable call variable) orders)))
                 expression)
    (simplify (cons '($max) (if (cdr orders) (butlast orders) orders)))))
