//! A number to the power of a number.

use rug::ops::Pow;
use rug::{Complex, Float, Integer, Rational};

use super::arithmetic::{mul, muln, neg, power};
use super::bigfloat;
use super::inexact::{Precision, complex_parts};
use super::numbers::{
    checked_float, divide_numbers, division_by_zero, float_if_asked, fraction, from_rational, is_inexact, is_negative,
    is_zero, malformed, multiply_numbers, negate_number, to_f64, to_rational,
};
use super::power::{by_rules, plain_power};
use crate::expr::{merror, small_fraction};
use crate::lisp::{Res, T, Value, apply, builtin, list, sym, symbol, throw};
use crate::number::powers::{Root, checked_power, extract_root};

/// The number 1, in the type of `model`.
pub(super) fn unit_like(model: &Value) -> Res {
    match model.as_float() {
        Some(_) => Ok(Value::float(1.0)),
        None if model.is_op(sym::BIGFLOAT) => bigfloat::from_float(&Float::with_val(bigfloat::precision_bits(), 1)),
        None => Ok(Value::int(1)),
    }
}

/// `%i` to an integer power.
pub(super) fn power_of_i(exponent: &Value) -> Res {
    match exponent.as_integer().ok_or_else(|| malformed(exponent))?.mod_u(4) {
        0 => Ok(Value::int(1)),
        1 => Ok(sym::I.into()),
        2 => Ok(Value::int(-1)),
        _ => neg(&sym::I.into()),
    }
}

fn power_of_zero(zero: &Value, exponent: &Value) -> Res {
    if is_negative(exponent) {
        Err(division_by_zero())
    } else if !is_zero(exponent) {
        if zero.is_int(0) && is_inexact(exponent) { super::sub(exponent, exponent) } else { Ok(zero.clone()) }
    } else if symbol!("ERRORSW").is_set() {
        Err(throw(&symbol!("ERRORSW").into(), T))
    } else {
        Err(merror!("expt: undefined: ~M", plain_power(zero, exponent)))
    }
}

/// A rational number other than zero to an integer power.
fn exact_power(base: &Value, exponent: &Value) -> Res {
    if exponent.is_int(-1) {
        return divide_numbers(&Value::int(1), base);
    }
    let small = || {
        let ((p, q), n) = (small_fraction(base)?, u32::try_from(exponent.as_fixnum()?).ok()?);
        Some(fraction(p.checked_pow(n)?, q.checked_pow(n)?))
    };
    if let Some(result) = small() {
        return Ok(result);
    }
    let (Some(mut result), Some(count)) = (to_rational(base), exponent.as_integer()) else {
        return Err(malformed(&list![base, exponent]));
    };
    let magnitude = count.as_abs();
    let (Some(numerator), Some(denominator)) =
        (checked_power(result.numer(), &magnitude), checked_power(result.denom(), &magnitude))
    else {
        return Err(merror!("expt: the power is too large to compute exactly; use floats or bigfloats."));
    };
    result = Rational::from((numerator, denominator));
    Ok(from_rational(if count.is_negative() { result.recip() } else { result }))
}

/// A positive integer to a fractional power.
fn integer_root(base: Integer, exponent: &Value) -> Res {
    let (numerator, denominator) = (exponent.arg(0), exponent.arg(1));
    let Some(degree) =
        denominator.as_fixnum().and_then(|degree| u32::try_from(degree).ok()).filter(|&degree| degree > 0)
    else {
        return Ok(if base == 1 { Value::int(1) } else { plain_power(&base.into(), exponent) });
    };
    let Root { outside, radicals } = extract_root(base, degree);
    let mut factors = vec![exact_power(&outside.into(), &numerator)?];
    for (radicand, degree) in radicals {
        factors.push(plain_power(&radicand.into(), &divide_numbers(&numerator, &i64::from(degree).into())?));
    }
    match factors.as_slice() {
        [one, radical] if one.is_int(1) => Ok(radical.clone()),
        _ => muln(&factors),
    }
}

/// A positive number, or any number to an integer power, where floats are involved or asked for.
fn real_power(base: &Value, exponent: &Value) -> Res {
    let is_half = small_fraction(exponent) == Some((1, 2));
    if base.is_op(sym::BIGFLOAT) || exponent.is_op(sym::BIGFLOAT) {
        let precision = bigfloat::precision_bits();
        let x = bigfloat::to_float(base).ok_or_else(|| malformed(base))?;
        return bigfloat::from_float(&match (exponent.as_integer(), to_rational(exponent)) {
            (Some(n), _) => Float::with_val(precision, (&x).pow(&*n)),
            _ if is_half => Float::with_val(precision, x.sqrt_ref()),
            (_, Some(y)) => Float::with_val(precision, (&x).pow(&Float::with_val(precision + 64, y))),
            _ => {
                Float::with_val(precision, (&x).pow(&bigfloat::to_float(exponent).ok_or_else(|| malformed(exponent))?))
            }
        });
    }
    let (x, y) = to_f64(base).zip(to_f64(exponent)).ok_or_else(|| malformed(&list![base, exponent]))?;
    checked_float(match to_rational(base) {
        Some(exact) if !x.is_normal() => Float::with_val(128, exact).pow(y).to_f64(),
        _ if is_half => x.sqrt(),
        _ if y == -1.0 => 1.0 / x,
        // A large odd exponent becomes even as a float.
        _ if exponent.as_integer().is_some_and(|n| n.is_odd()) => x.abs().powf(y).copysign(x),
        _ => x.powf(y),
    })
}

fn is_whole(number: &Value) -> bool {
    number.as_float().map_or_else(
        || {
            number.is_integer()
                || (number.is_op(sym::BIGFLOAT) && bigfloat::to_float(number).is_some_and(|x| x.is_integer()))
        },
        |x| x.fract() == 0.0,
    )
}

pub(super) fn numeric_power(base: &Value, exponent: &Value) -> Res {
    if is_zero(base) {
        return power_of_zero(base, exponent);
    }
    if is_zero(exponent) {
        return multiply_numbers(&unit_like(base)?, &unit_like(exponent)?);
    }
    if base.is_rational() && exponent.is_integer() {
        return float_if_asked(exact_power(base, exponent)?);
    }
    if is_negative(base) && !is_whole(exponent) {
        return match exponent.args_of(sym::RAT) {
            Some([numerator, denominator]) if denominator.is_int(2) && sym::RADEXPAND.is_set() => {
                mul(&power_of_i(&numerator)?, &power(&negate_number(base)?, exponent)?)
            }
            _ => by_rules(base, exponent),
        };
    }
    if is_inexact(base) || is_inexact(exponent) {
        return real_power(base, exponent);
    }
    let (numerator, denominator) = to_rational(base).ok_or_else(|| malformed(base))?.into_numer_denom();
    let mut root = integer_root(numerator, exponent)?;
    if denominator != 1 {
        root = mul(&root, &integer_root(denominator, &negate_number(exponent)?)?)?;
    }
    if sym::NUMER.is_set() && !root.is_integer() { real_power(base, exponent) } else { Ok(root) }
}

/// The principal value of `base^exponent` for real or complex numbers of which one is inexact, or
/// under `numer`; otherwise `NIL`. The base may also be a constant such as `%pi`.
#[apply(builtin!)]
#[defun("INEXACT-POWER")]
fn inexact_power(base: &Value, exponent: &Value) -> Res<Option<Value>> {
    let zero = Value::int(0);
    let base_parts = if base.is_symbol() { Some((zero.clone(), zero)) } else { complex_parts(base) };
    let (Some((a, b)), Some((c, d))) = (base_parts, complex_parts(exponent)) else { return Ok(None) };
    let asked = if sym::NUMER.is_set() { Value::float(1.0) } else { Value::int(1) };
    let Some(precision) = Precision::of(&[&a, &b, &c, &d, &asked]) else { return Ok(None) };
    let bits = precision.working_bits() + 64;
    let complex = |x: &Value, y: &Value| {
        Some(Complex::with_val(bits, (bigfloat::to_float_with(x, bits)?, bigfloat::to_float_with(y, bits)?)))
    };
    let value = complex(&c, &d).and_then(|w| match base.as_symbol() {
        Some(sym::E) => Some(w.exp()),
        Some(name) => Some(Complex::with_val(bits, bigfloat::constant(name, bits)?).pow(w)),
        None => Some(complex(&a, &b)?.pow(w)),
    });
    value.map(|z| precision.complex(&z)).transpose()
}
