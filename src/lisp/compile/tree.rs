//! The analysed form of Lisp code.

use std::cell::Cell;
use std::rc::Rc;

use super::machine::Signature;
use crate::lisp::Value;

/// A lexical variable, or a local function.
pub struct Variable {
    /// How many functions enclose its binding.
    pub depth: usize,
    pub slot: usize,
    pub captured: Cell<bool>,
    pub assigned: Cell<bool>,
}

impl Variable {
    /// Whether the slot holds a box, which closures share. Known once its whole scope is analysed.
    pub fn is_boxed(&self) -> bool {
        self.captured.get() && self.assigned.get()
    }
}

/// Where a running function finds a variable.
#[derive(Clone, Copy)]
pub enum Place {
    Slot(usize),
    Captured(usize),
    /// A function of the same `labels`.
    Sibling(usize),
}

/// What a binding form binds.
#[derive(Clone)]
pub enum Target {
    Lexical(Rc<Variable>),
    Special(Value),
}

/// A `block` or a `tagbody`, as the place that jumps go to.
pub struct Destination {
    /// The number of a block, or of a tagbody's first tag. Never 0.
    pub id: usize,
    /// Holds the catch tag for jumps out of closures; it is captured exactly if there are any.
    pub catch_tag: Rc<Variable>,
    pub is_used: Cell<bool>,
}

pub struct Lambda {
    pub signature: Signature,
    /// The required parameters that live in the slots where their arguments arrive.
    pub parameters: Vec<Rc<Variable>>,
    pub body: Node,
}

/// Functions that share one environment.
pub struct Group {
    pub lambdas: Vec<Lambda>,
    pub captures: Vec<Place>,
}

pub enum Node {
    Constant(Value),
    Lexical(Rc<Variable>, Place),
    Special(Value),
    SetLexical(Rc<Variable>, Place, Box<Node>),
    SetSpecial(Value, Box<Node>),
    If(Box<[Node; 3]>),
    /// Never empty.
    Sequence(Vec<Node>),
    /// Never empty.
    Or(Vec<Node>),
    /// Makes the bindings one after another.
    Let(Vec<(Target, Node)>, Box<Node>),
    /// Binds the values of the first node around the second.
    BindValues(Vec<Target>, Box<[Node; 2]>),
    Labels(Vec<Rc<Variable>>, Group, Box<Node>),
    /// A group of one function.
    Closure(Group),
    GlobalFunction(Value),
    Call(Value, Vec<Node>),
    CallSibling(usize, Vec<Node>),
    Funcall(Box<Node>, Vec<Node>),
    /// The list of all the values of a node.
    ValueList(Box<Node>),
    Block(Rc<Destination>, Box<Node>),
    /// The last part finds the catch tag, if the jump leaves a closure.
    Return(Rc<Destination>, Box<Node>, Option<Place>),
    /// The statements, and for each tag the index of the statement after it.
    Tagbody(Rc<Destination>, Vec<Node>, Vec<usize>),
    Go(Rc<Destination>, usize, Option<Place>),
    Catch(Box<[Node; 2]>),
    Throw(Box<[Node; 2]>),
    Protect(Box<[Node; 2]>),
    Progv(Box<[Node; 3]>),
}
