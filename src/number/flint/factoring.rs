//! Divisibility of polynomials: exact quotients, greatest common divisors, resultants and factors.

use flint3_sys::*;
use rug::Integer;

use super::modular::Field;
use super::polynomial::MOST_DENSE_DEGREE;
use super::{Polynomial, Refusal, integer};

/// The largest degree of a polynomial that is factored or eliminated from.
const MOST_FACTORED_DEGREE: u64 = 1_000_000;

/// A polynomial as a constant times powers of polynomials.
pub struct Factors {
    pub constant: Integer,
    pub powers: Vec<(Polynomial, u64)>,
}

fn succeeded<T>(status: c_int, result: T) -> Result<T, Refusal> {
    if status != 0 { Ok(result) } else { Err(Refusal::TooLarge) }
}

impl Polynomial {
    fn check_degree(&self, limit: u64) -> Result<(), Refusal> {
        if self.raw.bits <= 16 || self.degrees().iter().all(|&degree| degree <= limit) {
            Ok(())
        } else {
            Err(Refusal::TooLarge)
        }
    }

    /// Refuses a division whose steps could be as many as an absurd degree. A single term needs no steps.
    fn check_division(&self, other: &Polynomial) -> Result<(), Refusal> {
        if self.term_count() <= 1 || other.term_count() <= 1 {
            return Ok(());
        }
        self.check_degree(MOST_DENSE_DEGREE).and(other.check_degree(MOST_DENSE_DEGREE))
    }

    /// The quotient, if the division is exact.
    pub fn exact_quotient(&self, divisor: &Polynomial) -> Result<Option<Polynomial>, Refusal> {
        if divisor.is_zero() {
            return Err(Refusal::DivisionByZero);
        }
        self.check_division(divisor)?;
        let ring = self.ring_with(divisor);
        if let Some(field) = Field::of(ring) {
            return Ok(field.exact_quotient(self, divisor));
        }
        let mut quotient = ring.zero();
        // SAFETY: all three belong to the ring, and the divisor is not zero.
        let divides = unsafe { fmpz_mpoly_divides(&mut quotient.raw, &self.raw, &divisor.raw, ring.raw()) };
        Ok((divides != 0).then_some(quotient))
    }

    /// The greatest common divisor, then the two polynomials divided by it. Its leading coefficient is
    /// positive, or modulo a prime 1.
    pub fn gcd_and_cofactors(&self, other: &Polynomial) -> Result<[Polynomial; 3], Refusal> {
        self.check_division(other)?;
        let ring = self.ring_with(other);
        if let Some(field) = Field::of(ring) {
            return field.gcd_and_cofactors(self, other).ok_or(Refusal::TooLarge);
        }
        let [mut gcd, mut a, mut b] = [ring.zero(), ring.zero(), ring.zero()];
        // SAFETY: all five belong to the ring.
        let status = unsafe {
            fmpz_mpoly_gcd_cofactors(&mut gcd.raw, &mut a.raw, &mut b.raw, &self.raw, &other.raw, ring.raw())
        };
        succeeded(status, [gcd, a, b])
    }

    pub fn gcd(&self, other: &Polynomial) -> Result<Polynomial, Refusal> {
        self.gcd_and_cofactors(other).map(|[gcd, ..]| gcd)
    }

    pub fn resultant(&self, other: &Polynomial, variable: usize) -> Result<Polynomial, Refusal> {
        self.check_degree(MOST_FACTORED_DEGREE).and(other.check_degree(MOST_FACTORED_DEGREE))?;
        let ring = self.ring_with(other);
        if variable >= ring.variable_count() {
            return Ok(ring.one());
        }
        let mut status = 0;
        // SAFETY: all three belong to the ring, and so does the variable.
        let resultant = ring.made_by(|result| unsafe {
            status = fmpz_mpoly_resultant(result, &self.raw, &other.raw, variable as slong, ring.raw());
        });
        succeeded(status, resultant)
    }

    /// The irreducible factors, or with `is_square_free` only the square-free ones. Each is primitive with a
    /// positive leading coefficient, or modulo a prime monic.
    pub fn factors(&self, is_square_free: bool) -> Result<Factors, Refusal> {
        let ring = self.ring();
        if self.is_constant() {
            return Ok(Factors { constant: self.coefficient_at(0), powers: Vec::new() });
        }
        if self.term_count() > 1 {
            self.check_degree(MOST_FACTORED_DEGREE)?;
        }
        if let Some(field) = Field::of(ring) {
            return field.factors(self, is_square_free).ok_or(Refusal::TooLarge);
        }
        if !is_square_free && let Some(factors) = self.cyclotomic_factors()? {
            return Ok(factors);
        }
        let factor = if is_square_free { fmpz_mpoly_factor_squarefree } else { fmpz_mpoly_factor };
        let mut raw = fmpz_mpoly_factor_struct::default();
        // SAFETY: the list is initialised before use and cleared after, and holds `num` factors of the ring.
        unsafe {
            fmpz_mpoly_factor_init(&mut raw, ring.raw());
            let status = factor(&mut raw, &self.raw, ring.raw());
            let power = |index| {
                let base = ring.made_by(|base| fmpz_mpoly_set(base, raw.poly.add(index), ring.raw()));
                (base, fmpz_get_ui(raw.exp.add(index)))
            };
            let factors = Factors {
                constant: integer::read(raw.constant.as_ptr()),
                powers: (0..raw.num as usize).map(power).collect(),
            };
            fmpz_mpoly_factor_clear(&mut raw, ring.raw());
            succeeded(status, factors)
        }
    }
}
