//! The sign of an expression, for the simplifier and for `lisp/logic/`.

use std::cmp::Ordering;

use super::estimate::Estimate;
use super::facts::Mentions;
use super::reasoner::{Reading, Reasoner, USUAL_BITS, number_value};
use crate::lisp::{Res, Symbol, Value, apply, builtin, catch_error, sym, symbol};
use crate::simplify::certified;

/// The precisions that are tried when the bounds of a constant expression enclose zero.
const FINER_BITS: [u32; 2] = [512, 4096];

fn estimate(expression: &Value, reading: Reading) -> Res<Estimate> {
    let mut estimate = Reasoner::new(reading, USUAL_BITS).estimate_sign(expression)?;
    for bits in FINER_BITS {
        if estimate.is_settled() || Mentions::of(expression).has_variable {
            break;
        }
        estimate = Reasoner::new(reading, bits).estimate_sign(expression)?;
    }
    Ok(estimate)
}

/// The sign of a number, or of a real variable about which nothing is known.
fn evident_sign(expression: &Value, reading: Reading) -> Option<Symbol> {
    if let Some(name) = expression.as_symbol() {
        return match name {
            sym::PI | sym::E | sym::PHI | sym::EULER_GAMMA | sym::INF | sym::ZEROA => Some(sym::POS),
            sym::I => Some(sym::IMAGINARY),
            sym::MINF | sym::ZEROB | sym::INFINITY | sym::UND => None,
            _ if reading == Reading::Complex || symbol!("$ASSUME_POS").is_set() => None,
            _ => name.get(sym::DATA).is_none().then_some(sym::PNZ),
        };
    }
    let order = match (expression.as_fixnum(), expression.as_float()) {
        (Some(integer), _) => integer.cmp(&0),
        (_, Some(float)) => float.partial_cmp(&0.0)?,
        _ => number_value(expression)?.cmp0(),
    };
    Some(sign_of(order))
}

fn sign_of(order: Ordering) -> Symbol {
    match order {
        Ordering::Less => sym::NEG,
        Ordering::Equal => sym::ZERO,
        Ordering::Greater => sym::POS,
    }
}

fn sign_in(expression: &Value, reading: Reading) -> Res<Symbol> {
    if let Some(sign) = evident_sign(expression, reading) {
        return Ok(sign);
    }
    let sign = catch_error(|| estimate(expression, reading))?.map_or(sym::PNZ, |estimate| estimate.sign());
    if matches!(sign, sym::POS | sym::NEG | sym::ZERO | sym::IMAGINARY) {
        return Ok(sign);
    }
    Ok(certified::sign(expression)?.map_or(sign, sign_of))
}

/// The sign of a simplified expression. With `domain: complex` an undeclared variable is complex.
#[apply(builtin!)]
#[defun("QUICK-SIGN")]
pub fn quick_sign(expression: &Value) -> Res<Symbol> {
    let complex = sym::DOMAIN.value_or_nil().is(sym::COMPLEX);
    sign_in(expression, if complex { Reading::Complex } else { Reading::Real })
}

/// The sign of a simplified expression whose undeclared variables are real. Unless `complex` is
/// true they are also taken to lie where its functions are real.
#[apply(builtin!)]
#[defun("ESTIMATED-SIGN")]
fn estimated_sign(expression: &Value, complex: &Value) -> Res<Symbol> {
    sign_in(expression, if complex.is_true() { Reading::RealVariables } else { Reading::Real })
}

/// Whether a simplified expression, real or not, is seen to differ from zero.
#[apply(builtin!)]
#[defun("ESTIMATED-NONZERO-P")]
fn is_estimated_nonzero(expression: &Value) -> Res<bool> {
    Ok(catch_error(|| estimate(expression, Reading::RealVariables))?.is_ok_and(|estimate| estimate.is_nonzero()))
}

/// Whether algebra could show more about the sign of `expression` than its estimate does. It cannot
/// if the expression is linear, or if each variable occurs once and is free of facts.
#[apply(builtin!)]
#[defun("WORTH-REWRITING-P")]
fn is_worth_rewriting(expression: &Value) -> bool {
    let is_linear = |term: &Value| {
        let scaled = || term.args_of(sym::MTIMES).is_some_and(|[a, b]| a.is_number() && !b.is_cons());
        !term.is_cons() || term.is_number() || scaled()
    };
    let mentions = Mentions::of(expression);
    let linear = is_linear(expression) || (expression.is_op(sym::MPLUS) && expression.peek_args().all(is_linear));
    !linear && (!mentions.has_variable || mentions.repeats || mentions.has_relations())
}
