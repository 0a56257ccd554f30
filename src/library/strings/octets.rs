//! Lists of octets, and their conversion to and from numbers, text and object identifiers.

use encoding_rs::Encoding;
use rug::Integer;
use rug::integer::Order;

use super::characters::with_code_point;
use crate::expr::{merror, mlist};
use crate::lisp::{FromValue, Res, Value, apply, builtin};

/// A list of integers from 0 to 255.
pub(super) struct Octets(pub Vec<u8>);

impl FromValue<'_> for Octets {
    const EXPECTED: &'static str = "a list of octets";

    fn from_value(list: &Value) -> Option<Octets> {
        let octets = list.is_mlist().then(|| list.peek_args().map(|octet| u8::try_from(octet.as_fixnum()?).ok()))?;
        octets.collect::<Option<_>>().map(Octets)
    }
}

impl From<Octets> for Value {
    fn from(octets: Octets) -> Value {
        mlist(octets.0.into_iter().map(|octet| i64::from(octet).into()))
    }
}

/// The digits in base 256 of a non-negative integer.
pub(super) fn digits_of(number: &Value) -> Option<Vec<u8>> {
    let number = number.as_integer().filter(|number| !number.is_negative())?;
    Some(if number.is_zero() { vec![0] } else { number.to_digits(Order::Msf) })
}

/// `number_to_octets(n)`
/// The digits in base 256 of a non-negative integer, the most significant first.
/// Example: number_to_octets(258) => [1,2]
#[apply(builtin!)]
#[defun("$NUMBER_TO_OCTETS")]
fn number_to_octets(number: &Value) -> Res<Octets> {
    digits_of(number)
        .map(Octets)
        .ok_or_else(|| merror!("number_to_octets: argument must be a non-negative integer; found: ~M", number))
}

/// `octets_to_number(octets)`
/// The integer with these digits in base 256, the most significant first.
/// Example: octets_to_number([1, 2]) => 258
#[apply(builtin!)]
#[defun("$OCTETS_TO_NUMBER")]
pub(super) fn octets_to_number(octets: Octets) -> Integer {
    Integer::from_digits(&octets.0, Order::Msf)
}

/// A way to write text as octets.
#[derive(Clone, Copy)]
enum Coding {
    /// One octet for each code point up to this one.
    Direct(u8),
    /// UTF-16 or UTF-32, by the octets in a unit.
    Wide {
        width: usize,
        big_endian: bool,
    },
    Standard(&'static Encoding),
}

impl FromValue<'_> for Coding {
    const EXPECTED: &'static str = "the name of a known encoding";

    fn from_value(name: &Value) -> Option<Coding> {
        let name = name.text()?.to_lowercase();
        Some(match name.replace(['-', '_'], "").as_str() {
            "ascii" | "usascii" => Coding::Direct(127),
            "latin1" | "iso88591" => Coding::Direct(255),
            "ucs2be" | "utf16be" => Coding::Wide { width: 2, big_endian: true },
            "ucs2le" | "utf16le" => Coding::Wide { width: 2, big_endian: false },
            "ucs4be" | "utf32be" => Coding::Wide { width: 4, big_endian: true },
            "ucs4le" | "utf32le" => Coding::Wide { width: 4, big_endian: false },
            _ => Coding::Standard(
                Encoding::for_label(name.as_bytes()).filter(|found| found.output_encoding() == *found)?,
            ),
        })
    }
}

impl Default for Coding {
    fn default() -> Coding {
        Coding::Standard(encoding_rs::UTF_8)
    }
}

impl Coding {
    fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Coding::Direct(last) => text.chars().map(|c| u8::try_from(c).ok().filter(|&code| code <= last)).collect(),
            Coding::Wide { width, big_endian } => {
                let units: Vec<u32> = if width == 2 {
                    text.encode_utf16().map(u32::from).collect()
                } else {
                    text.chars().map(u32::from).collect()
                };
                let octet =
                    |unit: u32, index: usize| unit.to_le_bytes()[if big_endian { width - 1 - index } else { index }];
                Some(units.into_iter().flat_map(|unit| (0..width).map(move |index| octet(unit, index))).collect())
            }
            Coding::Standard(encoding) => {
                let (octets, _, failed) = encoding.encode(text);
                (!failed).then(|| octets.into_owned())
            }
        }
    }

    fn decode(self, octets: &[u8]) -> Option<String> {
        match self {
            Coding::Direct(last) => octets.iter().map(|&code| (code <= last).then_some(char::from(code))).collect(),
            Coding::Wide { width, .. } if !octets.len().is_multiple_of(width) => None,
            Coding::Wide { width, big_endian } => {
                let append = |unit: u32, &octet: &u8| unit << 8 | u32::from(octet);
                let units = octets
                    .chunks(width)
                    .map(|unit| if big_endian { unit.iter().fold(0, append) } else { unit.iter().rfold(0, append) });
                if width == 2 {
                    char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect()
                } else {
                    units.map(char::from_u32).collect()
                }
            }
            Coding::Standard(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(octets).map(String::from)
            }
        }
    }
}

/// `string_to_octets(text)`, `string_to_octets(text, encoding)`
/// The octets of a string in UTF-8, or in an encoding such as "iso-8859-1", "cp1252", "utf-16be" or "euc-jp".
/// Example: string_to_octets("é") => [195,169]
#[apply(builtin!)]
#[defun("$STRING_TO_OCTETS")]
fn string_to_octets(text: String, coding: Option<Coding>) -> Res<Octets> {
    coding
        .unwrap_or_default()
        .encode(&text)
        .map(Octets)
        .ok_or_else(|| merror!("string_to_octets: the encoding lacks a character of ~M", text))
}

/// `octets_to_string(octets)`, `octets_to_string(octets, encoding)`
/// The string that has these octets in UTF-8, or in an encoding that `string_to_octets` knows.
/// Example: octets_to_string([233], "iso-8859-1") => "é"
#[apply(builtin!)]
#[defun("$OCTETS_TO_STRING")]
fn octets_to_string(octets: Octets, coding: Option<Coding>) -> Res<String> {
    coding
        .unwrap_or_default()
        .decode(&octets.0)
        .ok_or_else(|| merror!("octets_to_string: the octets are not text in this encoding."))
}

/// `unicode_to_utf8(n)`
/// The UTF-8 octets of the character with the code point `n`.
/// Example: unicode_to_utf8(233) => [195,169]
#[apply(builtin!)]
#[defun("$UNICODE_TO_UTF8")]
fn unicode_to_utf8(code: &Value) -> Res<Octets> {
    let octets = with_code_point(code).map(|c| Octets(c.to_string().into_bytes()));
    octets.ok_or_else(|| merror!("unicode_to_utf8: argument must be a code point; found: ~M", code))
}

/// `utf8_to_unicode(octets)`
/// The code point of the character with these UTF-8 octets.
/// Example: utf8_to_unicode([195, 169]) => 233
#[apply(builtin!)]
#[defun("$UTF8_TO_UNICODE")]
fn utf8_to_unicode(octets: Octets) -> Res<i64> {
    match str::from_utf8(&octets.0).ok().and_then(|text| text.parse::<char>().ok()) {
        Some(c) => Ok(u32::from(c).into()),
        None => Err(merror!("utf8_to_unicode: argument must be the octets of one character; found: ~M", octets)),
    }
}

/// The bit that marks an octet of an object identifier as not the last of its number (ITU-T X.690, 8.19).
const CONTINUED: u8 = 0x80;

/// `oid_to_octets(oid)`
/// The octets that encode an object identifier, a string of numbers with dots between them.
/// Example: oid_to_octets("1.2.840") => [42,134,72]
#[apply(builtin!)]
#[defun("$OID_TO_OCTETS")]
fn oid_to_octets(oid: String) -> Res<Octets> {
    let arc = |text: &str| text.bytes().all(|c| c.is_ascii_digit()).then(|| text.parse::<Integer>().ok())?;
    let mut arcs = match oid.split('.').map(arc).collect::<Option<Vec<Integer>>>() {
        Some(arcs) if arcs.len() >= 2 && (arcs[0] == 2 || (arcs[0] < 2 && arcs[1] < 40)) => arcs,
        _ => return Err(merror!("oid_to_octets: argument must be an object identifier; found: ~M", oid)),
    };
    let root = arcs.remove(0);
    arcs[0] += root * 40;
    let mut octets = Vec::new();
    for arc in arcs {
        for place in (0..arc.significant_bits().div_ceil(7).max(1)).rev() {
            let digit = (0..7).fold(0, |digit, bit| digit | u8::from(arc.get_bit(7 * place + bit)) << bit);
            octets.push(if place > 0 { digit | CONTINUED } else { digit });
        }
    }
    Ok(Octets(octets))
}

/// `octets_to_oid(octets)`
/// The object identifier that these octets encode, as a string.
/// Example: octets_to_oid([42, 134, 72]) => "1.2.840"
#[apply(builtin!)]
#[defun("$OCTETS_TO_OID")]
fn octets_to_oid(octets: Octets) -> Res<String> {
    if octets.0.last().is_none_or(|&last| last >= CONTINUED) {
        return Err(merror!("octets_to_oid: argument must encode an object identifier; found: ~M", octets));
    }
    let mut oid = String::new();
    for digits in octets.0.split_inclusive(|&octet| octet < CONTINUED) {
        let mut arc = digits.iter().fold(Integer::new(), |arc, digit| (arc << 7u32) + (digit & !CONTINUED));
        if oid.is_empty() {
            let root = arc.to_u8().map_or(2, |both| (both / 40).min(2));
            arc -= root * 40;
            oid = root.to_string();
        }
        oid += &format!(".{arc}");
    }
    Ok(oid)
}
