//! Common Lisp's `format`.

mod control;
mod floats;
mod integers;
mod parse;

use smallvec::SmallVec;

use super::io::{self, column_after};
use super::printer::layout::Mark;
use super::printer::{Style, character_name, prin1_to_string, princ_to_string, printed};
use super::{NIL, Package, Res, T, Unwind, Value, apply, bind, builtin, call, checkpoint, funcall, symbol, type_error};
use parse::{Directive, Parameter, Piece, format_error, parse};

/// The largest width, count or number of digits that a directive may ask for.
const PARAMETER_LIMIT: i64 = 10_000_000;

/// Gives the text of `~M`, from its argument and whether it has a colon.
pub type ExpressionHook<'a> = &'a mut dyn FnMut(&Value, bool) -> Res<String>;

/// How a variant of `format` differs from Lisp's.
pub struct Dialect {
    /// What the directive with this letter gets in place of an argument. All lists are asked for with `{`.
    pub argument: fn(char, &Value) -> Res,
    /// What `V` gets in place of an argument.
    pub parameter: fn(&Value) -> Value,
    pub exponent_marker: char,
    /// Gives the text of `~H`.
    pub bigfloat: Option<fn(&Call, &Value) -> Res<String>>,
}

/// The dialect of Lisp's own `format`.
pub const LISP: Dialect =
    Dialect { argument: |_, value| Ok(value.clone()), parameter: Value::clone, exponent_marker: 'e', bigfloat: None };

/// What `(format nil control arguments…)` returns.
pub fn format_to_string(control: &str, arguments: &[Value]) -> Res<String> {
    Formatter::new(0).finish(control, arguments)
}

/// Like [`format_to_string`], in a dialect and from a column on, with the further directive `~M`.
pub fn format_with_expressions(
    control: &str,
    arguments: &[Value],
    dialect: &'static Dialect,
    column: usize,
    hook: ExpressionHook,
) -> Res<String> {
    Formatter { hook: Some(hook), dialect, ..Formatter::new(column) }.finish(control, arguments)
}

/// Writes `arguments` as `control` says: to a stream, to standard output for `t`, to the end of a
/// string, or for `nil` to a new string, which is returned.
#[apply(builtin!)]
#[defun("FORMAT")]
fn format(destination: &Value, control: &Value, arguments: &[Value]) -> Res {
    let stream = match destination {
        _ if destination.is_nil() => None,
        _ if *destination == T => Some(io::standard_output()),
        _ if destination.is_string() => {
            Some(call(symbol!("SYS::MAKE-APPENDING-STREAM"), std::slice::from_ref(destination))?)
        }
        _ => Some(destination.clone()),
    };
    let start_column = stream.as_ref().map_or(Ok(0), io::column)?;
    let mut formatter = Formatter::new(start_column);
    formatter.indirect(control, &mut Arguments::new(arguments))?;
    match stream {
        Some(stream) => io::write_to(&stream, &formatter.text).map(|()| NIL),
        None => Ok(formatter.text.into()),
    }
}

/// Formats the list `arguments` to a stream, and returns those that were not used.
#[apply(builtin!)]
#[defun("SYS::FORMAT-LEAVING-REST")]
fn format_leaving_rest(stream: &Value, control: &Value, arguments: &Value) -> Res {
    let all = arguments.to_vec();
    let mut arguments = Arguments::new(&all);
    let mut formatter = Formatter::new(io::column(stream)?);
    formatter.indirect(control, &mut arguments)?;
    io::write_to(stream, &formatter.text).map(|()| arguments.rest().into())
}

struct Formatter<'h> {
    text: String,
    start_column: usize,
    hook: Option<ExpressionHook<'h>>,
    dialect: &'static Dialect,
}

struct Arguments<'a> {
    all: &'a [Value],
    position: usize,
    /// Whether these are the last of the sublists of a `~:{`.
    is_last_sublist: bool,
}

impl<'a> Arguments<'a> {
    fn new(all: &'a [Value]) -> Arguments<'a> {
        Arguments { all, position: 0, is_last_sublist: false }
    }

    fn rest(&self) -> &'a [Value] {
        &self.all[self.position..]
    }

    fn next(&mut self, control: &str) -> Res<&'a Value> {
        let next = self.rest().first().ok_or_else(|| format_error(control, "there are too few arguments"))?;
        self.position += 1;
        Ok(next)
    }
}

/// How a run of directives ended.
#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Completed,
    /// By `~^`.
    Escaped,
    /// By `~:^`.
    EscapedAll,
}

/// A directive whose parameters have their values.
pub struct Call<'a> {
    dialect: &'static Dialect,
    control: &'a str,
    directive: &'a Directive<'a>,
    parameters: SmallVec<[Value; 4]>,
    colon: bool,
    pub at: bool,
}

impl<'a> Call<'a> {
    fn new(
        dialect: &'static Dialect,
        control: &'a str,
        directive: &'a Directive<'a>,
        arguments: &mut Arguments,
    ) -> Res<Call<'a>> {
        let parameters = directive.parameters.iter().map(|parameter| match parameter {
            Parameter::Given(value) => Ok(value.clone()),
            Parameter::Argument => arguments.next(control).map(dialect.parameter),
            Parameter::Remaining => Ok(arguments.rest().len().into()),
        });
        Ok(Call {
            dialect,
            control,
            directive,
            parameters: parameters.collect::<Res<_>>()?,
            colon: directive.colon,
            at: directive.at,
        })
    }

    #[cold]
    fn error(&self, complaint: &str) -> Unwind {
        format_error(self.control, &format!("~{} {complaint}", self.directive.letter))
    }

    fn parameter<V>(&self, index: usize, expected: &str, convert: impl Fn(&Value) -> Option<V>) -> Res<Option<V>> {
        let given = self.parameters.get(index).filter(|value| value.is_true());
        let reject = |value: &Value| self.error(&format!("expected {expected} as a parameter, got {value:?}"));
        given.map(|value| convert(value).ok_or_else(|| reject(value))).transpose()
    }

    /// The parameter at `index`, if it is given.
    pub fn integer(&self, index: usize) -> Res<Option<i64>> {
        self.parameter(index, "a small integer", |value| value.as_fixnum().filter(|n| n.abs() <= PARAMETER_LIMIT))
    }

    /// A parameter that counts something; a negative one counts as 0.
    pub fn count(&self, index: usize) -> Res<Option<usize>> {
        Ok(self.integer(index)?.map(|n| n.max(0) as usize))
    }

    /// A parameter that is a character.
    pub fn character(&self, index: usize) -> Res<Option<char>> {
        self.parameter(index, "a character", Value::as_char)
    }

    /// The elements of an argument that must be a proper list.
    fn elements(&self, list: &Value) -> Res<Vec<Value>> {
        let mut items = (self.dialect.argument)('{', list)?.iter();
        let elements: Vec<Value> = items.by_ref().take(PARAMETER_LIMIT as usize).collect();
        if items.rest().is_nil() { Ok(elements) } else { Err(self.error(&format!("expected a list, got {list:?}"))) }
    }
}

/// What `princ` prints with `*print-base*` at `base`.
fn princ_in_base(value: &Value, base: u32) -> Res<String> {
    let _base = bind(symbol!("*PRINT-BASE*"), i64::from(base));
    let _radix = bind(symbol!("*PRINT-RADIX*"), NIL);
    princ_to_string(value)
}

impl Formatter<'_> {
    fn new(start_column: usize) -> Self {
        Formatter { text: String::new(), start_column, hook: None, dialect: &LISP }
    }

    fn finish(mut self, control: &str, arguments: &[Value]) -> Res<String> {
        self.run(control, &parse(control)?, &mut Arguments::new(arguments))?;
        Ok(self.text)
    }

    /// Obeys a control string or a formatter function that is a Lisp value.
    fn indirect(&mut self, control: &Value, arguments: &mut Arguments) -> Res<Flow> {
        if let Some(control) = control.text() {
            return self.run(&control, &parse(&control)?, arguments);
        }
        if control.as_function().is_none() {
            return Err(type_error("format", "a control string", control));
        }
        let unused = self.call_with_stream(control, arguments.rest())?;
        arguments.position = arguments.all.len() - unused.peek_iter().take(arguments.rest().len()).count();
        Ok(Flow::Completed)
    }

    /// Calls `function` on a stream and `arguments`, and keeps what it writes.
    fn call_with_stream(&mut self, function: &Value, arguments: &[Value]) -> Res {
        let stream = io::string_output_at(self.column());
        let result = funcall(function, &[std::slice::from_ref(&stream), arguments].concat())?;
        self.text.push_str(&io::take_output(&stream).unwrap_or_default());
        Ok(result)
    }

    fn column(&self) -> usize {
        column_after(self.start_column, &self.text)
    }

    fn repeat(&mut self, c: char, count: usize) {
        self.text.extend(std::iter::repeat_n(c, count));
    }

    /// Writes `text` at the right of a field of at least `width` characters.
    fn align_right(&mut self, text: &str, width: usize, pad: char) {
        self.repeat(pad, width.saturating_sub(text.chars().count()));
        self.text.push_str(text);
    }

    fn run(&mut self, control: &str, pieces: &[Piece], arguments: &mut Arguments) -> Res<Flow> {
        checkpoint()?;
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.text.push_str(text),
                Piece::Directive(directive) => {
                    match self.obey(&Call::new(self.dialect, control, directive, arguments)?, arguments)? {
                        Flow::Completed => {}
                        escape => return Ok(escape),
                    }
                }
            }
        }
        Ok(Flow::Completed)
    }

    fn obey(&mut self, call: &Call, arguments: &mut Arguments) -> Res<Flow> {
        let mut next = || (call.dialect.argument)(call.directive.letter, arguments.next(call.control)?);
        match call.directive.letter {
            'A' => self.object(call, &next()?, Style::Princ)?,
            'S' => self.object(call, &next()?, Style::Prin1)?,
            'W' => self.object(call, &next()?, Style::Write)?,
            'C' => self.character(call, &next()?)?,
            'D' => self.integer(call, 0, 10, &next()?)?,
            'B' => self.integer(call, 0, 2, &next()?)?,
            'O' => self.integer(call, 0, 8, &next()?)?,
            'X' => self.integer(call, 0, 16, &next()?)?,
            'R' => self.radix(call, &next()?)?,
            'F' | 'E' | 'G' | '$' => self.float(call, &next()?)?,
            '%' => self.repeat('\n', call.count(0)?.unwrap_or(1)),
            '&' => self.repeat('\n', call.count(0)?.unwrap_or(1).saturating_sub(usize::from(self.column() == 0))),
            '|' => self.repeat('\x0c', call.count(0)?.unwrap_or(1)),
            '~' => self.repeat('~', call.count(0)?.unwrap_or(1)),
            '_' | 'I' => self.layout_mark(call)?,
            'T' => self.tabulate(call)?,
            '/' => self.user_function(call, &next()?)?,
            'P' => self.plural(call, arguments)?,
            '*' => control::jump(call, arguments)?,
            '?' => self.recursive(call, arguments)?,
            '{' => self.iterate(call, arguments)?,
            '<' => self.justify(call, arguments)?,
            '(' => return self.convert_case(call, arguments),
            '[' => return self.choose(call, arguments),
            '^' => return control::escape(call, arguments),
            'H' => {
                let text = call.dialect.bigfloat.ok_or_else(|| call.error("is unknown"))?(call, &next()?)?;
                self.text.push_str(&text);
            }
            letter => {
                let hook = self.hook.as_mut().filter(|_| letter == 'M').ok_or_else(|| call.error("is unknown"))?;
                // A message that lacks an argument is still worth showing.
                if !arguments.rest().is_empty() {
                    self.text.push_str(&hook(arguments.next(call.control)?, call.colon)?);
                }
            }
        }
        Ok(Flow::Completed)
    }

    fn object(&mut self, call: &Call, value: &Value, style: Style) -> Res<()> {
        let column = if value.is_cons() { self.column() } else { 0 };
        let text = if call.colon && value.is_nil() { "()".to_owned() } else { printed(value, style, column)? };
        let (step, least) = (call.count(1)?.unwrap_or(1).max(1), call.count(2)?.unwrap_or(0));
        let shortfall = call.count(0)?.map_or(0, |width| width.saturating_sub(text.chars().count() + least));
        let (padding, pad) = (least + shortfall.next_multiple_of(step), call.character(3)?.unwrap_or(' '));
        self.repeat(pad, if call.at { padding } else { 0 });
        self.text.push_str(&text);
        self.repeat(pad, if call.at { 0 } else { padding });
        Ok(())
    }

    fn character(&mut self, call: &Call, value: &Value) -> Res<()> {
        let c = value.as_char().ok_or_else(|| type_error("format", "a character for ~C", value))?;
        match character_name(c) {
            Some(name) if call.colon => self.text.push_str(name),
            _ if call.at && !call.colon => self.text.push_str(&prin1_to_string(value)?),
            _ => self.text.push(c),
        }
        Ok(())
    }

    fn layout_mark(&mut self, call: &Call) -> Res<()> {
        let (mark, offset) = match (call.directive.letter, call.colon, call.at) {
            ('I', true, _) => (Mark::IndentHere, call.integer(0)?),
            ('I', false, _) => (Mark::IndentBlock, call.integer(0)?),
            (_, false, false) => (Mark::Linear, None),
            (_, true, false) => (Mark::Fill, None),
            (_, false, true) => (Mark::Miser, None),
            (_, true, true) => (Mark::Mandatory, None),
        };
        if symbol!("SYS::*IN-LOGICAL-BLOCK*").is_set() {
            mark.write(offset.unwrap_or(0), &mut self.text);
        }
        Ok(())
    }

    fn plural(&mut self, call: &Call, arguments: &mut Arguments) -> Res<()> {
        let position = arguments.position.checked_sub(usize::from(call.colon));
        arguments.position = position.ok_or_else(|| call.error("has no argument before it"))?;
        self.text.push_str(match (arguments.next(call.control)?.is_int(1), call.at) {
            (true, false) => "",
            (false, false) => "s",
            (true, true) => "y",
            (false, true) => "ies",
        });
        Ok(())
    }

    fn tabulate(&mut self, call: &Call) -> Res<()> {
        let (goal, step, column) = (call.count(0)?.unwrap_or(1), call.count(1)?.unwrap_or(1), self.column());
        let spaces = match () {
            () if call.colon => 0,
            () if call.at => (column + goal).next_multiple_of(step.max(1)) - column,
            () if column < goal => goal - column,
            () => (column - goal).checked_rem(step).map_or(0, |past| step - past),
        };
        self.repeat(' ', spaces);
        Ok(())
    }

    fn user_function(&mut self, call: &Call, value: &Value) -> Res<()> {
        let name = call.directive.name.to_uppercase();
        let function = match name.split_once(':') {
            Some((package, name)) => Package::named(package).map(|home| home.intern(name.trim_start_matches(':'))),
            None => Some(Package::USER.intern(&name)),
        };
        let function = function.ok_or_else(|| call.error("names an unknown package"))?;
        let arguments = [&[value.clone(), call.colon.into(), call.at.into()], &call.parameters[..]].concat();
        self.call_with_stream(&function.into(), &arguments).map(drop)
    }
}
