//! Evaluation of predicates. What numbers and syntax decide is settled here, without
//! building a form; every other case goes to the rules in `lisp/logic/`.

use std::cmp::Ordering;

use super::dispatch::{evaluate_argument, has_arguments, meval};
use crate::expr::{alike1, form};
use crate::lisp::{NIL, Res, Symbol, T, Value, apply, builtin, call, checkpoint, list, sym, symbol};
use crate::simplify::numbers::compare_numbers;

fn is_relation(op: Symbol) -> bool {
    use sym::{MAXIMA_EQUAL, MEQUAL, MGEQP, MGREATERP, MLEQP, MLESSP, MNOTEQUAL, NOTEQUAL};
    matches!(op, MEQUAL | MNOTEQUAL | MLESSP | MLEQP | MGREATERP | MGEQP | MAXIMA_EQUAL | NOTEQUAL)
}

fn is_derived_connective(op: Symbol) -> bool {
    op == symbol!("$BOOL_XOR") || op == symbol!("$BOOL_IMPLIES") || op == symbol!("$BOOL_EQUIV")
}

/// Evaluates a predicate to `T`, `NIL`, or the expression that is left undecided.
#[apply(builtin!)]
#[defun("MEVALP")]
pub fn mevalp(predicate: &Value) -> Res {
    match predicate.op() {
        Some(op) if is_relation(op) && has_arguments(predicate, 2) => {
            compare(op, evaluate_argument(predicate, 0)?, evaluate_argument(predicate, 1)?)
        }
        Some(op @ (sym::MAND | sym::MOR)) => connective(op, predicate),
        Some(sym::MNOT) => negation(predicate),
        _ => decide(meval(predicate)?),
    }
}

/// Decides a predicate that has been evaluated. An operator's property `DECIDER` names the function
/// that decides its calls from the facts.
#[inline]
fn decide(value: Value) -> Res {
    match value.op() {
        Some(op) if is_relation(op) && value.arg_count() == 2 => compare(op, value.arg(0), value.arg(1)),
        Some(sym::MAND | sym::MOR | sym::MNOT) => mevalp(&value),
        Some(op) if is_derived_connective(op) => call(symbol!("SETTLED-FORMULA"), &[value]),
        Some(op) => match op.get(symbol!("DECIDER")).and_then(|decider| decider.as_symbol()) {
            Some(decider) => call(decider, &[value]),
            None => Ok(value),
        },
        None => Ok(value),
    }
}

#[inline(always)]
fn numeric_order(a: &Value, b: &Value) -> Option<Ordering> {
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        return Some(m.cmp(&n));
    }
    compare_numbers(a, b)
}

/// Decides the relation `op` between two evaluated sides.
#[inline]
pub(super) fn compare(op: Symbol, left: Value, right: Value) -> Res {
    if matches!(op, sym::MEQUAL | sym::MNOTEQUAL) {
        if left.as_fixnum().is_some() && right.as_fixnum().is_some() {
            return Ok(((left == right) == (op == sym::MEQUAL)).into());
        }
        if !left.is_op(sym::MRAT) && !right.is_op(sym::MRAT) {
            return Ok((alike1(&left, &right) == (op == sym::MEQUAL)).into());
        }
    } else if let Some(order) = numeric_order(&left, &right) {
        return Ok(Value::from(match op {
            sym::MLESSP => order.is_lt(),
            sym::MLEQP => order.is_le(),
            sym::MGREATERP => order.is_gt(),
            sym::MGEQP => order.is_ge(),
            sym::MAXIMA_EQUAL => order.is_eq(),
            _ => order.is_ne(),
        }));
    }
    call(symbol!("MEVALP-RELATION"), &[form(op, list![left, right])])
}

/// Evaluates a conjunction or a disjunction, as far as its value needs.
#[inline(never)]
pub(super) fn connective(op: Symbol, form: &Value) -> Res {
    checkpoint()?;
    let (neutral, decisive) = if op == sym::MAND { (T, NIL) } else { (NIL, T) };
    let mut operands = form.args();
    while let Some(operand) = operands.next() {
        let value = mevalp(&operand)?;
        if value == decisive {
            return Ok(value);
        } else if value != neutral {
            let details = [op.into(), value, operands.rest().clone()];
            return call(symbol!("UNDECIDED-CONNECTIVE"), &details);
        }
    }
    Ok(neutral)
}

/// Evaluates a negation.
#[inline(never)]
pub(super) fn negation(form: &Value) -> Res {
    checkpoint()?;
    let value = mevalp(&form.arg(0))?;
    if value.is_nil() || value == T {
        return Ok(value.is_nil().into());
    }
    call(symbol!("UNDECIDED-NEGATION"), &[value])
}

/// `p and q`, `p or q`
/// Evaluates the operands from the left until one settles the result. Undecided operands remain.
/// Example: 1 < 2 and p => p
#[apply(builtin!)]
#[defmspec("MAND", "MOR")]
fn evaluate_connective(form: &Value) -> Res {
    connective(if form.is_op(sym::MAND) { sym::MAND } else { sym::MOR }, form)
}

/// `not p`
/// The negation of a predicate.
/// Example: not 1 < 2 => false
#[apply(builtin!)]
#[defmspec("MNOT")]
fn evaluate_negation(form: &Value) -> Res {
    negation(form)
}
