//! Function objects, and calling them from Rust.

use super::builtin::{Builtin, unindented};
use super::compile::{Closure, Deferred};
use super::package::resolve;
use super::{Error, NIL, Res, Symbol, Unwind, Value, checkpoint, list, sym, symbol, type_error, values};

/// Something that can be called, or a macro.
pub enum Function {
    Builtin(&'static Builtin),
    Closure(Closure),
    Deferred(Deferred),
    /// A Rust closure.
    Native(Box<NativeCode>),
    /// What the function cell of a macro holds: its expander.
    Macro(Value),
}

type NativeCode = dyn Fn(&[Value]) -> Res;

impl Function {
    /// The name that the function was defined with, or `NIL`.
    pub fn name(&self) -> Value {
        match self {
            Function::Builtin(builtin) => resolve(builtin.names[0]).into(),
            Function::Closure(closure) => closure.name(),
            Function::Deferred(deferred) => deferred.name(),
            Function::Native(_) => NIL,
            Function::Macro(expander) => expander.as_function().map_or(NIL, Function::name),
        }
    }

    /// The documentation string, or `NIL`.
    pub fn documentation(&self) -> Value {
        match self {
            Function::Builtin(builtin) => unindented(builtin.doc).into(),
            Function::Closure(closure) => closure.documentation(),
            Function::Deferred(deferred) => deferred.documentation(),
            Function::Native(_) => NIL,
            Function::Macro(expander) => expander.as_function().map_or(NIL, Function::documentation),
        }
    }

    #[inline]
    fn call(&self, arguments: &[Value]) -> Res {
        match self {
            Function::Builtin(builtin) => builtin.call(arguments),
            Function::Closure(closure) => closure.call(arguments),
            Function::Deferred(deferred) => deferred.call(arguments),
            Function::Native(code) => code(arguments),
            Function::Macro(expander) => Err(type_error("funcall", "a function, not a macro", expander)),
        }
    }
}

/// The error for a call of a name that has no function.
#[cold]
pub fn undefined_function(name: &Value) -> Unwind {
    let message = format!("the function {name:?} is undefined");
    Error::new(sym::UNDEFINED_FUNCTION, message, list![symbol!(":NAME"), name]).signal()
}

/// Calls a function, or the function of a symbol, and leaves its multiple values in place.
#[inline]
pub fn tail_call(function: &Value, arguments: &[Value]) -> Res {
    match function.as_function() {
        Some(code) => code.call(arguments),
        None => call_designator(function, arguments),
    }
}

fn call_designator(designator: &Value, arguments: &[Value]) -> Res {
    let name = designator.as_symbol().ok_or_else(|| type_error("funcall", "a function", designator))?;
    let function = name.function().ok_or_else(|| undefined_function(designator))?;
    checkpoint()?;
    tail_call(&function, arguments)
}

/// Calls a function, or the function of a symbol, for its first value.
#[inline]
pub fn funcall(function: &Value, arguments: &[Value]) -> Res {
    let result = tail_call(function, arguments);
    values::discard();
    result
}

/// Calls whatever is in the function cell of `name` now. This is how a lower layer reaches a
/// higher one, and how Rust calls a function that extensions may redefine.
#[inline]
pub fn call(name: Symbol, arguments: &[Value]) -> Res {
    match name.function() {
        Some(function) => funcall(&function, arguments),
        None => Err(undefined_function(&name.into())),
    }
}
