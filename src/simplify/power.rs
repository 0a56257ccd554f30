//! Powers. This settles the common cases; those that turn on signs, branches and options go to
//! `power-by-rules` in `lisp/simplify/powers.lisp`.

use std::cmp::Ordering;

use super::arithmetic::{mul, muln, power};
use super::dispatch::Arguments;
use super::expand::{expand_power, is_expanding};
use super::inexact::complex_parts;
use super::numbers::{checked_float, is_inexact, is_one, is_zero, number_sign};
use super::numeric_power::{numeric_power, power_of_i, unit_like};
use crate::expr::{is_constant_atom, power_parts, simp_form};
use crate::lisp::{Res, Value, apply, builtin, call, defvar, list, sym, symbol, with_stack};

defvar! {
    /// With `real`, the default, variables are taken to be real and odd roots of negative numbers
    /// are real. With `complex`, roots are principal values.
    /// Example: block([domain: complex], sqrt(x^2)) => sqrt(x^2)
    "$DOMAIN" = "$real";
    /// How roots of products and powers simplify: not at all (`false`), where that is valid
    /// (`true`), or as if every factor were positive (`all`).
    /// Example: block([radexpand: all], sqrt(x^2)) => x
    "$RADEXPAND" = "t";
    /// While this is true, `%e^(a + %i*b)` becomes `%e^a*(cos(b) + %i*sin(b))`.
    /// Example: block([demoivre: true], %e^(%i*x)) => %i*sin(x)+cos(x)
    "$DEMOIVRE" = "nil";
    /// While this is true, products and powers of `sum` nouns become nested sums. See also `cauchysum`.
    /// Example: block([sumexpand: true], sum(f(k), k, 1, n)^2) => 'sum('sum(f(i1)*f(i2),i2,1,n),i1,1,n)
    "$SUMEXPAND" = "nil";
}

/// `base^exponent` as it stands, marked as simplified.
#[apply(builtin!)]
#[defun("PLAIN-POWER")]
#[inline]
pub(super) fn plain_power(base: &Value, exponent: &Value) -> Value {
    simp_form(sym::MEXPT, list![base, exponent])
}

pub(super) fn by_rules(base: &Value, exponent: &Value) -> Res {
    call(symbol!("POWER-BY-RULES"), &[base.clone(), exponent.clone()])
}

/// Whether `%i` or a logarithm is among the terms and factors of an exponent.
fn has_special_part(exponent: &Value) -> bool {
    match exponent.op() {
        Some(sym::MPLUS | sym::MTIMES) => with_stack(|| exponent.peek_args().any(has_special_part)),
        Some(op) => op == sym::LOG,
        None => exponent.is(sym::I),
    }
}

fn integer_power(base: &Value, exponent: &Value) -> Res {
    if let Some((inner_base, inner_exponent)) = power_parts(base) {
        return power(inner_base, &mul(inner_exponent, exponent)?);
    }
    match base.op() {
        Some(sym::MTIMES) => muln(&base.args().map(|factor| power(&factor, exponent)).collect::<Res<Arguments>>()?),
        Some(sym::MPLUS) if is_expanding() => expand_power(base, exponent),
        Some(sym::SUM) if symbol!("$SUMEXPAND").is_set() => {
            call(symbol!("POWER-OF-SUM-NOUN"), &[base.clone(), exponent.clone()])
        }
        Some(sym::MABS) if !exponent.is_int(-1) => by_rules(base, exponent),
        None if base.is(sym::I) => power_of_i(exponent),
        None if base.is(sym::E) && sym::NUMER.is_set() => by_rules(base, exponent),
        _ => Ok(plain_power(base, exponent)),
    }
}

/// The power of simplified expressions.
pub(super) fn power_of(base: &Value, exponent: &Value) -> Res {
    if exponent.is_int(1) {
        return Ok(base.clone());
    }
    if exponent.is_number() {
        if base.is_number() {
            return numeric_power(base, exponent);
        }
        if is_zero(exponent) {
            return unit_like(exponent);
        }
        if exponent.is_integer() {
            return integer_power(base, exponent);
        }
        if let Some(x) = exponent.as_float().filter(|_| base.is(sym::E)) {
            return checked_float(x.exp());
        }
    }
    let needs_rules = match base.op() {
        _ if is_one(base) => return Ok(base.clone()),
        _ if sym::NUMER.is_set() => true,
        Some(sym::MTIMES | sym::MEXPT | sym::MABS | sym::RAT) => true,
        Some(sym::MPLUS) => exponent.is_op(sym::RAT) && complex_parts(base).is_some(),
        _ if base.is(sym::E) => is_inexact(exponent) || has_special_part(exponent),
        _ => {
            base.is(sym::I)
                || number_sign(base).is_some_and(Ordering::is_le)
                || (is_inexact(exponent) && is_constant_atom(base))
        }
    };
    if needs_rules { by_rules(base, exponent) } else { Ok(plain_power(base, exponent)) }
}
