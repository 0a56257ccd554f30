;;;; The inverse circular and hyperbolic functions. inverse-rules.lisp says what their properties mean.

(in-package :maxima)

(define-math-function %asin (x)
  "`asin(x)`
The arc sine of `x`, between `-%pi/2` and `%pi/2`.
Example: asin(1/2) => %pi/6"
  :range (:increasing :asin -1 1)
  :guard ((and (>= x -1) (<= x 1)))
  :simplify (simplify-inverse '%asin x)
  :reflection :odd
  :derivative ((/ 1 (sqrt (- 1 (^ x 2)))))
  :integral ((+ (* x (%asin x)) (sqrt (- 1 (^ x 2)))))
  :conjugate (:off-cuts :real (nil -1) (1 nil))
  :tex (:raised "\\arcsin ")
  :properties ($inverse %sin
               special-values ((0 0) (1/2 (/ $%pi 6)) ((/ 1 (sqrt 2)) (/ $%pi 4)) ((/ (sqrt 3) 2) (/ $%pi 3))
                               (1 (/ $%pi 2)))
               at-imaginary (* $%i (%asinh x))
               triangle (x (sqrt (- 1 (^ x 2))) 1)
               logarithmic-form (* -1 $%i (%log (+ (sqrt (- 1 (^ x 2))) (* $%i x))))))

(define-math-function %acos (x)
  "`acos(x)`
The arc cosine of `x`, between 0 and `%pi`.
Example: acos(-1) => %pi"
  :range (:decreasing :acos -1 1)
  :guard ((and (>= x -1) (<= x 1)))
  :simplify (simplify-inverse '%acos x)
  :reflection supplement-reflect
  :derivative ((/ -1 (sqrt (- 1 (^ x 2)))))
  :integral ((- (* x (%acos x)) (sqrt (- 1 (^ x 2)))))
  :conjugate (:off-cuts :real (nil -1) (1 nil))
  :tex (:raised "\\arccos ")
  :properties ($inverse %cos
               special-values ((0 (/ $%pi 2)) (1/2 (/ $%pi 3)) ((/ 1 (sqrt 2)) (/ $%pi 4))
                               ((/ (sqrt 3) 2) (/ $%pi 6)) (1 0))
               triangle ((sqrt (- 1 (^ x 2))) x 1)
               logarithmic-form (* -1 $%i (%log (+ x (* $%i (sqrt (- 1 (^ x 2)))))))))

(define-math-function %atan (x)
  "`atan(x)`
The arc tangent of `x`, between `-%pi/2` and `%pi/2`.
Example: atan(1) => %pi/4"
  :range (:increasing :atan nil nil)
  :simplify (simplify-inverse '%atan x)
  :reflection :odd
  :derivative ((/ 1 (+ 1 (^ x 2))))
  :integral ((- (* x (%atan x)) (/ (%log (+ 1 (^ x 2))) 2)))
  :conjugate (:off-cuts :imaginary (nil -1) (1 nil))
  :tex (:raised "\\arctan ")
  :properties ($inverse %tan
               special-values ((0 0) (1 (/ $%pi 4)) ((/ 1 (sqrt 3)) (/ $%pi 6)) ((sqrt 3) (/ $%pi 3))
                               ((- (sqrt 2) 1) (/ $%pi 8)) ((+ (sqrt 2) 1) (* 3/8 $%pi))
                               ($inf (/ $%pi 2)) ($minf (/ $%pi -2)))
               at-imaginary (* $%i (%atanh x))
               triangle (x 1 (sqrt (+ 1 (^ x 2))))
               logarithmic-form (* -1/2 $%i (- (%log (+ 1 (* $%i x))) (%log (- 1 (* $%i x)))))))

(define-math-function %acot (x)
  "`acot(x)`
The arc cotangent of `x`, which is `atan(1/x)`.
Example: acot(sqrt(3)) => %pi/6"
  :range (:at-reciprocal %atan t)
  :simplify (simplify-inverse '%acot x)
  :reflection :odd
  :derivative ((/ -1 (+ 1 (^ x 2))))
  :integral ((+ (* x (%acot x)) (/ (%log (+ 1 (^ x 2))) 2)))
  :conjugate (:off-cuts :imaginary (-1 1))
  :tex "{\\rm arccot}\\; "
  :properties ($inverse %cot
               special-values ((0 (/ $%pi 2)) (1 (/ $%pi 4)) ((/ 1 (sqrt 3)) (/ $%pi 3)) ((sqrt 3) (/ $%pi 6)))
               at-imaginary (* -1 $%i (%acoth x))
               triangle ((/ 1 x) 1 (sqrt (+ 1 (^ x -2))))
               positive-triangle (1 x (sqrt (+ 1 (^ x 2))))
               logarithmic-form (* -1/2 $%i (- (%log (+ 1 (/ $%i x))) (%log (- 1 (/ $%i x)))))))

(define-math-function %asec (x)
  "`asec(x)`
The arc secant of `x`, which is `acos(1/x)`.
Example: asec(2) => %pi/3"
  :range (:at-reciprocal %acos)
  :guard ((or (<= x -1) (>= x 1)))
  :simplify (simplify-inverse '%asec x)
  :reflection supplement-reflect
  :derivative ((/ (^ x -2) (sqrt (- 1 (^ x -2)))))
  :integral ((+ (* x (%asec x)) (* -1/2 (%log (+ 1 (sqrt (- 1 (^ x -2))))))
                (* 1/2 (%log (- 1 (sqrt (- 1 (^ x -2))))))))
  :conjugate (:off-cuts :real (-1 1))
  :tex "{\\rm arcsec}\\; "
  :properties ($inverse %sec
               special-values ((1 0) ((/ 2 (sqrt 3)) (/ $%pi 6)) ((sqrt 2) (/ $%pi 4)) (2 (/ $%pi 3)))
               triangle ((sqrt (- 1 (^ x -2))) (/ 1 x) 1)
               positive-triangle ((sqrt (- (^ x 2) 1)) 1 x)
               logarithmic-form (* -1 $%i (%log (+ (/ 1 x) (* $%i (sqrt (- 1 (^ x -2)))))))))

(define-math-function %acsc (x)
  "`acsc(x)`
The arc cosecant of `x`, which is `asin(1/x)`.
Example: acsc(2) => %pi/6"
  :range (:at-reciprocal %asin)
  :guard ((or (<= x -1) (>= x 1)))
  :simplify (simplify-inverse '%acsc x)
  :reflection :odd
  :derivative ((- (/ (^ x -2) (sqrt (- 1 (^ x -2))))))
  :integral ((+ (* x (%acsc x)) (* 1/2 (%log (+ 1 (sqrt (- 1 (^ x -2))))))
                (* -1/2 (%log (- 1 (sqrt (- 1 (^ x -2))))))))
  :conjugate (:off-cuts :real (-1 1))
  :tex "{\\rm arccsc}\\; "
  :properties ($inverse %csc
               special-values ((1 (/ $%pi 2)) ((/ 2 (sqrt 3)) (/ $%pi 3)) ((sqrt 2) (/ $%pi 4)) (2 (/ $%pi 6)))
               at-imaginary (* -1 $%i (%acsch x))
               triangle ((/ 1 x) (sqrt (- 1 (^ x -2))) 1)
               positive-triangle (1 (sqrt (- (^ x 2) 1)) x)
               logarithmic-form (* -1 $%i (%log (+ (/ $%i x) (sqrt (- 1 (^ x -2))))))))

(define-math-function %asinh (x)
  "`asinh(x)`
The inverse hyperbolic sine of `x`.
Example: asinh(-x) => -asinh(x)"
  :range (:increasing :asinh nil nil)
  :simplify (simplify-inverse '%asinh x)
  :reflection :odd
  :derivative ((/ 1 (sqrt (+ 1 (^ x 2)))))
  :integral ((- (* x (%asinh x)) (sqrt (+ 1 (^ x 2)))))
  :conjugate (:off-cuts :imaginary (nil -1) (1 nil))
  :tex (:raised "{\\rm asinh}\\; ")
  :properties ($inverse %sinh
               special-values ((0 0))
               at-imaginary (* $%i (%asin x))
               triangle (x (sqrt (+ 1 (^ x 2))) 1)
               logarithmic-form (%log (+ x (sqrt (+ 1 (^ x 2)))))))

(define-math-function %acosh (x)
  "`acosh(x)`
The inverse hyperbolic cosine of `x`.
Example: acosh(1) => 0"
  :range (:increasing :acosh 1 nil)
  :guard ((>= x 1))
  :simplify (simplify-inverse '%acosh x)
  :derivative ((/ 1 (sqrt (- (^ x 2) 1))))
  :integral ((- (* x (%acosh x)) (sqrt (- (^ x 2) 1))))
  :conjugate (:off-cuts :real (nil 1))
  :tex (:raised "{\\rm acosh}\\; ")
  :properties ($inverse %cosh
               special-values ((1 0))
               triangle ((* (sqrt (- x 1)) (sqrt (+ x 1))) x 1)
               logarithmic-form (%log (+ x (* (sqrt (- x 1)) (sqrt (+ x 1)))))))

(define-math-function %atanh (x)
  "`atanh(x)`
The inverse hyperbolic tangent of `x`.
Example: atanh(%i*x) => %i*atan(x)"
  :range (:increasing :atanh -1 1)
  :guard ((and (> x -1) (< x 1)))
  :simplify (simplify-inverse '%atanh x)
  :reflection :odd
  :derivative ((/ 1 (- 1 (^ x 2))))
  :integral ((+ (* x (%atanh x)) (/ (%log (- 1 (^ x 2))) 2)))
  :conjugate (:off-cuts :real (nil -1) (1 nil))
  :tex (:raised "{\\rm atanh}\\; ")
  :properties ($inverse %tanh
               special-values ((0 0) (1 :pole) (-1 :pole))
               at-imaginary (* $%i (%atan x))
               triangle (x 1 (* (sqrt (- 1 x)) (sqrt (+ 1 x))))
               logarithmic-form (/ (- (%log (+ 1 x)) (%log (- 1 x))) 2)))

(define-math-function %acoth (x)
  "`acoth(x)`
The inverse hyperbolic cotangent of `x`, which is `atanh(1/x)`.
Example: acoth(-x) => -acoth(x)"
  :range (:at-reciprocal %atanh)
  :guard ((or (< x -1) (> x 1)))
  :simplify (simplify-inverse '%acoth x)
  :reflection :odd
  :derivative ((/ -1 (- (^ x 2) 1)))
  :integral ((+ (* x (%acoth x)) (/ (%log (- 1 (^ x 2))) 2)))
  :conjugate (:off-cuts :real (-1 1))
  :tex "{\\rm acoth}\\; "
  :properties ($inverse %coth
               special-values ((1 :pole) (-1 :pole))
               at-imaginary (* -1 $%i (%acot x))
               logarithmic-form (/ (- (%log (+ 1 (/ 1 x))) (%log (- 1 (/ 1 x)))) 2)))

(define-math-function %asech (x)
  "`asech(x)`
The inverse hyperbolic secant of `x`, which is `acosh(1/x)`.
Example: asech(1) => 0"
  :range (:at-reciprocal %acosh)
  :guard ((and (> x 0) (<= x 1)))
  :simplify (simplify-inverse '%asech x)
  :derivative ((- (/ (^ x -2) (sqrt (- (^ x -2) 1)))))
  :integral ((- (* x (%asech x)) (%atan (sqrt (- (^ x -2) 1)))))
  :conjugate (:off-cuts :real (nil 0) (1 nil))
  :tex "{\\rm asech}\\; "
  :properties ($inverse %sech
               special-values ((0 :pole) (1 0) (-1 (* $%i $%pi)))
               logarithmic-form (%log (+ (/ 1 x) (* (sqrt (- (/ 1 x) 1)) (sqrt (+ (/ 1 x) 1)))))))

(define-math-function %acsch (x)
  "`acsch(x)`
The inverse hyperbolic cosecant of `x`, which is `asinh(1/x)`.
Example: acsch(-x) => -acsch(x)"
  :range (:at-reciprocal %asinh)
  :guard ((/= x 0))
  :simplify (simplify-inverse '%acsch x)
  :reflection :odd
  :derivative ((- (/ (^ x -2) (sqrt (+ 1 (^ x -2))))))
  :integral ((+ (* x (%acsch x)) (* 1/2 (%log (+ (sqrt (+ 1 (^ x -2))) 1)))
                (* -1/2 (%log (- (sqrt (+ 1 (^ x -2))) 1)))))
  :conjugate (:off-cuts :imaginary (-1 1))
  :tex "{\\rm acsch}\\; "
  :properties ($inverse %csch
               special-values ((0 :pole))
               at-imaginary (* -1 $%i (%acsc x))
               logarithmic-form (%log (+ (/ 1 x) (sqrt (+ 1 (^ x -2)))))))

(define-math-function $atan2 (y x)
  "`atan2(y, x)`
The angle of the point (`x`, `y`), greater than `-%pi` and at most `%pi`.
Example: atan2(1, -1) => (3*%pi)/4"
  :guard ((or (/= x 0) (/= y 0)))
  :simplify (simplify-atan2 y x)
  :derivative ((/ x (+ (^ x 2) (^ y 2))) (- (/ y (+ (^ x 2) (^ y 2)))))
  :conjugate :commutes
  :properties (texword "{\\rm atan2}"))
