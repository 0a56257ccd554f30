//! The Lisp printer. `{:?}` formats a value as `prin1` does.

use std::fmt;

use super::{Object, Symbol, Value};

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", if self.is_keyword() { ":" } else { "" }, self.name())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_cons() {
            let mut items = self.iter();
            for (index, item) in items.by_ref().enumerate() {
                write!(out, "{}{item:?}", if index == 0 { "(" } else { " " })?;
            }
            return if items.rest().is_nil() { write!(out, ")") } else { write!(out, " . {:?})", items.rest()) };
        }
        match (self.as_symbol(), self.as_integer(), self.as_float(), self.as_char(), self.as_object()) {
            (Some(symbol), ..) => symbol.fmt(out),
            (_, Some(integer), ..) => write!(out, "{integer}"),
            (_, _, Some(float), ..) => write!(out, "{float:?}"),
            (_, _, _, Some(c), _) => write!(out, "#\\{c}"),
            (.., Some(Object::String(_))) => write!(out, "{:?}", self.text().unwrap_or_default()),
            (.., Some(Object::Ratio(ratio))) => write!(out, "{ratio}"),
            (.., Some(Object::Foreign(object))) => write!(out, "#<{:?}>", object.type_name()),
            _ => write!(out, "#<FUNCTION>"),
        }
    }
}
