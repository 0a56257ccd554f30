;;;; Sums and products over a range whose length is not a number, and the simplifier of their nouns.
;;;;
;;;; With `simpsum` or `simpproduct` on, the simplifier tries the function in the CLOSED-FORM property
;;;; of %SUM or %PRODUCT. It gets the term, the index and both bounds, and gives the value or NIL.

(in-package :maxima)

(defmvar $simpsum nil
  "When true, a `sum` noun whose bounds differ by an integer is written out; at first false.
Example: ev('sum(f(k), k, 1, 2), simpsum) => f(2)+f(1)")

(defmvar $simpproduct nil
  "When true, a `product` noun whose bounds differ by an integer is written out; at first false.
Example: ev('product(f(k), k, 1, 2), simpproduct) => f(1)*f(2)")

(defprop %sum simplify-range-noun operators)
(defprop %product simplify-range-noun operators)

(defun infinite-bound-p (bound)
  (member bound '($inf $minf)))

(defun empty-range-p (low high)
  "Whether HIGH is plainly less than LOW. Facts do not count: a bound may be the index of an outer sum."
  (if (or (infinite-bound-p low) (infinite-bound-p high))
      (and (not (eq low high)) (or (eq low '$inf) (eq high '$minf)))
      (mnegp (sub high low))))

(defun sign-parameter-test-without (index)
  "A value for `assume_pos_pred` that leaves INDEX out, and otherwise decides as the present one does."
  (let ((outer $assume_pos_pred))
    (lambda (e)
      (let (($assume_pos_pred outer))
        (and (not (eq e index)) (sign-parameter-p e) t)))))

(defun evaluate-with-index-in-range (term index low high)
  "The value of the form TERM while INDEX has no value, and is known to run from LOW to HIGH."
  (let (($assume_pos_pred (if $assume_pos (sign-parameter-test-without index) $assume_pos_pred)))
    (flet ((usable-p (bound) (and (not (infinite-bound-p bound)) (freeof index bound) (known-real-p bound))))
      (with-new-context ()
        (when (and (freeof index low) (maxima-integerp low))
          (add-fact `(($kind) ,index $integer)))
        (when (usable-p low)
          (assume `((mgeqp) ,index ,low)))
        (when (usable-p high)
          (assume `((mgeqp) ,high ,index)))
        (mbinding ((list index) (list index))
          (resimplify (specrepcheck (meval term))))))))

(defun evaluate-over-open-range (noun term index low high)
  "The sum or product NOUN of the form TERM, which is evaluated once. Facts about the name INDEX do not apply."
  (let ((restore (set-facts-aside index)))
    (unwind-protect
         (if (or (empty-range-p low high) (and (notany #'infinite-bound-p (list low high)) (known-less-p high low)))
             (if (eq noun '%sum) 0 1)
             (ftake noun (evaluate-with-index-in-range term index low high) index low high))
      (funcall restore))))

(defun evaluate-range-noun (form)
  "The value of the noun FORM. Its parts are evaluated as those of the verb, but it is not written out."
  (let ((verb (verb-requested-for form)))
    (cond (verb (meval (cons (list verb) (cdr form))))
          ((/= (length form) 5) (simplify form))
          (t (destructuring-bind (term index low high) (cdr form)
               (evaluate-over-open-range (caar form) term (summation-index (verb-of (caar form)) index)
                                         (specrepcheck (meval low)) (specrepcheck (meval high))))))))

(defprop %sum evaluate-range-noun mfexpr*)
(defprop %product evaluate-range-noun mfexpr*)

(defun endless-sum-of (term)
  "The sum of infinitely many copies of TERM, if its sign tells."
  (case ($csign term)
    ($zero 0)
    ($pos '$inf)
    ($neg '$minf)))

(defun endless-product-of (term)
  "The product of infinitely many copies of TERM, if its size tells."
  (if (eql term 1)
      1
      (case ($csign (sub ($cabs term) 1))
        ($neg 0)
        ($pos (if (known-sign-p term '$pos) '$inf '$infinity))
        ($zero (and ($constantp term) (not (eq (meqp term 1) t)) '$und)))))

(defun repeat-over-range (noun term low high)
  "The sum or product NOUN of a TERM that is the same all the way from LOW to HIGH, or NIL."
  (if (or (infinite-bound-p low) (infinite-bound-p high))
      (if (eq noun '%sum) (endless-sum-of term) (endless-product-of term))
      (let* ((span (sub high low))
             (count (add (if (mnump span) (formula ($floor span)) span) 1)))
        (cond ((eq noun '%sum) (mul term count))
              ((eql term 0) 0)
              (t (power term count))))))

(defun terms-over-range (term index low count)
  "The list of the COUNT values of the expression TERM as INDEX goes up from LOW."
  (loop for offset below count collect (substitute-free (add low offset) index term)))

(defun worked-out-range-noun (noun term index low high)
  "The sum or product NOUN written out or in closed form, or NIL."
  (let ((span (and (not (infinite-bound-p low)) (sub high low)))
        (closed-form (get noun 'closed-form)))
    (cond ((integerp span)
           (funcall (if (eq noun '%sum) #'addn #'muln) (terms-over-range term index low (1+ span)) t))
          (closed-form (funcall closed-form term index low high)))))

(defun sum-with-factors-outside (term index low high)
  "The sum of TERM with the factors that are free of INDEX in front, if there are any."
  (multiple-value-bind (free others) (split-by-occurrence (list index) (multiplicands-of term))
    (and free others (muln (cons (ftake '%sum (muln others t) index low high) free) t))))

(defun simplify-range-noun (form power simplified)
  "The simplifier of the nouns of `sum` and `product`."
  (declare (ignore power))
  (let ((noun (caar form)))
    (unless (= (length form) 5)
      (merror "~M: expected 4 arguments; found: ~M" (verb-of noun) (length (cdr form))))
    (destructuring-bind (term index low high) (mapcar (lambda (part) (simpcheck part simplified)) (cdr form))
      (when (mnump index)
        (merror "~M: index must be a symbol; found ~M" (verb-of noun) index))
      (cond ((empty-range-p low high) (if (eq noun '%sum) 0 1))
            ((mbagp term) (map-arguments (lambda (part) (ftake noun part index low high)) term))
            ((and (freeof index term) (repeat-over-range noun term low high)))
            ((and (eq noun '%sum) (sum-with-factors-outside term index low high)))
            ((and (if (eq noun '%sum) $simpsum $simpproduct) (worked-out-range-noun noun term index low high)))
            (t `((,noun simp) ,term ,index ,low ,high))))))
