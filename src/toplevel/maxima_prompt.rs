//! Maxima's loop: read a statement, evaluate it, label it and show the result.

use std::time::Instant;

use super::editor::Language;
use super::input::{self, Input};
use super::{labels, lisp_prompt, report};
use crate::expr::{bare_name, form};
use crate::lisp::io::{self, StreamSource};
use crate::lisp::{NIL, Res, Symbol, Value, bind, call, defvar, list, set_interrupted, sym, symbol};
use crate::syntax::Statement;

defvar! {
    /// If `true`, each result comes with the time that it took.
    "$SHOWTIME" = "nil";
    /// If `true`, every toplevel input is evaluated by `guard`. At first it is `false`.
    /// Example: guardian => false
    "$GUARDIAN" = "nil";
}

/// Where the statements come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// A user, who gets prompts.
    Prompt,
    /// The command line. Each statement is echoed, and an error does not stop the others.
    Text,
    /// A file. Each statement is echoed, and an error unwinds.
    File,
    /// A file that waits for the user after each statement.
    Demonstration,
}

fn show(label: Symbol, expression: &Value) -> Res<()> {
    call(symbol!("DISPLA"), &[form(sym::MLABEL, list![label, expression])]).map(drop)
}

fn next_line() {
    symbol!("$LINENUM").set_value((labels::line_number() + 1).into());
}

/// The processor time that the session has used, in microseconds.
fn run_time() -> Res<i64> {
    Ok(call(symbol!("GET-INTERNAL-RUN-TIME"), &[])?.as_fixnum().unwrap_or(0))
}

/// Whether toplevel statements may have to be evaluated by `guard`.
pub fn splits_cases() -> bool {
    let questions = symbol!("*QUESTIONS*").value_or_nil();
    symbol!("$GUARDIAN").is_set() || questions.is(symbol!(":SPLIT")) || questions.is(symbol!(":RESTART"))
}

fn evaluate(statement: &Statement, is_echoed: bool) -> Res<()> {
    next_line();
    let input_label = labels::record(symbol!("$INCHAR"), &statement.form);
    if is_echoed {
        let _linear = bind(symbol!("$DISPLAY2D"), NIL);
        show(input_label, &statement.form)?;
    }
    symbol!("$__").set_value(statement.form.clone());
    let (start, run_start) = (Instant::now(), run_time()?);
    let evaluator = if splits_cases() { symbol!("EVALUATE-STATEMENT-IN-CASES") } else { symbol!("MEVAL*") };
    let result = call(evaluator, std::slice::from_ref(&statement.form));
    symbol!("$_").set_value(statement.form.clone());
    let result = result?;
    let seconds = (run_time()? - run_start) as f64 / 1e6;
    if symbol!("$SHOWTIME").is_set() {
        let elapsed = start.elapsed().as_secs_f64();
        io::fresh_line()?;
        io::write_standard(&format!("Evaluation took {seconds:.4} seconds ({elapsed:.4} elapsed)\n"))?;
    }
    symbol!("$%").set_value(result.clone());
    labels::advance(symbol!("$OUTCHAR"));
    let output_label = labels::record(symbol!("$OUTCHAR"), &result);
    output_label.put(symbol!("TIME"), seconds.into());
    if statement.displayed { show(output_label, &result) } else { Ok(()) }
}

/// Echoes and evaluates one statement, and shows its result.
pub fn run_echoed(form: Value) -> Res<()> {
    evaluate(&Statement { form, displayed: true, line: 1, label: NIL }, true)
}

fn prompt() -> Res<()> {
    io::fresh_line()?;
    if !symbol!("*DISPLAY-LABELS-P*").is_set() {
        return input::prompt("", Language::Maxima);
    }
    let label = labels::label(symbol!("$INCHAR"), labels::line_number() + 1);
    input::prompt(&format!("({}) ", bare_name(label)), Language::Maxima)
}

/// Reads and evaluates the statements of `stream` until it ends.
pub fn read_eval_print(stream: &Value, mode: Mode) -> Res<()> {
    let _answers = bind(symbol!("*ANSWER-STREAM*"), stream);
    let mut source = StreamSource(stream.clone());
    let mut wants_prompt = true;
    loop {
        if mode == Mode::Prompt && std::mem::replace(&mut wants_prompt, true) {
            prompt()?;
        }
        let mut step = || {
            let input = input::read(&mut source)?;
            if mode == Mode::Prompt {
                set_interrupted(false);
            }
            match &input {
                Some(Input::Statement(statement)) => evaluate(statement, mode != Mode::Prompt)?,
                Some(Input::Lisp { form, quiet: false }) => lisp_prompt::eval_print(form)?,
                Some(Input::Lisp { form, quiet: true }) => {
                    wants_prompt = false;
                    crate::lisp::eval(form)?;
                }
                None => {}
            }
            Ok(input.is_none())
        };
        let unwinds = matches!(mode, Mode::File | Mode::Demonstration);
        if if unwinds { step()? } else { report::reporting(step)? == Some(true) } {
            return io::fresh_line();
        }
        if mode == Mode::Demonstration && call(symbol!("PAUSE-FOR-USER"), &[])?.is_nil() {
            return Ok(());
        }
    }
}
