//! Global definitions of functions and variables.

use super::Deferred;
use super::analyze::SPECIAL_OPERATORS;
use super::macros::set_macro_function;
use crate::lisp::{
    Flag, Function, Res, Symbol, Value, apply, builtin, bundle, sym, symbol, type_error, undefined_function,
};

/// The symbol whose function cell holds the function `name`, which may be `(setf reader)`.
pub fn function_symbol(name: &Value) -> Res<Symbol> {
    let reader = name.to_array().filter(|[head, _]| head.is(sym::SETF)).and_then(|[_, reader]| reader.as_symbol());
    let holder = reader.map_or_else(|| name.clone(), writer_of);
    holder.as_symbol().ok_or_else(|| type_error("function", "a function name", name))
}

fn writer_of(reader: Symbol) -> Value {
    let key = symbol!("SYS::WRITER");
    reader.get(key).unwrap_or_else(|| {
        let writer = Symbol::uninterned(&format!("(SETF {})", reader.name()));
        reader.put(key, writer.clone());
        writer
    })
}

/// Carries out a `defun` or `defmacro` form without compiling it yet.
pub fn defer(form: &Value) -> Res {
    let (name, function) = (form.nth(1), Function::Deferred(Deferred::new(form.clone())).into());
    if form.car().is(sym::DEFUN) {
        set_fdefinition(&name, function)?;
    } else {
        set_macro_function(function_symbol(&name)?, function);
    }
    Ok(name)
}

/// Makes `function` the global function `name`.
#[apply(builtin!)]
#[defun("SYS::SET-FDEFINITION")]
fn set_fdefinition(name: &Value, function: Value) -> Res {
    function.as_function().ok_or_else(|| type_error("fdefinition", "a function", &function))?;
    function_symbol(name)?.set_function(Some(function.clone()));
    Ok(function)
}

/// The global function `name`.
#[apply(builtin!)]
#[defun("FDEFINITION", "SYMBOL-FUNCTION")]
fn fdefinition(name: &Value) -> Res {
    function_symbol(name)?.function().ok_or_else(|| undefined_function(name))
}

/// Whether `name` is a global function, a macro or a special operator.
#[apply(builtin!)]
#[defun("FBOUNDP")]
fn fboundp(name: &Value) -> Res<bool> {
    function_symbol(name).map(|symbol| symbol.function().is_some() || special_operator_p(symbol))
}

/// Removes the global function or macro `name`.
#[apply(builtin!)]
#[defun("FMAKUNBOUND")]
fn fmakunbound(name: &Value) -> Res {
    function_symbol(name)?.set_function(None);
    Ok(name.clone())
}

/// Whether the compiler itself understands forms that start with `name`.
#[apply(builtin!)]
#[defun("SPECIAL-OPERATOR-P")]
fn special_operator_p(name: Symbol) -> bool {
    SPECIAL_OPERATORS.contains(&name)
}

/// Makes all later bindings of `name` dynamic, or with a false `is_special` lexical again.
/// A user cannot make the system's own variables lexical.
#[apply(builtin!)]
#[defun("SYS::SET-SPECIAL")]
fn set_special(name: Symbol, is_special: bool) {
    if !name.has(Flag::Special) || name.has(Flag::UserSpecial) {
        name.set_flag(Flag::Special, is_special);
        name.set_flag(Flag::UserSpecial, is_special && !bundle::is_active());
    }
}

/// Makes `name` a constant with this value.
#[apply(builtin!)]
#[defun("SYS::SET-CONSTANT")]
fn set_constant(name: Symbol, value: Value) -> Res<Symbol> {
    if name == sym::NIL || name == sym::T || name.is_keyword() {
        return Err(type_error("defconstant", "a name that is free", &name.into()));
    }
    name.set_value(value);
    name.set_flag(Flag::Constant, true);
    Ok(name)
}

/// Whether `form` always has the same value.
#[apply(builtin!)]
#[defun("CONSTANTP")]
fn constantp(form: &Value, _environment: Option<&Value>) -> bool {
    match form.as_symbol() {
        Some(name) => name.has(Flag::Constant),
        None => !form.is_cons() || form.car().is(sym::QUOTE),
    }
}
