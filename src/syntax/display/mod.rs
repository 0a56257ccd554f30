//! Maxima's two-dimensional notation: which layout each operator gets, and where parentheses go.
//!
//! A construct that cannot be broken, such as a fraction, is first laid out on trial. If it does not fit on a
//! line it is written in a linear form that can be.

mod calculus;
mod extension;
mod operators;
mod program;
mod scripts;
mod tables;

use super::atoms::quote_marks;
use super::layout::{Block, Flow};
use super::operators::{left_power, right_power};
use super::{atom_text, nformat};
use crate::lisp::{Res, Symbol, Value, checkpoint, defvar, sym, symbol};

defvar! {
    /// When true, two-dimensional results are not centred.
    /// Example: leftjust => false
    "$LEFTJUST" = "nil";
}

/// The surroundings of an expression.
#[derive(Clone, Copy)]
struct Context {
    /// How tightly the operators on either side hold the expression.
    left: i64,
    right: i64,
    /// The columns that must follow on the same line, such as closing parentheses.
    reserve: i64,
    level: usize,
    /// Whether this is within a subscript or an exponent, where a quotient of atoms stays on one line.
    in_script: bool,
}

/// The binding power of a bracket, which asks for no parentheses.
const LOOSE: i64 = -1;
/// The binding power with which an argument list or a subscript holds what precedes it.
const APPLICATION: i64 = 190;

impl Context {
    const TOP: Context = Context { left: LOOSE, right: LOOSE, reserve: 0, level: 0, in_script: false };

    fn between(self, left: i64, right: i64) -> Context {
        Context { left, right, ..self }
    }

    /// For the operand to the left of an operator.
    fn before(self, power: i64) -> Context {
        Context { right: power, reserve: 0, ..self }
    }

    /// For the operand to the right of an operator.
    fn after(self, power: i64) -> Context {
        Context { left: power, ..self }
    }

    fn enclosed(self) -> Context {
        self.between(LOOSE, LOOSE)
    }

    fn reserving(self, reserve: i64) -> Context {
        Context { reserve, ..self }
    }

    fn script(self) -> Context {
        Context { in_script: true, ..self.enclosed() }
    }
}

/// The lines of `expression`, after a `label` if it is a result, which is centred.
pub fn to_picture(expression: &Value, label: Option<&str>, width: i64) -> Res<String> {
    let mut flow = Flow::breaking(width);
    let justified = symbol!("$LEFTJUST").is_set();
    flow.text(label.unwrap_or(""));
    flow.allow_break(1);
    write(&mut flow, expression, Context { level: label.map_or(0, |_| 1), ..Context::TOP })?;
    if let Some(label) = label.filter(|_| !justified) {
        flow.centre(label.chars().count());
    }
    Ok(flow.finish(!justified))
}

/// The binding powers of an operator as it is displayed.
fn powers(op: Symbol) -> (i64, i64) {
    match op {
        sym::MTEXT => (1, 1),
        sym::MCOMMA => (10, 10),
        sym::MQUOTE | sym::MPAREN => (200, 200),
        _ => (left_power(op), right_power(op)),
    }
}

fn is_atom(expression: &Value) -> bool {
    matches!(expression.op(), None | Some(sym::BIGFLOAT))
}

/// `expression` as one block, on trial for the current place in `flow`.
fn measure(flow: &Flow, expression: &Value, context: Context) -> Res<Block> {
    let mut trial = flow.trial();
    write(&mut trial, expression, context.reserving(0))?;
    Ok(trial.into_block())
}

/// Writes `block` if it fits, and says whether it did.
fn place(flow: &mut Flow, block: &Block, context: Context) -> bool {
    let fits = flow.fits(block.width + context.reserve);
    if fits {
        flow.block(block);
    }
    fits
}

fn write(flow: &mut Flow, expression: &Value, context: Context) -> Res<()> {
    checkpoint()?;
    if flow.is_overfull() {
        return Ok(());
    }
    let context = Context { level: context.level + 1, ..context };
    let expression = nformat(expression)?;
    let Some(op) = expression.op().filter(|&op| op != sym::BIGFLOAT) else {
        let marks = expression.as_symbol().filter(|_| symbol!("$NOUNDISP").is_set()).map_or("", quote_marks);
        flow.text(marks);
        flow.word(&atom_text(&expression)?, context.reserve, context.level);
        return Ok(());
    };
    let precedes_function = op == sym::DERIVATIVE && expression.arg(0).is_cons();
    let (left, right) = if precedes_function { (115, 115) } else { powers(op) };
    if left <= context.left || right <= context.right {
        return parenthesized(flow, &expression, context);
    }
    if expression.is_subscripted() {
        return scripts::subscripted(flow, &expression, context);
    }
    let written = match layout_of(op) {
        Some(layout) => layout(flow, op, &expression, context)?,
        None => false,
    };
    if written { Ok(()) } else { call(flow, &expression, context) }
}

/// Writes a call of an operator in its own notation. It returns false, having written nothing, if that does not
/// suit the arguments or does not fit.
type Layout = fn(&mut Flow, Symbol, &Value, Context) -> Res<bool>;

fn layout_of(op: Symbol) -> Option<Layout> {
    match op.get(sym::DIMENSION) {
        Some(handler) => Some(operators::of_kind(&handler).unwrap_or(extension::custom)),
        None => standard_layout(op).or_else(|| operators::declared(op)),
    }
}

fn standard_layout(op: Symbol) -> Option<Layout> {
    Some(match op {
        sym::MPLUS => operators::sum,
        sym::MMINUS => operators::negation,
        sym::MQUOTIENT | sym::RAT => scripts::quotient,
        sym::MEXPT | sym::MNCEXPT => scripts::power,
        sym::MTIMES | sym::MNCTIMES | sym::MAND | sym::MOR | sym::MCOMMA => operators::nary,
        sym::MLIST | sym::SET | sym::MPROGN | sym::MANGLE | sym::MPAREN => operators::matchfix,
        sym::MTEXT => operators::text,
        sym::MATRIX => tables::matrix,
        sym::MABS => tables::absolute_value,
        sym::MBOX | sym::MLABOX => tables::boxed,
        sym::DERIVATIVE => calculus::derivative,
        sym::INTEGRATE => calculus::integral,
        sym::SUM | sym::PRODUCT => calculus::series,
        sym::LIMIT => calculus::limit,
        sym::AT => calculus::evaluated_at,
        sym::MCOND | sym::MCOND_NOUN => program::conditional,
        sym::MDO | sym::MDO_NOUN | sym::MDOIN | sym::MDOIN_NOUN => program::iteration,
        _ if op == symbol!("%LSUM") => calculus::series,
        _ if op == symbol!("SPACEOUT") || op == symbol!("TEXT-STRING") => operators::verbatim,
        _ => return None,
    })
}

fn parenthesized(flow: &mut Flow, expression: &Value, context: Context) -> Res<()> {
    flow.text("(");
    write(flow, expression, context.enclosed().reserving(context.reserve + 1))?;
    flow.text(")");
    Ok(())
}

/// Writes `items` with commas between them. `context` reserves the columns of the closing bracket.
fn sequence(flow: &mut Flow, items: &Value, context: Context) -> Res<()> {
    let mut items = items.iter();
    while let Some(item) = items.next() {
        write(flow, &item, context.enclosed())?;
        if items.rest().is_cons() {
            flow.text(", ");
            flow.allow_break(context.level);
        }
    }
    Ok(())
}

fn argument_list(flow: &mut Flow, arguments: &Value, context: Context) -> Res<()> {
    flow.text("(");
    sequence(flow, arguments, context.reserving(1))?;
    flow.text(")");
    Ok(())
}

/// What is applied in a call, and the list of the arguments.
fn head_and_arguments(call: &Value) -> (Value, Value) {
    if call.is_op(sym::MQAPPLY) { (call.arg(0), call.nthcdr(2)) } else { (call.car().car(), call.cdr()) }
}

/// Writes `expression` as `name(arguments)`.
fn call(flow: &mut Flow, expression: &Value, context: Context) -> Res<()> {
    let (head, arguments) = head_and_arguments(expression);
    write(flow, &head, context.between(context.left, APPLICATION).reserving(1))?;
    argument_list(flow, &arguments, context)
}

/// Writes `name(arguments)`, which stands in for a layout that does not fit.
fn named_call(flow: &mut Flow, name: &str, arguments: &Value, context: Context) -> Res<bool> {
    flow.text(name);
    argument_list(flow, arguments, context)?;
    Ok(true)
}
