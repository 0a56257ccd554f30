//! Characters: their classes, cases, codes and names.

use std::cmp::Ordering;

use super::family;
use crate::lisp::{Res, Value, apply, builtin, type_error};

const NAMES: [(char, &str); 14] = [
    (' ', "Space"),
    ('\n', "Newline"),
    ('\t', "Tab"),
    ('\r', "Return"),
    ('\x0c', "Page"),
    ('\x08', "Backspace"),
    ('\x7f', "Rubout"),
    ('\0', "Nul"),
    ('\x1b', "Esc"),
    ('\x07', "Bel"),
    ('\n', "Linefeed"),
    ('\0', "Null"),
    ('\x1b', "Escape"),
    ('\x7f', "Delete"),
];

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

/// The upper case of `c`, if the two cases map to each other.
#[inline]
pub fn upcase(c: char) -> char {
    if c.is_ascii() {
        c.to_ascii_uppercase()
    } else {
        only(c.to_uppercase()).filter(|upper| only(upper.to_lowercase()) == Some(c)).unwrap_or(c)
    }
}

/// The lower case of `c`, if the two cases map to each other.
#[inline]
pub fn downcase(c: char) -> char {
    if c.is_ascii() {
        c.to_ascii_lowercase()
    } else {
        only(c.to_lowercase()).filter(|lower| only(lower.to_uppercase()) == Some(c)).unwrap_or(c)
    }
}

family! { (c: char) -> Value;
    "The Unicode code point." "CHAR-CODE" "CHAR-INT" char_code => (c as usize).into();
    "The upper case." "CHAR-UPCASE" char_upcase => upcase(c).into();
    "The lower case." "CHAR-DOWNCASE" char_downcase => downcase(c).into();
    "Whether it is a letter." "ALPHA-CHAR-P" is_alphabetic => c.is_alphabetic().into();
    "Whether it is a letter or a digit." "ALPHANUMERICP" is_alphanumeric => c.is_alphanumeric().into();
    "Whether it is upper case." "UPPER-CASE-P" is_upper_case => (downcase(c) != c).into();
    "Whether it is lower case." "LOWER-CASE-P" is_lower_case => (upcase(c) != c).into();
    "Whether it has two cases." "BOTH-CASE-P" has_cases => (upcase(c) != downcase(c)).into();
    "Whether it prints as a mark or a space." "GRAPHIC-CHAR-P" is_graphic => (!c.is_control()).into();
    "Whether it is printable ASCII or a newline." "STANDARD-CHAR-P" is_standard => matches!(c, ' '..='~' | '\n').into();
    "The name of a character that does not print as a mark." "CHAR-NAME" char_name => {
        let name = NAMES.iter().find(|entry| entry.0 == c).map(|entry| entry.1.to_string());
        name.or_else(|| c.is_control().then(|| format!("U+{:04X}", c as u32))).into()
    };
}

/// The character with a name such as `Space` or `U+3B1`.
#[apply(builtin!)]
#[defun("NAME-CHAR")]
fn name_char(name: super::strings::Designator) -> Option<char> {
    let name = name.0.iter().collect::<String>().to_uppercase();
    let coded = || char::from_u32(u32::from_str_radix(name.strip_prefix('U')?, 16).ok()?);
    NAMES.iter().find(|entry| entry.1.eq_ignore_ascii_case(&name)).map(|entry| entry.0).or_else(coded)
}

/// The character with a Unicode code point.
#[apply(builtin!)]
#[defun("CODE-CHAR")]
fn code_char(code: usize) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

pub(super) fn checked_radix(who: &str, radix: Option<usize>) -> Res<u32> {
    match radix.unwrap_or(10) {
        radix @ 2..=36 => Ok(radix as u32),
        other => Err(type_error(who, "a radix from 2 to 36", &other.into())),
    }
}

/// The weight of a digit, or `nil`.
#[apply(builtin!)]
#[defun("DIGIT-CHAR-P")]
fn digit_weight(c: char, radix: Option<usize>) -> Res<Option<i64>> {
    Ok(c.to_digit(checked_radix("digit-char-p", radix)?).map(i64::from))
}

/// The digit with a weight, or `nil`.
#[apply(builtin!)]
#[defun("DIGIT-CHAR")]
fn digit_char(weight: usize, radix: Option<usize>) -> Res<Option<char>> {
    let radix = checked_radix("digit-char", radix)?;
    Ok(weight.try_into().ok().and_then(|weight| char::from_digit(weight, radix)).map(upcase))
}

#[inline]
fn ordered(first: char, others: &[Value], fold: fn(char) -> char, wanted: fn(Ordering) -> bool) -> Res<bool> {
    let (mut previous, mut holds) = (fold(first), true);
    for other in others {
        let next = fold(other.as_char().ok_or_else(|| type_error("character comparison", "a character", other))?);
        holds &= wanted(previous.cmp(&next));
        previous = next;
    }
    Ok(holds)
}

fn distinct(first: char, others: &[Value], fold: fn(char) -> char) -> Res<bool> {
    let mut all: Vec<char> = others.iter().filter_map(Value::as_char).chain([first]).map(fold).collect();
    all.sort_unstable();
    Ok(ordered(first, others, fold, Ordering::is_ne)? && all.windows(2).all(|pair| pair[0] != pair[1]))
}

family! { (c: char, others: &[Value]) -> Res<bool>;
    "Whether all are the same." "CHAR=" same => ordered(c, others, |c| c, Ordering::is_eq);
    "Whether no two are the same." "CHAR/=" different => distinct(c, others, |c| c);
    "Whether they increase." "CHAR<" less => ordered(c, others, |c| c, Ordering::is_lt);
    "Whether they decrease." "CHAR>" greater => ordered(c, others, |c| c, Ordering::is_gt);
    "Whether they never decrease." "CHAR<=" not_greater => ordered(c, others, |c| c, Ordering::is_le);
    "Whether they never increase." "CHAR>=" not_less => ordered(c, others, |c| c, Ordering::is_ge);
    "As `char=`, ignoring case." "CHAR-EQUAL" folded_same => ordered(c, others, downcase, Ordering::is_eq);
    "As `char/=`, ignoring case." "CHAR-NOT-EQUAL" folded_different => distinct(c, others, downcase);
    "As `char<`, ignoring case." "CHAR-LESSP" folded_less => ordered(c, others, downcase, Ordering::is_lt);
    "As `char>`, ignoring case." "CHAR-GREATERP" folded_greater => ordered(c, others, downcase, Ordering::is_gt);
    "As `char<=`, ignoring case." "CHAR-NOT-GREATERP" folded_not_greater =>
        ordered(c, others, downcase, Ordering::is_le);
    "As `char>=`, ignoring case." "CHAR-NOT-LESSP" folded_not_less => ordered(c, others, downcase, Ordering::is_ge);
}
