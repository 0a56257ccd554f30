//! The kernels of an expression that is to be factored: equal ones look alike, and none loses its factors.

use crate::expr::{View, alike1};
use crate::lisp::{Res, Value, sym};
use crate::poly::forms::map_arguments;
use crate::poly::simplification::with_simplified_kernels;
use crate::poly::{Domain, Fraction};
use crate::simplify::mul;

/// Whether an argument is a product of positive powers, with a sum among them.
fn is_factored_polynomial(argument: &Value) -> bool {
    let is_power_of_sum =
        |e: &Value| e.is_op(sym::MEXPT) && e.arg(0).is_op(sym::MPLUS) && e.arg(1).as_fixnum() > Some(0);
    let is_whole = |e: Value| e.as_float().is_none() && (!e.is_op(sym::MEXPT) || e.arg(1).as_fixnum() > Some(0));
    let has_sum = || argument.args().any(|factor| factor.is_op(sym::MPLUS) || is_power_of_sum(&factor));
    is_power_of_sum(argument) || (argument.is_op(sym::MTIMES) && has_sum() && argument.args().all(is_whole))
}

/// The call with what the terms of each argument have in common taken out: `f(a^2 + a)` is `f(a*(a + 1))`.
fn with_common_terms_out(call: &Value) -> Res {
    if !matches!(call.view(), View::Call(..)) {
        return Ok(call.clone());
    }
    map_arguments(call, |argument| {
        if !argument.is_op(sym::MPLUS) {
            return Ok(argument.clone());
        }
        let domain = Domain::covering(std::slice::from_ref(argument))?;
        let whole = domain.fraction(argument)?;
        let common = Fraction::from(whole.numerator.common_term());
        if common.is_zero() || common.numerator.is_one() {
            return Ok(argument.clone());
        }
        mul(&domain.expression(&common)?, &domain.expression(&whole.div(&common)?)?)
    })
}

/// The expression with its kernels simplified. `seen` pairs each simplified call with the form chosen for it.
pub fn with_matched_kernels(expression: &Value, seen: &mut Vec<(Value, Value)>) -> Res {
    match expression.view() {
        View::Sum(_) | View::Product(_) => map_arguments(expression, |part| with_matched_kernels(part, seen)),
        View::Power(_, exponent) if exponent.is_integer() => {
            map_arguments(expression, |part| with_matched_kernels(part, seen))
        }
        View::Call(..) => {
            let simplified = with_simplified_kernels(expression, &[])?;
            if let Some((_, chosen)) = seen.iter().find(|(known, _)| alike1(known, &simplified)) {
                return Ok(chosen.clone());
            }
            let stays = simplified.op() == expression.op() && expression.args().any(|e| is_factored_polynomial(&e));
            let chosen = if stays { expression.clone() } else { with_common_terms_out(&simplified)? };
            seen.push((simplified, chosen.clone()));
            Ok(chosen)
        }
        _ => with_simplified_kernels(expression, &[]),
    }
}
