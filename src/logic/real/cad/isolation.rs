//! The real roots of a polynomial above a point.

use std::cmp::Ordering;
use std::rc::Rc;

use rug::Rational;

use super::algebra::{factors, is_univariate, length_bits, renamed, resultant};
use super::point::{Point, Root, Sample};
use crate::lisp::with_stack;
use crate::logic::real::formula::{Budget, Outcome, Stop};
use crate::number::flint::{Polynomial, Ring, SquareFree};

fn root(polynomial: &Polynomial, level: usize, bounds: [Rational; 2], slope: Ordering) -> Sample {
    Sample::Root(Rc::new(Root { polynomial: polynomial.clone(), level, bounds: bounds.into(), slope }))
}

/// The roots, in order, of an irreducible polynomial in the variable `level` with a positive leading coefficient.
fn univariate_roots(polynomial: &Polynomial, level: usize, budget: &mut Budget) -> Outcome<Vec<Sample>> {
    let degree = polynomial.degree(level) as f64;
    if degree == 1.0 {
        return Ok(vec![Sample::Rational((-polynomial.coefficient_at(1), polynomial.coefficient_at(0)).into())]);
    }
    budget.spend((20.0 + degree * degree * (2.0 + (degree + length_bits(polynomial)) / 100.0)) as u64)?;
    let alone = SquareFree::factors_of(&renamed(polynomial, &Ring::new(1, None)?, &[level])?)?;
    let intervals: Vec<_> = alone.iter().flat_map(|(factor, _)| factor.real_roots(32)).collect();
    let count = intervals.len();
    let slope = |index: usize| if (count - index) % 2 == 1 { Ordering::Greater } else { Ordering::Less };
    Ok(intervals.into_iter().enumerate().map(|(index, bounds)| root(polynomial, level, bounds, slope(index))).collect())
}

impl Point {
    /// The roots, in order, of a specialised irreducible polynomial whose leading coefficient is not zero here.
    pub fn roots(&self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Vec<Sample>> {
        let level = self.0.len();
        if is_univariate(polynomial) {
            return univariate_roots(polynomial, level, budget);
        }
        let leading = self.sign(&polynomial.leading_coefficient_in(level), budget)?;
        let bound = self.root_bound(polynomial, budget)?;
        self.roots_by_rolle(polynomial, leading, &bound, budget)
    }

    /// A power of two above the magnitude of every complex root, and so of the roots of all derivatives.
    fn root_bound(&self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Rational> {
        let mut bits = 64;
        loop {
            let coefficients = self.coefficient_balls(polynomial, self.0.len(), bits, budget)?;
            let scale = coefficients[0].recip(bits);
            // Fujiwara's bound is twice the largest k-th root of the k-th coefficient of the monic polynomial.
            let exponents = coefficients.iter().skip(1).zip(1..).map(|(coefficient, k)| {
                let [low, high] = coefficient.mul(&scale, bits).real().interval()?;
                Some(high.max(-low).ceil().numer().significant_bits().div_ceil(k))
            });
            if let Some(exponents) = exponents.collect::<Option<Vec<u32>>>() {
                return Ok(Rational::from(4) << exponents.into_iter().max().unwrap_or(0));
            }
            bits *= 2;
        }
    }

    /// Between two roots of its derivative a polynomial is monotonic. A multiple root is found as a simple root of
    /// some derivative, so no greatest common divisors are needed.
    fn roots_by_rolle(
        &self,
        polynomial: &Polynomial,
        leading: Ordering,
        bound: &Rational,
        budget: &mut Budget,
    ) -> Outcome<Vec<Sample>> {
        let (level, mut roots) = (self.0.len(), Vec::new());
        let degree = polynomial.degree(level);
        if degree == 0 {
            return Ok(roots);
        }
        budget.spend(degree * polynomial.term_count() as u64)?;
        let turns = with_stack(|| self.roots_by_rolle(&polynomial.derivative(level), leading, bound, budget))?;
        let (mut start, mut before) = (-bound.clone(), if degree % 2 == 1 { leading.reverse() } else { leading });
        for turn in turns {
            let sign = self.sign_with(&turn, polynomial, budget)?;
            let [low, high] = turn.bounds();
            if sign.is_eq() {
                roots.push(turn);
            } else if sign == before.reverse() {
                roots.push(root(polynomial, level, [start, low], sign));
            }
            (start, before) = (high, sign);
        }
        if leading == before.reverse() {
            roots.push(root(polynomial, level, [start, bound.clone()], leading));
        }
        Ok(roots)
    }

    /// A candidate for the next coordinate as a rational, or as a root of its minimal polynomial.
    pub fn standing_alone(&self, sample: &Sample, budget: &mut Budget) -> Outcome<Sample> {
        let (level, Some(mut polynomial)) = (self.0.len(), sample.polynomial().cloned()) else {
            return Ok(sample.clone());
        };
        polynomial = self.factor_with_root(&polynomial, sample, budget)?;
        for (earlier, coordinate) in self.0.iter().enumerate().rev() {
            if let Some(defining) = coordinate.polynomial().filter(|_| polynomial.degree(earlier) > 0) {
                let norm = resultant(&polynomial, defining, earlier, budget)?;
                polynomial = self.factor_with_root(&norm, sample, budget)?;
            }
        }
        for root in univariate_roots(&polynomial, level, budget)? {
            if self.compare(&root, sample, budget)?.is_eq() {
                return Ok(root);
            }
        }
        Err(Stop::OutOfReach)
    }

    fn factor_with_root(&self, polynomial: &Polynomial, sample: &Sample, budget: &mut Budget) -> Outcome<Polynomial> {
        for (factor, _) in factors(polynomial, budget)? {
            if !self.nullifies(self.0.len(), &factor, budget)? && self.sign_with(sample, &factor, budget)?.is_eq() {
                return Ok(factor);
            }
        }
        Err(Stop::OutOfReach)
    }
}
