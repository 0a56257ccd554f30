//! What occurs in an expression: `freeof`, `listofvars` and `constantp`.

use std::iter::successors;

use super::substitution::named_operator;
use crate::expr::{MaximaList, alike1, mlist};
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, checkpoint, defvar, sym, symbol};
use crate::simplify::math_function::general_form;

defvar! {
    /// When true, `listofvars` lists constants such as `%pi` too; at first false.
    /// Example: block([listconstvars: true], listofvars(%pi*r)) => [%pi,r]
    "$LISTCONSTVARS" = "nil";
    /// When true, as it is at first, `listofvars` lists bound variables such as the index of a sum.
    /// Example: block([listdummyvars: false], listofvars(lambda([x], x + y))) => [y]
    "$LISTDUMMYVARS" = "t";
}

/// If the call `e` binds `variable`, its parts that lie outside the binding's scope.
pub(super) fn outside_binding(variable: &Value, e: &Value) -> Option<Vec<Value>> {
    let is_variable = |candidate: &Value| alike1(candidate, variable);
    match (e.op()?, e.arg_count()) {
        (sym::SUM | sym::PRODUCT | sym::INTEGRATE, 4) | (sym::LIMIT, 3 | 4) => {
            is_variable(&e.arg(1)).then(|| e.args().skip(2).collect())
        }
        (op, 3) if op == symbol!("%LSUM") => is_variable(&e.arg(1)).then(|| vec![e.arg(2)]),
        (sym::AT, 2) => {
            let point = e.arg(1);
            let equations = if point.is_mlist() { point.cdr().to_vec() } else { vec![point] };
            let binds = equations.iter().any(|equation| is_variable(&equation.arg(0)));
            binds.then(|| equations.iter().map(|equation| equation.arg(1)).collect())
        }
        (sym::LAMBDA | sym::MPROG, _) if e.arg(0).is_mlist() => {
            let locals = e.arg(0);
            let name = |local: Value| successors(Some(local), |form| form.is_cons().then(|| form.arg(0))).last();
            let first_values = locals.args().filter(|local| local.is_op(sym::MSETQ)).map(|local| local.arg(1));
            locals
                .args()
                .any(|local| name(local).is_some_and(|name| is_variable(&name)))
                .then(|| first_values.collect())
        }
        (sym::MDO | sym::MDOIN, _) => is_variable(&e.arg(0)).then(|| vec![e.arg(1)]),
        _ => None,
    }
}

/// A search for one part.
struct Search<'a> {
    part: &'a Value,
    operator: Option<Symbol>,
    /// Whether a bound variable is another than the free one of its name.
    respects_scope: bool,
}

impl Search<'_> {
    fn finds(&self, e: &Value) -> Res<bool> {
        let Some(op) = e.op() else { return Ok(e == self.part || (!e.is_symbol() && alike1(e, self.part))) };
        if self.operator == Some(op) || (self.part.is_op(op) && alike1(e, self.part)) {
            return Ok(true);
        }
        checkpoint()?;
        match op {
            sym::BIGFLOAT => Ok(false),
            sym::MRAT | sym::MPOIS => self.finds(&general_form(e.clone())?),
            sym::MPLUS | sym::MTIMES | sym::MEXPT => self.finds_in_any(e.args()),
            _ if self.respects_scope && self.names_other_form_of(op) => Ok(true),
            _ => match self.respects_scope.then(|| outside_binding(self.part, e)).flatten() {
                Some(parts) => self.finds_in_any(parts),
                None => self.finds_in_any(e.args()),
            },
        }
    }

    /// Whether the part is the noun of the verb `op`, or the verb of the noun `op`.
    fn names_other_form_of(&self, op: Symbol) -> bool {
        let other = self.operator.and_then(|name| name.get(sym::VERB).or_else(|| name.get(sym::NOUN)));
        other.is_some_and(|other| other.as_symbol() == Some(op))
    }

    fn finds_in_any(&self, parts: impl IntoIterator<Item = Value>) -> Res<bool> {
        for part in parts {
            if self.finds(&part)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether `part` is neither an operator of `e` nor a free part of it.
#[apply(builtin!)]
#[defun("FREEOF")]
pub fn is_free_of(part: &Value, e: &Value) -> Res<bool> {
    Ok(!Search { part, operator: named_operator(part)?, respects_scope: true }.finds(e)?)
}

/// Whether `part` occurs nowhere in `e`, not even as a bound variable.
#[apply(builtin!)]
#[defun("FREE")]
fn lacks(e: &Value, part: &Value) -> Res<bool> {
    Ok(!Search { part, operator: part.as_symbol(), respects_scope: false }.finds(e)?)
}

fn is_free_of_all(parts: impl Iterator<Item = Value>, e: &Value) -> Res<bool> {
    for part in parts {
        if !is_free_of(&general_form(part)?, e)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `freeof(x_1, ..., x_n, expr)`
/// Whether none of the `x_i` is a part or an operator of `expr`. Bound variables, such as the
/// index of a sum, do not count.
/// Example: [freeof(x, y + 1), freeof(sin, sin(y))] => [true,false]
#[apply(builtin!)]
#[defun("$FREEOF")]
fn freeof(arguments: &[Value]) -> Res<bool> {
    arguments.split_last().map_or(Ok(true), |(e, parts)| is_free_of_all(parts.iter().cloned(), e))
}

/// `lfreeof(list, expr)`
/// Whether `expr` is free of every element of `list`, in the sense of `freeof`.
/// Example: lfreeof([x, y], z^2) => true
#[apply(builtin!)]
#[defun("$LFREEOF")]
fn lfreeof(parts: MaximaList, e: &Value) -> Res<bool> {
    is_free_of_all(parts.0.iter(), e)
}

pub(super) fn is_constant_symbol(name: Symbol) -> Res<bool> {
    Ok(matches!(name, sym::T | sym::NIL)
        || name.get(sym::SYSCONST).is_some()
        || call(symbol!("KINDP"), &[name.into(), symbol!("$CONSTANT").into()])?.is_true())
}

fn collect_variables(e: &Value, found: &mut Vec<Value>) -> Res<()> {
    checkpoint()?;
    let is_variable = match (e.as_symbol(), e.op()) {
        (Some(sym::T | sym::NIL), _) | (_, Some(sym::RAT | sym::BIGFLOAT)) => false,
        (Some(name), _) => !found.contains(e) && (symbol!("$LISTCONSTVARS").is_set() || !is_constant_symbol(name)?),
        (_, Some(sym::MRAT | sym::MPOIS)) => return collect_variables(&general_form(e.clone())?, found),
        _ if e.is_subscripted() => !found.iter().any(|known| alike1(known, e)),
        (_, op) => {
            let operators = usize::from(op == Some(sym::MQAPPLY));
            return e.args().skip(operators).try_for_each(|argument| collect_variables(&argument, found));
        }
    };
    found.extend(is_variable.then(|| e.clone()));
    Ok(())
}

/// `listofvars(expr)`
/// The variables of `expr`, subscripted ones included. See `listconstvars` and `listdummyvars`.
/// Example: listofvars(f(x, a[1]) + %pi) => [x,a[1]]
#[apply(builtin!)]
#[defun("$LISTOFVARS")]
fn listofvars(e: &Value) -> Res {
    let mut found = Vec::new();
    collect_variables(e, &mut found)?;
    let mut listed = Vec::new();
    for variable in found {
        if symbol!("$LISTDUMMYVARS").is_set() || !is_free_of(&variable, e)? {
            listed.push(variable);
        }
    }
    Ok(mlist(listed))
}

/// `constantp(expr)`
/// Whether `expr` is made of numbers, constants and known functions only.
/// Example: [constantp(sin(%pi/7)), constantp(x + 1)] => [true,false]
#[apply(builtin!)]
#[defun("$CONSTANTP")]
fn constantp(e: &Value) -> Res<bool> {
    checkpoint()?;
    let e = general_form(e.clone())?;
    if e.is_number() {
        return Ok(true);
    }
    let Some(op) = e.op() else { return e.as_symbol().map_or(Ok(false), is_constant_symbol) };
    let is_known = matches!(op, sym::MPLUS | sym::MTIMES | sym::MEXPT | sym::MLIST | sym::MATRIX | sym::MEQUAL)
        || op == sym::SET
        || (op.get(sym::OPERATORS).is_some() && !e.is_subscripted());
    if !is_known && !is_constant_symbol(op)? {
        return Ok(false);
    }
    for argument in e.args() {
        if !constantp(&argument)? {
            return Ok(false);
        }
    }
    Ok(true)
}
