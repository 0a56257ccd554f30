//! `floor`, `ceiling`, `round`, `truncate` and `mod` of numbers.

use std::borrow::Cow;

use rug::{Integer, Rational};

use super::bigfloat::to_float;
use super::numbers::from_rational;
use super::{div, mul, sub};
use crate::lisp::{Res, Value, apply, builtin, list, sym};

/// A way to choose an integer near a number.
#[derive(Clone, Copy)]
pub enum Rounding {
    Floor,
    Ceiling,
    /// The nearest integer, and the even one at a tie.
    Nearest,
    Truncate,
}

/// The exact value of any finite number, bigfloats included.
pub fn exact_value(number: &Value) -> Option<Rational> {
    if number.is_op(sym::BIGFLOAT) { to_float(number)?.to_rational() } else { crate::expr::exact_value(number) }
}

impl Rounding {
    /// The integer for `number`; `None` if it is not a number.
    pub fn of(self, number: &Value) -> Option<Value> {
        if number.is_integer() {
            return Some(number.clone());
        }
        if let Some(x) = number.as_float().filter(|x| x.abs() < 1e18) {
            let rounded = match self {
                Rounding::Floor => x.floor(),
                Rounding::Ceiling => x.ceil(),
                Rounding::Nearest => x.round_ties_even(),
                Rounding::Truncate => x.trunc(),
            };
            return Some((rounded as i64).into());
        }
        Some(self.of_rational(exact_value(number)?).into())
    }

    fn of_rational(self, x: Rational) -> Integer {
        let is_tie = *x.denom() == 2;
        let rounded = match self {
            Rounding::Floor => x.floor(),
            Rounding::Ceiling => x.ceil(),
            Rounding::Nearest if is_tie => (x / 2u32).round() * 2u32,
            Rounding::Nearest => x.round(),
            Rounding::Truncate => x.trunc(),
        };
        rounded.into_numer_denom().0
    }
}

/// `x − y·floor(x/y)`, or `x` if `y` is zero; `None` unless both are numbers.
#[inline]
pub fn modulo(x: &Value, y: &Value) -> Res<Option<Value>> {
    if let (Some(x), Some(y)) = (x.as_fixnum(), y.as_fixnum()) {
        let Some(remainder) = x.checked_rem(y) else { return Ok(Some(x.into())) };
        return Ok(Some(if remainder != 0 && (remainder < 0) != (y < 0) { remainder + y } else { remainder }.into()));
    }
    if let (Some(dividend), Some(divisor)) = (x.as_integer(), y.as_integer())
        && !divisor.is_zero()
    {
        return Ok(Some(<(Integer, Integer)>::from(dividend.div_rem_floor_ref(&divisor)).1.into()));
    }
    let (Some(dividend), Some(divisor)) = (exact_value(x), exact_value(y)) else { return Ok(None) };
    if divisor.is_zero() {
        return Ok(Some(x.clone()));
    }
    if x.is_rational() && y.is_rational() {
        return Ok(Some(from_rational((dividend / &divisor).rem_floor() * divisor)));
    }
    Rounding::Floor.of(&div(x, y)?).map(|quotient| sub(x, &mul(y, &quotient)?)).transpose()
}

/// The base and the greatest exponent with which the integer `n > 1` is a power.
#[apply(builtin!)]
#[defun("AS-PERFECT-POWER")]
fn as_perfect_power(n: Cow<'_, Integer>) -> Value {
    let (mut base, mut exponent, mut degree) = (n.into_owned(), 1_i64, 2_u32);
    while base > 1 && base.is_perfect_power() {
        match base.clone().root_rem(Integer::new(), degree) {
            (root, remainder) if remainder.is_zero() => (base, exponent) = (root, exponent * i64::from(degree)),
            _ => degree += 1,
        }
    }
    list![base, exponent]
}
