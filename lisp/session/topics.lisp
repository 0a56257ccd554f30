;;;; Help on words that are neither functions nor variables: declared properties, and whole subjects.

(in-package :maxima)

(defmacro define-help-topic (name text)
  `(putprop ',name ,text 'help-text))

(define-help-topic $additive
  "`declare(f, additive)`
A call of `f` spreads over a sum in its first argument.
Example: (declare(f, additive), f(p + 5*q)) => f(5*q)+f(p)")

(define-help-topic $multiplicative
  "`declare(f, multiplicative)`
A call of `f` spreads over a product in its first argument.
Example: (declare(f, multiplicative), f(p*q)) => f(p)*f(q)")

(define-help-topic $outative
  "`declare(f, outative)`
Constant factors of the first argument move out of a call of `f`.
Example: (declare(f, outative), f(5*q)) => 5*f(q)")

(define-help-topic $linear
  "`declare(f, linear)`
Makes `f` both `additive` and `outative`. With a second argument, what is free of it counts as constant.
Example: (declare(f, linear), f(k*t + t^2, t)) => f(t^2,t)+k*f(t,t)")

(define-help-topic $symmetric
  "`declare(f, symmetric)`
The order of the arguments of `f` does not matter, so they are sorted.
Example: (declare(f, symmetric), f(r, p, q)) => f(p,q,r)")

(define-help-topic $commutative
  "`declare(f, commutative)`
The same as `symmetric`.
Example: (declare(f, commutative), f(q, p) - f(p, q)) => 0")

(define-help-topic $antisymmetric
  "`declare(f, antisymmetric)`
Exchanging two arguments of `f` changes its sign.
Example: (declare(f, antisymmetric), [f(q, p), f(p, p)]) => [-f(p,q),0]")

(define-help-topic $lassociative
  "`declare(f, lassociative)`
Nested calls of `f` are grouped to the left.
Example: (declare(f, lassociative), f(p, f(q, r))) => f(f(p,q),r)")

(define-help-topic $rassociative
  "`declare(f, rassociative)`
Nested calls of `f` are grouped to the right.
Example: (declare(f, rassociative), f(f(p, q), r)) => f(p,f(q,r))")

(define-help-topic $evenfun
  "`declare(f, evenfun)`
Says that `f(-x)` is `f(x)`.
Example: (declare(f, evenfun), f(-t)) => f(t)")

(define-help-topic $oddfun
  "`declare(f, oddfun)`
Says that `f(-x)` is `-f(x)`.
Example: (declare(f, oddfun), f(-t)) => -f(t)")

(define-help-topic $posfun
  "`declare(f, posfun)`
Says that every value of `f` is positive.
Example: (declare(f, posfun), abs(f(t))) => f(t)")

(define-help-topic $complex
  "`declare(z, complex)`
Says that `z` need not be real, as a name is otherwise taken to be. The imaginary unit is `%i`.
Example: (declare(z, complex), [conjugate(z), conjugate(t)]) => [conjugate(z),t]
Example: rectform((2 + %i)^2) => 4*%i+3")

(define-help-topic $lambda
  "`lambda([x_1, ..., x_n], expr_1, ..., expr_m)`
A function without a name. A last parameter written `[rest]` takes the remaining arguments as a list.
Example: map(lambda([k], k^2), [1, 2, 3]) => [1,4,9]
Example: lambda([k, [rest]], k*rest)(2, 3, 4) => [6,8]")

(define-help-topic $equations
  "An equation is written with `=`. Arithmetic acts on both sides, `lhs` and `rhs` pick one, `solve` solves it,
and `subst` puts a solution in.
Example: (3*t + 1 = 7) - 1 => 3*t = 6
Example: subst(solve(3*t + 1 = 7, t), t^2) => 4")

(define-help-topic $evaluation
  "A name stands for its value, which is looked up once. A quote prevents that, and `ev` evaluates again.
Example: block([p: 'q, q: 2], [p, 'p, ev(p)]) => [q,p,2]
Example: ev('diff(t^3, t), nouns) => 3*t^2")

(define-help-topic $lists
  "A list is written in square brackets, and its elements count from 1. Arithmetic acts on each element.
See `makelist`, `map`, `append` and `sort`.
Example: [4, 5, 6][2] => 5
Example: 2*[1, t] + [3, 4] => [5,2*t+4]")

(define-help-topic $matrices
  "`matrix` makes a matrix from its rows. The operators `.` and `^^` are the matrix product and power, while
`*` and `^` act on each entry. See `determinant`, `invert` and `eigenvalues`.
Example: matrix([1, 2], [0, 1])^^3 => matrix([1,6],[0,1])
Example: matrix([1, 2], [0, 1])^3 => matrix([1,8],[0,1])")

(define-help-topic $syntax
  "A statement ends in `;`, or in `$` to hide its result. `:` assigns and `:=` defines a function. New operators
come from `prefix`, `postfix`, `infix`, `nary`, `nofix` and `matchfix`.
Example: (f(t) := t^2, k: 3, f(k)) => 9
Example: (infix(\"><\"), args(parse_string(\"p >< q\"))) => [p,q]")

(define-help-topic $trig
  "Trigonometric functions take radians, and know their values at simple multiples of `%pi`. `trigexpand`,
`trigreduce` and `trigsimp` rewrite them.
Example: cos(%pi/3) => 1/2
Example: trigexpand(sin(2*t)) => 2*cos(t)*sin(t)")
