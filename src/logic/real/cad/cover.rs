//! Short formulas for a table of the sign vectors that occur. Those that do not occur may go either way.

use std::cmp::{Ordering, Reverse};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::real::formula::{Budget, Formula, Outcome, Signs, Stop};
use crate::number::flint::Polynomial;

/// The signs of all the polynomials on a cell, and the truth there.
pub type Row = (Vec<Ordering>, bool);
/// A conjunction of conditions on columns.
type Cube = Vec<(usize, Signs)>;

const RELATIONS: [Signs; 6] =
    [Signs::NONNEGATIVE, Signs::NONPOSITIVE, Signs::NONZERO, Signs::POSITIVE, Signs::NEGATIVE, Signs::ZERO];

fn covers(cube: &[(usize, Signs)], row: &[Ordering]) -> bool {
    cube.iter().all(|&(column, signs)| signs.contains(row[column]))
}

/// About how long a condition on the polynomial is to read.
fn length(polynomial: &Polynomial) -> usize {
    let occurrences = polynomial.terms().flat_map(|(_, exponents)| exponents).map(|exponent| exponent.min(2) as usize);
    4 + polynomial.term_count() + occurrences.sum::<usize>()
}

/// The rows to cover and those to avoid, and the columns that may be used, the simplest first.
struct Table<'a> {
    wanted: Vec<&'a [Ordering]>,
    unwanted: Vec<&'a [Ordering]>,
    columns: &'a [usize],
}

impl Table<'_> {
    fn is_implicant(&self, cube: &[(usize, Signs)]) -> bool {
        !self.unwanted.iter().any(|row| covers(cube, row))
    }

    /// A prime implicant around `seed`. Each condition is chosen to shut out many unwanted rows and few of `open`.
    fn implicant(&self, seed: &[Ordering], open: &[&[Ordering]], budget: &mut Budget) -> Outcome<Cube> {
        let (mut cube, mut kept, mut intruders) = (Cube::new(), open.to_vec(), self.unwanted.clone());
        while !intruders.is_empty() {
            budget.spend(((kept.len() + intruders.len()) * self.columns.len() / 64) as u64)?;
            let conditions = self.columns.iter().flat_map(|&column| RELATIONS.map(|signs| (column, signs)));
            let merit = |&condition: &(usize, Signs)| {
                let count = |rows: &[&[Ordering]]| rows.iter().filter(|row| covers(&[condition], row)).count();
                Reverse((intruders.len() - count(&intruders)) * count(&kept).pow(2))
            };
            let best = conditions.filter(|&condition| covers(&[condition], seed)).min_by_key(merit);
            cube.push(best.ok_or(Stop::OutOfReach)?);
            kept.retain(|row| covers(&cube, row));
            intruders.retain(|row| covers(&cube, row));
        }
        for index in (0..cube.len()).rev() {
            let (column, signs) = cube.remove(index);
            if !self.is_implicant(&cube) {
                cube.insert(index, (column, signs));
            }
        }
        for index in 0..cube.len() {
            for wider in RELATIONS {
                let narrow = cube[index].1;
                cube[index].1 = narrow.or(wider);
                if !self.is_implicant(&cube) {
                    cube[index].1 = narrow;
                }
            }
        }
        Ok(cube)
    }

    /// Implicants that cover the wanted rows, none of them needless.
    fn cover(&self, budget: &mut Budget) -> Outcome<Vec<Cube>> {
        let (mut cubes, mut open) = (Vec::new(), self.wanted.clone());
        while let Some(seed) = open.first() {
            let cube = self.implicant(seed, &open, budget)?;
            open.retain(|row| !covers(&cube, row));
            cubes.push(cube);
        }
        for index in (0..cubes.len()).rev() {
            budget.spend((self.wanted.len() * cubes.len() / 64) as u64)?;
            let cube = cubes.remove(index);
            if self.wanted.iter().any(|row| !cubes.iter().any(|other| covers(other, row))) {
                cubes.insert(index, cube);
            }
        }
        Ok(cubes)
    }
}

/// As few of the columns as still decide the truth, found by dropping the last ones first.
fn essential_columns(rows: &[&Row], mut columns: Vec<usize>, budget: &mut Budget) -> Outcome<Vec<usize>> {
    for index in (0..columns.len()).rev() {
        budget.spend((rows.len() * (columns.len() + 16) / 128) as u64)?;
        let (dropped, mut truths) = (columns.remove(index), FxHashMap::default());
        let is_needed = rows.iter().any(|(signs, truth)| {
            truths.insert(Vec::from_iter(columns.iter().map(|&column| signs[column])), *truth) == Some(!truth)
        });
        if is_needed {
            columns.insert(index, dropped);
        }
    }
    Ok(columns)
}

/// The disjunction of the cubes, with shared conditions taken out of brackets.
fn factored(mut cubes: Vec<Cube>, polynomials: &[Polynomial]) -> Formula {
    let mut parts = Vec::new();
    while !cubes.is_empty() {
        if cubes.iter().any(Vec::is_empty) {
            return Formula::Constant(true);
        }
        let uses = |condition: &(usize, Signs)| cubes.iter().filter(|cube| cube.contains(condition)).count();
        let conditions = cubes.iter().flatten().copied();
        let Some(shared) = conditions.min_by_key(|condition| (Reverse(uses(condition)), condition.0)) else { break };
        let mut inner: Vec<Cube>;
        (inner, cubes) = cubes.into_iter().partition(|cube| cube.contains(&shared));
        inner.iter_mut().for_each(|cube| cube.retain(|&condition| condition != shared));
        parts
            .push(Formula::all([Formula::atom(polynomials[shared.0].clone(), shared.1), factored(inner, polynomials)]));
    }
    Formula::any(parts)
}

/// The shortest of several formulas that have the truth of each row. Rows with equal signs must agree.
pub fn shortest_description(polynomials: &[Polynomial], rows: &[Row], budget: &mut Budget) -> Outcome<Formula> {
    let mut seen = FxHashSet::default();
    let mut rows: Vec<&Row> = rows.iter().filter(|&row| seen.insert(row)).collect();
    rows.sort_by_cached_key(|(signs, _)| signs.iter().filter(|sign| sign.is_eq()).count());
    let mut all = Vec::from_iter(0..polynomials.len());
    all.sort_by_cached_key(|&column| length(&polynomials[column]));
    let where_it_is = |truth| rows.iter().filter(|row| row.1 == truth).map(|row| row.0.as_slice()).collect();
    let mut candidates = Vec::new();
    for columns in [&essential_columns(&rows, all.clone(), budget)?, &all] {
        for truth in [true, false] {
            let table = Table { wanted: where_it_is(truth), unwanted: where_it_is(!truth), columns };
            let formula = factored(table.cover(budget)?, polynomials);
            candidates.push(if truth { formula } else { formula.negated() });
        }
    }
    let total = |formula: &Formula| formula.atoms().iter().map(|(polynomial, _)| length(polynomial)).sum::<usize>();
    candidates.into_iter().min_by_key(total).ok_or(Stop::OutOfReach)
}
