//! Taking lists apart and putting them together. Most of these work on the arguments of any call.

use super::predicates::mapatom;
use crate::eval::predicate::mevalp;
use crate::eval::{mapply, meval, mset};
use crate::expr::{MaximaList, alike1, form, merror, mlist, simp_form, with_args};
use crate::lisp::{ListBuilder, NIL, Res, Value, apply, builtin, checkpoint, cons, list, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::simplify;
use crate::syntax::nformat;

/// An expression as its operator and its parts, as they are displayed unless `inflag` is set.
pub struct Compound(Value);

impl Compound {
    /// Takes apart the argument `e` of the function `who`.
    #[inline]
    pub fn new(who: &str, e: &Value) -> Res<Compound> {
        if e.is_mlist() {
            return Ok(Compound(e.clone()));
        }
        let shown = if symbol!("$INFLAG").is_set() { general_form(e.clone())? } else { nformat(e)? };
        match shown.op() {
            None | Some(sym::BIGFLOAT) => {
                Err(merror!("~A: argument must be a non-atomic expression; found ~M", who, e))
            }
            Some(sym::RAT) => Ok(Compound(form(sym::MQUOTIENT, shown.cdr()))),
            Some(_) => Ok(Compound(shown)),
        }
    }

    /// The operator, which is an expression in `f[n](x)`.
    pub fn operator(&self) -> Value {
        if self.0.is_op(sym::MQAPPLY) { self.0.arg(0) } else { self.0.car().car() }
    }

    /// The parts as a Lisp list.
    #[inline]
    pub fn parts(&self) -> Value {
        self.0.nthcdr(if self.0.is_op(sym::MQAPPLY) { 2 } else { 1 })
    }

    /// The simplified call of the same operator on `parts`.
    #[inline]
    pub fn with_parts(&self, parts: Value) -> Res {
        match self.0.op() {
            Some(sym::MLIST) if self.0.is_simp() => Ok(simp_form(sym::MLIST, parts)),
            Some(sym::MQAPPLY) => simplify(&with_args(&self.0, cons(self.0.arg(0), parts))),
            _ => simplify(&with_args(&self.0, parts)),
        }
    }
}

/// `cons(x, list)`
/// A new list, or other call, with `x` before the elements of `list`.
/// Example: cons(a, [b, c]) => [a,b,c]
#[apply(builtin!)]
#[defun("$CONS")]
fn prepend(item: Value, e: &Value) -> Res {
    let whole = Compound::new("cons", e)?;
    whole.with_parts(cons(simplify(&item)?, whole.parts()))
}

/// `endcons(x, list)`
/// A new list, or other call, with `x` after the elements of `list`.
/// Example: endcons(a, [b, c]) => [b,c,a]
#[apply(builtin!)]
#[defun("$ENDCONS")]
fn endcons(item: Value, e: &Value) -> Res {
    let whole = Compound::new("endcons", e)?;
    whole.with_parts(whole.parts().iter().chain([simplify(&item)?]).collect())
}

/// `append(list_1, ..., list_n)`
/// The elements of all the lists in one, or the arguments of calls of one operator in one call.
/// Example: append([a], [], [b, c]) => [a,b,c]
#[apply(builtin!)]
#[defun("$APPEND")]
fn append(arguments: &[Value]) -> Res {
    let Some(first) = arguments.first() else { return Ok(mlist([])) };
    let (model, mut parts) = (Compound::new("append", first)?, ListBuilder::new());
    for argument in arguments {
        let next = Compound::new("append", argument)?;
        if !alike1(&next.operator(), &model.operator()) {
            return Err(merror!(
                "append: operators of arguments must all be the same; found ~M and ~M",
                first,
                argument
            ));
        }
        parts.extend(next.parts().iter());
    }
    model.with_parts(parts.finish())
}

/// `reverse(list)`
/// The elements of a list, or the arguments of a call, in the opposite order.
/// Example: [reverse([1, 2, 3]), reverse(a = b)] => [[3,2,1],b = a]
#[apply(builtin!)]
#[defun("$REVERSE")]
fn reverse(e: &Value) -> Res {
    let whole = Compound::new("reverse", e)?;
    whole.with_parts(whole.parts().reversed())
}

/// The count that is the second argument of the function `who`. No list is as long as a bignum.
fn element_count(who: &str, count: &Value) -> Res<usize> {
    match count.as_integer() {
        Some(n) if !n.is_negative() => Ok(n.to_usize().unwrap_or(usize::MAX)),
        _ => Err(merror!("~A: second argument must be a nonnegative integer; found: ~M", who, count)),
    }
}

/// `firstn(list, n)`
/// The list, or other call, with no more than its first `n` elements.
/// Example: firstn([a, b, c], 2) => [a,b]
#[apply(builtin!)]
#[defun("$FIRSTN")]
fn firstn(e: &Value, count: &Value) -> Res {
    let whole = Compound::new("firstn", e)?;
    whole.with_parts(whole.parts().iter().take(element_count("firstn", count)?).collect())
}

/// `lastn(list, n)`
/// The list, or other call, with no more than its last `n` elements.
/// Example: lastn([a, b, c], 2) => [b,c]
#[apply(builtin!)]
#[defun("$LASTN")]
fn lastn(e: &Value, count: &Value) -> Res {
    let whole = Compound::new("lastn", e)?;
    let dropped = whole.parts().length().saturating_sub(element_count("lastn", count)?);
    whole.with_parts(whole.parts().iter().skip(dropped).collect())
}

/// `join(list_1, list_2)`
/// The elements of two lists by turns, as far as the shorter one goes.
/// Example: join([a, b, c], [1, 2]) => [a,1,b,2]
#[apply(builtin!)]
#[defun("$JOIN")]
fn join(left: MaximaList, right: MaximaList) -> Value {
    mlist(left.0.iter().zip(right.0.iter()).flat_map(|(a, b)| [a, b]))
}

/// Whether `part` of a compound is the expression `item`.
fn is_same(item: &Value, part: &Value) -> Res<bool> {
    Ok(alike1(item, &general_form(simplify(part)?)?))
}

/// `member(x, list)`
/// Whether `x` is an element of the list, or an argument of the call.
/// Example: [member(b, [a, b]), member(1, [1.0])] => [true,false]
#[apply(builtin!)]
#[defun("$MEMBER")]
fn member(item: Value, e: &Value) -> Res<bool> {
    let item = general_form(item)?;
    for part in Compound::new("member", e)?.parts().iter() {
        if is_same(&item, &part)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `delete(x, list)`, `delete(x, list, n)`
/// The list, or other call, without the elements that are `x`, or without the first `n` of them.
/// Example: delete(a, [a, b, a, c], 1) => [b,a,c]
#[apply(builtin!)]
#[defun("$DELETE")]
fn delete(item: Value, e: &Value, limit: Option<usize>) -> Res {
    let (item, whole) = (general_form(item)?, Compound::new("delete", e)?);
    // A factor can be deleted from a quotient, which is stored as a product.
    let whole = if e.is_op(sym::MTIMES) { Compound(e.clone()) } else { whole };
    let (mut remaining, mut kept) = (limit.unwrap_or(usize::MAX), ListBuilder::new());
    for part in whole.parts().iter() {
        if remaining > 0 && is_same(&item, &part)? {
            remaining -= 1;
        } else {
            kept.push(part);
        }
    }
    whole.with_parts(kept.finish())
}

/// Applies a predicate: true, false, or what is left undecided.
#[inline]
pub fn test(predicate: &Value, arguments: &[Value]) -> Res {
    decided(mapply(predicate, arguments)?)
}

/// What `is` makes of the value of a predicate.
#[inline]
pub fn decided(answer: Value) -> Res {
    if answer.is_cons() { mevalp(&form(sym::MQUOTE, list![answer])) } else { Ok(answer) }
}

/// What `select` makes of the position and value of each element that `predicate` is true of.
fn filter(list: &MaximaList, predicate: &Value, select: fn(usize, Value) -> Value) -> Res {
    let mut kept = ListBuilder::new();
    for (index, item) in list.0.iter().enumerate() {
        if test(predicate, std::slice::from_ref(&item))?.is(sym::T) {
            kept.push(select(index + 1, item));
        }
    }
    Ok(simp_form(sym::MLIST, kept.finish()))
}

/// `sublist(list, predicate)`
/// The elements of the list that `predicate` is true of.
/// Example: sublist([1, 2, 3, 4], evenp) => [2,4]
#[apply(builtin!)]
#[defun("$SUBLIST")]
fn sublist(list: MaximaList, predicate: &Value) -> Res {
    filter(&list, predicate, |_, item| item)
}

/// `sublist_indices(list, predicate)`
/// The positions of the elements of the list that `predicate` is true of.
/// Example: sublist_indices([a, 1, b], symbolp) => [1,3]
#[apply(builtin!)]
#[defun("$SUBLIST_INDICES")]
fn sublist_indices(list: MaximaList, predicate: &Value) -> Res {
    filter(&list, predicate, |position, _| position.into())
}

/// `emptyp(expr)`
/// Whether `expr` is the empty list, the empty set, or a matrix without elements.
/// Example: [emptyp([]), emptyp([[]])] => [true,false]
#[apply(builtin!)]
#[defun("$EMPTYP")]
fn emptyp(e: &Value) -> bool {
    match e.op() {
        Some(sym::MLIST | sym::SET) => e.cdr().is_nil(),
        Some(sym::MATRIX) => e.peek_args().all(emptyp),
        _ => false,
    }
}

/// `copylist(list)`
/// A copy of the list, whose elements can be assigned without changing the original.
/// Example: (a: [1, 2], b: copylist(a), b[1]: 0, [a, b]) => [[1,2],[0,2]]
#[apply(builtin!)]
#[defun("$COPYLIST")]
fn copylist(list: MaximaList) -> Value {
    mlist(list.0.iter())
}

fn collect_flattened(whole: &Compound, flat: &mut ListBuilder) -> Res<()> {
    checkpoint()?;
    for part in whole.parts().iter() {
        if part.op() == whole.0.op() && !mapatom(&part) && alike1(&Compound(part.clone()).operator(), &whole.operator())
        {
            collect_flattened(&Compound(part), flat)?;
        } else {
            flat.push(part);
        }
    }
    Ok(())
}

/// `flatten(expr)`
/// Splices into `expr` the arguments of the nested calls of its own operator.
/// Example: flatten([a, [b, [c]], f([d])]) => [a,b,c,f([d])]
#[apply(builtin!)]
#[defun("$FLATTEN")]
fn flatten(e: Value) -> Res {
    if mapatom(&e) || matches!(e.op(), Some(sym::MEXPT | sym::MEQUAL | sym::MRAT | sym::MPOIS)) {
        return Ok(e);
    }
    let (whole, mut flat) = (Compound(e), ListBuilder::new());
    collect_flattened(&whole, &mut flat)?;
    whole.with_parts(flat.finish())
}

/// `assoc(key, list)`, `assoc(key, list, default)`
/// The second part of the first pair in the list whose first part is `key`; if there is none,
/// `default` or else false. A pair is any expression of two parts.
/// Example: assoc(b, [a = 1, b = 2]) => 2
#[apply(builtin!)]
#[defun("$ASSOC")]
fn assoc(key: &Value, pairs: &Value, default: Option<Value>) -> Res {
    for pair in Compound::new("assoc", pairs)?.parts().iter() {
        match pair.cdr().to_array() {
            Some([found, value]) if alike1(&found, key) => return Ok(value),
            Some(_) => {}
            None => return Err(merror!("assoc: every argument must be an expression of two parts; found: ~M", pair)),
        }
    }
    Ok(default.unwrap_or(NIL))
}

/// The place that `target` names, with its subscripts evaluated once, and the elements it holds.
fn list_place(who: &str, target: &Value) -> Res<(Value, Value)> {
    let quoted_value = |subscript: Value| Ok(form(sym::MQUOTE, list![meval(&subscript)?]));
    let place = if target.is_subscripted() && !target.is_op(sym::MQAPPLY) {
        with_args(target, target.args().map(quoted_value).collect::<Res>()?)
    } else {
        target.clone()
    };
    let list = if mapatom(&place) { meval(&place)? } else { NIL };
    if !list.is_mlist() {
        return Err(merror!("~A: expected a variable whose value is a list; found: ~M", who, target));
    }
    Ok((place, list.cdr()))
}

/// `push(x, variable)`
/// Puts `x` at the front of the list in `variable`, and gives the new list.
/// Example: (s: [2], push(1, s), s) => [1,2]
#[apply(builtin!)]
#[defmspec("$PUSH")]
fn push(call: &Value) -> Res {
    let [item, target] =
        call.cdr().to_array().ok_or_else(|| merror!("push: expected two arguments; found: ~M", call))?;
    let item = meval(&item)?;
    let (place, items) = list_place("push", &target)?;
    mset(&place, &simp_form(sym::MLIST, cons(item, items)))
}

/// `pop(variable)`
/// Removes the first element from the list in `variable`, and gives that element.
/// Example: (s: [1, 2], [pop(s), s]) => [1,[2]]
#[apply(builtin!)]
#[defmspec("$POP")]
fn pop(call: &Value) -> Res {
    let [target] = call.cdr().to_array().ok_or_else(|| merror!("pop: expected one argument; found: ~M", call))?;
    let (place, items) = list_place("pop", &target)?;
    let (first, rest) = items.uncons().ok_or_else(|| merror!("pop: the list ~M is empty.", target))?;
    mset(&place, &simp_form(sym::MLIST, rest))?;
    Ok(first)
}
