//! The numeric side of factorials, binomial coefficients and the gamma function, and integer roots.
//! Their rules are in `lisp/functions/factorials.lisp` and `lisp/functions/gamma.lisp`.

use std::borrow::Cow;

use rug::{Complex, Integer};

use crate::expr::{merror, simp_form};
use crate::lisp::{NIL, Res, Value, apply, builtin, list, symbol};
use crate::number::gamma::{gamma, progression_product};
use crate::number::powers::MOST_BITS;
use crate::simplify::bigfloat::to_float_with;
use crate::simplify::inexact::{Precision, complex_parts};

/// `count`, if a product of that many factors of `bits` each is small enough to compute.
fn affordable(who: &str, count: &Integer, bits: u32) -> Res<u32> {
    let count = count.to_u32().filter(|&count| u64::from(count) * u64::from(bits) <= MOST_BITS);
    count.ok_or_else(|| merror!("~A: the result is too large to compute.", who))
}

/// The factorial of a nonnegative integer.
#[apply(builtin!)]
#[defun("FACTORIAL")]
fn factorial(n: Cow<Integer>) -> Res<Integer> {
    if n.is_negative() {
        return Err(merror!("factorial: factorial of negative integer ~M not defined.", n.into_owned()));
    }
    Ok(Integer::factorial(affordable("factorial", &n, n.significant_bits())?).into())
}

/// The binomial coefficient of any integer `n` and a nonnegative integer `k`.
#[apply(builtin!)]
#[defun("INTEGER-BINOMIAL")]
fn integer_binomial(n: Cow<Integer>, k: Cow<Integer>) -> Res<Integer> {
    let (n, k) = (n.into_owned(), k.into_owned());
    let negates = n.is_negative() && k.is_odd();
    let n = if n.is_negative() { k.clone() - n - 1u32 } else { n };
    let k = (n.clone() - &k).min(k);
    if k.is_negative() {
        return Ok(Integer::new());
    }
    let count = affordable("binomial", &k, n.significant_bits() - k.significant_bits() + 3)?;
    let value = n.binomial(count);
    Ok(if negates { -value } else { value })
}

/// The product of the `count` integers `first`, `first + step`, ...; errors name `who`.
#[apply(builtin!)]
#[defun("INTEGER-PROGRESSION-PRODUCT")]
fn integer_progression(who: &Value, first: Cow<Integer>, step: Cow<Integer>, count: Cow<Integer>) -> Res<Integer> {
    let bits = first.significant_bits().max(step.significant_bits().saturating_add(count.significant_bits()));
    Ok(progression_product(&first, &step, affordable(&who.text().unwrap_or_default(), &count, bits)?))
}

/// The precision that the real or complex `numbers` call for, and their values; `None` if they are
/// exact, or not all numbers.
fn inexact_values(numbers: &[Value]) -> Option<(Precision, Vec<Complex>)> {
    let parts: Vec<_> = numbers.iter().map(complex_parts).collect::<Option<_>>()?;
    let precision = Precision::of(&parts.iter().flat_map(|(x, y)| [x, y]).collect::<Vec<_>>())?;
    let bits = precision.working_bits();
    let value =
        |(x, y): &(Value, Value)| Some(Complex::with_val(bits, (to_float_with(x, bits)?, to_float_with(y, bits)?)));
    Some((precision, parts.iter().map(value).collect::<Option<_>>()?))
}

fn is_pole(z: &Complex) -> bool {
    z.imag().is_zero() && z.real().is_integer() && *z.real() <= 0
}

fn rounded(who: &str, precision: Precision, z: &Complex) -> Res {
    let fits = |x: &rug::Float| x.is_finite() && (precision == Precision::Bigfloat || x.to_f64().is_finite());
    if fits(z.real()) && fits(z.imag()) {
        precision.complex(z)
    } else {
        Err(merror!("~A: floating point overflow.", who))
    }
}

/// Γ(z + shift) if `z` is a number that calls for a numeric result, `POLE` at a pole, and otherwise NIL.
#[apply(builtin!)]
#[defun("INEXACT-GAMMA")]
fn inexact_gamma(z: &Value, shift: Cow<Integer>) -> Res {
    let Some((precision, values)) = inexact_values(std::slice::from_ref(z)) else { return Ok(NIL) };
    let z = values[0].clone() + &*shift;
    if is_pole(&z) { Ok(symbol!("POLE").into()) } else { rounded("gamma", precision, &gamma(&z)) }
}

/// The binomial coefficient of numbers that call for a numeric result; otherwise, and at a pole, NIL.
#[apply(builtin!)]
#[defun("INEXACT-BINOMIAL")]
fn inexact_binomial(n: &Value, k: &Value) -> Res {
    let Some((precision, values)) = inexact_values(&[n.clone(), k.clone()]) else { return Ok(NIL) };
    let (top, first) = (values[0].clone() + 1u32, values[1].clone() + 1u32);
    let second = top.clone() - &values[1];
    if is_pole(&top) {
        Ok(NIL)
    } else if is_pole(&first) || is_pole(&second) {
        precision.real(&rug::Float::new(2))
    } else {
        rounded("binomial", precision, &(gamma(&top) / gamma(&first) / gamma(&second)))
    }
}

/// `isqrt(n)`
/// The whole part of the square root of the absolute value of the integer `n`.
/// Example: [isqrt(24), isqrt(25)] => [4,5]
#[apply(builtin!)]
#[defun("$ISQRT")]
fn isqrt(n: &Value) -> Value {
    match n.as_integer() {
        Some(n) => n.into_owned().abs().sqrt().into(),
        None => simp_form(symbol!("$ISQRT"), list![n]),
    }
}

/// `inrt(n, k)`
/// The whole part of the `k`-th root of the absolute value of the integer `n`.
/// Example: inrt(1000001, 3) => 100
#[apply(builtin!)]
#[defun("$INRT")]
fn inrt(n: &Value, degree: &Value) -> Res {
    match (n.as_integer(), degree.as_integer()) {
        (_, Some(k)) if *k < 1 => Err(merror!("inrt: second argument must be a positive integer; found: ~M", degree)),
        (Some(n), Some(k)) => Ok(n.into_owned().abs().root(k.to_u32().unwrap_or(u32::MAX)).into()),
        _ => Ok(simp_form(symbol!("$INRT"), list![n, degree])),
    }
}
