//! The kinds of stream, and the operations that all of them share.
//!
//! A handler may use the stream that failed, so no stream stays borrowed while an error is signalled.

use std::cell::{Cell, RefCell};
use std::io;

use super::channel::{Channel, Device};
use super::{Pathname, column_after, files, flush_process_output};
use crate::lisp::source::Source;
use crate::lisp::{Error, Foreign, FromValue, Res, Symbol, Unwind, Value, checkpoint, list, symbol, type_error};

/// A Lisp stream.
pub struct Stream {
    pub(super) kind: RefCell<Kind>,
    pub(super) open: Cell<bool>,
}

pub(super) enum Kind {
    Channel(Box<Channel>),
    /// `offset` is where `chars` starts in the string that it was taken from.
    StringInput {
        chars: Vec<char>,
        index: usize,
        offset: usize,
        line: usize,
    },
    StringOutput {
        text: String,
        column: usize,
    },
    /// Output to the end of a string that has a fill pointer.
    Appending(Value),
    Broadcast(Value),
    Concatenated(Value),
    Synonym(Value),
    TwoWay {
        input: Value,
        output: Value,
        echo: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Input,
    Output,
}

impl Foreign for Stream {
    fn type_name(&self) -> Symbol {
        match &*self.kind.borrow() {
            Kind::Channel(channel) if channel.opening.is_some() => symbol!("FILE-STREAM"),
            Kind::Channel(_) => symbol!("STREAM"),
            Kind::StringInput { .. } | Kind::StringOutput { .. } | Kind::Appending(_) => symbol!("STRING-STREAM"),
            Kind::Broadcast(_) => symbol!("BROADCAST-STREAM"),
            Kind::Concatenated(_) => symbol!("CONCATENATED-STREAM"),
            Kind::Synonym(_) => symbol!("SYNONYM-STREAM"),
            Kind::TwoWay { echo: true, .. } => symbol!("ECHO-STREAM"),
            Kind::TwoWay { echo: false, .. } => symbol!("TWO-WAY-STREAM"),
        }
    }
}

impl<'a> FromValue<'a> for &'a Stream {
    const EXPECTED: &'static str = "a stream";

    fn from_value(value: &'a Value) -> Option<Self> {
        value.downcast()
    }
}

impl Stream {
    pub(super) fn make(kind: Kind) -> Value {
        Value::foreign(Stream { kind: RefCell::new(kind), open: Cell::new(true) })
    }

    pub(super) fn on_channel(channel: Channel) -> Value {
        Stream::make(Kind::Channel(Box::new(channel)))
    }

    /// The pathname of a file stream.
    pub fn pathname(&self) -> Option<Value> {
        match &*self.kind.borrow() {
            Kind::Channel(channel) => Some(channel.opening.as_ref()?.pathname.clone()),
            _ => None,
        }
    }

    /// The stream that this one merely hands an operation to.
    pub(super) fn delegate(&self, direction: Direction) -> Option<Value> {
        let variable = match &*self.kind.borrow() {
            Kind::Synonym(variable) => variable.as_symbol()?,
            Kind::TwoWay { output, .. } if direction == Direction::Output => return Some(output.clone()),
            Kind::TwoWay { input, echo: false, .. } => return Some(input.clone()),
            _ => return None,
        };
        Some(variable.value_or_nil())
    }

    /// Whether the stream itself, not its delegate, works in this direction.
    pub(super) fn supports(&self, direction: Direction) -> bool {
        let is_input = direction == Direction::Input;
        match &*self.kind.borrow() {
            Kind::Channel(channel) if is_input => channel.is_readable(),
            Kind::Channel(channel) => channel.is_writable(),
            Kind::StringInput { .. } | Kind::Concatenated(_) => is_input,
            Kind::StringOutput { .. } | Kind::Appending(_) | Kind::Broadcast(_) => !is_input,
            Kind::Synonym(_) | Kind::TwoWay { .. } => true,
        }
    }
}

/// Signals a condition about `stream`.
#[cold]
pub(super) fn stream_error(kind: Symbol, stream: &Value, message: String) -> Unwind {
    Error::new(kind, message, list![symbol!(":STREAM"), stream]).signal()
}

#[cold]
fn misuse(stream: &Value, complaint: &str) -> Unwind {
    stream_error(symbol!("STREAM-ERROR"), stream, format!("{stream:?} {complaint}"))
}

/// Turns the failure of a device into a Lisp error.
pub(super) fn checked<V>(stream: &Value, verb: &str, result: io::Result<V>) -> Res<V> {
    result.map_err(|error| {
        let file = stream.downcast().and_then(Stream::pathname);
        let name = file.and_then(|file| file.downcast().map(Pathname::namestring));
        let message =
            format!("cannot {verb} {}: {}", name.as_deref().unwrap_or("a standard stream"), files::reason(&error));
        stream_error(symbol!("STREAM-ERROR"), stream, message)
    })
}

/// What remains to be done once a stream is no longer borrowed.
pub(super) enum Step<V> {
    Done(V),
    Device(io::Result<V>),
    /// The operation is the business of these streams.
    Parts(Value),
    /// The operation reads from the first stream, and copies to the second.
    Echo(Value, Value),
    Unsupported,
}

/// Runs `action` on the open stream that does the work for `value`, then `finish` on what is left.
pub(super) fn operate<V>(
    value: &Value,
    direction: Direction,
    action: impl FnOnce(&mut Kind) -> Step<V>,
    finish: impl FnOnce(Step<V>) -> Option<Res<V>>,
) -> Res<V> {
    let (verb, expected) = match direction {
        Direction::Input => ("read from", "an input stream"),
        Direction::Output => ("write to", "an output stream"),
    };
    let who = || verb.split(' ').next().unwrap_or(verb);
    let stream = value.downcast::<Stream>().ok_or_else(|| type_error(who(), expected, value))?;
    if !stream.open.get() {
        return Err(misuse(value, "is closed"));
    }
    if let Some(delegate) = stream.delegate(direction) {
        checkpoint()?;
        let result = operate(&delegate, direction, action, finish);
        // The call above is kept from becoming a jump, so that a cycle of synonyms ends in an error.
        checkpoint()?;
        return result;
    }
    if !stream.supports(direction) {
        return Err(type_error(who(), expected, value));
    }
    let shares_terminal = matches!(&*stream.kind.borrow(),
        Kind::Channel(channel) if channel.may_block() || matches!(channel.device, Device::Errors));
    if shares_terminal {
        flush_process_output()?;
    }
    let step = action(&mut stream.kind.borrow_mut());
    match step {
        Step::Done(result) => Ok(result),
        Step::Device(result) => checked(value, verb, result),
        other => {
            checkpoint()?;
            finish(other).unwrap_or_else(|| Err(misuse(value, "is not a binary stream")))
        }
    }
}

/// Finishes an output operation by doing `action` to each stream of a broadcast.
fn to_each(action: impl Fn(&Value) -> Res<()>) -> impl FnOnce(Step<()>) -> Option<Res<()>> {
    move |step| match step {
        Step::Parts(parts) => Some(parts.iter().try_for_each(|part| action(&part))),
        _ => None,
    }
}

/// Finishes an input operation of a concatenated or an echo stream.
fn from_parts<V: Copy>(
    read: impl Fn(&Value) -> Res<Option<V>>,
    echo: impl Fn(&Value, V) -> Res<()>,
) -> impl FnOnce(Step<Option<V>>) -> Option<Res<Option<V>>> {
    move |step| match step {
        Step::Parts(parts) => Some(parts.iter().find_map(|part| read(&part).transpose()).transpose()),
        Step::Echo(input, output) => {
            Some(read(&input).and_then(|item| item.map_or(Ok(()), |item| echo(&output, item)).map(|()| item)))
        }
        _ => None,
    }
}

fn composite<V>(kind: &Kind) -> Step<V> {
    match kind {
        Kind::Broadcast(parts) | Kind::Concatenated(parts) => Step::Parts(parts.clone()),
        Kind::TwoWay { input, output, .. } => Step::Echo(input.clone(), output.clone()),
        _ => Step::Unsupported,
    }
}

/// Writes `text` to a stream.
pub fn write_to(stream: &Value, text: &str) -> Res<()> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Device(channel.write_text(text)),
        Kind::StringOutput { text: collected, column } => {
            collected.push_str(text);
            *column = column_after(*column, text);
            Step::Done(())
        }
        Kind::Appending(target) => {
            if let Some(string) = target.as_string() {
                string.chars.borrow_mut().extend(text.chars());
                if let Some(mut reserve) = string.reserve.as_ref().map(|reserve| reserve.borrow_mut()) {
                    let used = reserve.len().min(text.chars().count());
                    reserve.drain(..used);
                }
            }
            Step::Done(())
        }
        other => composite(other),
    };
    operate(stream, Direction::Output, action, to_each(|part| write_to(part, text)))
}

pub(super) fn write_byte(stream: &Value, byte: u8) -> Res<()> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Device(channel.write_bytes(&[byte])),
        other => composite(other),
    };
    operate(stream, Direction::Output, action, to_each(|part| write_byte(part, byte)))
}

/// Hands over what a stream has buffered.
pub fn flush(stream: &Value) -> Res<()> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Device(channel.flush()),
        Kind::Broadcast(parts) => Step::Parts(parts.clone()),
        _ => Step::Done(()),
    };
    operate(stream, Direction::Output, action, to_each(flush))
}

/// The column of an output stream, counted from 0.
pub fn column(stream: &Value) -> Res<usize> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Done(channel.column),
        Kind::StringOutput { column, .. } => Step::Done(*column),
        Kind::Appending(target) => Step::Done(column_after(0, &target.text().unwrap_or_default())),
        other => composite(other),
    };
    operate(stream, Direction::Output, action, |step| match step {
        Step::Parts(parts) if parts.is_cons() => Some(column(&parts.car())),
        _ => Some(Ok(0)),
    })
}

pub(super) fn read_char(stream: &Value) -> Res<Option<char>> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Device(channel.read_char()),
        Kind::StringInput { chars, index, line, .. } => {
            let next = chars.get(*index).copied();
            *index += usize::from(next.is_some());
            *line += usize::from(next == Some('\n'));
            Step::Done(next)
        }
        other => composite(other),
    };
    operate(stream, Direction::Input, action, from_parts(read_char, |to, c| write_to(to, c.encode_utf8(&mut [0; 4]))))
}

pub(super) fn peek_char(stream: &Value) -> Res<Option<char>> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Device(channel.peek_char()),
        Kind::StringInput { chars, index, .. } => Step::Done(chars.get(*index).copied()),
        other => composite(other),
    };
    operate(stream, Direction::Input, action, from_parts(peek_char, |_, _| Ok(())))
}

/// Puts back `c`, which was read last.
pub(super) fn unread_char(stream: &Value, c: char) -> Res<()> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => {
            channel.unread_char();
            Step::Done(())
        }
        Kind::StringInput { index, line, .. } => {
            *index = index.saturating_sub(1);
            *line = line.saturating_sub(usize::from(c == '\n'));
            Step::Done(())
        }
        Kind::Concatenated(parts) => {
            *parts = list![super::string_input(c.encode_utf8(&mut [0; 4])); parts.clone()];
            Step::Done(())
        }
        other => composite(other),
    };
    operate(stream, Direction::Input, action, |step| match step {
        Step::Echo(input, _) => Some(unread_char(&input, c)),
        _ => None,
    })
}

pub(super) fn read_byte(stream: &Value) -> Res<Option<u8>> {
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) => Step::Device(channel.read_byte()),
        other => composite(other),
    };
    operate(stream, Direction::Input, action, from_parts(read_byte, write_byte))
}

/// The characters of an input stream, for a reader or a parser.
pub struct StreamSource(pub Value);

impl Source for StreamSource {
    fn next(&mut self) -> Res<Option<char>> {
        read_char(&self.0)
    }

    fn peek(&mut self) -> Res<Option<char>> {
        peek_char(&self.0)
    }

    fn line(&self) -> usize {
        match self.0.downcast::<Stream>().map(|stream| stream.kind.borrow()).as_deref() {
            Some(Kind::Channel(channel)) => channel.line,
            Some(Kind::StringInput { line, .. }) => *line,
            _ => 1,
        }
    }
}
