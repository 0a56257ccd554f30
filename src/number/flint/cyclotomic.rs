//! Sums and differences of two like powers, whose irreducible factors are cyclotomic polynomials.

use flint3_sys::*;
use rug::Integer;

use super::{Exponents, Factors, Polynomial, Refusal, integer};

/// The coefficients of the cyclotomic polynomial of a positive order, from the constant one up.
fn cyclotomic(order: u64) -> Vec<Integer> {
    let mut raw = fmpz_poly_struct::default();
    // SAFETY: the polynomial is initialised before use and cleared after, and has `length` coefficients.
    unsafe {
        fmpz_poly_init(&mut raw);
        fmpz_poly_cyclotomic(&mut raw, order);
        let coefficients = (0..raw.length as usize).map(|index| integer::read(raw.coeffs.add(index))).collect();
        fmpz_poly_clear(&mut raw);
        coefficients
    }
}

impl Polynomial {
    /// The irreducible factors over the integers, if this is a term times `a^n ± b^n` for monomials `a` and
    /// `b`. The caller has bounded the degree.
    pub(super) fn cyclotomic_factors(&self) -> Result<Option<Factors>, Refusal> {
        let (constant, trailing) = (self.coefficient_at(0), self.coefficient_at(1));
        if self.term_count() != 2 || constant.cmp_abs(&trailing).is_ne() {
            return Ok(None);
        }
        let (ring, mut a, mut b, mut powers) = (self.ring(), self.exponents_at(0), self.exponents_at(1), Vec::new());
        for (variable, (a, b)) in a.iter_mut().zip(&mut b).enumerate() {
            let common = (*a).min(*b);
            if common > 0 {
                powers.push((ring.power_of_variable(variable, 1)?, common));
                (*a, *b) = (*a - common, *b - common);
            }
        }
        let n = a.iter().chain(&b).fold(Integer::new(), |gcd, &exponent| gcd.gcd(&exponent.into())).to_u64_wrapping();
        let is_sum = constant == trailing;
        let period = if is_sum { 2 * n } else { n };
        for order in (1..=period).filter(|&order| period.is_multiple_of(order) && !(is_sum && n.is_multiple_of(order)))
        {
            let coefficients = cyclotomic(order);
            let degree = coefficients.len() as u64 - 1;
            let exponents =
                |k| -> Exponents { a.iter().zip(&b).map(|(a, b)| a / n * k + b / n * (degree - k)).collect() };
            let terms = coefficients.into_iter().zip(0u64..).filter(|(coefficient, _)| !coefficient.is_zero());
            powers.push((ring.sum_of_terms(terms.map(|(coefficient, k)| (coefficient, exponents(k))))?, 1));
        }
        Ok(Some(Factors { constant, powers }))
    }
}
