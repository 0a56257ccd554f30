//! Cylindrical algebraic decomposition.

use rug::Rational;

use super::formula::{Budget, Formula, Outcome, Stop};
use crate::number::flint::{Polynomial, Ring};

/// One coordinate of a point.
pub enum Coordinate {
    Rational(Rational),
    /// The only root between two bounds of an irreducible polynomial in that coordinate's variable alone.
    Root(Polynomial, [Rational; 2]),
}

/// The truth of a formula without free variables. Its quantifiers may stand anywhere.
pub fn decide(_formula: &Formula, _ring: &Ring, _budget: &mut Budget) -> Outcome<bool> {
    Err(Stop::OutOfReach)
}

/// A point, with a coordinate for each variable of the ring, at which a quantifier-free formula holds.
/// Rational points are preferred.
pub fn witness(_formula: &Formula, _ring: &Ring, _budget: &mut Budget) -> Outcome<Option<Vec<Coordinate>>> {
    Err(Stop::OutOfReach)
}

/// A short equivalent without quantifiers.
pub fn eliminate(_formula: &Formula, _ring: &Ring, _budget: &mut Budget) -> Outcome<Formula> {
    Err(Stop::OutOfReach)
}
