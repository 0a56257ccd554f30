//! What happens to an error that reaches the top level.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::lisp::{Error, Exit, NIL, Res, Value, apply, bind, builtin, funcall, io, symbol};

thread_local! {
    static FAILED: Cell<bool> = const { Cell::new(false) };
    static QUIT_ON_ERROR: Cell<bool> = const { Cell::new(false) };
}

/// Whether any error has reached the top level.
pub fn has_failed() -> bool {
    FAILED.get()
}

pub fn set_quit_on_error(quit: bool) {
    QUIT_ON_ERROR.set(quit);
}

/// The lines that show which functions were running, or nothing if they cannot be shown.
fn calls_at_error() -> String {
    let Some(calls) = symbol!("*CALLS-AT-ERROR*").replace_value(Some(NIL)).filter(Value::is_true) else {
        return String::new();
    };
    let text = crate::lisp::call(symbol!("BACKTRACE-TEXT"), &[calls]).map_err(|unwind| unwind.take());
    text.ok().and_then(|text| text.text()).unwrap_or_default()
}

fn description(error: &Error) -> String {
    let message = error.message.trim_end();
    if error.kind == symbol!("MAXIMA-$ERROR") {
        let shown = if symbol!("$ERRORMSG").is_set() { format!("{message}\n") } else { String::new() };
        return shown + &calls_at_error() + " -- an error. To debug this try: debugmode(true);\n";
    }
    let mut callers: Vec<String> =
        error.trace.iter().filter(|name| !name.is(symbol!("MEVAL*"))).map(|name| format!("{name:?}")).collect();
    callers.dedup();
    let chain = if callers.is_empty() { String::new() } else { format!("\n  in {}", callers.join(" < ")) };
    format!("Lisp error: {message}{chain}\n")
}

/// Runs `action`. If it fails or is abandoned, says why and gives `None`; only the end of the session unwinds.
pub fn reporting<V>(action: impl FnOnce() -> Res<V>) -> Res<Option<V>> {
    let _handlers = bind(symbol!("SYS::*HANDLER-CLUSTERS*"), NIL);
    // A panic is a fault of Suprema's, but the user's work should outlive it. Guards undo the bindings.
    let outcome = catch_unwind(AssertUnwindSafe(action))
        .unwrap_or_else(|_| Err(Exit::Abort("Internal error: the statement was abandoned.".into()).raise()));
    let text = match outcome.map_err(|unwind| unwind.take()) {
        Ok(value) => return Ok(Some(value)),
        Err(Exit::Error(error)) => description(&error),
        Err(Exit::Abort(reason)) => reason + "\n",
        Err(other) => return Err(other.raise()),
    };
    FAILED.set(true);
    io::fresh_line()?;
    io::write_standard(&text)?;
    if QUIT_ON_ERROR.get() { Err(Exit::Quit(1).raise()) } else { Ok(None) }
}

/// Calls `function`. If that fails, prints the error's message and returns `otherwise`.
#[apply(builtin!)]
#[defun("CALL-PRINTING-ERRORS")]
fn call_printing_errors(function: &Value, otherwise: Value) -> Res {
    crate::lisp::catch_error(|| funcall(function, &[]))?.or_else(|error| {
        io::fresh_line()?;
        io::write_standard(&format!("{}\n", error.message.trim_end()))?;
        Ok(otherwise)
    })
}

/// `quit()`, `quit(status)`
/// Ends the session. The process exits with `status`, by default 0.
#[apply(builtin!)]
#[defun("$QUIT", "BYE")]
fn quit(status: Option<i64>) -> Res {
    Err(Exit::Quit(status.unwrap_or(0) as i32).raise())
}
