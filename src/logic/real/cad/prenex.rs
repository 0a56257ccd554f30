//! The prenex form of a formula, and the order of its variables.

use std::cmp::Reverse;

use super::algebra::renamed;
use super::matrix::Matrix;
use super::projection::Basis;
use crate::lisp::with_stack;
use crate::logic::real::formula::{Budget, Formula, Outcome};
use crate::number::flint::{Polynomial, Ring};

/// The variables that occur in a formula, by level: the free ones, then those of the outermost quantifiers.
pub struct Prefix {
    variables: Vec<usize>,
    /// For each level, whether its quantifier is existential. Free variables count as such.
    pub is_existential: Vec<bool>,
    pub free_count: usize,
    ring: Ring,
}

/// The block of each variable: 0 if it is free, odd if it is existential, and as early as the nesting allows.
fn blocks(formula: &Formula, count: usize) -> Vec<usize> {
    let (mut blocks, mut waiting) = (vec![0; count], vec![(formula, 1)]);
    while let Some((formula, outer)) = waiting.pop() {
        match formula {
            Formula::Constant(_) | Formula::Atom(..) => {}
            Formula::And(parts) | Formula::Or(parts) => waiting.extend(parts.iter().map(|part| (part, outer))),
            Formula::Exists(variable, body) | Formula::Forall(variable, body) => {
                blocks[*variable] = outer + usize::from((outer % 2 == 1) != matches!(formula, Formula::Exists(..)));
                waiting.push((body, blocks[*variable]));
            }
        }
    }
    blocks
}

/// Brown's measure for each variable: its degree, the highest total degree of a term with it, and the number of
/// such terms. The least is projected first.
fn difficulties(formula: &Formula, count: usize) -> Vec<[u64; 3]> {
    let mut difficulties = vec![[0; 3]; count];
    for (_, exponents) in formula.atoms().into_iter().flat_map(|(polynomial, _)| polynomial.terms()) {
        let total = exponents.iter().copied().fold(0, u64::saturating_add);
        for ([degree, highest, terms], exponent) in difficulties.iter_mut().zip(exponents) {
            if exponent > 0 {
                (*degree, *highest, *terms) = (exponent.max(*degree), total.max(*highest), *terms + 1);
            }
        }
    }
    difficulties
}

impl Prefix {
    pub fn of(formula: &Formula, ring: &Ring) -> Outcome<Prefix> {
        let count = ring.variable_count();
        let (blocks, difficulties) = (blocks(formula, count), difficulties(formula, count));
        let mut variables: Vec<usize> = (0..count).filter(|&variable| difficulties[variable][0] > 0).collect();
        variables.sort_by_key(|&variable| (blocks[variable], Reverse(difficulties[variable])));
        Ok(Prefix {
            is_existential: variables.iter().map(|&each| blocks[each] == 0 || blocks[each] % 2 == 1).collect(),
            free_count: variables.iter().filter(|&&variable| blocks[variable] == 0).count(),
            ring: Ring::new(variables.len().max(1), None)?,
            variables,
        })
    }

    pub fn level_of(&self, variable: usize) -> Option<usize> {
        self.variables.iter().position(|&other| other == variable)
    }

    /// A polynomial in the levels as one of the formula's ring.
    pub fn restored(&self, polynomial: &Polynomial, ring: &Ring) -> Outcome<Polynomial> {
        let levels = (0..ring.variable_count()).map(|variable| self.level_of(variable).unwrap_or(usize::MAX));
        renamed(polynomial, ring, &levels.collect::<Vec<_>>())
    }

    pub fn matrix(&self, formula: &Formula, basis: &mut Basis, budget: &mut Budget) -> Outcome<Matrix> {
        with_stack(|| match formula {
            Formula::Constant(truth) => Ok(Matrix::Constant(*truth)),
            Formula::Exists(_, body) | Formula::Forall(_, body) => self.matrix(body, basis, budget),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.matrix(part, basis, budget));
                Matrix::junction(matches!(formula, Formula::And(_)), parts)
            }
            Formula::Atom(polynomial, signs) => {
                match Formula::atom(renamed(polynomial, &self.ring, &self.variables)?, *signs) {
                    Formula::Atom(polynomial, signs) => Ok(Matrix::atom(basis.split(&polynomial, budget)?, signs)),
                    evident => self.matrix(&evident, basis, budget),
                }
            }
        })
    }
}
