//! The polynomials that the simplifier has met, each analysed once, and what known signs say about theirs.

use std::cmp::Ordering;
use std::rc::Rc;

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::formula::{Budget, Outcome, Signs};
use crate::number::flint::{Exponents, Polynomial};

/// Beyond this total degree a sum is not factored, and no value is put into it.
const MOST_ANALYSED_DEGREE: u64 = 100;

/// The index of a polynomial in the table, and the signs that it may have.
pub type Fact = (usize, Signs);

/// A primitive polynomial with a positive leading coefficient: a positive multiple of `term - bound`.
struct Entry {
    polynomial: Polynomial,
    /// The same number for all polynomials that differ only by a constant and a scale.
    term: usize,
    bound: Rational,
    /// The variable that the term is, if it is one.
    variable: Option<usize>,
    degrees: Exponents,
    total_degree: u64,
    monomials: Vec<(Ordering, Exponents)>,
    /// Whether it is a quadratic in one variable without a real root.
    is_definite: bool,
    factors: Option<Rc<[(usize, u64)]>>,
}

#[derive(Default)]
pub struct SignTable {
    entries: Vec<Entry>,
    terms: FxHashMap<Vec<(Integer, Exponents)>, usize>,
    indices: FxHashMap<(usize, Rational), usize>,
}

pub fn is_within(signs: Signs, others: Signs) -> bool {
    signs.and(others) == signs
}

/// The signs of a product.
fn product_signs(a: Signs, b: Signs) -> Signs {
    let when = |sign, signs| if a.contains(sign) { signs } else { Signs::NONE };
    when(Ordering::Greater, b).or(when(Ordering::Less, b.mirrored())).or(when(Ordering::Equal, Signs::ZERO))
}

fn power_signs(signs: Signs, exponent: u64) -> Signs {
    if exponent % 2 == 1 { signs } else { signs.or(signs.mirrored()).and(Signs::NONNEGATIVE) }
}

fn sum_signs(a: Signs, b: Signs) -> Signs {
    let strict = a.or(b).and(Signs::NONZERO);
    if strict == Signs::NONZERO { Signs::ALL } else { strict.or(a.and(b).and(Signs::ZERO)) }
}

/// The product, paid for from the budget.
pub fn multiply(a: &Polynomial, b: &Polynomial, budget: &mut Budget) -> Outcome<Polynomial> {
    let words = |p: &Polynomial| (p.term_count() * (1 + p.coefficient_at(0).significant_bits() as usize / 512)) as u64;
    budget.spend(1 + words(a).saturating_mul(words(b)) / 16)?;
    Ok(a.mul(b)?)
}

impl SignTable {
    /// The index of a polynomial in the form that `Formula::atom` gives it.
    pub fn index(&mut self, polynomial: &Polynomial) -> usize {
        let mut terms: Vec<_> = polynomial.terms().collect();
        let monomials: Vec<_> = terms.iter().map(|(c, exponents)| (c.cmp0(), exponents.clone())).collect();
        let constant = terms.pop_if(|(_, exponents)| exponents.iter().all(|&e| e == 0)).map(|(c, _)| c);
        let scale = terms.iter().fold(Integer::new(), |gcd, (c, _)| gcd.gcd(c)).max(Integer::from(1));
        terms.iter_mut().for_each(|(c, _)| c.div_exact_mut(&scale));
        let bound = Rational::from((-constant.unwrap_or_default(), scale));
        let (term_count, next) = (terms.len(), self.terms.len());
        let term = *self.terms.entry(terms).or_insert(next);
        *self.indices.entry((term, bound.clone())).or_insert_with(|| {
            let total = |exponents: &Exponents| exponents.iter().fold(0, |sum, &e| e.saturating_add(sum));
            let total_degree = monomials.iter().map(|(_, exponents)| total(exponents)).max().unwrap_or(0);
            let degrees = polynomial.degrees();
            let variable = degrees.iter().position(|&e| e == 1).filter(|_| term_count == 1 && total_degree == 1);
            let c = |index| polynomial.coefficient_at(index);
            let is_trinomial = total(&degrees) == 2 && degrees.contains(&2) && monomials.len() == 3;
            let is_definite = is_trinomial && c(1).square() < c(0) * c(2) * 4;
            self.entries.push(Entry {
                polynomial: polynomial.clone(),
                term,
                bound,
                variable,
                degrees,
                total_degree,
                monomials,
                is_definite,
                factors: None,
            });
            self.entries.len() - 1
        })
    }

    pub fn polynomial(&self, index: usize) -> &Polynomial {
        &self.entries[index].polynomial
    }

    pub fn mentions(&self, index: usize, variable: usize) -> bool {
        self.entries[index].degrees.get(variable).is_some_and(|&degree| degree > 0)
    }

    /// The factors with their multiplicities. Their product is the polynomial.
    pub fn factors(&mut self, index: usize, budget: &mut Budget) -> Outcome<Rc<[(usize, u64)]>> {
        let entry = &self.entries[index];
        if let Some(factors) = &entry.factors {
            return Ok(factors.clone());
        }
        let (size, degree) = (entry.monomials.len() as u64, entry.total_degree);
        let factors: Rc<[_]> = if degree == 1 || (size > 1 && degree > MOST_ANALYSED_DEGREE) {
            Rc::new([(index, 1)])
        } else {
            budget.spend(20 + size * degree.min(MOST_ANALYSED_DEGREE))?;
            let powers = entry.polynomial.factors(false)?.powers;
            powers.iter().map(|(base, exponent)| (self.index(base), *exponent)).collect()
        };
        for &(factor, _) in factors.iter() {
            self.entries[factor].factors = Some(Rc::new([(factor, 1)]));
        }
        self.entries[index].factors = Some(factors.clone());
        Ok(factors)
    }

    /// The signs that one fact leaves for a polynomial.
    pub fn implied(&self, (known, signs): Fact, index: usize) -> Signs {
        let (source, target) = (&self.entries[known], &self.entries[index]);
        if known == index {
            signs
        } else if source.term == target.term {
            sum_signs(signs, Signs::of(source.bound.cmp(&target.bound)))
        } else if !signs.contains(Ordering::Equal) && source.factors.iter().any(|f| f.iter().any(|f| f.0 == index)) {
            Signs::NONZERO
        } else {
            Signs::ALL
        }
    }

    /// The signs that the facts leave for each monomial of a polynomial.
    pub fn monomial_signs(&self, index: usize, facts: &[Fact]) -> impl Iterator<Item = Signs> {
        let entry = &self.entries[index];
        let mut variables = smallvec::SmallVec::<[Signs; 16]>::from_elem(Signs::ALL, entry.degrees.len());
        for &(known, signs) in facts {
            let source = &self.entries[known];
            if let Some(slot) = source.variable.and_then(|variable| variables.get_mut(variable)) {
                *slot = slot.and(sum_signs(signs, Signs::of(source.bound.cmp0())));
            }
        }
        entry.monomials.iter().map(move |(sign, exponents)| {
            let powers = exponents.iter().zip(&variables).filter(|(exponent, _)| **exponent > 0);
            powers.map(|(&exponent, &signs)| power_signs(signs, exponent)).fold(Signs::of(*sign), product_signs)
        })
    }

    /// The signs that the facts leave for a polynomial. This recognises trivial sums of squares.
    pub fn possible(&self, index: usize, facts: &[Fact]) -> Signs {
        if self.entries[index].is_definite {
            return Signs::POSITIVE;
        }
        let summed = self
            .monomial_signs(index, facts)
            .try_fold(Signs::ZERO, |sum, signs| Some(sum_signs(sum, signs)).filter(|&sum| sum != Signs::ALL));
        facts.iter().fold(summed.unwrap_or(Signs::ALL), |signs, &fact| signs.and(self.implied(fact, index)))
    }

    /// A positive multiple of the polynomial with one variable replaced by the value that a fact gives it.
    pub fn with_value(&self, index: usize, facts: &[Fact], budget: &mut Budget) -> Outcome<Option<Polynomial>> {
        let entry = &self.entries[index];
        let mut equations = facts.iter().filter(|fact| fact.1 == Signs::ZERO).map(|fact| &self.entries[fact.0]);
        let found = equations.find_map(|e| Some((e.variable.filter(|&v| self.mentions(index, v))?, &e.bound)));
        let Some((variable, value)) = found.filter(|_| entry.total_degree <= MOST_ANALYSED_DEGREE) else {
            return Ok(None);
        };
        let degree = entry.degrees[variable];
        let bits = u64::from(value.numer().significant_bits().max(value.denom().significant_bits()));
        budget.spend(entry.monomials.len() as u64 * (1 + bits * degree / 64))?;
        let power = |base: &Integer, exponent: u64| rug::ops::Pow::pow(base.clone(), exponent as u32);
        let terms = entry.polynomial.terms().map(|(coefficient, mut exponents)| {
            let exponent = std::mem::take(&mut exponents[variable]);
            (coefficient * power(value.numer(), exponent) * power(value.denom(), degree - exponent), exponents)
        });
        Ok(Some(entry.polynomial.ring().sum_of_terms(terms)?))
    }
}
