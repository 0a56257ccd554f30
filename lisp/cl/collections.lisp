;;;; The rarely used functions on lists, sequences, strings, hash tables and symbols.

(in-package :sys)

;;; Lists

(defun copy-alist (alist)
  (mapcar (lambda (pair) (if (consp pair) (cons (car pair) (cdr pair)) pair)) alist))

(defun pairlis (keys values &optional alist)
  (unless (= (length keys) (length values))
    (error "pairlis: expected as many values as keys, got ~S and ~S" keys values))
  (nreconc (mapcar #'cons keys values) alist))

(defun tailp (object list)
  (do ((tail list (cdr tail)))
      ((or (eql tail object) (atom tail)) (eql tail object))))

(defun get-properties (plist indicators)
  (do ((tail plist (cddr tail)))
      ((or (null tail) (member (car tail) indicators :test #'eq))
       (values (first tail) (second tail) tail))))

(defun binary-test (test test-not)
  (cond (test-not (complement test-not)) (test) (t #'eql)))

(defun tree-equal (a b &key test test-not)
  (let ((test (binary-test test test-not)))
    (labels ((same-p (a b)
               (if (consp a)
                   (and (consp b) (same-p (car a) (car b)) (same-p (cdr a) (cdr b)))
                   (and (atom b) (funcall test a b) t))))
      (same-p a b))))

(defun set-exclusive-or (a b &key key test test-not)
  (let ((test (binary-test test test-not)))
    (flet ((absent (list others test)
             (remove-if (lambda (item) (member item others :key key :test test)) list :key key)))
      (reverse (append (absent a b test) (absent b a (lambda (y x) (funcall test x y))))))))

(defun nset-exclusive-or (a b &rest options)
  (apply #'set-exclusive-or a b options))

;;; Sequences

(defun sequence-element-type (type)
  "The element type of the vector type TYPE, or NIL if it is a list type."
  (let ((type (expand-type type)))
    (case (type-head type)
      ((list cons null) nil)
      ((array simple-array) (if (eq (type-argument type 0) '*) t (type-argument type 0)))
      (t (error 'simple-type-error :datum type :expected-type 'sequence
                                   :format-control "expected a type of sequence, got ~S"
                                   :format-arguments (list type))))))

(defun sequence-of-type (type elements)
  "A sequence of TYPE with the ELEMENTS of a list."
  (let* ((element-type (sequence-element-type type))
         (sequence (if element-type
                       (make-array (length elements) :element-type element-type :initial-contents elements)
                       elements)))
    (expect-type sequence type)))

(defun make-sequence (type size
                      &key (initial-element
                            (default-element (upgraded-array-element-type (or (sequence-element-type type) t)))))
  (sequence-of-type type (make-list size :initial-element initial-element)))

(defun map-into (result function &rest sequences)
  (let* ((filled-p (and (vectorp result) (array-has-fill-pointer-p result)))
         (room (make-list (if filled-p (array-total-size result) (length result))))
         (values (apply #'map 'list
                        (lambda (place &rest arguments) (declare (ignore place)) (apply function arguments))
                        room sequences)))
    (when filled-p (set-fill-pointer result (length values)))
    (replace result values)))

(defun merge (type a b predicate &key key)
  (coerce (stable-sort (concatenate 'list a b) predicate :key key) type))

;;; Characters and strings

(defconstant char-code-limit #x110000)

(defun character (designator)
  (let ((text (string designator)))
    (unless (= (length text) 1)
      (error 'type-error :datum designator :expected-type 'character))
    (char text 0)))

(defun make-string (size &key (initial-element (code-char 0)) element-type)
  (declare (ignore element-type))
  (allocate-array (list size) 'character initial-element nil nil))

(defun nstring-upcase (string &rest bounds) (replace string (apply #'string-upcase string bounds)))
(defun nstring-downcase (string &rest bounds) (replace string (apply #'string-downcase string bounds)))
(defun nstring-capitalize (string &rest bounds) (replace string (apply #'string-capitalize string bounds)))

;;; Hash tables

(defun hash-table-rehash-size (table) (hash-table-size table) 2.0)
(defun hash-table-rehash-threshold (table) (hash-table-size table) 1.0)

(defmacro with-hash-table-iterator ((name table) &body body)
  (let ((pairs (gensym)))
    `(let ((,pairs (hash-table-pairs ,table)))
       (macrolet ((,name () '(and ,pairs (values t (caar ,pairs) (cdr (pop ,pairs))))))
         ,@body))))

;;; Symbols

(defun copy-symbol (symbol &optional copy-properties)
  (let ((copy (make-symbol (symbol-name symbol))))
    (when copy-properties
      (when (boundp symbol) (set copy (symbol-value symbol)))
      (when (fboundp symbol) (setf (fdefinition copy) (fdefinition symbol)))
      (set-symbol-plist copy (copy-list (symbol-plist symbol))))
    copy))

(defvar *gentemp-counter* 0 "The number in the last name that GENTEMP tried.")

(defun gentemp (&optional (prefix "T") (package *package*))
  (loop (let ((name (format nil "~A~D" prefix (incf *gentemp-counter*))))
          (unless (nth-value 1 (find-symbol name package))
            (return (values (intern name package)))))))
