//! Putting lists in order.

use super::lists::test;
use crate::eval::resolve_operator;
use crate::expr::{MaximaList, canonical_order, merge_sort, merror, mlist, simp_form};
use crate::lisp::{Res, Value, apply, builtin, sym, try_merge_sort};
use crate::simplify::numbers::compare_numbers;

/// Sorts by `orderlessp`.
pub fn sort_canonically(items: &mut [Value]) {
    match items.iter().map(Value::as_fixnum).collect::<Option<Vec<i64>>>() {
        Some(mut integers) => {
            integers.sort_unstable();
            items.iter_mut().zip(integers).for_each(|(item, integer)| *item = integer.into());
        }
        None => merge_sort(items, &canonical_order),
    }
}

/// The Lisp list of `items` in canonical order, without repeats.
pub fn sorted_distinct(mut items: Vec<Value>) -> Value {
    sort_canonically(&mut items);
    items.dedup_by(|a, b| canonical_order(a, b).is_eq());
    items.into()
}

fn holds(predicate: &Value, a: &Value, b: &Value) -> Res<bool> {
    if let Some(relation @ (sym::MLESSP | sym::MGREATERP)) = predicate.as_symbol()
        && let Some(order) = compare_numbers(a, b)
    {
        return Ok(if relation == sym::MLESSP { order.is_lt() } else { order.is_gt() });
    }
    let answer = test(predicate, &[a.clone(), b.clone()])?;
    match answer.as_symbol() {
        Some(sym::T) => Ok(true),
        Some(sym::NIL) => Ok(false),
        _ => Err(merror!("sort: unable to evaluate predicate ~M", answer)),
    }
}

/// `sort(list)`, `sort(list, less)`
/// The list in increasing order by the predicate `less`, or else by `orderlessp`. Elements that
/// compare as equal keep their order.
/// Example: [sort([b, 2, a]), sort([1, 3, 2], ">")] => [[2,a,b],[3,2,1]]
#[apply(builtin!)]
#[defun("$SORT")]
fn sort(list: MaximaList, predicate: Option<&Value>) -> Res {
    let mut items = list.0.to_vec();
    match predicate.map(resolve_operator).transpose()? {
        None => sort_canonically(&mut items),
        // Asking both ways keeps equal elements in order under a predicate such as `<=` too.
        Some(less) => {
            try_merge_sort(&mut items, |a, b| -> Res<bool> { Ok(!holds(&less, b, a)? && holds(&less, a, b)?) })?
        }
    }
    Ok(mlist(items))
}

/// `unique(list)`
/// The distinct elements of the list, sorted by `orderlessp`. Anything but a list stays as it is.
/// Example: unique([b, 1, b, a]) => [1,a,b]
#[apply(builtin!)]
#[defun("$UNIQUE")]
fn unique(e: Value) -> Value {
    if e.is_mlist() { simp_form(sym::MLIST, sorted_distinct(e.cdr().to_vec())) } else { e }
}
