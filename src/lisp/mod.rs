//! The Lisp: values, symbols, packages, reader, printer, compiler and Common Lisp's functions.
//! It knows no algebra.

pub mod builtin;
pub mod bundle;
mod calling;
mod compile;
mod conditions;
pub mod data;
mod dynamic;
mod environment;
mod equality;
pub mod format;
mod function;
pub mod io;
mod list;
mod object;
pub mod package;
mod package_functions;
pub mod printer;
pub mod reader;
mod sort;
pub mod source;
mod stack;
pub mod sym;
mod unwind;
mod value;
pub mod values;

pub use builtin::{FromValue, keywords};
pub(crate) use builtin::{builtin, defvar, on_startup};
pub use compile::{eval, eval_for_values};
pub use dynamic::{Binding, Bindings, bind, symbol_value};
pub use equality::{eql, equal};
pub use function::{Function, call, funcall, tail_call, undefined_function};
pub(crate) use list::list;
pub use list::{Items, PeekedItems};
pub use macro_rules_attribute::apply;
pub use object::{Foreign, LispString, Object};
pub(crate) use package::symbol;
pub use package::{Package, intern};
pub use sort::{merge_sort, try_merge_sort};
pub use stack::{STACK_BYTES, checkpoint, set_interrupted, with_stack};
pub use unwind::{Error, Exit, Res, Unwind, catch, catch_error, error, is_caught, protect, signal, throw, type_error};
pub use value::{Flag, ListBuilder, NIL, Symbol, T, Value, cons};
pub use values::values;

/// Sets up this thread's session, unless that has been done.
pub fn boot() -> Res<()> {
    if sym::PACKAGE.value().is_some() {
        return Ok(());
    }
    sym::PACKAGE.set_flag(Flag::Special, true);
    sym::PACKAGE.set_value(Package::MAXIMA.into());
    builtin::install_all()
}
