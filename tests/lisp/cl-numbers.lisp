;;;; Lisp's numbers.

(expect (list (+) (*) (- 1) (/ 2) (+ 1/2 1/2) (* 2 1.5d0) (/ 6 4) (- most-negative-fixnum 1) (* 4294967296 4294967296)
              (/ most-negative-fixnum -1))
        (0 1 -1 1/2 1 3.0d0 3/2 -4611686018427387905 18446744073709551616 4611686018427387904))

(expect (list (< 1 3/2 2.0d0) (= 1 1.0d0) (/= 1 2 1) (= (1+ (expt 2 53)) (float (expt 2 53) 1.0d0))
              (< 1.0d308 (expt 10 400)) (max 1 2) (min 1/2 3))
        (t t nil nil t 2 1/2))

(expect (loop for f in '(floor ceiling truncate round)
              collect (loop for (a b) in '((7 2) (-7 2) (5 -2) (7/2 1) (-2.5d0 1))
                            collect (multiple-value-list (funcall f a b))))
        (((3 1) (-4 1) (-3 -1) (3 1/2) (-3 0.5d0)) ((4 -1) (-3 -1) (-2 1) (4 -1/2) (-2 -0.5d0))
         ((3 1) (-3 -1) (-2 1) (3 1/2) (-2 -0.5d0)) ((4 -1) (-4 1) (-2 1) (4 -1/2) (-2 -0.5d0))))

(expect (loop for f in '(floor ceiling truncate round) collect (funcall f (- -5 (expt 10 20)) 10))
        (-10000000000000000001 -10000000000000000000 -10000000000000000000 -10000000000000000000))

(expect (list (mod -7 2) (rem -7 2) (mod 5.5d0 2) (mod (expt 10 30) 7) (floor 1d20) (ffloor 2.5d0))
        (1 -1 1.5d0 1 100000000000000000000 2.0d0))

(expect-error (/ 1 (identity 0)))

(expect-error (/ 1d0 (identity 0d0)))

(expect-error (* 1d308 (identity 10)))

(expect-error (float (expt 10 400) 1d0))

(expect-error (+ 1 (identity 'a)))

(expect (list (expt 2 100) (expt 2 -2) (expt 2/3 2) (expt 0 0) (expt 2.0d0 10) (expt -2.0d0 3) (expt 4.0d0 1/2)
              (expt -1 (expt 10 30)) (expt #C(0 1) 3) (expt #C(1 1) -2))
        (1267650600228229401496703205376 1/4 4/9 1 1024.0d0 -8.0d0 2.0d0 1 #C(0 -1) #C(0 -1/2)))

(expect-error (expt 0 (identity -1)))

(expect (list (* #C(1 2) #C(3 4)) (/ #C(1 2) #C(3 4)) (+ #C(1 2) #C(1 -2)) (abs #C(3.0d0 4.0d0)) (conjugate #C(1 2))
              (complex 1.0d0 0) (= #C(1.0d0 0.0d0) 1) (imagpart 2.0d0))
        (#C(-5 10) #C(11/25 2/25) 2 5.0d0 #C(1 -2) #C(1.0d0 0.0d0) t 0.0d0))

(expect (list (sqrt 4.0d0) (sqrt -4.0d0) (exp 0.0d0) (log 8.0d0 2.0d0) (atan 1.0d0 -1.0d0) (log -1.0d0) (phase -1.0d0)
              (round (log (float (expt 10 40) 1.0d0))))
        (2.0d0 #C(0.0d0 2.0d0) 1.0d0 3.0d0 2.356194490192345d0 #C(0.0d0 3.141592653589793d0) 3.141592653589793d0 92))

(expect (loop for f in '(asin acos acosh atanh log sqrt)
              collect (loop for x in '(2.0d0 -2.0d0)
                            collect (let ((z (funcall f x)))
                                      (list (round (realpart z) 1.0d-6) (round (imagpart z) 1.0d-6)))))
        (((1570796 -1316958) (-1570796 1316958)) ((0 1316958) (3141593 -1316958)) ((1316958 0) (1316958 3141593))
         ((549306 1570796) (-549306 1570796)) ((693147 0) (693147 3141593)) ((1414214 0) (0 1414214))))

(expect (loop for f in '(sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh exp)
              collect (let ((z (funcall f #C(0.5d0 -2.0d0))))
                        (list (round (realpart z) 1.0d-6) (round (imagpart z) 1.0d-6))))
        ((1803693 -3182869) (3301637 1738810) (30216 -979941) (-216852 -1025347) (-469258 -473831) (1321287 850878)
         (221019 -1465715) (1349778 1465715) (1421547 -500370) (1361801 -1293042) (1465715 -1349778) (96416 -1126556)
         (-686110 -1499178)))

(expect (list (gcd) (gcd -4 6) (lcm 4 -6) (lcm 0 0) (gcd (expt 6 30) (expt 4 30)) (isqrt 99) (isqrt (expt 10 40))
              (signum -3/2) (signum 2.0d0) (numerator 3/2) (denominator 3))
        (0 2 12 0 1073741824 9 100000000000000000000 -1 1.0d0 3 1))

(expect (list (ash 1 70) (ash -5 -1) (ash (expt 2 70) -69) (ash -1 -100) (ash 3 61) (logand -1 (expt 2 70))
              (logxor 5 3) (lognot 5) (logeqv 5 3) (logeqv) (boole boole-andc1 5 3))
        (1180591620717411303424 -3 2 -1 6917529027641081856 1180591620717411303424 6 -6 -7 -1 2))

(expect (list (integer-length 255) (integer-length -256) (integer-length (- (expt 2 70))) (integer-length (expt 2 70))
              (logcount -8) (logbitp 100 -1) (logtest 4 3))
        (8 8 70 71 3 t nil))

(expect (let ((n 0))
          (setf (ldb (byte 4 4) n) 255
                (logbitp 0 n) t)
          (list n (dpb 1 (byte 2 1) 7) (mask-field (byte 2 1) 15)))
        (241 3 6))

(expect (list (rational 0.75d0) (rationalize 0.1d0) (rationalize -3.14159d0) (float 1/3 1.0d0) (scale-float 1.0d0 10)
              (float-sign -2.0d0) (float-digits 1.0d0))
        (3/4 1/10 -314159/100000 0.3333333333333333d0 1024.0d0 -1.0d0 53))

(expect (list (multiple-value-list (decode-float -12.0d0)) (multiple-value-list (integer-decode-float 1.0d0))
              double-float-epsilon double-float-negative-epsilon)
        ((0.75d0 4 -1.0d0) (4503599627370496 -52 1) 1.1102230246251568d-16 5.551115123125784d-17))

(expect (let* ((a (make-random-state t)) (b (make-random-state a)))
          (list (= (random (expt 10 30) a) (random (expt 10 30) b)) (<= 0 (random 1.0d0) 1) (random 1)))
        (t t 0))

(expect (list (encode-universal-time 0 0 0 1 1 1900 0) (encode-universal-time 1 2 3 29 2 2024 -2)
              (multiple-value-list (decode-universal-time 3918157321 5)))
        (0 3918157321 (1 2 20 28 2 2024 2 nil 5)))
