//! Matrices, absolute values and boxes.

use super::{Context, measure, place};
use crate::lisp::{Res, Symbol, Value, defvar, sym, symbol};
use crate::syntax::layout::{Block, Flow};
use crate::syntax::to_string;

defvar! {
    /// The character that draws the left side of a matrix.
    /// Example: lmxchar => "["
    "$LMXCHAR" = "\"[\"";
    /// The character that draws the right side of a matrix.
    /// Example: rmxchar => "]"
    "$RMXCHAR" = "\"]\"";
    /// The character that draws the bars of a tall absolute value.
    /// Example: absboxchar => "!"
    "$ABSBOXCHAR" = "\"!\"";
    /// The character that draws boxes.
    /// Example: block([boxchar: "#"], boxchar) => "#"
    "$BOXCHAR" = "\"\\\"\"";
}

/// The first character of the value of `option`.
pub(super) fn drawing_character(option: Symbol) -> Res<char> {
    let value = option.value_or_nil();
    Ok(value.text().map_or_else(|| to_string(&value), Ok)?.chars().next().unwrap_or(' '))
}

/// The deepest level at which a matrix that is too wide is shown column by column.
const COLUMNS_LEVEL: usize = 2;
/// The room that a column needs besides its entries, when it is shown alone.
const COLUMN_MARGIN: i64 = 14;

pub(super) fn matrix(flow: &mut Flow, _: Symbol, matrix: &Value, context: Context) -> Res<bool> {
    let columns = matrix.arg(0).arg_count();
    if columns == 0 || !matrix.is_simp() || !matrix.peek_args().all(|row| row.is_mlist() && row.arg_count() == columns)
    {
        return Ok(false);
    }
    let mut rows = Vec::new();
    for row in matrix.args() {
        let entries = row.args().map(|entry| measure(flow, &entry, context.enclosed())).collect::<Res<Vec<_>>>()?;
        if entries.iter().any(|entry| !flow.fits(entry.width + COLUMN_MARGIN + context.reserve)) {
            return Ok(false);
        }
        rows.push(entries);
    }
    let (left, right) = (drawing_character(symbol!("$LMXCHAR"))?, drawing_character(symbol!("$RMXCHAR"))?);
    if place(flow, &Block::table(&rows).fenced(left, right, 1), context) {
        return Ok(true);
    }
    if context.level > COLUMNS_LEVEL {
        return Ok(false);
    }
    for column in 0..columns {
        flow.text(&format!(" Col {} = ", column + 1));
        let entries: Vec<_> = rows.iter().map(|row| row[column..=column].to_vec()).collect();
        flow.block(&Block::table(&entries).fenced(left, right, 1));
        flow.allow_break(context.level);
    }
    Ok(true)
}

pub(super) fn absolute_value(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let Some([operand]) = expression.args_of(op) else { return Ok(false) };
    let inside = measure(flow, &operand, context.enclosed())?;
    let bar = drawing_character(symbol!("$ABSBOXCHAR"))?;
    let is_tall = inside.height + inside.depth > 1;
    // Using the block that is at hand keeps nested absolute values from being laid out twice at each level.
    let block = if is_tall { inside.fenced(bar, bar, 0) } else { Block::text("abs(").then(&inside).then_text(")") };
    Ok((is_tall || !flow.is_breaking()) && place(flow, &block, context))
}

pub(super) fn boxed(flow: &mut Flow, op: Symbol, expression: &Value, context: Context) -> Res<bool> {
    let label = if op == sym::MLABOX { to_string(&expression.arg(1))? } else { String::new() };
    let inside = measure(flow, &expression.arg(0), context.enclosed())?;
    let framed = inside.framed(drawing_character(symbol!("$BOXCHAR"))?, &label);
    Ok(place(flow, &framed, context) || super::named_call(flow, "box", &expression.cdr(), context)?)
}
