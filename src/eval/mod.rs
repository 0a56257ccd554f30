//! Maxima's evaluator: variables, function calls, control forms and subscripts.
//!
//! It walks the literal forms, so a program that is changed as data runs as changed. Definitions,
//! `ev` and whatever else is not hot are in `lisp/kernel/`.

mod application;
mod arithmetic;
mod assignment;
mod conditional;
mod control;
mod dispatch;
mod frame;
mod hashed;
mod iteration;
mod patterns;
pub mod predicate;
mod subscript;

pub use application::{mapply, resolve_operator};
pub use assignment::mset;
pub use dispatch::meval;
pub use frame::with_frame;
