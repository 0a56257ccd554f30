//! What can be typed at the Maxima prompt, and the answers to questions.

use super::editor::{self, Language};
use crate::expr::{form, merror};
use crate::lisp::io::{self, StreamSource};
use crate::lisp::source::Source;
use crate::lisp::{NIL, Res, Symbol, Value, apply, builtin, call, defvar, list, reader, sym, symbol, values};
use crate::syntax::{Statement, read_statement, to_string};

defvar! {
    /// The stream that holds the answers to questions, if that is not standard input.
    "*ANSWER-STREAM*" = "nil";
    /// What becomes of a question about a sign: `:ask`, `:error` or `:split`; and `:restart` in a statement that a
    /// question starts again under `guard`.
    "*QUESTIONS*" = ":ask";
    /// What to add to the error if the present question gets no answer.
    "*QUESTION-ADVICE*" = "nil";
    /// What a front end wants before each prompt and question.
    "*PROMPT-PREFIX*" = "\"\"";
    /// What a front end wants after each prompt and question.
    "*PROMPT-SUFFIX*" = "\"\"";
}

pub enum Input {
    Statement(Statement),
    /// `:lisp FORM`, or with `quiet` `:lisp-quiet FORM`.
    Lisp {
        form: Value,
        quiet: bool,
    },
}

/// A source whose first character has been taken already.
struct Replay<'a>(Option<char>, &'a mut dyn Source);

impl Source for Replay<'_> {
    fn next(&mut self) -> Res<Option<char>> {
        self.0.take().map_or_else(|| self.1.next(), |first| Ok(Some(first)))
    }

    fn peek(&mut self) -> Res<Option<char>> {
        self.0.map_or_else(|| self.1.peek(), |first| Ok(Some(first)))
    }

    fn line(&self) -> usize {
        self.1.line()
    }
}

fn take_while(source: &mut dyn Source, accept: impl Fn(char) -> bool) -> Res<String> {
    let mut text = String::new();
    while source.peek()?.is_some_and(&accept) {
        text.extend(source.next()?);
    }
    Ok(text)
}

/// Takes blanks and comments, and then the first character after them.
fn first_character(source: &mut dyn Source) -> Res<Option<char>> {
    let mut depth = 0usize;
    while let Some(c) = source.next()? {
        if c == '/' && source.peek()? == Some('*') {
            depth += 1;
        } else if depth > 0 && c == '*' && source.peek()? == Some('/') {
            depth -= 1;
        } else if depth > 0 || c.is_whitespace() {
            continue;
        } else {
            return Ok(Some(c));
        }
        source.next()?;
    }
    if depth > 0 { Err(merror!("incorrect syntax: the input ends inside a comment")) } else { Ok(None) }
}

fn lisp_command(source: &mut dyn Source) -> Res<Input> {
    let command = take_while(source, |c| c.is_alphabetic() || c == '-')?;
    if command != "lisp" && command != "lisp-quiet" {
        take_while(source, |c| c != '\n')?;
        return Err(merror!("~A", format!(":{command} is no command; expected :lisp or :lisp-quiet.")));
    }
    let mut forms = vec![Value::from(sym::PROGN)];
    loop {
        take_while(source, |c| c != '\n' && c.is_whitespace())?;
        if forms.len() > 1 && matches!(source.peek()?, None | Some('\n' | ';' | '$')) {
            take_while(source, |c| c != '\n')?;
            return Ok(Input::Lisp { form: forms.into(), quiet: command != "lisp" });
        }
        forms.push(reader::read(source)?.into());
    }
}

/// `? name` or `?? text`, after the first question mark.
fn help_request(source: &mut dyn Source) -> Res<Input> {
    let (line, is_exact) = (source.line(), source.next()? != Some('?'));
    let topic = take_while(source, |c| c != '\n')?;
    let manner = if is_exact { symbol!("$EXACT") } else { symbol!("$INEXACT") };
    let form = form(symbol!("$DESCRIBE"), list![topic.trim().trim_end_matches([';', '$']).trim_end(), manner]);
    Ok(Input::Statement(Statement { form, displayed: true, line, label: NIL }))
}

/// Reads the next input; `None` at the end.
pub fn read(source: &mut dyn Source) -> Res<Option<Input>> {
    match first_character(source)? {
        None => Ok(None),
        Some(':') => lisp_command(source).map(Some),
        Some('?') if matches!(source.peek()?, Some(' ' | '\t' | '?')) => help_request(source).map(Some),
        first => Ok(read_statement(&mut Replay(first, source))?.map(Input::Statement)),
    }
}

/// Shows `text` as a prompt for input in `language`.
pub fn prompt(text: &str, language: Language) -> Res<()> {
    let affix = |variable: Symbol| variable.value_or_nil().text().unwrap_or_default();
    let text = format!("{}{text}{}", affix(symbol!("*PROMPT-PREFIX*")), affix(symbol!("*PROMPT-SUFFIX*")));
    if !editor::set_prompt(&text, language) {
        return io::write_standard(&text);
    }
    io::transcript::note_output(&text);
    Ok(())
}

/// Reads a statement from `stream`, and gives its form and its line; at the end it gives `NIL` twice.
#[apply(builtin!)]
#[defun("READ-STATEMENT")]
fn lisp_read_statement(stream: Value) -> Res {
    let statement = read_statement(&mut StreamSource(stream))?;
    Ok(values(statement.map_or([NIL, NIL], |statement| [statement.form, statement.line.into()])))
}

/// Asks a question, given as an expression or a string, and returns the answer unevaluated.
#[apply(builtin!)]
#[defun("RETRIEVE")]
fn retrieve(question: &Value, _is_list: Option<bool>) -> Res {
    let parts = if question.is_op(sym::MTEXT) { question.cdr() } else { list![question] };
    let text = parts.iter().map(|part| part.text().map_or_else(|| to_string(&part), Ok)).collect::<Res<String>>()?;
    io::fresh_line()?;
    prompt(&format!("{text}\n"), Language::Maxima)?;
    let answers = Some(symbol!("*ANSWER-STREAM*").value_or_nil()).filter(Value::is_true);
    let stream = answers.unwrap_or_else(|| symbol!("*STANDARD-INPUT*").value_or_nil());
    match read_statement(&mut StreamSource(stream))? {
        Some(answer) => call(symbol!("SIMPLIFY"), &[answer.form]),
        None => {
            let advice = symbol!("*QUESTION-ADVICE*").value_or_nil().text().map(|advice| format!("\n{advice}"));
            Err(merror!("The input ended with no answer to: ~A~A", text.trim(), advice.unwrap_or_default()))
        }
    }
}
