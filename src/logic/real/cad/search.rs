//! The truth of a prenex formula above a point, by partial decomposition (Collins and Hong 1991).
//!
//! Each stack is cut only by the projection of the atoms that still matter above its base.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::matrix::Matrix;
use super::point::{Point, Sample};
use super::prenex::Prefix;
use super::projection::{Basis, at_level};
use super::stack::Cell;
use crate::lisp::with_stack;
use crate::logic::real::formula::{Budget, Outcome};

/// Values of the first of three or more variables that are tried before the last and dearest projection.
const GUESSES: [i32; 3] = [0, 1, -1];

pub struct Search<'a> {
    pub prefix: &'a Prefix,
    pub basis: Basis,
    pub budget: &'a mut Budget,
    pub point: Point,
    /// Whether cells with irrational samples are passed over. Then only a witness means anything.
    pub is_rational: bool,
    /// The last point at which the matrix was found to hold, whatever the further coordinates.
    pub witness: Vec<Sample>,
}

impl<'a> Search<'a> {
    pub fn new(prefix: &'a Prefix, budget: &'a mut Budget) -> Search<'a> {
        let (basis, point) = Default::default();
        Search { prefix, basis, budget, point, is_rational: false, witness: Vec::new() }
    }

    /// The truth above the point of a matrix that has no factors of the point's levels.
    pub fn truth(&mut self, matrix: &Matrix) -> Outcome<bool> {
        if let Matrix::Constant(truth) = *matrix {
            if truth {
                self.witness.clone_from(&self.point.0);
            }
            return Ok(truth);
        }
        let level = self.point.0.len();
        let quantifiers = &self.prefix.is_existential[level..];
        let sought = quantifiers[0];
        if level == 0 && quantifiers.len() > 2 {
            for guess in GUESSES {
                if self.truth_in(&Cell::sector(Rational::from(guess)), matrix)? == sought {
                    return Ok(sought);
                }
            }
        }
        let mut factors = matrix.factors();
        self.basis.close(&mut factors, level, self.budget)?;
        let mut cells = self.point.stack(&at_level(&factors, level), &self.basis, self.budget)?;
        // An open set that is not empty meets a sector.
        if quantifiers.iter().all(|&other| other == sought) && matrix.is_open_where(sought) {
            cells.retain(|cell| !cell.is_section);
        }
        cells.retain(|cell| !self.is_rational || cell.sample.polynomial().is_none());
        cells.sort_by_cached_key(Cell::difficulty);
        for cell in &cells {
            if self.truth_in(cell, matrix)? == sought {
                return Ok(sought);
            }
        }
        Ok(!sought)
    }

    fn truth_in(&mut self, cell: &Cell, matrix: &Matrix) -> Outcome<bool> {
        self.budget.spend(2)?;
        let (level, mut known) = (self.point.0.len(), FxHashMap::default());
        self.point.0.push(cell.sample.clone());
        let rest = matrix.given(level, &mut |factor| {
            let sign = match known.get(&factor) {
                Some(&sign) => sign,
                None => cell.sign(factor, &self.point, &self.basis, self.budget)?,
            };
            known.insert(factor, sign);
            Ok(sign)
        })?;
        let truth = with_stack(|| self.truth(&rest));
        self.point.0.pop();
        truth
    }
}
