;;;; Several and repeated rational substitutions.

(in-package :maxima)

(defmvar $lrats_max_iter 100000
  "The most rounds of substitution that `fullratsubst` makes.
Example: lrats_max_iter => 100000")

(defmvar $fullratsubstflag nil
  "While this is true, `lratsubst` repeats each substitution until it changes nothing. `fullratsubst` sets it.
Example: block([fullratsubstflag: true], lratsubst(x^2 = x*y, x^3)) => x*y^2")

(defun rational-substitutions (arguments who)
  "The equations that ARGUMENTS, those of WHO before the expression, stand for."
  (let* ((given (car arguments))
         (equations (cond ((cdr arguments) `(((mequal simp) ,(second arguments) ,given)))
                          ((not ($listp given)) (list given))
                          ((and ($listp (second given)) (null (cddr given))) (cdr (second given)))
                          (t (cdr given)))))
    (if (every (lambda (equation) (op-equalp equation 'mequal)) equations)
        equations
        (merror "~M: expected an equation or a list of equations; found: ~M" who given))))

(defun substitute-until-fixed (step expression)
  "EXPRESSION after STEP has been applied until it changes nothing, or lrats_max_iter times."
  (unless (and (integerp $lrats_max_iter) (plusp $lrats_max_iter))
    (merror "fullratsubst: lrats_max_iter must be a positive integer; found: ~M" $lrats_max_iter))
  (dotimes (round $lrats_max_iter)
    (let ((next (funcall step expression)))
      (when (alike1 (specrepcheck next) (specrepcheck expression))
        (return-from substitute-until-fixed next))
      (setf expression next)))
  (mtell "fullratsubst: stopped after ~M rounds; lrats_max_iter sets this limit.~%" $lrats_max_iter)
  expression)

(defun substitute-rationally (equations expression)
  (dolist (equation equations expression)
    (flet ((once (e) ($ratsubst (third equation) (second equation) e)))
      (setf expression (if $fullratsubstflag (substitute-until-fixed #'once expression) (once expression))))))

(defmfun $lratsubst (first second &optional (third nil three-p))
  "`lratsubst(old = new, expr)`, `lratsubst([old_1 = new_1, ...], expr)`, `lratsubst(new, old, expr)`
Makes the substitutions in `expr` by `ratsubst`, from left to right.
Example: lratsubst([x^2 = u, y^2 = v], x^3*y^2) => u*v*x"
  (substitute-rationally (rational-substitutions (if three-p (list first second) (list first)) '$lratsubst)
                         (if three-p third second)))

(defmfun $fullratsubst (first second &optional (third nil three-p))
  "`fullratsubst(new, old, expr)`, `fullratsubst(old = new, expr)`, `fullratsubst([old_1 = new_1, ...], expr)`
Like `lratsubst`, but goes on until nothing changes, or for `lrats_max_iter` rounds.
Example: fullratsubst(x^2 = x + 1, x^5) => 5*x+3"
  (let ((equations (rational-substitutions (if three-p (list first second) (list first)) '$fullratsubst))
        (expression (if three-p third second))
        ($fullratsubstflag t))
    (if (cdr equations)
        (substitute-until-fixed (lambda (e) (substitute-rationally equations e)) expression)
        (substitute-rationally equations expression))))
