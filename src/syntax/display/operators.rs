//! Operators that are written along the line: sums, infix, n-ary, prefix, postfix and bracketing operators.

use super::{Context, Layout, parenthesized, powers, sequence, write};
use crate::expr::bare_name;
use crate::lisp::{Res, Symbol, Value, bind, defvar, sym, symbol};
use crate::syntax::layout::Flow;
use crate::syntax::{nformat, to_string};

defvar! {
    /// When true, the two-dimensional display puts `*` between factors.
    /// Example: stardisp => false
    "$STARDISP" = "nil";
}

/// The layout that a `dimension` or `grind` property names, if it is one of the general kinds.
pub(super) fn of_kind(handler: &Value) -> Option<Layout> {
    let name = handler.as_symbol()?.name();
    Some(match name.strip_prefix("DIMENSION-").or_else(|| name.strip_prefix("MSIZE-"))? {
        "INFIX" | "MDEF" => infix,
        "NARY" => nary,
        "PREFIX" => prefix,
        "POSTFIX" => postfix,
        "NOFIX" => nofix,
        "MATCH" | "MATCHFIX" => matchfix,
        _ => return None,
    })
}

/// The layout that follows from the way an operator is written in one dimension.
pub(super) fn declared(op: Symbol) -> Option<Layout> {
    of_kind(&op.get(sym::GRIND)?)
}

fn characters(list: &Value) -> String {
    list.text().unwrap_or_else(|| list.peek_iter().filter_map(Value::as_char).collect())
}

/// The text of an operator: its `dissym`, or its name with the given spaces around it.
fn sign(op: Symbol, before: &str, after: &str) -> String {
    match op {
        sym::MTIMES => (if symbol!("$STARDISP").is_set() { "*" } else { " " }).into(),
        sym::MFACTORIAL => "!".into(),
        sym::MQUOTE => "'".into(),
        sym::MCOMMA => ", ".into(),
        sym::MARROW => " -> ".into(),
        _ if op == symbol!("$@") => "@".into(),
        _ => op.get(symbol!("DISSYM")).map(|text| characters(&text)).unwrap_or_else(|| {
            let name = op.get(sym::OP).and_then(|name| name.text()).unwrap_or_else(|| bare_name(op));
            format!("{before}{name}{after}")
        }),
    }
}

pub(super) fn sum(flow: &mut Flow, op: Symbol, sum: &Value, context: Context) -> Res<bool> {
    let (left, right) = powers(op);
    let truncated = sum.has_flag(sym::TRUNC);
    let mut terms = sum.args();
    let Some(first) = terms.next() else { return Ok(false) };
    if terms.rest().is_nil() && !truncated {
        flow.text("+ ");
        write(flow, &first, context.after(right))?;
        return Ok(true);
    }
    write(flow, &first, context.before(left))?;
    while let Some(term) = terms.next() {
        flow.allow_break(context.level);
        let term = nformat(&term)?;
        let subtracted = term.args_of::<1>(sym::MMINUS);
        flow.text(if subtracted.is_some() { " - " } else { " + " });
        let own = if terms.rest().is_nil() && !truncated { context } else { context.before(left) };
        write(flow, &subtracted.map_or(term, |[operand]| operand), own.after(right))?;
    }
    if truncated {
        flow.allow_break(context.level);
        flow.text(" + . . .");
    }
    Ok(true)
}

pub(super) fn negation(flow: &mut Flow, op: Symbol, negation: &Value, context: Context) -> Res<bool> {
    match negation.arg_count() {
        0 => Ok(false),
        1 => {
            flow.text("- ");
            write(flow, &negation.arg(0), context.after(powers(op).1)).map(|()| true)
        }
        _ => chain(flow, op, " - ", negation, context),
    }
}

/// Whether an operand of the n-ary `op` gets parentheses for the sake of clarity alone.
fn is_clarified(op: Symbol, operand: &Value) -> bool {
    match op {
        sym::MTIMES => operand.is_op(sym::MNCTIMES),
        sym::MAND | sym::MOR | sym::MCOMMA => operand.op().is_some_and(|inner| powers(inner).1 < 200),
        _ => false,
    }
}

/// Writes the arguments of `expression` with `sign` between them.
pub(super) fn chain(flow: &mut Flow, op: Symbol, sign: &str, expression: &Value, context: Context) -> Res<bool> {
    let (left, right) = powers(op);
    let mut operands = expression.args();
    let mut own = context;
    while let Some(operand) = operands.next() {
        let is_last = !operands.rest().is_cons();
        let surroundings = if is_last { own } else { own.before(left).reserving(context.reserve) };
        if is_clarified(op, &operand) {
            parenthesized(flow, &operand, surroundings)?;
        } else {
            write(flow, &operand, surroundings)?;
        }
        if !is_last {
            flow.allow_break(context.level);
            flow.text(sign);
        }
        own = context.after(right);
    }
    Ok(true)
}

pub(super) fn nary(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    Ok(expression.nthcdr(2).is_cons() && chain(flow, op, &sign(op, " ", " "), expression, context)?)
}

fn infix(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let Some([first, second]) = expression.args_of(op) else { return Ok(false) };
    let _quoted = matches!(op, sym::MDEFINE | sym::MDEFMACRO).then(|| bind(symbol!("$STRINGDISP"), true));
    let (sign, (left, right)) = (sign(op, " ", " "), powers(op));
    write(flow, &first, context.before(left).reserving(sign.chars().count() as i64))?;
    flow.text(&sign);
    flow.allow_break(context.level);
    write(flow, &second, context.after(right)).map(|()| true)
}

fn prefix(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let Some([operand]) = expression.args_of(op) else { return Ok(false) };
    flow.text(&sign(op, "", " "));
    write(flow, &operand, context.after(if op == sym::MNOT { powers(op).1 } else { powers(op).1.min(199) }))?;
    Ok(true)
}

fn postfix(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let Some([operand]) = expression.args_of(op) else { return Ok(false) };
    let sign = sign(op, " ", "");
    write(flow, &operand, context.before(powers(op).0).reserving(context.reserve + sign.len() as i64))?;
    flow.text(&sign);
    Ok(true)
}

fn nofix(flow: &mut Flow, op: Symbol, expression: &Value, _: Context) -> Res<bool> {
    let is_bare = expression.arg_count() == 0;
    if is_bare {
        flow.text(&sign(op, "", ""));
    }
    Ok(is_bare)
}

fn brackets(op: Symbol) -> Option<(String, String)> {
    let fixed = |open: &str, close: &str| Some((open.into(), close.into()));
    match op {
        sym::MLIST => fixed("[", "]"),
        sym::SET => fixed("{", "}"),
        sym::MPROGN | sym::MPAREN => fixed("(", ")"),
        sym::MANGLE => fixed("<", ">"),
        _ => match op.get(symbol!("DISSYM")) {
            Some(both) => Some((characters(&both.car()), characters(&both.cdr()))),
            None => Some((sign(op, "", ""), bare_name(op.get(symbol!("MATCH"))?.as_symbol()?))),
        },
    }
}

pub(super) fn matchfix(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let Some((open, close)) = brackets(op) else { return Ok(false) };
    flow.text(&open);
    sequence(flow, &expression.cdr(), context.reserving(close.chars().count() as i64))?;
    flow.text(&close);
    Ok(true)
}

/// A line of text: strings as they are, among expressions.
pub(super) fn text(flow: &mut Flow, op: Symbol, line: &Value, context: Context) -> Res<bool> {
    let (left, right) = powers(op);
    for (index, item) in line.args().enumerate() {
        if index > 0 {
            flow.allow_break(context.level);
        }
        match item.text() {
            Some(text) => flow.word(&text, 0, context.level + 1),
            None => write(flow, &item, context.between(right, left))?,
        }
    }
    Ok(true)
}

/// Spaces or characters, which look the same in one dimension.
pub(super) fn verbatim(flow: &mut Flow, _: Symbol, expression: &Value, context: Context) -> Res<bool> {
    flow.word(&to_string(expression)?, context.reserve, context.level);
    Ok(true)
}
