//! `apply1`, `apply2` and `applyb1`: the walks that apply rules throughout an expression.

use smallvec::SmallVec;

use super::matcher::general;
use super::rule::Rule;
use crate::eval::meval;
use crate::expr::{alike1, form, merror, subscripted};
use crate::lisp::{Res, Symbol, Value, apply, builtin, checkpoint, defvar, symbol};
use crate::simplify::simplifya;

defvar! {
    /// How many levels below the top `apply1` and `apply2` go.
    /// Example: (defrule(r, f(1), 2), block([maxapplydepth: 1], apply1([f(1), [f(1)]], r))) => [2,[f(1)]]
    "$MAXAPPLYDEPTH" = "10000";
    /// How many levels above the atoms `applyb1` goes.
    /// Example: (defrule(r, f(1), 2), block([maxapplyheight: 0], applyb1(f(1), r))) => f(1)
    "$MAXAPPLYHEIGHT" = "10000";
}

/// `expr` after `rules` have been tried on it until none applies.
#[inline]
fn exhaust(mut expr: Value, rules: &[&Rule]) -> Res {
    let mut untried = rules.iter();
    while let Some(rule) = untried.next() {
        if let Some(rewritten) = rule.rewrite(&expr)?.filter(|rewritten| !alike1(rewritten, &expr)) {
            checkpoint()?;
            expr = rewritten;
            untried = rules.iter();
        }
    }
    Ok(expr)
}

/// `expr` with `transform` applied to each argument. It is rebuilt only if one changes.
#[inline]
fn map_arguments(expr: Value, mut transform: impl FnMut(Value) -> Res) -> Res {
    if !expr.is_cons() || expr.is_number() {
        return Ok(expr);
    }
    checkpoint()?;
    let expr = general(&expr)?;
    let Some(op) = expr.op() else { return Ok(expr) };
    let mut changed = false;
    let mut arguments = SmallVec::<[Value; 4]>::new();
    for argument in expr.args() {
        let result = transform(argument.clone())?;
        changed |= result != argument;
        arguments.push(result);
    }
    if !changed {
        return Ok(expr);
    }
    let arguments = arguments.into_iter().collect();
    simplifya(&if expr.is_subscripted() { subscripted(op, arguments) } else { form(op, arguments) }, true)
}

fn top_down(expr: Value, rules: &[&Rule], levels: i64) -> Res {
    if levels < 0 {
        return Ok(expr);
    }
    map_arguments(exhaust(expr, rules)?, |argument| top_down(argument, rules, levels - 1))
}

/// The rewritten `expr`, and its height before rewriting.
fn bottom_up(expr: Value, rule: &Rule, limit: i64) -> Res<(Value, i64)> {
    let mut height = 0;
    let expr = map_arguments(expr, |argument| {
        let (result, below) = bottom_up(argument, rule, limit)?;
        height = height.max(below + 1);
        Ok(result)
    })?;
    Ok((if height > limit { expr } else { exhaust(expr, &[rule])? }, height))
}

/// Calls `walk` with the evaluated subject of `command`, its rules, and the value of the option `limit`.
fn run(command: &Value, limit: Symbol, walk: impl FnOnce(Value, &[&Rule], i64) -> Res) -> Res {
    let who = command.car().car();
    let Some((subject, names)) = command.cdr().uncons() else {
        return Err(merror!("~M: expected an expression and the names of rules.", who));
    };
    let subject = meval(&subject)?;
    let mut prepared = SmallVec::<[Value; 4]>::new();
    for name in names.iter() {
        let rule = name.as_symbol().and_then(|name| name.get(symbol!("PREPARED-RULE")));
        prepared.push(rule.ok_or_else(|| merror!("~M: no such rule: ~M", who.clone(), name))?);
    }
    let rules: SmallVec<[&Rule; 4]> = prepared.iter().filter_map(Value::downcast).collect();
    let Some(levels) = limit.value_or_nil().as_fixnum() else {
        return Err(merror!("~M: ~M must be an integer; found: ~M", who, Value::from(limit), limit.value_or_nil()));
    };
    walk(subject, &rules, levels)
}

/// `apply1(expr, rule_1, ..., rule_n)`
/// Applies the first rule to `expr` and then to its parts, at each place until it fails; then the next rule.
/// Example: (matchdeclare(a, all), defrule(r, f(a), a + 1), apply1(g(f(f(x))), r)) => g(x+2)
#[apply(builtin!)]
#[defmspec("$APPLY1")]
fn apply1(command: &Value) -> Res {
    run(command, symbol!("$MAXAPPLYDEPTH"), |subject, rules, levels| {
        rules.iter().try_fold(subject, |expr, rule| top_down(expr, &[rule], levels))
    })
}

/// `apply2(expr, rule_1, ..., rule_n)`
/// Applies the rules to `expr` and then to its parts, at each place until all of them fail.
/// Example: (defrule(r, f(1), 0), defrule(s, f(2), f(1)), apply2([f(2)], r, s)) => [0]
#[apply(builtin!)]
#[defmspec("$APPLY2")]
fn apply2(command: &Value) -> Res {
    run(command, symbol!("$MAXAPPLYDEPTH"), top_down)
}

/// `applyb1(expr, rule_1, ..., rule_n)`
/// Does what `apply1` does, but starts with the innermost parts of `expr`.
/// Example: (matchdeclare(n, integerp), defrule(r, f(n), n + 1), applyb1(f(f(1)), r)) => 3
#[apply(builtin!)]
#[defmspec("$APPLYB1")]
fn applyb1(command: &Value) -> Res {
    run(command, symbol!("$MAXAPPLYHEIGHT"), |subject, rules, limit| {
        rules.iter().try_fold(subject, |expr, rule| Ok(bottom_up(expr, rule, limit)?.0))
    })
}
