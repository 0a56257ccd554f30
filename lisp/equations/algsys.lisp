;;;; Systems of polynomial equations: solves each triangular set from the bottom up, and checks what comes out.
;;;;
;;;; A point is an alist of unknowns and values. A root that is found numerically is carried as a fraction of
;;;; several hundred bits, and becomes a float only at the end.

(in-package :maxima)

(defmvar $realonly nil
  "When `true`, `algsys` returns only real solutions.
Example: block([realonly: true], algsys([x^3 = 1], [x])) => [[x = 1]]")

(defmvar $algexact nil
  "When `true`, `algsys` tries radicals for every degree before it turns to floats.
Example: block([algexact: true, realonly: true], algsys([x^3 = 2], [x])) => [[x = 2^(1/3)]]")

(defmvar $algepsilon 100000000
  "The reciprocal of the error that `algsys` may make in a float. Its floats have full precision whatever this is.
Example: algepsilon => 100000000")

(defvar *system-bits* nil
  "The precision of the numerical roots in the system being solved.")

(defvar *numbers-near* nil
  "A table of what `number-near` has found for the system being solved.")

(defstruct (system-point (:constructor make-system-point (values approximate)))
  "VALUES is an alist of unknowns; APPROXIMATE lists those that depend on a numerical root."
  values approximate)

(defun at-system-point (e point)
  "E with the values that POINT has."
  (dolist (pair (system-point-values point) e)
    (setq e (maxima-substitute (cdr pair) (car pair) e))))

(defun approximate-at-p (e point)
  (notevery (lambda (unknown) (freeof unknown e)) (system-point-approximate point)))

(defun parts-at-sample (e direction bits)
  "The two parts of E at the sample of its parameters, good to BITS of the larger one. E is turned off the axes
first, as a part that is zero in disguise would take thousands of digits to settle."
  (let* ((turn (complex 1 7919/65537))
         (parts (or (constant-parts (mul (expression-of-lisp-number turn) (at-sample-point e direction)) bits)
                    (merror "algsys: cannot check a solution, as ~M has no numerical value." e)))
         (value (/ (complex (car parts) (cadr parts)) turn)))
    (list (realpart value) (imagpart value))))

(defun number-near (value direction)
  "A complex fraction near VALUE at the sample of its parameters in DIRECTION."
  (let ((numbers (or (gethash value *numbers-near*) (setf (gethash value *numbers-near*) (list nil nil))))
        (index (if (plusp direction) 0 1)))
    (or (nth index numbers)
        (setf (nth index numbers)
              (number-of-parts (without-negligible-part (parts-at-sample value direction *system-bits*)
                                                        (- *system-bits* 8))
                               #'identity)))))

(defun size-near-point (e point direction step)
  "The size of E at numbers near the values of POINT, each moved by its own multiple of the relative STEP."
  (let ((multiple 1))
    (dolist (pair (system-point-values point))
      (unless (freeof (car pair) e)
        (setq multiple (mod (* multiple 7919) 65537))
        (setq e (maxima-substitute (mul (from-lisp-rational (+ 1 (* multiple step))) (number-near (cdr pair) direction))
                                   (car pair) e))))
    (reduce #'max (parts-at-sample e direction 24) :key #'abs)))

(defun vanishes-near-point-p (e point)
  "Whether E is zero at POINT but for rounding: then it grows manyfold when the point moves a little."
  (let ((step (/ (ash 1 (floor *system-bits* 4)))))
    (dolist (direction '(1 -1) t)
      (let ((size (size-near-point e point direction 0)))
        (cond ((and (plusp size) (< (size-near-point e point direction step) (* 16 size))) (return nil))
              ((null *sampled-kernels*) (return t)))))))

(defun vanishes-at-point-p (e point)
  (if (or (approximate-at-p e point)
          (some (lambda (pair) (and (not (freeof (car pair) e)) (has-nested-cube-root-p (cdr pair))))
                (system-point-values point)))
      (vanishes-near-point-p e point)
      (coefficient-vanishes-p (at-system-point e point))))

(defun has-nested-cube-root-p (e)
  "Whether E has a cube root of other radicals, as the formulas for cubics and quartics give."
  (and (consp e)
       (or (and (mexptp e) (call-of-p (caddr e) 'rat) (eql (caddr (caddr e)) 3) (has-radical-sum-p (cadr e)))
           (some #'has-nested-cube-root-p (cdr e)))))

(defun simplified-solution (e)
  "E in the form that a solution gets: over one denominator, without radicals in it where it was a sum.
The formulas for cubics and quartics would only swell."
  (if (has-nested-cube-root-p e)
      e
      (let ((plain ($ratsimp e)))
        (if (has-radical-sum-p ($denom plain))
            (let (($algebraic t)) ($ratsimp plain))
            plain))))

(defun has-radical-sum-p (e)
  (some (lambda (factor) (and (mplusp factor) (has-relations-p factor))) (multiplicands-of e)))

(defun radical-roots (terms variable)
  "The distinct roots of the polynomial with TERMS from `solve`, or NIL unless it finds them all."
  (let* (($programmode t) ($solveexplicit nil) ($solvefactors t) ($breakup nil) ($globalsolve nil)
         ($multiplicities nil)
         (leading (if (has-radical-sum-p ($ratsimp (cdar terms))) (cdar terms) 1))
         (terms (mapcar (lambda (term) (cons (car term) (simplified-solution (div (cdr term) leading)))) terms))
         (solutions (cdr ($solve (expression-of-terms terms variable) variable))))
    (and (every (lambda (solution) (and (eq (cadr solution) variable) (freeof variable (caddr solution)))) solutions)
         (mapcar (lambda (solution) (simplified-solution ($sqrtdenest (caddr solution)))) solutions))))

(defun numerical-roots (terms)
  "The distinct roots of the polynomial with the constant coefficients TERMS, as exact numbers near them."
  (let* ((parts (mapcar (lambda (term) (constant-parts (cdr term) (* 2 *system-bits*))) terms))
         (bits (floor *system-bits* 16)))
    (mapcar (lambda (root) (number-of-parts root #'identity))
            (remove-duplicates (mapcar (lambda (root) (without-negligible-part root (* 4 bits)))
                                       (roots-of-rational-parts (mapcar #'car terms) parts *system-bits*))
                               :test (lambda (a b) (roots-agree-p (list a) (list b) (* 2 bits)))))))

(defun roots-at-point (terms variable is-approximate)
  "The roots of the polynomial in VARIABLE with TERMS, and whether they are approximate."
  (let ((is-constant (every (lambda (term) (constant-parts (cdr term) 24)) terms))
        (is-easy (or (<= (caar terms) 2) (subsetp (mapcar #'car terms) '(4 2 0)))))
    (cond ((and is-constant is-approximate) (values (numerical-roots terms) t))
          ((= (caar terms) 1)
           (values (list (simplified-solution (div (neg (or (cdadr terms) 0)) (cdar terms)))) is-approximate))
          (t (let ((roots (and (or is-easy $algexact (not is-constant)) (radical-roots terms variable))))
               (cond (roots (values roots is-approximate))
                     (is-constant (values (numerical-roots terms) t))
                     (t (merror "algsys: cannot solve an equation of degree ~M whose coefficients are not numbers."
                                (caar terms)))))))))

(defun vanishes-in-case-at-p (e point)
  "Whether E vanishes at POINT, identically or in the present case of `guard`."
  (or (vanishes-at-point-p e point) (and *splitting-cases* (zero-in-case-p (at-system-point e point)))))

(defun extended-points (point variable terms)
  "POINT with each root for VARIABLE of the polynomial with TERMS. Where the leading coefficient vanishes there is
none, as another triangular set covers that case."
  (unless (vanishes-in-case-at-p (cdar terms) point)
    (let ((terms (cons (car terms) (remove-if (lambda (term) (vanishes-at-point-p (cdr term) point)) (cdr terms)))))
      (multiple-value-bind (roots is-approximate)
          (if (cdr terms)
              (roots-at-point (mapcar (lambda (term) (cons (car term) (at-system-point (cdr term) point))) terms)
                              variable
                              (some (lambda (term) (approximate-at-p (cdr term) point)) terms))
              (list 0))
        (mapcar (lambda (root)
                  (make-system-point (acons variable root (system-point-values point))
                                     (append (and is-approximate (list variable)) (system-point-approximate point))))
                roots)))))

(defun points-of-triangular-set (chain nonzero)
  "The points where the polynomials of CHAIN vanish and none of NONZERO does."
  (let ((points (list (make-system-point nil nil)))
        (solved nil))
    (dolist (link chain)
      (destructuring-bind (variable . pivot) link
        (let* ((degree (caar (polynomial-coefficients pivot variable)))
               (terms (polynomial-coefficients (reduced-by-own-equations pivot solved) variable)))
          (setq points (and (eql degree (caar terms))
                            (mapcan (lambda (point) (extended-points point variable terms)) points)))
          (push pivot solved))))
    ;; Maxima's order of roots turns around with each equation.
    (when (oddp (length chain))
      (setq points (nreverse points)))
    (remove-if (lambda (point) (some (lambda (e) (vanishes-in-case-at-p e point)) nonzero)) points)))

(defun singular-at-point-p (e point)
  "Whether E divides by something that vanishes at POINT."
  (and (not (indivisible-form-p e))
       (or (some (lambda (part) (singular-at-point-p part point)) (cdr e))
           (and (mexptp e) (mnump (caddr e)) (minusp (exact-value-of-number (caddr e)))
                (vanishes-at-point-p (cadr e) point)))))

(defun point-within-p (point family)
  "Whether the formulas of FAMILY give POINT for some values of their free unknowns."
  (let ((count (length (system-point-values family))))
    (and (<= (if (some #'has-nested-cube-root-p (mapcar #'cdr (system-point-values family))) (1+ count) count)
             (length (system-point-values point)))
         (every (lambda (pair)
                  (let ((difference (sub (car pair) (cdr pair))))
                    (and (not (singular-at-point-p (cdr pair) point))
                         (if (member (car pair) (system-point-approximate family))
                             (vanishes-near-point-p difference point)
                             (vanishes-at-point-p difference point)))))
                (system-point-values family)))))

(defun distinct-points (points)
  "POINTS without those that are special cases of others."
  (let ((kept points))
    (dolist (point (reverse points) kept)
      (when (some (lambda (other)
                    (and (not (eq other point))
                         (or (< (length (system-point-values other)) (length *system-unknowns*))
                             (not (or (system-point-approximate other) (system-point-approximate point))))
                         (point-within-p point other)))
                  kept)
        (setq kept (remove point kept))))))

(defun real-point-p (point)
  "Whether each constant value in POINT is real, and each other one free of %i."
  (every (lambda (pair)
           (let ((parts (constant-parts (cdr pair) 24)))
             (if parts (zerop (cadr parts)) (freeof '$%i (cdr pair)))))
         (system-point-values point)))

(defun solution-of-point (point variables)
  "The equations for VARIABLES, the user's names of the unknowns, with new parameters for those that are free."
  (let* ((values (system-point-values point))
         (parameters (make-system-point (mapcan (lambda (unknown)
                                                  (unless (assoc unknown values) (list (cons unknown (make-param)))))
                                                *system-unknowns*)
                                        nil)))
    (cons '(mlist)
          (mapcar (lambda (variable unknown)
                    (let* ((value (cdr (or (assoc unknown values) (cons nil unknown))))
                           (named (at-system-point value parameters)))
                      (list '(mequal) variable
                            (cond ((member unknown (system-point-approximate point)) ($expand ($float ($expand named))))
                                  ((or (alike1 named value) (has-nested-cube-root-p value)) named)
                                  (t ($ratsimp named))))))
                  variables *system-unknowns*))))

(defun largest-integer-length (e)
  (cond ((integerp e) (integer-length e))
        ((atom e) 0)
        (t (reduce #'max (cdr e) :key #'largest-integer-length :initial-value 0))))

(defun system-polynomials (equations variables)
  "The numerators of EQUATIONS with the unknowns for VARIABLES, and the factors of their denominators."
  (let ((numerators nil)
        (nonzero nil))
    (dolist (equation equations (values (nreverse numerators) nonzero))
      (let ((e (with-exact-numbers (equation-difference equation))))
        (when (or (mbagp e) (call-of-p e 'mlessp 'mleqp 'mgreaterp 'mgeqp 'mnotequal '$set))
          (merror "algsys: expected an equation or an expression; found: ~M" equation))
        (mapc (lambda (variable unknown) (setq e (maxima-substitute unknown variable e))) variables *system-unknowns*)
        (multiple-value-bind (numerator denominator) (numerator-and-denominator e)
          (dolist (kernel (cdr ($showratvars numerator)))
            (when (and (consp kernel) (has-unknown-p kernel))
              (merror "algsys: expected a polynomial equation in ~M; found: ~M" (cons '(mlist) variables) equation)))
          (push numerator numerators)
          (when (has-unknown-p denominator)
            (setq nonzero (append (factors-with-unknowns denominator) nonzero))))))))

(defun points-of-system (equations variables)
  "The points that satisfy EQUATIONS."
  (multiple-value-bind (polynomials nonzero) (system-polynomials equations variables)
    (let* ((*case-unknowns* (append *system-unknowns* *case-unknowns*))
           (sets (split-branch polynomials nil nonzero nil nil))
           (pivots (mapcan (lambda (set) (append (mapcar #'cdr (car set)) (copy-list (cdr set)))) sets)))
      (setq *system-bits* (+ 512 (* 8 (largest-integer-length (cons '(mlist) (append polynomials pivots))))))
      (let ((points (mapcan (lambda (set) (points-of-triangular-set (car set) (cdr set))) sets)))
        (dolist (point points)
          (unless (every (lambda (polynomial) (vanishes-in-case-at-p polynomial point)) polynomials)
            (merror "algsys: cannot solve the system: a candidate could not be confirmed as a solution.")))
        (distinct-points (if $realonly (remove-if-not #'real-point-p points) points))))))

(defmfun $algsys (equations variables)
  "`algsys([eqn_1, ..., eqn_m], [x_1, ..., x_n])`
All the solutions of a system of polynomial equations. They are exact where linear, quadratic and biquadratic
equations suffice or the coefficients have parameters, and floats otherwise. A free value becomes a new symbol `%r1`,
`%r2`, ..., listed in `%rnum_list`. A system that cannot be solved in full is an error. See `realonly` and `algexact`.
Example: algsys([x^2 = y, y = 2*x - 1], [x, y]) => [[x = 1,y = 1]]
Example: algsys([x*y = 1], [x, y]) => [[x = 1/%r1,y = %r1]]"
  (unless ($listp equations)
    (merror "algsys: first argument must be a list; found ~M" equations))
  (unless ($listp variables)
    (merror "algsys: second argument must be a list; found ~M" variables))
  (let* ((variables (remove-duplicates (mapcar #'specrepcheck (cdr variables)) :test #'alike1 :from-end t))
         (*system-unknowns* (mapcar (lambda (variable) (if (symbolp variable) variable (gensym))) variables))
         (*system-bits* nil)
         (*numbers-near* (make-hash-table :test #'eq))
         (*sampled-kernels* nil))
    (dolist (variable variables)
      (when (or (mnump variable) (member variable '(t nil $%i)) (stringp variable) (mbagp variable))
        (merror "algsys: expected a variable; found ~M" variable)))
    (setq $%rnum_list (list '(mlist)))
    (let ((solutions (with-exact-algebra
                       (let (($algebraic nil) ($factorflag nil) ($dontfactor '((mlist))) ($factor_max_degree 0))
                         (mapcar (lambda (point) (solution-of-point point variables))
                                 (and variables (points-of-system (cdr equations) variables)))))))
      (resimplify (cons '(mlist) solutions)))))
