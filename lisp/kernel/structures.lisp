;;;; Records with named fields: `defstruct`, `new` and the operator `@`.
;;;;
;;;; An instance is a call of the structure's name. A field without a value holds its own name.

(in-package :maxima)

(defmvar $structures (list '(mlist simp))
  "The structures that `defstruct` has defined.
Example: (defstruct(point(x, y)), structures) => [point(x,y)]")

(defun define-maxima-structure (template)
  "Defines one structure, and returns its instance with the default values."
  (when (indivisible-form-p template)
    (merror "defstruct: expected a name with fields; found: ~M" template))
  (let* ((name (caar template))
         (fields (mapcar (lambda (field) (if (call-of-p field 'mequal) (cadr field) field)) (cdr template)))
         (defaults (cons (list name)
                         (mapcar (lambda (field) (if (call-of-p field 'mequal) (meval (caddr field)) field))
                                 (cdr template)))))
    (check-parameters "defstruct" fields)
    (putprop name (cons (list name) fields) 'defstruct-template)
    (putprop name defaults 'defstruct-default)
    (putprop name 'dimension-structure 'dimension)
    (add2lnc defaults $structures)
    defaults))

(defprop $structures remove-maxima-structure entry-remover)

(defun remove-maxima-structure (entry)
  (dolist (indicator '(defstruct-template defstruct-default dimension))
    (remprop (entry-name entry) indicator)))

(defun dimension-structure (instance result)
  "Lays out INSTANCE with each field that has a value as an equation."
  (let ((fields (cdr (get (caar instance) 'defstruct-template))))
    (dimension-function
     (if (and (= (length fields) (length (cdr instance))) (not (member 'array (car instance))))
         (cons (car instance)
               (mapcar (lambda (field value) (if (eq field value) field (list '(mequal) field value)))
                       fields (cdr instance)))
         instance)
     result)))

(defmspec $defstruct (form)
  "`defstruct(s(field_1, field_2 = default, ...), ...)`
Defines structures. `new` makes an instance, and `instance@field` reads or assigns a field.
Example: (defstruct(point(x, y = 0)), p: new(point), p@x: 3, p@x + p@y) => 3"
  (cons '(mlist) (mapcar #'define-maxima-structure (cdr form))))

(defmspec $new (form)
  "`new(s)`, `new(s(value_1, ..., value_n))`
A new instance of the structure `s`, with its default values or those given.
Example: (defstruct(point(x, y)), p: new(point(1, 2)), p@y) => 2"
  (unless (= (length form) 2)
    (argument-count-error '$new 1 1 (cdr form)))
  (let* ((request (cadr form))
         (defaults (and (symbolp (entry-name request)) (get (entry-name request) 'defstruct-default))))
    (cond ((null defaults) (merror "new: no such structure: ~M" (entry-name request)))
          ((atom request) (copy-tree defaults))
          ((= (length request) (length defaults)) (with-other-arguments request (mevalargs (cdr request))))
          (t (merror "new: wrong number of arguments in initializer; expected ~M, not ~M."
                     (length (cdr defaults)) (length (cdr request)))))))

(defun structure-field-name (access)
  "The field that ACCESS, `instance@field`, names."
  (caddr access))

(defun structure-field-cell (instance field)
  "The cons that holds FIELD, a name or a position, of INSTANCE, or NIL if INSTANCE is no structure."
  (let ((fields (and (consp instance) (get (caar instance) 'defstruct-template))))
    (when fields
      (or (nthcdr (or (position field fields) (and (integerp field) (plusp field) field) (length instance)) instance)
          (merror "@: no such field: ~M @ ~M" instance field)))))

(defmspec $@ (form)
  "`instance@field`
A field of a structure. It can be assigned, and `kill` takes its value away.
Example: (defstruct(point(x, y)), p: new(point(1, 2)), p@x) => 1"
  (let* ((field (structure-field-name form))
         (instance (meval (cadr form)))
         (cell (structure-field-cell instance field)))
    (cond ((null cell) (list '($@) instance field))
          ((and (symbolp field) (eq (car cell) field)) (list '($@) (cadr form) field))
          (t (car cell)))))

(defprop $@ assign-structure-field mset_extension_operator)

(defun assign-structure-field (access value)
  (let ((cell (structure-field-cell (meval (cadr access)) (structure-field-name access))))
    (unless cell
      (merror "assignment: ~M is not a structure." (cadr access)))
    (setf (car cell) value)))
