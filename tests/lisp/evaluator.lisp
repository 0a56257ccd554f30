;;;; The evaluator as Lisp extensions see it.

(in-package :maxima)

(defmfun $scaled (x &key (by 2)) (mul x by))
(defmspec $unevaluated (form) (cons '(mlist) (cdr form)))
(defmvar $level 3 "A test option.")

(expect (meval '(($scaled) 4)) 8)
(expect (meval '(($scaled) 4 ((mequal) $by 5))) 20)
(expect (cdr (meval '(($unevaluated) $level))) ($level))
(expect (mapply '((lambda) ((mlist) $x) ((mplus) $x 1)) '(2) nil) 3)
(expect (mfuncall "+" 1 2) 3)
(expect (mfuncall #'1+ 1) 2)
(expect (list (mbinding ('($level) '(4)) (meval '$level)) $level) (4 3))
(expect (progn (mset '$level 9) (meval '(($reset) $level)) $level) 3)
(expect (errset (merror "stop")) nil)

(defvar *assignments* '())
(putprop '$level (lambda (name value) (declare (ignore name)) (push (list value munbindp) *assignments*)) 'assign)
(expect (progn (meval '((mprog) ((mlist) ((msetq) $level 5)) 0)) *assignments*) ((3 t) (5 nil)))
(expect-error (mset '$%pi 3))
