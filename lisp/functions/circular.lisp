;;;; The circular functions. circular-rules.lisp says what their properties mean.

(in-package :maxima)

(define-math-function %sin (x)
  "`sin(x)`
The sine of `x`, in radians.
Example: sin(%pi/3) => sqrt(3)/2"
  :range (:wave)
  :simplify (simplify-circular '%sin x)
  :reflection :odd
  :derivative ((%cos x))
  :integral ((- (%cos x)))
  :conjugate :commutes
  :tex (:raised "\\sin ")
  :properties (recip %csc $inverse %asin sides (:opposite :hypotenuse) quarter-turn (1 %cos)
               first-quadrant (0 1/2 (/ 1 (sqrt 2)) (/ (sqrt 3) 2))
               at-imaginary (* $%i (%sinh x))
               exponential-form (* -1/2 $%i (- (exp (* $%i x)) (exp (- (* $%i x)))))
               at-half (sqrt (/ (- 1 (%cos x)) 2))))

(define-math-function %cos (x)
  "`cos(x)`
The cosine of `x`, in radians.
Example: cos(x + %pi) => -cos(x)"
  :range (:wave)
  :simplify (simplify-circular '%cos x)
  :reflection :even
  :derivative ((- (%sin x)))
  :integral ((%sin x))
  :conjugate :commutes
  :tex (:raised "\\cos ")
  :properties (recip %sec $inverse %acos sides (:adjacent :hypotenuse) quarter-turn (-1 %sin)
               first-quadrant (1 (/ (sqrt 3) 2) (/ 1 (sqrt 2)) 1/2)
               at-imaginary (%cosh x)
               exponential-form (/ (+ (exp (* $%i x)) (exp (- (* $%i x)))) 2)
               at-half (sqrt (/ (+ 1 (%cos x)) 2))))

(define-math-function %tan (x)
  "`tan(x)`
The tangent of `x`, in radians.
Example: tan(%pi/4) => 1"
  :range (:quotient %sin %cos)
  :guard ((/= (%cos x) 0))
  :simplify (simplify-circular '%tan x)
  :reflection :odd
  :derivative ((^ (%sec x) 2))
  :integral ((%log (%sec x)))
  :conjugate :commutes
  :tex (:raised "\\tan ")
  :properties (recip %cot $inverse %atan sides (:opposite :adjacent) quarter-turn (-1 %cot)
               first-quadrant (0 (/ 1 (sqrt 3)) 1 (sqrt 3))
               at-imaginary (* $%i (%tanh x))
               exponential-form (/ (* -1 $%i (- (exp (* $%i x)) (exp (- (* $%i x))))) (+ (exp (* $%i x)) (exp (- (* $%i x)))))
               at-half (/ (- 1 (%cos x)) (%sin x))))

(define-math-function %cot (x)
  "`cot(x)`
The cotangent of `x`, in radians.
Example: cot(%pi/6) => sqrt(3)"
  :range (:quotient %cos %sin)
  :guard ((/= (%sin x) 0))
  :simplify (simplify-circular '%cot x)
  :reflection :odd
  :derivative ((- (^ (%csc x) 2)))
  :integral ((%log (%sin x)))
  :conjugate :commutes
  :tex (:raised "\\cot ")
  :properties (recip %tan $inverse %acot sides (:adjacent :opposite) quarter-turn (-1 %tan)
               first-quadrant (:pole (sqrt 3) 1 (/ 1 (sqrt 3)))
               at-imaginary (* -1 $%i (%coth x))
               exponential-form (/ (* $%i (+ (exp (* $%i x)) (exp (- (* $%i x))))) (- (exp (* $%i x)) (exp (- (* $%i x)))))
               at-half (/ (+ 1 (%cos x)) (%sin x))))

(define-math-function %sec (x)
  "`sec(x)`
The secant of `x`, in radians.
Example: sec(%pi/3) => 2"
  :range (:reciprocal %cos)
  :guard ((/= (%cos x) 0))
  :simplify (simplify-circular '%sec x)
  :reflection :even
  :derivative ((* (%sec x) (%tan x)))
  :integral ((%log (+ (%sec x) (%tan x))))
  :conjugate :commutes
  :tex (:raised "\\sec ")
  :properties (recip %cos $inverse %asec sides (:hypotenuse :adjacent) quarter-turn (-1 %csc)
               first-quadrant (1 (/ 2 (sqrt 3)) (sqrt 2) 2)
               at-imaginary (%sech x)
               exponential-form (/ 2 (+ (exp (* $%i x)) (exp (- (* $%i x)))))
               at-half (/ (sqrt 2) (sqrt (+ 1 (%cos x))))))

(define-math-function %csc (x)
  "`csc(x)`
The cosecant of `x`, in radians.
Example: csc(-x) => -csc(x)"
  :range (:reciprocal %sin)
  :guard ((/= (%sin x) 0))
  :simplify (simplify-circular '%csc x)
  :reflection :odd
  :derivative ((- (* (%cot x) (%csc x))))
  :integral ((- (%log (+ (%csc x) (%cot x)))))
  :conjugate :commutes
  :tex (:raised "\\csc ")
  :properties (recip %sin $inverse %acsc sides (:hypotenuse :opposite) quarter-turn (1 %sec)
               first-quadrant (:pole 2 (sqrt 2) (/ 2 (sqrt 3)))
               at-imaginary (* -1 $%i (%csch x))
               exponential-form (/ (* 2 $%i) (- (exp (* $%i x)) (exp (- (* $%i x)))))
               at-half (/ (sqrt 2) (sqrt (- 1 (%cos x))))))
