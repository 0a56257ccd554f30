;;;; Common subexpressions: `collapse` makes them one object, and `optimize` names them. Both work by
;;;; value numbering (Cocke, "Global common subexpression elimination", 1970).

(in-package :maxima)

(defmvar $optimprefix '$%
  "The start of the names that `optimize` makes up; at first `%`.
Example: block([optimprefix: t], optimize(f(x^2, x^2))) => block([t1],t1:x^2,f(t1,t1))")

(defun share-subexpressions (e closed-p)
  "A copy of E in which equal calls are one object. Calls that satisfy CLOSED-P are not looked into."
  (let ((calls (make-hash-table :test #'equal))
        (numbers (make-hash-table :test #'eq)))
    (labels ((key-of (part)
               (if (atom part) part (list (gethash part numbers))))
             (intern-call (key call)
               (or (gethash key calls)
                   (setf (gethash call numbers) (hash-table-count calls)
                         (gethash key calls) call)))
             (share (e)
               (cond ((atom e) e)
                     ((or (mnump e) (specrepp e) (funcall closed-p e)) (intern-call (list e) e))
                     (t (let ((parts (mapcar #'share (cdr e))))
                          (intern-call (nconc (mapcar #'key-of parts) (list (car e))) (cons (car e) parts)))))))
      (share e))))

(defmfun $collapse (expression)
  "`collapse(expr)`
An expression equal to `expr` in which equal parts share their memory.
Example: collapse([x + 1, (x + 1)^2]) => [x+1,(x+1)^2]"
  (share-subexpressions expression (constantly nil)))

(defun controls-evaluation-p (e)
  "Whether the parts of the call E cannot be evaluated ahead of it."
  (or (call-of-p e 'lambda 'mcond 'mand 'mor '%sum '%product '%lsum '%integrate '%limit '%derivative '%at)
      (quotes-arguments-p (caar e))))

(defun with-plain-reciprocals (e)
  "E, not simplified, with each power like x^-2 written as the reciprocal of x^2."
  (cond ((or (leaf-expression-p e) (controls-evaluation-p e)) e)
        ((and (mexptp e) (integerp (caddr e)) (< (caddr e) -1))
         `((mexpt simp) ((mexpt simp) ,(with-plain-reciprocals (cadr e)) ,(- (caddr e))) -1))
        (t (cons (car e) (mapcar (lambda (part) (with-plain-reciprocals (specrepcheck part))) (cdr e))))))

(defun count-uses (e uses)
  "Counts in the table USES how many places refer to each call of E, whose equal parts are one object."
  (unless (or ($mapatom e) (mnump e))
    (when (and (= (incf (gethash e uses 0)) 1) (not (controls-evaluation-p e)))
      (dolist (part (cdr e))
        (count-uses part uses))))
  uses)

(defmfun $optimize (expression)
  "`optimize(expr)`
A `block` that has the value of `expr`, but computes each repeated part only once. See `optimprefix`.
Example: optimize(sin(a + b)/(a + b)) => block([%1],%1:b+a,sin(%1)/%1)"
  (let* ((e (specrepcheck expression))
         (shared (share-subexpressions (with-plain-reciprocals e) #'controls-evaluation-p))
         (uses (count-uses shared (make-hash-table :test #'eq)))
         (names (make-hash-table :test #'eq))
         (assignments '())
         (number 0))
    (labels ((new-name ()
               (let ((name ($concat $optimprefix (incf number))))
                 (if (free e name) name (new-name))))
             (name-part (part value)
               (let ((name (new-name)))
                 (push `((msetq simp) ,name ,value) assignments)
                 (setf (gethash part names) name)))
             (rebuild (part)
               (cond ((or (not (gethash part uses)) (controls-evaluation-p part)) part)
                     ((gethash part names))
                     (t (let ((value (simplify (with-other-arguments part (mapcar #'rebuild (cdr part))))))
                          (if (and (> (gethash part uses) 1) (not (mbagp part))) (name-part part value) value))))))
      (let ((body (rebuild shared)))
        (setq assignments (nreverse assignments))
        (if assignments `((mprog simp) ((mlist simp) ,@(mapcar #'cadr assignments)) ,@assignments ,body) e)))))
