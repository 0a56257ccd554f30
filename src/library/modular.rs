//! Powers, inverses and quadratic characters modulo an integer.

use rug::Integer;
use rug::ops::RemRounding;

use super::primes::integer_argument;
use crate::expr::{merror, mlist, simp_form};
use crate::lisp::{Res, Value, apply, builtin, checkpoint, list, symbol};
use crate::simplify::math_function::general_form;

/// A power is left to GMP, which cannot be interrupted, if the bits of the exponent times the square of
/// those of the modulus stay below this.
const QUICK_WORK: f64 = 1e13;

/// The power modulo a positive `modulus`, for an exponent that is not negative.
pub fn modular_power(base: &Integer, exponent: &Integer, modulus: &Integer) -> Res<Integer> {
    let work = f64::from(exponent.significant_bits()) * f64::from(modulus.significant_bits()).powi(2);
    if let Some(power) = (work < QUICK_WORK).then(|| base.pow_mod_ref(exponent, modulus)).flatten() {
        return Ok(power.into());
    }
    let base = base.clone().rem_euc(modulus);
    (0..exponent.significant_bits()).rev().try_fold(Integer::from(1), |power, bit| {
        checkpoint()?;
        let square = power.square() % modulus;
        Ok(if exponent.get_bit(bit) { square * &base % modulus } else { square })
    })
}

fn nonzero_modulus(who: &str, modulus: Value) -> Res<Integer> {
    let modulus = integer_argument(who, modulus)?;
    if modulus.is_zero() { Err(merror!("~A: the modulus must not be zero.", who)) } else { Ok(modulus) }
}

fn inverse(n: Integer, modulus: &Integer) -> Option<Integer> {
    n.invert(modulus).ok().filter(|inverse| !inverse.is_zero()).map(|inverse| inverse.rem_floor(modulus))
}

/// `inv_mod(n, m)`
/// The inverse of the integer `n` modulo `m`, or false if there is none.
/// Example: [inv_mod(7, 10), inv_mod(4, 10)] => [3,false]
#[apply(builtin!)]
#[defun("$INV_MOD")]
fn inv_mod(n: Value, modulus: Value) -> Res<Option<Integer>> {
    Ok(inverse(integer_argument("inv_mod", n)?, &nonzero_modulus("inv_mod", modulus)?))
}

/// `power_mod(a, n, m)`
/// `mod(a^n, m)` for integers, without the large power. A negative `n` takes the inverse of `a`,
/// and gives false if there is none.
/// Example: [power_mod(2, 10^20, 1001), power_mod(3, -2, 10)] => [562,9]
#[apply(builtin!)]
#[defun("$POWER_MOD")]
fn power_mod(base: Value, exponent: Value, modulus: Value) -> Res<Option<Integer>> {
    let (base, exponent) = (integer_argument("power_mod", base)?, integer_argument("power_mod", exponent)?);
    let modulus = nonzero_modulus("power_mod", modulus)?;
    let base = if exponent.is_negative() { inverse(base, &modulus) } else { Some(base) };
    base.map(|base| Ok(modular_power(&base, &exponent.abs(), &modulus.as_abs())?.rem_floor(&modulus))).transpose()
}

/// `igcdex(n, k)`
/// The list `[a, b, g]`, where `g = a*n + b*k` is the greatest common divisor of the two integers.
/// Example: igcdex(42, 30) => [-2,3,6]
#[apply(builtin!)]
#[defun("$IGCDEX")]
fn igcdex(n: Value, k: Value) -> Res {
    let (divisor, a, b) = integer_argument("igcdex", n)?.extended_gcd(integer_argument("igcdex", k)?, Integer::new());
    Ok(mlist([a, b, divisor].map(Value::from)))
}

/// `jacobi(a, n)`
/// The Jacobi symbol of two integers, with Kronecker's extension to even and negative `n`.
/// Example: makelist(jacobi(a, 7), a, 0, 6) => [0,1,1,-1,1,-1,-1]
#[apply(builtin!)]
#[defun("$JACOBI")]
fn jacobi(a: Value, n: Value) -> Res {
    let (a, n) = (general_form(a)?, general_form(n)?);
    Ok(match (a.as_integer(), n.as_integer()) {
        (Some(a), Some(n)) => i64::from(a.kronecker(&n)).into(),
        _ => simp_form(symbol!("$JACOBI"), list![&a, &n]),
    })
}
