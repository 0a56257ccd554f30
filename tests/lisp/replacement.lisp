;;;; A file that is being replaced stays whole until its successor is complete.
(in-package :maxima)

(defvar *file* (format nil "~A/replaced-~D-~D.txt" $maxima_tempdir (get-universal-time) (get-internal-real-time)))

(defun first-line () (with-open-file (in *file*) (read-line in)))

(defun write-text (how text &optional fails)
  (ignore-errors
   (with-open-file (out *file* :direction :output :if-exists how)
     (write-string text out)
     (finish-output out)
     (when fails (error "The writer fails."))))
  (first-line))

(expect (write-text :supersede "old") "old")
(expect (write-text :supersede "new" t) "old")
(expect (write-text :extend "er" t) "old")
(expect (write-text :extend "er") "older")
(expect (write-text :supersede "new") "new")
(expect (write-text :truncate "part" t) "part")

(defun shell (control) (sys::run-shell-command (format nil "f='~A'; ~A" *file* control)))

(expect (shell "chmod 640 \"$f\" && ln -s \"$f\" \"$f.link\"") 0)
(expect (let ((*file* (format nil "~A.link" *file*))) (write-text :supersede "linked")) "linked")
(expect (first-line) "linked")
(expect (shell "test -L \"$f.link\" && rm \"$f.link\" && ls -l \"$f\" | grep -q '^-rw-r-----'") 0)
(expect (delete-file *file*) t)
