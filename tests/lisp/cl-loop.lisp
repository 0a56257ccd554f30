;;;; The LOOP macro.

(expect (let ((n 0)) (loop (when (> (incf n) 3) (return n))))
        4)

(expect (loop for x in '(a b c) for i from 1 collect (cons i x))
        ((1 . a) (2 . b) (3 . c)))

(expect (list
         (loop for i below 3
               collect i)
         (loop for i from 10 downto 1 by 4
               collect i)
         (loop for i from 3 above 1
               collect i)
         (loop for i downfrom 2 to 1
               collect i)
         (loop for i by 2 to 4
               collect i))
        ((0 1 2) (10 6 2) (3 2) (2 1) (0 2 4)))

(expect (loop for i from 1 to 3 finally (return i))
        4)

(expect (let ((x 2)) (list (loop for x from 1 to x collect x) (loop for x in (list x) collect x)))
        ((1 2) (2)))

(expect (list
         (loop for tail on '(1 2 . 3)
               collect tail)
         (loop for (a b) on '(1 2 3) by #'cddr
               collect (list b a))
         (loop for x in '(1 2 3) by (lambda (l) (cddr l))
               collect x))
        (((1 2 . 3) (2 . 3)) ((2 1) (nil 3)) (1 3)))

(expect (loop for (a (b) . c) in '((1 (2) 3) (4)) for (nil d) = c collect (list a b c d))
        ((1 2 (3) nil) (4 nil nil nil)))

(expect (loop for a = 0 then b and b = 1 then (+ a b) repeat 7 collect a)
        (0 1 1 2 3 5 8))

(expect (loop for a = 1 then b for b = 2 then (+ a b) repeat 4 collect (list a b))
        ((1 2) (2 4) (4 8) (8 16)))

(expect (loop for x in '(1 2 3) and previous = nil then x collect (list previous x))
        ((nil 1) (1 2) (2 3)))

(expect (loop for c across "abc" as i of-type fixnum upfrom 0 when (evenp i) collect c)
        (#\a #\c))

(expect (loop with (a b) = '(1 2) and c = 3 with d fixnum with e = (+ a c) return (list a b c d e))
        (1 2 3 0 4))

(expect (loop for x in '(1 2 3 4)
              sum x into total
              count (oddp x) into odd
              maximize x into most
              minimize x into least
              finally (return (list total odd most least)))
        (10 2 4 1))

(expect (loop for x in '((1) nil (2 3)) append x nconc (list 0) collect 'a)
        (1 0 a 0 a 2 3 0 a))

(expect (loop for x in '(1 2 3) collect x into all collect (length all))
        (1 2 3))

(expect (loop for x in '(1 2 3 4 5 6)
              if (evenp x)
              if (> x 2)
              collect x else
              collect 'two
              end
              and
              collect '- else
              collect 'odd)
        (odd two - odd 4 - odd 6 -))

(expect (list
         (loop for x in '(1 2)
               always (plusp x))
         (loop for x in '(1 2)
               never (evenp x))
         (loop for x in '(1 2)
               thereis (and (evenp x) x))
         (loop for x in nil
               thereis x))
        (t nil 2 nil))

(expect (list
         (loop for x in '(nil 2)
               when x return it)
         (loop for x in '(a b)
               when (assoc x '((b . 1)))
               collect it)
         (loop for x in '(1 2)
               unless (oddp x)
               sum x))
        (2 ((b . 1)) 2))

(expect (loop named outer
              for i from 1
              do (loop for j from 1 to i
                       when (= (* i j) 6)
                       do (return-from outer (list i j))))
        (3 2))

(expect (let (log)
          (loop initially (push 'start log)
                for i from 1
                do (push i log) (when (= i 2) (loop-finish))
                finally (push 'end log))
          log)
        (end 2 1 start))

(expect (loop for x in '(1 2 nil 3) while x for y = (* x 2) collect y)
        (2 4))

(expect (loop for x in '(1 2 3) collect x until (= x 2))
        (1 2))

(expect (list
         (loop repeat 0
               collect 1)
         (loop repeat 2
               collect 1)
         (loop for nil in '(1 2)
               count t)
         (loop for x in nil
               sum x)
         (loop for x from 0.0d0 to 1 by 0.5d0
               collect x))
        (nil (1 1) 2 0 (0.0d0 0.5d0 1.0d0)))

(expect (let ((table (make-hash-table)))
          (setf (gethash 'a table) 1
                (gethash 'b table) 2)
          (list
           (loop for k being the hash-keys of table using (hash-value v)
                 collect (list k v))
           (loop for v being each hash-value in table
                 sum v)))
        (((a 1) (b 2)) 3))

(expect-error (loop for x in (identity 5) collect x))

(expect-error (macroexpand '(loop for x in '(1) colect x)))

(expect-error (macroexpand '(loop for x in '(1) collect x sum x)))
