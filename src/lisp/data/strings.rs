//! Strings: comparing, changing case, trimming and reading integers.

use std::cmp::Ordering;

use rug::Integer;
use smallvec::SmallVec;

use super::characters::{checked_radix, downcase, upcase};
use super::family;
use super::sequences::{Sequence, bounds};
use crate::lisp::{FromValue, NIL, Res, Value, apply, builtin, keywords, signal, symbol, type_error, values};

/// The characters of a string, of a symbol's name, or of one character.
pub(super) struct Designator(pub SmallVec<[char; 32]>);

impl FromValue<'_> for Designator {
    const EXPECTED: &'static str = "a string, symbol or character";

    fn from_value(value: &Value) -> Option<Self> {
        Some(Designator(match (value.as_string(), value.as_symbol()) {
            (Some(string), _) => SmallVec::from_slice(&string.chars.borrow()),
            (_, Some(symbol)) => symbol.name().chars().collect(),
            _ => smallvec::smallvec![value.as_char()?],
        }))
    }
}

/// The string that a string, symbol or character stands for.
#[apply(builtin!)]
#[defun("STRING")]
fn string(x: &Value) -> Res {
    if x.is_string() {
        return Ok(x.clone());
    }
    Ok(Designator::from_value(x).ok_or_else(|| type_error("string", Designator::EXPECTED, x))?.0.to_vec().into())
}

/// The index in `a` of the first difference, if the order of the strings is `wanted`.
fn mismatch(
    a: Designator,
    b: Designator,
    options: &[Value],
    fold: fn(char) -> char,
    wanted: fn(Ordering) -> bool,
) -> Res {
    const WHO: &str = "string comparison";
    let keys = [symbol!(":START1"), symbol!(":END1"), symbol!(":START2"), symbol!(":END2")];
    let [start1, end1, start2, end2] = keywords(WHO, options, keys)?;
    let range = bounds(WHO, start1, end1, a.0.len())?;
    let (x, y) = (&a.0[range.clone()], &b.0[bounds(WHO, start2, end2, b.0.len())?]);
    let common = x.iter().zip(y).take_while(|(x, y)| fold(**x) == fold(**y)).count();
    let order = x.get(common).copied().map(fold).cmp(&y.get(common).copied().map(fold));
    Ok(wanted(order).then_some(range.start + common).into())
}

family! { (a: Designator, b: Designator, options: &[Value]) -> Res;
    "Whether they are the same." "STRING=" same =>
        Ok(mismatch(a, b, options, |c| c, Ordering::is_eq)?.is_true().into());
    "Where they differ." "STRING/=" different => mismatch(a, b, options, |c| c, Ordering::is_ne);
    "Where they differ, if `a` is before `b`." "STRING<" less => mismatch(a, b, options, |c| c, Ordering::is_lt);
    "Where they differ, if `a` is after `b`." "STRING>" greater => mismatch(a, b, options, |c| c, Ordering::is_gt);
    "Where they differ, unless `a` is after `b`." "STRING<=" not_greater =>
        mismatch(a, b, options, |c| c, Ordering::is_le);
    "Where they differ, unless `a` is before `b`." "STRING>=" not_less =>
        mismatch(a, b, options, |c| c, Ordering::is_ge);
    "As `string=`, ignoring case." "STRING-EQUAL" folded_same =>
        Ok(mismatch(a, b, options, downcase, Ordering::is_eq)?.is_true().into());
    "As `string/=`, ignoring case." "STRING-NOT-EQUAL" folded_different =>
        mismatch(a, b, options, downcase, Ordering::is_ne);
    "As `string<`, ignoring case." "STRING-LESSP" folded_less => mismatch(a, b, options, downcase, Ordering::is_lt);
    "As `string>`, ignoring case." "STRING-GREATERP" folded_greater =>
        mismatch(a, b, options, downcase, Ordering::is_gt);
    "As `string<=`, ignoring case." "STRING-NOT-GREATERP" folded_not_greater =>
        mismatch(a, b, options, downcase, Ordering::is_le);
    "As `string>=`, ignoring case." "STRING-NOT-LESSP" folded_not_less =>
        mismatch(a, b, options, downcase, Ordering::is_ge);
}

fn convert(who: &str, text: Designator, options: &[Value], mut change: impl FnMut(char) -> char) -> Res {
    let [start, end] = keywords(who, options, [symbol!(":START"), symbol!(":END")])?;
    let mut chars = text.0.into_vec();
    let range = bounds(who, start, end, chars.len())?;
    chars[range].iter_mut().for_each(|c| *c = change(*c));
    Ok(chars.into())
}

family! { (text: Designator, options: &[Value]) -> Res;
    "A copy in upper case." "STRING-UPCASE" string_upcase => convert("string-upcase", text, options, upcase);
    "A copy in lower case." "STRING-DOWNCASE" string_downcase => convert("string-downcase", text, options, downcase);
    "A copy in which only the first letter of each word is upper case." "STRING-CAPITALIZE" string_capitalize => {
        let mut in_word = false;
        convert("string-capitalize", text, options, |c| {
            if std::mem::replace(&mut in_word, c.is_alphanumeric()) { downcase(c) } else { upcase(c) }
        })
    };
}

fn trim(bag: Sequence, text: Designator, left: bool, right: bool) -> Res {
    let bag = bag.to_vec("string-trim")?;
    let unwanted = |c: &&char| bag.contains(&(**c).into());
    let rest = &text.0[text.0.iter().take_while(|c| left && unwanted(c)).count()..];
    Ok(rest[..rest.len() - rest.iter().rev().take_while(|c| right && unwanted(c)).count()].to_vec().into())
}

family! { (bag: Sequence, text: Designator) -> Res;
    "A copy without the characters of the bag at either end." "STRING-TRIM" string_trim => trim(bag, text, true, true);
    "A copy without the characters of the bag at the start." "STRING-LEFT-TRIM" left_trim =>
        trim(bag, text, true, false);
    "A copy without the characters of the bag at the end." "STRING-RIGHT-TRIM" right_trim =>
        trim(bag, text, false, true);
}

/// The integer that a string spells, and the index at which reading stopped.
#[apply(builtin!)]
#[defun("PARSE-INTEGER")]
fn parse_integer(text: String, options: &[Value]) -> Res {
    const WHO: &str = "parse-integer";
    let keys = [symbol!(":START"), symbol!(":END"), symbol!(":RADIX"), symbol!(":JUNK-ALLOWED")];
    let [start, end, radix, lenient] = keywords(WHO, options, keys)?;
    let radix = checked_radix(WHO, radix.map(|radix| usize::from_value(&radix).unwrap_or(0)))?;
    let chars: Vec<char> = text.chars().collect();
    let range = bounds(WHO, start, end, chars.len())?;
    let chars = &chars[..range.end];
    let skip = |from: usize, test: &dyn Fn(char) -> bool| from + chars[from..].iter().take_while(|c| test(**c)).count();
    let sign = skip(range.start, &char::is_whitespace);
    let stop = skip(sign + usize::from(matches!(chars.get(sign), Some('+' | '-'))), &|c| c.is_digit(radix));
    let number = Integer::from_str_radix(&chars[sign..stop].iter().collect::<String>(), radix as i32).ok();
    match number {
        _ if lenient.unwrap_or(NIL).is_true() => Ok(values([number.into(), stop.into()])),
        Some(number) if skip(stop, &char::is_whitespace) == range.end => Ok(values([number.into(), range.end.into()])),
        _ => Err(signal(symbol!("PARSE-ERROR"), format!("{WHO}: expected an integer, got {text:?}"))),
    }
}
