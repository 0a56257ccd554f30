;;;; Renaming the indices of sums and products, and joining sums by addition and multiplication.

(in-package :maxima)

(defmvar $genindex '$i
  "The start of the names that are made up for indices; at first `i`.
Example: block([genindex: k, sumexpand: true], sum(f(j), j, 1, n)^2) => 'sum('sum(f(k1)*f(k2),k2,1,n),k1,1,n)")

(defmvar $gensumnum 0
  "The number in the last name that was made up for an index. If it is false, names get no number.
Example: block([gensumnum: 6], bashindices(sum(f(k), k, 1, n))) => 'sum(f(j7),j7,1,n)")

(defmvar $cauchysum nil
  "When this and `sumexpand` are true, infinite sums multiply by Cauchy's rule; at first false.
Example: ev(sum(f(k), k, 0, inf)^2, sumexpand, cauchysum) => 'sum('sum(f(i1-i2)*f(i2),i2,0,i1),i1,0,inf)")

(defmvar $niceindicespref (list '(mlist simp) '$i '$j '$k '$l '$m '$n)
  "The names that `niceindices` gives to indices, best first.
Example: block([niceindicespref: [p]], niceindices(sum(f(k), k, 1, n))) => 'sum(f(p),p,1,n)")

(defprop $niceindicespref check-index-preferences assign)

(defun check-index-preferences (name value)
  (unless (and ($listp value) (cdr value))
    (merror "~M: value must be a nonempty list; found: ~M" name value)))

(defun generate-index (prefix context)
  "The next index whose name starts with PREFIX, and which does not occur in the list CONTEXT."
  (loop for tries from 0
        for index = ($concat prefix (cond ((integerp $gensumnum) (incf $gensumnum)) ((plusp tries) tries) (t "")))
        when (every (lambda (e) (free e index)) context)
          return index))

(defun preferred-index (context)
  "The first of `niceindicespref`, or else of its numbered variants, that all of the list CONTEXT is free of."
  (flet ((unused-p (index) (every (lambda (e) (free e index)) context)))
    (or (find-if #'unused-p (cdr $niceindicespref))
        (loop for number from 0
              for index = ($concat (cadr $niceindicespref) number)
              when (unused-p index) return index))))

(defun term-at (series value)
  "The term of the sum or product SERIES where its index is VALUE."
  (substitute-free value (caddr series) (cadr series)))

(defun rename-indices (choose expression)
  "EXPRESSION with the index of each sum and product, the innermost first, named by CHOOSE of that call."
  (rewrite-from-leaves (lambda (call)
                         (when (call-of-p call '%sum '%product)
                           (let ((index (funcall choose call)))
                             (simplify `((,(caar call)) ,(term-at call index) ,index ,@(cdddr call))))))
                       expression))

(defmfun $bashindices (expression)
  "`bashindices(expr)`
Gives each sum and product in `expr` an index of its own: `j1`, `j2` and so on. See `gensumnum`.
Example: bashindices(sum(f(k), k, 1, n)) => 'sum(f(j1),j1,1,n)"
  (rename-indices (lambda (series) (generate-index '$j (list series))) expression))

(defmfun $niceindices (expression)
  "`niceindices(expr)`
Renames the index of each sum and product in `expr` to the first name in `niceindicespref` that it can have.
Example: niceindices(sum(f(i, foo), foo, 1, n)) => 'sum(f(i,j),j,1,n)"
  (rename-indices (lambda (series) (preferred-index (cons (term-at series (gensym)) (cdddr series)))) expression))

(defun absorb-factors (product)
  "PRODUCT as one sum noun, if it has one as a factor."
  (let ((series (find-if (lambda (factor) (call-of-p factor '%sum)) (cdr product))))
    (when series
      (let* ((outside (muln (remove series (cdr product) :test #'eq) t))
             (index (if (free outside (caddr series)) (caddr series) (preferred-index (list product)))))
        `((%sum simp) ,(mul outside (term-at series index)) ,index ,@(cdddr series))))))

(defmfun $intosum (expression)
  "`intosum(expr)`
Moves the factors that stand in front of a `sum` noun inside it.
Example: intosum(a*sum(f(k), k, 1, n)) => 'sum(a*f(k),k,1,n)"
  (let ((e (specrepcheck expression)))
    (cond ((mtimesp e) (or (absorb-factors e) e))
          ((or (mplusp e) (mbagp e)) (map-arguments #'$intosum e))
          (t e))))

(defun bound-offset (a b)
  "The bound A less the bound B, if that is an integer."
  (let ((difference (if (alike1 a b) 0 ($expand (sub a b)))))
    (and (integerp difference) difference)))

(defun join-sums (group)
  "The total of GROUP, sums whose bounds differ by integers: one sum over the shared range, and the other terms."
  (flet ((extreme (key further-p)
           (reduce (lambda (a b) (if (funcall further-p (bound-offset b a)) b a)) (mapcar key group)))
         (usable-p (index)
           (every (lambda (series) (or (eq (caddr series) index) (free series index))) group)))
    (let ((low (extreme #'fourth #'plusp))
          (high (extreme #'fifth #'minusp))
          (index (or (find-if #'usable-p (mapcar #'caddr group)) (preferred-index group))))
      (if (known-less-p (add high 1) low)
          (addn group t)
          (addn (cons (ftake '%sum (addn (mapcar (lambda (series) (term-at series index)) group) t) index low high)
                      (loop for (nil term own from to) in group
                            append (terms-over-range term own from (bound-offset low from))
                            append (terms-over-range term own (add high 1) (bound-offset to high))))
                t)))))

(defun contract-sum-nouns (terms)
  "The total of TERMS, with the sums among them joined where their bounds differ by integers."
  (let ((groups '()) (others '()))
    (dolist (term terms)
      (if (call-of-p term '%sum)
          (let ((place (member-if (lambda (group) (every #'bound-offset (cdddr term) (cdddr (car group)))) groups)))
            (if place (push term (car place)) (push (list term) groups)))
          (push term others)))
    (addn (append (mapcar (lambda (group) (if (cdr group) (join-sums group) (car group))) groups) others) t)))

(defmfun $sumcontract (expression)
  "`sumcontract(expr)`
Joins `sum` nouns that are added together and whose bounds differ by integers. Use `intosum` first
if they have factors.
Example: sumcontract(sum(f(k), k, 0, n) + sum(g(k), k, 1, n)) => 'sum(g(k)+f(k),k,1,n)+f(0)"
  (rewrite-from-leaves (lambda (call) (and (mplusp call) (contract-sum-nouns (cdr call)))) expression))

(defun nest-sums (a b)
  "The product of the sums A and B as a sum of sums."
  (let* ((outer (generate-index $genindex (list a b)))
         (inner (generate-index $genindex (list a b outer))))
    (destructuring-bind (a-low a-high b-low b-high) (append (cdddr a) (cdddr b))
      (flet ((nested (term inner-low inner-high low high)
               `((%sum simp) ((%sum simp) ,term ,inner ,inner-low ,inner-high) ,outer ,low ,high)))
        (if (and $cauchysum (eq a-high '$inf) (eq b-high '$inf) (notany #'infinite-bound-p (list a-low b-low)))
            (nested (mul (term-at a inner) (term-at b (sub outer inner)))
                    a-low (sub outer b-low) (add a-low b-low) '$inf)
            (nested (mul (term-at a outer) (term-at b inner)) b-low b-high a-low a-high))))))

(defun multiply-sums (factors)
  "The product of FACTORS, with the sums among them nested."
  (flet ((sum-noun-p (factor) (call-of-p factor '%sum)))
    (muln (cons (reduce #'nest-sums (remove-if-not #'sum-noun-p factors)) (remove-if #'sum-noun-p factors)) t)))

(defun power-of-sum-noun (series exponent)
  "The sum SERIES to the integer EXPONENT, as nested sums if that is positive and within `maxposex`."
  (if (<= 2 exponent $maxposex)
      (multiply-sums (make-list exponent :initial-element series))
      (plain-power series exponent)))
