//! Parses a control string into a tree of directives.

use smallvec::SmallVec;

use crate::lisp::{NIL, Res, Unwind, Value, checkpoint, error};

pub enum Piece<'a> {
    Text(&'a str),
    Directive(Directive<'a>),
}

pub enum Parameter {
    /// An integer, a character, or `NIL` if it was left out.
    Given(Value),
    /// `V`: the next argument.
    Argument,
    /// `#`: the number of arguments left.
    Remaining,
}

pub struct Directive<'a> {
    /// The directive's character, in upper case.
    pub letter: char,
    pub parameters: SmallVec<[Parameter; 2]>,
    pub colon: bool,
    pub at: bool,
    /// The function of `~/name/`.
    pub name: &'a str,
    /// The contents of a bracketing directive.
    pub clauses: Vec<Clause<'a>>,
}

/// A part of a bracketing directive.
pub struct Clause<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// The `~;` or the closing directive that follows it.
    pub end: Directive<'a>,
}

#[cold]
pub fn format_error(control: &str, complaint: &str) -> Unwind {
    error(format!("format: {complaint} in {:?}", Value::from(control)))
}

/// Puts `~:_` after each space of the text in `pieces`.
fn fill_paragraph(pieces: &mut Vec<Piece>) {
    for piece in std::mem::take(pieces) {
        let Piece::Text(text) = piece else {
            pieces.push(piece);
            continue;
        };
        for word in text.split_inclusive(' ') {
            pieces.push(Piece::Text(word));
            if word.ends_with(' ') {
                let (parameters, clauses) = Default::default();
                pieces.push(Piece::Directive(Directive {
                    letter: '_',
                    parameters,
                    colon: true,
                    at: false,
                    name: "",
                    clauses,
                }));
            }
        }
    }
}

struct Parser<'a> {
    control: &'a str,
    rest: &'a str,
}

pub fn parse(control: &str) -> Res<Vec<Piece<'_>>> {
    match (Parser { control, rest: control }).pieces()? {
        (pieces, None) => Ok(pieces),
        (_, Some(end)) => Err(format_error(control, &format!("~{} has nothing to end", end.letter))),
    }
}

impl<'a> Parser<'a> {
    fn take(&mut self) -> Res<char> {
        let mut characters = self.rest.chars();
        let next = characters.next().ok_or_else(|| format_error(self.control, "the last directive is unfinished"))?;
        self.rest = characters.as_str();
        Ok(next)
    }

    fn skip(&mut self, expected: &[char]) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    /// The pieces up to the end, or up to a directive that ends a clause.
    fn pieces(&mut self) -> Res<(Vec<Piece<'a>>, Option<Directive<'a>>)> {
        checkpoint()?;
        let mut pieces = Vec::new();
        loop {
            let (text, rest) = self.rest.split_at(self.rest.find('~').unwrap_or(self.rest.len()));
            self.rest = rest;
            pieces.extend((!text.is_empty()).then_some(Piece::Text(text)));
            if !self.skip(&['~']) {
                return Ok((pieces, None));
            }
            let mut directive = self.directive()?;
            match directive.letter {
                ';' | ')' | ']' | '}' | '>' => return Ok((pieces, Some(directive))),
                '\n' => {
                    pieces.extend(directive.at.then_some(Piece::Text("\n")));
                    if !directive.colon {
                        self.rest = self.rest.trim_start_matches([' ', '\t']);
                    }
                    continue;
                }
                '/' => {
                    let split = self.rest.split_once('/');
                    (directive.name, self.rest) = split.ok_or_else(|| format_error(self.control, "~/ has no end"))?;
                }
                '(' => directive.clauses = self.clauses(')')?,
                '[' => directive.clauses = self.clauses(']')?,
                '{' => directive.clauses = self.clauses('}')?,
                '<' => {
                    directive.clauses = self.clauses('>')?;
                    if directive.clauses.last().is_some_and(|last| last.end.colon && last.end.at) {
                        let body = usize::from(directive.clauses.len() > 1);
                        fill_paragraph(&mut directive.clauses[body].pieces);
                    }
                }
                _ => {}
            }
            pieces.push(Piece::Directive(directive));
        }
    }

    fn clauses(&mut self, closer: char) -> Res<Vec<Clause<'a>>> {
        let mut clauses = Vec::new();
        loop {
            let (pieces, end) = self.pieces()?;
            let end = end.filter(|end| end.letter == closer || (end.letter == ';' && matches!(closer, ']' | '>')));
            let end = end.ok_or_else(|| format_error(self.control, &format!("~{closer} is missing")))?;
            let is_last = end.letter == closer;
            clauses.push(Clause { pieces, end });
            if is_last {
                return Ok(clauses);
            }
        }
    }

    fn parameter(&mut self) -> Res<Option<Parameter>> {
        let sign = usize::from(self.rest.starts_with(['+', '-']));
        let digits = self.rest[sign..].bytes().take_while(u8::is_ascii_digit).count();
        Ok(Some(if digits > 0 {
            let (number, rest) = self.rest.split_at(sign + digits);
            self.rest = rest;
            let number: i64 = number.parse().map_err(|_| format_error(self.control, "a parameter is too large"))?;
            Parameter::Given(number.into())
        } else if self.skip(&['\'']) {
            Parameter::Given(self.take()?.into())
        } else if self.skip(&['v', 'V']) {
            Parameter::Argument
        } else if self.skip(&['#']) {
            Parameter::Remaining
        } else {
            return Ok(None);
        }))
    }

    fn directive(&mut self) -> Res<Directive<'a>> {
        let mut parameters = SmallVec::new();
        loop {
            let parameter = self.parameter()?;
            if !self.skip(&[',']) {
                parameters.extend(parameter);
                break;
            }
            parameters.push(parameter.unwrap_or(Parameter::Given(NIL)));
        }
        let (mut colon, mut at) = (false, false);
        loop {
            match self.take()?.to_ascii_uppercase() {
                ':' => colon = true,
                '@' => at = true,
                letter => return Ok(Directive { letter, parameters, colon, at, name: "", clauses: Vec::new() }),
            }
        }
    }
}
