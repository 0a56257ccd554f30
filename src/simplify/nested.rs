//! Multiplying out deeply nested polynomials in symbols, such as determinants, in one pass on FLINT.
//!
//! Level by level, each term would be rebuilt once for every sum around it. Here a sum that several
//! parts share is converted once, and only the final terms are built.

use rustc_hash::FxHashMap;

use super::arithmetic::{addn, is_standard, muln, power};
use super::dispatch::Arguments;
use crate::expr::{View, canonical_order, merge_sort};
use crate::lisp::{Res, Value, checkpoint, sym, with_stack};
use crate::number::flint::{Polynomial, Ring};

/// With fewer levels of sums than this, multiplying out level by level is as fast.
const LEAST_DEPTH: usize = 4;
const MOST_VARIABLES: usize = 100;
/// A product with more pairs of terms than this is left to the general method, which can be interrupted.
const MOST_PAIRS: usize = 20_000_000;

/// The identity of a call.
fn address(call: &Value) -> *const Value {
    call.peek().map_or(std::ptr::null(), |(header, _)| header)
}

#[derive(Default)]
struct Survey {
    variables: Vec<Value>,
    depths: FxHashMap<*const Value, usize>,
}

impl Survey {
    /// The number of levels of sums in `e`, if it is a polynomial in symbols over the integers, with no
    /// power of anything but a symbol.
    fn depth(&mut self, e: &Value) -> Option<usize> {
        match e.view() {
            View::Integer => Some(0),
            View::Symbol(_) if self.variables.contains(e) => Some(0),
            View::Symbol(_) => {
                self.variables.push(e.clone());
                (self.variables.len() <= MOST_VARIABLES).then_some(0)
            }
            View::Power(base, exponent) if base.is_symbol() && exponent.as_fixnum()? > 0 => self.depth(&base),
            View::Product(_) => self.deepest_argument(e),
            View::Sum(_) => self.depths.get(&address(e)).copied().or_else(|| {
                let depth = self.deepest_argument(e)? + 1;
                self.depths.insert(address(e), depth);
                Some(depth)
            }),
            _ => None,
        }
    }

    fn deepest_argument(&mut self, e: &Value) -> Option<usize> {
        with_stack(|| e.peek_args().try_fold(0, |deepest, part| Some(self.depth(part)?.max(deepest))))
    }
}

struct Conversion<'a> {
    ring: Ring,
    variables: &'a [Value],
    sums: FxHashMap<*const Value, Polynomial>,
}

impl Conversion<'_> {
    fn power(&self, variable: &Value, exponent: Option<i64>) -> Option<Polynomial> {
        let index = self.variables.iter().position(|known| known == variable)?;
        self.ring.power_of_variable(index, exponent?.unsigned_abs()).ok()
    }

    /// The polynomial of a surveyed expression; `None` if it is too large.
    fn polynomial(&mut self, e: &Value) -> Option<Polynomial> {
        with_stack(|| match e.view() {
            View::Integer => Some(self.ring.constant(&*e.as_integer()?)),
            View::Power(base, exponent) => self.power(&base, exponent.as_fixnum()),
            View::Product(_) => e.peek_args().try_fold(self.ring.one(), |product, factor| {
                let factor = self.polynomial(factor)?;
                (factor.term_count().saturating_mul(product.term_count()) <= MOST_PAIRS).then_some(())?;
                product.mul(&factor).ok()
            }),
            View::Sum(_) => self.sums.get(&address(e)).cloned().or_else(|| {
                let sum =
                    e.peek_args().try_fold(self.ring.zero(), |sum, term| Some(sum.add(&self.polynomial(term)?)))?;
                self.sums.insert(address(e), sum.clone());
                Some(sum)
            }),
            _ => self.power(e, Some(1)),
        })
    }
}

fn expression(polynomial: &Polynomial, variables: &[Value]) -> Res {
    let mut powers: FxHashMap<(usize, u64), Value> = FxHashMap::default();
    let mut terms = Vec::with_capacity(polynomial.term_count());
    for index in (0..polynomial.term_count()).rev() {
        checkpoint()?;
        let mut factors = Arguments::new();
        factors.push(polynomial.coefficient_at(index).into());
        for key in polynomial.exponents_at(index).into_iter().enumerate().rev().filter(|key| key.1 > 0) {
            let raised = match powers.get(&key) {
                Some(known) => known,
                None => &*powers.entry(key).or_insert(power(&variables[key.0], &(key.1 as i64).into())?),
            };
            factors.push(raised.clone());
        }
        terms.push(muln(&factors)?);
    }
    addn(&terms)
}

/// `e` multiplied out, if it is a deeply nested polynomial and arithmetic has no rules of the user's.
pub(super) fn expand_nested(e: &Value) -> Res<Option<Value>> {
    let mut survey = Survey::default();
    let is_plain = |op| is_standard(op) && op.get(sym::OPERS).is_none();
    if survey.depth(e).is_none_or(|depth| depth < LEAST_DEPTH)
        || ![sym::MPLUS, sym::MTIMES, sym::MEXPT].into_iter().all(is_plain)
    {
        return Ok(None);
    }
    let mut variables = survey.variables;
    merge_sort(&mut variables, &|a: &Value, b: &Value| canonical_order(b, a));
    let Ok(ring) = Ring::new(variables.len().max(1), None) else { return Ok(None) };
    let polynomial = Conversion { ring, variables: &variables, sums: FxHashMap::default() }.polynomial(e);
    polynomial.map(|polynomial| expression(&polynomial, &variables)).transpose()
}
