//! Common Lisp's functions on files.

use std::cell::RefCell;
use std::fs::OpenOptions;
use std::io::SeekFrom;
use std::path::Path;

use super::channel::{Channel, Device, Opening};
use super::files::{self, file_error};
use super::replacement::Replacement;
use super::stream::{Stream, checked};
use super::{Pathname, to_path};
use crate::lisp::{NIL, Res, Value, apply, builtin, call, equal, keywords, list, symbol, type_error, values};

/// The seconds from 1900, where universal time starts, to 1970.
const UNIX_EPOCH_AS_UNIVERSAL_TIME: u64 = 2_208_988_800;

thread_local! {
    /// The streams to files that may still be open.
    static OUTPUT_FILES: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Closes the files that a program has left open for output, so that what it wrote is kept.
pub fn close_output_files() -> Res<()> {
    while let Some(stream) = OUTPUT_FILES.with_borrow_mut(Vec::pop) {
        call(symbol!("CLOSE"), &[stream])?;
    }
    Ok(())
}

/// The name of an option's value, which must be among `allowed`.
fn choice(given: Option<Value>, default: &'static str, allowed: &[&'static str]) -> Res<&'static str> {
    let Some(given) = given else { return Ok(default) };
    let name = given.as_symbol().map(|symbol| symbol.name());
    allowed
        .iter()
        .copied()
        .find(|&option| Some(option) == name.as_deref())
        .ok_or_else(|| type_error("open", &format!("one of {}", allowed.join(", ").to_lowercase()), &given))
}

fn stream_element_type(given: Option<Value>) -> Res {
    let bytes = list![symbol!("UNSIGNED-BYTE"), 8];
    match given {
        Some(given) if equal(&given, &bytes) || given.is(symbol!("UNSIGNED-BYTE")) => Ok(bytes),
        Some(given) if !given.is_symbol() => Err(type_error("open", "character or (unsigned-byte 8)", &given)),
        _ => Ok(symbol!("CHARACTER").into()),
    }
}

/// Whether an external format is Latin-1, and not UTF-8 or a part of it.
fn is_latin1(format: Option<Value>) -> Res<bool> {
    let name = format.map(|format| if format.is_cons() { format.car() } else { format });
    let known = ["DEFAULT", "UTF-8", "UTF8", "ASCII", "US-ASCII", "LATIN-1", "LATIN1", "ISO-8859-1"];
    Ok(choice(name, "DEFAULT", &known)?.ends_with('1'))
}

/// A stream on a file. The options are `:direction`, `:element-type`, `:if-exists`,
/// `:if-does-not-exist` and `:external-format`. With `:if-exists :supersede` the old file stays whole until the
/// stream is closed. `:extend` appends with the same care, and `:truncate` empties the file at once.
#[apply(builtin!)]
#[defun("OPEN")]
fn open(file: &Value, options: &[Value]) -> Res {
    let keys = [
        symbol!(":DIRECTION"),
        symbol!(":ELEMENT-TYPE"),
        symbol!(":IF-EXISTS"),
        symbol!(":IF-DOES-NOT-EXIST"),
        symbol!(":EXTERNAL-FORMAT"),
    ];
    let [direction, element_type, if_exists, if_missing, format] = keywords("open", options, keys)?;
    let direction = choice(direction, "INPUT", &["INPUT", "OUTPUT", "IO", "PROBE"])?;
    let (readable, writable) = (direction != "OUTPUT", matches!(direction, "OUTPUT" | "IO"));
    let actions = [
        "ERROR",
        "NEW-VERSION",
        "RENAME",
        "RENAME-AND-DELETE",
        "OVERWRITE",
        "APPEND",
        "SUPERSEDE",
        "EXTEND",
        "TRUNCATE",
        "NIL",
    ];
    let if_exists = choice(if_exists, "ERROR", &actions)?;
    let keeps_contents = !writable || matches!(if_exists, "OVERWRITE" | "APPEND");
    let default = match direction {
        "PROBE" => "NIL",
        _ if keeps_contents => "ERROR",
        _ => "CREATE",
    };
    let if_missing = choice(if_missing, default, &["ERROR", "CREATE", "NIL"])?;
    let (element_type, latin1) = (stream_element_type(element_type)?, is_latin1(format)?);

    let pathname = Pathname::completed(file)?;
    let path = pathname.path();
    let existed = files::exists(&path);
    match (existed, if existed && writable { if_exists } else { if_missing }) {
        (true, _) if !writable => {}
        (_, "NIL") => return Ok(NIL),
        (true, "ERROR" | "NEW-VERSION") => return Err(file_error("create", &path, "File exists")),
        (false, "ERROR") => return Err(file_error("open", &path, "No such file or directory")),
        (true, "RENAME") => files::rename(&path, Path::new(&format!("{}.bak", path.display())))?,
        (false, _) if !writable => files::write(&path, &[])?,
        _ => {}
    }
    let appends = writable && matches!(if_exists, "APPEND" | "EXTEND");
    let mut how = OpenOptions::new();
    how.read(readable).write(writable).create(writable).append(appends).truncate(!keeps_contents && !appends);
    let replaces = writable && matches!(if_exists, "SUPERSEDE" | "RENAME-AND-DELETE" | "EXTEND");
    let (replacement, file) = if replaces && Replacement::suits(&path) {
        files::open_replacement(&path, appends).map(|(replacement, file)| (Some(replacement), file))?
    } else {
        (None, files::open(&path, &how)?)
    };
    let mut channel = Channel::new(Device::File { file, readable, writable });
    channel.latin1 = latin1;
    channel.opening = Some(Opening { pathname: pathname.into(), element_type, created: !existed, replacement });
    let ready = match direction {
        "PROBE" => channel.close(),
        // A pipe has no end to move to.
        _ if appends => channel.seek(SeekFrom::End(0)).map(drop).or(Ok(())),
        _ => Ok(()),
    };
    let stream = Stream::on_channel(channel);
    stream.downcast::<Stream>().inspect(|stream| stream.open.set(direction != "PROBE"));
    checked(&stream, "open", ready)?;
    if writable {
        OUTPUT_FILES.with_borrow_mut(|streams| {
            streams.retain(|stream| stream.downcast::<Stream>().is_some_and(|stream| stream.open.get()));
            streams.push(stream.clone());
        });
    }
    Ok(stream)
}

/// The absolute pathname of an existing file, with no symbolic links in it.
#[apply(builtin!)]
#[defun("TRUENAME")]
fn truename(file: &Value) -> Res<Pathname> {
    Ok(Pathname::of_existing(&files::resolve(&to_path(file)?)?))
}

/// The true name of a file, or `nil` if there is none.
#[apply(builtin!)]
#[defun("PROBE-FILE")]
fn probe_file(file: &Value) -> Res<Option<Pathname>> {
    files::exists(&to_path(file)?).then(|| truename(file)).transpose()
}

/// Removes a file.
#[apply(builtin!)]
#[defun("DELETE-FILE")]
fn delete_file(file: &Value) -> Res<bool> {
    files::delete(&to_path(file)?).map(|()| true)
}

/// Removes an empty directory.
#[apply(builtin!)]
#[defun("SYS::DELETE-DIRECTORY")]
fn delete_directory(directory: &Value) -> Res<bool> {
    files::delete_directory(&to_path(directory)?).map(|()| true)
}

/// Renames a file. The values are its new pathname, and its old and new true names.
#[apply(builtin!)]
#[defun("RENAME-FILE")]
fn rename_file(file: &Value, new_name: &Value) -> Res {
    let (old, old_truename) = (Pathname::completed(file)?, truename(file)?);
    let new = Pathname::designated(new_name)?.merged(&old);
    files::rename(&old.path(), &new.path())?;
    let new = Value::from(new);
    Ok(values([new.clone(), old_truename.into(), truename(&new)?.into()]))
}

/// When a file was last changed, as a universal time.
#[apply(builtin!)]
#[defun("FILE-WRITE-DATE")]
fn file_write_date(file: &Value) -> Res<usize> {
    Ok((files::modification_time(&to_path(file)?)? + UNIX_EPOCH_AS_UNIVERSAL_TIME) as usize)
}

/// Makes the directories that `file` is in. The second value says whether any was missing.
#[apply(builtin!)]
#[defun("ENSURE-DIRECTORIES-EXIST")]
fn ensure_directories_exist(file: &Value, options: &[Value]) -> Res {
    keywords("ensure-directories-exist", options, [symbol!(":VERBOSE"), symbol!(":MODE")])?;
    let directory = Pathname::completed(file)?.directory_namestring();
    let is_missing = !directory.is_empty() && !files::exists(Path::new(&directory));
    if is_missing {
        files::create_directories(Path::new(&directory))?;
    }
    Ok(values([file.clone(), is_missing.into()]))
}

/// The pathnames of the files and directories in `directory`, in order.
#[apply(builtin!)]
#[defun("SYS::DIRECTORY-ENTRIES")]
fn directory_entries(directory: &Value) -> Res {
    Ok(files::entries(&to_path(directory)?).iter().map(|path| Value::from(Pathname::of_existing(path))).collect())
}
