;;;; Walks over all the calls in an expression.

(in-package :maxima)

(defun leaf-expression-p (e)
  "Whether E is an atom or a number."
  (or (atom e) (mnump e)))

(defun map-arguments (function call)
  "CALL with FUNCTION applied to each argument, simplified; CALL itself if none changes."
  (let ((arguments (mapcar function (cdr call))))
    (if (every #'eq arguments (cdr call)) call (simplify (with-other-arguments call arguments)))))

(defun rewrite-from-leaves (rule e)
  "E with each call, the innermost first, replaced by what RULE gives for it unless that is NIL."
  (let ((e (specrepcheck e)))
    (if (leaf-expression-p e)
        e
        (let ((new (map-arguments (lambda (part) (rewrite-from-leaves rule part)) e)))
          (or (and (not (leaf-expression-p new)) (funcall rule new)) new)))))

(defun visit-calls (visitor e)
  "Calls VISITOR on each call in E, the innermost first."
  (let ((e (specrepcheck e)))
    (unless (leaf-expression-p e)
      (dolist (part (cdr e))
        (visit-calls visitor part))
      (funcall visitor e))))

(defun split-by-occurrence (variables parts)
  "Two values: those of PARTS that are free of all VARIABLES, and the others."
  (let ((free '()) (others '()))
    (dolist (part parts (values (nreverse free) (nreverse others)))
      (if (every (lambda (variable) (freeof variable part)) variables) (push part free) (push part others)))))
