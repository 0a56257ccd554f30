;;;; Multiplying out one level: `multthru` and `distrib`.

(in-package :maxima)

(defun multiply-each-part (multiply target)
  "Applies MULTIPLY to each term of TARGET, or of both its sides if it is an equation."
  (if (mequalp target)
      (take '(mequal) (multiply-each-part multiply (second target)) (multiply-each-part multiply (third target)))
      (addn (mapcar multiply (terms-of-sum target)) t)))

(defun multiply-through-product (product)
  "Multiplies the last sum in PRODUCT, or the first if it is non-commutative, by the other factors in their order."
  (let* ((factors (cdr product))
         (position (position-if (lambda (factor) (or (mplusp factor) (mequalp factor))) factors
                                :from-end (mtimesp product))))
    (if position
        (multiply-each-part
         (lambda (term)
           (simplifya `((,(caar product)) ,@(subseq factors 0 position) ,term ,@(nthcdr (1+ position) factors)) t))
         (nth position factors))
        product)))

(defmfun $multthru (expression &optional (target nil target-p))
  "`multthru(product)`, `multthru(factor, target)`
Multiplies one sum in `product` term by term by the other factors, or each term of the sum or
equation `target` by `factor`. Nothing else is expanded.
Example: multthru((a + b)/c) => b/c+a/c
Example: multthru(x, a = b + c) => a*x = c*x+b*x"
  (let ((expression (specrepcheck expression)))
    (cond (target-p (multiply-each-part (lambda (term) (mul expression term)) (specrepcheck target)))
          ((op-equalp expression 'mtimes 'mnctimes) (multiply-through-product expression))
          (t expression))))

(defmfun $distrib (expression)
  "`distrib(product)`
Multiplies out all the sums among the factors of `product`, and nothing at a deeper level.
Example: distrib((a + b)*(c + d)) => b*d+a*d+b*c+a*c"
  (let ((expression (specrepcheck expression)))
    (if (mtimesp expression)
        (addn (reduce (lambda (products factor)
                        (loop for term in (terms-of-sum factor)
                              nconc (mapcar (lambda (product) (mul product term)) products)))
                      (cdr expression) :initial-value (list 1))
              t)
        expression)))
