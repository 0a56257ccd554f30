;;;; `declare`, `remove` and `featurep`.
;;;;
;;;; A feature is a fact kind(symbol, feature) of the current context. The other properties are flags
;;;; that the evaluator, the simplifier or the parser reads; some properties are both.

(in-package :maxima)

(defmvar $features
  (list '(mlist simp) '$integer '$noninteger '$even '$odd '$rational '$irrational '$real '$imaginary '$complex
        '$analytic '$increasing '$decreasing '$oddfun '$evenfun '$posfun '$constant '$commutative '$lassociative
        '$rassociative '$symmetric '$antisymmetric '$integervalued)
  "The features that `declare` can give and `featurep` can test. `declare(name, feature)` adds one.
Example: (declare(shiny, feature), member(shiny, features)) => true"
  no-reset)

(defprop $even ($integer) wider-features)

(defprop $odd ($integer) wider-features)

(defprop $integer ($rational) wider-features)

(defprop $rational ($real) wider-features)

(defprop $irrational ($real $noninteger) wider-features)

(defprop $real ($complex) wider-features)

(defprop $imaginary ($complex) wider-features)

(defparameter *exclusive-features*
  '(($even . $odd) ($integer . $noninteger) ($rational . $irrational) ($real . $imaginary)
    ($increasing . $decreasing) ($oddfun . $evenfun) ($symmetric . $antisymmetric))
  "Pairs of features that no symbol has both of.")

(defparameter *maxima-flags* '($constant $scalar $nonscalar $mainvar $bindtest $nonarray)
  "The properties that are kept as Maxima-level properties of the same name.")

(defparameter *lisp-flags* '(($evflag . evflag) ($evfun . evfun) ($special . special))
  "The properties that are kept as Lisp properties, with their indicators.")

(defun feature-implies-p (feature wanted)
  (or (eq feature wanted) (some (lambda (wider) (feature-implies-p wider wanted)) (get feature 'wider-features))))

(defun declare-feature (name feature)
  (loop for (a . b) in *exclusive-features*
        when (or (and (feature-implies-p feature a) (kindp name b)) (and (feature-implies-p feature b) (kindp name a)))
          do (merror "declare: inconsistent declaration ~M" (list '($declare) name feature)))
  (let ((statement (list '($kind simp) name feature)))
    (unless (find-fact statement)
      (add-fact statement))))

(defun declare-noun (name)
  "Makes NAME read as its noun."
  (let ((noun (noun-of name)))
    (unless (eq noun name)
      (putprop name noun 'alias)
      (putprop name t 'declared-noun)
      (putprop noun name 'reversealias))))

(defun declare-property (name property)
  "Gives the symbol or string NAME one PROPERTY."
  (unless (or (symbolp name) (stringp name))
    (merror "declare: argument must be a symbol or a string; found: ~M" name))
  (case property
    ($alphabetic (unless (stringp name)
                   (merror "declare: 'alphabetic' expects a string; found: ~M" name))
                 (declare-alphabetic name))
    ($feature (add2lnc name $features))
    ($noun (declare-noun (property-holder name))
           (add2lnc name $props))
    (t (let ((symbol (property-holder name))
             (feature (member property (cdr $features)))
             (operator (member property (cdr $opproperties)))
             (maxima-flag (member property *maxima-flags*))
             (indicator (cdr (assoc property *lisp-flags*))))
         (unless (or feature operator maxima-flag indicator)
           (merror "declare: unknown property ~M" property))
         (when (and (member property '($scalar $nonscalar))
                    (mget symbol (if (eq property '$scalar) '$nonscalar '$scalar)))
           (merror "declare: inconsistent declaration ~M" (list '($declare) name property)))
         (when feature (declare-feature symbol property))
         (when operator (set-operator-property symbol property t))
         (when maxima-flag (mputprop symbol t property))
         (when indicator (putprop symbol t indicator))
         (add2lnc name $props)))))

(defun property-holder (name)
  "The symbol that keeps the properties of NAME, which is a symbol or the string of an operator."
  (let ((operator (if (stringp name) (getopr name) name)))
    (if (symbolp operator) operator (intern (concatenate 'string "$" (maybe-invert-string-case name)) :maxima))))

(defun map-names-and-properties (caller function arguments)
  "Calls FUNCTION on each name and property in ARGUMENTS: pairs of which either member may be a list."
  (when (oddp (length arguments))
    (merror "~A: number of arguments must be a multiple of 2." caller))
  (flet ((items (argument) (if ($listp argument) (cdr argument) (list argument))))
    (loop for (names properties) on arguments by #'cddr
          do (dolist (property (items properties))
               (dolist (name (items names))
                 (funcall function (if (call-of-p name '$nounify) (meval name) name) property)))))
  '$done)

(defmspec $declare (form)
  "`declare(name, property, ...)`
Gives a name, or each of a list, a property or a list of them: one of `features` or `opproperties`, or
`scalar`, `nonscalar`, `mainvar`, `noun`, `evflag`, `evfun`, `bindtest`, `nonarray`, `feature` or
`alphabetic`. It does not evaluate its arguments.
Example: (declare(n, even), [featurep(n, integer), (-1)^n]) => [true,1]
Example: (declare(f, linear), f(2*x + y)) => f(y)+2*f(x)"
  (map-names-and-properties "declare" #'declare-property (cdr form)))

(defparameter *removal-functions*
  '(($function . remove-function-definition) ($macro . remove-function-definition)
    ($op . kill-operator) ($operator . kill-operator) ($noun . remove-noun) ($rule . remove-operator-rules)
    ($transfun . remove-translation))
  "The properties that a function of the symbol removes.")

(defparameter *removal-commands*
  '(($value . $remvalue) ($array . $remarray) ($alias . $remalias))
  "The properties that a Maxima command removes.")

(defparameter *stored-properties*
  '(($atvalue atvalues) ($matchdeclare matchdeclare) ($atomgrad $atomgrad) ($dependency depends) ($depends depends)
    ($mode_declare mode) ($modedeclare mode) ($numer $numer) ($gradef) ($grad) ($autoload))
  "Other properties that `remove` takes, with their Maxima-level indicators.")

(defun remove-noun (name)
  (let ((verb (or (get name 'noun) name)))
    (when (remprop verb 'declared-noun)
      (remprop verb 'alias)
      (remprop (noun-of verb) 'reversealias))))

(defun remove-declaration (symbol property)
  (dolist (fact (get symbol 'data))
    (when (and (kind-statement-p (car fact)) (eq (caddar fact) property))
      (remove-fact fact)))
  (when (member property (cdr $opproperties))
    (set-operator-property symbol property nil))
  (when (member property *maxima-flags*)
    (mremprop symbol property))
  (when (assoc property *lisp-flags*)
    (remprop symbol (cdr (assoc property *lisp-flags*)))))

(defun remove-declarations (name)
  "Removes the flags that `declare` has given the symbol NAME."
  (dolist (entry *lisp-flags*)
    (remprop name (cdr entry)))
  (when (get name 'opers)
    (dolist (property (cdr $opproperties))
      (set-operator-property name property nil)))
  (when (get name 'declared-noun)
    (remove-noun name)))

(defun remove-stored-property (symbol property)
  (dolist (indicator (cdr (assoc property *stored-properties*)))
    (mremprop symbol indicator))
  (case property
    (($dependency $depends) (remove-call-from-list symbol $dependencies))
    (($gradef $grad) (remprop symbol 'grad) (remove-call-from-list symbol $gradefs))
    ($autoload (remprop symbol 'autoload))))

(defun has-user-properties-p (symbol)
  (or (cdr (get symbol 'mprops))
      (some (lambda (indicator) (get symbol indicator)) '(data opers evflag evfun special op grad declared-noun))))

(defun remove-property (name property)
  "Takes one PROPERTY from the symbol or string NAME, or from every name of the user's if that is `all`."
  (cond ((not (or (symbolp name) (stringp name)))
         (merror "remove: argument must be a symbol or a string; found: ~M" name))
        ((assoc property *removal-commands*) (meval `((,(cdr (assoc property *removal-commands*))) ,name)))
        ((eq name '$all)
         (dolist (entry (append (cdr $props) (cdr $functions) (cdr $macros) (cdr $dependencies) (cdr $gradefs)))
           (remove-property (if (consp entry) (caar entry) entry) property)))
        ((eq property '$alphabetic) (when (stringp name) (remove-alphabetic name)))
        ((eq property '$feature) (setf (cdr $features) (remove name (cdr $features))))
        (t (let ((symbol (property-holder name)))
             (cond ((assoc property *removal-functions*) (funcall (cdr (assoc property *removal-functions*)) symbol))
                   ((assoc property *stored-properties*) (remove-stored-property symbol property))
                   ((or (member property (append (cdr $features) (cdr $opproperties) *maxima-flags*))
                        (assoc property *lisp-flags*))
                    (remove-declaration symbol property))
                   (t (merror "remove: unknown property ~M" property)))
             (unless (has-user-properties-p symbol)
               (setf (cdr $props) (remove name (cdr $props) :test #'equal)))))))

(defmspec $remove (form)
  "`remove(name, property, ...)`
Takes properties from names; either may be a list, and the name may be `all`. Besides those of
`declare` it knows `function`, `macro`, `value`, `array`, `alias`, `operator`, `dependency`, `gradef`,
`atvalue`, `matchdeclare` and `mode_declare`. It does not evaluate its arguments.
Example: (declare(n, integer), remove(n, integer), featurep(n, integer)) => false"
  (map-names-and-properties "remove" #'remove-property (cdr form)))

(defun declared-real-p (expression)
  "Whether EXPRESSION is real by declarations alone."
  (let (($domain '$complex))
    (and (not (structured-value-p expression)) (sign-cases (quick-sign expression)) t)))

(defparameter *features-of-functions*
  '(($increasing %log %sinh %tanh %atan %asinh %acosh %atanh)
    ($posfun %cosh %sech)
    ($oddfun %sinh %tanh %csch %coth %atan %asinh %atanh))
  "The built-in functions that `featurep` knows to have each feature.")

(defun operator-has-feature-p (operator feature)
  (or (member operator (cdr (assoc feature *features-of-functions*)))
      (and (member feature (cdr $opproperties)) (get operator feature))))

(defmfun $featurep (expression feature)
  "`featurep(expr, feature)`
Whether `expr` is known to have the feature; `false` also when that is not known.
Example: (declare(n, integer), [featurep(2*n + 1, odd), featurep(n, real), featurep(x, integer)]) => [true,true,false]"
  (unless (symbolp feature)
    (merror "featurep: second argument must be a symbol; found: ~M" feature))
  (let ((expression (if (stringp expression) (property-holder expression) (specrepcheck expression))))
    (and (case (if (and *conditions-assumed* (feature-by-conditions-p expression feature)) :shown feature)
           (:shown t)
           ($integer (maxima-integerp expression))
           (($even $odd) (eq (evod expression) feature))
           ($noninteger (nonintegerp expression))
           (($increasing $decreasing)
            (or (kindp expression feature)
                (and (symbolp expression)
                     (eq (car (get expression 'range-rule)) (if (eq feature '$increasing) :increasing :decreasing)))))
           (($scalar $nonscalar $mainvar) (and (symbolp expression) (mget expression feature)))
           ($rational (or (ratnump expression) (maxima-integerp expression) (kindp expression feature)))
           ($real (if (symbolp expression) (kindp expression feature) (declared-real-p expression)))
           ($imaginary (eq (estimated-sign expression t) '$imaginary))
           ($complex (if (symbolp expression)
                         (and (kindp expression feature) (not (kindp expression '$real)))
                         (not (sign-cases (estimated-sign expression nil)))))
           (t (or (kindp expression feature)
                  (and (symbolp expression) (operator-has-feature-p expression feature))
                  (and (member 'array (and (consp expression) (cdar expression))) (kindp (caar expression) feature)))))
         t)))
