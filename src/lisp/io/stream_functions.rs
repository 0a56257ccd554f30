//! Common Lisp's functions on streams.

use std::io::SeekFrom;

use super::stream::{self, Direction, Kind, Step, Stream, checked, operate, stream_error};
use super::{files, input_designated, output_designated, to_path, write_to};
use crate::lisp::{
    LispString, NIL, Res, Symbol, T, Value, apply, builtin, checkpoint, keywords, list, sym, symbol, type_error, values,
};

/// The characters of `string` between optional bounds, and the first bound.
fn substring(who: &str, string: &LispString, start: Option<Value>, end: Option<Value>) -> Res<(Vec<char>, usize)> {
    let bound = |given: Option<Value>, default: usize, most: usize| match given.filter(Value::is_true) {
        None => Ok(default),
        Some(given) => (given.as_fixnum().and_then(|n| usize::try_from(n).ok()).filter(|&n| n <= most))
            .ok_or_else(|| type_error(who, &format!("an index from 0 to {most}"), &given)),
    };
    let length = string.chars.borrow().len();
    let end = bound(end, length, length)?;
    let start = bound(start, 0, end)?;
    Ok((string.chars.borrow()[start..end].to_vec(), start))
}

/// The result of an input function at the end of its stream. `options` starts with the stream.
pub(super) fn at_end(stream: &Value, options: &[Value]) -> Res {
    if options.get(1).is_none_or(Value::is_true) {
        return Err(stream_error(sym::END_OF_FILE, stream, format!("end of file on {stream:?}")));
    }
    Ok(options.get(2).into())
}

/// Whether `object` is a stream.
#[apply(builtin!)]
#[defun("STREAMP")]
fn is_stream(object: &Value) -> bool {
    object.downcast::<Stream>().is_some()
}

fn works_in(stream: &Stream, direction: Direction) -> Res<bool> {
    checkpoint()?;
    match stream.delegate(direction) {
        Some(delegate) => delegate.downcast().map_or(Ok(false), |delegate| works_in(delegate, direction)),
        None => Ok(stream.supports(direction)),
    }
}

/// Whether `stream` can be read.
#[apply(builtin!)]
#[defun("INPUT-STREAM-P")]
fn is_input(stream: &Stream) -> Res<bool> {
    works_in(stream, Direction::Input)
}

/// Whether `stream` can be written.
#[apply(builtin!)]
#[defun("OUTPUT-STREAM-P")]
fn is_output(stream: &Stream) -> Res<bool> {
    works_in(stream, Direction::Output)
}

/// Whether `stream` has not been closed.
#[apply(builtin!)]
#[defun("OPEN-STREAM-P")]
fn is_open(stream: &Stream) -> bool {
    stream.open.get()
}

/// Whether reading `stream` can wait for a person or another process.
#[apply(builtin!)]
#[defun("INTERACTIVE-STREAM-P")]
fn is_interactive(stream: &Stream) -> Res<bool> {
    checkpoint()?;
    match stream.delegate(Direction::Input) {
        Some(delegate) => delegate.downcast().map_or(Ok(false), is_interactive),
        None => Ok(matches!(&*stream.kind.borrow(), Kind::Channel(c) if c.is_readable() && c.opening.is_none())),
    }
}

/// The type of what `stream` carries.
#[apply(builtin!)]
#[defun("STREAM-ELEMENT-TYPE")]
fn element_type(stream: &Stream) -> Value {
    match &*stream.kind.borrow() {
        Kind::Channel(channel) => channel.opening.as_ref().map(|opening| opening.element_type.clone()),
        _ => None,
    }
    .unwrap_or_else(|| symbol!("CHARACTER").into())
}

/// The encoding of `stream`.
#[apply(builtin!)]
#[defun("STREAM-EXTERNAL-FORMAT")]
fn external_format(stream: &Stream) -> Symbol {
    match &*stream.kind.borrow() {
        Kind::Channel(channel) if channel.latin1 => symbol!(":LATIN-1"),
        _ => symbol!(":UTF-8"),
    }
}

/// Closes a stream. With `:abort`, a file that the stream made is removed.
/// The process's own streams are only flushed.
#[apply(builtin!)]
#[defun("CLOSE")]
fn close(value: &Value, options: &[Value]) -> Res<bool> {
    let [abort] = keywords("close", options, [symbol!(":ABORT")])?;
    let stream = value.downcast::<Stream>().ok_or_else(|| type_error("close", "a stream", value))?;
    let (was_open, aborts) = (stream.open.replace(false), abort.is_some_and(|abort| abort.is_true()));
    let (result, created) = match &mut *stream.kind.borrow_mut() {
        Kind::Channel(channel) => {
            stream.open.set(channel.opening.is_none());
            if aborts && channel.opening.as_mut().and_then(|opening| opening.replacement.take()).is_some() {
                // The output is unwanted, and so is any failure to write it.
                return Ok(channel.close().is_ok());
            }
            (channel.close(), channel.opening.as_ref().is_some_and(|opening| opening.created))
        }
        _ => (Ok(()), false),
    };
    if was_open && created && aborts {
        let path = to_path(value)?;
        if files::exists(&path) {
            files::delete(&path)?;
        }
        return Ok(true);
    }
    checked(value, "write to", result).map(|()| true)
}

/// A stream that reads `string` from `start` to `end`.
#[apply(builtin!)]
#[defun("MAKE-STRING-INPUT-STREAM")]
fn make_string_input(string: &LispString, start: Option<Value>, end: Option<Value>) -> Res {
    let (chars, offset) = substring("make-string-input-stream", string, start, end)?;
    Ok(Stream::make(Kind::StringInput { chars, index: 0, offset, line: 1 }))
}

/// The index, in its string, of the next character of a string input stream.
#[apply(builtin!)]
#[defun("SYS::STRING-INPUT-INDEX")]
fn string_input_index(stream: &Stream) -> Option<usize> {
    match &*stream.kind.borrow() {
        Kind::StringInput { index, offset, .. } => Some(index + offset),
        _ => None,
    }
}

/// A stream that collects its output in a string.
#[apply(builtin!)]
#[defun("MAKE-STRING-OUTPUT-STREAM")]
fn make_string_output(options: &[Value]) -> Res {
    keywords("make-string-output-stream", options, [symbol!(":ELEMENT-TYPE")])?;
    Ok(super::string_output())
}

/// A stream that adds its output to a string with a fill pointer.
#[apply(builtin!)]
#[defun("SYS::MAKE-APPENDING-STREAM")]
fn make_appending(string: &Value) -> Res {
    match string.as_string() {
        Some(LispString { reserve: Some(_), .. }) => Ok(Stream::make(Kind::Appending(string.clone()))),
        _ => Err(type_error("with-output-to-string", "a string with a fill pointer", string)),
    }
}

/// What has been written to `stream` since the last call.
#[apply(builtin!)]
#[defun("GET-OUTPUT-STREAM-STRING")]
fn output_string(stream: &Value) -> Res<String> {
    super::take_output(stream).ok_or_else(|| type_error("get-output-stream-string", "a string output stream", stream))
}

fn check_direction(who: &str, streams: &[Value], direction: Direction) -> Res<()> {
    for stream in streams {
        if !stream.downcast().map_or(Ok(false), |stream| works_in(stream, direction))? {
            let expected = if direction == Direction::Input { "an input stream" } else { "an output stream" };
            return Err(type_error(who, expected, stream));
        }
    }
    Ok(())
}

/// A stream that writes to all of `streams`.
#[apply(builtin!)]
#[defun("MAKE-BROADCAST-STREAM")]
fn make_broadcast(streams: &[Value]) -> Res {
    check_direction("make-broadcast-stream", streams, Direction::Output)?;
    Ok(Stream::make(Kind::Broadcast(streams.into())))
}

/// A stream that reads each of `streams` in turn.
#[apply(builtin!)]
#[defun("MAKE-CONCATENATED-STREAM")]
fn make_concatenated(streams: &[Value]) -> Res {
    check_direction("make-concatenated-stream", streams, Direction::Input)?;
    Ok(Stream::make(Kind::Concatenated(streams.into())))
}

/// A stream that stands for the current value of `variable`.
#[apply(builtin!)]
#[defun("MAKE-SYNONYM-STREAM")]
fn make_synonym(variable: Symbol) -> Value {
    Stream::make(Kind::Synonym(variable.into()))
}

fn join(who: &str, input: Value, output: Value, echo: bool) -> Res {
    check_direction(who, std::slice::from_ref(&input), Direction::Input)?;
    check_direction(who, std::slice::from_ref(&output), Direction::Output)?;
    Ok(Stream::make(Kind::TwoWay { input, output, echo }))
}

/// A stream that reads `input` and writes `output`.
#[apply(builtin!)]
#[defun("MAKE-TWO-WAY-STREAM")]
fn make_two_way(input: Value, output: Value) -> Res {
    join("make-two-way-stream", input, output, false)
}

/// A two-way stream that also copies what it reads to `output`.
#[apply(builtin!)]
#[defun("MAKE-ECHO-STREAM")]
fn make_echo(input: Value, output: Value) -> Res {
    join("make-echo-stream", input, output, true)
}

/// The list of the streams, or of the one variable, that `stream` is made of.
#[apply(builtin!)]
#[defun("BROADCAST-STREAM-STREAMS", "CONCATENATED-STREAM-STREAMS", "SYS::STREAM-PARTS")]
fn parts(stream: &Stream) -> Value {
    match &*stream.kind.borrow() {
        Kind::Broadcast(parts) | Kind::Concatenated(parts) => parts.clone(),
        Kind::Synonym(variable) => list![variable],
        Kind::TwoWay { input, output, .. } => list![input, output],
        _ => NIL,
    }
}

/// `(read-char [stream eof-error-p eof-value])`: takes the next character.
#[apply(builtin!)]
#[defun("READ-CHAR")]
fn read_char(options: &[Value]) -> Res {
    let stream = input_designated(options.first());
    stream::read_char(&stream)?.map_or_else(|| at_end(&stream, options), |c| Ok(c.into()))
}

/// `(peek-char [skip stream eof-error-p eof-value])`: the next character, which is left unread.
/// White space is passed over first if `skip` is `t`, and all other characters if it is one.
#[apply(builtin!)]
#[defun("PEEK-CHAR")]
fn peek_char(skip: Option<&Value>, options: &[Value]) -> Res {
    let stream = input_designated(options.first());
    while let Some(c) = stream::peek_char(&stream)? {
        let passes = |skip: &Value| skip.as_char().map_or(skip.is_true() && c.is_ascii_whitespace(), |goal| goal != c);
        if !skip.is_some_and(passes) {
            return Ok(c.into());
        }
        checkpoint()?;
        stream::read_char(&stream)?;
    }
    at_end(&stream, options)
}

/// Puts back the character that was read last.
#[apply(builtin!)]
#[defun("UNREAD-CHAR")]
fn unread_char(c: char, stream: Option<&Value>) -> Res<()> {
    stream::unread_char(&input_designated(stream), c)
}

/// `(read-line [stream eof-error-p eof-value])`: the next line, and whether it lacked a newline.
#[apply(builtin!)]
#[defun("READ-LINE")]
fn read_line(options: &[Value]) -> Res {
    let (stream, mut line) = (input_designated(options.first()), Vec::new());
    while let Some(c) = stream::read_char(&stream)? {
        if c == '\n' {
            return Ok(values([line.into(), NIL]));
        }
        checkpoint()?;
        line.push(c);
    }
    Ok(values([if line.is_empty() { at_end(&stream, options)? } else { line.into() }, T]))
}

/// Whether reading `stream` now might have to wait.
#[apply(builtin!)]
#[defun("SYS::INPUT-MAY-BLOCK-P")]
pub(super) fn may_block(stream: &Value) -> Res<bool> {
    let action = |kind: &mut Kind| Step::Done(matches!(kind, Kind::Channel(channel) if channel.may_block()));
    operate(&input_designated(Some(stream)), Direction::Input, action, |_| None)
}

/// Forgets the interactive input that has been read ahead.
#[apply(builtin!)]
#[defun("CLEAR-INPUT")]
fn clear_input(stream: Option<&Value>) -> Res<()> {
    use std::io::IsTerminal;
    let action = |kind: &mut Kind| match kind {
        Kind::Channel(channel) if std::io::stdin().is_terminal() => Step::Device(channel.discard_input()),
        _ => Step::Done(()),
    };
    operate(&input_designated(stream), Direction::Input, action, |_| None)
}

/// `(read-byte stream [eof-error-p eof-value])`: takes the next byte.
#[apply(builtin!)]
#[defun("READ-BYTE")]
fn read_byte(stream: &Value, eof_error: Option<bool>, eof_value: Option<Value>) -> Res {
    match stream::read_byte(stream)? {
        Some(byte) => Ok(Value::int(byte.into())),
        None => at_end(stream, &[NIL, eof_error.unwrap_or(true).into(), eof_value.into()]),
    }
}

/// Writes one byte.
#[apply(builtin!)]
#[defun("WRITE-BYTE")]
fn write_byte(byte: Value, stream: &Value) -> Res {
    let small = byte.as_fixnum().and_then(|n| u8::try_from(n).ok());
    stream::write_byte(stream, small.ok_or_else(|| type_error("write-byte", "an integer from 0 to 255", &byte))?)?;
    Ok(byte)
}

/// Writes one character.
#[apply(builtin!)]
#[defun("WRITE-CHAR")]
fn write_char(c: char, stream: Option<&Value>) -> Res<char> {
    write_to(&output_designated(stream), c.encode_utf8(&mut [0; 4])).map(|()| c)
}

fn write_part(who: &str, string: &Value, stream: Option<&Value>, options: &[Value], ending: &str) -> Res {
    let [start, end] = keywords(who, options, [symbol!(":START"), symbol!(":END")])?;
    let whole = string.as_string().ok_or_else(|| type_error(who, "a string", string))?;
    let text: String = substring(who, whole, start, end)?.0.into_iter().chain(ending.chars()).collect();
    write_to(&output_designated(stream), &text).map(|()| string.clone())
}

/// Writes `string`, or its part from `:start` to `:end`.
#[apply(builtin!)]
#[defun("WRITE-STRING")]
fn write_string(string: &Value, stream: Option<&Value>, options: &[Value]) -> Res {
    write_part("write-string", string, stream, options, "")
}

/// Writes `string`, or its part from `:start` to `:end`, and a newline.
#[apply(builtin!)]
#[defun("WRITE-LINE")]
fn write_line(string: &Value, stream: Option<&Value>, options: &[Value]) -> Res {
    write_part("write-line", string, stream, options, "\n")
}

/// Ends the line.
#[apply(builtin!)]
#[defun("TERPRI")]
fn terpri(stream: Option<&Value>) -> Res<()> {
    write_to(&output_designated(stream), "\n")
}

/// Ends the line unless it is empty, and says whether it did.
#[apply(builtin!)]
#[defun("FRESH-LINE")]
fn fresh_line(stream: Option<&Value>) -> Res<bool> {
    let is_needed = output_column(stream)? > 0;
    if is_needed {
        terpri(stream)?;
    }
    Ok(is_needed)
}

/// The column of an output stream, counted from 0.
#[apply(builtin!)]
#[defun("SYS::OUTPUT-COLUMN")]
fn output_column(stream: Option<&Value>) -> Res<usize> {
    stream::column(&output_designated(stream))
}

/// Hands over what a stream has buffered.
#[apply(builtin!)]
#[defun("FINISH-OUTPUT", "FORCE-OUTPUT", "CLEAR-OUTPUT")]
fn finish_output(stream: Option<&Value>) -> Res<()> {
    stream::flush(&output_designated(stream))
}

/// The position in a stream. Given an index, `:start` or `:end`, moves there and says whether it could.
#[apply(builtin!)]
#[defun("FILE-POSITION")]
fn file_position(value: &Value, goal: Option<&Value>) -> Res {
    let stream = value.downcast::<Stream>().ok_or_else(|| type_error("file-position", "a stream", value))?;
    let target = goal.map(seek_target).transpose()?;
    let result = match (&mut *stream.kind.borrow_mut(), target) {
        (Kind::Channel(channel), None) => channel.position().map(|position| position.map(|n| n as usize).into()),
        (Kind::Channel(channel), Some(target)) => channel.seek(target).map(Value::from),
        (Kind::StringInput { index, .. }, None) => Ok((*index).into()),
        (Kind::StringInput { chars, index, .. }, Some(target)) => {
            *index = if let SeekFrom::Start(n) = target { chars.len().min(n as usize) } else { chars.len() };
            Ok(T)
        }
        (Kind::StringOutput { text, .. }, None) => Ok(text.chars().count().into()),
        _ => Ok(NIL),
    };
    checked(value, "move in", result)
}

fn seek_target(goal: &Value) -> Res<SeekFrom> {
    match goal.as_fixnum().map(u64::try_from) {
        Some(Ok(index)) => Ok(SeekFrom::Start(index)),
        _ if goal.is(symbol!(":START")) => Ok(SeekFrom::Start(0)),
        _ if goal.is(symbol!(":END")) => Ok(SeekFrom::End(0)),
        _ => Err(type_error("file-position", "an index, :start or :end", goal)),
    }
}

/// The number of bytes in the file of an open stream.
#[apply(builtin!)]
#[defun("FILE-LENGTH")]
fn file_length(value: &Value) -> Res<usize> {
    let result = match value.downcast::<Stream>().map(|stream| stream.kind.borrow_mut()).as_deref_mut() {
        Some(Kind::Channel(channel)) => channel.length(),
        _ => Ok(None),
    };
    let length = checked(value, "measure", result)?;
    length.map(|n| n as usize).ok_or_else(|| type_error("file-length", "an open file stream", value))
}
