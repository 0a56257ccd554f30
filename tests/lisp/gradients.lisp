;;;; The ways in which an extension takes part in differentiation.

(in-package :maxima)

(setf (get '$twice 'grad) (list '(u) (lambda (u) (mul 2 u))))
(expect (sdiff '(($twice simp) $x) '$x) ((mtimes simp) 2 $x))

(let ((standard #'sdiffgrad))
  (defun sdiffgrad (e x)
    (if (eq (caar e) '$own) '$mine (funcall standard e x))))
(expect (sdiff '(($own simp) $x) '$x) $mine)
(expect (sdiff '(($own simp) $y) '$x) 0)
(expect (sdiff '((%sin simp) $x) '$x) ((%cos simp) $x))
