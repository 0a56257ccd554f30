//! The Lisp printer. `{:?}` formats a value as `prin1` does with the standard settings.
//!
//! Circular data is always printed with `#n=` labels, whatever `*print-circle*` says.

mod atoms;
mod functions;
pub mod layout;
mod objects;
mod sharing;

use std::fmt;

use super::{Package, Res, Symbol, Value, apply, builtin, checkpoint, defvar, sym, symbol, type_error, with_stack};
pub use atoms::{character_name, float_to_string, integer_to_string, shortest_digits};
use layout::{Mark, lay_out};
use sharing::Labels;

defvar! {
    /// Whether objects are printed so that the reader gives them back.
    "*PRINT-ESCAPE*" = "t";
    /// Whether to print with escapes and without abbreviating, whatever other variables say.
    "*PRINT-READABLY*" = "nil";
    /// The radix in which rationals are printed.
    "*PRINT-BASE*" = "10";
    /// Whether rationals are printed with their radix.
    "*PRINT-RADIX*" = "nil";
    /// The case of printed symbols: `:upcase`, `:downcase` or `:capitalize`.
    "*PRINT-CASE*" = ":upcase";
    /// The most elements of a list or vector that are printed, or `nil`.
    "*PRINT-LENGTH*" = "nil";
    /// The most levels of nesting that are printed, or `nil`.
    "*PRINT-LEVEL*" = "nil";
    /// Whether all shared structure is labelled, and not only cycles.
    "*PRINT-CIRCLE*" = "nil";
    /// Whether long lists are broken into lines, and `quote` and `function` forms are abbreviated.
    "*PRINT-PRETTY*" = "t";
    /// Whether uninterned symbols are printed with `#:`.
    "*PRINT-GENSYM*" = "t";
    /// Whether the elements of arrays are printed.
    "*PRINT-ARRAY*" = "t";
}

/// How the letters of a symbol are printed.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Upper,
    Lower,
    Capitalized,
}

/// The values of the printer's variables.
#[derive(Clone, Copy)]
struct Settings {
    escape: bool,
    base: u32,
    radix: bool,
    case: Case,
    length: usize,
    level: usize,
    circle: bool,
    pretty: bool,
    gensym: bool,
    array: bool,
    /// Whether printing may run Lisp code and be interrupted. If not, it cannot fail.
    active: bool,
}

impl Settings {
    const STANDARD: Settings = Settings {
        escape: true,
        base: 10,
        radix: false,
        case: Case::Upper,
        length: usize::MAX,
        level: usize::MAX,
        circle: false,
        pretty: false,
        gensym: true,
        array: true,
        active: false,
    };

    fn current(escape: bool) -> Res<Settings> {
        let readably = escape && symbol!("*PRINT-READABLY*").is_set();
        let limit = |variable: Symbol| {
            let limit = variable.value_or_nil().as_fixnum().filter(|_| !readably);
            limit.and_then(|n| usize::try_from(n).ok()).unwrap_or(usize::MAX)
        };
        let base = symbol!("*PRINT-BASE*").value_or_nil();
        let Some(base @ 2..=36) = base.as_fixnum() else {
            symbol!("*PRINT-BASE*").set_value(Value::int(10));
            return Err(type_error("*print-base*", "an integer from 2 to 36", &base));
        };
        let case = match symbol!("*PRINT-CASE*").value_or_nil() {
            case if case.is(symbol!(":DOWNCASE")) => Case::Lower,
            case if case.is(symbol!(":CAPITALIZE")) => Case::Capitalized,
            _ => Case::Upper,
        };
        Ok(Settings {
            escape,
            base: base as u32,
            radix: symbol!("*PRINT-RADIX*").is_set(),
            case,
            length: limit(symbol!("*PRINT-LENGTH*")),
            level: limit(symbol!("*PRINT-LEVEL*")),
            circle: symbol!("*PRINT-CIRCLE*").is_set(),
            pretty: symbol!("*PRINT-PRETTY*").is_set(),
            gensym: readably || symbol!("*PRINT-GENSYM*").is_set(),
            array: readably || symbol!("*PRINT-ARRAY*").is_set(),
            active: true,
        })
    }
}

struct Printer {
    settings: Settings,
    package: Package,
    labels: Labels,
    depth: usize,
    text: String,
    marks: Vec<(usize, Mark)>,
}

impl Printer {
    fn run(value: &Value, settings: Settings, column: usize) -> Res<String> {
        let (labels, package) = (Labels::find(value, settings.circle), Package::current());
        let mut printer = Printer { settings, package, labels, depth: 0, text: String::new(), marks: Vec::new() };
        printer.object(value)?;
        if printer.marks.is_empty() || symbol!("SYS::*IN-LOGICAL-BLOCK*").is_set() {
            return Ok(printer.text);
        }
        Ok(lay_out(printer.text, &printer.marks, column))
    }

    fn mark(&mut self, mark: Mark) {
        if self.settings.pretty {
            self.marks.push((self.text.len(), mark));
        }
    }

    fn object(&mut self, value: &Value) -> Res<()> {
        if self.labels.write(value, &mut self.text) {
            return Ok(());
        }
        if value.is_cons() { self.list(value) } else { self.atom(value) }
    }

    /// Prints `open`, the `contents` and a closing parenthesis, unless that is too deep.
    fn nested(&mut self, open: &str, contents: impl FnOnce(&mut Printer) -> Res<()>) -> Res<()> {
        if self.depth >= self.settings.level {
            self.text.push('#');
            return Ok(());
        }
        self.text.push_str(open);
        self.mark(Mark::Open);
        self.depth += 1;
        with_stack(|| contents(self))?;
        self.depth -= 1;
        self.mark(Mark::Close);
        self.text.push(')');
        Ok(())
    }

    /// Starts the element at `index`, and says whether it is to be printed.
    fn admit(&mut self, index: usize) -> Res<bool> {
        if self.settings.active {
            checkpoint()?;
        }
        if index > 0 {
            self.text.push(' ');
            self.mark(Mark::Fill);
        }
        if index >= self.settings.length {
            self.text.push_str("...");
        }
        Ok(index < self.settings.length)
    }

    fn abbreviation(&self, list: &Value) -> Option<&'static str> {
        let prefix = match list.car().as_symbol()? {
            sym::QUOTE => "'",
            sym::FUNCTION => "#'",
            _ => return None,
        };
        let rest = list.cdr();
        (self.settings.pretty && rest.is_cons() && rest.cdr().is_nil() && !self.labels.has(&rest)).then_some(prefix)
    }

    fn list(&mut self, list: &Value) -> Res<()> {
        if let Some(prefix) = self.abbreviation(list) {
            self.text.push_str(prefix);
            return with_stack(|| self.object(&list.nth(1)));
        }
        self.nested("(", |printer| {
            let (mut tail, mut index) = (list.clone(), 0);
            while tail.is_true() {
                if index > 0 && (!tail.is_cons() || printer.labels.has(&tail)) {
                    printer.text.push(' ');
                    printer.mark(Mark::Fill);
                    printer.text.push_str(". ");
                    return printer.object(&tail);
                }
                if !printer.admit(index)? {
                    break;
                }
                printer.object(&tail.car())?;
                (tail, index) = (tail.cdr(), index + 1);
            }
            Ok(())
        })
    }
}

/// Which function's way of printing is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Princ,
    Prin1,
    Write,
}

/// The text of `value` when it is printed at `column`.
pub fn printed(value: &Value, style: Style, column: usize) -> Res<String> {
    let escape = match style {
        Style::Write => symbol!("*PRINT-ESCAPE*").is_set() || symbol!("*PRINT-READABLY*").is_set(),
        _ => style == Style::Prin1,
    };
    match value.text() {
        Some(text) if !escape => Ok(text),
        _ => Printer::run(value, Settings::current(escape)?, column),
    }
}

/// What `princ` prints.
#[apply(builtin!)]
#[defun("PRINC-TO-STRING")]
pub fn princ_to_string(value: &Value) -> Res<String> {
    printed(value, Style::Princ, 0)
}

/// What `prin1` prints.
#[apply(builtin!)]
#[defun("PRIN1-TO-STRING")]
pub fn prin1_to_string(value: &Value) -> Res<String> {
    printed(value, Style::Prin1, 0)
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Printer::run(self, Settings::STANDARD, 0).unwrap_or_default())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::from(*self).fmt(out)
    }
}
