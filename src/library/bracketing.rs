//! The search for a sign change of a real function, in floats or bigfloats.
//!
//! Inverse quadratic interpolation is used where it is safe, and bisection elsewhere (Chandrupatla,
//! "A new hybrid quadratic/bisection algorithm", 1997). The search ends at two neighbouring numbers.

use rug::Float;

use crate::expr::merror;
use crate::lisp::{Res, Value, apply, builtin, checkpoint, funcall};
use crate::simplify::bigfloat::{from_float, precision_bits, to_float, to_float_with};

/// The numbers that a search runs through.
#[derive(Clone, Copy)]
enum Grid {
    Floats,
    Bigfloats(u32),
}

impl Grid {
    fn bits(self) -> u32 {
        match self {
            Grid::Floats => f64::MANTISSA_DIGITS,
            Grid::Bigfloats(bits) => bits,
        }
    }

    fn nearest(self, x: &Float) -> Float {
        match self {
            Grid::Floats => Float::with_val(self.bits(), x.to_f64()),
            Grid::Bigfloats(bits) => Float::with_val(bits, x),
        }
    }

    fn value(self, x: &Float) -> Res {
        match self {
            Grid::Floats => Ok((x.to_f64() + 0.0).into()),
            Grid::Bigfloats(_) => from_float(x),
        }
    }

    /// A number with the spare bits that interpolation needs.
    fn read(self, number: &Value) -> Res<Float> {
        let x = to_float_with(number, self.bits() + 10).filter(Float::is_finite);
        x.ok_or_else(|| merror!("find_root: expected a finite real number; found: ~M", number))
    }
}

struct Sample {
    x: Float,
    y: Float,
}

/// The zero of the parabola `x(y)` through three samples, if that is monotonic between the first two.
fn interpolated(newest: &Sample, other: &Sample, dropped: &Sample) -> Option<Float> {
    let gap = |a: &Float, b: &Float| a.clone() - b;
    let xi = (gap(&newest.x, &other.x) / gap(&dropped.x, &other.x)).to_f64();
    let phi = (gap(&newest.y, &other.y) / gap(&dropped.y, &other.y)).to_f64();
    // The correction is taken from the end nearer to the root, where it is small and loses no digits.
    let (near, far) = if newest.y.as_abs().le(&*other.y.as_abs()) { (newest, other) } else { (other, newest) };
    let term = |own: &Sample, third: &Sample| {
        gap(&own.x, &near.x) * &near.y / gap(&own.y, &near.y) * &third.y / gap(&own.y, &third.y)
    };
    (phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi).then(|| term(far, dropped) + term(dropped, far) + &near.x)
}

/// The next point strictly between `a` and `b`, if there is one: `guess`, or the neighbour of the end
/// that it reaches, or else the middle.
fn next_point(grid: Grid, a: &Float, b: &Float, guess: Option<Float>) -> Option<Float> {
    let (low, high) = if a < b { (a, b) } else { (b, a) };
    let guess = guess.map(|guess| {
        let mut x = grid.nearest(&guess);
        if x == *low {
            x.next_up();
        } else if x == *high {
            x.next_down();
        }
        x
    });
    let middle = std::iter::once_with(|| (low.clone() + high) >> 1u32);
    guess.into_iter().chain(middle).map(|x| grid.nearest(&x)).find(|x| low < x && x < high)
}

/// A root of the Lisp `function` between two samples `(x . y)` of opposite signs. The search also ends
/// where `|y|` is at most `absolute`, or the relative width of the bracket at most `relative`.
#[apply(builtin!)]
#[defun("ROOT-IN-BRACKET")]
fn root_in_bracket(function: &Value, start: &Value, end: &Value, absolute: &Value, relative: &Value) -> Res {
    let grid = if start.car().as_float().is_some() { Grid::Floats } else { Grid::Bigfloats(precision_bits()) };
    let sample =
        |pair: &Value| -> Res<Sample> { Ok(Sample { x: grid.read(&pair.car())?, y: grid.read(&pair.cdr())? }) };
    let (mut newest, mut other) = (sample(start)?, sample(end)?);
    let [absolute, relative] = [absolute, relative].map(|limit| to_float(limit).unwrap_or_else(|| Float::new(2)));
    // Bigfloats have no smallest step, so a sign change at zero needs a floor.
    let tiny = (newest.x.clone() - &other.x).abs() >> (grid.bits() + 8);
    let floor = tiny.clone() >> (2 * grid.bits() + 2200);
    let mut guess = None;
    loop {
        checkpoint()?;
        let best = if newest.y.as_abs().le(&*other.y.as_abs()) { &newest } else { &other };
        let width = (newest.x.clone() - &other.x).abs();
        let size = newest.x.clone().abs().max(&other.x.as_abs());
        let is_done = *best.y.as_abs() <= absolute || width <= size * &relative || width < floor;
        if width < tiny && newest.x.is_sign_negative() != other.x.is_sign_negative() {
            guess = Some(Float::new(2));
        }
        let Some(x) = next_point(grid, &newest.x, &other.x, guess).filter(|_| !is_done) else {
            return grid.value(&best.x);
        };
        let y = grid.read(&funcall(function, &[grid.value(&x)?])?)?;
        if y.is_zero() {
            return grid.value(&x);
        }
        if y.is_sign_negative() != newest.y.is_sign_negative() {
            std::mem::swap(&mut newest, &mut other);
        }
        let dropped = std::mem::replace(&mut newest, Sample { x: Float::with_val(y.prec(), x), y });
        guess = interpolated(&newest, &other, &dropped);
    }
}
