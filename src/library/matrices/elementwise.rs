//! Sums, products and powers of equations, lists and matrices, taken part by part.

use smallvec::SmallVec;

use super::scalars::acts_as_scalar;
use crate::expr::{form, merror, mlist};
use crate::lisp::{Items, ListBuilder, NIL, Res, Symbol, Value, apply, builtin, checkpoint, defvar, sym, symbol};
use crate::simplify::{simplify, simplifya, take};

defvar! {
    /// When true, as it is at first, arithmetic on lists works element by element.
    /// Example: [1, 2]*x + 1 => [x+1,2*x+1]
    "$LISTARITH" = "t";
    /// When true, as it is at first, all arithmetic on matrices is carried out. Otherwise
    /// `domxmxops`, `domxnctimes`, `doscmxops` and `doscmxplus` say which is.
    /// Example: block([doallmxops: false], 2*matrix([a, b])) => 2*matrix([a,b])
    "$DOALLMXOPS" = "t";
    /// When true, as it is at first, matrices combine with matrices and lists even without `doallmxops`.
    /// Example: block([doallmxops: false], matrix([a, b]) + matrix([1, 2])) => matrix([a+1,b+2])
    "$DOMXMXOPS" = "t";
    /// When true, scalars combine with matrices even without `doallmxops`. Default: `false`.
    /// Example: block([doallmxops: false, doscmxops: true], 2*matrix([a, b])) => matrix([2*a,2*b])
    "$DOSCMXOPS" = "nil";
    /// When true, a scalar is added to each entry of a matrix even without `doallmxops`. Default: `false`.
    /// Example: block([doallmxops: false, doscmxplus: true], matrix([a, b]) + 1) => matrix([a+1,b+1])
    "$DOSCMXPLUS" = "nil";
    /// When true, as it is at first, a scalar is raised to each entry of a list or matrix in its exponent.
    /// Example: [2^[a, b], block([domxexpt: false], 2^[a, b])] => [[2^a,2^b],2^[a,b]]
    "$DOMXEXPT" = "t";
}

type Operands = SmallVec<[Value; 4]>;

/// The call of `bag` on the values of `combine`, which gets `operands` with those that `is_spread`
/// picks replaced by their first parts, then by their second, and so on.
fn zip_parts(
    bag: Symbol,
    operands: &[Value],
    is_spread: impl Fn(usize, &Value) -> bool,
    combine: impl Fn(&[Value]) -> Res,
) -> Res {
    checkpoint()?;
    let spread = operands.iter().enumerate().filter(|(position, e)| is_spread(*position, e));
    let mut columns: SmallVec<[(usize, Items); 2]> = spread.map(|(position, e)| (position, e.args())).collect();
    let Some(length) = columns.first().map(|(_, parts)| parts.rest().length()) else { return combine(operands) };
    if columns.iter().skip(1).any(|(_, parts)| parts.rest().length() != length) {
        let found = mlist(operands.iter().cloned());
        return Err(merror!("fullmap: arguments must have same formal structure; found: ~M", found));
    }
    let (mut row, mut results) = (Operands::from(operands), ListBuilder::new());
    for _ in 0..length {
        for (position, parts) in &mut columns {
            row[*position] = simplify(&parts.next().into())?;
        }
        results.push(combine(&row)?);
    }
    simplifya(&form(bag, results.finish()), true)
}

fn is_list_or_matrix(e: &Value) -> bool {
    matches!(e.op(), Some(sym::MLIST | sym::MATRIX))
}

/// `op` entry by entry. The rows of a matrix pair off with the elements of a list.
fn over_entries(op: Symbol, operands: &[Value]) -> Res {
    let over_lists = |operands: &[Value]| zip_parts(sym::MLIST, operands, |_, e| e.is_mlist(), |row| take(op, row));
    if operands.iter().any(|e| e.is_op(sym::MATRIX)) {
        zip_parts(sym::MATRIX, operands, |_, e| is_list_or_matrix(e), over_lists)
    } else {
        over_lists(operands)
    }
}

/// Whether `e` is a matrix, or a list while lists take part in arithmetic.
fn has_entries(e: &Value) -> bool {
    e.is_op(sym::MATRIX) || (e.is_mlist() && symbol!("$LISTARITH").is_set())
}

fn power(operands: &[Value]) -> Res {
    let [base, exponent] = operands else { return Ok(NIL) };
    if base.is_op(sym::MEQUAL) {
        return zip_parts(sym::MEQUAL, operands, |position, _| position == 0, |sides| take(sym::MEXPT, sides));
    }
    let is_carried_out = (has_entries(base) && acts_as_scalar(exponent)?)
        || (has_entries(exponent) && symbol!("$DOMXEXPT").is_set() && acts_as_scalar(base)?);
    if is_carried_out { over_entries(sym::MEXPT, operands) } else { Ok(NIL) }
}

fn sum_or_product(op: Symbol, operands: &[Value]) -> Res {
    if operands.iter().any(|e| e.is_op(sym::MEQUAL)) {
        return zip_parts(sym::MEQUAL, operands, |_, e| e.is_op(sym::MEQUAL), |sides| take(op, sides));
    }
    let matrix = operands.iter().position(|e| e.is_op(sym::MATRIX));
    let Some(leader) = matrix.or_else(|| operands.iter().position(has_entries)) else { return Ok(NIL) };
    let takes_all = matrix.is_none() || symbol!("$DOALLMXOPS").is_set();
    let takes_bags = takes_all || symbol!("$DOMXMXOPS").is_set();
    let takes_scalars =
        takes_all || symbol!("$DOSCMXOPS").is_set() || (op == sym::MPLUS && symbol!("$DOSCMXPLUS").is_set());
    let (mut taken, mut others) = (Operands::new(), Operands::new());
    for (position, e) in operands.iter().enumerate() {
        let is_taken = if has_entries(e) {
            takes_bags || position == leader
        } else {
            e.is_int(0) || (takes_scalars && acts_as_scalar(e)?)
        };
        if is_taken { &mut taken } else { &mut others }.push(e.clone());
    }
    if taken.len() == 1 {
        return Ok(NIL);
    }
    let combined = over_entries(op, &taken)?;
    if others.is_empty() {
        return Ok(combined);
    }
    others.push(combined);
    take(op, &others)
}

/// The sum, product or power `op` of the Lisp list `operands`, taken part by part over the
/// equations, matrices or lists among them; `NIL` if it stays as it is.
#[apply(builtin!)]
#[defun("LIST-ARITHMETIC")]
fn list_arithmetic(op: Symbol, operands: &Value) -> Res {
    let operands: Operands = operands.iter().collect();
    if op == sym::MEXPT { power(&operands) } else { sum_or_product(op, &operands) }
}
