//! Maxima's errors and messages, for every layer.
//!
//! Both go through function cells, so an extension that redefines `merror` or `mtell` sees them.

use crate::lisp::{Res, Unwind, Value, call, error, symbol};

/// A Maxima error: `return Err(merror!("first: empty argument ~M.", list))`.
/// `~M` stands for an expression; the other directives are `format`'s.
macro_rules! merror {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::expr::message::raise(&$template, &[$($crate::lisp::Value::from($argument)),*])
    };
}
pub(crate) use merror;

fn with_template(template: &str, arguments: &[Value]) -> Vec<Value> {
    std::iter::once(template.into()).chain(arguments.iter().cloned()).collect()
}

/// The function behind [`merror!`].
#[cold]
pub fn raise(template: &str, arguments: &[Value]) -> Unwind {
    // A redefined `merror` may return, but the caller cannot go on.
    call(symbol!("MERROR"), &with_template(template, arguments)).err().unwrap_or_else(|| error(template))
}

/// Prints a message or a warning, with the directives of [`merror!`].
pub fn mtell(template: &str, arguments: &[Value]) -> Res<()> {
    call(symbol!("MTELL"), &with_template(template, arguments)).map(drop)
}
