;;;; `if`: its simplification, and its evaluation from the first undecided condition on.
;;;;
;;;; A clause whose condition is false is dropped, and so is all that follows a true condition. A branch
;;;; that may not be taken must have no effects, so only the variables in it are evaluated.

(in-package :maxima)

(defun join-clauses (operator clauses condition-of branch-of &optional kept)
  "The conditional of CLAUSES (condition, branch, ...) after those KEPT, which are in reverse order.
CONDITION-OF gives the value of a condition, and BRANCH-OF that of a branch."
  (loop for (condition branch) on clauses by #'cddr
        do (let ((verdict (funcall condition-of condition)))
             (when verdict
               (setq kept (list* (funcall branch-of branch) verdict kept)))
             (when (eq verdict t)
               (return))))
  (unless (eq (cadr kept) t)
    (setq kept (list* nil t kept)))
  (if (cddr kept) (cons (list operator 'simp) (nreverse kept)) (car kept)))

(defun simp-conditional (form power simplified)
  (declare (ignore power))
  (flet ((operand (operand) (simplified-operand operand simplified)))
    (join-clauses (caar form) (cdr form) #'operand #'operand)))

(defprop mcond simp-conditional operators)

(defprop %mcond simp-conditional operators)

(defun undecided-conditional (form verdict clauses)
  "The value of the conditional FORM, one of whose conditions has the undecided value VERDICT.
CLAUSES starts with the branch of that condition."
  (complain-if-undecided verdict)
  (flet ((branch (branch)
           (simplified-operand (with-variables-evaluated branch '()) nil)))
    (join-clauses (caar form) (cdr clauses) #'mevalp #'branch (list (branch (car clauses)) verdict))))

(defun declared-variables (declarations)
  "The names in the parameter list of a `lambda` or the variable list of a `block`."
  (mapcar (lambda (declaration)
            (loop while (consp declaration) do (setq declaration (cadr declaration)))
            declaration)
          (cdr declarations)))

(defun with-variables-evaluated (form bound)
  "FORM with each variable replaced by its value, and no function called. Variables that are BOUND,
quoted, assigned to, or bound inside FORM stay."
  (cond ((symbolp form) (if (member form bound) form (meval form)))
        ((or (atom form) (mnump form) (specrepp form)) form)
        (t (let ((parts (parts-with-variables-evaluated (caar form) (cdr form) bound)))
             (if (every #'eq parts (cdr form)) form (cons (remove 'simp (car form)) parts))))))

(defun parts-with-variables-evaluated (operator parts bound)
  (flet ((each (forms bound) (mapcar (lambda (form) (with-variables-evaluated form bound)) forms)))
    (case operator
      ((mquote mdefine mdefmacro mgo $kill $remvalue $local $declare) parts)
      (msetq (cons (target-with-variables-evaluated (car parts) bound) (each (cdr parts) bound)))
      ((mdo mdoin %mdo %mdoin)
       (list* (car parts) (with-variables-evaluated (cadr parts) bound) (each (cddr parts) (cons (car parts) bound))))
      ((mprog lambda)
       (if ($listp (car parts))
           (cons (target-with-variables-evaluated (car parts) bound)
                 (each (cdr parts) (append (declared-variables (car parts)) bound)))
           (each parts bound)))
      (($sum %sum $product %product $makelist)
       (if (and (cddr parts) (symbolp (cadr parts)))
           (append (each (list (car parts) (cadr parts)) (cons (cadr parts) bound)) (each (cddr parts) bound))
           (each parts bound)))
      (t (each parts bound)))))

(defun target-with-variables-evaluated (target bound)
  "The left side of an assignment, or a list of variables, with its subscripts and initial values evaluated."
  (cond ((atom target) target)
        (($listp target)
         (cons '(mlist) (mapcar (lambda (part) (target-with-variables-evaluated part bound)) (cdr target))))
        (t (with-variables-evaluated target bound))))
