//! Prints numbers, characters, strings and symbols.

use rug::Integer;

use super::{Case, Printer};
use crate::lisp::package::Access;
use crate::lisp::{Object, Res, Symbol, Value};

/// The fewest decimal digits that identify the magnitude of a finite float, and the power of ten
/// by which `0.digits` is multiplied.
pub fn shortest_digits(number: f64) -> (String, i32) {
    let text = format!("{:e}", number.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0) + 1)
}

/// A float as Lisp prints it: `0.001`, `1234567.0`, `1.0e7`.
pub fn float_to_string(number: f64) -> String {
    if number.is_nan() {
        return "#<DOUBLE-FLOAT quiet NaN>".to_owned();
    }
    if number.is_infinite() {
        return format!("#<DOUBLE-FLOAT {} infinity>", if number > 0.0 { "positive" } else { "negative" });
    }
    let is_plain = number == 0.0 || (1e-3..1e7).contains(&number.abs());
    let mut text = if is_plain { format!("{number}") } else { format!("{number:e}") };
    if !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}

/// The digits of an integer in a base from 2 to 36, after its sign.
pub fn integer_to_string(integer: &Integer, base: u32) -> String {
    let mut text = integer.to_string_radix(base as i32);
    text.make_ascii_uppercase();
    text
}

const CONTROL_NAMES: &str = "Nul Soh Stx Etx Eot Enq Ack Bel Backspace Tab Newline Vt Page Return So Si \
    Dle Dc1 Dc2 Dc3 Dc4 Nak Syn Etb Can Em Sub Esc Fs Gs Rs Us Space";

/// The name of a character that cannot be seen.
pub fn character_name(c: char) -> Option<&'static str> {
    if c == '\x7f' { Some("Rubout") } else { CONTROL_NAMES.split(' ').nth(c as usize) }
}

/// Whether the reader would take `name` for a number.
fn looks_numeric(name: &str, base: u32) -> bool {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let is_digits = |text: &str, base: u32| !text.is_empty() && text.chars().all(|c| c.is_digit(base));
    let name = unsigned(name);
    let (mantissa, exponent) = name.split_once(['E', 'D', 'F', 'S', 'L']).unwrap_or((name, "0"));
    name.splitn(2, '/').all(|part| is_digits(part, base))
        || (is_digits(&mantissa.replacen('.', "", 1), 10) && is_digits(unsigned(exponent), 10))
}

fn needs_bars(name: &str, base: u32) -> bool {
    name.chars().any(|c| c.is_lowercase() || c.is_whitespace() || c.is_control() || "()'\"`,;:|\\#".contains(c))
        || name.chars().all(|c| c == '.')
        || looks_numeric(name, base)
}

impl Printer {
    pub(super) fn atom(&mut self, value: &Value) -> Res<()> {
        if let Some(symbol) = value.as_symbol() {
            self.symbol(symbol);
        } else if let Some(integer) = value.as_integer() {
            self.rational(&integer, None);
        } else if let Some(number) = value.as_float() {
            self.text.push_str(&float_to_string(number));
        } else if let Some(c) = value.as_char() {
            self.character(c);
        } else if let Some(Object::Ratio(ratio)) = value.as_object() {
            self.rational(ratio.numer(), Some(ratio.denom()));
        } else if let Some(text) = value.text() {
            self.string(&text);
        } else {
            return self.other(value);
        }
        Ok(())
    }

    fn rational(&mut self, numerator: &Integer, denominator: Option<&Integer>) {
        let base = self.settings.base;
        let has_point = self.settings.radix && base == 10 && denominator.is_none();
        match base {
            _ if has_point || !self.settings.radix => {}
            2 => self.text.push_str("#b"),
            8 => self.text.push_str("#o"),
            16 => self.text.push_str("#x"),
            _ => self.text.push_str(&format!("#{base}r")),
        }
        self.text.push_str(&integer_to_string(numerator, base));
        self.text.extend(has_point.then_some('.'));
        if let Some(denominator) = denominator {
            self.text.push('/');
            self.text.push_str(&integer_to_string(denominator, base));
        }
    }

    fn character(&mut self, c: char) {
        if self.settings.escape {
            self.text.push_str("#\\");
        }
        match character_name(c).filter(|_| self.settings.escape && c != ' ') {
            Some(name) => self.text.push_str(name),
            None => self.text.push(c),
        }
    }

    pub(super) fn string(&mut self, text: &str) {
        if self.settings.escape { self.quoted(text, '"') } else { self.text.push_str(text) }
    }

    fn quoted(&mut self, text: &str, quote: char) {
        self.text.push(quote);
        for c in text.chars() {
            self.text.extend((c == quote || c == '\\').then_some('\\'));
            self.text.push(c);
        }
        self.text.push(quote);
    }

    pub(super) fn symbol(&mut self, symbol: Symbol) {
        let name = symbol.name();
        let is_accessible = || self.package.find(&name).is_some_and(|(found, _)| found == symbol);
        match symbol.package() {
            _ if !self.settings.escape => {}
            _ if symbol.is_keyword() => self.text.push(':'),
            None if self.settings.gensym => self.text.push_str("#:"),
            Some(home) if !is_accessible() => {
                self.name(&home.name());
                self.text.push_str(if matches!(home.find(&name), Some((_, Access::External))) { ":" } else { "::" });
            }
            _ => {}
        }
        self.name(&name);
    }

    pub(super) fn name(&mut self, name: &str) {
        if self.settings.escape && needs_bars(name, self.settings.base) {
            return self.quoted(name, '|');
        }
        let mut starts_word = true;
        for c in name.chars() {
            match self.settings.case {
                Case::Upper => self.text.push(c),
                Case::Capitalized if starts_word => self.text.push(c),
                Case::Capitalized | Case::Lower => self.text.extend(c.to_lowercase()),
            }
            starts_word = !c.is_alphanumeric();
        }
    }
}
