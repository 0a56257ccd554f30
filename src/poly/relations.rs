//! What is known about kernels beyond their names: the powers of radicals, and weights.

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

/// Adds to `roots` the roots of polynomials among `kernels`, each after those that are inside it,
/// and to `all` the kernels of their radicands.
pub(super) fn collect_roots(kernels: &[Value], all: &mut Kernels, roots: &mut Kernels) -> Res<()> {
    for kernel in kernels {
        if let Some((radicand, _)) = root_parts(kernel)
            && roots.position(kernel).is_none()
            && is_integral(&radicand)?
        {
            let mut inner = Kernels::default();
            inner.scan(&radicand)?;
            collect_roots(inner.items(), all, roots)?;
            inner.items().iter().for_each(|kernel| all.insert(kernel.clone()));
            roots.insert(kernel.clone());
        }
    }
    Ok(())
}
