//! Seeded property tests of the simplifier.

use num_rational::BigRational;
use rug::Rational;

use super::dispatch::resimplify;
use super::numbers::{compare_numbers, from_rational, to_f64, to_rational};
use super::{add, div, mul, power, simplify, sub};
use crate::expr::{View, alike_hash, alike1, canonical_order, form, maxima_symbol, merge_sort};
use crate::lisp::{Value, boot, call, catch_error, list, sym, symbol};

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn new(seed: u64) -> Random {
        boot().unwrap();
        Random(seed)
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// An unsimplified expression. Roots are taken of positive quantities only.
    fn expression(&mut self, depth: u32, with_roots: bool) -> Value {
        let part = |random: &mut Random| random.expression(depth - 1, with_roots);
        match if depth == 0 { self.below(3) } else { self.below(11) } {
            0 => self.pick(&[-3, -1, 1, 2, 4, 6]).into(),
            1 | 2 => maxima_symbol(self.pick(&["x", "y", "z"])).into(),
            3 | 4 => form(sym::MPLUS, list![part(self), part(self), part(self)]),
            5 | 6 => form(sym::MTIMES, list![part(self), part(self)]),
            7 => form(sym::MEXPT, list![part(self), self.pick(&[-2, -1, 2, 3])]),
            8 if with_roots => {
                let exponent = form(sym::RAT, list![self.pick(&[-3, -1, 1, 5]), self.pick(&[2, 3, 4])]);
                form(sym::MEXPT, list![self.pick(&[2, 3, 4, 8, 12, 72]), exponent])
            }
            9 if with_roots => form(sym::MEXPT, list![self.pick(&[2, 3]), self.expression(0, false)]),
            _ => form(maxima_symbol("f"), list![part(self)]),
        }
    }

    /// Expressions with their simplified forms, leaving out those that divide by zero.
    fn samples(&mut self, count: usize, depth: u32, with_roots: bool) -> Vec<(Value, Value)> {
        let simplified = |raw: Value| catch_error(|| simplify(&raw)).unwrap().ok().map(|result| (raw, result));
        (0..count).filter_map(|_| simplified(self.expression(depth, with_roots))).collect()
    }

    fn rational(&mut self) -> Rational {
        let mut integer =
            || (rug::Integer::from(self.below(1000) + 1) << self.pick(&[0, 0, 21, 52, 53, 90])) + self.below(3);
        let magnitude = Rational::from((integer(), integer()));
        let magnitude = if self.below(3) == 0 { magnitude.numer().into() } else { magnitude };
        if self.below(2) == 0 { -magnitude } else { magnitude }
    }
}

/// The value at a fixed point, by plain floating-point arithmetic.
fn value(expr: &Value) -> f64 {
    match expr.view() {
        View::Symbol(name) => f64::from(name.name().as_bytes()[1] - b'W').sqrt() * 0.7317,
        View::Sum(terms) => terms.map(|term| value(&term)).sum(),
        View::Product(factors) => factors.map(|factor| value(&factor)).product(),
        View::Power(base, exponent) => value(&base).powf(value(&exponent)),
        View::Call(_, _) => value(&expr.arg(0)).atan() + 2.0,
        _ => to_f64(expr).unwrap(),
    }
}

fn assert_same_value(a: &Value, b: &Value) {
    let (x, y) = (value(a), value(b));
    assert!((x - y).abs() <= 1e-6 * x.abs().max(1.0), "{a:?} is {x}, but {b:?} is {y}");
}

#[test]
fn simplifying_keeps_the_value() {
    for (raw, simplified) in Random::new(1).samples(1500, 3, true) {
        assert_same_value(&raw, &simplified);
    }
}

#[test]
fn simplifying_twice_changes_nothing() {
    for (_, simplified) in Random::new(2).samples(1500, 3, true) {
        let again = resimplify(&simplified).unwrap();
        assert!(alike1(&simplified, &again), "{simplified:?} became {again:?}");
        assert_eq!(alike_hash(&simplified), alike_hash(&again));
    }
}

#[test]
fn expanding_keeps_the_value_and_leaves_no_sum_as_a_factor() {
    for (raw, simplified) in Random::new(3).samples(400, 3, true) {
        let Ok(expanded) = catch_error(|| call(symbol!("$EXPAND"), &[simplified])).unwrap() else { continue };
        assert_same_value(&raw, &expanded);
        let terms = if expanded.is_op(sym::MPLUS) { expanded.cdr() } else { list![&expanded] };
        let has_sum = |term: Value| term.is_op(sym::MTIMES) && term.args().any(|factor| factor.is_op(sym::MPLUS));
        assert!(!terms.iter().any(has_sum), "{expanded:?}");
    }
}

#[test]
fn the_canonical_order_is_total() {
    let mut random = Random::new(4);
    let mut sorted: Vec<Value> = random.samples(300, 2, true).into_iter().map(|(_, expr)| expr).collect();
    for _ in 0..150 {
        let constant = random.pick(&[sym::E, sym::PI]).into();
        let base = if random.below(2) == 0 { constant } else { random.expression(1, true) };
        let raw = form(sym::MEXPT, list![base, random.expression(1, true)]);
        sorted.extend(catch_error(|| simplify(&raw)).unwrap().ok());
    }
    merge_sort(&mut sorted, &canonical_order);
    for (index, a) in sorted.iter().enumerate() {
        for b in &sorted[index..] {
            let order = canonical_order(a, b);
            assert!(order.is_le() && order.is_eq() == alike1(a, b), "{a:?} and {b:?}");
            assert_eq!(canonical_order(b, a), order.reverse());
        }
    }
}

#[test]
fn rational_arithmetic_agrees_with_num_rational() {
    let mut random = Random::new(5);
    let parts = |number: BigRational| (number.numer().to_string(), number.denom().to_string());
    let theirs = |number: &Value| to_rational(number).unwrap().to_string().parse::<BigRational>().unwrap();
    let ours = |number: Value| match number.args_of(sym::RAT) {
        Some([numerator, denominator]) => (format!("{numerator:?}"), format!("{denominator:?}")),
        _ => (format!("{number:?}"), "1".to_owned()),
    };
    for _ in 0..500 {
        let (a, b) = (from_rational(random.rational()), from_rational(random.rational()));
        let (x, y, n) = (theirs(&a), theirs(&b), random.pick(&[-3, -1, 2, 5]));
        assert_eq!(ours(add(&a, &b).unwrap()), parts(&x + &y));
        assert_eq!(ours(sub(&a, &b).unwrap()), parts(&x - &y));
        assert_eq!(ours(mul(&a, &b).unwrap()), parts(&x * &y));
        assert_eq!(ours(div(&a, &b).unwrap()), parts(&x / &y));
        assert_eq!(ours(power(&a, &n.into()).unwrap()), parts(x.pow(n)));
        assert_eq!(compare_numbers(&a, &b), Some(x.cmp(&y)));
    }
}
