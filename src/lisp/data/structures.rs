//! Instances of the types that `defstruct` and `define-condition` declare.

use std::cell::RefCell;

use super::parameter_type;
use crate::lisp::{Foreign, Res, Symbol, Value, apply, builtin, sym, symbol, type_error};

/// A record. The `SYS::SUPERTYPES` property of its type lists all the types that it includes.
pub struct Structure {
    /// The symbol that names the type.
    pub kind: Value,
    pub slots: RefCell<Vec<Value>>,
}

parameter_type!(Structure, "a structure");

impl Foreign for Structure {
    fn type_name(&self) -> Symbol {
        self.kind.as_symbol().unwrap_or(sym::NIL)
    }
}

impl Structure {
    pub fn slot_values(&self) -> Vec<Value> {
        self.slots.borrow().clone()
    }

    /// Whether its type is `kind` or includes it.
    pub fn is_a(&self, kind: &Value) -> bool {
        self.kind == *kind || self.type_name().get(symbol!("SYS::SUPERTYPES")).is_some_and(|all| all.contains(kind))
    }
}

/// A new structure.
#[apply(builtin!)]
#[defun("SYS::MAKE-STRUCTURE")]
fn make_structure(kind: Symbol, slots: &[Value]) -> Value {
    Value::foreign(Structure { kind: kind.into(), slots: slots.to_vec().into() })
}

/// A copy of a structure.
#[apply(builtin!)]
#[defun("COPY-STRUCTURE")]
fn copy_structure(structure: &Structure) -> Value {
    make_structure(structure.type_name(), &structure.slots.borrow())
}

/// The type of a structure, or `nil` for anything else.
#[apply(builtin!)]
#[defun("SYS::STRUCTURE-TYPE")]
fn structure_type(object: &Value) -> Option<Symbol> {
    object.downcast().map(Structure::type_name)
}

/// Whether an object is a structure whose type is `kind` or includes it.
#[apply(builtin!)]
#[defun("SYS::STRUCTURE-TYPEP")]
fn structure_typep(object: &Value, kind: &Value) -> bool {
    object.downcast::<Structure>().is_some_and(|structure| structure.is_a(kind))
}

/// The slot at `index`.
#[apply(builtin!)]
#[defun("SYS::STRUCTURE-REF")]
fn structure_ref(structure: &Structure, index: usize) -> Res {
    let value = structure.slots.borrow().get(index).cloned();
    value.ok_or_else(|| type_error("structure-ref", "the index of a slot", &index.into()))
}

/// Sets the slot at `index`.
#[apply(builtin!)]
#[defun("SYS::SET-STRUCTURE-REF")]
fn set_structure_ref(structure: &Structure, index: usize, value: Value) -> Res {
    structure_ref(structure, index)?;
    structure.slots.borrow_mut()[index] = value.clone();
    Ok(value)
}

fn instance<'a>(object: &'a Value, kind: &Value) -> Res<&'a Structure> {
    let found = object.downcast::<Structure>().filter(|structure| structure.is_a(kind));
    found.ok_or_else(|| type_error("slot access", &format!("a structure of type {kind:?}"), object))
}

/// The slot at `index` of a structure that must be of the type `kind`.
#[apply(builtin!)]
#[defun("SYS::SLOT")]
fn slot(object: &Value, kind: &Value, index: usize) -> Res {
    structure_ref(instance(object, kind)?, index)
}

/// Sets the slot at `index` of a structure that must be of the type `kind`.
#[apply(builtin!)]
#[defun("SYS::SET-SLOT")]
fn set_slot(object: &Value, kind: &Value, index: usize, value: Value) -> Res {
    set_structure_ref(instance(object, kind)?, index, value)
}
