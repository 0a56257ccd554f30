//! Powers, logarithms and the circular and hyperbolic functions. Complex values come from MPC.

use std::f64::consts::LN_2;

use rug::ops::Pow;
use rug::{Float, Rational};

use super::super::family;
use super::Real::{self, Big, Double, Ratio};
use super::arithmetic::zerop;
use super::{Complex, check_bits, complex, divide, division_by_zero, finite, is_real, multiply, parts};
use crate::lisp::{FromValue, Res, Value, apply, builtin, checkpoint};

type Mpc = rug::Complex;

/// Beyond this size of the part that acts as an exponent, `exp`, `sinh` and `tanh` no longer change as doubles.
const SATURATION: f64 = 1500.0;

fn float_parts(who: &str, z: &Value) -> Res<(f64, f64)> {
    let (real, imaginary) = parts(who, z)?;
    Ok((Real::of(who, &real)?.to_f64()?, Real::of(who, &imaginary)?.to_f64()?))
}

fn from_parts(who: &str, real: f64, imaginary: f64) -> Res {
    complex(finite(who, real)?.into(), finite(who, imaginary)?.into())
}

fn from_mpc(who: &str, z: Mpc) -> Res {
    from_parts(who, z.real().to_f64(), z.imag().to_f64())
}

/// Applies `real` where that has a real value, and otherwise `general`.
fn evaluate(who: &str, z: &Value, real: fn(f64) -> f64, general: fn(Mpc) -> Mpc) -> Res {
    if let Some(x) = Real::from_value(z) {
        let y = real(x.to_f64()?);
        if !y.is_nan() {
            return Ok(finite(who, y)?.into());
        }
    }
    let (x, y) = float_parts(who, z)?;
    let limit = |part: f64| part.clamp(-SATURATION, SATURATION);
    let argument = match who {
        "sin" | "cos" | "tan" => (x, limit(y)),
        "exp" | "sinh" | "cosh" | "tanh" => (limit(x), y),
        // To the right of 1, these are continuous with the lower half plane.
        "asin" | "acos" if is_real(z) && x > 1.0 => (x, -0.0),
        _ => (x, y),
    };
    from_mpc(who, general(Mpc::with_val(53, argument)))
}

family! { (z: &Value) -> Res;
    "The exponential." "EXP" exp => evaluate("exp", z, f64::exp, Mpc::exp);
    "The principal square root." "SQRT" sqrt => evaluate("sqrt", z, f64::sqrt, Mpc::sqrt);
    "The sine." "SIN" sin => evaluate("sin", z, f64::sin, Mpc::sin);
    "The cosine." "COS" cos => evaluate("cos", z, f64::cos, Mpc::cos);
    "The tangent." "TAN" tan => evaluate("tan", z, f64::tan, Mpc::tan);
    "The inverse sine." "ASIN" asin => evaluate("asin", z, f64::asin, Mpc::asin);
    "The inverse cosine." "ACOS" acos => evaluate("acos", z, f64::acos, Mpc::acos);
    "The hyperbolic sine." "SINH" sinh => evaluate("sinh", z, f64::sinh, Mpc::sinh);
    "The hyperbolic cosine." "COSH" cosh => evaluate("cosh", z, f64::cosh, Mpc::cosh);
    "The hyperbolic tangent." "TANH" tanh => evaluate("tanh", z, f64::tanh, Mpc::tanh);
    "The inverse hyperbolic sine." "ASINH" asinh =>
        evaluate("asinh", z, |x| Float::with_val(53, x).asinh().to_f64(), Mpc::asinh);
    "The inverse hyperbolic cosine." "ACOSH" acosh =>
        evaluate("acosh", z, |x| Float::with_val(53, x).acosh().to_f64(), Mpc::acosh);
    "The inverse hyperbolic tangent." "ATANH" atanh =>
        evaluate("atanh", z, |x| Float::with_val(53, x).atanh().to_f64(), Mpc::atanh);
    "The angle of a number in the complex plane." "PHASE" phase =>
        float_parts("phase", z).map(|(x, y)| y.atan2(x).into());
}

/// The inverse tangent, or the angle of the point (`x`, `y`).
#[apply(builtin!)]
#[defun("ATAN")]
fn atan(y: &Value, x: Option<Real>) -> Res {
    match x {
        Some(x) => Ok(Real::of("atan", y)?.to_f64()?.atan2(x.to_f64()?).into()),
        None => evaluate("atan", y, f64::atan, Mpc::atan),
    }
}

/// The principal logarithm, natural unless a base is given.
#[apply(builtin!)]
#[defun("LOG")]
fn log(z: &Value, base: Option<&Value>) -> Res {
    if zerop(z)? {
        return Err(division_by_zero("log"));
    }
    let real = Real::from_value(z);
    if let Some(base) = base {
        let positive = real.map(Real::nearest).filter(|x| x.is_normal() && *x > 0.0);
        return match (positive, Real::from_value(base).map(Real::nearest)) {
            (Some(x), Some(2.0)) => Ok(x.log2().into()),
            (Some(x), Some(10.0)) => Ok(x.log10().into()),
            (_, Some(2.0)) => divide(&log(z, None)?, &LN_2.into()),
            _ => divide(&log(z, None)?, &log(base, None)?),
        };
    }
    match real {
        Some(x @ (Big(_) | Ratio(_))) => {
            let size = Float::with_val(128, &*x.exact()?).abs().ln().to_f64();
            if x.sign().is_gt() { Ok(size.into()) } else { from_parts("log", size, std::f64::consts::PI) }
        }
        _ => evaluate("log", z, f64::ln, Mpc::ln),
    }
}

fn integer_power(base: &Value, exponent: &rug::Integer) -> Res {
    let size = exponent.as_abs().to_u32();
    let positive = match Real::from_value(base) {
        Some(Double(x)) if x == 0.0 && exponent.is_negative() => return Err(division_by_zero("expt")),
        Some(Double(x)) => {
            let power = finite("expt", x.abs().powf(exponent.to_f64()))?;
            return Ok(if exponent.is_odd() { power.copysign(x) } else { power }.into());
        }
        Some(Real::Small(0 | 1)) if !exponent.is_zero() => base.clone(),
        Some(Real::Small(-1)) => Value::int(if exponent.is_odd() { -1 } else { 1 }),
        Some(x) => {
            let (x, size) = (x.exact()?, size.unwrap_or(u32::MAX));
            let bits = x.numer().significant_bits().max(x.denom().significant_bits());
            check_bits("expt", u64::from(bits) * u64::from(size))?;
            Value::ratio(Rational::from((&*x).pow(size)))
        }
        None => {
            let (real, imaginary) = parts("expt", base)?;
            let one = complex(if real.as_float().is_some() { 1.0.into() } else { 1.into() }, 0.into())?;
            let (real, imaginary) = (Real::of("expt", &real)?, Real::of("expt", &imaginary)?);
            if !matches!((real, imaginary), (Double(_), _) | (Real::Small(0), Real::Small(1 | -1))) {
                check_bits("expt", size.unwrap_or(u32::MAX).into())?;
            }
            let exponent = exponent.as_abs();
            (0..exponent.significant_bits()).rev().try_fold(one, |power, bit| {
                checkpoint()?;
                let square = multiply(&power, &power)?;
                if exponent.get_bit(bit) { multiply(&square, base) } else { Ok(square) }
            })?
        }
    };
    if exponent.is_negative() { divide(&Value::int(1), &positive) } else { Ok(positive) }
}

/// `base` to the power `exponent`: exact for a rational base and an integer exponent.
#[apply(builtin!)]
#[defun("EXPT")]
fn expt(base: &Value, exponent: &Value) -> Res {
    let small = base.as_fixnum().zip(exponent.as_fixnum());
    if let Some(power) = small.and_then(|(x, n)| x.checked_pow(n.try_into().ok()?)) {
        return Ok(power.into());
    }
    if let Some(n) = exponent.as_integer() {
        return integer_power(base, &n);
    }
    let (z, w) = (float_parts("expt", base)?, float_parts("expt", exponent)?);
    if z == (0.0, 0.0) && w.0 < 0.0 {
        return Err(division_by_zero("expt"));
    }
    let is_complex = base.downcast::<Complex>().is_some() || exponent.downcast::<Complex>().is_some();
    if !is_complex && (z.0 >= 0.0 || w.0.fract() == 0.0) {
        return Ok(finite("expt", z.0.powf(w.0))?.into());
    }
    if !is_complex {
        let (size, turns) = (z.0.abs().powf(w.0), Float::with_val(53, w.0));
        return from_parts("expt", size * turns.clone().cos_pi().to_f64(), size * turns.sin_pi().to_f64());
    }
    if z == (0.0, 0.0) {
        return if w.0 > 0.0 { from_parts("expt", 0.0, 0.0) } else { Err(division_by_zero("expt")) };
    }
    from_mpc("expt", (Mpc::with_val(128, z).ln() * Mpc::with_val(128, w)).exp())
}
