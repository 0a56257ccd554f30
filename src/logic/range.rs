//! Interval arithmetic with exact ends. Every result contains all the values it can stand for.

use std::cmp::Ordering;

use rug::float::{Round, Special};
use rug::ops::{Pow, PowAssignRound};
use rug::{Float, Integer, Rational};

/// An end whose binary exponent is larger than this is moved outwards.
const MOST_BITS: i32 = 20_000;

/// A point of the extended real line.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Point {
    MinusInfinity,
    Finite(Rational),
    Infinity,
}

/// One end of a range. An infinite end is open.
#[derive(Clone)]
pub struct End {
    pub at: Point,
    pub open: bool,
}

/// An interval of real numbers, possibly without zero.
#[derive(Clone)]
pub struct Range {
    pub low: End,
    pub high: End,
    nonzero: bool,
}

/// A function computed in place with directed rounding, as MPFR does it.
pub trait Rounded: Fn(&mut Float, Round) -> Ordering {}
impl<F: Fn(&mut Float, Round) -> Ordering> Rounded for F {}

impl End {
    pub const BOTTOM: End = End { at: Point::MinusInfinity, open: true };
    pub const TOP: End = End { at: Point::Infinity, open: true };

    pub fn new(at: impl Into<Rational>, open: bool) -> End {
        End { at: Point::Finite(at.into()), open }
    }

    pub fn finite(&self) -> Option<&Rational> {
        if let Point::Finite(value) = &self.at { Some(value) } else { None }
    }

    fn sign(&self) -> Ordering {
        match &self.at {
            Point::MinusInfinity => Ordering::Less,
            Point::Finite(value) => value.cmp0(),
            Point::Infinity => Ordering::Greater,
        }
    }

    fn negated(&self) -> End {
        match &self.at {
            Point::MinusInfinity => End::TOP,
            Point::Finite(value) => End::new(-value, self.open),
            Point::Infinity => End::BOTTOM,
        }
    }

    /// The sum of two lower ends, or of two upper ends.
    fn plus(&self, other: &End) -> End {
        match (self.finite(), other.finite()) {
            (Some(a), Some(b)) => End::new(a + b, self.open || other.open),
            (None, _) => self.clone(),
            (_, None) => other.clone(),
        }
    }

    fn times(&self, other: &End) -> End {
        if self.sign().is_eq() || other.sign().is_eq() {
            return End::new(0, ![self, other].iter().any(|end| end.sign().is_eq() && !end.open));
        }
        match (self.finite(), other.finite()) {
            (Some(a), Some(b)) => End::new(a * b, self.open || other.open),
            _ if self.sign() == other.sign() => End::TOP,
            _ => End::BOTTOM,
        }
    }

    /// The order of lower ends, from the loosest to the tightest.
    fn as_low(&self, other: &End) -> Ordering {
        self.at.cmp(&other.at).then(self.open.cmp(&other.open))
    }

    /// The order of upper ends, from the tightest to the loosest.
    fn as_high(&self, other: &End) -> Ordering {
        self.at.cmp(&other.at).then(other.open.cmp(&self.open))
    }

    /// The end `value`, which was rounded in the direction `round`.
    fn from_float(value: &Float, round: Round, open: bool) -> End {
        let unbounded = if round == Round::Down { End::BOTTOM } else { End::TOP };
        let exponent = value.get_exp().unwrap_or(0);
        if exponent.abs() <= MOST_BITS {
            return value.to_rational().map_or(unbounded, |at| End::new(at, open));
        }
        let unit = Rational::from(if value.is_sign_negative() { -1 } else { 1 });
        let towards_zero = value.is_sign_negative() == (round == Round::Up);
        match (exponent > 0, towards_zero) {
            (true, true) => End::new(unit << (MOST_BITS - 1), true),
            (true, false) => unbounded,
            (false, true) => End::new(0, true),
            (false, false) => End::new(unit >> MOST_BITS, true),
        }
    }

    /// The value of `function` here, with the argument and the result rounded as given.
    pub fn through(&self, bits: u32, function: &impl Rounded, argument: Round, result: Round) -> End {
        let (mut value, error) = match &self.at {
            Point::MinusInfinity => (Float::with_val(bits, Special::NegInfinity), Ordering::Equal),
            Point::Finite(at) => Float::with_val_round(bits, at, argument),
            Point::Infinity => (Float::with_val(bits, Special::Infinity), Ordering::Equal),
        };
        let inexact = function(&mut value, result).is_ne();
        End::from_float(&value, result, self.open || error.is_ne() || inexact)
    }

    /// This end, which is not negative, to the power `exponent`.
    fn power(&self, exponent: &Integer, bits: u32, round: Round) -> End {
        let Some(base) = self.finite() else { return End::TOP };
        let size = base.numer().significant_bits().max(base.denom().significant_bits());
        match exponent.to_u32().filter(|n| n.saturating_mul(size) <= MOST_BITS.unsigned_abs()) {
            Some(n) => End::new(base.pow(n), self.open),
            None => self.through(bits, &|x: &mut Float, round| x.pow_assign_round(exponent, round), round, round),
        }
    }
}

impl Range {
    pub const ALL: Range = Range { low: End::BOTTOM, high: End::TOP, nonzero: false };

    pub fn new(low: End, high: End) -> Range {
        Range { low, high, nonzero: false }
    }

    pub fn point(value: impl Into<Rational>) -> Range {
        let end = End::new(value, false);
        Range::new(end.clone(), end)
    }

    /// A narrow range that holds `value`; just that value unless its exponent is huge.
    pub fn around(value: &Float) -> Range {
        Range::new(End::from_float(value, Round::Down, false), End::from_float(value, Round::Up, false))
    }

    /// The closed interval between two integers.
    pub fn between(low: i32, high: i32) -> Range {
        Range::new(End::new(low, false), End::new(high, false))
    }

    pub fn above(low: impl Into<Rational>, open: bool) -> Range {
        Range::new(End::new(low, open), End::TOP)
    }

    /// All the numbers that have one of the given signs.
    pub fn with_signs(negative: bool, zero: bool, positive: bool) -> Range {
        let end = |unbounded, infinite| if unbounded { infinite } else { End::new(0, false) };
        Range::new(end(negative, End::BOTTOM), end(positive, End::TOP)).without_zero_if(!zero)
    }

    /// All the numbers that have the sign of a member.
    pub fn signs(&self) -> Range {
        Range::with_signs(self.may_be_negative(), self.may_be_zero(), self.may_be_positive())
    }

    pub fn without_zero_if(mut self, nonzero: bool) -> Range {
        if nonzero && !self.is_zero() {
            self.nonzero = true;
            self.low.open |= self.low.sign().is_eq();
            self.high.open |= self.high.sign().is_eq();
        }
        self
    }

    pub fn may_be_negative(&self) -> bool {
        self.low.sign().is_lt()
    }

    pub fn may_be_positive(&self) -> bool {
        self.high.sign().is_gt()
    }

    pub fn may_be_zero(&self) -> bool {
        let reaches = |end: &End, side| end.sign() == side || (end.sign().is_eq() && !end.open);
        !self.nonzero && reaches(&self.low, Ordering::Less) && reaches(&self.high, Ordering::Greater)
    }

    pub fn is_zero(&self) -> bool {
        self.low.sign().is_eq() && self.high.sign().is_eq()
    }

    pub fn is_positive(&self) -> bool {
        !self.may_be_negative() && !self.may_be_zero()
    }

    pub fn is_negative(&self) -> bool {
        !self.may_be_positive() && !self.may_be_zero()
    }

    /// Whether all members have the same sign.
    pub fn is_settled(&self) -> bool {
        self.is_positive() || self.is_negative() || self.is_zero()
    }

    pub fn has_bound(&self) -> bool {
        self.low.finite().is_some() || self.high.finite().is_some()
    }

    /// The only member, if there is just one.
    pub fn value(&self) -> Option<&Rational> {
        self.low.finite().filter(|_| self.low.at == self.high.at)
    }

    /// Whether every member lies in the closure of `other`.
    pub fn is_within(&self, other: &Range) -> bool {
        self.low.at >= other.low.at && self.high.at <= other.high.at
    }

    /// The common members, if there are any.
    pub fn intersection(&self, other: &Range) -> Option<Range> {
        let low = std::cmp::max_by(&self.low, &other.low, |a, b| a.as_low(b));
        let high = std::cmp::min_by(&self.high, &other.high, |a, b| a.as_high(b));
        let inhabited = low.at < high.at || (low.at == high.at && !low.open && !high.open);
        inhabited.then(|| Range::new(low.clone(), high.clone()).without_zero_if(self.nonzero || other.nonzero))
    }

    /// This range narrowed by another that holds too. Of two that contradict each other it stays.
    pub fn narrowed(self, other: &Range) -> Range {
        self.intersection(other).unwrap_or(self)
    }

    pub fn hull(&self, other: &Range) -> Range {
        let low = std::cmp::min_by(&self.low, &other.low, |a, b| a.as_low(b));
        let high = std::cmp::max_by(&self.high, &other.high, |a, b| a.as_high(b));
        Range::new(low.clone(), high.clone()).without_zero_if(!self.may_be_zero() && !other.may_be_zero())
    }

    /// The range of the larger of two values.
    pub fn maximum(&self, other: &Range) -> Range {
        let mut both = self.hull(other);
        both.low = std::cmp::max_by(&self.low, &other.low, |a, b| a.as_low(b)).clone();
        both
    }

    /// The range of the smaller of two values.
    pub fn minimum(&self, other: &Range) -> Range {
        self.negated().maximum(&other.negated()).negated()
    }

    pub fn negated(&self) -> Range {
        Range { low: self.high.negated(), high: self.low.negated(), nonzero: self.nonzero }
    }

    pub fn plus(&self, other: &Range) -> Range {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Range::new(self.low.plus(&other.low), self.high.plus(&other.high)),
        }
    }

    pub fn times(&self, other: &Range) -> Range {
        let product = if self.may_be_negative() || other.may_be_negative() {
            let (a, b) = (self.low.times(&other.low), self.low.times(&other.high));
            let (c, d) = (self.high.times(&other.low), self.high.times(&other.high));
            let low = [&b, &c, &d].into_iter().fold(&a, |x, y| if y.as_low(x).is_lt() { y } else { x });
            let high = [&b, &c, &d].into_iter().fold(&a, |x, y| if y.as_high(x).is_gt() { y } else { x });
            Range::new(low.clone(), high.clone())
        } else {
            Range::new(self.low.times(&other.low), self.high.times(&other.high))
        };
        product.without_zero_if(!self.may_be_zero() && !other.may_be_zero())
    }

    /// The reciprocals of the members other than zero.
    pub fn reciprocal(&self) -> Range {
        if self.may_be_negative() == self.may_be_positive() {
            return Range::ALL.without_zero_if(true);
        }
        let invert = |end: &End, pole| match end.finite() {
            None => End::new(0, true),
            Some(value) if value.is_zero() => pole,
            Some(value) => End::new(value.recip_ref(), end.open),
        };
        Range::new(invert(&self.high, End::BOTTOM), invert(&self.low, End::TOP))
    }

    pub fn magnitude(&self) -> Range {
        match (self.may_be_negative(), self.may_be_positive()) {
            (false, _) => self.clone(),
            (_, false) => self.negated(),
            _ => Range::new(End::new(0, self.nonzero), self.hull(&self.negated()).high),
        }
    }

    pub fn power(&self, exponent: &Integer, bits: u32) -> Range {
        match exponent.cmp0() {
            Ordering::Equal => return Range::point(1),
            Ordering::Less => return self.power(&exponent.as_neg(), bits).reciprocal(),
            Ordering::Greater => {}
        }
        let base = if exponent.is_even() { self.magnitude() } else { self.clone() };
        let raise = |end: &End, round, opposite| match end.sign() {
            Ordering::Less => end.negated().power(exponent, bits, opposite).negated(),
            _ => end.power(exponent, bits, round),
        };
        Range::new(raise(&base.low, Round::Down, Round::Up), raise(&base.high, Round::Up, Round::Down))
            .without_zero_if(!self.may_be_zero())
    }

    /// The real roots of the members, which must not be negative if `degree` is even.
    pub fn root(&self, degree: u32, bits: u32) -> Range {
        self.increasing(bits, |x: &mut Float, round| x.root_round(degree, round)).without_zero_if(!self.may_be_zero())
    }

    /// The image under a function that increases strictly here.
    pub fn increasing(&self, bits: u32, function: impl Rounded) -> Range {
        let image = |end: &End, round| end.through(bits, &function, round, round);
        Range::new(image(&self.low, Round::Down), image(&self.high, Round::Up))
    }

    /// The image under a function that decreases strictly here.
    pub fn decreasing(&self, bits: u32, function: impl Rounded) -> Range {
        let low = self.high.through(bits, &function, Round::Up, Round::Down);
        Range::new(low, self.low.through(bits, &function, Round::Down, Round::Up))
    }

    /// The floors of the members.
    pub fn floor(&self) -> Range {
        let low = self.low.finite().map_or(End::BOTTOM, |at| End::new(at.clone().floor(), false));
        let below = |at: &Rational| if self.high.open { at.clone().ceil() - 1 } else { at.clone().floor() };
        Range::new(low, self.high.finite().map_or(End::TOP, |at| End::new(below(at), false)))
    }

    /// The smallest range with the same integers, if there are any.
    pub fn integers(&self) -> Option<Range> {
        Range::new(self.negated().floor().negated().low, self.floor().high).intersection(self)
    }
}
