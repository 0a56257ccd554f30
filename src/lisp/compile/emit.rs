//! From the analysed tree to closures.
//!
//! A jump within one function sets the frame's `jump` and unwinds; a jump out of a closure is a
//! `throw`. Only a call whose values someone may want leaves them in place.

use std::cell::Cell;
use std::rc::Rc;

use super::machine::{Code, Environment, Frame, Procedure};
use super::primitives::Test;
use super::tree::{Destination, Group, Lambda, Node, Place, Target};
use crate::lisp::{
    Binding, Bindings, Function, NIL, Res, Symbol, Unwind, Value, catch, checkpoint, cons, protect, sym, symbol_value,
    throw, type_error, undefined_function, values, with_stack,
};

/// Code that is nested this much deeper than the last check of the stack checks it again.
const CHECK_INTERVAL: usize = 64;

/// The function whose code is being made.
pub(super) struct Owner {
    pub name: Value,
    /// Its position in its group.
    pub index: usize,
    pub plain_count: usize,
    /// The most slots that it has needed so far.
    pub extent: Cell<usize>,
}

/// How the result of a node is used, and where it is computed.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub all_values: bool,
    /// Whether the function does nothing more after this node.
    pub is_last: bool,
    depth: usize,
    /// The first slot that holds no variable and no argument.
    pub top: usize,
    pub owner: &'a Owner,
}

#[inline(always)]
pub(super) fn deliver(all_values: bool, result: Res) -> Res {
    if !all_values && result.is_ok() {
        values::discard();
    }
    result
}

pub fn lambdas(lambdas: Vec<Lambda>) -> Rc<[Procedure]> {
    let procedure = |(index, Lambda { signature, parameters, body })| {
        let boxed: Box<[usize]> =
            parameters.iter().filter(|variable| variable.is_boxed()).map(|variable| variable.slot).collect();
        let top = signature.slot_count;
        let owner = Owner {
            name: signature.name.clone(),
            index,
            plain_count: signature.plain_count(&boxed),
            extent: Cell::new(top),
        };
        let body = emit(body, Use { all_values: true, is_last: true, depth: 0, top, owner: &owner });
        Procedure::new(signature, boxed, owner.extent.get(), body)
    };
    lambdas.into_iter().enumerate().map(procedure).collect()
}

fn emit(node: Node, usage: Use) -> Code {
    let usage = Use { depth: usage.depth + 1, ..usage };
    let code = with_stack(|| usage.node(node));
    if !usage.depth.is_multiple_of(CHECK_INTERVAL) {
        return code;
    }
    Code::new(move |frame| checkpoint().and_then(|()| code.run(frame)))
}

/// A symbol, with the value that keeps it alive if it is uninterned.
pub(super) struct Name(Symbol, Value);

impl Name {
    fn new(name: Value) -> Name {
        Name(name.as_symbol().unwrap_or(sym::NIL), name)
    }

    #[inline(always)]
    pub fn symbol(&self) -> Symbol {
        self.0
    }

    #[inline(always)]
    pub fn function(&self) -> Res {
        self.0.function().ok_or_else(|| undefined_function(&self.1))
    }
}

/// A binding as it is made at run time.
enum Store {
    Slot(usize),
    Boxed(usize),
    Special(Name),
}

impl Store {
    fn new(target: Target) -> Store {
        match target {
            Target::Lexical(variable) if variable.is_boxed() => Store::Boxed(variable.slot),
            Target::Lexical(variable) => Store::Slot(variable.slot),
            Target::Special(name) => Store::Special(Name::new(name)),
        }
    }

    #[inline]
    fn bind(&self, value: Value, frame: &mut Frame, bindings: &mut Bindings) {
        match self {
            Store::Slot(slot) => frame.slots[*slot] = value,
            Store::Boxed(slot) => frame.slots[*slot] = cons(value, NIL),
            Store::Special(name) => bindings.push(Binding::new(name.symbol(), Some(value))),
        }
    }
}

/// A statement of a `tagbody`.
enum Statement {
    Run(Code),
    Set(usize, Code),
    Jump(usize),
    /// Jumps if the truth of the test is as given.
    Branch(Test, bool, usize),
}

/// Runs `action` with the catch tag that closures throw to in `slot`.
fn catching(slot: usize, frame: &mut Frame, action: impl FnOnce(&mut Frame) -> Res) -> Res {
    let tag = frame.slots[slot].clone();
    catch(&tag, || action(frame))
}

fn environment_maker(Group { lambdas: members, captures }: Group) -> impl Fn(&Frame) -> Rc<Environment> {
    let procedures = lambdas(members);
    move |frame| Environment::new(procedures.clone(), captures.iter().map(|&place| frame.fetch(place)).collect())
}

impl Use<'_> {
    pub(super) fn one(self, node: Node) -> Code {
        emit(node, Use { all_values: false, is_last: false, ..self })
    }

    fn all(self, node: Node) -> Code {
        emit(node, Use { all_values: true, is_last: false, ..self })
    }

    /// The code for a node that gives the result, after which something is undone if `is_guarded`.
    fn within(self, node: Node, is_guarded: bool) -> Code {
        emit(node, Use { is_last: self.is_last && !is_guarded, ..self })
    }

    pub(super) fn at(self, top: usize) -> Self {
        Use { top, ..self }
    }

    fn each(self, nodes: Vec<Node>) -> Vec<Code> {
        nodes.into_iter().map(|node| self.one(node)).collect()
    }

    /// The last node as the result, and the others for one value each.
    fn last_and_others(self, mut nodes: Vec<Node>) -> (Code, Vec<Code>) {
        let last = nodes.pop().unwrap_or(Node::Constant(NIL));
        (emit(last, self), self.each(nodes))
    }

    fn node(self, node: Node) -> Code {
        match node {
            Node::Constant(value) => Code::Constant(value),
            Node::Lexical(variable, place) if variable.is_boxed() => {
                Code::new(move |frame| Ok(frame.fetch(place).car()))
            }
            Node::Lexical(_, Place::Slot(slot)) => Code::Slot(slot),
            Node::Lexical(_, place) => Code::new(move |frame| Ok(frame.fetch(place))),
            Node::Special(name) => {
                let name = Name::new(name);
                Code::new(move |_| symbol_value(name.symbol()))
            }
            Node::SetLexical(variable, Place::Slot(slot), value) if !variable.is_boxed() => {
                self.assign(*value, move |frame, value| frame.slots[slot] = value)
            }
            Node::SetLexical(_, place, value) => {
                self.assign(*value, move |frame, value| frame.fetch(place).set_car(value))
            }
            Node::SetSpecial(name, value) => {
                let name = Name::new(name);
                self.assign(*value, move |_, value| name.symbol().set_value(value))
            }
            Node::If(parts) => self.branch(*parts),
            Node::Sequence(nodes) => {
                let (last, others) = self.last_and_others(nodes);
                Code::new(move |frame| {
                    for code in &others {
                        code.run(frame)?;
                    }
                    last.run(frame)
                })
            }
            Node::Or(nodes) => {
                let (last, others) = self.last_and_others(nodes);
                Code::new(move |frame| {
                    for code in &others {
                        let value = code.run(frame)?;
                        if value.is_true() {
                            return Ok(value);
                        }
                    }
                    last.run(frame)
                })
            }
            Node::Let(steps, body) => self.bind(steps, *body),
            Node::BindValues(targets, parts) => self.bind_values(targets, *parts),
            Node::Labels(variables, group, body) => {
                let slots: Vec<usize> = variables.iter().map(|variable| variable.slot).collect();
                let (make, body) = (environment_maker(group), emit(*body, self));
                Code::new(move |frame| {
                    let environment = make(frame);
                    for (index, &slot) in slots.iter().enumerate() {
                        frame.slots[slot] = environment.function(index);
                    }
                    body.run(frame)
                })
            }
            Node::Closure(group) if group.captures.is_empty() => {
                Code::Constant(Function::Closure(super::Closure::new(lambdas(group.lambdas))).into())
            }
            Node::Closure(group) => {
                let make = environment_maker(group);
                Code::new(move |frame| Ok(make(frame).function(0)))
            }
            Node::GlobalFunction(name) => {
                let name = Name::new(name);
                Code::new(move |_| name.function())
            }
            Node::Call(name, arguments) => self.call_global(Name::new(name), arguments),
            Node::CallSibling(index, arguments) => self.call_sibling(index, arguments),
            Node::Funcall(function, arguments) => self.call_value(*function, arguments),
            Node::ValueList(node) => {
                let code = self.all(*node);
                Code::new(move |frame| Ok(values_of(&code, frame)?.into_iter().collect()))
            }
            Node::Block(destination, body) => self.block(&destination, *body),
            Node::Return(destination, value, catch_tag) => jump(destination.id, self.all(*value), catch_tag),
            Node::Tagbody(destination, statements, positions) => self.tagbody(&destination, statements, positions),
            Node::Go(destination, index, catch_tag) => {
                jump(destination.id + index, Code::Constant(index.into()), catch_tag)
            }
            Node::Catch(parts) => {
                let [tag, body] = *parts;
                let (tag, body) = (self.one(tag), self.all(body));
                let all_values = self.all_values;
                Code::new(move |frame| deliver(all_values, catch(&tag.run(frame)?, || body.run(frame))))
            }
            Node::Throw(parts) => {
                let [tag, value] = *parts;
                let (tag, value) = (self.one(tag), self.all(value));
                Code::new(move |frame| Err(throw(&tag.run(frame)?, value.run(frame)?)))
            }
            Node::Protect(parts) => self.protect(*parts),
            Node::Progv(parts) => self.progv(*parts),
        }
    }

    fn assign(self, value: Node, store: impl Fn(&mut Frame, Value) + 'static) -> Code {
        let value = self.one(value);
        Code::new(move |frame| {
            let value = value.run(frame)?;
            store(frame, value.clone());
            Ok(value)
        })
    }

    fn branch(self, [test, then, otherwise]: [Node; 3]) -> Code {
        match without_negation(test) {
            (Node::Constant(value), wanted) => emit(if value.is_true() == wanted { then } else { otherwise }, self),
            (test, wanted) => {
                let (then, otherwise) = if wanted { (then, otherwise) } else { (otherwise, then) };
                let (test, then, otherwise) = (self.test(test), emit(then, self), emit(otherwise, self));
                Code::new(move |frame| if test.holds(frame)? { then.run(frame) } else { otherwise.run(frame) })
            }
        }
    }

    fn test(self, node: Node) -> Test {
        Test::new(node, |node| self.one(node))
    }

    fn bind(self, steps: Vec<(Target, Node)>, body: Node) -> Code {
        let steps: Vec<(Store, Code)> =
            steps.into_iter().map(|(target, value)| (Store::new(target), self.one(value))).collect();
        let body = self.within(body, steps.iter().any(|(store, _)| matches!(store, Store::Special(_))));
        if steps.iter().all(|(store, _)| matches!(store, Store::Slot(_))) {
            return Code::new(move |frame| {
                for (store, value) in &steps {
                    if let Store::Slot(slot) = store {
                        frame.slots[*slot] = value.run(frame)?;
                    }
                }
                body.run(frame)
            });
        }
        Code::new(move |frame| {
            let mut bindings = Bindings::default();
            for (store, value) in &steps {
                store.bind(value.run(frame)?, frame, &mut bindings);
            }
            body.run(frame)
        })
    }

    fn bind_values(self, targets: Vec<Target>, [producer, body]: [Node; 2]) -> Code {
        let stores: Vec<Store> = targets.into_iter().map(Store::new).collect();
        let (producer, body) =
            (self.all(producer), self.within(body, stores.iter().any(|store| matches!(store, Store::Special(_)))));
        Code::new(move |frame| {
            let (mut values, mut bindings) = (values_of(&producer, frame)?.into_iter(), Bindings::default());
            for store in &stores {
                store.bind(values.next().into(), frame, &mut bindings);
            }
            body.run(frame)
        })
    }

    fn progv(self, [names, values, body]: [Node; 3]) -> Code {
        let (names, values, body) = (self.one(names), self.one(values), self.within(body, true));
        Code::new(move |frame| {
            let (names, mut values, mut bindings) = (names.run(frame)?, values.run(frame)?.iter(), Bindings::default());
            for name in names.iter() {
                let symbol = name.as_symbol().filter(|_| name.is_true() && !name.is(sym::T));
                bindings
                    .push(Binding::new(symbol.ok_or_else(|| type_error("progv", "a variable", &name))?, values.next()));
            }
            body.run(frame)
        })
    }

    fn protect(self, [body, cleanup]: [Node; 2]) -> Code {
        let (body, cleanup) = (self.within(body, true), self.one(cleanup));
        Code::new(move |frame| {
            let result = body.run(frame);
            let (jump, carried) = (std::mem::take(&mut frame.jump), std::mem::take(&mut frame.carried));
            let saved = values::save(result.as_ref().unwrap_or(&carried));
            protect(
                || result,
                || {
                    cleanup.run(frame)?;
                    (frame.jump, frame.carried) = (jump, values::restore(carried, &saved));
                    Ok(())
                },
            )
        })
    }

    fn block(self, destination: &Destination, body: Node) -> Code {
        let (id, slot, body) =
            (destination.id, destination.catch_tag.slot, self.within(body, destination.catch_tag.captured.get()));
        let all_values = self.all_values;
        let run = move |frame: &mut Frame| match body.run(frame) {
            Err(_) if frame.jump == id => {
                frame.jump = 0;
                deliver(all_values, Ok(std::mem::take(&mut frame.carried)))
            }
            result => result,
        };
        if !destination.catch_tag.captured.get() {
            return Code::new(run);
        }
        Code::new(move |frame| {
            frame.slots[slot] = cons(sym::BLOCK.into(), NIL);
            deliver(all_values, catching(slot, frame, &run))
        })
    }

    fn statement(self, node: Node, id: usize, positions: &[usize]) -> Statement {
        let target = |node: &Node| match node {
            Node::Go(destination, index, None) if destination.id == id => positions.get(*index).copied(),
            _ => None,
        };
        if let Some(position) = target(&node) {
            return Statement::Jump(position);
        }
        match node {
            Node::SetLexical(variable, Place::Slot(slot), value) if !variable.is_boxed() => {
                Statement::Set(slot, self.one(*value))
            }
            Node::If(parts) => {
                let (position, on_true) = match (&parts[1], &parts[2]) {
                    (then, Node::Constant(_)) => (target(then), true),
                    (Node::Constant(_), otherwise) => (target(otherwise), false),
                    _ => (None, true),
                };
                let Some(position) = position else { return Statement::Run(self.one(Node::If(parts))) };
                let [test, ..] = *parts;
                let (test, wanted) = without_negation(test);
                Statement::Branch(self.test(test), wanted == on_true, position)
            }
            node => Statement::Run(self.one(node)),
        }
    }

    fn tagbody(self, destination: &Destination, statements: Vec<Node>, positions: Vec<usize>) -> Code {
        let (id, slot) = (destination.id, destination.catch_tag.slot);
        let statements: Vec<Statement> =
            statements.into_iter().map(|node| self.statement(node, id, &positions)).collect();
        let run_from = move |frame: &mut Frame, tag: Option<usize>| {
            let mut position = tag.and_then(|tag| positions.get(tag).copied()).unwrap_or(0);
            while let Err(unwind) = run_statements(&statements, position, frame) {
                position = *positions.get(frame.jump.wrapping_sub(id)).ok_or(unwind)?;
                frame.jump = 0;
                checkpoint()?;
            }
            Ok(NIL)
        };
        if !destination.catch_tag.captured.get() {
            return Code::new(move |frame| run_from(frame, None));
        }
        Code::new(move |frame| {
            frame.slots[slot] = cons(sym::TAGBODY.into(), NIL);
            let mut tag = None;
            while let Some(thrown) = catching(slot, frame, |frame| run_from(frame, tag))?.as_fixnum() {
                tag = Some(thrown as usize);
            }
            Ok(NIL)
        })
    }
}

fn run_statements(statements: &[Statement], mut position: usize, frame: &mut Frame) -> Res<()> {
    while let Some(statement) = statements.get(position) {
        position += 1;
        match statement {
            Statement::Run(code) => drop(code.run(frame)?),
            Statement::Set(slot, code) => frame.slots[*slot] = code.run(frame)?,
            Statement::Branch(test, wanted, _) if test.holds(frame)? != *wanted => {}
            Statement::Jump(target) | Statement::Branch(_, _, target) => {
                checkpoint()?;
                position = *target;
            }
        }
    }
    Ok(())
}

fn values_of(code: &Code, frame: &mut Frame) -> Res<values::Values> {
    values::discard();
    code.run(frame).map(values::collect)
}

fn jump(id: usize, value: Code, catch_tag: Option<Place>) -> Code {
    match catch_tag {
        Some(place) => Code::new(move |frame| Err(throw(&frame.fetch(place), value.run(frame)?))),
        None => Code::new(move |frame| {
            frame.carried = value.run(frame)?;
            frame.jump = id;
            Err(Unwind::jump())
        }),
    }
}

/// The test inside any calls of `not`, and the truth that it must have for the whole to be true.
fn without_negation(mut test: Node) -> (Node, bool) {
    let mut wanted = true;
    while let Node::Call(name, arguments) = &mut test
        && (name.is(sym::NOT) || name.is(sym::NULL))
        && arguments.len() == 1
    {
        (test, wanted) = (arguments.remove(0), !wanted);
    }
    (test, wanted)
}
