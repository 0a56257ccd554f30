//! Errors and other non-local exits.
//!
//! An exit travels as `Err(Unwind)`, which has no size; what it carries waits in the session.
//! Whoever stops an exit takes that payload with [`Unwind::take`].

use std::cell::RefCell;

use super::{NIL, Symbol, Value, bind, call, cons, list, sym, symbol, values};

/// The result of anything that can run Lisp code or fail.
pub type Res<V = Value> = Result<V, Unwind>;

/// Proof that a non-local exit is under way.
#[derive(Debug)]
#[must_use]
pub struct Unwind(());

/// What a non-local exit carries.
pub enum Exit {
    /// An error that no handler took. `errcatch` stops it.
    Error(Box<Error>),
    /// `throw`, or a jump out of a closure, on its way to [`catch`].
    Throw { tag: Value, value: Value },
    /// A jump to a block or tag of the running Lisp function, which its frame records.
    Jump,
    /// The statement is abandoned for this reason. Only the top level stops it.
    Abort(String),
    /// The session ends with this status.
    Quit(i32),
}

/// An error on its way to `errcatch` or the top level.
pub struct Error {
    /// The condition type.
    pub kind: Symbol,
    pub message: String,
    /// Further initialisation arguments of the condition, as a property list.
    pub details: Value,
    /// The Lisp functions that the error has left, innermost first.
    pub trace: Vec<Value>,
}

/// The most functions that [`Error::trace`] records.
const TRACE_LIMIT: usize = 20;

thread_local! {
    static PENDING: RefCell<Option<Exit>> = const { RefCell::new(None) };
    static CATCH_TAGS: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

impl Exit {
    /// Starts, or resumes, this exit.
    #[cold]
    pub fn raise(self) -> Unwind {
        PENDING.replace(Some(self));
        Unwind(())
    }
}

impl Unwind {
    /// A jump within one Lisp function, which needs no payload.
    #[inline]
    pub(super) fn jump() -> Unwind {
        Unwind(())
    }

    /// Stops the exit and returns what it carried.
    pub fn take(self) -> Exit {
        PENDING.take().unwrap_or(Exit::Jump)
    }

    /// Notes that the exit leaves the Lisp function `name`.
    #[cold]
    pub(super) fn leaving(self, name: &Value) -> Unwind {
        PENDING.with_borrow_mut(|pending| match pending {
            Some(Exit::Error(error)) if error.trace.len() < TRACE_LIMIT => error.trace.push(name.clone()),
            _ => {}
        });
        self
    }
}

/// Runs `action` with any exit under way set aside.
pub(super) fn suspending_exit<R>(action: impl FnOnce() -> R) -> R {
    let pending = PENDING.take();
    let result = action();
    PENDING.replace(pending);
    result
}

impl Error {
    pub fn new(kind: Symbol, message: impl Into<String>, details: Value) -> Error {
        Error { kind, message: message.into(), details, trace: Vec::new() }
    }

    /// Offers the error to the Lisp handlers in force, and unwinds if none takes it.
    #[cold]
    pub fn signal(self) -> Unwind {
        if handlers().is_set() {
            let arguments = [self.kind.into(), self.message.as_str().into(), self.details.clone()];
            if let Err(unwind) = call(symbol!("SYS::SIGNAL-KERNEL-ERROR"), &arguments) {
                return unwind;
            }
        }
        self.raise()
    }

    /// Unwinds without consulting handlers.
    #[cold]
    pub fn raise(self) -> Unwind {
        Exit::Error(Box::new(self)).raise()
    }
}

super::defvar! {
    /// The handlers that `handler-bind` has established, innermost first.
    "SYS::*HANDLER-CLUSTERS*" = "nil";
}

fn handlers() -> Symbol {
    symbol!("SYS::*HANDLER-CLUSTERS*")
}

/// Signals a Lisp error of the given condition type.
#[cold]
pub fn signal(kind: Symbol, message: impl Into<String>) -> Unwind {
    Error::new(kind, message, NIL).signal()
}

/// Signals a `simple-error`.
#[cold]
pub fn error(message: impl Into<String>) -> Unwind {
    signal(sym::SIMPLE_ERROR, message)
}

/// Signals a `type-error`: "`who`: expected `expected`, got `found`".
#[cold]
pub fn type_error(who: &str, expected: &str, found: &Value) -> Unwind {
    let message = format!("{who}: expected {expected}, got {found:?}");
    Error::new(sym::TYPE_ERROR, message, list![symbol!(":DATUM"), found]).signal()
}

/// Runs `action` and stops any error in it. Handlers established outside do not see the error.
pub fn catch_error<V>(action: impl FnOnce() -> Res<V>) -> Res<Result<V, Box<Error>>> {
    let _handlers = bind(handlers(), NIL);
    match action().map_err(Unwind::take) {
        Ok(value) => Ok(Ok(value)),
        Err(Exit::Error(error)) => Ok(Err(error)),
        Err(other) => Err(other.raise()),
    }
}

/// Runs `action` as the body of Lisp's `catch`.
pub fn catch(tag: &Value, action: impl FnOnce() -> Res) -> Res {
    CATCH_TAGS.with_borrow_mut(|tags| tags.push(tag.clone()));
    let result = action();
    CATCH_TAGS.with_borrow_mut(Vec::pop);
    result.or_else(|unwind| match unwind.take() {
        Exit::Throw { tag: thrown, value } if thrown == *tag => {
            let (first, others) = value.uncons().unwrap_or_default();
            Ok(values::restore(first, &others))
        }
        other => Err(other.raise()),
    })
}

/// Whether a `throw` to `tag` would be caught.
pub fn is_caught(tag: &Value) -> bool {
    CATCH_TAGS.with_borrow(|tags| tags.iter().rev().any(|active| active == tag))
}

/// Lisp's `throw`, with the multiple values that `value` may be the first of.
#[cold]
pub fn throw(tag: &Value, value: Value) -> Unwind {
    if !is_caught(tag) {
        return signal(sym::CONTROL_ERROR, format!("throw: there is no catch for the tag {tag:?}"));
    }
    let all = values::save(&value);
    Exit::Throw { tag: tag.clone(), value: cons(value, all) }.raise()
}

/// Runs `action`, then `cleanup` however it ended.
pub fn protect<V>(action: impl FnOnce() -> Res<V>, cleanup: impl FnOnce() -> Res<()>) -> Res<V> {
    let result = action().map_err(Unwind::take);
    cleanup()?;
    result.map_err(Exit::raise)
}
