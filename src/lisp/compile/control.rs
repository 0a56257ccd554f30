//! Analysis of blocks and tags.

use std::cell::Cell;
use std::rc::Rc;

use super::analyze::{Analyzer, operands};
use super::scope::{Meaning, Namespace, Scope};
use super::tree::{Destination, Node, Place};
use crate::lisp::{NIL, Res, Symbol, Value, signal, sym};

/// The forms of an `eval-when` that run. Files are never compiled ahead, so loading counts as executing.
pub fn eval_when_body(form: &Value) -> Value {
    let runs = |situation: Symbol| matches!(&*situation.name(), "EXECUTE" | "EVAL" | "LOAD-TOPLEVEL" | "LOAD");
    if form.nth(1).iter().any(|situation| situation.as_symbol().is_some_and(runs)) { form.nthcdr(2) } else { NIL }
}

impl Analyzer {
    fn new_destination(&mut self, count: usize) -> Rc<Destination> {
        let id = self.destinations + 1;
        self.destinations += count;
        Rc::new(Destination { id, catch_tag: self.new_variable(), is_used: Cell::new(false) })
    }

    /// Notes a jump, and gives the place of the catch tag if the jump leaves a closure.
    fn jump_to(&mut self, destination: &Destination) -> Option<Place> {
        destination.is_used.set(true);
        (destination.catch_tag.depth != self.outer.len()).then(|| self.place(&destination.catch_tag))
    }

    pub fn block(&mut self, name: &Value, forms: &Value, scope: &Scope) -> Res<Node> {
        let (destination, mut inner) = (self.new_destination(1), scope.clone());
        inner.add(name.clone(), Meaning::Block(destination.clone()));
        let body = self.progn(forms, &inner)?;
        Ok(if destination.is_used.get() { Node::Block(destination, body.into()) } else { body })
    }

    pub fn return_from(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let Some(Meaning::Block(destination)) = scope.find(Namespace::Block, &form.nth(1)) else {
            return Err(signal(sym::PROGRAM_ERROR, format!("return-from: there is no block named {:?}", form.nth(1))));
        };
        let value = self.analyze(&form.nth(2), scope)?;
        Ok(Node::Return(destination.clone(), value.into(), self.jump_to(destination)))
    }

    pub fn tagbody(&mut self, items: &Value, scope: &Scope) -> Res<Node> {
        let destination = self.new_destination(items.iter().filter(|item| !item.is_cons()).count());
        let (mut inner, mut positions, mut statements) = (scope.clone(), Vec::new(), Vec::new());
        for item in items.iter() {
            if item.is_cons() {
                statements.push(item);
            } else {
                inner.add(item, Meaning::Tag(destination.clone(), positions.len()));
                positions.push(statements.len());
            }
        }
        Ok(Node::Tagbody(destination, self.each(&statements.into(), &inner)?, positions))
    }

    pub fn go(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let [tag] = operands(form)?;
        let Some(Meaning::Tag(destination, index)) = scope.find(Namespace::Tag, &tag) else {
            return Err(signal(sym::PROGRAM_ERROR, format!("go: there is no tag {tag:?}")));
        };
        Ok(Node::Go(destination.clone(), *index, self.jump_to(destination)))
    }
}
