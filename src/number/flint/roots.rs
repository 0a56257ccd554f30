//! Certified enclosures of the roots of a polynomial in one variable with integer coefficients.

use flint3_sys::*;
use rug::{Integer, Rational};

use super::{Ball, Fmpz, Part, Polynomial, Refusal};

/// The largest degree of a polynomial whose roots are sought.
const MOST_DEGREE: u64 = 5000;

/// A square-free polynomial of positive degree, which is what Arb's root finders need in order to end.
pub struct SquareFree(fmpz_poly_struct);

impl Drop for SquareFree {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and is not used again.
        unsafe { fmpz_poly_clear(&mut self.0) }
    }
}

impl SquareFree {
    /// The coprime square-free factors of a polynomial in one variable, with their multiplicities.
    pub fn factors_of(polynomial: &Polynomial) -> Result<Vec<(SquareFree, u64)>, Refusal> {
        let ring = polynomial.ring();
        if ring.variable_count() != 1 || ring.modulus().is_some() || polynomial.degree(0) > MOST_DEGREE {
            return Err(Refusal::TooLarge);
        }
        let dense = |factor: &Polynomial| {
            let mut result = SquareFree(fmpz_poly_struct::default());
            // SAFETY: the memory is ours, and the exponents are small.
            unsafe {
                fmpz_poly_init(&mut result.0);
                for (coefficient, exponents) in factor.terms() {
                    fmpz_poly_set_coeff_fmpz(&mut result.0, exponents[0] as slong, Fmpz::from(&coefficient).as_ptr());
                }
            }
            result
        };
        Ok(polynomial
            .factors(true)?
            .powers
            .iter()
            .map(|(factor, multiplicity)| (dense(factor), *multiplicity))
            .collect())
    }

    fn degree(&self) -> usize {
        self.0.length as usize - 1
    }

    /// The coefficients, from the constant term up.
    pub fn coefficients(&self) -> Vec<Integer> {
        // SAFETY: the polynomial holds `length` initialised coefficients.
        (0..=self.degree()).map(|index| unsafe { super::integer::read(self.0.coeffs.add(index)) }).collect()
    }

    /// Disjoint balls around all the roots, good to `bits`. A real root has an imaginary part of exactly zero.
    pub fn complex_roots(&self, bits: u32) -> Vec<Ball> {
        let degree = self.degree();
        // SAFETY: the vector has room for every root, and is cleared after they have been moved out.
        unsafe {
            let roots = _acb_vec_init(degree as slong);
            arb_fmpz_poly_complex_roots(roots, &self.0, 0, bits.into());
            let balls = (0..degree).map(|index| Ball::made_by(|ball| acb_swap(ball, roots.add(index)))).collect();
            _acb_vec_clear(roots, degree as slong);
            balls
        }
    }

    /// Disjoint closed intervals around the real roots, good to `bits`, in increasing order.
    pub fn real_roots(&self, bits: u32) -> Vec<[Rational; 2]> {
        let degree = self.degree() as slong;
        // SAFETY: the vector has room for every root, and the first `count` are set.
        let mut intervals: Vec<_> = unsafe {
            let roots = _arb_vec_init(degree);
            let count = arb_fmpz_poly_real_roots(roots, &self.0, 0, bits.into()) as usize;
            let intervals = (0..count).filter_map(|index| Part(&*roots.add(index)).interval()).collect();
            _arb_vec_clear(roots, degree);
            intervals
        };
        intervals.sort();
        intervals
    }
}

impl Part<'_> {
    /// The two ends, if they are finite.
    pub fn interval(self) -> Option<[Rational; 2]> {
        let [mut low, mut high, mut exponent] = [Fmpz::zero(), Fmpz::zero(), Fmpz::zero()];
        // SAFETY: all are initialised, and the conversion gets a finite ball, as it demands.
        unsafe {
            if arb_is_finite(self.0) == 0 {
                return None;
            }
            arb_get_interval_fmpz_2exp(low.as_mut_ptr(), high.as_mut_ptr(), exponent.as_mut_ptr(), self.0);
        }
        let exponent = exponent.to_integer().to_isize()?;
        Some([low, high].map(|end| Rational::from(end.to_integer()) << exponent))
    }
}
