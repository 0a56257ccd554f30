//! Linear constraints that hold between kernels and their parts.

use rug::{Float, Rational};

use super::functions::direction;
use super::linear::System;
use super::range::Range;
use super::reasoner::{Reasoner, number_value};
use crate::expr::{View, alike1};
use crate::lisp::{Res, Value, sym};
use crate::simplify::{add, mul, muln, neg, sub};

/// Monotony is tried between at most this many kernels.
const MOST_COMPARED: usize = 10;

/// The product of `factors` without the one at `index`.
fn cofactor(factors: &[Value], index: usize) -> Res {
    let others: Vec<Value> =
        factors.iter().enumerate().filter(|(at, _)| *at != index).map(|(_, f)| f.clone()).collect();
    muln(&others)
}

impl Reasoner {
    /// Relates powers, `abs`, `max`, `min`, `floor` and `ceiling` to their arguments.
    pub fn add_bounding_lemmas(&mut self, system: &mut System, kernel: &Value, reach: u8) -> Res<()> {
        let one = Value::int(1);
        match kernel.view() {
            View::Call(sym::MAX, mut parts) => parts.try_for_each(|part| system.relate(kernel, sym::MGEQP, &part)),
            View::Call(sym::MIN, mut parts) => parts.try_for_each(|part| system.relate(&part, sym::MGEQP, kernel)),
            View::Call(sym::FLOOR, _) if self.range(&kernel.arg(0), reach)?.is_some() => {
                system.relate(&kernel.arg(0), sym::MGEQP, kernel)?;
                system.relate(&add(kernel, &one)?, sym::MGREATERP, &kernel.arg(0))
            }
            View::Call(sym::CEILING, _) if self.range(&kernel.arg(0), reach)?.is_some() => {
                system.relate(kernel, sym::MGEQP, &kernel.arg(0))?;
                system.relate(&add(&kernel.arg(0), &one)?, sym::MGREATERP, kernel)
            }
            View::Power(base, exponent) if !base.is_number() => {
                let positive = self.range(&base, reach)?.filter(Range::is_positive);
                let (Some(below), Some(above)) = (positive, self.range(&exponent, reach)?) else { return Ok(()) };
                let order = below.plus(&Range::point(-1)).times(&above.plus(&Range::point(-1)));
                system.confine(&sub(kernel, &base)?, &order.signs())
            }
            View::Call(sym::MABS, _) => self.bound_by_magnitude(system, kernel, &kernel.arg(0), reach),
            View::Product(factors) => {
                let factors: Vec<Value> = factors.collect();
                let Some(at) = factors.iter().position(|factor| factor.is_op(sym::MABS)) else { return Ok(()) };
                let scale = cofactor(&factors, at)?;
                if self.range(&scale, reach)?.is_some_and(|range| !range.may_be_negative()) {
                    self.bound_by_magnitude(system, kernel, &mul(&scale, &factors[at].arg(0))?, reach)?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn bound_by_magnitude(&mut self, system: &mut System, magnitude: &Value, value: &Value, reach: u8) -> Res<()> {
        if self.range(value, reach)?.is_some() {
            system.relate(magnitude, sym::MGEQP, value)?;
            system.relate(magnitude, sym::MGEQP, &neg(value)?)?;
        }
        Ok(())
    }

    /// Works back from the range of a kernel to its base, its factors or its argument.
    pub fn add_bounds_of_parts(&mut self, system: &mut System, kernel: &Value, range: &Range, reach: u8) -> Res<()> {
        if reach == 0 {
            return Ok(());
        }
        match kernel.view() {
            View::Power(base, exponent)
                if base.is(sym::E) && range.is_positive() && self.range(&exponent, reach)?.is_some() =>
            {
                system.confine(&exponent, &range.increasing(self.bits, Float::ln_round))?;
            }
            View::Power(base, exponent) => {
                if let (Some(known), Some(exponent)) = (self.range(&base, reach)?, number_value(&exponent))
                    && let Some(bound) = self.range_of_base(range, &exponent, &known)
                {
                    system.confine(&base, &bound)?;
                }
            }
            View::Product(factors) => {
                let factors: Vec<Value> = factors.collect();
                for (at, factor) in factors.iter().enumerate() {
                    match self.range(&cofactor(&factors, at)?, reach)? {
                        Some(others) if !others.may_be_zero() || !range.may_be_zero() => {
                            system.confine(factor, &range.times(&others.reciprocal()))?;
                        }
                        _ => {}
                    }
                }
            }
            View::Call(sym::LOG, _) if range.has_bound() => {
                system.confine(&kernel.arg(0), &range.increasing(self.bits, Float::exp_round))?;
            }
            View::Call(sym::MABS, _) if !range.may_be_zero() => {
                system.relate(&kernel.arg(0), sym::NOTEQUAL, &Value::int(0))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Where a real base lies, given the range of its power and what is `known` of it already.
    fn range_of_base(&self, power: &Range, exponent: &Rational, known: &Range) -> Option<Range> {
        let degree = exponent.numer().as_abs().to_u32().filter(|&degree| degree > 0)?;
        if !exponent.is_integer() && known.may_be_negative() {
            return None;
        }
        let power = if exponent.is_negative() { power.reciprocal() } else { power.clone() };
        if degree % 2 == 1 {
            return Some(power.root(degree, self.bits).power(exponent.denom(), self.bits));
        }
        let size =
            power.intersection(&Range::above(0, false))?.root(degree, self.bits).power(exponent.denom(), self.bits);
        Some(match (known.may_be_negative(), known.may_be_positive()) {
            (false, _) => size,
            (_, false) => size.negated(),
            _ => size.hull(&size.negated()),
        })
    }

    /// Orders values of one monotone function by their arguments. One of each pair is among the
    /// first `own_kernels`.
    pub fn add_monotony_lemmas(&mut self, system: &mut System, own_kernels: usize, reach: u8) -> Res<()> {
        let kernels = (0..system.kernel_count()).filter_map(|index| Some((index, system.kernel(index)?)));
        let calls: Vec<(usize, Value)> = kernels.filter(|(_, kernel)| kernel.is_cons()).take(MOST_COMPARED).collect();
        for (at, (_, first)) in calls.iter().enumerate().take_while(|(_, call)| call.0 < own_kernels) {
            for (index, second) in &calls[at + 1..] {
                let reach = if *index < own_kernels { reach } else { reach - 1 };
                if let Some(order) = self.difference_by_monotony(first, second, reach)? {
                    system.confine(&sub(first, second)?, &order.signs())?;
                }
            }
        }
        Ok(())
    }

    /// A range with the signs of `first - second`.
    fn difference_by_monotony(&mut self, first: &Value, second: &Value, reach: u8) -> Res<Option<Range>> {
        let (a, b, slope) = match (first.view(), second.view()) {
            (View::Power(base, a), View::Power(other, b)) if alike1(&base, &other) => {
                let positive = self.range(&base, reach)?.filter(Range::is_positive);
                (a, b, positive.map(|range| range.plus(&Range::point(-1))))
            }
            (View::Power(a, exponent), View::Power(b, other)) if alike1(&exponent, &other) => {
                let odd = exponent.as_fixnum().is_some_and(|n| n > 0 && n % 2 == 1);
                let mut admitted =
                    |base| Res::Ok(self.range(base, reach)?.is_some_and(|r| odd || !r.may_be_negative()));
                let slope = if admitted(&a)? && admitted(&b)? { self.range(&exponent, reach)? } else { None };
                (a, b, slope)
            }
            (View::Call(op, _), View::Call(other, _)) if op == other && first.arg_count() == 1 => {
                let real =
                    second.arg_count() == 1 && self.range(first, reach)?.and(self.range(second, reach)?).is_some();
                let slope = direction(op).filter(|_| real).map(|rising| Range::point(if rising { 1 } else { -1 }));
                (first.arg(0), second.arg(0), slope)
            }
            _ => return Ok(None),
        };
        let Some(slope) = slope else { return Ok(None) };
        Ok(self.range(&sub(&a, &b)?, reach)?.map(|step| step.times(&slope)))
    }
}
