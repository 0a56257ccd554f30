//! Layouts that extensions write in Lisp and name in the `dimension` property of an operator.
//!
//! Such a function takes the expression and a list of what has been written, latest first, and returns that list
//! with more on it. An item is a character, `(dx dy items…)` for items that are moved, `(D-HBAR width)`,
//! `(D-VBAR height depth character)`, or `(:LAYOUT kind expression left right)`, which the helpers of
//! `lisp/display/dimension.lisp` push to leave a part to the layouts here.

use super::{Context, LOOSE, call, operators, powers, tables, write};
use crate::lisp::{Bindings, NIL, Res, Symbol, Value, apply, bind, builtin, checkpoint, funcall, list, sym, symbol};
use crate::syntax::layout::{Block, Flow};

/// Room enough for any part that an extension measures.
const UNLIMITED: i64 = 1 << 40;
/// How far an extension may move or draw, in rows or columns.
const FARTHEST: i64 = 1 << 12;

pub(super) fn custom(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let Some(handler) = op.get(sym::DIMENSION) else { return Ok(false) };
    let mut bindings = Bindings::default();
    for (name, value) in [(symbol!("WIDTH"), 0), (symbol!("HEIGHT"), 1), (symbol!("DEPTH"), 0), (symbol!("RIGHT"), 0)] {
        bindings.push(bind(name, value));
    }
    bindings.push(bind(symbol!("LOP"), sym::MPAREN));
    bindings.push(bind(symbol!("ROP"), sym::MPAREN));
    let items = funcall(&handler, &[expression.clone(), NIL])?;
    drop(bindings);
    write_items(flow, &items, context).map(|()| true)
}

fn distance(value: &Value) -> i64 {
    value.as_fixnum().unwrap_or(0).clamp(-FARTHEST, FARTHEST)
}

fn write_items(flow: &mut Flow, items: &Value, context: Context) -> Res<()> {
    checkpoint()?;
    for item in items.reversed().iter() {
        let tag = item.car();
        if let Some(character) = item.as_char() {
            flow.text(character.encode_utf8(&mut [0; 4]));
        } else if tag.is(symbol!(":LAYOUT")) {
            write_part(flow, &item.cdr(), context)?;
        } else if tag.is(symbol!("D-HBAR")) {
            flow.text(&item.nth(2).as_char().unwrap_or('-').to_string().repeat(distance(&item.nth(1)).max(0) as usize));
        } else if tag.is(symbol!("D-VBAR")) {
            let mut bar = Block::default();
            bar.draw_bar(0, -distance(&item.nth(2))..distance(&item.nth(1)), item.nth(3).as_char().unwrap_or('|'));
            flow.block(&bar);
        } else if tag.is_integer() {
            let mut moved = Flow::unbroken(UNLIMITED);
            write_items(&mut moved, &item.nthcdr(2), context)?;
            flow.moved(distance(&tag), distance(&item.nth(1)), &moved.into_block());
        }
    }
    Ok(())
}

/// Writes the part that `(kind expression left right)` describes.
fn write_part(flow: &mut Flow, part: &Value, context: Context) -> Res<()> {
    let (kind, expression) = (part.car(), part.nth(1));
    let neighbour = |op: Value| op.as_symbol().filter(|&op| op != sym::MPAREN && op != sym::NIL).map(powers);
    let left = neighbour(part.nth(2)).map_or(LOOSE, |(_, right)| right);
    let context = context.between(left, neighbour(part.nth(3)).map_or(LOOSE, |(left, _)| left));
    let Some(op) = expression.op().filter(|_| kind.is_true()) else { return write(flow, &expression, context) };
    let layout = if kind.is(sym::MATRIX) { Some(tables::matrix as super::Layout) } else { operators::of_kind(&kind) };
    if layout.map_or(Ok(false), |layout| layout(flow, op, &expression, context))? {
        return Ok(());
    }
    call(flow, &expression, context)
}

/// The width, height and depth of what an extension has written, as a list.
#[apply(builtin!)]
#[defun("MEASURE-DISPLAY-ITEMS")]
fn measure_items(items: &Value) -> Res {
    let mut flow = Flow::unbroken(UNLIMITED);
    write_items(&mut flow, items, Context::TOP)?;
    let block = flow.into_block();
    Ok(list![block.width, block.height, block.depth])
}
