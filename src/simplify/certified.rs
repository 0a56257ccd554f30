//! Exact constants as numbers whose every digit is right.
//!
//! The expression is evaluated in ball arithmetic, and the working precision doubles until the
//! error bound is small enough (Ziv's strategy).

use std::cmp::Ordering;

use rug::{Complex, Float, Integer};

use super::inexact::{Elementary, Precision};
use super::numbers::to_rational;
use crate::expr::{View, merror};
use crate::lisp::{Res, Symbol, Value, apply, builtin, checkpoint, sym, symbol, with_stack};
use crate::number::flint::{Ball, Part};

/// The working precision may exceed what the result and the expression's own numbers need by this much.
const MOST_EXTRA_BITS: u32 = 1 << 19;
/// The same for a sign, which the simplifier may ask for often.
const MOST_SIGN_BITS: u32 = 1 << 13;
/// A bigfloat result that stays this many bits below the expression's own numbers counts as zero.
const VANISHING_BITS: u32 = 1 << 14;
/// Anything smaller than 2 to this power rounds to the float 0.0.
const FLOAT_UNDERFLOW: i64 = -1076;

/// The number of bits in the numbers of `e`, if it is made only of exact numbers, the constants and
/// the functions that [`enclose`] knows.
fn exact_size(e: &Value) -> Option<u32> {
    match e.view() {
        View::Integer => Some(e.as_integer()?.significant_bits()),
        View::Symbol(sym::PI | sym::E | sym::I | sym::PHI | sym::EULER_GAMMA) => Some(0),
        View::Call(op, _) if !is_known_function(op, e.arg_count()) => None,
        View::Rational | View::Sum(_) | View::Product(_) | View::Power(..) | View::Call(..) => {
            with_stack(|| e.peek_args().try_fold(0u32, |total, part| Some(total.saturating_add(exact_size(part)?))))
        }
        _ => None,
    }
}

fn is_known_function(op: Symbol, count: usize) -> bool {
    match count {
        1 => {
            matches!(op, sym::MABS | sym::MFACTORIAL | sym::GAMMA)
                || Elementary::named(op).is_some()
                || op == symbol!("%ZETA")
        }
        2 => op == symbol!("$ATAN2") || op == symbol!("HURWITZ-ZETA"),
        _ => false,
    }
}

/// Whether `e` is an exact constant that this module can evaluate.
pub fn is_exact_constant(e: &Value) -> bool {
    exact_size(e).is_some()
}

fn small(n: i32) -> Ball {
    Ball::integer(&Integer::from(n))
}

/// Whether `ball`, which holds `e`, counts as a negative real number: its imaginary part cancels to
/// [`VANISHING_BITS`] below the numbers of `e`. The radicands in the roots of quartics do that.
fn stays_on_cut(e: &Value, ball: &Ball, bits: u32) -> bool {
    bits > VANISHING_BITS
        && ball.real().sign() == Some(Ordering::Less)
        && ball.imaginary().sign().is_none()
        && exact_size(e).is_some_and(|size| ball.imaginary().is_below(-2 * i64::from(size) - i64::from(VANISHING_BITS)))
}

fn enclose_power(base: &Value, exponent: &Value, bits: u32) -> Res<Ball> {
    let power = enclose(exponent, bits)?;
    if base.is(sym::E) {
        return Ok(power.exp(bits));
    }
    let (exact_base, base) = (base, enclose(base, bits)?);
    // In the real domain an odd root of a negative number is negative.
    let is_odd = |part: usize| exponent.arg(part).as_integer().is_some_and(|n| n.is_odd());
    let takes_real_root = exponent.is_op(sym::RAT) && is_odd(1) && !sym::DOMAIN.value_or_nil().is(sym::COMPLEX);
    if takes_real_root && base.is_real() && base.real().sign() == Some(Ordering::Less) {
        let magnitude = base.neg().pow(&power, bits);
        return Ok(if is_odd(0) { magnitude.neg() } else { magnitude });
    }
    let base = if stays_on_cut(exact_base, &base, bits) { base.abs(bits).neg() } else { base };
    Ok(base.pow(&power, bits))
}

/// A ball that holds the exact constant `e`.
pub fn enclose(e: &Value, bits: u32) -> Res<Ball> {
    checkpoint()?;
    if let Some(number) = to_rational(e) {
        return Ok(Ball::rational(&number, bits));
    }
    Ok(match e.view() {
        View::Symbol(sym::PI) => Ball::pi(bits),
        View::Symbol(sym::E) => small(1).exp(bits),
        View::Symbol(sym::I) => Ball::imaginary_unit(),
        View::Symbol(sym::PHI) => small(5).sqrt(bits).add(&small(1), bits).mul(&small(2).recip(bits), bits),
        View::Symbol(sym::EULER_GAMMA) => Ball::euler_gamma(bits),
        View::Sum(mut terms) => terms.try_fold(small(0), |sum, term| Res::Ok(sum.add(&enclose(&term, bits)?, bits)))?,
        View::Product(mut factors) => {
            factors.try_fold(small(1), |product, factor| Res::Ok(product.mul(&enclose(&factor, bits)?, bits)))?
        }
        View::Power(base, exponent) => enclose_power(&base, &exponent, bits)?,
        View::Call(op, _) => {
            let x = enclose(&e.arg(0), bits)?;
            match (op, Elementary::named(op)) {
                (_, Some(function)) => function.of_ball(&x, bits),
                (sym::MABS, _) => x.abs(bits),
                (sym::GAMMA, _) => x.gamma(bits),
                (sym::MFACTORIAL, _) => x.add(&small(1), bits).gamma(bits),
                _ if op == symbol!("%ZETA") => x.zeta(bits),
                _ if op == symbol!("HURWITZ-ZETA") => x.hurwitz_zeta(&enclose(&e.arg(1), bits)?, bits),
                _ => x.atan2(&enclose(&e.arg(1), bits)?, bits),
            }
        }
        _ => return Err(merror!("float: ~M is not an exact constant.", e)),
    })
}

/// The part as a number of `bits` correct bits, or as zero if it is below `2^negligible`.
fn settled(part: Part, bits: u32, negligible: i64, precision: Precision) -> Res<Option<Float>> {
    let may_vanish = precision == Precision::Float || part.sign().is_none();
    if may_vanish && part.is_below(negligible) {
        return Ok(Some(Float::new(2)));
    }
    if !part.is_accurate_to(bits) {
        return Ok(None);
    }
    part.midpoint().map(Some).ok_or_else(|| merror!("float: the exponent of the result is out of range."))
}

/// The value of the exact constant `e`, good to the working bits of `precision`; `None` if `e` is no
/// such constant.
pub fn value(precision: Precision, e: &Value) -> Res<Option<Complex>> {
    let Some(size) = exact_size(e) else { return Ok(None) };
    let wanted = precision.working_bits();
    let needed = wanted.saturating_add(size).min(u32::MAX / 16);
    let negligible = match precision {
        Precision::Float => FLOAT_UNDERFLOW,
        Precision::Bigfloat => -i64::from(2 * needed + VANISHING_BITS),
    };
    let mut bits = wanted + 16;
    while bits <= 8 * needed + MOST_EXTRA_BITS {
        let ball = enclose(e, bits)?;
        let [real, imaginary] =
            [ball.real(), ball.imaginary()].map(|part| settled(part, wanted, negligible, precision));
        if let (Some(real), Some(imaginary)) = (real?, imaginary?) {
            return Ok(Some(Complex::with_val(wanted, (real, imaginary))));
        }
        if !ball.is_finite() && bits > 4 * needed + VANISHING_BITS {
            break;
        }
        bits *= 2;
    }
    Err(merror!("float: no digit of ~M can be certified: it is undefined, or too ill-conditioned.", e))
}

/// The exact constant `e` as a real or complex bigfloat if `big`, and otherwise float; NIL if it is no such constant.
#[apply(builtin!)]
#[defun("CERTIFIED-NUMBER")]
fn certified_number(e: &Value, big: bool) -> Res<Option<Value>> {
    let precision = if big { Precision::Bigfloat } else { Precision::Float };
    value(precision, e)?.map(|z| precision.complex(&z)).transpose()
}

/// The sign of `e`, if it is a real exact constant whose sign can be certified.
pub fn sign(e: &Value) -> Res<Option<Ordering>> {
    let Some(size) = exact_size(e) else { return Ok(None) };
    let mut bits = 64;
    while bits <= size.min(MOST_EXTRA_BITS) * 4 + MOST_SIGN_BITS {
        let ball = enclose(e, bits)?;
        match (ball.real().sign(), ball.imaginary().sign()) {
            (Some(sign), Some(Ordering::Equal)) => return Ok(Some(sign)),
            (_, Some(Ordering::Less | Ordering::Greater)) => break,
            _ => bits *= 4,
        }
    }
    Ok(None)
}
