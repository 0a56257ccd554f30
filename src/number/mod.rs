//! Arithmetic that knows nothing of Lisp.

pub mod flint;
pub mod gamma;
pub mod powers;
