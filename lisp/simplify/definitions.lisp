;;;; Functions and their definitions are not simplified: a body stays as it was written.

(in-package :maxima)

(defun simplify-definition (form unit simplified)
  (declare (ignore unit simplified))
  (eqtest form form))

(defprop lambda simplify-definition operators)

(defprop mdefine simplify-definition operators)

(defprop mdefmacro simplify-definition operators)
