;;;; Simplification and the functions on complex parts keep the numeric value. Random expressions in x
;;;; and y are compared with the same calls on numbers, at points that include the branch cuts.

(in-package :maxima)

(defvar *value-seed* 1)

(defun random-choice (choices)
  (setq *value-seed* (mod (+ (* *value-seed* 1103515245) 12345) (expt 2 31)))
  (nth (mod (ash *value-seed* -12) (length choices)) choices))

(defun random-formula (depth)
  (if (zerop depth)
      (random-choice '($x $y (- $x) (* 2 $y) (* $%i $y) (+ $x (* $%i $y)) (+ $x 1) (+ 1 $%i) 3 -2 1/3))
      (let ((inner (random-formula (1- depth))))
        (ecase (random-choice '(:call :call :call :binary :power))
          (:call (list (random-choice '(%sin %cos %tan %cot %sec %csc %sinh %cosh %tanh %coth %sech %csch %asin %acos
                                        %atan %acot %asec %acsc %asinh %acosh %atanh %acoth %asech %acsch %log exp
                                        sqrt mabs %signum $conjugate))
                       inner))
          (:binary (list (random-choice '(+ - * /)) inner (random-formula 0)))
          (:power (list '^ inner (random-choice '(2 3 -1))))))))

(defun lisp-complex-value (e)
  "The constant E as a Lisp number, or NIL."
  (let* ((value ($expand ($float e)))
         (real ($float ($realpart value)))
         (imaginary ($float ($imagpart value))))
    (and (numberp real) (numberp imaginary) (complex real imaginary))))

(defun value-at-point (e x y)
  "E at the floats X and Y, evaluated from the leaves up, as an expression."
  (cond ((eq e '$x) x)
        ((eq e '$y) y)
        (($mapatom e) (if (integerp e) e ($float e)))
        (t (let ((parts (mapcar (lambda (part) (value-at-point part x y)) (cdr e))))
             (if (and (eq (caar e) 'mexpt) (not (integerp (cadr parts))))
                 (let ((z (expt (let ((base (lisp-complex-value (car parts))))
                                  (if (zerop (imagpart base)) (float (realpart base) 1d0) base))
                                (lisp-complex-value (cadr parts)))))
                   (if (< (abs (imagpart z)) (* 1d-14 (abs z)))
                       (realpart z)
                       (add (if (< (abs (realpart z)) (* 1d-14 (abs z))) 0 (realpart z)) (mul '$%i (imagpart z)))))
                 ($expand ($rectform ($float (simplify (cons (list (caar e)) parts))))))))))

(defun changed-values (transform on-numbers depth count)
  "Those of COUNT random expressions whose TRANSFORM is not ON-NUMBERS of their value, each with its point.
:TOO-FEW if most of them had no value."
  (let ((changed '()) (compared 0) ($logexpand nil) ($radexpand nil))
    (dotimes (trial count (if (< (* 2 compared) count) :too-few changed))
      (let* ((e (formula-to-expression (random-formula depth)))
             (x (random-choice '(-2.3d0 -0.6d0 0.4d0 1.7d0)))
             (y (random-choice '(-1.9d0 -0.3d0 0.7d0 2.6d0)))
             (before (ignore-errors (lisp-complex-value (value-at-point e x y))))
             (after (ignore-errors (lisp-complex-value (value-at-point (funcall transform (simplify e)) x y)))))
        (when (and before after)
          (incf compared)
          (when (> (abs (- after (funcall on-numbers before))) (* 1d-6 (+ 1 (abs before))))
            (push (list ($sconcat e) x y) changed)))))))

(expect (changed-values #'identity #'identity 2 150) nil)
(expect (changed-values #'$rectform #'identity 1 100) nil)
(expect (changed-values #'$polarform #'identity 1 60) nil)
(expect (changed-values #'$cabs #'abs 1 60) nil)
(expect (changed-values (lambda (e) (take '($conjugate) e)) #'conjugate 2 100) nil)
