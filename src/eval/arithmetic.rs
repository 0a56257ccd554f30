//! Evaluation of the arithmetic operators. Fixnums and floats are combined here, without building
//! a form; all other operands, and every overflow, go to the simplifier.

use smallvec::SmallVec;

use super::dispatch::{evaluate_argument, evaluate_list, has_arguments, meval, simplify_with};
use crate::lisp::{Items, Res, Value, list, sym};
use crate::simplify::take;

/// Two operands as floats, if one is a float and the other a float or a non-zero fixnum.
#[inline(always)]
fn as_floats(a: &Value, b: &Value) -> Option<(f64, f64)> {
    let convert = |value: &Value| value.as_fixnum().filter(|&n| n != 0).map(|n| n as f64);
    match (a.as_float(), b.as_float()) {
        (Some(x), Some(y)) => Some((x, y)),
        (Some(x), None) => Some((x, convert(b)?)),
        (None, Some(y)) => Some((convert(a)?, y)),
        (None, None) => None,
    }
}

#[inline(always)]
fn combine(
    a: &Value,
    b: &Value,
    exact: impl Fn(i64, i64) -> Option<i64>,
    inexact: impl Fn(f64, f64) -> Option<f64>,
) -> Option<Value> {
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        return Value::fixnum(exact(m, n)?);
    }
    let (x, y) = as_floats(a, b)?;
    inexact(x, y).filter(|result| result.is_finite()).map(Value::float)
}

/// The sum of two machine numbers.
#[inline(always)]
pub(super) fn machine_sum(a: &Value, b: &Value) -> Option<Value> {
    combine(a, b, i64::checked_add, |x, y| Some(x + y))
}

/// Evaluates the `rest` of the operands of `form`, and simplifies without building a call.
fn simplify_rest(form: &Value, first: Value, second: Value, rest: Items) -> Res {
    let op = form.op().unwrap_or(sym::NIL);
    if rest.rest().is_nil() {
        return take(op, &[first, second]);
    }
    let mut operands = SmallVec::<[Value; 8]>::from_iter([first, second]);
    for operand in rest {
        operands.push(meval(&operand)?);
    }
    take(op, &operands)
}

/// Evaluates the operands of `form`, and folds them from the left for as long as `step` can.
#[inline(always)]
fn fold(form: &Value, step: impl Fn(&Value, &Value) -> Option<Value>) -> Res {
    if !has_arguments(form, 2) {
        return fold_many(form, &step);
    }
    let (a, b) = (evaluate_argument(form, 0)?, evaluate_argument(form, 1)?);
    match step(&a, &b) {
        Some(result) if sym::OPTION_SIMP.is_set() => Ok(result),
        _ => simplify_pair(form, a, b),
    }
}

#[inline(never)]
fn simplify_pair(form: &Value, a: Value, b: Value) -> Res {
    if sym::NUMER.is_set() { simplify_operands(form, list![a, b]) } else { simplify_rest(form, a, b, list![].iter()) }
}

#[inline(never)]
fn fold_many(form: &Value, step: &dyn Fn(&Value, &Value) -> Option<Value>) -> Res {
    let mut operands = form.args();
    if form.arg_count() < 2 || !sym::OPTION_SIMP.is_set() {
        return simplify_with(form, evaluate_list(operands)?);
    }
    let mut total = meval(&operands.next().into())?;
    while let Some(operand) = operands.next() {
        let operand = meval(&operand)?;
        match step(&total, &operand) {
            Some(result) => total = result,
            None if !sym::NUMER.is_set() => return simplify_rest(form, total, operand, operands),
            None => return simplify_operands(form, list![total, operand; evaluate_list(operands)?]),
        }
    }
    Ok(total)
}

/// While `numer` is true `%e` is a float in a sum, product or quotient, though not as a base.
#[inline]
fn simplify_operands(form: &Value, operands: Value) -> Res {
    if sym::NUMER.is_set() && !form.is_op(sym::MEXPT) {
        for cell in operands.tails().filter(|cell| cell.car().is(sym::E)) {
            cell.set_car(std::f64::consts::E.into());
        }
    }
    simplify_with(form, operands)
}

#[inline(never)]
pub(super) fn sum(form: &Value) -> Res {
    fold(form, machine_sum)
}

#[inline(never)]
pub(super) fn product(form: &Value) -> Res {
    fold(form, |a, b| combine(a, b, i64::checked_mul, |x, y| Some(x * y)))
}

#[inline(never)]
pub(super) fn quotient(form: &Value) -> Res {
    let exact = |m: i64, n: i64| (m.checked_rem(n)? == 0).then(|| m / n);
    fold(form, |a, b| combine(a, b, exact, |x, y| Some(x / y)))
}

#[inline(never)]
pub(super) fn power(form: &Value) -> Res {
    let exact = |base: i64, n: i64| base.checked_pow(u32::try_from(n).ok().filter(|&n| n > 0)?);
    fold(form, |a, b| combine(a, b, exact, |x, _| b.is_int(2).then_some(x * x)))
}

#[inline(never)]
pub(super) fn negation(form: &Value) -> Res {
    if !has_arguments(form, 1) {
        return simplify_with(form, evaluate_list(form.args())?);
    }
    let operand = evaluate_argument(form, 0)?;
    match (operand.as_fixnum(), operand.as_float()) {
        (Some(n), _) if sym::OPTION_SIMP.is_set() => Ok(Value::from(-n)),
        (_, Some(x)) if sym::OPTION_SIMP.is_set() => Ok(Value::float(-x)),
        _ => simplify_with(form, list![operand]),
    }
}
