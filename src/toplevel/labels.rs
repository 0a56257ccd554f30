//! The labels `%i1`, `%o1` and `%t1`, and the history of results.

use crate::expr::{merror, mlist};
use crate::lisp::{Res, Symbol, Value, apply, builtin, cons, defvar, intern, symbol};

defvar! {
    /// The number of the present input.
    "$LINENUM" = "0";
    /// The start of the labels of inputs.
    "$INCHAR" = "$%i";
    /// The start of the labels of results.
    "$OUTCHAR" = "$%o";
    /// The start of the labels of intermediate results.
    "$LINECHAR" = "$%t";
    /// The labels that have values, newest first.
    "$LABELS" = "((mlist simp))";
    /// If `true`, inputs and results are not kept under their labels.
    "$NOLABELS" = "nil";
    /// The latest result.
    "$%" = "$%";
    /// The input before the present one.
    "$_" = "$_";
    /// The input that is being evaluated.
    "$__" = "$__";
}

pub fn line_number() -> i64 {
    symbol!("$LINENUM").value_or_nil().as_fixnum().unwrap_or(0)
}

fn prefix(variable: Symbol) -> String {
    let value = variable.value_or_nil();
    let name = value.as_symbol().map(|name| name.name().to_string());
    name.or_else(|| value.text().map(|text| format!("${}", crate::expr::invert_case(&text)))).unwrap_or_default()
}

/// The label on line `number` that starts with the value of `variable`.
pub fn label(variable: Symbol, number: i64) -> Symbol {
    intern(&format!("{}{number}", prefix(variable)))
}

/// Moves on to the next line, unless `variable`'s label on this one is still free.
pub fn advance(variable: Symbol) {
    let is_taken = |variable| label(variable, line_number()).value().is_some();
    if is_taken(variable) {
        symbol!("$LINENUM").set_value((line_number() + 1).into());
    }
}

/// Gives `value` the label on this line that starts with the value of `variable`.
pub fn record(variable: Symbol, value: &Value) -> Symbol {
    let (label, all) = (label(variable, line_number()), symbol!("$LABELS"));
    let is_kept = variable == symbol!("$LINECHAR") || !symbol!("$NOLABELS").is_set();
    if is_kept && label.replace_value(Some(value.clone())).is_none() {
        let (header, known) = all.value_or_nil().uncons().unwrap_or_else(|| (mlist([]).car(), Value::default()));
        all.set_value(cons(header, cons(label.into(), known)));
    }
    label
}

/// Gives `expression` the next intermediate label, and returns the label.
#[apply(builtin!)]
#[defun("MAKE-INTERMEDIATE-LABEL")]
fn make_intermediate_label(expression: &Value) -> Symbol {
    if line_number() == 0 {
        symbol!("$LINENUM").set_value(1.into());
    }
    advance(symbol!("$LINECHAR"));
    record(symbol!("$LINECHAR"), expression)
}

/// Removes the given labels, by default all. When none is left, the numbering starts again.
#[apply(builtin!)]
#[defun("KILL-LABELS")]
fn kill_labels(doomed: Option<Value>) {
    let known = symbol!("$LABELS").value_or_nil().args();
    let (removed, kept): (Vec<Value>, Vec<Value>) =
        known.partition(|label| doomed.as_ref().is_none_or(|doomed| doomed.contains(label)));
    for label in removed.iter().filter_map(Value::as_symbol) {
        label.replace_value(None);
    }
    if doomed.is_none() {
        symbol!("$LINENUM").set_value(0.into());
    }
    symbol!("$LABELS").set_value(mlist(kept));
}

fn labels_starting(prefix: String) -> impl Iterator<Item = Value> {
    let labels = symbol!("$LABELS").value_or_nil().args();
    labels.filter(move |label| label.as_symbol().is_some_and(|label| label.name().starts_with(&prefix)))
}

/// `labels(prefix)`
/// The labels that start with `prefix`, newest first.
/// Example: labels(%q) => []
#[apply(builtin!)]
#[defun("$LABELS")]
fn labels(prefix: Symbol) -> Value {
    mlist(labels_starting(prefix.name().to_string()))
}

/// `%th(n)`
/// The result `n` results ago: `%th(1)` is `%`.
#[apply(builtin!)]
#[defun("$%TH")]
fn earlier_result(distance: i64) -> Res {
    let skipped = (distance.unsigned_abs() as usize).checked_sub(1);
    let label = skipped.and_then(|skipped| labels_starting(prefix(symbol!("$OUTCHAR"))).nth(skipped));
    label
        .and_then(|label| label.as_symbol()?.value())
        .ok_or_else(|| merror!("%th: no such previous output: ~M", distance))
}
