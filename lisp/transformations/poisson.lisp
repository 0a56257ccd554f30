;;;; Poisson series: sums of coefficients times sines and cosines of integer combinations of u, v, w, x, y, z.
;;;;
;;;; The stored form is ((MPOIS SIMP) sines cosines). Each of the two lists alternates keys, in ascending
;;;; order, with coefficients. A key holds the six multiples in fields of `poislim` bits, u lowest, each
;;;; raised by half the range of a field. The first multiple that is not zero is positive.
;;;; The functions here work on lists of terms (operator multiples . coefficient).

(in-package :maxima)

(defparameter *poisson-angles* '($u $v $w $x $y $z))

(defmvar $poislim 5
  "The number of bits, at first 5, for each multiple of an angle in a Poisson series: the multiples must
be less than `2^(poislim - 1)` in size. A series is only valid under the value that it was made with.
Example: block([poislim: 7], poissimp(2*cos(20*x)^2)) => cos(40*x)+1")

(defun check-poislim (name value)
  (declare (ignore name))
  (unless (and (integerp value) (<= 2 value 1024))
    (merror "poislim: the value must be an integer from 2 to 1024; found: ~M" value)))

(defprop $poislim check-poislim assign)

(defprop mpois $outofpois general-form)

(defun poisson-angle (multiples)
  (addn (mapcar #'mul multiples *poisson-angles*) t))

(defun poisson-key (multiples)
  (let ((half (ash 1 (1- $poislim))) (key 0))
    (dolist (multiple (reverse multiples) key)
      (unless (< (abs multiple) half)
        (merror "poissimp: the angle ~M needs a larger value of poislim." (poisson-angle multiples)))
      (setq key (+ (ash key $poislim) half multiple)))))

(defun poisson-key-multiples (key)
  (let ((half (ash 1 (1- $poislim))) (multiples '()))
    (dotimes (field (length *poisson-angles*) (nreverse multiples))
      (push (- (mod (ash key (- (* field $poislim))) (* 2 half)) half) multiples))))

(defun poisson-angle-multiples (angle)
  "The multiples of u, v, w, x, y and z whose sum is ANGLE."
  (let ((multiples (mapcar (constantly 0) *poisson-angles*)))
    (dolist (pair (remove 0 (angle-multiples angle) :key #'cdr) multiples)
      (let ((place (position (car pair) *poisson-angles*)))
        (unless (and place (integerp (cdr pair)))
          (merror "poissimp: an angle must be an integer combination of u, v, w, x, y and z; found: ~M" angle))
        (setf (nth place multiples) (cdr pair))))))

(defun collect-poisson-terms (terms)
  "TERMS with the signs of their angles normalised, like terms added, and those that are zero left out."
  (let ((table (make-hash-table :test #'equal)) (collected '()))
    (dolist (term terms)
      (destructuring-bind (operator multiples . coefficient) term
        (let ((lead (or (find-if-not #'zerop multiples) 0)) (sine (eq operator '%sin)))
          (unless (and sine (zerop lead))
            (push (if (and sine (minusp lead)) (neg coefficient) coefficient)
                  (gethash (cons operator (if (minusp lead) (mapcar #'- multiples) multiples)) table))))))
    (maphash (lambda (wave coefficients)
               (let ((sum (addn coefficients t)))
                 (unless (zerop1 sum) (push (list* (car wave) (cdr wave) sum) collected))))
             table)
    collected))

(defun poisson-series (terms)
  "The stored form of the sum of TERMS."
  (let ((terms (collect-poisson-terms terms)))
    (flet ((part (operator)
             (reduce #'append
                     (sort (mapcar (lambda (term) (list (poisson-key (cadr term)) (cddr term)))
                                   (remove operator terms :key #'car :test-not #'eq))
                           #'< :key #'car)
                     :from-end t)))
      (list '(mpois simp) (part '%sin) (part '%cos)))))

(defun constant-poisson-terms (coefficient)
  (list (list* '%cos (poisson-angle-multiples 0) coefficient)))

(defun trimmed-poisson-term-p (term)
  "Whether the user has defined `poistrim`, and it holds of the multiples of TERM."
  (and (mget '$poistrim 'mexpr) (eq (mevalp (apply #'mfuncall '$poistrim (cadr term))) t)))

(defun multiply-poisson-terms (left right)
  (let ((terms '()))
    (dolist (a left (remove-if #'trimmed-poisson-term-p (collect-poisson-terms terms)))
      (dolist (b right)
        (let ((half (div (mul (cddr a) (cddr b)) 2))
              (operator (if (eq (car a) (car b)) '%cos '%sin)))
          (push (list* operator (mapcar #'+ (cadr a) (cadr b))
                       (if (and (eq (car a) '%sin) (eq (car b) '%sin)) (neg half) half))
                terms)
          (push (list* operator (mapcar #'- (cadr a) (cadr b))
                       (if (and (eq (car a) '%cos) (eq (car b) '%sin)) (neg half) half))
                terms))))))

(defun raise-poisson-terms (terms n)
  "TERMS to the power N, which is not negative. It stops at the first multiple that `poislim` forbids."
  (let ((product (collect-poisson-terms terms)))
    (cond ((zerop n) (constant-poisson-terms 1))
          ((every (lambda (term) (every #'zerop (cadr term))) product)
           (constant-poisson-terms (power (addn (mapcar #'cddr product) t) n)))
          (t (dotimes (step (1- n) product)
               (setq product (multiply-poisson-terms product terms))
               (dolist (term product) (poisson-key (cadr term)))
               (unless product (return '())))))))

(defun poisson-wave-p (e)
  (and (op-equalp e '%sin '%cos 'mpois) (not ($subvarp e))))

(defun stored-poisson-terms (operator list)
  (do ((rest list (cddr rest))
       (terms '() (cons (list* operator (poisson-key-multiples (car rest)) (cadr rest)) terms)))
      ((null rest) (nreverse terms))))

(defun poisson-terms (e)
  "The terms of E, which is a Poisson series or an expression."
  (cond ((call-of-p e 'mpois) (append (stored-poisson-terms '%sin (cadr e)) (stored-poisson-terms '%cos (caddr e))))
        ((specrepp e) (poisson-terms (specdisrep e)))
        ((poisson-wave-p e) (list (list* (caar e) (poisson-angle-multiples (cadr e)) 1)))
        ((not (kernels-satisfying #'poisson-wave-p e)) (constant-poisson-terms e))
        ((mplusp e) (collect-poisson-terms (mapcan #'poisson-terms (cdr e))))
        ((mtimesp e) (reduce #'multiply-poisson-terms (mapcar #'poisson-terms (cdr e))))
        ((plusp (caddr e)) (raise-poisson-terms (poisson-terms (cadr e)) (caddr e)))
        (t (constant-poisson-terms e))))

(defun poisson-term-value (term)
  (mul (cddr term) (take (list (car term)) (poisson-angle (cadr term)))))

(defun map-poisson-terms (function e)
  "The series of the terms in the lists that FUNCTION gives for the operator, the multiples and the
coefficient of each term of E."
  (poisson-series (mapcan (lambda (term) (funcall function (car term) (cadr term) (cddr term)))
                          (poisson-terms ($intopois e)))))

(defmfun $intopois (e)
  "`intopois(expr)`
Converts `expr` to a Poisson series: a sum of coefficients times sines and cosines of integer
combinations of `u`, `v`, `w`, `x`, `y` and `z`. Its label is marked `/P/`. See `poislim`.
Example: intopois(2*sin(x)*cos(x)) => sin(2*x)"
  (poisson-series (poisson-terms e)))

(defmfun $outofpois (e)
  "`outofpois(series)`
The Poisson series as an ordinary expression. Any other argument is converted to a series first.
Example: outofpois(intopois(2*cos(x)^2)) => cos(2*x)+1"
  (addn (mapcar #'poisson-term-value (poisson-terms (if (call-of-p e 'mpois) e ($intopois e)))) t))

(defmfun $poissimp (e)
  "`poissimp(expr)`
Writes `expr` as the sum of the terms of its Poisson series, in the ordinary representation.
Example: poissimp(sin(x)^2) => 1/2-cos(2*x)/2"
  (if (mbagp e) (map-arguments #'$poissimp e) ($outofpois e)))

(defmfun $poisplus (a b)
  "`poisplus(a, b)`
The sum of `a` and `b` as a Poisson series.
Example: poisplus(sin(x)^2, cos(x)^2) => 1"
  (poisson-series (append (poisson-terms a) (poisson-terms b))))

(defmfun $poistimes (a b)
  "`poistimes(a, b)`
The product of `a` and `b` as a Poisson series. If you define a predicate `poistrim` of the six multiples
of `u`, …, `z`, every product of series drops the terms for which it is true.
Example: poistimes(2*sin(x), cos(x)) => sin(2*x)"
  (poisson-series (multiply-poisson-terms (poisson-terms a) (poisson-terms b))))

(defmfun $poisexpt (a n)
  "`poisexpt(a, n)`
The power `a^n` as a Poisson series, for an integer `n` that is not negative.
Example: poisexpt(2*cos(x), 3) => 2*cos(3*x)+6*cos(x)"
  (unless (and (integerp n) (>= n 0))
    (merror "poisexpt: the exponent must be a nonnegative integer; found: ~M" n))
  (poisson-series (raise-poisson-terms (poisson-terms a) n)))

(defun multiple-of-angle (variable multiples)
  "The multiple of VARIABLE among the MULTIPLES, which is 0 if it is not an angle."
  (let ((place (position variable *poisson-angles*)))
    (if place (nth place multiples) 0)))

(defun quarter-turned-term (operator multiples coefficient)
  "The derivative of a term with respect to its whole angle."
  (if (eq operator '%sin) (list* '%cos multiples coefficient) (list* '%sin multiples (neg coefficient))))

(defmfun $poisdiff (series variable)
  "`poisdiff(series, x)`
The derivative of the Poisson series with respect to `x`.
Example: poisdiff(intopois(a*sin(2*x)), x) => 2*a*cos(2*x)"
  (map-poisson-terms (lambda (operator multiples coefficient)
                       (list (list* operator multiples ($diff coefficient variable))
                             (quarter-turned-term operator multiples
                                                  (mul (multiple-of-angle variable multiples) coefficient))))
                     series))

(defun integrate-poisson-coefficient (coefficient variable)
  (let ((powers (polynomial-coefficients coefficient variable)))
    (if powers
        (addn (mapcar (lambda (pair) (mul (div (cdr pair) (1+ (car pair))) (power variable (1+ (car pair))))) powers) t)
        (mfuncall '$integrate coefficient variable))))

(defmfun $poisint (series variable)
  "`poisint(series, x)`
The integral of the Poisson series with respect to `x`, which must occur only in the angles or only in
the coefficients. If `x` is an angle, the terms without it are dropped, as their integrals are not periodic.
Example: poisint(intopois(1 + 2*cos(2*x)), x) => sin(2*x)"
  (when (or (mnump variable) (not ($mapatom variable)))
    (merror "poisint: the second argument must be a variable; found: ~M" variable))
  (map-poisson-terms
   (lambda (operator multiples coefficient)
     (let ((multiple (multiple-of-angle variable multiples)))
       (cond ((not (member variable *poisson-angles*))
              (list (list* operator multiples (integrate-poisson-coefficient coefficient variable))))
             ((not (freeof variable coefficient))
              (merror "poisint: the angle ~M must not occur in a coefficient; found: ~M" variable coefficient))
             ((/= multiple 0) (list (quarter-turned-term operator multiples (div coefficient (- multiple))))))))
   series))

(defun perturbed-poisson-terms (term shift order)
  "The Taylor expansion, to the given ORDER, of TERM with its angle moved by the terms SHIFT."
  (let ((terms (list term)) (shift-power (constant-poisson-terms 1)))
    (dotimes (k order terms)
      (setq term (quarter-turned-term (car term) (cadr term) (div (cddr term) (1+ k)))
            shift-power (multiply-poisson-terms shift-power shift)
            terms (nconc (multiply-poisson-terms (list term) shift-power) terms)))))

(defmfun $poissubst (new old series &optional (shift 0 shift-p) (order 0 order-p))
  "`poissubst(a, b, series)`, `poissubst(a, b, series, d, n)`
Puts `a` for `b` in the Poisson series. If `b` is one of the angles `u`, …, `z`, then `a` must be an
integer combination of them. The second form puts `a + d` for the angle `b`, and expands to order `n`
in the series `d`.
Example: poissubst(2*u, x, intopois(a*sin(x))) => a*sin(2*u)
Example: poissubst(u, v, cos(v), h, 1) => cos(u)-h*sin(u)"
  (unless (and (eq shift-p order-p) (integerp order) (<= 0 order 1000))
    (merror "poissubst: a fourth argument needs a fifth, an order from 0 to 1000."))
  (cond ((member old *poisson-angles*)
         (let ((change (poisson-angle-multiples (sub new old))))
           (map-poisson-terms
            (lambda (operator multiples coefficient)
              (let ((n (multiple-of-angle old multiples)))
                (perturbed-poisson-terms (list* operator (mapcar (lambda (m d) (+ m (* n d))) multiples change)
                                                (maxima-substitute new old coefficient))
                                         (poisson-terms (mul n (specrepcheck shift))) order)))
            series)))
        (shift-p (merror "poissubst: with five arguments the second must be u, v, w, x, y or z; found: ~M" old))
        (t (map-poisson-terms (lambda (operator multiples coefficient)
                                (list (list* operator multiples (maxima-substitute new old coefficient))))
                              series))))

(defmfun $poismap (series sine-function cosine-function)
  "`poismap(series, f, g)`
Replaces the coefficient `c` of each term `c*sin(t)` of the Poisson series by `f(c, t)`, and that of each
term `c*cos(t)` by `g(c, t)`.
Example: poismap(intopois(a*sin(x) + b), f, g) => f(a,x)*sin(x)+g(b,0)"
  (map-poisson-terms (lambda (operator multiples coefficient)
                       (list (list* operator multiples
                                    (mfuncall (if (eq operator '%sin) sine-function cosine-function)
                                              coefficient (poisson-angle multiples)))))
                     series))

(defmfun $printpois (series)
  "`printpois(series)`
Displays each term of the Poisson series on its own, the sines first.
Example: printpois(0) => done"
  (dolist (term (poisson-terms ($intopois series)) '$done)
    (destructuring-bind (operator multiples . coefficient) term
      (let ((wave (list (list operator 'simp) (poisson-angle multiples))))
        (displa (if (every #'zerop multiples) coefficient (mul coefficient wave)))))))
