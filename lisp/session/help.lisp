;;;; describe, example and apropos, from the texts that stand with each definition.
;;;;
;;;; A line "Example: INPUT => OUTPUT" of a help text is an example. The tests run them all.
(in-package :maxima)

(defun help-texts (name)
  "The texts that describe the Maxima name NAME, as a function and as a variable."
  (let ((noun (get name 'verb)))
    (remove-duplicates (remove nil (list* (and (fboundp name) (documentation name 'function))
                                          (get name 'help-text)
                                          (and noun (get noun 'help-text))
                                          (documentation name 'variable)
                                          (rust-documentation name)))
                       :test #'equal)))

(defun help-lines (name)
  (loop for text in (help-texts name)
        append (with-input-from-string (in text)
                 (loop for line = (read-line in nil) while line collect (string-trim " " line)))))

(defun help-example (line)
  "The input and the output of LINE, if it is an example."
  (let ((arrow (search " => " line :from-end t)))
    (when (and arrow (eql (search "Example: " line) 0))
      (list (subseq line (length "Example: ") arrow) (subseq line (+ arrow 4))))))

(defun help-examples (name)
  (remove nil (mapcar #'help-example (help-lines name))))

(defun help-title (name)
  (maybe-invert-string-case (subseq (symbol-name name) 1)))

(defun names-matching (text exact-p)
  (remove-if-not (lambda (name)
                   (if exact-p
                       (string= text (help-title name))
                       (search text (help-title name) :test #'char-equal)))
                 (built-in-names)))

(defun show-help (name)
  (format t "~&~%-- ~A~%" (help-title name))
  (dolist (line (help-lines name))
    (format t "   ~A~%" (remove #\` line)))
  (when (and (boundp name) (not (eq (symbol-value name) name)))
    (format t "   Value: ~A~%" ($sconcat (symbol-value name)))))

(defmspec $describe (form)
  "`describe(name)`, `describe(text, inexact)`
Shows the help for `name`, or with `inexact` lists the names that contain `text`. At the prompt, `? name` and
`?? text` do the same. Returns whether anything was found."
  (unless (<= 1 (length (rest form)) 2)
    (wna-err '$describe))
  (let* ((topic ($sconcat (second form)))
         (exact-p (not (eq (third form) '$inexact)))
         (names (remove-if-not #'help-texts (names-matching topic exact-p))))
    (cond ((null names)
           (format t "~&No help for ~A.~:[~; Try `?? ~2:*~A`.~]~%" topic exact-p))
          ((null (rest names)) (show-help (first names)))
          (t (dolist (name names)
               (format t "~&~24A ~A~%"
                       (help-title name)
                       (remove #\` (find-if (lambda (line) (and (plusp (length line)) (char/= (char line 0) #\`)))
                                            (help-lines name)))))))
    (and names t)))

(defmspec $example (form)
  "`example(name)`, `example()`
Shows the examples of `name` with their results, and changes nothing in the session. With no argument, lists the
names that have examples."
  (if (null (rest form))
      (cons '(mlist simp) (remove-if-not #'help-examples (built-in-names)))
      (let* ((topic ($sconcat (second form)))
             (examples (mapcan #'help-examples (names-matching topic t))))
        (unless examples
          (merror "example: there is no example for ~A." topic))
        (format t "~&~:{~A;~%    ~A~%~}" examples)
        '$done)))

(defmfun $apropos (text)
  "`apropos(text)`
The built-in names, and those of the user's values and functions, that contain `text`.
Example: apropos(\"file_search_m\") => [file_search_maxima]"
  (let* ((part ($sconcat text))
         (own (append (rest $values) (mapcar #'caar (rest $functions)))))
    (cons '(mlist simp)
          (append (names-matching part nil)
                  (remove-if-not (lambda (name) (search part ($sconcat name) :test #'char-equal)) own)))))
