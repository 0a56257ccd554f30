;;;; Maxima's functions on streams: opening and closing, reading and writing, and positions.

(in-package :maxima)

(defmvar $stdin (make-synonym-stream '*standard-input*)
  "The stream of standard input.
Example: stringp(stdin) => false")

(defmvar $stdout (make-synonym-stream '*standard-output*)
  "The stream of standard output.
Example: printf(stdout, \"\") => false")

(defmvar $stderr (make-synonym-stream '*error-output*)
  "The stream for error messages.
Example: printf(stderr, \"\") => false")

(defun checked-stream (caller object &optional direction)
  "OBJECT, which CALLER needs to be a stream. With DIRECTION, :input or :output, it must be open for that."
  (cond ((not (streamp object)) (merror "~M: argument must be a stream; found: ~M" caller object))
        ((null direction) object)
        ((not (open-stream-p object)) (merror "~M: the stream is closed." caller))
        ((if (eq direction :input) (input-stream-p object) (output-stream-p object)) object)
        (t (merror "~M: argument must be an ~M stream; found: ~M" caller (string-downcase direction) object))))

(defun binary-stream-p (stream)
  "Whether STREAM carries bytes and not characters."
  (not (eq (stream-element-type stream) 'character)))

(defun open-file-for (caller file direction &rest options)
  "A stream on FILE for the function CALLER. DIRECTION and OPTIONS are those of `open'."
  (unless (or (stringp file) (pathnamep file))
    (merror "~M: the file name must be a string; found: ~M" caller file))
  (or (apply #'open file :direction direction :if-does-not-exist (if (eq direction :input) nil :create) options)
      (merror "~M: file does not exist: ~M" caller file)))

(defmfun $openr (file &optional (encoding "utf-8"))
  "`openr(file)`, `openr(file, encoding)`
A stream that reads the text of a file. The encoding is UTF-8 unless one is named, as for `octets_to_string`.
Example: errcatch(openr(\"no such file\")) => []"
  (if (equalp encoding "utf-8")
      (open-file-for '$openr file :input)
      (with-open-stream (bytes (open-file-for '$openr file :input :element-type '(unsigned-byte 8)))
        (make-string-input-stream
         ($octets_to_string (cons '(mlist) (loop for byte = (read-byte bytes nil) while byte collect byte))
                            encoding)))))

(defmfun $openw (file)
  "`openw(file)`
A stream that writes text to a file, which is made or emptied.
Example: close(openw(\"/dev/null\")) => true"
  (open-file-for '$openw file :output :if-exists :truncate))

(defmfun $opena (file)
  "`opena(file)`
A stream that adds text to the end of a file, which is made if need be.
Example: close(opena(\"/dev/null\")) => true"
  (open-file-for '$opena file :output :if-exists :append))

(defmfun $openr_binary (file)
  "`openr_binary(file)`
A stream that reads the bytes of a file.
Example: readbyte(openr_binary(\"/dev/null\")) => false"
  (open-file-for '$openr_binary file :input :element-type '(unsigned-byte 8)))

(defmfun $openw_binary (file)
  "`openw_binary(file)`
A stream that writes bytes to a file, which is made or emptied.
Example: close(openw_binary(\"/dev/null\")) => true"
  (open-file-for '$openw_binary file :output :if-exists :truncate :element-type '(unsigned-byte 8)))

(defmfun $opena_binary (file)
  "`opena_binary(file)`
A stream that adds bytes to the end of a file, which is made if need be.
Example: close(opena_binary(\"/dev/null\")) => true"
  (open-file-for '$opena_binary file :output :if-exists :append :element-type '(unsigned-byte 8)))

(defmfun $close (stream)
  "`close(stream)`
Closes a stream, after writing out what it still holds.
Example: close(make_string_output_stream()) => true"
  (close (checked-stream '$close stream)))

(defmfun $flush_output (stream)
  "`flush_output(stream)`
Writes out what an output stream still holds.
Example: flush_output(stdout) => true"
  (finish-output (checked-stream '$flush_output stream :output))
  t)

(defmfun $flength (stream)
  "`flength(stream)`
The number of bytes in the file of an open stream.
Example: flength(openr(\"/dev/null\")) => 0"
  (file-length (checked-stream '$flength stream)))

(defmfun $fposition (stream &optional position)
  "`fposition(stream)`, `fposition(stream, position)`
The position in a stream, counted from 1. Given a position, moves there and tells whether it could.
Example: block([s: make_string_input_stream(\"abc\")], readchar(s), fposition(s)) => 2"
  (checked-stream '$fposition stream)
  (cond ((null position) (let ((offset (file-position stream))) (and offset (1+ offset))))
        ((and (integerp position) (plusp position)) (file-position stream (1- position)))
        (t (merror "fposition: the position must be a positive integer; found: ~M" position))))

(defmfun $readline (stream)
  "`readline(stream)`
The rest of the current line of a stream, or `false` at its end.
Example: readline(make_string_input_stream(\"one line\")) => \"one line\""
  (values (read-line (checked-stream '$readline stream :input) nil)))

(defmfun $readchar (stream)
  "`readchar(stream)`
The next character of a stream, or `false` at its end.
Example: readchar(make_string_input_stream(\"xy\")) => \"x\""
  (let ((char (read-char (checked-stream '$readchar stream :input) nil)))
    (and char (string char))))

(defmfun $readbyte (stream)
  "`readbyte(stream)`
The next byte of a binary stream, or `false` at its end.
Example: readbyte(openr_binary(\"/dev/null\")) => false"
  (read-byte (checked-stream '$readbyte stream :input) nil))

(defmfun $writebyte (byte stream)
  "`writebyte(byte, stream)`
Writes an integer from 0 to 255 to a binary stream, and returns it.
Example: writebyte(65, openw_binary(\"/dev/null\")) => 65"
  (unless (and (integerp byte) (<= 0 byte 255))
    (merror "writebyte: the byte must be an integer from 0 to 255; found: ~M" byte))
  (write-byte byte (checked-stream '$writebyte stream :output)))

(defmfun $make_string_input_stream (text &optional (start 1) end)
  "`make_string_input_stream(text)`, `make_string_input_stream(text, start, end)`
A stream that reads a string, from position `start` to just before `end`.
Example: readline(make_string_input_stream(\"stream\", 2, 5)) => \"tre\""
  (unless (stringp text)
    (merror "make_string_input_stream: argument must be a string; found: ~M" text))
  (let ((end (or end (1+ (length text)))))
    (unless (and (integerp start) (integerp end) (<= 1 start end (1+ (length text))))
      (merror "make_string_input_stream: improper start or end index: ~M, ~M" start end))
    (make-string-input-stream text (1- start) (1- end))))

(defmfun $make_string_output_stream ()
  "`make_string_output_stream()`
A stream that gathers text for `get_output_stream_string`.
Example: get_output_stream_string(make_string_output_stream()) => \"\""
  (make-string-output-stream))

(defmfun $get_output_stream_string (stream)
  "`get_output_stream_string(stream)`
Takes out the text that a string output stream has gathered.
Example: block([s: make_string_output_stream()], printf(s, \"~d\", 12), get_output_stream_string(s)) => \"12\""
  (get-output-stream-string (checked-stream '$get_output_stream_string stream :output)))

(defmvar $newline (string #\Newline))

(defmfun $newline (&optional (stream *standard-output*))
  "`newline()`, `newline(stream)`
Ends the line on standard output or on a stream. As a variable, `newline` is the character that ends a line.
Example: cint(newline) => 10"
  (terpri (checked-stream '$newline stream :output)))

(defmfun $freshline (&optional (stream *standard-output*))
  "`freshline()`, `freshline(stream)`
Ends the line on standard output or on a stream unless it is empty, and tells whether it did.
Example: freshline(make_string_output_stream()) => false"
  (fresh-line (checked-stream '$freshline stream :output)))
