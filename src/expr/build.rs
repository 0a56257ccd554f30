//! Constructors of expressions. None of them simplifies.

use crate::lisp::{FromValue, Symbol, Value, cons, list, sym};

/// The shared header `(op SIMP)`.
#[inline]
pub fn simp_header(op: Symbol) -> Value {
    op.get(sym::SIMP_HEADER).unwrap_or_else(|| new_simp_header(op))
}

#[cold]
fn new_simp_header(op: Symbol) -> Value {
    let header = list![op, sym::SIMP];
    // An uninterned symbol that held its own header could never be freed.
    if op.package().is_some() {
        op.put(sym::SIMP_HEADER, header.clone());
    }
    header
}

/// `((op) args…)` from a Lisp list of arguments.
#[inline]
pub fn form(op: Symbol, args: Value) -> Value {
    cons(list![op], args)
}

/// `((op SIMP) args…)` from a Lisp list of arguments that are already in their final form.
#[inline]
pub fn simp_form(op: Symbol, args: Value) -> Value {
    cons(simp_header(op), args)
}

/// `((op ARRAY) indices…)`.
pub fn subscripted(op: Symbol, indices: Value) -> Value {
    cons(list![op, sym::ARRAY], indices)
}

/// The call `model` with other arguments. Of its flags only `ARRAY` stays.
pub fn with_args(model: &Value, args: Value) -> Value {
    let op = model.car().car();
    cons(if model.is_subscripted() { list![op, sym::ARRAY] } else { list![op] }, args)
}

/// A Maxima list of simplified elements.
pub fn mlist(items: impl IntoIterator<Item = Value>) -> Value {
    simp_form(sym::MLIST, items.into_iter().collect())
}

/// A parameter of a built-in that must be a Maxima list; it holds the Lisp list of the elements.
pub struct MaximaList(pub Value);

impl FromValue<'_> for MaximaList {
    const EXPECTED: &'static str = "a list";

    fn from_value(value: &Value) -> Option<MaximaList> {
        value.is_mlist().then(|| MaximaList(value.cdr()))
    }
}
