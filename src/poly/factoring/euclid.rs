//! Division with remainder in one variable, over the rational functions of the others, without fractions.

use crate::lisp::{Res, checkpoint};
use crate::number::flint::{Polynomial, Refusal};

/// The most significant variable that occurs.
pub fn main_variable(polynomial: &Polynomial) -> Option<usize> {
    polynomial.exponents_at(0).iter().position(|&exponent| exponent > 0)
}

/// The quotient of a division that is known to be exact.
pub fn divided(dividend: &Polynomial, divisor: &Polynomial) -> Res<Polynomial> {
    Ok(dividend.exact_quotient(divisor)?.ok_or(Refusal::DivisionByZero)?)
}

pub fn leading_coefficient(polynomial: &Polynomial, variable: usize) -> Res<Polynomial> {
    let degree = polynomial.degree(variable);
    let terms = polynomial.terms().filter(|(_, exponents)| exponents[variable] == degree);
    Ok(polynomial.ring().sum_of_terms(terms.map(|(coefficient, mut exponents)| {
        exponents[variable] = 0;
        (coefficient, exponents)
    }))?)
}

/// `scale * dividend = quotient * divisor + remainder`, where `scale` is free of the variable.
pub struct Division {
    pub scale: Polynomial,
    pub quotient: Polynomial,
    pub remainder: Polynomial,
}

pub fn pseudo_divide(dividend: &Polynomial, divisor: &Polynomial, variable: usize) -> Res<Division> {
    let (ring, degree, leading) = (dividend.ring(), divisor.degree(variable), leading_coefficient(divisor, variable)?);
    let (mut scale, mut quotient, mut remainder) = (ring.one(), ring.zero(), dividend.clone());
    while let Some(excess) = remainder.degree(variable).checked_sub(degree).filter(|_| !remainder.is_zero()) {
        checkpoint()?;
        let [_, step, multiplier] = leading_coefficient(&remainder, variable)?.gcd_and_cofactors(&leading)?;
        if !multiplier.is_one() {
            (scale, quotient) = (scale.mul(&multiplier)?, quotient.mul(&multiplier)?);
            remainder = remainder.mul(&multiplier)?;
        }
        let step = step.mul(&ring.power_of_variable(variable, excess)?)?;
        (quotient, remainder) = (quotient.add(&step), remainder.sub(&step.mul(divisor)?));
    }
    Ok(Division { scale, quotient, remainder })
}

/// A cofactor and a polynomial free of `variable` that `element * cofactor` is congruent to. The latter is
/// zero if `element` has a factor in common with `modulus`.
pub fn inverse_modulo(element: &Polynomial, modulus: &Polynomial, variable: usize) -> Res<(Polynomial, Polynomial)> {
    let ring = element.ring();
    let reduced = pseudo_divide(element, modulus, variable)?;
    let (mut earlier, mut latest) = ((ring.zero(), modulus.clone()), (reduced.scale, reduced.remainder));
    while latest.1.degree(variable) > 0 {
        let Division { scale, quotient, remainder } = pseudo_divide(&earlier.1, &latest.1, variable)?;
        let cofactor = earlier.0.mul(&scale)?.sub(&latest.0.mul(&quotient)?);
        // A divisor of both also divides a multiple of the modulus, so it may be cancelled if it is coprime to that.
        let [_, cofactor, remainder] = cofactor.gcd_and_cofactors(&remainder)?;
        earlier = std::mem::replace(&mut latest, (cofactor, remainder));
    }
    Ok(latest)
}
