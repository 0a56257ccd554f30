//! The coefficient of a power of a variable, of a product or of a sum in a rational expression.

use std::cmp::Ordering;

use super::algebraic::is_algebraic;
use super::forms::{is_container, map_arguments};
use super::kernels::is_kernel;
use super::literal::{Literal, terms_of};
use super::ranking::result_like;
use super::{Domain, Fraction};
use crate::expr::{alike1, merror};
use crate::lisp::{ListBuilder, Res, Value, apply, builtin, checkpoint, cons, sym, symbol};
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

/// The coefficient of a power of the kernel at `position` in a polynomial of `literal`.
fn literal_coefficient(literal: &Literal, polynomial: &Value, position: usize, exponent: &Value) -> Res {
    let main = if polynomial.is_cons() { Some(literal.position(polynomial)?) } else { None };
    match main.cmp(&Some(position)) {
        Ordering::Less => Ok(if exponent.is_int(0) { polynomial.clone() } else { Value::int(0) }),
        Ordering::Equal => {
            Ok(terms_of(polynomial).find(|term| term.0 == *exponent).map_or(Value::int(0), |term| term.1))
        }
        Ordering::Greater => {
            checkpoint()?;
            let mut terms = ListBuilder::new();
            for (power, coefficient) in terms_of(polynomial) {
                let coefficient = literal_coefficient(literal, &coefficient, position, exponent)?;
                if power.is_int(0) && terms.is_empty() {
                    return Ok(coefficient);
                } else if !coefficient.is_int(0) {
                    terms.push(power);
                    terms.push(coefficient);
                }
            }
            Ok(if terms.is_empty() { Value::int(0) } else { cons(polynomial.car(), terms.finish()) })
        }
    }
}

/// The coefficient read off without a conversion, if `e` is a polynomial in rational form and `x` one of its kernels.
fn coefficient_in_place(e: &Value, x: &Value, exponent: i64) -> Res<Option<Value>> {
    if !e.is_op(sym::MRAT) || is_algebraic() || symbol!("MODULUS").is_set() {
        return Ok(None);
    }
    let literal = Literal::of(e)?;
    let position = literal.kernels.iter().position(|kernel| alike1(kernel, x));
    let Some(position) = position.filter(|_| literal.denominator.is_int(1) && literal.kernels.iter().all(is_kernel))
    else {
        return Ok(None);
    };
    let coefficient = literal_coefficient(&literal, &literal.numerator, position, &exponent.into())?;
    Ok(Some(cons(e.car(), cons(coefficient, Value::int(1)))))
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
    if let Some(coefficient) = coefficient_in_place(e, &x, exponent)? {
        return Ok(coefficient);
    }
    let operands = [e.clone(), x];
    let domain = Domain::covering(&operands)?;
    let part = domain.fraction(&operands[1])?;
    if part.is_zero() {
        return Err(merror!("ratcoef: the second argument must not be zero; found: ~M", &operands[1]));
    }
    result_like(&operands[..1], &domain, coefficient(domain.fraction(e)?, &part, exponent)?)
}
