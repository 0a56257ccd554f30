//! The code for calls. A function that ends by calling itself starts again in its own frame.

use std::rc::Rc;

use super::emit::{Name, Use, deliver};
use super::machine::{Code, Environment, Frame, RESTART, invoke};
use super::primitives;
use super::tree::Node;
use crate::lisp::{Res, Unwind, Value};

/// Evaluates `arguments` into the slots from `top` on.
#[inline(always)]
fn pass(arguments: &[Code], top: usize, frame: &mut Frame) -> Res<()> {
    for (code, slot) in arguments.iter().zip(top..) {
        frame.slots[slot] = code.run(frame)?;
    }
    Ok(())
}

#[inline(always)]
fn restart(frame: &mut Frame, top: usize, count: usize) -> Res {
    for slot in 0..count {
        frame.slots[slot] = std::mem::take(&mut frame.slots[top + slot]);
    }
    frame.jump = RESTART;
    Err(Unwind::jump())
}

impl Use<'_> {
    /// The code for arguments, each of which may be computed while those before it wait in slots.
    fn arguments(self, nodes: Vec<Node>) -> Vec<Code> {
        nodes.into_iter().zip(self.top..).map(|(node, top)| self.at(top).one(node)).collect()
    }

    /// Code that passes `arguments`, and then runs `finish` with their number. Short lists are unrolled.
    fn passing(self, arguments: Vec<Code>, finish: impl Fn(&mut Frame, usize) -> Res + 'static) -> Code {
        let top = self.top;
        self.owner.extent.set(self.owner.extent.get().max(top + arguments.len()));
        macro_rules! unrolled {
            ($arguments:ident, $count:literal) => {
                match <[Code; $count]>::try_from($arguments) {
                    Ok(all) => {
                        return Code::new(move |frame| pass(&all, top, frame).and_then(|()| finish(frame, $count)))
                    }
                    Err(arguments) => arguments,
                }
            };
        }
        let arguments = unrolled!(arguments, 1);
        let arguments = unrolled!(arguments, 2);
        let arguments = unrolled!(arguments, 3);
        Code::new(move |frame| pass(&arguments, top, frame).and_then(|()| finish(frame, arguments.len())))
    }

    fn call(
        self,
        arguments: Vec<Code>,
        enter: impl Fn(&Rc<Environment>, &mut [Value], usize) -> Res + 'static,
    ) -> Code {
        let Use { all_values, top, .. } = self;
        self.passing(
            arguments,
            #[inline(always)]
            move |frame, count| deliver(all_values, enter(frame.environment, &mut frame.slots[top..], count)),
        )
    }

    fn can_restart(self, index: usize, count: usize) -> bool {
        self.is_last && index == self.owner.index && count == self.owner.plain_count
    }

    pub(super) fn call_global(self, name: Name, arguments: Vec<Node>) -> Code {
        let arguments = match primitives::inline(name.symbol(), self.arguments(arguments)) {
            Ok(code) => return code,
            Err(arguments) => arguments,
        };
        if self.owner.index != 0 || !self.owner.name.is(name.symbol()) {
            return self.call(
                arguments,
                #[inline(always)]
                move |_, slots, count| invoke(&name.function()?, slots, count),
            );
        }
        if self.can_restart(0, arguments.len()) {
            let top = self.top;
            return self.passing(
                arguments,
                #[inline(always)]
                move |frame, count| match frame.environment.is_global(name.symbol()) {
                    true => restart(frame, top, count),
                    false => call_redefined(&name, &mut frame.slots[top..], count),
                },
            );
        }
        self.call(
            arguments,
            #[inline(always)]
            move |environment, slots, count| match environment.is_global(name.symbol()) {
                true => environment.enter(0, slots, count),
                false => call_redefined(&name, slots, count),
            },
        )
    }

    pub(super) fn call_sibling(self, index: usize, arguments: Vec<Node>) -> Code {
        let (arguments, top) = (self.arguments(arguments), self.top);
        if self.can_restart(index, arguments.len()) {
            return self.passing(arguments, move |frame, count| restart(frame, top, count));
        }
        self.call(
            arguments,
            #[inline(always)]
            move |environment, slots, count| environment.enter(index, slots, count),
        )
    }

    pub(super) fn call_value(self, function: Node, mut arguments: Vec<Node>) -> Code {
        arguments.insert(0, function);
        self.call(self.arguments(arguments), |_, slots, count| {
            invoke(&std::mem::take(&mut slots[0]), &mut slots[1..], count - 1)
        })
    }
}

/// A call of a function's own name, which now stands for another function.
#[inline(never)]
fn call_redefined(name: &Name, slots: &mut [Value], count: usize) -> Res {
    invoke(&name.function()?, slots, count)
}
