//! Text to forms and back: the parser, and one- and two-dimensional output.

mod grammar;
mod lexer;
mod operators;
mod parser;

pub use operators::{amperchk, getalias, left_power, operator_name, operator_named, right_power};
pub use parser::{Statement, is_complete, parse, read_statement};
mod atoms;
mod linear;
mod pieces;

pub use atoms::atom_text;
pub use linear::{to_lines, to_string};
