//! Whole lists: joining, copying, mapping and property lists.

use smallvec::SmallVec;

use super::{check_size, family};
use crate::lisp::{
    ListBuilder, NIL, Res, Value, apply, builtin, checkpoint, cons, error, funcall, keywords, symbol, type_error,
};

/// Checks that a walk stopped at the end of a proper list.
#[inline]
pub(super) fn expect_end(who: &str, tail: &Value) -> Res<()> {
    if tail.is_nil() { Ok(()) } else { Err(type_error(who, "a list", &tail.clone())) }
}

/// Visits each element, and returns the atom that ends the list, or `None` if it is circular
/// (Brent's method). `visit` runs no Lisp code.
#[inline]
fn try_walk(list: &Value, mut visit: impl FnMut(&Value)) -> Option<Value> {
    let (mut tail, mut mark, mut count) = (list, list, 0usize);
    while let Some((element, rest)) = tail.peek() {
        visit(element);
        if rest == mark {
            return None;
        }
        count += 1;
        if count & (count - 1) == 0 {
            mark = rest;
        }
        tail = rest;
    }
    Some(tail.clone())
}

#[inline]
fn walk_dotted(who: &str, list: &Value, visit: impl FnMut(&Value)) -> Res {
    if !list.is_list() {
        return Err(type_error(who, "a list", list));
    }
    try_walk(list, visit).ok_or_else(|| error(format!("{who}: expected a list with an end, got a circular one")))
}

/// Visits each element of a proper list. `visit` runs no Lisp code.
#[inline]
pub(super) fn walk(who: &str, list: &Value, visit: impl FnMut(&Value)) -> Res<()> {
    expect_end(who, &walk_dotted(who, list, visit)?)
}

pub(super) fn count_conses(who: &str, list: &Value) -> Res<usize> {
    let mut count = 0;
    walk_dotted(who, list, |_| count += 1).map(|_| count)
}

/// The length of a list, or `nil` if it is circular.
#[apply(builtin!)]
#[defun("LIST-LENGTH")]
fn list_length(list: &Value) -> Res<Option<usize>> {
    let mut count = 0;
    try_walk(list, |_| count += 1).map(|end| expect_end("list-length", &end).map(|()| count)).transpose()
}

/// Whether a list is empty.
#[apply(builtin!)]
#[defun("ENDP")]
fn endp(list: &Value) -> Res<bool> {
    if list.is_cons() { Ok(false) } else { expect_end("endp", list).map(|()| true) }
}

/// The lists joined, sharing the last.
#[apply(builtin!)]
#[defun("APPEND")]
fn append(lists: &[Value]) -> Res {
    let Some((last, others)) = lists.split_last() else { return Ok(NIL) };
    let mut result = ListBuilder::new();
    for list in others {
        walk("append", list, |element| result.push(element.clone()))?;
    }
    Ok(result.finish_with(last.clone()))
}

/// The lists joined, by changing the last cons of each.
#[apply(builtin!)]
#[defun("NCONC")]
fn nconc(lists: &[Value]) -> Res {
    let Some((result, others)) = lists.split_last() else { return Ok(NIL) };
    others.iter().rev().filter(|list| list.is_true()).try_fold(result.clone(), |result, list| {
        list.nthcdr(count_conses("nconc", list)? - 1).set_cdr(result);
        Ok(list.clone())
    })
}

/// The elements of `list` in reverse, followed by `tail`.
#[apply(builtin!)]
#[defun("REVAPPEND")]
pub(super) fn revappend(list: &Value, tail: Value) -> Res {
    let mut result = tail;
    walk("reverse", list, |element| result = cons(element.clone(), std::mem::take(&mut result)))?;
    Ok(result)
}

/// As `revappend`, reusing the conses.
#[apply(builtin!)]
#[defun("NRECONC")]
pub(super) fn nreconc(list: Value, tail: Value) -> Res {
    let (mut rest, mut result) = (list, tail);
    while rest.is_cons() {
        let next = rest.cdr();
        rest.set_cdr(result);
        result = std::mem::replace(&mut rest, next);
    }
    expect_end("nreverse", &rest).map(|()| result)
}

/// A copy of the conses of a list.
#[apply(builtin!)]
#[defun("COPY-LIST")]
fn copy_list(list: &Value) -> Res {
    let mut copy = ListBuilder::new();
    let end = walk_dotted("copy-list", list, |element| copy.push(element.clone()))?;
    Ok(copy.finish_with(end))
}

family! { (list: &Value, n: Option<usize>) -> Res;
    "The last `n` conses." "LAST" last => Ok(list.nthcdr(count_conses("last", list)?.saturating_sub(n.unwrap_or(1))));
    "A copy without the last `n` conses." "BUTLAST" butlast =>
        Ok(list.iter().take(count_conses("butlast", list)?.saturating_sub(n.unwrap_or(1))).collect());
    "Cuts off the last `n` conses." "NBUTLAST" nbutlast => {
        let kept = count_conses("nbutlast", list)?.saturating_sub(n.unwrap_or(1));
        if kept == 0 {
            return Ok(NIL);
        }
        list.nthcdr(kept - 1).set_cdr(NIL);
        Ok(list.clone())
    };
}

/// A list of `size` times the `:initial-element`.
#[apply(builtin!)]
#[defun("MAKE-LIST")]
fn make_list(size: usize, options: &[Value]) -> Res {
    let [element] = keywords("make-list", options, [symbol!(":INITIAL-ELEMENT")])?;
    Ok(std::iter::repeat_n(element.unwrap_or(NIL), check_size("make-list", size)?).collect())
}

/// Calls `function` on the `part` of each successive tail of the lists, until one ends.
#[inline]
fn map_tails(
    who: &str,
    function: &Value,
    first: &Value,
    others: &[Value],
    part: impl Fn(&Value) -> Value,
    mut receive: impl FnMut(Value),
) -> Res<()> {
    let mut tail = first.clone();
    if others.is_empty() {
        while tail.is_cons() {
            checkpoint()?;
            receive(funcall(function, &[part(&tail)])?);
            tail = tail.cdr();
        }
        return expect_end(who, &tail);
    }
    let mut tails: SmallVec<[Value; 4]> = std::iter::once(tail).chain(others.iter().cloned()).collect();
    loop {
        checkpoint()?;
        if let Some(end) = tails.iter().find(|tail| !tail.is_cons()) {
            return expect_end(who, end);
        }
        let arguments: SmallVec<[Value; 4]> = tails.iter().map(&part).collect();
        receive(funcall(function, &arguments)?);
        tails.iter_mut().for_each(|tail| *tail = tail.cdr());
    }
}

family! { (function: &Value, list: &Value, others: &[Value]) -> Res;
    "The results of the function on successive elements." "MAPCAR" mapcar => {
        let mut results = ListBuilder::new();
        map_tails("mapcar", function, list, others, Value::car, |result| results.push(result))?;
        Ok(results.finish())
    };
    "The results of the function on successive tails." "MAPLIST" maplist => {
        let mut results = ListBuilder::new();
        map_tails("maplist", function, list, others, Value::clone, |result| results.push(result))?;
        Ok(results.finish())
    };
    "Calls the function on successive elements." "MAPC" mapc =>
        map_tails("mapc", function, list, others, Value::car, drop).map(|()| list.clone());
    "Calls the function on successive tails." "MAPL" mapl =>
        map_tails("mapl", function, list, others, Value::clone, drop).map(|()| list.clone());
    "Joins the results of `mapcar` with `nconc`." "MAPCAN" mapcan => nconc(&mapcar(function, list, others)?.to_vec());
    "Joins the results of `maplist` with `nconc`." "MAPCON" mapcon => nconc(&maplist(function, list, others)?.to_vec());
}

/// The value for `key` in a property list.
#[apply(builtin!)]
#[defun("GETF")]
fn getf(plist: &Value, key: &Value, default: Option<Value>) -> Res {
    endp(plist)?;
    Ok(plist.getf(key).or(default).into())
}

/// A copy of the part of `list` that comes before `tail`.
#[apply(builtin!)]
#[defun("LDIFF")]
fn ldiff(list: &Value, tail: &Value) -> Res {
    let before = list.tails().take(count_conses("ldiff", list)?).take_while(|rest| rest != tail);
    let mut copy = ListBuilder::new();
    let mut rest = list.clone();
    for cell in before {
        copy.push(cell.car());
        rest = cell.cdr();
    }
    Ok(copy.finish_with(if crate::lisp::eql(&rest, tail) { NIL } else { rest }))
}
