;;;; Clocks and dates. A time is a number of seconds since the start of 1900 in UTC, and a zone is a
;;;; number of hours east of it.
(in-package :maxima)

(defmfun $absolute_real_time ()
  "`absolute_real_time()`
The whole seconds since the start of 1900 in UTC.
Example: is(absolute_real_time() > encode_time(2020, 1, 1, 0, 0, 0)) => true"
  (get-universal-time))

(defmfun $elapsed_real_time ()
  "`elapsed_real_time()`
The seconds since the session began.
Example: floatnump(elapsed_real_time()) => true"
  (/ (get-internal-real-time) 1d6))

(defmfun $elapsed_run_time ()
  "`elapsed_run_time()`
The seconds of processor time that the session has used.
Example: floatnump(elapsed_run_time()) => true"
  (/ (get-internal-run-time) 1d6))

(defun clock-number (who number)
  "The Lisp number for a Maxima integer, fraction or float."
  (cond ((or (integerp number) (floatp number)) number)
        ((ratnump number) (/ (second number) (third number)))
        (t (merror "~A: expected an integer, a fraction or a float; found: ~M" who number))))

(defun clock-expression (number)
  (if (floatp number) number (div (numerator number) (denominator number))))

(defun local-zone-at (time)
  (/ (sys::local-time-offset (max (- (expt 2 40)) (min (expt 2 40) (- (floor time) 2208988800)))) 3600))

(defun chosen-zone (who zone time steps)
  "ZONE in whole STEPS of an hour. By default it is the local zone at TIME."
  (let ((hours (if zone (rational (clock-number who zone)) (local-zone-at time))))
    (unless (<= -24 hours 24)
      (merror "~A: the time zone must be from -24 to 24; found: ~M" who zone))
    (/ (round (* hours steps)) steps)))

(defun calendar-fields (time zone)
  "The list of the year, month, day, hours, minutes and seconds."
  (multiple-value-bind (whole fraction) (floor time)
    (multiple-value-bind (seconds minutes hours day month year) (decode-universal-time whole (- zone))
      (list year month day hours minutes (if (zerop fraction) seconds (+ seconds fraction))))))

(defun calendar-time (zone year month day hours minutes seconds)
  "The time with these fields in ZONE, or in the local zone if that is NIL. NIL if there is no such date."
  (when (and (every #'integerp (list year month day hours minutes))
             (>= year 1899) (<= 1 month 12) (<= 0 hours 23) (<= 0 minutes 59) (<= 0 seconds) (< seconds 60))
    (let ((time (+ (rational seconds) (encode-universal-time 0 minutes hours day month year 0))))
      (when (equal (subseq (calendar-fields time 0) 0 3) (list year month day))
        (- time (* 3600 (or zone (local-zone-at (- time (* 3600 (local-zone-at time)))))))))))

(defmfun $encode_time (year month day hours minutes seconds &optional zone)
  "`encode_time(year, month, day, hours, minutes, seconds, zone)`
The seconds from the start of 1900 in UTC to this moment. `zone` is in hours east, and by default the local one.
Example: encode_time(1900, 1, 2, 1, 0, 1/2, 1) => 172801/2"
  (clock-expression (or (calendar-time (and zone (chosen-zone "encode_time" zone 0 3600))
                                       year month day hours minutes (clock-number "encode_time" seconds))
                        (merror "encode_time: expected a date from 1899 on and a time of day; found: ~M"
                                (list '(mlist) year month day hours minutes seconds)))))

(defmfun $decode_time (time &optional zone)
  "`decode_time(time, zone)`
The list `[year, month, day, hours, minutes, seconds, zone]` for a time in seconds since 1900.
`zone` is in hours east of UTC, and by default the local one.
Example: decode_time(86400, -1) => [1900,1,1,23,0,0,-1]"
  (let* ((time (clock-number "decode_time" time))
         (zone (chosen-zone "decode_time" zone time 3600)))
    (cons '(mlist simp) (mapcar #'clock-expression (append (calendar-fields time zone) (list zone))))))

(defmfun $timedate (&optional (time (get-universal-time)) zone)
  "`timedate()`, `timedate(time, zone)`
The present, or a time in seconds since 1900, as text to the millisecond. `zone` is in hours east of UTC,
and by default the local one.
Example: timedate(86400, 5.5) => \"1900-01-02 05:30:00+05:30\""
  (let* ((time (rational (clock-number "timedate" time)))
         (zone (chosen-zone "timedate" zone time 60)))
    (multiple-value-bind (whole milliseconds) (floor (round (* time 1000)) 1000)
      (format nil "~{~4,'0D-~2,'0D-~2,'0D ~2,'0D:~2,'0D:~2,'0D~}~@[.~3,'0D~]~:[+~;-~]~{~2,'0D:~2,'0D~}"
              (calendar-fields whole zone) (and (not (integerp time)) milliseconds)
              (minusp zone) (multiple-value-list (floor (abs (* zone 60)) 60))))))

(defun date-fields (text)
  "The zone and then the six calendar fields that TEXT gives, or NIL."
  (let ((position 0))
    (labels ((fail () (return-from date-fields nil))
             (skip (characters)
               (when (and (< position (length text)) (find (char text position) characters))
                 (char text (1- (incf position)))))
             (digits-ahead ()
               (- (or (position-if-not #'digit-char-p text :start position) (length text)) position))
             (field (width &optional after)
               (unless (and (or (null after) (skip after)) (<= 1 width (digits-ahead)))
                 (fail))
               (parse-integer text :start position :end (incf position width)))
             (fraction ()
               (if (skip ".,") (let ((width (digits-ahead))) (/ (field width) (expt 10 width))) 0))
             (zone (sign)
               (let* ((hours (field 2))
                      (minutes (if (or (skip ":") (plusp (digits-ahead))) (field 2) 0))
                      (zone (+ hours (/ minutes 60))))
                 (cond ((or (> minutes 59) (> zone 24)) (fail))
                       ((char= sign #\-) (- zone))
                       (t zone)))))
      (let* ((date (list (field 4) (field 2 "-") (field 2 "-")))
             (clock (if (skip " T") (list (field 2) (field 2 ":") (+ (field 2 ":") (fraction))) '(0 0 0)))
             (sign (skip "+-Z"))
             (zone (and sign (if (char= sign #\Z) 0 (zone sign)))))
        (and (= position (length text)) (cons zone (append date clock)))))))

(defmfun $parse_timedate (text)
  "`parse_timedate(text)`
The seconds since 1900 for `YYYY-MM-DD`, which may be followed by `hh:mm:ss`, a fraction, and a zone such as `Z`
or `+01:00`. Gives `false` for any other text.
Example: parse_timedate(\"1900-01-02T01:00:00.5+01\") => 172801/2"
  (unless (stringp text)
    (merror "parse_timedate: expected a string; found: ~M" text))
  (let* ((fields (date-fields (string-trim '(#\Space #\Tab #\Newline #\Return) text)))
         (time (and fields (apply #'calendar-time fields))))
    (and time (clock-expression time))))
