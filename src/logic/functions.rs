//! Estimates of function calls. MPFR encloses the elementary functions; any other function speaks
//! through its declarations or its `sign-function` property.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::estimate::Estimate::{self, Complex, Imaginary, Real};
use super::facts::has_kind;
use super::range::{End, Range};
use super::reasoner::{FULL_REACH, Reading, Reasoner};
use crate::expr::verb_of;
use crate::lisp::{Res, Symbol, Value, call, sym, symbol};
use crate::simplify::{add, div, sub};

/// A function that is strictly monotone on the interval where it is real.
struct Monotone {
    domain: Range,
    increasing: bool,
    value: fn(&mut Float, Round) -> Ordering,
}

fn monotone(op: Symbol) -> Option<Monotone> {
    let rising = |domain, value| Some(Monotone { domain, increasing: true, value });
    let falling = |domain, value| Some(Monotone { domain, increasing: false, value });
    match op {
        sym::LOG => rising(Range::above(0, true), Float::ln_round as fn(&mut Float, Round) -> Ordering),
        sym::ACOS => falling(Range::between(-1, 1), Float::acos_round as fn(&mut Float, Round) -> Ordering),
        sym::ASIN => rising(Range::between(-1, 1), Float::asin_round),
        sym::ATAN => rising(Range::ALL, Float::atan_round),
        sym::SINH => rising(Range::ALL, Float::sinh_round),
        sym::TANH => rising(Range::ALL, Float::tanh_round),
        _ if op == symbol!("%ASINH") => rising(Range::ALL, Float::asinh_round),
        _ if op == symbol!("%ACOSH") => rising(Range::above(1, false), Float::acosh_round),
        _ if op == symbol!("%ATANH") => rising(Range::between(-1, 1), Float::atanh_round),
        _ if op == symbol!("%ERF") => rising(Range::ALL, Float::erf_round),
        _ if op == symbol!("%ERFC") => falling(Range::ALL, Float::erfc_round),
        _ => None,
    }
}

/// Whether `op` increases (`true`) or decreases strictly wherever it is real.
pub fn direction(op: Symbol) -> Option<bool> {
    match monotone(op) {
        Some(function) => Some(function.increasing),
        None if has_kind(op, symbol!("$INCREASING")) => Some(true),
        None => has_kind(op, symbol!("$DECREASING")).then_some(false),
    }
}

/// The function `f` for which `op(x)` is `1/f(x)`.
fn reciprocal_of(op: Symbol) -> Option<Symbol> {
    let pairs = [(sym::SEC, sym::COS), (sym::CSC, sym::SIN), (symbol!("%SECH"), sym::COSH)];
    let more = [(symbol!("%CSCH"), sym::SINH), (symbol!("%COTH"), sym::TANH)];
    pairs.into_iter().chain(more).find(|pair| pair.0 == op).map(|pair| pair.1)
}

/// The function `f` for which `op(x)` is `f(1/x)`.
fn of_reciprocal(op: Symbol) -> Option<Symbol> {
    let pairs = [(symbol!("%ASEC"), sym::ACOS), (symbol!("%ACSC"), sym::ASIN), (symbol!("%ASECH"), symbol!("%ACOSH"))];
    let more = [(symbol!("%ACSCH"), symbol!("%ASINH")), (symbol!("%ACOTH"), symbol!("%ATANH"))];
    pairs.into_iter().chain(more).find(|pair| pair.0 == op).map(|pair| pair.1)
}

impl Reasoner {
    pub fn function(&mut self, op: Symbol, expression: &Value, reach: u8) -> Res<Estimate> {
        let arguments = expression.args().map(|argument| Ok(self.estimate(&argument, reach)?.finite()));
        let arguments = arguments.collect::<Res<Vec<Estimate>>>()?;
        let all_real = arguments.iter().all(|argument| matches!(argument, Real(_)));
        let built_in = match (op, arguments.as_slice()) {
            (sym::MAX | sym::MIN, _) if all_real => {
                let pick = if op == sym::MAX { Range::maximum } else { Range::minimum };
                arguments.iter().cloned().filter_map(Estimate::real).reduce(|a, b| pick(&a, &b)).map(Real)
            }
            (sym::MOD, [Real(_), Real(modulus)]) if modulus.is_positive() => {
                Some(Real(Range::new(End::new(0, false), End { open: true, ..modulus.high.clone() })))
            }
            (sym::MABS, [Real(range) | Imaginary(range)]) => Some(Real(range.magnitude())),
            (sym::MABS, [other]) => Some(Real(Range::above(0, other.is_nonzero()))),
            (sym::CONJUGATE, [Imaginary(range)]) => Some(Imaginary(range.negated())),
            (sym::CONJUGATE, [other]) => Some(other.clone()),
            (_, [Real(range)]) => self.elementary(op, &expression.arg(0), range, reach)?,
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
        if [symbol!("$REALPART"), symbol!("$IMAGPART"), symbol!("$CARG"), sym::FLOOR, sym::CEILING].contains(&name) {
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

    /// The estimate of `op(argument)`, where `argument` lies in `range`, if `op` is known here.
    fn elementary(&mut self, op: Symbol, argument: &Value, range: &Range, reach: u8) -> Res<Option<Estimate>> {
        if let Some(function) = monotone(op) {
            return Ok(Some(self.monotone_image(&function, range)));
        }
        if let Some(function) = of_reciprocal(op).and_then(monotone) {
            return Ok(Some(self.monotone_image(&function, &range.reciprocal())));
        }
        if let Some(inner) = reciprocal_of(op) {
            let inner = self.elementary(inner, argument, range, reach)?;
            return Ok(inner.and_then(Estimate::real).map(|range| Real(range.reciprocal())));
        }
        Ok(Some(Real(match op {
            sym::SIN | sym::COS => self.wave(op, argument, range, reach)?,
            sym::TAN | sym::COT => {
                let sine = self.wave(sym::SIN, argument, range, reach)?;
                let cosine = self.wave(sym::COS, argument, range, reach)?;
                if op == sym::TAN { sine.times(&cosine.reciprocal()) } else { cosine.times(&sine.reciprocal()) }
            }
            sym::COSH => range.magnitude().increasing(self.bits, Float::cosh_round),
            sym::FLOOR => range.floor(),
            sym::CEILING => range.negated().floor().negated(),
            sym::SIGNUM => {
                let unit = Range::between(-1, 1).narrowed(&range.signs());
                unit.integers().unwrap_or(unit)
            }
            sym::GAMMA => self.gamma(range),
            sym::MFACTORIAL => self.gamma(&range.plus(&Range::point(1))),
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
