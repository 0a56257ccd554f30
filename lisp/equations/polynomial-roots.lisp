;;;; The real and complex roots of a polynomial in one variable, as numbers.

(in-package :maxima)

(defmvar $rootsepsilon 1.0e-7
  "How far a result of `realroots` may be from the root, unless the call says so itself.
Example: block([rootsepsilon: 1/10], realroots(x^2 - 2)) => [x = -45/32,x = 45/32]")

(defmvar $polyfactor nil
  "When `true`, `allroots` and `bfallroots` return the polynomial in factors, real ones if it is real.
Example: block([polyfactor: true], allroots(2*x^2 - 8)) => 2.0*(x-2.0)*(x+2.0)")

(defun exact-value-of-number (number)
  "The Lisp rational that equals the Maxima NUMBER."
  (cond ((realp number) (rational number))
        ((call-of-p number 'rat) (/ (cadr number) (caddr number)))
        (t (exact-value-of-number ($rationalize number)))))

(defun with-exact-numbers (e)
  "E with each bigfloat as its exact value, and each float as the simplest fraction that rounds to it."
  (cond ((floatp e) (from-lisp-rational (rationalize e)))
        (($bfloatp e) ($rationalize e))
        ((indivisible-form-p e) e)
        (t (let ((arguments (mapcar #'with-exact-numbers (cdr e))))
             (if (every #'eq arguments (cdr e)) e (simplifya (with-other-arguments e arguments) t))))))

(defmacro with-exact-algebra (&body body)
  "Runs BODY without the settings that would bring in floats, a modulus or factored rational forms."
  `(let (($numer nil) ($float nil) ($keepfloat nil) ($ratfac nil) ($ratprint nil) (modulus nil))
     ,@body))

(defun equation-difference (equation)
  "The left side of EQUATION minus the right; an expression stands for itself."
  (let ((equation ($totaldisrep equation)))
    (if (call-of-p equation 'mequal) (sub (cadr equation) (caddr equation)) equation)))

(defun numerator-and-denominator (e)
  "The two polynomials whose quotient in lowest terms is E."
  (let ((fraction ($rat e)))
    (values ($ratdisrep ($ratnumer fraction)) ($ratdisrep ($ratdenom fraction)))))

(defun sole-kernel-terms (name equation)
  "The coefficients by exponent of the numerator of EQUATION, the one kernel that they belong to, and the
denominator."
  (let ((e (with-exact-numbers (equation-difference equation))))
    (when (or (mbagp e) (stringp e) (member e '(t nil $inf $minf $infinity $und $ind)))
      (merror "~M: expected a polynomial; found: ~M" name equation))
    (multiple-value-bind (numerator denominator) (numerator-and-denominator e)
      (let ((kernels (remove-if #'$constantp (cdr ($showratvars numerator)))))
        (when (cdr kernels)
          (merror "~M: expected a polynomial in one variable; found variables ~M" name (cons '(mlist) kernels)))
        (values (if kernels (polynomial-coefficients numerator (car kernels)) (list (cons 0 numerator)))
                (car kernels)
                denominator)))))

(defun integer-polynomial-terms (name equation)
  "The integer coefficients by exponent of a multiple of the polynomial EQUATION, and its variable."
  (multiple-value-bind (terms variable) (with-exact-algebra (sole-kernel-terms name equation))
    (unless (and variable terms (every (lambda (term) (integerp (cdr term))) terms))
      (merror "~M: argument must be a univariate polynomial with rational coefficients; found: ~M" name equation))
    (values terms variable)))

(defun listed-roots (variable roots)
  "The equations of VARIABLE with each of ROOTS, or their labels if `programmode` is false."
  (cons '(mlist)
        (mapcar (lambda (root)
                  (let ((equation (list '(mequal simp) variable root)))
                    (if $programmode equation (display-labelled equation))))
                roots)))

(defun real-root-precedes-p (a b)
  "The order of `realroots`: zero last, and the others by falling multiplicity, then from left to right."
  (cond ((zerop (car a)) nil)
        ((zerop (car b)) t)
        ((/= (cadr a) (cadr b)) (> (cadr a) (cadr b)))
        (t (< (car a) (car b)))))

(defmfun $realroots (equation &optional (tolerance $rootsepsilon))
  "`realroots(p)`, `realroots(p, tolerance)`
Fractions within `tolerance` (by default `rootsepsilon`) of the real roots of a polynomial or equation with numeric
coefficients. Integer roots are exact. Sets `multiplicities`.
Example: realroots(x^2 - 2, 1/100) => [x = -363/256,x = 363/256]
Example: [realroots((x - 3)^2*(x + 1)), multiplicities] => [[x = 3,x = -1],[2,1]]"
  (unless (and (mnump tolerance) (plusp (exact-value-of-number tolerance)))
    (merror "realroots: second argument must be a positive number; found: ~M" tolerance))
  (multiple-value-bind (terms variable) (integer-polynomial-terms '$realroots equation)
    (let* ((scale (integer-length (floor (/ (exact-value-of-number tolerance)))))
           (roots (sort (approximate-real-roots terms scale) #'real-root-precedes-p)))
      (setq $multiplicities (cons '(mlist simp) (mapcar #'cadr roots)))
      (listed-roots variable
                    (mapcar (lambda (root)
                              (let ((value (from-lisp-rational (car root))))
                                (if (and (or $float $numer) (consp value)) ($float value) value)))
                            roots)))))

(defun constant-parts (e bits)
  "The real and imaginary part of E as Lisp rationals of BITS significant bits, or NIL if E is no constant."
  (if ($ratnump e)
      (list (exact-value-of-number e) 0)
      (let* ((fpprec bits)
             (parts (or (certified-constant-parts e)
                        (and ($constantp e)
                             (let ((value ($bfloat e))) (list ($realpart value) ($imagpart value)))))))
        (and (every #'mnump parts) (mapcar #'exact-value-of-number parts)))))

(defun count-roots-up-to (terms limit)
  "How many real roots of the polynomial with TERMS are at most the expression LIMIT."
  (cond ((or (eq limit '$minf) (alike1 limit (neg '$inf))) 0)
        ((eq limit '$inf) (count-real-roots-up-to terms nil))
        ((mnump limit) (count-real-roots-up-to terms (exact-value-of-number (with-exact-numbers limit))))
        (t (count-roots-up-to-constant terms (with-exact-numbers limit) 64))))

(defun count-roots-up-to-constant (terms limit bits)
  "The same for an irrational LIMIT, which is enclosed more tightly than in BITS if that does not decide."
  (destructuring-bind (&optional real (imaginary 1)) (constant-parts limit (+ bits 8))
    (unless (zerop imaginary)
      (merror "nroots: an end of the interval must be a real constant, minf or inf; found: ~M" limit))
    (let* ((margin (/ (abs real) (ash 1 bits)))
           (most (count-real-roots-up-to terms (+ real margin))))
      (if (or (= most (count-real-roots-up-to terms (- real margin)))
              (and (> bits 1000) (coefficient-vanishes-p (expression-of-terms terms limit))))
          most
          (count-roots-up-to-constant terms limit (* 4 bits))))))

(defun expression-of-terms (terms x)
  "The polynomial in X whose coefficients by exponent are TERMS."
  (addn (mapcar (lambda (term) (if (zerop (car term)) (cdr term) (mul (cdr term) (power x (car term))))) terms) t))

(defmfun $nroots (equation &optional (low '$minf) (high '$inf))
  "`nroots(p)`, `nroots(p, low, high)`
How many real roots of the polynomial `p` are above `low` and at most `high`, counted with multiplicity.
Example: nroots(x^3 - x, -1, 1) => 2
Example: nroots((x^2 + 1)*(x - 5)^2) => 2"
  (let ((terms (integer-polynomial-terms '$nroots equation)))
    (with-exact-algebra (- (count-roots-up-to terms high) (count-roots-up-to terms low)))))

(defun gaussian-rational-parts (e)
  "The two parts of E as Lisp rationals, if it has the form a + b*%i with rational a and b."
  (let* ((real (maxima-substitute 0 '$%i e))
         (imaginary (and ($ratnump real) ($expand (mul -1 '$%i (sub e real))))))
    (and ($ratnump imaginary) (mapcar #'exact-value-of-number (list real imaginary)))))

(defun roots-of-rational-parts (exponents parts bits)
  "The roots, as pairs of Lisp rationals of BITS bits, of the polynomial whose coefficients have these PARTS."
  (let ((scale (reduce #'lcm (mapcan (lambda (pair) (mapcar #'denominator pair)) parts)))
        (fpprec bits))
    (flet ((terms (part) (mapcar (lambda (exponent pair) (cons exponent (* scale (nth part pair)))) exponents parts)))
      (mapcar (lambda (root) (mapcar #'exact-value-of-number root))
              (approximate-complex-roots (terms 0) (terms 1))))))

(defun without-negligible-part (parts bits)
  "The two PARTS of a number, with zero for one that is BITS bits smaller than the other."
  (let ((limit (/ (reduce #'max parts :key #'abs) (ash 1 bits))))
    (mapcar (lambda (part) (if (< (abs part) limit) 0 part)) parts)))

(defun roots-agree-p (roots others bits)
  "Whether each of ROOTS has its first BITS bits in common with one of OTHERS."
  (every (lambda (root)
           (let ((limit (/ (reduce #'max root :key #'abs) (ash 1 bits))))
             (some (lambda (other) (every (lambda (a b) (<= (abs (- a b)) limit)) root other)) others)))
         roots))

(defun roots-of-rounded-terms (terms bits)
  "The roots of a polynomial with irrational coefficients. These are rounded ever more finely until the roots
stay the same to twice BITS."
  (let ((exponents (mapcar #'car terms)))
    (do ((working (+ (* 2 bits) 32) (* 2 working))
         (previous nil))
        (nil)
      (let* ((parts (mapcar (lambda (term)
                              (or (constant-parts (cdr term) working)
                                  (merror "allroots: a coefficient has no numerical value: ~M" (cdr term))))
                            terms))
             (roots (roots-of-rational-parts exponents parts (+ (* 2 bits) 16))))
        (when (and previous (roots-agree-p roots previous (* 2 bits)))
          (return (mapcar (lambda (root) (without-negligible-part root (- (* 2 bits) 8))) roots)))
        (setq previous roots)))))

(defun roots-of-terms (terms bits)
  "The roots of the polynomial with the constant coefficients TERMS, each as two Lisp rationals good to BITS."
  (let ((parts (mapcar (lambda (term) (gaussian-rational-parts (cdr term))) terms)))
    (if (every #'identity parts)
        (roots-of-rational-parts (mapcar #'car terms) parts bits)
        (roots-of-rounded-terms terms bits))))

(defun number-of-parts (parts convert)
  "The complex number with the two rational PARTS, each passed through CONVERT."
  (destructuring-bind (real imaginary) (mapcar #'from-lisp-rational parts)
    (cond ((eql imaginary 0) (funcall convert real))
          ((eql real 0) (mul (funcall convert imaginary) '$%i))
          (t (add (funcall convert real) (mul (funcall convert imaginary) '$%i))))))

(defun factor-for-root (variable root is-real convert)
  "The factor that ROOT contributes. In a real polynomial the upper one of two conjugate roots stands for both."
  (destructuring-bind (real imaginary) root
    (flet ((number (value) (number-of-parts (list value 0) convert)))
      (cond ((and (zerop real) (zerop imaginary)) variable)
            ((or (zerop imaginary) (not is-real)) (add variable (number-of-parts (mapcar #'- root) convert)))
            ((minusp imaginary) 1)
            (t (add (power variable 2)
                    (if (zerop real) 0 (mul (number (* -2 real)) variable))
                    (number (+ (* real real) (* imaginary imaginary)))))))))

(defun all-roots-with (name equation convert bits)
  "The work of the function NAME, whose numbers of BITS bits CONVERT makes."
  (with-exact-algebra
    (multiple-value-bind (terms variable denominator) (sole-kernel-terms name equation)
      (unless (and terms (not (equal terms '((0 . 0)))) ($constantp denominator) (or (atom variable) (subscripted-form-p variable)))
        (merror "~M: expected a polynomial; found: ~M" name equation))
      (let ((roots (and variable (roots-of-terms terms (+ bits 32)))))
        (if $polyfactor
            (let* ((parts (mapcar (lambda (term) (constant-parts (div (cdr term) denominator) (+ bits 32))) terms))
                   (is-real (every (lambda (pair) (eql (cadr pair) 0)) parts)))
              (muln (cons (number-of-parts (car parts) convert)
                          (mapcar (lambda (root) (factor-for-root variable root is-real convert)) roots))
                    t))
            (listed-roots variable (mapcar (lambda (root) (number-of-parts root convert)) roots)))))))

(defmfun $allroots (equation)
  "`allroots(p)`
All the roots of a polynomial or equation in one variable as floats, by increasing modulus and repeated by
multiplicity. The coefficients may be complex. Every digit is right, also at a multiple root. See `polyfactor`.
Example: allroots(x^3 - 2*x^2 + 4*x = 8) => [x = 2.0,x = 2.0*%i,x = -2.0*%i]
Example: allroots((2*x - 1)^3) => [x = 0.5,x = 0.5,x = 0.5]"
  (all-roots-with '$allroots equation #'$float 53))

(defmfun $bfallroots (equation)
  "`bfallroots(p)`
Like `allroots`, in bigfloats of `fpprec` digits.
Example: block([fpprec: 20], bfallroots(x^2 - 3)) => [x = 1.7320508075688772935b0,x = -1.7320508075688772935b0]"
  (all-roots-with '$bfallroots equation #'$bfloat fpprec))
