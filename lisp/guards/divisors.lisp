;;;; Case splits on whether a divisor is zero, for the solvers and for elimination. Outside `guard`
;;;; parameters are generic, and nothing here has any effect.

(in-package :maxima)

(defvar *case-unknowns* '()
  "The unknowns that are being solved for. No case is split on what depends on them.")

(defvar *case-problem* nil
  "The expression that the innermost solver can start again with, when a parameter gets a value.")

(defun parametric-p (e)
  "Whether E depends on parameters, and on no unknown."
  (and (not (numeric-constant-p e))
       (every (lambda (unknown) (freeof unknown e)) (append *case-unknowns* (cdr $%rnum_list)))))

(defun vanishing-factors (e)
  "The plainest expressions of which one is zero wherever E is."
  (mapcan (lambda (factor)
            (let ((base (car factor)))
              (cond ((call-of-p base '%log) (vanishing-factors (sub (cadr base) 1)))
                    ((or (call-of-p base 'mabs) (and (mexptp base) (ratnump (caddr base)) (not (mnegp (caddr base)))))
                     (vanishing-factors (cadr base)))
                    (t (and (parametric-p base) (list base))))))
          (powers-in-product ($factor (rational-numerator e)))))

(defun factor-zero-in-case-p (factor)
  (case (csign-of factor)
    (($pos $neg $pn) nil)
    ($zero t)
    (t (eq (ask-about-sign factor 'nonzero) '$zero))))

(defun restart-with-zero (factor)
  "Starts the innermost solver again, if FACTOR being zero gives a value to a parameter of its problem."
  (let ((solution (solved-for-kernel factor)))
    (when (and solution *case-problem* (symbolp (car solution)) (not (freeof (car solution) *case-problem*)))
      (throw 'parameter-value solution))))

(defun zero-in-case-p (e)
  "Whether E is zero in the present case. Inside `guard`, this splits the case on each factor of E."
  (when (and *splitting-cases* (parametric-p e))
    (let* (($ratprint nil)
           (factor (find-if #'factor-zero-in-case-p (vanishing-factors e))))
      (when factor
        (restart-with-zero (sratsimp factor)))
      (or (and factor t) (zerop1 (rational-numerator e))))))

(defun solve-in-case (solver problem unknowns)
  "Calls SOLVER on the expression PROBLEM, and again whenever a case split gives a parameter a value."
  (if *splitting-cases*
      (let ((*case-unknowns* (append unknowns *case-unknowns*))
            (*case-problem* problem))
        (loop (let ((solution (catch 'parameter-value (return (funcall solver *case-problem*)))))
                (setq *case-is-undefined* t
                      *case-problem* (maxima-substitute (cdr solution) (car solution) *case-problem*)
                      *case-is-undefined* nil))))
      (funcall solver problem)))

(defun without-zero-leading-terms (polynomial kernels)
  "POLYNOMIAL in KERNELS, without the leading terms that are zero in the present case."
  (if (null kernels)
      (if (zero-in-case-p polynomial) 0 polynomial)
      (let ((all (coefficients-in-kernel polynomial (car kernels))))
        (do ((terms all (cdr terms)))
            ((null terms) 0)
          (let ((leading (without-zero-leading-terms (cdar terms) (cdr kernels))))
            (cond ((zerop1 leading))
                  ((and (eq terms all) (eq leading (cdar terms))) (return polynomial))
                  (t (return (terms-as-expression (acons (caar terms) leading (cdr terms)) (car kernels))))))))))

(defun equation-in-case (e x)
  "E, whose zeros in X are wanted, without the leading terms that are zero in the present case."
  (if *splitting-cases*
      (let* ((numerator (rational-numerator e))
             (kept (without-zero-leading-terms numerator (kernels-depending-on x numerator))))
        (if (eq kept numerator) e (div kept (ratdisrep ($ratdenom e)))))
      e))
