//! How built-in functions and variables are declared.
//!
//! A built-in is a plain Rust function. Its arity and conversions come from its signature, its help
//! text is its doc comment, and the attribute registers it:
//!
//! ```text
//! /// The character at `index`.
//! #[apply(builtin!)]
//! #[defun("CHAR", "SCHAR")]
//! fn char_at(string: &LispString, index: usize) -> Res<char> { … }
//! ```
//!
//! `defun` fills the function cell. `defmspec` declares a Maxima special form, which receives the
//! whole form. Names are written as for [`symbol!`](super::symbol).

use std::borrow::Cow;

use rug::Integer;

use super::package::resolve;
use super::{Flag, Function, LispString, Res, Symbol, Unwind, Value, call, reader, signal, sym, symbol, type_error};

/// Registers the function that it is applied to.
macro_rules! builtin {
    ($(#[doc = $doc:literal])* #[defun $names:tt] $($item:tt)*) => {
        $crate::lisp::builtin!(@defun $names [$($doc)*] $($item)*);
    };
    ($(#[doc = $doc:literal])* #[defmspec $names:tt] $($item:tt)*) => {
        $crate::lisp::builtin!(@defmspec $names [$($doc)*] $($item)*);
    };
    (
        @$role:ident($($name:literal),+ $(,)?) [$($doc:literal)*]
        $(#[$attribute:meta])*
        $visibility:vis fn $function:ident($($parameter:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block
    ) => {
        $(#[doc = $doc])*
        $(#[$attribute])*
        $visibility fn $function($($parameter: $type),*) $(-> $result)? $body

        const _: () = {
            use $crate::lisp::builtin::{Arguments, Builtin, IntoResult};
            static BUILTIN: Builtin = Builtin {
                names: &[$($name),+],
                doc: concat!($($doc, "\n"),*),
                install: $crate::lisp::builtin::$role,
                required: 0 $(+ <$type as $crate::lisp::builtin::Parameter>::REQUIRED)*,
                most: 0usize $(.saturating_add(<$type as $crate::lisp::builtin::Parameter>::MOST))*,
                code: |values| {
                    let _arguments = &mut Arguments { builtin: &BUILTIN, values };
                    $function($(<$type as $crate::lisp::builtin::Parameter>::take(_arguments)?),*).into_result()
                },
            };
            inventory::submit!($crate::lisp::builtin::Registered(&BUILTIN));
        };
    };
}
pub(crate) use builtin;

/// Declares special variables, each with its help text and its first value as Lisp data
/// (read, not evaluated): `defvar! { /** … */ "$FPPREC" = "16"; }`.
macro_rules! defvar {
    ($($(#[doc = $doc:literal])* $name:literal = $initial:literal;)+) => {
        $(inventory::submit!($crate::lisp::builtin::Variable {
            name: $name,
            doc: concat!($($doc, "\n"),*),
            initial: $initial,
        });)+
    };
}
pub(crate) use defvar;

/// Declares a function that runs when a session starts, after the built-ins are installed.
/// Such functions run in no fixed order, and each must take only microseconds.
macro_rules! on_startup {
    ($function:path) => {
        inventory::submit!($crate::lisp::builtin::Startup($function));
    };
}
pub(crate) use on_startup;

/// A function that is written in Rust.
pub struct Builtin {
    pub names: &'static [&'static str],
    pub doc: &'static str,
    pub install: fn(Symbol, Value),
    pub required: usize,
    /// The most arguments it takes; `usize::MAX` for any number.
    pub most: usize,
    pub code: fn(&[Value]) -> Res,
}

/// A special variable that is declared in Rust.
pub struct Variable {
    pub name: &'static str,
    pub doc: &'static str,
    pub initial: &'static str,
}

/// The entry of a built-in in the registry.
pub struct Registered(pub &'static Builtin);
/// The entry of a start-up function in the registry.
pub struct Startup(pub fn());

inventory::collect!(Registered);
inventory::collect!(Variable);
inventory::collect!(Startup);

/// A doc comment as help text: without the space that starts each line.
pub fn unindented(doc: &str) -> String {
    doc.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// Installs an ordinary function.
pub fn defun(name: Symbol, function: Value) {
    name.set_function(Some(function));
}

/// Installs a Maxima special form.
pub fn defmspec(name: Symbol, function: Value) {
    name.put(sym::MFEXPR, function);
}

/// Installs every built-in and variable in this thread's session.
pub(super) fn install_all() -> Res<()> {
    for Registered(builtin) in inventory::iter::<Registered> {
        let function = Value::from(Function::Builtin(builtin));
        for name in builtin.names {
            resolve(name).before_bundle(|symbol| (builtin.install)(symbol, function.clone()));
        }
    }
    for variable in inventory::iter::<Variable> {
        let initial = reader::read_standard(variable.initial)?;
        resolve(variable.name).before_bundle(|symbol| {
            symbol.set_flag(Flag::Special, true);
            symbol.set_value(initial);
        });
    }
    inventory::iter::<Startup>.into_iter().for_each(|startup| startup.0());
    Ok(())
}

impl Builtin {
    #[inline]
    pub fn call(&self, arguments: &[Value]) -> Res {
        if arguments.len() < self.required || arguments.len() > self.most {
            return Err(arity_error(&resolve(self.names[0]).into(), self.required, self.most, arguments));
        }
        (self.code)(arguments)
    }

    /// The error for an argument that is not what the function expects.
    #[cold]
    fn reject(&self, expected: &str, found: &Value) -> Unwind {
        let name = resolve(self.names[0]);
        report_as_maxima(symbol!("ARGUMENT-TYPE-ERROR"), &[name.into(), expected.into(), found.clone()])
            .unwrap_or_else(|| type_error(&name.name().to_lowercase(), expected, found))
    }
}

/// Lets `reporter` word the error if the function, `details[0]`, is one of Maxima's.
fn report_as_maxima(reporter: Symbol, details: &[Value]) -> Option<Unwind> {
    let is_maxima = details.first()?.as_symbol()?.name().starts_with('$');
    (is_maxima && reporter.function().is_some()).then(|| call(reporter, details).err())?
}

/// The error for a call with the wrong number of arguments.
#[cold]
pub(super) fn arity_error(name: &Value, required: usize, most: usize, arguments: &[Value]) -> Unwind {
    let limit = (most != usize::MAX).then_some(most);
    let details = [name.clone(), required.into(), limit.into(), arguments.into()];
    report_as_maxima(symbol!("ARGUMENT-COUNT-ERROR"), &details).unwrap_or_else(|| {
        let expected = match limit {
            None => format!("at least {required}"),
            Some(most) if most == required => required.to_string(),
            Some(most) => format!("{required} to {most}"),
        };
        let plural = if limit.unwrap_or(required) == 1 { "" } else { "s" };
        signal(sym::PROGRAM_ERROR, format!("{name:?}: expected {expected} argument{plural}, got {}", arguments.len()))
    })
}

impl Symbol {
    /// Changes the symbol without loading its bundled definitions, which then come on top.
    pub fn before_bundle(self, change: impl FnOnce(Symbol)) {
        let pending = self.is_pending();
        self.set_flag(Flag::Pending, false);
        change(self);
        self.set_flag(Flag::Pending, pending);
    }
}

/// The arguments of a call that are still to be converted.
pub struct Arguments<'a> {
    pub builtin: &'static Builtin,
    pub values: &'a [Value],
}

/// A type that one argument converts to. Implement it to take a new type in built-ins.
pub trait FromValue<'a>: Sized {
    /// What an error says was expected: "a string".
    const EXPECTED: &'static str;

    fn from_value(value: &'a Value) -> Option<Self>;
}

/// A type of parameter: `V` is required, `Option<V>` optional, and `&[Value]` takes the rest.
pub trait Parameter<'a>: Sized {
    const REQUIRED: usize;
    const MOST: usize;

    fn take(arguments: &mut Arguments<'a>) -> Res<Self>;
}

impl<'a, V: FromValue<'a>> Parameter<'a> for V {
    const REQUIRED: usize = 1;
    const MOST: usize = 1;

    #[inline]
    fn take(arguments: &mut Arguments<'a>) -> Res<V> {
        let (value, rest) = (&arguments.values[0], &arguments.values[1..]);
        arguments.values = rest;
        match V::from_value(value) {
            Some(converted) => Ok(converted),
            None => Err(arguments.builtin.reject(V::EXPECTED, value)),
        }
    }
}

impl<'a, V: FromValue<'a>> Parameter<'a> for Option<V> {
    const REQUIRED: usize = 0;
    const MOST: usize = 1;

    #[inline]
    fn take(arguments: &mut Arguments<'a>) -> Res<Option<V>> {
        if arguments.values.is_empty() { Ok(None) } else { V::take(arguments).map(Some) }
    }
}

impl<'a> Parameter<'a> for &'a [Value] {
    const REQUIRED: usize = 0;
    const MOST: usize = usize::MAX;

    #[inline]
    fn take(arguments: &mut Arguments<'a>) -> Res<&'a [Value]> {
        Ok(std::mem::take(&mut arguments.values))
    }
}

macro_rules! conversions {
    ($($type:ty, $expected:literal, $convert:expr;)*) => {$(
        impl<'a> FromValue<'a> for $type {
            const EXPECTED: &'static str = $expected;

            #[inline]
            fn from_value(value: &'a Value) -> Option<Self> {
                let convert: fn(&'a Value) -> Option<Self> = $convert;
                convert(value)
            }
        }
    )*};
}

conversions! {
    &'a Value, "a value", Some;
    Value, "a value", |value| Some(value.clone());
    bool, "a value", |value| Some(value.is_true());
    i64, "a small integer", Value::as_fixnum;
    usize, "a small non-negative integer", |value| value.as_fixnum()?.try_into().ok();
    Cow<'a, Integer>, "an integer", Value::as_integer;
    f64, "a float", Value::as_float;
    char, "a character", Value::as_char;
    Symbol, "a symbol", Value::as_symbol;
    String, "a string", Value::text;
    &'a LispString, "a string", Value::as_string;
}

/// A type that a built-in may return: anything that converts to a value, or a `Res` of it.
pub trait IntoResult {
    fn into_result(self) -> Res;
}

impl<V: Into<Value>> IntoResult for V {
    #[inline]
    fn into_result(self) -> Res {
        Ok(self.into())
    }
}

impl<V: Into<Value>> IntoResult for Res<V> {
    #[inline]
    fn into_result(self) -> Res {
        self.map(Into::into)
    }
}

/// Matches keyword arguments against `keys`, and gives the value of each that was supplied:
/// `let [start, end] = keywords("find", rest, [symbol!(":START"), symbol!(":END")])?;`.
pub fn keywords<const N: usize>(who: &str, arguments: &[Value], keys: [Symbol; N]) -> Res<[Option<Value>; N]> {
    let mut found = [const { None }; N];
    match_keywords(&format_args!("{who}"), arguments, &keys, false, &mut found)?;
    Ok(found)
}

pub(super) fn match_keywords(
    who: &dyn std::fmt::Debug,
    arguments: &[Value],
    keys: &[Symbol],
    allow_others: bool,
    found: &mut [Option<Value>],
) -> Res<()> {
    let (pairs, []) = arguments.as_chunks::<2>() else {
        return Err(signal(sym::PROGRAM_ERROR, format!("{who:?}: odd number of keyword arguments")));
    };
    for [key, value] in pairs {
        if let Some(position) = keys.iter().position(|&known| key.is(known)) {
            found[position].get_or_insert_with(|| value.clone());
            continue;
        }
        let allow = symbol!(":ALLOW-OTHER-KEYS");
        let permitted = || pairs.iter().find(|[key, _]| key.is(allow)).is_some_and(|[_, value]| value.is_true());
        if !allow_others && !key.is(allow) && !permitted() {
            return Err(signal(sym::PROGRAM_ERROR, format!("{who:?}: unknown keyword argument {key:?}")));
        }
    }
    Ok(())
}
