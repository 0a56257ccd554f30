//! Estimates of powers.

use rug::{Float, Integer, Rational};

use super::estimate::Estimate::{self, Complex, Imaginary, Real};
use super::integers::{Parity, parity};
use super::range::Range;
use super::reasoner::{Reading, Reasoner};
use crate::lisp::{Res, Value, sym};

impl Reasoner {
    pub fn power(&mut self, base: &Value, exponent: &Value, reach: u8) -> Res<Estimate> {
        let (lower, upper) = (self.estimate(base, reach)?, self.estimate(exponent, reach)?);
        if matches!((&lower, &upper), (Estimate::Infinite { positive: true }, Real(range)) if range.is_positive()) {
            return Ok(lower);
        }
        if let (Real(range), Estimate::Infinite { positive }) = (&lower, &upper)
            && range.plus(&Range::point(-1)).is_positive()
        {
            return Ok(if *positive { upper } else { Real(Range::point(0)) });
        }
        let (lower, nonzero) = (lower.clone().finite(), lower.is_nonzero());
        let Real(upper) = upper.finite() else { return Ok(Complex { nonzero }) };
        if let Some(n) = upper.value().filter(|value| value.is_integer()) {
            return Ok(self.integer_power(lower, n.numer()));
        }
        let Real(lower) = lower else { return Ok(Complex { nonzero }) };
        if let Some(fraction) =
            upper.value().filter(|value| exponent.is_op(sym::RAT) && value.denom().to_u32().is_some())
        {
            return Ok(self.rational_power(&lower, fraction));
        }
        if base.is(sym::E) {
            return Ok(Real(upper.increasing(self.bits, Float::exp_round)));
        }
        let size = self.power_of_magnitude(&lower, &upper);
        let either_sign = size.hull(&size.negated());
        Ok(match parity(exponent)? {
            _ if !lower.may_be_negative() => Real(size),
            Some(Parity::Even) => Real(size),
            Some(Parity::Odd) => Real(either_sign.narrowed(&lower.signs())),
            Some(Parity::Either) => Real(either_sign),
            None if self.reading == Reading::Real => Real(either_sign),
            None => Complex { nonzero },
        })
    }

    /// The range of `abs(base)^exponent`.
    fn power_of_magnitude(&self, base: &Range, exponent: &Range) -> Range {
        let logarithm = base.magnitude().increasing(self.bits, Float::ln_round);
        let size = logarithm.times(exponent).increasing(self.bits, Float::exp_round);
        if base.may_be_zero() && exponent.may_be_positive() { size.hull(&Range::point(0)) } else { size }
    }

    fn integer_power(&self, base: Estimate, exponent: &Integer) -> Estimate {
        match base {
            Real(range) => Real(range.power(exponent, self.bits)),
            Imaginary(range) => {
                let size = range.power(exponent, self.bits);
                let size = if exponent.mod_u(4) < 2 { size } else { size.negated() };
                if exponent.is_even() { Real(size) } else { Imaginary(size) }
            }
            other => Complex { nonzero: other.is_nonzero() || exponent.is_negative() },
        }
    }

    fn rational_power(&self, base: &Range, exponent: &Rational) -> Estimate {
        let nonzero = !base.may_be_zero() || exponent.is_negative();
        let Some(degree) = exponent.denom().to_u32() else { return Complex { nonzero } };
        let raise = |base: &Range| base.root(degree, self.bits).power(exponent.numer(), self.bits);
        if !base.may_be_negative() || (degree % 2 == 1 && !sym::DOMAIN.value_or_nil().is(sym::COMPLEX)) {
            Real(raise(base))
        } else if degree == 2 && !base.may_be_positive() {
            self.integer_power(Imaginary(base.negated().root(2, self.bits)), exponent.numer())
        } else if degree % 2 == 1 && self.reading == Reading::Real {
            Real(raise(base))
        } else {
            // An even root is taken to be real, but as a divisor only where every function is.
            let taken_as_real =
                self.reading == Reading::Real || (self.reading == Reading::RealVariables && exponent.is_positive());
            match base.intersection(&Range::above(0, false)) {
                Some(real_part) if taken_as_real => Real(raise(&real_part)),
                _ => Complex { nonzero },
            }
        }
    }
}
