//! Bigfloats. `((BIGFLOAT SIMP bits) mantissa shift)` stands for `mantissa × 2^(shift − bits)`, and
//! is computed as an MPFR number.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::expr::merror;
use crate::lisp::{Res, Symbol, Value, apply, builtin, defvar, list, on_startup, sym, symbol};

/// The largest `fpprec`.
const MOST_DIGITS: u32 = 100_000_000;
/// The largest precision in bits; a little more than [`MOST_DIGITS`] needs.
const MOST_BITS: u32 = 4 * MOST_DIGITS;
/// The precision that goes with the first value of `fpprec`.
const DEFAULT_BITS: u32 = 56;
/// The extra bits that a computation of several steps carries.
pub const GUARD_BITS: u32 = 32;

defvar! {
    /// The number of significant decimal digits in bigfloat arithmetic; at first 16.
    /// Example: block([fpprec: 25], bfloat(1/3)) => 3.333333333333333333333333b-1
    "$FPPREC" = "16";
    /// The precision of bigfloat arithmetic in bits. Assigning `$fpprec` sets it.
    "FPPREC" = "56";
}

on_startup!(watch_fpprec);

fn watch_fpprec() {
    sym::FPPREC.before_bundle(|name| name.put(sym::ASSIGN, symbol!("FPPREC1").into()));
}

/// Checks a new value of `$fpprec`, and sets the precision in bits to match.
#[apply(builtin!)]
#[defun("FPPREC1")]
fn assign_fpprec(_name: &Value, digits: &Value) -> Res {
    let count = digits.as_fixnum().and_then(|n| u32::try_from(n).ok()).filter(|n| (1..=MOST_DIGITS).contains(n));
    let Some(count) = count else {
        let most = i64::from(MOST_DIGITS);
        return Err(merror!("fpprec: value must be a positive integer, at most ~M; found: ~M", most, digits));
    };
    // Two bits more than 10^count has.
    let bits = (f64::from(count) * std::f64::consts::LOG2_10) as i64 + 3;
    symbol!("FPPREC").set_value(bits.into());
    Ok(digits.clone())
}

fn as_precision(bits: &Value) -> Option<u32> {
    u32::try_from(bits.as_fixnum()?).ok().filter(|bits| (2..=MOST_BITS).contains(bits))
}

/// The current precision of bigfloat arithmetic.
pub fn precision_bits() -> u32 {
    as_precision(&symbol!("FPPREC").value_or_nil()).unwrap_or(DEFAULT_BITS)
}

/// The exact value of a bigfloat, at its own precision.
fn stored_value(bigfloat: &Value) -> Option<Float> {
    let [mantissa, shift] = bigfloat.args_of(sym::BIGFLOAT)?;
    let bits = as_precision(bigfloat.car().peek_iter().find(|flag| flag.is_integer())?)?;
    let scale = i32::try_from(shift.as_fixnum()? - i64::from(bits)).ok()?;
    let mantissa = mantissa.as_integer()?;
    Some(Float::with_val(bits.max(mantissa.significant_bits()), &*mantissa) << scale)
}

/// A number as an MPFR number: a bigfloat exactly, at its own precision, and any other number
/// rounded to the current precision.
pub fn to_float(number: &Value) -> Option<Float> {
    if number.is_op(sym::BIGFLOAT) { stored_value(number) } else { to_float_with(number, precision_bits()) }
}

/// Any number, rounded to `bits`.
pub fn to_float_with(number: &Value, bits: u32) -> Option<Float> {
    if let Some(n) = number.as_fixnum() {
        Some(Float::with_val(bits, n))
    } else if let Some(x) = number.as_float() {
        Some(Float::with_val(bits, x))
    } else if let Some(n) = number.as_bignum() {
        Some(Float::with_val(bits, n))
    } else if let Some([numerator, denominator]) = number.args_of(sym::RAT) {
        let (numerator, denominator) = (numerator.as_integer()?, denominator.as_integer()?);
        (!denominator.is_zero()).then(|| Float::with_val(bits, Rational::from((&*numerator, &*denominator))))
    } else {
        let mut x = stored_value(number)?;
        x.set_prec(bits);
        Some(x)
    }
}

/// The bigfloat nearest to `x` at the current precision.
pub fn from_float(x: &Float) -> Res {
    if !x.is_finite() {
        return Err(merror!("bfloat: the result is undefined, or too large for a bigfloat."));
    }
    let bits = precision_bits();
    let parts = if x.prec() == bits { x.to_integer_exp() } else { Float::with_val(bits, x).to_integer_exp() };
    let header = list![sym::BIGFLOAT, sym::SIMP, i64::from(bits)];
    Ok(match parts {
        Some((mantissa, scale)) if !mantissa.is_zero() => list![header, mantissa, i64::from(scale) + i64::from(bits)],
        _ => list![header, 0, 0],
    })
}

/// The bigfloat nearest to `digits × 10^exponent`.
#[apply(builtin!)]
#[defun("BIGFLOAT-FROM-DECIMAL")]
pub fn from_decimal(digits: &Value, exponent: &Value) -> Res {
    /// Up to this power of ten the conversion is exact before it rounds.
    const EXACT_POWERS: u32 = 100_000;
    let scale = exponent.as_fixnum().and_then(|n| i32::try_from(n).ok()).filter(|n| n.unsigned_abs() < 300_000_000);
    let (Some(digits), Some(scale)) = (digits.as_integer(), scale) else {
        return Err(merror!("bfloat: the exponent ~M is out of range.", exponent));
    };
    let bits = precision_bits();
    if scale.unsigned_abs() <= EXACT_POWERS {
        from_float(&Float::with_val(bits, Rational::from(10).pow(scale) * &*digits))
    } else {
        from_float(&(Float::with_val(bits + GUARD_BITS, 10).pow(scale) * &*digits))
    }
}

/// The value of `%pi`, `%e`, `%phi` or `%gamma` to `bits`.
pub fn constant(name: Symbol, bits: u32) -> Option<Float> {
    use rug::float::Constant;
    Some(match name {
        sym::PI => Float::with_val(bits, Constant::Pi),
        sym::E => Float::with_val(bits, 1).exp(),
        sym::EULER_GAMMA => Float::with_val(bits, Constant::Euler),
        sym::PHI => Float::with_val(bits, (Float::with_val(bits + GUARD_BITS, 5).sqrt() + Integer::ONE) >> 1),
        _ => return None,
    })
}
