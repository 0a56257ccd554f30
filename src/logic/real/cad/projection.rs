//! Lazard's projection (McCallum, Parusiński and Paunescu 2019), computed on demand and remembered.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::algebra::{factors, level_of, resultant};
use crate::logic::real::formula::{Budget, Outcome};
use crate::number::flint::Polynomial;

/// An irreducible polynomial of a [`Basis`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Factor {
    pub level: usize,
    index: usize,
}

pub type FactorSet = BTreeSet<Factor>;

pub fn at_level(set: &FactorSet, level: usize) -> Vec<Factor> {
    set.iter().copied().filter(|factor| factor.level == level).collect()
}

#[derive(Default)]
pub struct Basis {
    polynomials: Vec<Polynomial>,
    /// What a pair of factors contributes to lower levels. A factor paired with itself stands for it alone.
    projections: FxHashMap<[Factor; 2], Vec<Factor>>,
}

impl Basis {
    pub fn polynomial(&self, factor: Factor) -> &Polynomial {
        &self.polynomials[factor.index]
    }

    /// The factors of a polynomial, with their multiplicities. Their leading coefficients are positive.
    pub fn split(&mut self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Vec<(Factor, u64)>> {
        budget.spend(self.polynomials.len() as u64 / 16)?;
        let enter = |(polynomial, multiplicity): (Polynomial, u64)| {
            let level = level_of(&polynomial)?;
            let index = self.polynomials.iter().position(|known| *known == polynomial).unwrap_or_else(|| {
                self.polynomials.push(polynomial);
                self.polynomials.len() - 1
            });
            Some((Factor { level, index }, multiplicity))
        };
        Ok(factors(polynomial, budget)?.into_iter().filter_map(enter).collect())
    }

    /// The leading coefficient, the discriminant and the trailing coefficient. The last is needless for a
    /// polynomial that vanishes on no vertical line (Brown and McCallum 2020).
    fn own_projection(&self, factor: Factor, budget: &mut Budget) -> Outcome<Vec<Polynomial>> {
        let (polynomial, level) = (self.polynomial(factor), factor.level);
        let leading = polynomial.leading_coefficient_in(level);
        let mut projection = Vec::new();
        if polynomial.degree(level) > 1 {
            let multiple = resultant(polynomial, &polynomial.derivative(level), level, budget)?;
            projection.push(multiple.exact_quotient(&leading)?.unwrap_or(multiple));
        }
        if level > 1 && !polynomial.coefficients(level).iter().any(|(_, coefficient)| coefficient.is_constant()) {
            projection.push(polynomial.coefficient_of(level, 0));
        }
        projection.push(leading);
        Ok(projection)
    }

    fn project(&mut self, [a, b]: [Factor; 2], budget: &mut Budget) -> Outcome<&[Factor]> {
        budget.spend(1)?;
        if !self.projections.contains_key(&[a, b]) {
            let polynomials = if a == b {
                self.own_projection(a, budget)?
            } else {
                vec![resultant(self.polynomial(a), self.polynomial(b), a.level, budget)?]
            };
            let mut found = Vec::new();
            for polynomial in &polynomials {
                found.extend(self.split(polynomial, budget)?.into_iter().map(|(factor, _)| factor));
            }
            self.projections.insert([a, b], found);
        }
        Ok(&self.projections[&[a, b]])
    }

    /// Adds the projections of all the levels above `lowest`.
    pub fn close(&mut self, set: &mut FactorSet, lowest: usize, budget: &mut Budget) -> Outcome<()> {
        for level in (lowest + 1..=set.last().map_or(0, |factor| factor.level)).rev() {
            let here = at_level(set, level);
            for (index, &a) in here.iter().enumerate() {
                for &b in &here[index..] {
                    set.extend(self.project([a, b], budget)?);
                }
            }
        }
        Ok(())
    }
}
