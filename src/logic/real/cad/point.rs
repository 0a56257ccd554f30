//! Points with real algebraic coordinates, and the exact signs of polynomials there.
//!
//! An irrational coordinate is a simple root of a polynomial over the coordinates before it. Signs come from ball
//! arithmetic. Zero is recognised by Liouville's inequality: an algebraic number of degree `d` and logarithmic
//! height `h` is zero or at least `2^(-d*h)` in magnitude.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::algebra::{length_bits, level_of};
use crate::logic::real::formula::{Budget, Outcome, Stop};
use crate::number::flint::{Ball, Polynomial};

const FIRST_BITS: u32 = 64;
const MOST_BITS: u32 = 1 << 24;

pub struct Root {
    /// Its leading coefficient is not zero at the point, and no rational coordinate occurs in it.
    pub polynomial: Polynomial,
    pub level: usize,
    /// They hold no other root, and only ever move inwards.
    pub bounds: RefCell<[Rational; 2]>,
    /// The sign of the polynomial just above the root.
    pub slope: Ordering,
}

#[derive(Clone)]
pub enum Sample {
    Rational(Rational),
    Root(Rc<Root>),
}

impl Sample {
    pub fn bounds(&self) -> [Rational; 2] {
        match self {
            Sample::Rational(value) => [value.clone(), value.clone()],
            Sample::Root(root) => root.bounds.borrow().clone(),
        }
    }

    pub fn polynomial(&self) -> Option<&Polynomial> {
        match self {
            Sample::Rational(_) => None,
            Sample::Root(root) => Some(&root.polynomial),
        }
    }

    /// A bound on the degree over the earlier coordinates.
    pub fn degree(&self) -> u64 {
        match self {
            Sample::Rational(_) => 1,
            Sample::Root(root) => root.polynomial.degree(root.level),
        }
    }
}

/// Bounds for the number field of some coordinates: on its degree, and on that times the height of each.
struct Heights {
    degree: f64,
    weights: Vec<f64>,
}

impl Heights {
    /// A bound on the field's degree times the height of the polynomial's value. If its last variable is not among
    /// the coordinates, this bounds the field's degree times the sum of the heights of its roots instead.
    fn weight(&self, polynomial: &Polynomial) -> f64 {
        let degrees = polynomial.degrees();
        let of_powers: f64 = self.weights.iter().zip(degrees).map(|(weight, degree)| weight * degree as f64).sum();
        self.degree * length_bits(polynomial) + of_powers
    }

    fn weight_of_sample(&self, sample: &Sample) -> f64 {
        match sample {
            Sample::Rational(value) => self.degree * f64::from(size_of_rational(value)),
            Sample::Root(root) => self.weight(&root.polynomial),
        }
    }
}

pub fn size_of_rational(value: &Rational) -> u32 {
    value.numer().significant_bits() + value.denom().significant_bits()
}

/// Charges for products of balls.
fn spend_on_products(count: usize, bits: u32, budget: &mut Budget) -> Outcome<()> {
    if bits > MOST_BITS {
        return Err(Stop::OutOfReach);
    }
    budget.spend(1 + (count as f64 * (0.3 + (f64::from(bits) / 64.0).powf(1.5) / 200.0)) as u64)
}

/// The precision to try after `bits`, when about `enough` will settle the matter.
fn more_bits(bits: u32, enough: f64) -> u32 {
    (enough as u32).saturating_add(2 * FIRST_BITS).clamp(bits + bits / 2, 4 * bits)
}

fn width([low, high]: &[Rational; 2]) -> Rational {
    Rational::from(high - low)
}

/// A number `n` such that the interval is at most `2^-n` wide.
fn accuracy(bounds: &[Rational; 2]) -> i64 {
    let width = width(bounds);
    if width.is_zero() {
        return i64::MAX;
    }
    i64::from(width.denom().significant_bits()) - i64::from(width.numer().significant_bits()) - 1
}

/// The value and the derivative of the polynomial with these coefficients, from the highest down.
fn horner(coefficients: &[Ball], at: &Ball, bits: u32) -> [Ball; 2] {
    let zeros = [(); 2].map(|()| Ball::integer(&Integer::ZERO));
    coefficients.iter().fold(zeros, |[value, slope], coefficient| {
        [value.mul(at, bits).add(coefficient, bits), slope.mul(at, bits).add(&value, bits)]
    })
}

impl Root {
    /// One step of the interval Newton method and of bisection, from `eighths` of the way between the bounds.
    /// It tells whether they came much closer.
    fn narrow(&self, coefficients: &[Ball], eighths: u32, bits: u32) -> bool {
        let bounds = &mut *self.bounds.borrow_mut();
        let before = width(bounds);
        let cut = ((before.clone() * eighths) >> 3u32) + &bounds[0];
        let at = Ball::rational(&cut, bits);
        let [value, _] = horner(coefficients, &at, bits);
        let [_, slope] = horner(coefficients, &Ball::spanning(bounds, bits), bits);
        if let Some(sign) = value.real().sign().filter(|sign| sign.is_ne()) {
            bounds[usize::from(sign == self.slope)] = cut;
        }
        if slope.real().sign() == Some(self.slope)
            && let Some([low, high]) = at.add(&value.mul(&slope.recip(bits), bits).neg(), bits).real().interval()
        {
            *bounds = [low.max(bounds[0].clone()), high.min(bounds[1].clone())];
        }
        width(bounds) * 4u32 <= before * 3u32
    }
}

/// The first coordinates of a point.
#[derive(Default)]
pub struct Point(pub Vec<Sample>);

impl Point {
    /// A positive multiple of the polynomial with the rational coordinates put in.
    pub fn specialised(&self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Polynomial> {
        let mut tables = Vec::new();
        for (level, (sample, degree)) in self.0.iter().zip(polynomial.degrees()).enumerate() {
            if let (Sample::Rational(value), 1..) = (sample, degree) {
                let degree = u32::try_from(degree).map_err(|_| Stop::OutOfReach)?;
                let bits = size_of_rational(value).saturating_mul(degree);
                spend_on_products(2 * (polynomial.term_count() + degree as usize), bits, budget)?;
                let power = |k| value.numer().clone().pow(k) * value.denom().clone().pow(degree - k);
                tables.push((level, (0..=degree).map(power).collect::<Vec<Integer>>()));
            }
        }
        if tables.is_empty() {
            return Ok(polynomial.clone());
        }
        Ok(polynomial.ring().sum_of_terms(polynomial.terms().map(|(mut coefficient, mut exponents)| {
            for (level, powers) in &tables {
                coefficient *= &powers[std::mem::take(&mut exponents[*level]) as usize];
            }
            (coefficient, exponents)
        }))?)
    }

    /// Balls around the coefficients, from the highest down, of a specialised polynomial in the variable `level`.
    /// They hold for all values within the bounds of the earlier coordinates.
    pub fn coefficient_balls(
        &self,
        polynomial: &Polynomial,
        level: usize,
        bits: u32,
        budget: &mut Budget,
    ) -> Outcome<Vec<Ball>> {
        let mut tables = Vec::new();
        for (sample, degree) in self.0.iter().zip(polynomial.degrees()).take(level) {
            let mut powers: Vec<Ball> = Vec::new();
            if degree > 0 {
                spend_on_products(polynomial.term_count() + degree as usize + 8, bits, budget)?;
                self.refine(sample, bits, budget)?;
                powers.push(Ball::spanning(&sample.bounds(), bits));
                while powers.len() < degree as usize {
                    powers.push(powers[0].mul(&powers[powers.len() - 1], bits));
                }
            }
            tables.push(powers);
        }
        let mut sums: Vec<Ball> = (0..=polynomial.degree(level)).map(|_| Ball::integer(&Integer::ZERO)).collect();
        for (coefficient, exponents) in polynomial.terms() {
            let powers =
                tables.iter().zip(&exponents).filter_map(|(table, &k)| table.get((k as usize).checked_sub(1)?));
            let term = powers.fold(Ball::integer(&coefficient), |term, power| term.mul(power, bits));
            let sum = &mut sums[exponents.get(level).map_or(0, |&exponent| exponent as usize)];
            *sum = sum.add(&term, bits);
        }
        sums.reverse();
        Ok(sums)
    }

    /// Brings the bounds of a coordinate, or of a candidate for the next, within `2^-bits` of each other.
    fn refine(&self, sample: &Sample, bits: u32, budget: &mut Budget) -> Outcome<()> {
        let Sample::Root(root) = sample else { return Ok(()) };
        let (mut guard, mut precision, mut eighths, mut coefficients) = (FIRST_BITS / 2, 0, 4, Vec::new());
        loop {
            let reached = accuracy(&root.bounds.borrow());
            if reached >= i64::from(bits) {
                return Ok(());
            }
            let wanted = (2 * reached.max(0) as u32).min(bits) + guard;
            spend_on_products(4 * sample.degree() as usize + 20, wanted, budget)?;
            if wanted > precision {
                precision = wanted + FIRST_BITS / 2;
                coefficients = self.coefficient_balls(&root.polynomial, root.level, precision, budget)?;
            }
            if !root.narrow(&coefficients, eighths, precision) {
                // The cut may have hit the root, so the next is made elsewhere.
                (guard, eighths) = (2 * guard, 7 - eighths);
            }
        }
    }

    /// The heights of the coordinates on which these polynomials depend, directly or not.
    fn heights<'a>(&'a self, polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Heights {
        let mut needed: Vec<&Polynomial> = polynomials.into_iter().collect();
        let mut is_needed = vec![false; self.0.len()];
        for (level, sample) in self.0.iter().enumerate().rev() {
            is_needed[level] = needed.iter().any(|polynomial| polynomial.degree(level) > 0);
            needed.extend(sample.polynomial().filter(|_| is_needed[level]));
        }
        let mut heights = Heights { degree: 1.0, weights: Vec::new() };
        for (sample, is_needed) in self.0.iter().zip(is_needed) {
            let (degree, weight) =
                if is_needed { (sample.degree() as f64, heights.weight_of_sample(sample)) } else { (1.0, 0.0) };
            heights.degree *= degree;
            heights.weights.iter_mut().for_each(|earlier| *earlier *= degree);
            heights.weights.push(weight);
        }
        heights
    }

    /// The sign of a polynomial in the point's variables. Unless it is zero, it holds afterwards for all values
    /// within the bounds of the coordinates.
    pub fn sign(&self, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Ordering> {
        let polynomial = self.specialised(polynomial, budget)?;
        if polynomial.is_constant() {
            return Ok(polynomial.coefficient_at(0).cmp0());
        }
        let mut bits = FIRST_BITS;
        loop {
            let value = self.coefficient_balls(&polynomial, self.0.len(), bits, budget)?.swap_remove(0);
            if let Some(sign) = value.real().sign() {
                return Ok(sign);
            }
            if bits == FIRST_BITS {
                for defining in self.0.iter().filter_map(Sample::polynomial) {
                    if polynomial.exact_quotient(defining)?.is_some() {
                        return Ok(Ordering::Equal);
                    }
                }
            }
            let gap = self.heights([&polynomial]).weight(&polynomial) + 2.0;
            if gap < f64::from(MOST_BITS) && value.real().is_below(-gap as i64) {
                return Ok(Ordering::Equal);
            }
            bits = more_bits(bits, gap);
        }
    }

    /// The sign of a polynomial when `sample` is the next coordinate.
    pub fn sign_with(&self, sample: &Sample, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Ordering> {
        Point(self.0.iter().chain([sample]).cloned().collect()).sign(polynomial, budget)
    }

    /// Whether the first `count` coordinates make a polynomial zero, whatever the others are.
    pub fn nullifies(&self, count: usize, polynomial: &Polynomial, budget: &mut Budget) -> Outcome<bool> {
        let Some(level) = level_of(polynomial).filter(|&level| level >= count) else {
            return Ok(self.sign(polynomial, budget)?.is_eq());
        };
        for (_, coefficient) in polynomial.coefficients(level) {
            if !self.nullifies(count, &coefficient, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The order of two candidates for the next coordinate. If they differ, their bounds are disjoint afterwards.
    pub fn compare(&self, a: &Sample, b: &Sample, budget: &mut Budget) -> Outcome<Ordering> {
        let mut bits = 4;
        loop {
            budget.spend(1)?;
            let (first, second) = (a.bounds(), b.bounds());
            if first[1] < second[0] {
                return Ok(Ordering::Less);
            } else if first[0] > second[1] {
                return Ok(Ordering::Greater);
            }
            let heights = self.heights(a.polynomial().into_iter().chain(b.polynomial()));
            let (m, n) = (a.degree() as f64, b.degree() as f64);
            let gap = heights.degree * m * n + n * heights.weight_of_sample(a) + m * heights.weight_of_sample(b) + 2.0;
            if accuracy(&first).min(accuracy(&second)) as f64 > gap {
                return Ok(Ordering::Equal);
            }
            bits = more_bits(bits, gap);
            self.refine(a, bits, budget)?;
            self.refine(b, bits, budget)?;
        }
    }
}
