//! Cylindrical algebraic decomposition.

mod algebra;
mod cover;
mod isolation;
mod matrix;
mod point;
mod prenex;
mod projection;
mod search;
mod solution;
mod stack;

use rug::Rational;

use super::formula::{Budget, Formula, Outcome};
use crate::lisp::with_stack;
use crate::number::flint::{Polynomial, Ring};
use point::{Point, Sample};
use prenex::Prefix;
use search::Search;

/// One coordinate of a point.
pub enum Coordinate {
    Rational(Rational),
    /// The only root between two bounds of an irreducible polynomial in that coordinate's variable alone.
    Root(Polynomial, [Rational; 2]),
}

/// The truth of a formula without free variables. Its quantifiers may stand anywhere.
pub fn decide(formula: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<bool> {
    if let Formula::And(parts) | Formula::Or(parts) = formula {
        let decisive = matches!(formula, Formula::Or(_));
        for part in parts {
            if with_stack(|| decide(part, ring, budget))? == decisive {
                return Ok(decisive);
            }
        }
        return Ok(!decisive);
    }
    let prefix = Prefix::of(formula, ring)?;
    let mut search = Search::new(&prefix, budget);
    let matrix = prefix.matrix(formula, &mut search.basis, search.budget)?;
    search.truth(&matrix)
}

/// A point, with a coordinate for each variable of the ring, at which a quantifier-free formula holds.
/// Rational points are preferred.
pub fn witness(formula: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<Option<Vec<Coordinate>>> {
    let prefix = Prefix::of(formula, ring)?;
    let mut search = Search::new(&prefix, budget);
    let matrix = prefix.matrix(formula, &mut search.basis, search.budget)?;
    search.is_rational = true;
    if !search.truth(&matrix)? {
        search.is_rational = false;
        if !search.truth(&matrix)? {
            return Ok(None);
        }
    }
    let samples = search.witness;
    let coordinate = |variable| {
        let Some(level) = prefix.level_of(variable).filter(|&level| level < samples.len()) else {
            return Ok(Coordinate::Rational(Rational::new()));
        };
        Ok(match Point(samples[..level].to_vec()).standing_alone(&samples[level], budget)? {
            Sample::Rational(value) => Coordinate::Rational(value),
            Sample::Root(root) => {
                Coordinate::Root(prefix.restored(&root.polynomial, ring)?, root.bounds.borrow().clone())
            }
        })
    };
    (0..ring.variable_count()).map(coordinate).collect::<Outcome<_>>().map(Some)
}

/// A short equivalent without quantifiers.
pub fn eliminate(formula: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<Formula> {
    let prefix = Prefix::of(formula, ring)?;
    let mut search = Search::new(&prefix, budget);
    let matrix = prefix.matrix(formula, &mut search.basis, search.budget)?;
    search.solution(&matrix, ring)
}
