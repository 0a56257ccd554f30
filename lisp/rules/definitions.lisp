;;;; Defining, showing and removing rules. The matcher is in src/eval/patterns/.
;;;;
;;;; The property RULE-DEFINITION of a rule's name holds all that defines it, as the list
;;;; (COMMAND PATTERN REPLACEMENT DECLARATIONS). For `defmatch` the replacement is the Maxima list of the
;;;; pattern arguments. An operator's Maxima property OLDRULES lists its rules, the newest first, and
;;;; then its own simplifier or NIL.

(in-package :maxima)

(defun declare-match-variable (name predicate)
  (unless (and name (symbolp name) (not (eq name t)))
    (merror "matchdeclare: improper argument: ~M" name))
  (mputprop name (list predicate) 'matchdeclare)
  (add2lnc name $props))

(defmspec $matchdeclare (form)
  "`matchdeclare(x_1, predicate_1, ..., x_n, predicate_n)`
Makes each name, or each of a list, a pattern variable for the rules that are defined later. It matches
what its predicate accepts: `all` or `true`, a function, or a call that lacks its last argument.
Example: (matchdeclare(a, freeof(x)), defmatch(m, a*x), [m(3*x), m(x^2)]) => [[a = 3],false]"
  (when (oddp (length (cdr form)))
    (merror "matchdeclare: must be an even number of arguments."))
  (do ((pairs (cdr form) (cddr pairs)))
      ((null pairs) '$done)
    (destructuring-bind (names predicate &rest later) pairs
      (declare (ignore later))
      (when (mnump predicate)
        (merror "matchdeclare: improper argument: ~M" predicate))
      (dolist (name (if ($listp names) (cdr names) (list names)))
        (declare-match-variable name (if (stringp predicate) (getopr predicate) predicate))))))

(defun match-declarations (pattern)
  "The association list of the pattern variables in PATTERN and their predicates."
  (let ((found '()))
    (labels ((visit (part)
               (cond ((consp part)
                      (visit (caar part))
                      (mapc #'visit (cdr part)))
                     ((and (symbolp part) (mget part 'matchdeclare) (not (assoc part found)))
                      (push (cons part (car (mget part 'matchdeclare))) found)))))
      (visit pattern))
    (nreverse found)))

(defun rule-operator (name)
  "The operator of which NAME is a simplification rule, if it is one."
  (let ((definition (get name 'rule-definition)))
    (and (member (car definition) '($tellsimp $tellsimpafter)) (caar (second definition)))))

(defun install-rule (name &optional warn)
  "Builds the function of the rule NAME from its definition. With WARN, ambiguous patterns are reported."
  (destructuring-bind (command pattern replacement declarations) (get name 'rule-definition)
    (let ((who (and warn command)))
      (case command
        ($defmatch (install-match-function name pattern (cdr replacement) declarations who))
        ($defrule (install-rewrite-rule name pattern replacement declarations who))
        (t (install-simplification-rule name pattern replacement declarations who
                                        (second (member name (mget (caar pattern) 'oldrules)))
                                        (eq command '$tellsimpafter)))))))

(defun define-rule (name command pattern replacement)
  (putprop name (list command pattern replacement (match-declarations pattern)) 'rule-definition)
  (install-rule name t)
  (add2lnc name $rules))

(defun rule-part (expression)
  "EXPRESSION as a pattern or a replacement is kept: simplified, and not evaluated."
  (simplify (specrepcheck expression)))

(defun rule-command-arguments (form least most)
  (unless (<= least (length (cdr form)) (or most (length form)))
    (merror "~M: wrong number of arguments: ~M" (caar form) (cons '(mlist) (cdr form))))
  (cdr form))

(defun claim-rule-name (name command)
  "Checks that NAME can name a rule, and takes its former rule or function away."
  (unless (and (symbolp name) (not (member name '(nil t $all $%))) (not (stringp (getop name))))
    (merror "~M: rule name must be a symbol, and not an operator or 'all' or '%'; found: ~M" command name))
  (remove-rule name)
  (remove-function-definition name))

(defmspec $defmatch (form)
  "`defmatch(name, pattern, x_1, ..., x_n)`
Defines `name(expr, x_1, ..., x_n)`, which gives `false` unless `expr` matches `pattern`. Otherwise it
assigns the pattern variables, and lists them and the `x_i` as equations; with none it gives `true`.
Example: (matchdeclare([a, b], freeof(x)), defmatch(line, a*x + b, x), line(2*t + 5, t)) => [b = 5,a = 2,x = t]"
  (destructuring-bind (name pattern . parameters) (rule-command-arguments form 2 nil)
    (unless (every #'symbolp parameters)
      (merror "defmatch: pattern arguments must be symbols; found: ~M" (cons '(mlist) parameters)))
    (claim-rule-name name '$defmatch)
    (setf pattern (rule-part pattern))
    (when (atom pattern)
      (setf pattern (meval pattern))
      (mtell "defmatch: evaluation of atomic pattern yields: ~M~%" pattern))
    (define-rule name '$defmatch (rule-part pattern) (cons '(mlist simp) parameters))
    name))

(defun rule-display-form (name)
  (destructuring-bind (pattern replacement) (subseq (get name 'rule-definition) 1 3)
    `((msetq simp) ,name ((marrow simp) ,pattern ,replacement))))

(defmspec $defrule (form)
  "`defrule(name, pattern, replacement)`
Defines a rule for `apply1`, `apply2` and `applyb1`. As a function, `name` gives the replacement of its
argument, or `false` if that does not match.
Example: (matchdeclare(a, all), defrule(r, f(a), a^2), [r(f(3)), r(g(3))]) => [9,false]"
  (destructuring-bind (name pattern replacement) (rule-command-arguments form 3 3)
    (let ((pattern (rule-part pattern))
          (replacement (rule-part replacement)))
      (claim-rule-name name '$defrule)
      (define-rule name '$defrule pattern replacement))
    (rule-display-form name)))

(defun next-rule-name (operator)
  "A new name for a simplification rule of OPERATOR."
  (let* ((number (or (mget operator 'rulenum) 1))
         (written (getop operator))
         (stem (cond ((eq operator 'mqapply) "$SUBVAR")
                     ((stringp written) (maybe-invert-string-case written))
                     (t (concatenate 'string "$" (symbol-name (stripdollar operator)))))))
    (mputprop operator (1+ number) 'rulenum)
    (let ((name (intern (format nil "~ARULE~D" stem number) :maxima)))
      (if (get name 'rule-definition) (next-rule-name operator) name))))

(defun define-simplification-rule (form)
  "Carries out a call of `tellsimp` or `tellsimpafter`."
  (destructuring-bind (pattern replacement) (mapcar #'rule-part (rule-command-arguments form 2 2))
    (let ((command (caar form)))
      (when (or (atom pattern) (mnump pattern))
        (merror "~M: pattern must not be an atom; found: ~M" command pattern))
      (let ((operator (caar pattern)))
        (when (mget operator 'matchdeclare)
          (merror "~M: main operator of pattern must not be match variable; found: ~M" command operator))
        (when (and (eq command '$tellsimp) (member operator '(mplus mtimes)))
          (mtell "tellsimp: warning: rule will treat '~M' as noncommutative and nonassociative.~%" operator))
        (let* ((name (next-rule-name operator))
               (chain (cons name (or (mget operator 'oldrules) (list (get operator 'operators))))))
          (mputprop operator chain 'oldrules)
          (define-rule name command pattern replacement)
          (putprop operator name 'operators)
          (cons '(mlist simp) (copy-list chain)))))))

(defmspec $tellsimp (form)
  "`tellsimp(pattern, replacement)`
Adds a rule that the simplifier tries before all that it knows of the pattern's operator. Gives the list
of that operator's rules. A sum or a product matches only with its operands as they were written.
Example: (matchdeclare(a, all), tellsimp(sin(a)^2, 1 - cos(a)^2), sin(x)^2) => 1-cos(x)^2"
  (define-simplification-rule form))

(defmspec $tellsimpafter (form)
  "`tellsimpafter(pattern, replacement)`
Adds a rule that the simplifier tries after all that it knows of the pattern's operator. The rule does
not apply to its own replacement. Gives the list of that operator's rules.
Example: (matchdeclare(n, integerp), tellsimpafter(f(n), n!), [f(4), f(x)]) => [24,f(x)]"
  (define-simplification-rule form))

(defun detach-rule (name operator)
  "Takes NAME out of the chain of the simplifiers of OPERATOR."
  (let ((chain (remove name (mget operator 'oldrules))))
    (if (car chain) (putprop operator (car chain) 'operators) (remprop operator 'operators))
    (if (cdr chain) (mputprop operator chain 'oldrules) (mremprop operator 'oldrules))
    (mapc #'install-rule (butlast chain))))

(defun remove-rule (name)
  "Removes the rule NAME, if there is one."
  (when (get name 'rule-definition)
    (let ((operator (rule-operator name)))
      (when (and operator (member name (mget operator 'oldrules)))
        (detach-rule name operator)))
    (remprop name 'rule-definition)
    (remprop name 'prepared-rule)
    (fmakunbound name)
    (drop-entry name $rules)))

(defprop $rules remove-rule entry-remover)

(defun remove-operator-rules (operator)
  "Removes the simplification rules of OPERATOR, and starts their numbering again."
  (mapc #'remove-rule (butlast (mget operator 'oldrules)))
  (mremprop operator 'rulenum))

(defmspec $remrule (form)
  "`remrule(op, name)`, `remrule(op, all)`
Removes one or all of the rules that `tellsimp` and `tellsimpafter` have given the operator `op`.
Example: (tellsimp(f(1), 2), remrule(f, all), f(1)) => f(1)"
  (destructuring-bind (written name) (rule-command-arguments form 2 2)
    (let* ((named (if (stringp written) (getopr written) written))
           (operator (and (symbolp named)
                          (find-if (lambda (symbol) (mget symbol 'oldrules)) (list named ($nounify named))))))
      (cond ((null operator) (merror "remrule: no rules known for operator ~M" written))
            ((eq name '$all) (remove-operator-rules operator))
            ((member (setq name (if (consp name) (meval name) name)) (butlast (mget operator 'oldrules)))
             (remove-rule name))
            (t (merror "remrule: no such rule: ~M" name)))
      written)))

(defmfun $clear_rules ()
  "`clear_rules()`
Removes all rules, and numbers those of `+`, `*` and `^` from 1 again.
Example: (defrule(r, f(1), 2), clear_rules(), rules) => []"
  (kill-item '$rules)
  (mapc #'remove-operator-rules '(mplus mtimes mexpt))
  nil)

(defmspec $disprule (form)
  "`disprule(name_1, ..., name_n)`, `disprule(all)`
Shows rules under intermediate labels, and gives the list of the labels.
Example: disprule(all) => []"
  (cons '(mlist)
        (mapcar (lambda (name)
                  (unless (and (symbolp name) (get name 'rule-definition))
                    (merror "disprule: ~M is not a user rule." name))
                  (display-labelled (rule-display-form name)))
                (if (equal (cdr form) '($all)) (cdr $rules) (cdr form)))))

(defun with-declarations-of-rule (declarations statement)
  "The statements that run STATEMENT under DECLARATIONS, and then bring back the present ones."
  (flet ((declaration (name predicate) `(($matchdeclare) ,name ,predicate)))
    (append (mapcar (lambda (entry) (declaration (car entry) (cdr entry))) declarations)
            (list statement)
            (mapcan (lambda (entry)
                      (let* ((name (car entry))
                             (present (mget name 'matchdeclare)))
                        (cond ((null present) (list `(($remove) ,name $matchdeclare)))
                              ((not (eq (car present) (cdr entry))) (list (declaration name (car present)))))))
                    declarations))))

(defun rule-definitions (name)
  "The Maxima statements that define the rule NAME again, or the rules of `let` in the package NAME."
  (append (pattern-rule-definitions name) (let-rule-definitions name)))

(defun pattern-rule-definitions (name)
  (when (get name 'rule-definition)
    (destructuring-bind (command pattern replacement declarations) (get name 'rule-definition)
      (let ((statement (case command
                         ($defmatch `((,command) ,name ,pattern ,@(cdr replacement)))
                         ($defrule `((,command) ,name ,pattern ,replacement))
                         (t `((,command) ,pattern ,replacement)))))
        (with-declarations-of-rule declarations `((mprog) ((mlist) ((msetq) $simp nil)) ,statement))))))
