//! Quotients, powers and subscripts.

use super::operators::chain;
use super::{
    APPLICATION, Context, argument_list, head_and_arguments, is_atom, layout_of, measure, named_call, place, powers,
    sequence,
};
use crate::expr::{form, mget};
use crate::lisp::{Res, Symbol, Value, call, cons, list, sym, symbol};
use crate::syntax::layout::{Block, Flow};
use crate::syntax::nformat;

pub(super) fn quotient(flow: &mut Flow, op: Symbol, quotient: &Value, context: Context) -> Res<bool> {
    let Some([above, below]) = quotient.args_of(op) else { return Ok(false) };
    if !(context.in_script && !above.is_cons() && !below.is_cons()) {
        let numerator = measure(flow, &above, context.enclosed())?;
        if flow.fits(numerator.width + context.reserve) {
            let denominator = measure(flow, &below, context.enclosed())?;
            if place(flow, &Block::fraction(&numerator, &denominator), context) {
                return Ok(true);
            }
        }
    }
    chain(flow, op, "/", quotient, context)
}

/// Whether scripts attach to the line itself, as they do after a parenthesis, however tall `base` is.
fn is_closed(base: &Block) -> bool {
    base.last_character() == Some(')')
}

/// A base with its subscripts, and the column at which they start.
fn with_subscripts(flow: &Flow, expression: &Value, context: Context) -> Res<(Block, i64)> {
    let (head, indices) = head_and_arguments(expression);
    let mut block = if head.is_subscripted() {
        Block::text("(").then(&measure(flow, &head, context.enclosed())?).then_text(")")
    } else {
        measure(flow, &head, context.before(APPLICATION))?
    };
    let mut trial = flow.trial();
    trial.block(&Block::blank(block.width));
    sequence(&mut trial, &indices, context.script())?;
    let column = block.width;
    block.draw_below(0, if is_closed(&block) { 0 } else { -block.depth }, &trial.into_block());
    Ok((block, column))
}

/// Where `declare_index_properties` puts each index of `expression`, if it has said so.
fn declared_corners(expression: &Value) -> Option<Value> {
    mget(expression.op().filter(|_| expression.is_subscripted())?, symbol!("DISPLAY-INDICES"))
}

/// A name with its indices at the `corners` declared for them. With too few or too many, all are subscripts.
fn with_corners(flow: &Flow, expression: &Value, corners: &Value, context: Context) -> Res<Block> {
    let name = expression.car().car();
    let separator = call(symbol!("INDEX-SEPARATOR"), std::slice::from_ref(&name))?;
    let applies = corners.length() == expression.arg_count();
    let group = |corner: Symbol| {
        let is_here = |position: usize| match applies {
            true => corners.nth(position).is(corner),
            false => corner == symbol!("$POSTSUBSCRIPT"),
        };
        let indices = expression.args().enumerate().filter(|&(position, _)| is_here(position));
        let items: Value = indices.flat_map(|(_, index)| [separator.clone(), index]).collect();
        items.is_true().then(|| measure(flow, &form(sym::MTEXT, items.cdr()), context.script())).transpose()
    };
    let before = [group(symbol!("$PRESUPERSCRIPT"))?, group(symbol!("$PRESUBSCRIPT"))?];
    let after = [group(symbol!("$POSTSUPERSCRIPT"))?, group(symbol!("$POSTSUBSCRIPT"))?];
    let start = before.iter().flatten().map(|script| script.width).max().unwrap_or(0);
    let mut block = Block::blank(start).then(&measure(flow, &name, context)?);
    let end = block.width;
    for (side, precedes) in [(before, true), (after, false)] {
        let column = |script: &Block| if precedes { start - script.width } else { end };
        let [upper, lower] = side;
        upper.iter().for_each(|script| block.draw_above(column(script), 0, script));
        lower.iter().for_each(|script| block.draw_below(column(script), 0, script));
    }
    Ok(block)
}

pub(super) fn subscripted(flow: &mut Flow, expression: &Value, context: Context) -> Res<()> {
    let block = match declared_corners(expression) {
        Some(corners) => with_corners(flow, expression, &corners, context)?,
        None => with_subscripts(flow, expression, context)?.0,
    };
    if !place(flow, &block, context) {
        let (head, indices) = head_and_arguments(expression);
        named_call(flow, "subscript", &cons(head, indices), context)?;
    }
    Ok(())
}

/// `base` with `exponent` raised. That of a subscripted name stands above the subscripts.
fn raised(flow: &Flow, base: &Value, exponent: &Value, context: Context) -> Res<Block> {
    let has_superscripts =
        declared_corners(base).is_some_and(|corners| corners.contains(&symbol!("$POSTSUPERSCRIPT").into()));
    let base = &if has_superscripts { form(sym::MPAREN, list![base]) } else { base.clone() };
    let (mut block, column, row) =
        if base.is_subscripted() && !base.is_op(sym::MQAPPLY) && declared_corners(base).is_none() {
            let (block, column) = with_subscripts(flow, base, context)?;
            (block, column, 0)
        } else {
            let block = measure(flow, base, context)?;
            let (column, row) = (block.width, if is_closed(&block) { 0 } else { block.height - 1 });
            (block, column, row)
        };
    let mut beside = flow.trial();
    beside.block(&Block::blank(column));
    block.draw_above(column, row, &measure(&beside, exponent, context.script())?);
    Ok(block)
}

/// Whether `base` is a call whose name can carry a simple exponent, as in sin²(x).
fn is_plain_call(base: &Value) -> bool {
    match base.op() {
        _ if base.is_subscripted() => false,
        None | Some(sym::BIGFLOAT) => false,
        Some(sym::MQAPPLY) => base.arg(0).is_subscripted(),
        Some(op) => layout_of(op).is_none(),
    }
}

pub(super) fn power(flow: &mut Flow, op: Symbol, power: &Value, context: Context) -> Res<bool> {
    let Some([base, exponent]) = power.args_of(op) else { return Ok(false) };
    let base = nformat(&base)?;
    let exponent = if op == sym::MNCEXPT { form(sym::MANGLE, list![exponent]) } else { exponent };
    let own = context.before(powers(op).0);
    if is_atom(&exponent) && is_plain_call(&base) {
        let (head, arguments) = head_and_arguments(&base);
        if place(flow, &raised(flow, &head, &exponent, own)?, context) {
            return argument_list(flow, &arguments, context).map(|()| true);
        }
    } else if place(flow, &raised(flow, &base, &exponent, own)?, context) {
        return Ok(true);
    }
    named_call(flow, "expt", &list![base, exponent], context)
}
