//! Sets, which are kept as lists in canonical order without repeats, and combined by merging.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::lists::test;
use super::sorting::sorted_distinct;
use crate::expr::{alike1, canonical_order, merror, mlist, simp_form};
use crate::lisp::{ListBuilder, NIL, Res, Symbol, Value, apply, builtin, on_startup, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::simplifya;

on_startup!(install_simplifier);

fn install_simplifier() {
    sym::SET.before_bundle(|op| op.put(sym::OPERATORS, symbol!("SIMP-SET").into()));
}

/// The simplifier of sets.
#[apply(builtin!)]
#[defun("SIMP-SET")]
fn simplify_set(set: &Value, _power: &Value, members_simplified: bool) -> Res {
    let members = set.args().map(|member| if members_simplified { Ok(member) } else { simplifya(&member, false) });
    Ok(set_of(sorted_distinct(members.collect::<Res<_>>()?)))
}

/// The set of a Lisp list of members that are in order and distinct.
fn set_of(members: Value) -> Value {
    simp_form(sym::SET, members)
}

/// The members, in order and distinct, of the argument `e` of the function `who`.
#[apply(builtin!)]
#[defun("REQUIRE-SET")]
pub fn require_set(e: &Value, who: &Value) -> Res {
    match e.op() {
        Some(sym::SET) if e.is_simp() => Ok(e.cdr()),
        Some(sym::SET) => Ok(sorted_distinct(e.cdr().to_vec())),
        _ => Err(merror!("~M: argument must be a set; found: ~M", who, e)),
    }
}

/// The elements of the argument `e` of the function `who`, which takes a list or a set.
#[apply(builtin!)]
#[defun("REQUIRE-LIST-OR-SET")]
pub fn elements_of_list_or_set(e: &Value, who: Symbol) -> Res {
    match e.op() {
        Some(sym::MLIST) => Ok(e.cdr()),
        Some(sym::SET) => require_set(e, &who.into()),
        _ => Err(merror!("~M: argument must be a list or a set; found: ~M", who, e)),
    }
}

/// Which members a merge of two sets keeps.
#[derive(Clone, Copy)]
struct Keep {
    only_left: bool,
    both: bool,
    only_right: bool,
}

const UNION: Keep = Keep { only_left: true, both: true, only_right: true };
const INTERSECTION: Keep = Keep { only_left: false, both: true, only_right: false };
const DIFFERENCE: Keep = Keep { only_left: true, both: false, only_right: false };
const SYMMETRIC_DIFFERENCE: Keep = Keep { only_left: true, both: false, only_right: true };

/// Merges two lists of members. What remains of the longer one is shared, not copied.
fn merge(mut left: &Value, mut right: &Value, keep: Keep) -> Value {
    let mut kept = ListBuilder::new();
    while let (Some((a, after_a)), Some((b, after_b))) = (left.peek(), right.peek()) {
        let (wanted, member);
        (wanted, member, left, right) = match canonical_order(a, b) {
            Less => (keep.only_left, a, after_a, right),
            Equal => (keep.both, a, after_a, after_b),
            Greater => (keep.only_right, b, left, after_b),
        };
        if wanted {
            kept.push(member.clone());
        }
    }
    let (wanted, rest) = if left.is_cons() { (keep.only_left, left) } else { (keep.only_right, right) };
    kept.finish_with(if wanted { rest.clone() } else { NIL })
}

/// Merges any number of sets, in halves so that each member is passed over few times.
fn merge_all(who: &Value, sets: &[Value], keep: Keep) -> Res {
    match sets {
        [] => Ok(NIL),
        [set] => require_set(set, who),
        _ => {
            let (left, right) = sets.split_at(sets.len() / 2);
            Ok(merge(&merge_all(who, left, keep)?, &merge_all(who, right, keep)?, keep))
        }
    }
}

/// The symbol that names a function in messages.
macro_rules! who {
    ($name:literal) => {
        &Value::from(symbol!($name))
    };
}

/// `union(set_1, ..., set_n)`
/// The set of everything that is in any of the sets.
/// Example: union({a, b}, {b, c}, {1}) => {1,a,b,c}
#[apply(builtin!)]
#[defun("$UNION")]
fn union(sets: &[Value]) -> Res {
    merge_all(who!("$UNION"), sets, UNION).map(set_of)
}

/// `intersection(set_1, ..., set_n)`, `intersect(set_1, ..., set_n)`
/// The set of the members that all the sets have.
/// Example: intersection({a, b, c}, {b, c, d}) => {b,c}
#[apply(builtin!)]
#[defun("$INTERSECTION", "$INTERSECT")]
fn intersection(sets: &[Value]) -> Res {
    if sets.is_empty() {
        return Err(merror!("intersection: expected at least one set."));
    }
    merge_all(who!("$INTERSECTION"), sets, INTERSECTION).map(set_of)
}

/// `symmdifference(set_1, ..., set_n)`
/// The set of what is in an odd number of the sets.
/// Example: symmdifference({a, b}, {b, c}) => {a,c}
#[apply(builtin!)]
#[defun("$SYMMDIFFERENCE")]
fn symmdifference(sets: &[Value]) -> Res {
    merge_all(who!("$SYMMDIFFERENCE"), sets, SYMMETRIC_DIFFERENCE).map(set_of)
}

fn merge_two(who: &Value, a: &Value, b: &Value, keep: Keep) -> Res {
    Ok(merge(&require_set(a, who)?, &require_set(b, who)?, keep))
}

/// `setdifference(a, b)`
/// The set of the members of `a` that are not in `b`.
/// Example: setdifference({1, 2, 3}, {2, 4}) => {1,3}
#[apply(builtin!)]
#[defun("$SETDIFFERENCE")]
fn setdifference(a: &Value, b: &Value) -> Res {
    merge_two(who!("$SETDIFFERENCE"), a, b, DIFFERENCE).map(set_of)
}

/// `subsetp(a, b)`
/// Whether every member of the set `a` is in the set `b`.
/// Example: [subsetp({1}, {1, 2}), subsetp({3}, {1, 2})] => [true,false]
#[apply(builtin!)]
#[defun("$SUBSETP")]
fn subsetp(a: &Value, b: &Value) -> Res<bool> {
    Ok(merge_two(who!("$SUBSETP"), a, b, DIFFERENCE)?.is_nil())
}

/// `disjointp(a, b)`
/// Whether two sets have no member in common.
/// Example: disjointp({1, 2}, {3}) => true
#[apply(builtin!)]
#[defun("$DISJOINTP")]
fn disjointp(a: &Value, b: &Value) -> Res<bool> {
    Ok(merge_two(who!("$DISJOINTP"), a, b, INTERSECTION)?.is_nil())
}

/// `setequalp(a, b)`
/// Whether two sets have the same members.
/// Example: setequalp({1, 2}, {2, 1, 1}) => true
#[apply(builtin!)]
#[defun("$SETEQUALP")]
fn setequalp(a: &Value, b: &Value) -> Res<bool> {
    Ok(merge_two(who!("$SETEQUALP"), a, b, SYMMETRIC_DIFFERENCE)?.is_nil())
}

/// `adjoin(x, set)`
/// The set with `x` as a member.
/// Example: adjoin(b, {a, c}) => {a,b,c}
#[apply(builtin!)]
#[defun("$ADJOIN")]
fn adjoin(x: &Value, set: &Value) -> Res {
    Ok(set_of(merge(&require_set(set, who!("$ADJOIN"))?, &std::slice::from_ref(x).into(), UNION)))
}

/// `disjoin(x, set)`
/// The set without the member `x`.
/// Example: disjoin(b, {a, b}) => {a}
#[apply(builtin!)]
#[defun("$DISJOIN")]
fn disjoin(x: &Value, set: &Value) -> Res {
    Ok(set_of(merge(&require_set(set, who!("$DISJOIN"))?, &std::slice::from_ref(x).into(), DIFFERENCE)))
}

/// `elementp(x, set)`
/// Whether `x` is a member of the set.
/// Example: [elementp(1, {1, 2}), elementp(1.0, {1, 2})] => [true,false]
#[apply(builtin!)]
#[defun("$ELEMENTP")]
fn elementp(x: Value, set: &Value) -> Res<bool> {
    let x = general_form(x)?;
    Ok(require_set(set, who!("$ELEMENTP"))?.peek_iter().any(|member| alike1(&x, member)))
}

/// `cardinality(set)`
/// The number of members of the set.
/// Example: cardinality({a, b, a}) => 2
#[apply(builtin!)]
#[defun("$CARDINALITY")]
fn cardinality(set: &Value) -> Res<usize> {
    Ok(require_set(set, who!("$CARDINALITY"))?.length())
}

/// `setp(expr)`
/// Whether `expr` is a set.
/// Example: [setp({}), setp([])] => [true,false]
#[apply(builtin!)]
#[defun("$SETP")]
fn setp(e: &Value) -> bool {
    e.is_op(sym::SET)
}

/// `setify(list)`
/// The set of the elements of the list.
/// Example: setify([b, a, b]) => {a,b}
#[apply(builtin!)]
#[defun("$SETIFY")]
fn setify(list: &Value) -> Res {
    if !list.is_mlist() {
        return Err(merror!("setify: argument must be a list; found: ~M", list));
    }
    Ok(set_of(sorted_distinct(list.cdr().to_vec())))
}

/// `listify(set)`
/// The list of the members of a set, in their order. Anything else stays as it is.
/// Example: listify({b, a, {c}}) => [a,b,{c}]
#[apply(builtin!)]
#[defun("$LISTIFY")]
fn listify(e: Value) -> Value {
    if setp(&e) { mlist(e.args()) } else { e }
}

/// The sets of the members that `predicate` gives false for, and of the others.
fn split(who: &Value, set: &Value, predicate: &Value) -> Res<[Value; 2]> {
    let mut sides = [ListBuilder::new(), ListBuilder::new()];
    for member in require_set(set, who)?.iter() {
        let answer = test(predicate, std::slice::from_ref(&member))?;
        if !matches!(answer.as_symbol(), Some(sym::T | sym::NIL)) {
            return Err(merror!("~M: ~M(~M) evaluates to a non-boolean.", who, predicate, member));
        }
        sides[usize::from(answer.is_true())].push(member);
    }
    Ok(sides.map(|side| set_of(side.finish())))
}

/// `subset(set, predicate)`
/// The set of the members that `predicate` is true of. It must be decided for each.
/// Example: subset({1, 2, 3, 4}, evenp) => {2,4}
#[apply(builtin!)]
#[defun("$SUBSET")]
fn subset(set: &Value, predicate: &Value) -> Res {
    split(who!("$SUBSET"), set, predicate).map(|[_, accepted]| accepted)
}

/// `partition_set(set, predicate)`
/// A list of two sets: the members that `predicate` is false of, and those that it is true of.
/// Example: partition_set({1, 2, 3, 4}, evenp) => [{1,3},{2,4}]
#[apply(builtin!)]
#[defun("$PARTITION_SET")]
fn partition_set(set: &Value, predicate: &Value) -> Res {
    split(who!("$PARTITION_SET"), set, predicate).map(mlist)
}
