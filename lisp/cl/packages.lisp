;;;; Making and changing packages. Looking up symbols is in src/lisp/package_functions.rs.

(in-package :sys)

(defmacro in-package (name)
  "Makes NAME the current package."
  `(setq *package* (the-package ',name)))

(defun package-failure (package control &rest arguments)
  (error 'simple-package-error :package package :format-control control :format-arguments arguments))

(defun designated-list (designator)
  (if (listp designator) designator (list designator)))

;;; Names

(defun package-name (package)
  "The name of PACKAGE, or nil if it has been deleted."
  (car (package-names package)))

(defun package-nicknames (package)
  "The other names of PACKAGE."
  (cdr (package-names package)))

(defun rename-package (package name &optional nicknames)
  "Replaces the name and nicknames of PACKAGE."
  (let ((package (the-package package))
        (names (mapcar #'string (cons (if (packagep name) (package-name name) name) nicknames))))
    (dolist (name names)
      (unless (member (find-package name) (list nil package))
        (package-failure name "A package named ~S already exists." name)))
    (set-package-names package names)
    package))

(defun make-package (name &key nicknames use)
  "A new package."
  (let ((use (mapcar #'the-package use))
        (package (rename-package (new-package) name nicknames)))
    (use-package use package)
    package))

(defun delete-package (package)
  "Deletes PACKAGE, which no other may use. Returns nil if it was deleted before."
  (let ((package (the-package package)))
    (when (or (package-used-by-list package) (member package (mapcar #'find-package '(:keyword :maxima :sys))))
      (package-failure package "delete-package: ~S is in use." package))
    (when (package-name package)
      (dolist (symbol (present-symbols package))
        (remove-symbol symbol package))
      (set-package-use-list package '())
      (set-package-names package '())
      t)))

;;; The symbols of a package

(defvar *shadowing-symbols* (make-hash-table :test 'eq)
  "The shadowing symbols of each package.")

(defun package-shadowing-symbols (package)
  "The symbols of PACKAGE that hide inherited ones."
  (values (gethash (the-package package) *shadowing-symbols*)))

(defun presentp (symbol package)
  (multiple-value-bind (found access) (find-symbol (symbol-name symbol) package)
    (and (eq found symbol) (member access '(:internal :external)) t)))

(defun check-name-conflict (symbol package &optional may-be-shadowed)
  "Signals an error if the name of SYMBOL means another symbol in PACKAGE."
  (multiple-value-bind (found access) (find-symbol (symbol-name symbol) package)
    (when (and access
               (not (eq found symbol))
               (not (and may-be-shadowed (member found (package-shadowing-symbols package)))))
      (package-failure package "The symbol ~S conflicts with ~S in the package ~A."
                       symbol found (package-name package)))))

(defun import (symbols &optional (package *package*))
  "Makes SYMBOLS present in PACKAGE."
  (dolist (symbol (designated-list symbols) t)
    (check-name-conflict symbol package)
    (unless (presentp symbol package)
      (enter-symbol symbol package nil))))

(defun unintern (symbol &optional (package *package*))
  "Takes SYMBOL out of PACKAGE, and says whether it was there."
  (when (presentp symbol package)
    (setf (gethash (the-package package) *shadowing-symbols*) (remove symbol (package-shadowing-symbols package)))
    (remove-symbol symbol package)
    t))

(defun shadowing-import (symbols &optional (package *package*))
  "Makes SYMBOLS present in PACKAGE, in place of any others of their names."
  (dolist (symbol (designated-list symbols) t)
    (unless (presentp symbol package)
      (multiple-value-bind (found access) (find-symbol (symbol-name symbol) package)
        (when access (unintern found package)))
      (enter-symbol symbol package nil))
    (pushnew symbol (gethash (the-package package) *shadowing-symbols*))))

(defun shadow (names &optional (package *package*))
  "Gives PACKAGE its own symbols called NAMES, which hide inherited ones."
  (dolist (name (mapcar #'string (designated-list names)) t)
    (multiple-value-bind (found access) (find-symbol name package)
      (shadowing-import (list (if (member access '(:internal :external)) found (make-symbol name))) package))))

(defun check-accessible (symbol package)
  (multiple-value-bind (found access) (find-symbol (symbol-name symbol) package)
    (unless (and access (eq found symbol))
      (package-failure package "The symbol ~S is not accessible in the package ~A." symbol (package-name package)))))

(defun export (symbols &optional (package *package*))
  "Makes SYMBOLS external in PACKAGE."
  (let ((users (package-used-by-list package)))
    (dolist (symbol (designated-list symbols) t)
      (check-accessible symbol package)
      (dolist (user users)
        (check-name-conflict symbol user t))
      (enter-symbol symbol package t))))

(defun unexport (symbols &optional (package *package*))
  "Makes SYMBOLS internal in PACKAGE."
  (dolist (symbol (designated-list symbols) t)
    (check-accessible symbol package)
    (when (presentp symbol package)
      (enter-symbol symbol package nil))))

;;; Inheritance

(defun package-used-by-list (package)
  "The packages that use PACKAGE."
  (let ((package (the-package package)))
    (remove-if-not (lambda (user) (member package (package-use-list user))) (list-all-packages))))

(defun use-package (used &optional (package *package*))
  "Lets PACKAGE inherit the external symbols of the packages USED."
  (dolist (other (mapcar #'the-package (designated-list used)) t)
    (unless (member other (package-use-list package))
      (dolist (symbol (present-symbols other t))
        (check-name-conflict symbol package t))
      (set-package-use-list package (append (package-use-list package) (list other))))))

(defun unuse-package (used &optional (package *package*))
  "Stops PACKAGE from inheriting from the packages USED."
  (dolist (other (designated-list used) t)
    (set-package-use-list package (remove (the-package other) (package-use-list package)))))

;;; defpackage

(defun symbols-named (names package)
  (mapcar (lambda (name)
            (multiple-value-bind (symbol access) (find-symbol (string name) package)
              (if access
                  symbol
                  (package-failure package "The package ~A has no symbol ~A." (package-name package) name))))
          names))

(defun define-package (name options)
  (dolist (option options)
    (unless (member (car option) '(:nicknames :documentation :use :shadow :shadowing-import-from
                                   :import-from :export :intern :size :lock))
      (error "defpackage: unknown option ~S" option)))
  (let ((package (or (find-package name) (make-package name))))
    (flet ((each (key function)
             (dolist (option options)
               (when (eq (car option) key)
                 (funcall function (cdr option)))))
           (interned (names)
             (mapcar (lambda (name) (intern (string name) package)) names)))
      (each :nicknames (lambda (names)
                         (rename-package package package (union (mapcar #'string names) (package-nicknames package)
                                                                :test #'string=))))
      (each :shadow (lambda (names) (shadow names package)))
      (each :shadowing-import-from (lambda (from) (shadowing-import (symbols-named (cdr from) (car from)) package)))
      (each :use (lambda (used) (use-package used package)))
      (each :import-from (lambda (from) (import (symbols-named (cdr from) (car from)) package)))
      (each :intern #'interned)
      (each :export (lambda (names) (export (interned names) package))))
    package))

(defmacro defpackage (name &rest options)
  "Makes the package NAME, or adds to it, as OPTIONS say."
  `(define-package ',name ',options))

;;; Iteration

(defun accessible-symbols (package)
  (let ((symbols (present-symbols package)))
    (dolist (used (package-use-list package) symbols)
      (dolist (symbol (present-symbols used t))
        (multiple-value-bind (found access) (find-symbol (symbol-name symbol) package)
          (when (and (eq found symbol) (eq access :inherited))
            (push symbol symbols)))))))

(defun all-symbols ()
  (mapcan #'present-symbols (list-all-packages)))

(defmacro do-symbols ((variable &optional (package '*package*) result) &body body)
  "Runs BODY for each symbol that is accessible in PACKAGE."
  `(dolist (,variable (accessible-symbols ,package) ,result) ,@body))

(defmacro do-external-symbols ((variable &optional (package '*package*) result) &body body)
  "Runs BODY for each symbol that PACKAGE exports."
  `(dolist (,variable (present-symbols ,package t) ,result) ,@body))

(defmacro do-all-symbols ((variable &optional result) &body body)
  "Runs BODY for each symbol of each package."
  `(dolist (,variable (all-symbols) ,result) ,@body))

(defun package-entries (packages accesses)
  "A list (t symbol access package) for each symbol that is reached from PACKAGES by one of ACCESSES."
  (let ((entries '()))
    (dolist (package (mapcar #'the-package (designated-list packages)) entries)
      (do-symbols (symbol package)
        (let ((access (nth-value 1 (find-symbol (symbol-name symbol) package))))
          (when (member access accesses)
            (push (list t symbol access package) entries)))))))

(defmacro with-package-iterator ((name packages &rest accesses) &body body)
  "Runs BODY with (NAME) returning, in turn, t and each symbol with its access and package."
  (let ((entries (gensym "ENTRIES")))
    `(let ((,entries (package-entries ,packages ',accesses)))
       (flet ((,name () (values-list (or (pop ,entries) '(nil)))))
         ,@body))))

(defun find-all-symbols (name)
  "The symbols called NAME in any package."
  (let ((symbols '()))
    (dolist (package (list-all-packages) symbols)
      (multiple-value-bind (symbol access) (find-symbol (string name) package)
        (when access (pushnew symbol symbols))))))

(defun apropos-list (part &optional package)
  "The symbols whose names contain PART, in order."
  (let ((matches (remove-if-not (lambda (symbol) (search (string part) (symbol-name symbol) :test #'char-equal))
                                (if package (accessible-symbols package) (all-symbols)))))
    (sort (remove-duplicates matches) #'string<)))

(defun apropos (part &optional package)
  "Prints the symbols whose names contain PART."
  (format t "~&~{~S~%~}" (apropos-list part package))
  (values))
