//! Makes the functions of `defmatch`, `defrule`, `tellsimp` and `tellsimpafter`.
//!
//! Each maker takes `declarations`, an association list of the pattern variables and their predicates,
//! and `command`, the name for warnings or `NIL` for none.

use std::cell::Cell;

use super::matcher::Matcher;
use super::pattern::{Operator, Pattern, Preparer};
use crate::eval::{meval, with_frame};
use crate::expr::{form, merror, mlist, with_args};
use crate::lisp::{Foreign, Function, NIL, Res, Symbol, T, Value, apply, builtin, funcall, list, sym, symbol};
use crate::simplify::{simplify, simplify_by_default};

pub(super) struct Rule {
    pattern: Pattern,
    replacement: Value,
}

impl Foreign for Rule {
    fn type_name(&self) -> Symbol {
        symbol!("PREPARED-RULE")
    }
}

impl Rule {
    /// The replacement of `subject`, if it matches.
    #[inline]
    pub fn rewrite(&self, subject: &Value) -> Res<Option<Value>> {
        if let Pattern::Call(Operator::Literal(op), _) = self.pattern
            && subject.op().is_none_or(|found| found != op && found != sym::MRAT)
        {
            return Ok(None);
        }
        self.match_and_replace(subject)
    }

    fn match_and_replace(&self, subject: &Value) -> Res<Option<Value>> {
        with_frame(|frame| {
            let matched = Matcher::Binding(frame).matches(&self.pattern, subject)?;
            matched.then(|| meval(&self.replacement)).transpose()
        })
    }
}

fn native(code: impl Fn(&[Value]) -> Res + 'static) -> Value {
    Function::Native(Box::new(code)).into()
}

fn count_error(name: &Value, expected: usize, arguments: &[Value]) -> Res {
    Err(merror!("~M: expected ~M argument(s); found: ~M", name, Value::from(expected), mlist(arguments.to_vec())))
}

/// Makes `name` the function that matches `pattern`, assigns its variables and lists them.
#[apply(builtin!)]
#[defun("INSTALL-MATCH-FUNCTION")]
fn install_match_function(
    name: Symbol,
    pattern: &Value,
    parameters: Value,
    declarations: &Value,
    command: &Value,
) -> Res {
    let mut preparer = Preparer::new(declarations, &parameters, command);
    let (pattern, variables) = (preparer.prepare(pattern)?, preparer.into_variables());
    name.set_function(Some(native(move |arguments| {
        let Some((subject, values)) = arguments.split_first().filter(|(_, rest)| rest.len() == parameters.length())
        else {
            return count_error(&name.into(), parameters.length() + 1, arguments);
        };
        with_frame(|frame| {
            parameters.iter().zip(values).try_for_each(|(parameter, value)| frame.bind(&parameter, value.clone()))?;
            let matched = Matcher::Assigning.matches(&pattern, subject)?;
            if !matched || variables.is_empty() {
                return Ok(matched.into());
            }
            let equations = variables.iter().map(|name| Ok(form(sym::MEQUAL, list![name.clone(), meval(name)?])));
            Ok(form(sym::MLIST, equations.collect::<Res>()?))
        })
    })));
    Ok(NIL)
}

/// Makes `name` a rule for `apply1` and its kin, and the function that applies it once.
#[apply(builtin!)]
#[defun("INSTALL-REWRITE-RULE")]
fn install_rewrite_rule(
    name: Symbol,
    pattern: &Value,
    replacement: Value,
    declarations: &Value,
    command: &Value,
) -> Res {
    let pattern = Preparer::new(declarations, &NIL, command).prepare(pattern)?;
    let rule = Value::foreign(Rule { pattern, replacement });
    name.put(symbol!("PREPARED-RULE"), rule.clone());
    name.set_function(Some(native(move |arguments| match (arguments, rule.downcast::<Rule>()) {
        ([subject], Some(rule)) => Ok(rule.rewrite(subject)?.unwrap_or(NIL)),
        _ => count_error(&name.into(), 1, arguments),
    })));
    Ok(NIL)
}

/// Simplifies `expr` by `simplifier`, which is `NIL` if its operator has none.
fn hand_on(simplifier: &Value, expr: &Value, args_simplified: bool) -> Res {
    if simplifier.is_nil() || (expr.is_subscripted() && !expr.is_op(sym::MQAPPLY) && !is_rule(simplifier)) {
        return simplify_by_default(expr, args_simplified);
    }
    funcall(simplifier, &[expr.clone(), Value::int(1), args_simplified.into()])
}

fn is_rule(simplifier: &Value) -> bool {
    simplifier.as_symbol().is_some_and(|name| name.get(symbol!("RULE-DEFINITION")).is_some())
}

/// The simplifier that tries a rule first, and otherwise calls `previous`.
fn before(rule: Rule, previous: Value) -> impl Fn(&Value, bool) -> Res {
    move |expr, args_simplified| {
        let expr = if args_simplified {
            expr.clone()
        } else {
            with_args(expr, expr.args().map(|arg| simplify(&arg)).collect::<Res>()?)
        };
        rule.rewrite(&expr)?.map_or_else(|| hand_on(&previous, &expr, true), Ok)
    }
}

/// The simplifier that calls `previous`, and then tries a rule, unless that rule is already at work.
fn after(op: Symbol, rule: Rule, previous: Value) -> impl Fn(&Value, bool) -> Res {
    let at_work = Cell::new(false);
    move |expr, args_simplified| {
        let expr = hand_on(&previous, expr, args_simplified)?;
        if !expr.is_op(op) || at_work.replace(true) {
            return Ok(expr);
        }
        let rewritten = rule.rewrite(&expr);
        at_work.set(false);
        Ok(rewritten?.unwrap_or(expr))
    }
}

fn install_simplifier(name: Symbol, simplifier: impl Fn(&Value, bool) -> Res + 'static) {
    name.set_function(Some(native(move |arguments| match arguments {
        [expr, _, args_simplified] => simplifier(expr, args_simplified.is_true()),
        _ => count_error(&name.into(), 3, arguments),
    })));
}

/// Makes `name` a simplifier that applies a rule before the simplifier `previous`, or after it.
#[apply(builtin!)]
#[defun("INSTALL-SIMPLIFICATION-RULE")]
fn install_simplification_rule(
    name: Symbol,
    pattern: &Value,
    replacement: Value,
    declarations: &Value,
    command: &Value,
    previous: Value,
    is_after: bool,
) -> Res {
    let Some(op) = pattern.op() else {
        return Err(merror!("~M: the pattern is an atom: ~M", Value::from(name), pattern));
    };
    let mut preparer = Preparer::new(declarations, &NIL, command);
    let in_any_order = is_after && matches!(op, sym::MPLUS | sym::MTIMES);
    let pattern = if in_any_order { preparer.prepare(pattern)? } else { preparer.call(op, pattern)? };
    let rule = Rule { pattern, replacement };
    if is_after {
        install_simplifier(name, after(op, rule, previous));
    } else {
        install_simplifier(name, before(rule, previous));
    }
    Ok(T)
}
