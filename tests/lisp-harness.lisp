;;;; The two macros that the files in lisp/ use. Each failure prints a line that starts with FAILED.
;;;; This file is portable Common Lisp, so the standard parts of the tests also run under SBCL.

(defun report-failure (form outcome)
  (format t "~&FAILED ~S~%  ~A~%" form outcome))

(defmacro expect (form wanted)
  "FORM must give a value that is EQUAL to WANTED, which is not evaluated."
  `(handler-case (let ((got (eval ',form)))
                   (unless (equal got ',wanted)
                     (report-failure ',form (format nil "gave ~S, not ~S" got ',wanted))))
     (error (condition) (report-failure ',form condition))))

(defmacro expect-error (form)
  "FORM must signal an error."
  `(when (handler-case (progn (eval ',form) t)
           (error () nil))
     (report-failure ',form "gave no error")))
