//! The decomposition of the free variables' space, refined until the signs of its factors tell true cells from
//! false ones (Hong 1992; Brown 1999).

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::cover::{Row, shortest_description};
use super::matrix::Matrix;
use super::projection::{Factor, FactorSet};
use super::search::Search;
use crate::lisp::with_stack;
use crate::logic::real::formula::{Formula, Outcome, Stop};
use crate::number::flint::{Polynomial, Ring};

/// A cell of the free variables' space.
#[derive(Clone, Default)]
struct Leaf {
    /// Its place in the stack of each level.
    path: Vec<usize>,
    signs: Vec<Ordering>,
    truth: bool,
}

/// Pairs of a true and a false leaf with the same signs, the earlier first.
fn conflicts(leaves: &[Leaf]) -> Vec<[usize; 2]> {
    let mut latest = FxHashMap::default();
    let conflict = |index: usize| {
        let earlier: usize = latest.insert(&leaves[index].signs, index)?;
        (leaves[earlier].truth != leaves[index].truth).then_some([earlier, index])
    };
    (0..leaves.len()).filter_map(conflict).collect()
}

impl Search<'_> {
    /// Collects the leaves above the point, which lies in `base`. The factors are in the order of their levels.
    fn decompose(&mut self, matrix: &Matrix, factors: &[Factor], base: Leaf, leaves: &mut Vec<Leaf>) -> Outcome<()> {
        let level = self.point.0.len();
        if level == self.prefix.free_count {
            leaves.push(Leaf { truth: self.truth(matrix)?, ..base });
            return Ok(());
        }
        let here: Vec<Factor> = factors.iter().copied().filter(|factor| factor.level == level).collect();
        let mut below: Vec<Ordering> = Vec::new();
        for (place, cell) in self.point.stack(&here, &self.basis, self.budget)?.iter().enumerate() {
            self.budget.spend(5 + factors.len() as u64)?;
            self.point.0.push(cell.sample.clone());
            // A sign changes only at a root.
            let signs = here.iter().enumerate().map(|(index, factor)| match below.get(index) {
                Some(&sign) if sign.is_ne() && !cell.zeros.contains(factor) => Ok(sign),
                _ => cell.sign(*factor, &self.point, &self.basis, self.budget),
            });
            below = signs.collect::<Outcome<_>>()?;
            let mut leaf = base.clone();
            leaf.path.push(place);
            leaf.signs.extend(&below);
            let position = |factor| factors.binary_search(&factor).map_err(|_| Stop::OutOfReach);
            let rest = matrix.given(level, &mut |factor| Ok(leaf.signs[position(factor)?]))?;
            with_stack(|| self.decompose(&rest, factors, leaf, leaves))?;
            self.point.0.pop();
        }
        Ok(())
    }

    /// The factors of derivatives that help to tell the first leaf of `span` from the last. By Thom's lemma, enough
    /// derivatives of the factors with roots between them do.
    fn separators(&mut self, span: &[Leaf], factors: &[Factor]) -> Outcome<FactorSet> {
        self.budget.spend((span.len() * factors.len() / 64) as u64)?;
        let (first, last) = (&span[0], &span[span.len() - 1]);
        let level = first.path.iter().zip(&last.path).take_while(|(a, b)| a == b).count();
        let here = || (0..factors.len()).filter(|&index| factors[index].level == level);
        let with_roots = here().filter(|&index| span.iter().any(|leaf| leaf.signs[index] != first.signs[index]));
        // The sections of a factor that vanishes on the whole stack are those of its other partial derivatives.
        let nullified = here().filter(|&index| span.iter().all(|leaf| leaf.signs[index].is_eq()));
        let candidates = (with_roots.chain(here()).map(|index| (index, level)))
            .chain(nullified.flat_map(|index| (0..level).map(move |variable| (index, variable))));
        for (index, variable) in candidates {
            let derivative = self.basis.polynomial(factors[index]).derivative(variable);
            let found = self.basis.split(&derivative, self.budget)?.into_iter().map(|(factor, _)| factor);
            let new: FactorSet = found.filter(|factor| !factors.contains(factor)).collect();
            if !new.is_empty() {
                return Ok(new);
            }
        }
        Ok(FactorSet::new())
    }

    /// A quantifier-free equivalent, in `ring`, of the prenex formula.
    pub fn solution(&mut self, matrix: &Matrix, ring: &Ring) -> Outcome<Formula> {
        let mut set = matrix.factors();
        loop {
            self.basis.close(&mut set, 0, self.budget)?;
            set.retain(|factor| factor.level < self.prefix.free_count);
            let (factors, mut leaves) = (Vec::from_iter(set.iter().copied()), Vec::new());
            self.decompose(matrix, &factors, Leaf::default(), &mut leaves)?;
            let conflicts = conflicts(&leaves);
            if conflicts.is_empty() {
                let restored = factors.iter().map(|&factor| self.prefix.restored(self.basis.polynomial(factor), ring));
                let polynomials: Vec<Polynomial> = restored.collect::<Outcome<_>>()?;
                let rows: Vec<Row> = leaves.into_iter().map(|leaf| (leaf.signs, leaf.truth)).collect();
                return shortest_description(&polynomials, &rows, self.budget);
            }
            for [first, last] in conflicts {
                set.extend(self.separators(&leaves[first..=last], &factors)?);
            }
            if set.len() == factors.len() {
                return Err(Stop::OutOfReach);
            }
        }
    }
}
