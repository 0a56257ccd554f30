//! Text to forms and back: the parser, and one-dimensional, two-dimensional and TeX output.

mod atoms;
mod displa;
mod display;
mod grammar;
pub mod layout;
mod lexer;
mod linear;
mod message;
mod nformat;
mod operators;
mod parser;
mod pieces;
#[cfg(test)]
mod round_trip;
mod tex;

pub use atoms::atom_text;
pub use linear::{to_lines, to_string};
pub use message::formatted_text;
pub use nformat::nformat;
pub use operators::operator_name;
pub use parser::{Statement, is_complete, read_statement};
