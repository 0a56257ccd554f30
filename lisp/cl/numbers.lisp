;;;; The limits of numbers, and the numeric functions that are built from the ones in Rust.
;;;; Every float is a double, so the four formats share their constants.

(in-package :sys)

(defconstant pi 3.141592653589793d0)
(defconstant most-positive-fixnum 4611686018427387903)
(defconstant most-negative-fixnum -4611686018427387904)

(defmacro define-constants (names form)
  "Make each of NAMES a constant with the value of FORM."
  `(mapc (lambda (name) (set-constant name ,form)) ',names))

(define-constants (most-positive-short-float most-positive-single-float
                   most-positive-double-float most-positive-long-float)
  1.7976931348623157d308)

(define-constants (most-negative-short-float most-negative-single-float
                   most-negative-double-float most-negative-long-float)
  -1.7976931348623157d308)

(define-constants (least-positive-short-float least-positive-single-float
                   least-positive-double-float least-positive-long-float)
  (scale-float 1d0 -1074))

(define-constants (least-negative-short-float least-negative-single-float
                   least-negative-double-float least-negative-long-float)
  (scale-float -1d0 -1074))

(define-constants (least-positive-normalized-short-float least-positive-normalized-single-float
                   least-positive-normalized-double-float least-positive-normalized-long-float)
  (scale-float 1d0 -1022))

(define-constants (least-negative-normalized-short-float least-negative-normalized-single-float
                   least-negative-normalized-double-float least-negative-normalized-long-float)
  (scale-float -1d0 -1022))

(define-constants (short-float-epsilon single-float-epsilon
                   double-float-epsilon long-float-epsilon)
  1.1102230246251568d-16)

(define-constants (short-float-negative-epsilon single-float-negative-epsilon
                   double-float-negative-epsilon long-float-negative-epsilon)
  5.551115123125784d-17)

(defconstant boole-clr 0)
(defconstant boole-set 1)
(defconstant boole-1 2)
(defconstant boole-2 3)
(defconstant boole-c1 4)
(defconstant boole-c2 5)
(defconstant boole-and 6)
(defconstant boole-ior 7)
(defconstant boole-xor 8)
(defconstant boole-eqv 9)
(defconstant boole-nand 10)
(defconstant boole-nor 11)
(defconstant boole-andc1 12)
(defconstant boole-andc2 13)
(defconstant boole-orc1 14)
(defconstant boole-orc2 15)

;;; Floats

(defun float-radix (x) (float-sign x) 2)
(defun float-digits (x) (float-sign x) 53)
(defun float-precision (x) (integer-length (integer-decode-float x)))
(defun cis (angle) (complex (cos angle) (sin angle)))

(defun float-quotient (rounding number divisor)
  (multiple-value-bind (quotient remainder) (funcall rounding number divisor)
    (values (float quotient) remainder)))

(defun ffloor (number &optional (divisor 1)) (float-quotient #'floor number divisor))
(defun fceiling (number &optional (divisor 1)) (float-quotient #'ceiling number divisor))
(defun ftruncate (number &optional (divisor 1)) (float-quotient #'truncate number divisor))
(defun fround (number &optional (divisor 1)) (float-quotient #'round number divisor))

(defun simplest-rational-between (low high)
  "The rational of least denominator from LOW to HIGH, by continued fractions."
  (let ((whole (ceiling low)))
    (if (< whole high)
        whole
        (let ((below (1- whole)))
          (+ below (/ (simplest-rational-between (/ (- high below)) (/ (- low below)))))))))

(defun rationalize (x)
  "The simplest rational that rounds to X."
  (cond ((or (rationalp x) (= x (floor x))) (rational x))
        ((minusp x) (- (rationalize (- x))))
        (t (multiple-value-bind (significand exponent) (integer-decode-float x)
             (let ((unit (expt 2 exponent)))
               (simplest-rational-between (* unit (- significand (if (= significand (ash 1 52)) 1/4 1/2)))
                                          (* unit (+ significand 1/2))))))))

(defun random-state-p (object) (eq (representation object) 'random-state))

;;; Bits

(defun logtest (a b) (not (zerop (logand a b))))
(defun lognand (a b) (lognot (logand a b)))
(defun lognor (a b) (lognot (logior a b)))
(defun logandc1 (a b) (logand (lognot a) b))
(defun logandc2 (a b) (logand a (lognot b)))
(defun logorc1 (a b) (logior (lognot a) b))
(defun logorc2 (a b) (logior a (lognot b)))

(defun logeqv (&rest integers)
  (lognot (apply #'logxor (mapcar #'lognot integers))))

(defun boole (operation a b)
  (ecase operation
    (0 0) (1 -1) (2 a) (3 b) (4 (lognot a)) (5 (lognot b))
    (6 (logand a b)) (7 (logior a b)) (8 (logxor a b)) (9 (logeqv a b))
    (10 (lognand a b)) (11 (lognor a b)) (12 (logandc1 a b)) (13 (logandc2 a b))
    (14 (logorc1 a b)) (15 (logorc2 a b))))

(defun byte (size position) (cons size position))
(defun byte-size (byte) (car byte))
(defun byte-position (byte) (cdr byte))

(defun ldb (byte integer)
  (logand (ash integer (- (cdr byte))) (1- (ash 1 (car byte)))))

(defun ldb-test (byte integer) (not (zerop (ldb byte integer))))
(defun mask-field (byte integer) (ash (ldb byte integer) (cdr byte)))

(defun deposit-field (new byte integer)
  (logxor integer (mask-field byte (logxor new integer))))

(defun dpb (new byte integer)
  (deposit-field (ash new (cdr byte)) byte integer))
