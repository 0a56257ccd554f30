//! Partial fractions. The numerator over the highest power of each irreducible factor comes from an inverse
//! modulo that factor; subtracting its fraction lowers the power by one.

use super::euclid::{divided, inverse_modulo, pseudo_divide};
use super::{entrywise, powers_of};
use crate::expr::merror;
use crate::lisp::{Res, Value, apply, builtin, checkpoint};
use crate::number::flint::Polynomial;
use crate::poly::relations::root_parts;
use crate::poly::simplification::ratsimp;
use crate::poly::{Domain, Fraction};
use crate::simplify::math_function::general_form;
use crate::simplify::{addn, mul, power};

fn decompose(domain: &Domain, fraction: Fraction, variable: usize) -> Res {
    let quotient = |top: Polynomial, bottom: Polynomial| domain.expression(&Fraction::new(top, bottom)?);
    let Fraction { mut numerator, mut denominator } = fraction;
    let has_roots = domain.kernels().iter().any(|kernel| root_parts(kernel).is_some());
    // What remains to be split is numerator / (scale * denominator).
    let (mut scale, mut terms) = (numerator.ring().one(), Vec::new());
    for (factor, multiplicity) in powers_of(&denominator, false)? {
        if factor.degree(variable) == 0 {
            continue;
        }
        let (written, multiplicity) = (domain.expression(&factor.clone().into())?, multiplicity.to_u64_wrapping());
        let others = divided(&denominator, &factor.pow(multiplicity)?)?;
        let (cofactor, unit) = inverse_modulo(&others, &factor, variable)?;
        // Factors such as `x + %i` and `x^2 + 1` are coprime only while `%i` is a name. They stay together.
        if has_roots && ratsimp(&domain.expression(&unit.clone().into())?, &[])?.is_int(0) {
            continue;
        }
        denominator = others;
        for exponent in (1..=multiplicity).rev() {
            checkpoint()?;
            if numerator.is_zero() {
                break;
            }
            let reduced = pseudo_divide(&numerator, &factor, variable)?;
            let residue = pseudo_divide(&reduced.remainder.mul(&cofactor)?, &factor, variable)?;
            let part = Fraction::new(residue.remainder, unit.mul(&reduced.scale)?.mul(&residue.scale)?)?;
            let rest = numerator.mul(&part.denominator)?.sub(&part.numerator.mul(&denominator)?);
            let bottom = scale.mul(&part.denominator)?;
            [_, numerator, scale] = divided(&rest, &factor)?.gcd_and_cofactors(&bottom)?;
            terms.push(mul(&quotient(part.numerator, bottom)?, &power(&written, &(-(exponent as i64)).into())?)?);
        }
    }
    terms.push(quotient(numerator, scale.mul(&denominator)?)?);
    addn(&terms)
}

/// `partfrac(expr, x)`
/// Writes `expr` as a polynomial in `x` plus fractions, each with a power of one irreducible polynomial
/// below and a polynomial of lower degree in `x` above.
/// Example: partfrac(x^2/(x^2 - 4), x) => (-1/(x+2))+1/(x-2)+1
#[apply(builtin!)]
#[defun("$PARTFRAC")]
fn partfrac(expression: Value, variable: Value) -> Res {
    let variable = general_form(variable)?;
    if variable.is_number() {
        return Err(merror!("partfrac: second argument must be a variable; found: ~M", variable));
    }
    entrywise(expression, &|entry| {
        let domain = Domain::with_main(std::slice::from_ref(&entry), std::slice::from_ref(&variable))?;
        let fraction = domain.fraction(&entry)?;
        match domain.index_of(&variable) {
            Some(index) => decompose(&domain, fraction, index),
            None => domain.expression(&fraction),
        }
    })
}
