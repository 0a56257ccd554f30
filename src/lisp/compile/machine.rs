//! Compiled code at run time: frames, closures and the passing of arguments.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::analyze::Analyzer;
use super::binding::Body;
use super::lambda_list::macro_lambda;
use super::scope::Scope;
use super::tree::Place;
use crate::lisp::builtin::{arity_error, match_keywords};
use crate::lisp::{Function, NIL, Package, Res, Symbol, Value, bundle, checkpoint, cons, sym, with_stack};

/// The state of one running function.
pub struct Frame<'a> {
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

pub struct Procedure {
    signature: Signature,
    /// The slots of the parameters that need a box.
    boxed: Box<[usize]>,
    /// The number of arguments that can be copied to the slots as they are; `usize::MAX` for none.
    plain_count: usize,
    body: Code,
}

/// The code of a group of functions, and the variables that they captured.
pub struct Environment {
    pub procedures: Rc<[Procedure]>,
    pub captured: SmallVec<[Value; 4]>,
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
    pub fn function(self: &Rc<Environment>, index: usize) -> Value {
        Function::Closure(Closure { environment: self.clone(), index }).into()
    }

    #[inline]
    pub fn call(self: &Rc<Environment>, index: usize, arguments: &[Value]) -> Res {
        let procedure = &self.procedures[index];
        match procedure.signature.slot_count {
            0..=2 => procedure.run_in::<2>(self, arguments),
            3..=4 => procedure.run_in::<4>(self, arguments),
            5..=8 => procedure.run_in::<8>(self, arguments),
            9..=16 => procedure.run_in::<16>(self, arguments),
            17..=32 => procedure.run_in::<32>(self, arguments),
            count => procedure.run(&mut vec![NIL; count], self, arguments),
        }
    }
}

impl Procedure {
    pub fn new(signature: Signature, boxed: Box<[usize]>, body: Code) -> Procedure {
        let is_plain = boxed.is_empty() && signature.optional == 0 && !signature.has_rest && signature.keys.is_none();
        Procedure { plain_count: if is_plain { signature.required } else { usize::MAX }, signature, boxed, body }
    }

    #[inline(never)]
    fn run_in<const N: usize>(&self, environment: &Rc<Environment>, arguments: &[Value]) -> Res {
        let mut slots: [Value; N] = std::array::from_fn(|slot| arguments.get(slot).map_or(NIL, Value::clone));
        self.enter(&mut slots, environment, arguments)
    }

    #[inline(never)]
    fn run(&self, slots: &mut [Value], environment: &Rc<Environment>, arguments: &[Value]) -> Res {
        slots.iter_mut().zip(arguments).for_each(|(slot, argument)| slot.clone_from(argument));
        self.enter(slots, environment, arguments)
    }

    /// Runs the body. The slots start with as many of the arguments as fit.
    #[inline(always)]
    fn enter(&self, slots: &mut [Value], environment: &Rc<Environment>, arguments: &[Value]) -> Res {
        checkpoint()?;
        if arguments.len() != self.plain_count {
            self.arrange(slots, arguments)?;
        }
        let mut frame = Frame { slots, environment, jump: 0, carried: NIL };
        let name = &self.signature.name;
        self.body.run(&mut frame).map_err(|unwind| if name.is_nil() { unwind } else { unwind.leaving(name) })
    }

    /// Checks the arguments, and fills the slots of the optional, rest and keyword parameters.
    #[inline(never)]
    fn arrange(&self, slots: &mut [Value], arguments: &[Value]) -> Res<()> {
        let signature = &self.signature;
        let name = || if signature.name.is_nil() { sym::LAMBDA.into() } else { signature.name.clone() };
        let positional = signature.required + signature.optional;
        let most = if signature.has_rest || signature.keys.is_some() { usize::MAX } else { positional };
        if arguments.len() < signature.required || arguments.len() > most {
            return Err(arity_error(&name(), signature.required, most, arguments));
        }
        let (supplied, others) = arguments.split_at(positional.min(arguments.len()));
        slots[supplied.len()..positional].fill(sym::UNSUPPLIED.into());
        if signature.has_rest {
            slots[positional] = others.into();
        }
        if let Some(keys) = &signature.keys {
            let mut found: SmallVec<[Option<Value>; 8]> = smallvec::smallvec![None; keys.len()];
            match_keywords(&name(), others, keys, signature.allows_other_keys, &mut found)?;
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
        Closure { environment: Rc::new(Environment { procedures, captured: SmallVec::new() }), index: 0 }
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
