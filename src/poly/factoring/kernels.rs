//! The kernels of an expression that is to be factored: equal ones look alike, and none loses its factors.

use crate::expr::{View, alike1};
use crate::lisp::{Res, Value, sym};
use crate::poly::forms::map_arguments;
use crate::poly::simplification::with_simplified_kernels;

/// Whether an argument is a product of positive powers, with a sum among them.
fn is_factored_polynomial(argument: &Value) -> bool {
    let is_power_of_sum =
        |e: &Value| e.is_op(sym::MEXPT) && e.arg(0).is_op(sym::MPLUS) && e.arg(1).as_fixnum() > Some(0);
    let is_whole = |e: Value| e.as_float().is_none() && (!e.is_op(sym::MEXPT) || e.arg(1).as_fixnum() > Some(0));
    let has_sum = || argument.args().any(|factor| factor.is_op(sym::MPLUS) || is_power_of_sum(&factor));
    is_power_of_sum(argument) || (argument.is_op(sym::MTIMES) && has_sum() && argument.args().all(is_whole))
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
            let chosen = if stays { expression.clone() } else { simplified.clone() };
            seen.push((simplified, chosen.clone()));
            Ok(chosen)
        }
        _ => with_simplified_kernels(expression, &[]),
    }
}
