//! The four operations and comparison, with Lisp's rules of contagion.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::super::family;
use super::Real::{self, Big, Double, Small};
use super::{Complex, check_bits, complex, division_by_zero, finite, is_real, parts};
use crate::lisp::{Res, Value, apply, builtin, type_error};

macro_rules! operation {
    ($who:literal, $a:ident $operator:tt $b:ident) => {
        match (Real::of($who, $a)?, Real::of($who, $b)?) {
            (x @ Double(_), y) | (x, y @ Double(_)) => Ok(finite($who, x.to_f64()? $operator y.to_f64()?)?.into()),
            (Small(x), Small(y)) => Ok(Integer::from(i128::from(x) $operator i128::from(y)).into()),
            (Big(x), Small(y)) => Ok(Integer::from(x $operator y).into()),
            (Small(x), Big(y)) => Ok(Integer::from(x $operator y).into()),
            (Big(x), Big(y)) => Ok(Integer::from(x $operator y).into()),
            (x, y) => Ok(Value::ratio(Rational::from(&*x.exact()? $operator &*y.exact()?))),
        }
    };
}

#[inline]
fn either_complex(a: &Value, b: &Value) -> bool {
    a.downcast::<Complex>().is_some() || b.downcast::<Complex>().is_some()
}

/// The sum of two Lisp numbers.
#[inline]
pub fn add(a: &Value, b: &Value) -> Res {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(x), Some(y)) => Ok((x + y).into()),
        _ => general_sum(a, b),
    }
}

fn general_sum(a: &Value, b: &Value) -> Res {
    if either_complex(a, b) {
        let ((p, q), (r, s)) = (parts("+", a)?, parts("+", b)?);
        return complex(add(&p, &r)?, add(&q, &s)?);
    }
    operation!("+", a + b)
}

/// The difference of two Lisp numbers.
#[inline]
pub fn subtract(a: &Value, b: &Value) -> Res {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(x), Some(y)) => Ok((x - y).into()),
        _ => general_difference(a, b),
    }
}

fn general_difference(a: &Value, b: &Value) -> Res {
    if either_complex(a, b) {
        let ((p, q), (r, s)) = (parts("-", a)?, parts("-", b)?);
        return complex(subtract(&p, &r)?, subtract(&q, &s)?);
    }
    operation!("-", a - b)
}

/// The product of two Lisp numbers.
#[inline]
pub fn multiply(a: &Value, b: &Value) -> Res {
    match a.as_fixnum().zip(b.as_fixnum()).and_then(|(x, y)| x.checked_mul(y)) {
        Some(product) => Ok(product.into()),
        None => general_product(a, b),
    }
}

fn general_product(a: &Value, b: &Value) -> Res {
    if either_complex(a, b) {
        let (a, b) = if is_real(a) { (b, a) } else { (a, b) };
        let ((p, q), (r, s)) = (parts("*", a)?, parts("*", b)?);
        if is_real(b) {
            return complex(multiply(&p, b)?, multiply(&q, b)?);
        }
        return complex(
            subtract(&multiply(&p, &r)?, &multiply(&q, &s)?)?,
            add(&multiply(&p, &s)?, &multiply(&q, &r)?)?,
        );
    }
    if let (Some(x), Some(y)) = (a.as_bignum(), b.as_bignum()) {
        check_bits("*", u64::from(x.significant_bits()) + u64::from(y.significant_bits()))?;
    }
    operation!("*", a * b)
}

/// The quotient of two Lisp numbers.
pub fn divide(a: &Value, b: &Value) -> Res {
    if either_complex(a, b) {
        return complex_quotient(a, b);
    }
    match (Real::of("/", a)?, Real::of("/", b)?) {
        (_, y) if y.sign().is_eq() => Err(division_by_zero("/")),
        (x @ Double(_), y) | (x, y @ Double(_)) => Ok(finite("/", x.to_f64()? / y.to_f64()?)?.into()),
        (Small(x), Small(y)) if x % y == 0 => Ok((x / y).into()),
        (x, y) => Ok(Value::ratio(Rational::from(&*x.exact()? / &*y.exact()?))),
    }
}

/// Smith's method, which scales by the larger part of the divisor.
fn complex_quotient(a: &Value, b: &Value) -> Res {
    let ((p, q), (r, s)) = (parts("/", a)?, parts("/", b)?);
    if is_real(b) {
        return complex(divide(&p, b)?, divide(&q, b)?);
    }
    let turned = compare(&magnitude(&r)?, &magnitude(&s)?)?.is_le();
    let (p, q, r, s) = if turned { (q, negate(&p)?, s, negate(&r)?) } else { (p, q, r, s) };
    let slope = divide(&s, &r)?;
    let scale = add(&r, &multiply(&s, &slope)?)?;
    let (real, imaginary) = (add(&p, &multiply(&q, &slope)?)?, subtract(&q, &multiply(&p, &slope)?)?);
    complex(divide(&real, &scale)?, divide(&imaginary, &scale)?)
}

fn negate(x: &Value) -> Res {
    match (x.as_float(), x.downcast::<Complex>()) {
        (Some(x), _) => Ok((-x).into()),
        (_, Some(z)) => complex(negate(&z.real)?, negate(&z.imaginary)?),
        _ => subtract(&Value::int(0), x),
    }
}

/// The exact order of two real Lisp numbers.
#[inline]
pub fn compare(a: &Value, b: &Value) -> Res<Ordering> {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(x), Some(y)) => Ok(x.cmp(&y)),
        _ => general_order(a, b),
    }
}

fn general_order(a: &Value, b: &Value) -> Res<Ordering> {
    let order = match (Real::of("comparison", a)?, Real::of("comparison", b)?) {
        (Double(x), Double(y)) => x.partial_cmp(&y),
        (Double(x), Small(y)) if y.abs() < 1 << 53 => x.partial_cmp(&(y as f64)),
        (Small(x), Double(y)) if x.abs() < 1 << 53 => (x as f64).partial_cmp(&y),
        (Double(x), y) => x.partial_cmp(&*y.exact()?),
        (x, Double(y)) => (*x.exact()?).partial_cmp(&y),
        (Big(x), Big(y)) => Some(x.cmp(y)),
        (Big(x), Small(_)) => Some(x.cmp0()),
        (Small(_), Big(y)) => Some(y.cmp0().reverse()),
        (x, y) => Some(x.exact()?.cmp(&y.exact()?)),
    };
    order.ok_or_else(|| super::float_error("comparison", f64::NAN))
}

/// Lisp's `=` on two numbers.
#[inline]
pub fn numbers_equal(a: &Value, b: &Value) -> Res<bool> {
    if !either_complex(a, b) {
        return Ok(compare(a, b)?.is_eq());
    }
    let ((p, q), (r, s)) = (parts("=", a)?, parts("=", b)?);
    Ok(compare(&p, &r)?.is_eq() && compare(&q, &s)?.is_eq())
}

#[inline]
fn fold(who: &str, first: &Value, others: &[Value], operation: impl Fn(&Value, &Value) -> Res) -> Res {
    let Some((second, others)) = others.split_first() else { return parts(who, first).map(|_| first.clone()) };
    others.iter().try_fold(operation(first, second)?, |result, next| operation(&result, next))
}

family! { (numbers: &[Value]) -> Res;
    "The sum." "+" sum => numbers.split_first().map_or(Ok(0.into()), |(first, others)| fold("+", first, others, add));
    "The product." "*" product =>
        numbers.split_first().map_or(Ok(1.into()), |(first, others)| fold("*", first, others, multiply));
}

family! { (first: &Value, others: &[Value]) -> Res;
    "The difference, or the negation." "-" difference =>
        if others.is_empty() { negate(first) } else { fold("-", first, others, subtract) };
    "The quotient, or the reciprocal." "/" quotient =>
        if others.is_empty() { divide(&1.into(), first) } else { fold("/", first, others, divide) };
    "The greatest." "MAX" max =>
        fold("max", first, others, |a, b| Ok(if compare(a, b)?.is_lt() { b } else { a }.clone()));
    "The least." "MIN" min => fold("min", first, others, |a, b| Ok(if compare(a, b)?.is_gt() { b } else { a }.clone()));
}

#[inline]
fn chain(first: &Value, others: &[Value], related: impl Fn(&Value, &Value) -> Res<bool>) -> Res<bool> {
    let mut previous = first;
    for next in others {
        if !related(previous, next)? {
            return Ok(false);
        }
        previous = next;
    }
    if others.is_empty() { related(first, first).map(|_| true) } else { Ok(true) }
}

family! { (first: &Value, others: &[Value]) -> Res<bool>;
    "Whether all are equal." "=" all_equal => chain(first, others, numbers_equal);
    "Whether they increase." "<" less => chain(first, others, |a, b| Ok(compare(a, b)?.is_lt()));
    "Whether they decrease." ">" greater => chain(first, others, |a, b| Ok(compare(a, b)?.is_gt()));
    "Whether they never decrease." "<=" not_greater => chain(first, others, |a, b| Ok(compare(a, b)?.is_le()));
    "Whether they never increase." ">=" not_less => chain(first, others, |a, b| Ok(compare(a, b)?.is_ge()));
    "Whether no two are equal." "/=" all_different => {
        for (index, later) in others.iter().enumerate() {
            for earlier in std::iter::once(first).chain(&others[..index]) {
                if numbers_equal(earlier, later)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    };
}

family! { (x: Real) -> bool;
    "Whether it is above zero." "PLUSP" plusp => x.sign().is_gt();
    "Whether it is below zero." "MINUSP" minusp => x.sign().is_lt();
}

/// Whether a number is zero.
#[apply(builtin!)]
#[defun("ZEROP")]
pub(super) fn zerop(x: &Value) -> Res<bool> {
    match x.downcast::<Complex>() {
        Some(z) => Ok(zerop(&z.real)? && zerop(&z.imaginary)?),
        None => Ok(Real::of("zerop", x)?.sign().is_eq()),
    }
}

family! { (x: &Value) -> Res;
    "One more." "1+" successor => add(x, &Value::int(1));
    "One less." "1-" predecessor => subtract(x, &Value::int(1));
    "The real part." "REALPART" realpart => Ok(parts("realpart", x)?.0);
    "The imaginary part." "IMAGPART" imagpart =>
        if is_real(x) { multiply(x, &Value::int(0)) } else { Ok(parts("imagpart", x)?.1) };
    "The complex conjugate." "CONJUGATE" conjugate => match x.downcast::<Complex>() {
        Some(z) => complex(z.real.clone(), negate(&z.imaginary)?),
        None => Real::of("conjugate", x).map(|_| x.clone()),
    };
    "The number of magnitude 1 in the same direction, or zero." "SIGNUM" signum =>
        if zerop(x)? { Ok(x.clone()) } else { divide(x, &magnitude(x)?) };
    "The absolute value." "ABS" magnitude => match x.downcast::<Complex>() {
        Some(z) => {
            let (real, imaginary) = (Real::of("abs", &z.real)?, Real::of("abs", &z.imaginary)?);
            Ok(finite("abs", real.to_f64()?.hypot(imaginary.to_f64()?))?.into())
        }
        None => match Real::of("abs", x)? {
            Double(x) => Ok(x.abs().into()),
            real if real.sign().is_lt() => negate(x),
            _ => Ok(x.clone()),
        },
    };
    "The numerator in lowest terms." "NUMERATOR" numerator => match x.as_ratio() {
        Some(ratio) => Ok(ratio.numer().clone().into()),
        None => denominator(x).map(|_| x.clone()),
    };
    "The denominator in lowest terms." "DENOMINATOR" denominator => match x.as_ratio() {
        Some(ratio) => Ok(ratio.denom().clone().into()),
        None if x.is_integer() => Ok(Value::int(1)),
        None => Err(type_error("numerator or denominator", "a rational number", x)),
    };
}

/// The number with the given real and imaginary parts.
#[apply(builtin!)]
#[defun("COMPLEX")]
fn make_complex(real: Value, imaginary: Option<Value>) -> Res {
    complex(real, imaginary.unwrap_or(Value::int(0)))
}
