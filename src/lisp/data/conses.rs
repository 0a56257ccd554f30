//! Conses: making them, taking them apart and changing them.

use super::family;
use crate::lisp::{FromValue, NIL, Res, Value, apply, builtin, checkpoint, cons, type_error};

/// An argument that must be a cons.
struct Cons<'a>(&'a Value);

impl<'a> FromValue<'a> for Cons<'a> {
    const EXPECTED: &'static str = "a cons";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        value.is_cons().then_some(Cons(value))
    }
}

/// Follows the letters of a name such as `cadr`, from right to left.
#[inline]
fn follow(name: &str, mut list: &Value) -> Res {
    for letter in name.as_bytes()[1..name.len() - 1].iter().rev() {
        match list.peek() {
            Some((car, cdr)) => list = if *letter == b'A' { car } else { cdr },
            None if list.is_nil() => break,
            None => return Err(type_error(&name.to_lowercase(), "a list", &list.clone())),
        }
    }
    Ok(list.clone())
}

macro_rules! paths {
    ($($function:ident $name:literal $($alias:literal)?,)+) => {
        family! { (list: &Value) -> Res;
            $("The part of a list that the letters of the name lead to." $name $($alias)? $function =>
                follow($name, list);)+
        }
    };
}

paths! {
    car "CAR" "FIRST", cdr "CDR" "REST", caar "CAAR", cadr "CADR" "SECOND", cdar "CDAR", cddr "CDDR",
    caaar "CAAAR", caadr "CAADR", cadar "CADAR", caddr "CADDR" "THIRD", cdaar "CDAAR", cdadr "CDADR",
    cddar "CDDAR", cdddr "CDDDR", caaaar "CAAAAR", caaadr "CAAADR", caadar "CAADAR", caaddr "CAADDR",
    cadaar "CADAAR", cadadr "CADADR", caddar "CADDAR", cadddr "CADDDR" "FOURTH", cdaaar "CDAAAR",
    cdaadr "CDAADR", cdadar "CDADAR", cdaddr "CDADDR", cddaar "CDDAAR", cddadr "CDDADR",
    cdddar "CDDDAR", cddddr "CDDDDR",
}

family! { (list: &Value) -> Res;
    "The fifth element." "FIFTH" fifth => nth(4, list);
    "The sixth element." "SIXTH" sixth => nth(5, list);
    "The seventh element." "SEVENTH" seventh => nth(6, list);
    "The eighth element." "EIGHTH" eighth => nth(7, list);
    "The ninth element." "NINTH" ninth => nth(8, list);
    "The tenth element." "TENTH" tenth => nth(9, list);
}

/// The list without its first `n` elements.
#[apply(builtin!)]
#[defun("NTHCDR")]
fn nthcdr(n: usize, list: &Value) -> Res {
    let mut tail = list;
    for _ in 0..n {
        checkpoint()?;
        match tail.peek() {
            Some((_, rest)) => tail = rest,
            None if tail.is_nil() => return Ok(NIL),
            None => return Err(type_error("nthcdr", "a list", &tail.clone())),
        }
    }
    Ok(tail.clone())
}

/// The element at index `n`, or `nil`.
#[apply(builtin!)]
#[defun("NTH")]
fn nth(n: usize, list: &Value) -> Res {
    car(&nthcdr(n, list)?)
}

/// A new cons.
#[apply(builtin!)]
#[defun("CONS")]
fn make_cons(car: Value, cdr: Value) -> Value {
    cons(car, cdr)
}

/// A list of the arguments.
#[apply(builtin!)]
#[defun("LIST")]
fn list(items: &[Value]) -> Value {
    items.into()
}

/// A list of the arguments, whose tail is the last of them.
#[apply(builtin!)]
#[defun("LIST*")]
fn list_star(first: Value, others: &[Value]) -> Value {
    match others.split_last() {
        Some((last, middle)) => {
            cons(first, middle.iter().rev().fold(last.clone(), |tail, item| cons(item.clone(), tail)))
        }
        None => first,
    }
}

/// An association list with one more pair in front.
#[apply(builtin!)]
#[defun("ACONS")]
fn acons(key: Value, value: Value, alist: Value) -> Value {
    cons(cons(key, value), alist)
}

family! { (cell: Cons, value: &Value) -> Value;
    "Replaces the car, and returns the cons." "RPLACA" rplaca => { cell.0.set_car(value.clone()); cell.0.clone() };
    "Replaces the cdr, and returns the cons." "RPLACD" rplacd => { cell.0.set_cdr(value.clone()); cell.0.clone() };
    "Replaces the car, and returns the value." "SYS::SET-CAR" set_car =>
        { cell.0.set_car(value.clone()); value.clone() };
    "Replaces the cdr, and returns the value." "SYS::SET-CDR" set_cdr =>
        { cell.0.set_cdr(value.clone()); value.clone() };
}

/// Replaces the element at index `n`.
#[apply(builtin!)]
#[defun("SYS::SET-NTH")]
fn set_nth(n: usize, list: &Value, value: &Value) -> Res {
    let tail = nthcdr(n, list)?;
    if tail.is_cons() {
        Ok(set_car(Cons(&tail), value))
    } else {
        Err(type_error("nth", "an index within the list", &n.into()))
    }
}
