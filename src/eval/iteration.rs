//! The loops: `((MDO) variable from step next thru unless body)`, and `MDOIN` with the same slots.

use super::arithmetic::machine_sum;
use super::assignment::mset;
use super::control::{Outcome, as_return_point};
use super::dispatch::meval;
use super::frame::with_frame;
use super::predicate::{compare, mevalp};
use crate::expr::merror;
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, checkpoint, sym, symbol};
use crate::simplify::add;
use crate::simplify::numbers::is_negative;

fn clauses(form: &Value) -> Res<[Value; 7]> {
    form.cdr().to_array().ok_or_else(|| merror!("do loop: expected 7 parts; found: ~M", form.arg_count()))
}

/// The truth of a loop's test, which must be decided.
#[inline]
fn decided(verdict: Value) -> Res<bool> {
    if verdict.is_nil() || verdict.is(sym::T) {
        Ok(verdict.is_true())
    } else {
        Err(merror!("Unable to evaluate predicate ~M", verdict))
    }
}

#[inline(always)]
fn should_stop(condition: &Value) -> Res<bool> {
    checkpoint()?;
    if condition.is_nil() {
        Ok(false)
    } else if condition.is_op(sym::MNOT) {
        Ok(!decided(mevalp(&condition.arg(0))?)?)
    } else {
        decided(mevalp(condition)?)
    }
}

#[inline(always)]
fn run_loop(passes: impl FnOnce() -> Res<()>) -> Res {
    match as_return_point(|| passes().map(|()| sym::DONE.into()))? {
        Outcome::Finished(value) | Outcome::Returned(value) => Ok(value),
        Outcome::WentTo(tag) => Err(merror!("do loop: 'go' not within 'block': ~M", tag)),
    }
}

/// The relation between the variable and the limit that ends a loop with this step.
fn ending_relation(step: &Value) -> Symbol {
    let factor = if step.is_op(sym::MTIMES) { step.arg(0) } else { step.clone() };
    if is_negative(&factor) { sym::MLESSP } else { sym::MGREATERP }
}

/// `for v: start step increment thru limit while condition do body`
/// Repeats `body`, and gives `done` or the value of a `return`. Each clause is optional; `next`
/// may replace `step`, and `unless` may replace `while`.
/// Example: block([s: 0], for i: 1 step 2 thru 7 do s: s + i, s) => 16
#[apply(builtin!)]
#[defmspec("MDO")]
#[inline(never)]
pub(super) fn counting_loop(form: &Value) -> Res {
    let [variable, from, step, next, limit, condition, body] = clauses(form)?;
    let or_one = |clause: &Value| if clause.is_nil() { Ok(Value::int(1)) } else { meval(clause) };
    let (mut counter, step) = (or_one(&from)?, or_one(&step)?);
    let ending = ending_relation(&step);
    let name = variable.as_symbol().filter(|_| variable.is_true());
    with_frame(|frame| {
        if variable.is_true() {
            frame.bind(&variable, counter.clone())?;
        }
        run_loop(|| {
            loop {
                if limit.is_true() && decided(compare(ending, counter.clone(), meval(&limit)?)?)? {
                    return Ok(());
                }
                if should_stop(&condition)? {
                    return Ok(());
                }
                meval(&body)?;
                counter = if next.is_true() {
                    meval(&next)?
                } else {
                    let current = name.and_then(Symbol::value).unwrap_or_else(|| counter.clone());
                    machine_sum(&current, &step).map_or_else(|| add(&current, &step), Ok)?
                };
                if name.is_some() {
                    mset(&variable, &counter)?;
                }
            }
        })
    })
}

/// `for v in list while condition do body`
/// Evaluates `body` for each element of a list, or each part of another expression.
/// Example: block([s: 0], for x in [a, b, 2] do s: s + x, s) => b+a+2
#[apply(builtin!)]
#[defmspec("MDOIN")]
#[inline(never)]
pub(super) fn element_loop(form: &Value) -> Res {
    let [variable, source, _, _, _, condition, body] = clauses(form)?;
    let collection = meval(&source)?;
    let elements =
        if collection.is_mlist() { collection.cdr() } else { call(symbol!("LOOP-ELEMENTS"), &[collection])? };
    with_frame(|frame| {
        frame.bind(&variable, variable.clone())?;
        run_loop(|| {
            for element in elements.iter() {
                mset(&variable, &element)?;
                if should_stop(&condition)? {
                    break;
                }
                meval(&body)?;
            }
            Ok(())
        })
    })
}
