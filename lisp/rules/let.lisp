;;;; `let` and `letsimp`: rules that replace a product of powers in the terms of a rational expression.
;;;;
;;;; The property LET-RULES of a rule package lists its rules, the newest first, each as
;;;; (PRODUCT REPLACEMENT CONDITION DECLARATIONS). CONDITION is a call of the predicate, or NIL.

(in-package :maxima)

(defmvar $letrat nil
  "While this is true, `letsimp` also applies its rules to quotients, not only above and below the line.
Example: (let(x/y, z), block([letrat: true], letsimp(x^2/y))) => x*z")

(defmvar $default_let_rule_package '$default_let_rule_package
  "The rule package that `let` and `letsimp` use at first.
Example: current_let_rule_package => default_let_rule_package")

(defmvar $current_let_rule_package '$default_let_rule_package
  "The rule package that `let`, `letsimp`, `letrules` and `remlet` use when none is named.
Example: (let([x^2, 1], unit), current_let_rule_package: unit, letsimp(x^3)) => x")

(defprop $current_let_rule_package check-rule-package assign)

(defmvar $let_rule_packages (list '(mlist simp) '$default_let_rule_package)
  "The names of the rule packages of `let`.
Example: (let([x^2, 1], unit), let_rule_packages) => [default_let_rule_package,unit]"
  no-reset)

(defun check-rule-package (variable package)
  (declare (ignore variable))
  (unless (member package (cdr $let_rule_packages))
    (merror "assignment: ~M is not a rule package." package)))

(defun rule-package-name (name who)
  (if (symbolp name) name (merror "~M: the name of a rule package must be a symbol; found: ~M" who name)))

(defun let-display-form (rule)
  (destructuring-bind (product replacement condition declarations) rule
    (declare (ignore declarations))
    `((mtext simp) ,product | --> | ,replacement ,@(and condition (list '| WHERE | condition)))))

(defmspec $let (form)
  "`let(product, replacement)`, `let(product, replacement, predicate, x_1, ..., x_n)`, `let([...], package)`
Defines a rule for `letsimp`. The product holds powers of atoms and of calls; its atoms, exponents and
arguments may be pattern variables. With a predicate, the rule applies where `predicate(x_1, ..., x_n)` holds.
Example: (matchdeclare(a, all), let(sin(a)^2, 1 - cos(a)^2), letsimp(sin(x)^3)) => sin(x)-cos(x)^2*sin(x)"
  (let* ((packaged (and ($listp (second form)) (<= (length form) 3)))
         (package (if (and packaged (cddr form)) (rule-package-name (third form) '$let) $current_let_rule_package)))
    (destructuring-bind (product replacement &optional predicate &rest arguments)
        (rule-command-arguments (if packaged (cons (car form) (cdr (second form))) form) 2 nil)
      (let* ((product (specrepcheck (meval product)))
             (rule (list product (rule-part replacement)
                         (cond ((null predicate) nil)
                               ((symbolp predicate) `((,predicate simp) ,@arguments))
                               (t `((mqapply simp) ,predicate ,@arguments)))
                         (match-declarations product))))
        (push rule (get package 'let-rules))
        (add2lnc package $let_rule_packages)
        (let-display-form rule)))))

(defmspec $letrules (form)
  "`letrules()`, `letrules(package)`
Shows the rules of `let` in the current rule package, or in the one named.
Example: letrules() => done"
  (let ((package (or (car (rule-command-arguments form 0 1)) $current_let_rule_package)))
    (dolist (rule (get (rule-package-name package '$letrules) 'let-rules) '$done)
      (displa (let-display-form rule)))))

(defun remove-rule-package (package)
  "Removes the rules of PACKAGE, and the package too unless it is the default one."
  (remprop package 'let-rules)
  (unless (eq package '$default_let_rule_package)
    (drop-entry package $let_rule_packages)
    (when (eq package $current_let_rule_package)
      (setf $current_let_rule_package '$default_let_rule_package))))

(defmspec $remlet (form)
  "`remlet(product)`, `remlet(product, package)`, `remlet()`, `remlet(all)`, `remlet(all, package)`
Removes the newest rule of `let` for `product`, or all rules. A package that is named with `all` goes too.
Example: (let(x^2, 1), let(x^2, 2), remlet(x^2), letsimp(x^2)) => 1"
  (destructuring-bind (&optional (product '$all) (package $current_let_rule_package named))
      (rule-command-arguments form 0 2)
    (let ((rules (get (rule-package-name package '$remlet) 'let-rules)))
      (cond ((not (eq product '$all))
             (let ((rule (assoc (meval product) rules :test #'alike1)))
               (if rule
                   (putprop package (remove rule rules) 'let-rules)
                   (merror "remlet: no rule found: ~M" product))))
            (named (remove-rule-package package))
            (t (remprop package 'let-rules))))
    '$done))

(defun let-rule-definitions (package)
  "The Maxima statements that define the rules of the rule package PACKAGE again."
  (mapcan (lambda (rule)
            (destructuring-bind (product replacement condition declarations) rule
              (let ((test (if (call-of-p condition 'mqapply)
                              (cdr condition)
                              (and condition (cons (caar condition) (cdr condition))))))
                (with-declarations-of-rule declarations
                  `(($let) ((mlist) ((mquote) ,product) ,replacement ,@test) ,package)))))
          (reverse (get package 'let-rules))))

;;; Matching. Bindings are an association list, and a failed match gives :FAIL.

(defun base-and-count (factor)
  "FACTOR as (BASE . N), for its integer exponent N or else 1."
  (if (and (mexptp factor) (integerp (third factor))) (cons (second factor) (third factor)) (cons factor 1)))

(defun let-match-atom (pattern subject declarations bindings)
  "BINDINGS, extended so that PATTERN, a variable or else a literal, stands for SUBJECT."
  (let ((declared (assoc pattern declarations))
        (bound (and (listp bindings) (assoc pattern bindings))))
    (cond ((eq bindings :fail) :fail)
          ((or bound (not declared)) (if (alike1 (if bound (cdr bound) pattern) subject) bindings :fail))
          ((or (member (cdr declared) '(t $all)) (match-predicate-verdict (cdr declared) subject))
           (acons pattern subject bindings))
          (t :fail))))

(defun let-match-kernel (pattern subject declarations bindings)
  (cond ((atom pattern) (let-match-atom pattern subject declarations bindings))
        ((and (consp subject) (eq (caar pattern) (caar subject)) (= (length pattern) (length subject)))
         (mapc (lambda (wanted found) (setf bindings (let-match-atom wanted found declarations bindings)))
               (cdr pattern) (cdr subject))
         bindings)
        (t :fail)))

(defun let-match-factor (pattern factor declarations bindings)
  "The extended BINDINGS if PATTERN divides FACTOR, and as a second value the quotient."
  (destructuring-bind (base . count) (base-and-count factor)
    (destructuring-bind (wanted . needed) (base-and-count pattern)
      (cond ((and (mexptp pattern) (assoc (third pattern) declarations))
             (when (mexptp factor)
               (setf base (second factor) count (third factor)))
             (values (let-match-atom (third pattern) count declarations
                                     (let-match-kernel (second pattern) base declarations bindings))
                     1))
            ((if (plusp needed) (>= count needed) (<= count needed))
             (values (let-match-kernel wanted base declarations bindings) (power base (- count needed))))
            (t :fail)))))

(defun let-replacement (rule bindings)
  "The list of the replacement of RULE under BINDINGS, or NIL if its condition does not hold."
  (destructuring-bind (replacement condition &rest declarations) (cdr rule)
    (declare (ignore declarations))
    (mbinding ((mapcar #'car bindings) (mapcar #'cdr bindings))
      (and (or (null condition) (eq (mevalp condition) t))
           (list (meval replacement))))))

(defun let-rewrite (rule patterns factors bindings)
  "The product of FACTORS with those that match PATTERNS replaced as RULE says, or NIL."
  (if (null patterns)
      (let ((replacement (let-replacement rule bindings)))
        (and replacement (muln (append replacement factors) t)))
      (dolist (factor factors)
        (multiple-value-bind (extended quotient) (let-match-factor (car patterns) factor (fourth rule) bindings)
          (let ((others (and (listp extended)
                             (let-rewrite rule (cdr patterns) (remove factor factors :count 1) extended))))
            (when others
              (return (mul quotient others))))))))

(defun let-rules-in-order (package)
  "The rules of PACKAGE as they are tried: the oldest product first, and for each product the newest rule."
  (let ((rules (get package 'let-rules)))
    (mapcan (lambda (product) (remove-if-not (lambda (rule) (alike1 (car rule) product)) (copy-list rules)))
            (reverse (remove-duplicates (mapcar #'car rules) :test #'alike1)))))

(defun letsimp-term (term rules)
  (let ((rewritten (some (lambda (rule) (let-rewrite rule (multiplicands-of (car rule)) (multiplicands-of term) '()))
                         rules)))
    (if (and rewritten (not (alike1 rewritten term))) (letsimp-terms rewritten rules) term)))

(defun letsimp-terms (expression rules)
  "The sum of the terms of the expanded EXPRESSION, each rewritten until no rule applies."
  (addn (mapcar (lambda (term) (letsimp-term term rules)) (summands-of ($ratexpand expression))) t))

(defun letsimp-by-rules (expression rules)
  (if (rational-container-p expression)
      (simplify (cons (list (caar expression))
                      (mapcar (lambda (part) (letsimp-by-rules part rules)) (cdr expression))))
      (let* ((ratio ($rat expression))
             (above (letsimp-terms ($ratnumer ratio) rules))
             (below (letsimp-terms ($ratdenom ratio) rules)))
        (if (and $letrat (not (eql below 1)))
            (addn (mapcar (lambda (term) (letsimp-term (div term below) rules)) (summands-of above)) t)
            (div above below)))))

(defmspec $letsimp (form)
  "`letsimp(expr)`, `letsimp(expr, package_1, ..., package_n)`
Applies the rules of `let` to the terms of the numerator and the denominator of `expr`, until none applies.
It uses the current rule package, or each of those named in turn.
Example: (let(x^2, y), letsimp((x + 1)^2)) => y+2*x+1"
  (destructuring-bind (expression . packages) (rule-command-arguments form 1 nil)
    (reduce (lambda (result package)
              (let ((rules (let-rules-in-order (rule-package-name package '$letsimp))))
                (cond ((null rules) result)
                      (($ratp result) ($rat (letsimp-by-rules result rules)))
                      (t (letsimp-by-rules result rules)))))
            (or packages (list $current_let_rule_package))
            :initial-value (meval expression))))
