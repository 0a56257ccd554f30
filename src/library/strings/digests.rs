//! Base64, checksums and cryptographic digests.

use base64::prelude::{BASE64_STANDARD, Engine};
use md5::Md5;
use sha1::Sha1;
use sha2::{Digest, Sha256};

use super::LONGEST_STRING;
use super::octets::{Octets, digits_of, octets_to_number};
use crate::expr::merror;
use crate::lisp::{FromValue, NIL, Res, Value, apply, builtin, call, checkpoint, symbol};

/// The octets of a string in UTF-8, of a non-negative integer, or of a list.
struct Data(Vec<u8>);

impl FromValue<'_> for Data {
    const EXPECTED: &'static str = "a string, a non-negative integer or a list of octets";

    fn from_value(value: &Value) -> Option<Data> {
        let listed = || Some(Octets::from_value(value)?.0);
        value.text().map(String::into_bytes).or_else(|| digits_of(value)).or_else(listed).map(Data)
    }
}

/// The form in which octets are returned.
#[derive(Clone, Copy, Default)]
enum Form {
    #[default]
    String,
    Number,
    List,
}

impl FromValue<'_> for Form {
    const EXPECTED: &'static str = "string, number or list";

    fn from_value(name: &Value) -> Option<Form> {
        let forms =
            [(symbol!("$STRING"), Form::String), (symbol!("$NUMBER"), Form::Number), (symbol!("$LIST"), Form::List)];
        forms.into_iter().find(|&(known, _)| name.is(known)).map(|(_, form)| form)
    }
}

impl Form {
    /// `octets` in this form; a string has two hexadecimal digits for each.
    fn of(self, octets: &[u8]) -> Value {
        match self {
            Form::String => octets.iter().map(|octet| format!("{octet:02x}")).collect::<String>().into(),
            Form::Number => octets_to_number(Octets(octets.to_vec())).into(),
            Form::List => Octets(octets.to_vec()).into(),
        }
    }
}

/// `base64(data)`
/// The Base64 text of a string, a non-negative integer or a list of octets.
/// Example: base64("sum") => "c3Vt"
#[apply(builtin!)]
#[defun("$BASE64")]
fn encode(data: Data) -> String {
    BASE64_STANDARD.encode(data.0)
}

/// `base64_decode(text)`, `base64_decode(text, form)`
/// What a Base64 text stands for, as a `string` or else as a `number` or a `list` of octets.
/// Example: base64_decode("c3Vt", list) => [115,117,109]
#[apply(builtin!)]
#[defun("$BASE64_DECODE")]
fn decode(text: String, form: Option<Form>) -> Res {
    let octets = BASE64_STANDARD
        .decode(&text)
        .map_err(|_| merror!("base64_decode: argument must be Base64 text; found: ~M", text))?;
    match form.unwrap_or_default() {
        Form::String => String::from_utf8(octets)
            .map(Value::from)
            .map_err(|_| merror!("base64_decode: the octets are not UTF-8 text; ask for a list or a number.")),
        form => Ok(form.of(&octets)),
    }
}

/// `crc24sum(octets)`, `crc24sum(octets, form)`
/// The checksum of OpenPGP (RFC 4880), as a hexadecimal `string` or else as a `number` or a `list` of octets.
/// Example: crc24sum(string_to_octets("123456789")) => "21cf02"
#[apply(builtin!)]
#[defun("$CRC24SUM")]
fn crc24(octets: Octets, form: Option<Form>) -> Value {
    const INITIAL: u32 = 0xB7_04CE;
    const GENERATOR: u32 = 0x186_4CFB;
    let shift = |sum: u32, _| if sum & (1 << 23) == 0 { sum << 1 } else { (sum << 1) ^ GENERATOR };
    let sum = octets.0.iter().fold(INITIAL, |sum, &octet| (0..8).fold(sum ^ (u32::from(octet) << 16), shift));
    form.unwrap_or_default().of(&sum.to_be_bytes()[1..])
}

/// The digest of `source`, which is data or the rest of a binary stream, for the function `who`.
fn digest<D: Digest>(who: &str, source: &Value, form: Option<Form>) -> Res {
    let mut state = D::new();
    if let Some(data) = Data::from_value(source) {
        state.update(data.0);
    } else if call(symbol!("STREAMP"), std::slice::from_ref(source))?.is_true() {
        while let Some(octet) = call(symbol!("READ-BYTE"), &[source.clone(), NIL])?.as_fixnum() {
            checkpoint()?;
            state.update([octet as u8]);
        }
    } else {
        return Err(merror!("~A: argument must be a binary stream, ~A; found: ~M", who, Data::EXPECTED, source));
    }
    Ok(form.unwrap_or_default().of(&state.finalize()))
}

/// `md5sum(data)`, `md5sum(data, form)`
/// The MD5 digest of a string, a non-negative integer, a list of octets or a binary stream, as a
/// hexadecimal `string` or else as a `number` or a `list` of octets.
/// Example: md5sum("abc") => "900150983cd24fb0d6963f7d28e17f72"
#[apply(builtin!)]
#[defun("$MD5SUM")]
fn md5_sum(source: &Value, form: Option<Form>) -> Res {
    digest::<Md5>("md5sum", source, form)
}

/// `sha1sum(data)`, `sha1sum(data, form)`
/// The SHA-1 digest of a string, a non-negative integer, a list of octets or a binary stream, as a
/// hexadecimal `string` or else as a `number` or a `list` of octets.
/// Example: sha1sum("abc") => "a9993e364706816aba3e25717850c26c9cd0d89d"
#[apply(builtin!)]
#[defun("$SHA1SUM")]
fn sha1_sum(source: &Value, form: Option<Form>) -> Res {
    digest::<Sha1>("sha1sum", source, form)
}

/// `sha256sum(data)`, `sha256sum(data, form)`
/// The SHA-256 digest of a string, a non-negative integer, a list of octets or a binary stream, as a
/// hexadecimal `string` or else as a `number` or a `list` of octets.
/// Example: sha256sum("abc") => "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
#[apply(builtin!)]
#[defun("$SHA256SUM")]
fn sha256_sum(source: &Value, form: Option<Form>) -> Res {
    digest::<Sha256>("sha256sum", source, form)
}

/// `mgf1_sha1(seed, n)`, `mgf1_sha1(seed, n, form)`
/// `n` octets of the mask that MGF1 with SHA-1 (RFC 3447) makes from a seed, as a `number` or else a `list`.
/// Example: mgf1_sha1([1], 3, list) => [197,160,162]
#[apply(builtin!)]
#[defun("$MGF1_SHA1")]
fn mask(seed: Data, length: usize, form: Option<Form>) -> Res {
    const LONGEST_MASK: usize = LONGEST_STRING / 16;
    if length > LONGEST_MASK {
        return Err(merror!("mgf1_sha1: the length must be at most ~D; found: ~M", LONGEST_MASK, length));
    }
    let seeded = Sha1::new_with_prefix(seed.0);
    let blocks = (0..u32::MAX).flat_map(|counter| seeded.clone().chain_update(counter.to_be_bytes()).finalize());
    Ok(form.unwrap_or(Form::Number).of(&blocks.take(length).collect::<Vec<u8>>()))
}
