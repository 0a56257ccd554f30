//! What is known about kernels beyond their names: the powers of radicals, and weights.

use super::algebraic::{is_algebraic, known_relation};
use super::kernels::{Kernels, is_integral};
use crate::expr::{power_parts, small_fraction};
use crate::lisp::{Res, Value, checkpoint, sym};
use crate::number::flint::Polynomial;

/// The power `degree` of a variable equals `value`, which has a lower degree in it.
pub struct Relation {
    pub variable: usize,
    pub degree: u64,
    pub value: Polynomial,
}

impl Relation {
    /// `polynomial` with a degree in the variable that is below that of the relation.
    fn reduce(&self, mut polynomial: Polynomial) -> Res<Polynomial> {
        let ring = self.value.ring();
        while polynomial.degree(self.variable) >= self.degree {
            checkpoint()?;
            let mut sum = ring.zero();
            for (exponent, coefficient) in polynomial.coefficients(self.variable) {
                let rest = ring.power_of_variable(self.variable, exponent % self.degree)?;
                sum = sum.add(&coefficient.mul(&self.value.pow(exponent / self.degree)?.mul(&rest)?)?);
            }
            polynomial = sum;
        }
        Ok(polynomial)
    }
}

/// `polynomial` reduced by `relations`, of which each may use the variables of those before it.
pub fn reduce(polynomial: Polynomial, relations: &[Relation]) -> Res<Polynomial> {
    relations.iter().rev().try_fold(polynomial, |polynomial, relation| relation.reduce(polynomial))
}

/// The radicand and the index of a kernel that is a root, such as `%i`.
pub(super) fn root_parts(kernel: &Value) -> Option<(Value, u64)> {
    if kernel.is(sym::I) {
        return Some((Value::int(-1), 2));
    }
    let (base, exponent) = power_parts(kernel)?;
    small_fraction(exponent).filter(|&(above, _)| above == 1).map(|(_, index)| (base.clone(), index as u64))
}

/// The kernels of which a power is a polynomial, each after those that this polynomial uses.
#[derive(Default)]
pub(super) struct Roots {
    /// Each kernel, with the polynomial and the exponent.
    pub found: Vec<(Value, Value, u64)>,
    seen: Kernels,
}

impl Roots {
    /// Adds those among `kernels`, and adds to `all` the kernels of their polynomials.
    pub fn collect(&mut self, kernels: &[Value], all: &mut Kernels) -> Res<()> {
        for kernel in kernels {
            let known = if is_algebraic() { known_relation(kernel)? } else { None };
            if let Some((value, degree)) = known.or_else(|| root_parts(kernel))
                && self.seen.position(kernel).is_none()
                && is_integral(&value)?
            {
                self.seen.insert(kernel.clone());
                let mut inner = Kernels::default();
                inner.scan(&value)?;
                self.collect(inner.items(), all)?;
                inner.items().iter().for_each(|kernel| all.insert(kernel.clone()));
                self.found.push((kernel.clone(), value, degree));
            }
        }
        Ok(())
    }
}
