;;;; The standard condition types.

(in-package :sys)

;;; Any use of a name loads its definitions. These two names are everywhere, so theirs are mere properties.
(maxima::defprop condition t condition-type)
(maxima::defprop condition print-condition structure-printer)
(maxima::defprop error t condition-type)
(maxima::defprop error (serious-condition condition) supertypes)

(define-condition warning (condition) ())
(define-condition style-warning (warning) ())
(define-condition serious-condition (condition) ())
(define-condition storage-condition (serious-condition) ())
(define-condition program-error (error) ())
(define-condition control-error (error) ())
(define-condition parse-error (error) ())

(define-condition simple-condition (condition)
  ((format-control :initarg :format-control :initform "" :reader simple-condition-format-control)
   (format-arguments :initarg :format-arguments :initform nil :reader simple-condition-format-arguments))
  (:report (lambda (condition stream)
             (apply #'format stream (simple-condition-format-control condition)
                    (simple-condition-format-arguments condition)))))
(define-condition simple-error (simple-condition error) ())
(define-condition simple-warning (simple-condition warning) ())
(define-condition simple-control-error (simple-condition control-error) ())
(define-condition maxima::maxima-$error (simple-error) ())

(define-condition type-error (error)
  ((datum :initarg :datum :initform nil :reader type-error-datum)
   (expected-type :initarg :expected-type :initform nil :reader type-error-expected-type))
  (:report (lambda (condition stream)
             (format stream "The value ~S is not of type ~S."
                     (type-error-datum condition) (type-error-expected-type condition)))))
(define-condition simple-type-error (simple-condition type-error) ())

(define-condition cell-error (error)
  ((name :initarg :name :initform nil :reader cell-error-name)))
(define-condition unbound-variable (cell-error) ()
  (:report (lambda (condition stream) (format stream "the variable ~S is unbound" (cell-error-name condition)))))
(define-condition undefined-function (cell-error) ()
  (:report (lambda (condition stream) (format stream "the function ~S is undefined" (cell-error-name condition)))))
(define-condition unbound-slot (cell-error)
  ((instance :initarg :instance :initform nil :reader unbound-slot-instance))
  (:report (lambda (condition stream) (format stream "the slot ~S is unbound" (cell-error-name condition)))))

(define-condition arithmetic-error (error)
  ((operation :initarg :operation :initform nil :reader arithmetic-error-operation)
   (operands :initarg :operands :initform nil :reader arithmetic-error-operands))
  (:report (lambda (condition stream) (format stream "arithmetic error ~S signalled" (structure-type condition)))))
(define-condition division-by-zero (arithmetic-error) ())
(define-condition floating-point-overflow (arithmetic-error) ())
(define-condition floating-point-underflow (arithmetic-error) ())
(define-condition floating-point-inexact (arithmetic-error) ())
(define-condition floating-point-invalid-operation (arithmetic-error) ())

(define-condition stream-error (error)
  ((stream :initarg :stream :initform nil :reader stream-error-stream)))
(define-condition end-of-file (stream-error) ()
  (:report (lambda (condition stream) (format stream "end of file on ~S" (stream-error-stream condition)))))
(define-condition reader-error (parse-error stream-error) ())

(define-condition file-error (error)
  ((pathname :initarg :pathname :initform nil :reader file-error-pathname)))

(define-condition package-error (error)
  ((package :initarg :package :initform nil :reader package-error-package)))
(define-condition simple-package-error (simple-condition package-error) ())

(define-condition print-not-readable (error)
  ((object :initarg :object :initform nil :reader print-not-readable-object))
  (:report (lambda (condition stream)
             (format stream "~A cannot be printed readably." (print-not-readable-object condition)))))
