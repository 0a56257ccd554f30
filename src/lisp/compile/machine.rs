//! Compiled code at run time: frames, closures and the passing of arguments.
//!
//! Frames are windows on a stack of values. A caller evaluates the arguments into the slots above
//! its own, and there they are the first slots of the callee. A function releases what its slots
//! hold when it returns.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use super::analyze::Analyzer;
use super::binding::Body;
use super::lambda_list::macro_lambda;
use super::scope::Scope;
use super::tree::Place;
use crate::lisp::builtin::{arity_error, match_keywords};
use crate::lisp::{
    Function, NIL, Package, Res, Symbol, Unwind, Value, bundle, checkpoint, cons, sym, tail_call, with_stack,
};

/// The slots in a piece of the stack, unless a function needs more.
const SEGMENT: usize = 128;
/// The most pieces that are kept for later calls.
const SPARE_SEGMENTS: usize = 64;

thread_local! {
    static SPARE: RefCell<Vec<Box<[Value]>>> = const { RefCell::new(Vec::new()) };
}

/// The destination of a jump back to the start of the function, with new arguments in its slots.
pub const RESTART: usize = usize::MAX;

/// The state of one running function.
pub struct Frame<'a> {
    /// The function's own slots, and after them the free part of the stack.
    pub slots: &'a mut [Value],
    pub environment: &'a Rc<Environment>,
    /// The destination of the jump that is under way, or 0.
    pub jump: usize,
    /// The value that the jump takes to its block.
    pub carried: Value,
}

type Action = dyn Fn(&mut Frame) -> Res;

/// Something that computes a value in a frame. The two commonest kinds need no call.
pub enum Code {
    Slot(usize),
    Constant(Value),
    Action(Box<Action>),
}

impl Code {
    pub fn new(action: impl Fn(&mut Frame) -> Res + 'static) -> Code {
        Code::Action(Box::new(action))
    }

    #[inline(always)]
    pub fn run(&self, frame: &mut Frame) -> Res {
        match self {
            Code::Action(action) => action(frame),
            Code::Slot(slot) => Ok(frame.slots[*slot].clone()),
            Code::Constant(value) => Ok(value.clone()),
        }
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Code::Action(action) = self {
            with_stack(|| *action = Box::new(|_| Ok(NIL)));
        }
    }
}

/// What a function takes, and what it needs to run.
pub struct Signature {
    /// `NIL` for an anonymous function.
    pub name: Value,
    pub documentation: Value,
    pub required: usize,
    pub optional: usize,
    pub has_rest: bool,
    pub keys: Option<Vec<Symbol>>,
    pub allows_other_keys: bool,
    pub slot_count: usize,
}

impl Signature {
    /// The number of arguments that need no arranging; `usize::MAX` if any number does.
    pub fn plain_count(&self, boxed: &[usize]) -> usize {
        let is_plain = boxed.is_empty() && self.optional == 0 && !self.has_rest && self.keys.is_none();
        if is_plain { self.required } else { usize::MAX }
    }
}

pub struct Procedure {
    signature: Signature,
    /// The slots of the parameters that need a box.
    boxed: Box<[usize]>,
    plain_count: usize,
    /// The number of slots for variables and for the arguments of calls.
    extent: usize,
    body: Code,
}

/// The code of a group of functions, and the variables that they captured.
pub struct Environment {
    procedures: Rc<[Procedure]>,
    captured: SmallVec<[Value; 4]>,
    /// The definition count at which the first function was last seen to be the global one of its name.
    seen_global: Cell<u64>,
}

/// A compiled Lisp function.
pub struct Closure {
    environment: Rc<Environment>,
    index: usize,
}

impl Frame<'_> {
    /// What `place` holds: the value of a variable, or its box.
    #[inline]
    pub fn fetch(&self, place: Place) -> Value {
        match place {
            Place::Slot(slot) => self.slots[slot].clone(),
            Place::Captured(index) => self.environment.captured[index].clone(),
            Place::Sibling(index) => self.environment.function(index),
        }
    }
}

impl Environment {
    pub fn new(procedures: Rc<[Procedure]>, captured: SmallVec<[Value; 4]>) -> Rc<Environment> {
        Rc::new(Environment { procedures, captured, seen_global: Cell::new(0) })
    }

    /// Whether the first function is the global function `name`, which must be its own name.
    #[inline(always)]
    pub fn is_global(self: &Rc<Environment>, name: Symbol) -> bool {
        self.seen_global.get() == Symbol::definition_count() || self.check_global(name)
    }

    #[cold]
    fn check_global(self: &Rc<Environment>, name: Symbol) -> bool {
        let function = name.function().unwrap_or(NIL);
        let is_global =
            closure_of(&function).is_some_and(|global| global.index == 0 && Rc::ptr_eq(&global.environment, self));
        self.seen_global.set(if is_global { Symbol::definition_count() } else { 0 });
        is_global
    }

    pub fn function(self: &Rc<Environment>, index: usize) -> Value {
        Function::Closure(Closure { environment: self.clone(), index }).into()
    }

    /// Calls a function on a new piece of the stack.
    fn call(self: &Rc<Environment>, index: usize, arguments: &[Value]) -> Res {
        let needed = self.procedures[index].extent.max(arguments.len());
        let spare = if needed <= SEGMENT { SPARE.with_borrow_mut(Vec::pop) } else { None };
        let mut slots = spare.unwrap_or_else(|| vec![NIL; needed.max(SEGMENT)].into());
        slots[..arguments.len()].clone_from_slice(arguments);
        let result = self.enter(index, &mut slots, arguments.len());
        SPARE.with_borrow_mut(|spare| {
            if slots.len() == SEGMENT && spare.len() < SPARE_SEGMENTS {
                spare.push(slots);
            }
        });
        result
    }

    /// Calls a function whose `count` arguments are the first of `slots`, and releases them.
    #[inline(always)]
    pub fn enter(self: &Rc<Environment>, index: usize, slots: &mut [Value], count: usize) -> Res {
        let procedure = &self.procedures[index];
        if count != procedure.plain_count || slots.len() < procedure.extent {
            return self.enter_with_care(index, slots, count);
        }
        procedure.run(self, slots)
    }

    #[inline(never)]
    fn enter_with_care(self: &Rc<Environment>, index: usize, slots: &mut [Value], count: usize) -> Res {
        let procedure = &self.procedures[index];
        let result = if slots.len() < procedure.extent {
            self.call(index, &slots[..count])
        } else {
            procedure.arrange(slots, count).and_then(|()| procedure.run(self, slots))
        };
        release(&mut slots[..count]);
        result
    }
}

/// Lets go of whatever `slots` keep alive.
#[inline(always)]
fn release(slots: &mut [Value]) {
    for slot in slots {
        if slot.is_on_heap() {
            *slot = NIL;
        }
    }
}

impl Procedure {
    pub fn new(signature: Signature, boxed: Box<[usize]>, extent: usize, body: Code) -> Procedure {
        Procedure { plain_count: signature.plain_count(&boxed), signature, boxed, extent, body }
    }

    #[inline(always)]
    fn run(&self, environment: &Rc<Environment>, slots: &mut [Value]) -> Res {
        let mut frame = Frame { slots, environment, jump: 0, carried: NIL };
        loop {
            match checkpoint().and_then(|()| self.body.run(&mut frame)) {
                Ok(value) => {
                    release(&mut frame.slots[..self.signature.slot_count]);
                    return Ok(value);
                }
                Err(_) if frame.jump == RESTART => frame.jump = 0,
                Err(unwind) => return Err(self.abandon(frame.slots, unwind)),
            }
        }
    }

    /// An exit may leave arguments waiting above the variables.
    #[cold]
    fn abandon(&self, slots: &mut [Value], unwind: Unwind) -> Unwind {
        release(&mut slots[..self.extent]);
        if self.signature.name.is_nil() { unwind } else { unwind.leaving(&self.signature.name) }
    }

    /// Checks the arguments, and fills the slots of the optional, rest and keyword parameters.
    fn arrange(&self, slots: &mut [Value], count: usize) -> Res<()> {
        let signature = &self.signature;
        let name = || if signature.name.is_nil() { sym::LAMBDA.into() } else { signature.name.clone() };
        let positional = signature.required + signature.optional;
        let most = if signature.has_rest || signature.keys.is_some() { usize::MAX } else { positional };
        if count < signature.required || count > most {
            return Err(arity_error(&name(), signature.required, most, &slots[..count]));
        }
        let supplied = positional.min(count);
        let others: SmallVec<[Value; 8]> = slots[supplied..count].iter_mut().map(std::mem::take).collect();
        slots[supplied..positional].fill(sym::UNSUPPLIED.into());
        if signature.has_rest {
            slots[positional] = others.as_slice().into();
        }
        if let Some(keys) = &signature.keys {
            let mut found: SmallVec<[Option<Value>; 8]> = smallvec::smallvec![None; keys.len()];
            match_keywords(&name(), &others, keys, signature.allows_other_keys, &mut found)?;
            for (slot, value) in slots[positional + usize::from(signature.has_rest)..].iter_mut().zip(found) {
                *slot = value.unwrap_or(sym::UNSUPPLIED.into());
            }
        }
        for &slot in &self.boxed {
            slots[slot] = cons(std::mem::take(&mut slots[slot]), NIL);
        }
        Ok(())
    }
}

impl Closure {
    /// The first of `procedures`, which capture nothing.
    pub(super) fn new(procedures: Rc<[Procedure]>) -> Closure {
        Closure { environment: Environment::new(procedures, SmallVec::new()), index: 0 }
    }

    #[inline]
    pub fn call(&self, arguments: &[Value]) -> Res {
        self.environment.call(self.index, arguments)
    }

    /// The name, or `NIL`.
    pub fn name(&self) -> Value {
        self.environment.procedures[self.index].signature.name.clone()
    }

    /// The documentation string, or `NIL`.
    pub fn documentation(&self) -> Value {
        self.environment.procedures[self.index].signature.documentation.clone()
    }
}

/// A function or macro expander of the bundled Lisp, which is compiled at its first call.
pub struct Deferred {
    /// The `defun` or `defmacro` form.
    form: Value,
    package: Package,
    compiled: OnceCell<Closure>,
}

impl Deferred {
    pub(super) fn new(form: Value) -> Deferred {
        Deferred { form, package: Package::current(), compiled: OnceCell::new() }
    }

    #[inline]
    pub fn call(&self, arguments: &[Value]) -> Res {
        match self.compiled.get() {
            Some(closure) => closure.call(arguments),
            None => self.compiled()?.call(arguments),
        }
    }

    #[cold]
    fn compiled(&self) -> Res<&Closure> {
        let closure = bundle::activate(self.package, || {
            let is_macro = self.form.car().is(sym::DEFMACRO);
            let definition = if is_macro { macro_lambda(&self.form.cdr())? } else { self.form.nthcdr(2) };
            Analyzer::compile_function(&self.name(), &definition, &Scope::default())
        });
        let closure = closure.map_err(|unwind| unwind.leaving(&self.name()))?;
        Ok(self.compiled.get_or_init(|| closure))
    }

    pub fn name(&self) -> Value {
        self.form.nth(1)
    }

    /// The documentation string, or `NIL`.
    pub fn documentation(&self) -> Value {
        Body::parse(&self.form.nthcdr(3), true).documentation.into()
    }
}

#[inline(always)]
fn closure_of(function: &Value) -> Option<&Closure> {
    match function.as_function()? {
        Function::Closure(closure) => Some(closure),
        Function::Deferred(deferred) => deferred.compiled.get(),
        _ => None,
    }
}

/// Calls `function` on the `count` arguments that are the first of `slots`, and releases them.
#[inline(always)]
pub fn invoke(function: &Value, slots: &mut [Value], count: usize) -> Res {
    if let Some(closure) = closure_of(function) {
        return closure.environment.enter(closure.index, slots, count);
    }
    let result = tail_call(function, &slots[..count]);
    release(&mut slots[..count]);
    result
}
