;;;; The user's control of the canonical order, and the order by magnitude.

(in-package :maxima)

(defvar *ranked-symbols* '()
  "The symbols that `ordergreat` and `orderless` have moved, latest first.")

(defun rank-symbols (caller symbols direction)
  "Moves SYMBOLS after all others (DIRECTION 1) or before them (-1), the first of them farthest."
  (dolist (symbol symbols)
    (unless (symbolp symbol)
      (merror "~M: expected a symbol, got ~M." caller symbol)))
  (when (find direction *ranked-symbols* :key (lambda (symbol) (signum (or (mget symbol 'order-rank) 0))))
    (merror "~M: reordering is not allowed; call unorder first." caller))
  (loop for symbol in symbols
        for distance downfrom (length symbols)
        do (mputprop symbol (* direction distance) 'order-rank)
           (pushnew symbol *ranked-symbols*))
  '$done)

(defmspec $ordergreat (form)
  "`ordergreat(v1, …, vn)`
Puts the symbols after all other variables in the canonical order, `v1` last, until `unorder()`.
Example: (ordergreat(a), ordergreatp(a, z)) => true"
  (rank-symbols '$ordergreat (cdr form) 1))

(defmspec $orderless (form)
  "`orderless(v1, …, vn)`
Puts the symbols before all other variables in the canonical order, `v1` first, until `unorder()`.
Example: (orderless(z), orderlessp(z, a)) => true"
  (rank-symbols '$orderless (cdr form) -1))

(defmfun $unorder ()
  "`unorder()`
Undoes `ordergreat` and `orderless`, and lists the symbols that they had moved.
Example: (ordergreat(a), unorder(), orderlessp(a, z)) => true"
  (dolist (symbol *ranked-symbols*)
    (mremprop symbol 'order-rank))
  (prog1 (cons '(mlist simp) *ranked-symbols*)
    (setf *ranked-symbols* '())))

(defun magnitude-class (expression)
  "0 for minf, 1 for a real constant, 2 for inf and 3 for the rest; and the value of a constant."
  (let ((value (if (mnump expression) expression ($bfloat expression))))
    (cond ((eq expression '$minf) 0)
          ((mnump value) (values 1 value))
          ((eq expression '$inf) 2)
          (t 3))))

(defmfun $ordermagnitudep (a b)
  "`ordermagnitudep(a, b)`
Whether `a` comes before `b` when real constants are ordered by value, and are followed by all
other expressions in the canonical order.
Example: sort([x, 4, %pi, sqrt(2)], ordermagnitudep) => [sqrt(2),%pi,4,x]"
  (multiple-value-bind (a-class a-value) (magnitude-class a)
    (multiple-value-bind (b-class b-value) (magnitude-class b)
      (let ((difference (if (= a-class b-class 1) (sub a-value b-value) (- a-class b-class))))
        (if (zerop1 difference) (great b a) (mnegp difference))))))
