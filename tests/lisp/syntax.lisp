;;;; The forms that the parser makes, and the syntax functions that extensions call.

(in-package :maxima)

(expect (macsyma-read-string "a + b - c*d*e") ((mplus) $a $b ((mminus) ((mtimes) $c $d $e))))
(expect (macsyma-read-string "-a*b") ((mtimes) ((mminus) $a) $b))
(expect (macsyma-read-string "a*b/c*d") ((mtimes) ((mquotient) ((mtimes) $a $b) $c) $d))
(expect (macsyma-read-string "a^b**c!") ((mexpt) $a ((mexpt) $b ((mfactorial) $c))))
(expect (macsyma-read-string "a!!") (($genfact) $a ((mquotient) $a 2) 2))
(expect (macsyma-read-string "[true, false, Ab, AB, ?car, ?:key, a\\ b]") ((mlist) t nil |$Ab| |$ab| car :key |$A B|))
(expect (macsyma-read-string "[1., .5, 1.e2, 1d-1]") ((mlist) 1 0.5d0 100d0 0.1d0))
(expect (macsyma-read-string "12\\
34 /* a /* nested */ comment */") 1234)
(expect (macsyma-read-string "'f[1](x)") ((mqapply) ((%f array) 1) $x))
(expect (macsyma-read-string "f(x)[1]") ((mqapply array) (($f) $x) 1))
(expect (macsyma-read-string "'(f(x))") ((mquote) (($f) $x)))
(expect (macsyma-read-string "''(1 + 2)") 3)
(expect (macsyma-read-string "\"+\"(sin(x), {})") ((mplus) ((%sin) $x) (($set))))
(expect (macsyma-read-string "if a then b elseif c then d") ((mcond) $a $b $c $d t $false))
(expect (macsyma-read-string "for i: 2 step 3 thru n do x") ((mdo) $i 2 3 nil $n nil $x))
(expect (macsyma-read-string "for i in l while a unless b do x") ((mdoin) $i $l nil nil nil ((mor) ((mnot) $a) $b) $x))
(expect (macsyma-read-string "e, x = 1, numer") (($ev) $e ((mequal) $x 1) $numer))
(expect (let ((*read-base* 16)) (macsyma-read-string "[0ff, 10, 10.]")) ((mlist) 255 16 10))

(expect-error (macsyma-read-string "a b"))
(expect-error (macsyma-read-string "a = b = c"))
(expect-error (macsyma-read-string "f(a"))
(expect-error (macsyma-read-string "a[]"))
(expect-error (macsyma-read-string "2(x)"))
(expect-error (macsyma-read-string "1e"))
(expect-error (macsyma-read-string "1e999"))
(expect-error (macsyma-read-string "\"open"))
(expect-error (macsyma-read-string "for i step 1 next 2 do x"))
(expect-error (macsyma-read-string (make-string 10000000 :initial-element #\()))

(expect (with-input-from-string (in "a b; tag && c$ d;")
          (ignore-errors (mread in))
          (list (mread in) (mread in) (mread in :end)))
        (((nodisplayinput) $tag $c) ((displayinput) nil $d) :end))

(def-led (|$=>| 50) (token left)
  (cons '$any `(($implies) ,(convert left '$any) ,(parse '$any (lbp token)))))
(expect (macsyma-read-string "a + 1 => b") (($implies) ((mplus) $a 1) $b))

(putprop '$angle (lambda (form left right) (msize (cadr form) (cons #\< left) (cons #\> right) 'mparen 'mparen)) 'grind)
(expect ($string '((mlist) (($angle) ((mplus) $a $b)))) "[<a+b>]")

(putprop '$hat (lambda (form left right) (tex (cadr form) (append left '("\\hat{")) (cons "}" right) 'mparen 'mparen)) 'tex)
(expect ($tex1 '((mplus) (($hat) $x) 1)) "\\hat{x}+1")

(expect (list (getop 'mplus) (getopr "*") (getopr "none") (amperchk "foo")) ("+" mtimes "none" $foo))
(expect (list (stripdollar '$a) (implode '(#\$ #\a)) (exploden '$ab) (makealias 'a)) (a $a (#\$ #\a #\b) $a))
(expect (macsyma-read-string "a <\\
= ?/(1, 2)") ((mleqp) $a ((/) 1 2)))
