//! The help texts of what is written in Rust, and the list of all built-in names.

use std::collections::BTreeSet;

use crate::lisp::builtin::{Registered, Variable, unindented};
use crate::lisp::{Symbol, Value, apply, builtin, bundle, intern};

/// The doc comments of the Rust functions and variables that have this name.
#[apply(builtin!)]
#[defun("RUST-DOCUMENTATION")]
fn rust_documentation(name: Symbol) -> Value {
    let name = name.name();
    let functions = inventory::iter::<Registered>().filter(|entry| entry.0.names.contains(&&*name));
    let variables = inventory::iter::<Variable>().filter(|variable| variable.name == &*name);
    let texts = functions.map(|entry| entry.0.doc).chain(variables.map(|variable| variable.doc));
    texts.map(|text| unindented(text).into()).collect()
}

/// The Maxima names of everything that is built in, as `$` symbols in alphabetical order.
#[apply(builtin!)]
#[defun("BUILT-IN-NAMES")]
fn built_in_names() -> Value {
    let functions = inventory::iter::<Registered>().flat_map(|entry| entry.0.names.iter().copied());
    let variables = inventory::iter::<Variable>().map(|variable| variable.name);
    let all = functions.chain(variables).chain(bundle::names());
    let stems: BTreeSet<&str> = all.filter_map(|name| name.strip_prefix(['$', '%'])).collect();
    stems.into_iter().map(|stem| intern(&format!("${stem}")).into()).collect()
}
