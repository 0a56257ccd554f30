//! Polynomials seen in one main variable: coefficients, contents and long division.

use flint3_sys::*;

use super::{Fmpz, Polynomial, Refusal};

/// The most steps of a long division.
const MOST_STEPS: u64 = 10_000_000;
/// The most bits that a quotient may be estimated to take.
const MOST_QUOTIENT_BITS: f64 = 1.6e10;

/// `scale * dividend = quotient * divisor + remainder`, where the scale is free of the main variable.
pub struct Division {
    pub quotient: Polynomial,
    pub remainder: Polynomial,
    pub scale: Polynomial,
}

impl Polynomial {
    /// The most significant variable that occurs.
    pub fn main_variable(&self) -> Option<usize> {
        self.exponents_at(0).iter().position(|&exponent| exponent > 0)
    }

    /// The coefficient of a power of `variable`.
    pub fn coefficient_of(&self, variable: usize, exponent: u64) -> Polynomial {
        let ring = self.ring();
        if variable >= ring.variable_count() {
            return if exponent == 0 { self.clone() } else { ring.zero() };
        }
        // SAFETY: both belong to the ring, and so does the one variable.
        ring.made_by(|result| unsafe {
            fmpz_mpoly_get_coeff_vars_ui(result, &self.raw, &(variable as slong), &exponent, 1, ring.raw())
        })
    }

    /// The coefficient of the highest power of `variable`.
    pub fn leading_coefficient_in(&self, variable: usize) -> Polynomial {
        self.coefficient_of(variable, self.degree(variable))
    }

    /// The greatest common divisor of the terms, with a positive coefficient.
    pub fn common_term(&self) -> Polynomial {
        // SAFETY: both belong to the ring.
        self.ring().made_by(|result| unsafe { fmpz_mpoly_term_content(result, &self.raw, self.ring().raw()) })
    }

    /// The greatest common divisor of the coefficients of the powers of `variable`.
    pub fn content_in(&self, variable: usize) -> Result<Polynomial, Refusal> {
        let mut content = self.ring().zero();
        for (_, coefficient) in self.coefficients(variable) {
            content = content.gcd(&coefficient)?;
            if content.is_one() {
                break;
            }
        }
        Ok(content)
    }

    /// Long division in `variable`, with the dividend scaled so that no fraction arises.
    pub fn divided_in(&self, divisor: &Polynomial, variable: usize) -> Result<Division, Refusal> {
        if divisor.is_zero() {
            return Err(Refusal::DivisionByZero);
        }
        let ring = self.ring_with(divisor);
        let degree = divisor.degree(variable);
        let Some(steps) = self.degree(variable).checked_sub(degree) else {
            return Ok(Division { quotient: ring.zero(), remainder: self.clone(), scale: ring.one() });
        };
        if degree == 0 {
            return Ok(Division { quotient: self.clone(), remainder: ring.zero(), scale: divisor.clone() });
        }
        if divisor.term_count() > 1 {
            let growth = divisor.terms().map(|(coefficient, _)| coefficient.to_f64().abs()).sum::<f64>() - 1.0;
            let bits = (steps as f64).powi(2) * growth.log2().min(1e6) / degree as f64;
            if steps > MOST_STEPS || bits > MOST_QUOTIENT_BITS {
                return Err(Refusal::TooLarge);
            }
        }
        let leading = divisor.coefficient_of(variable, degree);
        if leading.is_constant() && divisor.main_variable() == Some(variable) {
            return Ok(self.divided_by_leading_term(divisor));
        }
        let mut division = Division { quotient: ring.zero(), remainder: self.clone(), scale: ring.one() };
        while let Some(shift) = division.remainder.degree(variable).checked_sub(degree) {
            let [_, top, factor] = division.remainder.leading_coefficient_in(variable).gcd_and_cofactors(&leading)?;
            let step = top.mul(&ring.power_of_variable(variable, shift)?)?;
            division = Division {
                quotient: division.quotient.mul(&factor)?.add(&step),
                remainder: division.remainder.mul(&factor)?.sub(&step.mul(divisor)?),
                scale: division.scale.mul(&factor)?,
            };
        }
        Ok(division)
    }

    /// The division that leaves no multiple of the leading monomial of `divisor`, which is not zero.
    fn divided_by_leading_term(&self, divisor: &Polynomial) -> Division {
        let (ring, mut scale) = (self.ring(), Fmpz::zero());
        let mut quotient = ring.zero();
        // SAFETY: all four belong to the ring, and the caller has checked the divisor.
        let remainder = ring.made_by(|remainder| {
            quotient = ring.made_by(|quotient| unsafe {
                fmpz_mpoly_quasidivrem(scale.as_mut_ptr(), quotient, remainder, &self.raw, &divisor.raw, ring.raw())
            });
        });
        Division { quotient, remainder, scale: ring.constant(&scale.to_integer()) }
    }
}
