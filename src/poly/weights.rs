//! Truncation of products by the weights of their kernels: `ratweight` and `ratwtlvl`.

use rug::Integer;

use super::Fraction;
use crate::expr::{alike1, merror, mlist};
use crate::lisp::{Res, Value, apply, builtin, defvar, symbol};
use crate::number::flint::Exponents;
use crate::simplify::math_function::general_form;

defvar! {
    /// The list of the kernels and weights that `ratweight` has been given. `kill(ratweights)` empties it.
    "$RATWEIGHTS" = "((mlist simp))";
    /// When this is an integer, products and powers in rational form lose their terms of greater weight.
    /// Example: (ratweight(h, 1), block([ratwtlvl: 1], rat(1 + h)^9)) => 9*h+1
    "$RATWTLVL" = "nil";
}

fn assigned_weights() -> Vec<Value> {
    symbol!("$RATWEIGHTS").value_or_nil().args().collect()
}

/// `ratweight(x_1, w_1, …, x_n, w_n)`, `ratweight()`
/// Gives each kernel `x_i` the integer weight `w_i`, for truncation by `ratwtlvl`. With no arguments,
/// lists the weights so far.
/// Example: (ratweight(a, 1, b, 2), ratwtlvl: 2, rat(a + b + 1)^2) => 2*b+a^2+2*a+1
#[apply(builtin!)]
#[defun("$RATWEIGHT")]
fn ratweight(arguments: &[Value]) -> Res {
    let arguments = arguments.iter().cloned().map(general_form).collect::<Res<Vec<_>>>()?;
    let mut assigned = assigned_weights();
    if arguments.is_empty() {
        return Ok(mlist(assigned));
    }
    for pair in arguments.chunks(2) {
        if !matches!(pair, [_, weight] if weight.as_fixnum().is_some()) {
            return Err(merror!("ratweight: expected a kernel and an integer; found: ~M", mlist(pair.to_vec())));
        }
        let others = assigned.chunks(2).filter(|other| !alike1(&other[0], &pair[0]));
        assigned = pair.iter().chain(others.flatten()).cloned().collect();
    }
    symbol!("$RATWEIGHTS").set_value(mlist(assigned));
    Ok(mlist(arguments))
}

/// The weight of each variable, and the greatest weight of a term that is kept.
pub(super) struct Weights {
    of_variables: Vec<i64>,
    level: i64,
}

impl Weights {
    /// The weights of `kernels`, if terms are to be dropped.
    pub fn in_force(kernels: &[Value]) -> Option<Weights> {
        let level = symbol!("$RATWTLVL").value()?.as_fixnum()?;
        let assigned = assigned_weights();
        let weight = |kernel| assigned.chunks_exact(2).find(|pair| alike1(&pair[0], kernel))?[1].as_fixnum();
        Some(Weights { of_variables: kernels.iter().map(|kernel| weight(kernel).unwrap_or(0)).collect(), level })
    }

    fn keeps(&self, exponents: &Exponents) -> bool {
        let parts =
            self.of_variables.iter().zip(exponents).map(|(&weight, &exponent)| Integer::from(weight) * exponent);
        parts.sum::<Integer>() <= self.level
    }

    /// `fraction` without the terms of its numerator that are too heavy.
    pub fn truncate(&self, Fraction { numerator, denominator }: Fraction) -> Res<Fraction> {
        let kept = numerator.terms().filter(|(_, exponents)| self.keeps(exponents));
        Fraction::new(numerator.ring().sum_of_terms(kept)?, denominator)
    }
}
