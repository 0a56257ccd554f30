//! Maxima's functions on strings. A character is a string of length 1, and positions count from 1.

mod characters;
mod digests;
mod editing;
mod octets;
mod printf;
mod searching;

use std::cell::Ref;
use std::ops::{Deref, Range};

use crate::expr::merror;
use crate::lisp::{FromValue, Res, Value};

/// The most characters that a function makes from less.
const LONGEST_STRING: usize = 1 << 28;

/// The characters of a string argument. No Lisp may run while they are held.
struct Text<'a>(Ref<'a, Vec<char>>);

impl<'a> FromValue<'a> for Text<'a> {
    const EXPECTED: &'static str = "a string";

    fn from_value(value: &'a Value) -> Option<Self> {
        Some(Text(value.as_string()?.chars.borrow()))
    }
}

impl Deref for Text<'_> {
    type Target = [char];

    fn deref(&self) -> &[char] {
        &self.0
    }
}

/// The character of a string argument of length 1.
#[derive(Clone, Copy)]
struct Character(char);

impl FromValue<'_> for Character {
    const EXPECTED: &'static str = "a character";

    fn from_value(value: &Value) -> Option<Self> {
        match *Text::from_value(value)? {
            [only] => Some(Character(only)),
            _ => None,
        }
    }
}

impl From<Character> for Value {
    fn from(character: Character) -> Value {
        string_of(&[character.0])
    }
}

fn string_of(characters: &[char]) -> Value {
    characters.to_vec().into()
}

/// The index from 0 for `position`, which the function `who` needs to lie between 1 and `last`.
fn index_of(who: &str, position: &Value, last: usize) -> Res<usize> {
    match position.as_fixnum().and_then(|position| usize::try_from(position).ok()) {
        Some(position) if (1..=last).contains(&position) => Ok(position - 1),
        _ => Err(merror!("~A: the position must be an integer from 1 to ~D; found: ~M", who, last, position)),
    }
}

/// The indices of `text` from the position `start` to just before `end`. An `end` of `false` is left out.
fn span(who: &str, text: &[char], start: Option<&Value>, end: Option<&Value>) -> Res<Range<usize>> {
    let end = end.filter(|end| end.is_true()).map_or(Ok(text.len()), |end| index_of(who, end, text.len() + 1))?;
    Ok(start.map_or(Ok(0), |start| index_of(who, start, end + 1))?..end)
}
