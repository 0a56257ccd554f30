;;;; The printing macros, and the interface of the pretty printer (src/lisp/printer/layout.rs).

(in-package :sys)

(defvar *print-lines* nil
  "Accepted for portable programs; the printer does not count lines.")

(defvar *read-default-float-format* 'double-float
  "The type of the floats that are read and printed. Every float is a double, whatever this says.")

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
  "Marks where a logical block may be broken. KIND is :linear, :fill, :miser or :mandatory."
  (when *in-logical-block*
    (write-string (layout-mark kind) stream))
  nil)

(defun pprint-indent (relative-to amount &optional stream)
  "Indents the next lines of a logical block by AMOUNT from its start (:block) or from here (:current)."
  (when *in-logical-block*
    (write-string (layout-mark relative-to (round amount)) stream))
  nil)

(defun pprint-tab (kind column step &optional stream)
  "Moves to a column, as the directive ~T does."
  (when *print-pretty*
    (format (if (eq stream t) *terminal-io* (or stream t))
            (if (member kind '(:line :section)) "~v,vT" "~v,v@T") column step)))

(defun print-block-elements (list stream printer)
  "Calls PRINTER on STREAM, a function that takes the next element of LIST, and one that stops at its end."
  (let ((count 0))
    (flet ((next ()
             (cond ((not (listp list)) (write-string ". " stream) (write list :stream stream))
                   ((eql (1- (incf count)) *print-length*) (write-string "..." stream))
                   (t (return-from next (pop list))))
             (return-from print-block-elements)))
      (funcall printer stream #'next (lambda () (unless list (return-from print-block-elements)))))))

(defun print-logical-block (object stream prefix suffix printer)
  (if (listp object)
      (let ((marked (with-output-to-string (collector)
                      (let ((*in-logical-block* t))
                        (format collector "~A~A" prefix (layout-mark :open))
                        (print-block-elements object collector printer)
                        (format collector "~A~A" (layout-mark :close) suffix)))))
        (write-string (if *in-logical-block* marked (lay-out marked (output-column stream))) stream))
      (write object :stream stream))
  nil)

(defmacro pprint-logical-block ((stream object &key (prefix "") per-line-prefix (suffix "")) &body body)
  "Prints PREFIX, what BODY prints with `pprint-pop' taking the elements of OBJECT, and SUFFIX."
  (let ((variable (case stream ((nil) '*standard-output*) ((t) '*terminal-io*) (otherwise stream)))
        (next (gensym "NEXT"))
        (stop (gensym "STOP")))
    `(print-logical-block ,object ,variable ,(or per-line-prefix prefix) ,suffix
                          (lambda (,variable ,next ,stop)
                            (flet ((pprint-pop () (funcall ,next))
                                   (pprint-exit-if-list-exhausted () (funcall ,stop)))
                              ,@body)))))

(defun print-with-newlines (stream list parenthesized kind)
  (pprint-logical-block (stream list :prefix (if parenthesized "(" "") :suffix (if parenthesized ")" ""))
    (pprint-exit-if-list-exhausted)
    (loop (write (pprint-pop) :stream stream)
          (pprint-exit-if-list-exhausted)
          (write-char #\Space stream)
          (pprint-newline kind stream))))

(defun pprint-fill (stream list &optional (parenthesized t) at-sign)
  "Prints LIST with as many elements on each line as fit."
  (declare (ignore at-sign))
  (print-with-newlines stream list parenthesized :fill))

(defun pprint-tabular (stream list &optional (parenthesized t) at-sign (width 16))
  "Prints LIST like `pprint-fill', with each element but the last padded to a multiple of WIDTH."
  (flet ((padded (tail)
           (let ((text (write-to-string (car tail))))
             (format nil "~vA" (if (cdr tail) (1- (* width (ceiling (1+ (length text)) width))) 0) text))))
    (if (listp list)
        (let ((cells (maplist #'padded list)) (*print-escape* nil) (*print-readably* nil))
          (pprint-fill stream cells parenthesized at-sign))
        (write list :stream stream))))

(defun describe (object &optional stream)
  "Prints what OBJECT is, and for a symbol its value, function and properties."
  (let ((stream (if (eq stream t) *terminal-io* (or stream *standard-output*))))
    (format stream "~&~S~%  [~(~S~)]~%" object (type-of object))
    (when (symbolp object)
      (when (boundp object)
        (format stream "Value: ~S~%" (symbol-value object)))
      (when (fboundp object)
        (format stream "Names a ~:[function~;macro~].~%~@[~A~%~]"
                (macro-function object) (documentation object 'function)))
      (format stream "~@[Properties:~%~{  ~S: ~S~%~}~]" (symbol-plist object)))
    (values)))

(defun pprint-linear (stream list &optional (parenthesized t) at-sign)
  "Prints LIST on one line, or with each element on its own."
  (declare (ignore at-sign))
  (print-with-newlines stream list parenthesized :linear))
