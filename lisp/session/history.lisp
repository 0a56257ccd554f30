;;;; Looking back at the session's labels, and waiting for the user.
(in-package :maxima)

(defmvar $prompt '$_
  "What `demo` and `playback(slow)` print when they wait.
Example: prompt => _")

(defun input-label-p (label)
  (let ((prefix (symbol-name $inchar))
        (name (symbol-name label)))
    (and (eql (mismatch prefix name) (length prefix)) (digit-char-p (char name (length prefix))))))

(defun pause-for-user ()
  "Waits for a line of input, and returns false if it asks to stop."
  (format t "~&~A" ($sconcat $prompt))
  (finish-output)
  (let ((line (read-line *standard-input* nil "")))
    (fresh-line)
    (not (member (string-trim " ;$" line) '("end" "eof") :test #'string=))))

(defun play-back-label (label options)
  (terpri)
  (cond ((input-label-p label)
         (format t "(~A) " ($sconcat label))
         (mgrind (symbol-value label) nil)
         (write-line (if (or $grind (member '$grind options)) "$" ";")))
        (t (displa (list '(mlabel) label (symbol-value label))))))

(defmspec $playback (form)
  "`playback()`, `playback(n)`, `playback([m, n])`
Shows all labelled expressions again, or the last `n`, or those of some lines. Further arguments may be `input`
for inputs only, `time` (with the time that each took), `grind` and `slow` (wait after each result).
Example: playback([900, 999]) => done"
  (let ((labels (reverse (cdr $labels)))
        (options (cdr form)))
    (when (and labels (input-label-p (second $labels)))
      (setq labels (butlast labels)))
    (dolist (option options)
      (cond ((typep option '(integer 0)) (setq labels (last labels option)))
            ((line-range-p option) (setq labels (labels-in-range option)))
            ((not (member option '($input $slow $time $showtime $grind $all)))
             (merror "playback: expected a count, [m, n], input, slow, time or grind; found: ~M" option))))
    (dolist (label (remove-if-not (if (member '$input options) #'input-label-p #'boundp) labels) '$done)
      (when (and (get label 'time) (intersection '($time $showtime) options))
        (mtell "Time = ~M seconds~%" (get label 'time)))
      (play-back-label label options)
      (when (and (member '$slow options) (not (input-label-p label)) (not (pause-for-user)))
        (return '$done)))))

(defmspec $time (form)
  "`time(%o1, ..., %on)`
The processor time in seconds that each of these results took, or `unknown`.
Example: time(x) => [unknown]"
  (cons '(mlist simp)
        (mapcar (lambda (label) (or (and (member label (cdr $labels)) (get label 'time)) '$unknown)) (cdr form))))

(defmfun $readonly (&rest items)
  "`readonly(item_1, ..., item_n)`
Prints the items, then reads an expression from the user and returns it without evaluating it."
  (retrieve (format nil "~{~A ~}" (mapcar #'$sconcat items)) nil))

(defmfun $read (&rest items)
  "`read(item_1, ..., item_n)`
Prints the items, then reads an expression from the user and returns its value."
  (meval (apply #'$readonly items)))

(defmfun $demo (file)
  "`demo(file)`
Runs a file as `batch` does, but waits for a line of input after each statement; `end;` stops it.
The file is looked for by `file_search_demo`."
  ($batch file '$demo))
