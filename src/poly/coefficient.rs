//! The coefficient of a power of a variable, of a product or of a sum in a rational expression.

use super::forms::{is_container, map_arguments};
use super::ranking::result_like;
use super::{Domain, Fraction};
use crate::expr::merror;
use crate::lisp::{Res, Value, apply, builtin, sym};
use crate::number::flint::{Polynomial, Refusal};
use crate::simplify::math_function::general_form;
use crate::simplify::power;

/// The part of `e` that is a polynomial in `variable`.
fn polynomial_part(e: &Fraction, variable: usize) -> Res<Fraction> {
    let division = e.numerator.divided_in(&e.denominator, variable)?;
    Fraction::new(division.quotient, division.scale)
}

/// The coefficient of a power of `variable` in the expansion of `e` by falling powers.
fn coefficient_of_power(e: &Fraction, variable: usize, exponent: i64) -> Res<Fraction> {
    let Ok(exponent) = u64::try_from(exponent) else {
        let shift = e.numerator.ring().power_of_variable(variable, exponent.unsigned_abs())?;
        return coefficient_of_power(&e.mul(&shift.into())?, variable, 0);
    };
    let of_polynomial =
        |e: &Fraction| Fraction::new(e.numerator.coefficient_of(variable, exponent), e.denominator.clone());
    if e.denominator.degree(variable) == 0 { of_polynomial(e) } else { of_polynomial(&polynomial_part(e, variable)?) }
}

/// The coefficient of a power of `term`, which is a quotient of single terms.
fn coefficient_of_term(mut e: Fraction, term: &Fraction, exponent: i64) -> Res<Fraction> {
    let (above, below) = (term.numerator.exponents_at(0), term.denominator.exponents_at(0));
    for (variable, (above, below)) in above.into_iter().zip(below).enumerate().filter(|(_, (a, b))| a != b) {
        let wanted = (above as i64 - below as i64).checked_mul(exponent).ok_or(Refusal::TooLarge)?;
        e = coefficient_of_power(&e, variable, wanted)?;
    }
    let number = |part: &Polynomial| part.ring().constant(&part.coefficient_at(0));
    e.div(&Fraction::of_coprime(number(&term.numerator), number(&term.denominator))?.pow(exponent)?)
}

/// The coefficient of a power of `part` in `e`. For a sum it is a digit of `e` to that base.
fn coefficient(e: Fraction, part: &Fraction, exponent: i64) -> Res<Fraction> {
    let base = [&part.numerator, &part.denominator].into_iter().find(|side| side.term_count() > 1);
    let Some((base, variable)) = base.and_then(|base| Some((base, base.main_variable()?))) else {
        return coefficient_of_term(e, part, exponent);
    };
    let whole = polynomial_part(&e.div(&part.pow(exponent)?)?, variable)?;
    let division = whole.numerator.divided_in(base, variable)?;
    Fraction::new(division.remainder, division.scale.mul(&whole.denominator)?)
}

/// `ratcoef(expr, x)`, `ratcoef(expr, x, n)`
/// The coefficient of `x^n` in `expr` once that is multiplied out; `n` is 1 unless given. `x` may be a product
/// or a sum. A denominator that holds `x` is expanded by falling powers.
/// Example: [ratcoef((x + a)^3, x, 2), ratcoef(a*x + b*x + 5, a + b)] => [3*a,x]
#[apply(builtin!)]
#[defun("$RATCOEF", "$RATCOEFF", "RATCOEF")]
fn ratcoef(e: &Value, x: &Value, exponent: Option<&Value>) -> Res {
    if is_container(e) {
        return map_arguments(e, |part| ratcoef(part, x, exponent));
    }
    let (x, exponent) = (general_form(x.clone())?, general_form(exponent.cloned().unwrap_or(Value::int(1)))?);
    let is_root = x.is_op(sym::MEXPT) && x.arg(1).is_op(sym::RAT);
    let (x, exponent) = match exponent.as_fixnum().filter(|&exponent| exponent == 0 || !is_root) {
        Some(exponent) => (x, exponent),
        None => (power(&x, &exponent)?, 1),
    };
    let operands = [e.clone(), x];
    let domain = Domain::covering(&operands)?;
    let part = domain.fraction(&operands[1])?;
    if part.is_zero() {
        return Err(merror!("ratcoef: the second argument must not be zero; found: ~M", &operands[1]));
    }
    result_like(&operands[..1], &domain, coefficient(domain.fraction(e)?, &part, exponent)?)
}
