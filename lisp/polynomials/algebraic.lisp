;;;; The kernels that are algebraic while `algebraic` is true: those of `tellrat` and some constants. Norms.

(in-package :maxima)

(defmvar $ratalgdenom t
  "While this and `algebraic` are true, rational expressions move radicals out of their denominators.
Example: block([algebraic: true, ratalgdenom: false], ratsimp(1/(1 + sqrt(2)))) => 1/(sqrt(2)+1)")

(defvar *told-relations* '()
  "(KERNEL DEGREE . VALUE) for each kernel that `tellrat` was given, the newest first.")

(defun root-of-unity-order (kernel)
  "N if KERNEL is a primitive Nth root of unity that is written as a power of %e, for a moderate N."
  (let ((turns (and (eq (second kernel) '$%e) (div (third kernel) (mul 2 '$%i '$%pi)))))
    (and (ratnump turns) (<= (third turns) 1000) (third turns))))

(defun cyclotomic-in (variable order)
  "The cyclotomic polynomial of ORDER in the symbol VARIABLE."
  (let (($algebraic nil)
        (polynomial (sub (power variable order) 1)))
    (loop for divisor from 1 below order
          when (zerop (mod order divisor))
            do (setf polynomial ($quotient polynomial ($gcd polynomial (sub (power variable divisor) 1)))))
    polynomial))

(defun lower-terms-negated (pairs kernel)
  "(DEGREE . VALUE), where KERNEL to the DEGREE is VALUE at a root of the polynomial with the coefficient PAIRS.
The leading coefficient is 1 or -1."
  (cons (caar pairs)
        (addn (mapcar (lambda (pair) (mul -1 (cdar pairs) (cdr pair) (power kernel (car pair)))) (cdr pairs)) t)))

(defun kernel-relation (kernel)
  "(DEGREE . VALUE), where KERNEL to the DEGREE is VALUE, a polynomial of lower degree in it; or NIL.
Roots need no entry here."
  (cond ((cdr (assoc kernel *told-relations* :test #'alike1)))
        ((eq kernel '$%phi) (cons 2 (add kernel 1)))
        ((and (mexptp kernel) (root-of-unity-order kernel))
         (let ((variable (gensym)) ($algebraic nil))
           (lower-terms-negated (polynomial-coefficients (cyclotomic-in variable (root-of-unity-order kernel)) variable)
                                kernel)))))

(defun told-relations ()
  (cons '(mlist simp)
        (mapcar (lambda (entry)
                  (destructuring-bind (kernel degree . value) entry
                    (let (($algebraic nil) (modulus nil))
                      (ratdisrep ($rat (sub (power kernel degree) value) kernel)))))
                *told-relations*)))

(defun forget-relation (kernel)
  (setf *told-relations* (remove kernel *told-relations* :key #'car :test #'alike1)))

(defun main-kernel-of (expression)
  "The main variable of the numerator of EXPRESSION as a rational form, or NIL."
  (destructuring-bind (header above . below) ($rat expression)
    (declare (ignore below))
    (and (consp above) (nth (position (car above) (fourth header)) (third header)))))

(defun tell-relation (relation)
  (let* (($algebraic nil)
         ($ratfac nil)
         (equation-p (op-equalp relation 'mequal))
         (polynomial (if equation-p (sub (second relation) (third relation)) relation))
         (kernel (and (not (rational-container-p polynomial))
                      (or (and equation-p (main-kernel-of (second relation))) (main-kernel-of polynomial))))
         (pairs (and kernel (polynomial-coefficients (ratdisrep ($ratnumer polynomial)) kernel))))
    (unless (and pairs (plusp (caar pairs)))
      (merror "tellrat: argument must be a polynomial; found: ~M" relation))
    (unless (member (cdar pairs) '(1 -1))
      (merror "tellrat: minimal polynomial must be monic; found: ~M" relation))
    (forget-relation kernel)
    (push (cons kernel (lower-terms-negated pairs kernel)) *told-relations*)))

(defmfun $tellrat (&rest relations)
  "`tellrat(p_1, ..., p_n)`, `tellrat()`
Makes the main variable of each monic polynomial a root of it, for rational forms while `algebraic` is true.
In an equation, the variable is that of the left side. Returns the list of all such polynomials.
Example: (tellrat(w^2 + w + 1), block([algebraic: true], ratsimp([w^3, 1/w]))) => [1,(-w)-1]"
  (mapc #'tell-relation (mapcar #'specrepcheck relations))
  (told-relations))

(defmfun $untellrat (&rest kernels)
  "`untellrat(x_1, ..., x_n)`
Forgets what `tellrat` was told about the variables, and returns the polynomials that are left.
Example: (tellrat(a^2 - 2, b^2 - 3), untellrat(a)) => [b^2-3]"
  (mapc #'forget-relation (mapcar #'specrepcheck kernels))
  (told-relations))

(defun norm-over (expression minimal variable)
  "The product of the values of the polynomial EXPRESSION at the roots in VARIABLE of the polynomial MINIMAL."
  (let* (($algebraic nil)
         (minimal (ratdisrep ($ratnumer minimal))))
    (destructuring-bind (degree . leading) (car (coefficients-or-error minimal variable '$algnorm))
      (when (zerop degree)
        (merror "algnorm: expected a minimal polynomial in ~M; found: ~M" variable minimal))
      (flet ((norm (polynomial)
               (div ($resultant minimal polynomial variable)
                    (power leading (caar (coefficients-or-error polynomial variable '$algnorm))))))
        ($rat (div (norm (ratdisrep ($ratnumer expression))) (norm (ratdisrep ($ratdenom expression)))))))))

(defmfun $algnorm (expression minimal variable)
  "`algnorm(expr, p, a)`
The norm of `expr`: the product of its values at the roots `a` of the polynomial `p`.
Example: algnorm(x + a, a^2 - 2, a) => x^2-2"
  (norm-over expression minimal variable))

(defmfun $algtrace (expression minimal variable)
  "`algtrace(expr, p, a)`
The trace of `expr`: the sum of its values at the roots `a` of the polynomial `p`.
Example: algtrace(a^2, a^3 - 2*a + 1, a) => 4"
  (let ((mark (gensym)))
    ($rat (ratdisrep ($ratcoef (norm-over (add 1 (mul mark expression)) minimal variable) mark)))))

(defmfun $algfac (polynomial minimal)
  "`algfac(f, p)`
The factors of `f` over the rationals with a root of the polynomial `p`; the same as `factor(f, p)`.
Example: algfac(x^2 - 2, a^2 - 2) => (x-a)*(x+a)"
  ($factor polynomial minimal))
