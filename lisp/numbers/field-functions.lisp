;;;; The functions that exist both for a finite field, as `gf_…`, and for its extension, as `ef_…`.

(in-package :maxima)

(defun field-function-help (name arguments text example setting)
  "The help of the function NAME. EXAMPLE starts after the name, and runs after SETTING."
  (let ((title (string-downcase (subseq (symbol-name name) 1)))
        (arrow (search " => " example)))
    (format nil "`~A(~A)`~%~A~%Example: (~A, ~A~A)~A"
            title arguments text setting title (subseq example 0 arrow) (subseq example arrow))))

(defmacro define-field-functions ((gf ef) parameters arguments text example &body body)
  "Defines the functions GF and EF. BODY sees the function's name as WHO and its ring as RING, and can convert with
`element`, `polynomial` (which does not reduce) and `expression`. ARGUMENTS, TEXT and EXAMPLE make the help.
If PARAMETERS end in &PRIME, GF takes an optional prime there, to use in place of the present field."
  (let* ((prime (member '&prime parameters))
         (parameters (ldiff parameters prime)))
    (flet ((definition (name parameters ring text setting)
             `(defmfun ,name ,parameters
                ,(field-function-help name arguments text example setting)
                (let* ((who ',name) (ring ,ring))
                  (flet ((element (e) (ring-element ring e))
                         (polynomial (e) (ring-polynomial ring e))
                         (expression (a) (ring-expression ring a)))
                    (declare (ignorable #'element #'polynomial #'expression))
                    ,@body)))))
      `(progn
         ,(if prime
              (definition gf (append parameters '(&optional p))
                '(if p (prime-field-polynomials who p) (current-galois-field who))
                (format nil "~A~%A prime as a further argument stands in for the field of `gf_set_data`." text)
                "gf_set_data(3, x^2 + 1)")
              (definition gf parameters '(current-galois-field who)
                (format nil "~A See `gf_set_data`." text) "gf_set_data(3, x^2 + 1)"))
         ,(definition ef parameters '(current-extension-field who)
            (format nil "~A See `ef_set_data`." text) "gf_set_data(3), ef_set_data(x^2 + 1)")))))

(defun nonzero-field-element (who a)
  (when (zerop a)
    (merror "~M: division by zero." who))
  a)

(defun digit-list-argument (who ring list)
  "The integer with the digits LIST, which WHO needs to be a list of coefficients."
  (unless (and ($listp list) (every #'integerp (cdr list)))
    (merror "~M: argument must be a list of integers; found: ~M" who list))
  (digits-value (mapcar (lambda (n) (ring-constant ring n)) (cdr list)) (ring-base ring)))

(defun coefficient-list (who ring a length)
  "The Maxima list of the coefficients of A, with zeros in front up to LENGTH."
  (check-integer-from who 0 a)
  (check-integer-from who 0 length)
  (check-result-count who length)
  (cons '(mlist simp) (ring-coefficients ring a (max 1 length))))

(defun field-logarithm (who ring a base)
  "The logarithm of A to BASE, or to the primitive element if that is NIL."
  (require-field who ring)
  (let ((base (or base (ring-primitive ring))))
    (and (plusp a) (plusp base) (unit-logarithm (ring-unit-group ring) a base))))

(defun field-matrix-rows (who ring matrix)
  (mapcar (lambda (row) (mapcar (lambda (entry) (ring-element ring entry)) row))
          (rows-of-matrix (matrix-argument who matrix))))

(defun field-matrix (ring rows)
  (matrix-of-rows (mapcar (lambda (row) (mapcar (lambda (a) (ring-expression ring a)) row)) rows)))

(defun field-matrix-product (who ring left right)
  (unless (and right (= (length (car left)) (length right)))
    (merror "~M: the sizes of the matrices do not fit." who))
  (let ((columns (apply #'mapcar #'list right)))
    (mapcar (lambda (row) (mapcar (lambda (column) (ring-dot ring row column)) columns)) left)))

(defun field-matrix-sum (who ring left right)
  (unless (equal (mapcar #'length left) (mapcar #'length right))
    (merror "~M: the sizes of the matrices do not fit." who))
  (mapcar (lambda (row other) (mapcar (lambda (a b) (ring-add ring a b)) row other)) left right))

(define-field-functions ($gf_eval $ef_eval) (e)
  "expr" "The element that a rational expression in one variable stands for."
  "((x + 1)^3/x) => 2*x+2"
  (expression (element e)))

(define-field-functions ($gf_add $ef_add) (&rest terms)
  "a, ..." "The sum of the elements."
  "(x + 2, x + 2) => 2*x+1"
  (expression (ring-sum ring (mapcar #'element terms))))

(define-field-functions ($gf_sub $ef_sub) (a &rest terms)
  "a, b, ..." "The first element minus the others."
  "(1, x) => 2*x+1"
  (expression (ring-subtract ring (element a) (ring-sum ring (mapcar #'element terms)))))

(define-field-functions ($gf_neg $ef_neg) (a)
  "a" "The negative of the element."
  "(x + 2) => 2*x+1"
  (expression (ring-subtract ring 0 (element a))))

(define-field-functions ($gf_mult $ef_mult) (&rest factors)
  "a, ..." "The product of the elements."
  "(x + 1, x + 1) => 2*x"
  (expression (ring-product ring (mapcar #'element factors))))

(define-field-functions ($gf_inv $ef_inv) (a)
  "a" "The inverse of the element, or false if it divides zero."
  "(x + 1) => x+2"
  (expression (ring-inverse ring (nonzero-field-element who (element a)))))

(define-field-functions ($gf_div $ef_div) (a b &rest others)
  "a, b, ..." "The first element divided by the others, or false if one of those divides zero."
  "(x, x + 1) => 2*x+2"
  (let* ((divisors (mapcar (lambda (e) (nonzero-field-element who (element e))) (cons b others)))
         (inverse (ring-inverse ring (ring-product ring divisors))))
    (and inverse (expression (ring-multiply ring (element a) inverse)))))

(define-field-functions ($gf_exp $ef_exp) (a n)
  "a, n" "The element to an integer power."
  "(x + 1, -2) => x"
  (unless (integerp n)
    (merror "~M: the exponent must be an integer; found: ~M" who n))
  (expression (ring-power ring (if (minusp n) (nonzero-field-element who (element a)) (element a)) n)))

(define-field-functions ($gf_unit_p $ef_unit_p) (a)
  "a" "Whether the element has an inverse."
  "(x) => true"
  (and (ring-inverse ring (element a)) t))

(define-field-functions ($gf_random $ef_random) ()
  "" "A random element."
  "(), is(hipow(%%, x) < 2) => true"
  (expression ($random (ring-size ring))))

(define-field-functions ($gf_reduction $ef_reduction) ()
  "" "The reduction polynomial."
  "() => x^2+1"
  (expression (ring-reduction ring)))

(define-field-functions ($gf_exponent $ef_exponent) ()
  "" "The degree of the reduction polynomial."
  "() => 2"
  (ring-degree ring))

(define-field-functions ($gf_cardinality $ef_cardinality) ()
  "" "The number of elements."
  "() => 9"
  (ring-size ring))

(define-field-functions ($gf_order $ef_order) (&optional a)
  "a" "The multiplicative order of the element, or false if it has none; without `a`, the number of units."
  "(x) => 4"
  (if a
      (and (ring-inverse ring (element a)) (unit-order (ring-unit-group ring) (element a)))
      (ring-unit-count ring)))

(define-field-functions ($gf_primitive $ef_primitive) ()
  "" "An element whose powers are all the others but zero, or false if there is none."
  "() => x+1"
  (expression (ring-primitive ring)))

(define-field-functions ($gf_primitive_p $ef_primitive_p) (a)
  "a" "Whether the powers of the element are all the others but zero."
  "(x) => false"
  (ring-primitive-p ring (element a)))

(define-field-functions ($gf_index $ef_index) (a)
  "a" "The logarithm of the element to the primitive element."
  "(x) => 6"
  (field-logarithm who ring (element a) nil))

(define-field-functions ($gf_log $ef_log) (a &optional base)
  "a, b" "The least exponent that takes `b`, or else the primitive element, to `a`; false if there is none."
  "(2, x) => 2"
  (field-logarithm who ring (element a) (and base (element base))))

(define-field-functions ($gf_nth_root $ef_nth_root) (a n)
  "a, n" "The list of the `n`-th roots of the element, or false if there are none."
  "(2, 2) => [x,2*x]"
  (require-field who ring)
  (check-integer-from who 1 n)
  (let* ((a (element a))
         (units (ring-unit-count ring))
         (start (if (> (ring-degree ring) 1) (ring-base ring) 0))
         (roots (if (zerop a)
                    (list 0)
                    (cyclic-roots who (lambda (a b) (ring-multiply ring a b)) (lambda (a k) (ring-power ring a k))
                                  units a n (lambda (index) (1+ (mod (+ start index) units)))))))
    (and roots (cons '(mlist simp) (mapcar #'expression (sort roots #'<))))))

(define-field-functions ($gf_minimal_poly $ef_minimal_poly) (a)
  "a" "The monic polynomial in `z` of least degree that has the element as a root."
  "(x + 1) => z^2+z+2"
  (ring-expression ring (ring-minimal-polynomial who ring (element a)) '$z))

(define-field-functions ($gf_degree $ef_degree) (a)
  "a" "The degree of the minimal polynomial of the element."
  "(x + 1) => 2"
  (length (remove-duplicates (ring-conjugates who ring (element a)))))

(define-field-functions ($gf_trace $ef_trace) (a)
  "a" "The sum of the conjugates of the element."
  "(x + 1) => 2"
  (expression (ring-sum ring (ring-conjugates who ring (element a)))))

(define-field-functions ($gf_norm $ef_norm) (a)
  "a" "The product of the conjugates of the element."
  "(x + 1) => 2"
  (expression (ring-product ring (ring-conjugates who ring (element a)))))

(define-field-functions ($gf_normal_p $ef_normal_p) (a)
  "a" "Whether the conjugates of the element are a basis of the field."
  "(x) => false"
  (ring-normal-p who ring (element a)))

(define-field-functions ($gf_normal $ef_normal) ()
  "" "The least monic element whose conjugates are a basis of the field."
  "() => x+1"
  (expression (ring-normal-element who ring)))

(define-field-functions ($gf_random_normal $ef_random_normal) ()
  "" "A random element whose conjugates are a basis of the field."
  "(), hipow(%%, x) => 1"
  (do ((a 0 ($random (ring-size ring))))
      ((ring-normal-p who ring a) (expression a))))

(define-field-functions ($gf_normal_basis $ef_normal_basis) (&optional a)
  "a" "The matrix whose columns hold the coefficients of the conjugates of the normal element `a`."
  "(x + 1) => matrix([1,2],[1,1])"
  (let ((normal (if a (element a) (ring-normal-element who ring))))
    (unless (ring-normal-p who ring normal)
      (merror "~M: argument must be a normal element; found: ~M" who a))
    (field-matrix ring (ring-conjugate-rows who ring normal))))

(define-field-functions ($gf_normal_basis_rep $ef_normal_basis_rep) (a inverse)
  "a, M" "The coordinates of the element in the normal basis whose matrix has the inverse `M`."
  "(x + 1, matrix([2, 2], [1, 2])) => [1,0]"
  (let ((column (mapcar #'list (ring-coefficients ring (element a) (ring-degree ring)))))
    (cons '(mlist simp)
          (mapcar (lambda (row) (expression (car row)))
                  (field-matrix-product who ring (field-matrix-rows who ring inverse) column)))))

(define-field-functions ($gf_compose $ef_compose) (a f)
  "a, f" "The value of the polynomial `f` at the element `a`."
  "(x + 1, x^2 + 1) => 2*x+1"
  (expression (ring-value-at ring (polynomial f) (element a))))

(define-field-functions ($gf_at $ef_at) (f a)
  "f, a" "The value of the polynomial `f` at `a`."
  "(x^3 + x, 2) => 1"
  (expression (ring-value-at ring (polynomial f) (element a))))

(define-field-functions ($gf_reduce $ef_reduce) (f g)
  "f, g" "The remainder of the polynomial `f` by `g`."
  "(x^3, x^2 + x) => x"
  (expression (ring-operation ring :remainder (polynomial f) (polynomial g))))

(define-field-functions ($gf_gcd $ef_gcd) (f g &prime)
  "f, g" "The monic greatest common divisor of two polynomials."
  "(x^3 + 1, x^2 + x) => x+1"
  (expression (caddr (ring-operation ring :extended-gcd (polynomial f) (polynomial g)))))

(define-field-functions ($gf_gcdex $ef_gcdex) (f g &prime)
  "f, g" "The list `[s, t, d]`, where `d = s*f + t*g` is the monic greatest common divisor."
  "(x^2, x + 1) => [1,2*x+1,1]"
  (cons '(mlist simp) (mapcar #'expression (ring-operation ring :extended-gcd (polynomial f) (polynomial g)))))

(define-field-functions ($gf_factor $ef_factor) (f &prime)
  "f" "The polynomial as a product of irreducible ones."
  "(x^4 - 1) => (x+1)*(x+2)*(x^2+1)"
  (let ((f (polynomial f))
        ($negdistrib nil))
    (muln (cons (expression (car (ring-coefficients ring f)))
                (mapcar (lambda (factor) (power (expression (car factor)) (cadr factor)))
                        (ring-operation ring :factors f)))
          t)))

(define-field-functions ($gf_irreducible_p $ef_irreducible_p) (f &prime)
  "f" "Whether the polynomial is irreducible."
  "(x^2 + 2) => false"
  (ring-operation ring :irreducible (polynomial f)))

(define-field-functions ($gf_primitive_poly_p $ef_primitive_poly_p) (f &prime)
  "f" "Whether the polynomial is monic and irreducible, and its roots are primitive elements."
  "(x^2 + x + 2) => true"
  (primitive-polynomial-p ring (polynomial f)))

(define-field-functions ($gf_jacobi $ef_jacobi) (f g &prime)
  "f, g" "The Jacobi symbol of two polynomials, in odd characteristic."
  "(x + 1, x^2 + 1) => -1"
  (ring-jacobi who ring (polynomial f) (polynomial g)))

(define-field-functions ($gf_p2n $ef_p2n) (f &prime)
  "f" "The integer whose digits are the coefficients of the polynomial."
  "(2*x + 1) => 7"
  (polynomial f))

(define-field-functions ($gf_n2p $ef_n2p) (n &prime)
  "n" "The polynomial whose coefficients are the digits of the integer."
  "(7) => 2*x+1"
  (check-integer-from who 0 n)
  (expression n))

(define-field-functions ($gf_p2l $ef_p2l) (f &optional (length 0))
  "f, length" "The coefficients of the polynomial, the highest first, with zeros in front up to the optional `length`."
  "(2*x + 1, 3) => [0,2,1]"
  (coefficient-list who ring (polynomial f) length))

(define-field-functions ($gf_l2p $ef_l2p) (list)
  "list" "The polynomial that has the coefficients, the highest first."
  "([2, 1]) => 2*x+1"
  (expression (digit-list-argument who ring list)))

(define-field-functions ($gf_n2l $ef_n2l) (n &optional (length 0))
  "n, length" "The coefficients that the integer codes, with zeros in front up to the optional `length`."
  "(7) => [2,1]"
  (coefficient-list who ring n length))

(define-field-functions ($gf_l2n $ef_l2n) (list)
  "list" "The integer that codes the coefficients, the highest first."
  "([2, 1]) => 7"
  (digit-list-argument who ring list))

(define-field-functions ($gf_matadd $ef_matadd) (matrix &rest others)
  "M, ..." "The sum of the matrices."
  "(matrix([x, 2]), matrix([x, 2])) => matrix([2*x,1])"
  (field-matrix ring (reduce (lambda (left right) (field-matrix-sum who ring left right)) (cons matrix others)
                             :key (lambda (matrix) (field-matrix-rows who ring matrix)))))

(define-field-functions ($gf_matneg $ef_matneg) (matrix)
  "M" "The negative of the matrix."
  "(matrix([x, 2])) => matrix([2*x,1])"
  (field-matrix ring (mapcar (lambda (row) (mapcar (lambda (a) (ring-subtract ring 0 a)) row))
                             (field-matrix-rows who ring matrix))))

(define-field-functions ($gf_matmult $ef_matmult) (matrix &rest others)
  "M, ..." "The product of the matrices."
  "(matrix([x], [1]), matrix([x, 2])) => matrix([2,2*x],[x,2])"
  (field-matrix ring (reduce (lambda (left right) (field-matrix-product who ring left right)) (cons matrix others)
                             :key (lambda (matrix) (field-matrix-rows who ring matrix)))))

(define-field-functions ($gf_determinant $ef_determinant) (matrix)
  "M" "The determinant of the matrix."
  "(matrix([x, 1], [1, x])) => 1"
  (expression (ring-eliminate ring (field-matrix-rows who ring (square-matrix-argument who matrix)))))

(define-field-functions ($gf_invert_by_lu $ef_invert_by_lu) (matrix)
  "M" "The inverse of the matrix, or false if there is none."
  "(matrix([x, 1], [1, x])) => matrix([x,2],[2,x])"
  (let ((rows (ring-inverse-rows ring (field-matrix-rows who ring (square-matrix-argument who matrix)))))
    (and rows (field-matrix ring rows))))

(define-field-functions ($gf_add_table $ef_add_table) ()
  "" "The matrix of the sums of all elements, each coded as an integer."
  "()[5] => [4,5,3,7,8,6,1,2,0]"
  (let ((elements (integers-between who 0 (ring-size ring))))
    (operation-table who (lambda (a b) (ring-add ring a b)) elements elements)))

(defun tabled-elements (who ring all start)
  "The units of RING, or if ALL is `all` its elements from START."
  (unless (member all '(nil $all))
    (merror "~M: expected the option all; found: ~M" who all))
  (remove-if-not (lambda (a) (or all (ring-inverse ring a))) (integers-between who start (ring-size ring))))

(define-field-functions ($gf_mult_table $ef_mult_table) (&optional all)
  "all" "The matrix of the products of the units, coded as integers; with `all`, of all elements but zero."
  "()[2] => [2,1,6,8,7,3,5,4]"
  (let ((elements (tabled-elements who ring all 1)))
    (operation-table who (lambda (a b) (ring-multiply ring a b)) elements elements)))

(define-field-functions ($gf_power_table $ef_power_table) (&rest options)
  "all, k" "The matrix of the powers of the units, coded as integers; optionally of `all` elements, and up to `k`."
  "(3)[4] => [4,6,7]"
  (operation-table who (lambda (a k) (ring-power ring a k))
                   (tabled-elements who ring (find-if-not #'integerp options) 0)
                   (integers-between who 1 (1+ (or (find-if #'integerp options) (ring-unit-count ring))))))
