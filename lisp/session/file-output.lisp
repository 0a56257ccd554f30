;;;; Writing expressions, output and transcripts to files, and working with the names of files.
(in-package :maxima)

(defmvar $file_output_append nil
  "If `true`, `save`, `stringout` and `with_stdout` add to a file instead of replacing it.
Example: file_output_append => false")

(defun write-whole-file (who file writer)
  "Calls WRITER on a stream to FILE, and returns the file's full name. A failure leaves FILE as it was."
  (handler-case (with-open-file (stream file :direction :output :if-does-not-exist :create
                                             :if-exists (if $file_output_append :extend :supersede))
                  (funcall writer stream)
                  (finish-output stream))
    ((or file-error stream-error) (failure) (merror "~A: ~A" who (princ-to-string failure))))
  (namestring (truename file)))

(defun input-expressions (labels)
  (mapcar #'symbol-value (remove-if-not #'input-label-p labels)))

(defun expressions-to-write (item)
  "The expressions that one argument of `stringout` stands for."
  (cond ((member item '($input $all)) (input-expressions (reverse (cdr $labels))))
        ((line-range-p item) (input-expressions (labels-in-range item)))
        ((eq item '$values) (mapcar (lambda (name) (list '(msetq) name (symbol-value name))) (cdr $values)))
        ((eq item '$functions)
         (remove nil (mapcar #'definition-named (mapcan #'names-on-information-list '($functions $arrays $macros)))))
        (t (list (meval item)))))

(defmspec $stringout (form)
  "`stringout(file, item_1, ..., item_n)`
Writes expressions to `file` as input that `batch` can read, and returns its full name. An item may also be
`values`, `functions`, `input`, or `[m, n]` for the inputs of those lines.
Example: (f: sconcat(maxima_tempdir, \"/\", gensym(\"out\")), stringout(f, '(a: 5)), batchload(f), ?delete\\-file(f), a) => 5"
  (unless (cdr form)
    (argument-count-error '$stringout 1 nil '()))
  (let ((file (file-name-text "stringout" (meval (second form))))
        (expressions (mapcan #'expressions-to-write (cddr form))))
    (write-whole-file "stringout" file
                      (lambda (stream)
                        (terpri stream)
                        (dolist (expression expressions)
                          (write-string (if $grind (linear-text expression $linel) (linear-text expression)) stream)
                          (write-line ";" stream))))))

(defmspec $with_stdout (form)
  "`with_stdout(destination, expr_1, ..., expr_n)`
Evaluates the expressions while their output goes to a file or a stream, and returns the last value.
Example: (s: make_string_output_stream(), with_stdout(s, ?princ(12)), get_output_stream_string(s)) => \"12\""
  (unless (cdr form)
    (argument-count-error '$with_stdout 1 nil '()))
  (let* ((destination (meval (second form)))
         (*standard-output* (if (streamp destination)
                                destination
                                (open (file-name-text "with_stdout" destination)
                                      :direction :output :if-does-not-exist :create
                                      :if-exists (if $file_output_append :append :truncate)))))
    (unwind-protect (let ((result nil))
                      (dolist (expression (cddr form) result)
                        (setq result (meval expression))))
      (unless (streamp destination)
        (close *standard-output*)))))

(defmfun $writefile (file)
  "`writefile(file)`
Copies the session's input and output to `file` until `closefile()`."
  (dribble (file-name-text "writefile" file))
  '$done)

(defmfun $appendfile (file)
  "`appendfile(file)`
Does what `writefile` does, but keeps what `file` holds already."
  (dribble (file-name-text "appendfile" file) t)
  '$done)

(defmfun $closefile ()
  "`closefile()`
Ends the transcript that `writefile` or `appendfile` began.
Example: closefile() => done"
  (dribble)
  '$done)

(defmfun $printfile (file)
  "`printfile(file)`
Prints a text file, found as named or by `file_search_usage`, and returns its name."
  (let ((found (find-file-or-fail "printfile" (file-name-text "printfile" file) '($file_search_usage))))
    (with-open-file (stream found)
      (fresh-line)
      (do ((line (read-line stream nil) (read-line stream nil)))
          ((null line) found)
        (write-line line)))))

(defmfun $filename_merge (path &optional (file ""))
  "`filename_merge(path, file)`
The Lisp pathname of `file`, with the folder and extension of `path` where it has none.
Example: ?namestring(filename_merge(\"/a/###.mac\", \"b\")) => \"/a/b.mac\""
  (merge-pathnames (file-name-text "filename_merge" file) (file-name-text "filename_merge" path)))

(defmfun $pathname_directory (file)
  "`pathname_directory(file)`
The folder in the name of a file.
Example: pathname_directory(\"/a/b.mac\") => \"/a/\""
  (directory-namestring (file-name-text "pathname_directory" file)))

(defmfun $pathname_name (file)
  "`pathname_name(file)`
The name of a file without its folder and extension, or `false`.
Example: pathname_name(\"/a/b.mac\") => \"b\""
  (pathname-name (file-name-text "pathname_name" file)))

(defmfun $pathname_type (file)
  "`pathname_type(file)`
The extension of a file, or `false`.
Example: pathname_type(\"/a/b.mac\") => \"mac\""
  (pathname-type (file-name-text "pathname_type" file)))

(defmfun $directory (pattern)
  "`directory(pattern)`
The full names of the files and folders that match `pattern`, in which `*` stands for any text.
Example: directory(\"no such folder/*.mac\") => []"
  (cons '(mlist simp) (mapcar #'namestring (directory (file-name-text "directory" pattern)))))
