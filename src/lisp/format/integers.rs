//! The directives for integers: digits in any radix, English words and Roman numerals.

use rug::Integer;

use super::{Call, Formatter, princ_in_base};
use crate::lisp::printer::integer_to_string;
use crate::lisp::{Res, Value, type_error};

const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen \
    fifteen sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
const PERIODS: &str = "thousand million billion trillion quadrillion quintillion sextillion septillion octillion \
    nonillion decillion undecillion duodecillion tredecillion quattuordecillion quindecillion sexdecillion \
    septendecillion octodecillion novemdecillion vigintillion";
/// The endings of cardinals, and what replaces them in ordinals. The first that fits counts.
const ORDINAL_ENDINGS: [(&str, &str); 8] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("ve", "fth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("y", "ieth"),
    ("", "th"),
];
const NUMERALS: [(u32, &str); 13] = [
    (1000, "M"),
    (900, "CM"),
    (500, "D"),
    (400, "CD"),
    (100, "C"),
    (90, "XC"),
    (50, "L"),
    (40, "XL"),
    (10, "X"),
    (9, "IX"),
    (5, "V"),
    (4, "IV"),
    (1, "I"),
];

fn word(table: &'static str, index: usize) -> Option<&'static str> {
    table.split(' ').nth(index)
}

fn below_thousand(n: usize) -> Option<String> {
    Some(match n {
        0..20 => word(SMALL, n)?.to_owned(),
        20..100 if n.is_multiple_of(10) => word(TENS, n / 10 - 2)?.to_owned(),
        20..100 => format!("{}-{}", word(TENS, n / 10 - 2)?, word(SMALL, n % 10)?),
        _ if n.is_multiple_of(100) => format!("{} hundred", word(SMALL, n / 100)?),
        _ => format!("{} hundred {}", word(SMALL, n / 100)?, below_thousand(n % 100)?),
    })
}

fn cardinal(n: &Integer) -> Option<String> {
    let (mut rest, mut words) = (n.clone().abs(), Vec::new());
    for period in 0usize.. {
        let group = rest.mod_u(1000) as usize;
        let name = if period == 0 { None } else { Some(word(PERIODS, period - 1)?) };
        if group > 0 || n.is_zero() {
            words.extend(name.map(str::to_owned));
            words.push(below_thousand(group)?);
        }
        rest /= 1000;
        if rest.is_zero() {
            break;
        }
    }
    words.extend(n.is_negative().then(|| "negative".to_owned()));
    words.reverse();
    Some(words.join(" "))
}

fn ordinal(n: &Integer) -> Option<String> {
    let cardinal = cardinal(n)?;
    ORDINAL_ENDINGS
        .iter()
        .find_map(|(ending, replacement)| Some(cardinal.strip_suffix(ending)?.to_owned() + replacement))
}

/// Roman numerals; the old style never subtracts.
fn roman(n: &Integer, old_style: bool) -> Option<String> {
    let mut rest = n.to_u32().filter(|&n| n > 0 && n < if old_style { 5000 } else { 4000 })?;
    let mut text = String::new();
    for (value, numeral) in NUMERALS.into_iter().filter(|(_, numeral)| !old_style || numeral.len() == 1) {
        text.push_str(&numeral.repeat((rest / value) as usize));
        rest %= value;
    }
    Some(text)
}

impl Formatter<'_> {
    /// `~D` and its kin, whose parameters start at `first`.
    pub(super) fn integer(&mut self, call: &Call, first: usize, base: u32, value: &Value) -> Res<()> {
        let Some(n) = value.as_integer() else {
            self.text.push_str(&princ_in_base(value, base)?);
            return Ok(());
        };
        let (comma, interval) = (call.character(first + 2)?.unwrap_or(','), call.count(first + 3)?.unwrap_or(3));
        let digits = integer_to_string(&n.as_abs(), base);
        let mut text = String::from(super::floats::sign(n.is_negative(), call.at));
        for (index, digit) in digits.chars().enumerate() {
            text.extend((call.colon && index > 0 && (digits.len() - index).is_multiple_of(interval)).then_some(comma));
            text.push(digit);
        }
        self.align_right(&text, call.count(first)?.unwrap_or(0), call.character(first + 1)?.unwrap_or(' '));
        Ok(())
    }

    /// `~R`
    pub(super) fn radix(&mut self, call: &Call, value: &Value) -> Res<()> {
        match call.integer(0)? {
            Some(base @ 2..=36) => return self.integer(call, 1, base as u32, value),
            Some(_) => return Err(call.error("needs a radix from 2 to 36")),
            None => {}
        }
        let n = value.as_integer().ok_or_else(|| type_error("format", "an integer for ~R", value))?;
        let text = match (call.at, call.colon) {
            (true, old_style) => roman(&n, old_style),
            (false, true) => ordinal(&n),
            (false, false) => cardinal(&n),
        };
        self.text.push_str(&text.ok_or_else(|| call.error(&format!("cannot spell {n}")))?);
        Ok(())
    }
}
