//! `eql` and `equal`.

use super::{Object, Value, with_stack};

/// Whether two values are the same object, or the same number of the same type.
#[inline]
pub fn eql(a: &Value, b: &Value) -> bool {
    a == b || (!a.is_cons() && a.as_fixnum().is_none() && same_number(a, b))
}

fn same_number(a: &Value, b: &Value) -> bool {
    match (a.as_object(), b.as_object()) {
        (Some(Object::Bignum(x)), Some(Object::Bignum(y))) => x == y,
        (Some(Object::Ratio(x)), Some(Object::Ratio(y))) => x == y,
        (Some(Object::Foreign(x)), Some(_)) => x.eql(b),
        _ => matches!((a.as_float(), b.as_float()), (Some(x), Some(y)) if x.to_bits() == y.to_bits()),
    }
}

/// Whether two values are `eql`, or are conses or strings with `equal` contents.
pub fn equal(mut a: &Value, mut b: &Value) -> bool {
    while a != b {
        let (Some((a_first, a_rest)), Some((b_first, b_rest))) = (a.peek(), b.peek()) else {
            return match (a.as_object(), b.as_object()) {
                (Some(Object::String(x)), Some(Object::String(y))) => x.chars == y.chars,
                (Some(Object::Foreign(x)), Some(_)) => x.equal(b),
                _ => same_number(a, b),
            };
        };
        if a_first != b_first && !with_stack(|| equal(a_first, b_first)) {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    true
}
