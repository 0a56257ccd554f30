;;;; Declared arrays and Lisp's arrays and hash tables, and the functions that serve all kinds of array.
;;;;
;;;; A declared array is a Lisp array in the Maxima-level property ARRAY of its name. An undeclared
;;;; one is a table in the property HASHAR. A Lisp array or hash table can also be a variable's value.

(in-package :maxima)

(defvar munbound '|#####| "What a declared array holds where nothing has been assigned.")

(defun subscripts-in-bounds-p (array subscripts)
  (and (= (length subscripts) (array-rank array))
       (every (lambda (subscript size) (and (integerp subscript) (< -1 subscript size)))
              subscripts (array-dimensions array))))

(defun largest-subscripts (array)
  (cons '(mlist) (mapcar #'1- (array-dimensions array))))

(defun check-subscripts (name array subscripts)
  "Signals an error unless SUBSCRIPTS select an element of the Lisp ARRAY that is called NAME."
  (unless (subscripts-in-bounds-p array subscripts)
    (merror "Array ~M has dimensions ~M, but was called with ~M"
            name (largest-subscripts array) (cons '(mlist) subscripts))))

(defun declared-element (name subscripts)
  "The element of the declared array NAME, computed by its rule if it has one."
  (let ((array (mget name 'array))
        (itself (cons (list name 'array) subscripts)))
    (when (notevery #'integerp subscripts)
      (return-from declared-element itself))
    (check-subscripts name array subscripts)
    (let ((element (apply #'aref array subscripts)))
      (cond ((not (eq element munbound)) element)
            ((mget name 'aexpr)
             (setf (apply #'aref array subscripts) (compute-array-element (mget name 'aexpr) subscripts)))
            (t itself)))))

(defun set-declared-element (name subscripts value)
  (let ((array (mget name 'array)))
    (check-subscripts name array subscripts)
    (setf (apply #'aref array subscripts) value)))

(defun without-flags (expression)
  "EXPRESSION with only those flags that bear on its meaning, so that EQUAL compares it."
  (cond ((atom expression) expression)
        ((call-of-p expression 'bigfloat) expression)
        (t (with-other-arguments expression (mapcar #'without-flags (cdr expression))))))

(defun hash-table-key (subscripts)
  (if (cdr subscripts) (mapcar #'without-flags subscripts) (without-flags (car subscripts))))

(defstruct (functional-array (:constructor make-functional-array (rule storage)))
  "An array whose unassigned elements are computed by the Maxima function RULE, and then kept."
  rule storage)

(defun functional-element (array subscripts)
  (let* ((storage (functional-array-storage array))
         (element (if (hash-table-p storage)
                      (gethash (hash-table-key subscripts) storage munbound)
                      (lisp-element storage subscripts))))
    (if (eq element munbound)
        (let ((rule (functional-array-rule array)))
          (set-lisp-element storage subscripts (simplify (mapply rule subscripts rule))))
        element)))

(defun lisp-element (container subscripts)
  "The element of a Lisp array or hash table."
  (cond ((hash-table-p container) (values (gethash (hash-table-key subscripts) container)))
        ((not (arrayp container))
         (unless (functional-array-p container)
           (merror "apply: found ~M where an array was expected." container))
         (functional-element container subscripts))
        ((notevery #'mnump subscripts) (list* '(mqapply array) container subscripts))
        (t (check-subscripts "value" container subscripts)
           (apply #'aref container subscripts))))

(defun set-lisp-element (container subscripts value)
  (cond ((hash-table-p container) (setf (gethash (hash-table-key subscripts) container) value))
        ((not (arrayp container))
         (unless (functional-array-p container)
           (merror "assignment: found ~M where an array was expected." container))
         (set-lisp-element (functional-array-storage container) subscripts value))
        (t (check-subscripts "value" container subscripts)
           (setf (apply #'aref container subscripts) value))))

(defun start-fast-array (name subscripts value)
  "Makes the value of NAME a hash table with one element."
  (set-lisp-element (mset name (make-hash-table :test 'equal)) subscripts value))

(defun initial-element-for (type default)
  (case type
    (($fixnum $integer) 0)
    (($flonum $float) 0.0)
    (t default)))

(defun check-dimensions (who sizes least)
  (unless (and sizes (every (lambda (size) (and (integerp size) (>= size least))) sizes))
    (merror "~M: dimensions must be non-negative integers; found: ~M" who (cons '(mlist) sizes))))

(defun declare-array (name type bounds)
  "Makes NAME an array whose subscripts run from 0 to BOUNDS. It keeps the elements that NAME has."
  (unless (bindable-name-p name)
    (merror "array: first argument must be a symbol or a list of symbols; found: ~M" name))
  (let ((array (make-array (mapcar #'1+ bounds)
                           :adjustable t
                           :initial-element (initial-element-for type (if $use_fast_arrays nil munbound))))
        (table (mget name 'hashar)))
    (when $use_fast_arrays
      (return-from declare-array (mset name array)))
    (when table
      (dolist (entry (hashed-array-entries table))
        (check-subscripts name array (car entry))
        (setf (apply #'aref array (car entry)) (cdr entry)))
      (mremprop name 'hashar))
    (mputprop name array 'array)
    (mputprop name type 'array-type)
    (add2lnc name $arrays)
    name))

(defmspec $array (form)
  "`array(name, d_1, ..., d_n)`, `array(name, type, d_1, ..., d_n)`
Declares an array, or each of a list of them, whose subscripts run from 0 to `d_1`, ..., `d_n`.
With the type `fixnum` or `flonum` its elements start as zero.
Example: (array(a, fixnum, 2), a[1]: 5, listarray(a)) => [0,5,0]"
  (let* ((type (find (caddr form) '($fixnum $integer $flonum $float $complete $function)))
         (bounds (mevalargs (if type (cdddr form) (cddr form))))
         (names (cadr form)))
    (check-dimensions '$array bounds 0)
    (if (call-of-p names 'mlist)
        (cons '(mlist) (mapcar (lambda (name) (declare-array name type bounds)) (cdr names)))
        (declare-array names type bounds))))

(defun make-lisp-container (type sizes default)
  (case type
    ($hashed (make-hash-table :test 'equal))
    (($any $fixnum $flonum $float)
     (check-dimensions '$make_array sizes 0)
     (make-array sizes :adjustable t :initial-element (or default (initial-element-for type nil))))
    (t (merror "make_array: type must be any, fixnum, flonum, hashed or functional; found: ~M" type))))

(defmfun $make_array (type &rest sizes)
  "`make_array(type, n_1, ..., n_k)`, `make_array(functional, f, type, n_1, ..., n_k)`
A Lisp array with `n_1`, ..., `n_k` elements along its axes, counted from 0. `type` is `any`, `fixnum`,
`flonum`, or `hashed` for a table with arbitrary subscripts. A functional array calls `f` for an element
that it does not hold yet.
Example: (a: make_array(fixnum, 3), a[2]: 7, listarray(a)) => [0,0,7]
Example: (a: make_array(functional, lambda([i], i^2), any, 5), a[3]) => 9"
  (if (eq type '$functional)
      (make-functional-array (car sizes) (make-lisp-container (cadr sizes) (cddr sizes) munbound))
      (make-lisp-container type sizes nil)))

(defun array-storage (who designator)
  "The Lisp array, hash table or undeclared array's table that DESIGNATOR is or names."
  (cond ((or (hash-table-p designator) (and (arrayp designator) (not (stringp designator)))) designator)
        ((mgetl designator '(hashar array)) (cadr (mgetl designator '(hashar array))))
        ((and (symbolp designator) (boundp designator) (not (symbolp (symbol-value designator))))
         (array-storage who (symbol-value designator)))
        ((functional-array-p designator) (functional-array-storage designator))
        (t (merror "~M: ~M is not an array." who designator))))

(defun sorted-entries (table)
  "The elements of an undeclared array as (subscripts . value), in the order of their subscripts."
  (sort (hashed-array-entries table)
        (lambda (a b) (great (cons '(mlist simp) (car b)) (cons '(mlist simp) (car a))))))

(defun hash-table-entries (table)
  "The entries of a Lisp hash table as (key . value); several subscripts make a Maxima list."
  (let ((entries '()))
    (maphash (lambda (key value)
               (let ((several (and (consp key) (not (and (consp (car key)) (symbolp (caar key)))))))
                 (push (cons (if several (cons '(mlist) key) key) value) entries)))
             table)
    (nreverse entries)))

(defun array-elements (array)
  "The elements of a Lisp array, with the last subscript running fastest."
  (let ((elements '()))
    (dotimes (index (array-total-size array) (nreverse elements))
      (push (row-major-aref array index) elements))))

(defmfun $listarray (array)
  "`listarray(a)`
The list of the elements of an array, in the order of their subscripts.
Example: (a[2]: y, a[1]: x, listarray(a)) => [x,y]"
  (let ((storage (array-storage '$listarray array)))
    (cons '(mlist)
          (cond ((arrayp storage) (array-elements storage))
                ((hash-table-p storage) (mapcar #'cdr (hash-table-entries storage)))
                (t (mapcar #'cdr (sorted-entries storage)))))))

(defmspec $arrayinfo (form)
  "`arrayinfo(a)`
The kind of an array and its number of subscripts, then its largest subscripts or those in use.
Example: (a[1, x]: 2, arrayinfo(a)) => [hashed,2,[1,x]]
Example: (array(b, 2, 3), arrayinfo(b)) => [declared,2,[2,3]]"
  (unless (= (length form) 2)
    (argument-count-error '$arrayinfo 1 1 (cdr form)))
  (let* ((name (if (mgetl (cadr form) '(hashar array)) (cadr form) (meval (cadr form))))
         (storage (array-storage '$arrayinfo name)))
    (cons '(mlist)
          (cond ((arrayp storage)
                 (list (if (mget name 'array-type) '$complete '$declared)
                       (array-rank storage)
                       (largest-subscripts storage)))
                ((hash-table-p storage)
                 (let ((keys (mapcar #'car (hash-table-entries storage))))
                   (list* '$hash_table (if (call-of-p (car keys) 'mlist) t 1) keys)))
                (t (list* '$hashed (hashed-array-rank storage)
                          (mapcar (lambda (entry) (cons '(mlist) (car entry))) (sorted-entries storage))))))))

(defun fixed-size-storage (who designator)
  (let ((storage (array-storage who designator)))
    (unless (arrayp storage)
      (merror "~M: expected a declared array or a Lisp array; found: ~M" who designator))
    storage))

(defmfun $fillarray (array source)
  "`fillarray(a, source)`
Fills a declared or Lisp array from a list or another array. The last element of a short source is repeated.
Example: (array(a, 3), fillarray(a, [1, 2]), listarray(a)) => [1,2,2,2]"
  (let ((storage (fixed-size-storage '$fillarray array))
        (elements (if ($listp source) (cdr source) (array-elements (fixed-size-storage '$fillarray source)))))
    (dotimes (index (if elements (array-total-size storage) 0) array)
      (setf (row-major-aref storage index) (if (cdr elements) (pop elements) (car elements))))))

(defmfun $rearray (array &rest bounds)
  "`rearray(a, d_1, ..., d_n)`
Gives an array other largest subscripts, and keeps its elements in order.
Example: (array(a, fixnum, 1), fillarray(a, [1, 2]), rearray(a, 2), listarray(a)) => [1,2,0]"
  (check-dimensions '$rearray bounds 0)
  (let* ((old (fixed-size-storage '$rearray array))
         (elements (array-elements old))
         (sizes (mapcar #'1+ bounds))
         (filler (initial-element-for (mget array 'array-type) nil))
         (new (if (= (length sizes) (array-rank old)) (adjust-array old sizes) (make-array sizes :adjustable t))))
    (dotimes (index (array-total-size new))
      (setf (row-major-aref new index) (if elements (pop elements) filler)))
    (cond ((mget array 'array) (mputprop array new 'array) array)
          (t new))))

(defun remove-array (name)
  "Removes the array or memoizing function NAME, and returns true if there was one."
  (when (mgetl name '(hashar array))
    (dolist (indicator '(hashar array array-type aexpr))
      (mremprop name indicator))
    (drop-entry name $arrays)
    t))

(defun remove-array-element (element)
  "Makes ELEMENT, whose subscripts are not yet evaluated, unassigned."
  (let ((name (caar element))
        (subscripts (mevalargs (cdr element))))
    (cond ((mget name 'hashar) (hashed-array-remove (mget name 'hashar) subscripts))
          ((mget name 'array)
           (set-declared-element name subscripts (initial-element-for (mget name 'array-type) munbound)))
          ((and (boundp name) (hash-table-p (symbol-value name)))
           (remhash (hash-table-key subscripts) (symbol-value name))))))

(defmspec $remarray (form)
  "`remarray(a_1, ..., a_n)`, `remarray(all)`
Removes arrays and memoizing functions. Gives the list of their names, with `false` where there was none.
Example: (a[1]: 2, remarray(a), a[1]) => a[1]"
  (cons '(mlist)
        (mapcar (lambda (name) (and (remove-array name) name))
                (if (equal (cdr form) '($all)) (copy-list (cdr $arrays)) (cdr form)))))

(defun subscript-list (who subscripts)
  (unless (and (call-of-p subscripts 'mlist) (cdr subscripts))
    (merror "~M: second argument must be a list of subscripts; found: ~M" who subscripts))
  (cdr subscripts))

(defmfun $arraymake (array subscripts)
  "`arraymake(a, [i_1, ..., i_n])`
The expression `a[i_1, ..., i_n]`, not evaluated.
Example: (a[1]: 2, arraymake(a, [1])) => a[1]"
  (when (or (mnump array) (stringp array) (call-of-p array 'lambda))
    (merror "arraymake: first argument must be a name or an expression other than a lambda; found: ~M" array))
  (if (symbolp array)
      (cons (list array 'array) (subscript-list '$arraymake subscripts))
      (list* '(mqapply array) array (subscript-list '$arraymake subscripts))))

(defmfun $arrayapply (array subscripts)
  "`arrayapply(a, [i_1, ..., i_n])`
The value of `a[i_1, ..., i_n]`.
Example: (a[1, 2]: x, arrayapply(a, [1, 2])) => x"
  (apply #'marrayref array (subscript-list '$arrayapply subscripts)))

(defmfun $arraysetapply (array subscripts value)
  "`arraysetapply(a, [i_1, ..., i_n], value)`
Assigns `value` to `a[i_1, ..., i_n]`.
Example: (arraysetapply(a, [1, 2], x), a[1, 2]) => x"
  (apply #'marrayset value array (subscript-list '$arraysetapply subscripts)))

(defmfun $subvar (array &rest subscripts)
  "`subvar(a, i_1, ..., i_n)`
The value of `a[i_1, ..., i_n]`, where `a` is evaluated first.
Example: (name: b, subvar(name, 2)) => b[2]"
  (apply #'marrayref array subscripts))
