//! The quantifier-free part of a prenex formula, in terms of the signs of irreducible factors.

use std::cmp::Ordering;

use super::projection::{Factor, FactorSet};
use crate::lisp::with_stack;
use crate::logic::real::formula::{Outcome, Signs};

pub enum Matrix {
    Constant(bool),
    /// The sign of a product of powers is one of these.
    Atom(Vec<(Factor, u64)>, Signs),
    /// A conjunction, or with `false` a disjunction.
    Junction(bool, Vec<Matrix>),
}

impl Matrix {
    pub fn atom(powers: Vec<(Factor, u64)>, signs: Signs) -> Matrix {
        let possible = match powers.iter().any(|(_, exponent)| exponent % 2 == 1) {
            true => Signs::ALL,
            false if powers.is_empty() => Signs::POSITIVE,
            false => Signs::NONNEGATIVE,
        };
        match signs.and(possible) {
            Signs::NONE => Matrix::Constant(false),
            allowed if allowed == possible => Matrix::Constant(true),
            _ => Matrix::Atom(powers, signs),
        }
    }

    /// Takes no more of the parts than are needed.
    pub fn junction(is_conjunction: bool, parts: impl Iterator<Item = Outcome<Matrix>>) -> Outcome<Matrix> {
        let mut kept = Vec::new();
        for part in parts {
            match part? {
                Matrix::Constant(truth) if truth == is_conjunction => {}
                decisive @ Matrix::Constant(_) => return Ok(decisive),
                open => kept.push(open),
            }
        }
        Ok(match kept.len() {
            0 | 1 => kept.pop().unwrap_or(Matrix::Constant(is_conjunction)),
            _ => Matrix::Junction(is_conjunction, kept),
        })
    }

    /// What is left when the signs of the factors of one level are put in.
    pub fn given(&self, level: usize, sign_of: &mut dyn FnMut(Factor) -> Outcome<Ordering>) -> Outcome<Matrix> {
        match self {
            Matrix::Constant(truth) => Ok(Matrix::Constant(*truth)),
            Matrix::Junction(is_conjunction, parts) => {
                with_stack(|| Matrix::junction(*is_conjunction, parts.iter().map(|part| part.given(level, sign_of))))
            }
            Matrix::Atom(powers, signs) => {
                let (mut signs, mut rest) = (*signs, Vec::new());
                for &(factor, exponent) in powers {
                    match (factor.level == level).then(|| sign_of(factor)).transpose()? {
                        None => rest.push((factor, exponent)),
                        Some(Ordering::Equal) => return Ok(Matrix::Constant(signs.contains(Ordering::Equal))),
                        Some(Ordering::Less) if exponent % 2 == 1 => signs = signs.mirrored(),
                        Some(_) => {}
                    }
                }
                Ok(Matrix::atom(rest, signs))
            }
        }
    }

    fn atoms(&self) -> Vec<(&[(Factor, u64)], Signs)> {
        let (mut atoms, mut waiting) = (Vec::new(), vec![self]);
        while let Some(matrix) = waiting.pop() {
            match matrix {
                Matrix::Constant(_) => {}
                Matrix::Atom(powers, signs) => atoms.push((powers.as_slice(), *signs)),
                Matrix::Junction(_, parts) => waiting.extend(parts),
            }
        }
        atoms
    }

    pub fn factors(&self) -> FactorSet {
        self.atoms().into_iter().flat_map(|(powers, _)| powers).map(|&(factor, _)| factor).collect()
    }

    /// Whether the points where it has this truth evidently form an open set.
    pub fn is_open_where(&self, truth: bool) -> bool {
        self.atoms().iter().all(|(_, signs)| signs.contains(Ordering::Equal) != truth)
    }
}
