//! `printf`: Lisp's `format`, with each argument turned into what its directive expects, and `~h` for bigfloats.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Character;
use crate::expr::{form, merror};
use crate::lisp::format::{Call, Dialect};
use crate::lisp::{FromValue, NIL, Res, Symbol, T, Value, apply, builtin, call, io, list, sym, symbol};
use crate::simplify::bigfloat::to_float_with;
use crate::syntax::{atom_text, formatted_text, to_string};

const PRINTF: Dialect = Dialect { argument, parameter, exponent_marker: 'E', bigfloat: Some(bigfloat) };

/// `printf(destination, template, arg, ...)`
/// Writes the arguments as the directives of the template say: to a stream, for `true` to the screen, and for `false`
/// to a string, which is returned. The directives are those of Lisp's `format`, among them `~a` (any expression), `~s`
/// (the same in quotes), `~d`, `~b`, `~o`, `~x` and `~r` (integers), `~f`, `~e`, `~g` and `~$` (floats), `~c`
/// (a character), `~%` (new line), `~t` (tab), `~{...~}` (each element of a list, set or matrix) and `~[...~;...~]`
/// (a choice, counted from 1). `~m` displays an expression. `~w,d,e,x,o,ph` writes a bigfloat with width `w`, `d`
/// decimals, at least `e` digits in the exponent `x`, and the overflow and padding characters `o` and `p`.
/// Example: printf(false, "~a is ~,3f", %pi/2, %pi/2) => "%pi/2 is 1.571"
/// Example: printf(false, "~{~2,'0x~^:~}", [10, 255]) => "0A:FF"
/// Example: printf(false, "~,4,,-3h", 1/8) => "125.0000b-3"
#[apply(builtin!)]
#[defun("$PRINTF")]
fn printf(destination: &Value, template: String, arguments: &[Value]) -> Res {
    let stream = match destination {
        _ if destination.is_nil() => return Ok(formatted_text(&template, arguments, &PRINTF, 0)?.into()),
        _ if *destination == T => io::standard_output(),
        _ if call(symbol!("STREAMP"), std::slice::from_ref(destination))?.is_true() => destination.clone(),
        _ => return Err(merror!("printf: first argument must be true, false or a stream; found: ~M", destination)),
    };
    io::write_to(&stream, &formatted_text(&template, arguments, &PRINTF, io::column(&stream)?)?).map(|()| NIL)
}

/// A parameter that is taken from the arguments.
fn parameter(value: &Value) -> Value {
    Character::from_value(value).map_or_else(|| value.clone(), |c| c.0.into())
}

/// The number that the function `convert` makes of `value`, if it makes one.
fn numeric(convert: Symbol, value: &Value) -> Res<Option<Value>> {
    Ok(Some(call(convert, std::slice::from_ref(value))?).filter(Value::is_number))
}

/// The integer that is next to `value` towards zero, if that can be found.
fn whole_part(value: &Value) -> Res<Option<Value>> {
    let rounded = |op: Symbol| call(symbol!("SIMPLIFY"), &[form(op, list![value])]);
    let floor = rounded(symbol!("$FLOOR"))?;
    let is_negative = floor.as_integer().is_some_and(|floor| floor.is_negative());
    Ok(Some(if is_negative { rounded(symbol!("$CEILING"))? } else { floor }).filter(Value::is_integer))
}

/// What the directive `letter` gets in place of `value`.
fn argument(letter: char, value: &Value) -> Res {
    let converted = match letter {
        'A' | 'S' | 'W' if !value.is_string() => Some(to_string(value)?.into()),
        'C' => Character::from_value(value).map(|c| c.0).or(value.as_char()).map(Value::from),
        'D' | 'B' | 'O' | 'X' | 'R' if !value.is_integer() => whole_part(value)?,
        'F' | 'E' | 'G' | '$' if value.as_float().is_none() => numeric(symbol!("$FLOAT"), value)?,
        '[' => value.as_integer().map(|position| Value::from(position.into_owned() - 1)),
        '{' if value.is_nil() => Some(NIL),
        '{' => (value.op().is_some() && !value.is_number()).then(|| value.cdr()),
        _ => Some(value.clone()),
    };
    let directive = || format!("~{}", letter.to_ascii_lowercase());
    converted.ok_or_else(|| merror!("printf: argument can't be supplied to the directive ~A: ~M", directive(), value))
}

/// The parts of the decimal form of a non-negative number: before the point, and after it.
fn split_decimal(digits: &str, decimals: i64) -> (String, String) {
    let places = decimals.max(0) as usize;
    let scaled = digits.to_owned() + &"0".repeat((-decimals).max(0) as usize);
    let padded = "0".repeat((places + 1).saturating_sub(scaled.len())) + &scaled;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    let whole = whole.trim_start_matches('0');
    (if whole.is_empty() { "0" } else { whole }.to_owned(), fraction.to_owned())
}

/// The magnitude of `number / 10^exponent` with so many decimals. Ties go to the even digit.
fn rounded(number: Rational, exponent: i64, decimals: usize) -> (String, String) {
    let shift = decimals as i64 - exponent;
    let power = Integer::from(10).pow(shift.unsigned_abs() as u32);
    let scaled = if shift < 0 { number.abs() / power } else { number.abs() * power };
    let is_tie = *scaled.denom() == 2;
    let mut nearest = scaled.round().into_numer_denom().0;
    nearest -= u8::from(is_tie && nearest.is_odd());
    split_decimal(&nearest.to_string(), decimals as i64)
}

/// The exact value of a bigfloat.
fn exact_value(number: &Value) -> Option<Rational> {
    to_float_with(number, number.arg(0).as_integer()?.significant_bits().max(2))?.to_rational()
}

/// The text of `~h`.
fn bigfloat(directive: &Call, value: &Value) -> Res<String> {
    const LARGEST_EXPONENT: i64 = 10_000_000;
    let unfit = || merror!("printf: argument can't be supplied to the directive ~~h: ~M", value);
    let number = if value.is_op(sym::BIGFLOAT) { Some(value.clone()) } else { numeric(symbol!("$BFLOAT"), value)? };
    let number = number.ok_or_else(unfit)?;
    let shown = atom_text(&number)?;
    let (mantissa, own_exponent) = shown.split_once('b').ok_or_else(unfit)?;
    let own_exponent =
        own_exponent.parse::<i64>().ok().filter(|own| own.abs() <= LARGEST_EXPONENT).ok_or_else(unfit)?;
    let (exponent_digits, preferred) = (directive.count(2)?, directive.integer(3)?);
    let exponent = preferred.unwrap_or(0);
    let (whole, fraction) = match directive.count(1)? {
        Some(decimals) => rounded(exact_value(&number).ok_or_else(unfit)?, exponent, decimals),
        None => {
            let digits = mantissa.replace(['-', '.'], "");
            let (whole, fraction) = split_decimal(&digits, digits.len() as i64 - 1 - own_exponent + exponent);
            (whole, format!("{:0<1}", fraction.trim_end_matches('0')))
        }
    };
    let is_negative = mantissa.starts_with('-') && (whole != "0" || fraction.contains(|c| c != '0'));
    let sign = if is_negative {
        "-"
    } else if directive.at {
        "+"
    } else {
        ""
    };
    let mut text = format!("{sign}{whole}.{fraction}");
    if exponent_digits.is_some() || preferred.is_some() {
        let digits = exponent.abs().to_string();
        text += if exponent < 0 { "b-" } else { "b+" };
        text += &("0".repeat(exponent_digits.unwrap_or(0).saturating_sub(digits.len())) + &digits);
    }
    let (width, pad) = (directive.count(0)?.unwrap_or(text.len()), directive.character(5)?.unwrap_or(' '));
    Ok(match directive.character(4)? {
        Some(overflow) if text.len() > width => overflow.to_string().repeat(width),
        _ => pad.to_string().repeat(width.saturating_sub(text.len())) + &text,
    })
}
