//! The rational numbers that stand for floats and bigfloats in rational expressions.

use rug::{Integer, Rational};

use crate::expr::{exact_value, merror, mtell};
use crate::lisp::{Res, Value, call, defvar, symbol};
use crate::simplify::bigfloat::{precision_bits, to_float};
use crate::simplify::numbers::{from_rational, to_f64};

defvar! {
    /// The relative error allowed when a float becomes a fraction in a rational expression.
    /// Example: block([ratepsilon: 0.01, ratprint: false], ratsimp(3.14159)) => 22/7
    "$RATEPSILON" = "2.0d-15";
    /// While this is true, a message tells of each float that becomes a fraction.
    "$RATPRINT" = "t";
    /// While this is true, floats stay floats in rational expressions.
    /// Example: block([keepfloat: true], ratsimp(x*(x + 0.5))) => x^2+0.5*x
    "$KEEPFLOAT" = "nil";
    /// While this is true, the fraction for a bigfloat keeps all its digits, whatever `ratepsilon` is.
    "$BFTORAT" = "nil";
}

/// The first convergent of the continued fraction with these `quotients` that is `close`.
fn first_convergent(quotients: impl Iterator<Item = Integer>, close: impl Fn(&Rational) -> bool) -> Option<Rational> {
    let (mut older, mut newer) = ((Integer::new(), Integer::from(1)), (Integer::from(1), Integer::new()));
    quotients
        .map(|quotient| {
            older.0 += &quotient * &newer.0;
            older.1 += &quotient * &newer.1;
            std::mem::swap(&mut older, &mut newer);
            Rational::from(newer.clone())
        })
        .find(close)
}

/// Expands in floating point, so that 1e-20 is the reciprocal of a power of ten.
fn near_float(size: f64, tolerance: f64) -> Option<Rational> {
    let remainders = std::iter::successors(Some(size), |rest| Some(rest.fract().recip()));
    let quotients = remainders.take(64).map_while(|rest| Integer::from_f64(rest.floor()));
    first_convergent(quotients, |near| (rug::Float::with_val(53, near).to_f64() - size).abs() <= tolerance * size)
}

fn near_rational(size: &Rational, tolerance: Rational) -> Option<Rational> {
    let error = tolerance * size;
    let next = |rest: &Rational| Some(rest.clone().rem_floor()).filter(|part| !part.is_zero()).map(Rational::recip);
    let quotients = std::iter::successors(Some(size.clone()), next).map(|rest| Integer::from(rest.floor_ref()));
    first_convergent(quotients, |near| Rational::from(near - size).abs() <= error)
}

/// The simplest fraction within `ratepsilon` of a float or a bigfloat.
pub(super) fn nearby_rational(number: &Value) -> Res {
    let exact = exact_value(number).or_else(|| to_float(number)?.to_rational());
    let exact = exact.ok_or_else(|| merror!("rat: cannot convert ~M to a rational number.", number))?;
    let option = symbol!("$RATEPSILON").value_or_nil();
    let Some(tolerance) = to_f64(&option).filter(|tolerance| *tolerance >= 0.0) else {
        return Err(merror!("rat: ratepsilon must be a number that is not negative; found: ~M", option));
    };
    let size = exact.clone().abs();
    let near = match number.as_float() {
        Some(float) => near_float(float.abs(), tolerance),
        None if symbol!("$BFTORAT").is_set() => near_rational(&size, Rational::from(2) >> precision_bits()),
        None => Rational::from_f64(tolerance).and_then(|tolerance| near_rational(&size, tolerance)),
    };
    let near = near.unwrap_or(size);
    Ok(from_rational(if exact.is_negative() { -near } else { near }))
}

/// Tells, if `ratprint` asks for it, that `number` has become `rational`.
pub(super) fn report_replacement(number: &Value, rational: &Value) -> Res<()> {
    if !symbol!("$RATPRINT").is_set() {
        return Ok(());
    }
    let (above, below) =
        if rational.is_cons() { (rational.arg(0), rational.arg(1)) } else { (rational.clone(), Value::int(1)) };
    let (template, conversion) = match number.as_float() {
        Some(_) => ("~&rat: replaced ~A by ~A/~A = ~A~%", symbol!("$FLOAT")),
        None => ("~&`rat' replaced ~A by ~A/~A = ~A~%", symbol!("$BFLOAT")),
    };
    let text = |number: Value| call(symbol!("$SCONCAT"), &[number]);
    mtell(template, &[text(number.clone())?, above, below, text(call(conversion, std::slice::from_ref(rational))?)?])
}
