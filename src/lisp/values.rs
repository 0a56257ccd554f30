//! Multiple values.
//!
//! A function returns its first value in the ordinary way and leaves all of them in the session.
//! They count only until the next call that is not in tail position, which discards them.

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;

use super::{NIL, Value, cons};

/// All the values of one form.
pub type Values = SmallVec<[Value; 4]>;

thread_local! {
    static PRESENT: Cell<bool> = const { Cell::new(false) };
    static ALL: RefCell<Values> = RefCell::default();
}

/// Makes `all` the values of the running built-in, which must return the result.
pub fn values(all: impl IntoIterator<Item = Value>) -> Value {
    let all: Values = all.into_iter().collect();
    let first = all.first().cloned().unwrap_or(NIL);
    PRESENT.set(all.len() != 1);
    ALL.replace(all);
    first
}

/// Forgets all but the first value of the last call.
#[inline(always)]
pub fn discard() {
    PRESENT.set(false);
}

fn take(first: &Value) -> Option<Values> {
    PRESENT.replace(false).then(|| ALL.take()).filter(|all| all.first().unwrap_or(&NIL) == first)
}

/// All the values of the call that has just returned `first`.
pub fn collect(first: Value) -> Values {
    take(&first).unwrap_or_else(|| smallvec::smallvec![first])
}

/// Sets aside the values of the call that has just returned `first`, for [`restore`].
pub(super) fn save(first: &Value) -> Value {
    take(first).map_or(NIL, |all| cons(all.into_iter().collect(), NIL))
}

/// Returns `first` with the values that [`save`] set aside.
pub(super) fn restore(first: Value, saved: &Value) -> Value {
    if saved.is_nil() {
        discard();
        first
    } else {
        values(saved.car().iter())
    }
}
