//! Suprema, a computer algebra system that runs Maxima programs and their Lisp extensions.
//!
//! `docs/architecture.md` describes the layers. Each imports only from those listed before it.
#![deny(unsafe_code)]

mod eval;
mod expr;
mod library;
mod lisp;
mod logic;
mod number;
mod poly;
mod simplify;
mod syntax;
mod toplevel;

pub use toplevel::run_command_line;
