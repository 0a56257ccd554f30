;;;; `max` and `min`: an argument is dropped when the facts show that it cannot be the extreme one.

(in-package :maxima)

(defmvar $maxmin_effort 10
  "How hard `max` and `min` try: at 0 not at all, from 1 they compare numbers, from 2 all pairs of
arguments, and from 3 they drop an argument that lies between two others.
Example: block([maxmin_effort: 1], max(x, x + 1)) => max(x,x+1)")

(defprop $maxmin_effort check-maxmin-effort assign)

(defun check-maxmin-effort (name value)
  (unless (and (integerp value) (>= value 0))
    (merror "assignment: ~M must be a nonnegative integer; found ~M" name value))
  value)

(define-math-function $max (&rest arguments)
  "`max(x, ...)`
The largest of the arguments. Those that the facts cannot order stay in a call of `max`.
Example: [max(1, %pi, 3), max(x, x + 1, 0), max()] => [%pi,max(0,x+1),minf]"
  :range (:maximum)
  :guard maximum-scheme
  :simplify (simplify-extremum '$max arguments)
  :conjugate :commutes
  :distribute nil)

(define-math-function $min (&rest arguments)
  "`min(x, ...)`
The smallest of the arguments. Those that the facts cannot order stay in a call of `min`.
Example: [min(1, %pi, 3), min(x, x + 1, 0), min()] => [1,min(0,x),inf]"
  :range (:minimum)
  :guard minimum-scheme
  :simplify (simplify-extremum '$min arguments)
  :conjugate :commutes
  :distribute nil)

(defprop %max simp-extremum-noun operators)

(defprop %min simp-extremum-noun operators)

(defun simp-extremum-noun (form power simplified)
  (declare (ignore power))
  (simplifya (cons (list (verb-of (caar form))) (cdr form)) simplified))

(defun outweighs-p (operator a b)
  "Whether A is known to be at least as extreme as B, for `max` or `min`."
  (cond ((eq b (if (eq operator '$max) '$minf '$inf)) (or (eq a '$ind) (ordered-value-p a)))
        ((not (and (ordered-value-p a) (ordered-value-p b))) nil)
        ((and (infinite-value a) (eq (infinite-value a) (infinite-value b))) t)
        ((eq a (if (eq operator '$max) '$inf '$minf)) t)
        (t (member (order-sign a b) (if (eq operator '$max) '($pos $pz $zero) '($neg $nz $zero))))))

(defun without-outweighed (operator candidates)
  "CANDIDATES without those that another outweighs. Of two equal ones the first stays."
  (let ((kept '()))
    (dolist (candidate candidates (nreverse kept))
      (unless (some (lambda (other) (outweighs-p operator other candidate)) kept)
        (setq kept (cons candidate (remove-if (lambda (other) (outweighs-p operator candidate other)) kept)))))))

(defun lies-between-p (x a b)
  "Whether X lies between A and B, whichever of them is the larger."
  (and (subsetp (fact-index-symbols x) (fact-index-symbols (list '(mplus) a b)))
       (every #'ordered-value-p (list x a b))
       (member (csign-of (mul (sub x a) (sub b x))) '($pos $pz $zero))))

(defun without-intermediates (candidates)
  "CANDIDATES without those that lie between two others. Triples are tried only among eight or fewer."
  (when (<= 3 (length candidates) 8)
    (dolist (x candidates)
      (let ((others (remove x candidates :test #'eq)))
        (when (loop for (a . rest) on others thereis (some (lambda (b) (lies-between-p x a b)) rest))
          (setq candidates others)))))
  candidates)

(defun with-opposites-joined (operator candidates)
  "CANDIDATES with each pair x, -x replaced by abs(x) for `max`, and by -abs(x) for `min`."
  (let ((x (find-if (lambda (x) (and (not (mnump x)) (ordered-value-p x) (member (neg x) candidates :test #'alike1)))
                    candidates)))
    (if x
        (with-opposites-joined
         operator
         (cons (mul (if (eq operator '$max) 1 -1) (take '(mabs) x))
               (remove-if (lambda (other) (or (eq other x) (alike1 other (neg x)))) candidates)))
        candidates)))

(defun extreme-number (operator numbers)
  (let ((beyond (if (eq operator '$max) '$pos '$neg)))
    (reduce (lambda (best next) (if (eq (quick-sign (sub next best)) beyond) next best)) numbers)))

(defun plain-infinity (operator e)
  "E, with -minf as inf for `max`, and -inf as minf for `min`."
  (let ((extreme (if (eq operator '$max) '$inf '$minf)))
    (if (and (mtimesp e) (eq (infinite-value e) extreme) (atom (neg e))) extreme e)))

(defun flattened-arguments (operator arguments)
  (mapcan (lambda (argument)
            (if (op-equalp argument operator) (copy-list (cdr argument)) (list (plain-infinity operator argument))))
          arguments))

(defun extremum-candidates (operator arguments)
  "The ARGUMENTS of `max` or `min` that may be the extreme one, as far as `maxmin_effort` tells."
  (let* ((flat (flattened-arguments operator arguments))
         (numbers (remove-if-not #'mnump flat))
         (candidates (remove-duplicates (remove-if #'mnump flat) :test #'alike1 :from-end t)))
    (when numbers
      (push (extreme-number operator numbers) candidates))
    (when (>= $maxmin_effort 2)
      (setq candidates (without-outweighed operator candidates)))
    (if (>= $maxmin_effort 3)
        (let* ((outer (without-intermediates candidates))
               (joined (with-opposites-joined operator outer)))
          (if (eq joined outer) outer (without-outweighed operator joined)))
        candidates)))

(defun simplify-extremum (operator arguments)
  (cond ((null arguments) (if (eq operator '$max) '$minf '$inf))
        ((every #'mnump arguments) (extreme-number operator arguments))
        (t (let ((candidates (if (eql $maxmin_effort 0)
                                 (flattened-arguments operator arguments)
                                 (extremum-candidates operator arguments))))
             (if (cdr candidates)
                 (cons (list operator 'simp) (sort (copy-list candidates) (lambda (a b) (great b a))))
                 (car candidates))))))
