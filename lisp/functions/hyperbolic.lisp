;;;; The hyperbolic functions. circular-rules.lisp says what their properties mean.

(in-package :maxima)

(define-math-function %sinh (x)
  "`sinh(x)`
The hyperbolic sine of `x`.
Example: sinh(%i*x) => %i*sin(x)"
  :range (:increasing :sinh nil nil)
  :simplify (simplify-hyperbolic '%sinh x)
  :reflection :odd
  :derivative ((%cosh x))
  :integral ((%cosh x))
  :conjugate :commutes
  :tex (:raised "\\sinh ")
  :properties (recip %csch $inverse %asinh sides (:opposite :hypotenuse) hyperbolic t
               special-values ((0 0))
               at-imaginary (* $%i (%sin x))
               exponential-form (/ (- (exp x) (exp (- x))) 2)
               at-half (* (/ (sqrt (^ x 2)) x) (sqrt (/ (- (%cosh x) 1) 2)))))

(define-math-function %cosh (x)
  "`cosh(x)`
The hyperbolic cosine of `x`.
Example: cosh(-x) => cosh(x)"
  :range (:valley :cosh)
  :simplify (simplify-hyperbolic '%cosh x)
  :reflection :even
  :derivative ((%sinh x))
  :integral ((%sinh x))
  :conjugate :commutes
  :tex (:raised "\\cosh ")
  :properties (recip %sech $inverse %acosh sides (:adjacent :hypotenuse) hyperbolic t
               special-values ((0 1))
               at-imaginary (%cos x)
               exponential-form (/ (+ (exp x) (exp (- x))) 2)
               at-half (sqrt (/ (+ (%cosh x) 1) 2))))

(define-math-function %tanh (x)
  "`tanh(x)`
The hyperbolic tangent of `x`.
Example: tanh(atanh(x)) => x"
  :range (:increasing :tanh nil nil)
  :simplify (simplify-hyperbolic '%tanh x)
  :reflection :odd
  :derivative ((^ (%sech x) 2))
  :integral ((%log (%cosh x)))
  :conjugate :commutes
  :tex (:raised "\\tanh ")
  :properties (recip %coth $inverse %atanh sides (:opposite :adjacent) hyperbolic t
               special-values ((0 0))
               at-imaginary (* $%i (%tan x))
               exponential-form (/ (- (exp x) (exp (- x))) (+ (exp x) (exp (- x))))
               at-half (/ (- (%cosh x) 1) (%sinh x))))

(define-math-function %coth (x)
  "`coth(x)`
The hyperbolic cotangent of `x`.
Example: coth(-x) => -coth(x)"
  :range (:reciprocal %tanh)
  :guard ((/= x 0))
  :simplify (simplify-hyperbolic '%coth x)
  :reflection :odd
  :derivative ((- (^ (%csch x) 2)))
  :integral ((%log (%sinh x)))
  :conjugate :commutes
  :tex "\\coth "
  :properties (recip %tanh $inverse %acoth sides (:adjacent :opposite) hyperbolic t
               special-values ((0 :pole))
               at-imaginary (* -1 $%i (%cot x))
               exponential-form (/ (+ (exp x) (exp (- x))) (- (exp x) (exp (- x))))
               at-half (/ (+ (%cosh x) 1) (%sinh x))))

(define-math-function %sech (x)
  "`sech(x)`
The hyperbolic secant of `x`.
Example: sech(0) => 1"
  :range (:reciprocal %cosh)
  :simplify (simplify-hyperbolic '%sech x)
  :reflection :even
  :derivative ((- (* (%sech x) (%tanh x))))
  :integral ((%atan (%sinh x)))
  :conjugate :commutes
  :tex "{\\rm sech}\\; "
  :properties (recip %cosh $inverse %asech sides (:hypotenuse :adjacent) hyperbolic t
               special-values ((0 1))
               at-imaginary (%sec x)
               exponential-form (/ 2 (+ (exp x) (exp (- x))))
               at-half (/ (sqrt 2) (sqrt (+ (%cosh x) 1)))))

(define-math-function %csch (x)
  "`csch(x)`
The hyperbolic cosecant of `x`.
Example: csch(-x) => -csch(x)"
  :range (:reciprocal %sinh)
  :guard ((/= x 0))
  :simplify (simplify-hyperbolic '%csch x)
  :reflection :odd
  :derivative ((- (* (%coth x) (%csch x))))
  :integral ((%log (%tanh (/ x 2))))
  :conjugate :commutes
  :tex "{\\rm csch}\\; "
  :properties (recip %sinh $inverse %acsch sides (:hypotenuse :opposite) hyperbolic t
               special-values ((0 :pole))
               at-imaginary (* -1 $%i (%csc x))
               exponential-form (/ 2 (- (exp x) (exp (- x))))
               at-half (* (/ x (sqrt (^ x 2))) (/ (sqrt 2) (sqrt (- (%cosh x) 1))))))
