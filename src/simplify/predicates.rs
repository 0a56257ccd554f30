//! The tests on expressions that Lisp code makes most often.

use super::math_function::general_form;
use super::numbers::{is_negative, is_one, is_zero};
use crate::expr::alike1;
use crate::lisp::{Res, Value, apply, builtin, sym};

/// Whether `expr` is a sum.
#[apply(builtin!)]
#[defun("MPLUSP")]
fn is_sum(expr: &Value) -> bool {
    expr.is_op(sym::MPLUS)
}

/// Whether `expr` is a product.
#[apply(builtin!)]
#[defun("MTIMESP")]
fn is_product(expr: &Value) -> bool {
    expr.is_op(sym::MTIMES)
}

/// Whether `expr` is a power.
#[apply(builtin!)]
#[defun("MEXPTP")]
fn is_power(expr: &Value) -> bool {
    expr.is_op(sym::MEXPT)
}

/// Whether `expr` is an integer, a fraction, a float or a bigfloat.
#[apply(builtin!)]
#[defun("MNUMP")]
fn is_number(expr: &Value) -> bool {
    expr.is_number()
}

/// `numberp(expr)`
/// Whether `expr` is an integer, a fraction, a float or a bigfloat. Constants such as `%pi` are not.
/// Example: map(numberp, [1/2, 0.5, %pi]) => [true,true,false]
#[apply(builtin!)]
#[defun("$NUMBERP")]
fn numberp(expr: Value) -> Res<bool> {
    Ok(general_form(expr)?.is_number())
}

/// `listp(expr)`
/// Whether `expr` is a list.
/// Example: map(listp, [[a], a]) => [true,false]
#[apply(builtin!)]
#[defun("$LISTP")]
fn listp(expr: &Value) -> bool {
    expr.is_mlist()
}

/// Whether `expr` is a fraction that is not an integer.
#[apply(builtin!)]
#[defun("RATNUMP")]
fn is_fraction(expr: &Value) -> bool {
    expr.is_op(sym::RAT)
}

/// Whether `expr` is a zero of any type.
#[apply(builtin!)]
#[defun("ZEROP1")]
fn zerop1(expr: &Value) -> bool {
    is_zero(expr)
}

/// Whether `expr` is a one of any type.
#[apply(builtin!)]
#[defun("ONEP1")]
fn onep1(expr: &Value) -> bool {
    is_one(expr)
}

/// Whether `expr` is a negative number.
#[apply(builtin!)]
#[defun("MNEGP")]
fn mnegp(expr: &Value) -> bool {
    is_negative(expr)
}

/// Whether `expr` is a negative number, or a product with a negative coefficient.
#[apply(builtin!)]
#[defun("MMINUSP")]
pub(super) fn has_minus_sign(expr: &Value) -> bool {
    is_negative(expr) || (expr.is_op(sym::MTIMES) && is_negative(&expr.arg(0)))
}

/// Whether `expr` is a list, a matrix or an equation.
#[apply(builtin!)]
#[defun("MBAGP")]
#[inline]
pub(super) fn is_bag(expr: &Value) -> bool {
    matches!(expr.op(), Some(sym::MLIST | sym::MATRIX | sym::MEQUAL))
}

/// The tail of the Lisp list `items` that starts with an expression like `expr`.
#[apply(builtin!)]
#[defun("MEMALIKE")]
fn memalike(expr: &Value, items: &Value) -> Option<Value> {
    items.tails().find(|tail| alike1(expr, &tail.car()))
}
