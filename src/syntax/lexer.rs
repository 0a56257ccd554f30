//! Maxima's tokens. A name or an operator is a symbol; a number or a string is itself.
//!
//! The text of a whole statement is taken from its source first, so an error in it leaves the
//! source at the start of the next one.

use std::cell::RefCell;

use rug::Integer;

use super::operators::getalias;
use crate::expr::{invert_case, maxima_symbol, merror};
use crate::lisp::source::Source;
use crate::lisp::{Package, Res, Symbol, Unwind, Value, apply, builtin, call, intern, symbol};

/// The built-in tokens of several characters that are not names.
const COMPOUND_TOKENS: [&str; 10] = ["::=", "::", ":=", "**", "^^", "<=", ">=", "!!", "''", "&&"];

/// The most characters that an error shows on either side of its place.
const EXCERPT_RADIUS: usize = 60;

thread_local! {
    /// The spellings of users' operators that are not names.
    static USER_TOKENS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    /// The characters that have been declared alphabetic.
    static ALPHABET: RefCell<Vec<char>> = const { RefCell::new(Vec::new()) };
}

/// Whether a name can start with `c`.
#[apply(builtin!)]
#[defun("ALPHABETP")]
pub fn is_alphabetic(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c, '_' | '%')
        || (!c.is_ascii() && !c.is_whitespace())
        || ALPHABET.with_borrow(|alphabet| alphabet.contains(&c))
}

/// Whether a name can go on with `c`.
pub fn is_name_char(c: char) -> bool {
    c.is_ascii_digit() || is_alphabetic(c)
}

/// Lets the characters of `text` be part of names.
#[apply(builtin!)]
#[defun("DECLARE-ALPHABETIC")]
fn declare_alphabetic(text: String) {
    ALPHABET.with_borrow_mut(|alphabet| alphabet.extend(text.chars()));
}

/// Undoes `declare-alphabetic`.
#[apply(builtin!)]
#[defun("REMOVE-ALPHABETIC")]
fn remove_alphabetic(text: String) {
    ALPHABET.with_borrow_mut(|alphabet| alphabet.retain(|&c| !text.contains(c)));
}

/// Makes `spelling` read as one token, and returns that token.
#[apply(builtin!)]
#[defun("DEFINE-SYMBOL")]
fn define_symbol(spelling: String) -> Value {
    let token = maxima_symbol(&spelling);
    if !spelling.chars().all(is_name_char) {
        undefine_symbol(spelling.clone());
        USER_TOKENS.with_borrow_mut(|tokens| tokens.push(spelling));
    }
    token.into()
}

/// Undoes `define-symbol`.
#[apply(builtin!)]
#[defun("UNDEFINE-SYMBOL")]
fn undefine_symbol(spelling: String) {
    USER_TOKENS.with_borrow_mut(|tokens| tokens.retain(|token| *token != spelling));
}

/// The text up to and including the next terminator, and whether there was one.
pub fn statement_text(source: &mut dyn Source) -> Res<(String, bool)> {
    let (mut text, mut in_string, mut comments) = (String::new(), false, 0usize);
    while let Some(c) = source.next()? {
        text.push(c);
        match c {
            '/' if !in_string && source.peek()? == Some('*') => {
                text.extend(source.next()?);
                comments += 1;
            }
            '*' if comments > 0 && source.peek()? == Some('/') => {
                text.extend(source.next()?);
                comments -= 1;
            }
            _ if comments > 0 => {}
            '\\' => text.extend(source.next()?),
            '"' => in_string = !in_string,
            ';' | '$' if !in_string => return Ok((text, true)),
            _ => {}
        }
    }
    Ok((text, false))
}

/// The tokens of a text.
#[derive(Clone, Default)]
pub struct Lexer {
    text: String,
    first_line: usize,
    position: usize,
    /// Where the latest token starts.
    start: usize,
}

impl Lexer {
    pub fn new(text: String, first_line: usize) -> Lexer {
        Lexer { text, first_line, position: 0, start: 0 }
    }

    /// The line of the latest token.
    pub fn line(&self) -> usize {
        self.first_line + self.text[..self.start].matches('\n').count()
    }

    /// The latest token as it was written.
    pub fn spelling(&self) -> &str {
        &self.text[self.start..self.position]
    }

    /// The error for a `problem` at the latest token.
    #[cold]
    pub fn error(&self, problem: &str) -> Unwind {
        let (before, after) = self.text.split_at(self.start);
        let mut before: Vec<char> = before.chars().rev().take_while(|&c| c != '\n').take(EXCERPT_RADIUS).collect();
        before.reverse();
        let margin: String = before.iter().map(|&c| if c == '\t' { c } else { ' ' }).collect();
        let after = after.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(EXCERPT_RADIUS);
        let excerpt: String = before.into_iter().chain(after).collect();
        merror!("~A", format!("incorrect syntax: {problem} (line {})\n{excerpt}\n{margin}^", self.line()))
    }

    fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn take_if(&mut self, accept: impl FnOnce(char) -> bool) -> Option<char> {
        let c = self.peek().filter(|&c| accept(c))?;
        self.position += c.len_utf8();
        Some(c)
    }

    fn skip(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// Skips backslashes that join two lines.
    #[inline]
    fn skip_continuations(&mut self) {
        while self.text.as_bytes().get(self.position) == Some(&b'\\')
            && (self.skip("\\\n") || self.skip("\\\r\n") || self.skip("\\\r"))
        {}
    }

    /// Whether only blanks and whole comments are left.
    pub fn is_blank(&mut self) -> bool {
        self.skip_blanks() && self.rest().is_empty()
    }

    /// Skips blanks and comments, and says whether every comment ended.
    fn skip_blanks(&mut self) -> bool {
        loop {
            self.skip_continuations();
            self.start = self.position;
            if self.skip("/*") {
                if !self.skip_comment() {
                    return false;
                }
            } else if self.take_if(|c| c.is_whitespace() || c == '\u{feff}').is_none() {
                return true;
            }
        }
    }

    fn skip_comment(&mut self) -> bool {
        let mut depth = 1;
        while depth > 0 {
            if self.skip("/*") {
                depth += 1;
            } else if self.skip("*/") {
                depth -= 1;
            } else if self.take_if(|_| true).is_none() {
                return false;
            }
        }
        true
    }

    /// The next token; `None` at the end.
    pub fn token(&mut self) -> Res<Option<Value>> {
        if !self.skip_blanks() {
            return Err(self.error("end of input inside a comment"));
        }
        let Some(first) = self.peek() else {
            self.start = self.text.trim_end().len();
            return Ok(None);
        };
        let is_fraction = first == '.' && self.rest()[1..].starts_with(|c: char| c.is_ascii_digit());
        let token = if first.is_ascii_digit() || is_fraction {
            self.number()?
        } else if let Some(operator) = self.operator(first) {
            getalias(&operator.into())
        } else if self.skip("\"") {
            self.string()?.into()
        } else if self.skip("?") {
            self.lisp_name()?
        } else if self.rest() == "\\" {
            return Err(self.error("end of input after a backslash"));
        } else {
            getalias(&maxima_symbol(&self.run(is_name_char)).into())
        };
        Ok(Some(token))
    }

    /// Takes the commonest operators, where nothing longer can start with them.
    fn plain_operator(&mut self, first: char) -> Option<Symbol> {
        let is_alone = !self.rest()[first.len_utf8()..].starts_with([first, '\\']);
        let token = match first {
            '+' => symbol!("$+"),
            '-' => symbol!("$-"),
            '/' => symbol!("$/"),
            '(' => symbol!("$("),
            ')' => symbol!("$)"),
            '[' => symbol!("$["),
            ']' => symbol!("$]"),
            ',' => symbol!("$,"),
            '*' if is_alone => symbol!("$*"),
            '^' if is_alone => symbol!("$^"),
            _ => return None,
        };
        self.position += 1;
        Some(token)
    }

    /// Takes the longest operator that starts here.
    fn operator(&mut self, first: char) -> Option<Symbol> {
        let mut buffer = [0; 4];
        let single = &*first.encode_utf8(&mut buffer);
        let is_operator = !is_alphabetic(first) && !matches!(first, '"' | '?' | '\\');
        if !USER_TOKENS.with_borrow(|tokens| tokens.iter().any(|token| token.starts_with(first))) {
            if !is_operator {
                return None;
            }
            if let Some(token) = self.plain_operator(first) {
                return Some(token);
            }
        }
        let (end, spelling) = USER_TOKENS.with_borrow(|tokens| {
            let built_in = is_operator.then(|| COMPOUND_TOKENS.into_iter().chain([single])).into_iter().flatten();
            let candidates = tokens.iter().map(String::as_str).chain(built_in).filter(|token| token.starts_with(first));
            let (end, token) = candidates.filter_map(|token| Some((self.end_of(token)?, token))).max()?;
            Some((end, token.to_owned()))
        })?;
        self.position = end;
        Some(maxima_symbol(&spelling))
    }

    /// Where `token` ends, if it starts here.
    fn end_of(&mut self, token: &str) -> Option<usize> {
        let start = self.position;
        let matches = token.chars().all(|wanted| {
            self.skip_continuations();
            self.take_if(|c| c == wanted).is_some()
        });
        let end = std::mem::replace(&mut self.position, start);
        matches.then_some(end)
    }

    /// A run of characters that are accepted or escaped.
    fn run(&mut self, accept: impl Fn(char) -> bool) -> String {
        let mut run = String::new();
        loop {
            self.skip_continuations();
            let next = if self.skip("\\") { self.take_if(|_| true) } else { self.take_if(&accept) };
            let Some(c) = next else { return run };
            run.push(c);
        }
    }

    fn string(&mut self) -> Res<String> {
        let text = self.run(|c| c != '"');
        if self.skip("\"") { Ok(text) } else { Err(self.error("end of input inside a string")) }
    }

    fn lisp_name(&mut self) -> Res {
        if self.skip("\"") {
            return Ok(self.string()?.into());
        }
        let is_keyword = self.skip(":");
        let mut name = invert_case(&self.run(is_name_char));
        if name.is_empty() {
            name = self.run(|c| "+-*/<=>".contains(c));
        }
        if name.is_empty() {
            return Err(self.error("a Lisp name must follow ?"));
        }
        Ok(if is_keyword { Package::KEYWORD.intern(&name) } else { intern(&name) }.into())
    }

    fn digits(&mut self, radix: u32) -> String {
        let mut digits = String::new();
        loop {
            self.skip_continuations();
            let Some(c) = self.take_if(|c| c.is_digit(radix)) else { return digits };
            digits.push(c);
        }
    }

    /// Takes a decimal integer that fits a machine word, if no more of a number can follow it.
    fn small_integer(&mut self) -> Option<i64> {
        let (digits, after) = self.rest().split_at(self.rest().bytes().take_while(u8::is_ascii_digit).count());
        let goes_on = after.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '.' | '\\'));
        let integer = digits.parse().ok().filter(|_| !goes_on)?;
        self.position += digits.len();
        Some(integer)
    }

    fn number(&mut self) -> Res {
        let base = radix(symbol!("*READ-BASE*").value_or_nil());
        if let Some(integer) = (base == 10).then(|| self.small_integer()).flatten() {
            return Ok(integer.into());
        }
        let whole = self.digits(base.max(10));
        let has_point = self.skip(".");
        let fraction = if has_point { self.digits(10) } else { String::new() };
        let marker = self.take_if(|c| "eEdDfFsSlLbB".contains(c));
        if marker.is_none() && fraction.is_empty() {
            if !has_point && !whole.chars().all(|c| c.is_digit(base)) {
                return Ok(crate::expr::maxima_symbol(&whole).into());
            }
            return self.integer(&whole, if has_point { 10 } else { base });
        }
        let exponent = if marker.is_some() { self.exponent()? } else { "0".to_owned() };
        if matches!(marker, Some('b' | 'B')) {
            let scale = exponent.parse::<i32>().map_err(|_| self.error("the exponent is too large"))?;
            let mantissa = self.integer(&format!("{whole}{fraction}"), 10)?;
            let scale = i64::from(scale) - fraction.len() as i64;
            return call(symbol!("BIGFLOAT-FROM-DECIMAL"), &[mantissa, scale.into()]);
        }
        match format!("0{whole}.{fraction}0e{exponent}").parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number.into()),
            Ok(_) => Err(self.error("the number is too large for a float")),
            Err(_) => Err(self.error("a float must be written in decimal")),
        }
    }

    fn exponent(&mut self) -> Res<String> {
        self.skip_continuations();
        let sign = self.take_if(|c| matches!(c, '+' | '-')).unwrap_or('+');
        let digits = self.digits(10);
        if digits.is_empty() {
            Err(self.error("incomplete number; missing exponent?"))
        } else {
            Ok(format!("{sign}{digits}"))
        }
    }

    fn integer(&self, digits: &str, radix: u32) -> Res {
        i64::from_str_radix(digits, radix)
            .map(Value::from)
            .or_else(|_| Integer::from_str_radix(digits, radix as i32).map(Value::from))
            .map_err(|_| self.error("a number with a point must be written in decimal"))
    }
}

/// The base that the value of `ibase` or `obase` stands for.
pub fn radix(base: Value) -> u32 {
    base.as_fixnum().filter(|base| (2..=36).contains(base)).map_or(10, |base| base as u32)
}
