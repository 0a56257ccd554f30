//! The compiler. A form is analysed once into a tree, with macros expanded and variables resolved
//! to slots, and the tree becomes nested Rust closures.
//!
//! A closure copies the variables that it uses; one that is also assigned lives in a shared box.
//! The functions of one `labels` share one environment and reach each other through it, so they
//! form no reference cycle.

mod analyze;
mod binding;
mod calls;
mod control;
mod definitions;
mod emit;
mod lambda_list;
mod machine;
mod macros;
mod primitives;
mod scope;
mod tree;

pub use machine::{Closure, Deferred};

use super::{NIL, Res, Value, apply, builtin, bundle, checkpoint, sym, values};
use analyze::Analyzer;
use scope::Scope;

/// Evaluates `form` for its first value.
pub fn eval(form: &Value) -> Res {
    let result = eval_for_values(form);
    values::discard();
    result
}

/// Evaluates `form` in the global environment.
#[apply(builtin!)]
#[defun("EVAL")]
pub fn eval_for_values(form: &Value) -> Res {
    eval_top_level(form, &Scope::default())
}

/// The forms of a top-level `progn` are evaluated one by one, so each sees the macros of those before it.
fn eval_top_level(form: &Value, scope: &Scope) -> Res {
    checkpoint()?;
    let form = macros::expand(form, scope)?;
    let (body, scope) = match form.car().as_symbol().filter(|_| form.is_cons()) {
        Some(sym::PROGN) => (form.cdr(), scope.clone()),
        Some(sym::EVAL_WHEN) => (control::eval_when_body(&form), scope.clone()),
        Some(sym::MACROLET) => (form.nthcdr(2), macros::with_local_macros(&form.nth(1), scope)?),
        Some(sym::DEFUN | sym::DEFMACRO) if bundle::is_active() && scope.is_empty() => {
            return definitions::defer(&form);
        }
        _ => return Analyzer::compile_form(&form, scope)?.call(&[]),
    };
    body.iter().try_fold(NIL, |_, form| {
        values::discard();
        eval_top_level(&form, &scope)
    })
}
