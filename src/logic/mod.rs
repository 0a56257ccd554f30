//! What follows from the facts: kinds, integrality, and the range and sign of an expression.
//!
//! The facts themselves are kept by `lisp/logic/`; this layer only reads them.

mod estimate;
mod facts;
mod functions;
mod integers;
mod lemmas;
mod linear;
mod powers;
mod propositional;
mod range;
mod range_rule;
mod real;
mod reasoner;
mod rewrites;
pub mod sign;
