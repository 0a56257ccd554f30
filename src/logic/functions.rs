//! Estimates of function calls. A function speaks through the `:range` of its definition, its
//! `sign-function` property or its declarations.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::estimate::Estimate::{self, Complex, Imaginary, Real};
use super::facts::has_kind;
use super::range::{End, Range};
use super::range_rule::{Monotone, RangeRule};
use super::reasoner::{FULL_REACH, Reading, Reasoner};
use crate::expr::verb_of;
use crate::lisp::{Res, Symbol, Value, call, checkpoint, sym, symbol};
use crate::simplify::{add, div, sub};

/// Whether `op` increases (`true`) or decreases strictly wherever it is real.
pub fn direction(op: Symbol) -> Option<bool> {
    match RangeRule::of(op) {
        Some(RangeRule::Monotone(function)) => Some(function.increasing),
        _ if has_kind(op, symbol!("$INCREASING")) => Some(true),
        _ => has_kind(op, symbol!("$DECREASING")).then_some(false),
    }
}

impl Reasoner {
    pub fn function(&mut self, op: Symbol, expression: &Value, reach: u8) -> Res<Estimate> {
        let arguments = expression.args().map(|argument| Ok(self.estimate(&argument, reach)?.finite()));
        let arguments = arguments.collect::<Res<Vec<Estimate>>>()?;
        let all_real = arguments.iter().all(|argument| matches!(argument, Real(_)));
        let built_in = match (RangeRule::of(op), arguments.as_slice()) {
            (Some(RangeRule::Extremum { greatest }), _) if all_real => {
                let pick = if greatest { Range::maximum } else { Range::minimum };
                arguments.iter().cloned().filter_map(Estimate::real).reduce(|a, b| pick(&a, &b)).map(Real)
            }
            (Some(RangeRule::Extremum { .. }), _) if arguments.iter().all(Estimate::is_nonzero) => {
                Some(Complex { nonzero: true })
            }
            (Some(RangeRule::Remainder), [Real(_), Real(modulus)]) if modulus.is_positive() => {
                Some(Real(Range::new(End::new(0, false), End { open: true, ..modulus.high.clone() })))
            }
            (Some(RangeRule::Magnitude), [Real(range) | Imaginary(range)]) => Some(Real(range.magnitude())),
            (Some(RangeRule::Magnitude), [other]) => Some(Real(Range::above(0, other.is_nonzero()))),
            (Some(RangeRule::Conjugate), [Imaginary(range)]) => Some(Imaginary(range.negated())),
            (Some(RangeRule::Conjugate), [other]) => Some(other.clone()),
            (Some(RangeRule::Within(range)), _) => Some(Real(range)),
            (Some(_), [Real(range)]) => self.elementary(op, &expression.arg(0), range, reach)?,
            _ => None,
        };
        if let Some(estimate) = built_in {
            return Ok(estimate);
        }
        if op.get(symbol!("SIGN-FUNCTION")).is_some() {
            let complex = self.reading != Reading::Real;
            let sign = call(symbol!("APPLY-SIGN-FUNCTION"), &[expression.clone(), complex.into()])?;
            return Ok(sign.as_symbol().map_or(Estimate::ANY_REAL, Estimate::from_sign));
        }
        Ok(self.declared_function(op, expression, &arguments, all_real))
    }

    fn declared_function(&self, op: Symbol, expression: &Value, arguments: &[Estimate], all_real: bool) -> Estimate {
        let name = match op {
            sym::MQAPPLY => expression.arg(0).op().unwrap_or(op),
            sym::DERIVATIVE => return if all_real { Estimate::ANY_REAL } else { Estimate::ANYTHING },
            _ if op.get(sym::NOUN).is_some() && op.get(sym::DATA).is_none() => verb_of(op),
            _ => op,
        };
        if op.get(symbol!("REAL-VALUED")).is_some() {
            return Estimate::ANY_REAL;
        }
        if has_kind(name, symbol!("$POSFUN")) {
            return Estimate::from_sign(sym::POS);
        }
        match (arguments, direction(name)) {
            ([Real(range)], _) if range.is_zero() && has_kind(name, symbol!("$ODDFUN")) => Real(range.clone()),
            ([Real(range)], Some(increasing)) if has_kind(name, symbol!("$ODDFUN")) => {
                Real(if increasing { range.signs() } else { range.signs().negated() })
            }
            _ if !all_real && op.get(sym::OPERATORS).is_some() => Estimate::ANYTHING,
            _ => self.declared(name),
        }
    }

    /// The estimate of `op(argument)`, where `argument` lies in `range`, by the range rule of `op`.
    fn elementary(&mut self, op: Symbol, argument: &Value, range: &Range, reach: u8) -> Res<Option<Estimate>> {
        checkpoint()?;
        let Some(rule) = RangeRule::of(op) else { return Ok(None) };
        let mut range_of = |inner| -> Res<Option<Range>> {
            Ok(self.elementary(inner, argument, range, reach)?.and_then(Estimate::real))
        };
        Ok(Some(Real(match rule {
            RangeRule::Reciprocal(inner) => return Ok(range_of(inner)?.map(|range| Real(range.reciprocal()))),
            RangeRule::Quotient(top, bottom) => {
                return Ok(range_of(top)?.zip(range_of(bottom)?).map(|(a, b)| Real(a.times(&b.reciprocal()))));
            }
            RangeRule::Monotone(function) => return Ok(Some(self.monotone_image(&function, range))),
            RangeRule::AtReciprocal { inner, takes_zero } => {
                let Some(RangeRule::Monotone(function)) = RangeRule::of(inner) else { return Ok(None) };
                let mut reciprocal = range.reciprocal();
                if takes_zero && range.may_be_zero() {
                    reciprocal = reciprocal.hull(&Range::above(1, false));
                }
                return Ok(Some(self.monotone_image(&function, &reciprocal)));
            }
            RangeRule::Wave => self.wave(op, argument, range, reach)?,
            RangeRule::Valley(value) => range.magnitude().increasing(self.bits, value),
            RangeRule::Floor => range.floor(),
            RangeRule::Ceiling => range.negated().floor().negated(),
            RangeRule::Rounding => range.floor().hull(&range.negated().floor().negated()),
            RangeRule::Signum => {
                let unit = Range::between(-1, 1).narrowed(&range.signs());
                unit.integers().unwrap_or(unit)
            }
            RangeRule::Gamma { shift } => self.gamma(&range.plus(&Range::point(shift))),
            _ => return Ok(None),
        })))
    }

    fn monotone_image(&self, function: &Monotone, range: &Range) -> Estimate {
        let admitted = self.reading == Reading::Real || range.is_within(&function.domain);
        let Some(inside) = range.intersection(&function.domain).filter(|_| admitted) else {
            return Complex { nonzero: false };
        };
        let image = |range: &Range| match function.increasing {
            true => range.increasing(self.bits, function.value),
            false => range.decreasing(self.bits, function.value),
        };
        let nonzero = !inside.may_be_zero() && !inside.is_settled() && image(&Range::point(0)).is_zero();
        Real(image(&inside).without_zero_if(nonzero))
    }

    /// The gamma function falls up to 1.46, rises from 1.47, and exceeds 7/8 in between.
    fn gamma(&self, range: &Range) -> Range {
        if !range.is_positive() {
            Range::ALL.without_zero_if(true)
        } else if range.is_within(&Range::above((147, 100), false)) {
            range.increasing(self.bits, Float::gamma_round)
        } else if range.is_within(&Range::new(End::new(0, true), End::new((146, 100), false))) {
            range.decreasing(self.bits, Float::gamma_round)
        } else {
            Range::above((7, 8), true)
        }
    }

    /// The range of a sine or cosine.
    fn wave(&mut self, op: Symbol, argument: &Value, range: &Range, reach: u8) -> Res<Range> {
        if range.low.finite().is_none() || range.high.finite().is_none() {
            return Ok(Range::between(-1, 1));
        }
        let numeric = self.wave_over(op, range);
        if numeric.is_settled() || reach < FULL_REACH {
            return Ok(numeric);
        }
        // Bounds that are multiples of %pi are exact only as expressions.
        let pi = Value::from(sym::PI);
        let mut angle = if op == sym::SIN { argument.clone() } else { add(argument, &div(&pi, &Value::int(2))?)? };
        angle = add(&angle, &pi)?;
        for positive in [false, true, false] {
            let next = sub(&angle, &pi)?;
            if let (Some(past), Some(before)) = (self.range(&angle, reach)?, self.range(&next, reach)?)
                && !past.may_be_negative()
                && !before.may_be_positive()
            {
                let zero = past.may_be_zero() || before.may_be_zero();
                return Ok(numeric.narrowed(&Range::with_signs(!positive, zero, positive)));
            }
            angle = next;
        }
        Ok(numeric)
    }

    /// The values at the ends of a bounded range, and the extremes that may lie between them.
    fn wave_over(&self, op: Symbol, range: &Range) -> Range {
        let value = if op == sym::SIN { Float::sin_round } else { Float::cos_round };
        let range = range.increasing(self.bits, |_: &mut Float, _| Ordering::Equal);
        let at = |end: &End| {
            let bound = |round| end.through(self.bits, &value, Round::Nearest, round);
            Range::new(bound(Round::Down), bound(Round::Up))
        };
        let mut image = at(&range.low).hull(&at(&range.high));
        let turns = range.times(&self.pi().reciprocal()).times(&Range::point((1, 2)));
        let peak = if op == sym::SIN { -1 } else { 0 };
        for (quarters, extreme) in [(peak, 1), (peak - 2, -1)] {
            if turns.plus(&Range::point((quarters, 4))).integers().is_some() {
                image = image.hull(&Range::point(extreme));
            }
        }
        Range::new(image.low, image.high).narrowed(&Range::between(-1, 1))
    }
}
