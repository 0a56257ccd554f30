;;;; `buildq`: parallel substitution into an unevaluated template, with `splice`.

(in-package :maxima)

(defun template-binding (declaration)
  "The pair (variable . value) for one DECLARATION of `buildq`."
  (cond ((symbolp declaration) (cons declaration (meval declaration)))
        ((and (call-of-p declaration 'msetq) (symbolp (cadr declaration)))
         (cons (cadr declaration) (meval (caddr declaration))))
        (t (merror "buildq: variable must be a symbol or an assignment to a symbol; found: ~M" declaration))))

(defun splice-binding (template bindings)
  "The binding whose elements TEMPLATE splices in, if it is such a call of `splice`."
  (and (call-of-p template '$splice) (= (length template) 2) (assoc (cadr template) bindings)))

(defun fill-template-arguments (templates bindings)
  (mapcan (lambda (template)
            (let ((spliced (splice-binding template bindings)))
              (cond ((null spliced) (list (fill-template template bindings)))
                    ((call-of-p (cdr spliced) 'mlist) (copy-list (cddr spliced)))
                    (t (merror "buildq: 'splice' must return a list, but ~M returned: ~M" template (cdr spliced))))))
          templates))

(defun fill-template-call (template operator arguments)
  "A call like TEMPLATE, of the expression OPERATOR on ARGUMENTS."
  (let ((name (operator-designated-by operator))
        (flags (when (subscripted-form-p template) (list 'array))))
    (if (symbolp name)
        (cons (cons name flags) arguments)
        (list* (cons 'mqapply flags) operator arguments))))

(defun fill-template (template bindings)
  "TEMPLATE with the variables in BINDINGS replaced, also where they are operators."
  (cond ((and template (symbolp template))
         (let ((binding (assoc template bindings)))
           (if binding (cdr binding) template)))
        ((indivisible-form-p template) template)
        ((splice-binding template bindings)
         (merror "splice: encountered 'splice' in an unexpected place: ~M" template))
        (t (let* ((arguments (fill-template-arguments (cdr template) bindings))
                  (as-verb (assoc (caar template) bindings))
                  (as-noun (and (get (caar template) 'noun) (assoc (get (caar template) 'noun) bindings))))
             (cond (as-verb (fill-template-call template (cdr as-verb) arguments))
                   ((and as-noun (symbolp (cdr as-noun)))
                    (fill-template-call template (noun-of (cdr as-noun)) arguments))
                   (t (with-other-arguments template arguments)))))))

(defmspec $buildq (form)
  "`buildq([x, y: value, ...], template)`
Puts the values of the variables into `template`, which is not evaluated.
`splice(x)` among arguments stands for the elements of the list `x`.
Example: buildq([a: 1, b: [2, 3]], f(a, splice(b), b)) => f(1,2,3,[2,3])"
  (unless (= (length form) 3)
    (argument-count-error '$buildq 2 2 (cdr form)))
  (unless (call-of-p (cadr form) 'mlist)
    (merror "buildq: first argument must be a list; found: ~M" (cadr form)))
  (fill-template (caddr form) (mapcar #'template-binding (cdadr form))))
