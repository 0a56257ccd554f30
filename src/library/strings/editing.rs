//! Taking strings apart, putting them together, and changing their case and order.

use std::cmp::Reverse;

use super::characters::{caseless, class_named, is_constituent, other_case};
use super::{Character, LONGEST_STRING, Text, index_of, span, string_of};
use crate::eval::{mapply, predicate::mevalp};
use crate::expr::{merror, mlist};
use crate::lisp::data::characters::{downcase, upcase};
use crate::lisp::{Res, Value, apply, builtin, sym, symbol};
use crate::syntax::to_string;

/// `slength(text)`
/// The number of characters in a string.
/// Example: slength("año") => 3
#[apply(builtin!)]
#[defun("$SLENGTH")]
fn length(text: Text) -> usize {
    text.len()
}

/// `charat(text, n)`
/// The character at position `n`, counted from 1.
/// Example: charat("año", 2) => "ñ"
#[apply(builtin!)]
#[defun("$CHARAT")]
fn character_at(text: Text, position: &Value) -> Res<Character> {
    Ok(Character(text[index_of("charat", position, text.len())?]))
}

/// `charlist(text)`, `sexplode(text)`
/// The list of the characters of a string.
/// Example: charlist("ab") => ["a","b"]
#[apply(builtin!)]
#[defun("$CHARLIST", "$SEXPLODE")]
fn characters(text: Text) -> Value {
    mlist(text.iter().map(|&c| Character(c).into()))
}

/// `scopy(text)`
/// A new string with the same characters.
/// Example: scopy("ab") => "ab"
#[apply(builtin!)]
#[defun("$SCOPY")]
fn copy(text: Text) -> Value {
    string_of(&text)
}

/// `smake(n, char)`
/// A string of `n` equal characters.
/// Example: smake(3, "-") => "---"
#[apply(builtin!)]
#[defun("$SMAKE")]
fn repeated(count: usize, c: Character) -> Res<Vec<char>> {
    if count > LONGEST_STRING {
        return Err(merror!("smake: the length must be at most ~D; found: ~M", LONGEST_STRING, count));
    }
    Ok(vec![c.0; count])
}

/// `substring(text, start)`, `substring(text, start, end)`
/// The characters from position `start` to just before `end`, or to the end of the string.
/// Example: substring("algebra", 3, 6) => "geb"
#[apply(builtin!)]
#[defun("$SUBSTRING")]
fn substring(text: Text, start: &Value, end: Option<&Value>) -> Res {
    Ok(string_of(&text[span("substring", &text, Some(start), end)?]))
}

/// `sinsert(piece, text, n)`
/// `text` with `piece` put in at position `n`.
/// Example: sinsert("b", "ac", 2) => "abc"
#[apply(builtin!)]
#[defun("$SINSERT")]
fn insert(piece: Text, text: Text, position: &Value) -> Res<Vec<char>> {
    let (before, after) = text.split_at(index_of("sinsert", position, text.len() + 1)?);
    Ok([before, &piece, after].concat())
}

/// `sreverse(text)`
/// The characters of a string from last to first.
/// Example: sreverse("año") => "oña"
#[apply(builtin!)]
#[defun("$SREVERSE")]
fn reverse(text: Text) -> Vec<char> {
    text.iter().rev().copied().collect()
}

/// `simplode(list)`, `simplode(list, separator)`
/// Joins the elements of a list as `sconcat` does, with an optional string between them.
/// Example: simplode([1, x^2, "z"], ", ") => "1, x^2, z"
#[apply(builtin!)]
#[defun("$SIMPLODE")]
fn join(items: &Value, separator: Option<String>) -> Res<String> {
    if !items.is_mlist() && !items.is_op(symbol!("$SET")) {
        return Err(merror!("simplode: argument must be a list; found: ~M", items));
    }
    let mut joined = String::new();
    for (index, item) in items.args().enumerate() {
        joined.extend(separator.as_deref().filter(|_| index > 0));
        match item.as_string() {
            Some(text) => joined.extend(text.chars.borrow().iter()),
            None => joined += &to_string(&item)?,
        }
    }
    Ok(joined)
}

fn change_case(who: &str, text: &[char], start: Option<&Value>, end: Option<&Value>, change: fn(char) -> char) -> Res {
    let mut changed = text.to_vec();
    changed[span(who, text, start, end)?].iter_mut().for_each(|c| *c = change(*c));
    Ok(changed.into())
}

/// `supcase(text)`, `supcase(text, start, end)`
/// `text` with its letters in upper case, from position `start` to just before `end` if those are given.
/// Example: supcase("été", 1, 2) => "Été"
#[apply(builtin!)]
#[defun("$SUPCASE")]
fn upper_case(text: Text, start: Option<&Value>, end: Option<&Value>) -> Res {
    change_case("supcase", &text, start, end, upcase)
}

/// `sdowncase(text)`, `sdowncase(text, start, end)`
/// `text` with its letters in lower case, from position `start` to just before `end` if those are given.
/// Example: sdowncase("ÉTÉ", 2) => "Été"
#[apply(builtin!)]
#[defun("$SDOWNCASE")]
fn lower_case(text: Text, start: Option<&Value>, end: Option<&Value>) -> Res {
    change_case("sdowncase", &text, start, end, downcase)
}

/// `sinvertcase(text)`, `sinvertcase(text, start, end)`
/// `text` with its letters in the other case, from position `start` to just before `end` if those are given.
/// Example: sinvertcase("aB1") => "Ab1"
#[apply(builtin!)]
#[defun("$SINVERTCASE")]
fn inverted_case(text: Text, start: Option<&Value>, end: Option<&Value>) -> Res {
    change_case("sinvertcase", &text, start, end, other_case)
}

fn without_leading<'a>(unwanted: &[char], text: &'a [char]) -> &'a [char] {
    &text[text.iter().take_while(|c| unwanted.contains(c)).count()..]
}

fn without_trailing<'a>(unwanted: &[char], text: &'a [char]) -> &'a [char] {
    &text[..text.len() - text.iter().rev().take_while(|c| unwanted.contains(c)).count()]
}

/// `strim(chars, text)`
/// `text` without the characters of the string `chars` at both its ends.
/// Example: strim("- ", " -a-b- ") => "a-b"
#[apply(builtin!)]
#[defun("$STRIM")]
fn trim(unwanted: Text, text: Text) -> Value {
    string_of(without_leading(&unwanted, without_trailing(&unwanted, &text)))
}

/// `striml(chars, text)`
/// `text` without the characters of the string `chars` at its start.
/// Example: striml("- ", " -a-b- ") => "a-b- "
#[apply(builtin!)]
#[defun("$STRIML")]
fn trim_left(unwanted: Text, text: Text) -> Value {
    string_of(without_leading(&unwanted, &text))
}

/// `strimr(chars, text)`
/// `text` without the characters of the string `chars` at its end.
/// Example: strimr("- ", " -a-b- ") => " -a-b"
#[apply(builtin!)]
#[defun("$STRIMR")]
fn trim_right(unwanted: Text, text: Text) -> Value {
    string_of(without_trailing(&unwanted, &text))
}

/// `ssort(text)`, `ssort(text, order)`
/// The characters of a string, sorted by `clessp` or by `cgreaterp`, `clesspignore` or `cgreaterpignore`.
/// Characters that tie keep their order, so `cequal` and `cequalignore` change nothing.
/// Example: ssort("bAaB", clesspignore) => "AabB"
#[apply(builtin!)]
#[defun("$SSORT")]
fn sort(text: Text, order: Option<&Value>) -> Res<Vec<char>> {
    let mut sorted = text.to_vec();
    match order {
        None => sorted.sort_unstable(),
        Some(order) if order.is(symbol!("$CLESSP")) => sorted.sort_unstable(),
        Some(order) if order.is(symbol!("$CGREATERP")) => sorted.sort_unstable_by_key(|&c| Reverse(c)),
        Some(order) if order.is(symbol!("$CLESSPIGNORE")) => sorted.sort_by_key(|&c| caseless(c)),
        Some(order) if order.is(symbol!("$CGREATERPIGNORE")) => sorted.sort_by_key(|&c| Reverse(caseless(c))),
        Some(order) if order.is(symbol!("$CEQUAL")) || order.is(symbol!("$CEQUALIGNORE")) => {}
        Some(order) => return Err(merror!("ssort: the order must name a comparison of characters; found: ~M", order)),
    }
    Ok(sorted)
}

/// `tokens(text)`, `tokens(text, test)`
/// The longest runs of characters that pass `test`, which is `constituent` unless it is given.
/// Example: tokens("12:30 pm", digitcharp) => ["12","30"]
#[apply(builtin!)]
#[defun("$TOKENS")]
fn tokens(text: String, test: Option<&Value>) -> Res {
    let class = test.map_or(Some(is_constituent as _), |test| class_named(test.as_symbol()?));
    let passes = |c: Character| -> Res<bool> {
        match class {
            Some(class) => Ok(class(c)),
            None => Ok(mevalp(&mapply(&Value::from(test), &[c.into()])?)?.is(sym::T)),
        }
    };
    let (mut tokens, mut token) = (Vec::new(), Vec::new());
    for c in text.chars() {
        if passes(Character(c))? {
            token.push(c);
        } else if !token.is_empty() {
            tokens.push(std::mem::take(&mut token).into());
        }
    }
    tokens.extend((!token.is_empty()).then(|| token.into()));
    Ok(mlist(tokens))
}

/// `split(text)`, `split(text, separator, merge)`
/// The pieces of `text` between occurrences of `separator`, a space unless it is given. Empty pieces are
/// left out unless `merge` is `false`.
/// Example: split("a,,b", ",", false) => ["a","","b"]
#[apply(builtin!)]
#[defun("$SPLIT")]
fn split(text: String, separator: Option<String>, merge: Option<bool>) -> Value {
    let separator = separator.as_deref().unwrap_or(" ");
    let keeps_empty = merge == Some(false) && !separator.is_empty();
    if text.is_empty() {
        return mlist([text.into()]);
    }
    mlist(text.split(separator).filter(|piece| keeps_empty || !piece.is_empty()).map(Value::from))
}
