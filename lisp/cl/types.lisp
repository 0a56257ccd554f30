;;;; Type specifiers: TYPEP beyond the simple names that Rust knows, SUBTYPEP, TYPE-OF and COERCE.
;;;;
;;;; A name that DEFTYPE declares has the property TYPE-EXPANDER. A structure, class or condition
;;;; has the property SUPERTYPES, the list of all the types that it includes.

(in-package :sys)

(defun with-star-defaults (parameters optional-p)
  "PARAMETERS with * as the default of each optional and keyword one that has none."
  (if (atom parameters)
      parameters
      (let* ((parameter (car parameters))
             (marker-p (member parameter lambda-list-keywords)))
        (cons (if (and optional-p (symbolp parameter) (not marker-p)) (list parameter ''*) parameter)
              (with-star-defaults (cdr parameters)
                (if marker-p (member parameter '(&optional &key)) optional-p))))))

(defmacro deftype (name parameters &body body)
  `(progn (put ',name 'type-expander
               (lambda (%arguments)
                 (block ,name (destructuring-bind ,(with-star-defaults parameters nil) %arguments ,@body))))
          ',name))

(defun type-head (type)
  (if (consp type) (car type) type))

(defun type-argument (type index)
  (let ((tail (and (consp type) (nthcdr index (cdr type)))))
    (if tail (car tail) '*)))

(defun standard-abbreviation (type)
  "The type that the standard TYPE is short for, if it is."
  (let ((size (type-argument type 0)))
    (case (type-head type)
      (boolean '(member nil t))
      (bit '(integer 0 1))
      (mod `(integer 0 ,(1- size)))
      (unsigned-byte `(integer 0 ,(if (eq size '*) '* (1- (ash 1 size)))))
      (signed-byte (if (eq size '*) 'integer `(integer ,(- (ash 1 (1- size))) ,(1- (ash 1 (1- size))))))
      (fixnum `(integer ,most-negative-fixnum ,most-positive-fixnum))
      ((short-float single-float double-float long-float) `(float ,size ,(type-argument type 1)))
      (eql (cons 'member (cdr type)))
      (base-char 'character)
      (compiled-function 'function)
      ((string base-string) `(array character (,size)))
      ((simple-string simple-base-string) `(simple-array character (,size)))
      (vector `(array ,size (,(type-argument type 1))))
      (simple-vector `(simple-array t (,size)))
      (bit-vector `(array bit (,size)))
      (simple-bit-vector `(simple-array bit (,size))))))

(defun expand-type (type)
  (let* ((head (type-head type))
         (expander (and (symbolp head) (get head 'type-expander)))
         (abbreviated (and (not expander) (standard-abbreviation type))))
    (cond (expander (expand-type (funcall expander (and (consp type) (cdr type)))))
          (abbreviated (expand-type abbreviated))
          ((structure-typep type 'class) (class-name type))
          (t type))))

(defparameter *direct-supertypes*
  '((integer rational) (bignum integer) (ratio rational) (rational real) (float real) (real number)
    (complex number) (number atom) (null symbol list) (keyword symbol) (symbol atom) (cons list)
    (list sequence) (sequence) (atom) (simple-array array) (array atom) (standard-char character)
    (extended-char character) (character atom) (function atom) (hash-table atom) (package atom)
    (pathname atom) (logical-pathname pathname) (random-state atom) (readtable atom) (restart atom)
    (stream atom) (file-stream stream) (string-stream stream) (broadcast-stream stream)
    (concatenated-stream stream) (echo-stream stream) (synonym-stream stream) (two-way-stream stream)
    (structure-object atom) (standard-object atom))
  "Each standard name that is no abbreviation, with the types directly above it.")

(defun named-subtype-p (name other)
  (or (eq name other)
      (some (lambda (parent) (named-subtype-p parent other))
            (cdr (assoc name *direct-supertypes*)))
      (and (symbolp name) (member other (get name 'supertypes)) t)))

(defun known-type-name-p (name)
  (or (assoc name *direct-supertypes*)
      (and (symbolp name) (or (get name 'supertypes) (eq name 'condition)))))

;;; TYPEP

(defun within-bound-p (strictly-inside number bound)
  (cond ((eq bound '*))
        ((consp bound) (funcall strictly-inside number (car bound)))
        (t (not (funcall strictly-inside bound number)))))

(defun matches-type-p (object type)
  (or (eq type '*) (typep object type)))

(defun dimensions-match-p (dimensions pattern)
  (cond ((eq pattern '*))
        ((integerp pattern) (eql (if (listp dimensions) (length dimensions) dimensions) pattern))
        (t (and (listp dimensions)
                (= (length dimensions) (length pattern))
                (every (lambda (size wanted) (or (eq wanted '*) (eql size wanted))) dimensions pattern)))))

(defun element-type-matches-p (upgraded pattern)
  (or (eq pattern '*) (equal upgraded (upgraded-array-element-type pattern))))

(defun general-typep (object type)
  (let* ((type (expand-type type))
         (head (type-head type))
         (first (type-argument type 0))
         (second (type-argument type 1)))
    (case head
      (or (some (lambda (part) (typep object part)) (cdr type)))
      (and (every (lambda (part) (typep object part)) (cdr type)))
      (not (not (typep object first)))
      (member (member object (cdr type)))
      (satisfies (funcall first object))
      ((integer rational float real)
       (and (typep object head) (within-bound-p #'> object first) (within-bound-p #'< object second)))
      (complex (and (complexp object)
                    (matches-type-p (realpart object) first)
                    (matches-type-p (imagpart object) first)))
      (cons (and (consp object) (matches-type-p (car object) first) (matches-type-p (cdr object) second)))
      ((array simple-array)
       (and (if (eq head 'array) (arrayp object) (simple-array-p object))
            (element-type-matches-p (array-element-type object) first)
            (dimensions-match-p (array-dimensions object) second)))
      ((t nil null atom list keyword function) (typep object head))
      (sequence (or (listp object) (vectorp object)))
      (standard-char (and (characterp object) (standard-char-p object)))
      (otherwise
       (unless (known-type-name-p type)
         (error "typep: expected a type specifier, got ~S" type))
       (named-subtype-p (if (typep object 'fixnum) 'integer (representation-type object)) type)))))

(defun representation-type (object)
  (if (floatp object) 'float (representation object)))

(defun expect-type (object type)
  (if (typep object type) object (error 'type-error :datum object :expected-type type)))

(defun type-mismatch (place value type description)
  (error 'simple-type-error :datum value :expected-type type
                            :format-control "The value of ~S is ~S, which is not ~:[of type ~S~;~:*~A~]."
                            :format-arguments (list place value description type)))

(defmacro check-type (place type &optional description)
  (let ((value (gensym)))
    `(let ((,value ,place))
       (unless (typep ,value ',type)
         (type-mismatch ',place ,value ',type ,description)))))

;;; SUBTYPEP

(defun interval-end (type index)
  "The lower (INDEX 0) or upper end of a numeric TYPE. That of an integer type is never exclusive."
  (let ((bound (type-argument type index)))
    (if (and (consp bound) (eq (type-head type) 'integer))
        (+ (car bound) (if (zerop index) 1 -1))
        bound)))

(defun end-within-p (strictly-inside type other index)
  (let ((end (interval-end type index))
        (limit (interval-end other index)))
    (cond ((eq limit '*))
          ((eq end '*) nil)
          ((consp end) (within-bound-p strictly-inside (car end) (type-head limit)))
          (t (within-bound-p strictly-inside end limit)))))

(defun argument-subtype-p (type other index)
  (flet ((argument (type) (if (eq (type-argument type index) '*) t (type-argument type index))))
    (certain-subtype-p (argument type) (argument other))))

(defun simple-subtype-p (type other)
  "For types that are made with none of AND, OR, NOT, MEMBER and SATISFIES."
  (let ((head (type-head type))
        (other-head (type-head other)))
    (cond ((and (member head '(array simple-array)) (eq other 'sequence))
           (dimensions-match-p (type-argument type 1) 1))
          ((eq other 'atom) (not (member head '(cons list sequence t))))
          ((named-subtype-p head other-head)
           (case other-head
             ((integer rational float real) (and (end-within-p #'> type other 0) (end-within-p #'< type other 1)))
             ((cons complex) (and (argument-subtype-p type other 0) (argument-subtype-p type other 1)))
             ((array simple-array)
              (let ((element (type-argument type 0)))
                (and (element-type-matches-p (if (eq element '*) '* (upgraded-array-element-type element))
                                             (type-argument other 0))
                     (dimensions-match-p (type-argument type 1) (type-argument other 1)))))
             (otherwise t))))))

(defun certain-subtype-p (type other)
  (let* ((type (expand-type type))
         (other (expand-type other))
         (head (type-head type))
         (other-head (type-head other)))
    (flet ((below-other-p (part) (certain-subtype-p part other))
           (above-type-p (part) (certain-subtype-p type part)))
      (cond ((or (null type) (eq other t) (equal type other)))
            ((eq head 'member) (every (lambda (object) (typep object other)) (cdr type)))
            ((eq head 'or) (every #'below-other-p (cdr type)))
            ((eq other-head 'and) (every #'above-type-p (cdr other)))
            ((and (eq head 'and) (some #'below-other-p (cdr type))))
            ((eq other-head 'or) (some #'above-type-p (cdr other)))
            ((eq other-head 'not) (and (eq head 'not) (certain-subtype-p (second other) (second type))))
            ((not (member head '(and not satisfies))) (simple-subtype-p type other))))))

(defun subtypep (type other &optional environment)
  (declare (ignore environment))
  (flet ((plain-p (type) (let ((head (type-head (expand-type type))))
                           (or (member head '(t nil)) (known-type-name-p head)))))
    (if (certain-subtype-p type other)
        (values t t)
        (values nil (or (eq (type-head (expand-type type)) 'member)
                        (and (plain-p type) (plain-p other) t))))))

;;; TYPE-OF and COERCE

(defun array-type-of (array)
  (let ((element (array-element-type array))
        (dimensions (array-dimensions array)))
    (cond ((simple-vector-p array) (cons 'simple-vector dimensions))
          ((simple-bit-vector-p array) (cons 'simple-bit-vector dimensions))
          ((simple-array-p array) (list 'simple-array element dimensions))
          ((vectorp array) (list* 'vector element dimensions))
          (t (list 'array element dimensions)))))

(defun type-of (object)
  (cond ((null object) 'null)
        ((eq object t) 'boolean)
        ((keywordp object) 'keyword)
        ((member object '(0 1)) 'bit)
        ((and (integerp object) (plusp object))
         (if (fixnump object) `(integer 0 ,most-positive-fixnum) `(integer ,(1+ most-positive-fixnum))))
        ((complexp object) (if (floatp (realpart object)) '(complex double-float) '(complex rational)))
        ((characterp object) (if (standard-char-p object) 'standard-char 'character))
        ((arrayp object) (array-type-of object))
        (t (representation object))))

(defun upgraded-complex-part-type (type &optional environment)
  (declare (ignore environment))
  (cond ((subtypep type 'float) 'double-float)
        ((subtypep type 'rational) 'rational)
        (t 'real)))

(defun convert-to-type (object type)
  (case (type-head type)
    (float (expect-type (float object) type))
    (character (character object))
    (function (if (symbolp object) (fdefinition object) (eval (list 'function object))))
    (complex (let ((part (if (eq (type-argument type 0) '*) t (type-argument type 0))))
               (complex (coerce (realpart object) part) (coerce (imagpart object) part))))
    ((list cons null array simple-array) (concatenate type object))
    (otherwise (error 'simple-type-error :datum object :expected-type type
                                         :format-control "coerce: cannot convert ~S to the type ~S"
                                         :format-arguments (list object type)))))

(defun coerce (object type)
  (cond ((typep object type) object)
        ((member type '(list string vector)) (concatenate type object))
        ((member type '(float double-float)) (float object))
        (t (convert-to-type object (expand-type type)))))
