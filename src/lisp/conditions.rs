//! The entry to the condition system, which is in `lisp/cl/conditions.lisp`.

use super::format::format_to_string;
use super::{Error, NIL, Res, Symbol, Value, apply, builtin, call, sym, symbol};

/// Signals an error, given as a condition, a condition type with its initialisation arguments, or
/// a format control with its arguments. It does not return.
#[apply(builtin!)]
#[defun("ERROR")]
fn signal_error(datum: &Value, arguments: &[Value]) -> Res {
    match datum.text() {
        // With no handler to see it, no condition need be made.
        Some(control) if !symbol!("SYS::*HANDLER-CLUSTERS*").is_set() => {
            raise_error(sym::SIMPLE_ERROR, format_to_string(&control, arguments)?)
        }
        _ => call(symbol!("SYS::SIGNAL-ERROR"), &[datum.clone(), arguments.into()]),
    }
}

/// Unwinds with an error that no handler has taken.
#[apply(builtin!)]
#[defun("SYS::RAISE-ERROR")]
fn raise_error(kind: Symbol, message: String) -> Res {
    Err(Error::new(kind, message, NIL).raise())
}
