;;;; FORMAT.

(setq *read-default-float-format* 'double-float)

;;; Objects and characters
(expect (format nil "~a ~s ~a ~s" "x" "x" #\y #\y) "x \"x\" y #\\y")
(expect (format nil "[~5a][~5@a][~5,3,2,'.a][~:a][~v,,,v@s]" 'ab 'ab 'ab nil 6 #\* "q")
        "[AB   ][   AB][AB.....][()][***\"q\"]")
(expect (format nil "~c ~:c ~@c ~:c" #\a #\Space #\a #\Newline) "a Space #\\a Newline")
(expect (format nil "~w ~3~" '(a "b")) "(A \"b\") ~~~")
(expect (format nil "~d cat~:p, ~d fl~:@p, ~d fl~:@p" 2 1 0) "2 cats, 1 fly, 0 flies")

;;; Integers
(expect (format nil "~d ~@d ~:d ~8,'0d ~,,'.,4:d" -5 5 -1234567 42 123456789) "-5 +5 -1,234,567 00000042 1.2345.6789")
(expect (format nil "~b ~o ~x ~3r ~36,5,'-r" 10 64 255 10 1295) "1010 100 FF 101 ---ZZ")
(expect (format nil "~d ~x" 'a 17/16) "A 11/10")
(expect (format nil "~:d" (expt 10 25)) "10,000,000,000,000,000,000,000,000")
(expect (format nil "~r; ~r; ~r; ~r" 0 -1000021 340 (expt 10 21))
        "zero; negative one million twenty-one; three hundred forty; one sextillion")
(expect (format nil "~{~:r ~}" '(0 1 2 3 5 8 9 12 20 21 100 1000000))
        "zeroth first second third fifth eighth ninth twelfth twentieth twenty-first one hundredth one millionth ")
(expect (format nil "~@r ~:@r" 1994 1994) "MCMXCIV MDCCCCLXXXXIIII")
(expect-error (format nil "~@r" 0))
(expect-error (format nil "~37r" 1))
(expect-error (format nil "~r" (expt 10 70)))

;;; Fixed notation
(expect (format nil "~f ~f ~f ~f ~f" 1e20 1e-5 0.0 -2.5 3) "100000000000000000000.0 0.00001 0.0 -2.5 3.0")
(expect (format nil "~,2f ~,2f ~,2f ~,2f ~,2f" 0.125 2.675 0.005 -0.001 99.999) "0.13 2.67 0.01 -0.00 100.00")
(expect (format nil "~,0f ~,0f ~,1f ~,20f" 2.5 0.5 0.35 0.1) "3. 1. 0.3 0.10000000000000000000")
(expect (format nil "[~3f][~3f][~4f][~5f][~6f][~4f]" 1234.5 0.256 0.5 1.0 3.14159265 9.9999)
        "[1235.][.26][ 0.5][  1.0][3.1416][10.0]")
(expect (format nil "[~3,2f][~8,3@f][~4,2,,'*f][~8,2,2f][~8,2,,,'0f]" 0.5 3.14159 123.456 0.12345 1.5)
        "[.50][  +3.142][****][   12.35][00001.50]")
(expect (format nil "~,2f ~5f|" 1/3 'a) "0.33 A    |")

;;; Exponential, general and monetary notation
(expect (format nil "~e ~e ~e ~,3e" 2.0 0.0 -250.0 0.0) "2.0e+0 0.0e+0 -2.5e+2 0.000e+0")
(expect (format nil "[~,2e][~9,2,1,,'*e][~9,2e][~8e]" 1234.5 3.14159 -3.14159 1234.5678)
        "[1.23e+3][  3.14e+0][ -3.14e+0][1.235e+3]")
(expect (format nil "[~10,3,2,2,'?,,'$e][~9,3,2,-2,'%@e][~9,2,1,,'*e]" 3.14159 3.14159 1.1e13)
        "[ 31.42$-01][+.003e+03][*********]")
(expect (format nil "[~g][~,2g][~10,3g][~g][~10,3g]" 1234.5 0.5 1e10 0.0 12.345)
        "[1234.5    ][0.50    ][ 1.000e+10][0.    ][  12.3    ]")
(expect (format nil "~$ ~3$ ~2,3,10:@$ ~,,8$" 0.5 2 3.14159 -12.345) "0.50 2.000 +   003.14   -12.35")

;;; Layout
(expect (format nil "a~%~&b~&c~2&d") "a
b
c

d")
(expect (format nil "ab~5Tc~3,4Td~2@Te~1,8@Tf") "ab   c d  e     f")
(expect (format nil "a~
             b")
        "ab")
(expect (format nil "[~10<a~;b~>][~10:@<a~>][~11:@<a~;b~;c~>][~5<a~>][~5@<a~>][~,,2,'-<a~;b~>]")
        "[a        b][    a     ][  a  b  c  ][    a][a    ][a--b]")
(expect (format nil "~10<~a~;~^~a~>" 1) "         1")
(expect (format nil "~{~<~%~1,12:;~a~>~^ ~}" '(alpha beta gamma delta)) "ALPHA BETA 
GAMMA DELTA")
(expect (format nil "~:<~a ~a~:> ~@<a ~a~:>" '(2 3) 1) "(2 3) a 1")

;;; Control
(expect (format nil "~(Ab Cd~) ~:(ab cd-ef~) ~@(ab CD~) ~:@(ab~)") "ab cd Ab Cd-Ef Ab cd AB")
(expect (format nil "~[a~;b~]~[a~;b~]~[a~:;z~]~1[a~;b~]" 1 5 7) "bzb")
(expect (format nil "~:[no~;yes~] ~@[<~a>~]~@[<~a>~]" 0 nil 3) "yes <3>")
(expect (format nil "~#[none~;one~:;many~]" 1 2) "many")
(expect (format nil "~{~a~^, ~}|~2{~a~}|~{x~:}" '(1 2 3) '(1 2 3) '()) "1, 2, 3|12|x")
(expect (format nil "~:{(~a ~a)~:^ ~}" '((1 2) (3 4))) "(1 2) (3 4)")
(expect (format nil "~@{~a~^-~}" 1 2 3) "1-2-3")
(expect (format nil "~:@{<~a~^ ~a>~}" '(1 2) '(3)) "<1 2><3")
(expect (format nil "~{~}" "~a;" '(1 2)) "1;2;")
(expect (format nil "~a ~:*~a ~*~a ~0@*~a" 1 2 3) "1 1 3 1")
(expect (format nil "~? ~a ~@? ~a" "<~a>" '(1) 2 "[~a]" 3 4) "<1> 2 [3] 4")
(expect (format nil "a~0^b") "a")
(expect (format nil "a~1,2^b~1,2,3^c") "ab")
(expect (format nil (formatter "~a+~a") 1 2) "1+2")
(expect (funcall (formatter "~a") (make-broadcast-stream) 1 2 3) (2 3))
(defun cl-user::bracketed (stream object colon at &rest parameters)
  (format stream "<~a ~a ~a ~a>" object colon at parameters))
(expect (format nil "~3:/bracketed/" 'x) "<X T NIL (3)>")

;;; Destinations and mistakes
(expect (with-output-to-string (*standard-output*) (princ "ab") (format t "~4Tc~&")) "ab  c
")
(expect (let ((text (make-array 0 :element-type 'character :adjustable t :fill-pointer 0)))
          (format text "~a" 12)
          (coerce text 'list))
        (#\1 #\2))
(expect-error (format nil "~a"))
(expect-error (format nil "~{~a" '(1)))
(expect-error (format nil "~]"))
(expect-error (format nil "~"))
(expect-error (format nil "~q"))
(expect-error (format nil "~{~a~}" 3))
(expect-error (format nil "~5*"))

;;; Where SBCL is inexact, or does not stop
#+suprema (expect (format nil "~e ~e ~,2e" 1.5 1234.5 9.999) "1.5e+0 1.2345e+3 1.00e+1")
#+suprema (expect-error (format nil "~{x~}" '(1)))
#+suprema (expect-error (format nil "~99999999999a" 1))
