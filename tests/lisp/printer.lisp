;;;; The printer.

(setq *read-default-float-format* 'double-float)

(expect (prin1-to-string '(1 -2/3 "a\"b" #\a #\Newline :k (x . y) nil))
        "(1 -2/3 \"a\\\"b\" #\\a #\\Newline :K (X . Y) NIL)")
(expect (princ-to-string '("a" #\b :k |x y|)) "(a b K x y)")
(expect (prin1-to-string '(1e7 1e-3 9.9e-4 123456789.0 -0.0 1234567.0 1e100))
        "(1.0e7 0.001 9.9e-4 1.23456789e8 -0.0 1234567.0 1.0e100)")
(expect (prin1-to-string '(|a b| |1| |.| || |A:B| 1+ |1E5| + |1/2| |-.5| |a\|b| |1.| -))
        "(|a b| |1| |.| || |A:B| 1+ |1E5| + |1/2| |-.5| |a\\|b| |1.| -)")
(expect (prin1-to-string (make-symbol "G")) "#:G")
(expect (let ((*package* (find-package :keyword))) (prin1-to-string 'car)) "COMMON-LISP:CAR")
(expect (write-to-string '(255 1/16 face) :base 16) "(FF 1/10 |FACE|)")
(expect (list (write-to-string 5 :base 2 :radix t) (write-to-string 5 :radix t) (write-to-string 1/2 :base 3 :radix t))
        ("#b101" "5." "#3r1/2"))
(expect (list (write-to-string 'foo-bar :case :downcase) (write-to-string 'foo-bar :case :capitalize))
        ("foo-bar" "Foo-Bar"))
(expect (write-to-string '(1 (2 (3 (4))) 5 6) :level 2 :length 3) "(1 (2 #) 5 ...)")
(expect (write-to-string '(1 2 . 3) :length 2) "(1 2 . 3)")
(expect (list (write-to-string ''(a #'b) :pretty t) (write-to-string ''a :pretty nil)) ("'(A #'B)" "(QUOTE A)"))
(expect (prin1-to-string (list #(1 (2)) #2a((1 2) (3 4)) #c(1 2) (make-array '() :initial-element 5) #p"a/b.c"))
        "(#(1 (2)) #2A((1 2) (3 4)) #C(1 2) #0A5 #P\"a/b.c\")")
(expect (prin1-to-string (make-array 3 :element-type 'bit :initial-contents '(1 0 1))) "#*101")
(expect (write-to-string #(1 2 3) :length 2) "#(1 2 ...)")
(expect (with-output-to-string (out) (print 1 out) (prin1 "a" out) (write "b" :stream out :escape nil)) "
1 \"a\"b")

;;; Structures
(defstruct printed-point x y)
(defstruct (printed-tag (:print-function (lambda (tag stream depth)
                                           (declare (ignore depth))
                                           (print-unreadable-object (tag stream :type t)
                                             (princ (printed-tag-name tag) stream)))))
  name)
(expect (prin1-to-string (make-printed-point :x 1 :y "a")) "#S(PRINTED-POINT :X 1 :Y \"a\")")
(expect (prin1-to-string (list (make-printed-tag :name 'a))) "(#<PRINTED-TAG A>)")

;;; Sharing
(expect (let ((list (list 1 2))) (setf (cddr list) list) (write-to-string list :circle t)) "#1=(1 2 . #1#)")
(expect (let ((list (list 1)) (name (make-symbol "G"))) (write-to-string (list list list name name) :circle t))
        "(#1=(1) #1# #2=#:G #2#)")
(expect (let ((list (list 1))) (prin1-to-string (list list list))) "((1) (1))")
(expect (let ((vector (vector 1))) (setf (aref vector 0) vector) (write-to-string vector :circle t)) "#1=#(#1#)")

;;; Logical blocks
(expect (with-output-to-string (out)
          (pprint-logical-block (out '(1 2 . 3) :prefix "[" :suffix "]")
            (loop (princ (pprint-pop) out) (pprint-exit-if-list-exhausted) (princ " " out))))
        "[1 2 . 3]")
(expect (with-output-to-string (out) (pprint-fill out '(a b))) "(A B)")
(expect (let ((*print-base* 2)) (with-standard-io-syntax (prin1-to-string 5))) "5")
