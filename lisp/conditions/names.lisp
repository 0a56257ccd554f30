;;;; The conditions as users write them. Simplification decides one about a constant; `is`, `if`, `and`,
;;;; `or` and `not` decide one from the facts, through its property DECIDER.

(in-package :maxima)

(defmacro define-number-condition (name help)
  "Defines the condition NAME of `*condition-lattice*`."
  `(progn (putprop ',name 'simp-number-condition 'operators)
          (putprop ',name 'decide-condition 'decider)
          (putprop ',name ,help 'help-text)))

(defun user-defined-condition-p (name)
  "Whether the user has given NAME a definition, which replaces the built-in meaning."
  (or (mget name 'mexpr) (mget name 'mmacro) (fboundp name)))

(defun check-condition-arguments (name arguments)
  (let* ((parameter (fifth (assoc name *condition-lattice*)))
         (most (if parameter 2 1))
         (modulus (cadr arguments)))
    (unless (<= 1 (length arguments) most)
      (argument-count-error name 1 most arguments))
    (when (and (eq parameter :modulus) (cdr arguments)
               (if (integerp modulus) (< modulus 1) (or (numeric-constant-p modulus) (not (possible-number-p modulus)))))
      (merror "~M: the modulus must be a positive integer; found: ~M" name modulus))))

(defun simp-number-condition (form power simplified)
  (declare (ignore power))
  (let* ((name (caar form))
         (arguments (mapcar (lambda (argument) (specrepcheck (simplifya argument simplified))) (cdr form)))
         (call (cons (cons name (adjoin 'simp (cdar form))) arguments)))
    (cond ((not (condition-call-p call)) call)
          (t (check-condition-arguments name arguments)
             (cond ((eql (cadr arguments) (if (eq (fifth (assoc name *condition-lattice*)) :shift) 0 1))
                    (take (list name) (car arguments)))
                   ((notevery #'possible-number-p arguments) nil)
                   ((and (every #'numeric-constant-p arguments) (claim-of call))
                    (let ((verdict (claim-verdict-by-facts (claim-of call))))
                      (if (truth-value-p verdict) verdict call)))
                   (t call))))))

(define-number-condition $is_complex
  "`is_complex(e)`
The condition that `e` is a complex number, which every symbol is taken to be. Infinities, lists and
the like meet no condition.
Example: [is_complex(2), is_complex(inf), is(is_complex(x))] => [true,false,true]")

(define-number-condition $is_real
  "`is_real(e)`
The condition that `e` is real. Like every condition it decides itself on a constant where that is certain,
`assume` takes it, and `is` decides it from the facts. A symbol is complex until a fact says more.
Example: [is_real(%pi), is_real(1 + %i), is_real(x)] => [true,false,is_real(x)]
Example: (assume(x > 0), is(is_real(x))) => true")

(define-number-condition $is_imaginary
  "`is_imaginary(e)`
The condition that `e` is a complex number that is not real.
Example: [is_imaginary(%i), is_imaginary(1 + %i), is_imaginary(0)] => [true,true,false]")

(define-number-condition $is_rational
  "`is_rational(e)`
The condition that `e` is a quotient of integers. A float counts with its exact value.
Example: [is_rational(2/3), is_rational(%e), is_rational(%gamma)] => [true,false,is_rational(%gamma)]")

(define-number-condition $is_irrational
  "`is_irrational(e)`
The condition that `e` is real and not rational.
Example: [is_irrational(1 + sqrt(2)), is_irrational(%i)] => [true,false]")

(define-number-condition $is_integer
  "`is_integer(e)`, `is_integer(e, modulus)`
The condition that `e` is an integer, or a multiple of the positive integer `modulus`.
Example: [is_integer(-4), is_integer(12, 3), is_integer(%pi)] => [true,true,false]
Example: refine(is_even(n), is_integer(n, 6)) => true")

(define-number-condition $is_fraction
  "`is_fraction(e)`, `is_fraction(e, modulus)`
The condition that `e` is rational and not an integer. With a `modulus` above 1, that `e` is an integer
and not a multiple of it.
Example: [is_fraction(1/2), is_fraction(2), is_fraction(7, 3)] => [true,false,true]")

(define-number-condition $is_even
  "`is_even(e)`
The condition that `e` is an even integer.
Example: (declare(n, integer), [is_even(4), is(is_even(2*n + 1))]) => [true,false]")

(define-number-condition $is_odd
  "`is_odd(e)`
The condition that `e` is an odd integer.
Example: (assume(is_odd(n)), [is_odd(1/2), (-1)^n]) => [false,-1]")

(define-number-condition $is_prime
  "`is_prime(e)`
The condition that `e` is one of 2, 3, 5, 7, 11, ... Large numbers are tested as by `primep`.
Example: [is_prime(7), is_prime(-7), refine(is_odd(p), is_prime(p) and p > 2)] => [true,false,true]")

(define-number-condition $is_composite
  "`is_composite(e)`
The condition that `e` is an integer and not prime. As the complement of `is_prime` it holds for 1, 0
and the negative integers too.
Example: [is_composite(9), is_composite(7), is_composite(1)] => [true,false,true]")

(define-number-condition $is_zero
  "`is_zero(e)`, `is_zero(e, shift)`
The condition that `e` equals 0, or `shift`.
Example: [is_zero(0.0), is_zero(%i), is_zero(3, 3)] => [true,false,true]")

(define-number-condition $is_nonzero
  "`is_nonzero(e)`, `is_nonzero(e, shift)`
The condition that `e` is a complex number other than 0, or other than `shift`.
Example: [is_nonzero(%i), is_nonzero(3, 3)] => [true,false]")

(define-number-condition $is_positive
  "`is_positive(e)`, `is_positive(e, shift)`
The condition that `e` is real and above 0, or above the real `shift`.
Example: [is_positive(3), is_positive(3, 5), is_positive(%i)] => [true,false,false]")

(define-number-condition $is_nonpositive
  "`is_nonpositive(e)`, `is_nonpositive(e, shift)`
The condition that `e` is real and at most 0, or at most the real `shift`.
Example: [is_nonpositive(0), is_nonpositive(%i), not is_positive(%i)] => [true,false,true]")

(define-number-condition $is_negative
  "`is_negative(e)`, `is_negative(e, shift)`
The condition that `e` is real and below 0, or below the real `shift`.
Example: [is_negative(3 - %pi), is_negative(3, 5)] => [true,true]")

(define-number-condition $is_nonnegative
  "`is_nonnegative(e)`, `is_nonnegative(e, shift)`
The condition that `e` is real and at least 0, or at least the real `shift`.
Example: [is_nonnegative(0), is(is_nonnegative(x^2)), is(is_nonnegative(abs(x)))] => [true,unknown,true]")
