//! Sequences, blocks and quotation, and the ways to leave them: `return`, `go`, `throw` and errors.

use std::cell::Cell;

use smallvec::SmallVec;

use super::dispatch::meval;
use super::frame::{with_frame, with_scope};
use crate::expr::{merror, mlist};
use crate::lisp::{
    Exit, Items, NIL, Res, Symbol, T, Unwind, Value, apply, bind, builtin, call, catch, catch_error, checkpoint,
    defvar, is_caught, sym, symbol, throw,
};
use crate::simplify::simplifya;

defvar! {
    /// In a block, a lambda expression or a sequence, the value of the statement before.
    /// Example: (2 + 3, %%^2) => 25
    "$%%" = "$%%";
    /// True inside `errcatch`.
    "ERRCATCH" = "nil";
}

thread_local! {
    /// The number of running blocks and loops.
    static RETURN_POINTS: Cell<usize> = const { Cell::new(0) };
}

/// The value of the last of some statements, or `done`.
#[inline]
pub(super) fn evaluate_statements(mut statements: Items) -> Res {
    match statements.next() {
        None => Ok(sym::DONE.into()),
        Some(only) if statements.rest().is_nil() => meval(&only),
        Some(first) => evaluate_several(&first, statements),
    }
}

#[inline(always)]
fn evaluate_several(first: &Value, others: Items) -> Res {
    let previous = sym::PREVIOUS_VALUE;
    let outer = previous.replace_value(Some(previous.into()));
    let mut result = meval(first);
    for statement in others {
        let Ok(value) = result else { break };
        previous.set_value(value);
        result = meval(&statement);
    }
    previous.replace_value(outer);
    result
}

/// `(statement_1, ..., statement_n)`
/// Evaluates the statements in order, and gives the value of the last.
/// Example: (a: 2, a + 1) => 3
#[apply(builtin!)]
#[defmspec("MPROGN")]
#[inline(never)]
pub(super) fn sequence(form: &Value) -> Res {
    evaluate_statements(form.args())
}

/// `'expression`
/// The expression itself, simplified but not evaluated.
/// Example: (a: 2, '(a + a)) => 2*a
#[apply(builtin!)]
#[defmspec("MQUOTE")]
fn quote(form: &Value) -> Value {
    form.arg(0)
}

/// How the body of a block or a loop ended.
pub(super) enum Outcome {
    Finished(Value),
    Returned(Value),
    WentTo(Value),
}

/// Runs `body` so that `return` and `go` end it.
#[inline(always)]
pub(super) fn as_return_point(body: impl FnOnce() -> Res) -> Res<Outcome> {
    RETURN_POINTS.set(RETURN_POINTS.get() + 1);
    let result = body();
    RETURN_POINTS.set(RETURN_POINTS.get() - 1);
    result.map(Outcome::Finished).or_else(stop_jump)
}

#[inline(never)]
fn stop_jump(unwind: Unwind) -> Res<Outcome> {
    match unwind.take() {
        Exit::Throw { tag, value } if tag.is(sym::MRETURN) => Ok(Outcome::Returned(value)),
        Exit::Throw { tag, value } if tag.is(sym::MGO) => Ok(Outcome::WentTo(value)),
        other => Err(other.raise()),
    }
}

fn jump(name: &str, kind: Symbol, value: Value) -> Unwind {
    if RETURN_POINTS.get() == 0 {
        return merror!(format!("{name}: not within 'block'"));
    }
    Exit::Throw { tag: kind.into(), value }.raise()
}

/// `return(value)`
/// Leaves the innermost block or loop, which then has this value.
/// Example: for i thru 10 do if i^2 > 10 then return(i) => 4
#[apply(builtin!)]
#[defun("MRETURN", "$RETURN")]
fn leave(values: &[Value]) -> Res {
    if values.len() > 1 {
        return Err(merror!("return: too many arguments; found: ~M", mlist(values.iter().cloned())));
    }
    Err(jump("return", sym::MRETURN, values.first().into()))
}

/// `go(tag)`
/// Continues at the statement `tag` of the innermost block.
/// Example: block([n: 0], again, n: n + 1, if n < 3 then go(again), n) => 3
#[apply(builtin!)]
#[defun("MGO", "$GO")]
fn go(tag: Value) -> Res {
    if tag.is_cons() {
        return Err(merror!("go: argument must be an atom; found: ~M", tag));
    }
    Err(jump("go", sym::MGO, tag))
}

/// `block([v_1, v_2: value, ...], statement_1, ..., statement_n)`
/// Evaluates the statements with local variables, and gives the value of the last or of a `return`.
/// Example: block([x: 2, y], y: x + 1, x*y) => 6
#[apply(builtin!)]
#[defmspec("MPROG")]
#[inline(never)]
pub(super) fn block(form: &Value) -> Res {
    let mut body = form.cdr();
    let mut locals = SmallVec::<[(Value, Value); 6]>::new();
    if let Some((declarations, statements)) = body.uncons().filter(|(first, _)| first.is_mlist()) {
        body = statements;
        for declaration in declarations.args() {
            let (variable, value) = local_variable(declaration)?;
            if locals.iter().any(|(earlier, _)| *earlier == variable) {
                return Err(merror!("block: ~M occurs more than once in the variable list", variable));
            }
            locals.push((variable, value));
        }
    }
    with_frame(|frame| {
        for (variable, value) in &mut locals {
            frame.bind(variable, std::mem::take(value))?;
        }
        with_scope(|| run_block(&body))
    })
    .and_then(leaving_frame)
}

/// The value of a block or a function, simplified if it was made while `simp` was locally false.
#[inline(always)]
pub(super) fn leaving_frame(value: Value) -> Res {
    if value.is_cons() && !value.is_simp() { simplifya(&value, false) } else { Ok(value) }
}

/// The variable that a block declares, and its first value.
#[inline]
fn local_variable(declaration: Value) -> Res<(Value, Value)> {
    if !declaration.is_cons() {
        Ok((declaration.clone(), declaration))
    } else if declaration.is_op(sym::MSETQ) {
        Ok((declaration.arg(0), meval(&declaration.arg(1))?))
    } else {
        let message = "block: variable list must comprise only atoms and assignment expressions; found: ~M";
        Err(merror!(message, declaration))
    }
}

fn run_block(body: &Value) -> Res {
    let mut position = body.clone();
    loop {
        match as_return_point(|| evaluate_statements(position.iter()))? {
            Outcome::Finished(value) | Outcome::Returned(value) => return Ok(value),
            Outcome::WentTo(tag) => {
                checkpoint()?;
                let found = body.tails().find(|tail| crate::lisp::equal(&tail.car(), &tag));
                position = found.ok_or_else(|| merror!("block: no such tag: ~M", tag))?;
            }
        }
    }
}

/// The value of the last argument of `form`, or `false`.
fn evaluate_if_any(form: &Value) -> Res {
    if form.cdr().is_nil() { Ok(NIL) } else { evaluate_statements(form.args()) }
}

/// `catch(statement_1, ..., statement_n)`
/// Evaluates the statements, and gives the value of the last or of a `throw` inside them.
/// Example: catch(for x in [1, -2, 3] do if x < 0 then throw(x), none) => -2
#[apply(builtin!)]
#[defmspec("$CATCH")]
fn maxima_catch(form: &Value) -> Res {
    catch(&symbol!("MCATCH").into(), || evaluate_if_any(form))
}

/// `throw(value)`
/// Leaves the innermost `catch`, which then has this value.
/// Example: catch(1 + throw(x)) => x
#[apply(builtin!)]
#[defun("$THROW")]
fn maxima_throw(value: Value) -> Res {
    let tag = symbol!("MCATCH").into();
    Err(if is_caught(&tag) { throw(&tag, value) } else { merror!("throw: not within 'catch'; expression: ~M", value) })
}

/// `errcatch(statement_1, ..., statement_n)`
/// A list of the value of the last statement, or `[]` if an error stops them.
/// The error's message is printed unless `errormsg` is false.
/// Example: errcatch(1 + 1) => [2]
/// Example: block([errormsg: false], errcatch(1/0)) => []
#[apply(builtin!)]
#[defmspec("$ERRCATCH")]
fn errcatch(form: &Value) -> Res {
    let _inside = bind(symbol!("ERRCATCH"), T);
    match catch_error(|| evaluate_if_any(form))? {
        Ok(value) => Ok(mlist([value])),
        Err(error) => {
            call(symbol!("REPORT-CAUGHT-ERROR"), &[error.kind.into(), error.message.into()])?;
            Ok(mlist([]))
        }
    }
}
