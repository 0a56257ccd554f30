//! The Lisp reader.
use super::{Res, intern};
/// Reads one form with the standard syntax, in package `MAXIMA`.
pub fn read_standard(text: &str) -> Res {
    Ok(text.parse::<i64>().map_or_else(|_| intern(&text.to_uppercase()).into(), Into::into))
}
