;;;; `unwind_protect`, which cleans up however a computation ends.

(in-package :maxima)

(defmspec $unwind_protect (form)
  "`unwind_protect(expr, cleanup_1, ..., cleanup_n)`
The value of `expr`. The cleanup expressions are evaluated afterwards, also after an error or a `throw`.
Example: block([n: 0], catch(unwind_protect(throw(1), n: 5)), n) => 5"
  (unless (cdr form)
    (merror "unwind_protect: expected at least one argument."))
  (unwind-protect (meval (cadr form))
    (mapc #'meval (cddr form))))
