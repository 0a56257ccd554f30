;;;; Messages, displayed forms and the `dimension' property, as an extension sees them.

(in-package :maxima)

(defun shown (expression)
  (with-output-to-string (*standard-output*) (displa expression)))

(defun lines (&rest lines)
  (format nil "~{~A~%~}" lines))

(expect (nformat -3) ((mminus) 3))
(expect (nformat #$-2*p/(3*q)$) ((mminus) ((mquotient) ((mtimes) 2 $p) ((mtimes) 3 $q))))
(expect (nformat #$p-q$) ((mplus) $p ((mminus) $q)))
(expect (nformat '((mplus simp trunc) 1 $p)) ((mplus trunc) 1 $p))
(expect (nformat '((mplus) 1 $p)) ((mplus) 1 $p))

(expect (aformat nil "~A of ~:M, ~D~~" "half" #$p/q$ 50) "half of p/q, 50~")
(expect (string= (aformat nil "a ~M~%b" #$p/q$) (format nil "  p~%a -~%  q~%b")) t)
(expect (handler-case (merror "odd: ~:M" #$p^2$) (maxima-$error () (cddr $error))) (((mexpt simp) $p 2)))
(expect (let (($error_size 2)) (error-message-text "~M and ~M" #$p+q+r$ '$p)) "errexp1 and p")
(expect-error (wna-err '$f))

(expect (let* ((seen nil) (*alt-display2d* (lambda (form) (setq seen form))))
          (list (shown '$p) seen))
        ("" $p))

(displa-def $cross dimension-infix " x " 110 110)
(expect (string= (shown '((mtimes) 2 (($cross) $p ((mplus) $q 1)))) (lines "2 (p x (q + 1))")) t)

(defun dimension-overlined (form result)
  (declare (special width height))
  (let ((inside (dimension (second form) nil 'mparen 'mparen nil 0)))
    (list* (list (- width) height (list 'd-hbar width #\_)) (append inside result))))

(displa-def $overlined dimension-overlined)
(expect (string= (shown '((mplus) (($overlined) $pq) 1)) (lines "__" "pq + 1")) t)

(defun dimension-as-call (form result)
  (dimension-function (cons '($other) (cdr form)) result))

(displa-def $renamed dimension-as-call)
(expect (string= (shown '(($renamed) $p 2)) (lines "other(p, 2)")) t)

;;; No line is wider than the page, and no term is lost.
(expect (let* (($linel 30)
               (text (shown (cons '(mplus) (loop for n from 1 to 2000 collect `((mexpt) $z ,n))))))
          (list (count #\z text)
                (with-input-from-string (stream text)
                  (loop for line = (read-line stream nil) while line always (<= (length line) 30)))))
        (2000 t))
