;;;; The simplifiers of the non-commutative product `.` and its power `^^`.
;;;;
;;;; A product is built from the right, one factor at a time, so only its front can need work.

(in-package :maxima)

(defmvar $dot0simp t
  "When true, as it is at first, `0 . x` is 0 even without `dotconstrules`.
Example: block([dotconstrules: false, dot0simp: false], 0 . x) => 0 . x")

(defmvar $dot0nscsimp t
  "When true, as it is at first, `dot0simp` applies to nonscalar factors too.
Example: (declare(v, nonscalar), block([dotconstrules: false, dot0nscsimp: false], 0 . v)) => 0 . v")

(defmvar $dot1simp t
  "When true, as it is at first, `1 . x` is `x` even without `dotconstrules`.
Example: block([dotconstrules: false], 1 . x) => x")

(defmvar $dotassoc t
  "When true, as it is at first, `.` is associative.
Example: block([dotassoc: false], (a . b) . c) => (a . b) . c")

(defmvar $dotconstrules t
  "When true, as it is at first, constants move out of `.` and `^^` as ordinary factors.
Example: a . (2*b) => 2*a . b")

(defmvar $dotscrules nil
  "When true, scalars move out of `.` and `^^` as ordinary factors. Default: `false`.
Example: (declare(s, scalar), block([dotscrules: true], a . (s*b))) => s*a . b")

(defmvar $dotdistrib nil
  "When true, `.` distributes over sums. Default: `false`.
Example: block([dotdistrib: true], a . (b + c)) => a . c+a . b")

(defmvar $dotexptsimp t
  "When true, as it is at first, equal neighbours in a product with `.` become a power with `^^`.
Example: [a . a, block([dotexptsimp: false], a . a)] => [a^^2,a . a]")

(defmvar $dotident 1
  "The value of `x^^0`. Default: 1.
Example: block([dotident: id], a . a^^-1) => id")

(defmvar $domxnctimes nil
  "When true, `.` multiplies matrices even without `doallmxops` and `domxmxops`. Default: `false`.
Example: block([doallmxops: false, domxmxops: false, domxnctimes: true], [1, 2] . [3, 4]) => 11")

(defun dot-scalar-p (expression)
  (if (eq $assumescalar '$all) (not ($nonscalarp expression)) ($scalarp expression)))

(defun dot-coefficient-p (expression)
  "Whether EXPRESSION moves out of a non-commutative product."
  (and (not (mbagp expression))
       (or (and $dotconstrules ($constantp expression) (not ($nonscalarp expression)))
           (and $dotscrules (dot-scalar-p expression)))))

(defun has-dot-coefficient-p (expression)
  (and (mtimesp expression) (some #'dot-coefficient-p (cdr expression))))

(defun split-dot-coefficient (expression)
  "The factors of EXPRESSION that move out of a non-commutative product, and as a second value the rest."
  (if (mtimesp expression)
      (values (muln (remove-if-not #'dot-coefficient-p (cdr expression)) t)
              (muln (remove-if #'dot-coefficient-p (cdr expression)) t))
      (values 1 expression)))

(defun multiplies-plainly-p (factor other)
  "Whether FACTOR . OTHER is their ordinary product."
  (or (dot-coefficient-p factor)
      (and $dot1simp (onep1 factor))
      (and $dot0simp (zerop1 factor) (or $dot0nscsimp (not ($nonscalarp other))))))

(defun dot-operand-with-entries-p (expression)
  (or ($matrixp expression) (and $listarith ($listp expression))))

(defun scales-entries-p (scalar collection)
  (and (dot-operand-with-entries-p collection)
       (or $doallmxops $doscmxops ($listp collection))
       (dot-scalar-p scalar)))

(defun map-operands (function expression)
  "EXPRESSION with the values of FUNCTION in place of its operands, simplified."
  (simplifya (cons (list (caar expression)) (mapcar function (cdr expression))) t))

(defun distributes-dot-p (expression)
  (or (mequalp expression)
      (and (mplusp expression) (or $dotdistrib (and (integerp $expop) (plusp $expop))))))

(defun dot-factors (expression)
  (if (and $dotassoc (mnctimesp expression)) (cdr expression) (list expression)))

(defun dot-product-of-factors (factors)
  "The product of FACTORS, among which nothing combines."
  (if (cdr factors) (cons '(mnctimes simp) factors) (car factors)))

(defun dot-base (expression)
  (if (mncexptp expression) (cadr expression) expression))

(defun dot-exponent (expression)
  (if (mncexptp expression) (caddr expression) 1))

(defun leading-dot-power (base factors)
  "If FACTORS start with a power of the product of the factors BASE: its exponent, and the factors after it."
  (cond ((and (mncexptp (car factors)) (alike (dot-factors (cadar factors)) base))
         (values (caddar factors) (cdr factors)))
        (t (dolist (factor base (values 1 factors))
             (unless (and factors (alike1 factor (pop factors)))
               (return nil))))))

(defun merge-dot-powers (base exponent factors)
  "The product of the factors BASE raised to EXPONENT, times FACTORS, if these start with another such power."
  (multiple-value-bind (more rest) (leading-dot-power base factors)
    (when more
      (let ((power (ncpower (dot-product-of-factors base) (add exponent more))))
        (if rest (dot-pair power (dot-product-of-factors rest)) power)))))

(defun merge-leading-dot-factors (factors)
  "The product of FACTORS if they start with two powers of one base, and otherwise NIL."
  (let ((first (car factors)))
    (or (merge-dot-powers (dot-factors (dot-base first)) (dot-exponent first) (cdr factors))
        (do ((rest (cddr factors) (cdr rest)))
            ((null rest) nil)
          (when (or (alike1 first (car rest)) (mnctimesp (dot-base (car rest))))
            (let ((merged (merge-dot-powers (ldiff factors rest) 1 rest)))
              (when merged
                (return merged))))))))

(defun dot-pair (a b)
  "The non-commutative product of the simplified A and B."
  (cond ((and (dot-operand-with-entries-p a) (dot-operand-with-entries-p b) (or $doallmxops $domxmxops $domxnctimes))
         (multiplymatrices a b))
        ((or (multiplies-plainly-p a b) (multiplies-plainly-p b a)) (mul a b))
        ((or (distributes-dot-p a) (scales-entries-p b a)) (map-operands (lambda (part) (ncmul2 part b)) a))
        ((or (distributes-dot-p b) (scales-entries-p a b)) (map-operands (lambda (part) (ncmul2 a part)) b))
        ((or (has-dot-coefficient-p a) (has-dot-coefficient-p b))
         (multiple-value-bind (a-coefficient a) (split-dot-coefficient a)
           (multiple-value-bind (b-coefficient b) (split-dot-coefficient b)
             (mul a-coefficient b-coefficient (ncmul2 a b)))))
        ((and $dotassoc (mnctimesp a)) (reduce #'dot-pair (cdr a) :from-end t :initial-value b))
        (t (let ((factors (cons a (dot-factors b))))
             (or (and $dotexptsimp (merge-leading-dot-factors factors))
                 (dot-product-of-factors factors))))))

(defprop mnctimes dot-product-with-coefficients-out before-opers)

(defun dot-product-with-coefficients-out (factors)
  "The product of FACTORS if some have coefficients, which declared properties of `.` must not see; else NIL."
  (when (some (lambda (factor) (or (dot-coefficient-p factor) (has-dot-coefficient-p factor))) factors)
    (let ((coefficients '()) (others '()))
      (dolist (factor factors)
        (if (dot-coefficient-p factor)
            (push factor coefficients)
            (multiple-value-bind (coefficient rest) (split-dot-coefficient factor)
              (push coefficient coefficients)
              (push rest others))))
      (muln (if others (cons (ncmuln (nreverse others) t) coefficients) coefficients) t))))

(defprop mnctimes simpnct operators)

(defun simpnct (form unit simplified)
  "The simplifier of `.`."
  (declare (ignore unit))
  (let ((factors (mapcar (lambda (factor) (simpcheck factor simplified)) (cdr form))))
    (cond ((null factors) $dotident)
          ((null (cdr factors)) (car factors))
          ;; Declared properties, such as commutativity, must see all the factors at once.
          ((and $dotassoc (get 'mnctimes 'opers) (some #'mnctimesp factors))
           (ncmuln (mapcan (lambda (factor) (copy-list (dot-factors factor))) factors) t))
          ((null (cddr factors)) (dot-pair (car factors) (cadr factors)))
          (t (reduce #'dot-pair factors :from-end t)))))

(defun power-by-steps (multiply base exponent)
  "BASE to the positive integer EXPONENT, by one call of MULTIPLY for each further factor."
  (let ((power base))
    (dotimes (step (1- exponent) power)
      (setf power (funcall multiply power base)))))

(defun power-by-squaring (multiply base exponent)
  (if (= exponent 1)
      base
      (let* ((half (power-by-squaring multiply base (ash exponent -1)))
             (square (funcall multiply half half)))
        (if (oddp exponent) (funcall multiply square base) square))))

(defconstant +most-float-power-steps+ 64
  "Up to this exponent an inexact matrix is raised step by step, and so rounds as the written-out product does.")

(defun matrix-power (matrix exponent)
  "MATRIX to the integer EXPONENT."
  (cond ((= exponent 0) ($ident (matrix-height (square-matrix-argument "^^" matrix))))
        ((= exponent -1) ($invert matrix))
        ((< exponent 0) (matrix-power (let (($detout nil)) (inverse-matrix matrix)) (- exponent)))
        (t (let (($scalarmatrixp nil))
             (if (and (usual-entry-arithmetic-p)
                      (= (matrix-height matrix) (matrix-width matrix))
                      (every-entry-p (if (> exponent +most-float-power-steps+) #'mnump #'$ratnump) matrix))
                 (power-by-squaring #'multiplymatrices matrix exponent)
                 (power-by-steps #'multiplymatrices matrix exponent))))))

(defun expands-dot-power-p (base exponent)
  (let ((limit (if (and (integerp exponent) (minusp exponent)) $expon $expop)))
    (and (integerp exponent) (integerp limit) (<= 2 (abs exponent) limit)
         (or (mplusp base) (not $dotexptsimp)))))

(defun expand-dot-power (base exponent)
  (let ((power (let (($expop (max $expop 1))) (power-by-steps #'ncmul2 base (abs exponent)))))
    (if (minusp exponent) (ncpower power -1) power)))

(defun dot-power (base exponent)
  "The non-commutative power of the simplified BASE and EXPONENT."
  (cond ((onep1 exponent) base)
        ((and (dot-operand-with-entries-p base) (integerp exponent) (or $doallmxops $domxmxops)
              (or (/= exponent 0) (and ($matrixp base) (= (matrix-height base) (matrix-width base)))))
         (simplify (matrix-power (if ($listp base) (list '($matrix) base) base) exponent)))
        ((mequalp base) (map-operands (lambda (side) (ncpower side exponent)) base))
        ((zerop1 exponent)
         (if (zerop1 base) (merror "noncommutative exponent: ~M is undefined." `((mncexpt) ,base ,exponent)) $dotident))
        ((or (zerop1 base) (and $dot1simp (onep1 base)) (and (dot-coefficient-p base) (dot-coefficient-p exponent)))
         (power base exponent))
        ((and (has-dot-coefficient-p base) (notevery #'dot-coefficient-p (cdr base)) (not ($nonscalarp exponent)))
         (multiple-value-bind (coefficient rest) (split-dot-coefficient base)
           (mul (power coefficient exponent) (ncpower rest exponent))))
        ((and $dotassoc (mncexptp base)) (ncpower (cadr base) (mul (caddr base) exponent)))
        ((expands-dot-power-p base exponent) (expand-dot-power base exponent))
        (t (list '(mncexpt simp) base exponent))))

(defprop mncexpt simpncexpt operators)

(defun simpncexpt (form unit simplified)
  "The simplifier of `^^`."
  (declare (ignore unit))
  (twoargcheck form)
  (dot-power (simpcheck (cadr form) simplified) (simpcheck (caddr form) simplified)))
