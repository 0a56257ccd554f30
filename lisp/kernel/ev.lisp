;;;; `ev`: evaluation with bindings, substitutions, flags and nouns turned into verbs.
;;;;
;;;; The arguments are read into a plan. The variables of the expression are then replaced by their
;;;; values, the substitutions are made, and the result is evaluated with the bindings in force.

(in-package :maxima)

(defparameter *built-in-evflags*
  '($%emode $%enumer $algebraic $cauchysum $demoivre $dotscrules $exponentialize $exptisolate $factorflag
    $float $halfangles $infeval $isolate_wrt_times $keepfloat $letrat $listarith $logabs $logarc $logexpand
    $lognegint $m1pbranch $numer_pbranch $programmode $radexpand $ratalgdenom $ratfac $ratmx $ratsimpexpons
    $simp $simpproduct $simpsum $sumexpand $trigexpand)
  "The options that `ev` binds to true when they are named, besides those declared `evflag`.")

(defparameter *built-in-evfuns*
  '($bfloat $factor $fullratsimp $logcontract $polarform $radcan $ratexpand $ratsimp $rectform
    $rootscontract $trigreduce)
  "The functions that `ev` applies when they are named, besides those declared `evfun`.")

(defmvar $infeval nil
  "When true, `ev` evaluates again and again until the result stays the same. Default: `false`.
Example: (a: b, b: c, c: 3, ev('a, infeval)) => 3")

(defvar derivlist nil "The only variables by which `ev` is to carry out derivatives, if any.")

(defstruct (ev-plan (:constructor make-ev-plan ()))
  "What the arguments of `ev` ask for. Each list has its latest entry first."
  variables values substitutions functions nouns all-nouns derivative-variables predicate (evaluations 1))

(defun plan-binding (plan variable value)
  (push variable (ev-plan-variables plan))
  (push value (ev-plan-values plan)))

(defun plan-equation (plan left right)
  "Adds `LEFT = RIGHT`, whose sides are not yet evaluated, as a binding or a substitution."
  (let ((target (cond ((atom left) left)
                      ((and (subscripted-form-p left) (not (eq (caar left) 'mqapply)))
                       (simplify (with-other-arguments left (mevalargs (cdr left)))))
                      (t (meval left))))
        (value (meval right)))
    (if (atom target)
        (plan-binding plan target value)
        (push (cons target value) (ev-plan-substitutions plan)))))

(defun plan-expansion (plan positive negative)
  (plan-binding plan '$expop positive)
  (plan-binding plan '$expon negative))

(defun plan-keyword (plan name)
  "Adds NAME and returns true if it has a meaning of its own for `ev`."
  (case name
    ($numer (plan-binding plan '$numer t) (plan-binding plan '$float t))
    ($expand (plan-expansion plan $maxposex $maxnegex))
    ($noeval (decf (ev-plan-evaluations plan)))
    ($eval (incf (ev-plan-evaluations plan)))
    ($nouns (setf (ev-plan-all-nouns plan) t))
    ($pred (setf (ev-plan-predicate plan) t))
    ($risch (push '$risch (ev-plan-nouns plan)) (push '%integrate (ev-plan-nouns plan)))
    ($detout (plan-binding plan '$doallmxops nil) (plan-binding plan '$doscmxops nil) (plan-binding plan '$detout t))
    (t (cond ((or (get name 'evflag) (member name *built-in-evflags*)) (plan-binding plan name t))
             ((or (get name 'evfun) (member name *built-in-evfuns*)) (push name (ev-plan-functions plan)))))))

(defun plan-evaluated-argument (plan argument)
  "Adds the value of ARGUMENT, which must be a symbol, an equation, a definition or a list."
  (let ((value (specrepcheck (meval argument))))
    (cond ((symbolp value) (or (plan-keyword plan value) (push (noun-of value) (ev-plan-nouns plan))))
          ((call-of-p value 'mlist 'mequal 'msetq 'mset 'mdefine 'mdefmacro) (plan-argument plan value))
          (t (merror "ev: improper argument: ~M" value)))))

(defun plan-argument (plan argument)
  "Adds one unevaluated ARGUMENT of `ev` to PLAN."
  (cond ((and (symbolp argument) (plan-keyword plan argument)))
        ((and (symbolp argument) (or (fboundp argument) (mget argument 'mexpr)) (not (boundp argument)))
         (push (noun-of argument) (ev-plan-nouns plan)))
        ((call-of-p argument 'mequal 'msetq) (plan-equation plan (cadr argument) (caddr argument)))
        ((call-of-p argument 'mset) (plan-equation plan (meval (cadr argument)) (caddr argument)))
        ((call-of-p argument 'mlist)
         (dolist (element (cdr argument))
           (plan-argument plan element)))
        ((and (call-of-p argument 'mdefine 'mdefmacro) (consp (cadr argument)))
         (let ((head (cadr argument)))
           (make-name-local (caar (if (eq (caar head) 'mqapply) (cadr head) head)))
           (meval argument)))
        ((and (call-of-p argument '$expand) (<= 2 (length argument) 3))
         (plan-expansion plan (meval (cadr argument)) (if (cddr argument) (meval (caddr argument)) $maxnegex)))
        ((call-of-p argument '$derivlist)
         (push '%derivative (ev-plan-nouns plan))
         (setf (ev-plan-derivative-variables plan) (cdr argument)))
        (t (plan-evaluated-argument plan argument))))

(defun requested-derivative-p (derivative)
  "Whether DERIVATIVE is by one of the variables in `derivlist`, if that was given."
  (or (null derivlist)
      (some (lambda (argument) (member argument derivlist :test #'alike1)) (cddr derivative))))

(defun verb-requested-for (call)
  "The verb that `ev` has been asked to use in place of the noun that is the operator of CALL, or NIL."
  (let ((noun (caar call)))
    (when (and (or nounsflag (member noun nounl))
               (char= (char (symbol-name noun) 0) #\%))
      (let ((verb (verb-of noun)))
        (cond ((eq noun '%derivative) (and (requested-derivative-p call) '$diff))
              ((and (eq noun '%integrate) (member '$risch nounl)) '$risch)
              ((or (fboundp verb) (get verb 'mfexpr*) (mgetl verb '(mexpr mmacro))) verb)
              ((not (or (get noun 'operators) (eq (get verb 'alias) noun))) verb))))))

(defun quotes-arguments-p (operator)
  "Whether OPERATOR is a special form, or a function with a quoted parameter."
  (let ((definition (mget operator 'mexpr)))
    (if definition
        (some #'quoted-parameter-p (cdadr definition))
        (get operator 'mfexpr*))))

(defun insert-element-value (element plan)
  "The stored value of ELEMENT, whose subscripts have their values, unless PLAN substitutes for it."
  (let ((name (caar element)))
    (if (or (eq name 'mqapply)
            (mget name 'aexpr)
            (member name (ev-plan-variables plan))
            (not (or (boundp name) (mgetl name '(hashar array))))
            (some (lambda (subscript) (or (consp subscript) (member subscript (ev-plan-variables plan))))
                  (cdr element))
            (assoc element (ev-plan-substitutions plan) :test #'alike1))
        element
        (apply #'marrayref name (cdr element)))))

(defun insert-values (expression plan)
  "EXPRESSION with its variables, other than those that PLAN binds, replaced by their values.
One level of quotation is removed, and no function is called."
  (flet ((in-each (expressions) (mapcar (lambda (part) (insert-values part plan)) expressions)))
    (cond ((symbolp expression)
           (if (and (boundp expression) (not (member expression (ev-plan-variables plan))))
               (symbol-value expression)
               expression))
          ((indivisible-form-p expression) expression)
          ((subscripted-form-p expression)
           (insert-element-value (with-other-arguments expression (in-each (cdr expression))) plan))
          (t (let ((operator (caar expression)))
               (cond ((eq operator 'mquote) (cadr expression))
                     ((eq operator 'msetq) (list* '(msetq) (cadr expression) (in-each (cddr expression))))
                     ((eq operator '$ev) (list* '($ev) (insert-values (cadr expression) plan) (cddr expression)))
                     ((mget operator 'mmacro) (insert-values (mmacroexpand expression) plan))
                     ((and (quotes-arguments-p operator) (not (member operator '(mprogn mset)))) expression)
                     (t (cons (list operator) (in-each (cdr expression))))))))))

(defun substitute-as-planned (expression plan)
  (dolist (substitution (reverse (ev-plan-substitutions plan)) expression)
    (setq expression (maxima-substitute (cdr substitution) (car substitution) (simplify expression)))))

(defun evaluate-as-planned (expression plan)
  "One round of substitution and evaluation."
  (let ((substituted (substitute-as-planned expression plan)))
    (cond ((ev-plan-predicate plan) (let (($prederror nil)) (mevalp substituted)))
          ((and (eq substituted '$%e) $numer) (mget '$%e '$numer))
          (t (meval substituted)))))

(defun evaluate-repeatedly (expression plan)
  "EXPRESSION after as many rounds of evaluation as PLAN and `infeval` ask for."
  (when (< (ev-plan-evaluations plan) 1)
    (return-from evaluate-repeatedly (resimplify (substitute-as-planned expression plan))))
  (dotimes (round (ev-plan-evaluations plan))
    (setq expression (evaluate-as-planned expression plan)))
  (do ((previous nil))
      ((or (not $infeval) (alike1 expression previous)) expression)
    (setq previous expression
          expression (evaluate-as-planned expression plan))))

(defun carry-out-ev-plan (expression plan)
  (let ((prepared (insert-values expression plan))
        (nounl (append (ev-plan-nouns plan) nounl))
        (nounsflag (or (ev-plan-all-nouns plan) nounsflag))
        (derivlist (or (ev-plan-derivative-variables plan) derivlist)))
    (mbinding ((ev-plan-variables plan) (ev-plan-values plan))
      (let ((result (evaluate-repeatedly prepared plan)))
        (dolist (function (reverse (ev-plan-functions plan)) result)
          (setq result (mfuncall function result)))))))

(defmspec $ev (form)
  "`ev(expression, option_1, ..., option_n)`
Evaluates `expression` once more, under options. An option is an equation or assignment that holds
meanwhile, a list of options, a local definition, a flag such as `numer`, a function to apply such as
`ratsimp`, the name of a noun to evaluate, or one of `nouns`, `expand`, `pred`, `noeval`, `eval`,
`infeval`, `detout` and `derivlist(x, ...)`.
Example: ev(x^2 + y, x = 3, y = 1/2) => 19/2
Example: ev('diff(x^3, x), nouns) => 3*x^2
Example: ev((x + 1)^2, expand) => x^2+2*x+1"
  (call-in-scope (lambda ()
                   (let ((plan (make-ev-plan)))
                     (dolist (argument (cddr form))
                       (plan-argument plan argument))
                     (carry-out-ev-plan (cadr form) plan)))))
