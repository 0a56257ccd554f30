//! The operators `:` and `::`, protected names, and the information lists that assignment keeps.

use std::cell::Cell;

use super::dispatch::{evaluate_argument, has_arguments};
use super::frame::is_locally_bound;
use super::subscript;
use crate::expr::{alike1, merror, mlist, mput};
use crate::lisp::{
    Flag, Function, NIL, Res, Symbol, T, Unwind, Value, apply, builtin, call, checkpoint, defvar, funcall, list,
    on_startup, sym, symbol,
};

defvar! {
    /// The variables that have been given a value, other than options and labels.
    /// Example: (kill(values), a: 1, b: 2, values) => [a,b]
    "$VALUES" = "((mlist simp))";
    /// The option variables that have been set.
    /// Example: (powerdisp: false, member('powerdisp, myoptions)) => true
    "$MYOPTIONS" = "((mlist simp))";
    /// A list of variables, or `all`: each assignment to one of them is reported. Default: `false`.
    /// Example: setcheck => false
    "$SETCHECK" = "nil";
    /// When true, the first use of each of the user's variables in a statement is reported. Default: `false`.
    /// Example: refcheck => false
    "$REFCHECK" = "nil";
    /// When true, each assignment to an option variable is reported. Default: `false`.
    /// Example: optionset => false
    "$OPTIONSET" = "nil";
}

thread_local! {
    /// Whether any of [`watchers`] is set, so that uses of variables must be reported.
    static WATCHING: Cell<bool> = const { Cell::new(false) };
}

/// The options that ask for reports on variables.
fn watchers() -> [Symbol; 3] {
    [symbol!("$SETCHECK"), symbol!("$REFCHECK"), symbol!("$OPTIONSET")]
}

#[inline(always)]
pub(super) fn is_watching() -> bool {
    WATCHING.get()
}

/// Reports, if that is asked for, that a variable is about to get `value`.
pub(super) fn report_change(name: Symbol, value: &Value) -> Res<()> {
    if is_watching() {
        call(symbol!("REPORT-ASSIGNMENT"), &[name.into(), value.clone()])?;
    }
    Ok(())
}

on_startup!(protect_names);

fn protect_names() {
    let constants = [sym::PI, sym::E, sym::I, sym::PHI, sym::EULER_GAMMA];
    let limits = [sym::INF, sym::MINF, sym::INFINITY, sym::UND, sym::IND, sym::ZEROA, sym::ZEROB];
    let reserved = [sym::ALL, sym::MAXIMA_TRUE, sym::MAXIMA_FALSE, symbol!("$VALUES"), symbol!("$MYOPTIONS")];
    for name in constants.into_iter().chain(limits).chain(reserved) {
        name.before_bundle(|name| name.put(sym::ASSIGN, symbol!("NEVERSET").into()));
    }
    sym::MAXIMA_TRUE.before_bundle(|name| name.set_value(T));
    sym::MAXIMA_FALSE.before_bundle(|name| name.set_value(NIL));
    let numerical = [
        (sym::PI, std::f64::consts::PI),
        (sym::E, std::f64::consts::E),
        (sym::PHI, 5f64.sqrt().midpoint(1.0)),
        (sym::EULER_GAMMA, 0.577_215_664_901_532_9),
    ];
    for (name, value) in numerical {
        name.before_bundle(|name| mput(name, sym::NUMER, value.into()));
    }
    let set_float = |arguments: &[Value]| {
        sym::FLOAT.set_value(arguments.get(1).into());
        Ok(NIL)
    };
    let watch = |arguments: &[Value]| {
        let [changed, value] = arguments else { return Ok(NIL) };
        WATCHING.set(watchers().into_iter().any(|name| if changed.is(name) { value.is_true() } else { name.is_set() }));
        Ok(NIL)
    };
    for name in watchers() {
        name.before_bundle(|name| name.put(sym::ASSIGN, Function::Native(Box::new(watch)).into()));
    }
    sym::NUMER.before_bundle(|name| name.put(sym::ASSIGN, Function::Native(Box::new(set_float)).into()));
}

/// The `assign` property of a variable that cannot be changed.
#[apply(builtin!)]
#[defun("NEVERSET")]
fn neverset(name: Symbol, _value: &Value) -> Res {
    Err(match name {
        sym::PI | sym::E | sym::PHI | sym::EULER_GAMMA => {
            merror!("assignment: cannot assign to ~M; it is a declared numeric quantity.", name)
        }
        _ => merror!("assignment: cannot assign to ~M", name),
    })
}

/// Whether a change of the variable needs [`check_assignment`].
#[inline(always)]
pub(super) fn is_checked(name: Symbol) -> bool {
    !name.is_plain_variable() && (name.get(sym::ASSIGN).is_some() || name.has(Flag::Constant))
}

/// Lets the `assign` property of the variable refuse `value`, and says whether to store it.
#[cold]
pub(super) fn check_assignment(name: Symbol, value: &Value) -> Res<bool> {
    match name.get(sym::ASSIGN) {
        None if name.has(Flag::Constant) => neverset(name, value).map(|_| false),
        Some(check) if !value.is(name) || check.is(symbol!("NEVERSET")) => {
            Ok(!funcall(&check, &[name.into(), value.clone()])?.is(symbol!("MUNBINDP")))
        }
        _ => Ok(true),
    }
}

/// `target : value`
/// Assigns to a variable, to an element of a list, matrix or array, or to each of a list of targets.
/// Example: ([a, b]: [1, 2], a + b) => 3
#[apply(builtin!)]
#[defmspec("MSETQ")]
#[inline(never)]
pub(super) fn assign(form: &Value) -> Res {
    check_operands(form)?;
    let value = evaluate_argument(form, 1)?;
    let target = form.arg(0);
    if set_plainly(&target, &value) { Ok(value) } else { assign_otherwise(&target, &value) }
}

/// `target :: value`
/// Assigns to what `target` evaluates to.
/// Example: (a: 'b, a :: 3, b) => 3
#[apply(builtin!)]
#[defmspec("MSET")]
fn assign_indirectly(form: &Value) -> Res {
    check_operands(form)?;
    mset(&evaluate_argument(form, 0)?, &evaluate_argument(form, 1)?)
}

#[inline(always)]
fn check_operands(form: &Value) -> Res<()> {
    if has_arguments(form, 2) { Ok(()) } else { Err(malformed_assignment(form)) }
}

#[cold]
#[inline(never)]
fn malformed_assignment(form: &Value) -> Unwind {
    merror!("assignment: expected a target and a value; found: ~M", mlist(form.args()))
}

/// Assigns `value` to `target` as `:` does, and returns it.
#[apply(builtin!)]
#[defun("MSET")]
#[inline]
pub fn mset(target: &Value, value: &Value) -> Res {
    if set_plainly(target, value) { Ok(value.clone()) } else { assign_otherwise(target, value) }
}

/// Sets `target` if it is a variable that nothing watches, and says whether it was.
#[inline(always)]
fn set_plainly(target: &Value, value: &Value) -> bool {
    let Some(name) = target.as_symbol().filter(|name| name.is_plain_variable() && !WATCHING.get()) else {
        return false;
    };
    if name.replace_value(Some(value.clone())).is_none() {
        note_variable(symbol!("$VALUES"), target);
    }
    true
}

#[inline(never)]
fn assign_otherwise(target: &Value, value: &Value) -> Res {
    match target.as_symbol() {
        Some(name) => assign_with_care(name, value).map(|()| value.clone()),
        None => assign_to_form(target, value),
    }
}

#[inline(never)]
fn assign_with_care(name: Symbol, value: &Value) -> Res<()> {
    let variable = Value::from(name);
    report_change(name, value)?;
    if !check_assignment(name, value)? {
        return Ok(());
    }
    let previous = name.replace_value(Some(value.clone()));
    if previous.is_none() {
        note_variable(symbol!("$VALUES"), &variable);
    } else if name.has(Flag::Special)
        && !is_locally_bound(&variable)
        && !symbol!("$VALUES").value_or_nil().contains(&variable)
    {
        note_variable(symbol!("$MYOPTIONS"), &variable);
        if name.get(symbol!("INITIAL-VALUE")).is_none() {
            name.put(symbol!("INITIAL-VALUE"), list![previous]);
        }
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn note_variable(information_list: Symbol, variable: &Value) {
    if variable.as_symbol().is_some_and(|name| name.package().is_some() || name.name().starts_with('$')) {
        add_to_information_list(variable, &information_list.value_or_nil());
    }
}

/// Adds `item` to the end of the Maxima list `list`, in place, unless it is there.
/// A call replaces any earlier call of the same operator.
#[apply(builtin!)]
#[defun("ADD2LNC")]
pub(super) fn add_to_information_list(item: &Value, list: &Value) -> Value {
    let is_present = |entry: &Value| entry == item || (!item.is_symbol() && alike1(entry, item));
    if list.peek_args().any(is_present) {
        return list.clone();
    }
    let name_of = |entry: &Value| if entry.is_op(sym::MQAPPLY) { entry.arg(0).op() } else { entry.op() };
    let name = name_of(item).filter(|&name| name != sym::MLIST && name != sym::MEQUAL);
    let mut last = list.clone();
    while let Some((entry, rest)) = last.cdr().uncons() {
        if name.is_some() && name_of(&entry) == name && entry.is_subscripted() == item.is_subscripted() {
            last.set_cdr(rest);
        } else {
            last = last.cdr();
        }
    }
    last.set_cdr(list![item]);
    list.clone()
}

#[inline(never)]
fn assign_to_form(target: &Value, value: &Value) -> Res {
    checkpoint()?;
    match target.op() {
        Some(op) if target.is_subscripted() => subscript::assign(op, target, value),
        Some(sym::MLIST) => assign_to_each(target, value),
        op => match op.and_then(|op| op.get(symbol!("MSET_EXTENSION_OPERATOR"))) {
            Some(assigner) => funcall(&assigner, &[target.clone(), value.clone()]),
            None => Err(merror!("assignment: cannot assign to ~M", target)),
        },
    }
}

fn assign_to_each(targets: &Value, source: &Value) -> Res {
    let count = targets.arg_count();
    let values = if source.is_mlist() { source.cdr().to_vec() } else { vec![source.clone(); count] };
    if values.len() != count {
        return Err(merror!("assignment: lists must be the same length; found: ~M, ~M", targets, source));
    }
    let settled: Vec<Value> = targets.args().map(|target| subscript::settled(&target)).collect::<Res<_>>()?;
    let results: Res<Vec<Value>> = settled.iter().zip(&values).map(|(target, value)| mset(target, value)).collect();
    Ok(mlist(results?))
}
