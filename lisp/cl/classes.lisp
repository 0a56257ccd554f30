;;;; Classes and their instances, without the metaobject protocol.
;;;;
;;;; An instance is a structure whose type is the name of its class. That name has the properties
;;;; DIRECT-SUPERCLASSES, DIRECT-SLOTS and DEFAULT-INITARGS from DEFCLASS, and SUPERTYPES (in order of
;;;; precedence) and SLOT-NAMES once all its superclasses are defined. A slot is described by
;;;; (name initargs initfunction cell), where the cell holds the value of a shared slot.

(in-package :sys)

(maxima::defprop class (standard-object) supertypes)
(maxima::defprop standard-class (class standard-object) supertypes)
(maxima::defprop structure-class (class standard-object) supertypes)
(maxima::defprop built-in-class (class standard-object) supertypes)

(defun find-class (name &optional (errorp t) environment)
  (declare (ignore environment))
  (let ((kind (cond ((get name 'direct-superclasses) 'standard-class)
                    ((get name 'structure-definition) 'structure-class)
                    ((or (member name '(t string vector fixnum double-float)) (known-type-name-p name))
                     'built-in-class))))
    (cond (kind (or (get name 'class-object) (put name 'class-object (make-structure kind name))))
          (errorp (error "find-class: there is no class named ~S" name)))))

(defun class-name (class)
  (slot class 'class 0))

(defun class-designator-name (class)
  (class-name (if (symbolp class) (find-class class) class)))

(defun class-of (object)
  (find-class (cond ((null object) 'null)
                    ((and (vectorp object) (not (stringp object))) 'vector)
                    (t (representation object)))))

(defun merge-precedence (lists)
  "One order that agrees with each of LISTS (the C3 linearisation)."
  (let ((lists (remove nil lists)))
    (when lists
      (let ((next (or (find-if (lambda (name) (notany (lambda (list) (member name (cdr list))) lists))
                               (mapcar #'car lists))
                      (error "defclass: the superclasses ~S have no consistent order" (mapcar #'car lists)))))
        (cons next (merge-precedence (mapcar (lambda (list) (remove next list)) lists)))))))

(defun class-precedence (name)
  (let ((parents (get name 'direct-superclasses)))
    (cond (parents (cons name (merge-precedence (append (mapcar #'class-precedence parents) (list parents)))))
          ((eq name 'standard-object) (list name))
          (t (error "there is no class named ~S" name)))))

(defun class-defined-p (name)
  (let ((parents (get name 'direct-superclasses)))
    (if parents (every #'class-defined-p parents) (eq name 'standard-object))))

(defun inherited-list (name property)
  "The lists under PROPERTY of the class NAME and its superclasses, joined most specific first."
  (loop for class in (cons name (get name 'supertypes)) append (get class property)))

(defun finalize-class (name)
  (put name 'supertypes (cdr (class-precedence name)))
  (let ((slots (inherited-list name 'direct-slots)))
    (put name 'effective-slots slots)
    (put name 'slot-names (remove-duplicates (mapcar #'car slots) :from-end t))))

(defun declare-class (name parents slots defaults)
  (put name 'direct-superclasses parents)
  (put name 'direct-slots slots)
  (put name 'default-initargs defaults)
  (dolist (parent parents) (pushnew name (get parent 'direct-subclasses)))
  (labels ((update (name)
             (when (class-defined-p name)
               (finalize-class name)
               (mapc #'update (get name 'direct-subclasses)))))
    (update name))
  (find-class name))

(defun slot-description-form (slot)
  (let ((initform (option-values (cdr slot) :initform)))
    `(list ',(car slot) ',(option-values (cdr slot) :initarg) ,(and initform `(lambda () ,@initform))
           ,(and (eq (getf (cdr slot) :allocation) :class) '(list 'unbound-slot-value)))))

(defun slot-method-forms (class slot)
  (let ((accessors (option-values (cdr slot) :accessor))
        (place `(slot-value instance ',(car slot))))
    (append (mapcar (lambda (reader) `(defmethod ,reader ((instance ,class)) ,place))
                    (append accessors (option-values (cdr slot) :reader)))
            (mapcar (lambda (writer) `(defmethod ,writer (value (instance ,class)) (setf ,place value)))
                    (append (mapcar (lambda (accessor) `(setf ,accessor)) accessors)
                            (option-values (cdr slot) :writer))))))

(defmacro defclass (name parents slots &rest options)
  (let ((slots (mapcar #'as-list slots)))
    `(prog1 (declare-class ',name ',(or parents '(standard-object))
                           (list ,@(mapcar #'slot-description-form slots))
                           (list ,@(default-initarg-forms (cdr (assoc :default-initargs options)))))
       ,@(mapcan (lambda (slot) (slot-method-forms name slot)) slots))))

;;; Slots

(defun slot-exists-p (object name)
  (and (member name (get (structure-type object) 'slot-names)) t))

(defun slot-location (object name)
  "The index of a slot, or the cons that holds it if it is shared."
  (let ((class (structure-type object)))
    (or (fourth (assoc name (get class 'effective-slots)))
        (position name (get class 'slot-names))
        (error "the object ~S has no slot named ~S" object name))))

(defun slot-contents (object name)
  (let ((location (slot-location object name)))
    (if (consp location) (car location) (structure-ref object location))))

(defun slot-boundp (object name)
  (not (eq (slot-contents object name) 'unbound-slot-value)))

(defun slot-value (object name)
  (let ((value (if (conditionp object) (condition-slot object name) (slot-contents object name))))
    (if (eq value 'unbound-slot-value) (error 'unbound-slot :name name :instance object) value)))

(defun (setf slot-value) (value object name)
  (if (conditionp object)
      (set-condition-slot object name value)
      (let ((location (slot-location object name)))
        (if (consp location) (set-car location value) (set-structure-ref object location value)))))

(defun slot-makunbound (object name)
  (setf (slot-value object name) 'unbound-slot-value)
  object)

(defmacro with-slots (slots object &body body)
  (let ((instance (gensym)))
    `(let ((,instance ,object))
       (symbol-macrolet ,(loop for slot in (mapcar #'as-list slots)
                               collect `(,(car slot) (slot-value ,instance ',(car (last slot)))))
         ,@body))))

(defmacro with-accessors (accessors object &body body)
  (let ((instance (gensym)))
    `(let ((,instance ,object))
       (symbol-macrolet ,(loop for (variable accessor) in accessors collect `(,variable (,accessor ,instance)))
         ,@body))))

;;; Making instances

(defun allocate-instance (class &rest initargs)
  (declare (ignore initargs))
  (let ((name (class-designator-name class)))
    (unless (get name 'supertypes) (finalize-class name))
    (apply #'make-structure name (mapcar (constantly 'unbound-slot-value) (get name 'slot-names)))))

(defmethod shared-initialize ((instance standard-object) names &rest initargs)
  (let ((slots (get (structure-type instance) 'effective-slots)))
    (loop for (value key) on (reverse initargs) by #'cddr
          do (loop for (name keys) in slots
                   when (member key keys) do (setf (slot-value instance name) value)))
    (loop for (name nil initfunction) in slots
          when (and initfunction (or (eq names t) (member name names)) (not (slot-boundp instance name)))
            do (setf (slot-value instance name) (funcall initfunction)))
    instance))

(defmethod initialize-instance ((instance standard-object) &rest initargs)
  (apply #'shared-initialize instance t initargs))

(defmethod reinitialize-instance ((instance standard-object) &rest initargs)
  (apply #'shared-initialize instance nil initargs))

(defun check-initargs (instance initargs)
  "Refuse an initarg that no slot takes, unless a method of the user's might."
  (unless (or (getf initargs :allow-other-keys)
              (cdr (applicable-methods 'initialize-instance (list instance)))
              (cdr (applicable-methods 'shared-initialize (list instance t))))
    (loop with class = (structure-type instance)
          for key in initargs by #'cddr
          unless (find key (get class 'effective-slots) :key #'second :test #'member)
            do (error "make-instance: expected an initarg of ~S, got ~S" class key))))

(defun make-instance (class &rest initargs)
  (let ((instance (allocate-instance class)))
    (check-initargs instance initargs)
    (loop for (key . function) in (inherited-list (structure-type instance) 'default-initargs)
          unless (get-properties initargs (list key))
            do (setq initargs (append initargs (list key (funcall function)))))
    (apply #'initialize-instance instance initargs)
    instance))
