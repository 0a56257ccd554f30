//! Reducing a list to one value: folds by a function, and `every` and `some`.

use smallvec::SmallVec;

use super::lists::decided;
use super::mapping::note;
use super::sets::elements_of_list_or_set;
use crate::eval::{mapply, resolve_operator};
use crate::expr::{MaximaList, merror, mlist};
use crate::lisp::{Items, NIL, Res, T, Unwind, Value, apply, bind, builtin, sym, symbol};

fn nothing_to_reduce(who: &str) -> Unwind {
    merror!("~A: either a nonempty list or an initial value must be given.", who)
}

/// `lreduce(f, list)`, `lreduce(f, list, initial)`
/// Combines the elements by the binary function `f`, from the left. `initial` goes before them.
/// Example: lreduce(f, [a, b, c]) => f(f(a,b),c)
#[apply(builtin!)]
#[defun("$LREDUCE")]
fn lreduce(function: &Value, list: MaximaList, initial: Option<Value>) -> Res {
    let (function, mut items) = (resolve_operator(function)?, list.0.iter());
    let first = initial.or_else(|| items.next()).ok_or_else(|| nothing_to_reduce("lreduce"))?;
    items.try_fold(first, |result, item| mapply(&function, &[result, item]))
}

/// `rreduce(f, list)`, `rreduce(f, list, initial)`
/// Combines the elements by the binary function `f`, from the right. `initial` goes after them.
/// Example: rreduce(f, [a, b], c) => f(a,f(b,c))
#[apply(builtin!)]
#[defun("$RREDUCE")]
fn rreduce(function: &Value, list: MaximaList, initial: Option<Value>) -> Res {
    let (function, mut items) = (resolve_operator(function)?, list.0.to_vec().into_iter().rev());
    let last = initial.or_else(|| items.next()).ok_or_else(|| nothing_to_reduce("rreduce"))?;
    items.try_fold(last, |result, item| mapply(&function, &[item, result]))
}

/// `tree_reduce(f, list)`, `tree_reduce(f, list, initial)`
/// Combines neighbouring elements of a list or set by the binary function `f`, and then the results
/// likewise, until one is left. `initial` goes before the elements.
/// Example: tree_reduce(f, [a, b, c, d, e]) => f(f(f(a,b),f(c,d)),e)
#[apply(builtin!)]
#[defun("$TREE_REDUCE")]
fn tree_reduce(function: &Value, e: &Value, initial: Option<Value>) -> Res {
    let (function, elements) = (resolve_operator(function)?, elements_of_list_or_set(e, symbol!("$TREE_REDUCE"))?);
    let mut level: Vec<Value> = initial.into_iter().chain(elements.iter()).collect();
    while level.len() > 1 {
        let combine = |pair: &[Value]| if let [odd] = pair { Ok(odd.clone()) } else { mapply(&function, pair) };
        level = level.chunks(2).map(combine).collect::<Res<_>>()?;
    }
    level.pop().ok_or_else(|| nothing_to_reduce("tree_reduce"))
}

/// The elements of one set, or of lists or matrices of one shape.
fn columns(who: &str, arguments: &[Value]) -> Res<SmallVec<[Items; 2]>> {
    let Some(first) = arguments.first() else { return Ok(SmallVec::new()) };
    let is_collection =
        matches!(first.op(), Some(sym::MLIST | sym::MATRIX)) || (first.is_op(sym::SET) && arguments.len() == 1);
    if !is_collection || arguments.iter().any(|e| e.op() != first.op()) {
        let found = mlist(arguments.iter().cloned());
        return Err(merror!("~A: expected one set, or lists, or matrices; found: ~M", who, found));
    }
    let is_matrix = first.is_op(sym::MATRIX);
    let shape = |e: &Value| (e.arg_count(), if is_matrix { e.arg(0).arg_count() } else { 0 });
    if arguments[1..].iter().any(|e| shape(e) != shape(first)) {
        if is_matrix || symbol!("$MAPERROR").is_set() {
            return Err(merror!("~A: arguments must be the same length.", who));
        }
        note("map: truncating one or more arguments.~%")?;
    }
    let entries = |e: &Value| e.args().flat_map(|row| row.args()).collect::<Value>().iter();
    Ok(arguments.iter().map(|e| if is_matrix { entries(e) } else { e.args() }).collect())
}

/// `decisive` as soon as the predicate gives it, and otherwise its opposite or `unknown`.
fn quantify(who: &str, predicate: &Value, arguments: &[Value], decisive: bool) -> Res {
    let (predicate, mut columns) = (resolve_operator(predicate)?, columns(who, arguments)?);
    let (mut row, mut result) = (SmallVec::<[Value; 4]>::new(), Value::from(!decisive));
    loop {
        row.clear();
        row.extend(columns.iter_mut().filter_map(Iterator::next));
        if row.is_empty() || row.len() < columns.len() {
            return Ok(result);
        }
        let mut answer = mapply(&predicate, &row)?;
        if answer.is_cons() {
            let _lenient = bind(symbol!("$PREDERROR"), false);
            answer = decided(answer)?;
        }
        if answer != T && symbol!("$PREDERROR").is_set() {
            answer = NIL;
        }
        if answer == Value::from(decisive) {
            return Ok(answer);
        } else if answer != Value::from(!decisive) {
            result = symbol!("$UNKNOWN").into();
        }
    }
}

/// `every(predicate, set)`, `every(predicate, list_1, ..., list_n)`
/// Whether the predicate holds of all members, or of all corresponding elements of lists or matrices.
/// An undecided case makes the answer `unknown`, or counts as false while `prederror` is true.
/// Example: [every(evenp, {2, 4}), every("<", [1, a], [2, b])] => [true,unknown]
#[apply(builtin!)]
#[defun("$EVERY")]
fn every(predicate: &Value, arguments: &[Value]) -> Res {
    quantify("every", predicate, arguments, false)
}

/// `some(predicate, set)`, `some(predicate, list_1, ..., list_n)`
/// Whether the predicate holds of at least one member, or in at least one place of lists or matrices.
/// Undecided cases are treated as by `every`.
/// Example: [some(oddp, {2, 4}), some("<", [a, 1], [b, 2])] => [false,true]
#[apply(builtin!)]
#[defun("$SOME")]
fn some(predicate: &Value, arguments: &[Value]) -> Res {
    quantify("some", predicate, arguments, true)
}

/// `identity(x)`
/// Gives `x`.
/// Example: sublist([true, false], identity) => [true]
#[apply(builtin!)]
#[defun("$IDENTITY")]
fn identity(x: Value) -> Value {
    x
}
