;;;; Printing and error messages as the user asks for them.

(in-package :maxima)

(defmfun $sprint (&rest items)
  "`sprint(a, b, ...)`
Writes its arguments in one dimension, each followed by a space, and does not end the line. Returns the first.
Example: (sprint(1, 2), done) => 1 2 done"
  (dolist (item items (first items))
    (write-string (message-text "~:M " item))))

(defun display-centred (expression)
  "Shows EXPRESSION as a result without a label."
  (displa (list '(mlabel) nil expression))
  (terpri))

(defun display-labelled (expression)
  "Shows EXPRESSION under a new intermediate label, which is returned."
  (let ((label (make-intermediate-label expression))
        (*display-labels-p* t))
    (displa (list '(mlabel) label expression))
    (terpri)
    label))

(defmfun $disp (&rest items)
  "`disp(a, b, ...)`
Shows each argument on lines of its own.
Example: disp() => done"
  (mapc #'display-centred items)
  '$done)

(defmfun $ldisp (&rest items)
  "`ldisp(a, b, ...)`
Shows each argument under a new intermediate label, and returns the list of the labels.
Example: ldisp() => []"
  (cons '(mlist simp) (mapcar #'display-labelled items)))

(defun equation-with-value (form)
  "The equation of FORM, with only its arguments evaluated, and its value."
  (let ((call (if (or (atom form) (list-expression-p form) (get (caar form) 'mfexpr*))
                  form
                  (cons (remove 'simp (car form)) (mapcar #'meval (cdr form))))))
    (list '(mequal simp) call (meval form))))

(defmspec $display (form)
  "`display(a, b, ...)`
Shows each argument as an equation between the expression and its value.
Example: display() => done"
  (dolist (item (cdr form) '$done)
    (display-centred (equation-with-value item))))

(defmspec $ldisplay (form)
  "`ldisplay(a, b, ...)`
Like `display`, but each equation gets an intermediate label. Returns the list of the labels.
Example: ldisplay() => []"
  (cons '(mlist simp)
        (loop for item in (cdr form) collect (display-labelled (equation-with-value item)))))

(defun message-template (items)
  "The template that shows ITEMS with spaces between them: strings as they are, `~M' for the others."
  (with-output-to-string (template)
    (loop for (item . more) on items
          do (if (stringp item)
                 (loop for character across item
                       do (when (char= character #\~) (write-char #\~ template))
                          (write-char character template))
                 (write-string "~M" template))
             (when more (write-char #\Space template)))))

(defmfun $error (&rest items)
  "`error(a, b, ...)`
Stops with an error whose message shows the arguments. The variable `error` holds the latest message.
Example: block([errormsg: false], errcatch(error(\"bad value\", 3))) => []"
  (apply #'merror (message-template items) (remove-if #'stringp items)))

(defmfun $errormsg ()
  "`errormsg()`
Prints the latest error message again. While the variable `errormsg` is false, errors print nothing.
Example: errormsg() => done"
  (fresh-line)
  (write-line (if (and (consp $error) (stringp (second $error)))
                  (apply #'error-message-text (cdr $error))
                  (message-text "~:M" $error)))
  '$done)

(defmfun $warning (&rest items)
  "`warning(a, b, ...)`
Prints its arguments as a warning, and lets the computation go on.
Example: warning(\"careful\") => false"
  (apply #'mwarning items))

(defun mwarning (&rest items)
  "Prints ITEMS as a warning."
  (fresh-line)
  (write-line (format nil "Warning:~{ ~A~}" (mapcar (lambda (item) (message-text "~:M" item)) items)))
  nil)

(defun aformat (stream template &rest arguments)
  "Like MFORMAT, but returns the text when STREAM is NIL."
  (if stream
      (apply #'mformat stream template arguments)
      (apply #'message-text template arguments)))

(defun improper-arg-err (argument function)
  "Signals that FUNCTION cannot work on ARGUMENT."
  (merror "~:M: improper argument: ~M" function argument))

(defmspec $with_default_2d_display (form)
  "`with_default_2d_display(expr, ...)`
Evaluates the expressions with two-dimensional display on and lines of 79 columns, and returns the last value.
Example: slength(with_default_2d_display(printf(false, \"~m\", 1/2))) => 6"
  (let (($display2d t) ($linel 79))
    (meval (cons '(mprogn) (cdr form)))))
