;;;; Recognising polynomials and writing them in other shapes: by Horner's rule, and modulo an integer.

(in-package :maxima)

(defmfun $polynomialp (expression variables &optional (coefficient-test '$constantp) (exponent-test '$nonnegintegerp))
  "`polynomialp(p, [x_1, ..., x_n])`, `polynomialp(p, vars, coeffp)`, `polynomialp(p, vars, coeffp, exponp)`
Whether `p`, expanded or not, is a polynomial in the variables. Its coefficients must satisfy `coeffp`, by default
`constantp`, and its exponents `exponp`, by default `nonnegintegerp`.
Example: [polynomialp(x*(x + 1), [x]), polynomialp(a*x, [x]), polynomialp(a*x, [x], atom)] => [true,false,true]"
  (unless ($listp variables)
    (merror "polynomialp: the second argument must be a list; found: ~M" variables))
  (let ((variables (mapcar #'specrepcheck (cdr variables))))
    (labels ((holds-p (test e) (eq (mevalp (mfuncall test e)) t))
             (polynomial-p (e)
               (cond ((member e variables :test #'alike1) t)
                     ((and (every (lambda (variable) (freeof variable e)) variables) (holds-p coefficient-test e)))
                     ((or (mplusp e) (mtimesp e)) (every #'polynomial-p (cdr e)))
                     ((mexptp e) (and (polynomial-p (second e)) (holds-p exponent-test (third e)))))))
      (polynomial-p (specrepcheck expression)))))

(defmfun $bothcoef (expression variable)
  "`bothcoef(expr, x)`
The list `[a, b]` with `expr = a*x + b`, where `a` is found by `coeff`, or for a rational form by `ratcoef`.
Example: bothcoef(a*x + x^2 + 1, x) => [a,x^2+1]"
  (let ((coefficient (if ($ratp expression) ($ratcoef expression variable) ($coeff expression variable))))
    (list '(mlist simp)
          coefficient
          (if (or ($ratp expression) (not (mplusp expression)))
              (sub expression (mul coefficient variable))
              (addn (remove-if-not (lambda (term) (zerop1 ($coeff term variable))) (cdr expression)) t)))))

(defmfun $fasttimes (p q)
  "`fasttimes(p, q)`
The product of two polynomials as a rational form. `*` on rational forms is just as fast.
Example: fasttimes(rat(x + 1), rat(x - 1)) => x^2-1"
  (mul ($rat p) ($rat q)))

(defun nested-by-horner (polynomial kernels)
  "The general form by Horner's rule of a POLYNOMIAL of a rational form. KERNELS maps its symbols to expressions."
  (if (atom polynomial)
      polynomial
      (let ((variable (cdr (assoc (car polynomial) kernels)))
            (sum 0))
        (do ((terms (cdr polynomial) (cddr terms))) ((null terms) sum)
          (setf sum (mul (add sum (nested-by-horner (second terms) kernels))
                         (power variable (- (first terms) (or (third terms) 0)))))))))

(defmfun $horner (expression &rest variables)
  "`horner(expr)`, `horner(expr, x)`
`expr` with its numerator and its denominator nested by Horner's rule, with `x` as the main variable.
Example: horner(x^3 + 2*x^2 + 3*x + 4, x) => x*(x*(x+2)+3)+4"
  (if (rational-container-p expression)
      (simplify (cons (list (caar expression))
                      (mapcar (lambda (part) (apply #'$horner part variables)) (cdr expression))))
      (destructuring-bind (header above . below) (let (($ratfac nil)) (apply #'$rat (specrepcheck expression) variables))
        (let ((kernels (mapcar #'cons (fourth header) (third header))))
          (div (nested-by-horner above kernels) (nested-by-horner below kernels))))))

(defun polynomial-residues (polynomial divisor multiplier)
  "A POLYNOMIAL of a rational form times MULTIPLIER, with each coefficient as its least residue modulo DIVISOR."
  (if (atom polynomial)
      (let ((residue (mod (* polynomial multiplier) divisor)))
        (if (> (* 2 residue) divisor) (- residue divisor) residue))
      (let ((terms (loop for (exponent coefficient) on (cdr polynomial) by #'cddr
                         for residue = (polynomial-residues coefficient divisor multiplier)
                         unless (eql residue 0) nconc (list exponent residue))))
        (cond ((null terms) 0)
              ((zerop (first terms)) (second terms))
              (t (cons (car polynomial) terms))))))

(defun rational-form-modulo (expression divisor)
  (if ($primep divisor)
      (let ((modulus divisor)) ($rat expression))
      (destructuring-bind (header above . below) (let ((modulus nil)) ($rat expression))
        (let* ((euclid (and (integerp below) (extended-integer-gcd below divisor)))
               (multiplier (if (eql (third euclid) 1) (first euclid) 1))
               (below (polynomial-residues below divisor multiplier)))
          (when (eql below 0)
            (merror "polymod: the denominator of ~M is zero modulo ~M." expression divisor))
          (list* header (polynomial-residues above divisor multiplier) below)))))

(defmfun $polymod (expression &optional (divisor modulus))
  "`polymod(p)`, `polymod(p, m)`
`p` with its coefficients replaced by their residues of least size modulo `m`, by default `modulus`.
Example: polymod(7*x^2 + 5*x + 3, 3) => x^2-x"
  (unless (and (integerp divisor) (> (abs divisor) 1))
    (merror "polymod: the modulus must be an integer greater than 1; found: ~M" divisor))
  (if (rational-container-p expression)
      (simplify (cons (list (caar expression)) (mapcar (lambda (part) ($polymod part divisor)) (cdr expression))))
      (let ((result (let (($keepfloat nil) ($ratfac nil))
                      (rational-form-modulo (specrepcheck expression) (abs divisor)))))
        (if ($ratp expression) result (ratdisrep result)))))
