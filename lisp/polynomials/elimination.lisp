;;;; Euclid's extended algorithm, least common multiples, Bezout matrices and discriminants.

(in-package :maxima)

(defun coefficients-or-error (polynomial variable who)
  "The (EXPONENT . COEFFICIENT) pairs of POLYNOMIAL in VARIABLE from the highest down; zero has the degree 0."
  (or (and (not (rational-container-p polynomial)) (polynomial-coefficients polynomial variable))
      (merror "~M: expected a polynomial in ~M; found: ~M" who variable polynomial)))

(defun coefficient-of-degree (pairs degree)
  (or (cdr (assoc degree pairs)) 0))

(defun extended-integer-gcd (a b)
  "The list (S T G), where G = S A + T B is the greatest common divisor of two integers."
  (let ((this (list 1 0 a)) (next (list 0 1 b)))
    (do () ((zerop (third next)) (if (minusp (third this)) (mapcar #'- this) this))
      (let ((quotient (truncate (third this) (third next))))
        (psetf this next next (mapcar (lambda (u v) (- u (* quotient v))) this next))))))

(defun sole-variable (f g)
  "The one variable of F and G; any variable if both are numbers."
  (let ((kernels (union (cdr ($showratvars (specrepcheck f))) (cdr ($showratvars (specrepcheck g))) :test #'alike1)))
    (when (cdr kernels)
      (setf kernels (remove-if #'$constantp kernels)))
    (when (cdr kernels)
      (merror "gcdex: name the main variable, or give polynomials in one variable; found: ~M and ~M" f g))
    (or (car kernels) (gensym))))

(defun extended-polynomial-gcd (f g variable)
  "The list (S T G) of rational forms, where G = S F + T G is a greatest common divisor in VARIABLE."
  (flet ((row (&rest entries) (mapcar (lambda (entry) ($rat entry variable)) entries))
         (zero-p (row) (zerop1 (ratdisrep (third row))))
         (unit-p (row) (zerop (caar (coefficients-or-error (third row) variable '$gcdex)))))
    (let ((this (row 1 0 f)) (next (row 0 1 g)))
      (when (and (unit-p this) (not (zero-p this)) (not (unit-p next)))
        (rotatef this next))
      (do () ((zero-p next))
        (if (unit-p next)
            (setf this next next (row 0 0 0))
            (let ((quotient ($quotient (third this) (third next) variable)))
              (psetf this next next (mapcar (lambda (u v) (sub u (mul quotient v))) this next)))))
      (apply #'row (if (and (unit-p this) (not (zero-p this)))
                       (mapcar (lambda (entry) (div entry (third this))) this)
                       this)))))

(defmfun $gcdex (f g &optional variable)
  "`gcdex(f, g)`, `gcdex(f, g, x)`
A list `[a, b, u]`, where `u = a*f + b*g` is a greatest common divisor of two integers or of two polynomials in `x`.
The coefficients may be rational functions of other variables.
Example: [gcdex(12, 18), ratdisrep(gcdex(x^2, x + 1))] => [[-1,1,6],[1,1-x,1]]"
  (when (or (rational-container-p f) (rational-container-p g))
    (merror "gcdex: expected polynomials or integers; found: ~M and ~M" f g))
  (cons '(mlist simp)
        (if (and (integerp f) (integerp g))
            (extended-integer-gcd f g)
            (extended-polynomial-gcd f g (if variable (specrepcheck variable) (sole-variable f g))))))

(defmfun $lcm (&rest expressions)
  "`lcm(e_1, ..., e_n)`
The least common multiple of numbers or polynomials, which may stand in lists. A polynomial result is factored.
Example: [lcm(4, 6), lcm(x^2 - 1, x + 1)] => [12,(x-1)*(x+1)]"
  (flet ((multiple (a b)
           (cond ((and (integerp a) (integerp b)) (lcm a b))
                 ((or (zerop1 a) (zerop1 b)) 0)
                 (t (mul a (sratsimp (div b ($gcd a b))))))))
    (let* ((members (mapcar #'specrepcheck (cdr ($flatten (cons '(mlist simp) expressions)))))
           (result (if members (reduce #'multiple members) 1)))
      (if (mnump result) result ($factor result)))))

(defun bezout-row (f g row)
  "The row ROW from the bottom of the Bezout matrix of F and G, given as coefficient pairs; F has the greater degree."
  (let* ((size (caar f))
         (split (- size row)))
    (flet ((entry (degree)
             (if (> split (caar g))
                 (coefficient-of-degree g (- degree row))
                 (flet ((top-times (upper whole)
                          (addn (mapcar (lambda (pair)
                                          (let ((rest (- degree (- (car pair) split))))
                                            (if (>= (car pair) split)
                                                (mul (cdr pair) (coefficient-of-degree whole rest))
                                                0)))
                                        upper)
                                t)))
                   (ratdisrep ($rat (sub (top-times f g) (top-times g f))))))))
      (cons '(mlist simp) (loop for degree from (1- size) downto 0 collect (entry degree))))))

(defmfun $bezout (p q variable)
  "`bezout(p, q, x)`
A square matrix, as large as the greater degree in `x`, whose determinant is the resultant of `p` and `q` up to sign.
Example: bezout(x^2 + a, x + b, x) => matrix([b,-a],[1,b])"
  (let ((f (coefficients-or-error p variable '$bezout))
        (g (coefficients-or-error q variable '$bezout)))
    (when (< (caar f) (caar g))
      (rotatef f g))
    (when (> (caar f) 5000)
      (merror "bezout: the degree ~M is too large." (caar f)))
    (cons '($matrix simp) (loop for row from (1- (caar f)) downto 0 collect (bezout-row f g row)))))

(defmfun $poly_discriminant (polynomial variable)
  "`poly_discriminant(p, x)`
The discriminant of the polynomial `p` in `x`. It is zero just when `p` has a multiple root.
Example: poly_discriminant(a*x^2 + b*x + c, x) => b^2-4*a*c"
  (destructuring-bind (degree . leading) (car (coefficients-or-error polynomial variable '$poly_discriminant))
    (when (zerop degree)
      (merror "poly_discriminant: first argument must be a polynomial in ~M; found: ~M" variable polynomial))
    (let* ((above (ratdisrep ($ratnumer polynomial)))
           (below (ratdisrep ($ratdenom polynomial)))
           (slope (ratdisrep ($rat ($diff above variable))))
           (lost (- degree 1 (caar (coefficients-or-error slope variable '$poly_discriminant))))
           (result ($rat (div (mul (power -1 (floor (* degree (1- degree)) 2))
                                   (power (mul leading below) (1- lost))
                                   ($resultant above slope variable))
                              (power below (- (* 2 degree) 2))))))
      (if ($ratp polynomial) result (ratdisrep result)))))
