;;;; The ranges of special functions, in the notation of the :RANGE of `define-math-function`.

(in-package :maxima)

(defprop %gamma (:gamma 0) range-rule)
(defprop mfactorial (:gamma 1) range-rule)
(defprop %erf (:increasing :erf nil nil) range-rule)
(defprop %erfc (:decreasing :erfc nil nil) range-rule)
