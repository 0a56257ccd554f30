//! Multiplying out. While `expop` or `expon` is positive, the simplifier hands every product and
//! every integer power of a sum to this module; `expand` binds them and simplifies again.

use super::arithmetic::{addn, mul, muln, power};
use super::dispatch::{Arguments, resimplify};
use super::kernels::KernelRing;
use super::nested::expand_nested;
use super::power::plain_power;
use super::predicates::has_minus_sign;
use crate::expr::{merror, power_parts};
use crate::lisp::{Res, Symbol, Value, apply, bind, builtin, checkpoint, defvar, sym, symbol};

defvar! {
    /// The simplifier multiplies out products of sums, and powers of sums up to this exponent.
    /// Example: block([expop: 2], (x + 1)^2) => x^2+2*x+1
    "$EXPOP" = "0";
    /// The simplifier multiplies out denominators, with powers of sums up to this exponent.
    /// Example: block([expon: 2], 1/(x + 1)^2) => 1/(x^2+2*x+1)
    "$EXPON" = "0";
    /// The largest power of a sum that `expand` multiplies out.
    /// Example: block([maxposex: 2], expand((x + 1)^3)) => (x+1)^3
    "$MAXPOSEX" = "1000";
    /// The largest power of a sum in a denominator that `expand` multiplies out.
    /// Example: block([maxnegex: 2], expand(1/(x + 1)^3)) => 1/(x+1)^3
    "$MAXNEGEX" = "1000";
}

/// Products with fewer pairs of terms than this are multiplied term by term.
const FEWEST_PACKED_PAIRS: usize = 16;

#[inline]
fn limit(option: Symbol) -> i64 {
    option.value().and_then(|limit| limit.as_fixnum()).unwrap_or(0)
}

#[inline]
pub(super) fn is_expanding() -> bool {
    limit(sym::EXPOP) > 0 || limit(sym::EXPON) > 0
}

fn terms_of(expr: &Value) -> Vec<Value> {
    if expr.is_op(sym::MPLUS) { expr.cdr().to_vec() } else { vec![expr.clone()] }
}

/// Multiplies each term of `a` by each term of `b`.
fn multiply_out(a: &Value, b: &Value) -> Res {
    let (a, b) = (terms_of(a), terms_of(b));
    if a.len().min(b.len()) > 1 && a.len() * b.len() >= FEWEST_PACKED_PAIRS {
        let ring = KernelRing::new(&[(&a, 1), (&b, 1)]);
        if let Some(ring) = ring {
            return ring.expression(ring.polynomial(&a).times(&ring.polynomial(&b))?);
        }
    }
    let mut products = Vec::new();
    for x in &a {
        checkpoint()?;
        for y in &b {
            products.push(mul(x, y)?);
        }
    }
    addn(&products)
}

fn raise_sum(sum: &Value, exponent: u64) -> Res {
    let terms = terms_of(sum);
    match KernelRing::new(&[(&terms, exponent)]) {
        Some(ring) => ring.expression(ring.polynomial(&terms).raised(exponent)?),
        None => (1..exponent).try_fold(sum.clone(), |product, _| multiply_out(&product, sum)),
    }
}

/// A sum to an integer power other than 0 and 1.
pub(super) fn expand_power(sum: &Value, exponent: &Value) -> Res {
    match exponent.as_fixnum() {
        Some(n) if n > 0 && n <= limit(sym::EXPOP) => raise_sum(sum, n.unsigned_abs()),
        Some(n) if n < -1 && -n <= limit(sym::EXPON) => power(&raise_sum(sum, n.unsigned_abs())?, &Value::int(-1)),
        _ => Ok(plain_power(sum, exponent)),
    }
}

/// The product of factors, with the sums among them multiplied out.
fn distribute(factors: &[Value]) -> Res {
    let (sums, others): (Arguments, Arguments) = factors.iter().cloned().partition(|factor| factor.is_op(sym::MPLUS));
    let Some((first, rest)) = sums.split_first() else { return muln(&others) };
    let product = rest.iter().try_fold(first.clone(), |product, sum| multiply_out(&product, sum))?;
    if others.is_empty() { Ok(product) } else { multiply_out(&product, &muln(&others)?) }
}

fn is_reciprocal_sum(factor: &Value) -> bool {
    power_parts(factor).is_some_and(|(base, exponent)| base.is_op(sym::MPLUS) && exponent.is_int(-1))
}

/// Multiplies out a product whose factors are expanded.
pub(super) fn expand_product(product: Value) -> Res {
    let is_below =
        |factor: &Value| factor.is_op(sym::RAT) || power_parts(factor).is_some_and(|(_, n)| has_minus_sign(n));
    if product.peek_args().any(is_reciprocal_sum) && product.peek_args().filter(|factor| is_below(factor)).count() > 1 {
        let (mut above, mut below) = (Arguments::new(), Arguments::new());
        for factor in product.args() {
            match factor.args_of(sym::RAT) {
                Some([numerator, denominator]) => {
                    above.push(numerator);
                    below.push(denominator);
                }
                None if is_below(&factor) => below.push(power(&factor, &Value::int(-1))?),
                None => above.push(factor),
            }
        }
        above.push(power(&distribute(&below)?, &Value::int(-1))?);
        return muln(&above);
    }
    if limit(sym::EXPOP) > 0 && product.peek_args().any(|factor| factor.is_op(sym::MPLUS)) {
        return distribute(&product.cdr().to_vec());
    }
    Ok(product)
}

/// `expand(expr)`, `expand(expr, p, n)`
/// Multiplies out products and powers of sums at every level of `expr`, for exponents from `-n` to
/// `p` (by default `-maxnegex` and `maxposex`). `expand(expr, 0, 0)` only simplifies again.
/// Example: expand((x + 1)^2*y) => x^2*y+2*x*y+y
/// Example: expand((x + 1)^2 + (y + 1)^3, 2, 0) => (y+1)^3+x^2+2*x+1
#[apply(builtin!)]
#[defun("$EXPAND", "EXPAND1")]
fn expand(expr: &Value, positive: Option<Value>, negative: Option<Value>) -> Res {
    let positive = positive.unwrap_or_else(|| symbol!("$MAXPOSEX").value_or_nil());
    let negative = negative.unwrap_or_else(|| symbol!("$MAXNEGEX").value_or_nil());
    if let Some(wrong) = [&positive, &negative].into_iter().find(|limit| limit.as_fixnum().is_none_or(|n| n < 0)) {
        return Err(merror!("expand: expected a nonnegative integer as the limit of exponents, got ~M.", wrong));
    }
    if !positive.is_int(0)
        && let Some(expanded) = expand_nested(expr)?
    {
        return Ok(expanded);
    }
    let _limits = (bind(sym::EXPOP, positive), bind(sym::EXPON, negative));
    resimplify(expr)
}
