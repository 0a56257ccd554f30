//! Prints arrays, structures and the objects that have no syntax.

use super::Printer;
use crate::lisp::data::{Array, Complex, HashTable, Structure};
use crate::lisp::io::{self, Pathname, Stream};
use crate::lisp::{NIL, Object, Package, Res, Value, bind, funcall, symbol};

/// The objects that are printed inside an array or a structure.
pub(super) fn components(value: &Value) -> Vec<Value> {
    let slots = || value.downcast().map(Structure::slot_values);
    value.downcast().map(Array::active_elements).or_else(slots).unwrap_or_default()
}

/// The function of an object and a stream that prints a structure: the `SYS::STRUCTURE-PRINTER` property of
/// its type, or of the nearest type that it includes.
fn own_printer(structure: &Structure) -> Option<Value> {
    let supertypes = structure.kind.as_symbol()?.get(symbol!("SYS::SUPERTYPES")).unwrap_or(NIL);
    let mut lineage = std::iter::once(structure.kind.clone()).chain(supertypes.iter());
    lineage.find_map(|kind| kind.as_symbol()?.get(symbol!("SYS::STRUCTURE-PRINTER")))
}

impl Printer {
    pub(super) fn other(&mut self, value: &Value) -> Res<()> {
        if let Some(pathname) = value.downcast::<Pathname>() {
            self.text.push_str(if self.settings.escape { "#P" } else { "" });
            self.string(&pathname.namestring());
        } else if let Some(Complex { real, imaginary }) = value.downcast() {
            self.text.push_str("#C(");
            self.atom(real)?;
            self.text.push(' ');
            self.atom(imaginary)?;
            self.text.push(')');
        } else if let Some(array) = value.downcast::<Array>().filter(|_| self.settings.array) {
            self.array(array)?;
        } else if let Some(structure) = value.downcast() {
            self.structure(value, structure)?;
        } else {
            self.unreadable(value);
        }
        Ok(())
    }

    fn array(&mut self, array: &Array) -> Res<()> {
        let (elements, dimensions) = (array.active_elements(), array.dimensions());
        if !array.is_vector() {
            self.text.push_str(&format!("#{}A", dimensions.len()));
            self.slice("(", &dimensions, &elements)
        } else if array.element_type.is(symbol!("BIT")) {
            self.text.push_str("#*");
            self.text.extend(elements.iter().map(|bit| if bit.is_int(0) { '0' } else { '1' }));
            Ok(())
        } else {
            self.slice("#(", &[elements.len()], &elements)
        }
    }

    /// Prints `elements`, which are in row-major order, as nested lists.
    fn slice(&mut self, open: &str, dimensions: &[usize], elements: &[Value]) -> Res<()> {
        let Some((&count, inner)) = dimensions.split_first() else { return self.object(&elements.first().into()) };
        let stride = elements.len().checked_div(count).unwrap_or(0);
        self.nested(open, |printer| {
            for index in 0..count {
                if !printer.admit(index)? {
                    break;
                }
                printer.slice("(", inner, &elements[index * stride..][..stride])?;
            }
            Ok(())
        })
    }

    fn structure(&mut self, value: &Value, structure: &Structure) -> Res<()> {
        let names = structure.kind.as_symbol().and_then(|kind| kind.get(symbol!("SYS::SLOT-NAMES")));
        match own_printer(structure) {
            Some(printer) if self.settings.active => {
                let (stream, _escape) = (io::string_output(), bind(symbol!("*PRINT-ESCAPE*"), self.settings.escape));
                funcall(&printer, &[value.clone(), stream.clone()])?;
                self.text.push_str(&io::take_output(&stream).unwrap_or_default());
                return Ok(());
            }
            Some(_) if names.is_none() => {
                self.unreadable(value);
                return Ok(());
            }
            _ => {}
        }
        self.nested("#S(", |printer| {
            printer.object(&structure.kind)?;
            for (index, (name, slot)) in names.unwrap_or(NIL).iter().zip(structure.slot_values()).enumerate() {
                printer.text.push_str(if index == 0 { " " } else { "" });
                if !printer.admit(index)? {
                    break;
                }
                printer.text.push(':');
                printer.name(&name.as_symbol().map(|name| name.name()).unwrap_or_default());
                printer.text.push(' ');
                printer.object(&slot)?;
            }
            Ok(())
        })
    }

    fn unreadable(&mut self, value: &Value) {
        let kind = match value.as_object() {
            Some(Object::Foreign(object)) => object.type_name().name(),
            _ => "FUNCTION".into(),
        };
        let file = value.downcast::<Stream>().and_then(Stream::pathname);
        let detail = match (value.downcast::<Package>(), value.as_function(), file) {
            (Some(package), ..) => format!(" {:?}", package.name()),
            (_, Some(function), _) if function.name().is_true() => format!(" {:?}", function.name()),
            (.., Some(file)) => format!(" {file:?}"),
            _ => (value.downcast::<HashTable>())
                .map(|table| format!(" :TEST {:?} :COUNT {}", table.test(), table.count()))
                .unwrap_or_default(),
        };
        self.text.push_str(&format!("#<{kind}{detail}>"));
    }
}
