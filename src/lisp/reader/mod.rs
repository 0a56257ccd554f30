//! The Lisp reader: text to data.

mod backquote;
mod sharp;
mod token;

use rustc_hash::FxHashMap;

use super::source::{Source, TextSource};
use super::{
    ListBuilder, NIL, Package, Res, Unwind, Value, apply, builtin, checkpoint, defvar, keywords, list, signal, sym,
    symbol, values,
};

defvar! {
    /// The radix in which the reader takes integers and ratios.
    "*READ-BASE*" = "10";
    /// Whether `#.` may evaluate.
    "*READ-EVAL*" = "t";
    /// The features that `#+` and `#-` test.
    "*FEATURES*" = "(:suprema :cl :common-lisp :ansi-cl :ieee-floating-point :unix :64-bit)";
}

/// One step of reading.
enum Item {
    Form(Value),
    /// A comment, or a form that a feature test left out.
    Nothing,
    Close,
    Dot,
    End,
}

struct Reader<'a> {
    source: &'a mut dyn Source,
    package: Package,
    radix: u32,
    /// Whether the form will be thrown away, so that nothing in it is interned or evaluated.
    suppressed: bool,
    backquotes: usize,
    /// The objects labelled with `#n=`.
    labels: FxHashMap<usize, Value>,
}

/// Reads one form in the current package; `None` at the end of the source.
pub fn read(source: &mut dyn Source) -> Res<Option<Value>> {
    let radix = symbol!("*READ-BASE*").value_or_nil().as_fixnum().filter(|radix| (2..=36).contains(radix));
    Reader::new(source, Package::current(), radix.unwrap_or(10) as u32).top()
}

/// Reads one form with the standard syntax, in package `MAXIMA`.
pub fn read_standard(text: &str) -> Res {
    read_in(Package::MAXIMA, text)
}

/// Reads one form with the standard syntax, in `package`.
pub(super) fn read_in(package: Package, text: &str) -> Res {
    Reader::new(&mut TextSource::new(text), package, 10).form()
}

/// Whether `text` ends outside every list, string and comment, so that a prompt need not wait for more.
pub fn is_complete(text: &str) -> bool {
    let mut source = TextSource::new(text);
    let mut reader = Reader { suppressed: true, ..Reader::new(&mut source, Package::MAXIMA, 10) };
    let outcome = super::catch_error(|| {
        while reader.top()?.is_some() {}
        Ok(())
    });
    !matches!(outcome, Ok(Err(error)) if error.kind == sym::END_OF_FILE)
}

fn is_whitespace(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

impl<'a> Reader<'a> {
    fn new(source: &'a mut dyn Source, package: Package, radix: u32) -> Reader<'a> {
        Reader { source, package, radix, suppressed: false, backquotes: 0, labels: FxHashMap::default() }
    }

    fn fail(&self, message: impl std::fmt::Display) -> Unwind {
        signal(sym::READER_ERROR, format!("read: {message}"))
    }

    fn unfinished(&self, what: &str, line: usize) -> Unwind {
        signal(sym::END_OF_FILE, format!("read: the input ends inside {what} that starts on line {line}"))
    }

    fn required_char(&mut self, what: &str, line: usize) -> Res<char> {
        self.source.next()?.ok_or_else(|| self.unfinished(what, line))
    }

    fn top(&mut self) -> Res<Option<Value>> {
        loop {
            match self.item()? {
                Item::Form(form) => return Ok(Some(form)),
                Item::End => return Ok(None),
                // Like other Lisps, pass over a stray parenthesis between forms.
                Item::Nothing | Item::Close => {}
                Item::Dot => return Err(self.fail("a dot outside a list")),
            }
        }
    }

    fn form(&mut self) -> Res {
        let line = self.source.line();
        loop {
            match self.item()? {
                Item::Form(form) => return Ok(form),
                Item::Nothing => {}
                Item::End => return Err(self.unfinished("a form", line)),
                Item::Close => return Err(self.fail("expected a form, got `)`")),
                Item::Dot => return Err(self.fail("expected a form, got a dot")),
            }
        }
    }

    fn item(&mut self) -> Res<Item> {
        checkpoint()?;
        let first = loop {
            match self.source.next()? {
                None => return Ok(Item::End),
                Some(c) if is_whitespace(c) => {}
                Some(c) => break c,
            }
        };
        Ok(Item::Form(match first {
            '(' => self.list()?,
            ')' => return Ok(Item::Close),
            '\'' => list![sym::QUOTE, self.form()?],
            '"' => self.string()?,
            '`' => self.backquote()?,
            ',' => self.comma()?,
            '#' => return self.sharp(),
            ';' => {
                while !matches!(self.source.next()?, None | Some('\n')) {}
                return Ok(Item::Nothing);
            }
            _ => return self.atom(first),
        }))
    }

    fn list(&mut self) -> Res {
        let line = self.source.line();
        let mut items = ListBuilder::new();
        let mut tail = None;
        loop {
            match self.item()? {
                Item::Nothing => {}
                Item::End => return Err(self.unfinished("a list", line)),
                Item::Close => return Ok(items.finish_with(tail.unwrap_or(NIL))),
                _ if tail.is_some() => return Err(self.fail("more than one form follows a dot")),
                Item::Form(form) => items.push(form),
                Item::Dot if items.is_empty() => return Err(self.fail("a list starts with a dot")),
                Item::Dot => tail = Some(self.form()?),
            }
        }
    }

    fn string(&mut self) -> Res {
        let line = self.source.line();
        let mut text = Vec::new();
        loop {
            match self.required_char("a string", line)? {
                '"' => return Ok(text.into()),
                '\\' => text.push(self.required_char("a string", line)?),
                c => text.push(c),
            }
        }
    }
}

/// Reads a form from a string, and also gives the index of the first character that was not read.
#[apply(builtin!)]
#[defun("READ-FROM-STRING")]
fn read_from_string(text: String, must_find: Option<bool>, at_end: Option<Value>, options: &[Value]) -> Res {
    let keys = [symbol!(":START"), symbol!(":END"), symbol!(":PRESERVE-WHITESPACE")];
    let [start, end, preserve] = keywords("read-from-string", options, keys)?;
    let index = |bound: Option<Value>| bound.and_then(|bound| usize::try_from(bound.as_fixnum()?).ok());
    let (start, end) = (index(start).unwrap_or(0), index(end).unwrap_or(usize::MAX));
    let part: String = text.chars().take(end).skip(start).collect();
    let mut source = TextSource::new(&part);
    let form = match read(&mut source)? {
        Some(form) => form,
        None if must_find == Some(false) => at_end.into(),
        None => return Err(signal(sym::END_OF_FILE, "read-from-string: the string holds no form")),
    };
    if !preserve.is_some_and(|preserve| preserve.is_true()) && source.peek()?.is_some_and(is_whitespace) {
        source.next()?;
    }
    Ok(values([form, (start + part.chars().count() - source.rest().chars().count()).into()]))
}
