;;;; Finding files by the patterns of the search lists.
;;;;
;;;; In a pattern, ### or $$$ stands for the name and {a,b} for each of its alternatives.
(in-package :maxima)

(defmvar $maxima_userdir
    (or (maxima-getenv "MAXIMA_USERDIR")
        (format nil "~A/.maxima" (or (maxima-getenv "HOME") ".")))
  "The folder of the user's own packages."
  no-reset)

(defmvar $maxima_tempdir (or (maxima-getenv "MAXIMA_TEMPDIR") (maxima-getenv "TMPDIR") "/tmp")
  "The folder for temporary files."
  no-reset)

(defun default-search-list (extensions)
  (list '(mlist simp)
        (format nil "~A/$$$.{~A}" $maxima_userdir extensions)
        (format nil "$$$.{~A}" extensions)))

(defmvar $file_search_maxima (default-search-list "mac,mc,wxm")
  "The patterns by which Maxima files are found."
  no-reset)

(defmvar $file_search_lisp (default-search-list "lisp,lsp")
  "The patterns by which Lisp files are found."
  no-reset)

(defmvar $file_search_demo (default-search-list "dem,dm1,dm2,dm3,dmt")
  "The patterns by which demonstration files are found."
  no-reset)

(defmvar $file_type_maxima '((mlist simp) "mac" "mc" "demo" "dem" "dm1" "dm2" "dm3" "dmt" "wxm")
  "The extensions of Maxima files.")

(defparameter *built-in-packages*
  '("lrats" "unwind_protect" "stringproc" "printf" "eval_string" "base64" "md5" "sha1" "boolsimp" "floatproperties" "nchrpl"
    "sqdnst" "trgsmp" "trigrat"
    "eigen" "gcdex")
  "The Maxima packages whose functions need no loading here.")

(defun built-in-package-p (name)
  (member (pathname-name name) *built-in-packages* :test #'equal))

(defun pattern-alternatives (pattern)
  "The patterns without braces that PATTERN stands for."
  (let* ((open (position #\{ pattern))
         (close (and open (position #\} pattern :start open))))
    (if close
        (loop for start = (1+ open) then (1+ end)
              for end = (or (position #\, pattern :start start :end close) close)
              append (pattern-alternatives (concatenate 'string (subseq pattern 0 open)
                                                        (subseq pattern start end)
                                                        (subseq pattern (1+ close))))
              until (= end close))
        (list pattern))))

(defun filled-pattern (pattern name)
  "The file that PATTERN proposes for NAME. NAME may have the extension already."
  (let ((hole (or (search "###" pattern) (search "$$$" pattern))))
    (if hole
        (let ((folder (subseq pattern 0 hole))
              (ending (subseq pattern (+ hole 3))))
          (cond ((equal (pathname-type name) (string-left-trim "." ending)) (concatenate 'string folder name))
                (t (concatenate 'string folder name ending))))
        (namestring (merge-pathnames name pattern)))))

(defun existing-file-p (name)
  (let ((found (probe-file name)))
    (and found (pathname-name found))))

(defun search-for-file (name patterns)
  (if (existing-file-p name)
      name
      (loop for pattern in patterns
            thereis (loop for alternative in (pattern-alternatives (file-name-text "file_search" pattern))
                          for candidate = (filled-pattern alternative name)
                          when (existing-file-p candidate) return candidate))))

(defun file-name-text (who designator)
  "The name of a file that is given as a string, a symbol or a pathname."
  (cond ((stringp designator) designator)
        ((pathnamep designator) (namestring designator))
        ((symbolp designator) ($sconcat designator))
        (t (merror "~A: expected a file name; found: ~M" who designator))))

(defun search-patterns (variables)
  (loop for variable in variables
        for value = (symbol-value variable)
        append (if ($listp value) (rest value) (list value))))

(defun find-file-or-fail (who name variables)
  (or (search-for-file name (search-patterns variables))
      (merror "~A: ~A not found in ~{~A~^, ~}." who name (mapcar #'$sconcat variables))))

(defmfun $file_search (file &optional (patterns nil patterns-p))
  "`file_search(file)`, `file_search(file, patterns)`
The name of an existing file that is `file` itself or matches one of the patterns, or `false`. By default the
patterns are `file_search_maxima`, `file_search_lisp` and `file_search_demo`.
Example: file_search(\"no such file\") => false"
  (when (and patterns-p (not ($listp patterns)))
    (merror "file_search: expected a list of patterns; found: ~M" patterns))
  (search-for-file (file-name-text "file_search" file)
                   (if patterns-p
                       (rest patterns)
                       (search-patterns '($file_search_maxima $file_search_lisp $file_search_demo)))))

(defmfun $file_type (file)
  "`file_type(file)`
`maxima`, `lisp` or `object`, by the extension of `file`.
Example: file_type(\"a.lisp\") => lisp"
  (let ((extension (pathname-type (file-name-text "file_type" file))))
    (cond ((member extension (rest $file_type_maxima) :test #'equal) '$maxima)
          ((member extension (rest $file_type_lisp) :test #'equal) '$lisp)
          (t '$object))))

(defmvar $file_search_usage (default-search-list "usg,txt")
  "The patterns by which `printfile` finds files."
  no-reset)

(defmvar $file_search_tests (default-search-list "mac,mc,wxm")
  "The patterns by which `run_testsuite` finds files."
  no-reset)

(defmvar $loadprint nil
  "Which loading is announced: that by `loadfile`, that by `autoload`, both if `true`, or none if `false`.
Example: loadprint => false")

(defun announce-loading (file manner)
  (when (member $loadprint (list t manner))
    (format t "~&loadfile: loading ~A.~%" file)))

(defun autoloading-function (name)
  "A stand-in for the function NAME, which loads its file and calls what that defines."
  (lambda (&rest arguments)
    (let ((file (get name 'autoload)))
      (fmakunbound name)
      (remprop name 'autoload)
      (when file
        (announce-loading file '$autoload)
        ($load file))
      (mapply name arguments name))))

(defun autof (name file)
  "Arranges for FILE to be loaded when the function NAME is first called, unless it is defined already."
  (unless (and (or (fboundp name) (mget name 'mexpr)) (not (get name 'autoload)))
    (putprop name file 'autoload)
    (setf (symbol-function name) (autoloading-function name))))

(defmfun $auto_mexpr (name file)
  "`auto_mexpr(f, file)`
Does what `setup_autoload` does for one function, and evaluates its arguments."
  (unless (bindable-name-p name)
    (merror "auto_mexpr: expected the name of a function; found: ~M" name))
  (autof name file))

(defmspec $setup_autoload (form)
  "`setup_autoload(file, f_1, ..., f_n)`
Arranges for `file` to be loaded when one of these functions is first called, unless it is defined by then.
Example: setup_autoload(\"mine.mac\", f) => done"
  (let ((file (file-name-text "setup_autoload" (meval (second form)))))
    (dolist (name (cddr form) '$done)
      (unless (bindable-name-p name)
        (merror "setup_autoload: expected the name of a function; found: ~M" name))
      (autof name file))))
