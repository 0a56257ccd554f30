;;;; `trigreduce`: products and powers of sines and cosines become sums of sines and cosines.
;;;; A wave is a sine or a cosine, circular or hyperbolic.

(in-package :maxima)

(defparameter *wave-quotients*
  '((%sin %sin 1 0) (%cos %sin 0 1) (%tan %sin 1 -1) (%cot %sin -1 1) (%sec %sin 0 -1) (%csc %sin -1 0)
    (%sinh %sinh 1 0) (%cosh %sinh 0 1) (%tanh %sinh 1 -1) (%coth %sinh -1 1) (%sech %sinh 0 -1)
    (%csch %sinh -1 0))
  "For each function: the sine of its kind, and the powers of that sine and its cosine that make it.")

(defvar *reduced-variable* nil
  "The variable whose functions `trigreduce` combines, or NIL for all.")

(defun wave-quotient-of (e)
  "The list (sine sine-power cosine-power) if E is a call of a circular or hyperbolic function."
  (and (consp e) (not ($subvarp e)) (cdr (assoc (caar e) *wave-quotients*))))

(defun wave-quotient-at (sine sine-power cosine-power angle)
  "The function of the kind of SINE that has these powers of the sine and the cosine, at ANGLE."
  (take (list (car (rassoc (list sine sine-power cosine-power) *wave-quotients* :test #'equal))) angle))

(defun reducible-quotient-of (e)
  (let ((entry (wave-quotient-of e)))
    (and entry (not (and *reduced-variable* (freeof *reduced-variable* e))) entry)))

(defun wave-of-kind-p (e sine)
  (let ((entry (reducible-quotient-of e)))
    (and entry (eq (car entry) sine) (= (+ (cadr entry) (caddr entry)) 1))))

(defun sine-call-p (wave)
  (member (caar wave) '(%sin %sinh)))

(defun product-of-two-waves (a b sine)
  "The two terms whose sum is the product of the waves A and B, of the kind of SINE."
  (when (sine-call-p b) (rotatef a b))
  (let ((odd (if (and (sine-call-p a) (not (sine-call-p b))) 1 0))
        (both (sine-call-p b)))
    (flet ((half (sign angle) (mul (div sign 2) (wave-quotient-at sine odd (- 1 odd) ($expand angle)))))
      (list (half (if (and both (eq sine '%sin)) -1 1) (add (cadr a) (cadr b)))
            (half (if (and both (eq sine '%sinh)) -1 1) (sub (cadr a) (cadr b)))))))

(defun multiply-wave-sums (a b sine)
  "The product of the sums A and B, with no two waves of the kind of SINE in a term."
  (flet ((parts (sum)
           (mapcar (lambda (term)
                     (let ((wave (find-if (lambda (factor) (wave-of-kind-p factor sine)) (multiplicands-of term))))
                       (cons wave (if wave (div term wave) term))))
                   (summands-of sum))))
    (let ((terms '()) (right-parts (parts b)))
      (dolist (left (parts a) (addn terms t))
        (dolist (right right-parts)
          (dolist (wave (if (and (car left) (car right))
                            (product-of-two-waves (car left) (car right) sine)
                            (list (or (car left) (car right) 1))))
            (push (mul (cdr left) (cdr right) wave) terms)))))))

(defun wave-power-numerator (wave n)
  "2^(N-1) times the Nth power of WAVE, as a sum of waves, by the binomial theorem."
  (check-enumeration-size '$trigreduce (float n 1d0) n)
  (let* ((sine (car (wave-quotient-of wave)))
         (odd (if (and (sine-call-p wave) (oddp n)) 1 0))
         (weight (if (and (eq (caar wave) '%sin) (oddp (floor n 2))) -1 1))
         (terms '()))
    (dotimes (k (1+ (floor n 2)) (addn terms t))
      (push (if (= n (* 2 k))
                (/ weight 2)
                (mul weight (wave-quotient-at sine odd (- 1 odd) (mul (- n k k) (cadr wave)))))
            terms)
      (setq weight (/ (* weight (- n k) (if (sine-call-p wave) -1 1)) (1+ k))))))

(defun scale-summands (factor sum)
  (addn (mapcar (lambda (term) (mul factor term)) (summands-of sum)) t))

(defun linear-wave-product (powers)
  "The product of the POWERS, each (wave . exponent), as a sum."
  (let ((product 1))
    (dolist (entry powers product)
      (destructuring-bind (wave . n) entry
        (setq product (multiply-wave-sums product (scale-summands (power 2 (- 1 n)) (wave-power-numerator wave n))
                                          (car (wave-quotient-of wave))))))))

(defun sine-and-cosine-powers (factors)
  "A list of (sine angle sine-power cosine-power) for the circular and hyperbolic FACTORS, and the
product of the others."
  (let ((entries '()) (others '()))
    (dolist (factor factors (values (nreverse entries) (muln others t)))
      (multiple-value-bind (base n) (as-base-and-exponent factor)
        (let ((quotient (and (integerp n) (reducible-quotient-of base))))
          (if quotient
              (let ((entry (or (find-if (lambda (entry)
                                          (and (eq (car entry) (car quotient)) (alike1 (cadr entry) (cadr base))))
                                        entries)
                               (car (push (list (car quotient) (cadr base) 0 0) entries)))))
                (incf (third entry) (* n (second quotient)))
                (incf (fourth entry) (* n (third quotient))))
              (push factor others)))))))

(defun without-wave-denominators (sine angle s c)
  "sin(ANGLE)^S*cos(ANGLE)^C as a product of tangents, secants and their like, and a list of the
remaining (wave . exponent)."
  (let* ((shared (if (or (minusp s) (minusp c)) (min (abs s) (abs c)) 0))
         (quotients (cond ((zerop shared) 1)
                          ((and (minusp s) (minusp c))
                           (power (mul 2 (wave-quotient-at sine -1 0 (mul 2 angle))) shared))
                          (t (power (wave-quotient-at sine (signum s) (signum c) angle) shared))))
         (powers '()))
    (flet ((place (n sine-power cosine-power)
             (let ((left (- (abs n) shared)))
               (when (plusp left)
                 (let ((call (wave-quotient-at sine (* (signum n) sine-power) (* (signum n) cosine-power) angle)))
                   (if (and (plusp n) (wave-of-kind-p call sine))
                       (push (cons call left) powers)
                       (setq quotients (mul quotients (power call left)))))))))
      (place s 1 0)
      (place c 0 1))
    (values quotients powers)))

(defun join-equal-denominators (sum)
  "SUM with the terms that have the same integer as their denominator over one fraction bar."
  (addn (mapcar (lambda (group) (div (scale-summands (car group) (addn (cdr group) t)) (car group)))
                (gather-by-key (mapcar (lambda (term) (cons (denominator (split-rational-multiple term)) term))
                                       (summands-of sum))))
        t))

(defun reduce-wave-term (term)
  "TERM, a product without sums as factors, with its waves combined."
  (multiple-value-bind (entries coefficient) (sine-and-cosine-powers (multiplicands-of term))
    (let ((quotients 1) (powers '()))
      (dolist (entry entries)
        (multiple-value-bind (factor more) (apply #'without-wave-denominators entry)
          (setq quotients (mul quotients factor) powers (append more powers))))
      (if (and powers (null (cdr powers)) (eql coefficient 1) (eql quotients 1))
          (div (wave-power-numerator (caar powers) (cdar powers)) (power 2 (1- (cdar powers))))
          (let ((sum (linear-wave-product powers)))
            (mul quotients
                 (cond ((or (call-of-p coefficient 'rat)
                            (and (cdr powers)
                                 (or (< (length entries) (length powers)) (find 1 powers :key #'cdr :test #'<))))
                        (join-equal-denominators (scale-summands coefficient sum)))
                       ((or (mnump coefficient) *reduced-variable*) (mul coefficient sum))
                       (t (scale-summands coefficient sum)))))))))

(defun as-squared-secant (sum)
  "SUM as a multiple of a squared secant or cosecant, if it is a multiple of 1 + tan^2 or 1 + cot^2."
  (when (and (mplusp sum) (= (length sum) 3))
    (multiple-value-bind (base n) (as-base-and-exponent (div (caddr sum) (cadr sum)))
      (when (and (eql n 2) (op-equalp base '%tan '%cot) (reducible-quotient-of base))
        (mul (cadr sum) (power (take (if (call-of-p base '%tan) '(%sec) '(%csc)) (cadr base)) 2))))))

(defun reduce-inside-factor (factor)
  "FACTOR with the waves combined in its arguments, or in those of its base if it is a power of a wave."
  (cond ((leaf-expression-p factor) factor)
        ((and (mexptp factor) (wave-quotient-of (cadr factor)))
         (power (reduce-inside-factor (cadr factor)) (reduce-waves (caddr factor))))
        (t (map-arguments (lambda (part) (if (contains-wave-quotient-p part) (reduce-waves part) part)) factor))))

(defun contains-wave-quotient-p (e)
  (visit-calls (lambda (call) (when (wave-quotient-of call) (return-from contains-wave-quotient-p t))) e))

(defun multiplied-out-numerator (product)
  "The terms of PRODUCT after multiplying out the sums in its numerator."
  (let ((terms (list 1)))
    (dolist (factor (multiplicands-of product) (summands-of (addn terms t)))
      (multiple-value-bind (base n) (as-base-and-exponent factor)
        (let ((parts (if (and (mplusp base) (integerp n) (plusp n))
                         (summands-of ($expand factor n 0))
                         (list factor))))
          (setq terms (mapcan (lambda (part) (mapcar (lambda (term) (mul term part)) terms)) parts)))))))

(defun worth-multiplying-out-p (e)
  "Whether E is a product, other than a number times a sum or a product whose only direct circular and
hyperbolic factors are tangents, secants and their like."
  (and (mtimesp e)
       (not (and (mnump (cadr e)) (mplusp (caddr e)) (null (cdddr e))))
       (let ((entries (sine-and-cosine-powers (cdr e))))
         (or (null entries) (some (lambda (entry) (nth-value 1 (apply #'without-wave-denominators entry))) entries)))))

(defun reduce-waves (e)
  (cond ((leaf-expression-p e) e)
        ((specrepp e) (reduce-waves (specdisrep e)))
        ((mbagp e) (map-arguments #'reduce-waves e))
        ((mplusp e) (let ((sum (map-arguments #'reduce-waves e))) (or (as-squared-secant sum) sum)))
        (t (addn (mapcar (lambda (term)
                           (reduce-wave-term (muln (mapcar #'reduce-inside-factor (multiplicands-of term)) t)))
                         (if (worth-multiplying-out-p e) (multiplied-out-numerator e) (list e)))
                 t))))

(defmfun $trigreduce (e &optional variable)
  "`trigreduce(expr)`, `trigreduce(expr, x)`
Writes products and powers of circular and hyperbolic sines and cosines as sums of sines and cosines,
and moves them out of denominators. With `x`, only the functions of `x` are combined.
Example: trigreduce(sin(x)^3) => (3*sin(x)-sin(3*x))/4
Example: trigreduce(sin(x)/cos(x)) => tan(x)"
  (let ((*reduced-variable* (specrepcheck variable)) ($trigexpand nil) ($halfangles nil))
    (reduce-waves e)))
