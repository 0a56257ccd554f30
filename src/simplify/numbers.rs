//! Arithmetic on Maxima's numbers: integers, `RAT`s, floats and bigfloats.
//!
//! A result has the type of the later operand in that list, except that an exact zero times
//! anything is an exact zero.

use std::cmp::Ordering;

use rug::{Float, Integer, Rational};

use super::bigfloat;
use crate::expr::{exact_value, merror, simp_form, small_fraction};
use crate::lisp::{Res, Unwind, Value, list, sym};
use crate::number::powers::{MOST_BITS, gcd};

/// The value of an integer or a `RAT`.
pub fn to_rational(number: &Value) -> Option<Rational> {
    if number.is_rational() { exact_value(number) } else { None }
}

/// An integer or a `RAT`.
pub fn from_rational(number: Rational) -> Value {
    let (numerator, denominator) = number.into_numer_denom();
    if denominator == 1 { numerator.into() } else { simp_form(sym::RAT, list![numerator, denominator]) }
}

/// The number `numerator/denominator`, for a positive denominator.
#[inline]
pub fn fraction(numerator: i64, denominator: i64) -> Value {
    let common = gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) as i64;
    if common == 1 && denominator != 1 {
        simp_form(sym::RAT, list![numerator, denominator])
    } else if common == denominator {
        (numerator / common).into()
    } else {
        simp_form(sym::RAT, list![numerator / common, denominator / common])
    }
}

/// The nearest float to any number, which is infinite if the number is too large.
pub fn to_f64(number: &Value) -> Option<f64> {
    const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;
    match small_fraction(number) {
        Some((integer, 1)) => Some(integer as f64),
        Some((p, q)) if p.unsigned_abs() < EXACT && q.unsigned_abs() < EXACT => Some(p as f64 / q as f64),
        _ if number.is_op(sym::BIGFLOAT) => Some(bigfloat::to_float(number)?.to_f64()),
        _ => number.as_float().or_else(|| Some(Float::with_val(f64::MANTISSA_DIGITS, to_rational(number)?).to_f64())),
    }
}

/// Compares two numbers of any types exactly; `None` if either is no number.
#[inline]
pub fn compare_numbers(a: &Value, b: &Value) -> Option<Ordering> {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(x), Some(y)) => Some(x.cmp(&y)),
        _ if a.is_number() && b.is_number() => compare_mixed(a, b),
        _ => None,
    }
}

fn compare_mixed(a: &Value, b: &Value) -> Option<Ordering> {
    if let (Some((p, q)), Some((r, s))) = (small_fraction(a), small_fraction(b)) {
        return Some((i128::from(p) * i128::from(s)).cmp(&(i128::from(r) * i128::from(q))));
    }
    let exact_float =
        |number: &Value| number.as_float().or_else(|| Some(f64::from(i32::try_from(number.as_fixnum()?).ok()?)));
    if let (Some(x), Some(y)) = (exact_float(a), exact_float(b)) {
        return x.partial_cmp(&y);
    }
    match (a.is_op(sym::BIGFLOAT), b.is_op(sym::BIGFLOAT)) {
        (true, true) => bigfloat::to_float(a)?.partial_cmp(&bigfloat::to_float(b)?),
        (true, false) => bigfloat::to_float(a)?.partial_cmp(&exact_value(b)?),
        (false, true) => exact_value(a)?.partial_cmp(&bigfloat::to_float(b)?),
        (false, false) => Some(exact_value(a)?.cmp(&exact_value(b)?)),
    }
}

/// How a number compares with zero; `None` if it is no number.
#[inline]
pub fn number_sign(number: &Value) -> Option<Ordering> {
    let plain = if matches!(number.op(), Some(sym::RAT | sym::BIGFLOAT)) { number.peek_args().next()? } else { number };
    match plain.as_fixnum() {
        Some(integer) => Some(integer.cmp(&0)),
        None => plain.as_float().map_or_else(|| Some(plain.as_bignum()?.cmp0()), |x| x.partial_cmp(&0.0)),
    }
}

/// Whether `expr` is a zero of any type.
#[inline]
pub fn is_zero(expr: &Value) -> bool {
    number_sign(expr) == Some(Ordering::Equal)
}

/// Whether `expr` is a negative number.
#[inline]
pub fn is_negative(expr: &Value) -> bool {
    number_sign(expr) == Some(Ordering::Less)
}

/// Whether `expr` is a one of any type.
#[inline]
pub fn is_one(expr: &Value) -> bool {
    compare_numbers(expr, &Value::int(1)) == Some(Ordering::Equal)
}

/// Whether `expr` is a float or a bigfloat.
#[inline]
pub fn is_inexact(expr: &Value) -> bool {
    expr.as_float().is_some() || expr.is_op(sym::BIGFLOAT)
}

/// A float, or an error if the computation overflowed.
#[inline]
pub fn checked_float(number: f64) -> Res {
    if number.is_finite() {
        Ok(Value::float(number))
    } else {
        Err(merror!("floating point overflow: the result is too large for a float; use bigfloats."))
    }
}

/// `number`, as a float if it is a `RAT` and the option `float` is on.
#[inline]
pub(super) fn float_if_asked(number: Value) -> Res {
    if number.is_op(sym::RAT) && (sym::FLOAT.is_set() || sym::NUMER.is_set()) {
        checked_float(to_f64(&number).ok_or_else(|| malformed(&number))?)
    } else {
        Ok(number)
    }
}

#[cold]
pub(super) fn malformed(number: &Value) -> Unwind {
    merror!("simplify: expected a number, got ~A.", format!("{number:?}"))
}

#[cold]
pub(super) fn division_by_zero() -> Unwind {
    if crate::lisp::symbol!("ERRORSW").is_set() {
        return crate::lisp::throw(&crate::lisp::symbol!("ERRORSW").into(), crate::lisp::T);
    }
    merror!("expt: undefined: 0 to a negative exponent.")
}

/// Two numbers, converted to their common type.
enum Operands {
    Exact(Rational, Rational),
    Floats(f64, f64),
    Bigfloats(Float, Float),
}

fn operands(a: &Value, b: &Value) -> Res<Operands> {
    let converted = || {
        Some(if a.is_op(sym::BIGFLOAT) || b.is_op(sym::BIGFLOAT) {
            Operands::Bigfloats(bigfloat::to_float(a)?, bigfloat::to_float(b)?)
        } else if a.as_float().is_some() || b.as_float().is_some() {
            Operands::Floats(to_f64(a)?, to_f64(b)?)
        } else {
            Operands::Exact(to_rational(a)?, to_rational(b)?)
        })
    };
    converted().ok_or_else(|| malformed(&list![a, b]))
}

fn rounded<V>(value: V) -> Res
where
    Float: rug::Assign<V>,
{
    bigfloat::from_float(&Float::with_val(bigfloat::precision_bits(), value))
}

/// The sum of two numbers.
#[inline]
pub fn add_numbers(a: &Value, b: &Value) -> Res {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(x), Some(y)) => Ok((x + y).into()),
        _ => add_mixed(a, b),
    }
}

fn add_mixed(a: &Value, b: &Value) -> Res {
    if let (Some(x), Some(y)) = (a.as_float(), b.as_float()) {
        return checked_float(x + y);
    }
    if a.is_int(0) || b.is_int(0) {
        return Ok(if a.is_int(0) { b } else { a }.clone());
    }
    let small = || {
        let ((p, q), (r, s)) = (small_fraction(a)?, small_fraction(b)?);
        Some(fraction(p.checked_mul(s)?.checked_add(r.checked_mul(q)?)?, q.checked_mul(s)?))
    };
    if let Some(sum) = small() {
        return Ok(sum);
    }
    if let (Some(x), Some(y)) = (a.as_integer(), b.as_integer()) {
        return Ok(Integer::from(&*x + &*y).into());
    }
    match operands(a, b)? {
        Operands::Exact(x, y) => Ok(from_rational(x + y)),
        Operands::Floats(x, y) => checked_float(x + y),
        Operands::Bigfloats(x, y) => rounded(&x + &y),
    }
}

/// The product of two numbers.
#[inline]
pub fn multiply_numbers(a: &Value, b: &Value) -> Res {
    match a.as_fixnum().zip(b.as_fixnum()).and_then(|(x, y)| x.checked_mul(y)) {
        Some(product) => Ok(product.into()),
        None => multiply_mixed(a, b),
    }
}

fn check_size(a: &Integer, b: &Integer) -> Res<()> {
    if u64::from(a.significant_bits()) + u64::from(b.significant_bits()) > 2 * MOST_BITS {
        return Err(merror!("\"*\": the product is too large to compute."));
    }
    Ok(())
}

fn multiply_mixed(a: &Value, b: &Value) -> Res {
    if let (Some(x), Some(y)) = (a.as_float(), b.as_float()) {
        return checked_float(x * y);
    }
    if a.is_int(1) || b.is_int(0) {
        return Ok(b.clone());
    }
    if b.is_int(1) || a.is_int(0) {
        return Ok(a.clone());
    }
    let small = || {
        let ((p, q), (r, s)) = (small_fraction(a)?, small_fraction(b)?);
        Some(fraction(p.checked_mul(r)?, q.checked_mul(s)?))
    };
    if let Some(product) = small() {
        return Ok(product);
    }
    if let (Some(x), Some(y)) = (a.as_integer(), b.as_integer()) {
        check_size(&x, &y)?;
        return Ok(Integer::from(&*x * &*y).into());
    }
    match operands(a, b)? {
        Operands::Exact(x, y) => {
            check_size(x.numer(), y.numer())?;
            check_size(x.denom(), y.denom())?;
            Ok(from_rational(x * y))
        }
        Operands::Floats(x, y) => checked_float(x * y),
        Operands::Bigfloats(x, y) => rounded(&x * &y),
    }
}

/// The quotient of two numbers.
pub fn divide_numbers(a: &Value, b: &Value) -> Res {
    if is_zero(b) {
        return Err(division_by_zero());
    }
    if let (Some(x), Some(y)) = (a.as_fixnum(), b.as_fixnum()) {
        return Ok(fraction(x * y.signum(), y.abs()));
    }
    if a.is_int(0) {
        return Ok(a.clone());
    }
    match operands(a, b)? {
        Operands::Exact(x, y) => Ok(from_rational(x / y)),
        Operands::Floats(x, y) => checked_float(x / y),
        Operands::Bigfloats(x, y) => rounded(&x / &y),
    }
}

/// The negative of a number.
#[inline]
pub fn negate_number(number: &Value) -> Res {
    multiply_numbers(&Value::int(-1), number)
}
