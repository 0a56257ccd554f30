;;;; How `refine` rewrites each function. An operator's property REFINE-RULE names a function of the refined
;;;; arguments, which gives the new expression, or NIL if the assumption shows nothing.

(in-package :maxima)

(defun refine-meets-p (name expression)
  "Whether the assumption shows that EXPRESSION meets the condition NAME."
  (and (possible-number-p expression) (entailed-p (take (list name) expression))))

(defun refine-orders-p (operator a b)
  "Whether the assumption shows that A and B are in the order OPERATOR."
  (and (possible-number-p a) (possible-number-p b) (entailed-p (list (list operator 'simp) a b))))

(defun refined-abs (x)
  (cond ((refine-orders-p 'mgeqp x 0) x)
        ((refine-orders-p 'mleqp x 0) (neg-by-terms x))))

(defun neg-by-terms (x)
  (addn (mapcar #'neg (summands-of x)) t))

(defprop mabs refined-abs refine-rule)

(defun refined-signum (x)
  (cond ((refine-orders-p 'mgreaterp x 0) 1)
        ((refine-orders-p 'mlessp x 0) -1)
        ((refine-orders-p '$equal x 0) 0)))

(defprop %signum refined-signum refine-rule)

(defun with-calls-joined (operator rule factors)
  "FACTORS, with two or more calls of the multiplicative OPERATOR replaced by what RULE makes of their product."
  (flet ((call-p (factor) (op-equalp factor operator)))
    (let* ((calls (remove-if-not #'call-p factors))
           (joined (and (cdr calls) (funcall rule (muln (mapcar #'cadr calls) t)))))
      (if joined (cons joined (remove-if #'call-p factors)) factors))))

(defun refined-product (&rest factors)
  (let ((joined (with-calls-joined 'mabs #'refined-abs (with-calls-joined '%signum #'refined-signum factors))))
    (and (not (eq joined factors)) (muln joined t))))

(defprop mtimes refined-product refine-rule)

(defun refined-extremum (operator order arguments)
  "The `max` or `min` OPERATOR of the ARGUMENTS, without each that another is always in that ORDER to."
  (let ((kept (remove-duplicates arguments :test #'alike1)))
    (dolist (argument kept)
      (let ((others (remove argument kept :test #'eq)))
        (when (and others (every #'possible-number-p kept)
                   (entailed-p (cons '(mor) (mapcar (lambda (other) (list (list order 'simp) other argument)) others))))
          (setq kept others))))
    (simplifya (cons (list operator) kept) t)))

(defun refined-max (&rest arguments)
  (refined-extremum '$max 'mgeqp arguments))

(defprop $max refined-max refine-rule)

(defun refined-min (&rest arguments)
  (refined-extremum '$min 'mleqp arguments))

(defprop $min refined-min refine-rule)

(defun entailed-floor (x)
  "The integer N for which the assumption shows N <= X < N + 1, or NIL. It is found by doubling and halving."
  (flet ((at-least-p (bound) (refine-orders-p 'mgeqp x bound))
         (within-p (bound) (and (refine-orders-p 'mgeqp x (- bound)) (refine-orders-p 'mlessp x bound))))
    (when (within-p (expt 2 64))
      (let* ((high (find-if #'within-p (list 4 (expt 2 8) (expt 2 16) (expt 2 32) (expt 2 64))))
             (low (- (or high 0))))
        (when high
          (do () ((= (1+ low) high) (and (refine-orders-p 'mlessp x high) low))
            (let ((middle (floor (+ low high) 2)))
              (if (at-least-p middle) (setq low middle) (setq high middle)))))))))

(defun refined-floor (x)
  (let* ((whole (remove-if-not (lambda (term) (refine-meets-p '$is_integer term)) (summands-of x)))
         (rest (addn (remove-if (lambda (term) (member term whole)) (summands-of x)) t)))
    (cond ((refine-meets-p '$is_integer x) x)
          ((refine-meets-p '$is_odd (mul 2 x)) (sub x (div 1 2)))
          ((entailed-floor x))
          (whole (add (addn whole t) (or (entailed-floor rest) (take '($floor) rest)))))))

(defprop $floor refined-floor refine-rule)

(defun refined-ceiling (x)
  (let ((floor (refined-floor (neg-by-terms x))))
    (and floor (neg-by-terms floor))))

(defprop $ceiling refined-ceiling refine-rule)

(defun refined-nested-power (inner inner-exponent exponent)
  "(INNER^INNER-EXPONENT)^EXPONENT as one power, or NIL."
  (cond ((refine-meets-p '$is_integer exponent) (power inner (mul inner-exponent exponent)))
        ((and (refine-meets-p '$is_nonnegative inner) (refine-meets-p '$is_real inner-exponent))
         (power inner (mul inner-exponent exponent)))
        ((and (refine-meets-p '$is_even inner-exponent) (refine-meets-p '$is_real inner))
         (power (or (refined-abs inner) (take '(mabs) inner)) (mul inner-exponent exponent)))))

(defun refined-root-of-product (factors exponent)
  "The product of FACTORS to the EXPONENT, with the powers among them taken out that are not negative; or NIL."
  (let ((out (remove-if-not (lambda (factor) (and (mexptp factor) (refine-meets-p '$is_nonnegative factor))) factors)))
    (when out
      (muln (cons (power (muln (remove-if (lambda (factor) (member factor out)) factors) t) exponent)
                  (mapcar (lambda (factor) (or (refined-power factor exponent) (power factor exponent))) out))
            t))))

(defun refined-root-of-sum (sum exponent)
  "SUM to the rational EXPONENT, if it has a repeated factor that can be taken out; else NIL."
  (let ((factored (factored-for-sign sum)))
    (and (op-equalp factored 'mexpt 'mtimes) (refined-power factored exponent))))

(defun refined-power (base exponent)
  (cond ((and (mnump base) (not (mnump exponent)) (eq (quick-sign base) '$neg))
         (cond ((refine-meets-p '$is_even exponent) (power (neg base) exponent))
               ((refine-meets-p '$is_odd exponent) (neg (power (neg base) exponent)))))
        ((eql base 0) (and (refine-meets-p '$is_positive exponent) 0))
        ((and (op-equalp base 'mabs) (refine-meets-p '$is_even exponent) (refine-meets-p '$is_real (cadr base)))
         (power (cadr base) exponent))
        ((and (op-equalp base '%signum) (refine-meets-p '$is_even exponent))
         (and (entailed-p `((mor) ((mgreaterp simp) ,(cadr base) 0) ((mlessp simp) ,(cadr base) 0))) 1))
        ((integerp exponent) nil)
        ((and (mplusp base) (ratnump exponent)) (refined-root-of-sum base exponent))
        ((mexptp base) (refined-nested-power (cadr base) (caddr base) exponent))
        ((mtimesp base) (refined-root-of-product (cdr base) exponent))))

(defprop mexpt refined-power refine-rule)
