//! Streams, files and pathnames.
//!
//! Rust code prints through [`write_standard`], so that whatever `*standard-output*` is bound to
//! receives the text and knows its column.

mod channel;
mod file_functions;
pub mod files;
mod host;
mod load;
mod pathname;
mod replacement;
mod stream;
mod stream_functions;
pub mod transcript;

use std::io::{Read, Write};

use super::source::Source;
use super::{Res, Value, defvar, on_startup, symbol};
use channel::{Channel, Device};
pub use file_functions::close_output_files;
pub use files::read_source;
pub use load::load_lisp;
pub use pathname::{Pathname, to_path};
use stream::Kind;
pub use stream::{Stream, StreamSource, column, flush, write_to};

defvar! {
    /// The stream that input comes from by default.
    "*STANDARD-INPUT*" = "nil";
    /// The stream that output goes to by default.
    "*STANDARD-OUTPUT*" = "nil";
    /// The stream for warnings.
    "*ERROR-OUTPUT*" = "nil";
    /// The stream for traces and timings.
    "*TRACE-OUTPUT*" = "nil";
    /// The process's own input and output, as one stream.
    "*TERMINAL-IO*" = "nil";
    /// The stream for questions to the user.
    "*QUERY-IO*" = "nil";
    /// The stream for debugging.
    "*DEBUG-IO*" = "nil";
}

thread_local! {
    static PROCESS_OUTPUT: Value = output_stream(std::io::stdout());
}

on_startup!(connect_standard_streams);

fn connect_standard_streams() {
    let input = input_stream(std::io::stdin());
    let output = PROCESS_OUTPUT.with(Value::clone);
    let terminal = Stream::make(Kind::TwoWay { input: input.clone(), output: output.clone(), echo: false });
    let variables = [
        (symbol!("*STANDARD-INPUT*"), input),
        (symbol!("*STANDARD-OUTPUT*"), output.clone()),
        (symbol!("*TRACE-OUTPUT*"), output),
        (symbol!("*ERROR-OUTPUT*"), Stream::on_channel(Channel::new(Device::Errors))),
        (symbol!("*QUERY-IO*"), terminal.clone()),
        (symbol!("*DEBUG-IO*"), terminal.clone()),
        (symbol!("*TERMINAL-IO*"), terminal),
    ];
    for (variable, stream) in variables {
        variable.before_bundle(|variable| variable.set_value(stream));
    }
}

/// A stream that reads UTF-8 from `reader`. The process's output is flushed before each read.
pub fn input_stream(reader: impl Read + 'static) -> Value {
    Stream::on_channel(Channel::new(Device::Reader(Box::new(reader))))
}

/// A stream that writes UTF-8 to `writer`, a line at a time.
pub fn output_stream(writer: impl Write + 'static) -> Value {
    Stream::on_channel(Channel::new(Device::Writer(Box::new(writer))))
}

/// A stream that reads the characters of `text`.
pub fn string_input(text: &str) -> Value {
    Stream::make(Kind::StringInput { chars: text.chars().collect(), index: 0, offset: 0, line: 1 })
}

/// A stream that collects its output for [`take_output`].
pub fn string_output() -> Value {
    string_output_at(0)
}

/// A stream like [`string_output`]'s, whose text will follow something that ends at `column`.
pub fn string_output_at(column: usize) -> Value {
    Stream::make(Kind::StringOutput { text: String::new(), column })
}

/// Empties a stream made by [`string_output`], and returns what it held.
pub fn take_output(stream: &Value) -> Option<String> {
    match &mut *stream.downcast::<Stream>()?.kind.borrow_mut() {
        Kind::StringOutput { text, column } => {
            *column = 0;
            Some(std::mem::take(text))
        }
        _ => None,
    }
}

/// The value of `*standard-output*`.
pub fn standard_output() -> Value {
    symbol!("*STANDARD-OUTPUT*").value_or_nil()
}

/// The characters of the stream that `*standard-input*` holds now.
pub fn standard_input() -> impl Source {
    StreamSource(symbol!("*STANDARD-INPUT*").value_or_nil())
}

/// The stream that an optional argument of an output function denotes.
pub fn output_designated(designator: Option<&Value>) -> Value {
    designated(designator).unwrap_or_else(standard_output)
}

/// The stream that an optional argument of an input function denotes.
pub fn input_designated(designator: Option<&Value>) -> Value {
    designated(designator).unwrap_or_else(|| symbol!("*STANDARD-INPUT*").value_or_nil())
}

fn designated(designator: Option<&Value>) -> Option<Value> {
    let designator = designator.filter(|designator| designator.is_true())?;
    Some(if *designator == super::T { symbol!("*TERMINAL-IO*").value_or_nil() } else { designator.clone() })
}

/// Writes to `*standard-output*`.
pub fn write_standard(text: &str) -> Res<()> {
    write_to(&standard_output(), text)
}

/// Ends the line on `*standard-output*`, unless it is empty.
pub fn fresh_line() -> Res<()> {
    let stream = standard_output();
    if column(&stream)? == 0 { Ok(()) } else { write_to(&stream, "\n") }
}

/// Hands over what is buffered for `*standard-output*` and for the process's own output.
pub fn flush_standard() -> Res<()> {
    flush_process_output()?;
    flush(&standard_output())
}

fn flush_process_output() -> Res<()> {
    flush(&PROCESS_OUTPUT.with(Value::clone))
}

/// The column after `text` is written at `column`.
pub fn column_after(column: usize, text: &str) -> usize {
    match text.rsplit_once('\n') {
        Some((_, last)) => last.chars().count(),
        None => column + text.chars().count(),
    }
}
