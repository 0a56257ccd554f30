//! The elementary functions of real and complex floats and bigfloats.
//!
//! A real float in a function's real domain takes the machine's routine; everything else goes
//! through MPFR and MPC. On a branch cut a function is continuous with the side from which a
//! counter-clockwise turn about the branch point reaches it (Kahan, "Branch Cuts for Complex
//! Elementary Functions", 1987), as in Common Lisp.

use rug::float::{Constant, Special};
use rug::{Complex, Float};

use super::bigfloat::{GUARD_BITS, from_float, precision_bits, to_float_with};
use super::numbers::to_f64;
use super::{add, mul};
use crate::expr::merror;
use crate::lisp::{Res, Symbol, Value, sym};
use crate::number::flint::Ball;

/// The kind of an inexact number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Float,
    Bigfloat,
}

impl Precision {
    /// The precision that `numbers` are contagious with; `None` if they are exact and `numer` is off.
    pub fn of(numbers: &[&Value]) -> Option<Precision> {
        if numbers.iter().any(|number| number.is_op(sym::BIGFLOAT)) {
            Some(Precision::Bigfloat)
        } else {
            (numbers.iter().any(|number| number.as_float().is_some()) || sym::NUMER.is_set())
                .then_some(Precision::Float)
        }
    }

    /// The bits to compute with.
    pub fn working_bits(self) -> u32 {
        GUARD_BITS + if self == Precision::Float { f64::MANTISSA_DIGITS } else { precision_bits() }
    }

    /// `x` rounded to this kind of number.
    pub fn real(self, x: &Float) -> Res {
        match self {
            Precision::Bigfloat => from_float(x),
            Precision::Float if x.to_f64().is_finite() => Ok(x.to_f64().into()),
            Precision::Float => Err(merror!("float: floating point overflow.")),
        }
    }

    /// `z` as an expression `a + b*%i`, without a part that is zero.
    pub fn complex(self, z: &Complex) -> Res {
        if z.imag().is_zero() {
            return self.real(z.real());
        }
        let imaginary = mul(&self.real(z.imag())?, &sym::I.into())?;
        if z.real().is_zero() { Ok(imaginary) } else { add(&self.real(z.real())?, &imaginary) }
    }
}

/// The real and imaginary parts of `a + b*%i` where both are numbers.
pub fn complex_parts(e: &Value) -> Option<(Value, Value)> {
    let imaginary = |term: &Value| match term.args_of(sym::MTIMES) {
        Some([factor, unit]) => (unit.is(sym::I) && factor.is_number()).then_some(factor),
        None => term.is(sym::I).then_some(Value::int(1)),
    };
    if e.is_number() {
        return Some((e.clone(), Value::int(0)));
    }
    match e.args_of(sym::MPLUS) {
        Some([real, term]) if real.is_number() => Some((real, imaginary(&term)?)),
        _ => Some((Value::int(0), imaginary(e)?)),
    }
}

/// The functions that the others are reciprocals of, or take at a reciprocal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
    Log,
}

/// The logarithm, or one of the circular and hyperbolic functions and their inverses.
#[derive(Clone, Copy)]
pub struct Elementary {
    name: Symbol,
    base: Base,
    /// Whether this is `1/base(x)` or, for an inverse function, `base(1/x)`.
    reciprocal: bool,
}

const NAMES: [(Base, &str, Option<&str>); 13] = [
    (Base::Sin, "%SIN", Some("%CSC")),
    (Base::Cos, "%COS", Some("%SEC")),
    (Base::Tan, "%TAN", Some("%COT")),
    (Base::Sinh, "%SINH", Some("%CSCH")),
    (Base::Cosh, "%COSH", Some("%SECH")),
    (Base::Tanh, "%TANH", Some("%COTH")),
    (Base::Asin, "%ASIN", Some("%ACSC")),
    (Base::Acos, "%ACOS", Some("%ASEC")),
    (Base::Atan, "%ATAN", Some("%ACOT")),
    (Base::Asinh, "%ASINH", Some("%ACSCH")),
    (Base::Acosh, "%ACOSH", Some("%ASECH")),
    (Base::Atanh, "%ATANH", Some("%ACOTH")),
    (Base::Log, "%LOG", None),
];

/// Applies the method of `$x` that has the name of `$base`.
macro_rules! apply_base {
    ($base:expr, $x:expr $(, $bits:expr)?) => {
        match $base {
            Base::Sin => $x.sin($($bits)?),
            Base::Cos => $x.cos($($bits)?),
            Base::Tan => $x.tan($($bits)?),
            Base::Sinh => $x.sinh($($bits)?),
            Base::Cosh => $x.cosh($($bits)?),
            Base::Tanh => $x.tanh($($bits)?),
            Base::Asin => $x.asin($($bits)?),
            Base::Acos => $x.acos($($bits)?),
            Base::Atan => $x.atan($($bits)?),
            Base::Asinh => $x.asinh($($bits)?),
            Base::Acosh => $x.acosh($($bits)?),
            Base::Atanh => $x.atanh($($bits)?),
            Base::Log => $x.ln($($bits)?),
        }
    };
}

/// The largest binary exponent of an argument of a periodic function. Reducing it takes that many bits of π.
const LARGEST_PERIODIC_EXPONENT: i32 = 1 << 20;

impl Elementary {
    pub fn named(name: Symbol) -> Option<Elementary> {
        let text = name.name();
        NAMES.iter().find_map(|&(base, plain, reciprocal)| {
            let reciprocal = reciprocal == Some(&*text);
            (reciprocal || plain == &*text).then_some(Elementary { name, base, reciprocal })
        })
    }

    pub fn is_logarithm(self) -> bool {
        self.base == Base::Log
    }

    /// Whether this is the inverse of a circular or hyperbolic function, or the logarithm.
    pub fn is_inverse(self) -> bool {
        !matches!(self.base, Base::Sin | Base::Cos | Base::Tan | Base::Sinh | Base::Cosh | Base::Tanh)
    }

    /// The value at `argument`, if that is a real or complex number that calls for a numeric result.
    #[inline]
    pub fn evaluate(self, argument: &Value) -> Res<Option<Value>> {
        if let Some(value) = argument.as_float().and_then(|x| self.of_f64(x)) {
            return Ok(Some(value.into()));
        }
        let Some((real, imaginary)) = complex_parts(argument) else { return Ok(None) };
        match Precision::of(&[&real, &imaginary]) {
            Some(precision) => self.evaluate_to(precision, argument),
            None => Ok(None),
        }
    }

    /// The value to `precision` at `argument`, if that is a real or complex number.
    fn evaluate_to(self, precision: Precision, argument: &Value) -> Res<Option<Value>> {
        let Some((real, imaginary)) = complex_parts(argument) else { return Ok(None) };
        if precision == Precision::Float
            && real.as_fixnum().is_some_and(|n| n.unsigned_abs() < 1 << f64::MANTISSA_DIGITS)
            && imaginary.is_int(0)
            && let Some(value) = to_f64(&real).and_then(|x| self.of_f64(x))
        {
            return Ok(Some(value.into()));
        }
        let bits = precision.working_bits();
        let (Some(x), Some(y)) = (to_float_with(&real, bits), to_float_with(&imaginary, bits)) else { return Ok(None) };
        if !self.is_inverse() && x.get_exp().max(y.get_exp()) > Some(LARGEST_PERIODIC_EXPONENT) {
            return Err(merror!("~M: the argument ~M is too large.", self.name, argument));
        }
        let is_zero = x.is_zero() && y.is_zero();
        if y.is_zero() {
            let value = self.of_real(x.clone());
            if value.is_finite() {
                return precision.real(&value).map(Some);
            }
        }
        let value = self.of_complex(Complex::with_val(bits, (x, y)));
        if value.real().is_finite() && value.imag().is_finite() && !is_zero {
            precision.complex(&value).map(Some)
        } else if self.is_logarithm() {
            Err(merror!("log: encountered log(0)."))
        } else if self.is_inverse() || is_zero {
            Err(merror!("~M: argument ~M isn't in the domain of ~M.", self.name, argument, self.name))
        } else {
            Err(merror!("~M: floating point overflow at ~M.", self.name, argument))
        }
    }

    /// The value, if it is real and finite and the machine computes it well.
    #[inline]
    fn of_f64(self, x: f64) -> Option<f64> {
        let value = match (self.base, self.reciprocal) {
            (Base::Asinh | Base::Acosh | Base::Atanh, _) | (Base::Asin | Base::Acos | Base::Atan, true) => return None,
            (base, true) => apply_base!(base, x).recip(),
            (base, false) => apply_base!(base, x),
        };
        value.is_finite().then_some(value)
    }

    fn of_real(self, x: Float) -> Float {
        match (self.reciprocal, self.is_inverse()) {
            (true, true) if x.is_zero() && self.base == Base::Atan => Float::with_val(x.prec(), Constant::Pi) >> 1,
            (true, true) => apply_base!(self.base, x.recip()),
            (true, false) => apply_base!(self.base, x).recip(),
            (false, _) => apply_base!(self.base, x),
        }
    }

    /// The same function in ball arithmetic, whose branch cuts are the same.
    pub fn of_ball(self, z: &Ball, bits: u32) -> Ball {
        match (self.reciprocal, self.is_inverse()) {
            (true, true) => apply_base!(self.base, z.recip(bits), bits),
            (true, false) => apply_base!(self.base, z, bits).recip(bits),
            (false, _) => apply_base!(self.base, z, bits),
        }
    }

    fn of_complex(self, z: Complex) -> Complex {
        if !self.is_inverse() {
            let value = apply_base!(self.base, z);
            return if self.reciprocal { value.recip() } else { value };
        }
        let mut z = if self.reciprocal { z.recip() } else { z };
        let (x, y) = z.as_mut_real_imag();
        let signed_zero = |negative| Float::with_val(2, if negative { Special::NegZero } else { Special::Zero });
        if y.is_zero() {
            y.copysign_mut(&signed_zero(*x > 1 && matches!(self.base, Base::Asin | Base::Acos | Base::Atanh)));
        } else if x.is_zero() {
            x.copysign_mut(&signed_zero(*y < -1));
        }
        apply_base!(self.base, z)
    }
}

/// `atan2(y, x)`, if both are numbers that call for a numeric result, and not both zero.
pub fn atan2(y: &Value, x: &Value) -> Res<Option<Value>> {
    let Some(precision) = Precision::of(&[y, x]) else { return Ok(None) };
    let bits = precision.working_bits();
    let (Some(y), Some(x)) = (to_float_with(y, bits), to_float_with(x, bits)) else { return Ok(None) };
    if y.is_zero() && x.is_zero() { Ok(None) } else { precision.real(&y.atan2(&x)).map(Some) }
}
