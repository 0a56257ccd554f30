//! Other forms of a sum, on which interval arithmetic loses less: a common factor taken out, a
//! square completed, and `abs`, `max` or `min` split into cases.

use rug::Rational;

use super::linear::split_coefficient;
use super::range::Range;
use super::reasoner::{FULL_REACH, Reasoner};
use crate::expr::{View, alike1};
use crate::lisp::{Res, Value, call, sym, symbol};
use crate::simplify::numbers::{from_rational, to_rational};
use crate::simplify::{add, addn, div, mul, muln, neg, power, sub};

/// Longer sums are not rewritten.
const MOST_TERMS: usize = 16;

/// A term as powers with rational exponents; its numeric coefficient is left out.
type Powers = Vec<(Value, Rational)>;

fn powers_of(term: &Value) -> Powers {
    let factors = if term.is_op(sym::MTIMES) { term.args().collect() } else { vec![term.clone()] };
    let split = |factor: Value| match factor.view() {
        View::Power(base, exponent) if exponent.is_rational() && !base.is_number() => {
            (base, to_rational(&exponent).unwrap_or_default())
        }
        _ => (factor, Rational::from(1)),
    };
    factors.into_iter().filter(|factor| !factor.is_number()).map(split).collect()
}

fn degree(powers: &Powers, base: &Value) -> Rational {
    powers.iter().find(|power| alike1(&power.0, base)).map(|power| power.1.clone()).unwrap_or_default()
}

impl Reasoner {
    /// Narrows the `range` of a real `sum` until its sign is settled.
    pub fn by_rewriting(&mut self, sum: &Value, mut range: Range) -> Res<Range> {
        let terms: Vec<Value> = sum.args().collect();
        if terms.len() > MOST_TERMS {
            return Ok(range);
        }
        let powers: Vec<Powers> = terms.iter().map(powers_of).collect();
        for method in [Self::by_common_factor, Self::by_completed_square, Self::by_cases] {
            if range.is_settled() {
                break;
            }
            if let Some(found) = method(self, &terms, &powers)? {
                range = range.narrowed(&found);
            }
        }
        Ok(range)
    }

    /// The range of a rewritten form, while the question can afford one.
    fn rewritten_range(&mut self, form: &Value) -> Res<Option<Range>> {
        let Some(left) = self.rewrites_left.checked_sub(1) else { return Ok(None) };
        self.rewrites_left = left;
        self.range(form, FULL_REACH)
    }

    /// Takes out the lowest power of each base, which also clears denominators.
    fn by_common_factor(&mut self, terms: &[Value], powers: &[Powers]) -> Res<Option<Range>> {
        let mut common: Powers = Vec::new();
        for (base, _) in powers.iter().flatten() {
            let lowest = powers.iter().map(|term| degree(term, base)).min().unwrap_or_default();
            if !lowest.is_zero()
                && degree(&common, base).is_zero()
                && (lowest.is_integer() || self.range(base, FULL_REACH)?.is_some_and(|range| range.is_positive()))
            {
                common.push((base.clone(), lowest));
            }
        }
        if common.is_empty() {
            return Ok(None);
        }
        let (mut factors, mut inverses) = (Vec::new(), Vec::new());
        for (base, exponent) in common {
            factors.push(power(&base, &from_rational(exponent.clone()))?);
            inverses.push(power(&base, &from_rational(-exponent))?);
        }
        let inverse = muln(&inverses)?;
        factors.push(addn(&terms.iter().map(|term| mul(term, &inverse)).collect::<Res<Vec<_>>>()?)?);
        self.rewritten_range(&muln(&factors)?)
    }

    /// Writes `a*v^2 + b*v + c` as `a*(v + b/(2*a))^2 + c - b^2/(4*a)`.
    fn by_completed_square(&mut self, terms: &[Value], powers: &[Powers]) -> Res<Option<Range>> {
        for (base, top) in powers.iter().flatten().filter(|(_, top)| top.is_integer() && top.numer().is_even()) {
            let half = Rational::from(top / 2);
            let degrees: Vec<Rational> = powers.iter().map(|term| degree(term, base)).collect();
            if !degrees.contains(&half) || !degrees.iter().all(|d| d == top || *d == half || d.is_zero()) {
                continue;
            }
            let coefficient = |wanted: &Rational| {
                let scale = power(base, &from_rational(-wanted.clone()))?;
                let chosen = terms.iter().zip(&degrees).filter(|(_, degree)| *degree == wanted);
                addn(&chosen.map(|(term, _)| mul(term, &scale)).collect::<Res<Vec<_>>>()?)
            };
            let (a, b, c) = (coefficient(top)?, coefficient(&half)?, coefficient(&Rational::new())?);
            let Some(leading) = self.range(&a, FULL_REACH)?.filter(|range| !range.may_be_zero()) else { continue };
            let shift = div(&b, &mul(&Value::int(2), &a)?)?;
            let rest = call(symbol!("$EXPAND"), &[sub(&c, &div(&mul(&b, &shift)?, &Value::int(2))?)?])?;
            let root = add(&power(base, &from_rational(half))?, &shift)?;
            if let (Some(root), Some(rest)) = (self.rewritten_range(&root)?, self.rewritten_range(&rest)?) {
                return Ok(Some(leading.times(&root.power(&2.into(), self.bits)).plus(&rest)));
            }
        }
        Ok(None)
    }

    /// Uses that `max(a, b) + c` is `max(a + c, b + c)`, and `abs(a)` is `max(a, -a)`.
    fn by_cases(&mut self, terms: &[Value], _: &[Powers]) -> Res<Option<Range>> {
        let mut range = Range::ALL;
        for (at, term) in terms.iter().enumerate() {
            let (coefficient, kernel) = split_coefficient(term).unwrap_or_else(|| (Rational::from(1), term.clone()));
            let cases = match kernel.view() {
                View::Call(sym::MAX | sym::MIN, cases) => cases.collect(),
                View::Call(sym::MABS, _) => vec![kernel.arg(0), neg(&kernel.arg(0))?],
                _ => continue,
            };
            let largest = kernel.is_op(sym::MIN) == coefficient.is_negative();
            let pick = if largest { Range::maximum } else { Range::minimum };
            let mut ranges = Vec::new();
            for case in &cases {
                let mut sum = terms.to_vec();
                sum[at] = mul(&from_rational(coefficient.clone()), case)?;
                ranges.extend(self.rewritten_range(&addn(&sum)?)?);
            }
            if ranges.len() == cases.len() {
                range = range.narrowed(&ranges.into_iter().reduce(|a, b| pick(&a, &b)).unwrap_or(Range::ALL));
            }
            if range.is_settled() {
                break;
            }
        }
        Ok(Some(range))
    }
}
