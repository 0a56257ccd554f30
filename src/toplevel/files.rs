//! Running files: `load`, `batchload` and `batch`.

use std::path::{Path, PathBuf};

use super::maxima_prompt::{Mode, read_eval_print, splits_cases};
use super::report;
use crate::eval::meval;
use crate::expr::{bare_name, merror};
use crate::lisp::io::{self, Stream, StreamSource, files};
use crate::lisp::source::{Source, TextSource};
use crate::lisp::{Exit, Res, Symbol, Value, apply, bind, builtin, call, defvar, symbol};
use crate::syntax::read_statement;

defvar! {
    /// The name of the file that is being loaded, or `false`.
    "$LOAD_PATHNAME" = "nil";
    /// The extensions of Lisp files.
    "$FILE_TYPE_LISP" = "((mlist simp) \"l\" \"lsp\" \"lisp\")";
}

fn path_text(path: &Path) -> Value {
    path.to_string_lossy().as_ref().into()
}

fn name_of(who: &str, designator: &Value) -> Res<PathBuf> {
    match designator.as_symbol() {
        Some(name) => Ok(bare_name(name).into()),
        None if designator.is_string() || designator.downcast::<io::Pathname>().is_some() => io::to_path(designator),
        None => Err(merror!("~A: expected a file name; found: ~M", who, designator)),
    }
}

/// The file that `designator` names, as it stands or by the patterns in the variables `lists`.
fn find(who: &str, designator: &Value, lists: &[Symbol]) -> Res<PathBuf> {
    let name = name_of(who, designator)?;
    if files::is_file(&name) {
        return Ok(name);
    }
    let lists: Value = lists.iter().map(|&list| list.into()).collect();
    io::to_path(&call(symbol!("FIND-FILE-OR-FAIL"), &[who.into(), path_text(&name), lists])?)
}

/// Runs `action`, and adds the place that `locate` gives to the message of an error that leaves it.
fn locating<V>(action: Res<V>, locate: impl FnOnce() -> String) -> Res<V> {
    action.map_err(|unwind| match unwind.take() {
        Exit::Error(mut error) => {
            error.message = format!("{}\n  in {}", error.message.trim_end(), locate());
            Exit::Error(error).raise()
        }
        other => other.raise(),
    })
}

fn evaluate_all(source: &mut dyn Source, origin: &str) -> Res<()> {
    while let Some(statement) = locating(read_statement(source), || origin.to_owned())? {
        let value = if splits_cases() {
            call(symbol!("EVALUATE-STATEMENT-IN-CASES"), std::slice::from_ref(&statement.form))
        } else {
            meval(&statement.form)
        };
        locating(value, || format!("{origin}, line {}", statement.line))?;
    }
    Ok(())
}

/// The bindings under which the file `name` runs. Its numbers are decimal, whatever `ibase` is outside.
fn entering(name: &Value) -> impl Sized + use<> {
    [bind(symbol!("$LOAD_PATHNAME"), name), bind(symbol!("*READ-BASE*"), Value::from(10))]
}

fn load_maxima(path: &Path) -> Res<()> {
    let _file = entering(&path_text(path));
    evaluate_all(&mut TextSource::new(&io::read_source(path)?), &path.to_string_lossy())
}

fn load_lisp(path: &Path) -> Res<()> {
    let _file = entering(&path_text(path));
    io::load_lisp(path)?;
    call(symbol!("ADOPT-SAVED-DEFINITIONS"), &[]).map(drop)
}

/// Runs a file of Lisp or of Maxima, as its extension says.
pub fn load_file(path: &Path) -> Res<()> {
    let extension = path.extension().map(|extension| extension.to_string_lossy().into_owned());
    if extension.is_some() && symbol!("$FILE_TYPE_LISP").value_or_nil().args().any(|known| known.text() == extension) {
        load_lisp(path)
    } else {
        load_maxima(path)
    }
}

/// `load(file)`
/// Runs a Maxima or Lisp file without echo, and returns its name. The file is looked for as named,
/// then by `file_search_maxima` and `file_search_lisp`. Loading a package that is built in does nothing.
/// Example: load(boolsimp) => "boolsimp"
#[apply(builtin!)]
#[defun("$LOAD")]
fn load(file: &Value) -> Res {
    let name = name_of("load", file)?;
    if !files::is_file(&name) && call(symbol!("BUILT-IN-PACKAGE-P"), &[path_text(&name)])?.is_true() {
        return Ok(path_text(&name));
    }
    let path = find("load", file, &[symbol!("$FILE_SEARCH_MAXIMA"), symbol!("$FILE_SEARCH_LISP")])?;
    load_file(&path).map(|()| path_text(&path))
}

/// `loadfile(file)`
/// Runs a Lisp file, such as one that `save` wrote.
#[apply(builtin!)]
#[defun("$LOADFILE")]
fn loadfile(file: &Value) -> Res {
    let path = name_of("loadfile", file)?;
    call(symbol!("ANNOUNCE-LOADING"), &[path_text(&path), symbol!("$LOADFILE").into()])?;
    load_lisp(&path).map(|()| path_text(&path))
}

/// `batchload(file)`
/// Runs a Maxima file, or an input stream, without echo or labels, and returns its name.
#[apply(builtin!)]
#[defun("$BATCHLOAD")]
fn batchload(file: &Value) -> Res {
    if file.downcast::<Stream>().is_some() {
        return evaluate_all(&mut StreamSource(file.clone()), "the stream").map(|()| stream_name(file));
    }
    let path = find("batchload", file, &[symbol!("$FILE_SEARCH_MAXIMA")])?;
    load_maxima(&path).map(|()| path_text(&path))
}

fn stream_name(stream: &Value) -> Value {
    let path = stream.downcast::<Stream>().and_then(Stream::pathname);
    let name = path.as_ref().and_then(Value::downcast).map(io::Pathname::namestring);
    name.unwrap_or_else(|| format!("{stream:?}")).into()
}

/// `batch(file)`, `batch(file, test)`
/// Runs a Maxima file, or an input stream, as if it were typed: with echo, labels and results. An error
/// stops it. With `test`, the file holds pairs of an input and its expected result, and each is checked.
#[apply(builtin!)]
#[defun("$BATCH")]
fn batch(file: &Value, manner: Option<Symbol>) -> Res {
    let (stream, name) = if file.downcast::<Stream>().is_some() {
        (file.clone(), stream_name(file))
    } else {
        let list = if manner == Some(symbol!("$DEMO")) {
            symbol!("$FILE_SEARCH_DEMO")
        } else {
            symbol!("$FILE_SEARCH_MAXIMA")
        };
        let path = find("batch", file, &[list])?;
        let path = if manner == Some(symbol!("$TEST")) { path } else { files::resolve(&path)? };
        (io::string_input(&io::read_source(&path)?), path_text(&path))
    };
    let _file = entering(&name);
    if manner == Some(symbol!("$TEST")) {
        return call(symbol!("RUN-TEST-FILE"), &[stream, name]);
    }
    let origin = name.text().unwrap_or_default();
    io::fresh_line()?;
    io::write_standard(&format!("\nread and interpret {origin}\n"))?;
    let mode = if manner == Some(symbol!("$DEMO")) { Mode::Demonstration } else { Mode::File };
    let run = || {
        let place = || format!("{origin}, line {}", StreamSource(stream.clone()).line());
        locating(read_eval_print(&stream, mode), place)
    };
    if symbol!("ERRCATCH").is_set() {
        run()?;
    } else {
        report::reporting(run)?;
    }
    Ok(name)
}

/// The value of a variable of the process's environment, or `NIL`.
#[apply(builtin!)]
#[defun("MAXIMA-GETENV")]
fn environment_variable(name: String) -> Option<String> {
    std::env::var(name).ok()
}
