;;;; Clearing the imaginary unit from a denominator.

(in-package :maxima)

(defmfun $rational (expression)
  "`rational(z)`
`z` with its numerator and denominator multiplied by the denominator with `-%i` for `%i`.
Example: rational(5/(2 + %i)) => 2-%i"
  (let* ((fraction ($ratsimp expression))
         (denominator ($denom fraction))
         (conjugate (simplify (maxima-substitute (neg '$%i) '$%i denominator)))
         (result ($ratsimp (div ($expand (mul ($num fraction) conjugate)) ($expand (mul denominator conjugate))))))
    (if ($ratp expression) ($rat result) result)))
