;;;; Continued fractions, and the units of real quadratic fields that they give.
;;;; Inside, a value is a Lisp rational, and a continued fraction the Lisp list of its terms.

(in-package :maxima)

(defmvar $cflength 1
  "How many periods of the continued fraction of a square root `cf` takes; at first 1.
Example: block([cflength: 3], cf(sqrt(6))) => [2,2,4,2,4,2,4]")

(defconstant +most-fraction-terms+ 1000000 "No longer expansion of a square root is made.")

(defun continued-fraction-terms (x)
  "The terms of the rational X."
  (do ((terms '())
       (top (numerator x))
       (bottom (denominator x)))
      ((zerop bottom) (nreverse terms))
    (multiple-value-bind (term rest) (floor top bottom)
      (push term terms)
      (setq top bottom bottom rest))))

(defun last-convergents (terms)
  "The numerator and denominator of the last convergent of TERMS, and those of the one before it."
  (let ((p 1) (q 0) (earlier-p 0) (earlier-q 1))
    (dolist (term terms (values p q earlier-p earlier-q))
      (psetq p (add (mul term p) earlier-p) earlier-p p
             q (add (mul term q) earlier-q) earlier-q q))))

(defun continued-fraction-value (terms)
  "The rational that the integers TERMS stand for."
  (multiple-value-bind (p q) (last-convergents terms)
    (when (zerop q)
      (merror "cf: division by zero in ~M." (cons '(mlist simp) terms)))
    (/ p q)))

(defun square-root-period (who n)
  "The terms that repeat in the square root of N, which is positive and no square; errors name WHO."
  (let ((root (isqrt n)) (offset 0) (divisor 1) (terms '()))
    (dotimes (count +most-fraction-terms+ (merror "~M: the period of sqrt(~M) is too long." who n))
      (setq offset (- (* divisor (or (car terms) root)) offset)
            divisor (/ (- n (* offset offset)) divisor))
      (push (floor (+ root offset) divisor) terms)
      (when (= divisor 1)
        (return (nreverse terms))))))

(defun square-root-terms (n)
  "The terms of the square root of the nonnegative integer N, to `cflength` periods."
  (unless (and (integerp $cflength) (plusp $cflength))
    (merror "cf: cflength must be a positive integer; found: ~M" $cflength))
  (let ((root (isqrt n)) (terms '()))
    (unless (= (* root root) n)
      (let ((period (square-root-period '$cf n)))
        (when (> (* $cflength (length period)) +most-fraction-terms+)
          (merror "cf: the result would have too many terms."))
        (dotimes (count $cflength)
          (setq terms (append period terms)))))
    (cons root terms)))

(defun first-convergent-within (x tolerance)
  "The first convergent of the rational X whose relative error is at most TOLERANCE."
  (let ((p 1) (q 0) (earlier-p 0) (earlier-q 1))
    (dolist (term (continued-fraction-terms x) x)
      (psetq p (+ (* term p) earlier-p) earlier-p p
             q (+ (* term q) earlier-q) earlier-q q)
      (when (<= (abs (- (* x q) p)) (abs (* tolerance x q)))
        (return (/ p q))))))

(defun square-root-factor-p (e)
  "Whether E is a positive integer to a positive odd multiple of 1/2."
  (and (mexptp e) (integerp (cadr e)) (plusp (cadr e))
       (ratnump (caddr e)) (plusp (cadr (caddr e))) (= (caddr (caddr e)) 2)))

(defun integer-under-root (e)
  "The integer whose square root is E, if E is a product of positive integers and their square roots."
  (and (consp e)
       (every (lambda (factor) (or (and (integerp factor) (plusp factor)) (square-root-factor-p factor)))
              (multiplicands-of e))
       (reduce #'* (multiplicands-of e) :key (lambda (factor) (power factor 2)))))

(defun not-a-continued-fraction (e)
  (merror "cf: ~M is not a continued fraction." e))

(defun continued-fraction-operand (e on-other-root)
  "The rational that stands for E inside `cf`. ON-OTHER-ROOT is called at a root that is not a square root."
  (flet ((operand (part) (continued-fraction-operand part on-other-root))
         (exactly (number) (as-lisp-rational ($rationalize number))))
    (cond ((as-lisp-rational e))
          ((floatp e) (first-convergent-within (exactly e) (or (exactly $ratepsilon) 0)))
          (($bfloatp e) (first-convergent-within (exactly e) (expt 10 (- $fpprec))))
          (($listp e) (if (every #'integerp (cdr e)) (continued-fraction-value (cdr e)) (not-a-continued-fraction e)))
          ((integer-under-root e) (continued-fraction-value (square-root-terms (integer-under-root e))))
          ((mplusp e) (reduce #'+ (cdr e) :key #'operand))
          ((mtimesp e) (if (and (integerp (cadr e)) (minusp (cadr e)))
                           (- (operand (neg e)))
                           (reduce #'* (cdr e) :key #'operand)))
          ((not (and (mexptp e) (as-lisp-rational (caddr e)))) (not-a-continued-fraction e))
          ((integerp (caddr e)) (as-lisp-rational (power (from-lisp-rational (operand (cadr e))) (caddr e))))
          ((and (integerp (cadr e)) (square-root-factor-p (power e -1))) (/ (operand (power e -1))))
          (t (funcall on-other-root)))))

(defun certain-fraction-terms (e)
  "The terms of the real constant E that `fpprec` digits determine."
  (let* ((exact (rewrite-from-leaves (lambda (call)
                                       (and ($listp call) (from-lisp-rational (continued-fraction-operand call nil))))
                                     e))
         (x (or (rational-approximation exact (+ $fpprec 5)) (not-a-continued-fraction e)))
         (margin (* x (expt 10 (- 1 $fpprec))))
         (terms (continued-fraction-terms (- x margin))))
    (if (as-lisp-rational exact)
        (continued-fraction-terms (as-lisp-rational exact))
        (subseq terms 0 (max 1 (or (mismatch terms (continued-fraction-terms (+ x margin))) 1))))))

(defmspec $cf (form)
  "`cf(expr)`
The continued fraction `a + 1/(b + ...)` of `expr`, as the list `[a, b, ...]`. `expr` is made of numbers, roots and such
lists. A square root stands for `cflength` periods of its expansion, and a float for a fraction within `ratepsilon`.
With other roots, the result has the terms that `fpprec` digits determine.
Example: [cf(43/19), cf(sqrt(14)), cf([1, 2] + [0, 3])] => [[2,3,1,4],[3,1,2,1,6],[1,1,5]]"
  (unless (= (length form) 2)
    (merror "cf: expected just one argument; found: ~M" form))
  (let* (($listarith nil)
         (e (specrepcheck (meval (cadr form)))))
    (cons '(mlist simp cf)
          (block terms
            (if (integer-under-root e)
                (square-root-terms (integer-under-root e))
                (continued-fraction-terms
                 (continued-fraction-operand e (lambda () (return-from terms (certain-fraction-terms e))))))))))

(defmfun $cfdisrep (terms)
  "`cfdisrep(list)`
The expression `a + 1/(b + ...)` for the continued fraction `[a, b, ...]`, with its numbers left apart.
Example: cfdisrep([2, 3, 1, 4]) => 2+1/(3+1/(1+1/4))"
  (unless (and ($listp terms) (cdr terms))
    (merror "cfdisrep: argument must be a nonempty list; found: ~M" terms))
  (reduce (lambda (term tail)
            (let ((reciprocal (if (mplusp tail) (list '(mexpt simp) tail -1) (div 1 tail))))
              (if (eql term 0) reciprocal (list '(mplus simp cf) term reciprocal))))
          (cdr terms) :from-end t))

(defmfun $cfexpand (terms)
  "`cfexpand(list)`
The matrix whose columns hold the numerators and denominators of the last two convergents of a continued
fraction, the last one first. Anything but a list is returned as it is.
Example: cfexpand([2, 3, 1, 4]) => matrix([43,9],[19,4])"
  (if ($listp terms)
      (multiple-value-bind (p q earlier-p earlier-q) (last-convergents (cdr terms))
        (matrix-of-rows (list (list p earlier-p) (list q earlier-q))))
      terms))

(defmfun $qunit (n)
  "`qunit(n)`
The least `a + b*sqrt(n)` with positive integers such that `a^2 - n*b^2` is 1 or -1. `n` must be no square.
Example: [qunit(7), qunit(10)] => [3*sqrt(7)+8,sqrt(10)+3]"
  (let ((n (specrepcheck n)))
    (unless (and (integerp n) (plusp n) (/= (expt (isqrt n) 2) n))
      (merror "qunit: argument must be a positive integer that is not a square; found: ~M" n))
    (multiple-value-bind (a b) (last-convergents (cons (isqrt n) (butlast (square-root-period '$qunit n))))
      (formula (+ a (* b (sqrt n)))))))
