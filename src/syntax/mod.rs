//! Text to forms and back: the parser, and one- and two-dimensional output.

mod displa;
mod display;
mod grammar;
pub mod layout;
mod lexer;
mod message;
mod nformat;
mod operators;
mod parser;

pub use displa::{displa, displayed_text, line_width};
pub use nformat::nformat;
pub use operators::{amperchk, getalias, left_power, operator_name, operator_named, right_power};
pub use parser::{Statement, is_complete, parse, read_statement};
mod atoms;
mod linear;
mod pieces;

pub use atoms::atom_text;
pub use linear::{to_lines, to_string};
