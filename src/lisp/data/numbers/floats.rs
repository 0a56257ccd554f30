//! Conversions between floats and rationals.

use rug::Float;

use super::super::family;
use super::{Real, finite};
use crate::lisp::{Res, Value, apply, builtin, values};

/// The nearest float. There is one format, so a prototype changes nothing.
#[apply(builtin!)]
#[defun("FLOAT")]
fn float(x: Real, _prototype: Option<f64>) -> Res<f64> {
    x.to_f64()
}

/// The exact value as a rational.
#[apply(builtin!)]
#[defun("RATIONAL")]
fn rational(x: Real) -> Res {
    Ok(Value::ratio(x.exact()?.into_owned()))
}

/// `x` times 2 to the power `exponent`.
#[apply(builtin!)]
#[defun("SCALE-FLOAT")]
fn scale_float(x: f64, exponent: i64) -> Res<f64> {
    finite("scale-float", (Float::with_val(53, x) << exponent.clamp(-5000, 5000) as i32).to_f64())
}

/// The integer significand and the exponent of a float's magnitude.
fn decompose(x: f64) -> Res<(i64, i64)> {
    let bits = finite("decode-float", x)?.abs().to_bits() as i64;
    let (exponent, fraction) = (bits >> 52, bits & ((1 << 52) - 1));
    Ok(if exponent == 0 { (fraction, -1074) } else { (fraction | 1 << 52, exponent - 1075) })
}

family! { (x: f64) -> Res;
    "The significand, exponent and sign, as integers." "INTEGER-DECODE-FLOAT" integer_decode_float => {
        let (significand, exponent) = decompose(x)?;
        Ok(values([significand.into(), if x == 0.0 { 0 } else { exponent }.into(), (x.signum() as i64).into()]))
    };
    "The significand in [1/2, 1), the exponent and the sign." "DECODE-FLOAT" decode_float => {
        let (significand, exponent) = decompose(x)?;
        let length = i64::from(64 - significand.leading_zeros());
        let fraction = significand as f64 / (1i64 << length) as f64;
        Ok(values([fraction.into(), if x == 0.0 { 0 } else { exponent + length }.into(), x.signum().into()]))
    };
}

/// The magnitude of the second float, or 1, with the sign of the first.
#[apply(builtin!)]
#[defun("FLOAT-SIGN")]
fn float_sign(sign: f64, magnitude: Option<f64>) -> f64 {
    magnitude.unwrap_or(1.0).copysign(sign)
}
