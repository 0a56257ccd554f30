;;;; Sequences, strings, characters, arrays and hash tables.

(expect (list (length "abc") (length #(1)) (elt '(a b) 1) (subseq "hello" 1 3) (subseq '(1 2 3) 1) (reverse "abc")
              (coerce (nreverse (vector 1 2 3)) 'list))
        (3 1 b "el" (2 3) "cba" (3 2 1)))

(expect-error (elt (identity '(1)) 1))

(expect-error (subseq (identity "abc") 2 5))

(expect-error (length (identity '(1 . 2))))

(expect (list (find 3 '((1) (3)) :key #'car) (position #\a "banana" :from-end t) (position #\a "banana" :start 2)
              (count-if #'oddp #(1 2 3) :end 2) (find-if-not #'oddp '(1 2 4) :from-end t))
        ((3) 5 3 1 4))

(expect (list (remove 1 '(1 2 1 3) :count 1) (remove 1 '(1 2 1 3) :count 1 :from-end t) (remove #\a "banana" :start 2)
              (remove-if-not #'oddp '(1 2 3)) (remove 2 '(1 2 3) :test #'<))
        ((2 1 3) (1 2 3) "bann" (1 3) (1 2)))

(expect (let ((list (list 1 2 3 2))) (list (delete 2 list) list))
        ((1 3) (1 3)))

(expect (list (substitute #\o #\a "banana" :count 2) (nsubstitute-if 0 #'oddp (list 1 2 3))
              (remove-duplicates '(1 2 1 3)) (remove-duplicates "abAc" :test #'char-equal :from-end t))
        ("bonona" (0 2 0) (2 1 3) "abc"))

(expect (delete-duplicates (loop for i below 50 collect (list (mod i 3))) :test #'equal)
        ((2) (0) (1)))

(expect (list (reduce #'list '(1 2 3)) (reduce #'list '(1 2 3) :from-end t :initial-value 0) (reduce #'+ nil)
              (reduce #'+ #((1) (2)) :key #'car) (reduce #'list '(1 2 3 4) :start 1 :end 3))
        (((1 2) 3) (1 (2 (3 0))) 0 3 (2 3)))

(expect (list (search "an" "banana") (search "an" "banana" :from-end t) (search "" "a") (search '(2) #(1 2) :start2 2)
              (mismatch "abc" "abd") (mismatch "xbc" "abc" :from-end t) (mismatch "a" "a") (mismatch "ab" "a"))
        (1 3 0 nil 2 1 nil 1))

(expect (list (concatenate 'string "a" '(#\b) #(#\c)) (concatenate 'list #(1) "a") (map 'string #'char-upcase "ab")
              (map 'list #'+ #(1 2) '(3 4 5)) (map nil #'+ '(1)) (concatenate 'simple-string "a"))
        ("abc" (1 #\a) "AB" (4 6) nil "a"))

(expect (list (every #'< '(1 2) #(2 3)) (some #'digit-char-p "a7") (notany #'oddp '(2)) (notevery #'oddp '(1)))
        (t 7 t nil))

(expect (stable-sort (loop for i below 12 collect (cons (mod (* i 7) 3) i)) #'< :key #'car)
        ((0 . 0) (0 . 3) (0 . 6) (0 . 9) (1 . 1) (1 . 4) (1 . 7) (1 . 10) (2 . 2) (2 . 5) (2 . 8) (2 . 11)))

(expect (list (sort (copy-seq "hello") #'char<) (merge 'list (list 1 3) (list 2 4) #'<) (fill (list 1 2 3) 0 :start 1)
              (replace (copy-seq "abcde") "XY" :start1 1) (map-into (list 0 0 0) #'1+ '(1 2))
              (make-sequence 'list 2 :initial-element 1))
        ("ehllo" (1 2 3 4) (1 0 0) "aXYde" (2 3 0) (1 1)))

(expect (let ((text (copy-seq "abcde"))) (setf (subseq text 1 3) "XYZ" (char text 0) #\q (elt text 4) #\r) text)
        "qXYdr")

(expect (list (string= 'a "A") (string< "abc" "abd") (string> "a" "ab") (string/= "ab" "a") (string-equal "aB" "Ab")
              (string<= "a" "a") (string= "xab" "ab" :start1 1) (string-lessp "a" "B"))
        (t 2 nil 1 t 1 t 0))

(expect (list (string-upcase "abc" :start 1) (string-capitalize "foo-bar bAZ 1st") (string-trim " x" " xa x")
              (string-left-trim '(#\a) "aab") (string-right-trim "b" 'ab) (string #\a)
              (nstring-downcase (copy-seq "AB")) (make-string 2 :initial-element #\z))
        ("aBC" "Foo-Bar Baz 1st" "a" "b" "AB" "a" "ab" "zz"))

(expect (list (multiple-value-list (parse-integer " -12 ")) (parse-integer "+ff" :radix 16)
              (multiple-value-list (parse-integer "12x" :junk-allowed t)) (parse-integer "x" :junk-allowed t))
        ((-12 5) 255 (12 2) nil))

(expect-error (parse-integer "1x"))

(expect (list (char< #\a #\b #\c) (char/= #\a #\b #\a) (char-equal #\a #\A) (digit-char 11 16) (digit-char-p #\z 36)
              (char-name #\ ) (name-char "tab") (char-code (char-upcase (code-char 945))) (upper-case-p #\a)
              (character "a"))
        (t nil t #\B 35 "Space" #\Tab 913 nil #\a))

(expect (let ((a (make-array '(2 3) :initial-contents '((1 2 3) (4 5 6)))))
          (incf (aref a 1 2))
          (list (aref a 1 2) (row-major-aref a 3) (array-dimensions a) (array-dimension a 1) (array-total-size a)
                (array-in-bounds-p a 2 0) (apply #'aref a '(0 1))))
        (7 4 (2 3) 3 6 nil 2))

(expect-error (aref (make-array '(2 2)) 0 (identity 2)))

(expect (list (aref (make-array nil :initial-element 5)) (aref (make-array 1 :element-type 'double-float) 0)
              (aref (make-array 1) 0) (aref #2A((1 2) (3 4)) 1 0))
        (5 0.0d0 0 3))

(expect (let ((v (make-array 1 :fill-pointer 0 :adjustable t)))
          (list (vector-push 'a v) (vector-push 'b v) (vector-push-extend 'c v) (length v) (vector-pop v)
                (coerce v 'list)))
        (0 nil 1 2 c (a)))

(expect (let ((s (make-array 2 :element-type 'character :fill-pointer 0 :adjustable t)))
          (map nil (lambda (c) (vector-push-extend c s)) "abcd")
          (decf (fill-pointer s))
          (list (copy-seq s) (aref s 3) (stringp s)))
        ("abc" #\d t))

(expect (let ((a (make-array '(2 2) :adjustable t :initial-contents '((1 2) (3 4)))))
          (adjust-array a '(3 3) :initial-element 9)
          (loop for i below 9
                collect (row-major-aref a i)))
        (1 2 9 3 4 9 9 9 9))

(expect (list (coerce (adjust-array (vector 1 2) 3 :initial-element 0) 'list)
              (coerce (bit-xor (coerce '(1 0) 'bit-vector) (coerce '(1 1) 'bit-vector)) 'list))
        ((1 2 0) (0 1)))

(expect (loop for test in '(eql equal equalp)
              collect (let ((table (make-hash-table :test test)))
                        (dolist (key (list 1 1.0d0 (expt 2 70) (expt 2 70) "a" (copy-seq "a") "A" (list 1) (list 1)))
                          (incf (gethash key table 0)))
                        (hash-table-count table)))
        (8 6 4))

(expect (let ((table (make-hash-table)))
          (dotimes (i 1000) (setf (gethash i table) i))
          (maphash (lambda (k v) (when (> v 2) (remhash k table))) table)
          (list
           (loop for k being the hash-keys of table
                 collect k)
           (multiple-value-list (gethash 7 table 'none)) (remhash 7 table)))
        ((0 1 2) (none nil) nil))

(expect (let ((table (make-hash-table)))
          (setf (gethash 1 table) 2)
          (with-hash-table-iterator (next table) (list (multiple-value-list (next)) (next))))
        ((t 1 2) nil))

(expect (let ((table (make-hash-table :test 'equal)))
          (setf (gethash (copy-seq #*101) table) 1)
          (list (gethash #*101 table) (equal #*1 #*0)))
        (1 nil))
