;;;; Making and adjusting arrays, and the rarely used functions on them.

(in-package :sys)

(defconstant array-rank-limit 256)
(defconstant array-dimension-limit 268435457)
(defconstant array-total-size-limit 268435457)

(defun upgraded-array-element-type (type &optional environment)
  (declare (ignore environment))
  (cond ((member type '(t character bit fixnum double-float)) type)
        ((subtypep type 'character) 'character)
        ((subtypep type 'bit) 'bit)
        ((subtypep type 'float) 'double-float)
        ((subtypep type 'fixnum) 'fixnum)
        ((subtypep type '(complex float)) '(complex double-float))
        (t t)))

(defun default-element (element-type)
  (cond ((eq element-type 'character) (code-char 0))
        ((eq element-type 'double-float) 0d0)
        ((equal element-type '(complex double-float)) (complex 0d0 0d0))
        (t 0)))

(defun make-array (dimensions &key (element-type t) (initial-element nil element-p)
                                (initial-contents nil contents-p) adjustable fill-pointer
                                displaced-to displaced-index-offset)
  (when (or displaced-to displaced-index-offset)
    (error "make-array: displaced arrays are not supported"))
  (let* ((type (if (eq element-type t) t (upgraded-array-element-type element-type)))
         (array (allocate-array (if (listp dimensions) dimensions (list dimensions)) type
                                (if element-p initial-element (default-element type))
                                adjustable fill-pointer)))
    (when contents-p (fill-array-from array initial-contents))
    (when (integerp fill-pointer) (set-fill-pointer array fill-pointer))
    array))

(defun copy-common-elements (from to dimensions subscripts)
  "Copy each element whose subscripts start with the reversed SUBSCRIPTS and go on within DIMENSIONS."
  (if dimensions
      (dotimes (index (car dimensions))
        (copy-common-elements from to (cdr dimensions) (cons index subscripts)))
      (let ((subscripts (reverse subscripts)))
        (set-row-major-aref to (apply #'array-row-major-index to subscripts) (apply #'aref from subscripts)))))

(defun active-fill-pointer (array)
  "The fill pointer to keep when ARRAY is adjusted. Every adjustable string has one, which follows its end."
  (and (array-has-fill-pointer-p array)
       (not (and (stringp array) (= (length array) (array-total-size array))))
       (fill-pointer array)))

(defun adjust-array (array dimensions &rest options &key fill-pointer (initial-contents nil contents-p)
                     &allow-other-keys)
  (declare (ignore initial-contents))
  (let ((new (apply #'make-array dimensions :element-type (array-element-type array) :fill-pointer nil options))
        (position (or fill-pointer (active-fill-pointer array))))
    (unless contents-p
      (copy-common-elements array new (mapcar #'min (array-dimensions array) (array-dimensions new)) nil))
    (cond ((adjustable-array-p array)
           (adopt-contents array new)
           (when (integerp position)
             (set-fill-pointer array position))
           array)
          (t new))))

(defun array-dimension (array axis)
  (elt (array-dimensions array) axis))

(defun array-in-bounds-p (array &rest subscripts)
  (and (= (length subscripts) (array-rank array))
       (every (lambda (subscript size) (< -1 subscript size)) subscripts (array-dimensions array))))

(defun array-displacement (array)
  (array-rank array)
  (values nil 0))

(defun vector-push (element vector)
  (and (< (fill-pointer vector) (array-total-size vector))
       (vector-push-extend element vector)))

(defun vector-pop (vector)
  (when (zerop (fill-pointer vector))
    (error "vector-pop: expected a vector with an element, got an empty one"))
  (aref vector (set-fill-pointer vector (1- (fill-pointer vector)))))

(defun simple-array-p (object)
  (and (arrayp object) (not (adjustable-array-p object))))

(defun simple-string-p (object) (and (stringp object) (simple-array-p object)))
(defun simple-vector-p (object) (and (vectorp object) (simple-array-p object) (eq (array-element-type object) t)))
(defun bit-vector-p (object) (and (vectorp object) (eq (array-element-type object) 'bit)))
(defun simple-bit-vector-p (object) (and (bit-vector-p object) (simple-array-p object)))

;;; Arrays of bits

(defun combine-bit-arrays (operation a b result)
  (unless (equal (array-dimensions a) (array-dimensions b))
    (error "expected bit arrays of the same dimensions, got ~S and ~S" a b))
  (let ((result (case result
                  ((nil) (make-array (array-dimensions a) :element-type 'bit))
                  ((t) a)
                  (otherwise result))))
    (dotimes (index (array-total-size a) result)
      (setf (row-major-aref result index)
            (logand 1 (funcall operation (row-major-aref a index) (row-major-aref b index)))))))

(defun bit-not (a &optional result) (combine-bit-arrays #'lognand a a result))
(defun bit-and (a b &optional result) (combine-bit-arrays #'logand a b result))
(defun bit-ior (a b &optional result) (combine-bit-arrays #'logior a b result))
(defun bit-xor (a b &optional result) (combine-bit-arrays #'logxor a b result))
(defun bit-eqv (a b &optional result) (combine-bit-arrays #'logeqv a b result))
(defun bit-nand (a b &optional result) (combine-bit-arrays #'lognand a b result))
(defun bit-nor (a b &optional result) (combine-bit-arrays #'lognor a b result))
(defun bit-andc1 (a b &optional result) (combine-bit-arrays #'logandc1 a b result))
(defun bit-andc2 (a b &optional result) (combine-bit-arrays #'logandc2 a b result))
(defun bit-orc1 (a b &optional result) (combine-bit-arrays #'logorc1 a b result))
(defun bit-orc2 (a b &optional result) (combine-bit-arrays #'logorc2 a b result))
