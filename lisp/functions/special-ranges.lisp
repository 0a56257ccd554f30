;;;; The :RANGE of the special functions that have no `define-math-function`.

(in-package :maxima)

(defprop %erf (:increasing :erf nil nil) range-rule)
(defprop %erfc (:decreasing :erfc nil nil) range-rule)
