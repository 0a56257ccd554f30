;;;; Splits a system of polynomial equations into triangular sets, by factoring and pseudo-division
;;;; (after Wang, "An elimination method for polynomial systems", 1993).
;;;;
;;;; A branch is a list of equations with a list of polynomials that are known not to vanish. Each step takes a
;;;; pivot and a variable, and separates the case where the pivot's leading coefficient vanishes from the case
;;;; where it does not. So the branches share no solution, and together have them all.
;;;;
;;;; Whatever is free of the unknowns is a coefficient. Symbols in it are taken to be generic, except inside `guard`.

(in-package :maxima)

(defvar *system-unknowns* nil
  "The symbols that the system is solved for.")

(defun has-unknown-p (e)
  (notevery (lambda (unknown) (freeof unknown e)) *system-unknowns*))

(defun without-vanishing-terms (polynomial unknowns)
  "POLYNOMIAL without the terms in UNKNOWNS whose coefficients are zero in disguise."
  (cond ((not (has-relations-p polynomial)) polynomial)
        ((null unknowns) (if (coefficient-vanishes-p polynomial) 0 polynomial))
        (t (expression-of-terms
            (mapcar (lambda (term) (cons (car term) (without-vanishing-terms (cdr term) (cdr unknowns))))
                    (polynomial-coefficients polynomial (car unknowns)))
            (car unknowns)))))

(defun factors-with-unknowns (polynomial)
  "The distinct irreducible factors of POLYNOMIAL that have an unknown, or :ZERO if it vanishes."
  (let ((polynomial (without-vanishing-terms polynomial *system-unknowns*)))
    (when *splitting-cases*
      (setq polynomial (without-zero-leading-terms polynomial *system-unknowns*)))
    (labels ((bases (e)
               (cond ((not (has-unknown-p e)) nil)
                     ((mtimesp e) (mapcan #'bases (cdr e)))
                     ((mexptp e) (bases (cadr e)))
                     (t (list e)))))
      (let ((factored (if (has-unknown-p polynomial) ($factor polynomial) ($ratsimp polynomial))))
        (if (eql factored 0) :zero (bases factored))))))

(defun factors-in-order (factors is-given)
  "FACTORS in the order that mostly gives Maxima's order of solutions. IS-GIVEN is true for those of a given equation."
  (let ((bare (remove-if-not #'symbolp factors))
        (sums (remove-if #'symbolp factors)))
    (cond ((null (cdr *system-unknowns*)) (append bare sums))
          (is-given (append (reverse bare) (reverse sums)))
          (t (append sums bare)))))

(defun unknowns-of (polynomial)
  (remove-if (lambda (unknown) (freeof unknown polynomial)) *system-unknowns*))

(defun pseudo-remainder-by (polynomial terms variable)
  "The remainder of POLYNOMIAL, times a power of the leading coefficient, by the polynomial in VARIABLE with TERMS."
  (destructuring-bind ((degree . leading) &rest lower) terms
    (let ((tail (expression-of-terms lower variable)))
      (do ((own (polynomial-coefficients polynomial variable) (polynomial-coefficients polynomial variable)))
          ((or (null own) (< (caar own) degree)) polynomial)
        (setq polynomial
              ($ratsimp (sub (mul leading (expression-of-terms (cdr own) variable))
                             (mul (cdar own) (power variable (- (caar own) degree)) tail))))))))

(defun reduced-by-own-equations (polynomial equations)
  "A constant multiple of POLYNOMIAL, reduced by those of EQUATIONS that have only one unknown."
  (dolist (equation equations polynomial)
    (let ((unknowns (unknowns-of equation)))
      (unless (cdr unknowns)
        (let ((terms (polynomial-coefficients equation (car unknowns))))
          (unless (coefficient-vanishes-p (cdar terms))
            (setq polynomial (pseudo-remainder-by polynomial terms (car unknowns)))))))))

(defun pivot-rank (polynomial variable equations)
  "A list of numbers that is small, in lexical order, if POLYNOMIAL is a good pivot for VARIABLE."
  (destructuring-bind (degree . leading) (car (polynomial-coefficients polynomial variable))
    (let* ((is-regular (not (has-unknown-p leading)))
           (position (position variable *system-unknowns*))
           (count (length (unknowns-of polynomial)))
           (is-fixed (some (lambda (other) (equal (unknowns-of other) (list variable))) equations)))
      (cond ((and is-regular (= degree 1) (or (= count 1) (not is-fixed))) (list 0 (min count 2) (- position) 0))
            ;; A variable with an equation of its own is solved first, which keeps its degree low.
            (is-fixed (list 3 degree count position))
            ((cdr equations) (list 1 degree (if is-regular 0 1) (if is-regular (- position) position)))
            ((and is-regular (<= degree 2) (eq variable (car (last (unknowns-of polynomial))))) (list 1 0 0 0))
            (t (list 2 (max degree 2) position 0))))))

(defun best-pivot (equations variables)
  "The best of EQUATIONS to eliminate one of VARIABLES with, and that variable."
  (let ((best nil))
    (dolist (polynomial equations (values (cadr best) (caddr best)))
      (dolist (variable (intersection (unknowns-of polynomial) variables))
        (let* ((rank (pivot-rank polynomial variable equations))
               (index (and best (mismatch rank (car best)))))
          (when (or (null best) (and index (< (nth index rank) (nth index (car best)))))
            (setq best (list rank polynomial variable))))))))

(defun contradictory-pair-p (a b)
  "Whether A and B are different irreducible polynomials in the same one unknown, without a common root."
  (let ((unknowns (unknowns-of a)))
    (and (null (cdr unknowns))
         (not *splitting-cases*)
         (equal unknowns (unknowns-of b))
         (not (has-relations-p a))
         (not (has-relations-p b))
         (not (eql ($ratsimp (add a b)) 0)))))

(defun split-branch (pending equations nonzero chain variable)
  "The triangular systems of a branch, as conses of a chain and its nonzero polynomials.
The polynomials PENDING join the irreducible EQUATIONS. CHAIN is an alist of the variables already eliminated with
their pivots, the latest first, and VARIABLE is the one being eliminated, if any."
  (if (null pending)
      (eliminate-in-branch equations nonzero chain variable)
      (let ((factorings nil))
        (dolist (polynomial pending)
          (let ((factors (factors-with-unknowns polynomial)))
            (unless (eq factors :zero)
              (push (or (remove-if (lambda (factor) (member factor nonzero :test #'alike1))
                                   (factors-in-order factors (null variable)))
                        (return-from split-branch nil))
                    factorings))))
        (choose-factors (stable-sort (nreverse factorings) #'< :key #'length) equations nonzero chain variable))))

(defun choose-factors (factorings equations nonzero chain variable)
  "Goes on with `split-branch` for each way to make one factor in each of FACTORINGS vanish."
  (cond ((null factorings) (eliminate-in-branch equations nonzero chain variable))
        ((intersection (car factorings) equations :test #'alike1)
         (choose-factors (cdr factorings) equations nonzero chain variable))
        (t (mapcan (lambda (factor)
                     (unless (or (member factor nonzero :test #'alike1)
                                 (some (lambda (other) (contradictory-pair-p factor other)) equations))
                       (prog1 (choose-factors (cdr factorings) (append equations (list factor)) nonzero chain variable)
                         (push factor nonzero))))
                   (car factorings)))))

(defun eliminate-in-branch (equations nonzero chain variable)
  "One step of `split-branch`, where all EQUATIONS are irreducible."
  (if (null equations)
      (list (cons chain nonzero))
      (multiple-value-bind (pivot variable)
          (best-pivot equations (if (and variable (notevery (lambda (e) (freeof variable e)) equations))
                                    (list variable)
                                    *system-unknowns*))
        (let* ((terms (polynomial-coefficients pivot variable))
               (leading (cdar terms))
               (doubtful (factors-with-unknowns leading))
               (others (remove pivot equations))
               (free (remove-if-not (lambda (other) (freeof variable other)) others)))
          (flet ((with-leading-term ()
                   (let ((nonzero (append doubtful nonzero))
                         (dividends (remove-if (lambda (other) (member other free)) others)))
                     (cond ((intersection doubtful equations :test #'alike1) nil)
                           ((null dividends) (eliminate-in-branch free nonzero (acons variable pivot chain) nil))
                           (t (split-branch (mapcar (lambda (other)
                                                      (reduced-by-own-equations
                                                       (pseudo-remainder-by other terms variable) free))
                                                    dividends)
                                            (append free (list pivot)) nonzero chain variable)))))
                 (without-leading-term ()
                   (split-branch (list (expression-of-terms (cdr terms) variable) leading) others nonzero chain variable)))
            (cond ((or (eq doubtful :zero) (not (or doubtful (mnump leading) (nonzero-divisor-p leading))))
                   (split-branch (list (expression-of-terms (cdr terms) variable)) others nonzero chain variable))
                  (doubtful (append (with-leading-term) (without-leading-term)))
                  (t (with-leading-term))))))))
