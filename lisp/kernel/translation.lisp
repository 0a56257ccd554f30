;;;; `translate`, `compile` and their forms for files.
;;;;
;;;; Every function runs in the one evaluator. Translating a function lets Lisp call it by its name,
;;;; and a translated file is Lisp that evaluates the statements of its source.

(in-package :maxima)

(defmacro define-translator-options ((&rest names) &rest defaults)
  "Defines the options NAMES with their DEFAULTS. They steer Maxima's translator, and nothing here."
  `(progn ,@(mapcar (lambda (name default)
                      `(defmvar ,name ',default
                         ,(format nil "Accepted for programs that set it; a function means the same whatever its ~
                                       value.~%Example: block([~(~A~): false], ~:*~(~A~)) => false"
                                  (subseq (symbol-name name) 1))))
                    names defaults)))

(define-translator-options ($translate $transrun $savedef $compgrind $translate_fast_arrays) nil t t t nil)

(define-translator-options ($tr_array_as_ref $tr_bound_function_applyp $tr_file_tty_messagesp $tr_numer) t t nil nil)

(define-translator-options ($tr_float_can_branch_complex $tr_function_call_default $tr_optimize_max_loop)
  t $general 100)

(define-translator-options ($tr_warn_bad_function_calls $tr_warn_fexpr $tr_warn_meval $tr_warn_mode)
  t $compfile $compfile $all)

(define-translator-options ($tr_warn_undeclared $tr_warn_undefined_variable $tr_state_vars)
  $compile $all
  ((mlist simp) $translate_fast_arrays $tr_function_call_default $tr_bound_function_applyp $tr_array_as_ref
   $tr_numer $tr_float_can_branch_complex $define_variable))

(defmfun $tr_warnings_get ()
  "`tr_warnings_get()`
The warnings of the latest translation, which are always none.
Example: tr_warnings_get() => []"
  (list '(mlist simp)))

(defun remove-translation (name)
  "Removes what `translate` has made of the function NAME."
  (when (remprop name 'translated)
    (fmakunbound name)))

(defun translate-function (name)
  "Makes the user's function NAME a Lisp function too, unless that would replace a built-in one."
  (required-definition name)
  (let ((definition (mget name 'mexpr)))
    (when (and definition (or (get name 'translated) (not (fboundp name))))
      (setf (symbol-function name) (lambda (&rest arguments) (apply-maxima-definition name definition arguments)))
      (putprop name t 'translated)
      (add2lnc name $props))
    name))

(defun translate-functions (names)
  (cons '(mlist) (mapcar #'translate-function (named-functions names))))

(defmspec $translate (form)
  "`translate(f_1, ..., f_n)`, `translate(all)`
Lets Lisp code call the functions by their names, and gives the list of these. They keep their meaning
and their speed.
Example: (f(x) := x^2, [translate(f), f(3)]) => [[f],9]"
  (translate-functions (cdr form)))

(defmspec $compile (form)
  "`compile(f_1, ..., f_n)`, `compile(all)`
Does what `translate` does.
Example: (f(x) := x^2, [compile(f), f(3)]) => [[f],9]"
  (translate-functions (cdr form)))

(defmspec $declare_translated (form)
  "`declare_translated(f_1, ..., f_n)`
Accepted for programs that were written for a translator; functions need no such declaration.
Example: declare_translated(f) => false"
  (declare (ignore form))
  nil)

(defun write-translation (file statements)
  "Writes FILE as Lisp that evaluates STATEMENTS, and translates the functions that they define."
  (let ((text (with-output-to-string (out)
                (let ((*package* (find-package :maxima))
                      (*print-base* 10))
                  (format out "(in-package :maxima)~%")
                  (dolist (statement statements)
                    (format out "~S~%" `(meval* ',statement))
                    (when (and (call-of-p statement 'mdefine) (consp (cadr statement))
                               (not (subscripted-form-p (cadr statement)))
                               (not (eq (caar (cadr statement)) 'mqapply)))
                      (format out "~S~%" `(meval* '(($translate) ,(caar (cadr statement)))))))))))
    (with-open-file (out file :direction :output :if-exists :supersede)
      (write-string text out))
    file))

(defmspec $compfile (form)
  "`compfile(file, f_1, ..., f_n)`, `compfile(file, all)`
Writes the definitions of the functions as a Lisp file for `load`, and gives the name of the file.
Example: block([errormsg: false], errcatch(compfile(\"f.lisp\", undefined))) => []"
  (unless (cdr form)
    (argument-count-error '$compfile 1 nil '()))
  (write-translation (file-name-text '$compfile (meval (cadr form)))
                     (mapcar #'required-definition (named-functions (cddr form)))))

(defun statements-to-translate (statement)
  "Carries out what STATEMENT means for reading the rest of its file, and returns those to run at loading."
  (cond ((call-of-p statement '$eval_when)
         (let ((situations (eval-when-situations statement)))
           (when (intersection situations '($translate $compile))
             (mevalargs (cddr statement)))
           (and (member '$loadfile situations) (copy-list (cddr statement)))))
        (t (when (call-of-p statement '$infix '$prefix '$postfix '$nary '$nofix '$matchfix '$alias)
             (meval statement))
           (list statement))))

(defun translate-source-file (who file output)
  "Translates FILE to OUTPUT, or to a `.LISP` file beside it, and returns the Lisp list of both names."
  (let* ((source (or ($file_search file) (merror "~M: ~M not found in file_search_maxima." who file)))
         (target (if output
                     (file-name-text who output)
                     (namestring (make-pathname :type "LISP" :defaults source)))))
    (when (equal (probe-file source) (probe-file target))
      (merror "~M: the translation would replace its source ~M" who source))
    (write-translation target
                       (with-open-file (in source)
                         (do ((input (mread in nil) (mread in nil))
                              (statements '() (revappend (statements-to-translate (caddr input)) statements)))
                             ((null input) (nreverse statements)))))
    (list source target)))

(defmfun $translate_file (file &optional output)
  "`translate_file(file)`, `translate_file(file, output)`
Writes a Maxima program as a Lisp file for `load`, by default beside it with the type `LISP`. Gives the
list of the two names.
Example: block([errormsg: false], errcatch(translate_file(\"no-such-file.mac\"))) => []"
  (cons '(mlist) (translate-source-file '$translate_file file output)))

(defmfun $compile_file (file &optional compiled output)
  "`compile_file(file)`, `compile_file(file, compiled, output)`
Does what `translate_file(file, output)` does, and loads the result, of which `compiled` becomes a copy.
Gives the names of the source and the translation, `false`, and the name of the file to load next time.
Example: block([errormsg: false], errcatch(compile_file(\"no-such-file.mac\"))) => []"
  (let* ((names (translate-source-file '$compile_file file output))
         (loadable (cadr (if compiled (translate-source-file '$compile_file file compiled) names))))
    (load loadable)
    `((mlist) ,@names nil ,loadable)))
