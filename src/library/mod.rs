//! The Maxima functions that are written in Rust, a file a topic.

mod bracketing;
mod coefficients;
mod conversion;
mod derivative;
mod enumeration;
mod factorials;
mod factorization;
mod lists;
mod mapping;
mod matrices;
mod memo;
mod occurrence;
mod parts;
mod predicates;
mod random;
mod reduction;
mod roots;
mod sets;
mod sorting;
mod strings;
mod substitution;
mod summation;
mod terms;
