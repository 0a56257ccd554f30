//! Complex ball arithmetic (Arb): a midpoint with a radius that is sure to hold the true value.
//!
//! Nothing here fails. Where a value is undefined or out of reach, the ball is not finite.

use std::cmp::Ordering;

use flint3_sys::*;
use rug::{Float, Integer, Rational};

use super::Fmpz;

/// A rectangle of the complex plane.
pub struct Ball(acb_struct);

/// The real or the imaginary part of a [`Ball`].
#[derive(Clone, Copy)]
pub struct Part<'a>(pub(super) &'a arb_struct);

type Unary = unsafe extern "C" fn(*mut acb_struct, *const acb_struct, slong);
type Binary = unsafe extern "C" fn(*mut acb_struct, *const acb_struct, *const acb_struct, slong);

macro_rules! functions {
    ($($name:ident = $arb:ident,)*) => {$(
        pub fn $name(&self, bits: u32) -> Ball {
            self.unary($arb, bits)
        }
    )*};
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the ball is initialised, and is not used again.
        unsafe { acb_clear(&mut self.0) }
    }
}

impl Ball {
    /// The ball that `fill` makes of an initialised zero.
    pub(super) fn made_by(fill: impl FnOnce(&mut acb_struct)) -> Ball {
        let mut ball = Ball(acb_struct::default());
        // SAFETY: the memory is ours.
        unsafe { acb_init(&mut ball.0) };
        fill(&mut ball.0);
        ball
    }

    fn unary(&self, function: Unary, bits: u32) -> Ball {
        // SAFETY: Arb's functions take any initialised balls.
        Ball::made_by(|result| unsafe { function(result, &self.0, bits.into()) })
    }

    fn binary(&self, function: Binary, other: &Ball, bits: u32) -> Ball {
        // SAFETY: as in `unary`.
        Ball::made_by(|result| unsafe { function(result, &self.0, &other.0, bits.into()) })
    }

    pub fn integer(n: &Integer) -> Ball {
        // SAFETY: both are initialised.
        Ball::made_by(|result| unsafe { acb_set_fmpz(result, Fmpz::from(n).as_ptr()) })
    }

    pub fn rational(x: &Rational, bits: u32) -> Ball {
        let numerator = Ball::integer(x.numer());
        if x.is_integer() { numerator } else { numerator.binary(acb_div, &Ball::integer(x.denom()), bits) }
    }

    /// A ball that holds a closed interval.
    pub fn spanning([low, high]: &[Rational; 2], bits: u32) -> Ball {
        Ball::rational(low, bits).binary(acb_union, &Ball::rational(high, bits), bits)
    }

    pub fn imaginary_unit() -> Ball {
        // SAFETY: the ball is initialised.
        Ball::made_by(|result| unsafe { acb_onei(result) })
    }

    pub fn pi(bits: u32) -> Ball {
        // SAFETY: the ball is initialised.
        Ball::made_by(|result| unsafe { acb_const_pi(result, bits.into()) })
    }

    pub fn euler_gamma(bits: u32) -> Ball {
        // SAFETY: the ball is initialised.
        Ball::made_by(|result| unsafe { arb_const_euler(&mut result.real, bits.into()) })
    }

    pub fn add(&self, other: &Ball, bits: u32) -> Ball {
        self.binary(acb_add, other, bits)
    }

    pub fn mul(&self, other: &Ball, bits: u32) -> Ball {
        self.binary(acb_mul, other, bits)
    }

    /// The principal value of the power.
    pub fn pow(&self, exponent: &Ball, bits: u32) -> Ball {
        self.binary(acb_pow, exponent, bits)
    }

    pub fn neg(&self) -> Ball {
        // SAFETY: both are initialised.
        Ball::made_by(|result| unsafe { acb_neg(result, &self.0) })
    }

    pub fn abs(&self, bits: u32) -> Ball {
        // SAFETY: both are initialised.
        Ball::made_by(|result| unsafe { acb_abs(&mut result.real, &self.0, bits.into()) })
    }

    /// The angle of the point whose coordinates are the real parts of `x` and `self`.
    pub fn atan2(&self, x: &Ball, bits: u32) -> Ball {
        // SAFETY: all three are initialised.
        Ball::made_by(|result| unsafe { arb_atan2(&mut result.real, &self.0.real, &x.0.real, bits.into()) })
    }

    /// Riemann's zeta function. Its cost grows with the square root of the imaginary part.
    pub fn zeta(&self, bits: u32) -> Ball {
        if self.imaginary().is_below(44) { self.unary(acb_zeta, bits) } else { Ball::indeterminate() }
    }

    /// The sum of `(k + shift)^-self` over `k` from 0. Its cost grows with the size of the exponent.
    pub fn hurwitz_zeta(&self, shift: &Ball, bits: u32) -> Ball {
        let in_reach = [self.real(), self.imaginary()].iter().all(|part| part.is_below(14))
            && (shift.real().is_below(18) || shift.real().sign() == Some(Ordering::Greater));
        if in_reach { self.binary(acb_hurwitz_zeta, shift, bits) } else { Ball::indeterminate() }
    }

    fn indeterminate() -> Ball {
        // SAFETY: the ball is initialised.
        Ball::made_by(|result| unsafe { acb_indeterminate(result) })
    }

    functions! {
        recip = acb_inv, sqrt = acb_sqrt, exp = acb_exp, ln = acb_log, gamma = acb_gamma,
        sin = acb_sin, cos = acb_cos, tan = acb_tan, sinh = acb_sinh, cosh = acb_cosh, tanh = acb_tanh,
        asin = acb_asin, acos = acb_acos, atan = acb_atan, asinh = acb_asinh, acosh = acb_acosh, atanh = acb_atanh,
    }

    pub fn real(&self) -> Part<'_> {
        Part(&self.0.real)
    }

    pub fn imaginary(&self) -> Part<'_> {
        Part(&self.0.imag)
    }

    /// Whether the imaginary part is exactly zero.
    pub fn is_real(&self) -> bool {
        self.imaginary().sign() == Some(Ordering::Equal)
    }

    pub fn is_finite(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { acb_is_finite(&self.0) != 0 }
    }
}

impl Part<'_> {
    /// The sign that every point has.
    pub fn sign(self) -> Option<Ordering> {
        // SAFETY: the part is initialised.
        let signs = unsafe { [arb_is_negative(self.0), arb_is_zero(self.0), arb_is_positive(self.0)] };
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .zip(signs)
            .find_map(|(sign, holds)| (holds != 0).then_some(sign))
    }

    /// Whether the midpoint has at least `bits` correct leading bits.
    pub fn is_accurate_to(self, bits: u32) -> bool {
        // SAFETY: the part is initialised.
        unsafe { arb_is_finite(self.0) != 0 && arb_rel_accuracy_bits(self.0) >= slong::from(bits) }
    }

    /// Whether the midpoint and the radius are both smaller than `2^exponent`.
    pub fn is_below(self, exponent: i64) -> bool {
        // SAFETY: the part is initialised.
        unsafe {
            arb_is_finite(self.0) != 0
                && arf_cmpabs_2exp_si(&self.0.mid, exponent) < 0
                && mag_cmp_2exp_si(&self.0.rad, exponent) < 0
        }
    }

    /// The midpoint, exactly; `None` if it is not finite or MPFR cannot hold its exponent.
    pub fn midpoint(self) -> Option<Float> {
        let (mut mantissa, mut exponent) = (Fmpz::zero(), Fmpz::zero());
        // SAFETY: all are initialised, and the conversion gets a finite number, as it demands.
        unsafe {
            if arb_is_finite(self.0) == 0 {
                return None;
            }
            arf_get_fmpz_2exp(mantissa.as_mut_ptr(), exponent.as_mut_ptr(), &self.0.mid);
        }
        let mantissa = mantissa.to_integer();
        let midpoint =
            Float::with_val(mantissa.significant_bits().max(2), &mantissa) << exponent.to_integer().to_i32()?;
        (midpoint.is_normal() || mantissa.is_zero()).then_some(midpoint)
    }
}
