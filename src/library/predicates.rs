//! Predicates on the type of an expression.

use crate::lisp::{Res, Value, apply, builtin, sym, symbol};
use crate::simplify::math_function::general_form;

/// Whether `e` is an odd integer, if it is an integer.
#[inline]
fn is_odd(e: &Value) -> Res<Option<bool>> {
    if let Some(n) = e.as_fixnum() {
        return Ok(Some(n & 1 == 1));
    }
    Ok(general_form(e.clone())?.as_integer().map(|n| n.is_odd()))
}

/// `integerp(expr)`
/// Whether `expr` is a literal integer.
/// Example: [integerp(3), integerp(3.0), integerp(n)] => [true,false,false]
#[apply(builtin!)]
#[defun("$INTEGERP")]
fn integerp(e: &Value) -> Res<bool> {
    Ok(is_odd(e)?.is_some())
}

/// `nonnegintegerp(expr)`
/// Whether `expr` is a literal integer that is not negative.
/// Example: [nonnegintegerp(0), nonnegintegerp(-1), nonnegintegerp(2.0)] => [true,false,false]
#[apply(builtin!)]
#[defun("$NONNEGINTEGERP")]
fn nonnegintegerp(e: &Value) -> bool {
    e.as_integer().is_some_and(|n| !n.is_negative())
}

/// `evenp(expr)`
/// Whether `expr` is a literal even integer.
/// Example: [evenp(4), evenp(x)] => [true,false]
#[apply(builtin!)]
#[defun("$EVENP")]
fn evenp(e: &Value) -> Res<bool> {
    Ok(is_odd(e)? == Some(false))
}

/// `oddp(expr)`
/// Whether `expr` is a literal odd integer.
/// Example: [oddp(-3), oddp(x)] => [true,false]
#[apply(builtin!)]
#[defun("$ODDP")]
fn oddp(e: &Value) -> Res<bool> {
    Ok(is_odd(e)? == Some(true))
}

/// `floatnump(expr)`
/// Whether `expr` is a float.
/// Example: [floatnump(0.5), floatnump(1/2)] => [true,false]
#[apply(builtin!)]
#[defun("$FLOATNUMP")]
fn floatnump(e: &Value) -> bool {
    e.as_float().is_some()
}

/// `bfloatp(expr)`
/// Whether `expr` is a bigfloat.
/// Example: [bfloatp(1b0), bfloatp(1.0)] => [true,false]
#[apply(builtin!)]
#[defun("$BFLOATP")]
fn bfloatp(e: &Value) -> bool {
    e.is_op(sym::BIGFLOAT)
}

/// `ratnump(expr)`
/// Whether `expr` is a literal integer or fraction.
/// Example: [ratnump(2/3), ratnump(0.5)] => [true,false]
#[apply(builtin!)]
#[defun("$RATNUMP")]
fn ratnump(e: Value) -> Res<bool> {
    Ok(general_form(e)?.is_rational())
}

/// `symbolp(expr)`
/// Whether `expr` is a symbol.
/// Example: [symbolp(x), symbolp(x[1])] => [true,false]
#[apply(builtin!)]
#[defun("$SYMBOLP")]
fn symbolp(e: Value) -> Res<bool> {
    Ok(general_form(e)?.is_symbol())
}

/// `stringp(expr)`
/// Whether `expr` is a string.
/// Example: [stringp("x"), stringp(x)] => [true,false]
#[apply(builtin!)]
#[defun("$STRINGP")]
fn stringp(e: &Value) -> bool {
    e.is_string()
}

/// `subvarp(expr)`
/// Whether `expr` is a subscripted variable.
/// Example: [subvarp(a[1]), subvarp(a(1))] => [true,false]
#[apply(builtin!)]
#[defun("$SUBVARP")]
fn subvarp(e: &Value) -> bool {
    e.is_subscripted()
}

/// `mapatom(expr)`
/// Whether `map` takes `expr` to have no parts: an atom, a number, a subscripted variable or a field `s@x`.
/// Example: [mapatom(1/2), mapatom(a[1]), mapatom(-x)] => [true,true,false]
#[apply(builtin!)]
#[defun("$MAPATOM")]
pub fn mapatom(e: &Value) -> bool {
    !e.is_cons() || e.is_number() || e.is_subscripted() || e.is_op(symbol!("$@"))
}
