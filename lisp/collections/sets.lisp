;;;; Making sets, converting them, and dividing them up. The merges of sets are written in Rust.

(in-package :maxima)

(defprop $set "`set(x_1, ..., x_n)`, `{x_1, ..., x_n}`
A set. Its members are kept in the order of `orderlessp`, and those of the same form count once.
Example: {b, 1, a, b} => {1,a,b}" help-text)

(defun set-of-members (members)
  "The set of a Lisp list of simplified expressions."
  ($setify (cons '(mlist simp) members)))

(defmfun $fullsetify (expression)
  "`fullsetify(list)`
Turns a list, and the lists nested directly in it, into sets.
Example: fullsetify([a, [b, b], f([c])]) => {a,{b},f([c])}"
  (if ($listp expression)
      (set-of-members (mapcar #'$fullsetify (cdr expression)))
      expression))

(defmfun $full_listify (expression)
  "`full_listify(expr)`
Turns the sets anywhere in `expr` into lists.
Example: full_listify(f({a, {b}})) => f([a,[b]])"
  (let ((expression (specrepcheck expression)))
    (if ($mapatom expression)
        expression
        (let ((parts (mapcar #'$full_listify (cdr expression))))
          (simplify (if ($setp expression) (cons '(mlist) parts) (with-other-arguments expression parts)))))))

(defmspec $makeset (form)
  "`makeset(expr, [x_1, ..., x_n], tuples)`
The set of the values of `expr` with the variables bound to each list in the list or set `tuples`.
Example: makeset(i + j, [i, j], [[1, 2], [2, 1], [a, b]]) => {3,b+a}"
  (check-argument-count form 3)
  (destructuring-bind (expression variables tuples) (cdr form)
    (unless (and ($listp variables) (every #'symbolp (cdr variables)))
      (merror "makeset: second argument must be a list of symbols; found: ~M" variables))
    (set-of-members
     (mapcar (lambda (tuple)
               (unless (and ($listp tuple) (= (length tuple) (length variables)))
                 (merror "makeset: expected a list of values for ~M; found: ~M" variables tuple))
               (mbinding ((cdr variables) (cdr tuple)) (meval expression)))
             (require-list-or-set (meval tuples) '$makeset)))))

(defmfun $in_exactly_one (&rest sets)
  "`in_exactly_one(set_1, ..., set_n)`
The set of what is a member of one of the sets and of no other.
Example: in_exactly_one({a, b}, {b, c}, {b}) => {a,c}"
  (let ((once ($union)) (seen ($union)))
    (dolist (set sets once)
      (require-set set '$in_exactly_one)
      (setq once ($union ($setdifference once set) ($setdifference set seen))
            seen ($union seen set)))))

(defun related-members-p (relation a b)
  "Whether RELATION, given to `equiv_classes`, holds of A and B."
  (let ((answer (mevalp (list '(mquote) (mfuncall relation a b)))))
    (unless (member answer '(t nil))
      (merror "equiv_classes: ~M(~M, ~M) evaluates to a non-boolean." relation a b))
    answer))

(defmfun $equiv_classes (set relation)
  "`equiv_classes(set, relation)`
The set of the classes into which an equivalence relation, a function of two members, divides the set.
Example: equiv_classes({1, 2, 3, 4}, lambda([a, b], evenp(a - b))) => {{1,3},{2,4}}"
  (let ((classes nil))
    (dolist (member (require-set set '$equiv_classes))
      (let ((class (find-if (lambda (class) (related-members-p relation member (car class))) classes)))
        (if class
            (push member (cdr class))
            (push (list member) classes))))
    (set-of-members (mapcar #'set-of-members classes))))

(defmfun $extremal_subset (set function extreme)
  "`extremal_subset(set, f, max)`, `extremal_subset(set, f, min)`
The set of the members at which the real function `f` is largest, or smallest.
Example: extremal_subset({-2, 1, 2}, abs, max) => {-2,2}"
  (let ((beyond (case extreme
                  (($max %max) #'mgrp)
                  (($min %min) #'mlsp)
                  (t (merror "extremal_subset: third argument must be 'max or 'min; found: ~M" extreme))))
        (best nil)
        (winners nil))
    (dolist (member (require-list-or-set set '$extremal_subset) (set-of-members winners))
      (let ((value (mfuncall function member)))
        (cond ((or (null winners) (eq (funcall beyond value best) t)) (setq best value winners (list member)))
              ((eq (funcall beyond best value) t))
              ((eq (meqp value best) t) (push member winners))
              (t (merror "extremal_subset: unable to compare ~M and ~M" value best)))))))

(defun visit-set-partitions (members blocks count visit)
  "Calls VISIT on each way to add MEMBERS, the greatest first, to the Lisp lists BLOCKS or to new
blocks, so that there are COUNT blocks if COUNT is given."
  (cond ((and count (not (<= (length blocks) count (+ (length blocks) (length members))))))
        ((null members) (funcall visit blocks))
        (t (visit-set-partitions (cdr members) (cons (list (car members)) blocks) count visit)
           (dolist (block blocks)
             (visit-set-partitions (cdr members) (cons (cons (car members) block) (remove block blocks :test #'eq))
                                   count visit)))))

(defmfun $set_partitions (set &optional (count nil count-p))
  "`set_partitions(set)`, `set_partitions(set, n)`
The set of all ways to divide the set into nonempty disjoint sets, or into exactly `n` of them.
Example: set_partitions({a, b, c}, 2) => {{{a},{b,c}},{{a,b},{c}},{{a,c},{b}}}"
  (let* ((members (require-set set '$set_partitions))
         (size (length members))
         (partitions nil))
    (when (and count-p (not (and (integerp count) (>= count 0))))
      (merror "set_partitions: second argument must be a nonnegative integer; found: ~M" count))
    (check-enumeration-size '$set_partitions
                            (float (min (if count (stirling-subset-number size count) (bell-number (min size 20)))
                                        (expt 10 15))
                                   1d0)
                            size)
    (visit-set-partitions (reverse members) nil count
                          (lambda (blocks)
                            (push (cons '($set simp) (mapcar (lambda (block) (cons '($set simp) (copy-list block))) blocks))
                                  partitions)))
    (set-of-members partitions)))

(defmfun $integer_partitions (n &optional (length nil length-p))
  "`integer_partitions(n)`, `integer_partitions(n, length)`
The set of the decreasing lists of positive integers with the sum `n`. With `length`, those that are
no longer than that, filled up with zeros.
Example: [integer_partitions(3), integer_partitions(3, 2)] => [{[1,1,1],[2,1],[3]},{[2,1],[3,0]}]"
  (let ((arguments (mapcar #'specrepcheck (cons n (and length-p (list length))))))
    (if (every #'counting-number-p arguments)
        (apply #'enumerate-integer-partitions arguments)
        (cons '($integer_partitions simp) arguments))))
