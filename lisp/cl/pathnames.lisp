;;;; Wildcards and directory listings. Pathnames themselves are in src/lisp/io/pathname.rs.

(in-package :sys)

(defun parse-namestring (thing &optional host defaults &key (start 0) end junk-allowed)
  "The pathname that THING denotes, and the index where its text ended."
  (declare (ignore host defaults junk-allowed))
  (if (stringp thing)
      (values (pathname (subseq thing start end)) (or end (length thing)))
      (values (pathname thing) start)))

(defun host-namestring (pathname)
  "The empty string, since pathnames have no host."
  (or (pathname-host pathname) ""))

(defun enough-namestring (pathname &optional (defaults *default-pathname-defaults*))
  "The text of PATHNAME, relative to the directory of DEFAULTS if it is inside that."
  (let* ((text (namestring pathname))
         (base (directory-namestring defaults)))
    (if (eql (search base text) 0) (subseq text (length base)) text)))

(defun user-homedir-pathname (&optional host)
  "The user's home directory."
  (declare (ignore host))
  (pathname "~/"))

(defun translate-logical-pathname (pathname &key)
  "PATHNAME itself, since all pathnames are physical."
  (pathname pathname))

(defun wild-component-p (component)
  (typecase component
    (string (and (find-if (lambda (char) (find char "*?")) component) t))
    (cons (some #'wild-component-p component))
    (t (and (member component '(:wild :wild-inferiors)) t))))

(defun wild-pathname-p (pathname &optional field)
  "Whether PATHNAME, or its component FIELD, has a wildcard."
  (flet ((wildp (key reader)
           (and (member field (list nil key)) (wild-component-p (funcall reader pathname)))))
    (or (wildp :directory #'pathname-directory) (wildp :name #'pathname-name) (wildp :type #'pathname-type))))

(defun wildcard-match-p (items pattern star test)
  "Whether the list ITEMS fits PATTERN, where STAR stands for any run and TEST compares the others."
  (let ((resume-items nil) (resume-pattern :none))
    (loop
      (cond ((and pattern (eql (car pattern) star))
             (setq pattern (cdr pattern) resume-pattern pattern resume-items items))
            ((null items) (return (null pattern)))
            ((and pattern (funcall test (car items) (car pattern))) (pop items) (pop pattern))
            ((eq resume-pattern :none) (return nil))
            (t (pop resume-items)
               (setq items resume-items pattern resume-pattern))))))

(defun component-match-p (component pattern)
  (cond ((member pattern '(nil :wild)) t)
        ((and (stringp component) (stringp pattern))
         (wildcard-match-p (coerce component 'list) (coerce pattern 'list) #\*
                           (lambda (char wanted) (or (char= wanted #\?) (char= wanted char)))))
        (t (eq component pattern))))

(defun pathname-match-p (pathname pattern)
  "Whether PATHNAME fits PATTERN, whose missing components fit anything."
  (and (or (null (pathname-directory pattern))
           (wildcard-match-p (pathname-directory pathname) (pathname-directory pattern)
                             :wild-inferiors #'component-match-p))
       (component-match-p (pathname-name pathname) (pathname-name pattern))
       (component-match-p (pathname-type pathname) (pathname-type pattern))))

(defun subdirectories (directory)
  (remove-if #'pathname-name (directory-entries directory)))

(defun last-directory-name (directory)
  (car (last (pathname-directory directory))))

(defun matching-directories (directory steps)
  "The existing directories that the wild STEPS lead to from DIRECTORY."
  (let ((step (car steps)))
    (flet ((descend (directories steps)
             (mapcan (lambda (inner) (matching-directories inner steps)) directories)))
      (cond ((not (probe-file directory)) '())
            ((null steps) (list directory))
            ((eq step :wild-inferiors)
             ;; A link to a directory is not followed, since it may lead in a circle.
             (let ((unlinked (remove-if-not (lambda (inner) (equal inner (truename inner)))
                                            (subdirectories (truename directory)))))
               (append (matching-directories directory (cdr steps)) (descend unlinked steps))))
            ((wild-component-p step)
             (descend (remove-if-not (lambda (inner) (component-match-p (last-directory-name inner) step))
                                     (subdirectories directory))
                      (cdr steps)))
            (t (matching-directories (merge-pathnames (make-pathname :directory (list :relative step)) directory)
                                     (cdr steps)))))))

(defun entry-match-p (entry pattern)
  "Whether the last part of ENTRY, a file or a directory, fits the name and type of PATTERN."
  (let ((file (if (pathname-name entry) entry (pathname (last-directory-name entry)))))
    (and (component-match-p (pathname-name file) (pathname-name pattern))
         (if (pathname-type pattern)
             (component-match-p (pathname-type file) (pathname-type pattern))
             (null (pathname-type file))))))

(defun directory (pattern &key &allow-other-keys)
  "The true names of the files that fit PATTERN, in order."
  (let* ((pattern (merge-pathnames pattern))
         (steps (or (pathname-directory pattern) '(:relative)))
         (found (matching-directories (make-pathname :directory (list (car steps))) (cdr steps))))
    (when (pathname-name pattern)
      (setq found (remove-if-not (lambda (entry) (entry-match-p entry pattern))
                                 (mapcan #'directory-entries found))))
    (sort (remove-duplicates (remove nil (mapcar #'probe-file found)) :test #'equal) #'string< :key #'namestring)))
