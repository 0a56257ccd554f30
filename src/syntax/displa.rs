//! `displa`: shows an expression in one or two dimensions, as the options ask.

use super::display::to_picture;
use super::{atom_text, to_lines};
use crate::expr::{form, merror, mlist};
use crate::lisp::io::write_standard;
use crate::lisp::{
    NIL, Res, Value, apply, bind, builtin, call, checkpoint, cons, defvar, funcall, list, on_startup, sym, symbol,
};

defvar! {
    /// When true, results are displayed in two dimensions; when false, as they would be typed.
    /// Example: block([display2d: false], display2d) => false
    "$DISPLAY2D" = "t";
    /// The number of columns that output may take.
    /// Example: block([linel: 60], linel) => 60
    "$LINEL" = "79";
    /// When true, expressions are displayed as they are held: without differences, quotients or `sqrt`.
    /// Example: display_format_internal => false
    "$DISPLAY_FORMAT_INTERNAL" = "nil";
    /// When true, expressions are not displayed.
    /// Example: ttyoff => false
    "$TTYOFF" = "nil";
    /// How much of a guarded expression is displayed: `matrix`, as at first, for all its cases; `generic_case`; or
    /// `generic_term`, which warns if that term is nowhere defined. The expression itself keeps every case.
    /// Example: guard_output => matrix
    "$GUARD_OUTPUT" = "$matrix";
    /// A function that displays expressions in place of the one-dimensional display.
    "*ALT-DISPLAY1D*" = "nil";
    /// A function that displays expressions in place of the two-dimensional display.
    "*ALT-DISPLAY2D*" = "nil";
    /// When false, results are displayed without their labels.
    "*DISPLAY-LABELS-P*" = "t";
}

/// The narrowest page on which lines can still be broken, and the widest that is laid out.
const WIDTHS: (i64, i64) = (4, 1_000_000);

on_startup!(guard_line_width);

fn guard_line_width() {
    symbol!("$LINEL").before_bundle(|linel| linel.put(sym::ASSIGN, symbol!("CHECK-LINE-WIDTH").into()));
}

/// The `assign` property of `linel`.
#[apply(builtin!)]
#[defun("CHECK-LINE-WIDTH")]
fn check_line_width(name: &Value, width: &Value) -> Res<()> {
    match width.as_fixnum() {
        Some(1..) => Ok(()),
        _ => Err(merror!("assignment: cannot assign ~M to ~:M", width, name)),
    }
}

/// The value of `linel`, within reason.
pub fn line_width() -> usize {
    symbol!("$LINEL").value_or_nil().as_fixnum().unwrap_or(79).clamp(WIDTHS.0, WIDTHS.1) as usize
}

/// Shows `expression`, which may be `((MLABEL) label result)` or `((MTEXT) items…)`, on lines of its own.
#[apply(builtin!)]
#[defun("DISPLA")]
pub fn displa(expression: &Value) -> Res<()> {
    if symbol!("$TTYOFF").is_set() {
        return Ok(());
    }
    let expression = &if symbol!("$GUARD_OUTPUT").value_or_nil().is(sym::MATRIX) {
        expression.clone()
    } else {
        call(symbol!("WITH-GUARDS-ABRIDGED"), std::slice::from_ref(expression))?
    };
    let hook = if symbol!("$DISPLAY2D").is_set() { symbol!("*ALT-DISPLAY2D*") } else { symbol!("*ALT-DISPLAY1D*") };
    match hook.value().filter(Value::is_true) {
        Some(function) => funcall(&function, std::slice::from_ref(expression)).map(drop),
        None => maxima_display(expression),
    }
}

/// Shows `expression` with the built-in display, whatever alternative is set.
#[apply(builtin!)]
#[defun("MAXIMA-DISPLAY")]
fn maxima_display(expression: &Value) -> Res<()> {
    write_standard(&displayed_text(expression)?)
}

/// The lines that the built-in display writes for `expression`, each with its line end.
#[apply(builtin!)]
#[defun("DISPLAYED-TEXT")]
pub fn displayed_text(expression: &Value) -> Res<String> {
    let (label, body) = match expression.args_of(sym::MLABEL) {
        Some([label, body]) => (Some(label), body),
        None => (None, expression.clone()),
    };
    let body = if symbol!("$DISPLAY_FORMAT_INTERNAL").is_set() { as_held(&body)? } else { body };
    let name = match &label {
        Some(label) if label.is_true() && symbol!("*DISPLAY-LABELS-P*").is_set() => {
            let _plain = bind(symbol!("$LISPDISP"), NIL);
            format!("({})", atom_text(label)?)
        }
        _ => String::new(),
    };
    let _unquoted = body.is_op(sym::MTEXT).then(|| bind(symbol!("$STRINGDISP"), NIL));
    if !symbol!("$DISPLAY2D").is_set() {
        let prefix = if name.is_empty() { name } else { name + " " };
        let lines = to_lines(&body, line_width(), prefix.chars().count())?;
        return Ok(prefix + &lines.join("\n") + "\n");
    }
    let prefix = label.map(|label| if label.is_nil() { name } else { name + representation_mark(&body) + " " });
    to_picture(&body, prefix.as_deref(), line_width() as i64)
}

/// `expression` without the flags that make sums, products and powers change their form for display.
fn as_held(expression: &Value) -> Res {
    checkpoint()?;
    let header = match expression.op() {
        None | Some(sym::RAT | sym::BIGFLOAT) => return Ok(expression.clone()),
        Some(sym::MRAT | sym::MPOIS) => {
            return as_held(&call(symbol!("DISPLAYED-FORM"), std::slice::from_ref(expression))?);
        }
        Some(op @ (sym::MPLUS | sym::MTIMES | sym::MEXPT)) => list![op],
        Some(_) => expression.car(),
    };
    Ok(cons(header, expression.args().map(|arg| as_held(&arg)).collect::<Res>()?))
}

/// The mark after the label of a result that holds a rational form, a Taylor series or a Poisson series.
fn representation_mark(expression: &Value) -> &'static str {
    let mut pending = vec![expression];
    while let Some(part) = pending.pop() {
        match part.op() {
            Some(sym::MRAT) => return if part.has_flag(sym::TRUNC) { "/T/" } else { "/R/" },
            Some(sym::MPOIS) => return "/P/",
            Some(sym::MLIST | sym::MATRIX | sym::MEQUAL) => pending.extend(part.peek_args()),
            _ => {}
        }
    }
    ""
}

/// `print(a, b, ...)`
/// Shows its arguments on one line, strings without their quotes, and returns the last.
/// Example: print("x is", 3) => 3
#[apply(builtin!)]
#[defun("$PRINT")]
fn print(items: &[Value]) -> Res {
    let Some(last) = items.last() else { return Ok(mlist([])) };
    let spaced = items.iter().flat_map(|item| [item.clone(), " ".into()]).collect();
    call(symbol!("DISPLA"), &[form(sym::MTEXT, spaced)]).map(|_| last.clone())
}
