;;;; What the files of `save` call when they are loaded, whether Suprema or Maxima wrote them.
;;;;
;;;; Maxima's files set some properties in shapes of its own. ADOPT-SAVED-DEFINITIONS converts those
;;;; after a Lisp file has been loaded.
(in-package :maxima)

(defmacro dsksetq (name value)
  "Assigns a saved VALUE to the Maxima variable NAME."
  `(restore-value ',name ,value))

(defun restore-value (name value)
  "Labels and the user's variables are listed by the forms that follow, so only options need a full assignment."
  (if (or (get name 'assign) (get name 'initial-value))
      (mset name value)
      (setf (symbol-value name) value)))

(defun addlabel (label)
  (setq $labels (list* (car $labels) label (remove label (cdr $labels)))))

(defun restore-facts (facts)
  (dolist (fact facts)
    (cond ((kind-statement-p fact)
           ;; Maxima may write a fact before it lists the user's feature.
           (unless (member (third fact) (cdr $opproperties))
             (add2lnc (third fact) $features))
           (declare-property (second fact) (third fact)))
          ((call-of-p fact 'mnot) (assume (negate-predicate (simplify (second fact)))))
          (t (assume fact)))))

(defun fill-hash (table entries)
  "Stores each (key value) of ENTRIES. The key DIM1 says that the others are single subscripts, and not lists."
  (let ((single (assoc 'dim1 entries)))
    (dolist (entry (remove single entries) table)
      (apply #'marrayset (second entry) table (if single (list (first entry)) (first entry))))))

(defun dskrat (form)
  "The expression that the saved canonical rational expression FORM stands for."
  (destructuring-bind ((operator flag variables names &rest more) . quotient) form
    (declare (ignore operator flag))
    (when (member 'trunc more)
      (merror "load: a saved Taylor series cannot be restored."))
    (labels ((polynomial (p)
               (if (atom p)
                   p
                   (loop with variable = (nth (position (car p) names) variables)
                         for (exponent coefficient) on (cdr p) by #'cddr
                         collect (mul (polynomial coefficient) (power variable exponent)) into terms
                         finally (return (addn terms t))))))
      (div (polynomial (car quotient)) (polynomial (cdr quotient))))))

(defvar *opr-table* (make-hash-table :test 'equal)
  "Operators that a file has declared, by their spelling, until they are adopted.")

(defvar *alphabet* '()
  "Characters that a file has made alphabetic, until they are adopted.")

(defun remcompary (name)
  "Removes the declared array NAME, which an undeclared one is about to replace."
  (mremprop name 'array-type)
  (mremprop name 'array))

(defun *array (name type &rest dimensions)
  "Makes an array, and keeps it under the symbol NAME unless that is NIL."
  (let ((array (make-array dimensions :initial-element (case type ((fixnum) 0) ((flonum) 0.0)))))
    (if name
        (progn (putprop name array 'array) name)
        array)))

(defun fillarray (array elements)
  ($fillarray (if (symbolp array) (get array 'array) array) (cons '(mlist) elements))
  array)

(defun adopt-saved-array (name)
  "Converts an array whose property is a symbol of *ARRAY. A hashed one has three counts and then its buckets."
  (flet ((storage (indicator)
           (let ((holder (mget name indicator)))
             (when (and (symbolp holder) (get holder 'array))
               (mremprop name indicator)
               (prog1 (get holder 'array) (remprop holder 'array))))))
    (let ((declared (storage 'array))
          (hashed (storage 'hashar)))
      (when declared
        (mputprop name declared 'array)
        (mputprop name (get name 'array-mode) 'array-type))
      (when hashed
        (loop for bucket in (cdddr (coerce hashed 'list))
              do (loop for (subscripts . value) in bucket
                       do (let (($use_fast_arrays nil))
                            (meval `((msetq) ((,name array) ,@(mapcar #'quoted-expression subscripts))
                                             ,(quoted-expression value))))))))))

(defun adopt-saved-operator (spelling token)
  (putopr spelling token)
  (putprop token (make-list (length *operator-properties*)) 'before-operator))

(defun marked-point-values (name for-maxima)
  "The records of `atvalue` for NAME. A free argument is MUNBOUND in Maxima's patterns, and @1, @2, … in ours."
  (loop for (orders pattern value) in (mget name 'atvalues)
        collect (list orders
                      (loop for argument in pattern
                            for position from 1
                            for own = (intern (format nil "$@~D" position) :maxima)
                            collect (cond ((not (member argument (list own munbound))) argument)
                                          (for-maxima munbound)
                                          (t own)))
                      value)))

(defun adopt-saved-properties (name)
  (when (and (mget name 'aexpr) (not (mgetl name '(hashar array))))
    (ensure-hashed-array name (length (cdr (second (mget name 'aexpr))))))
  (when (mget name 'atvalues)
    (mputprop name (marked-point-values name nil) 'atvalues))
  (let ((user (mget name '$props)))
    (when (and user (null (car user)))
      (mremprop name '$props)
      (loop for (indicator value) on (cdr user) by #'cddr do ($put name value indicator))))
  (loop for (indicator flag) in '((bindtest $bindtest) (nonarray $nonarray))
        when (get name indicator)
          do (remprop name indicator)
             (declare-property name flag))
  (when (and (get name 'opers) (get name '$linear))
    (declare-property name '$linear))
  (when (get name 'mode)
    (mputprop name (get name 'mode) 'mode)
    (remprop name 'mode)))

(defun adopt-saved-alias (name)
  "Maxima lists the name that an alias stands for, and treats a declared noun as an alias."
  (let ((new (get name 'reversealias)))
    (when (and new (eq (get new 'alias) name) (not (get name 'alias)))
      (drop-entry name $aliases)
      (if (eq (get name 'noun) new)
          (declare-property new '$noun)
          (add2lnc new $aliases)))))

(defun adopt-saved-rule (name)
  "Defines a rule from its text. Maxima does not record whether `tellsimp` or `tellsimpafter` made one."
  (let ((text (mget name '$rule))
        (operator (mget name 'ruleof)))
    (when (and text (not (get name 'rule-definition)) (not (fboundp name)))
      (mremprop name '$rule)
      (cond (operator
             (when (eq (get operator 'operators) name)
               (let ((original (car (last (mget operator 'oldrules)))))
                 (if original (putprop operator original 'operators) (remprop operator 'operators))))
             (drop-entry name $rules)
             (mtell "load: warning: the file does not say when the rule ~M applies, so it is left out.~%" text))
            ((call-of-p text 'mequal) (meval `(($defrule) ,name ,@(cdr text))))
            (t (meval `(($defmatch) ,name ,(second text) ,@(cdr (third text)))))))))

(defun adopt-saved-let-rules (package)
  "Defines each rule pattern --> replacement, which may be followed by a word and its predicate."
  (when (mget package 'letsimptree)
    (let ((rules (mget package 'letrules)))
      (mremprop package 'letsimptree)
      (mremprop package 'letrules)
      (loop for (nil pattern nil replacement nil test) in (reverse rules)
            do (meval `(($let) ((mlist) ,pattern ,replacement ,@(and (consp test) (cons (caar test) (cdr test))))
                               ,package))))))

(defun adopt-saved-definitions ()
  (mapc #'adopt-saved-array (copy-list (cdr $arrays)))
  (mapc #'adopt-saved-alias (cdr $aliases))
  (when (cdr $props)
    (maphash #'adopt-saved-operator *opr-table*)
    (clrhash *opr-table*)
    (dolist (name (remove-if-not #'symbolp (cdr $props)))
      (adopt-saved-properties name)
      (adopt-saved-rule name)
      (adopt-saved-let-rules name)))
  (when *alphabet*
    (declare-alphabetic (coerce (shiftf *alphabet* '()) 'string))))
