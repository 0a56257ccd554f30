;;;; The integers modulo n: congruences, the group of units, and its tables.

(in-package :maxima)

(defmvar $zn_primroot_limit 1000
  "The largest candidate that `zn_primroot` tries; at first 1000.
Example: block([zn_primroot_limit: 4], zn_primroot(23)) => false")

(defmvar $zn_primroot_pretest nil
  "When true, `zn_primroot` first checks that the group is cyclic, by factoring the modulus; at first false.
Example: block([zn_primroot_pretest: true], zn_primroot(24)) => false")

(defmvar $zn_primroot_verbose nil
  "When true, `zn_primroot` says so if it stops at `zn_primroot_limit`; at first false.
Example: zn_primroot_verbose => false")

(defun prime-power-totient (factor)
  (* (1- (car factor)) (expt (car factor) (1- (cadr factor)))))

(defmfun $totient (n)
  "`totient(n)`
Euler's function: how many of the integers from 1 to `abs(n)` are coprime to `n`.
Example: map(totient, [1, 12, 97]) => [1,4,96]"
  (with-integer-arguments ($totient n)
    (let ((count (if (zerop n) 0 1)))
      (dolist (factor (get-factor-list (max 1 (abs n))) count)
        (setq count (* count (prime-power-totient factor)))))))

(defmfun $chinese (residues moduli)
  "`chinese(residues, moduli)`
The least nonnegative integer that has the `residues` modulo the positive `moduli`, or false if there is none.
Example: [chinese([2, 3, 2], [3, 5, 7]), chinese([1, 2], [4, 6])] => [23,false]"
  (flet ((integers-p (list) (and ($listp list) (every #'integerp (cdr list)))))
    (cond ((not (and (integers-p residues) (integers-p moduli))) (list '($chinese simp) residues moduli))
          ((not (and (cdr moduli) (= (length residues) (length moduli)) (every #'plusp (cdr moduli))))
           (merror "chinese: expected as many residues as positive moduli; found: ~M, ~M" residues moduli))
          (t (let ((solution 0) (period 1))
               (and (every (lambda (residue modulus)
                             (prog1 (setq solution (merge-congruences solution period residue modulus))
                               (setq period (lcm period modulus))))
                           (cdr residues) (cdr moduli))
                    solution))))))

(defun check-integer-from (who least n)
  "Refuses an argument N of WHO that is not an integer of at least LEAST."
  (unless (and (integerp n) (>= n least))
    (merror "~M: expected an integer of at least ~M; found: ~M" who least n)))

(defun factorization-argument (who factors)
  "The Lisp form of FACTORS, which WHO needs to be like a result of `ifactors`."
  (flet ((factor-p (entry)
           (and ($listp entry) (= (length entry) 3) (every #'integerp (cdr entry))
                (plusp (cadr entry)) (< 0 (caddr entry) (ash 1 24)) ($primep (cadr entry)))))
    (unless (and ($listp factors) (every #'factor-p (cdr factors))
                 (= (length (remove-duplicates (cdr factors) :key #'cadr)) (length (cdr factors))))
      (merror "~M: expected a list of the form [[p1, e1], ..., [pk, ek]]; found: ~M" who factors))
    (mapcar #'cdr (cdr factors))))

(defun residue-multiplier (n)
  (lambda (a b) (mod (* a b) n)))

(defun residue-exponentiator (n)
  (lambda (a exponent) ($power_mod a exponent n)))

(defun residue-group (who n factors)
  "The units modulo N. FACTORS is NIL, or the argument of WHO that factors their number."
  (make-unit-group (residue-multiplier n) (residue-exponentiator n)
                   (if factors (factorization-argument who factors) (get-factor-list ($totient n)))))

(defun residue-unit-p (a n)
  (and (> n 1) (= (gcd a n) 1)))

(defmfun $zn_order (a n &optional factors)
  "`zn_order(a, n)`, `zn_order(a, n, factors)`
The multiplicative order of `a` modulo `n`, or false if `a` is no unit. `factors` may supply `ifactors(totient(n))`.
Example: [zn_order(2, 23), zn_order(2, 6)] => [11,false]"
  (with-integer-arguments ($zn_order a n)
    (and (residue-unit-p a n) (unit-order (residue-group '$zn_order n factors) a))))

(defmfun $zn_primroot_p (a n &optional factors)
  "`zn_primroot_p(a, n)`, `zn_primroot_p(a, n, factors)`
Whether the powers of `a` are all the units modulo `n`. `factors` may supply `ifactors(totient(n))`.
Example: [zn_primroot_p(5, 23), zn_primroot_p(2, 23)] => [true,false]"
  (with-integer-arguments ($zn_primroot_p a n)
    (and (residue-unit-p a n) (unit-generator-p (residue-group '$zn_primroot_p n factors) a))))

(defun least-primitive-root (group n limit)
  "The least generator of GROUP, the units modulo N, up to LIMIT."
  (do ((candidate 1 (1+ candidate)))
      ((> candidate limit) nil)
    (when (and (residue-unit-p candidate n) (unit-generator-p group candidate))
      (return candidate))))

(defun cyclic-modulus-p (n)
  "Whether N, which is above 1, is 4, or 1 or 2 times the power of an odd prime."
  (if (zerop (mod n 4)) (= n 4) (null (cdr (get-factor-list (/ n (gcd n 2)))))))

(defmfun $zn_primroot (n &optional factors)
  "`zn_primroot(n)`, `zn_primroot(n, factors)`
The least primitive root modulo `n`, or false if there is none up to `zn_primroot_limit`.
`factors` may supply `ifactors(totient(n))`.
Example: map(zn_primroot, [23, 50, 12]) => [5,3,false]"
  (with-integer-arguments ($zn_primroot n)
    (check-integer-from '$zn_primroot_limit 0 $zn_primroot_limit)
    (cond ((or (< n 2) (and $zn_primroot_pretest (not (cyclic-modulus-p n)))) nil)
          ((least-primitive-root (residue-group '$zn_primroot n factors) n (min n $zn_primroot_limit)))
          ((and $zn_primroot_verbose (> n $zn_primroot_limit))
           (mtell "zn_primroot: stopped at zn_primroot_limit = ~M.~%" $zn_primroot_limit)
           nil))))

(defmfun $zn_log (a base n &optional factors)
  "`zn_log(a, g, n)`, `zn_log(a, g, n, factors)`
The least `k` such that `g^k` is `a` modulo `n`, or false if there is none. `factors` may supply
`ifactors(zn_order(g, n))`. The time grows with the square root of the largest prime of that order.
Example: [zn_log(13, 5, 23), zn_log(5, 2, 23)] => [14,false]"
  (with-integer-arguments ($zn_log a base n)
    (check-integer-from '$zn_log 1 n)
    (if (residue-unit-p base n)
        (unit-logarithm (residue-group '$zn_log n factors) (mod a n) (mod base n))
        (non-unit-logarithm a base n))))

(defun non-unit-logarithm (a base n)
  "The least exponent that takes BASE to A modulo N, or NIL. The powers soon vanish modulo the primes of BASE."
  (let* ((start (integer-length n))
         (vanishing (gcd ($power_mod base start n) n))
         (rest (/ n vanishing)))
    (or (dotimes (k (1+ start))
          (when (= ($power_mod base k n) (mod a n))
            (return k)))
        (let ((k (and (> rest 1) (zerop (mod a vanishing)) ($zn_log a base rest))))
          (and k (+ start (mod (- k start) ($zn_order base rest))))))))

(defun prime-power-roots (a degree prime count)
  "The roots of that DEGREE of the unit A modulo PRIME^COUNT."
  (let ((n (expt prime count)))
    (flet ((roots (a size candidate)
             (cyclic-roots '$zn_nth_root (residue-multiplier n) (residue-exponentiator n)
                           size (mod a n) degree candidate)))
      (if (and (= prime 2) (> count 1))
          ;; These units are the powers of 5, and their negatives.
          (mapcan (lambda (sign)
                    (let ((positive (if (oddp degree) (* sign a) a)))
                      (and (= (mod positive 4) 1)
                           (mapcar (lambda (root) (mod (* sign root) n)) (roots positive (/ n 4) (constantly 5))))))
                  '(1 -1))
          (roots a (prime-power-totient (list prime count)) (lambda (i) (if (zerop (mod i prime)) 1 i)))))))

(defmfun $zn_nth_root (a degree n &optional factors)
  "`zn_nth_root(a, k, n)`, `zn_nth_root(a, k, n, factors)`
The sorted list of the `k`-th roots of `a` modulo `n` that share with `n` the same divisor `g` as `a`. It is false if
there are none, or if `g` is not coprime to `n/g`. `factors` may supply `ifactors(n)`.
Example: [zn_nth_root(4, 2, 21), zn_nth_root(2, 2, 21)] => [[2,5,16,19],false]"
  (with-integer-arguments ($zn_nth_root a degree n)
    (check-integer-from '$zn_nth_root 1 degree)
    (check-integer-from '$zn_nth_root 1 n)
    (let ((factors (if factors (factorization-argument '$zn_nth_root factors) (get-factor-list n)))
          (roots (list 0))
          (modulus 1))
      (unless (= (factorization-value factors) n)
        (merror "zn_nth_root: the given factors are not those of ~M." n))
      (dolist (factor factors)
        (let* ((part (apply #'expt factor))
               (local (cond ((zerop (mod a part)) (list 0))
                            ((plusp (mod a (car factor))) (apply #'prime-power-roots a degree factor)))))
          (check-result-count '$zn_nth_root (* (length roots) (length local)))
          (setq roots (mapcan (lambda (root)
                                (mapcar (lambda (other) (merge-congruences root modulus other part)) local))
                              roots)
                modulus (* modulus part))))
      (and roots (cons '(mlist simp) (sort roots #'<))))))

(defun prime-power-generators (prime count)
  "A list of (order generator) for cyclic groups whose product is the group of units modulo PRIME^COUNT."
  (let ((n (expt prime count)))
    (cond ((> prime 2) `((,($totient n) ,(least-primitive-root (residue-group nil n nil) n n))))
          ((> count 2) `((2 ,(1- n)) (,(/ n 4) 3)))
          ((= count 2) '((2 3))))))

(defun primary-generators (n)
  "A list of (order generator prime) for cyclic groups of prime power order whose product is the group of units
modulo N, the largest first."
  (let ((parts '()))
    (dolist (factor (reverse (get-factor-list n)) (stable-sort parts #'> :key #'car))
      (let ((modulus (apply #'expt factor)))
        (dolist (cycle (apply #'prime-power-generators factor))
          (dolist (primary (get-factor-list (car cycle)))
            (let* ((order (apply #'expt primary))
                   (generator ($power_mod (cadr cycle) (/ (car cycle) order) modulus)))
              (push (list order (merge-congruences generator modulus 1 (/ n modulus)) (car primary)) parts))))))))

(defun characteristic-cycles (who n)
  "A list of (order generator) for cyclic groups whose product is the group of units modulo N, where each order
divides the next; errors name WHO."
  (check-integer-from who 2 n)
  (let ((parts (primary-generators n))
        (cycles '()))
    (do () ((null parts) (or cycles '((1 1))))
      (let ((largest (remove-duplicates parts :key #'caddr :from-end t)))
        (push (list (reduce #'* largest :key #'car) (reduce (residue-multiplier n) largest :key #'cadr)) cycles)
        (setq parts (remove-if (lambda (part) (member part largest)) parts))))))

(defmfun $zn_characteristic_factors (n)
  "`zn_characteristic_factors(n)`
The orders of cyclic groups whose product is the group of units modulo `n`. Each divides the next.
Example: zn_characteristic_factors(63) => [6,6]"
  (with-integer-arguments ($zn_characteristic_factors n)
    (cons '(mlist simp) (mapcar #'car (characteristic-cycles '$zn_characteristic_factors n)))))

(defmfun $zn_factor_generators (n)
  "`zn_factor_generators(n)`
A generator for each of the cyclic groups of `zn_characteristic_factors(n)`.
Example: zn_factor_generators(21) => [8,19]"
  (with-integer-arguments ($zn_factor_generators n)
    (check-integer-from '$zn_factor_generators 2 n)
    (cons '(mlist simp)
          (if (cyclic-modulus-p n)
              (list (least-primitive-root (residue-group nil n nil) n n))
              (mapcar #'cadr (characteristic-cycles '$zn_factor_generators n))))))

(defmfun $zn_carmichael_lambda (n)
  "`zn_carmichael_lambda(n)`
The least positive exponent that takes every unit modulo `n` to 1.
Example: map(zn_carmichael_lambda, [1, 8, 561]) => [1,2,80]"
  (with-integer-arguments ($zn_carmichael_lambda n)
    (check-integer-from '$zn_carmichael_lambda 1 n)
    (reduce #'lcm (get-factor-list n)
            :initial-value 1
            :key (lambda (factor)
                   (/ (prime-power-totient factor) (if (and (= (car factor) 2) (> (cadr factor) 2)) 2 1))))))

(defun integers-between (who start end)
  "The integers from START to just below END, as rows or columns of a table that WHO makes."
  (check-result-count who (- end start) 100)
  (do ((i (1- end) (1- i))
       (list '() (cons i list)))
      ((< i start) list)))

(defun operation-table (who operation rows columns)
  "The matrix of OPERATION at the elements of ROWS and COLUMNS; NIL if there are no rows."
  (check-result-count who (* (length rows) (length columns)) 2)
  (and rows
       (matrix-of-rows (mapcar (lambda (a) (mapcar (lambda (b) (funcall operation a b)) columns)) rows))))

(defun selected-residues (who n selection start)
  "The residues from START modulo N whose common divisor with N is SELECTION, which may also be `all`."
  (check-integer-from who 2 n)
  (unless (or (integerp selection) (eq selection '$all))
    (merror "~M: second argument must be an integer or all; found: ~M" who selection))
  (remove-if-not (lambda (a) (or (eq selection '$all) (= (gcd a n) selection))) (integers-between who start n)))

(defmfun $zn_add_table (n)
  "`zn_add_table(n)`
The matrix of the sums modulo `n`.
Example: zn_add_table(2) => matrix([0,1],[1,0])"
  (let ((residues (selected-residues '$zn_add_table n '$all 0)))
    (operation-table '$zn_add_table (lambda (a b) (mod (+ a b) n)) residues residues)))

(defmfun $zn_mult_table (n &optional selection)
  "`zn_mult_table(n)`, `zn_mult_table(n, g)`
The matrix of the products of the units modulo `n`. With `all` for `g` it has all residues but 0; with an integer,
it has headings, and the residues whose greatest common divisor with `n` is `g`.
Example: zn_mult_table(6) => matrix([1,5],[5,1])"
  (let* ((residues (selected-residues '$zn_mult_table n (or selection 1) 1))
         (lines (if (and residues (integerp selection)) (cons 1 residues) residues))
         (table (operation-table '$zn_mult_table (residue-multiplier n) lines lines)))
    (when (and table (integerp selection))
      (setf (cadr (cadr table)) "*"))
    table))

(defmfun $zn_power_table (n &optional (selection 1) highest)
  "`zn_power_table(n)`, `zn_power_table(n, g)`, `zn_power_table(n, g, k)`
The matrix of the powers modulo `n`, with a row for each residue whose greatest common divisor with `n` is `g`,
which is 1 unless given, and may be `all`. The exponents run from 1 to `k`, or to `zn_carmichael_lambda(n)`.
Example: zn_power_table(5, 1, 2) => matrix([1,1],[2,4],[3,4],[4,1])"
  (let ((residues (selected-residues '$zn_power_table n selection 0))
        (highest (or highest ($zn_carmichael_lambda n))))
    (check-integer-from '$zn_power_table 1 highest)
    (operation-table '$zn_power_table (residue-exponentiator n) residues
                     (integers-between '$zn_power_table 1 (1+ highest)))))

(defun residue-matrix-rows (who matrix ring)
  "The rows of the square MATRIX of rational numbers, as elements of the prime field RING."
  (mapcar (lambda (row)
            (mapcar (lambda (entry)
                      (unless (as-lisp-rational (specrepcheck entry))
                        (merror "~M: the entries must be rational numbers; found: ~M" who entry))
                      (ring-element ring entry))
                    row))
          (rows-of-matrix (square-matrix-argument who matrix))))

(defmfun $zn_determinant (matrix p)
  "`zn_determinant(M, p)`
The determinant of the integer matrix `M` modulo the prime `p`.
Example: zn_determinant(matrix([2, 5], [3, 1]), 7) => 1"
  (let ((field (prime-field '$zn_determinant p)))
    (values (ring-eliminate field (residue-matrix-rows '$zn_determinant matrix field)))))

(defmfun $zn_invert_by_lu (matrix p)
  "`zn_invert_by_lu(M, p)`
The inverse of the integer matrix `M` modulo the prime `p`, or false if there is none.
Example: zn_invert_by_lu(matrix([2, 5], [3, 1]), 7) => matrix([1,2],[4,2])"
  (let* ((field (prime-field '$zn_invert_by_lu p))
         (rows (ring-inverse-rows field (residue-matrix-rows '$zn_invert_by_lu matrix field))))
    (and rows (cons '($matrix simp) (cdr (matrix-of-rows rows))))))
