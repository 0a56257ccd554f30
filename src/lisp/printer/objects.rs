//! Prints arrays, structures and the objects that have no syntax.

use super::Printer;
use crate::lisp::io::{Pathname, Stream};
use crate::lisp::{Function, Object, Package, Res, Value};

/// The objects that are printed inside an array or a structure.
pub(super) fn components(_value: &Value) -> Vec<Value> {
    Vec::new()
}

impl Printer {
    pub(super) fn other(&mut self, value: &Value) -> Res<()> {
        if let Some(pathname) = value.downcast::<Pathname>() {
            self.text.push_str(if self.settings.escape { "#P" } else { "" });
            self.string(&pathname.namestring());
        } else {
            self.unreadable(value);
        }
        Ok(())
    }

    fn unreadable(&mut self, value: &Value) {
        let kind = match value.as_object() {
            Some(Object::Foreign(object)) => object.type_name().name(),
            _ => "FUNCTION".into(),
        };
        let file = value.downcast::<Stream>().and_then(Stream::pathname);
        let detail = match (value.downcast::<Package>(), value.as_function(), file) {
            (Some(package), ..) => format!(" {:?}", package.name()),
            (_, Some(Function::Builtin(builtin)), _) => format!(" {}", builtin.names[0]),
            (.., Some(file)) => format!(" {file:?}"),
            _ => String::new(),
        };
        self.text.push_str(&format!("#<{kind}{detail}>"));
    }
}
