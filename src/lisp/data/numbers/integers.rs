//! Functions of integers alone: divisors and bits.

use std::borrow::Cow;

use rug::Integer;

use super::super::family;
use super::check_bits;
use crate::lisp::{Res, Value, apply, builtin, type_error};

fn integer<'a>(who: &str, value: &'a Value) -> Res<Cow<'a, Integer>> {
    value.as_integer().ok_or_else(|| type_error(who, "an integer", value))
}

/// Folds integers with `small` where that gives an answer, and otherwise with `big`.
#[inline]
fn fold(
    who: &str,
    identity: i32,
    numbers: &[Value],
    small: impl Fn(i64, i64) -> Option<i64>,
    big: fn(&Integer, &Integer) -> Integer,
) -> Res {
    numbers.iter().try_fold(Value::int(identity), |result, next| {
        Ok(match result.as_fixnum().zip(next.as_fixnum()).and_then(|(x, y)| small(x, y)) {
            Some(n) => n.into(),
            None => big(&*integer(who, &result)?, &*integer(who, next)?).into(),
        })
    })
}

fn euclid(mut x: i64, mut y: i64) -> i64 {
    while y != 0 {
        (x, y) = (y, x % y);
    }
    x.abs()
}

family! { (numbers: &[Value]) -> Res;
    "The greatest common divisor." "GCD" gcd =>
        fold("gcd", 0, numbers, |x, y| Some(euclid(x, y)), |x, y| x.gcd_ref(y).into());
    "The least common multiple." "LCM" lcm =>
        fold("lcm", 1, numbers, |x, y| x.checked_div(euclid(x, y))?.checked_mul(y.abs()), |x, y| x.lcm_ref(y).into());
    "The bits that are set in all." "LOGAND" logand =>
        fold("logand", -1, numbers, |x, y| Some(x & y), |x, y| (x & y).into());
    "The bits that are set in any." "LOGIOR" logior =>
        fold("logior", 0, numbers, |x, y| Some(x | y), |x, y| (x | y).into());
    "The bits that are set in an odd number." "LOGXOR" logxor =>
        fold("logxor", 0, numbers, |x, y| Some(x ^ y), |x, y| (x ^ y).into());
}

fn is_odd(who: &str, n: &Value) -> Res<bool> {
    match n.as_fixnum() {
        Some(n) => Ok(n & 1 == 1),
        None => Ok(integer(who, n)?.is_odd()),
    }
}

family! { (n: &Value) -> Res;
    "Whether it is odd." "ODDP" oddp => Ok(is_odd("oddp", n)?.into());
    "Whether it is even." "EVENP" evenp => Ok((!is_odd("evenp", n)?).into());
    "Every bit inverted." "LOGNOT" lognot => logxor(&[n.clone(), Value::int(-1)]);
    "The number of bits, without the sign." "INTEGER-LENGTH" integer_length => Ok(match n.as_fixnum() {
        Some(n) => i64::from(64 - (n ^ (n >> 63)).leading_zeros()).into(),
        None => i64::from(integer("integer-length", n)?.signed_bits() - 1).into(),
    });
    "The number of bits that differ from the sign." "LOGCOUNT" logcount => {
        let n = integer("logcount", n)?;
        Ok(n.count_ones().or_else(|| n.count_zeros()).map(i64::from).into())
    };
    "The square root, rounded down." "ISQRT" isqrt => match (n.as_fixnum(), n.as_bignum()) {
        (Some(n @ 0..), _) => Ok(n.isqrt().into()),
        (_, Some(n)) if n.is_positive() => Ok(Integer::from(n.sqrt_ref()).into()),
        _ => Err(type_error("isqrt", "a non-negative integer", n)),
    };
}

/// `n` shifted left by `count` bits, or right if that is negative.
#[apply(builtin!)]
#[defun("ASH")]
fn ash(n: &Value, count: i64) -> Res {
    match n.as_fixnum() {
        Some(x) if count <= 0 || x == 0 => return Ok((x >> count.abs().min(63)).into()),
        Some(x) if count < 63 && (x << count) >> count == x => return Ok((x << count).into()),
        _ => {}
    }
    let n = integer("ash", n)?;
    check_bits("ash", u64::from(n.significant_bits()).saturating_add_signed(count))?;
    Ok(Integer::from(&*n << count.max((-i32::MAX).into()) as i32).into())
}

/// Whether the bit at `index` is set.
#[apply(builtin!)]
#[defun("LOGBITP")]
fn logbitp(index: usize, n: &Value) -> Res<bool> {
    match n.as_fixnum() {
        Some(x) => Ok((x >> index.min(63)) & 1 == 1),
        None => Ok(integer("logbitp", n)?.get_bit(index.try_into().unwrap_or(u32::MAX))),
    }
}
