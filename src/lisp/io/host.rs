//! What Lisp asks of the operating system besides files. Every other process is started here.

use std::path::Path;
use std::process::{Command, Stdio};

use super::{PROCESS_OUTPUT, files, flush_standard, standard_output, write_standard};
use crate::lisp::{Res, apply, builtin};

/// Runs `command` in the shell with no input, and gives its exit status, or `nil` if a signal ended it.
/// What it prints goes to `*standard-output*`.
#[apply(builtin!)]
#[defun("SYS::RUN-SHELL-COMMAND")]
fn run_shell_command(command: String) -> Res<Option<i64>> {
    flush_standard()?;
    let shell = Path::new("/bin/sh");
    let is_redirected = PROCESS_OUTPUT.with(|output| *output != standard_output());
    let output = if is_redirected { Stdio::piped() } else { Stdio::inherit() };
    let outcome = Command::new(shell)
        .arg("-c")
        .arg(command)
        .stdin(Stdio::null())
        .stdout(output)
        .stderr(Stdio::inherit())
        .output();
    let outcome = outcome.map_err(|error| files::file_error("run", shell, &files::reason(&error)))?;
    write_standard(&String::from_utf8_lossy(&outcome.stdout))?;
    Ok(outcome.status.code().map(i64::from))
}

/// How many seconds local time is ahead of UTC, at a time in seconds since 1970; 0 if the zone is unknown.
#[apply(builtin!)]
#[defun("SYS::LOCAL-TIME-OFFSET")]
fn local_time_offset(time: i64) -> i64 {
    let zone = std::env::var("TZ").map_or_else(|_| tz::TimeZone::local(), |name| tz::TimeZone::from_posix_tz(&name));
    zone.ok().and_then(|zone| zone.find_local_time_type(time).ok().map(|local| local.ut_offset().into())).unwrap_or(0)
}
