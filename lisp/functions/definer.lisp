;;;; `define-math-function`, which keeps all that is known of a mathematical function in one form,
;;;; and formulas, the prefix notation in which that knowledge is written.
;;;;
;;;; A formula is an integer, a ratio, a Maxima symbol such as $%PI, a Lisp variable, or a list that
;;;; starts with + - * / ^ SQRT EXP, a relation, AND, OR or a Maxima operator:
;;;; (/ (%sin x) (sqrt (- 1 (^ x 2)))).

(in-package :maxima)

(defun formula-to-expression (formula)
  "FORMULA as an unsimplified expression in which its Lisp variables stand for themselves."
  (cond ((consp formula)
         (let ((arguments (mapcar #'formula-to-expression (cdr formula))))
           (case (car formula)
             (+ `((mplus) ,@arguments))
             (* `((mtimes) ,@arguments))
             (^ `((mexpt) ,@arguments))
             (sqrt `((mexpt) ,(car arguments) ((rat) 1 2)))
             (exp `((mexpt) $%e ,@arguments))
             (/ `((mtimes) ,(car arguments) ((mexpt) ,(cadr arguments) -1)))
             (- (if (cdr arguments)
                    `((mplus) ,(car arguments) ((mtimes) -1 ,(cadr arguments)))
                    `((mtimes) -1 ,@arguments)))
             (t `((,(getf '(< mlessp <= mleqp > mgreaterp >= mgeqp = $equal /= $notequal and mand or mor)
                          (car formula) (car formula)))
                  ,@arguments)))))
        ((and (numberp formula) (not (integerp formula)))
         `((rat) ,(numerator formula) ,(denominator formula)))
        (t formula)))

(defun expression-building-code (expression)
  "Lisp code that builds and simplifies EXPRESSION, with its Lisp variables evaluated."
  (cond ((and (symbolp expression) (char= (char (symbol-name expression) 0) #\$)) `',expression)
        ((atom expression) expression)
        ((eq (caar expression) 'rat) `'((rat simp) ,@(cdr expression)))
        (t `(take ',(car expression) ,@(mapcar #'expression-building-code (cdr expression))))))

(defmacro formula (formula)
  "The simplified expression that FORMULA describes."
  (expression-building-code (formula-to-expression formula)))

(defun formula-at (formula x)
  "The simplified value of FORMULA, a datum in the variable X."
  (simplify (subst x 'x (formula-to-expression formula))))

(defun formula-property-at (operator property x)
  "The value at X of the formula that is the PROPERTY of OPERATOR; NIL if it has none."
  (let ((formula (get operator property)))
    (and formula (formula-at formula x))))

(defun tex-properties (notation)
  "The properties for the TEX of `define-math-function`. (:RAISED text) is a prefix operator whose powers go on its
name, (:NAME text) the name of a plain call, and (:STYLE function [text [binding-power]]) any other notation."
  (if (stringp notation)
      `(tex tex-prefix texword ,notation texsym (,notation) tex-rbp 130)
      (case (car notation)
        (:raised `(tex-carries-exponent t ,@(tex-properties (cadr notation))))
        (:name `(texword ,(cadr notation)))
        (:style (destructuring-bind (style &optional text power) (cdr notation)
                  `(tex ,style ,@(when text `(texsym (,text))) ,@(when power `(tex-lbp ,power tex-rbp ,power)))))
        (t `(tex tex-matchfix texsym ((,(car notation)) ,@(cdr notation)))))))

(defun scheme-table (parameters guard)
  "The guarding scheme for the GUARD of `define-math-function`."
  `((scheme-table) ,parameters
    ,(formula-to-expression `(mlist ,(car guard) ,@(mapcar (lambda (row) (cons 'mlist row)) (cdr guard))))))

(defmacro define-math-function (names parameters help
                                &key simplify reflection derivative integral conjugate range sign guard tex
                                  (distribute '(mlist $matrix mequal)) properties)
  "Defines the function NAMES of PARAMETERS, which may end in &REST, by setting its operator's properties.

NAMES is an operator that users write as it is, such as $FLOOR; a noun such as %SIN, which `sin`
then reads as; or a list of an operator and the name that reads as it, such as (MABS $ABS).

SIMPLIFY    is a form that sees the simplified arguments, and gives the simplified result or NIL if
            no rule applies. Rust settles numeric arguments of the functions it knows beforehand.
REFLECTION  is :ODD, :EVEN or the name of a function like `odd-function-reflect`. It is tried last.
DERIVATIVE  lists a formula for each parameter, NIL where none is known. So does INTEGRAL.
CONJUGATE   is :COMMUTES; :REAL; the name of a function of the list of arguments; or
            (:OFF-CUTS axis (from to) ...) if it commutes except on those intervals of the :REAL or
            :IMAGINARY axis, where NIL is infinity.
RANGE       tells the reasoner how the values of a call follow from those of its real arguments:
              (:INCREASING routine low high), (:DECREASING routine low high)  monotone where it is real;
                  ROUTINE names MPFR's function, and an end is n, (n) if left out, or NIL for infinity
              (:VALLEY routine)        even, and increasing in the size of the argument
              (:RECIPROCAL g)          1/g(x)
              (:AT-RECIPROCAL g [t])   g(1/x) for a monotone g; with T, g(inf) at 0
              (:QUOTIENT g h)          g(x)/h(x)
              (:WITHIN low high)       in that interval, for all arguments
              (:GAMMA n)               gamma(x + n)
              (:ROUNDING)              the floor or the ceiling
              (:WAVE) for the sine and cosine, (:FLOOR), (:CEILING), (:SIGNUM), (:MAXIMUM), (:MINIMUM),
              (:REMAINDER), (:MAGNITUDE) and (:CONJUGATE)
SIGN        names the function that finds the sign of a call.
GUARD       is the guarding scheme: a list of the formula for the real domain and any cases (guard term),
            or the name of a function as lisp/guards/schemes.lisp describes.
TEX         is the text of a prefix operator; a list of the opening and closing texts and perhaps a
            separator; or one of the lists that `tex-properties` describes.
DISTRIBUTE  lists the operators that the function maps over.
PROPERTIES  is a property list of whatever else is known, unevaluated."
  (let* ((operator (if (consp names) (car names) names))
         (text (symbol-name operator))
         (verb (cond ((consp names) (cadr names))
                     ((char= (char text 0) #\%) (intern (concatenate 'string "$" (subseq text 1)) :maxima))))
         (simplifier (intern (concatenate 'string "SIMP-" text) :maxima))
         (rest (member '&rest parameters)))
    `(install-math-function
      ',operator ',verb ,help ',simplifier ,(and (not rest) (length parameters))
      (lambda ,parameters
        ,(if reflection `(or ,simplify (apply-reflection-simp ',operator ,(car parameters) $trigsign)) simplify))
      '(,@(when distribute `(distribute_over ,distribute))
        ,@(when reflection
            `(reflection-rule ,(case reflection (:odd 'odd-function-reflect) (:even 'even-function-reflect)
                                 (t reflection))))
        ,@(when derivative `(grad (,parameters ,@(mapcar #'formula-to-expression derivative))))
        ,@(when integral `(integral (,parameters ,@(mapcar #'formula-to-expression integral))))
        ,@(case conjugate
            ((nil) nil)
            (:commutes '(commutes-with-conjugate t))
            (:real '(real-valued t))
            (t (if (consp conjugate) `(branch-cuts ,(cdr conjugate)) `(conjugate-function ,conjugate))))
        ,@(when range `(range-rule ,range))
        ,@(when sign `(sign-function ,sign))
        ,@(when guard `(guarding-scheme ,(if (symbolp guard) guard (scheme-table parameters guard))))
        ,@(when tex (tex-properties tex))
        ,@properties))))

(defmvar $trigsign t
  "When true, as it is at first, odd and even functions take the minus sign out of their argument.
Example: sin(-x) => -sin(x)")

(defun apply-reflection-simp (operator argument &optional (enabled t))
  "OPERATOR of ARGUMENT with a leading minus sign taken out by its reflection rule, or NIL."
  (let ((rule (get operator 'reflection-rule)))
    (and rule (funcall rule operator argument enabled))))

(defun odd-function-reflect (operator argument enabled)
  "The rule f(-x) = -f(x)."
  (and enabled (leads-with-minus-p argument) (neg (take (list operator) (neg argument)))))

(defun even-function-reflect (operator argument enabled)
  "The rule f(-x) = f(x)."
  (and enabled (leads-with-minus-p argument) (take (list operator) (neg argument))))
