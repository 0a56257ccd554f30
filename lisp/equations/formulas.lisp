;;;; The formulas for the roots of binomials and quadratics, Cardano's for cubics and Ferrari's for quartics
;;;; (Abramowitz and Stegun, 3.8). Each holds whichever branch its radicals take, and gives a list of pairs of
;;;; a root and its multiplicity.

(in-package :maxima)

(defun tidy-root (e)
  "E as one quotient of polynomials."
  (if (or (atom e) (mnump e)) e (ratdisrep ($rat e))))

(defun simple-roots (&rest values)
  (mapcar (lambda (value) (cons value 1)) values))

(defun some-nth-root (e n)
  "One of the values whose power N is E, with the perfect powers taken out of the radical."
  (let ((exponent (div 1 n)))
    (if (mnump e)
        (power e exponent)
        (let ((factors (powers-in-product ($factor e)))
              (outside 1)
              (inside 1))
          (dolist (factor factors)
            (destructuring-bind (base . count) factor
              (cond ((mnump base)
                     (setf outside (mul outside (power (ftake* 'mabs base) (div count n)))
                           inside (if (and (mnegp base) (oddp count)) (neg inside) inside)))
                    ((or (>= (abs count) n) (and (> (abs count) 1) (null (cdr factors))))
                     (setf outside (mul outside (power base (div count n)))))
                    (t (setf inside (mul inside (power base count)))))))
          (mul outside (plain-radical inside n (not (eql ($denom e) 1))))))))

(defun plain-radical (e n fraction-p)
  "A value whose power N is the product E. A minus sign comes out if N is odd, or if E is a negative constant
that was the numerator of a fraction."
  (if (if (oddp n) (mminusp e) (and (= n 2) fraction-p ($constantp e) (eq ($csign e) '$neg)))
      (mul (if (oddp n) -1 '$%i) (power (radicand-form (neg e)) (div 1 n)))
      (power (radicand-form e) (div 1 n))))

(defun radicand-form (e)
  "E as it is written under a radical: a polynomial is collected, and a quotient is a sum of quotients."
  (if (eql ($denom e) 1) (tidy-root e) ($ratexpand e)))

(defun binomial-roots (n value)
  "The roots of x^N = VALUE."
  (cond ((or (= n 1) (zerop1 value)) (list (cons value n)))
        ((> n +most-roots+) (merror "solve: the degree ~M is too high to list the roots." n))
        (t (let ((root (some-nth-root value n))
                 (roots '()))
             (dotimes (k n roots)
               (let ((turn (power '$%e (mul 2 '$%i '$%pi (div (- n k) n)))))
                 (push (cons (tidy-root (mul turn root)) 1) roots)))))))

(defun integer-content (e)
  "The greatest integer that visibly divides every term of the polynomial E."
  (cond ((integerp e) (abs e))
        ((mplusp e) (reduce #'gcd (cdr e) :key #'integer-content))
        ((mtimesp e) (reduce #'* (cdr e) :key #'integer-content))
        (t 1)))

(defun quadratic-roots (a b c)
  "The roots of A x^2 + B x + C."
  (let* ((full (sratsimp (sub (mul b b) (mul 4 a c))))
         (shared (gcd (* 2 (integer-content a)) (integer-content b)))
         (scale (gcd shared (floor (integer-content full) shared)))
         (discriminant (tidy-root (div full (* scale scale)))))
    (flet ((root (radical) (tidy-root (div (sub radical (div b scale)) (div (mul 2 a) scale)))))
      (if (zerop1 discriminant)
          (list (cons (root 0) 2))
          (let ((radical (some-nth-root discriminant 2)))
            (simple-roots (root (neg radical)) (root radical)))))))

(defun repeated-part (e)
  "E, or a label for it where `breakup` asks for one."
  (if (and $breakup (not $programmode) (not (atom e)) (not (mnump e))) (label-for-solve e) e))

(defun cubic-roots (a b c)
  "The roots of x^3 + A x^2 + B x + C."
  (let* ((q (sub (div b 3) (div (power a 2) 9)))
         (r (sub (div (sub (mul a b) (mul 3 c)) 6) (div (power a 3) 27)))
         (half-root (div (mul (power 3 (div 1 2)) '$%i) 2))
         (turn (add (div -1 2) half-root))
         (turn-back (sub (div -1 2) half-root))
         (shift (div a -3)))
    (if (or (zerop1 (sratsimp q)) (zero-in-case-p q))
        (let ((u (repeated-part (some-nth-root (sratsimp (mul 2 r)) 3))))
          (simple-roots (add (mul turn-back u) shift) (add (mul turn u) shift) (div (sub (mul 3 u) a) 3)))
        (let* ((radical (some-nth-root (sratsimp (add (power q 3) (power r 2))) 2))
               (u (repeated-part (power (add radical r) (div 1 3))))
               (v (neg (div q u))))
          (simple-roots (add (mul turn-back u) (mul turn v) shift)
                        (add (mul turn u) (mul turn-back v) shift)
                        (add u v shift))))))

(defun roots-around (centre radius)
  (simple-roots (sub centre radius) (add centre radius)))

(defun shifted-biquadratic-roots (a b d)
  "The roots of a monic quartic that is even about -A/4. A, B and D are its coefficients of x^3, x^2 and 1."
  (let* ((p (sub b (mul (div 3 8) (power a 2))))
         (r (add d (mul (div 5 256) (power a 4)) (mul (div -1 16) (power a 2) b))))
    (mapcan (lambda (square)
              (repeat-solutions (cdr square) (roots-around (div a -4) (some-nth-root (car square) 2))))
            (quadratic-roots 1 p r))))

(defun resolvent-root (a b c d)
  "A root of the resolvent cubic of x^4 + A x^3 + B x^2 + C x + D, the simplest at hand."
  (let* ((y *root-variable*)
         (cubic (add (power y 3) (mul -1 b (power y 2)) (mul (sub (mul a c) (mul 4 d)) y)
                     (sub (mul d (sub (mul 4 b) (power a 2))) (power c 2)))))
    (caar (last (polynomial-roots-by-radicals (coefficients-in-kernel cubic y))))))

(defun resolvent-radical (square)
  "A square root of SQUARE, which is written as one quotient with its numeric denominator taken out."
  (let* ((quotient (tidy-root square))
         (scale ($denom ($numfactor quotient))))
    (if (mnump quotient)
        (some-nth-root quotient 2)
        (let (($radexpand nil))
          (div (power (mul scale quotient) (div 1 2)) (let (($radexpand t)) (power scale (div 1 2))))))))

(defun quartic-roots (a b c d)
  "The roots of x^4 + A x^3 + B x^2 + C x + D."
  (let ((skew (sratsimp (div (sub (mul 4 a b) (add (mul 8 c) (power a 3))) 4))))
    (if (or (zerop1 skew) (zero-in-case-p skew))
        (shifted-biquadratic-roots a b d)
        (let* ((y (resolvent-root a b c d))
               (r (repeated-part (resolvent-radical (add (div (power a 2) 4) (neg b) y))))
               (common (repeated-part (addn (list* (div (power a 2) 2) (neg b) (mapcar #'neg (summands-of y))) t))))
          (flet ((pair (r)
                   (roots-around (add (div a -4) (div r 2))
                                 (repeated-part (div (power (add common (div skew r)) (div 1 2)) 2)))))
            (let ((upper (pair r)))
              (append (pair (neg r)) upper)))))))
