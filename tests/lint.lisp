;;;; The linter of the bundled Lisp. It compiles every form, and prints a line for each form that does not
;;;; compile, each use of a function or variable that does not exist, each name that is defined twice, and
;;;; each Maxima function without help. Run it from the project's root.
(in-package :maxima)

(defvar *lint-definitions* (make-hash-table :test #'equal))

(defun lint-complain (place control &rest arguments)
  (format t "~&FAILED ~A: ~?~%" place control arguments))

(defun lint-uniqueness (form place)
  (let ((namespace (case (first form)
                     ((defun defmacro defmfun) 'function)
                     (defmspec 'special-form)
                     ((defvar defparameter defconstant defmvar) 'variable))))
    (when namespace
      (let* ((key (list namespace (second form)))
             (earlier (gethash key *lint-definitions*)))
        (when earlier
          (lint-complain place "~S is also defined in ~A" (second form) earlier))
        (when (and (symbolp (second form)) (member (first form) '(defun defmacro defmfun))
                   (not (boundp (second form))) (not (get (second form) 'mfexpr*)) (rust-documentation (second form)))
          (lint-complain place "~S is also defined in Rust" (second form)))
        (setf (gethash key *lint-definitions*) place)))))

(defun lint-references (form place)
  (let ((references '()))
    (handler-case (let ((sys::*reference-hook* (lambda (kind name) (push (cons kind name) references))))
                    (eval `(lambda () ,form)))
      (error (condition) (lint-complain place "~S does not compile: ~A" (second form) condition)))
    (loop for (kind . name) in (remove-duplicates references :test #'equal)
          unless (if (eq kind 'function) (fboundp name) (boundp name))
            do (lint-complain place "~S uses the undefined ~(~A~) ~S" (second form) kind name))))

(defun lint-file (file)
  (let ((*package* *package*)
        (place (format nil "~A/~A" (first (last (pathname-directory file))) (file-namestring file))))
    (with-open-file (in file)
      (loop for form = (read in nil)
            while form
            do (cond ((eq (first form) 'in-package) (eval form))
                     (t (lint-uniqueness form place)
                        (lint-references form place)))))))

(mapc #'lint-file (directory "lisp/*/*.lisp"))

(dolist (name (built-in-names))
  (when (and (or (fboundp name) (get name 'mfexpr*)) (null (help-texts name)))
    (lint-complain "help" "~S has no help text" name)))
