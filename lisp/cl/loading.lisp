;;;; Modules, and the interface of the file compiler. `load' itself is in src/lisp/io/load.rs.
;;;;
;;;; Code is compiled as it is loaded, so the compiled form of a file is its source.

(in-package :sys)

(defvar *modules* '()
  "The names of the modules that have been provided.")

(defun provide (name)
  "Notes that the module NAME is loaded."
  (pushnew (string name) *modules* :test #'string=)
  t)

(defun require (name &optional pathnames)
  "Loads PATHNAMES unless the module NAME has been provided."
  (cond ((member (string name) *modules* :test #'string=) nil)
        (pathnames (mapc #'load (designated-list pathnames)) (list (string name)))
        (t (error "require: the module ~A is not available" name))))

(defvar *load-verbose* nil
  "Accepted for portable programs; `load' prints nothing of its own.")

(defvar *load-print* nil
  "Accepted for portable programs; `load' prints nothing of its own.")

(defvar *compile-verbose* nil
  "Accepted for portable programs; `compile-file' prints nothing.")

(defvar *compile-print* nil
  "Accepted for portable programs; `compile-file' prints nothing.")

(defvar *compile-file-pathname* nil
  "Always nil, since no form is processed before its file is loaded.")

(defvar *compile-file-truename* nil
  "Always nil, since no form is processed before its file is loaded.")

(defun compile-file-pathname (file &key output-file &allow-other-keys)
  "The file that `compile-file' gives for FILE: OUTPUT-FILE, or else the source itself."
  (let ((source (if (probe-file file) (merge-pathnames file) (merge-pathnames file (merge-pathnames "x.lisp")))))
    (if output-file (merge-pathnames output-file source) source)))

(defun copy-file-bytes (source target)
  (with-open-file (in source :element-type '(unsigned-byte 8))
    (with-open-file (out target :direction :output :if-exists :supersede :element-type '(unsigned-byte 8))
      (do ((byte (read-byte in nil) (read-byte in nil))) ((null byte))
        (write-byte byte out)))))

(defun compile-file (file &key output-file &allow-other-keys)
  "The true name of a file that `load' takes in place of FILE: a copy at OUTPUT-FILE, or else FILE itself."
  (let ((source (truename (compile-file-pathname file)))
        (target (compile-file-pathname file :output-file output-file)))
    (unless (equal source (probe-file target))
      (copy-file-bytes source target))
    (values (truename target) nil nil)))

(defmacro with-compilation-unit (options &body body)
  "Runs BODY. No warnings are deferred, so the OPTIONS change nothing."
  (declare (ignore options))
  `(progn ,@body))
