//! Conditionals and loops.

use super::{Context, LOOSE, powers, write};
use crate::lisp::{Res, Symbol, Value, sym};
use crate::syntax::layout::Flow;

/// Writes each keyword and its expression. The last of them is followed by whatever follows the whole.
fn clauses(flow: &mut Flow, op: Symbol, clauses: &[(&str, Value)], context: Context) -> Res<bool> {
    let right = powers(op).1;
    for (index, (keyword, expression)) in clauses.iter().enumerate() {
        if matches!(*keyword, "then" | "else" | "elseif") {
            flow.allow_break(context.level);
        }
        flow.text(if index > 0 { " " } else { "" });
        let own = if index + 1 == clauses.len() { context } else { context.before(LOOSE) };
        if *keyword == "do" && clauses[0].0 == "for" && matches!(op, sym::MDO | sym::MDO_NOUN) {
            flow.discounting(1, |flow| flow.allow_break(context.level));
        }
        flow.text(keyword);
        flow.text(" ");
        let is_in_loop_header = clauses[0].0 != "if" && *keyword != "do";
        write(flow, expression, Context { level: own.level + usize::from(is_in_loop_header), ..own.after(right) })?;
    }
    Ok(true)
}

pub(super) fn conditional(flow: &mut Flow, op: Symbol, conditional: &Value, context: Context) -> Res<bool> {
    let arguments = conditional.cdr().to_vec();
    let (branches @ [_, ..], []) = arguments.as_chunks::<2>() else { return Ok(false) };
    let mut parts = Vec::new();
    for (index, [condition, result]) in branches.iter().enumerate() {
        if index == 0 || index + 1 < branches.len() || !condition.is(sym::T) {
            parts.push((if index == 0 { "if" } else { "elseif" }, condition.clone()));
            parts.push(("then", result.clone()));
        } else if !result.is_nil() && !result.is(sym::MAXIMA_FALSE) {
            parts.push(("else", result.clone()));
        }
    }
    clauses(flow, op, &parts, context)
}

pub(super) fn iteration(flow: &mut Flow, op: Symbol, iteration: &Value, context: Context) -> Res<bool> {
    let Some([variable, start, step, next, end, stop, body]) = iteration.args_of(op) else { return Ok(false) };
    let unless_one = |value: Value| if value.is_int(1) { Value::default() } else { value };
    let source = if matches!(op, sym::MDOIN | sym::MDOIN_NOUN) { ("in", start) } else { ("from", unless_one(start)) };
    let test = stop.args_of(sym::MNOT).map_or(("unless", stop), |[condition]| ("while", condition));
    let mut parts = vec![("for", variable), source, ("step", unless_one(step)), ("next", next), ("thru", end), test];
    parts.retain(|(_, value)| value.is_true());
    parts.push(("do", body));
    if parts[0].0 != "for" {
        // Lines break as if the first keyword had a space before it, like the others.
        flow.count_unseen(1);
    }
    clauses(flow, op, &parts, context)
}
