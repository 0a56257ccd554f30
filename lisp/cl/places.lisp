;;;; Generalised places: SETF and the macros that read and write a place.
;;;;
;;;; An accessor is writable through its property SETTER (a function that takes the new value last),
;;;; its property SETF-EXPANDER (a function of the place and the environment), or a function (setf name).
(in-package :sys)

(defun temporaries-for (forms)
  (mapcar (lambda (form) (declare (ignore form)) (make-symbol "ARGUMENT")) forms))

(defun call-expansion (place make-writer)
  "The five values for PLACE, a call. MAKE-WRITER takes the argument temporaries and the new value."
  (let ((temporaries (temporaries-for (cdr place)))
        (new (make-symbol "NEW")))
    (values temporaries (cdr place) (list new) (funcall make-writer temporaries new) (cons (car place) temporaries))))

(defun get-setf-expansion (place &optional environment)
  (let ((head (and (consp place) (symbolp (car place)) (car place))))
    (cond ((and head (get head 'setter))
           (call-expansion place (lambda (arguments new) `(,(get head 'setter) ,@arguments ,new))))
          ((and head (get head 'setf-expander))
           (funcall (get head 'setf-expander) place environment))
          (t (multiple-value-bind (expansion expanded-p) (macroexpand-1 place environment)
               (cond (expanded-p (get-setf-expansion expansion environment))
                     (head (call-expansion place (lambda (arguments new)
                                                   `(funcall #'(setf ,head) ,new ,@arguments))))
                     ((symbolp place)
                      (let ((new (make-symbol "NEW")))
                        (values nil nil (list new) `(setq ,place ,new) place)))
                     (t (error "setf: ~S is not a place" place))))))))

(defun update-form (place environment make-value &optional first-bindings)
  "A form that stores in PLACE the value of the form that MAKE-VALUE makes from PLACE's reader."
  (multiple-value-bind (temporaries forms stores writer reader) (get-setf-expansion place environment)
    (let ((bindings (append first-bindings (mapcar #'list temporaries forms)))
          (value (funcall make-value reader)))
      (cond ((and (symbolp reader) (null bindings)) `(setq ,reader ,value))
            ((and stores (null (cdr stores))) `(let* (,@bindings (,(car stores) ,value)) ,writer))
            (t `(let* ,bindings (multiple-value-bind ,stores ,value ,writer)))))))

(defmacro setf (&environment environment &rest pairs)
  (let ((place (first pairs)) (value (second pairs)))
    (cond ((null pairs) nil)
          ((null (cdr pairs)) (error "setf: there is no value for the place ~S" place))
          ((cddr pairs) `(progn (setf ,place ,value) (setf ,@(cddr pairs))))
          ((symbolp place) `(setq ,place ,value))
          ((and (consp place) (symbolp (car place)) (get (car place) 'setter))
           `(,(get (car place) 'setter) ,@(cdr place) ,value))
          (t (update-form place environment (constantly value))))))

(defmacro define-setf-expander (name parameters &body body)
  (let ((marker (member '&environment parameters)))
    `(progn (put ',name 'setter nil)
            (put ',name 'setf-expander
                 (lambda (%place ,(if marker (second marker) '%environment))
                   (block ,name
                     (destructuring-bind ,(append (ldiff parameters marker) (cddr marker)) (cdr %place)
                       ,@body))))
            ',name)))

(defmacro defsetf (name setter &rest more)
  (if (and setter (symbolp setter))
      `(progn (put ',name 'setter ',setter) ',name)
      `(define-setf-expander ,name (&rest %arguments)
         (let ((%temporaries (mapcar (lambda (form) (if (keywordp form) form (gensym))) %arguments))
               ,@(mapcar (lambda (store) `(,store (gensym))) (first more)))
           (values (remove-if #'keywordp %temporaries)
                   (remove-if #'keywordp %arguments)
                   (list ,@(first more))
                   (destructuring-bind (&rest ,setter) %temporaries ,@(rest more))
                   (cons ',name %temporaries))))))

(defmacro define-modify-macro (name parameters function &optional documentation)
  (let* ((rest (member '&rest parameters))
         (names (mapcar (lambda (parameter) (if (consp parameter) (car parameter) parameter))
                        (remove '&optional (ldiff parameters rest)))))
    `(defmacro ,name (&environment %environment %place ,@parameters)
       ,documentation
       (update-form %place %environment (lambda (%reader) (list* ',function %reader ,@names ,(second rest)))))))

(defmacro incf (&environment environment place &optional (amount 1))
  (update-form place environment (lambda (reader) `(+ ,reader ,amount))))

(defmacro decf (&environment environment place &optional (amount 1))
  (update-form place environment (lambda (reader) `(- ,reader ,amount))))

(defun insertion-form (function item place options environment)
  "A form that evaluates ITEM, then replaces the list in PLACE by what FUNCTION makes of the two."
  (if (symbolp place)
      `(setq ,place (,function ,item ,place ,@options))
      (let ((new (make-symbol "ITEM")))
        (update-form place environment (lambda (reader) `(,function ,new ,reader ,@options)) `((,new ,item))))))

(defmacro push (&environment environment item place)
  (insertion-form 'cons item place nil environment))

(defmacro pushnew (&environment environment item place &rest options)
  (insertion-form 'adjoin item place options environment))

(defmacro pop (&environment environment place)
  (let ((list (make-symbol "LIST")))
    `(let (,list)
       ,(update-form place environment (lambda (reader) `(cdr (setq ,list ,reader))))
       (car ,list))))

(defun plist-without (plist indicator)
  "PLIST without the first entry for INDICATOR, and whether there was one."
  (do ((tail plist (cddr tail)))
      ((null tail) (values plist nil))
    (when (eq (car tail) indicator)
      (return (values (append (ldiff plist tail) (cddr tail)) t)))))

(defun plist-with (plist indicator value)
  "PLIST, changed or extended so that INDICATOR has VALUE."
  (do ((tail plist (cddr tail)))
      ((null tail) (list* indicator value plist))
    (when (eq (car tail) indicator)
      (rplaca (cdr tail) value)
      (return plist))))

(defmacro remf (&environment environment place indicator)
  (let ((plist (make-symbol "PLIST")) (found (make-symbol "FOUND")))
    `(let (,plist ,found)
       ,(update-form place environment
                     (lambda (reader) `(multiple-value-setq (,plist ,found) (plist-without ,reader ,indicator))))
       ,found)))

(defmacro psetf (&environment environment &rest pairs)
  (when pairs
    (destructuring-bind (place value &rest others) pairs
      `(progn ,(update-form place environment (constantly `(multiple-value-prog1 ,value (psetf ,@others))))
              nil))))

(defun place-expansions (places environment)
  (mapcar (lambda (place) (multiple-value-list (get-setf-expansion place environment))) places))

(defun simultaneous-form (expansions values result)
  "A form that computes all VALUES, stores them in the places of EXPANSIONS, and returns RESULT."
  (let ((body `(progn ,@(mapcar #'fourth expansions) ,result)))
    (mapc (lambda (expansion value) (setq body `(multiple-value-bind ,(third expansion) ,value ,body)))
          (reverse expansions) (reverse values))
    body))

(defun temporary-bindings (expansions)
  (mapcan (lambda (expansion) (mapcar #'list (first expansion) (second expansion))) expansions))

(defmacro rotatef (&environment environment &rest places)
  (let* ((expansions (place-expansions places environment))
         (readers (mapcar #'fifth expansions)))
    `(let* ,(temporary-bindings expansions)
       ,(simultaneous-form expansions (append (rest readers) (list (first readers))) nil))))

(defmacro shiftf (&environment environment &rest places-and-value)
  (let* ((expansions (place-expansions (butlast places-and-value) environment))
         (readers (mapcar #'fifth expansions))
         (old (make-symbol "OLD")))
    `(let* (,@(temporary-bindings expansions) (,old ,(first readers)))
       ,(simultaneous-form expansions (append (rest readers) (last places-and-value)) old))))

(defun part-expansion (place environment arguments make-whole make-reader)
  "The five values for a part of the value in PLACE, which ARGUMENTS select."
  (multiple-value-bind (temporaries forms stores writer reader) (get-setf-expansion place environment)
    (let ((selectors (temporaries-for arguments))
          (new (make-symbol "NEW")))
      (values (append temporaries selectors)
              (append forms arguments)
              (list new)
              `(let ((,(first stores) ,(funcall make-whole reader (first selectors) new))) ,writer ,new)
              (funcall make-reader reader selectors)))))

(define-setf-expander getf (&environment environment place &rest indicator-and-default)
  (part-expansion place environment indicator-and-default
                  (lambda (whole indicator new) `(plist-with ,whole ,indicator ,new))
                  (lambda (whole selectors) `(getf ,whole ,@selectors))))

(define-setf-expander ldb (&environment environment byte place)
  (part-expansion place environment (list byte)
                  (lambda (whole byte new) `(dpb ,new ,byte ,whole))
                  (lambda (whole selectors) `(ldb ,@selectors ,whole))))

(define-setf-expander values (&environment environment &rest places)
  (let ((expansions (place-expansions places environment)))
    (flet ((joined (part) (apply #'append (mapcar part expansions))))
      (values (joined #'first)
              (joined #'second)
              (mapcar (lambda (expansion) (first (third expansion))) expansions)
              `(values ,@(mapcar #'fourth expansions))
              `(values ,@(mapcar #'fifth expansions))))))

(define-setf-expander the (&environment environment type place)
  (declare (ignore type))
  (get-setf-expansion place environment))

(define-setf-expander apply (function &rest arguments)
  (let ((name (second function)))
    (call-expansion `(apply ,function ,@arguments)
                    (lambda (temporaries new)
                      (if (get name 'setter)
                          `(apply #',(get name 'setter) (append (list* ,@(rest temporaries)) (list ,new)))
                          `(apply #'(setf ,name) ,new ,@(rest temporaries)))))))

(defsetf fdefinition set-fdefinition)

(defsetf symbol-function set-fdefinition)

(defsetf macro-function set-macro-function)
