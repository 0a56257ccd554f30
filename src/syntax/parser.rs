//! The parser: top-down operator precedence (Pratt, 1973), driven by the properties of tokens.
//!
//! A token's `nud` reads what starts with it, and its `led` what follows a left side. Each is the
//! name of a rule in [`super::grammar`], or a Lisp function that returns `(part-of-speech . form)`.

use std::cell::RefCell;
use std::rc::Rc;

use super::lexer::{Lexer, statement_text};
use super::operators::left_power;
use crate::expr::{bare_name, merror};
use crate::lisp::io::{StreamSource, input_designated};
use crate::lisp::source::{Source, TextSource};
use crate::lisp::{NIL, Res, Symbol, Unwind, Value, apply, builtin, checkpoint, cons, funcall, list, sym, symbol};

/// One input, up to its `;` or `$`.
pub struct Statement {
    pub form: Value,
    /// Whether it ends with `;`.
    pub displayed: bool,
    /// The line on which it starts.
    pub line: usize,
    /// The name before `&&`, or `NIL`.
    pub label: Value,
}

/// A form with its part of speech: `$ANY`, `$EXPR` or `$CLAUSE`.
pub(super) struct Phrase(pub Symbol, pub Value);

impl Phrase {
    pub(super) fn any(form: Value) -> Phrase {
        Phrase(symbol!("$ANY"), form)
    }

    fn from_lisp(pair: &Value) -> Phrase {
        Phrase(pair.car().as_symbol().unwrap_or(symbol!("$ANY")), pair.cdr())
    }

    fn into_lisp(self) -> Value {
        cons(self.0.into(), self.1)
    }
}

/// A text that is being parsed. Rules in Lisp reach it through [`CURRENT`].
pub(super) struct Parser {
    lexer: RefCell<Lexer>,
    /// The next token, if it has been scanned; the inner `None` is the end of the text.
    ahead: RefCell<Option<Option<Value>>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Rc<Parser>>> = const { RefCell::new(None) };
}

fn parsing<V>(text: String, line: usize, action: impl FnOnce(&Parser) -> Res<V>) -> Res<V> {
    let parser = Rc::new(Parser { lexer: RefCell::new(Lexer::new(text, line)), ahead: RefCell::new(None) });
    let outer = CURRENT.replace(Some(parser.clone()));
    let result = action(&parser);
    CURRENT.set(outer);
    result
}

fn current() -> Res<Rc<Parser>> {
    CURRENT.with_borrow(Clone::clone).ok_or_else(|| merror!("parse: no input is being read."))
}

/// Reads the next statement; `None` if only blanks and comments are left.
pub fn read_statement(source: &mut dyn Source) -> Res<Option<Statement>> {
    let line = source.line();
    let (text, _) = statement_text(source)?;
    parsing(text, line, |parser| {
        if parser.peek()?.is_none() {
            return Ok(None);
        }
        let line = parser.lexer.borrow().line();
        let (mut label, mut form) = (NIL, parser.any(0)?);
        if parser.accept(symbol!("$&&"))? {
            label = std::mem::replace(&mut form, parser.any(0)?);
        }
        let displayed = parser.accept(symbol!("$;"))?;
        if !displayed && !parser.accept(symbol!("$$"))? {
            return Err(parser.error("a statement must end with ; or $"));
        }
        Ok(Some(Statement { form, displayed, line, label }))
    })
}

/// The first expression in `text`, which needs no terminator.
pub fn parse(text: &str) -> Res {
    parsing(text.to_owned(), 1, |parser| parser.any(0))
}

/// Whether `text` holds only whole statements, blanks and comments.
pub fn is_complete(text: &str) -> bool {
    let mut source = TextSource::new(text);
    while let Ok((text, terminated)) = statement_text(&mut source) {
        if !terminated {
            return Lexer::new(text, 1).is_blank();
        }
    }
    true
}

impl Parser {
    pub(super) fn peek(&self) -> Res<Option<Value>> {
        if let Some(token) = &*self.ahead.borrow() {
            return Ok(token.clone());
        }
        // Scanning can run Lisp code, which must not find the lexer borrowed.
        let mut lexer = self.lexer.take();
        let token = lexer.token();
        self.lexer.replace(lexer);
        let token = token?;
        self.ahead.replace(Some(token.clone()));
        Ok(token)
    }

    pub(super) fn take(&self) -> Res {
        let token = self.peek()?.ok_or_else(|| self.error("unexpected end of input"))?;
        self.ahead.take();
        Ok(token)
    }

    pub(super) fn sees(&self, token: Symbol) -> Res<bool> {
        Ok(self.peek()?.is_some_and(|next| next.is(token)))
    }

    /// Takes the next token if it is `token`.
    pub(super) fn accept(&self, token: Symbol) -> Res<bool> {
        let found = self.sees(token)?;
        if found {
            self.ahead.take();
        }
        Ok(found)
    }

    pub(super) fn expect(&self, token: Symbol) -> Res<()> {
        if self.accept(token)? { Ok(()) } else { Err(self.error(&format!("missing {}", bare_name(token)))) }
    }

    #[cold]
    pub(super) fn error(&self, problem: &str) -> Unwind {
        let lexer = self.lexer.borrow().clone();
        lexer.error(problem)
    }

    /// An error that starts with the latest token.
    #[cold]
    pub(super) fn token_error(&self, problem: &str) -> Unwind {
        let message = format!("{} {problem}", self.lexer.borrow().spelling());
        self.error(&message)
    }

    pub(super) fn any(&self, power: i64) -> Res {
        self.expression(symbol!("$ANY"), power)
    }

    /// Reads as far as operators bind more tightly than `power`.
    pub(super) fn expression(&self, speech: Symbol, power: i64) -> Res {
        checkpoint()?;
        let mut left = self.start(self.take()?)?;
        while let Some(token) = self.peek()? {
            let op = token.as_symbol();
            if power >= op.map_or(200, left_power) {
                break;
            }
            self.ahead.take();
            let Some((op, rule)) = op.and_then(|op| Some((op, op.get(sym::LED)?))) else {
                return Err(self.token_error("is not an infix operator"));
            };
            left = match rule.as_symbol().and_then(super::grammar::led_rule) {
                Some(rule) => rule(self, op, left)?,
                None => Phrase::from_lisp(&funcall(&rule, &[token, left.into_lisp()])?),
            };
        }
        self.convert(left, speech)
    }

    fn start(&self, token: Value) -> Res<Phrase> {
        let Some(op) = token.as_symbol() else { return Ok(Phrase::any(token)) };
        match op.get(sym::NUD) {
            Some(rule) => match rule.as_symbol().and_then(super::grammar::nud_rule) {
                Some(rule) => rule(self, op),
                None => Ok(Phrase::from_lisp(&funcall(&rule, &[token])?)),
            },
            None if op.get(sym::LED).is_some() => Err(self.token_error("is not a prefix operator")),
            None => Ok(Phrase::any(token)),
        }
    }

    /// The form of a phrase, if it can serve as the `wanted` part of speech.
    pub(super) fn convert(&self, Phrase(found, form): Phrase, wanted: Symbol) -> Res {
        if found == wanted || found == symbol!("$ANY") || wanted == symbol!("$ANY") {
            return Ok(form);
        }
        let describe = |speech: Symbol| match bare_name(speech).as_str() {
            "expr" => "algebraic".to_owned(),
            "clause" => "logical".to_owned(),
            other => other.to_owned(),
        };
        Err(self.error(&format!("found {} expression where {} expression expected", describe(found), describe(wanted))))
    }
}

/// The form that `text` reads as.
#[apply(builtin!)]
#[defun("SYS::PARSE-MAXIMA", "MACSYMA-READ-STRING")]
fn parse_maxima(text: String) -> Res {
    parse(&text)
}

/// The next statement of `stream` as `((DISPLAYINPUT) label form)`, or `at_end` if there is none.
#[apply(builtin!)]
#[defun("MREAD", "MREAD-RAW")]
fn mread(stream: Option<&Value>, at_end: Option<&Value>) -> Res {
    let Some(statement) = read_statement(&mut StreamSource(input_designated(stream)))? else {
        return Ok(at_end.into());
    };
    let header = if statement.displayed { symbol!("DISPLAYINPUT") } else { symbol!("NODISPLAYINPUT") };
    Ok(list![list![header], statement.label, statement.form])
}

/// For a `nud` or `led`: reads a part of speech as far as operators bind more tightly than `power`.
#[apply(builtin!)]
#[defun("PARSE")]
fn lisp_parse(speech: Symbol, power: i64) -> Res {
    current()?.expression(speech, power)
}

/// For a `nud` or `led`: the next token, which stays.
#[apply(builtin!)]
#[defun("FIRST-C", "PEEK-ONE-TOKEN")]
fn first_token() -> Res<Option<Value>> {
    current()?.peek()
}

/// For a `nud` or `led`: takes the next token.
#[apply(builtin!)]
#[defun("POP-C", "SCAN-ONE-TOKEN")]
fn pop_token() -> Res {
    current()?.take()
}

/// For a `nud` or `led`: the form of `(part-of-speech . form)`, checked against `wanted`.
#[apply(builtin!)]
#[defun("CONVERT")]
fn lisp_convert(phrase: &Value, wanted: Symbol) -> Res {
    current()?.convert(Phrase::from_lisp(phrase), wanted)
}

/// For a `nud` or `led`: reads expressions between commas, and then the token `close`.
#[apply(builtin!)]
#[defun("PRSMATCH")]
fn prsmatch(close: Symbol, speech: Symbol) -> Res {
    current()?.sequence(close, speech)
}

/// For a `nud` or `led`: raises a syntax error at the latest token.
#[apply(builtin!)]
#[defun("RAISE-SYNTAX-ERROR")]
fn raise_syntax_error(problem: String) -> Res {
    Err(current()?.error(&problem))
}

/// Runs the built-in rule `name` for `op`: a `led` if there is a left side, otherwise a `nud`.
#[apply(builtin!)]
#[defun("APPLY-GRAMMAR-RULE")]
fn apply_grammar_rule(name: Symbol, op: Symbol, left: Option<&Value>) -> Res {
    let parser = current()?;
    let phrase = match left {
        Some(left) => super::grammar::led_rule(name).map(|rule| rule(&parser, op, Phrase::from_lisp(left))),
        None => super::grammar::nud_rule(name).map(|rule| rule(&parser, op)),
    };
    Ok(phrase.ok_or_else(|| merror!("parse: there is no rule ~M.", name))??.into_lisp())
}
