;;;; Types, structures, classes and generic functions.

(expect (loop for (x type) in '((1 fixnum) (1 (integer 0 (1))) (1/2 (rational 0 1)) (2.0d0 (double-float 0.0d0))
                                (nil boolean) (:a keyword) ("a" simple-string) (#(1) (vector t 1)) ("a" (vector t))
                                (255 (unsigned-byte 8)) (128 (signed-byte 8)) ((1) (cons integer null))
                                (a (member a b)) (1 (and integer (not (satisfies evenp)))) (#C(1 2) (complex integer))
                                (#(1) sequence) (1 stream))
              collect (typep x type))
        (t nil t t t t t t nil t nil t t t t t nil))

(expect-error (typep 1 (identity 'no-such-type)))

(expect (loop for (a b) in '((fixnum integer) (integer fixnum) (bit (mod 3)) (null list) (string sequence)
                             (simple-string vector) ((or bit null) atom) (double-float real) (symbol number)
                             (type-error error) ((integer (0) 5) (real 1 5)))
              collect (multiple-value-list (subtypep a b)))
        ((t t) (nil t) (t t) (t t) (t t) (t t) (t t) (t t) (nil t) (t t) (t t)))

(expect (mapcar #'type-of (list nil 'a :a 1d0 '(1) 1/2 (make-hash-table) (vector 1) 1 -5))
        (null symbol keyword double-float cons ratio hash-table (simple-vector 1) bit fixnum))

(expect (list (coerce 1 'double-float) (coerce '(#\a) 'string) (coerce "ab" 'list) (coerce "a" 'character)
              (coerce 1 '(complex double-float)) (funcall (coerce '(lambda (x) x) 'function) 1))
        (1.0d0 "a" (#\a #\b) #\a #C(1.0d0 0.0d0) 1))

(expect-error (coerce (identity 1.5d0) 'integer))

(deftype at-least (&optional low) `(integer ,low))

(expect (list (typep 1 '(at-least 2)) (typep 1 'at-least) (typecase 3 ((at-least 4) 'big) (t 'small)))
        (nil t small))

(expect-error (let ((x (identity 1))) (check-type x string)))

(defstruct spot (x 0) (y 1 :read-only t))

(defstruct
    (tinted (:include spot (x 5)) (:conc-name t-) (:constructor tint (hue &optional y &aux (tone (list hue))))
     (:constructor make-tinted))
  hue
  tone)

(expect (let* ((a (make-spot :y 2)) (b (copy-spot a)))
          (incf (spot-x a))
          (list (spot-x a) (spot-x b) (spot-y b) (spot-p a) (spot-p 1) (equalp a b) (type-of a)))
        (1 0 2 t nil nil spot))

(expect (let ((a (tint 'red)))
          (list (spot-x a) (t-y a) (t-tone a) (spot-p a) (tinted-p (make-spot)) (typep a 'structure-object)
                (subtypep 'tinted 'spot)))
        (5 1 (red) t nil t t))

(expect-error (t-hue (identity (make-spot))))

(expect (list (prin1-to-string (make-spot)) (spot-x (read-from-string "#S(spot :x 4)")))
        ("#S(SPOT :X 0 :Y 1)" 4))

(defstruct (row (:type list) :named (:initial-offset 1)) a b)

(expect (let ((row (make-row :a 1))) (setf (row-b row) 2) (list row (row-p row) (row-p '(1))))
        ((nil row 1 2) t nil))

(defstruct
    (tag
     (:print-function
      (lambda (tag stream depth) (declare (ignore depth)) (format stream "<~A>" (tag-text tag)))))
  text)

(expect (princ-to-string (list (make-tag :text "a")))
        "(<a>)")

(defclass shape nil
          ((name :initarg :name :initform 'plain :accessor shape-name) (made :allocation :class :initform 0)))

(defclass square (shape) ((side :initarg :side :reader side) (area)) (:default-initargs :side 2))

(defmethod initialize-instance :after ((s square) &key)
  (with-slots (area side made)
      s
    (incf made)
    (setf area (* side side))))

(defgeneric tell (x) (:method (x) (list 'thing)))

(defmethod tell ((x shape)) (cons (shape-name x) (call-next-method)))

(defmethod tell :around ((x square)) (list (call-next-method) (slot-value x 'area)))

(defmethod tell ((x integer)) (cons 'integer (call-next-method)))

(defmethod tell ((x number)) (cons 'number (call-next-method)))

(defmethod tell ((x (eql 0))) (cons 'zero (call-next-method)))

(expect (list (tell 0) (tell 1/2) (tell (make-instance 'square :name 'box)) (tell (make-instance 'square :side 3))
              (slot-value (make-instance 'shape) 'made))
        ((zero integer number thing) (number thing) ((box thing) 4) ((plain thing) 9) 2))

(expect (let ((s (make-instance 'shape)))
          (setf (shape-name s) 'x)
          (list (shape-name s) (class-name (class-of s)) (slot-boundp (slot-makunbound s 'name) 'name)))
        (x shape nil))

(expect-error (side (make-instance 'shape)))

(defmethod print-object ((s shape) stream) (format stream "[~A]" (shape-name s)))

(expect (princ-to-string (make-instance 'square))
        "[PLAIN]")

(expect-error (make-instance 'shape :colour 1))
