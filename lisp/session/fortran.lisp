;;;; `fortran`: expressions as statements in Fortran's fixed form.
(in-package :maxima)

(defmvar $fortindent 0
  "How many columns `fortran` indents its statements beyond the usual six.
Example: fortindent => 0")

(defmvar $fortspaces nil
  "If `true`, `fortran` fills each line with spaces to 80 columns.
Example: fortspaces => false")

(defun verbatim-symbol (text)
  "A symbol that is printed as TEXT, but for the backslashes that FORTRAN-TEXT removes."
  (make-symbol (concatenate 'string "$" (maybe-invert-string-case text))))

(defun fortran-number (number)
  (cond ((integerp number) (format nil "~D" number))
        (($bfloatp number) (linear-text number))
        (t (substitute #\E #\e (format nil "~E" ($float number))))))

(defun fortran-complex-parts (expression)
  "The list of the real and imaginary parts of EXPRESSION, if it is a number with an imaginary part."
  (flet ((imaginary (term)
           (cond ((eq term '$%i) 1.0)
                 ((and (mtimesp term) (mnump (second term)) (equal (cddr term) '($%i))) (second term)))))
    (cond ((imaginary expression) (list (if (eq expression '$%i) 0.0 0) (imaginary expression)))
          ((and (mplusp expression) (= (length expression) 3) (mnump (second expression))
                (imaginary (third expression)))
           (list (second expression) (imaginary (third expression)))))))

(defun fortran-form (expression)
  "EXPRESSION as it is displayed, with Fortran's numbers and names, and with no division of integers."
  (let ((parts (fortran-complex-parts expression)))
    (cond (parts (verbatim-symbol (format nil "(~{~A~^,~})" (mapcar #'fortran-number parts))))
          ((and (floatp expression) (>= expression 0)) (verbatim-symbol (fortran-number expression)))
          ((floatp expression) (list '(mminus) (fortran-form (- expression))))
          ((or (atom expression) ($bfloatp expression)) expression)
          ((and (mexptp expression) (eq (second expression) '$%e))
           (list (list (verbatim-symbol "exp")) (fortran-form (third expression))))
          ((ratnump expression)
           (list '(mquotient) (fortran-form (float (second expression))) (fortran-form (float (third expression)))))
          (t (let ((shown (nformat expression)))
               (cond ((atom shown) (fortran-form shown))
                     ((and (call-of-p shown 'mquotient) (integerp (car (multiplicands-of (third shown)))))
                      (cons '(mquotient) (mapcar (lambda (side) (fortran-form (with-float-coefficient side)))
                                                 (cdr shown))))
                     (t (cons (remove 'simp (car shown)) (mapcar #'fortran-form (cdr shown))))))))))

(defun with-float-coefficient (product)
  (cond ((integerp product) (float product))
        ((call-of-p product 'mminus) (list '(mminus) (with-float-coefficient (second product))))
        ((and (mtimesp product) (integerp (second product)))
         (list* (car product) (float (second product)) (cddr product)))
        (t product)))

(defun fortran-text (expression)
  (with-output-to-string (out)
    (let ((quoted nil))
      (loop for char across (linear-text (fortran-form (specrepcheck expression)))
            do (when (char= char #\") (setq quoted (not quoted)))
               (cond (quoted (write-char char out))
                     ((char= char #\^) (write-string "**" out))
                     ((char/= char #\\) (write-char char out)))))))

(defun write-fortran-statement (text)
  "Writes TEXT up to column 72, and the rest on numbered continuation lines."
  (unless (typep $fortindent '(integer 0 60))
    (merror "fortran: fortindent must be an integer from 0 to 60; found: ~M" $fortindent))
  (fresh-line)
  (loop with start = 0
        for count from 0
        for margin = (format nil "     ~A~vA" (if (zerop count) " " (1+ (mod (1- count) 9)))
                             (+ $fortindent (if (zerop count) 0 3)) "")
        for end = (min (length text) (+ start (- 72 (length margin))))
        do (format t "~vA~%" (if $fortspaces 80 0) (concatenate 'string margin (subseq text start end)))
           (setq start end)
        until (= start (length text))))

(defun write-fortran-matrix (name matrix)
  (loop for row in (cdr matrix)
        for i from 1
        do (loop for element in (cdr row)
                 for j from 1
                 do (write-fortran-statement (format nil "~A(~D,~D) = ~A" (fortran-text name) i j
                                                     (fortran-text element))))))

(defmspec $fortran (form)
  "`fortran(expr)`
Prints `expr` as a Fortran statement. An equation becomes an assignment, and a matrix with a name becomes one for
each element.
Example: fortran(y = x^2/3) => done"
  (unless (= (length form) 2)
    (argument-count-error '$fortran 1 1 (cdr form)))
  (let ((value (meval (second form))))
    (cond ((and (call-of-p value '$matrix) (symbolp (second form))) (write-fortran-matrix (second form) value))
          ((and (call-of-p value 'mequal) (call-of-p (third value) '$matrix))
           (write-fortran-matrix (second value) (third value)))
          (t (write-fortran-statement (fortran-text value))))
    '$done))
