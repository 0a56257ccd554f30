//! Line editing at a terminal: history, completion and input over several lines.
//!
//! The editor is the device behind standard input, so whatever reads from there gets edited lines.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper, highlight::Highlighter, hint::Hinter};

use crate::expr::invert_case;
use crate::lisp::io::input_stream;
use crate::lisp::{Package, bundle, reader, symbol};
use crate::syntax;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Maxima,
    Lisp,
    /// Whatever a program reads for itself.
    Text,
}

thread_local! {
    /// The prompt for the next input; `None` without an editor.
    static PROMPT: RefCell<Option<(String, Language)>> = const { RefCell::new(None) };
}

/// Hands the prompt to the editor, and says whether there is one.
pub fn set_prompt(text: &str, language: Language) -> bool {
    PROMPT.with_borrow_mut(|prompt| prompt.as_mut().map(|prompt| *prompt = (text.to_owned(), language)).is_some())
}

impl Language {
    /// The language of `text`, which at the Maxima prompt may be a `:lisp` command.
    fn of(self, text: &str) -> Language {
        if self == Language::Maxima && text.trim_start().starts_with(":lisp") { Language::Lisp } else { self }
    }

    fn is_complete(self, text: &str) -> bool {
        let start = text.trim_start();
        match self.of(text) {
            Language::Maxima => {
                start.is_empty()
                    || ["? ", "??", ":"].iter().any(|escape| start.starts_with(escape))
                    || syntax::is_complete(text)
            }
            Language::Lisp => reader::is_complete(text),
            Language::Text => true,
        }
    }

    /// Where the name at the end of `text` starts, and the known names that it may be the start of.
    fn completions(self, text: &str) -> (usize, Vec<String>) {
        let is_lisp = self.of(text) == Language::Lisp;
        let in_name =
            |c: char| c.is_alphanumeric() || if is_lisp { "$%_-*+/<=>".contains(c) } else { "%_".contains(c) };
        let start = text.trim_end_matches(in_name).len();
        let mut names: BTreeSet<String> = bundle::names().map(str::to_owned).collect();
        for package in [Package::COMMON_LISP, Package::MAXIMA] {
            package.with(|contents| names.extend(contents.symbols.keys().map(|name| name.to_string())));
        }
        let written =
            names.iter().filter_map(|name| if is_lisp { Some(name.as_str()) } else { name.strip_prefix(['$', '%']) });
        let matching: BTreeSet<String> =
            written.map(invert_case).filter(|name| name.starts_with(&text[start..])).collect();
        (start, matching.into_iter().collect())
    }
}

impl Completer for Language {
    type Candidate = String;

    fn complete(&self, line: &str, position: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..position]))
    }
}

impl Validator for Language {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if self.is_complete(context.input()) { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Hinter for Language {
    type Hint = String;
}

impl Highlighter for Language {}

impl Helper for Language {}

struct Terminal {
    editor: Editor<Language, DefaultHistory>,
    history: Option<PathBuf>,
    unread: VecDeque<u8>,
}

impl Terminal {
    /// One whole input; `None` at the end.
    fn input(&mut self) -> io::Result<Option<String>> {
        let (prompt, language) =
            PROMPT.replace(Some((String::new(), Language::Text))).unwrap_or((String::new(), Language::Text));
        self.editor.set_helper(Some(language));
        loop {
            match self.editor.readline(&prompt) {
                Ok(text) if text.trim().is_empty() && language != Language::Text => {}
                Ok(text) => return Ok(Some(text)),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(cause) => return Err(io::Error::other(cause)),
            }
        }
    }
}

impl Read for Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty()
            && let Some(text) = self.input()?
        {
            // The session does not depend on its history, so a history that cannot be kept is no error.
            let _ = self.editor.add_history_entry(&text);
            let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
            self.unread.extend(text.bytes().chain([b'\n']));
        }
        self.unread.read(buffer)
    }
}

/// Puts the editor behind standard input, if both that and standard output are a terminal.
pub fn attach_to_terminal() {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return;
    }
    let Ok(mut editor) = Editor::with_config(Config::builder().completion_type(CompletionType::List).build()) else {
        return;
    };
    let history = std::env::home_dir().map(|home| home.join(".suprema_history"));
    // There is no history before the first session.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    PROMPT.set(Some((String::new(), Language::Text)));
    symbol!("*STANDARD-INPUT*").set_value(input_stream(Terminal { editor, history, unread: VecDeque::new() }));
}

#[cfg(test)]
mod tests {
    use super::Language;

    #[test]
    fn input_goes_on_until_it_is_whole() {
        crate::lisp::boot().unwrap();
        for whole in ["x + 1;", "? sin", ":lisp (car '(1))", "f(x) :=\n x$"] {
            assert!(Language::Maxima.is_complete(whole), "{whole}");
        }
        for unfinished in ["x + 1", "\"a;", ":lisp (car", "/* ; "] {
            assert!(!Language::Maxima.is_complete(unfinished), "{unfinished}");
        }
        assert!(Language::Lisp.is_complete("(a \")\" #\\()") && !Language::Lisp.is_complete("(a (b) ; )"));
    }

    #[test]
    fn completion_knows_names_that_are_not_loaded() {
        crate::lisp::boot().unwrap();
        let (start, names) = Language::Maxima.completions("1 + file_sea");
        assert!(start == 4 && names.contains(&"file_search".to_owned()));
        assert_eq!(Language::Lisp.completions("(multiple-value-se").1, ["multiple-value-setq"]);
    }
}
