//! Counting the terms of an expansion without making it.

use rug::Integer;

use crate::lisp::{Res, Value, apply, builtin, call, checkpoint, sym, symbol};
use crate::simplify::math_function::general_form;

/// `nterms(e)`
/// How many terms `e` would have if it were expanded and nothing cancelled. A function call counts as one.
/// Example: nterms((a + b)^3*(c + d)) => 8
#[apply(builtin!)]
#[defun("$NTERMS")]
fn term_count(e: &Value) -> Res<Integer> {
    checkpoint()?;
    let e = general_form(e.clone())?;
    match e.op() {
        Some(sym::MPLUS) => e.args().try_fold(Integer::new(), |sum, term| Ok(sum + term_count(&term)?)),
        Some(sym::MTIMES) => e.args().try_fold(Integer::from(1), |product, factor| Ok(product * term_count(&factor)?)),
        Some(sym::MEXPT) if e.arg(1).as_integer().is_some_and(|exponent| exponent.is_positive()) => {
            match term_count(&e.arg(0))? {
                count if count <= 1 => Ok(count),
                count => {
                    let monomials = call(symbol!("MONOMIAL-COUNT"), &[count.into(), e.arg(1)])?;
                    Ok(monomials.as_integer().unwrap_or_default().into_owned())
                }
            }
        }
        _ => Ok(u8::from(!e.is_int(0) && e.as_float() != Some(0.0)).into()),
    }
}
