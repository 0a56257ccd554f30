;;;; Powers of %e: numeric values, logarithms in the exponent, and multiples of %i*%pi.

(in-package :maxima)

(defmvar $%emode t
  "While this is true, `%e^(%i*%pi*r)` is written with radicals where that is simple, and any other
rational `r` is brought between -1 and 1.
Example: block([%emode: false], %e^(%i*%pi)) => %e^(%i*%pi)")

(defmvar $logsimp t
  "While this is true, logarithms in an exponent of `%e` cancel against it.
Example: block([logsimp: false], %e^log(x)) => %e^log(x)")

(defmvar $%e_to_numlog nil
  "While this is true, `%e^(r*log(x))` becomes `x^r` for every rational `r`, and not only for integers.
Example: block([%e_to_numlog: true], %e^(log(x)/2)) => sqrt(x)")

(defun exponential-by-rules (exponent)
  "%e to the power EXPONENT if a rule applies, else NIL."
  (or (inexact-power '$%e exponent)
      (and $logsimp (exponential-of-logarithms exponent))
      (and (not (free exponent '$%i))
           (or (and $%emode (not (free exponent '$%pi)) (exponential-of-half-turns exponent))
               (and $demoivre (exponential-as-trigonometric exponent))))))

(defun cancel-logarithm (term)
  "%e^TERM if TERM is a suitable multiple of a logarithm, else NIL."
  (cond ((op-equalp term '%log) (second term))
        ((and (mtimesp term) (null (cdddr term)) (op-equalp (third term) '%log)
              (or (integerp (second term)) (and $%e_to_numlog (mnump (second term)))))
         (power (second (third term)) (second term)))))

(defun exponential-of-logarithms (exponent)
  (let ((factors '()) (others '()))
    (dolist (term (terms-of-sum exponent))
      (let ((factor (cancel-logarithm term)))
        (if factor (push factor factors) (push term others))))
    (and factors (muln (cons (power '$%e (addn others t)) factors) t))))

(defun point-on-unit-circle (angle)
  (add (take '(%cos) angle) (mul '$%i (take '(%sin) angle))))

(defun exponential-of-half-turns (exponent)
  "%e^EXPONENT with the numeric multiple of %i*%pi in EXPONENT taken out or reduced, or NIL."
  (let* ((expanded (expand1 exponent 1 0))
         (unit (mul '$%i '$%pi))
         (term (find-if (lambda (term) (mnump (div term unit))) (terms-of-sum expanded)))
         (count (and term (div term unit))))
    (flet ((times-rest (factor) (mul factor (power '$%e (sub expanded term)))))
      (cond ((null term) nil)
            ((or (integerp count) (and (ratnump count) (member (third count) '(2 3 4 6))))
             (times-rest (point-on-unit-circle (mul count '$%pi))))
            ((ratnump count)
             (let ((turns (round (second count) (* 2 (third count)))))
               (and (/= turns 0) (power '$%e (sub expanded (mul 2 turns unit))))))
            (t (let ((quarters (take '($floor) (mul 2 count))))
                 (and (integerp quarters)
                      (zerop1 (sub quarters (mul 2 count)))
                      (times-rest (mul (power count 0) (power '$%i quarters))))))))))

(defun exponential-as-trigonometric (exponent)
  "%e^(a + %i*b) as %e^a*(cos(b) + %i*sin(b)), or NIL unless a and b are free of %i."
  (let ((real '()) (imaginary '()))
    (dolist (term (terms-of-sum (expand1 exponent 1 0)))
      (if (free term '$%i) (push term real) (push (div term '$%i) imaginary)))
    (let ((angle (addn imaginary t)))
      (and (free angle '$%i) (mul (power '$%e (addn real t)) (point-on-unit-circle angle))))))

(defprop $sqrt %sqrt alias)

(defprop $sqrt %sqrt verb)

(defprop %sqrt $sqrt noun)

(defprop %sqrt $sqrt reversealias)

(defmfun $sqrt (x)
  "`sqrt(x)`
The square root of `x`, which is held as `x^(1/2)`.
Example: sqrt(12*x^2) => 2*sqrt(3)*abs(x)"
  (take '(%sqrt) x))

(defprop $exp %exp alias)

(defprop $exp %exp verb)

(defprop %exp $exp reversealias)

(defprop %exp $exp noun)

(defmfun $exp (x)
  "`exp(x)`
The exponential of `x`, which is held as `%e^x`.
Example: exp(2*log(x) + %i*%pi) => -x^2"
  (power '$%e x))

(defmfun $demoivre (e)
  "`demoivre(expr)`
Writes the complex exponentials in `expr` with sines and cosines.
Example: demoivre(%e^(%i*x)) => %i*sin(x)+cos(x)"
  (let (($demoivre t) ($exponentialize nil))
    (resimplify (specrepcheck e))))
