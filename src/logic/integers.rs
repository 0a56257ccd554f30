//! Which expressions are known to be integers, and their parity.

use super::facts::{has_kind, relations_of};
use super::sign::quick_sign;
use crate::expr::View;
use crate::lisp::{Res, Symbol, Value, apply, builtin, checkpoint, sym, symbol};

/// What is known about an integer.
#[derive(Clone, Copy, PartialEq)]
pub enum Parity {
    Even,
    Odd,
    Either,
}

use Parity::{Either, Even, Odd};

fn literal_parity(number: &Value) -> Option<Parity> {
    Some(if number.as_integer()?.is_even() { Even } else { Odd })
}

fn declared_parity(name: Symbol) -> Option<Parity> {
    name.get(sym::DATA)?;
    let kinds = [(symbol!("$EVEN"), Even), (symbol!("$ODD"), Odd), (symbol!("$INTEGER"), Either)];
    kinds.into_iter().find(|&(kind, _)| has_kind(name, kind)).map(|(_, parity)| parity)
}

/// The parity of the integer that `name` is assumed equal to.
fn assumed_parity(name: Symbol) -> Option<Parity> {
    relations_of(name).filter_map(|relation| relation.args_of(sym::MAXIMA_EQUAL)).find_map(|[a, b]| {
        [(&a, &b), (&b, &a)].into_iter().find(|(side, _)| side.is(name)).and_then(|(_, value)| literal_parity(value))
    })
}

fn combined(parts: impl Iterator<Item = Value>, combine: fn(Parity, Parity) -> Parity) -> Res<Option<Parity>> {
    let mut total = None;
    for part in parts {
        let Some(next) = parity(&part)? else { return Ok(None) };
        total = Some(total.map_or(next, |total| combine(total, next)));
    }
    Ok(total)
}

fn parity_of_sum(a: Parity, b: Parity) -> Parity {
    match (a, b) {
        (Either, _) | (_, Either) => Either,
        _ if a == b => Even,
        _ => Odd,
    }
}

fn parity_of_product(a: Parity, b: Parity) -> Parity {
    match (a, b) {
        (Even, _) | (_, Even) => Even,
        (Odd, Odd) => Odd,
        _ => Either,
    }
}

fn product_parity(product: &Value) -> Res<Option<Parity>> {
    if product.arg(0).args_of(sym::RAT).is_some_and(|[_, denominator]| denominator.is_int(2)) {
        return Ok((combined(product.args().skip(1), parity_of_product)? == Some(Even)).then_some(Either));
    }
    combined(product.args(), parity_of_product)
}

fn power_parity(base: &Value, exponent: &Value) -> Res<Option<Parity>> {
    let Some(kind) = parity(base)? else { return Ok(None) };
    if parity(exponent)?.is_none() {
        return Ok(None);
    }
    Ok(match quick_sign(exponent)? {
        _ if base.is_int(-1) => Some(Odd),
        sym::POS => Some(kind),
        sym::PZ | sym::ZERO => Some(if kind == Odd { Odd } else { Either }),
        _ => None,
    })
}

/// The parity of an expression, or `None` unless it is known to be an integer.
pub fn parity(expression: &Value) -> Res<Option<Parity>> {
    checkpoint()?;
    Ok(match expression.view() {
        View::Integer => literal_parity(expression),
        View::Symbol(name) => assumed_parity(name).or_else(|| declared_parity(name)),
        View::Subscripted(name) => declared_parity(name),
        View::Sum(terms) => combined(terms, parity_of_sum)?,
        View::Product(_) => product_parity(expression)?,
        View::Power(base, exponent) => power_parity(&base, &exponent)?,
        View::Call(sym::FLOOR | sym::CEILING, _) => Some(Either),
        View::Call(sym::MABS | sym::MAX | sym::MIN, parts) => combined(parts, |a, b| if a == b { a } else { Either })?,
        View::Call(sym::MOD | sym::BINOMIAL | sym::MFACTORIAL | sym::SIGNUM, parts) => {
            combined(parts, parity_of_sum)?.map(|_| Either)
        }
        View::Call(op, _) => {
            (op.get(symbol!("INTEGER-VALUED")).is_some() || has_kind(op, symbol!("$INTEGERVALUED"))).then_some(Either)
        }
        _ => None,
    })
}

/// Whether `expression` is known to be an integer.
#[apply(builtin!)]
#[defun("MAXIMA-INTEGERP")]
pub fn is_integer(expression: &Value) -> Res<bool> {
    Ok(parity(expression)?.is_some())
}

/// `$EVEN` or `$ODD` if `expression` is known to be so, else `NIL`.
#[apply(builtin!)]
#[defun("EVOD")]
fn even_or_odd(expression: &Value) -> Res<Option<Value>> {
    Ok(match parity(expression)? {
        Some(Even) => Some(symbol!("$EVEN").into()),
        Some(Odd) => Some(symbol!("$ODD").into()),
        _ => None,
    })
}
