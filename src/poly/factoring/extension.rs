//! Factors over a simple algebraic extension, by the method of norms (Trager, "Algebraic factoring and
//! rational function integration", 1976).
//!
//! The generator of the field is one variable of the ring. A polynomial is *normal* when it is reduced by the
//! minimal polynomial, has no integer content, and its leading coefficient in the other variables is a
//! positive integer. Each polynomial has one normal multiple by a constant of the field.

use rug::Integer;

use super::euclid::{divided, inverse_modulo, pseudo_divide};
use crate::expr::merror;
use crate::lisp::{Res, checkpoint};
use crate::number::flint::{Exponents, Polynomial};

/// Only a small finite field can lack a shift that makes a norm square-free.
const MOST_SHIFTS: i32 = 200;

pub struct Extension {
    /// An irreducible polynomial in the generator alone.
    pub minimal: Polynomial,
    pub generator: usize,
}

impl Extension {
    fn reduced(&self, polynomial: &Polynomial) -> Res<Polynomial> {
        Ok(pseudo_divide(polynomial, &self.minimal, self.generator)?.remainder)
    }

    /// The most significant variable that occurs, other than the generator.
    fn main_variable(&self, polynomial: &Polynomial) -> Option<usize> {
        polynomial.degrees().iter().enumerate().position(|(variable, &degree)| degree > 0 && variable != self.generator)
    }

    /// The constant of the field that multiplies the leading monomial.
    fn leading_constant(&self, polynomial: &Polynomial) -> Res<Polynomial> {
        let monomial = |mut exponents: Exponents| {
            exponents[self.generator] = 0;
            exponents
        };
        let leading = polynomial.terms().map(|(_, exponents)| monomial(exponents)).max().unwrap_or_default();
        let terms = polynomial.terms().filter(|(_, exponents)| monomial(exponents.clone()) == leading);
        let lowered = |exponents: Exponents| exponents.iter().zip(&leading).map(|(a, b)| a - b).collect();
        Ok(polynomial.ring().sum_of_terms(terms.map(|(coefficient, exponents)| (coefficient, lowered(exponents))))?)
    }

    fn normal(&self, polynomial: &Polynomial) -> Res<Polynomial> {
        let (ring, reduced) = (polynomial.ring(), self.reduced(polynomial)?);
        if reduced.is_zero() {
            return Ok(reduced);
        }
        let (inverse, _) = inverse_modulo(&self.leading_constant(&reduced)?, &self.minimal, self.generator)?;
        let multiple = self.reduced(&reduced.mul(&inverse)?)?;
        let leading = self.leading_constant(&multiple)?.coefficient_at(0);
        let content = if ring.modulus().is_some() { leading } else { multiple.content() * leading.signum() };
        divided(&multiple, &ring.constant(&content))
    }

    /// The normal quotient of a division that is exact over the field.
    fn quotient(&self, dividend: &Polynomial, divisor: &Polynomial) -> Res<Polynomial> {
        if self.main_variable(divisor).is_none() {
            return self.normal(dividend);
        }
        let (cofactor, norm) = inverse_modulo(divisor, &self.minimal, self.generator)?;
        self.normal(&divided(&self.reduced(&dividend.mul(&cofactor)?)?, &self.normal(&norm)?)?)
    }

    fn content(&self, polynomial: &Polynomial, variable: usize) -> Res<Polynomial> {
        let mut content = polynomial.ring().zero();
        for (_, coefficient) in polynomial.coefficients(variable) {
            content = self.gcd(&content, &coefficient)?;
            if content.is_one() {
                break;
            }
        }
        Ok(content)
    }

    /// The normal greatest common divisor of reduced polynomials, by primitive remainders.
    fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Res<Polynomial> {
        checkpoint()?;
        if a.is_zero() || b.is_zero() {
            return self.normal(&a.add(b));
        }
        let (Some(first), Some(second)) = (self.main_variable(a), self.main_variable(b)) else {
            return Ok(a.ring().one());
        };
        let variable = first.min(second);
        let contents = (self.content(a, variable)?, self.content(b, variable)?);
        let (mut a, mut b) = (self.quotient(a, &contents.0)?, self.quotient(b, &contents.1)?);
        while !b.is_zero() {
            let remainder = self.reduced(&pseudo_divide(&a, &b, variable)?.remainder)?;
            a = std::mem::replace(&mut b, self.quotient(&remainder, &self.content(&remainder, variable)?)?);
        }
        self.normal(&a.mul(&self.gcd(&contents.0, &contents.1)?)?)
    }

    /// The polynomial with `variable + shift * generator` for `variable`, not reduced.
    fn shifted(&self, polynomial: &Polynomial, variable: usize, shift: i32) -> Res<Polynomial> {
        let ring = polynomial.ring();
        let offset = ring.power_of_variable(self.generator, 1)?.scaled(&shift.into());
        let image = ring.power_of_variable(variable, 1)?.add(&offset);
        let (mut sum, mut degree) = (ring.zero(), polynomial.degree(variable));
        for (exponent, coefficient) in polynomial.coefficients(variable) {
            checkpoint()?;
            (sum, degree) = (sum.mul(&image.pow(degree - exponent)?)?.add(&coefficient), exponent);
        }
        Ok(sum.mul(&image.pow(degree)?)?)
    }

    /// The irreducible factors of a normal polynomial that is square-free and primitive in `variable`.
    fn by_norm(&self, polynomial: &Polynomial, variable: usize) -> Res<Vec<Polynomial>> {
        // The norm of a polynomial without the generator is a power.
        for shift in i32::from(polynomial.degree(self.generator) == 0)..MOST_SHIFTS {
            let shifted = self.reduced(&self.shifted(polynomial, variable, -shift)?)?;
            let norm = shifted.resultant(&self.minimal, self.generator)?;
            if norm.gcd(&norm.derivative(variable))?.is_constant() {
                let (mut rest, mut factors) = (polynomial.clone(), Vec::new());
                for (part, _) in norm.factors(false)?.powers.iter().skip(1) {
                    let factor = self.gcd(&self.reduced(&self.shifted(part, variable, shift)?)?, &rest)?;
                    rest = self.quotient(&rest, &factor)?;
                    factors.push(factor);
                }
                factors.push(rest);
                return Ok(factors);
            }
        }
        Err(merror!("factor: the modulus is too small for factoring this polynomial over an extension."))
    }

    /// The irreducible factors of a normal polynomial, each as often as it occurs.
    fn split(&self, polynomial: Polynomial) -> Res<Vec<Polynomial>> {
        let Some(variable) = self.main_variable(&polynomial) else { return Ok(Vec::new()) };
        let (mut divisor, derivative) = (self.content(&polynomial, variable)?, polynomial.derivative(variable));
        if divisor.is_one() && polynomial.degree(variable) == 1 {
            return Ok(vec![polynomial]);
        }
        if divisor.is_one() && !derivative.is_zero() {
            divisor = self.gcd(&polynomial, &derivative)?;
        }
        if divisor.is_one() {
            return self.by_norm(&polynomial, variable);
        }
        let mut factors = self.split(self.quotient(&polynomial, &divisor)?)?;
        factors.extend(self.split(divisor)?);
        Ok(factors)
    }

    /// Powers whose product is `polynomial`: constants of the field, and normal irreducible polynomials.
    pub fn factors(&self, polynomial: &Polynomial) -> Res<Vec<(Polynomial, Integer)>> {
        let division = pseudo_divide(polynomial, &self.minimal, self.generator)?;
        let constant = self.leading_constant(&division.remainder)?;
        let content = polynomial.ring().constant(&constant.content().max(1.into()));
        let mut powers = vec![(divided(&constant, &content)?, 1.into()), (content, 1.into())];
        powers.push((division.scale, (-1).into()));
        for (part, multiplicity) in division.remainder.factors(false)?.powers {
            for factor in self.split(self.normal(&part)?)? {
                powers.push((self.leading_constant(&factor)?, -Integer::from(multiplicity)));
                powers.push((factor, multiplicity.into()));
            }
        }
        Ok(powers)
    }
}
