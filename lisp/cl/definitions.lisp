;;;; Global definitions and proclamations.
(in-package :sys)

(defmacro maxima::defprop (name value indicator)
  "Give NAME the property INDICATOR. Nothing is evaluated."
  `(put ',name ',indicator ',value))

(defun maxima::putprop (name value indicator)
  "Give NAME, a symbol or a list that carries properties after its first element, a property."
  (if (consp name)
      (progn (rplacd name (plist-with (cdr name) indicator value)) value)
      (put name indicator value)))

(defmacro defvar (name &optional (value nil value-p) documentation)
  `(progn (set-special ',name t)
          ,@(when value-p `((unless (boundp ',name) (set ',name ,value))))
          ,@(when documentation `((put ',name 'variable-documentation ,documentation)))
          ',name))

(defmacro defparameter (name value &optional documentation)
  `(progn (set-special ',name t)
          (set ',name ,value)
          ,@(when documentation `((put ',name 'variable-documentation ,documentation)))
          ',name))

(defmacro defconstant (name value &optional documentation)
  `(progn ,@(when documentation `((put ',name 'variable-documentation ,documentation)))
          (set-constant ',name ,value)))

(defmacro define-symbol-macro (name expansion)
  `(progn (put ',name 'symbol-macro '(,expansion)) ',name))

(defmacro define-compiler-macro (name &rest definition)
  "The standard lets a compiler ignore compiler macros, and this one does."
  (declare (ignore definition))
  `',name)

(defun proclaim (declaration)
  "Only proclamations of special variables change what code means; the others are advice."
  (when (eq (first declaration) 'special)
    (dolist (name (rest declaration))
      (set-special name t))))

(defmacro declaim (&rest declarations)
  `(mapc #'proclaim ',declarations))

(defmacro maxima::declare-top (&rest declarations)
  "Like DECLAIM, and (unspecial name ...) withdraws a proclamation."
  `(dolist (declaration ',declarations)
     (if (eq (first declaration) 'maxima::unspecial)
         (dolist (name (rest declaration)) (set-special name nil))
         (proclaim declaration))))

(defun compile (name &optional (definition (fdefinition name)))
  (let ((function (if (functionp definition) definition (eval `(function ,definition)))))
    (when (and name (not (macro-function name)))
      (set-fdefinition name function))
    (values (or name function) nil nil)))

(defun function-lambda-expression (function)
  (values nil t (function-name function)))

(defun documentation (subject kind)
  (cond ((functionp subject) (function-documentation subject))
        ((eq kind 'variable) (get subject 'variable-documentation))
        ((getf (get subject 'documentation) kind))
        ((and (eq kind 'function) (fboundp subject) (not (special-operator-p subject)))
         (function-documentation (fdefinition subject)))))

(defun (setf documentation) (text subject kind)
  (cond ((not (symbolp subject)) text)
        ((eq kind 'variable) (put subject 'variable-documentation text))
        (t (setf (getf (get subject 'documentation) kind) text))))

(defconstant lambda-list-keywords '(&optional &rest &body &key &allow-other-keys &aux &whole &environment))

(defconstant call-arguments-limit most-positive-fixnum)

(defconstant lambda-parameters-limit most-positive-fixnum)

(defconstant multiple-values-limit most-positive-fixnum)
