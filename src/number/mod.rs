//! Arithmetic that knows nothing of Lisp.

pub mod powers;
