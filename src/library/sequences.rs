//! The numbers of Fibonacci, Lucas, Bernoulli and Euler. Their rules are in `lisp/numbers/sequences.lisp`.

use std::borrow::Cow;

use rug::Integer;

use crate::expr::merror;
use crate::lisp::{Res, Symbol, Value, apply, builtin, list};
use crate::number::flint;
use crate::number::powers::MOST_BITS;
use crate::simplify::numbers::from_rational;

/// The list of the Fibonacci numbers of the indices `n` and `n - 1`; errors name `who`.
#[apply(builtin!)]
#[defun("FIBONACCI-PAIR")]
fn fibonacci_pair(who: Symbol, n: Cow<Integer>) -> Res {
    let index = n.as_abs().to_u32().filter(|&index| u64::from(index) <= MOST_BITS);
    let index = index.ok_or_else(|| merror!("~M: the result is too large to compute.", who))?;
    let (this, previous) = <(Integer, Integer)>::from(Integer::fibonacci_2(index));
    if !n.is_negative() {
        return Ok(list![this, previous]);
    }
    let next = previous + &this;
    Ok(if n.is_odd() { list![this, -next] } else { list![-this, next] })
}

/// The Bernoulli number of a nonnegative index, as an expression.
#[apply(builtin!)]
#[defun("BERNOULLI-NUMBER")]
fn bernoulli_number(index: Cow<Integer>) -> Res<Value> {
    flint::bernoulli_number(&index).map(from_rational).map_err(|_| merror!("bern: the result is too large to compute."))
}

/// The Euler number of a nonnegative index.
#[apply(builtin!)]
#[defun("EULER-NUMBER")]
fn euler_number(index: Cow<Integer>) -> Res<Integer> {
    flint::euler_number(&index).map_err(|_| merror!("euler: the result is too large to compute."))
}
