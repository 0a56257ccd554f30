;;;; `local`: a name loses its definitions and facts until the enclosing block or function ends.

(in-package :maxima)

(defun lists-of-definitions ()
  "The information lists that mention what `local` hides."
  (list $functions $macros $arrays $dependencies $gradefs $props))

(defun entry-about-p (entry name)
  "Whether ENTRY of an information list is NAME or a call of it."
  (eq name (if (consp entry) (caar entry) entry)))

(defun take-entries (name information-list)
  "Removes from INFORMATION-LIST, in place, its entries about NAME, and returns them."
  (flet ((about-name-p (entry) (entry-about-p entry name)))
    (let ((entries (remove-if-not #'about-name-p (cdr information-list))))
      (when entries
        (setf (cdr information-list) (remove-if #'about-name-p (cdr information-list))))
      entries)))

(defun take-definitions (name)
  "Removes the definitions of NAME, and returns a function that puts them back."
  (let ((properties (get name 'mprops))
        (entries (mapcar (lambda (list) (take-entries name list)) (lists-of-definitions))))
    (remprop name 'mprops)
    (lambda ()
      (when properties
        (putprop name properties 'mprops))
      (mapc (lambda (list own) (nconc list own)) (lists-of-definitions) entries))))

(defun make-name-local (name)
  "Hides the definitions and facts of NAME until the innermost scope ends."
  (unless (bindable-name-p name)
    (merror "local: improper argument: ~M" name))
  (let (restore-definitions restore-facts)
    (unless (at-end-of-scope (lambda ()
                               (take-definitions name)
                               (when restore-definitions (funcall restore-definitions))
                               (when restore-facts (funcall restore-facts))))
      (merror "local: must be called within a block or lambda."))
    (setq restore-definitions (take-definitions name)
          restore-facts (set-facts-aside name))))

(defmspec $local (form)
  "`local(name_1, ..., name_n)`
Inside a block or a function, hides the functions, arrays, properties and facts of the names until it ends.
Example: (f(x) := 1, [block(local(f), f(x) := 2, f(0)), f(0)]) => [2,1]"
  (mapc #'make-name-local (cdr form))
  '$done)
