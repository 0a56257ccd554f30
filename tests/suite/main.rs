//! Tests of the `suprema` binary, as users run it.

mod command_line;
mod examples;
mod files;
mod process;
