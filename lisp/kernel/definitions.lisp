;;;; Defining functions and macros, and looking their definitions up.
;;;;
;;;; A definition is a lambda expression in a Maxima-level property of its name: MEXPR for a
;;;; function, MMACRO for a macro, AEXPR for a memoizing or subscripted function, and NOUN-DEFINITION
;;;; for a noun, which is never called.

(in-package :maxima)

(defmvar $functions (list '(mlist simp))
  "The functions that `:=` and `define` have defined, each with its parameters.
Example: (f(x) := x^2, functions) => [f(x)]"
  no-reset :properties ((assign 'neverset)))

(defmvar $macros (list '(mlist simp))
  "The macros that `::=` has defined, each with its parameters.
Example: (m(x) ::= x, macros) => [m(x)]"
  no-reset :properties ((assign 'neverset)))

(defun parameter-variable (parameter lastp)
  "The variable of a PARAMETER that is written x, 'x, or if LASTP also [x] or ['x]."
  (let ((single (if (and lastp (call-of-p parameter 'mlist) (= (length parameter) 2))
                    (cadr parameter)
                    parameter)))
    (if (call-of-p single 'mquote) (cadr single) single)))

(defun quoted-parameter-p (parameter)
  (call-of-p (if (call-of-p parameter 'mlist) (cadr parameter) parameter) 'mquote))

(defun bindable-name-p (name)
  "Whether NAME can be a parameter."
  (and (symbolp name) (not (member name '(t nil))) (not (eq (get name 'assign) 'neverset))))

(defun check-parameters (who parameters)
  "Signals an error that starts with WHO unless PARAMETERS are distinct variables."
  (let ((seen '()))
    (do ((tail parameters (cdr tail)))
        ((null tail))
      (let ((variable (parameter-variable (car tail) (null (cdr tail)))))
        (cond ((not (bindable-name-p variable))
               (merror "~A: parameter must be a symbol and must not be a system constant; found: ~:M" who (car tail)))
              ((member variable seen)
               (merror "~A: ~M occurs more than once in the parameter list" who variable)))
        (push variable seen)))))

(defun check-lambda-expression (expression)
  "Signals an error unless EXPRESSION is a well-formed lambda expression."
  (unless (call-of-p (cadr expression) 'mlist)
    (merror "lambda: first argument must be a list; found: ~M" (cadr expression)))
  (unless (cddr expression)
    (merror "lambda: no body present"))
  (check-parameters "lambda" (cdadr expression)))

(defun built-in-operator-p (name)
  "Whether NAME belongs to the syntax or to the simplifier, and so cannot be defined."
  (let ((initial (char (symbol-name name) 0)))
    (cond ((member name '(t nil $all $allbut $%% $set $matrix lambda)))
          ((char= initial #\%) (and (get name 'operators) (not (mget name 'oldrules))))
          ((char= initial #\M) (and (or (get name 'operators) (get name 'op) (get name 'mfexpr*)) t)))))

(defun check-function-name (name)
  "Signals an error if NAME cannot be defined."
  (when (built-in-operator-p name)
    (merror "define: function name cannot be a built-in operator or special symbol; found: ~:M"
            (if (stringp (getop name)) (format nil "~S" (getop name)) name))))

(defun make-definition (parameters body)
  (list '(lambda simp) (cons '(mlist) parameters) body))

(defun remove-call-from-list (name information-list)
  "Removes the call of NAME from INFORMATION-LIST, in place."
  (setf (cdr information-list)
        (remove-if (lambda (entry) (and (consp entry) (eq (caar entry) name))) (cdr information-list))))

(defun remove-function-definition (name)
  "Removes the function or macro NAME, and returns true if there was one."
  (when (mgetl name '(mexpr mmacro noun-definition))
    (when (mget name 'observer)
      (stop-observing name))
    (mremprop name 'noun-definition)
    (remove-call-from-list name $functions)
    (remove-call-from-list name $macros)
    (mremprop name 'mexpr)
    (mremprop name 'mmacro)
    t))

(defun inert-noun-p (name)
  "Whether NAME is a noun that the user has asked for, whose calls stay as they are whatever its definition."
  (let ((verb (get name 'noun)))
    (and verb (or (get verb 'declared-noun) (not (eq (get verb 'alias) name))))))

(defun define-named-function (head body indicator information-list)
  "Stores the definition of HEAD under INDICATOR, and notes it in INFORMATION-LIST."
  (let ((name (caar head)))
    (check-function-name name)
    (check-parameters "define" (cdr head))
    (let ((observer (mget name 'observer)))
      (when observer
        (stop-observing name))
      (remove-function-definition name)
      (when (get name 'translated)
        (remove-translation name))
      (mputprop name (make-definition (cdr head) body) (if (inert-noun-p name) 'noun-definition indicator))
      (when (eq observer 'timer)
        (start-observing name observer)))
    (add2lnc (cons (list name) (cdr head)) information-list)))

(defun define-memoizing-function (head body)
  "Makes BODY the rule for the elements HEAD, which is `name[i, ...]`."
  (let ((name (caar head))
        (rank (length (cdr head))))
    (check-parameters "define" (cdr head))
    (unless (= rank (if (mget name 'array)
                        (array-rank (mget name 'array))
                        (hashed-array-rank (ensure-hashed-array name rank))))
      (merror "define: ~M is already defined with another number of subscripts." name))
    (mputprop name (make-definition (cdr head) body) 'aexpr)))

(defun define-subscripted-function (head body)
  "Defines HEAD, which is `name[i, ...](x, ...)`, for all subscripts or for the constant ones given."
  (let ((element (cadr head))
        (function (list '(lambda) (cons '(mlist) (cddr head)) body)))
    (unless (and (subscripted-form-p element) (not (eq (caar element) 'mqapply)))
      (merror "define: expected a subscripted expression; found: ~M" element))
    (check-parameters "define" (cddr head))
    (if (every #'bindable-name-p (cdr element))
        (define-memoizing-function element function)
        (mset element (meval function)))))

(defun define-maxima-function (head body)
  "Defines the function that HEAD names, and returns the definition."
  (cond ((indivisible-form-p head)
         (merror "define: argument cannot be an atom or a subscripted memoizing function; found: ~M" head))
        ((eq (caar head) 'mqapply) (define-subscripted-function head body))
        ((subscripted-form-p head) (define-memoizing-function head body))
        (t (define-named-function head body 'mexpr $functions)))
  (list '(mdefine simp) head body))

(defmspec mdefine (form)
  "`f(x_1, ..., x_n) := body`
Defines a function. `f[n] := body` defines one that remembers its values, and `f[n](x) := body` a
family of functions. A last parameter `[rest]` collects further arguments.
Example: (f(x, y) := x^2 + y, f(3, 1)) => 10
Example: (u[0]: 1, u[n] := n*u[n - 1], u[5]) => 120"
  (define-maxima-function (cadr form) (caddr form)))

(defmspec mdefmacro (form)
  "`m(x_1, ..., x_n) ::= body`
Defines a macro: `body` turns the unevaluated arguments into an expression, which is then evaluated.
Example: (increment(v) ::= buildq([v], v: v + 1), n: 1, increment(n), n) => 2"
  (destructuring-bind (head body) (cdr form)
    (when (or (indivisible-form-p head) (subscripted-form-p head) (eq (caar head) 'mqapply))
      (merror "macro definition: illegal definition: ~M" head))
    (define-named-function head body 'mmacro $macros)
    (list '(mdefmacro simp) head body)))

(defun evaluate-definition-head (head)
  "The head that the first argument of `define` stands for."
  (cond ((or (indivisible-form-p head) (call-of-p head 'mquote '$funmake '$arraymake '$ev)) (meval head))
        ((eq (caar head) 'mqapply)
         (with-other-arguments head (cons (evaluate-definition-head (cadr head)) (mevalargs (cddr head)))))
        (t (with-other-arguments head (mevalargs (cdr head))))))

(defmspec $define (form)
  "`define(f(x_1, ..., x_n), body)`
Defines a function as `:=` does, but evaluates `body` first. A first argument that calls `funmake`,
`arraymake` or `ev` is evaluated too.
Example: (e: x^2 + 1, define(f(x), e), f(3)) => 10"
  (unless (= (length form) 3)
    (argument-count-error '$define 2 2 (cdr form)))
  (let ((head (evaluate-definition-head (cadr form))))
    (define-maxima-function head (meval (caddr form)))))

(defun operator-designated-by (name)
  "The operator that NAME, a symbol or a string, stands for."
  (if (stringp name) (property-holder name) name))

(defun definition-form (operator head definition)
  "The expression that defines HEAD, a header or a call, as the lambda expression DEFINITION."
  (list (list operator 'simp) (append head (cdadr definition)) (caddr definition)))

(defun find-definition (designator)
  "The definition of a function, a macro, a memoizing function or one member of a family; or NIL."
  (let ((name (operator-designated-by designator)))
    (cond ((subscripted-form-p name)
           (let ((element (and (mgetl (caar name) '(hashar array)) (meval name))))
             (when (call-of-p element 'lambda)
               (definition-form 'mdefine (list '(mqapply) name) element))))
          ((not (symbolp name)) nil)
          ((mget name 'mexpr) (definition-form 'mdefine `((,name)) (mget name 'mexpr)))
          ((mget name 'noun-definition) (definition-form 'mdefine `((,name)) (mget name 'noun-definition)))
          ((mget name 'mmacro) (definition-form 'mdefmacro `((,name)) (mget name 'mmacro)))
          ((mget name 'aexpr)
           (destructuring-bind (head body) (cdr (definition-form 'mdefine `((,name array)) (mget name 'aexpr)))
             (if (call-of-p body 'lambda)
                 (definition-form 'mdefine (list '(mqapply) head) body)
                 (list '(mdefine simp) head body))))
          ((get name 'noun) (find-definition (get name 'noun))))))

(defun required-definition (name)
  (or (find-definition name) (merror "fundef: no such function: ~M" name)))

(defmspec $fundef (form)
  "`fundef(f)`
The definition of the function or macro `f`, which is not evaluated.
Example: (f(x) := x + 1, fundef(f)) => f(x):=x+1"
  (unless (= (length form) 2)
    (argument-count-error '$fundef 1 1 (cdr form)))
  (required-definition (cadr form)))

(defun defined-function-names ()
  "The names of all functions, memoizing functions and macros that the user has defined."
  (append (mapcar #'caar (cdr $functions))
          (remove-if-not (lambda (name) (mget name 'aexpr)) (cdr $arrays))
          (mapcar #'caar (cdr $macros))))

(defun named-functions (names)
  "NAMES, or all defined names if they are `all` or `functions`."
  (if (member (car names) '($all $functions)) (defined-function-names) names))

(defmspec $dispfun (form)
  "`dispfun(f_1, ..., f_n)`, `dispfun(all)`
Displays definitions, each with a label, and gives the list of the labels.
Example: dispfun(all) => []"
  (cons '(mlist)
        (mapcar (lambda (name) (display-labelled (required-definition name))) (named-functions (cdr form)))))

(defun remove-function (name)
  "Removes the function or macro NAME with its translation, and returns true if there was one."
  (when (symbolp name)
    (let ((translated (and (get name 'translated) (remove-translation name))))
      (or (remove-function-definition name) translated))))

(defmspec $remfunction (form)
  "`remfunction(f_1, ..., f_n)`, `remfunction(all)`
Removes functions and macros. Gives the list of their names, with `false` where there was none.
Example: (f(x) := 1, remfunction(f, g)) => [f,false]"
  (cons '(mlist)
        (mapcar (lambda (name) (and (remove-function (operator-designated-by name)) name))
                (if (equal (cdr form) '($all))
                    (mapcar #'caar (append (cdr $functions) (cdr $macros)))
                    (cdr form)))))

(defun mmacroexpand (expression)
  "EXPRESSION, expanded until it is no macro call."
  (let ((expansion (mmacroexpand1 expression)))
    (if (eq expansion expression) expression (mmacroexpand expansion))))

(defmspec $macroexpand (form)
  "`macroexpand(call)`
Expands a macro call, and its expansion in turn, without evaluating the result.
Example: (twice(x) ::= buildq([x], [x, x]), macroexpand(twice(a))) => [a,a]"
  (unless (= (length form) 2)
    (argument-count-error '$macroexpand 1 1 (cdr form)))
  (mmacroexpand (cadr form)))

(defmspec $macroexpand1 (form)
  "`macroexpand1(call)`
Expands a macro call once, without evaluating the result.
Example: (p(x) ::= buildq([x], q(x)), q(x) ::= x, macroexpand1(p(a))) => q(a)"
  (unless (= (length form) 2)
    (argument-count-error '$macroexpand1 1 1 (cdr form)))
  (mmacroexpand1 (cadr form)))
