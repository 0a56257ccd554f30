//! Comparing strings, and finding and replacing parts of them.

use super::characters::caseless;
use super::{Character, LONGEST_STRING, Text, span};
use crate::expr::{alike1, merror};
use crate::lisp::{FromValue, Res, Value, apply, builtin, symbol};

/// Whether case counts when characters are compared.
#[derive(Clone, Copy, Default)]
enum Case {
    #[default]
    Counts,
    Ignored,
}

impl FromValue<'_> for Case {
    const EXPECTED: &'static str = "sequal or sequalignore";

    fn from_value(test: &Value) -> Option<Case> {
        if test.is(symbol!("$SEQUAL")) || test.is(symbol!("$CEQUAL")) {
            return Some(Case::Counts);
        }
        (test.is(symbol!("$SEQUALIGNORE")) || test.is(symbol!("$CEQUALIGNORE"))).then_some(Case::Ignored)
    }
}

impl Case {
    #[inline]
    fn same(self, a: char, b: char) -> bool {
        a == b || (matches!(self, Case::Ignored) && caseless(a) == caseless(b))
    }

    /// How many characters at the start of `a` and `b` are the same.
    fn common_length(self, a: &[char], b: &[char]) -> usize {
        a.iter().zip(b).take_while(|&(&a, &b)| self.same(a, b)).count()
    }

    /// The index of the first occurrence of `piece` in `text`.
    fn find(self, piece: &[char], text: &[char]) -> Option<usize> {
        (0..=text.len().checked_sub(piece.len())?).find(|&at| self.common_length(piece, &text[at..]) == piece.len())
    }
}

/// `sequal(a, b)`
/// Whether two strings have the same characters.
/// Example: sequal("ab", "aB") => false
#[apply(builtin!)]
#[defun("$SEQUAL")]
fn is_same(a: &Value, b: &Value) -> bool {
    alike1(a, b)
}

/// `sequalignore(a, b)`
/// Like `sequal`, without regard to case.
/// Example: sequalignore("été", "ÉTÉ") => true
#[apply(builtin!)]
#[defun("$SEQUALIGNORE")]
fn is_same_in_any_case(a: Text, b: Text) -> bool {
    a.len() == b.len() && Case::Ignored.common_length(&a, &b) == a.len()
}

/// `smismatch(a, b)`, `smismatch(a, b, test)`
/// The first position where two strings differ, or `false`. The test `sequalignore` disregards case.
/// Example: smismatch("plan", "plot") => 3
#[apply(builtin!)]
#[defun("$SMISMATCH")]
fn mismatch(a: Text, b: Text, case: Option<Case>) -> Option<usize> {
    let common = case.unwrap_or_default().common_length(&a, &b);
    (common < a.len().max(b.len())).then_some(common + 1)
}

/// `sposition(char, text)`
/// The first position of a character in a string, or `false`.
/// Example: sposition("n", "banana") => 3
#[apply(builtin!)]
#[defun("$SPOSITION")]
fn position(wanted: Character, text: Text) -> Option<usize> {
    text.iter().position(|&c| c == wanted.0).map(|index| index + 1)
}

/// `ssearch(piece, text)`, `ssearch(piece, text, test, start, end)`
/// The first position of `piece` in `text`, or `false`. The test is `sequal` or `sequalignore`; the search
/// goes from position `start` to just before `end`.
/// Example: ssearch("AN", "banana", sequalignore, 3) => 4
#[apply(builtin!)]
#[defun("$SSEARCH")]
fn search(
    piece: Text,
    text: Text,
    case: Option<Case>,
    start: Option<&Value>,
    end: Option<&Value>,
) -> Res<Option<usize>> {
    let span = span("ssearch", &text, start, end)?;
    Ok(case.unwrap_or_default().find(&piece, &text[span.clone()]).map(|index| span.start + index + 1))
}

/// The optional test, start and end of a replacement.
type Scope<'a> = (Option<Case>, Option<&'a Value>, Option<&'a Value>);

/// `text` with `new` for the first `most` occurrences of `old`, for the function `who`.
fn replace(who: &str, new: &[char], old: &[char], text: &[char], (case, start, end): Scope, most: usize) -> Res {
    if old.is_empty() && most > 1 {
        return Err(merror!("~A: the string to look for must not be empty.", who));
    }
    let span = span(who, text, start, end)?;
    let (mut result, mut done) = (Vec::with_capacity(text.len()), span.start);
    result.extend_from_slice(&text[..done]);
    for _ in 0..most {
        let Some(offset) = case.unwrap_or_default().find(old, &text[done..span.end]) else { break };
        if result.len() + new.len() > LONGEST_STRING {
            return Err(merror!("~A: the result would have more than ~D characters.", who, LONGEST_STRING));
        }
        result.extend_from_slice(&text[done..done + offset]);
        result.extend_from_slice(new);
        done += offset + old.len();
    }
    result.extend_from_slice(&text[done..]);
    Ok(result.into())
}

/// `ssubst(new, old, text)`, `ssubst(new, old, text, test, start, end)`
/// `text` with `new` for each occurrence of `old`. The options are those of `ssearch`.
/// Example: ssubst("on", "an", "banana") => "bonona"
#[apply(builtin!)]
#[defun("$SSUBST")]
fn substitute(new: Text, old: Text, text: Text, case: Option<Case>, start: Option<&Value>, end: Option<&Value>) -> Res {
    replace("ssubst", &new, &old, &text, (case, start, end), usize::MAX)
}

/// `ssubstfirst(new, old, text)`, `ssubstfirst(new, old, text, test, start, end)`
/// `text` with `new` for the first occurrence of `old`. The options are those of `ssearch`.
/// Example: ssubstfirst("on", "an", "banana") => "bonana"
#[apply(builtin!)]
#[defun("$SSUBSTFIRST")]
fn substitute_first(
    new: Text,
    old: Text,
    text: Text,
    case: Option<Case>,
    start: Option<&Value>,
    end: Option<&Value>,
) -> Res {
    replace("ssubstfirst", &new, &old, &text, (case, start, end), 1)
}

/// `sremove(piece, text)`, `sremove(piece, text, test, start, end)`
/// `text` without any occurrence of `piece`. The options are those of `ssearch`.
/// Example: sremove("an", "banana") => "ba"
#[apply(builtin!)]
#[defun("$SREMOVE")]
fn remove(piece: Text, text: Text, case: Option<Case>, start: Option<&Value>, end: Option<&Value>) -> Res {
    replace("sremove", &[], &piece, &text, (case, start, end), usize::MAX)
}

/// `sremovefirst(piece, text)`, `sremovefirst(piece, text, test, start, end)`
/// `text` without the first occurrence of `piece`. The options are those of `ssearch`.
/// Example: sremovefirst("an", "banana") => "bana"
#[apply(builtin!)]
#[defun("$SREMOVEFIRST")]
fn remove_first(piece: Text, text: Text, case: Option<Case>, start: Option<&Value>, end: Option<&Value>) -> Res {
    replace("sremovefirst", &[], &piece, &text, (case, start, end), 1)
}
