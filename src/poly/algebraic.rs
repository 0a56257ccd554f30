//! What the option `algebraic` adds: further relations, denominators without radicals, and common divisors
//! over an algebraic extension. Inverses come from the extended Euclidean algorithm.

use super::relations::{Relation, reduce};
use super::{Domain, Fraction};
use crate::lisp::{Res, Value, call, checkpoint, symbol};
use crate::number::flint::Polynomial;

pub(super) fn is_algebraic() -> bool {
    symbol!("$ALGEBRAIC").is_set()
}

/// What a power of `kernel` equals, and the exponent, if `tellrat` or a property of a constant says so.
pub(super) fn known_relation(kernel: &Value) -> Res<Option<(Value, u64)>> {
    let relation = call(symbol!("KERNEL-RELATION"), std::slice::from_ref(kernel))?;
    Ok(relation.uncons().and_then(|(degree, value)| Some((value, u64::try_from(degree.as_fixnum()?).ok()?))))
}

/// The relations of a domain. Their variables are the generators of the extension.
pub(super) struct Extension<'a>(&'a [Relation]);

impl Extension<'_> {
    /// None unless `algebraic` is true and some kernel is algebraic.
    pub fn of(domain: &Domain) -> Option<Extension<'_>> {
        (!domain.relations().is_empty() && is_algebraic()).then(|| Extension(domain.relations()))
    }

    fn times(&self, a: &Polynomial, b: &Polynomial) -> Res<Polynomial> {
        reduce(a.mul(b)?, self.0)
    }

    /// An equal fraction whose denominator is free of one generator; none if that is a divisor of zero.
    fn without_generator_below(&self, e: &Fraction, relation: &Relation) -> Res<Option<Fraction>> {
        let (ring, variable) = (e.denominator.ring(), relation.variable);
        let minimal = ring.power_of_variable(variable, relation.degree)?.sub(&relation.value);
        // In each pair, the first is the second times the denominator, modulo the minimal polynomial.
        let (mut this, mut next) = ((minimal, ring.zero()), (e.denominator.clone(), ring.one()));
        while next.0.degree(variable) > 0 {
            checkpoint()?;
            let division = this.0.divided_in(&next.0, variable)?;
            let multiplier = this.1.mul(&division.scale)?.sub(&division.quotient.mul(&next.1)?);
            let [_, remainder, multiplier] = division.remainder.gcd_and_cofactors(&multiplier)?;
            this = std::mem::replace(&mut next, (remainder, multiplier));
            if next.0.is_zero() {
                return Ok(None);
            }
        }
        let norm = self.times(&e.denominator, &next.1)?;
        if norm.is_zero() || norm.degree(variable) > 0 {
            return Ok(None);
        }
        Fraction::new(self.times(&e.numerator, &next.1)?, norm).map(Some)
    }

    /// `e` without those generators in its denominator that `is_wanted` picks, as far as that can be.
    fn rationalized(&self, mut e: Fraction, is_wanted: impl Fn(&Polynomial, usize) -> bool) -> Res<Fraction> {
        let mut left: Vec<&Relation> = self.0.iter().collect();
        while let Some(position) = left.iter().rposition(|relation| is_wanted(&e.denominator, relation.variable)) {
            e = self.without_generator_below(&e, left.remove(position))?.unwrap_or(e);
        }
        Ok(e)
    }

    pub fn without_generators_below(&self, e: Fraction) -> Res<Fraction> {
        self.rationalized(e, |denominator, variable| denominator.degree(variable) > 0)
    }

    /// The reduced fraction `e` in its normal form. While `ratalgdenom` is true, no generator is the main
    /// variable or a factor of the denominator.
    pub fn normal_form(&self, mut e: Fraction) -> Res<Fraction> {
        if e.denominator.is_constant() {
            return Ok(e);
        }
        let method = symbol!("$GCD").value_or_nil();
        if [symbol!("$SUBRES"), symbol!("$RED"), symbol!("$ALGEBRAIC")].into_iter().any(|name| method.is(name)) {
            let common = self.gcd(&e.numerator, &e.denominator)?;
            if self.main_variable(&common).is_some() {
                e = self.quotient(&e.numerator, &common)?.div(&self.quotient(&e.denominator, &common)?)?;
            }
        }
        if !symbol!("$RATALGDENOM").is_set() {
            return Ok(e);
        }
        self.rationalized(e, |denominator, variable| {
            denominator.main_variable() == Some(variable) || denominator.common_term().degree(variable) > 0
        })
    }

    fn quotient(&self, a: &Polynomial, b: &Polynomial) -> Res<Fraction> {
        self.without_generators_below(Fraction::new(a.clone(), b.clone())?)
    }

    /// The most significant variable of `polynomial` that no relation mentions.
    fn main_variable(&self, polynomial: &Polynomial) -> Option<usize> {
        let is_free = |variable| self.0.iter().all(|r| r.variable != variable && r.value.degree(variable) == 0);
        polynomial.degrees().iter().enumerate().position(|(variable, &degree)| degree > 0 && is_free(variable))
    }

    fn content(&self, polynomial: &Polynomial, variable: usize) -> Res<Polynomial> {
        let zero = polynomial.ring().zero();
        polynomial.coefficients(variable).iter().try_fold(zero, |content, (_, next)| self.gcd(&content, next))
    }

    /// The primitive part of a polynomial that is not zero, with no generator in its leading coefficient.
    fn primitive_part(&self, polynomial: &Polynomial, variable: usize) -> Res<Polynomial> {
        let primitive = self.quotient(polynomial, &self.content(polynomial, variable)?)?.numerator;
        let mut leading = primitive.clone();
        while let Some(main) = self.main_variable(&leading) {
            leading = leading.leading_coefficient_in(main);
        }
        Ok(self.quotient(&primitive, &leading)?.numerator)
    }

    /// The greatest common divisor, by a primitive remainder sequence.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Res<Polynomial> {
        let is_rational = self.0.iter().all(|relation| a.degree(relation.variable) + b.degree(relation.variable) == 0);
        let variable = self.main_variable(a).into_iter().chain(self.main_variable(b)).min();
        let Some(variable) = variable.filter(|_| !(is_rational || a.is_zero() || b.is_zero())) else {
            return Ok(a.gcd(b)?);
        };
        checkpoint()?;
        let content = self.gcd(&self.content(a, variable)?, &self.content(b, variable)?)?;
        let (mut this, mut next) = (self.primitive_part(a, variable)?, self.primitive_part(b, variable)?);
        while next.degree(variable) > 0 {
            checkpoint()?;
            let remainder = reduce(this.divided_in(&next, variable)?.remainder, self.0)?;
            if remainder.is_zero() {
                return self.times(&content, &next);
            }
            this = std::mem::replace(&mut next, self.primitive_part(&remainder, variable)?);
        }
        Ok(content)
    }
}
