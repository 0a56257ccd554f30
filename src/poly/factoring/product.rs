//! The written form of a factorisation: a product of powers, with flags that say what is known of it.

use rug::Integer;

use crate::expr::simp_form;
use crate::lisp::{Res, Symbol, Value, bind, call, cons, list, sym, symbol};
use crate::number::flint::Polynomial;
use crate::poly::{Domain, Fraction};
use crate::simplify::numbers::to_rational;
use crate::simplify::{muln, power};

/// The expression with one more flag. An atom takes none.
pub fn flagged(expression: Value, flag: Symbol) -> Value {
    if expression.op().is_none() || expression.has_flag(flag) {
        return expression;
    }
    cons(expression.car().iter().chain([flag.into()]).collect(), expression.cdr())
}

/// The product of powers, with `flag` on each base that is no number, and a sign that stays outside a sum.
pub fn product(
    domain: &Domain,
    powers: Vec<(Polynomial, Integer)>,
    write: fn(&Domain, &Fraction) -> Res,
    flag: Symbol,
) -> Res {
    let mut factors = Vec::with_capacity(powers.len());
    for (base, exponent) in powers.into_iter().filter(|(base, _)| !base.is_one()) {
        let base = write(domain, &base.into())?;
        factors.push(power(&if base.is_number() { base } else { flagged(base, flag) }, &exponent.into())?);
    }
    let _sign_outside = bind(symbol!("$NEGDISTRIB"), false);
    muln(&factors)
}

/// The prime powers of a positive integer, raised to `sign`, from the smallest prime up.
fn prime_powers(number: Integer, sign: i64) -> Res<Vec<Value>> {
    let written = |pair: Value| match pair.nth(1).as_fixnum().unwrap_or(1) * sign {
        1 => pair.car(),
        -1 => simp_form(sym::RAT, list![1, pair.car()]),
        exponent => simp_form(sym::MEXPT, list![pair.car(), exponent]),
    };
    Ok(call(symbol!("GET-FACTOR-LIST"), &[number.into()])?.reversed().iter().map(written).collect())
}

/// The expression with its rational coefficient written as powers of primes.
pub fn with_prime_coefficient(expression: Value) -> Res {
    let (first, others) = if expression.is_op(sym::MTIMES) {
        (expression.arg(0), expression.nthcdr(2).to_vec())
    } else {
        (expression.clone(), Vec::new())
    };
    let Some(coefficient) = to_rational(&first).filter(|number| !number.is_zero() && *number != 1) else {
        return Ok(expression);
    };
    let (numerator, denominator) = coefficient.into_numer_denom();
    let mut factors = if numerator.is_negative() { vec![Value::int(-1)] } else { Vec::new() };
    factors.extend(prime_powers(denominator, -1)?);
    factors.extend(prime_powers(numerator.abs(), 1)?);
    factors.extend(others);
    Ok(if let [only] = &factors[..] { only.clone() } else { simp_form(sym::MTIMES, factors.into_iter().collect()) })
}
