//! The user's rules: patterns, the functions made from them, and the walks that apply them.
//!
//! The commands that define and remove rules are in `lisp/rules/`.

mod matcher;
mod pattern;
mod rule;
mod walk;
