//! Tokens: numbers and symbols.

use rug::{Integer, Rational};

use super::{Item, Reader, is_whitespace};
use crate::lisp::package::Access;
use crate::lisp::{NIL, Package, Res, Value};

pub(super) struct Token {
    /// The characters, with those that were not escaped in upper case.
    pub text: String,
    escaped: bool,
    /// The positions of the first and the last package marker.
    colons: Option<(usize, usize)>,
}

pub(super) fn ends_token(c: char) -> bool {
    matches!(c, '(' | ')' | '\'' | '"' | ';' | '`' | ',') || is_whitespace(c)
}

fn integer(text: &str, radix: u32) -> Option<Integer> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_integer = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    is_integer.then(|| Integer::from_str_radix(text, radix as i32).ok())?
}

fn float(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['E', 'D', 'F', 'S', 'L']).map_or((text, None), |(m, e)| (m, Some(e)));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_float = whole.bytes().chain(fraction.bytes()).all(|c| c.is_ascii_digit())
        && (!fraction.is_empty() || (!whole.is_empty() && exponent.is_some()));
    is_float.then(|| format!("{mantissa}e{}", exponent.unwrap_or("0")).parse().ok())?
}

impl Reader<'_> {
    pub(super) fn token(&mut self, first: char) -> Res<Token> {
        let line = self.source.line();
        let mut token = Token { text: String::new(), escaped: false, colons: None };
        let (mut c, mut in_bars) = (first, false);
        loop {
            match c {
                '\\' => {
                    token.escaped = true;
                    token.text.push(self.required_char("a symbol", line)?);
                }
                '|' => (token.escaped, in_bars) = (true, !in_bars),
                _ if in_bars => token.text.push(c),
                ':' => {
                    let here = token.text.len();
                    token.colons = Some((token.colons.map_or(here, |(first, _)| first), here));
                    token.text.push(c);
                }
                _ => token.text.push(c.to_ascii_uppercase()),
            }
            if !in_bars && self.source.peek()?.is_none_or(ends_token) {
                return Ok(token);
            }
            c = self.required_char("a symbol", line)?;
        }
    }

    pub(super) fn atom(&mut self, first: char) -> Res<Item> {
        let token = self.token(first)?;
        if self.suppressed {
            return Ok(Item::Form(NIL));
        }
        if !token.escaped {
            if token.text == "." {
                return Ok(Item::Dot);
            }
            if let Some(number) = self.number(&token.text, self.radix)? {
                return Ok(Item::Form(number));
            }
        }
        self.symbol(&token).map(Item::Form)
    }

    pub(super) fn number(&self, text: &str, radix: u32) -> Res<Option<Value>> {
        if !text.starts_with(|c: char| c.is_digit(radix.max(10)) || matches!(c, '+' | '-' | '.')) {
            return Ok(None);
        }
        if let Ok(small) = i64::from_str_radix(text, radix) {
            return Ok(Some(small.into()));
        }
        if let Some(whole) = integer(text, radix).or_else(|| integer(text.strip_suffix('.')?, 10)) {
            return Ok(Some(whole.into()));
        }
        if let Some((above, below)) = text.split_once('/').filter(|(_, below)| !below.starts_with(['+', '-'])) {
            return match integer(above, radix).zip(integer(below, radix)) {
                Some((_, below)) if below == 0 => Err(self.fail(format!("the ratio {text} divides by zero"))),
                parts => Ok(parts.map(|parts| Value::ratio(Rational::from(parts)))),
            };
        }
        match float(text) {
            Some(number) if number.is_infinite() => Err(self.fail(format!("{text} is too large for a float"))),
            number => Ok(number.map(Value::from)),
        }
    }

    fn symbol(&self, token: &Token) -> Res {
        let text = token.text.as_str();
        let Some((first, last)) = token.colons else { return Ok(self.package.intern(text).into()) };
        if last > first + 1 {
            return Err(self.fail(format!("too many colons in {text}")));
        }
        let (prefix, name) = (&text[..first], &text[last + 1..]);
        let package = if prefix.is_empty() { Some(Package::KEYWORD) } else { Package::named(prefix) };
        let package = package.ok_or_else(|| self.fail(format!("there is no package {prefix} for {text}")))?;
        if first < last || package == Package::KEYWORD || package == self.package {
            return Ok(package.intern(name).into());
        }
        match package.find(name) {
            Some((symbol, Access::External)) => Ok(symbol.into()),
            _ => Err(self.fail(format!("the package {prefix} does not export {name}"))),
        }
    }
}
