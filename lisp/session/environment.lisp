;;;; The program's surroundings: the shell, memory, features and the description of the build.
(in-package :maxima)

(defmfun $system (&rest parts)
  "`system(command)`
Runs a command in the shell, and returns its exit status. Several arguments are joined with spaces.
Example: system(\"exit 3\") => 3"
  (sys::run-shell-command (format nil "~{~A~^ ~}" (mapcar #'$sconcat parts))))

(defun room (&optional (detail :default))
  "Prints the memory figures that the operating system keeps for the process."
  (let ((wanted (case detail ((nil) '("VmRSS")) ((t) '("Vm" "Rss")) (t '("VmRSS" "VmHWM")))))
    (with-open-file (stream "/proc/self/status" :if-does-not-exist nil)
      (format t "~&~:[This system does not report the use of memory.~;Memory of this process:~]~%" stream)
      (loop for line = (and stream (read-line stream nil))
            while line
            when (some (lambda (start) (eql 0 (search start line))) wanted)
              do (write-line line)))))

(defmfun $room (&optional (detail :default))
  "`room()`, `room(verbose)`
Prints how much memory the process holds (`VmRSS`) and has held at most (`VmHWM`); with `true`, more figures."
  (room detail))

(defmfun $garbage_collect ()
  "`garbage_collect()`
Gives `false`: memory is freed as soon as nothing refers to it, so there is no collection to start.
Example: garbage_collect() => false"
  nil)

(defun feature-keyword (who item)
  (unless (or (symbolp item) (stringp item))
    (merror "~A: expected a symbol or a string; found: ~M" who item))
  (intern (maybe-invert-string-case ($sconcat item)) :keyword))

(defmspec $status (form)
  "`status(feature)`, `status(feature, item)`
The list of the system's features, or whether `item` is among them.
Example: status(feature, \"common-lisp\") => true"
  (unless (and (eq (second form) '$feature) (null (cdddr form)))
    (merror "status: unknown argument: ~M" (second form)))
  (if (cddr form)
      (and (member (feature-keyword "status" (third form)) *features*) t)
      (cons '(mlist simp) (mapcar (lambda (feature) (intern (format nil "$~A" (symbol-name feature)) :maxima))
                                  *features*))))

(defmfun $sstatus (action item)
  "`sstatus(feature, item)`, `sstatus(nofeature, item)`
Adds `item` to the system's features, or removes it.
Example: (sstatus(feature, mine), status(feature, mine)) => true"
  (let ((feature (feature-keyword "sstatus" item)))
    (case action
      ($feature (pushnew feature *features*))
      ($nofeature (setq *features* (remove feature *features*)))
      (t (merror "sstatus: unknown argument: ~M" action)))
    t))

(defmfun $gensym (&optional (seed "g"))
  "`gensym()`, `gensym(prefix)`, `gensym(n)`
A new symbol that differs from every other. Its name is `g` or the string `prefix`, and a count or `n`.
Example: is(gensym(1) = gensym(1)) => false"
  (cond ((stringp seed) (gensym (concatenate 'string "$" (maybe-invert-string-case seed))))
        ((and (integerp seed) (>= seed 0)) (make-symbol (format nil "$G~D" seed)))
        (t (merror "gensym: argument must be a nonnegative integer or a string; found: ~M" seed))))

(defvar *autoconf-version* "5.46.0"
  "The version of Maxima whose language this is.")

(defmvar $maxima_frontend nil
  "The name of the front end, which sets it, or `false`."
  no-reset)

(defmvar $maxima_frontend_version nil
  "The version of the front end, which sets it, or `false`."
  no-reset)

(defmfun $build_info ()
  "`build_info()`
A structure that describes the program. `version` is that of Maxima's language, and `lisp_name` and
`lisp_version` are Suprema's own. `timestamp` is `false`, since builds carry no date.
Example: build_info()@version => \"5.46.0\""
  (putprop '%build_info
            '((%build_info) $version $timestamp $host $lisp_name $lisp_version $maxima_userdir $maxima_tempdir
              $maxima_objdir $maxima_frontend $maxima_frontend_version)
            'defstruct-template)
  (list '(%build_info simp) *autoconf-version* nil (format nil "~A-~A" (machine-type) (software-type))
        (lisp-implementation-type) (lisp-implementation-version) $maxima_userdir $maxima_tempdir nil
        $maxima_frontend $maxima_frontend_version))

(defmfun $bug_report ()
  "`bug_report()`
Prints the versions to quote in a report of a fault."
  (format t "~&~A ~A on ~A, for the language of Maxima ~A~%"
          (lisp-implementation-type) (lisp-implementation-version) (fourth ($build_info)) *autoconf-version*)
  "")
