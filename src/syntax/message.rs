//! Messages and Maxima's errors: `merror`, `mtell` and `mformat`.
//!
//! A template is `format`'s, with `~M` for an expression as it is displayed and `~:M` for one on a single line.

use super::displa::displayed_text;
use super::to_string;
use crate::expr::{form, merror};
use crate::lisp::format::{Dialect, LISP, format_with_expressions};
use crate::lisp::io::{write_standard, write_to};
use crate::lisp::{Error, NIL, Res, Symbol, Value, apply, builtin, call, cons, defvar, list, sym, symbol};

defvar! {
    /// The template and the expressions of the latest error message.
    /// Example: block([errormsg: false], errcatch(error("bad", 7)), last(error)) => 7
    "$ERROR" = "((mlist simp) \"No error.\")";
    /// An error message shows a name from `error_syms` in place of an expression that has more parts than this.
    /// Example: error_size => 60
    "$ERROR_SIZE" = "60";
    /// The names that stand for large expressions in error messages.
    /// Example: length(error_syms) => 3
    "$ERROR_SYMS" = "((mlist simp) $errexp1 $errexp2 $errexp3)";
    /// When false, the message of an error is not printed. `errormsg()` prints the latest one.
    /// Example: block([errormsg: false], errcatch(error("unseen"))) => []
    "$ERRORMSG" = "t";
    /// The innermost calls that were running at the latest error outside `errcatch`.
    "*CALLS-AT-ERROR*" = "nil";
}

/// A message that is being put together, a line at a time.
#[derive(Default)]
struct Message {
    finished: String,
    /// The strings and expressions of the current line.
    line: Vec<Value>,
    has_expression: bool,
}

impl Message {
    fn text(&mut self, text: &str) -> Res<()> {
        for (index, piece) in text.split('\n').enumerate() {
            if index > 0 && !self.flush()? {
                self.finished.push('\n');
            }
            if !piece.is_empty() {
                self.line.push(piece.into());
            }
        }
        Ok(())
    }

    /// Writes out the current line, and says whether that ended it, as displaying an expression does.
    fn flush(&mut self) -> Res<bool> {
        let line = std::mem::take(&mut self.line);
        let displayed = std::mem::take(&mut self.has_expression);
        if displayed {
            self.finished += &displayed_text(&form(sym::MTEXT, line.into()))?;
        } else {
            self.finished.extend(line.iter().filter_map(Value::text));
        }
        Ok(displayed)
    }
}

/// Holds the place of a displayed expression in a formatted text. It is a Unicode noncharacter.
const EXPRESSION_MARK: char = '\u{ffff}';

/// The text of a message.
#[apply(builtin!)]
#[defun("MESSAGE-TEXT")]
pub fn message_text(template: String, arguments: &[Value]) -> Res<String> {
    formatted_text(&template, arguments, &LISP, 0)
}

/// The text of a template in a dialect of `format`, where it starts at `column`.
pub fn formatted_text(template: &str, arguments: &[Value], dialect: &'static Dialect, column: usize) -> Res<String> {
    let (mut message, mut expressions) = (Message::default(), Vec::new());
    let text = format_with_expressions(template, arguments, dialect, column, &mut |expression, flat| {
        if flat {
            return expression.text().map_or_else(|| to_string(expression), Ok);
        }
        expressions.push(expression.clone());
        Ok(EXPRESSION_MARK.into())
    })?;
    if expressions.is_empty() {
        return Ok(text);
    }
    let mut expressions = expressions.into_iter();
    for piece in text.split(EXPRESSION_MARK) {
        message.text(piece)?;
        if let Some(expression) = expressions.next() {
            message.has_expression = true;
            message.line.push(expression);
        }
    }
    message.flush()?;
    Ok(message.finished)
}

/// Prints a message.
#[apply(builtin!)]
#[defun("MTELL")]
fn mtell(template: String, arguments: &[Value]) -> Res<()> {
    write_standard(&message_text(template, arguments)?)
}

/// Prints a message on `stream`; `T` and `NIL` both mean standard output.
#[apply(builtin!)]
#[defun("MFORMAT")]
fn mformat(stream: &Value, template: String, arguments: &[Value]) -> Res<()> {
    let text = message_text(template, arguments)?;
    if stream.is_symbol() { write_standard(&text) } else { write_to(stream, &text) }
}

/// Whether `expression` has more atoms and operators than `budget`, which is used up in counting.
fn exceeds(expression: &Value, budget: &mut i64) -> bool {
    *budget -= 1;
    *budget < 0 || (!expression.is_number() && expression.peek_args().any(|arg| exceeds(arg, budget)))
}

/// The text of an error, in which the names of `error_syms` are bound to the large expressions and stand for them.
#[apply(builtin!)]
#[defun("ERROR-MESSAGE-TEXT")]
fn error_message_text(template: String, arguments: &[Value]) -> Res<String> {
    const LARGEST_LIMIT: i64 = 2000;
    let limit = symbol!("$ERROR_SIZE").value_or_nil().as_fixnum().unwrap_or(LARGEST_LIMIT).min(LARGEST_LIMIT);
    let mut names = symbol!("$ERROR_SYMS").value_or_nil().args().filter_map(|name| name.as_symbol());
    let abbreviate = |argument: &Value| {
        let is_large = argument.op().is_some() && exceeds(argument, &mut { limit });
        match is_large.then(|| names.next()).flatten() {
            Some(name) if name.name().starts_with('$') => {
                name.set_value(argument.clone());
                name.into()
            }
            _ => argument.clone(),
        }
    };
    let shown: Vec<Value> = arguments.iter().map(abbreviate).collect();
    let mut text = message_text(template, &shown)?;
    text.truncate(text.trim_end_matches('\n').len());
    Ok(text)
}

/// Signals a Maxima error, and records it in `error`.
#[apply(builtin!)]
#[defun("MERROR")]
fn raise_error(template: String, arguments: &[Value]) -> Res {
    symbol!("$ERROR").set_value(cons(list![sym::MLIST, sym::SIMP], cons(template.as_str().into(), arguments.into())));
    if !symbol!("ERRCATCH").is_set() {
        const CALLS_SHOWN: i32 = 4;
        symbol!("*CALLS-AT-ERROR*").set_value(call(symbol!("RUNNING-CALLS"), &[Value::int(CALLS_SHOWN)])?);
    }
    Err(Error::new(symbol!("MAXIMA-$ERROR"), error_message_text(template, arguments)?, NIL).signal())
}

/// Signals that the function `name` got too few or too many `arguments`.
#[apply(builtin!)]
#[defun("ARGUMENT-COUNT-ERROR")]
fn argument_count_error(name: &Value, least: usize, most: &Value, arguments: &Value) -> Res {
    let given = arguments.length();
    let (bound, count) = match most.as_fixnum() {
        Some(most) if most == least as i64 => ("exactly", most),
        Some(most) if given > least => ("at most", most),
        _ => ("at least", least as i64),
    };
    let template = format!("~:M: expected {bound} {count} arguments but got {given}: ~M");
    Err(merror!(template, name, form(sym::MLIST, arguments.clone())))
}

/// Signals that the function `name` got `found` in place of what it `expected`.
#[apply(builtin!)]
#[defun("ARGUMENT-TYPE-ERROR")]
fn argument_type_error(name: Symbol, expected: &Value, found: &Value) -> Res {
    Err(merror!("~:M: argument must be ~A; found: ~M", name, expected, found))
}

/// Signals a wrong number of arguments, given a function's name or the whole call.
#[apply(builtin!)]
#[defun("WNA-ERR")]
fn wrong_number_of_arguments(culprit: &Value, expected: Option<usize>) -> Res {
    match (culprit.op(), expected) {
        (Some(op), Some(count)) => argument_count_error(&op.into(), count, &count.into(), &culprit.cdr()),
        (op, _) => Err(merror!("~:M: wrong number of arguments.", op.map_or_else(|| culprit.clone(), Value::from))),
    }
}
