//! Common Lisp's printing functions.

use super::{prin1_to_string, princ_to_string, write_to_string};
use crate::lisp::io::{output_designated, write_to};
use crate::lisp::{Bindings, Res, Value, apply, bind, builtin, intern, keywords, symbol};

/// Prints `object` for people: with no quotes or escapes.
#[apply(builtin!)]
#[defun("PRINC")]
fn princ(object: Value, stream: Option<&Value>) -> Res {
    write_to(&output_designated(stream), &princ_to_string(&object)?).map(|()| object)
}

/// Prints `object` so that it can be read back.
#[apply(builtin!)]
#[defun("PRIN1")]
fn prin1(object: Value, stream: Option<&Value>) -> Res {
    write_to(&output_designated(stream), &prin1_to_string(&object)?).map(|()| object)
}

/// Prints a newline, `object` as `prin1` does, and a space.
#[apply(builtin!)]
#[defun("PRINT")]
fn print(object: Value, stream: Option<&Value>) -> Res {
    write_to(&output_designated(stream), &format!("\n{} ", prin1_to_string(&object)?)).map(|()| object)
}

/// What `princ` prints.
#[apply(builtin!)]
#[defun("PRINC-TO-STRING")]
fn princ_text(object: &Value) -> Res<String> {
    princ_to_string(object)
}

/// What `prin1` prints.
#[apply(builtin!)]
#[defun("PRIN1-TO-STRING")]
fn prin1_text(object: &Value) -> Res<String> {
    prin1_to_string(object)
}

/// The text of `object` under the options of `write`, and the `:stream` among them.
fn written(who: &str, object: &Value, options: &[Value]) -> Res<(String, Option<Value>)> {
    let keys = [
        symbol!(":STREAM"),
        symbol!(":ARRAY"),
        symbol!(":BASE"),
        symbol!(":CASE"),
        symbol!(":CIRCLE"),
        symbol!(":ESCAPE"),
        symbol!(":GENSYM"),
        symbol!(":LENGTH"),
        symbol!(":LEVEL"),
        symbol!(":LINES"),
        symbol!(":MISER-WIDTH"),
        symbol!(":PPRINT-DISPATCH"),
        symbol!(":PRETTY"),
        symbol!(":RADIX"),
        symbol!(":READABLY"),
        symbol!(":RIGHT-MARGIN"),
    ];
    let [stream, settings @ ..] = keywords(who, options, keys)?;
    let mut bindings = Bindings::default();
    for (key, setting) in keys[1..].iter().zip(settings) {
        if let Some(setting) = setting {
            bindings.push(bind(intern(&format!("*PRINT-{}*", key.name())), setting));
        }
    }
    Ok((write_to_string(object)?, stream))
}

/// Prints `object` on `:stream`. Each other option binds the `*print-…*` variable of its name.
#[apply(builtin!)]
#[defun("WRITE")]
fn write(object: Value, options: &[Value]) -> Res {
    let (text, stream) = written("write", &object, options)?;
    write_to(&output_designated(stream.as_ref()), &text).map(|()| object)
}

/// What `write` prints.
#[apply(builtin!)]
#[defun("WRITE-TO-STRING")]
fn write_text(object: &Value, options: &[Value]) -> Res<String> {
    Ok(written("write-to-string", object, options)?.0)
}

/// A number that tells `object` from all others while it lives.
#[apply(builtin!)]
#[defun("SYS::OBJECT-ADDRESS")]
fn object_address(object: &Value) -> usize {
    object.bits()
}
