//! Canonical rational expressions: quotients of FLINT's polynomials in the kernels of an expression.
//!
//! A [`Domain`] converts between expressions and [`Fraction`]s. Outside this layer a rational
//! expression is an `MRAT` in Maxima's literal form, which `literal` describes.

mod algebraic;
mod coefficient;
mod divisibility;
mod domain;
mod factoring;
mod floats;
mod forms;
mod fraction;
mod general;
mod kept_factors;
mod kernels;
mod literal;
mod ranking;
mod relations;
mod simplification;
mod substitution;
mod weights;

pub use domain::Domain;
pub use forms::rat;
pub use fraction::Fraction;

use crate::expr::merror;
use crate::lisp::{Unwind, Value};
use crate::number::flint::Refusal;
use crate::simplify::power;

impl From<Refusal> for Unwind {
    #[cold]
    fn from(refusal: Refusal) -> Unwind {
        // The simplifier reports a division by zero, since callers may have asked it to throw.
        let reported = (refusal == Refusal::DivisionByZero).then(|| power(&Value::int(0), &Value::int(-1)).err());
        reported.flatten().unwrap_or_else(|| merror!("rat: ~A.", refusal.to_string()))
    }
}
