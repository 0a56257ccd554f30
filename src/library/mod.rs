//! The Maxima functions that are written in Rust, a file a topic.

mod parts;
