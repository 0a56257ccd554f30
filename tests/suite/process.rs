//! Running the binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Outcome {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Runs Suprema in `folder` with `input` on its standard input.
pub fn run_in(folder: &Path, arguments: &[&str], input: &str) -> Outcome {
    let mut child = Command::new(env!("CARGO_BIN_EXE_suprema"))
        .args(arguments)
        .current_dir(folder)
        .env("MAXIMA_USERDIR", folder.join("no-user-directory"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let finished = std::thread::scope(|scope| {
        // Suprema may end before it has read everything.
        scope.spawn(move || drop(stdin.write_all(input.as_bytes())));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Outcome { status: finished.status.code(), output: text(&finished.stdout), errors: text(&finished.stderr) }
}

/// Runs Suprema in a new empty folder.
pub fn run(arguments: &[&str], input: &str) -> Outcome {
    run_in(tempfile::tempdir().unwrap().path(), arguments, input)
}

/// Checks each file of a folder under the project's root, and reports every fault that `check` finds.
pub fn check_each(folder: &str, extension: &str, check: impl Fn(&Path) -> Option<String>) {
    let entries = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    files.sort();
    assert!(!files.is_empty(), "{folder} has no .{extension} files");
    let faults: Vec<String> =
        files.iter().filter_map(|file| Some(format!("{}:\n{}", file.display(), check(file)?))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}
