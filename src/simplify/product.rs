//! Products: a numeric coefficient, then powers of distinct bases in the canonical order.
//!
//! A power of an integer takes in every factor of that integer from the coefficient, so that
//! `2*2^x` is `2^(x+1)` and `sqrt(2)/2` is `2^(-1/2)`.

use std::cmp::Ordering;

use rug::{Integer, Rational};
use rustc_hash::FxHashSet;

use super::arithmetic::{add, addn, neg, power};
use super::dispatch::Arguments;
use super::expand::{expand_product, is_expanding};
use super::numbers::{from_rational, is_zero, multiply_numbers, to_rational};
use crate::expr::{
    alike_hash, alike1, canonical_order, is_constant_atom, merge_sort, power_parts, simp_form, small_fraction,
};
use crate::lisp::{NIL, Res, Value, call, checkpoint, cons, list, sym, symbol};

/// With more factors than this, bases are looked up by their hashes.
const MOST_SCANNED_FACTORS: usize = 24;

/// Whether `factor` is a power of an integer other than -1.
#[inline]
pub(super) fn is_integer_power(factor: &Value) -> bool {
    power_parts(factor).is_some_and(|(base, _)| base.is_integer() && !base.is_int(-1))
}

#[inline]
fn base_of(factor: &Value) -> &Value {
    power_parts(factor).map_or(factor, |(base, _)| base)
}

#[inline]
fn exponent_of(factor: &Value) -> Value {
    power_parts(factor).map_or(Value::int(1), |(_, exponent)| exponent.clone())
}

/// Factors go in the order of their bases, but a power of a constant ranks as a whole.
#[inline]
fn order_factors(a: &Value, b: &Value) -> Ordering {
    fn rank(factor: &Value) -> &Value {
        power_parts(factor).map(|(base, _)| base).filter(|base| !is_constant_atom(base)).unwrap_or(factor)
    }
    canonical_order(rank(a), rank(b))
}

/// A product under construction.
struct Product {
    coefficient: Value,
    factors: Arguments,
    /// In a long product, which is sorted only at the end: the hashes of the bases seen.
    bases: Option<FxHashSet<u64>>,
}

impl Product {
    #[inline]
    fn multiply(&mut self, expr: &Value) -> Res<()> {
        if expr.is_number() {
            self.coefficient = multiply_numbers(&self.coefficient, expr)?;
            return Ok(());
        }
        if !expr.is_op(sym::MTIMES) {
            return self.insert(expr);
        }
        let is_first = self.factors.is_empty() && self.bases.is_none();
        for factor in expr.args() {
            if factor.is_number() {
                self.coefficient = multiply_numbers(&self.coefficient, &factor)?;
            } else if is_first {
                self.factors.push(factor);
            } else {
                self.insert(&factor)?;
            }
        }
        Ok(())
    }

    fn position_of(&self, base: &Value) -> Option<usize> {
        self.factors.iter().position(|factor| alike1(base_of(factor), base))
    }

    fn insert(&mut self, factor: &Value) -> Res<()> {
        let base = base_of(factor);
        let is_new = self.bases.as_mut().is_some_and(|bases| bases.insert(alike_hash(base)));
        if !is_new && let Some(position) = self.position_of(base) {
            return self.raise(position, &exponent_of(factor));
        }
        if self.bases.is_some() {
            self.factors.push(factor.clone());
        } else {
            let position = self
                .factors
                .iter()
                .rposition(|other| order_factors(factor, other).is_gt())
                .map_or(0, |before| before + 1);
            self.factors.insert(position, factor.clone());
        }
        Ok(())
    }

    /// Adds `increase` to the exponent of the factor at `position`.
    fn raise(&mut self, position: usize, increase: &Value) -> Res<()> {
        checkpoint()?;
        let old = self.factors.remove(position);
        let exponent = add(&exponent_of(&old), increase)?;
        if is_zero(&exponent) { Ok(()) } else { self.multiply(&power(base_of(&old), &exponent)?) }
    }

    /// Moves the powers of one integer base out of the coefficient; says whether there were any.
    fn absorb_coefficient(&mut self) -> Res<bool> {
        if self.coefficient.is_int(1) {
            return Ok(false);
        }
        let found = self
            .factors
            .iter()
            .enumerate()
            .filter(|(_, factor)| is_integer_power(factor))
            .find_map(|(position, factor)| Some((position, remove_powers(&self.coefficient, base_of(factor))?)));
        let Some((position, (rest, count))) = found else { return Ok(false) };
        self.coefficient = rest;
        self.raise(position, &count.into())?;
        Ok(true)
    }

    /// Rewrites one `u^2/abs(u)` as `abs(u)`, or `abs(u)/u^2` as `1/abs(u)`, for a real `u`.
    fn cancel_absolute_value(&mut self) -> Res<bool> {
        let found = self.factors.iter().filter(|factor| base_of(factor).is_op(sym::MABS)).find_map(|factor| {
            let direction = exponent_of(factor).as_fixnum().filter(|exponent| exponent.abs() == 1)?;
            let inner = &self.factors[self.position_of(&base_of(factor).arg(0))?];
            (exponent_of(inner).as_fixnum()? * direction <= -2).then(|| (base_of(factor).clone(), direction))
        });
        let Some((absolute, direction)) = found else { return Ok(false) };
        if call(symbol!("SQUARE-IS-ABSOLUTE-P"), &[absolute.arg(0)])?.is_nil() {
            return Ok(false);
        }
        for (base, increase) in [(absolute.arg(0), 2 * direction), (absolute, -2 * direction)] {
            if let Some(position) = self.position_of(&base) {
                self.raise(position, &increase.into())?;
            }
        }
        Ok(true)
    }

    fn finish(mut self) -> Res {
        if is_zero(&self.coefficient) {
            return Ok(self.coefficient);
        }
        while self.absorb_coefficient()? || self.cancel_absolute_value()? {}
        if self.bases.is_some() {
            merge_sort(&mut self.factors, &order_factors);
        }
        match self.factors.as_slice() {
            [] => return Ok(self.coefficient),
            [only] if self.coefficient.is_int(1) => return Ok(only.clone()),
            [sum] if self.coefficient.is_int(-1) && sum.is_op(sym::MPLUS) && symbol!("$NEGDISTRIB").is_set() => {
                return addn(&sum.args().map(|term| neg(&term)).collect::<Res<Arguments>>()?);
            }
            _ => {}
        }
        let factors = self.factors.drain(..).rev().fold(NIL, |rest, factor| cons(factor, rest));
        let product =
            simp_form(sym::MTIMES, if self.coefficient.is_int(1) { factors } else { list![self.coefficient; factors] });
        if symbol!("$SUMEXPAND").is_set() && product.peek_args().filter(|factor| factor.is_op(sym::SUM)).count() > 1 {
            return call(symbol!("MULTIPLY-SUMS"), &[product.cdr()]);
        }
        if is_expanding() { expand_product(product) } else { Ok(product) }
    }
}

/// Writes a rational `coefficient` as `rest*base^count`, if `base` divides either of its parts.
fn remove_powers(coefficient: &Value, base: &Value) -> Option<(Value, i64)> {
    if let (Some((p, q)), Some(base)) = (small_fraction(coefficient), base.as_fixnum())
        && (base.abs() < 2 || (p % base != 0 && q % base != 0))
    {
        return None;
    }
    let (mut numerator, mut denominator) = to_rational(coefficient)?.into_numer_denom();
    let base = base.as_integer().filter(|base| base.significant_bits() > 1)?;
    let magnitude = Integer::from(base.abs_ref());
    let count =
        i64::from(numerator.remove_factor_mut(&magnitude)) - i64::from(denominator.remove_factor_mut(&magnitude));
    if base.is_negative() && count % 2 != 0 {
        numerator = -numerator;
    }
    (count != 0).then(|| (from_rational(Rational::from((numerator, denominator))), count))
}

/// The product of simplified expressions.
pub(super) fn product_of(factors: &[Value]) -> Res {
    let bases = (factors.len() > MOST_SCANNED_FACTORS).then(FxHashSet::default);
    let mut product = Product { coefficient: Value::int(1), factors: Arguments::new(), bases };
    for factor in factors {
        product.multiply(factor)?;
    }
    product.finish()
}
