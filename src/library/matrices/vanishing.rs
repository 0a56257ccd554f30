//! Whether an expression is identically zero, by ball arithmetic at sample points.
//!
//! A ball that excludes zero proves that the expression is not zero. An expression counts as zero if at
//! every sample point its ball holds zero and is narrower than [`VANISHING_BITS`] bits.

use crate::expr::{View, alike1, form, with_args};
use crate::lisp::{Res, Value, apply, builtin, checkpoint, list, sym};
use crate::simplify::certified::{enclose, is_exact_constant};

const VANISHING_BITS: i64 = 3000;
const PRECISIONS: [u32; 3] = [128, 4096, 32768];

/// Each point has a scale for its coordinates, and signs for those at even and at odd positions.
const POINTS: [(i64, [i64; 2]); 6] =
    [(1, [1, 1]), (3, [-1, 1]), (2, [1, -1]), (7, [-1, -1]), (1009, [1, 1]), (997, [-1, -1])];

/// `e` with the value that `coordinate` gives for each distinct part that ball arithmetic does not know.
fn sampled(e: &Value, unknowns: &mut Vec<Value>, coordinate: &impl Fn(usize) -> Value) -> Res {
    checkpoint()?;
    let is_known_call = match e.view() {
        View::Sum(_) | View::Product(_) | View::Power(..) => true,
        View::Call(op, args) => is_exact_constant(&form(op, args.map(|_| Value::int(1)).collect())),
        _ if is_exact_constant(e) => return Ok(e.clone()),
        _ => false,
    };
    if is_known_call {
        return Ok(with_args(e, e.args().map(|part| sampled(&part, unknowns, coordinate)).collect::<Res>()?));
    }
    let position = unknowns.iter().position(|known| alike1(known, e)).unwrap_or_else(|| {
        unknowns.push(e.clone());
        unknowns.len() - 1
    });
    Ok(coordinate(position))
}

fn constant_vanishes(constant: &Value) -> Res<bool> {
    for bits in PRECISIONS {
        let ball = enclose(constant, bits)?;
        let parts = || [ball.real(), ball.imaginary()].into_iter();
        if parts().any(|part| part.sign().is_some_and(std::cmp::Ordering::is_ne)) {
            return Ok(false);
        }
        if parts().all(|part| part.is_below(-VANISHING_BITS)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `e` is zero at all the sample points.
#[apply(builtin!)]
#[defun("IDENTICALLY-ZERO-P")]
fn is_identically_zero(e: &Value) -> Res<bool> {
    let mut unknowns = Vec::new();
    for (scale, signs) in POINTS {
        let coordinate = |position: usize| {
            let k = (position % 100_000) as i64 + scale;
            let digits = 300_007 + (k * k * k + 104_729 * k) % 699_967 * 7_919 % 699_967;
            form(sym::RAT, list![signs[position % 2] * scale * digits, 1_000_003])
        };
        if !constant_vanishes(&sampled(e, &mut unknowns, &coordinate)?)? {
            return Ok(false);
        }
        if unknowns.is_empty() {
            break;
        }
    }
    Ok(true)
}
