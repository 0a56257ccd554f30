//! The first-order theory of the reals: simplification, quantifier elimination and decision.

mod cad;
mod formula;
#[cfg(test)]
mod random_formulas;
mod sign_table;
mod simplifier;
mod substitution;

pub(super) use formula::{Budget, Outcome, Stop};
mod decide;
mod translate;
