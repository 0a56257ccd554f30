//! A copy in a file of what the process reads from its user and writes to its output.

use std::cell::RefCell;
use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::PathBuf;

use super::{files, to_path};
use crate::lisp::{Res, Value, apply, builtin};

struct Transcript {
    path: PathBuf,
    file: File,
    /// The input since the last output. It gets a line of its own, as it has on a terminal.
    typed: String,
    failure: Option<std::io::Error>,
}

thread_local! {
    static TRANSCRIPT: RefCell<Option<Transcript>> = const { RefCell::new(None) };
}

pub(super) fn note_input(c: char) {
    TRANSCRIPT.with_borrow_mut(|transcript| transcript.iter_mut().for_each(|transcript| transcript.typed.push(c)));
}

/// Adds what the user has been shown to the transcript, if there is one.
pub fn note_output(text: &str) {
    TRANSCRIPT.with_borrow_mut(|transcript| {
        let Some(transcript) = transcript else { return };
        let typed = std::mem::take(&mut transcript.typed);
        let text = if typed.trim().is_empty() { text.to_owned() } else { format!("{}\n{text}", typed.trim()) };
        if let Err(error) = transcript.file.write_all(text.as_bytes()) {
            transcript.failure = Some(error);
        }
    });
}

/// Ends the transcript, and with a `file` starts another, which replaces the file's contents unless it `appends`.
#[apply(builtin!)]
#[defun("DRIBBLE")]
fn dribble(file: Option<Value>, appends: Option<bool>) -> Res<()> {
    note_output("");
    if let Some(Transcript { path, failure: Some(error), .. }) = TRANSCRIPT.take() {
        return Err(files::file_error("write to", &path, &files::reason(&error)));
    }
    if let Some(file) = file.filter(Value::is_true) {
        let (path, appends) = (to_path(&file)?, appends == Some(true));
        let file = files::open(&path, OpenOptions::new().create(true).write(true).append(appends).truncate(!appends))?;
        TRANSCRIPT.set(Some(Transcript { path, file, typed: String::new(), failure: None }));
    }
    Ok(())
}
