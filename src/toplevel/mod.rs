//! The session: the prompts, batch runs and the command line.

use crate::lisp::source::TextSource;
use crate::lisp::{self, Exit, Res};

fn run_files() -> Res<()> {
    lisp::boot()?;
    for file in std::env::args().skip(1) {
        let text = lisp::io::read_source(file.as_ref())?;
        let mut source = TextSource::new(&text);
        while let Some(form) = lisp::reader::read(&mut source)? {
            lisp::eval(&form)?;
        }
    }
    Ok(())
}

/// Runs the `suprema` command.
pub fn run_command_line() -> std::process::ExitCode {
    let session = std::thread::Builder::new().stack_size(lisp::STACK_BYTES).spawn(|| {
        let outcome = run_files().map_err(|unwind| unwind.take());
        let _ = lisp::io::flush_standard();
        if let Err(Exit::Error(error)) = &outcome {
            eprintln!("{} {:?}", error.message, error.trace);
        }
        u8::from(outcome.is_err())
    });
    session.ok().and_then(|session| session.join().ok()).unwrap_or(1).into()
}
