//! Text to forms and back: the parser, and one- and two-dimensional output.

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

pub use atoms::atom_text;
pub use displa::{displa, displayed_text, line_width};
pub use linear::{to_lines, to_string};
pub use nformat::nformat;
pub use operators::{amperchk, getalias, left_power, operator_name, operator_named, right_power};
pub use parser::{Statement, is_complete, parse, read_statement};
