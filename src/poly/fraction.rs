//! Quotients of polynomials in lowest terms, and their field arithmetic.

use crate::lisp::Res;
use crate::number::flint::{Polynomial, Refusal};

/// The two parts have no common factor, and the leading coefficient of the denominator is positive.
/// Modulo a prime, a constant denominator is 1.
#[derive(Clone, PartialEq)]
pub struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Fraction {
        Fraction { denominator: numerator.ring().one(), numerator }
    }
}

/// The two polynomials, each divided by their greatest common divisor.
fn cancelled(a: Polynomial, b: Polynomial) -> Res<(Polynomial, Polynomial)> {
    if a.is_one() || b.is_one() {
        return Ok((a, b));
    }
    let [_, a, b] = a.gcd_and_cofactors(&b)?;
    Ok((a, b))
}

fn times(a: Polynomial, b: Polynomial) -> Res<Polynomial> {
    Ok(if a.is_one() {
        b
    } else if b.is_one() {
        a
    } else {
        a.mul(&b)?
    })
}

impl Fraction {
    /// The quotient in lowest terms.
    pub fn new(numerator: Polynomial, denominator: Polynomial) -> Res<Fraction> {
        if denominator.is_zero() {
            return Err(Refusal::DivisionByZero.into());
        }
        let (numerator, denominator) = cancelled(numerator, denominator)?;
        Fraction::of_coprime(numerator, denominator)
    }

    /// The quotient of polynomials that have no common factor.
    pub fn of_coprime(numerator: Polynomial, denominator: Polynomial) -> Res<Fraction> {
        if denominator.is_one() {
            Ok(Fraction { numerator, denominator })
        } else if denominator.is_zero() {
            Err(Refusal::DivisionByZero.into())
        } else if numerator.is_zero() {
            Ok(numerator.into())
        } else if denominator.ring().modulus().is_some() && denominator.is_constant() {
            Ok(numerator.exact_quotient(&denominator)?.ok_or(Refusal::DivisionByZero)?.into())
        } else if denominator.coefficient_at(0).is_negative() {
            Ok(Fraction { numerator: numerator.neg(), denominator: denominator.neg() })
        } else {
            Ok(Fraction { numerator, denominator })
        }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The sum by Henrici's method: only the common factor of the denominators can cancel.
    pub fn add(&self, other: &Fraction) -> Res<Fraction> {
        if self.denominator == other.denominator {
            return Fraction::new(self.numerator.add(&other.numerator), self.denominator.clone());
        }
        for (whole, part) in [(self, other), (other, self)] {
            if whole.denominator.is_one() {
                let numerator = whole.numerator.mul(&part.denominator)?.add(&part.numerator);
                return Fraction::of_coprime(numerator, part.denominator.clone());
            }
        }
        let [common, only_here, only_there] = self.denominator.gcd_and_cofactors(&other.denominator)?;
        let numerator = self.numerator.mul(&only_there)?.add(&other.numerator.mul(&only_here)?);
        let (numerator, common) = cancelled(numerator, common)?;
        Fraction::of_coprime(numerator, times(times(only_here, only_there)?, common)?)
    }

    pub fn mul(&self, other: &Fraction) -> Res<Fraction> {
        self.clone().into_product(other.clone())
    }

    pub(super) fn into_product(self, other: Fraction) -> Res<Fraction> {
        let (a, d) = cancelled(self.numerator, other.denominator)?;
        let (c, b) = cancelled(other.numerator, self.denominator)?;
        Fraction::of_coprime(times(a, c)?, times(b, d)?)
    }

    pub fn inverse(self) -> Res<Fraction> {
        Fraction::of_coprime(self.denominator, self.numerator)
    }

    pub fn div(&self, other: &Fraction) -> Res<Fraction> {
        self.clone().into_product(other.clone().inverse()?)
    }

    pub fn pow(&self, exponent: i64) -> Res<Fraction> {
        let raised = |part: &Polynomial| match exponent.unsigned_abs() {
            size if size == 1 || part.is_one() => Ok(part.clone()),
            size => part.pow(size),
        };
        let (above, below) = (raised(&self.numerator)?, raised(&self.denominator)?);
        if exponent < 0 { Fraction::of_coprime(below, above) } else { Fraction::of_coprime(above, below) }
    }

    pub fn derivative(&self, variable: usize) -> Res<Fraction> {
        let Fraction { numerator, denominator } = self;
        if denominator.degree(variable) == 0 {
            return Fraction::new(numerator.derivative(variable), denominator.clone());
        }
        let [_, distinct, slope] = denominator.gcd_and_cofactors(&denominator.derivative(variable))?;
        let above = numerator.derivative(variable).mul(&distinct)?.sub(&numerator.mul(&slope)?);
        Fraction::new(above, denominator.mul(&distinct)?)
    }
}
