//! The Maxima functions that are written in Rust, a file a topic.

mod parts;
mod conversion;
mod derivative;
mod lists;
mod mapping;
mod memo;
mod occurrence;
mod predicates;
mod substitution;
