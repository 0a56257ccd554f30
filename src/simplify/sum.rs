//! Sums: a number, then terms in the canonical order of what follows their numeric coefficients.
//!
//! One term joins a sum by binary search, and the result shares the terms after it. Many terms are
//! merge-sorted. Multiples of powers of one integer, such as `2^x` and `2^(x+1)`, also combine.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arithmetic::{mul, power, sub};
use super::numbers::{add_numbers, is_zero, multiply_numbers};
use super::power::plain_power;
use super::product::is_integer_power;
use crate::expr::{
    alike, alike_hash, alike1, canonical_order, merge_sort, order_parts, order_parts_and_one, power_parts, simp_form,
};
use crate::lisp::{ListBuilder, NIL, Res, Value, checkpoint, cons, list, sym, symbol};

/// Powers of an integer combine only if their exponents differ by no more than this.
const MOST_EXPONENT_GAP: i64 = 100_000;

/// A term without its numeric coefficient.
#[derive(Clone, Copy)]
enum Monomial<'a> {
    Factor(&'a Value),
    /// A list of two factors or more.
    Factors(&'a Value),
}

#[inline]
fn split_term(term: &Value) -> (Option<&Value>, Monomial<'_>) {
    let Some((_, factors)) = term.peek().filter(|_| term.is_op(sym::MTIMES)) else {
        return (None, Monomial::Factor(term));
    };
    match factors.peek() {
        Some((first, rest)) if first.is_number() => match rest.peek() {
            Some((only, end)) if end.is_nil() => (Some(first), Monomial::Factor(only)),
            _ => (Some(first), Monomial::Factors(rest)),
        },
        _ => (None, Monomial::Factors(factors)),
    }
}

#[inline]
fn order_monomials(a: Monomial, b: Monomial) -> Ordering {
    match (a, b) {
        (Monomial::Factor(x), Monomial::Factor(y)) => canonical_order(x, y),
        (Monomial::Factors(x), Monomial::Factor(y)) => order_parts_and_one(x, y, sym::MTIMES),
        (Monomial::Factor(x), Monomial::Factors(y)) => order_parts_and_one(y, x, sym::MTIMES).reverse(),
        (Monomial::Factors(x), Monomial::Factors(y)) => order_parts(x, y, sym::MTIMES),
    }
}

fn order_terms(a: &Value, b: &Value) -> Ordering {
    order_monomials(split_term(a).1, split_term(b).1)
}

fn coefficient(term: &Value) -> Value {
    split_term(term).0.cloned().unwrap_or(Value::int(1))
}

/// The base and exponent of a term that is a number times a power of an integer.
#[inline]
fn lone_power(term: &Value) -> Option<(&Value, &Value)> {
    match split_term(term).1 {
        Monomial::Factor(factor) if is_integer_power(factor) => power_parts(factor),
        _ => None,
    }
}

/// A key that is the same for the powers of one integer whose exponents differ by a number.
fn power_family((base, exponent): (&Value, &Value)) -> (u64, u64) {
    let hash = |term: &Value| if term.is_number() { 0 } else { alike_hash(term) };
    let symbolic = if exponent.is_op(sym::MPLUS) {
        exponent.peek_args().map(hash).fold(0, u64::wrapping_add)
    } else {
        hash(exponent)
    };
    (alike_hash(base), symbolic)
}

/// The sum of two multiples of powers of one integer as one term, if the exponents differ by a small integer.
fn join_powers(term: &Value, other: &Value) -> Res<Option<Value>> {
    let (Some((base, exponent)), Some((other_base, other_exponent))) = (lone_power(term), lone_power(other)) else {
        return Ok(None);
    };
    if !alike1(base, other_base) {
        return Ok(None);
    }
    let gap = sub(exponent, other_exponent)?;
    if gap.as_fixnum().is_none_or(|gap| gap.abs() > MOST_EXPONENT_GAP) {
        return Ok(None);
    }
    let scaled = multiply_numbers(&coefficient(term), &power(base, &gap)?)?;
    mul(&add_numbers(&scaled, &coefficient(other))?, &plain_power(base, other_exponent)).map(Some)
}

/// A sum under construction.
struct Sum {
    constant: Value,
    /// A sorted list.
    terms: Value,
    /// Expressions that are still to be added.
    pending: Vec<Value>,
}

impl Sum {
    /// Starts from a simplified expression.
    #[inline]
    fn new(start: &Value) -> Sum {
        let (constant, terms) = if start.is_op(sym::MPLUS) {
            let first = start.arg(0);
            if first.is_number() { (first, start.nthcdr(2)) } else { (Value::int(0), start.cdr()) }
        } else if start.is_number() {
            (start.clone(), NIL)
        } else {
            (Value::int(0), list![start])
        };
        Sum { constant, terms, pending: Vec::new() }
    }

    /// `term` with another coefficient, if that leaves it in its place among the terms.
    fn rescale(&mut self, term: &Value, coefficient: Value) -> Res<Option<Value>> {
        if is_zero(&coefficient) {
            if self.constant.is_int(0) {
                self.constant = coefficient;
            }
            return Ok(None);
        }
        let factors = match split_term(term).1 {
            Monomial::Factor(factor) => list![factor],
            Monomial::Factors(factors) => factors.clone(),
        };
        let is_single = factors.cdr().is_nil();
        let may_move = (is_single && factors.car().is_op(sym::MPLUS)) || factors.peek_iter().any(is_integer_power);
        if !may_move && !coefficient.is_int(1) {
            return Ok(Some(simp_form(sym::MTIMES, cons(coefficient, factors))));
        }
        let monomial = if is_single { factors.car() } else { simp_form(sym::MTIMES, factors) };
        if !may_move {
            return Ok(Some(monomial));
        }
        self.pending.push(mul(&coefficient, &monomial)?);
        Ok(None)
    }

    /// Replaces `removed` terms from `position` on by `term`.
    fn splice(&mut self, position: usize, removed: usize, term: Option<Value>) {
        let mut front = ListBuilder::new();
        let mut old = self.terms.peek_iter();
        front.extend(old.by_ref().take(position).cloned());
        front.extend(term);
        self.terms = front.finish_with(old.rest().nthcdr(removed));
    }

    /// Combines `term`, a multiple of a power of an integer, with a term that differs by a rational factor.
    fn merge_power(&mut self, term: &Value) -> Res<bool> {
        for (position, other) in self.terms.iter().enumerate() {
            if let Some(total) = join_powers(term, &other)? {
                self.pending.push(total);
                self.splice(position, 1, None);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn insert(&mut self, term: &Value) -> Res<()> {
        if lone_power(term).is_some() && self.merge_power(term)? {
            return Ok(());
        }
        match search(&self.terms, split_term(term).1) {
            Ok((position, like)) => {
                let total = self.rescale(&like, add_numbers(&coefficient(&like), &coefficient(term))?)?;
                self.splice(position, 1, total);
            }
            Err(position) => self.splice(position, 0, Some(term.clone())),
        }
        Ok(())
    }

    fn add(&mut self, expr: &Value) -> Res<()> {
        if expr.is_number() {
            self.constant = add_numbers(&self.constant, expr)?;
            Ok(())
        } else if expr.is_op(sym::MPLUS) {
            self.add_many(std::slice::from_ref(expr))
        } else {
            self.insert(expr)
        }
    }

    fn add_many(&mut self, exprs: &[Value]) -> Res<()> {
        let mut terms = self.terms.to_vec();
        for expr in exprs {
            if expr.is_op(sym::MPLUS) {
                expr.args().try_for_each(|term| self.gather(term, &mut terms))?;
            } else {
                self.gather(expr.clone(), &mut terms)?;
            }
        }
        let mut terms = self.join_related_powers(terms)?;
        merge_sort(&mut terms, &order_terms);
        let mut combined = ListBuilder::new();
        for like in terms.chunk_by(|a, b| match (split_term(a).1, split_term(b).1) {
            (Monomial::Factor(x), Monomial::Factor(y)) => alike1(x, y),
            (Monomial::Factors(x), Monomial::Factors(y)) => alike(x, y),
            _ => false,
        }) {
            if let [only] = like {
                combined.push(only.clone());
            } else {
                let total =
                    like.iter().try_fold(Value::int(0), |total, term| add_numbers(&total, &coefficient(term)))?;
                combined.extend(self.rescale(&like[0], total)?);
            }
        }
        self.terms = combined.finish();
        Ok(())
    }

    fn gather(&mut self, term: Value, terms: &mut Vec<Value>) -> Res<()> {
        if term.is_number() {
            self.constant = add_numbers(&self.constant, &term)?;
        } else {
            terms.push(term);
        }
        Ok(())
    }

    /// `terms` with the related powers of each integer joined. What may be related to another term but
    /// cannot be joined at once is set aside, to be added singly.
    fn join_related_powers(&mut self, terms: Vec<Value>) -> Res<Vec<Value>> {
        let mut places = FxHashMap::default();
        let mut kept = Vec::with_capacity(terms.len());
        for term in terms {
            let place = lone_power(&term).map(|parts| *places.entry(power_family(parts)).or_insert(kept.len()));
            match place.and_then(|place| kept.get_mut(place)) {
                None => kept.push(term),
                Some(other) => match join_powers(&term, other)?.filter(|total| lone_power(total).is_some()) {
                    Some(total) => *other = total,
                    None => self.pending.push(term),
                },
            }
        }
        self.pending.reverse();
        Ok(kept)
    }

    fn finish(mut self) -> Res {
        while let Some(expr) = self.pending.pop() {
            checkpoint()?;
            self.add(&expr)?;
        }
        Ok(match self.terms.peek() {
            None => self.constant,
            Some(_) if !is_zero(&self.constant) => simp_form(sym::MPLUS, cons(self.constant, self.terms)),
            Some((only, rest)) if rest.is_nil() => only.clone(),
            Some(_) => simp_form(sym::MPLUS, self.terms),
        })
    }
}

/// The position of the term with the given monomial and that term, or the position for it.
fn search(terms: &Value, monomial: Monomial) -> Result<(usize, Value), usize> {
    let terms = SmallVec::<[&Value; 64]>::from_iter(terms.peek_iter());
    let (mut low, mut high) = (0, terms.len());
    while low < high {
        let middle = low.midpoint(high);
        match order_monomials(split_term(terms[middle]).1, monomial) {
            Ordering::Less => low = middle + 1,
            Ordering::Greater => high = middle,
            Ordering::Equal => return Ok((middle, terms[middle].clone())),
        }
    }
    Err(low)
}

/// The sum of simplified expressions.
pub(super) fn sum_of(terms: &[Value]) -> Res {
    if terms.iter().any(is_negated_sum) && symbol!("$NEGDISTRIB").is_set() {
        let opened =
            |term: &Value| if is_negated_sum(term) { mul(&term.arg(0), &term.arg(1)) } else { Ok(term.clone()) };
        return merged(&terms.iter().map(opened).collect::<Res<Vec<Value>>>()?);
    }
    merged(terms)
}

/// Whether `term` is `-(a + b)`, as `factor` leaves it.
#[inline]
fn is_negated_sum(term: &Value) -> bool {
    let mut factors = term.peek_args();
    factors.next().is_some_and(|first| first.is_int(-1))
        && factors.next().is_some_and(|second| second.is_op(sym::MPLUS))
        && factors.next().is_none()
        && term.is_op(sym::MTIMES)
}

#[inline]
fn merged(terms: &[Value]) -> Res {
    let (first, others) = match terms {
        [] => return Ok(Value::int(0)),
        [term, sum] if sum.is_op(sym::MPLUS) && !term.is_op(sym::MPLUS) => (sum, std::slice::from_ref(term)),
        [first, others @ ..] => (first, others),
    };
    let mut sum = Sum::new(first);
    if others.len() <= 3 {
        others.iter().try_for_each(|term| sum.add(term))?;
    } else {
        sum.add_many(others)?;
    }
    sum.finish()
}
