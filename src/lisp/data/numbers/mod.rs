//! Lisp's numbers: fixnums, bignums, ratios, double floats and complex numbers.
//!
//! A float result that overflows or is undefined is an error, as is division by zero.

mod arithmetic;
mod floats;
mod integers;
mod irrational;
mod random;
mod rounding;

use std::borrow::Cow;
use std::cmp::Ordering;

use rug::{Float, Integer, Rational};

pub use arithmetic::add;
pub(super) use arithmetic::numbers_equal;
use arithmetic::{divide, multiply, subtract};

use crate::lisp::{
    Foreign, FromValue, Object, Res, Symbol, Unwind, Value, eql, error, signal, sym, symbol, type_error,
};

/// The most bits that an integer is made with.
const BIT_LIMIT: u64 = 1 << 30;

/// A complex number. Its parts are both floats, or both rational with the second not zero.
pub struct Complex {
    pub real: Value,
    pub imaginary: Value,
}

impl Foreign for Complex {
    fn type_name(&self) -> Symbol {
        symbol!("COMPLEX")
    }

    fn eql(&self, other: &Value) -> bool {
        other.downcast::<Complex>().is_some_and(|z| eql(&self.real, &z.real) && eql(&self.imaginary, &z.imaginary))
    }
}

/// A view of a real number.
#[derive(Clone, Copy)]
enum Real<'a> {
    Small(i64),
    Big(&'a Integer),
    Ratio(&'a Rational),
    Double(f64),
}
use Real::{Big, Double, Ratio, Small};

impl<'a> FromValue<'a> for Real<'a> {
    const EXPECTED: &'static str = "a real number";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        if let Some(n) = value.as_fixnum() {
            return Some(Small(n));
        }
        match value.as_object() {
            Some(Object::Bignum(n)) => Some(Big(n)),
            Some(Object::Ratio(ratio)) => Some(Ratio(ratio)),
            _ => value.as_float().map(Double),
        }
    }
}

impl<'a> Real<'a> {
    #[inline]
    fn of(who: &str, value: &'a Value) -> Res<Real<'a>> {
        Real::from_value(value)
            .ok_or_else(|| type_error(who, if is_number(value) { "a real number" } else { "a number" }, value))
    }

    /// The nearest double, which may be infinite.
    #[inline]
    fn nearest(self) -> f64 {
        match self {
            Small(n) => n as f64,
            Double(x) => x,
            Big(n) => Float::with_val(53, n).to_f64(),
            Ratio(ratio) => Float::with_val(53, ratio).to_f64(),
        }
    }

    #[inline]
    fn to_f64(self) -> Res<f64> {
        if let Double(x) = self { Ok(x) } else { finite("float", self.nearest()) }
    }

    fn exact(self) -> Res<Cow<'a, Rational>> {
        Ok(Cow::Owned(match self {
            Small(n) => n.into(),
            Big(n) => n.into(),
            Ratio(ratio) => return Ok(Cow::Borrowed(ratio)),
            Double(x) => Rational::from_f64(x).ok_or_else(|| type_error("rational", "a finite number", &x.into()))?,
        }))
    }

    fn sign(self) -> Ordering {
        match self {
            Small(n) => n.cmp(&0),
            Big(n) => n.cmp0(),
            Ratio(ratio) => ratio.cmp0(),
            Double(x) => x.partial_cmp(&0.0).unwrap_or(Ordering::Greater),
        }
    }
}

pub(super) fn is_real(value: &Value) -> bool {
    Real::from_value(value).is_some()
}

pub(super) fn is_number(value: &Value) -> bool {
    is_real(value) || value.downcast::<Complex>().is_some()
}

/// The nearest double to a real number.
pub(super) fn approximate(value: &Value) -> Option<f64> {
    Real::from_value(value).map(Real::nearest)
}

/// The real and imaginary parts of any number.
fn parts(who: &str, value: &Value) -> Res<(Value, Value)> {
    match value.downcast::<Complex>() {
        Some(z) => Ok((z.real.clone(), z.imaginary.clone())),
        None => Real::of(who, value).map(|_| (value.clone(), Value::int(0))),
    }
}

/// The number with the given real parts.
fn complex(real: Value, imaginary: Value) -> Res {
    match (Real::of("complex", &real)?, Real::of("complex", &imaginary)?) {
        (x @ Double(_), y) | (x, y @ Double(_)) => {
            Ok(Value::foreign(Complex { real: x.to_f64()?.into(), imaginary: y.to_f64()?.into() }))
        }
        (_, Small(0)) => Ok(real),
        _ => Ok(Value::foreign(Complex { real, imaginary })),
    }
}

/// Refuses an infinite or undefined result.
#[inline]
fn finite(who: &str, x: f64) -> Res<f64> {
    if x.is_finite() { Ok(x) } else { Err(float_error(who, x)) }
}

#[cold]
fn float_error(who: &str, x: f64) -> Unwind {
    if x.is_nan() {
        signal(symbol!("FLOATING-POINT-INVALID-OPERATION"), format!("{who}: the floating point result is undefined"))
    } else {
        signal(symbol!("FLOATING-POINT-OVERFLOW"), format!("{who}: floating point overflow"))
    }
}

#[cold]
fn division_by_zero(who: &str) -> Unwind {
    signal(sym::DIVISION_BY_ZERO, format!("{who}: division by zero"))
}

/// Refuses an integer that would exhaust memory.
fn check_bits(who: &str, bits: u64) -> Res<()> {
    if bits > BIT_LIMIT {
        Err(error(format!("{who}: the result would have more than {BIT_LIMIT} bits")))
    } else {
        Ok(())
    }
}
