//! Operations on polynomials that charge the budget before they start.
//!
//! The variables are numbered by their levels: a cell's coordinate 0 is chosen first.

use rug::Integer;

use crate::logic::real::formula::{Budget, Outcome};
use crate::number::flint::{Exponents, Polynomial, Ring};

/// The last variable that occurs.
pub fn level_of(polynomial: &Polynomial) -> Option<usize> {
    polynomial.degrees().iter().rposition(|&degree| degree > 0)
}

pub fn is_univariate(polynomial: &Polynomial) -> bool {
    polynomial.main_variable() == level_of(polynomial)
}

/// A bound on the binary logarithm of the sum of the coefficients' magnitudes.
pub fn length_bits(polynomial: &Polynomial) -> f64 {
    let length: Integer = (0..polynomial.term_count()).map(|index| polynomial.coefficient_at(index).abs()).sum();
    length.significant_bits().into()
}

/// The polynomial in `ring` whose variable `i` is the variable `sources[i]` of the given one.
pub fn renamed(polynomial: &Polynomial, ring: &Ring, sources: &[usize]) -> Outcome<Polynomial> {
    let moved = |old: Exponents| sources.iter().map(|&source| old.get(source).copied().unwrap_or(0)).collect();
    Ok(ring.sum_of_terms(polynomial.terms().map(|(coefficient, exponents)| (coefficient, moved(exponents))))?)
}

/// The irreducible factors, each with a positive leading coefficient, and their multiplicities.
pub fn factors(polynomial: &Polynomial, budget: &mut Budget) -> Outcome<Vec<(Polynomial, u64)>> {
    let degree: f64 = polynomial.degrees().iter().map(|&degree| degree as f64).sum();
    let size = (polynomial.term_count() as f64 + degree) * (1.0 + length_bits(polynomial) / 128.0);
    budget.spend((15.0 + size * degree * (0.5 + degree / 200.0)) as u64)?;
    Ok(polynomial.factors(false)?.powers)
}

pub fn resultant(a: &Polynomial, b: &Polynomial, variable: usize, budget: &mut Budget) -> Outcome<Polynomial> {
    let (m, n) = (a.degree(variable) as f64, b.degree(variable) as f64);
    let degrees = a.degrees().into_iter().zip(b.degrees()).enumerate().filter(|&(other, _)| other != variable);
    let spans: Vec<f64> = degrees.map(|(_, (d, e))| n * d as f64 + m * e as f64).filter(|&span| span > 0.0).collect();
    // The terms of a resultant fill a simplex rather than a box.
    let dense: f64 = spans.iter().zip(1..).map(|(span, index)| span / f64::from(index) + 1.0).product();
    let terms = dense.min((a.term_count() as f64).powf(n) * (b.term_count() as f64).powf(m));
    let words = 1.0 + (n * length_bits(a) + m * length_bits(b)) / 128.0;
    budget.spend((10.0 + m * n * (1.0 + terms.powf(1.6) * words / 100.0)) as u64)?;
    Ok(a.resultant(b, variable)?)
}
