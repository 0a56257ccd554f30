;;;; The functions that count: Bell, Stirling and partition numbers, divisors, and Kronecker's delta.

(in-package :maxima)

(defun counting-number-p (x)
  (and (integerp x) (>= x 0)))

(defun check-counting-range (name n limit)
  "Refuses an argument N of the function NAME whose table would not fit in memory."
  (when (> n limit)
    (merror "~M: expected an argument of at most ~M; found: ~M" name limit n)))

;;; Bell and Stirling numbers

(defun bell-number (n)
  "The number of partitions of a set of N members, by Aitken's triangle."
  (check-counting-range '$belln n 50000)
  (let ((row (list 1)))
    (dotimes (i n (car row))
      (let ((sum (car (last row))))
        (setq row (cons sum (mapcar (lambda (above) (incf sum above)) row)))))))

(define-math-function $belln (n)
  "`belln(n)`
The Bell number, which counts the partitions of a set of `n` members.
Example: belln([0, 3, 10, x]) => [1,5,115975,belln(x)]"
  :simplify (and (counting-number-p n) (bell-number n))
  :distribute (mlist $matrix mequal $set))

(defun stirling-recurrence (name n k weight)
  "S(N, K), where S(i, j) = S(i-1, j-1) + WEIGHT(i, j) S(i-1, j). Entry d of the band holds S(j+d, j)."
  (cond ((>= k n) (if (= k n) 1 0))
        (t (check-counting-range name (- n k) 1000000)
           (let ((band (make-array (1+ (- n k)) :initial-element 0)))
             (setf (aref band 0) 1)
             (loop for j from 1 to k
                   do (loop for d from 1 to (- n k)
                            do (incf (aref band d) (* (funcall weight (+ j d) j) (aref band (1- d))))))
             (aref band (- n k))))))

(defun stirling-subset-number (n k)
  (stirling-recurrence '$stirling2 n k (lambda (i j) (declare (ignore i)) j)))

(defun signed-stirling-cycle-number (n k)
  (stirling-recurrence '$stirling1 n k (lambda (i j) (declare (ignore j)) (- 1 i))))

(defun stirling-identity (n k next-to-diagonal-sign)
  "The rules that both kinds of Stirling number share, for integers N >= 0 and K."
  (let ((positive (eq (mgrp n 0) t)))
    (cond ((alike1 n k) 1)
          ((eq (mgrp k n) t) 0)
          ((and positive (eql k 0)) 0)
          ((and positive (eql (sub n k) 1)) (mul next-to-diagonal-sign (take '(%binomial) n 2)))
          ((and (member n '(0 1)) (eq (mgqp k 0) t)) (take '(%kron_delta) n k)))))

(defun stirling-arguments-p (n k)
  (and (maxima-integerp n) (maxima-integerp k) (eq (mgqp n 0) t)))

(define-math-function $stirling1 (n k)
  "`stirling1(n, k)`
The Stirling number of the first kind: the coefficient of `x^k` in `x*(x - 1)*...*(x - n + 1)`.
Example: makelist(stirling1(4, k), k, 0, 4) => [0,-6,11,-6,1]"
  :simplify (and (stirling-arguments-p n k)
                 (cond ((stirling-identity n k -1))
                       ((and (eql k 1) (eq (mgrp n 0) t)) (mul (power -1 (sub n 1)) (take '(mfactorial) (sub n 1))))
                       ((and (integerp n) (counting-number-p k)) (signed-stirling-cycle-number n k))))
  :distribute nil)

(define-math-function $stirling2 (n k)
  "`stirling2(n, k)`
The Stirling number of the second kind: it counts the partitions of `n` things into `k` nonempty sets.
Example: makelist(stirling2(4, k), k, 0, 4) => [0,1,7,6,1]"
  :simplify (and (stirling-arguments-p n k)
                 (cond ((stirling-identity n k 1))
                       ((and (member k '(1 2)) (eq (mgrp n 0) t)) (if (eql k 1) 1 (sub (power 2 (sub n 1)) 1)))
                       ((and (integerp n) (counting-number-p k)) (stirling-subset-number n k))))
  :distribute nil)

(defmfun $multinomial_coeff (&rest counts)
  "`multinomial_coeff(k_1, ..., k_n)`
The multinomial coefficient `(k_1 + ... + k_n)!/(k_1!*...*k_n!)`.
Example: multinomial_coeff(1, 2, 3) => 60"
  (flet ((factorial-of (x) (take '(mfactorial) x)))
    (div (factorial-of (addn counts t)) (muln (mapcar #'factorial-of counts) t))))

;;; Partitions of integers

(defun pentagonal-sum (table n stride)
  "The sum of (-1)^(k+1) TABLE[N - STRIDE k(3k-1)/2] over the integers k other than 0."
  (let ((sum 0))
    (do* ((k 1 (1+ k))
          (index (- n stride) (- index (* stride (- (* 3 k) 2)))))
         ((< index 0) sum)
      (let* ((other (- index (* stride k)))
             (pair (if (< other 0) (aref table index) (+ (aref table index) (aref table other)))))
        (setq sum (if (oddp k) (+ sum pair) (- sum pair)))))))

(defun partition-numbers (n)
  "The vector of the numbers of partitions of 0 to N, by Euler's pentagonal number theorem."
  (let ((table (make-array (1+ n) :initial-element 1)))
    (dotimes (i n table)
      (setf (aref table (1+ i)) (pentagonal-sum table (1+ i) 1)))))

(defun partition-count (name n mode count)
  "The value of NAME(N, MODE), where COUNT takes the table of partition numbers and an index."
  (let ((n (specrepcheck n)))
    (cond ((not (counting-number-p n)) `((,name simp) ,n ,@(and mode (list mode))))
          (t (check-counting-range name n 2000000)
             (let ((table (partition-numbers n)))
               (if (eq mode '$list)
                   (cons '(mlist simp) (loop for i from 1 to n collect (funcall count table i)))
                   (funcall count table n)))))))

(defmfun $num_partitions (n &optional mode)
  "`num_partitions(n)`, `num_partitions(n, list)`
The number of ways to write `n` as a sum of positive integers, or the list of those numbers for 1 to `n`.
Example: [num_partitions(100), num_partitions(5, list)] => [190569292,[1,2,3,5,7]]"
  (partition-count '$num_partitions n mode #'aref))

(defmfun $num_distinct_partitions (n &optional mode)
  "`num_distinct_partitions(n)`, `num_distinct_partitions(n, list)`
Like `num_partitions`, but counts only the sums whose terms all differ.
Example: num_distinct_partitions(6, list) => [1,1,2,2,3,4]"
  (partition-count '$num_distinct_partitions n mode
                   (lambda (table i) (- (aref table i) (pentagonal-sum table i 2)))))

;;; Divisors

(defun positive-divisors (n)
  "The divisors of the positive integer N, in no order."
  (let ((factors (get-factor-list n))
        (divisors (list 1)))
    (check-enumeration-size '$divisors
                            (float (min (reduce #'* factors :key (lambda (factor) (1+ (cadr factor)))) (expt 10 15)) 1d0)
                            (ash (integer-length n) -7))
    (dolist (factor factors divisors)
      (let ((multiples divisors))
        (dotimes (i (cadr factor))
          (setq multiples (mapcar (lambda (divisor) (* divisor (car factor))) multiples)
                divisors (append multiples divisors)))))))

(define-math-function $divisors (n)
  "`divisors(n)`
The set of the positive divisors of an integer other than 0.
Example: divisors(12) => {1,2,3,4,6,12}"
  :simplify (and (integerp n) (/= n 0) (set-of-members (positive-divisors (abs n))))
  :distribute (mlist $matrix mequal $set))

(defmfun $divsum (n &optional (exponent 1))
  "`divsum(n)`, `divsum(n, k)`
The sum of the positive divisors of an integer other than 0, or of their `k`th powers.
Example: [divsum(6), divsum(6, 2), divsum(6, -1)] => [12,50,2]"
  (let ((n (specrepcheck n)))
    (if (and (integerp n) (/= n 0) (integerp exponent))
        (muln (mapcar (lambda (factor)
                        (addn (loop for i from 0 to (cadr factor) collect (power (car factor) (* i exponent))) t))
                      (get-factor-list (abs n)))
              t)
        (list '($divsum simp) n exponent))))

(define-math-function $moebius (n)
  "`moebius(n)`
The Moebius function of a positive integer: `(-1)^k` for a product of `k` distinct primes, otherwise 0.
Example: moebius([1, 2, 4, 6]) => [1,-1,0,1]"
  :simplify (and (integerp n)
                 (plusp n)
                 (let ((factors (get-factor-list n)))
                   (if (some (lambda (factor) (> (cadr factor) 1)) factors) 0 (expt -1 (length factors)))))
  :distribute (mlist $matrix mequal $set))

;;; Kronecker's delta

(defun kronecker-delta-value (arguments)
  "1 or 0 if the facts tell whether all ARGUMENTS are equal, and otherwise NIL."
  (let ((all-equal t))
    (do ((tail arguments (cdr tail)))
        ((null tail) (and all-equal 1))
      (dolist (other (cdr tail))
        (case (meqp (car tail) other)
          ((nil) (return-from kronecker-delta-value 0))
          ((t))
          (t (setq all-equal nil)))))))

(defun kronecker-delta-form (arguments)
  "The delta of the ordered ARGUMENTS or of their negatives, whichever come last in the canonical order."
  (let ((plain (cons '($set simp) arguments))
        (negated (and (notany #'structured-value-p arguments) (set-of-members (mapcar #'neg arguments)))))
    (cons '(%kron_delta simp) (cdr (if (and negated (great negated plain)) negated plain)))))

(define-math-function %kron_delta (&rest arguments)
  "`kron_delta(x_1, ..., x_n)`
Kronecker's delta: 1 if the arguments are all equal, and 0 if two of them differ.
Example: [kron_delta(a, a), kron_delta(a, a + 1), kron_delta(b, a)] => [1,0,kron_delta(a,b)]"
  :tex ("\\delta_{" "} " ", ")
  :simplify (let ((distinct (cdr (set-of-members (mapcar #'specrepcheck arguments)))))
              (when (= (length arguments) 1)
                (merror "kron_delta: expected no argument or at least two; found: ~M" (car arguments)))
              (or (kronecker-delta-value distinct) (kronecker-delta-form distinct)))
  :conjugate :real
  :sign nonnegative-call-sign
  :distribute nil
  :properties (integer-valued t mprops (nil $scalar t)))
