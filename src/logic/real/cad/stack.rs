//! Lifting: the cells into which some polynomials cut the line above a point.

use std::cmp::Ordering;

use rug::Rational;

use super::algebra::factors;
use super::point::{Point, Sample, size_of_rational};
use super::projection::{Basis, Factor};
use crate::logic::real::formula::{Budget, Outcome};
use crate::number::flint::Polynomial;

pub struct Cell {
    pub sample: Sample,
    pub is_section: bool,
    /// Factors that are known to vanish here.
    pub zeros: Vec<Factor>,
}

impl Cell {
    pub fn sector(sample: Rational) -> Cell {
        Cell { sample: Sample::Rational(sample), is_section: false, zeros: Vec::new() }
    }

    /// Cells that are cheap to work above come first in this order.
    pub fn difficulty(&self) -> (bool, bool, u64) {
        match &self.sample {
            Sample::Rational(value) => {
                (false, self.is_section, 2 * u64::from(size_of_rational(value)) + u64::from(value.is_negative()))
            }
            Sample::Root(_) => (true, true, self.sample.degree()),
        }
    }

    /// The sign of a factor at the point, whose last coordinate is this cell's sample.
    pub fn sign(&self, factor: Factor, point: &Point, basis: &Basis, budget: &mut Budget) -> Outcome<Ordering> {
        if self.zeros.contains(&factor) { Ok(Ordering::Equal) } else { point.sign(basis.polynomial(factor), budget) }
    }
}

/// The rational with the least denominator, and then magnitude, strictly between two bounds that may be missing.
fn simplest_between(low: Option<Rational>, high: Option<Rational>) -> Rational {
    let Some(mut low) = low.clone().filter(|low| !low.is_negative()) else {
        return match high.filter(|high| !high.is_positive()) {
            Some(high) => -simplest_between(Some(-high), low.map(|low| -low)),
            None => Rational::new(),
        };
    };
    let (mut high, mut quotients) = (high, Vec::new());
    let last = loop {
        let whole = low.clone().floor();
        let next = whole.clone() + 1u32;
        let Some(top) = high.filter(|high| *high <= next) else { break next };
        let fraction = low - &whole;
        (low, high) = ((top - &whole).recip(), (!fraction.is_zero()).then(|| fraction.recip()));
        quotients.push(whole);
    };
    quotients.into_iter().rev().fold(last, |tail, whole| whole + tail.recip())
}

impl Point {
    /// The specialised polynomial without the leading terms that vanish here.
    fn trimmed(&self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Polynomial> {
        let (level, mut rest) = (self.0.len(), self.specialised(polynomial, budget)?);
        while !rest.is_zero() {
            let leading = rest.leading_coefficient_in(level);
            if self.sign(&leading, budget)?.is_ne() {
                break;
            }
            rest = rest.sub(&leading.mul(&rest.ring().power_of_variable(level, rest.degree(level))?)?);
        }
        Ok(rest)
    }

    /// Lazard's evaluation of a polynomial that vanishes on the whole line: the first coefficient of its Taylor
    /// series at the point, in lexicographic order, that does not.
    fn lazard_residue(&self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Polynomial> {
        let mut residue = polynomial.clone();
        for level in 0..self.0.len() {
            while self.nullifies(level + 1, &residue, budget)? {
                budget.spend(residue.term_count() as u64)?;
                residue = residue.derivative(level);
            }
        }
        self.trimmed(&residue, budget)
    }

    /// Adds a root of the factors `zeros` to the sorted sections.
    fn insert(&self, sections: &mut Vec<Cell>, sample: Sample, zeros: &[Factor], budget: &mut Budget) -> Outcome<()> {
        let (mut low, mut high) = (0, sections.len());
        while low < high {
            let middle = (low + high) / 2;
            let section = &mut sections[middle];
            match self.compare(&sample, &section.sample, budget)? {
                Ordering::Less => high = middle,
                Ordering::Greater => low = middle + 1,
                Ordering::Equal => {
                    let cost = |sample: &Sample| (sample.degree(), sample.polynomial().map(Polynomial::term_count));
                    if cost(&sample) < cost(&section.sample) {
                        section.sample = sample;
                    }
                    section.zeros.extend(zeros);
                    return Ok(());
                }
            }
        }
        sections.insert(low, Cell { sample, is_section: true, zeros: zeros.to_vec() });
        Ok(())
    }

    /// The sectors and sections of factors of the next level, from the lowest up.
    pub fn stack(&self, cutting: &[Factor], basis: &Basis, budget: &mut Budget) -> Outcome<Vec<Cell>> {
        let (level, mut nullified) = (self.0.len(), Vec::new());
        let mut pieces: Vec<(Polynomial, Vec<Factor>)> = Vec::new();
        for &factor in cutting {
            let polynomial = basis.polynomial(factor);
            let mut here = self.trimmed(polynomial, budget)?;
            if here.is_zero() {
                nullified.push(factor);
                here = self.lazard_residue(polynomial, budget)?;
            }
            let powers = match here.degree(level) {
                0 => continue,
                _ if here == *polynomial => vec![(here, 1)],
                _ => factors(&here, budget)?,
            };
            for (piece, _) in powers.into_iter().filter(|(piece, _)| piece.degree(level) > 0) {
                match pieces.iter_mut().find(|(known, _)| *known == piece) {
                    Some((_, owners)) => owners.push(factor),
                    None => pieces.push((piece, vec![factor])),
                }
            }
        }
        let mut sections = Vec::new();
        for (piece, owners) in &pieces {
            for root in self.roots(piece, budget)? {
                self.insert(&mut sections, root, owners, budget)?;
            }
        }
        let mut cells: Vec<Cell> = Vec::new();
        for section in sections.into_iter().map(Some).chain([None]) {
            if let (Some(below), Some(above)) = (cells.last(), &section) {
                self.compare(&below.sample, &above.sample, budget)?;
            }
            let low = cells.last().map(|below| below.sample.bounds()).map(|[_, high]| high);
            let high = section.as_ref().map(|above| above.sample.bounds()).map(|[low, _]| low);
            cells.push(Cell::sector(simplest_between(low, high)));
            cells.extend(section);
        }
        cells.iter_mut().for_each(|cell| cell.zeros.extend(&nullified));
        Ok(cells)
    }
}
