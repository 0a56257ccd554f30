;;;; `guard`, and the functions that take a guarded expression apart. Any other value counts as one true case.

(in-package :maxima)

(defmspec $guard (form)
  "`guard(e)`
Evaluates `e` over the reals to a guarded expression: cases, each a term and the formula under which it is the value.
It sees `e` before simplification, also inside your functions. Both branches of an undecided `if` run, once each;
as ever, `=` compares the forms of its sides and `equal` their values. To give `f` a guarding scheme, use
`put(f, lambda([x], [domain, [guard, term], ...]), guarding_scheme)`.
Example: guard_cases(guard(x^2/x)) => [[notequal(x,0),x]]
Example: guard_cases(guard(min(x, max(x, y)))) => [[true,x]]"
  (evaluate-with-guards (only-operand form)))

(defmspec $guarded (form)
  "`guarded(redundant, [guard, term], ...)`
The form of a guarded expression, as `guard` makes it. Evaluating it evaluates its guards and terms.
Example: guard_cases(ev(guard(abs(x)/y), x = -2, y = 1)) => [[true,2]]"
  (evaluate-with-guards form))

(defmfun $guard_cases (value)
  "`guard_cases(g)`
The cases of a guarded expression as a list of `[guard, term]`, the generic case first.
Example: guard_cases(guard(log(x))) => [[x > 0,log(x)]]"
  (cons '(mlist simp) (mapcar (lambda (row) (list '(mlist simp) (car row) (cdr row))) (value-cases value))))

(defmfun $guard_redundantp (value)
  "`guard_redundantp(g)`
Whether the generic case of a guarded expression is tagged redundant, because the other cases cover it.
Example: [guard_redundantp(guard(abs(x))), guard_redundantp(guard(1/x))] => [true,false]"
  (redundant-generic-p value))

(defmfun $guard_to_if (value)
  "`guard_to_if(g)`
The cases of a guarded expression as an `if`, which is `und` where none holds. A redundant generic case is left out.
Example: guard_to_if(guard(x/x)) => if notequal(x,0) then 1 else und"
  (conditional-of-cases (covering-cases value) (eq (value-domain value) t)))

(defun term-at-point (term point)
  "TERM with the values of the list of equations POINT. Of an `if`, only the branch that is taken is computed."
  (flet ((at (part) (term-at-point part point)))
    (cond ((not (among 'mcond term)) (let (($logexpand nil)) (mfuncall '$psubstitute point term)))
          ((op-equalp term 'mcond)
           (join-clauses 'mcond (cdr term) (lambda (guard) (substituted-guard #'at guard)) #'at))
          (t (simplifya (cons (remove 'simp (car term)) (mapcar #'at (cdr term))) t)))))

(defmfun $guard_at (value point)
  "`guard_at(g, [x = a, ...])`
The value of a guarded expression at a point: that of a non-generic case that holds there, else that of the generic
case if it holds, else `und`. If the point leaves guards undecided, the result is the only term that is still
possible, or else a guarded expression of those that are.
Example: (g: guard(x/x), [guard_at(g, [x = 3]), guard_at(g, [x = 0])]) => [1,und]"
  (let ((equations (if ($listp point) point (list '(mlist simp) point))))
    (unless (every (lambda (equation) (op-equalp equation 'mequal)) (cdr equations))
      (merror "guard_at: second argument must be a list of equations; found: ~M" point))
    (flet ((at (term) (term-at-point term equations)))
      (let* ((rows (mapcar (lambda (row) (cons (settled-guard (substituted-guard #'at (car row))) (cdr row)))
                           (value-cases value)))
             (holding (or (assoc t (cdr rows)) (and (notany #'car (cdr rows)) (assoc t rows)))))
        (if holding
            (at (cdr holding))
            (let* ((rest (transformed-value #'identity #'at (value-of-cases rows (redundant-generic-p value))))
                   (cases (covering-cases rest)))
              (cond ((cdr cases) rest)
                    ((caar cases) (cdar cases))
                    (t '$und))))))))
