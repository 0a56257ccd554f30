//! Derivatives, integrals, sums, products, limits and `at`.

use super::tables::drawing_character;
use super::{Context, LOOSE, measure, parenthesized, place, powers, write};
use crate::expr::form;
use crate::lisp::{Res, Symbol, Value, call, cons, defvar, list, sym, symbol};
use crate::syntax::layout::{Block, Flow};

defvar! {
    /// When true, derivatives are displayed as subscripts.
    /// Example: derivabbrev => false
    "$DERIVABBREV" = "nil";
}

/// The largest order that is spelled out in subscripts.
const LONGEST_ABBREVIATION: i64 = 1000;

/// The derivative as `function[x, x, y]` without the commas, if its orders are small integers.
fn abbreviated(function: &Value, orders: &[(Value, Value)]) -> Option<Value> {
    let mut variables = Vec::new();
    for (variable, order) in orders {
        let count = order.as_fixnum().filter(|count| (1..=LONGEST_ABBREVIATION).contains(count))?;
        variables.extend((0..count).flat_map(|_| [" ".into(), variable.clone()]));
    }
    let index = form(sym::MTEXT, Value::from(variables).cdr());
    Some(cons(list![sym::MQAPPLY, sym::ARRAY], list![function, index]))
}

fn with_order(flow: &Flow, mut block: Block, order: &Value, context: Context) -> Res<Block> {
    if !order.is_int(1) {
        block.draw_above(block.width, 0, &measure(flow, order, context.script())?);
    }
    Ok(block)
}

pub(super) fn derivative(flow: &mut Flow, _: Symbol, derivative: &Value, context: Context) -> Res<bool> {
    let function = derivative.arg(0);
    let rest = derivative.nthcdr(2).to_vec();
    let orders: Vec<_> =
        rest.chunks(2).map(|pair| (pair[0].clone(), pair.get(1).cloned().unwrap_or(Value::int(1)))).collect();
    if orders.is_empty() {
        return Ok(false);
    }
    if let Some(short) = symbol!("$DERIVABBREV").is_set().then(|| abbreviated(&function, &orders)).flatten() {
        return write(flow, &short, context).map(|()| true);
    }
    let mut below = Block::default();
    for (variable, order) in &orders {
        let power = if order.is_int(1) { variable.clone() } else { form(sym::MEXPT, list![variable, order]) };
        let prefix = if below.width == 0 { "d" } else { " d" };
        below = below.then_text(prefix).then(&measure(flow, &power, context.between(120, 120))?);
    }
    let total = match orders.as_slice() {
        [(_, order)] => order.clone(),
        _ => call(symbol!("ADD"), &orders.iter().map(|(_, order)| order.clone()).collect::<Vec<_>>())?,
    };
    let mut above = with_order(flow, Block::text("d"), &total, context)?;
    if !function.is_cons() {
        above = above.then(&measure(flow, &function, context)?);
    }
    if !place(flow, &Block::fraction(&above, &below), context) {
        return Ok(false);
    }
    if function.is_cons() {
        flow.text(" ");
        parenthesized(flow, &function, context)?;
    }
    Ok(true)
}

/// Writes what a large operator applies to.
fn body(flow: &mut Flow, expression: &Value, context: Context) -> Res<bool> {
    flow.text(" ");
    write(flow, expression, context).map(|()| true)
}

pub(super) fn integral(flow: &mut Flow, op: Symbol, integral: &Value, context: Context) -> Res<bool> {
    let mut sign = Block::picture(&["/", "[", "I", "]", "/"], 2);
    match integral.arg_count() {
        2 => {}
        4 => {
            sign.draw_below(1, -2, &measure(flow, &integral.arg(2), context.enclosed())?);
            sign.draw_above(1, 2, &measure(flow, &integral.arg(3), context.enclosed())?);
        }
        _ => return Ok(false),
    }
    let power = powers(op).1;
    if !place(flow, &sign, context) {
        return Ok(false);
    }
    body(flow, &integral.arg(0), context.between(power, LOOSE).reserving(2))?;
    flow.text(" d");
    write(flow, &integral.arg(1), context.after(power)).map(|()| true)
}

/// A sum or a product over a range, or a sum over a list.
pub(super) fn series(flow: &mut Flow, op: Symbol, series: &Value, context: Context) -> Res<bool> {
    let over_list = op == symbol!("%LSUM");
    if series.arg_count() != if over_list { 3 } else { 4 } {
        return Ok(false);
    }
    let mut sign = match op {
        sym::PRODUCT => Block::picture(&["/===\\", " ! !", " ! !", " ! !"], 2),
        _ => Block::picture(&["====", "\\", " >", "/", "===="], 2),
    };
    let range = match over_list {
        true => form(sym::MTEXT, list![series.arg(1), " in ", series.arg(2)]),
        false => form(sym::MEQUAL, list![series.arg(1), series.arg(2)]),
    };
    if over_list {
        sign.height += 1;
    } else {
        let upper = measure(flow, &series.arg(3), context.enclosed())?;
        sign.draw_above(((sign.width - upper.width) / 2).max(0), 2, &upper);
    }
    sign.draw_below(0, -sign.depth, &measure(flow, &range, context.enclosed())?);
    Ok(place(flow, &sign, context)
        && flow.discounting(1, |flow| body(flow, &series.arg(0), context.after(powers(op).1)))?)
}

pub(super) fn limit(flow: &mut Flow, op: Symbol, limit: &Value, context: Context) -> Res<bool> {
    let side = match limit.arg_count() {
        3 => "",
        4 if limit.arg(3).is(symbol!("$PLUS")) => "+",
        4 => "-",
        _ => return Ok(false),
    };
    let approach = form(sym::MARROW, list![limit.arg(1), limit.arg(2)]);
    let mut sign = Block::text("limit");
    sign.draw_below(0, 0, &measure(flow, &approach, context.enclosed())?.then_text(side));
    Ok(place(flow, &sign, context) && body(flow, &limit.arg(0), context.after(powers(op).1))?)
}

pub(super) fn evaluated_at(flow: &mut Flow, op: Symbol, at: &Value, context: Context) -> Res<bool> {
    let Some([body, point]) = at.args_of(op) else { return Ok(false) };
    let point = match point.is_mlist().then(|| point.arg_count()) {
        Some(1) => point.arg(0),
        Some(2..) => form(sym::MCOMMA, point.cdr()),
        _ => point,
    };
    let mut block = measure(flow, &body, context.before(powers(op).0))?;
    let point = measure(flow, &point, context.enclosed())?;
    let (column, row) = (block.width, -block.depth - 1);
    block.draw_bar(column, row..block.height + 1, drawing_character(symbol!("$ABSBOXCHAR"))?);
    block.draw(column + 1, row, &point);
    Ok(place(flow, &block, context))
}
