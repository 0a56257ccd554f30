//! The file system. Whatever opens, inspects, deletes, renames or lists a file does it here.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use super::Pathname;
use super::replacement::Replacement;
use crate::lisp::{Error, Res, Unwind, list, symbol};

/// The system's words for a failure, without its number.
pub(super) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

/// Signals a `file-error`: "cannot `verb` `path`: `why`".
#[cold]
pub fn file_error(verb: &str, path: &Path, why: &str) -> Unwind {
    let message = format!("cannot {verb} {}: {why}", path.display());
    Error::new(symbol!("FILE-ERROR"), message, list![symbol!(":PATHNAME"), Pathname::of(path)]).signal()
}

fn attempt<V>(verb: &str, path: &Path, result: io::Result<V>) -> Res<V> {
    result.map_err(|error| file_error(verb, path, &reason(&error)))
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_directory(path: &Path) -> bool {
    path.is_dir()
}

/// Whether there is something at `path` that is not a directory.
pub fn is_file(path: &Path) -> bool {
    exists(path) && !is_directory(path)
}

pub fn open(path: &Path, options: &OpenOptions) -> Res<File> {
    if is_directory(path) {
        return Err(file_error("open", path, "Is a directory"));
    }
    attempt("open", path, options.open(path))
}

/// Opens the successor of an existing file, empty or as a copy of it.
pub(super) fn open_replacement(path: &Path, copies: bool) -> Res<(Replacement, File)> {
    attempt("replace", path, Replacement::begin(path, copies))
}

pub fn read(path: &Path) -> Res<Vec<u8>> {
    attempt("read", path, fs::read(path))
}

/// Makes `contents` the whole of a file.
pub fn write(path: &Path, contents: &[u8]) -> Res<()> {
    attempt("write", path, fs::write(path, contents))
}

/// The text of a source file, in UTF-8 or else Latin-1, without a byte-order mark and with plain newlines.
pub fn read_source(path: &Path) -> Res<String> {
    let bytes = read(path)?;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let text = str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned);
    Ok(if text.contains('\r') { text.replace("\r\n", "\n") } else { text })
}

pub fn delete(path: &Path) -> Res<()> {
    attempt("delete", path, fs::remove_file(path))
}

/// Removes an empty directory.
pub fn delete_directory(path: &Path) -> Res<()> {
    attempt("delete", path, fs::remove_dir(path))
}

pub fn rename(path: &Path, new_path: &Path) -> Res<()> {
    attempt("rename", path, fs::rename(path, new_path))
}

/// Makes a directory, and those above it.
pub fn create_directories(path: &Path) -> Res<()> {
    attempt("create", path, fs::create_dir_all(path))
}

/// The entries of a directory, in order; none if it cannot be listed.
pub fn entries(directory: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// The absolute path of an existing file, with no symbolic links in it.
pub fn resolve(path: &Path) -> Res<PathBuf> {
    match fs::canonicalize(path) {
        // A pipe has no such path.
        Err(_) if exists(path) => Ok(path.to_owned()),
        result => attempt("find", path, result),
    }
}

/// When a file was last changed, in seconds since 1970.
pub fn modification_time(path: &Path) -> Res<u64> {
    let time = attempt("find", path, fs::metadata(path).and_then(|metadata| metadata.modified()))?;
    Ok(time.duration_since(UNIX_EPOCH).map_or(0, |age| age.as_secs()))
}
