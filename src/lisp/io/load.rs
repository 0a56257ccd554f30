//! Reading forms from streams, and loading Lisp files.

use std::path::Path;

use super::stream_functions::at_end;
use super::{Pathname, Stream, StreamSource, files, input_designated, read_source, to_path};
use crate::lisp::source::{Source, TextSource};
use crate::lisp::{
    Exit, NIL, Package, Res, Unwind, Value, apply, bind, builtin, checkpoint, defvar, eval, keywords, reader, sym,
    symbol,
};

defvar! {
    /// The pathname of the Lisp file that is being loaded, or `nil`.
    "*LOAD-PATHNAME*" = "nil";
    /// The true name of the Lisp file that is being loaded, or `nil`.
    "*LOAD-TRUENAME*" = "nil";
}

/// Passes over white space and comments, so that the source is on the line where a form starts.
fn skip_to_form(source: &mut TextSource) -> Res<()> {
    loop {
        let rest = source.rest();
        let plain_block = |inner: &str| inner.find("|#").filter(|&end| !inner[..end].contains("#|"));
        let length = match rest.chars().next() {
            Some(';') => rest.find('\n').unwrap_or(rest.len()),
            Some(c) if c.is_whitespace() => c.len_utf8(),
            _ => match rest.strip_prefix("#|").and_then(plain_block) {
                Some(end) => end + "#||#".len(),
                None => return Ok(()),
            },
        };
        rest[..length].chars().try_for_each(|_| source.next().map(drop))?;
    }
}

/// Adds a place to the message of an error.
fn locate(unwind: Unwind, path: &Path, line: usize) -> Unwind {
    let mut exit = unwind.take();
    if let Exit::Error(error) = &mut exit {
        error.message = format!("{}\n  in {}, line {line}", error.message.trim_end(), path.display());
    }
    exit.raise()
}

/// Evaluates the next form of `source`, and says whether there was one.
fn evaluate_next(source: &mut dyn Source) -> Res<bool> {
    checkpoint()?;
    Ok(reader::read(source)?.map(|form| eval(&form)).transpose()?.is_some())
}

/// Evaluates the forms of a Lisp file in turn. An error that leaves it names the file and the line.
pub fn load_lisp(path: &Path) -> Res<()> {
    let text = read_source(path)?;
    let _bindings = [
        bind(sym::PACKAGE, Package::current()),
        bind(symbol!("*LOAD-PATHNAME*"), Pathname::completed(&Pathname::of(path).into())?),
        bind(symbol!("*LOAD-TRUENAME*"), Pathname::of(&files::resolve(path)?)),
    ];
    let mut source = TextSource::new(&text);
    if text.starts_with("#!") {
        while !matches!(source.next()?, None | Some('\n')) {}
    }
    loop {
        skip_to_form(&mut source)?;
        let line = source.line();
        if !evaluate_next(&mut source).map_err(|unwind| locate(unwind, path, line))? {
            return Ok(());
        }
    }
}

/// Evaluates the forms of a file or a stream. The type `lisp` may be left out of a file's name.
#[apply(builtin!)]
#[defun("LOAD")]
fn load(file: &Value, options: &[Value]) -> Res<bool> {
    let keys = [symbol!(":IF-DOES-NOT-EXIST"), symbol!(":VERBOSE"), symbol!(":PRINT"), symbol!(":EXTERNAL-FORMAT")];
    let [if_missing, ..] = keywords("load", options, keys)?;
    if file.downcast::<Stream>().is_some() {
        let _package = bind(sym::PACKAGE, Package::current());
        let mut source = StreamSource(file.clone());
        while evaluate_next(&mut source)? {}
        return Ok(true);
    }
    let given = to_path(file)?;
    let typed = given.with_extension("lisp");
    let path =
        if given.extension().is_none() && !files::is_file(&given) && files::is_file(&typed) { typed } else { given };
    if if_missing == Some(NIL) && !files::exists(&path) {
        return Ok(false);
    }
    load_lisp(&path).map(|()| true)
}

/// `(read-preserving-whitespace [stream eof-error-p eof-value])`: reads one form and nothing after it.
#[apply(builtin!)]
#[defun("READ-PRESERVING-WHITESPACE")]
fn read_preserving_whitespace(options: &[Value]) -> Res {
    let mut source = StreamSource(input_designated(options.first()));
    reader::read(&mut source)?.map_or_else(|| at_end(&source.0, options), Ok)
}

/// `(read [stream eof-error-p eof-value])`: reads one form, and one character of white space after it.
#[apply(builtin!)]
#[defun("READ")]
fn read(options: &[Value]) -> Res {
    let form = read_preserving_whitespace(options)?;
    let mut source = StreamSource(input_designated(options.first()));
    if !super::stream_functions::may_block(&source.0)? && source.peek()?.is_some_and(char::is_whitespace) {
        source.next()?;
    }
    Ok(form)
}
