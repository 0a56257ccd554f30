;;;; The macros on streams, and the functions that are built on those of src/lisp/io/.

(in-package :sys)

(defmacro with-open-stream ((variable stream) &body body)
  "Runs BODY with VARIABLE bound to STREAM, which is then closed; aborted, if BODY does not finish."
  (let ((opened (gensym "STREAM")) (aborted (gensym "ABORTED")))
    `(let ((,opened ,stream) (,aborted t))
       (unwind-protect (multiple-value-prog1 (let ((,variable ,opened)) ,@body)
                         (setq ,aborted nil))
         (when ,opened (close ,opened :abort ,aborted))))))

(defmacro with-open-file ((variable file &rest options) &body body)
  "Runs BODY with VARIABLE bound to a stream on FILE. The OPTIONS are those of `open'."
  `(with-open-stream (,variable (open ,file ,@options)) ,@body))

(defmacro with-input-from-string ((variable string &key index (start 0) end) &body body)
  "Runs BODY with VARIABLE bound to a stream that reads STRING. The place INDEX learns how far it read."
  (let ((stream (gensym "STREAM")))
    `(let ((,stream (make-string-input-stream ,string ,start ,end)))
       (multiple-value-prog1 (let ((,variable ,stream)) ,@body)
         ,@(and index `((setf ,index (string-input-index ,stream))))))))

(defmacro with-output-to-string ((variable &optional string &key element-type) &body body)
  "The text that BODY writes to VARIABLE. Given STRING, adds the text to it and returns the values of BODY."
  (declare (ignore element-type))
  (let ((stream (gensym "STREAM")))
    (if string
        `(let ((,variable (make-appending-stream ,string))) ,@body)
        `(let ((,stream (make-string-output-stream)))
           (let ((,variable ,stream)) ,@body)
           (get-output-stream-string ,stream)))))

(defun synonym-stream-symbol (stream)
  "The variable that a synonym stream stands for."
  (first (stream-parts stream)))

(defun two-way-stream-input-stream (stream)
  "The stream that a two-way stream reads."
  (first (stream-parts stream)))

(defun two-way-stream-output-stream (stream)
  "The stream that a two-way stream writes."
  (second (stream-parts stream)))

(defun echo-stream-input-stream (stream)
  "The stream that an echo stream reads."
  (first (stream-parts stream)))

(defun echo-stream-output-stream (stream)
  "The stream that an echo stream writes."
  (second (stream-parts stream)))

(defun listen (&optional stream)
  "Whether a character can be read without waiting."
  (and (not (input-may-block-p stream)) (peek-char nil stream nil) t))

(defun read-char-no-hang (&optional stream (eof-error-p t) eof-value recursive-p)
  "Like `read-char', but nil if that might have to wait."
  (and (not (input-may-block-p stream)) (read-char stream eof-error-p eof-value recursive-p)))

(defun read-delimited-list (delimiter &optional stream recursive-p)
  "The forms up to the character DELIMITER."
  (declare (ignore recursive-p))
  (do ((forms '() (cons (read-preserving-whitespace stream) forms)))
      ((char= (peek-char t stream) delimiter) (read-char stream) (nreverse forms))))

(defun read-sequence (sequence stream &key (start 0) end)
  "Fills SEQUENCE from STREAM, and returns the index of the first element that was not filled."
  (let ((reader (if (or (stringp sequence) (eq (stream-element-type stream) 'character)) #'read-char #'read-byte))
        (end (or end (length sequence)))
        (tail (and (listp sequence) (nthcdr start sequence))))
    (do ((index start (1+ index))) ((>= index end) index)
      (let ((item (or (funcall reader stream nil) (return index))))
        (if (listp sequence)
            (rplaca (shiftf tail (cdr tail)) item)
            (setf (aref sequence index) item))))))

(defun write-sequence (sequence stream &key (start 0) end)
  "Writes the characters or bytes of SEQUENCE."
  (if (stringp sequence)
      (write-string sequence stream :start start :end end)
      (map nil (lambda (item) (if (characterp item) (write-char item stream) (write-byte item stream)))
           (subseq sequence start end)))
  sequence)

(defun file-string-length (stream object)
  "How many bytes a string or character takes in STREAM."
  (if (eq (stream-external-format stream) :latin-1)
      (length (string object))
      (reduce #'+ (string object)
              :key (lambda (char) (1+ (count (char-code char) '(#x80 #x800 #x10000) :test #'>=))))))

(defun query-until-answered (yes no control arguments)
  (loop
    (format *query-io* "~&~@[~? ~]" control arguments)
    (format *query-io* "(~A or ~A) " yes no)
    (let ((answer (string-trim " " (read-line *query-io*))))
      (cond ((string-equal answer yes) (return t))
            ((string-equal answer no) (return nil))))))

(defun y-or-n-p (&optional control &rest arguments)
  "Asks a question until the answer is y or n."
  (query-until-answered "y" "n" control arguments))

(defun yes-or-no-p (&optional control &rest arguments)
  "Asks a question until the answer is yes or no."
  (query-until-answered "yes" "no" control arguments))
