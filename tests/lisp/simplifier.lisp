;;;; The simplifier as Lisp extensions see it: literal forms, flags and dispatch.

(in-package :maxima)

(expect (add '$y 1 '$x) ((mplus simp) 1 $x $y))
(expect (sub '$x '$y) ((mplus simp) $x ((mtimes simp) -1 $y)))
(expect (div '$x 2) ((mtimes simp) ((rat simp) 1 2) $x))
(expect (mul '$x '((rat) 2 4) 4) ((mtimes simp) 2 $x))
(expect (add '((rat) 2 4) 0) ((rat simp) 1 2))
(expect (root '$x 3) ((mexpt simp) $x ((rat simp) 1 3)))
(expect (addn '() t) 0)
(expect (muln '() t) 1)
(expect (m- '$x 1 '$x) -1)
(expect (simplify '(($f) ((mplus) 1 1))) (($f simp) 2))
(expect (simplify '(($f array) ((mplus) 1 1))) (($f simp array) 2))
(expect (simplify '((mqapply) $f $x)) (($f simp) $x))
(expect (simplify '((mplus simp) 1 1)) ((mplus simp) 1 1))
(expect (resimplify '((mplus simp) 1 1)) 2)
(expect (let (($simp nil)) (add 1 1)) ((mplus) 1 1))
(expect-error (simplify '((mexpt) $x)))
(expect-error (simplify '((rat) 1 0)))
(expect (let ((errorsw t)) (catch 'errorsw (div 1 0))) t)

(expect (alike1 '(($f) 1) '(($f simp) 1)) t)
(expect (alike1 '(($f) 1) '(($f array) 1)) nil)
(expect (alike1 1 1.0d0) nil)
(expect (great '$x '$%pi) t)

;; A simplifier gets the form, 1, and whether the arguments are simplified.
(defun simplify-twice (form unit simplified)
  (oneargcheck form)
  (mul 2 unit (simpcheck (second form) simplified)))
(setf (get '$twice 'operators) 'simplify-twice
      (get '$twice 'distribute_over) '(mlist))
(expect (simplify '(($twice) ((mplus) $x $x))) ((mtimes simp) 4 $x))
(expect (ftake '$twice '((mlist simp) 1 2)) ((mlist simp) 2 4))
(expect-error (ftake '$twice 1 2))

;; A rule can wrap the simplifier of sums, and `add` then goes through it.
(defun simplify-sum-modulo-7 (form unit simplified)
  (let ((sum (simplus form unit simplified)))
    (if (integerp sum) (mod sum 7) sum)))
(setf (get 'mplus 'operators) 'simplify-sum-modulo-7)
(expect (add 5 4) 2)
(setf (get 'mplus 'operators) 'simplus)
