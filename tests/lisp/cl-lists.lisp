;;;; Conses, lists, sets and symbols.

(expect (list (cadr '(1 2)) (cddr '(1)) (caadr '(1 (2))) (tenth '(1 2 3 4 5 6 7 8 9 10)) (nth 5 '(1)))
        (2 nil 2 10 nil))

(expect-error (car (identity 3)))

(expect-error (cadr (identity '(1 . 2))))

(expect (list (list* 1) (list* 1 2 '(3)) (append '(1) nil '(2) 3) (append) (nconc nil (list 1) nil (list 2) 3))
        (1 (1 2 3) (1 2 . 3) nil (1 2 . 3)))

(expect-error (append (identity '(1 . 2)) '(3)))

(expect (list (last '(1 2 3)) (last '(1 2 . 3) 0) (last nil) (butlast '(1 2 3) 2) (nbutlast (list 1 2))
              (butlast '(1) 5))
        ((3) 3 nil (1) (1) nil))

(expect (let ((ring (list 1 2 3))) (setf (cdddr ring) (cdr ring)) (list-length ring))
        nil)

(expect (let ((list '(1 2 3 . 4)))
          (list (ldiff list (cddr list)) (ldiff list 4) (ldiff list 5) (tailp (cdr list) list)))
        ((1 2) (1 2 3) (1 2 3 . 4) t))

(expect (list (member "b" '("a" "b") :test #'equal) (member 2 '((1) (2)) :key #'car) (member-if-not #'oddp '(1 2))
              (member 1 '(1 2) :test-not #'=))
        (("b") ((2)) (2) (2)))

(expect (list (assoc 'b '(nil (b . 1))) (rassoc 1 '((a . 1))) (assoc-if #'evenp '((1) (2)))
              (assoc "A" '((a . 1)) :test #'string=))
        ((b . 1) (a . 1) (2) (a . 1)))

(expect (list (mapcar #'+ '(1 2 3) '(4 5)) (maplist #'length '(1 2)) (mapcan #'list '(1 2) '(3 4))
              (mapcon #'copy-list '(1 2)))
        ((5 7) (2 1) (1 3 2 4) (1 2 2)))

(expect (list (subst 1 'a '(a (b a) . a)) (subst-if 0 #'numberp '(1 (x 2))) (sublis '((a . 1) (b . 2)) '(a (b) c))
              (subst 'z '(a) '((a) b a) :test #'equal))
        ((1 (b 1) . 1) (0 (x 0)) (1 (2) c) (z b . z)))

(expect (list (union '(1 2 3) '(2 4)) (union '(1) '(2 3 1)) (intersection '(1 2 3) '(3 2))
              (set-difference '(1 2 3 4) '(2)) (subsetp '(1) '(1 2)))
        ((3 1 2 4) (3 2 1) (3 2) (4 3 1) t))

(expect (list (sort (set-exclusive-or '(1 2) '(2 3)) #'<) (adjoin '(1) '((1 2)) :key #'car)
              (tree-equal '(1 (2)) '(1 (2))))
        ((1 3) ((1 2)) t))

(expect (list (revappend '(1 2) '(3)) (nreconc (list 1 2) 3) (make-list 2 :initial-element 'a) (copy-tree '((1) . 2))
              (pairlis '(a b) '(1 2)))
        ((2 1 3) (2 1 . 3) (a a) ((1) . 2) ((b . 2) (a . 1))))

(expect (let ((list (list 1 (list 2 3) 4 5)))
          (setf (cadadr list) 'a
                (third list) 'b
                (nth 3 list) 'c)
          (incf (caadr list))
          list)
        (1 (3 a) b c))

(expect (let ((plist (list :a 1)))
          (incf (getf plist :b 5))
          (list (getf plist :b) (getf plist :c 7) (multiple-value-list (get-properties plist '(:a)))))
        (6 7 (:a 1 (:a 1))))

(expect (let ((name (gensym)))
          (setf (get name 'a) nil)
          (incf (get name 'b 2))
          (list (get name 'a 1) (get name 'b) (get name 'c 4) (and (remprop name 'a) t)))
        (nil 3 4 t))

(expect (let ((name (make-symbol "X")))
          (set name 1)
          (list (symbol-value name) (boundp (makunbound name)) (symbol-name (gensym 7))))
        (1 nil "G7"))

(expect-error (set (identity t) 1))

(expect (list (equalp "aB" "Ab") (equalp 1 1.0d0) (equalp #(1 (2)) #(1.0d0 (2))) (equal #(1) #(1)) (eql 1.0d0 1.0d0)
              (equalp "a" #(#\A)))
        (t t t nil t t))
