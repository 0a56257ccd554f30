;;;; Step functions.

(in-package :maxima)

(define-math-function $unit_step (x)
  "`unit_step(x)`
1 where `x` is positive, and 0 where it is not.
Example: [unit_step(2), unit_step(0), unit_step(x)] => [1,0,unit_step(x)]"
  :tex (:name "\\Theta")
  :range (:within 0 1)
  :guard (t ((> x 0) 1) ((<= x 0) 0))
  :simplify (case (and (not (structured-value-p x)) ($csign x)) ($pos 1) (($neg $nz $zero) 0))
  :integral ((/ (+ x (mabs x)) 2))
  :conjugate :real
  :distribute nil)

(define-math-function (%hstep $hstep) (x)
  "`hstep(x)`
Heaviside's step: 0 where `x` is negative, 1/2 at 0, and 1 where it is positive.
Example: [hstep(-2), hstep(0), hstep(x^2 + 1)] => [0,1/2,1]"
  :range (:within 0 1)
  :guard (t ((> x 0) 1) ((= x 0) 1/2) ((< x 0) 0))
  :simplify (case (and (not (structured-value-p x)) ($csign x)) ($pos 1) ($neg 0) ($zero (div 1 2)))
  :integral ((/ (+ x (mabs x)) 2))
  :conjugate :real)
