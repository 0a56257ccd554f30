;;;; Identities on seeded random data. Each test gives the cases that break one.

(defvar *seed* 1)

(defun draw (limit)
  (setq *seed* (mod (+ (* *seed* 6364136223846793005) 1442695040888963407) (expt 2 64)))
  (mod (ash *seed* -33) limit))

(defun draw-integer ()
  "An integer next to a power of two, so that results cross the limits of fixnums."
  (* (if (zerop (draw 2)) 1 -1) (+ (ash 1 (elt '(0 2 31 32 61 62 63 64 130) (draw 9))) (draw 5) -2)))

(expect (loop repeat 400
              for a = (draw-integer) for b = (draw-integer) for shift = (draw 70)
              unless (and (eql (- (+ a b) b) a)
                          (eql (+ (logand a b) (logior a b)) (+ a b))
                          (eql (* (gcd a b) (lcm a b)) (abs (* a b)))
                          (eql (ash a shift) (* a (expt 2 shift)))
                          (eql (ash a (- shift)) (floor a (expt 2 shift)))
                          (or (zerop b)
                              (loop for rounding in '(floor ceiling truncate round)
                                    for (quotient remainder) = (multiple-value-list (funcall rounding a b))
                                    always (and (eql (+ (* quotient b) remainder) a)
                                                (< (abs remainder) (abs b))
                                                (eql quotient (funcall rounding (/ a b)))))))
                collect (list a b shift))
        nil)

(expect (loop repeat 100
              for x = (/ (- (draw 100000) 50000) (+ 1d0 (draw 1000)))
              unless (= x (float (rationalize x) 1d0) (float (rational x) 1d0)) collect x)
        nil)

(expect (loop for size below 40
              for pairs = (loop for index below size collect (cons (draw 5) index))
              unless (equal (stable-sort (copy-list pairs) #'< :key #'car)
                            (loop for key below 5 append (remove key pairs :key #'car :test-not #'=)))
                collect pairs)
        nil)

(expect (loop with table = (make-hash-table :test #'equal) and alist = nil
              repeat 1500
              for key = (list (draw 40))
              do (setq alist (remove key alist :key #'car :test #'equal))
              if (zerop (draw 3)) do (remhash key table)
                else do (push (cons key (setf (gethash key table) (draw 100))) alist)
              unless (and (= (hash-table-count table) (length alist))
                          (loop for (key . value) in alist always (eql (gethash key table) value)))
                collect key)
        nil)

(expect (loop repeat 100
              for time = (* (draw 100000) (draw 100000))
              for (second minute hour day month year) = (multiple-value-list (decode-universal-time time 0))
              unless (= time (encode-universal-time second minute hour day month year 0)) collect time)
        nil)
