//! The text of atoms: numbers, names and strings.

use rug::{Float, Integer};

use super::lexer::{is_name_char, radix};
use crate::expr::{bare_name, merror};
use crate::lisp::data::Array;
use crate::lisp::printer::{Style, prin1_to_string, printed};
use crate::lisp::{Res, Symbol, Value, defvar, sym, symbol};

defvar! {
    /// The most significant digits that a float or bigfloat is shown with; 0 shows them all.
    /// Example: block([fpprintprec: 3], string(3.14159)) => "3.14"
    "$FPPRINTPREC" = "0";
    /// When true, a bigfloat is shown without its trailing zeros.
    /// Example: block([bftrunc: false], string(1.5b0)) => "1.500000000000000b0"
    "$BFTRUNC" = "t";
    /// When true, two-dimensional output shows strings in quotes.
    /// Example: stringdisp => false
    "$STRINGDISP" = "nil";
    /// When true, a Lisp name is shown with its question mark.
    /// Example: block([lispdisp: true], string(?car)) => "?car"
    "$LISPDISP" = "nil";
    /// When true, two-dimensional output shows a quote before every noun.
    /// Example: noundisp => false
    "$NOUNDISP" = "nil";
}

/// The digits that tell any two floats apart, less one.
const FLOAT_DIGITS: usize = 16;

/// An atom or a bigfloat as it is displayed: names without escapes, strings by `stringdisp`.
pub fn atom_text(atom: &Value) -> Res<String> {
    if let Some(symbol) = atom.as_symbol() {
        return Ok(symbol_text(symbol, false));
    }
    match atom.text() {
        Some(text) if !symbol!("$STRINGDISP").is_set() => Ok(text),
        _ if atom.downcast::<Array>().is_some() => array_text(atom),
        _ => readable_text(atom),
    }
}

/// An atom or a bigfloat as it is typed.
pub(super) fn readable_text(atom: &Value) -> Res<String> {
    if let Some(symbol) = atom.as_symbol() {
        Ok(symbol_text(symbol, true))
    } else if let Some(small) = atom.as_fixnum().filter(|_| symbol!("*PRINT-BASE*").value_or_nil().is_int(10)) {
        Ok(small.to_string())
    } else if let Some(integer) = atom.as_integer() {
        Ok(integer_text(&integer))
    } else if let Some(number) = atom.as_float() {
        Ok(float_text(number))
    } else if let Some(text) = atom.text() {
        Ok(format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")))
    } else if atom.is_op(sym::BIGFLOAT) {
        bigfloat_text(atom)
    } else if atom.downcast::<Array>().is_some() {
        readable_text(&array_text(atom)?.into())
    } else {
        prin1_to_string(atom)
    }
}

fn array_text(array: &Value) -> Res<String> {
    const OPENING: &str = "{Lisp Array: ";
    Ok(format!("{OPENING}{}}}", printed(array, Style::Prin1, OPENING.len())?))
}

/// The symbol under whose name `symbol` is shown.
fn shown_symbol(symbol: Symbol) -> Symbol {
    let link = |symbol: Symbol, key| symbol.get(key).and_then(|linked| linked.as_symbol());
    link(symbol, sym::REVERSEALIAS).unwrap_or_else(|| match link(symbol, sym::NOUN) {
        Some(verb) => link(verb, sym::REVERSEALIAS).unwrap_or(verb),
        None => symbol,
    })
}

fn symbol_text(symbol: Symbol, escape: bool) -> String {
    let shown = match symbol {
        sym::T => return "true".to_owned(),
        sym::NIL => return "false".to_owned(),
        _ => shown_symbol(symbol),
    };
    let is_lisp = symbol!("$LISPDISP").is_set() && !shown.name().starts_with(['$', '%']);
    let name = bare_name(shown);
    if !is_lisp && name.bytes().all(|c| c.is_ascii_alphabetic()) {
        return name;
    }
    let mut text = String::from(if is_lisp { "?" } else { "" });
    for (index, c) in name.chars().enumerate() {
        if escape && (!is_name_char(c) || (index == 0 && c.is_ascii_digit())) {
            text.push('\\');
        }
        text.push(c);
    }
    text
}

/// The quotes that make a call of `op` read back as that operator, noun or verb.
pub(super) fn quote_marks(op: Symbol) -> &'static str {
    let reads_as = |name: Symbol| name.get(sym::ALIAS).and_then(|alias| alias.as_symbol());
    if op.name().starts_with('%') {
        if op.get(sym::REVERSEALIAS).is_some() || reads_as(shown_symbol(op)) == Some(op) { "" } else { "'" }
    } else if op.get(sym::VERB).is_some_and(|noun| op.get(sym::ALIAS) == Some(noun)) {
        "''"
    } else {
        ""
    }
}

fn integer_text(integer: &Integer) -> String {
    let base = radix(symbol!("*PRINT-BASE*").value_or_nil());
    let mut text = integer.to_string_radix(base as i32);
    if base > 10 {
        text.make_ascii_uppercase();
        let start = usize::from(integer.is_negative());
        if !text[start..].starts_with(|c: char| c.is_ascii_digit()) {
            text.insert(start, '0');
        }
    }
    text
}

fn digit_limit() -> Option<usize> {
    symbol!("$FPPRINTPREC").value()?.as_fixnum().filter(|&digits| digits > 0).map(|digits| digits as usize)
}

/// `digits` with a point after the first `whole` of them, and no needless zero at the end.
fn with_point(digits: &str, whole: usize) -> String {
    let padded = format!("{:0<1$}", digits.trim_end_matches('0'), whole + 1);
    format!("{}.{}", &padded[..whole], &padded[whole..])
}

/// The digits and the exponent of a number in Rust's scientific notation.
fn split_scientific(text: &str) -> (String, i32) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

fn float_text(number: f64) -> String {
    if !number.is_finite() {
        return format!("#<{number}>");
    }
    let (sign, size) = (if number.is_sign_negative() { "-" } else { "" }, number.abs());
    let (mut digits, mut exponent) = split_scientific(&format!("{size:e}"));
    let mut is_fixed = size == 0.0 || (1e-3..=1e7).contains(&size);
    if let Some(limit) = digit_limit().map(|limit| limit.min(FLOAT_DIGITS)) {
        is_fixed &= exponent + 1 < limit as i32;
        if digits.len() > limit {
            (digits, exponent) = split_scientific(&format!("{size:.*e}", limit - 1));
        }
    }
    match usize::try_from(exponent) {
        _ if !is_fixed => format!("{sign}{}E{exponent:+}", with_point(&digits, 1)),
        Ok(exponent) => format!("{sign}{}", with_point(&digits, exponent + 1)),
        Err(_) => format!("{sign}{}", with_point(&("0".repeat(-exponent as usize) + &digits), 1)),
    }
}

/// The value of a bigfloat, and the number of decimal digits that its precision stands for.
fn bigfloat_value(bigfloat: &Value) -> Option<(Float, usize)> {
    let bits = bigfloat.car().iter().find_map(|flag| flag.as_fixnum()).filter(|bits| (1..1 << 31).contains(bits))?;
    let shift = i32::try_from(bigfloat.arg(1).as_fixnum()? - bits).ok()?;
    let mantissa = bigfloat.arg(0).as_integer()?.into_owned();
    let value = Float::with_val(mantissa.significant_bits().max(2), &mantissa) << shift;
    let digits = (bits as f64 * std::f64::consts::LOG10_2) as usize;
    (value.is_normal() || mantissa.is_zero()).then_some((value, digits.max(1)))
}

fn bigfloat_text(bigfloat: &Value) -> Res<String> {
    let (value, digits) = bigfloat_value(bigfloat).ok_or_else(|| merror!("string: the bigfloat is out of range."))?;
    let count = digit_limit().map_or(digits, |limit| limit.min(digits));
    let (negative, digits, Some(exponent)) = value.to_sign_string_exp(10, Some(count)) else {
        return Ok("0.0b0".to_owned());
    };
    let mut mantissa = with_point(&digits, 1);
    if !symbol!("$BFTRUNC").is_set() {
        mantissa.extend(std::iter::repeat_n('0', (count + 1).saturating_sub(mantissa.len())));
    }
    Ok(format!("{}{mantissa}b{}", if negative { "-" } else { "" }, exponent - 1))
}
