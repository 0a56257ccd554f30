//! The directives for floats: `~F ~E ~G ~$`.
//!
//! A float shows its shortest digits, padded with zeros. Where fewer are asked for, its exact value
//! is rounded, with ties away from zero.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Call, Formatter, princ_in_base};
use crate::lisp::printer::{float_to_string, shortest_digits};
use crate::lisp::{Res, Value};

pub(super) fn sign(is_negative: bool, always: bool) -> &'static str {
    match (is_negative, always) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => "",
    }
}

/// A number whose magnitude is about `0.digits × 10^point`.
struct Decimal {
    sign: &'static str,
    exact: Rational,
    digits: String,
    point: i64,
}

impl Decimal {
    fn new(number: f64, always_signed: bool) -> Option<Decimal> {
        let exact = Rational::from_f64(number.abs())?;
        let (digits, point) = shortest_digits(number);
        Some(Decimal { sign: sign(number.is_sign_negative(), always_signed), exact, digits, point: point.into() })
    }

    /// The number of decimals that show all digits after multiplying by `10^scale`.
    fn natural_decimals(&self, scale: i64) -> usize {
        if self.exact.is_zero() { 0 } else { (self.digits.len() as i64 - self.point - scale).max(0) as usize }
    }

    /// The digits before the point (none for 0) and after it, of the magnitude times `10^scale`.
    fn round(&self, scale: i64, decimals: usize) -> (String, String) {
        let shift = scale + decimals as i64;
        let all = match usize::try_from(self.point + shift - self.digits.len() as i64) {
            Ok(zeros) => self.digits.clone() + &"0".repeat(zeros),
            Err(_) => {
                let power = Rational::from(Integer::from(10).pow(shift.unsigned_abs() as u32));
                let scaled = if shift < 0 { &self.exact / power } else { &self.exact * power };
                scaled.round().numer().to_string()
            }
        };
        let all = all.trim_start_matches('0');
        let (whole, fraction) = all.split_at(all.len().saturating_sub(decimals));
        (whole.to_owned(), "0".repeat(decimals - fraction.len()) + fraction)
    }

    /// Like [`Decimal::round`], with as many decimals as are needed and fit in `room` characters.
    fn fit(&self, scale: i64, room: Option<usize>) -> (String, String) {
        let natural = self.natural_decimals(scale);
        let whole = self.round(scale, natural).0.len();
        let most = room.map_or(usize::MAX, |room| room.saturating_sub(whole + 1).max(usize::from(whole == 0)));
        let (whole, mut fraction) = self.round(scale, natural.min(most));
        fraction.truncate(fraction.trim_end_matches('0').len());
        if fraction.is_empty() && room.is_none_or(|room| whole.len() + 2 <= room) {
            fraction.push('0');
        }
        (whole, fraction)
    }
}

/// The parameters that `~F`, `~E` and `~G` share.
#[derive(Clone, Copy)]
struct Field {
    width: Option<usize>,
    decimals: Option<usize>,
    overflow: Option<char>,
    pad: char,
}

impl Field {
    /// The field whose overflow character is the parameter at `index`.
    fn new(call: &Call, index: usize) -> Res<Field> {
        let (overflow, pad) = (call.character(index)?, call.character(index + 1)?.unwrap_or(' '));
        Ok(Field { width: call.count(0)?, decimals: call.count(1)?, overflow, pad })
    }
}

impl Formatter<'_> {
    pub(super) fn float(&mut self, call: &Call, value: &Value) -> Res<()> {
        let rational = value.as_ratio().cloned().or_else(|| Some(value.as_integer()?.into_owned().into()));
        let nearest = |rational: &Rational| rug::Float::with_val(f64::MANTISSA_DIGITS, rational).to_f64();
        let float = value.as_float().or(rational.as_ref().map(nearest));
        let Some(number) = float.and_then(|float| Decimal::new(float, call.at)) else {
            let text = value.as_float().map_or_else(|| princ_in_base(value, 10), |float| Ok(float_to_string(float)))?;
            let width = call.count(if call.directive.letter == '$' { 2 } else { 0 })?.unwrap_or(0);
            self.text.push_str(&text);
            self.repeat(' ', width.saturating_sub(text.chars().count()));
            return Ok(());
        };
        match call.directive.letter {
            'F' => self.fixed(&number, Field::new(call, 3)?, call.integer(2)?.unwrap_or(0), ""),
            'E' => self.exponential(call, &number, Field::new(call, 4)?)?,
            'G' => self.general(call, &number, Field::new(call, 4)?)?,
            _ => self.monetary(call, &number)?,
        }
        Ok(())
    }

    /// Writes `number × 10^scale`, then `suffix`, in a field.
    fn fixed(&mut self, number: &Decimal, field: Field, scale: i64, suffix: &str) {
        let room = field.width.map(|width| width.saturating_sub(number.sign.len() + suffix.chars().count()));
        let (mut whole, fraction) =
            field.decimals.map_or_else(|| number.fit(scale, room), |decimals| number.round(scale, decimals));
        if whole.is_empty() && (fraction.is_empty() || room.is_none_or(|room| fraction.len() + 2 <= room)) {
            whole.push('0');
        }
        let (text, width) = (format!("{}{whole}.{fraction}{suffix}", number.sign), field.width.unwrap_or(0));
        match field.overflow {
            Some(mark) if field.width.is_some() && text.chars().count() > width => self.repeat(mark, width),
            _ => self.align_right(&text, width, field.pad),
        }
    }

    fn exponential(&mut self, call: &Call, number: &Decimal, mut field: Field) -> Res<()> {
        let (exponent_digits, leading) = (call.count(2)?, call.integer(3)?.unwrap_or(1));
        let marker = call.character(6)?.unwrap_or(call.dialect.exponent_marker);
        let decimals = |d: usize| if leading > 0 { d as i64 + 1 - leading } else { (d as i64).max(1 - leading) };
        field.decimals = field.decimals.map(|d| decimals(d).max(0) as usize);
        let mut exponent = if number.exact.is_zero() { 0 } else { number.point - leading };
        if let Some(decimals) = field.decimals.filter(|_| !number.exact.is_zero()) {
            let (whole, fraction) = number.round(-exponent, decimals);
            let significant = (whole + &fraction).trim_start_matches('0').len();
            exponent += i64::from(significant as i64 > decimals as i64 + leading);
        }
        let digits = exponent.abs().to_string();
        match (field.width, field.overflow, exponent_digits) {
            (Some(width), Some(mark), Some(most)) if digits.len() > most => self.repeat(mark, width),
            _ => {
                let zeros = "0".repeat(exponent_digits.unwrap_or(0).saturating_sub(digits.len()));
                self.fixed(number, field, -exponent, &format!("{marker}{}{zeros}{digits}", sign(exponent < 0, true)));
            }
        }
        Ok(())
    }

    fn general(&mut self, call: &Call, number: &Decimal, field: Field) -> Res<()> {
        let length = number.digits.len() as i64;
        let needed = if number.point > 0 { length.max(number.point) } else { length - number.point };
        let decimals = field.decimals.unwrap_or(needed as usize);
        match usize::try_from(number.point).ok().and_then(|point| decimals.checked_sub(point)) {
            Some(decimals) => {
                let spaces = call.count(2)?.map_or(4, |digits| digits + 2);
                let width = field.width.map(|width| width.saturating_sub(spaces));
                self.fixed(number, Field { width, decimals: Some(decimals), ..field }, 0, "");
                self.repeat(' ', spaces);
                Ok(())
            }
            None => self.exponential(call, number, Field { decimals: Some(decimals), ..field }),
        }
    }

    fn monetary(&mut self, call: &Call, number: &Decimal) -> Res<()> {
        let (whole, fraction) = number.round(0, call.count(0)?.unwrap_or(2));
        let zeros = "0".repeat(call.count(1)?.unwrap_or(1).saturating_sub(whole.len()));
        let (before, after) = if call.colon { (number.sign, "") } else { ("", number.sign) };
        let width = call.count(2)?.unwrap_or(0).saturating_sub(before.len());
        self.text.push_str(before);
        self.align_right(&format!("{after}{zeros}{whole}.{fraction}"), width, call.character(3)?.unwrap_or(' '));
        Ok(())
    }
}
