//! Sums as sparse polynomials in their kernels, for multiplying out large products and powers.
//!
//! The exponents of a monomial are packed into one integer, so monomials multiply by one addition
//! (Kronecker substitution). A power comes from the binomial theorem on the first term.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::arithmetic::{addn, muln, power};
use super::dispatch::Arguments;
use super::numbers::{add_numbers, divide_numbers, is_zero, multiply_numbers};
use crate::expr::{alike_hash, alike1, merror, power_parts};
use crate::lisp::{Res, Value, checkpoint, sym};

/// The most terms that an expansion may have.
const MOST_TERMS: usize = 20_000_000;

/// Packed exponents with their numeric coefficients.
pub(super) struct Polynomial(Vec<(u128, Value)>);

/// A polynomial whose terms are being added up.
#[derive(Default)]
struct Accumulator(IndexMap<u128, Value, FxBuildHasher>);

impl Accumulator {
    /// Adds `polynomial` times one term.
    fn add_multiple(&mut self, polynomial: &Polynomial, monomial: u128, coefficient: &Value) -> Res<()> {
        checkpoint()?;
        for (other, factor) in &polynomial.0 {
            let total = self.0.entry(monomial + other).or_insert(Value::int(0));
            *total = add_numbers(total, &multiply_numbers(coefficient, factor)?)?;
        }
        if self.0.len() > MOST_TERMS {
            return Err(merror!("expand: the result has more than ~M terms.", MOST_TERMS));
        }
        Ok(())
    }

    fn finish(self) -> Polynomial {
        Polynomial(self.0.into_iter().filter(|(_, coefficient)| !is_zero(coefficient)).collect())
    }
}

impl Polynomial {
    pub(super) fn times(&self, other: &Polynomial) -> Res<Polynomial> {
        let mut product = Accumulator::default();
        for (monomial, coefficient) in &self.0 {
            product.add_multiple(other, *monomial, coefficient)?;
        }
        Ok(product.finish())
    }

    pub(super) fn raised(mut self, exponent: u64) -> Res<Polynomial> {
        let Some((monomial, coefficient)) = self.0.pop() else { return Ok(self) };
        let mut result = Accumulator::default();
        let mut rest_power = Polynomial(vec![(0, Value::int(1))]);
        let mut binomial = Value::int(1);
        for taken in 0..=exponent as i64 {
            let left = exponent as i64 - taken;
            let scale = if left == 0 { Value::int(1) } else { power(&coefficient, &left.into())? };
            result.add_multiple(&rest_power, monomial * left as u128, &multiply_numbers(&binomial, &scale)?)?;
            if left > 0 {
                rest_power = self.times(&rest_power)?;
                binomial = divide_numbers(&multiply_numbers(&binomial, &left.into())?, &(taken + 1).into())?;
            }
        }
        Ok(result.finish())
    }
}

struct Kernel {
    expr: Value,
    /// The highest power that the result can hold.
    degree: u64,
    shift: u32,
}

/// The kernels of some sums, each with its field of a packed monomial.
#[derive(Default)]
pub(super) struct KernelRing {
    kernels: Vec<Kernel>,
    by_hash: FxHashMap<u64, SmallVec<[usize; 1]>>,
}

fn factors_of(term: &Value) -> impl Iterator<Item = &Value> {
    let is_product = term.is_op(sym::MTIMES);
    term.peek_args().take_while(move |_| is_product).chain((!is_product).then_some(term))
}

fn kernel_and_degree(factor: &Value) -> (&Value, u64) {
    let split = || {
        let (base, exponent) = power_parts(factor).filter(|(base, _)| !base.is_op(sym::MPLUS))?;
        Some((base, u64::try_from(exponent.as_fixnum()?).ok()?))
    };
    split().unwrap_or((factor, 1))
}

impl KernelRing {
    /// The ring for the product of powers of sums, each given as its terms and its exponent;
    /// `None` if the exponents do not fit in a packed monomial.
    pub(super) fn new(powers: &[(&[Value], u64)]) -> Option<KernelRing> {
        let mut ring = KernelRing::default();
        for (terms, exponent) in powers {
            let mut degrees = Vec::new();
            for factor in terms.iter().flat_map(factors_of).filter(|factor| !factor.is_number()) {
                let (kernel, degree) = kernel_and_degree(factor);
                let index = ring.position(kernel).unwrap_or_else(|| ring.adjoin(kernel));
                degrees.resize(ring.kernels.len(), 0);
                degrees[index] = degree.max(degrees[index]);
            }
            for (kernel, degree) in ring.kernels.iter_mut().zip(degrees) {
                kernel.degree =
                    kernel.degree.checked_add(degree.checked_mul(*exponent)?).filter(|sum| sum >> 62 == 0)?;
            }
        }
        let mut bits = 0;
        for kernel in &mut ring.kernels {
            kernel.shift = bits;
            bits += kernel.degree.checked_ilog2()? + 1;
        }
        (bits <= u128::BITS).then_some(ring)
    }

    fn position(&self, kernel: &Value) -> Option<usize> {
        self.by_hash.get(&alike_hash(kernel))?.iter().copied().find(|&index| alike1(&self.kernels[index].expr, kernel))
    }

    fn adjoin(&mut self, kernel: &Value) -> usize {
        self.by_hash.entry(alike_hash(kernel)).or_default().push(self.kernels.len());
        self.kernels.push(Kernel { expr: kernel.clone(), degree: 0, shift: 0 });
        self.kernels.len() - 1
    }

    /// The polynomial of one of the sums that the ring was made for.
    pub(super) fn polynomial(&self, terms: &[Value]) -> Polynomial {
        let pack = |term| {
            let (mut monomial, mut coefficient) = (0, Value::int(1));
            for factor in factors_of(term) {
                let (kernel, degree) = kernel_and_degree(factor);
                match self.position(kernel) {
                    Some(index) => monomial += u128::from(degree) << self.kernels[index].shift,
                    None => coefficient = factor.clone(),
                }
            }
            (monomial, coefficient)
        };
        Polynomial(terms.iter().map(pack).collect())
    }

    /// The simplified sum that a polynomial stands for.
    pub(super) fn expression(&self, mut polynomial: Polynomial) -> Res {
        polynomial.0.sort_unstable_by_key(|(monomial, _)| *monomial);
        let mut powers = FxHashMap::default();
        let mut terms = Vec::with_capacity(polynomial.0.len());
        for (monomial, coefficient) in polynomial.0 {
            let mut factors = Arguments::new();
            factors.push(coefficient);
            for (index, kernel) in self.kernels.iter().enumerate() {
                let degree = ((monomial >> kernel.shift) & ((2 << kernel.degree.ilog2()) - 1)) as i64;
                if degree == 0 {
                    continue;
                }
                factors.push(match powers.get(&(index, degree)) {
                    Some(known) => Value::clone(known),
                    None => {
                        let raised = power(&kernel.expr, &degree.into())?;
                        powers.insert((index, degree), raised.clone());
                        raised
                    }
                });
            }
            terms.push(muln(&factors)?);
        }
        addn(&terms)
    }
}
