;;;; Calendar time. The default time zone is UTC. Dates follow the Gregorian calendar, counted in
;;;; years that start on 1 March, so that a leap day comes last.

(in-package :sys)

(defconstant internal-time-units-per-second 1000000)

(defun days-since-1900 (year month day)
  (multiple-value-bind (carry month) (floor (- month 3) 12)
    (let ((year (+ year carry)))
      (+ (* 365 year) (floor year 4) (- (floor year 100)) (floor year 400)
         (floor (+ (* 153 month) 2) 5) day -693902))))

(defun encode-universal-time (second minute hour day month year &optional zone)
  (let ((year (if (<= 0 year 99)
                  (let ((earliest (- (nth-value 5 (get-decoded-time)) 50)))
                    (+ earliest (mod (- year earliest) 100)))
                  year)))
    (+ second (* 60 minute) (* 3600 (+ hour (or zone 0) (* 24 (days-since-1900 year month day)))))))

(defun decode-universal-time (time &optional zone)
  (multiple-value-bind (days seconds) (floor (- time (* 3600 (or zone 0))) 86400)
    (let* ((year (loop for year downfrom (+ 1901 (floor (* days 400) 146097))
                       when (<= (days-since-1900 year 1 1) days) return year))
           (month (loop for month downfrom 12
                        when (<= (days-since-1900 year month 1) days) return month)))
      (values (mod seconds 60) (mod (floor seconds 60) 60) (floor seconds 3600)
              (- days (days-since-1900 year month 0)) month year (mod days 7) nil (or zone 0)))))

(defun get-decoded-time ()
  (decode-universal-time (get-universal-time)))

(defun call-timed (function)
  (let ((real (get-internal-real-time))
        (run (get-internal-run-time)))
    (multiple-value-prog1 (funcall function)
      (format *trace-output* "~&Evaluation took ~,3F seconds of real time and ~,3F seconds of run time.~%"
              (/ (- (get-internal-real-time) real) 1d6)
              (/ (- (get-internal-run-time) run) 1d6)))))

(defmacro time (form)
  `(call-timed (lambda () ,form)))
