//! Common Lisp's data types and the functions on them. The rarely used ones are in `lisp/cl/`.

mod arrays;
pub mod characters;
mod conses;
mod hash_tables;
mod lists;
mod matching;
mod numbers;
mod predicates;
mod searching;
mod sequences;
mod sorting;
mod strings;
mod structures;
mod symbols;
mod time;

pub use arrays::Array;
pub use hash_tables::HashTable;
pub use numbers::{Complex, add};
pub use structures::Structure;

use super::{Res, error};

/// The most elements that a list, string or array is made with.
const SIZE_LIMIT: usize = 1 << 28;

/// Refuses a size that would exhaust memory.
fn check_size(who: &str, size: usize) -> Res<usize> {
    if size > SIZE_LIMIT {
        Err(error(format!("{who}: expected at most {SIZE_LIMIT} elements, got {size}")))
    } else {
        Ok(size)
    }
}

/// Defines a family of built-ins that share a signature:
/// `family! { (a: &Value) -> bool; "doc" "NAME" "ALIAS" name => body; … }`.
macro_rules! family {
    ($parameters:tt -> $result:ty; $($doc:literal $($name:literal)+ $function:ident => $body:expr;)+) => {
        $($crate::lisp::builtin!(@defun($($name),+) [$doc] fn $function $parameters -> $result { $body });)+
    };
}
use family;

/// Lets built-ins take a reference to a foreign type.
macro_rules! parameter_type {
    ($type:ty, $expected:literal) => {
        impl<'a> $crate::lisp::FromValue<'a> for &'a $type {
            const EXPECTED: &'static str = $expected;

            #[inline]
            fn from_value(value: &'a $crate::lisp::Value) -> Option<Self> {
                value.downcast()
            }
        }
    };
}
use parameter_type;
