//! The session: the prompts, batch runs and the command line.

mod command_line;
mod editor;
mod files;
mod help;
mod input;
mod labels;
mod lisp_prompt;
mod maxima_prompt;
mod report;

pub use command_line::run_command_line;
