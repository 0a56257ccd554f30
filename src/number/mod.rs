//! Arithmetic that knows nothing of Lisp.

pub mod gamma;
pub mod powers;
