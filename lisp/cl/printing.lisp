;;;; The printing macros. Those of the pretty printer work, but break a line only where it is mandatory.

(in-package :sys)

(defvar *print-right-margin* nil
  "The line width for the pretty printer, or nil for the default.")

(defvar *print-miser-width* nil
  "Accepted for portable programs; the printer has no miser style.")

(defvar *print-lines* nil
  "Accepted for portable programs; the printer does not count lines.")

(defvar *load-verbose* nil
  "Accepted for portable programs; `load' prints nothing of its own.")

(defvar *load-print* nil
  "Accepted for portable programs; `load' prints nothing of its own.")

(defmacro with-standard-io-syntax (&body body)
  "Runs BODY with the standard settings of the reader and the printer."
  `(let ((*package* (find-package :cl-user))
         (*print-array* t) (*print-base* 10) (*print-case* :upcase) (*print-circle* nil) (*print-escape* t)
         (*print-gensym* t) (*print-length* nil) (*print-level* nil) (*print-pretty* nil) (*print-radix* nil)
         (*print-readably* t) (*read-base* 10) (*read-eval* t))
     ,@body))

(defun print-unreadably (object stream typep identityp describer)
  (when *print-readably*
    (error 'print-not-readable :object object))
  (write-string "#<" stream)
  (when typep
    (prin1 (type-of object) stream)
    (write-char #\Space stream))
  (when describer
    (funcall describer))
  (when identityp
    (when describer (write-char #\Space stream))
    (write-string (format nil "{~X}" (object-address object)) stream))
  (write-char #\> stream)
  nil)

(defmacro print-unreadable-object ((object stream &key type identity) &body body)
  "Prints #<…> around what BODY prints, with the TYPE and IDENTITY of OBJECT if they are wanted."
  `(print-unreadably ,object ,stream ,type ,identity ,(and body `(lambda () ,@body))))

(defmacro formatter (control)
  "A function of a stream and arguments that formats them by CONTROL, and returns those left over."
  `(lambda (stream &rest arguments) (format-leaving-rest stream ,control arguments)))

(defun pprint (object &optional stream)
  "Prints OBJECT on a new line, with *print-pretty* true."
  (terpri stream)
  (write object :stream stream :pretty t :escape t)
  (values))

(defun pprint-newline (kind &optional stream)
  "Breaks the line if KIND is :mandatory."
  (when (and *print-pretty* (eq kind :mandatory))
    (terpri stream)))

(defun pprint-indent (relative-to amount &optional stream)
  "Accepted for portable programs; logical blocks are not indented."
  (declare (ignore relative-to amount stream)))

(defun pprint-tab (kind column step &optional stream)
  "Moves to a column, as the directive ~T does."
  (when *print-pretty*
    (format (if (eq stream t) *terminal-io* (or stream t))
            (if (member kind '(:line :section)) "~v,vT" "~v,v@T") column step)))

(defun print-logical-block (object stream prefix suffix printer)
  "Calls PRINTER on a function that takes the next element of OBJECT, and on one that stops if there is none."
  (if (listp object)
      (let ((count 0))
        (write-string prefix stream)
        (block elements
          (flet ((next ()
                   (cond ((not (listp object)) (write-string ". " stream) (write object :stream stream))
                         ((eql (1- (incf count)) *print-length*) (write-string "..." stream))
                         (t (return-from next (pop object))))
                   (return-from elements)))
            (funcall printer #'next (lambda () (unless object (return-from elements))))))
        (write-string suffix stream))
      (write object :stream stream))
  nil)

(defmacro pprint-logical-block ((stream object &key (prefix "") per-line-prefix (suffix "")) &body body)
  "Prints PREFIX, what BODY prints with `pprint-pop' taking the elements of OBJECT, and SUFFIX."
  (let ((next (gensym "NEXT")) (stop (gensym "STOP")))
    `(print-logical-block ,object ,stream ,(or per-line-prefix prefix) ,suffix
                          (lambda (,next ,stop)
                            (flet ((pprint-pop () (funcall ,next))
                                   (pprint-exit-if-list-exhausted () (funcall ,stop)))
                              ,@body)))))

(defun pprint-fill (stream list &optional (parenthesized t) at-sign)
  "Prints the elements of LIST with spaces between them."
  (declare (ignore at-sign))
  (pprint-logical-block (stream list :prefix (if parenthesized "(" "") :suffix (if parenthesized ")" ""))
    (pprint-exit-if-list-exhausted)
    (loop (write (pprint-pop) :stream stream)
          (pprint-exit-if-list-exhausted)
          (write-char #\Space stream))))

(defun pprint-linear (stream list &optional (parenthesized t) at-sign)
  "Prints the elements of LIST with spaces between them."
  (pprint-fill stream list parenthesized at-sign))
