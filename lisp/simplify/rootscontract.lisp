;;;; `rootscontract`: products of roots become roots of products.

(in-package :maxima)

(defmvar $rootsconmode t
  "Which roots `rootscontract` joins: with `false` those of one degree; with `true`, the default, also
those whose degrees are multiples of the least; with `all`, any.
Example: block([rootsconmode: all], rootscontract(x^(1/2)*y^(1/3))) => (x^3*y^2)^(1/6)")

(defun factor-as-root (factor)
  "FACTOR as (base . exponent), with a Lisp ratio for the exponent, if it is a root."
  (cond ((and (call-of-p factor 'mexpt) (call-of-p (caddr factor) 'rat))
         (cons (cadr factor) (as-lisp-rational (caddr factor))))
        ((eq factor '$%i) (cons -1 1/2))
        ((and (call-of-p factor 'mabs) (eq $radexpand t) (eq $domain '$real))
         (cons (power (cadr factor) 2) 1/2))))

(defun root-degree (root)
  (denominator (cdr root)))

(defun joined-roots (roots degree)
  "The product of ROOTS as one root of this DEGREE."
  (let (($radexpand nil))
    (power ($ratsimp (muln (mapcar (lambda (root) (power (car root) (from-lisp-rational (* (cdr root) degree)))) roots)
                           t))
           (div 1 degree))))

(defun contract-root-factors (factors)
  "FACTORS, which are all roots, with those joined that `rootsconmode` allows."
  (let* ((roots (mapcar #'factor-as-root factors))
         (degrees (sort (remove-duplicates (mapcar #'root-degree roots)) #'<)))
    (cond ((eq $rootsconmode '$all) (list (joined-roots roots (reduce #'lcm degrees))))
          ((every (lambda (degree) (if $rootsconmode (zerop (mod degree (car degrees))) (= degree (car degrees))))
                  degrees)
           (list (joined-roots roots (car degrees))))
          (t (mapcan (lambda (degree)
                       (contract-root-factors
                        (remove-if-not (lambda (factor) (= degree (root-degree (factor-as-root factor)))) factors)))
                     degrees)))))

(defmfun $rootscontract (e)
  "`rootscontract(expr)`
Writes each product of roots in `expr` as the root of a product, as far as `rootsconmode` allows. The
result has the same value where the quantities under the roots are positive.
Example: rootscontract(sqrt(x)*y^(3/2)) => sqrt(x*y^3)"
  (rewrite-from-leaves (lambda (part)
                         (let ((roots (and (call-of-p part 'mtimes) (remove-if-not #'factor-as-root (cdr part)))))
                           (when (or (cdr roots) (and roots (not ($constantp (car roots)))))
                             (muln (append (remove-if #'factor-as-root (cdr part)) (contract-root-factors roots)) t))))
                       (specrepcheck e)))
