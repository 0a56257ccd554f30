//! Macro expansion.

use super::analyze::Analyzer;
use super::lambda_list::macro_lambda;
use super::scope::{Meaning, Namespace, Scope};
use crate::lisp::{Function, Res, Symbol, Value, apply, builtin, bundle, checkpoint, funcall, symbol, values};

fn expander(name: &Value, scope: &Scope) -> Option<Value> {
    match scope.find(Namespace::Function, name) {
        Some(Meaning::Macro(expander)) => Some(expander.clone()),
        Some(_) => None,
        None if bundle::awaits_plain_definition(name.as_symbol()?) => None,
        None => match name.as_symbol()?.function()?.as_function()? {
            Function::Macro(expander) => Some(expander.clone()),
            _ => None,
        },
    }
}

/// One step of expansion; `None` if `form` is no macro call and no symbol macro.
pub fn expand_once(form: &Value, scope: &Scope) -> Res<Option<Value>> {
    if let Some(name) = form.as_symbol() {
        return Ok(match scope.find(Namespace::Variable, form) {
            Some(Meaning::SymbolMacro(expansion)) => Some(expansion.clone()),
            Some(_) => None,
            None => name.get(symbol!("SYS::SYMBOL-MACRO")).map(|holder| holder.car()),
        });
    }
    let Some(expander) = form.uncons().and_then(|(head, _)| expander(&head, scope)) else { return Ok(None) };
    funcall(&expander, &[form.clone(), Value::foreign(scope.clone())]).map(Some)
}

/// Expands until no macro is left at the top of `form`.
pub fn expand(form: &Value, scope: &Scope) -> Res {
    checkpoint()?;
    let Some(expansion) = expand_once(form, scope)? else { return Ok(form.clone()) };
    // `expansion` outlives the call, so a macro that never ends runs out of stack instead of looping.
    expand(&expansion, scope)
}

/// `scope` with the definitions of a `macrolet`.
pub fn with_local_macros(definitions: &Value, scope: &Scope) -> Res<Scope> {
    let (outer, mut inner) = (scope.macros_only(), scope.clone());
    for definition in definitions.iter() {
        let name = definition.car();
        let expander = Analyzer::compile_function(&name, &macro_lambda(&definition)?, &outer)?;
        inner.add(name, Meaning::Macro(Function::Closure(expander).into()));
    }
    Ok(inner)
}

fn scope_of(environment: Option<&Value>) -> Scope {
    environment.and_then(Value::downcast).cloned().unwrap_or_default()
}

/// Expands a macro call once, and also says whether it was one.
#[apply(builtin!)]
#[defun("MACROEXPAND-1")]
fn macroexpand_1(form: &Value, environment: Option<&Value>) -> Res {
    let expansion = expand_once(form, &scope_of(environment))?;
    let expanded = expansion.is_some();
    Ok(values([expansion.unwrap_or_else(|| form.clone()), expanded.into()]))
}

/// Expands a form until it is no macro call, and also says whether it was one.
#[apply(builtin!)]
#[defun("MACROEXPAND")]
fn macroexpand(form: &Value, environment: Option<&Value>) -> Res {
    let expansion = expand(form, &scope_of(environment))?;
    let expanded = expansion != *form;
    Ok(values([expansion, expanded.into()]))
}

/// The expander of a macro, a function of a form and an environment.
#[apply(builtin!)]
#[defun("MACRO-FUNCTION")]
fn macro_function(name: Symbol, environment: Option<&Value>) -> Option<Value> {
    expander(&name.into(), &scope_of(environment))
}

/// Makes `name` a macro.
#[apply(builtin!)]
#[defun("SYS::SET-MACRO-FUNCTION")]
pub fn set_macro_function(name: Symbol, expander: Value) -> Value {
    name.set_function(Some(Function::Macro(expander.clone()).into()));
    expander
}
