//! Equality, and the predicates of the built-in types.

use super::characters::downcase;
use super::numbers::{is_number, is_real, numbers_equal};
use super::{Array, Complex, HashTable, Structure, family};
use crate::lisp::{Object, Package, Res, Symbol, Value, apply, builtin, call, checkpoint, eql, equal, sym, symbol};

family! { (a: &Value, b: &Value) -> bool;
    "Whether two values are the same object." "EQ" is_eq => a == b;
    "Whether two values are the same object or number." "EQL" is_eql => eql(a, b);
    "Whether two values have the same structure." "EQUAL" is_equal => equal(a, b);
}

family! { (x: &Value) -> bool;
    "Whether it is `nil`." "NOT" "NULL" null => x.is_nil();
    "Whether it is not a cons." "ATOM" atom => !x.is_cons();
    "Whether it is a cons." "CONSP" consp => x.is_cons();
    "Whether it is a cons or `nil`." "LISTP" listp => x.is_list();
    "Whether it is a symbol." "SYMBOLP" symbolp => x.is_symbol();
    "Whether it is a keyword." "KEYWORDP" keywordp => x.as_symbol().is_some_and(Symbol::is_keyword);
    "Whether it is a number." "NUMBERP" numberp => is_number(x);
    "Whether it is a real number." "REALP" realp => is_real(x);
    "Whether it is an integer." "INTEGERP" integerp => x.is_integer();
    "Whether it is a fixnum." "SYS::FIXNUMP" fixnump => x.as_fixnum().is_some();
    "Whether it is an integer or a ratio." "RATIONALP" rationalp => x.is_integer() || x.as_ratio().is_some();
    "Whether it is a float." "FLOATP" floatp => x.as_float().is_some();
    "Whether it is a complex number." "COMPLEXP" complexp => x.downcast::<Complex>().is_some();
    "Whether it is a character." "CHARACTERP" characterp => x.as_char().is_some();
    "Whether it is a string." "STRINGP" stringp => x.is_string();
    "Whether it is an array." "ARRAYP" arrayp => x.is_string() || x.downcast::<Array>().is_some();
    "Whether it is an array of rank 1." "VECTORP" vectorp =>
        x.is_string() || x.downcast::<Array>().is_some_and(Array::is_vector);
    "Whether it is a hash table." "HASH-TABLE-P" hash_table_p => x.downcast::<HashTable>().is_some();
}

/// Its argument.
#[apply(builtin!)]
#[defun("IDENTITY")]
fn identity(x: Value) -> Value {
    x
}

/// The name of the type that represents a value.
#[apply(builtin!)]
#[defun("SYS::REPRESENTATION")]
fn representation(x: &Value) -> Symbol {
    match x.as_object() {
        Some(Object::Bignum(_)) => symbol!("BIGNUM"),
        Some(Object::Ratio(_)) => symbol!("RATIO"),
        Some(Object::String(_)) => symbol!("STRING"),
        Some(Object::Function(_)) => sym::FUNCTION,
        Some(Object::Foreign(object)) => object.type_name(),
        _ if x.is_cons() => sym::CONS,
        _ if x.is_symbol() => symbol!("SYMBOL"),
        _ if x.is_integer() => symbol!("FIXNUM"),
        _ if floatp(x) => symbol!("DOUBLE-FLOAT"),
        _ => symbol!("CHARACTER"),
    }
}

/// The test for a standard type that is one representation or a few.
fn standard_test(name: Symbol) -> Option<fn(&Value) -> bool> {
    name.package().filter(|&package| package == Package::COMMON_LISP)?;
    Some(match &*name.name() {
        "T" => |_| true,
        "NIL" => |_| false,
        "NULL" => null,
        "ATOM" => atom,
        "CONS" => consp,
        "LIST" => listp,
        "SYMBOL" => symbolp,
        "KEYWORD" => keywordp,
        "NUMBER" => numberp,
        "REAL" => realp,
        "RATIONAL" => rationalp,
        "INTEGER" => integerp,
        "FIXNUM" => fixnump,
        "BIGNUM" => |x| x.as_bignum().is_some(),
        "RATIO" => |x| x.as_ratio().is_some(),
        "FLOAT" | "SHORT-FLOAT" | "SINGLE-FLOAT" | "DOUBLE-FLOAT" | "LONG-FLOAT" => floatp,
        "COMPLEX" => complexp,
        "CHARACTER" => characterp,
        "STRING" => stringp,
        "VECTOR" => vectorp,
        "ARRAY" => arrayp,
        "HASH-TABLE" => hash_table_p,
        "FUNCTION" | "COMPILED-FUNCTION" => |x| x.as_function().is_some(),
        _ => return None,
    })
}

/// Whether a value is of a type.
#[apply(builtin!)]
#[defun("TYPEP")]
fn typep(x: &Value, kind: &Value, _environment: Option<&Value>) -> Res<bool> {
    if let Some(test) = kind.as_symbol().and_then(standard_test) {
        return Ok(test(x));
    }
    let is_instance = x.downcast::<Structure>().is_some_and(|structure| structure.is_a(kind));
    Ok(is_instance || call(symbol!("SYS::GENERAL-TYPEP"), &[x.clone(), kind.clone()])?.is_true())
}

/// The shape and the active elements of an array or a string.
pub(super) fn array_contents(x: &Value) -> Option<(Vec<usize>, Vec<Value>)> {
    let elements: Vec<Value> = match (x.as_string(), x.downcast::<Array>()) {
        (Some(string), _) => string.chars.borrow().iter().map(|&c| c.into()).collect(),
        (_, Some(array)) if array.is_vector() => array.active_elements(),
        (_, Some(array)) => return Some((array.dimensions(), array.active_elements())),
        _ => return None,
    };
    Some((vec![elements.len()], elements))
}

fn all_equalp(a: &[Value], b: &[Value]) -> Res<bool> {
    for (x, y) in a.iter().zip(b) {
        if !equalp(x.clone(), y.clone())? {
            return Ok(false);
        }
    }
    Ok(a.len() == b.len())
}

/// Whether two values have the same contents, whatever their case and their types of number.
#[apply(builtin!)]
#[defun("EQUALP")]
pub(super) fn equalp(first: Value, second: Value) -> Res<bool> {
    let (mut a, mut b) = (first, second);
    checkpoint()?;
    while a != b && a.is_cons() && b.is_cons() {
        if !equalp(a.car(), b.car())? {
            return Ok(false);
        }
        (a, b) = (a.cdr(), b.cdr());
    }
    if a == b {
        Ok(true)
    } else if is_number(&a) && is_number(&b) {
        numbers_equal(&a, &b)
    } else if let (Some(x), Some(y)) = (a.as_char(), b.as_char()) {
        Ok(downcase(x) == downcase(y))
    } else if let (Some(x), Some(y)) = (array_contents(&a), array_contents(&b)) {
        Ok(x.0 == y.0 && all_equalp(&x.1, &y.1)?)
    } else if let (Some(x), Some(y)) = (a.downcast::<Structure>(), b.downcast::<Structure>()) {
        Ok(x.kind == y.kind && all_equalp(&x.slot_values(), &y.slot_values())?)
    } else if let (Some(x), Some(y)) = (a.downcast::<HashTable>(), b.downcast::<HashTable>()) {
        for (key, value) in x.pairs() {
            if !y.get(&key)?.map_or(Ok(false), |other| equalp(value, other))? {
                return Ok(false);
            }
        }
        Ok(x.test() == y.test() && x.count() == y.count())
    } else {
        Ok(equal(&a, &b))
    }
}
