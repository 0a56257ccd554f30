//! Syntactic equality of expressions, which ignores every flag but `ARRAY`.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::lisp::data::Array;
use crate::lisp::{Value, apply, builtin, call, catch_error, equal, sym, symbol, with_stack};

/// Whether two expressions are written the same.
#[apply(builtin!)]
#[defun("ALIKE1")]
#[inline]
pub fn alike1(a: &Value, b: &Value) -> bool {
    a == b || if a.is_cons() { b.is_cons() && calls_alike(a, b) } else { !b.is_cons() && atoms_alike(a, b) }
}

#[inline]
fn atoms_alike(a: &Value, b: &Value) -> bool {
    match (a.as_float(), b.as_float()) {
        (Some(x), Some(y)) => x == y,
        _ => a.as_object().is_some() && (equal(a, b) || a.downcast().zip(b.downcast()).is_some_and(arrays_alike)),
    }
}

/// Whether two Lisp arrays have one shape and like elements. The first is held exclusively
/// meanwhile, which ends the comparison of arrays that contain themselves.
#[cold]
fn arrays_alike((a, b): (&Array, &Array)) -> bool {
    let (Ok(xs), Ok(ys)) = (a.elements.try_borrow_mut(), b.elements.try_borrow()) else { return false };
    a.dimensions() == b.dimensions() && with_stack(|| xs.iter().zip(ys.iter()).all(|(x, y)| alike1(x, y)))
}

fn calls_alike(a: &Value, b: &Value) -> bool {
    let (Some(op), Some((a_header, a_args)), Some((b_header, b_args))) = (a.op(), a.peek(), b.peek()) else {
        return equal(a, b);
    };
    if a_header != b_header && (!b.is_op(op) || a.is_subscripted() != b.is_subscripted()) {
        return false;
    }
    match op {
        sym::BIGFLOAT => equal(a_args, b_args),
        sym::MRAT => equal(a, b) || in_general_form(a).zip(in_general_form(b)).is_some_and(|(a, b)| alike1(&a, &b)),
        sym::MPOIS => equal(a, b),
        _ => with_stack(|| alike(a_args, b_args)),
    }
}

/// The general representation of an `MRAT`, unless it is malformed.
#[cold]
pub(super) fn in_general_form(mrat: &Value) -> Option<Value> {
    let converted = catch_error(|| call(symbol!("SPECDISREP"), std::slice::from_ref(mrat)));
    converted.ok()?.ok().filter(|general| !general.is_op(sym::MRAT))
}

/// Whether two Lisp lists of expressions are written the same.
#[apply(builtin!)]
#[defun("ALIKE")]
pub fn alike(a: &Value, b: &Value) -> bool {
    let (mut a, mut b) = (a, b);
    while a != b {
        let (Some((x, a_rest)), Some((y, b_rest))) = (a.peek(), b.peek()) else { return equal(a, b) };
        if !alike1(x, y) {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    true
}

/// A hash that is the same for expressions that are [`alike1`].
pub fn alike_hash(expr: &Value) -> u64 {
    let mut hasher = FxHasher::default();
    feed(expr, &mut hasher);
    hasher.finish()
}

fn feed(expr: &Value, hasher: &mut FxHasher) {
    if expr.is_op(sym::MRAT) {
        in_general_form(expr).iter().for_each(|general| feed(general, hasher));
    } else if let Some(op) = expr.op() {
        op.hash(hasher);
        with_stack(|| expr.peek_args().for_each(|arg| feed(arg, hasher)));
        hasher.write_u8(0);
    } else if let Some(number) = expr.as_float() {
        hasher.write_u64((number + 0.0).to_bits());
    } else if let Some(number) = expr.as_bignum() {
        number.hash(hasher);
    } else if expr.as_fixnum().is_some() || expr.is_symbol() {
        expr.hash(hasher);
    } else {
        expr.text().hash(hasher);
    }
}
