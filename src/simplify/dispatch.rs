//! `simplifya`: hands a call to the simplifier in its operator's `operators` property.
//!
//! A simplifier is called as `(simplifier form 1 arguments-simplified-p)`.

use smallvec::SmallVec;

use super::arithmetic::{apply_arithmetic, is_standard, simplify_arithmetic, standard_simplifier};
use super::predicates::is_bag;
use crate::expr::{form, merror, mget, simp_form, with_args};
use crate::lisp::{
    ListBuilder, NIL, Res, Symbol, T, Value, apply, bind, builtin, call, checkpoint, cons, defvar, funcall, list, sym,
    symbol,
};

defvar! {
    /// While this is false, expressions are evaluated but not simplified.
    /// Example: block([simp: false], string(x + x)) => "x+x"
    "$SIMP" = "t";
    /// While this is true, a function of a list, a matrix or an equation applies to each part.
    /// Example: block([distribute_over: false], sin([x, y])) => sin([x,y])
    "$DISTRIBUTE_OVER" = "t";
    /// While this is true, fractions, constants and functions of numbers become floats.
    /// Example: block([numer: true], sqrt(4/25) + x/2) => 0.5*x+0.4
    "$NUMER" = "nil";
    /// While this is true, `numer` turns `%e` into a float wherever it stands.
    /// Example: block([numer: true, %enumer: true], floatnump(%e)) => true
    "$%ENUMER" = "nil";
    /// While this is true, fractions become floats.
    "$FLOAT" = "nil";
    /// While this is true, `simplifya` ignores the `SIMP` flag.
    "DOSIMP" = "nil";
    /// While this is true, a division by zero throws to the tag `errorsw`.
    "ERRORSW" = "nil";
}

/// The arguments of a call, off the heap when there are few.
pub(super) type Arguments = SmallVec<[Value; 8]>;

/// Simplifies `expr`, and its arguments too unless `args_simplified`.
#[apply(builtin!)]
#[defun("SIMPLIFYA")]
#[inline]
pub fn simplifya(expr: &Value, args_simplified: bool) -> Res {
    if !expr.is_cons() || (expr.is_simp() && !sym::DOSIMP.is_set()) || !sym::OPTION_SIMP.is_set() {
        return Ok(expr.clone());
    }
    simplify_call(expr, args_simplified)
}

/// Simplifies whatever parts of `expr` are not marked as simplified.
#[apply(builtin!)]
#[defun("SIMPLIFY")]
#[inline]
pub fn simplify(expr: &Value) -> Res {
    simplifya(expr, false)
}

/// Simplifies all of `expr` again, under the options and facts now in force.
#[apply(builtin!)]
#[defun("RESIMPLIFY")]
pub fn resimplify(expr: &Value) -> Res {
    let _again = bind(sym::DOSIMP, T);
    simplify(expr)
}

/// The simplified call of `op` on simplified arguments.
#[apply(builtin!)]
#[defun("FTAKE")]
pub fn take(op: Symbol, args: &[Value]) -> Res {
    if is_standard(op) && op.get(sym::OPERS).is_none() && args.iter().all(|arg| !arg.is_cons() || arg.is_simp()) {
        return apply_arithmetic(op, args);
    }
    simplifya(&form(op, args.into()), true)
}

fn simplify_call(expr: &Value, args_simplified: bool) -> Res {
    checkpoint()?;
    let Some(op) = expr.op() else { return simplify_irregular(expr, args_simplified) };
    if matches!(op, sym::MRAT | sym::MPOIS) {
        return Ok(expr.clone());
    }
    if op.get(sym::OPERS).is_some() {
        return call(symbol!("OPER-APPLY"), &[expr.clone(), args_simplified.into()]);
    }
    simplify_by_operator(expr, args_simplified)
}

/// A list whose operator is an expression becomes an `MQAPPLY`; other Lisp data stay as they are.
#[cold]
fn simplify_irregular(expr: &Value, args_simplified: bool) -> Res {
    let function = expr.car().car();
    match function.op() {
        Some(_) => simplifya(&form(sym::MQAPPLY, cons(function, expr.cdr())), args_simplified),
        None => Ok(expr.clone()),
    }
}

/// Simplifies a call without regard to the declared properties (`opers`) of its operator.
#[apply(builtin!)]
#[defun("SIMPLIFY-BY-OPERATOR")]
fn simplify_by_operator(expr: &Value, args_simplified: bool) -> Res {
    let Some(op) = expr.op() else { return Ok(expr.clone()) };
    if expr.is_subscripted() && op != sym::MQAPPLY && !has_rules(op) {
        return simplify_arguments(expr, args_simplified);
    }
    if let Some(bags) = op.get(sym::DISTRIBUTE_OVER) {
        let expr = if args_simplified { expr.clone() } else { with_args(expr, simplified_list(&expr.cdr())?) };
        let is_bag = |arg: &Value| arg.peek().is_some_and(|(header, _)| bags.contains(&header.car()));
        return match expr.peek_args().position(is_bag) {
            Some(position) if symbol!("$DISTRIBUTE_OVER").is_set() => distribute(op, &expr, position),
            _ => run_simplifier(op, &expr, true),
        };
    }
    run_simplifier(op, expr, args_simplified)
}

fn run_simplifier(op: Symbol, expr: &Value, args_simplified: bool) -> Res {
    match op.get(sym::OPERATORS) {
        Some(simplifier) if standard_simplifier(op).is_some_and(|name| simplifier.is(name)) => {
            simplify_arithmetic(op, expr, args_simplified)
        }
        Some(simplifier) => funcall(&simplifier, &[expr.clone(), Value::int(1), args_simplified.into()]),
        None => simplify_by_default(expr, args_simplified),
    }
}

/// Simplifies a call as if its operator had no simplifier.
pub fn simplify_by_default(expr: &Value, args_simplified: bool) -> Res {
    match expr.op() {
        Some(sym::MQAPPLY) => simplify_application(expr, args_simplified),
        Some(sym::BIGFLOAT) => Ok(mark_simplified(expr, None)),
        _ => simplify_arguments(expr, args_simplified),
    }
}

/// Whether `tellsimp` or `tellsimpafter` has given `op` a rule.
fn has_rules(op: Symbol) -> bool {
    op.get(sym::OPERATORS).is_some() && mget(op, symbol!("OLDRULES")).is_some()
}

/// Applies `op` to each part of the argument of `expr` at `position`.
fn distribute(op: Symbol, expr: &Value, position: usize) -> Res {
    let (bag, mut args) = (expr.arg(position), expr.cdr().to_vec());
    let parts = bag.args().map(|part| {
        args[position] = part;
        take(op, &args)
    });
    simplifya(&with_args(&bag, parts.collect::<Res>()?), true)
}

/// The list of the simplified `items`.
fn simplified_list(items: &Value) -> Res {
    if !sym::DOSIMP.is_set() && items.peek_iter().all(|item| !item.is_cons() || item.is_simp()) {
        return Ok(items.clone());
    }
    let mut simplified = ListBuilder::new();
    for item in items.iter() {
        simplified.push(simplify(&item)?);
    }
    Ok(simplified.finish())
}

fn simplify_arguments(expr: &Value, args_simplified: bool) -> Res {
    let mut args = if args_simplified { expr.cdr() } else { simplified_list(&expr.cdr())? };
    if args.peek_iter().any(|arg| arg.is_op(sym::MRAT)) && !is_bag(expr) && !expr.is_op(sym::MQUOTE) {
        args = args.iter().map(|arg| simpcheck(&arg, true)).collect::<Res>()?;
    }
    Ok(match expr.op() {
        Some(op) if expr.is_subscripted() => cons(list![op, sym::SIMP, sym::ARRAY], args),
        Some(op) => simp_form(op, args),
        None => expr.clone(),
    })
}

/// Simplifies the arguments of `expr` unless `args_simplified`, and marks it as simplified.
#[apply(builtin!)]
#[defun("SIMPARGS")]
fn simpargs(expr: &Value, args_simplified: bool) -> Res {
    simplify_arguments(expr, args_simplified)
}

/// A call of `MQAPPLY`. A subscripted function may have a simplifier in its `specsimp` property.
fn simplify_application(expr: &Value, args_simplified: bool) -> Res {
    let expr = simplify_arguments(expr, args_simplified)?;
    let function = expr.arg(0);
    if function.is_symbol() {
        let header = if expr.is_subscripted() { list![function, sym::ARRAY] } else { list![function] };
        return simplifya(&cons(header, expr.nthcdr(2)), true);
    }
    if function.is_number() {
        return Err(merror!("apply: found the number ~M where a function was expected.", function));
    }
    match function.op().filter(|_| function.is_subscripted()).and_then(|name| name.get(symbol!("SPECSIMP"))) {
        Some(simplifier) => funcall(&simplifier, &[expr, Value::int(1), T]),
        None => Ok(expr),
    }
}

/// `expr` with the `SIMP` flag. The second argument, the form that it came from, is not needed.
#[apply(builtin!)]
#[defun("EQTEST")]
fn mark_simplified(expr: &Value, _original: Option<&Value>) -> Value {
    match expr.op() {
        _ if expr.is_simp() => expr.clone(),
        Some(op @ (sym::BIGFLOAT | sym::MRAT | sym::MPOIS)) => cons(list![op, sym::SIMP; expr.car().cdr()], expr.cdr()),
        Some(op) if expr.is_subscripted() => cons(list![op, sym::SIMP, sym::ARRAY], expr.cdr()),
        Some(op) => simp_form(op, expr.cdr()),
        None => expr.clone(),
    }
}

/// An argument of a simplifier in the general representation, simplified unless it already is.
#[apply(builtin!)]
#[defun("SIMPCHECK")]
fn simpcheck(expr: &Value, simplified: bool) -> Res {
    match expr.op() {
        Some(sym::MRAT | sym::MPOIS) => call(symbol!("SPECDISREP"), std::slice::from_ref(expr)),
        _ if simplified => Ok(expr.clone()),
        _ => simplify(expr),
    }
}

/// The simplified call with the header `(op flags…)` on simplified arguments.
#[apply(builtin!)]
#[defun("TAKE")]
fn take_header(header: &Value, args: &[Value]) -> Res {
    let op = header.car();
    let flags = if header.contains(&sym::ARRAY.into()) { list![sym::ARRAY] } else { NIL };
    let header = if header.cdr().is_nil() { header.clone() } else { cons(op, flags) };
    simplifya(&cons(header, args.into()), true)
}
