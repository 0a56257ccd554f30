//! Taking expressions apart: `op`, `args`, `first`, `rest`, `part` and their kin.
//!
//! They see an expression as it is displayed, or with `inflag` as it is held.

use crate::expr::{form, merror, mlist, simp_form, with_args};
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, cons, defvar, sym, symbol};
use crate::simplify::simplify;
use crate::syntax::{nformat, operator_name};

defvar! {
    /// When true, the functions that take expressions apart see the internal form, not the displayed one.
    /// Example: block([inflag: true], op(x/y)) => "*"
    "$INFLAG" = "nil";
    /// When true, `part` and its kin return `end` for a part that does not exist, in place of an error.
    /// Example: block([partswitch: true], part([a], 2)) => end
    "$PARTSWITCH" = "nil";
    /// The part that `part` or one of its kin selected last.
    /// Example: (part(f(a, b), 2), piece) => b
    "$PIECE" = "$piece";
}

/// `expression` in the general representation.
fn general(expression: &Value) -> Res {
    match expression.op() {
        Some(sym::MRAT | sym::MPOIS) => call(symbol!("SPECDISREP"), std::slice::from_ref(expression)),
        _ => Ok(expression.clone()),
    }
}

fn formatted(expression: &Value, internal: bool) -> Res {
    if !internal {
        nformat(expression)
    } else if matches!(expression.op(), Some(sym::MRAT | sym::MPOIS)) {
        simplify(&general(expression)?)
    } else {
        Ok(expression.clone())
    }
}

/// The top level of `expression` as `inflag` asks to see it.
#[apply(builtin!)]
#[defun("FORMAT1")]
#[inline]
pub fn visible_form(expression: &Value) -> Res {
    if expression.is_mlist() { Ok(expression.clone()) } else { formatted(expression, symbol!("$INFLAG").is_set()) }
}

fn has_parts(expression: &Value) -> bool {
    !matches!(expression.op(), None | Some(sym::BIGFLOAT))
}

#[cold]
fn atomic(who: &str, found: &Value) -> crate::lisp::Unwind {
    merror!("~:M: argument must be a non-atomic expression; found ~M", who, found)
}

/// The visible form of `expression`, which must not be an atom.
#[inline]
fn compound(who: &str, expression: &Value) -> Res {
    let visible = visible_form(expression)?;
    if has_parts(&visible) { Ok(visible) } else { Err(atomic(who, expression)) }
}

/// The list of the operands of a call. Those of `f[i](x)` do not include `f[i]`.
#[inline]
fn operands(call: &Value) -> Value {
    call.nthcdr(if call.is_op(sym::MQAPPLY) { 2 } else { 1 })
}

/// `call` with other operands, simplified.
fn with_operands(call: &Value, operands: Value) -> Res {
    match call.op() {
        Some(sym::MLIST) if call.is_simp() && !call.is_subscripted() => Ok(simp_form(sym::MLIST, operands)),
        Some(sym::MQAPPLY) => simplify(&with_args(call, cons(call.arg(0), operands))),
        _ => simplify(&with_args(call, operands)),
    }
}

fn operator(call: &Value) -> Value {
    match call.op() {
        Some(sym::MQAPPLY) => call.arg(0),
        op => op.map(operator_name).into(),
    }
}

/// An operand of the visible form `whole`, ready to be used.
#[inline]
fn finished(whole: &Value, operand: Value) -> Res {
    if !operand.is_cons() || whole.is_simp() && operand.is_simp() { Ok(operand) } else { simplify(&operand) }
}

/// `atom(e)`
/// Whether `e` is a name, a string, an integer or a float, and so has no parts.
/// Example: [atom(x), atom(-3), atom(1/2), atom(a[1])] => [true, true, false, false]
#[apply(builtin!)]
#[defun("$ATOM")]
fn atom(expression: &Value) -> Res<bool> {
    Ok(!expression.is_cons() || !has_parts(&general(expression)?))
}

/// `op(e)`
/// The main operator of `e`: a string for one with special syntax, otherwise a name.
/// Example: [op(a - b), op(a/b), op(f(x)), op(g[1](x))] => ["+", "/", f, g[1]]
#[apply(builtin!)]
#[defun("$OP")]
fn op(expression: &Value) -> Res {
    Ok(operator(&compound("part", expression)?))
}

/// `args(e)`
/// The list of the operands of the main operator of `e`.
/// Example: args(a/b) => [a, b]
#[apply(builtin!)]
#[defun("$ARGS")]
fn args(expression: &Value) -> Res {
    let whole = compound("args", expression)?;
    if whole.is_mlist() && whole.is_simp() {
        return Ok(simp_form(sym::MLIST, whole.cdr()));
    }
    Ok(mlist(operands(&whole).iter().map(|operand| finished(&whole, operand)).collect::<Res<Vec<_>>>()?))
}

/// `length(e)`
/// The number of operands of `e`: the elements of a list, the rows of a matrix, the terms of a sum.
/// Example: [length([a, b, c]), length(x + y)] => [3, 2]
#[apply(builtin!)]
#[defun("$LENGTH")]
fn length(expression: &Value) -> Res<usize> {
    let whole = visible_form(expression)?;
    if has_parts(&whole) {
        Ok(operands(&whole).length())
    } else if whole.is_symbol() {
        Err(merror!("length: argument cannot be a symbol; found ~:M", whole))
    } else if whole.is_number() {
        Err(merror!("length: argument cannot be a number; found ~:M", whole))
    } else {
        Err(atomic("length", &whole))
    }
}

#[inline]
fn ordinal(who: &str, expression: &Value, index: usize) -> Res {
    let whole = compound(who, expression)?;
    match operands(&whole).nthcdr(index).uncons() {
        Some((operand, _)) => finished(&whole, operand),
        None if index == 0 => Err(merror!("~:M: empty argument.", who)),
        None => Err(merror!("~:M: no such element in ~M", who, expression)),
    }
}

macro_rules! ordinals {
    ($($(#[doc = $doc:literal])* $function:ident $name:literal $index:literal;)*) => {$(
        builtin! {
            $(#[doc = $doc])*
            #[defun($name)]
            fn $function(expression: &Value) -> Res {
                ordinal(stringify!($function), expression, $index)
            }
        }
    )*};
}

ordinals! {
    /// `first(e)`
    /// The first element of a list, row of a matrix, or operand of any other expression.
    /// Example: [first([a, b]), first(x/y)] => [a, x]
    first "$FIRST" 0;
    /// `second(e)`
    /// The second element or operand of `e`.
    /// Example: second([a, b, c]) => b
    second "$SECOND" 1;
    /// `third(e)`
    /// The third element or operand of `e`.
    /// Example: third([a, b, c]) => c
    third "$THIRD" 2;
    /// `fourth(e)`
    /// The fourth element or operand of `e`.
    /// Example: fourth([a, b, c, d]) => d
    fourth "$FOURTH" 3;
    /// `fifth(e)`
    /// The fifth element or operand of `e`.
    /// Example: fifth([a, b, c, d, e]) => e
    fifth "$FIFTH" 4;
    /// `sixth(e)`
    /// The sixth element or operand of `e`.
    /// Example: sixth([a, b, c, d, e, f]) => f
    sixth "$SIXTH" 5;
    /// `seventh(e)`
    /// The seventh element or operand of `e`.
    /// Example: seventh([a, b, c, d, e, f, g]) => g
    seventh "$SEVENTH" 6;
    /// `eighth(e)`
    /// The eighth element or operand of `e`.
    /// Example: eighth([a, b, c, d, e, f, g, h]) => h
    eighth "$EIGHTH" 7;
    /// `ninth(e)`
    /// The ninth element or operand of `e`.
    /// Example: ninth([a, b, c, d, e, f, g, h, i]) => i
    ninth "$NINTH" 8;
    /// `tenth(e)`
    /// The tenth element or operand of `e`.
    /// Example: tenth([a, b, c, d, e, f, g, h, i, j]) => j
    tenth "$TENTH" 9;
}

/// `last(e)`
/// The last element of a list, row of a matrix, or operand of any other expression.
/// Example: last([a, b, c]) => c
#[apply(builtin!)]
#[defun("$LAST")]
fn last(expression: &Value) -> Res {
    let whole = compound("last", expression)?;
    let operand = operands(&whole).peek_iter().last().cloned();
    finished(&whole, operand.ok_or_else(|| merror!("last: empty argument."))?)
}

/// `rest(e, n)`
/// `e` without its first `n` operands, or without its last `-n` if `n` is negative. `n` is 1 if it is left out.
/// Example: [rest([a, b, c]), rest([a, b, c], -2)] => [[b, c], [a]]
#[apply(builtin!)]
#[defun("$REST")]
fn rest(expression: &Value, count: Option<&Value>) -> Res {
    let count = match count {
        None => 1,
        Some(count) if count.is_integer() => count.as_fixnum().unwrap_or(i64::MAX),
        Some(other) => return Err(merror!("rest: second argument, if present, must be an integer; found ~M", other)),
    };
    if count == 0 {
        return Ok(expression.clone());
    }
    let whole = compound("rest", expression)?;
    let (all, dropped) = (operands(&whole), count.unsigned_abs() as usize);
    let kept = if count > 0 {
        all.nthcdr(dropped - 1).uncons().map(|(_, kept)| kept)
    } else {
        all.length().checked_sub(dropped).map(|kept| all.iter().take(kept).collect())
    };
    with_operands(&whole, kept.ok_or_else(|| merror!("rest: fell off the end."))?)
}

/// The positions, counted from 1, that a list of indices or an `allbut` selects among `count` operands.
#[apply(builtin!)]
#[defun("SELECTED-POSITIONS")]
fn selected_positions(who: String, selector: &Value, count: usize) -> Res {
    let positions = selector.cdr();
    if let Some(wrong) = positions.iter().find(|position| !position.is_integer()) {
        return Err(merror!("~:M: argument must be an integer; found ~M", who, wrong));
    }
    let is_within = |position: &Value, most: i64| position.as_fixnum().is_some_and(|n| (1..=most).contains(&n));
    if selector.is_mlist() {
        let is_proper = positions.iter().all(|position| is_within(&position, i64::MAX));
        return if is_proper { Ok(positions) } else { Err(merror!("~:M: improper argument: ~M", who, selector)) };
    }
    match positions.iter().find(|position| !is_within(position, count as i64)) {
        Some(wrong) => Err(merror!("~:M: index must be in range 1 to ~M, inclusive; found ~M", who, count, wrong)),
        None => Ok((1..=count).map(Value::from).filter(|position| !positions.contains(position)).collect()),
    }
}

/// The operand of the visible form `whole` that `index` selects, or `None` if there is no such part.
fn step(who: &str, whole: &Value, index: &Value, is_last: bool) -> Res<Option<Value>> {
    let nth = |position: i64| operands(whole).nthcdr(position as usize - 1).uncons().map(|(operand, _)| operand);
    let selects_several = index.is_mlist() || index.is_op(symbol!("$ALLBUT"));
    match index.as_fixnum() {
        Some(0) => Ok(Some(operator(whole))),
        Some(position @ 1..) => Ok(nth(position)),
        None if index.as_bignum().is_some_and(|position| position.is_positive()) => Ok(None),
        None if selects_several && is_last => {
            let all = operands(whole).to_vec();
            let positions = selected_positions(who.into(), index, all.len())?;
            let chosen: Option<Value> =
                positions.iter().map(|position| all.get(position.as_fixnum()? as usize - 1).cloned()).collect();
            chosen.map(|chosen| with_operands(whole, chosen)).transpose()
        }
        _ if selects_several || index.is_integer() => Err(merror!("~:M: improper argument: ~M", who, index)),
        _ => Err(merror!("~:M: argument must be an integer; found ~M", who, index)),
    }
}

fn select(who: &str, expression: &Value, indices: &[Value], internal: bool) -> Res {
    let piece: Symbol = symbol!("$PIECE");
    let mut current = expression.clone();
    for (depth, index) in indices.iter().enumerate() {
        let whole = formatted(&current, internal)?;
        let next =
            if has_parts(&whole) { step(who, &whole, &general(index)?, depth + 1 == indices.len())? } else { None };
        current = match next {
            Some(next) => next,
            None if symbol!("$PARTSWITCH").is_set() => {
                piece.set_value(symbol!("$END").into());
                return Ok(symbol!("$END").into());
            }
            None if depth == 0 && !has_parts(&whole) => return Err(atomic(who, expression)),
            None => return Err(merror!("~:M: fell off the end.", who)),
        };
    }
    let selected = simplify(&current)?;
    piece.set_value(selected.clone());
    Ok(selected)
}

/// `part(e, i, j, ...)`
/// Operand `j` of operand `i` of `e` as it is displayed, and so on; 0 selects the operator. The last index may be
/// a list of indices or `allbut(i, ...)`, which selects several operands under the same operator.
/// Example: part(z + 2*y, 2, 1) => 2
/// Example: part(f(a, b, c), allbut(2)) => f(a, c)
#[apply(builtin!)]
#[defun("$PART")]
fn part(expression: &Value, indices: &[Value]) -> Res {
    select("part", expression, indices, symbol!("$INFLAG").is_set())
}

/// `inpart(e, i, j, ...)`
/// Like `part`, but on the internal form of `e`, which has no differences or quotients.
/// Example: inpart(x/y, 2) => 1/y
#[apply(builtin!)]
#[defun("$INPART")]
fn inpart(expression: &Value, indices: &[Value]) -> Res {
    select("inpart", expression, indices, true)
}

/// Whether `op` is written between a left and a right side.
fn has_sides(op: Symbol) -> bool {
    match op {
        sym::MEQUAL | sym::MNOTEQUAL | sym::MLESSP | sym::MLEQP | sym::MGREATERP | sym::MGEQP => true,
        sym::MAXIMA_EQUAL | sym::NOTEQUAL | sym::MSETQ | sym::MSET | sym::MDEFINE | sym::MDEFMACRO | sym::MARROW => {
            true
        }
        _ => op.get(sym::LED).is_some_and(|handler| handler.is(symbol!("PARSE-INFIX"))),
    }
}

fn sides(expression: &Value) -> Option<[Value; 2]> {
    expression.args_of(expression.op().filter(|&op| has_sides(op))?)
}

/// `lhs(e)`
/// The left side of an equation, inequality, assignment, definition or infix operator; otherwise `e` itself.
/// Example: lhs(a < b) => a
#[apply(builtin!)]
#[defun("$LHS")]
fn lhs(expression: &Value) -> Value {
    sides(expression).map_or_else(|| expression.clone(), |[left, _]| left)
}

/// `rhs(e)`
/// The right side of an equation, inequality, assignment, definition or infix operator; otherwise 0.
/// Example: [rhs(a = b), rhs(a)] => [b, 0]
#[apply(builtin!)]
#[defun("$RHS")]
fn rhs(expression: &Value) -> Value {
    sides(expression).map_or(Value::int(0), |[_, right]| right)
}

/// Whether `expression` is displayed with a minus sign before a quotient, and that quotient's two operands.
fn as_quotient(expression: &Value) -> Res<Option<(bool, [Value; 2])>> {
    let shown = nformat(expression)?;
    let negative = shown.is_op(sym::MMINUS);
    let size = if negative { shown.arg(0) } else { shown };
    Ok(size.args_of(sym::MQUOTIENT).or_else(|| size.args_of(sym::RAT)).map(|operands| (negative, operands)))
}

fn is_rational_form(expression: &Value) -> bool {
    expression.is_op(sym::MRAT) && !expression.has_flag(sym::TRUNC)
}

/// `num(e)`
/// The numerator of `e` if it is displayed as a quotient; otherwise `e` itself.
/// Example: [num(-x/y), num(x/2 + 1)] => [-x, x/2 + 1]
#[apply(builtin!)]
#[defun("$NUM")]
fn num(expression: &Value) -> Res {
    if is_rational_form(expression) {
        return call(symbol!("$RATNUMER"), std::slice::from_ref(expression));
    }
    match as_quotient(expression)? {
        Some((true, [above, _])) => simplify(&form(sym::MTIMES, [Value::int(-1), above].into_iter().collect())),
        Some((false, [above, _])) => simplify(&above),
        None => Ok(expression.clone()),
    }
}

/// `denom(e)`
/// The denominator of `e` if it is displayed as a quotient; otherwise 1.
/// Example: [denom(-x/y), denom(x/2 + 1)] => [y, 1]
#[apply(builtin!)]
#[defun("$DENOM")]
fn denom(expression: &Value) -> Res {
    if is_rational_form(expression) {
        return call(symbol!("$RATDENOM"), std::slice::from_ref(expression));
    }
    as_quotient(expression)?.map_or(Ok(Value::int(1)), |(_, [_, below])| simplify(&below))
}
