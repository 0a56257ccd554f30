//! Sparse multivariate polynomials over the integers, or modulo a prime.
//!
//! Terms are in lexicographic order with variable 0 most significant. Modulo a prime, coefficients are
//! kept as the residues of least absolute value. No exponent exceeds [`MOST_DEGREE`].

use std::rc::Rc;

use flint3_sys::*;
use rug::Integer;
use rug::integer::IsPrime;
use smallvec::SmallVec;

use super::{Fmpz, Refusal, integer};

/// The largest exponent.
const MOST_DEGREE: u64 = 1 << 60;
/// The most bits that a product or a power may be estimated to take.
const MOST_BITS: f64 = 6.4e10;
/// The largest degree for algorithms that may work on all the coefficients up to it.
pub(super) const MOST_DENSE_DEGREE: u64 = 20_000_000;

pub type Exponents = SmallVec<[u64; 8]>;

struct Context {
    raw: fmpz_mpoly_ctx_struct,
    variables: usize,
    modulus: Option<Integer>,
}

/// The polynomials in a number of variables.
#[derive(Clone)]
pub struct Ring(Rc<Context>);

pub struct Polynomial {
    pub(super) raw: fmpz_mpoly_struct,
    ring: Ring,
}

type Binary = unsafe extern "C" fn(
    *mut fmpz_mpoly_struct,
    *const fmpz_mpoly_struct,
    *const fmpz_mpoly_struct,
    *const fmpz_mpoly_ctx_struct,
);

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: the context is initialised, and its last polynomial is gone.
        unsafe { fmpz_mpoly_ctx_clear(&mut self.raw) }
    }
}

impl Ring {
    pub fn new(variables: usize, modulus: Option<Integer>) -> Result<Ring, Refusal> {
        if modulus.as_ref().is_some_and(|modulus| *modulus < 2 || modulus.is_probably_prime(25) == IsPrime::No) {
            return Err(Refusal::CompositeModulus);
        }
        let mut raw = fmpz_mpoly_ctx_struct::default();
        // SAFETY: the memory is ours, and the context holds no pointer to itself.
        unsafe { fmpz_mpoly_ctx_init(&mut raw, variables as slong, ordering_t_ORD_LEX) };
        Ok(Ring(Rc::new(Context { raw, variables, modulus })))
    }

    pub fn variable_count(&self) -> usize {
        self.0.variables
    }

    pub fn modulus(&self) -> Option<&Integer> {
        self.0.modulus.as_ref()
    }

    pub(super) fn raw(&self) -> *const fmpz_mpoly_ctx_struct {
        &self.0.raw
    }

    pub fn zero(&self) -> Polynomial {
        let mut raw = fmpz_mpoly_struct::default();
        // SAFETY: the memory is ours.
        unsafe { fmpz_mpoly_init(&mut raw, self.raw()) };
        Polynomial { raw, ring: self.clone() }
    }

    /// The polynomial that `fill` makes of zero, with its coefficients reduced.
    pub(super) fn made_by(&self, fill: impl FnOnce(&mut fmpz_mpoly_struct)) -> Polynomial {
        let mut result = self.zero();
        fill(&mut result.raw);
        if let Some(modulus) = self.modulus() {
            let modulus = Fmpz::from(modulus);
            // SAFETY: there are `length` coefficients, the modulus is positive, and the terms are sorted.
            unsafe {
                _fmpz_vec_scalar_smod_fmpz(result.raw.coeffs, result.raw.coeffs, result.raw.length, modulus.as_ptr());
                fmpz_mpoly_combine_like_terms(&mut result.raw, self.raw());
            }
        }
        result
    }

    pub fn constant(&self, value: &Integer) -> Polynomial {
        // SAFETY: all are initialised.
        self.made_by(|result| unsafe { fmpz_mpoly_set_fmpz(result, Fmpz::from(value).as_ptr(), self.raw()) })
    }

    pub fn one(&self) -> Polynomial {
        // SAFETY: the polynomial belongs to the ring.
        self.made_by(|result| unsafe { fmpz_mpoly_set_ui(result, 1, self.raw()) })
    }

    /// The variable with this index, to a power.
    pub fn power_of_variable(&self, index: usize, exponent: u64) -> Result<Polynomial, Refusal> {
        let exponents = (0..self.variable_count()).map(|other| if other == index { exponent } else { 0 }).collect();
        self.sum_of_terms([(Integer::from(1), exponents)])
    }

    /// The sum of terms, which may come in any order. Exponents that are left out are 0.
    pub fn sum_of_terms(&self, terms: impl IntoIterator<Item = (Integer, Exponents)>) -> Result<Polynomial, Refusal> {
        let (mut fits, mut is_sorted, mut previous) = (true, true, None);
        // SAFETY: each term has one exponent for each variable.
        let sum = self.made_by(|result| unsafe {
            for (coefficient, mut exponents) in terms {
                exponents.resize(self.variable_count(), 0);
                fits &= exponents.iter().all(|&exponent| exponent <= MOST_DEGREE);
                fmpz_mpoly_push_term_fmpz_ui(result, Fmpz::from(&coefficient).as_ptr(), exponents.as_ptr(), self.raw());
                is_sorted &= previous.as_ref().is_none_or(|previous| *previous > exponents);
                previous = Some(exponents);
            }
            if !is_sorted {
                fmpz_mpoly_sort_terms(result, self.raw());
            }
            fmpz_mpoly_combine_like_terms(result, self.raw());
        });
        if fits { Ok(sum) } else { Err(Refusal::TooLarge) }
    }
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and is not used again.
        unsafe { fmpz_mpoly_clear(&mut self.raw, self.ring.raw()) }
    }
}

impl Clone for Polynomial {
    fn clone(&self) -> Polynomial {
        // SAFETY: both belong to the ring.
        self.ring.made_by(|result| unsafe { fmpz_mpoly_set(result, &self.raw, self.ring.raw()) })
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Polynomial) -> bool {
        // SAFETY: both belong to the ring.
        unsafe { fmpz_mpoly_equal(&self.raw, &other.raw, self.ring_with(other).raw()) != 0 }
    }
}

impl Polynomial {
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The ring of both. Mixing rings is a fault of the caller, which FLINT must never see.
    pub(super) fn ring_with(&self, other: &Polynomial) -> &Ring {
        assert_eq!(self.ring.variable_count(), other.ring.variable_count(), "polynomials of different rings");
        &self.ring
    }

    pub fn term_count(&self) -> usize {
        self.raw.length as usize
    }

    pub fn is_zero(&self) -> bool {
        self.raw.length == 0
    }

    pub fn is_constant(&self) -> bool {
        // SAFETY: the polynomial is initialised.
        unsafe { fmpz_mpoly_is_fmpz(&self.raw, self.ring.raw()) != 0 }
    }

    pub fn is_one(&self) -> bool {
        // SAFETY: the polynomial is initialised.
        unsafe { fmpz_mpoly_is_one(&self.raw, self.ring.raw()) != 0 }
    }

    /// The coefficient of the term at `index`, counted from the leading one; 0 beyond the last.
    pub fn coefficient_at(&self, index: usize) -> Integer {
        // SAFETY: the index is in bounds.
        if index < self.term_count() { unsafe { integer::read(self.raw.coeffs.add(index)) } } else { Integer::new() }
    }

    /// The exponents of the term at `index`; zeros beyond the last.
    pub fn exponents_at(&self, index: usize) -> Exponents {
        let mut exponents = smallvec::smallvec![0; self.ring.variable_count()];
        if index < self.term_count() {
            // SAFETY: the index is in bounds, there is room for each variable, and every exponent fits a word.
            unsafe {
                fmpz_mpoly_get_term_exp_ui(
                    Exponents::as_mut_ptr(&mut exponents),
                    &self.raw,
                    index as slong,
                    self.ring.raw(),
                )
            };
        }
        exponents
    }

    /// The terms from the leading one down.
    pub fn terms(&self) -> impl Iterator<Item = (Integer, Exponents)> {
        (0..self.term_count()).map(|index| (self.coefficient_at(index), self.exponents_at(index)))
    }

    /// The degree in each variable; zeros for the zero polynomial.
    pub fn degrees(&self) -> Exponents {
        let mut degrees: SmallVec<[slong; 8]> = smallvec::smallvec![0; self.ring.variable_count()];
        // SAFETY: there is room for each variable, and every exponent fits a signed word.
        unsafe { fmpz_mpoly_degrees_si(degrees.as_mut_ptr(), &self.raw, self.ring.raw()) };
        degrees.iter().map(|&degree| degree.max(0) as u64).collect()
    }

    pub fn degree(&self, variable: usize) -> u64 {
        self.degrees().get(variable).copied().unwrap_or(0)
    }

    /// The nonzero coefficients as a polynomial in `variable`, each with its exponent, from the highest down.
    pub fn coefficients(&self, variable: usize) -> Vec<(u64, Polynomial)> {
        let mut groups: std::collections::BTreeMap<u64, Vec<(Integer, Exponents)>> = Default::default();
        for (coefficient, mut exponents) in self.terms() {
            let exponent = exponents.get_mut(variable).map_or(0, std::mem::take);
            groups.entry(exponent).or_default().push((coefficient, exponents));
        }
        let sums =
            groups.into_iter().rev().map(|(exponent, terms)| Some((exponent, self.ring.sum_of_terms(terms).ok()?)));
        sums.flatten().collect()
    }

    fn binary(&self, operation: Binary, other: &Polynomial) -> Polynomial {
        let ring = self.ring_with(other);
        // SAFETY: all three belong to the ring.
        ring.made_by(|result| unsafe { operation(result, &self.raw, &other.raw, ring.raw()) })
    }

    pub fn add(&self, other: &Polynomial) -> Polynomial {
        self.binary(fmpz_mpoly_add, other)
    }

    pub fn sub(&self, other: &Polynomial) -> Polynomial {
        self.binary(fmpz_mpoly_sub, other)
    }

    pub fn neg(&self) -> Polynomial {
        // SAFETY: both belong to the ring.
        self.ring.made_by(|result| unsafe { fmpz_mpoly_neg(result, &self.raw, self.ring.raw()) })
    }

    pub fn scaled(&self, factor: &Integer) -> Polynomial {
        let factor = Fmpz::from(factor);
        // SAFETY: both belong to the ring.
        self.ring.made_by(|result| unsafe {
            fmpz_mpoly_scalar_mul_fmpz(result, &self.raw, factor.as_ptr(), self.ring.raw())
        })
    }

    fn coefficient_bits(&self) -> f64 {
        // SAFETY: the polynomial is initialised.
        unsafe { fmpz_mpoly_max_bits(&self.raw) }.unsigned_abs() as f64
    }

    /// Refuses a result with these degrees, at most this many terms, and coefficients of this size.
    fn check_size(degrees: impl Iterator<Item = f64> + Clone, terms: f64, bits: f64) -> Result<(), Refusal> {
        let terms = terms.min(degrees.clone().map(|degree| degree + 1.0).product());
        let fits = degrees.clone().all(|degree| degree < MOST_DEGREE as f64) && bits < f64::from(i32::MAX);
        if fits && terms * (bits + 128.0) < MOST_BITS { Ok(()) } else { Err(Refusal::TooLarge) }
    }

    pub fn mul(&self, other: &Polynomial) -> Result<Polynomial, Refusal> {
        let terms = self.term_count() as f64 * other.term_count() as f64;
        let bits = self.coefficient_bits() + other.coefficient_bits();
        if terms * (bits + 128.0) > MOST_BITS || bits > 1e9 || self.raw.bits.max(other.raw.bits) > 32 {
            let (a, b) = (self.degrees(), other.degrees());
            Polynomial::check_size(a.iter().zip(&b).map(|(a, b)| (a + b) as f64), terms, bits)?;
        }
        Ok(self.binary(fmpz_mpoly_mul, other))
    }

    pub fn pow(&self, exponent: u64) -> Result<Polynomial, Refusal> {
        let (count, power) = (self.term_count() as f64, exponent as f64);
        let terms = (1..self.term_count().min(exponent as usize + 1))
            .map(|k| (power.max(count - 1.0) + k as f64) / k as f64)
            .product();
        let growth = if self.term_count() == 1 {
            self.coefficient_bits() - 1.0
        } else {
            self.coefficient_bits() + count.max(1.0).log2()
        };
        Polynomial::check_size(self.degrees().iter().map(|&degree| degree as f64 * power), terms, growth * power)?;
        let mut succeeded = 0;
        // SAFETY: both belong to the ring.
        let result = self
            .ring
            .made_by(|result| succeeded = unsafe { fmpz_mpoly_pow_ui(result, &self.raw, exponent, self.ring.raw()) });
        if succeeded != 0 { Ok(result) } else { Err(Refusal::TooLarge) }
    }

    pub fn derivative(&self, variable: usize) -> Polynomial {
        if variable >= self.ring.variable_count() {
            return self.ring.zero();
        }
        // SAFETY: both belong to the ring, and so does the variable.
        self.ring
            .made_by(|result| unsafe { fmpz_mpoly_derivative(result, &self.raw, variable as slong, self.ring.raw()) })
    }

    /// The greatest common divisor of the coefficients.
    pub fn content(&self) -> Integer {
        let mut content = Fmpz::zero();
        // SAFETY: there are `length` coefficients.
        unsafe { _fmpz_vec_content(content.as_mut_ptr(), self.raw.coeffs, self.raw.length) };
        content.to_integer()
    }
}
