//! Common Lisp's printing functions.

use super::{Style, prin1_to_string, printed};
use crate::lisp::io::{column, output_designated, write_to};
use crate::lisp::{Bindings, Res, Value, apply, bind, builtin, intern, keywords, symbol};

fn print_in(style: Style, object: Value, stream: Option<&Value>) -> Res {
    let stream = output_designated(stream);
    write_to(&stream, &printed(&object, style, column(&stream)?)?).map(|()| object)
}

/// Prints `object` for people: with no quotes or escapes.
#[apply(builtin!)]
#[defun("PRINC")]
fn princ(object: Value, stream: Option<&Value>) -> Res {
    print_in(Style::Princ, object, stream)
}

/// Prints `object` so that it can be read back.
#[apply(builtin!)]
#[defun("PRIN1")]
fn prin1(object: Value, stream: Option<&Value>) -> Res {
    print_in(Style::Prin1, object, stream)
}

/// Prints a newline, `object` as `prin1` does, and a space.
#[apply(builtin!)]
#[defun("PRINT")]
fn print(object: Value, stream: Option<&Value>) -> Res {
    write_to(&output_designated(stream), &format!("\n{} ", prin1_to_string(&object)?)).map(|()| object)
}

/// The bindings that the options of `write` ask for, and the `:stream` among them.
fn write_options(who: &str, options: &[Value]) -> Res<(Bindings, Option<Value>)> {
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
    Ok((bindings, stream))
}

/// Prints `object` on `:stream`. Each other option binds the `*print-…*` variable of its name.
#[apply(builtin!)]
#[defun("WRITE")]
fn write(object: Value, options: &[Value]) -> Res {
    let (_bindings, stream) = write_options("write", options)?;
    print_in(Style::Write, object, stream.as_ref())
}

/// What `write` prints.
#[apply(builtin!)]
#[defun("WRITE-TO-STRING")]
fn write_text(object: &Value, options: &[Value]) -> Res<String> {
    let _bindings = write_options("write-to-string", options)?;
    printed(object, Style::Write, 0)
}

/// A number that tells `object` from all others while it lives.
#[apply(builtin!)]
#[defun("SYS::OBJECT-ADDRESS")]
fn object_address(object: &Value) -> usize {
    object.bits()
}
