//! Common Lisp's functions for calling functions and returning values.

use smallvec::SmallVec;

use super::{Function, Res, Value, apply, builtin, tail_call, type_error, values};

/// Calls a function with the given arguments.
#[apply(builtin!)]
#[defun("FUNCALL")]
fn lisp_funcall(function: &Value, arguments: &[Value]) -> Res {
    tail_call(function, arguments)
}

/// Calls a function with the given arguments, of which the last is a list of further ones.
#[apply(builtin!)]
#[defun("APPLY")]
fn lisp_apply(function: &Value, first: &Value, others: &[Value]) -> Res {
    let mut arguments: SmallVec<[Value; 8]> = std::iter::once(first).chain(others).cloned().collect();
    let spread = Value::from(arguments.pop());
    let mut items = spread.peek_iter();
    arguments.extend(items.by_ref().cloned());
    if items.rest().is_true() {
        return Err(type_error("apply", "a list as the last argument", &spread));
    }
    tail_call(function, &arguments)
}

/// Returns its arguments as multiple values.
#[apply(builtin!)]
#[defun("VALUES")]
fn lisp_values(all: &[Value]) -> Value {
    values(all.iter().cloned())
}

/// Returns the elements of a list as multiple values.
#[apply(builtin!)]
#[defun("VALUES-LIST")]
fn values_list(list: &Value) -> Res {
    if list.is_list() { Ok(values(list.iter())) } else { Err(type_error("values-list", "a list", list)) }
}

/// Whether `object` is a function.
#[apply(builtin!)]
#[defun("FUNCTIONP", "COMPILED-FUNCTION-P")]
fn functionp(object: &Value) -> bool {
    object.as_function().is_some()
}

/// The name that a function was defined with, or `NIL`.
#[apply(builtin!)]
#[defun("SYS::FUNCTION-NAME")]
fn function_name(function: &Value) -> Option<Value> {
    function.as_function().map(Function::name)
}

/// The documentation string of a function, or `NIL`.
#[apply(builtin!)]
#[defun("SYS::FUNCTION-DOCUMENTATION")]
fn function_documentation(function: &Value) -> Option<Value> {
    function.as_function().map(Function::documentation)
}
