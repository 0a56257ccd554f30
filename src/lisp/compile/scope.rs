//! Lexical scopes at compile time, which macros receive as their environment.

use std::rc::Rc;

use super::tree::{Destination, Variable};
use crate::lisp::{Foreign, Symbol, Value, symbol, with_stack};

#[derive(Clone)]
pub enum Meaning {
    Variable(Rc<Variable>),
    Special,
    SymbolMacro(Value),
    Function(Rc<Variable>),
    Macro(Value),
    Block(Rc<Destination>),
    Tag(Rc<Destination>, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    Variable,
    Function,
    Block,
    Tag,
}

struct Link {
    name: Value,
    meaning: Meaning,
    outer: Scope,
}

#[derive(Clone, Default)]
pub struct Scope(Option<Rc<Link>>);

impl Meaning {
    fn namespace(&self) -> Namespace {
        match self {
            Meaning::Variable(_) | Meaning::Special | Meaning::SymbolMacro(_) => Namespace::Variable,
            Meaning::Function(_) | Meaning::Macro(_) => Namespace::Function,
            Meaning::Block(_) => Namespace::Block,
            Meaning::Tag(..) => Namespace::Tag,
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        with_stack(|| drop(self.outer.0.take()));
    }
}

impl Foreign for Scope {
    fn type_name(&self) -> Symbol {
        symbol!("SYS::ENVIRONMENT")
    }
}

impl Scope {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn add(&mut self, name: Value, meaning: Meaning) {
        *self = Scope(Some(Rc::new(Link { name, meaning, outer: std::mem::take(self) })));
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.0.as_deref(), |link| link.outer.0.as_deref())
    }

    pub fn find(&self, namespace: Namespace, name: &Value) -> Option<&Meaning> {
        let found = self.links().find(|link| link.name == *name && link.meaning.namespace() == namespace);
        found.map(|link| &link.meaning)
    }

    /// The part of the scope that exists at compile time, where local macros run.
    pub fn macros_only(&self) -> Scope {
        let links: Vec<&Link> = self.links().collect();
        let mut scope = Scope::default();
        for link in links.into_iter().rev() {
            if matches!(link.meaning, Meaning::Macro(_) | Meaning::SymbolMacro(_)) {
                scope.add(link.name.clone(), link.meaning.clone());
            }
        }
        scope
    }
}
