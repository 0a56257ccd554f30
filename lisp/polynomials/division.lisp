;;;; Long division of polynomials in one main variable. Any other variable goes into the coefficients.

(in-package :maxima)

(defun term-degree (term variable)
  "The exponent of the factor of TERM that is a positive integer power of VARIABLE, or 0."
  (dolist (factor (multiplicands-of term) 0)
    (cond ((alike1 factor variable) (return 1))
          ((and (mexptp factor) (alike1 (cadr factor) variable) (integerp (caddr factor)) (plusp (caddr factor)))
           (return (caddr factor))))))

(defun leading-part (polynomial variable)
  "The sum of the terms of highest degree in the expanded POLYNOMIAL, and that degree."
  (let* ((terms (summands-of polynomial))
         (degree (reduce #'max terms :key (lambda (term) (term-degree term variable)))))
    (values (addn (remove-if-not (lambda (term) (= (term-degree term variable) degree)) terms) t) degree)))

(defun main-kernel (polynomials)
  "The last in the canonical order of the bases of the expanded POLYNOMIALS' factors, or NIL."
  (let ((main nil))
    (dolist (term (mapcan (lambda (polynomial) (copy-list (summands-of polynomial))) polynomials) main)
      (dolist (factor (multiplicands-of term))
        (let ((base (if (and (mexptp factor) (integerp (caddr factor))) (cadr factor) factor)))
          (when (and (not (mnump base)) (or (null main) (great base main)))
            (setq main base)))))))

(defun coefficient-quotient (a b)
  "A divided by B, where both are expanded: a polynomial if the division comes out, else a fraction."
  (if (mplusp b)
      (multiple-value-bind (quotient remainder) (long-division a b (main-kernel (list b)))
        (if (zerop1 remainder) quotient (div a b)))
      ($expand (div a b))))

(defun long-division (dividend divisor variable)
  "The quotient and remainder of two expanded polynomials in VARIABLE."
  (multiple-value-bind (head degree) (leading-part divisor variable)
    (let ((coefficient ($expand (div head (power variable degree))))
          (tail ($expand (sub divisor head)))
          (quotient 0))
      (loop (multiple-value-bind (top top-degree) (leading-part dividend variable)
              (when (or (zerop1 dividend) (< top-degree degree))
                (return (values quotient dividend)))
              (let ((step (mul (coefficient-quotient ($expand (div top (power variable top-degree))) coefficient)
                               (power variable (- top-degree degree)))))
                (setq quotient (add quotient ($expand step))
                      dividend ($expand (sub (sub dividend top) (mul step tail))))))))))

(defmfun $divide (dividend divisor &rest variables)
  "`divide(p, q, x_1, ..., x_n)`
The list of the quotient and the remainder of `p` by `q`: as polynomials in the last variable named,
or in their main variable, or as integers.
Example: [divide(x^3 - 1, x - 2), divide(17, 5)] => [[x^2+2*x+4,7],[3,2]]"
  (let* ((dividend ($expand (specrepcheck dividend)))
         (divisor ($expand (specrepcheck divisor)))
         (variable (or (car (last variables)) (main-kernel (list dividend divisor)))))
    (when (zerop1 divisor)
      (merror "divide: division by zero."))
    (cons '(mlist simp)
          (multiple-value-list (cond ((and (integerp dividend) (integerp divisor)) (truncate dividend divisor))
                                     ((null variable) (values (div dividend divisor) 0))
                                     (t (long-division dividend divisor variable)))))))

(defmfun $quotient (dividend divisor &rest variables)
  "`quotient(p, q, x_1, ..., x_n)`
The first element of `divide(p, q, x_1, ..., x_n)`.
Example: quotient(x^2 + 1, x - 1) => x+1"
  (second (apply #'$divide dividend divisor variables)))

(defmfun $remainder (dividend divisor &rest variables)
  "`remainder(p, q, x_1, ..., x_n)`
The second element of `divide(p, q, x_1, ..., x_n)`.
Example: remainder(x^2 + 1, x - 1) => 2"
  (third (apply #'$divide dividend divisor variables)))
