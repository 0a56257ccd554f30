//! Characters: their classes, order and code points.

use super::{Character, Text};
use crate::expr::merror;
use crate::lisp::data::characters::{downcase, upcase};
use crate::lisp::{FromValue, Res, Symbol, Value, apply, builtin, call, defvar, symbol};

defvar! {
    /// The space character.
    /// Example: cint(space) => 32
    "$SPACE" = "\" \"";
    /// The tab character.
    /// Example: cint(tab) => 9
    "$TAB" = "\"\t\"";
    /// Has no effect: strings always hold Unicode characters.
    /// Example: us_ascii_only => false
    "$US_ASCII_ONLY" = "nil";
}

type Class = fn(Character) -> bool;

/// The built-in test of a character that has this name.
pub(super) fn class_named(name: Symbol) -> Option<Class> {
    let classes: [(Symbol, Class); 8] = [
        (symbol!("$CONSTITUENT"), is_constituent),
        (symbol!("$ALPHACHARP"), is_letter),
        (symbol!("$DIGITCHARP"), is_digit),
        (symbol!("$ALPHANUMERICP"), is_letter_or_digit),
        (symbol!("$LOWERCASEP"), is_lower_case),
        (symbol!("$UPPERCASEP"), is_upper_case),
        (symbol!("$CHARP"), |_| true),
        (symbol!("$CHARACTERP"), |_| true),
    ];
    classes.into_iter().find(|&(known, _)| known == name).map(|(_, test)| test)
}

/// `charp(x)`
/// Whether `x` is a character: a string of length 1.
/// Example: [charp("é"), charp("ab"), charp(a)] => [true,false,false]
#[apply(builtin!)]
#[defun("$CHARP")]
fn is_character(object: &Value) -> bool {
    Character::from_value(object).is_some()
}

/// `lcharp(x)`
/// Whether `x` is a character of Lisp, which is not a string.
/// Example: lcharp("a") => false
#[apply(builtin!)]
#[defun("$LCHARP")]
fn is_lisp_character(object: &Value) -> bool {
    object.as_char().is_some()
}

/// `alphacharp(char)`
/// Whether a character is a letter, of any script.
/// Example: [alphacharp("ü"), alphacharp("1")] => [true,false]
#[apply(builtin!)]
#[defun("$ALPHACHARP")]
fn is_letter(c: Character) -> bool {
    c.0.is_alphabetic()
}

/// `digitcharp(char)`
/// Whether a character is one of the digits 0 to 9.
/// Example: [digitcharp("7"), digitcharp("a")] => [true,false]
#[apply(builtin!)]
#[defun("$DIGITCHARP")]
fn is_digit(c: Character) -> bool {
    c.0.is_ascii_digit()
}

/// `alphanumericp(char)`
/// Whether a character is a letter or one of the digits 0 to 9.
/// Example: [alphanumericp("7"), alphanumericp("-")] => [true,false]
#[apply(builtin!)]
#[defun("$ALPHANUMERICP")]
fn is_letter_or_digit(c: Character) -> bool {
    is_letter(c) || is_digit(c)
}

/// `lowercasep(char)`
/// Whether a character is a lower-case letter.
/// Example: [lowercasep("é"), lowercasep("E")] => [true,false]
#[apply(builtin!)]
#[defun("$LOWERCASEP")]
fn is_lower_case(c: Character) -> bool {
    c.0.is_lowercase()
}

/// `uppercasep(char)`
/// Whether a character is an upper-case letter.
/// Example: [uppercasep("Σ"), uppercasep("s")] => [true,false]
#[apply(builtin!)]
#[defun("$UPPERCASEP")]
fn is_upper_case(c: Character) -> bool {
    c.0.is_uppercase()
}

/// `constituent(char)`
/// Whether a character is visible: neither white space nor a control character.
/// Example: [constituent("+"), constituent(" ")] => [true,false]
#[apply(builtin!)]
#[defun("$CONSTITUENT")]
pub(super) fn is_constituent(c: Character) -> bool {
    !c.0.is_whitespace() && !c.0.is_control()
}

/// `cequal(a, b)`
/// Whether two characters are the same.
/// Example: cequal("a", "a") => true
#[apply(builtin!)]
#[defun("$CEQUAL")]
fn is_same(a: Character, b: Character) -> bool {
    a.0 == b.0
}

/// `cequalignore(a, b)`
/// Like `cequal`, without regard to case.
/// Example: cequalignore("a", "A") => true
#[apply(builtin!)]
#[defun("$CEQUALIGNORE")]
fn is_same_in_any_case(a: Character, b: Character) -> bool {
    caseless(a.0) == caseless(b.0)
}

/// `clessp(a, b)`
/// Whether the first character has the smaller code point.
/// Example: clessp("B", "a") => true
#[apply(builtin!)]
#[defun("$CLESSP")]
fn is_before(a: Character, b: Character) -> bool {
    a.0 < b.0
}

/// `clesspignore(a, b)`
/// Like `clessp`, without regard to case.
/// Example: clesspignore("a", "B") => true
#[apply(builtin!)]
#[defun("$CLESSPIGNORE")]
fn is_before_in_any_case(a: Character, b: Character) -> bool {
    caseless(a.0) < caseless(b.0)
}

/// `cgreaterp(a, b)`
/// Whether the first character has the larger code point.
/// Example: cgreaterp("a", "B") => true
#[apply(builtin!)]
#[defun("$CGREATERP")]
fn is_after(a: Character, b: Character) -> bool {
    a.0 > b.0
}

/// `cgreaterpignore(a, b)`
/// Like `cgreaterp`, without regard to case.
/// Example: cgreaterpignore("B", "a") => true
#[apply(builtin!)]
#[defun("$CGREATERPIGNORE")]
fn is_after_in_any_case(a: Character, b: Character) -> bool {
    caseless(a.0) > caseless(b.0)
}

/// The character that stands for `c` and its other case.
pub(super) fn caseless(c: char) -> char {
    upcase(c)
}

/// The other case of `c`, if it has one.
pub(super) fn other_case(c: char) -> char {
    if c.is_lowercase() { upcase(c) } else { downcase(c) }
}

/// `cint(char)`
/// The Unicode code point of a character.
/// Example: cint("€") => 8364
#[apply(builtin!)]
#[defun("$CINT")]
fn code_point(c: Character) -> i64 {
    u32::from(c.0).into()
}

/// `ascii(n)`
/// The character with the code `n`, from 0 to 127. See `unicode` for the others.
/// Example: ascii(65) => "A"
#[apply(builtin!)]
#[defun("$ASCII")]
fn ascii(code: &Value) -> Res<Character> {
    let character = with_code_point(code).filter(char::is_ascii).map(Character);
    character.ok_or_else(|| merror!("ascii: argument must be an integer from 0 to 127; found: ~M", code))
}

pub(super) fn with_code_point(code: &Value) -> Option<char> {
    char::from_u32(code.as_fixnum()?.try_into().ok()?)
}

/// `unicode(n)`, `unicode(name)`
/// The character with a code point or a Unicode name, or `false` if there is none.
/// Example: [unicode(955), unicode("euro sign")] => ["λ","€"]
#[apply(builtin!)]
#[defun("$UNICODE")]
fn unicode(key: &Value) -> Res<Option<Character>> {
    let character = match Text::from_value(key).map(|name| name.iter().collect::<String>()) {
        Some(name) => call(symbol!("NAME-CHAR"), std::slice::from_ref(key))?.as_char().or_else(|| with_name(&name)),
        None if key.is_integer() => with_code_point(key),
        None => return Err(merror!("unicode: argument must be an integer or a string; found: ~M", key)),
    };
    Ok(character.map(Character))
}

fn with_name(name: &str) -> Option<char> {
    const LONGEST_NAME: usize = 88;
    let is_plausible = name.is_ascii() && name.len() <= LONGEST_NAME && name.starts_with(char::is_alphabetic);
    is_plausible.then(|| unicode_names2::character(&name.replace('_', " ")))?
}

/// `adjust_external_format()`
/// Says that text is read and written as UTF-8, and returns `false`, since nothing changes.
/// Example: adjust_external_format() => false
#[apply(builtin!)]
#[defun("$ADJUST_EXTERNAL_FORMAT")]
fn adjust_external_format() -> Res<bool> {
    crate::lisp::io::write_standard("The external format is UTF-8 and has not been changed.\n").map(|()| false)
}
