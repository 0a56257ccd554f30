//! Heap objects other than conses and floats, and conversions between values and Rust types.

use std::any::Any;
use std::borrow::Cow;
use std::cell::RefCell;

use rug::{Integer, Rational};

use super::value::Uninterned;
use super::{Function, NIL, Symbol, T, Value};

/// What a boxed value holds.
pub enum Object {
    /// An integer outside the fixnum range.
    Bignum(Integer),
    /// A Lisp ratio whose denominator is not 1. Maxima's rationals are `RAT` forms instead.
    Ratio(Rational),
    String(LispString),
    Function(Function),
    Symbol(Uninterned),
    Foreign(Box<dyn Foreign>),
}

/// A mutable string of characters.
pub struct LispString {
    /// The active characters: those below the fill pointer, if there is one.
    pub chars: RefCell<Vec<char>>,
    /// The characters from the fill pointer on; `None` for a simple string.
    pub reserve: Option<Box<RefCell<Vec<char>>>>,
}

/// A type of Lisp object that is defined outside the core: arrays, hash tables, streams and so on.
pub trait Foreign: Any {
    /// The answer of `type-of`.
    fn type_name(&self) -> Symbol;

    /// Whether two distinct objects are `eql`, which only numbers can be.
    fn eql(&self, _other: &Value) -> bool {
        false
    }

    /// Whether two distinct objects are `equal`.
    fn equal(&self, other: &Value) -> bool {
        self.eql(other)
    }
}

impl Value {
    pub fn foreign(object: impl Foreign) -> Value {
        Value::object(Object::Foreign(Box::new(object)))
    }

    /// The object, if it is a foreign one of type `F`.
    #[inline]
    pub fn downcast<F: Foreign>(&self) -> Option<&F> {
        match self.as_object()? {
            Object::Foreign(object) => (&**object as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

    #[inline]
    pub fn as_bignum(&self) -> Option<&Integer> {
        match self.as_object()? {
            Object::Bignum(n) => Some(n),
            _ => None,
        }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        self.as_fixnum().is_some() || self.as_bignum().is_some()
    }

    /// A fixnum or a bignum as a big integer.
    pub fn as_integer(&self) -> Option<Cow<'_, Integer>> {
        match self.as_fixnum() {
            Some(n) => Some(Cow::Owned(n.into())),
            None => self.as_bignum().map(Cow::Borrowed),
        }
    }

    pub fn as_ratio(&self) -> Option<&Rational> {
        match self.as_object()? {
            Object::Ratio(ratio) => Some(ratio),
            _ => None,
        }
    }

    /// A Lisp ratio, or an integer if the denominator is 1.
    pub fn ratio(ratio: Rational) -> Value {
        if ratio.is_integer() { ratio.into_numer_denom().0.into() } else { Value::object(Object::Ratio(ratio)) }
    }

    #[inline]
    pub fn as_string(&self) -> Option<&LispString> {
        match self.as_object()? {
            Object::String(string) => Some(string),
            _ => None,
        }
    }

    #[inline]
    pub fn is_string(&self) -> bool {
        self.as_string().is_some()
    }

    /// A copy of a string's text.
    pub fn text(&self) -> Option<String> {
        self.as_string().map(|string| string.chars.borrow().iter().collect())
    }

    #[inline]
    pub fn is_symbol(&self) -> bool {
        self.as_symbol().is_some()
    }

    #[inline]
    pub fn as_function(&self) -> Option<&Function> {
        match self.as_object()? {
            Object::Function(function) => Some(function),
            _ => None,
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(n: i64) -> Value {
        Value::fixnum(n).unwrap_or_else(|| Value::object(Object::Bignum(n.into())))
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(n: i32) -> Value {
        Value::int(n)
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(n: usize) -> Value {
        i64::try_from(n).map_or_else(|_| Integer::from(n).into(), Value::from)
    }
}

impl From<Integer> for Value {
    fn from(n: Integer) -> Value {
        n.to_i64().and_then(Value::fixnum).unwrap_or_else(|| Value::object(Object::Bignum(n)))
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Value {
        Value::float(number)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        if truth { T } else { NIL }
    }
}

impl From<char> for Value {
    #[inline]
    fn from(c: char) -> Value {
        Value::character(c)
    }
}

impl From<LispString> for Value {
    fn from(string: LispString) -> Value {
        Value::object(Object::String(string))
    }
}

impl From<Vec<char>> for Value {
    fn from(chars: Vec<char>) -> Value {
        LispString { chars: RefCell::new(chars), reserve: None }.into()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        text.chars().collect::<Vec<char>>().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        text.as_str().into()
    }
}

impl From<Function> for Value {
    fn from(function: Function) -> Value {
        Value::object(Object::Function(function))
    }
}

impl From<&Value> for Value {
    #[inline]
    fn from(value: &Value) -> Value {
        value.clone()
    }
}

impl From<()> for Value {
    #[inline]
    fn from((): ()) -> Value {
        NIL
    }
}

impl<V: Into<Value>> From<Option<V>> for Value {
    #[inline]
    fn from(value: Option<V>) -> Value {
        value.map_or(NIL, Into::into)
    }
}
