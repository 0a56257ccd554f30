//! Listing tuples, permutations, subsets and partitions of integers.
//!
//! Each is generated in lexicographic order, which is the canonical one, so nothing is sorted.

use super::sets::{elements_of_list_or_set, require_set};
use super::sorting::sort_canonically;
use crate::expr::{canonical_order, merror, mlist, simp_form};
use crate::lisp::{ListBuilder, NIL, Res, Symbol, Value, apply, builtin, checkpoint, cons, sym, symbol};

/// The most elements that the members of a result may have together.
const MOST_ELEMENTS: f64 = 2e8;

/// Refuses `count` results of `width` elements if they would exhaust memory.
#[apply(builtin!)]
#[defun("CHECK-ENUMERATION-SIZE")]
fn check_size(who: Symbol, count: f64, width: usize) -> Res<()> {
    if count * (width as f64 + 2.0) > MOST_ELEMENTS {
        return Err(merror!("~M: the result would have too many members to hold.", who));
    }
    Ok(())
}

/// The binomial coefficient, approximately.
fn choices(n: usize, k: usize) -> f64 {
    (0..k.min(n - k)).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}

/// The lists that take one element from each of `factors`, as the arguments of `op`.
fn tuples(who: Symbol, op: Symbol, factors: Vec<Vec<Value>>) -> Res {
    if factors.iter().any(Vec::is_empty) {
        return Ok(simp_form(op, NIL));
    }
    check_size(who, factors.iter().map(|factor| factor.len() as f64).product(), factors.len())?;
    let (mut chosen, mut results) = (vec![0; factors.len()], ListBuilder::new());
    loop {
        checkpoint()?;
        results.push(mlist(factors.iter().zip(&chosen).map(|(factor, &index)| factor[index].clone())));
        let Some(place) = (0..factors.len()).rfind(|&place| chosen[place] + 1 < factors[place].len()) else {
            return Ok(simp_form(op, results.finish()));
        };
        chosen[place] += 1;
        chosen[place + 1..].fill(0);
    }
}

/// `cartesian_product(set_1, ..., set_n)`
/// The set of all lists whose first element is from `set_1`, whose second is from `set_2`, and so on.
/// Example: cartesian_product({1, 2}, {a, b}) => {[1,a],[1,b],[2,a],[2,b]}
#[apply(builtin!)]
#[defun("$CARTESIAN_PRODUCT")]
fn cartesian_product(sets: &[Value]) -> Res {
    let who = symbol!("$CARTESIAN_PRODUCT");
    tuples(who, sym::SET, sets.iter().map(|set| Ok(require_set(set, &who.into())?.to_vec())).collect::<Res<_>>()?)
}

/// `cartesian_product_list(list_1, ..., list_n)`
/// The list of all lists that take one element from each list in turn. The last varies fastest.
/// Example: cartesian_product_list([2, 1], [a, a]) => [[2,a],[2,a],[1,a],[1,a]]
#[apply(builtin!)]
#[defun("$CARTESIAN_PRODUCT_LIST")]
fn cartesian_product_list(lists: &[Value]) -> Res {
    if let Some(other) = lists.iter().find(|list| !list.is_mlist()) {
        return Err(merror!("cartesian_product_list: all arguments must be lists; found: ~M", other));
    }
    tuples(symbol!("$CARTESIAN_PRODUCT_LIST"), sym::MLIST, lists.iter().map(|list| list.cdr().to_vec()).collect())
}

/// Steps to the next arrangement in lexicographic order (Knuth's Algorithm L); `None` after the last.
fn next_permutation(ranks: &mut [usize]) -> Option<()> {
    let pivot = ranks.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let successor = ranks.iter().rposition(|&rank| rank > ranks[pivot])?;
    ranks.swap(pivot, successor);
    ranks[pivot + 1..].reverse();
    Some(())
}

/// `permutations(list)`
/// The set of the distinct arrangements of the elements of a list or set, each as a list.
/// Example: permutations([a, b, a]) => {[a,a,b],[a,b,a],[b,a,a]}
#[apply(builtin!)]
#[defun("$PERMUTATIONS")]
fn permutations(e: &Value) -> Res {
    let who = symbol!("$PERMUTATIONS");
    let mut items = elements_of_list_or_set(e, who)?.to_vec();
    sort_canonically(&mut items);
    let (mut ranks, mut count) = (Vec::new(), 1.0);
    for run in items.chunk_by(|a, b| canonical_order(a, b).is_eq()) {
        ranks.resize(ranks.len() + run.len(), ranks.len());
        count *= choices(ranks.len(), run.len());
    }
    check_size(who, count, items.len())?;
    let mut results = ListBuilder::new();
    loop {
        checkpoint()?;
        results.push(mlist(ranks.iter().map(|&rank| items[rank].clone())));
        if next_permutation(&mut ranks).is_none() {
            return Ok(simp_form(sym::SET, results.finish()));
        }
    }
}

/// Adds to `results` the sets that extend `chosen` from `rest`, and have `size` members if that is given.
fn extend_subsets(chosen: &mut Vec<Value>, rest: &[Value], size: Option<usize>, results: &mut ListBuilder) -> Res<()> {
    checkpoint()?;
    if size.is_none_or(|size| size == chosen.len()) {
        results.push(simp_form(sym::SET, chosen.as_slice().into()));
    }
    let starts = match size {
        Some(size) if size == chosen.len() => 0,
        Some(size) => rest.len() + chosen.len() + 1 - size,
        None => rest.len(),
    };
    for (index, member) in rest.iter().enumerate().take(starts) {
        chosen.push(member.clone());
        extend_subsets(chosen, &rest[index + 1..], size, results)?;
        chosen.pop();
    }
    Ok(())
}

/// `powerset(set)`, `powerset(set, n)`
/// The set of all subsets of the set, or of those with `n` members.
/// Example: [powerset({a, b}), powerset({a, b, c}, 2)] => [{{},{a},{a,b},{b}},{{a,b},{a,c},{b,c}}]
#[apply(builtin!)]
#[defun("$POWERSET")]
fn powerset(set: &Value, size: Option<&Value>) -> Res {
    let who = symbol!("$POWERSET");
    let members = require_set(set, &who.into())?.to_vec();
    let size = match size.map(|size| size.as_integer().map(|n| n.to_usize()).ok_or(size)) {
        None => None,
        Some(Ok(Some(size))) if size <= members.len() => Some(size),
        Some(Ok(_)) => return Ok(simp_form(sym::SET, NIL)),
        Some(Err(other)) => return Err(merror!("powerset: second argument must be an integer; found: ~M", other)),
    };
    match size {
        Some(size) => check_size(who, choices(members.len(), size), size)?,
        None => check_size(who, (members.len() as f64).exp2(), members.len() / 2)?,
    }
    let mut results = ListBuilder::new();
    extend_subsets(&mut Vec::new(), &members, size, &mut results)?;
    Ok(simp_form(sym::SET, results.finish()))
}

/// Calls `visit` with each way to extend `parts` by at most `places` more, which add up to `total`.
fn extend_partition(
    parts: &mut Vec<usize>,
    total: usize,
    places: usize,
    visit: &mut impl FnMut(&[usize]) -> Res<()>,
) -> Res<()> {
    checkpoint()?;
    if total == 0 {
        return visit(parts);
    }
    if places > 0 {
        for part in total.div_ceil(places)..=parts.last().map_or(total, |&last| last.min(total)) {
            parts.push(part);
            extend_partition(parts, total - part, places - 1, visit)?;
            parts.pop();
        }
    }
    Ok(())
}

/// The set of the partitions of `total`; with `length`, of those that fit it, padded with zeros.
#[apply(builtin!)]
#[defun("ENUMERATE-INTEGER-PARTITIONS")]
fn integer_partitions(total: usize, length: Option<usize>) -> Res {
    let (places, mut elements) = (length.unwrap_or(total), 0.0);
    // A first pass only measures the result.
    extend_partition(&mut Vec::new(), total, places, &mut |parts| {
        elements += length.unwrap_or(parts.len()) as f64 / 2.0 + 1.0;
        check_size(symbol!("$INTEGER_PARTITIONS"), elements, 0)
    })?;
    let mut results = ListBuilder::new();
    extend_partition(&mut Vec::new(), total, places, &mut |parts| {
        let zeros = (parts.len()..length.unwrap_or(0)).map(|_| Value::int(0)).collect();
        results.push(simp_form(sym::MLIST, parts.iter().rfold(zeros, |tail, &part| cons(part.into(), tail))));
        Ok(())
    })?;
    Ok(simp_form(sym::SET, results.finish()))
}
