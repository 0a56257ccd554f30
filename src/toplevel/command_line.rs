//! The `suprema` command: its flags, and the order in which they act.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use super::maxima_prompt::{Mode, read_eval_print};
use super::{editor, files, lisp_prompt, report};
use crate::expr::form;
use crate::lisp::{self, Exit, NIL, Res, io, list, symbol};

#[derive(Clone, Copy, ValueEnum)]
enum Questions {
    /// Ask, and fail at the end of the input
    Ask,
    /// Fail, naming the question
    Error,
    /// Give a guarded expression with a case for each answer
    Split,
}

/// A computer algebra system that runs Maxima programs and their Lisp extensions.
#[derive(Parser)]
#[command(name = "suprema", version, args_override_self = true)]
struct Options {
    /// Run these .mac and .lisp files in order, without echo, and exit
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Start at the Lisp prompt
    #[arg(long)]
    tl: bool,
    /// Run a Maxima file with echo, and exit
    #[arg(short, long, value_name = "FILE")]
    batch: Option<String>,
    /// Run Maxima statements with echo, and exit
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    batch_string: Option<String>,
    /// Load a Lisp file, and exit
    #[arg(long, value_name = "FILE")]
    batch_lisp: Option<PathBuf>,
    /// Run Maxima statements with echo, then open the prompt
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    run_string: Option<String>,
    /// Load a file before anything else
    #[arg(short, long, visible_alias = "preload-lisp", value_name = "FILE")]
    preload: Vec<PathBuf>,
    /// Leave out the greeting
    #[arg(short, long)]
    quiet: bool,
    /// Leave out the greeting, the prompts and the labels
    #[arg(long)]
    very_quiet: bool,
    /// Exit at the first error that reaches the top level
    #[arg(long)]
    quit_on_error: bool,
    /// What to do when a computation needs a sign that the facts leave open
    #[arg(long, value_enum, value_name = "MODE", default_value = "ask")]
    questions: Questions,
    /// Read the terminal without line editing
    #[arg(long)]
    disable_readline: bool,
}

impl Options {
    fn is_batch(&self) -> bool {
        !self.files.is_empty() || self.batch.is_some() || self.batch_string.is_some() || self.batch_lisp.is_some()
    }

    fn run(&self) -> Res<()> {
        lisp::boot()?;
        report::set_quit_on_error(self.quit_on_error);
        let questions = match self.questions {
            Questions::Ask => symbol!(":ASK"),
            Questions::Error => symbol!(":ERROR"),
            Questions::Split => symbol!(":SPLIT"),
        };
        symbol!("*QUESTIONS*").set_value(questions.into());
        if self.very_quiet {
            symbol!("*DISPLAY-LABELS-P*").set_value(NIL);
        }
        if !self.quiet && !self.very_quiet && self.files.is_empty() && self.batch_lisp.is_none() {
            io::write_standard(concat!(
                "Suprema ",
                env!("CARGO_PKG_VERSION"),
                ". `? name` gives help; `quit();` leaves.\n"
            ))?;
        }
        for path in self.preload.iter().chain(&self.files).chain(&self.batch_lisp) {
            if self.batch_lisp.as_ref() == Some(path) { io::load_lisp(path) } else { files::load_file(path) }?;
        }
        if let Some(file) = &self.batch {
            super::maxima_prompt::run_echoed(form(symbol!("$BATCH"), list![file.as_str()]))?;
        }
        for text in self.batch_string.iter().chain(&self.run_string) {
            read_eval_print(&io::string_input(text), Mode::Text)?;
        }
        if self.is_batch() {
            return Ok(());
        }
        if !self.disable_readline {
            editor::attach_to_terminal();
        }
        // Without a handler Ctrl-C still works: it ends the process.
        let _ = ctrlc::set_handler(|| lisp::set_interrupted(true));
        if self.tl && !lisp_prompt::run()? {
            return Ok(());
        }
        read_eval_print(&symbol!("*STANDARD-INPUT*").value_or_nil(), Mode::Prompt)
    }

    /// Runs the session to its end, and gives the exit status.
    fn status(&self) -> i32 {
        let outcome = report::reporting(|| self.run()).map_err(|unwind| unwind.take());
        let status = match outcome {
            Err(Exit::Quit(status)) if status != 0 => status,
            Ok(Some(())) | Err(Exit::Quit(_)) => i32::from(self.is_batch() && report::has_failed()),
            _ => 1,
        };
        match lisp::catch_error(|| io::close_output_files().and_then(|()| io::flush_standard())) {
            Ok(Err(error)) => {
                // There is nowhere left to report a failure of standard error.
                let _ = writeln!(std::io::stderr(), "suprema: {}", error.message);
                1
            }
            _ => status,
        }
    }
}

/// Runs the `suprema` command with the process's arguments.
pub fn run_command_line() -> ExitCode {
    crate::number::flint::share_allocator();
    let options = Options::parse();
    // Ending the process from the session's thread spares freeing the session piece by piece.
    let run = move || std::process::exit(options.status());
    match std::thread::Builder::new().stack_size(lisp::STACK_BYTES).spawn(run) {
        Ok(session) => drop(session.join()),
        Err(cause) => drop(writeln!(std::io::stderr(), "suprema: cannot start the session: {cause}")),
    }
    ExitCode::FAILURE
}
