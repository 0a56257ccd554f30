//! Dynamic binding of Maxima's variables, and the scopes that `local` refers to.
//!
//! A variable's value lives in its symbol. The values that bindings hide wait on one stack, so a
//! call allocates nothing, and Lisp can ask whether a variable is bound locally.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::assignment::{check_assignment, is_checked, is_watching, report_change};
use crate::expr::merror;
use crate::lisp::{Exit, NIL, Res, Symbol, T, Unwind, Value, apply, bind, builtin, cons, defvar, funcall, sym, symbol};

defvar! {
    /// True while a variable gets its outer value back, for the function in its `assign` property.
    "MUNBINDP" = "nil";
}

thread_local! {
    /// Each bound variable with the value that the binding hides. After the parameters of a call comes
    /// their number, with the function's name or lambda expression.
    static HIDDEN: RefCell<Vec<(Value, Option<Value>)>> = const { RefCell::new(Vec::new()) };
    /// The functions that undo calls of `local`, each with the depth of its scope.
    static CLEANUPS: RefCell<Vec<(usize, Value)>> = const { RefCell::new(Vec::new()) };
    /// The depth of the scope of the last of `CLEANUPS`, or 0.
    static CLEANUP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static SCOPE_DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// The bindings of one call, block or loop.
pub struct Frame {
    count: usize,
    /// Whether any of the variables has an `assign` property.
    checked: bool,
}

impl Frame {
    /// Binds a Maxima variable until the frame ends.
    #[inline]
    pub fn bind(&mut self, variable: &Value, value: Value) -> Res<()> {
        let Some(name) = variable.as_symbol() else {
            return Err(merror!("Only symbols can be bound; found: ~M", variable));
        };
        if is_checked(name) || is_watching() {
            return self.bind_checked(name, value);
        }
        self.hide(variable.clone(), name.replace_value(Some(value)));
        Ok(())
    }

    /// Records for backtraces that the variables so far are the parameters of `callee`.
    #[inline]
    pub(super) fn mark_call(&mut self, callee: Value) {
        self.hide(Value::int(self.count as i32), Some(callee));
    }

    #[inline]
    fn hide(&mut self, variable: Value, hidden: Option<Value>) {
        HIDDEN.with_borrow_mut(|stack| stack.push((variable, hidden)));
        self.count += 1;
    }

    #[cold]
    fn bind_checked(&mut self, name: Symbol, value: Value) -> Res<()> {
        report_change(name, &value)?;
        let hidden = name.value();
        if check_assignment(name, &value)? {
            name.set_value(value);
        }
        self.hide(name.into(), hidden);
        self.checked = true;
        Ok(())
    }

    #[inline]
    fn unbind(self) {
        HIDDEN.with_borrow_mut(|stack| {
            for _ in 0..self.count {
                if let Some((variable, hidden)) = stack.pop() {
                    variable.as_symbol().map(|name| name.replace_value(hidden));
                }
            }
        });
    }

    /// Unbinds every variable, whatever the functions in their `assign` properties do.
    #[cold]
    fn unbind_checked<V>(self, result: Res<V>) -> Res<V> {
        let mut result = result.map_err(Unwind::take);
        let _unbinding = bind(symbol!("MUNBINDP"), T);
        for _ in 0..self.count {
            let Some((variable, hidden)) = HIDDEN.with_borrow_mut(Vec::pop) else { break };
            let Some(name) = variable.as_symbol() else { continue };
            if let Some(value) = &hidden {
                let check = |()| if name.get(sym::ASSIGN).is_some() { check_assignment(name, value) } else { Ok(true) };
                let outcome = report_change(name, value).and_then(check).map_err(Unwind::take);
                result = result.and_then(|value| outcome.map(|_| value));
            }
            name.replace_value(hidden);
        }
        result.map_err(Exit::raise)
    }
}

/// Runs `action`, and then undoes the bindings that it made in the frame, however it ended.
#[inline(always)]
pub fn with_frame<V>(action: impl FnOnce(&mut Frame) -> Res<V>) -> Res<V> {
    let mut frame = Frame { count: 0, checked: false };
    let result = action(&mut frame);
    if frame.checked {
        return frame.unbind_checked(result);
    }
    frame.unbind();
    result
}

/// Runs `action` as a scope, at whose end the calls of `local` in it are undone.
#[inline(always)]
pub(super) fn with_scope(action: impl FnOnce() -> Res) -> Res {
    let outer = SCOPE_DEPTH.get();
    SCOPE_DEPTH.set(outer + 1);
    let result = action();
    SCOPE_DEPTH.set(outer);
    if CLEANUP_DEPTH.get() > outer { run_cleanups(outer, result) } else { result }
}

#[cold]
fn run_cleanups(outer: usize, result: Res) -> Res {
    let mut result = result.map_err(Unwind::take);
    let due = CLEANUPS.with_borrow_mut(|all| {
        let due = all.split_off(all.partition_point(|(depth, _)| *depth <= outer));
        CLEANUP_DEPTH.set(all.last().map_or(0, |(depth, _)| *depth));
        due
    });
    for (_, cleanup) in due.iter().rev() {
        let outcome = funcall(cleanup, &[]).map_err(Unwind::take);
        result = result.and_then(|value| outcome.map(|_| value));
    }
    result.map_err(Exit::raise)
}

/// Has `cleanup` called when the innermost block, function or `ev` ends. False if there is none.
#[apply(builtin!)]
#[defun("AT-END-OF-SCOPE")]
fn at_end_of_scope(cleanup: Value) -> bool {
    let depth = SCOPE_DEPTH.get();
    if depth > 0 {
        CLEANUPS.with_borrow_mut(|all| all.push((depth, cleanup)));
        CLEANUP_DEPTH.set(depth);
    }
    depth > 0
}

/// Calls `body` as a scope for `local`.
#[apply(builtin!)]
#[defun("CALL-IN-SCOPE")]
fn call_in_scope(body: &Value) -> Res {
    with_scope(|| funcall(body, &[]))
}

/// Calls `body` with the Maxima variables in one Lisp list bound to the values in another.
#[apply(builtin!)]
#[defun("CALL-WITH-MAXIMA-BINDINGS")]
fn call_with_maxima_bindings(variables: &Value, values: &Value, body: &Value) -> Res {
    with_frame(|frame| {
        let mut values = values.iter();
        for variable in variables.iter() {
            frame.bind(&variable, values.next().unwrap_or(NIL))?;
        }
        funcall(body, &[])
    })
}

/// Whether a running block, function or loop has bound `variable`.
#[apply(builtin!)]
#[defun("LOCALLY-BOUND-P")]
pub(super) fn is_locally_bound(variable: &Value) -> bool {
    HIDDEN.with_borrow(|stack| stack.iter().rev().any(|(bound, _)| bound == variable))
}

/// The innermost running calls of Maxima functions, at most `limit`, each as `(callee (parameter . value)…)`.
#[apply(builtin!)]
#[defun("RUNNING-CALLS")]
fn running_calls(limit: usize) -> Value {
    let mut outer_values = FxHashMap::<Symbol, Value>::default();
    let mut calls = Vec::new();
    let mut position = HIDDEN.with_borrow(Vec::len);
    let entry = |position: usize| HIDDEN.with_borrow(|stack| stack.get(position).cloned()).unwrap_or_default();
    while position > 0 && calls.len() < limit {
        position -= 1;
        let (variable, hidden) = entry(position);
        let hidden = hidden.unwrap_or_else(|| variable.clone());
        if let Some(name) = variable.as_symbol() {
            outer_values.insert(name, hidden);
            continue;
        }
        let count = variable.as_fixnum().unwrap_or(0) as usize;
        let parameters = (position.saturating_sub(count)..position).map(|position| {
            let parameter = entry(position).0;
            let value =
                parameter.as_symbol().and_then(|name| outer_values.get(&name).cloned().or_else(|| name.value()));
            cons(parameter, value.into())
        });
        calls.push(cons(hidden, parameters.collect()));
    }
    calls.into()
}
