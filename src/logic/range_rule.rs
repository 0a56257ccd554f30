//! Reads the `:range` of a `define-math-function` form, whose docstring gives the notation.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::range::{End, Range};
use crate::lisp::{Symbol, Value, symbol};

/// A function that MPFR computes in place, rounding in a given direction.
pub type Enclosure = fn(&mut Float, Round) -> Ordering;

/// A function that is strictly monotone on the interval where it is real.
pub struct Monotone {
    pub domain: Range,
    pub increasing: bool,
    pub value: Enclosure,
}

/// How the range of a call follows from the ranges of its arguments.
pub enum RangeRule {
    Monotone(Monotone),
    Valley(Enclosure),
    Reciprocal(Symbol),
    AtReciprocal { inner: Symbol, takes_zero: bool },
    Quotient(Symbol, Symbol),
    Within(Range),
    Wave,
    Floor,
    Ceiling,
    Rounding,
    Signum,
    Gamma { shift: i64 },
    Extremum { greatest: bool },
    Remainder,
    Magnitude,
    Conjugate,
}

impl RangeRule {
    pub fn of(op: Symbol) -> Option<RangeRule> {
        let data = op.get(symbol!("RANGE-RULE"))?.to_vec();
        let (kind, details) = data.split_first()?;
        let kind = kind.as_symbol()?;
        let name = kind.name();
        Some(match (&*name, details) {
            (way @ ("INCREASING" | "DECREASING"), [routine, low, high]) => RangeRule::Monotone(Monotone {
                domain: interval(low, high),
                increasing: way == "INCREASING",
                value: enclosure(routine)?,
            }),
            ("VALLEY", [routine]) => RangeRule::Valley(enclosure(routine)?),
            ("RECIPROCAL", [inner]) => RangeRule::Reciprocal(inner.as_symbol()?),
            ("AT-RECIPROCAL", [inner, more @ ..]) => {
                RangeRule::AtReciprocal { inner: inner.as_symbol()?, takes_zero: !more.is_empty() }
            }
            ("QUOTIENT", [top, bottom]) => RangeRule::Quotient(top.as_symbol()?, bottom.as_symbol()?),
            ("WITHIN", [low, high]) => RangeRule::Within(interval(low, high)),
            ("GAMMA", [shift]) => RangeRule::Gamma { shift: shift.as_fixnum()? },
            ("WAVE", []) => RangeRule::Wave,
            ("FLOOR", []) => RangeRule::Floor,
            ("CEILING", []) => RangeRule::Ceiling,
            ("ROUNDING", []) => RangeRule::Rounding,
            ("SIGNUM", []) => RangeRule::Signum,
            ("MAXIMUM", []) => RangeRule::Extremum { greatest: true },
            ("MINIMUM", []) => RangeRule::Extremum { greatest: false },
            ("REMAINDER", []) => RangeRule::Remainder,
            ("MAGNITUDE", []) => RangeRule::Magnitude,
            ("CONJUGATE", []) => RangeRule::Conjugate,
            _ => return None,
        })
    }
}

/// An end is an integer, an integer in a list if it is left out, or `nil` for infinity.
fn interval(low: &Value, high: &Value) -> Range {
    let end = |end: &Value| match end.as_fixnum() {
        Some(at) => Some(End::new(at, false)),
        None => Some(End::new(end.to_vec().first()?.as_fixnum()?, true)),
    };
    let all = Range::ALL;
    Range::new(end(low).unwrap_or(all.low), end(high).unwrap_or(all.high))
}

fn enclosure(routine: &Value) -> Option<Enclosure> {
    let routine = routine.as_symbol()?;
    let name = routine.name();
    Some(match &*name {
        "LOG" => Float::ln_round,
        "ACOS" => Float::acos_round,
        "ASIN" => Float::asin_round,
        "ATAN" => Float::atan_round,
        "SINH" => Float::sinh_round,
        "COSH" => Float::cosh_round,
        "TANH" => Float::tanh_round,
        "ASINH" => Float::asinh_round,
        "ACOSH" => Float::acosh_round,
        "ATANH" => Float::atanh_round,
        "ERF" => Float::erf_round,
        "ERFC" => Float::erfc_round,
        _ => return None,
    })
}
