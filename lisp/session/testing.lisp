;;;; batch(file, test): checks the inputs of a file against the results that follow them.
;;;;
;;;; An expected result is simplified and loses its quotes, but is not evaluated. It must have the same
;;;; structure as the result.
(in-package :maxima)

(defmvar $float_approx_equal_tolerance (scale-float 1d0 -50)
  "How far apart, relative to their size, two floats may be for `float_approx_equal` and in tests.")

(defun within-tolerance-p (x y tolerance)
  "Whether the rationals X and Y differ by at most TOLERANCE times the power of two below the smaller one."
  (let ((smaller (min (abs x) (abs y))))
    (or (= x y)
        (and (plusp smaller)
             (let ((power (expt 2 (- (integer-length (numerator smaller)) (integer-length (denominator smaller))))))
               (<= (abs (- x y)) (* tolerance power)))))))

(defmfun $float_approx_equal (x y)
  "`float_approx_equal(x, y)`
Whether `x` and `y` are numbers that, as floats, agree within `float_approx_equal_tolerance`.
Example: float_approx_equal(1/3, 0.3333333333333333b0) => true
Example: float_approx_equal(0.1 + 0.2, 0.3) => true"
  (and (mnump x)
       (mnump y)
       (within-tolerance-p (rational ($float x)) (rational ($float y))
                           (* 2 (rational ($float $float_approx_equal_tolerance))))))

(defmfun $bfloat_approx_equal (x y)
  "`bfloat_approx_equal(x, y)`
Whether `x` and `y` are bigfloats that agree in all but their last five bits.
Example: bfloat_approx_equal(0.1b0 + 0.2b0, 0.3b0) => true"
  (flet ((bits (number) (first (last (first number))))
         (exact (number) (* (second number) (expt 2 (- (third number) (first (last (first number))))))))
    (and ($bfloatp x)
         ($bfloatp y)
         (within-tolerance-p (exact x) (exact y) (expt 2 (- 5 (min (bits x) (bits y))))))))

(defun all-approx-alike (expected results)
  (and (= (length expected) (length results))
       (every #'approx-alike expected results)))

(defun same-operator-p (expected result)
  (and (eq (not (member 'array (first expected))) (not (member 'array (first result))))
       (eq (verb-of (caar expected)) (verb-of (caar result)))))

(defun approx-alike (expected result)
  "Whether two expressions are the same but for rounding, and for operators being nouns or verbs."
  (cond ((or (specrepp expected) (specrepp result)) (approx-alike (specrepcheck expected) (specrepcheck result)))
        ((floatp expected) (and (floatp result) ($float_approx_equal expected result)))
        ((or (atom expected) (atom (first expected))) (equal expected result))
        ((eq (caar expected) 'mquote) (approx-alike (simplify (second expected)) result))
        ((or (atom result) (atom (first result))) nil)
        (($bfloatp expected) ($bfloat_approx_equal expected result))
        ((not (same-operator-p expected result)) nil)
        ((eq (caar expected) 'lambda)
         (all-approx-alike (mapcar #'simplify (rest expected)) (mapcar #'simplify (rest result))))
        (t (all-approx-alike (rest expected) (rest result)))))

(defun run-problem (number input stream)
  "Evaluates INPUT, reads the expected result from STREAM, and says whether they agree."
  (format t "~&~%********************** Problem ~D ***************~%Input:~%" number)
  (call-printing-errors (lambda () (displa input)) nil)
  (format t "~&~%~%Result:~%")
  (finish-output)
  (let ((result (call-printing-errors (lambda () (meval* input)) 'error-catch)))
    (setq $% result)
    (call-printing-errors (lambda () (displa result)) nil)
    (multiple-value-bind (expected line) (read-statement stream)
      (unless line
        (merror "batch: problem ~M has no expected result." number))
      (let ((correct (and (not (eq result 'error-catch))
                          (call-printing-errors
                           (lambda () (approx-alike (simplify (copy-tree expected)) (simplify result)))
                           nil))))
        (if correct
            (format t "~&~%... Which was correct.~%")
            (progn (format t "~&~%This differed from the expected result:~%")
                   (call-printing-errors (lambda () (displa expected)) nil)))
        (finish-output)
        correct))))

(defun run-test-file (stream name)
  "Runs every problem in STREAM. Returns [] if all pass, and otherwise [NAME, failed numbers...].
Meanwhile `file_search_tests` covers the folder of NAME."
  (let ((*answer-stream* stream)
        ($file_search_tests (append $file_search_tests
                                    (list (format nil "~A$$$.{mac,lisp}" (directory-namestring name)))))
        (errcatch t)
        (count 0)
        (failed '()))
    (declare (special errcatch))
    (loop (multiple-value-bind (input line) (read-statement stream)
            (unless line (return))
            (unless (run-problem (incf count) input stream)
              (push count failed))))
    (setq failed (nreverse failed))
    (format t "~&~%~D/~D tests passed~%" (- count (length failed)) count)
    (when failed
      (format t "~%The following ~D problem~:P failed: (~{~D~^ ~})~%" (length failed) failed))
    (cons '(mlist simp) (and failed (cons name failed)))))

(defmvar $testsuite_files (list '(mlist simp))
  "The files that `run_testsuite` runs. An entry `[file, n_1, ...]` names problems that are known to fail."
  no-reset)

(defmvar $share_testsuite_files (list '(mlist simp))
  "The further files that `run_testsuite(share_tests = true)` runs."
  no-reset)

(defun test-entry-name (entry)
  (file-name-text "run_testsuite" (if ($listp entry) (second entry) entry)))

(defun chosen-test-entries (tests share)
  (let ((known (append (unless (eq share '$only) (cdr $testsuite_files)) (when share (cdr $share_testsuite_files)))))
    (if tests
        (mapcar (lambda (test) (or (find (test-entry-name test) known :key #'test-entry-name :test #'string=) test))
                (if ($listp tests) (cdr tests) (list tests)))
        known)))

(defun run-suite-file (entry display-all display-known time)
  "Runs one entry of `testsuite_files`. Returns the problems that failed unexpectedly, and how many there are in all."
  (let ((file (find-file-or-fail "run_testsuite" (test-entry-name entry) '($file_search_tests)))
        (known (and ($listp entry) (cddr entry)))
        (start ($elapsed_run_time))
        (errcatch t)
        (count 0)
        (failed '()))
    (declare (special errcatch))
    (format t "~&Running tests in ~A: " (test-entry-name entry))
    (with-open-file (*answer-stream* file)
      (loop (multiple-value-bind (input line) (read-statement *answer-stream*)
              (unless line (return))
              (let* ((before ($elapsed_run_time))
                     (report (make-string-output-stream))
                     (correct (let ((*standard-output* report)) (run-problem (incf count) input *answer-stream*))))
                (unless (or correct (member count known))
                  (push count failed))
                (when (or display-all (and (not correct) (or display-known (not (member count known)))))
                  (format t "~&~A" (get-output-stream-string report)))
                (when (and display-all (eq time '$all))
                  (format t "~&Time: ~,3F seconds~%" (- ($elapsed_run_time) before)))))))
    (format t "~D/~D tests passed~@[ (not counting ~D expected errors)~]~%"
            (- count (length failed) (length known)) (- count (length known)) (and known (length known)))
    (when time
      (format t "   using ~,3F seconds.~%" (- ($elapsed_run_time) start)))
    (values (nreverse failed) count)))

(defmfun $run_testsuite (&rest options)
  "`run_testsuite(option = value, ...)`
Runs the files in `testsuite_files`, or those in the option `tests`, as `batch(file, test)` does, and reports the
problems that fail. The other options are `display_all`, `display_known_bugs`, `time` and `share_tests`.
Example: run_testsuite(tests = []) => done"
  (dolist (option options)
    (unless (and (call-of-p option 'mequal)
                 (member (second option) '($tests $display_all $display_known_bugs $time $share_tests)))
      (merror "run_testsuite: unknown option: ~M" option)))
  (flet ((option (name) (third (find name options :key #'second))))
    (let ((total 0) (failures '()))
      (dolist (entry (chosen-test-entries (option '$tests) (option '$share_tests)))
        (multiple-value-bind (failed count)
            (run-suite-file entry (option '$display_all) (option '$display_known_bugs) (option '$time))
          (incf total count)
          (when failed
            (push (list (test-entry-name entry) failed) failures))))
      (if failures
          (format t "~%Error summary:~%~:{Error(s) found in ~A, problems: ~A~%~}" (reverse failures))
          (format t "~%No unexpected errors found out of ~:D tests.~%" total))
      '$done)))
