//! Applying functions: lambda expressions, macros, `apply`, and the entry points for Lisp.

use super::control::{evaluate_statements, leaving_frame};
use super::dispatch::{Arguments, Definition, apply_named, definition_of, meval, simplified};
use super::frame::{with_frame, with_scope};
use crate::expr::{form, maxima_symbol, merror, mlist, simp_form};
use crate::lisp::{
    Items, NIL, Res, Symbol, Unwind, Value, apply, builtin, call, checkpoint, cons, defvar, funcall, list, on_startup,
    sym, symbol,
};
use crate::simplify::simplifya;

defvar! {
    /// What becomes of a macro call once it is expanded. With `false`, the default, it is expanded
    /// each time; with `expand` its expansion is remembered; with `displace` the expansion replaces it.
    /// Example: macroexpansion => false
    "$MACROEXPANSION" = "nil";
}

on_startup!(keep_bodies_unsimplified);

/// A function's body is a program, so the simplifier leaves it as it was written.
fn keep_bodies_unsimplified() {
    for op in [sym::LAMBDA, sym::MDEFINE, sym::MDEFMACRO] {
        op.before_bundle(|op| op.put(sym::OPERATORS, symbol!("SIMPLIFY-DEFINITION").into()));
    }
}

/// The simplifier of lambda expressions and definitions, which only marks them.
#[apply(builtin!)]
#[defun("SIMPLIFY-DEFINITION")]
fn simplify_definition(definition: &Value, _context: &[Value]) -> Value {
    cons(list![definition.car().car(), sym::SIMP], definition.cdr())
}

/// The variable of a parameter that is written `x` or `'x`.
fn unquoted(parameter: Value) -> Value {
    if parameter.is_op(sym::MQUOTE) { parameter.arg(0) } else { parameter }
}

/// Calls `lambda`, the definition of `name`, on arguments that are not yet evaluated.
#[inline]
pub(super) fn call_definition(name: Option<Symbol>, lambda: &Value, forms: Items) -> Res {
    let (mut parameters, mut arguments, mut quoted) = (lambda.arg(0).args(), Arguments::new(), false);
    for form in forms {
        if let Some(parameter) = parameters.next() {
            quoted = parameter.is_cons() && is_quoted(&parameter);
        }
        arguments.push(if quoted { form } else { meval(&form)? });
    }
    apply_definition(name, lambda, &arguments)
}

#[cold]
fn is_quoted(parameter: &Value) -> bool {
    parameter.is_op(sym::MQUOTE) || (parameter.is_mlist() && parameter.arg(0).is_op(sym::MQUOTE))
}

/// Runs the body of `lambda`, the definition of `name`, with its parameters bound to `arguments`.
pub(super) fn apply_definition(name: Option<Symbol>, lambda: &Value, arguments: &[Value]) -> Res {
    let mut parts = lambda.args();
    let parameters = parts.next().unwrap_or(NIL);
    with_frame(|frame| {
        let mut remaining = arguments;
        for parameter in parameters.args() {
            if parameter.is_mlist() {
                frame.bind(&unquoted(parameter.arg(0)), mlist(std::mem::take(&mut remaining).iter().cloned()))?;
            } else if let Some((argument, rest)) = remaining.split_first() {
                frame.bind(&unquoted(parameter), argument.clone())?;
                remaining = rest;
            } else {
                return Err(count_error("few", name, lambda, arguments));
            }
        }
        if !remaining.is_empty() {
            return Err(count_error("many", name, lambda, arguments));
        }
        frame.mark_call(name.map_or_else(|| lambda.clone(), Value::from));
        with_scope(|| evaluate_statements(parts))
    })
    .and_then(leaving_frame)
}

/// Runs `lambda` as the definition of `name`, on a Lisp list of evaluated arguments.
#[apply(builtin!)]
#[defun("APPLY-MAXIMA-DEFINITION")]
fn lisp_apply_definition(name: Symbol, lambda: &Value, arguments: &Value) -> Res {
    checkpoint()?;
    apply_definition(Some(name), lambda, &arguments.to_vec())
}

#[cold]
fn count_error(how: &str, name: Option<Symbol>, lambda: &Value, arguments: &[Value]) -> Unwind {
    let callee = name.map_or_else(|| lambda.clone(), |name| form(name, lambda.arg(0).cdr()));
    merror!(format!("Too {how} arguments supplied to ~M; found: ~M"), callee, mlist(arguments.iter().cloned()))
}

/// The expansion of `call`, which is remembered as `macroexpansion` asks.
pub(super) fn expand_macro_call(name: Symbol, lambda: &Value, call: &Value) -> Res {
    let (marker, mode) = (symbol!("MMACROEXPANDED"), symbol!("$MACROEXPANSION").value_or_nil());
    if let Some(remembered) = call.car().iter().find(|flag| flag.car().is(marker)).filter(|_| mode.is_true()) {
        return Ok(remembered.cdr());
    }
    let expansion = apply_definition(Some(name), lambda, &call.cdr().to_vec())?;
    if mode.is(symbol!("$EXPAND")) {
        call.set_car(list![name, list![marker; &expansion]]);
    } else if mode.is(symbol!("$DISPLACE")) {
        let replacement = if expansion.is_cons() { expansion.clone() } else { form(sym::MPROGN, list![&expansion]) };
        call.set_car(replacement.car());
        call.set_cdr(replacement.cdr());
    }
    Ok(expansion)
}

/// The expansion of `form` if it is a macro call, or else `form` itself.
#[apply(builtin!)]
#[defun("MMACROEXPAND1")]
fn expand_once(form: &Value) -> Res {
    match form.op().filter(|_| !form.is_subscripted()).and_then(definition_of) {
        Some(Definition::Macro(lambda)) => apply_definition(form.op(), &lambda, &form.cdr().to_vec()),
        _ => Ok(form.clone()),
    }
}

/// The operator that a symbol or a string names.
pub(super) fn function_name(function: &Value) -> Res<Option<Symbol>> {
    let Some(text) = function.text() else {
        return Ok(function.as_symbol().filter(|name| !matches!(*name, sym::NIL | sym::T)));
    };
    Ok(Some(call(symbol!("GETOPR"), std::slice::from_ref(function))?.as_symbol().unwrap_or_else(|| {
        let name = maxima_symbol(&text);
        name.get(sym::ALIAS).and_then(|alias| alias.as_symbol()).unwrap_or(name)
    })))
}

/// `function` with a string such as "+" replaced by its operator, for a caller that applies it often.
pub fn resolve_operator(function: &Value) -> Res {
    Ok(function_name(function)?.map_or_else(|| function.clone(), Value::from))
}

/// Applies a function, given by name or as a lambda expression, to evaluated arguments.
#[inline]
pub fn mapply(function: &Value, arguments: &[Value]) -> Res {
    apply_value(function, function, arguments)
}

/// Applies `function`, which is the value of `written`.
pub(super) fn apply_value(written: &Value, function: &Value, arguments: &[Value]) -> Res {
    checkpoint()?;
    if function.is_op(sym::LAMBDA) {
        return apply_definition(None, function, arguments);
    }
    if let Some(name) = function_name(function)? {
        return apply_named(name, arguments);
    }
    if function.as_function().is_some() {
        return simplified(funcall(function, arguments)?);
    }
    if function.car().is(sym::LAMBDA) {
        return simplified(funcall(&call(symbol!("EVAL"), std::slice::from_ref(function))?, arguments)?);
    }
    let Some(op) = function.op().filter(|_| !function.is_number()) else {
        return Err(misuse_error(written, function, "a function"));
    };
    match op.get(symbol!("MAPPLY1-EXTENSION")) {
        Some(applier) => simplified(funcall(&applier, &[function.clone(), arguments.into(), written.clone(), NIL])?),
        None => simplifya(&form(sym::MQAPPLY, list![function; arguments]), false),
    }
}

/// The error for `found`, the value of `written`, where it cannot be called or subscripted.
#[cold]
pub(super) fn misuse_error(written: &Value, found: &Value, expected: &str) -> Unwind {
    if written == found {
        merror!(format!("apply: found ~M where {expected} was expected."), found)
    } else {
        merror!(format!("apply: found ~M evaluates to ~M where {expected} was expected."), written, found)
    }
}

/// Applies a Maxima function to a Lisp list of evaluated arguments.
#[apply(builtin!)]
#[defun("MAPPLY", "MAPPLY1")]
fn lisp_mapply(function: &Value, arguments: &Value, _context: &[Value]) -> Res {
    mapply(function, &arguments.iter().collect::<Arguments>())
}

/// Calls a Maxima function on evaluated arguments.
#[apply(builtin!)]
#[defun("MFUNCALL", "MCALL")]
fn mfuncall(function: &Value, arguments: &[Value]) -> Res {
    mapply(function, arguments)
}

/// `apply(f, [x_1, ..., x_n])`
/// Calls `f` with the elements of the list as its arguments.
/// Example: apply("+", [1, 2, x]) => x+3
/// Example: apply(lambda([a, b], a - b), [5, 3]) => 2
#[apply(builtin!)]
#[defun("$APPLY")]
fn maxima_apply(function: &Value, arguments: &Value) -> Res {
    if !arguments.is_mlist() {
        return Err(merror!("apply: second argument must be a list; found: ~M", arguments));
    }
    mapply(function, &arguments.args().collect::<Arguments>())
}

/// `funmake(f, [x_1, ..., x_n])`
/// The call of `f` on the elements of the list, simplified but not evaluated.
/// Example: (f(x) := x^2, funmake(f, [3])) => f(3)
#[apply(builtin!)]
#[defun("$FUNMAKE")]
fn funmake(function: &Value, arguments: &Value) -> Res {
    let name = function_name(function)?;
    if name.is_none() && !function.is_subscripted() && !matches!(function.op(), Some(sym::LAMBDA | sym::MQAPPLY)) {
        let expected = "a symbol, subscripted symbol, string, or lambda expression";
        return Err(merror!(format!("funmake: first argument must be {expected}; found: ~M"), function));
    }
    if !arguments.is_mlist() {
        return Err(merror!("funmake: second argument must be a list; found: ~M", arguments));
    }
    Ok(match name {
        Some(name) => form(name, arguments.args().collect()),
        None => form(sym::MQAPPLY, cons(function.clone(), arguments.args().collect())),
    })
}

/// `lambda([x_1, ..., x_n], statement_1, ..., statement_m)`
/// A function without a name. A last parameter `[rest]` collects further arguments, and a
/// parameter `'x` takes its argument unevaluated.
/// Example: lambda([x, [rest]], x*length(rest))(5, a, b) => 10
#[apply(builtin!)]
#[defmspec("LAMBDA")]
fn lambda(expression: &Value) -> Res {
    let parameters = expression.arg(0);
    let is_plain = |(position, parameter): (usize, &Value)| {
        parameter.as_symbol().is_some_and(|name| !super::assignment::is_checked(name))
            && !parameters.peek_args().take(position).any(|earlier| earlier == parameter)
    };
    if !parameters.is_mlist() || expression.arg_count() < 2 || !parameters.peek_args().enumerate().all(is_plain) {
        call(symbol!("CHECK-LAMBDA-EXPRESSION"), std::slice::from_ref(expression))?;
    }
    Ok(if expression.is_simp() { expression.clone() } else { simp_form(sym::LAMBDA, expression.cdr()) })
}
