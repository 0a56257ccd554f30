;;;; DEFSTRUCT. The name of a structure has these properties:
;;;;   STRUCTURE-SLOTS        each slot as (name default . options), inherited ones first
;;;;   SLOT-NAMES             their names
;;;;   SUPERTYPES             the types that it includes, unless it is a list or a vector
;;;;   STRUCTURE-CONSTRUCTOR  the constructor that takes keywords
;;;;   STRUCTURE-PRINTER      a function of an instance and a stream
;;;; In a list or a vector, the name and the initial offset are slots named NIL.

(in-package :sys)

(defun joined-symbol (&rest parts)
  (intern (apply #'concatenate 'string (mapcar #'string parts))))

(defun as-list (object)
  (if (consp object) object (list object)))

(defun structure-option (options key default)
  "The argument of the option KEY, or DEFAULT if it has none."
  (let ((option (assoc key options)))
    (if (cdr option) (cadr option) default)))

(defun inherited-slots (parent overrides)
  (unless (get parent 'structure-definition)
    (error "defstruct: expected a structure to include, got ~S" parent))
  (mapcar (lambda (slot) (or (and (car slot) (assoc (car slot) overrides)) slot))
          (get parent 'structure-slots)))

(defun structure-layout (name options slots)
  (let ((include (cdr (assoc :include options))))
    (append (and include (inherited-slots (car include) (mapcar #'as-list (cdr include))))
            (make-list (structure-option options :initial-offset 0) :initial-element '(nil))
            (and (assoc :type options) (assoc :named options) `((nil ',name)))
            (mapcar #'as-list slots))))

(defun allocation-form (name representation forms)
  (cond ((null representation) `(make-structure ',name ,@forms))
        ((eq representation 'list) `(list ,@forms))
        (t `(coerce (vector ,@forms) ',representation))))

(defun keyword-constructor (constructor name representation slots)
  (let ((forms (mapcar (lambda (slot) (if (car slot) (copy-symbol (car slot)) (cadr slot))) slots)))
    `(defun ,constructor (&key ,@(mapcan (lambda (slot variable)
                                           (and (car slot) `(((,(as-keyword (car slot)) ,variable) ,(cadr slot)))))
                                         slots forms))
       ,(allocation-form name representation forms))))

(defun positional-constructor (constructor parameters name representation slots)
  "Optional and keyword PARAMETERS without a default take that of their slot."
  (let ((section nil) (bound nil))
    (flet ((complete (parameter)
             (if (member parameter lambda-list-keywords)
                 (setq section parameter)
                 (let* ((parts (as-list parameter))
                        (variable (car (last (as-list (car parts))))))
                   (setq bound (list* variable (third parts) bound))
                   (if (and (member section '(&optional &key)) (null (cdr parts)))
                       (list (car parts) (cadr (assoc variable slots)))
                       parameter)))))
      `(defun ,constructor ,(mapcar #'complete parameters)
         ,(allocation-form name representation
                           (mapcar (lambda (slot) (or (car (member (car slot) bound)) (cadr slot))) slots))))))

(defun structure-constructors (name options representation slots)
  (mapcan (lambda (option)
            (let ((constructor (if (cdr option) (cadr option) (joined-symbol "MAKE-" name))))
              (cond ((null constructor) nil)
                    ((cddr option) (list (positional-constructor constructor (third option) name representation slots)))
                    (t (list (keyword-constructor constructor name representation slots)
                             `(put ',name 'structure-constructor ',constructor))))))
          (or (remove :constructor options :key #'car :test-not #'eq) '((:constructor)))))

(defun structure-accessors (name prefix representation slots)
  (let ((index -1))
    (mapcan (lambda (slot)
              (setq index (1+ index))
              (let ((accessor (and (car slot) (joined-symbol prefix (car slot))))
                    (arguments (if representation `(instance ,index) `(instance ',name ,index))))
                (when accessor
                  (cons `(defun ,accessor (instance) (,(if representation 'elt 'slot) ,@arguments))
                        (unless (getf (cddr slot) :read-only)
                          (let ((store `(,(if representation 'set-elt 'set-slot) ,@arguments value)))
                            `((declare-inline-place ',accessor ',store)
                              (defun (setf ,accessor) (value instance) ,store))))))))
            slots)))

(defun structure-predicate (predicate name representation slots)
  (let ((index (position `(nil ',name) slots :test #'equal)))
    (cond ((null representation) `((defun ,predicate (object) (structure-typep object ',name))))
          (index `((defun ,predicate (object)
                     (and (typep object ',(type-head representation))
                          (> (length object) ,index)
                          (eq (elt object ,index) ',name))))))))

(defun structure-printer-form (options)
  (let ((with-depth (structure-option options :print-function nil))
        (plain (structure-option options :print-object nil)))
    (cond (with-depth `(lambda (object stream) (funcall #',with-depth object stream 0)))
          (plain `(lambda (object stream) (funcall #',plain object stream))))))

(defun declare-structure (name slots supertypes printer)
  (put name 'structure-definition t)
  (put name 'structure-slots slots)
  (put name 'slot-names (mapcar #'car slots))
  (put name 'supertypes supertypes)
  (put name 'structure-printer printer))

(defmacro defstruct (subject &rest descriptions)
  (let* ((name (type-head subject))
         (options (mapcar #'as-list (cdr (as-list subject))))
         (representation (structure-option options :type nil))
         (parent (structure-option options :include nil))
         (slots (structure-layout name options (if (stringp (car descriptions)) (cdr descriptions) descriptions)))
         (prefix (if (assoc :conc-name options)
                     (or (structure-option options :conc-name nil) "")
                     (concatenate 'string (string name) "-")))
         (predicate (structure-option options :predicate (joined-symbol name "-P")))
         (copier (structure-option options :copier (joined-symbol "COPY-" name))))
    `(progn
       (declare-structure ',name ',slots
                          ',(cond (representation nil)
                                  (parent (cons parent (get parent 'supertypes)))
                                  (t '(structure-object)))
                          ,(structure-printer-form options))
       ,@(structure-constructors name options representation slots)
       ,@(structure-accessors name prefix representation slots)
       ,@(and predicate (structure-predicate predicate name representation slots))
       ,@(and copier `((defun ,copier (instance) (,(if representation 'copy-seq 'copy-structure) instance))))
       ',name)))

(defun read-structure (contents)
  "The structure that #S(name slot value …) stands for."
  (apply (or (get (car contents) 'structure-constructor)
             (error "#S: expected a structure with a keyword constructor, got ~S" (car contents)))
         (loop for (slot value) on (cdr contents) by #'cddr
               collect (intern (string slot) :keyword)
               collect value)))
