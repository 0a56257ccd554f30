//! Analysis of forms: dispatch, variable references and calls.

use std::cell::Cell;
use std::rc::Rc;

use super::definitions::function_symbol;
use super::machine::Closure;
use super::scope::{Meaning, Namespace, Scope};
use super::tree::{Group, Node, Place, Variable};
use super::{control, emit, lambda_list, macros};
use crate::lisp::{
    Flag, NIL, Res, Symbol, T, Unwind, Value, checkpoint, defvar, eval, funcall, list, signal, sym, symbol,
};

/// What is known about one group of functions while their bodies are analysed.
#[derive(Default)]
pub struct Context {
    pub siblings: Vec<Rc<Variable>>,
    /// The outer variables in use, each with its place in the enclosing function.
    pub captures: Vec<(Rc<Variable>, Place)>,
    pub next_slot: usize,
    pub slot_count: usize,
}

#[derive(Default)]
pub struct Analyzer {
    /// The innermost group.
    pub context: Context,
    /// The groups around it, outermost first.
    pub outer: Vec<Context>,
    /// The number of jump destinations so far.
    pub destinations: usize,
}

/// The operators that the compiler itself understands.
pub const SPECIAL_OPERATORS: [Symbol; 34] = {
    use sym::*;
    [
        QUOTE,
        FUNCTION,
        IF,
        PROGN,
        LET,
        LET_STAR,
        SETQ,
        FLET,
        LABELS,
        MACROLET,
        SYMBOL_MACROLET,
        BLOCK,
        RETURN_FROM,
        TAGBODY,
        GO,
        CATCH,
        THROW,
        UNWIND_PROTECT,
        MULTIPLE_VALUE_BIND,
        MULTIPLE_VALUE_LIST,
        DESTRUCTURING_BIND,
        PROGV,
        THE,
        LOCALLY,
        EVAL_WHEN,
        LOAD_TIME_VALUE,
        AND,
        OR,
        COND,
        WHEN,
        UNLESS,
        DEFUN,
        DEFMACRO,
        LAMBDA,
    ]
};

pub fn malformed(form: &Value) -> Unwind {
    signal(sym::PROGRAM_ERROR, format!("malformed form {form:?}"))
}

/// The arguments of a special form that takes exactly `N`.
pub fn operands<const N: usize>(form: &Value) -> Res<[Value; N]> {
    form.cdr().to_array().ok_or_else(|| malformed(form))
}

/// The symbol `name`, if it can be bound and assigned.
pub fn variable_name(name: &Value) -> Res<Symbol> {
    let symbol = name.as_symbol().filter(|symbol| !symbol.has(Flag::Constant));
    symbol.ok_or_else(|| signal(sym::PROGRAM_ERROR, format!("{name:?} cannot be used as a variable")))
}

defvar! {
    /// `NIL`, or a function that is told of each global name that compiled code uses: it gets
    /// `FUNCTION` or `VARIABLE`, and the name.
    "SYS::*REFERENCE-HOOK*" = "nil";
}

fn note_reference(kind: Symbol, name: &Value) -> Res<()> {
    let hook = symbol!("SYS::*REFERENCE-HOOK*").value_or_nil();
    if hook.is_nil() { Ok(()) } else { funcall(&hook, &[kind.into(), name.clone()]).map(drop) }
}

fn sequence(mut nodes: Vec<Node>) -> Node {
    if nodes.len() > 1 { Node::Sequence(nodes) } else { nodes.pop().unwrap_or(Node::Constant(NIL)) }
}

pub fn branch(test: Node, then: Node, otherwise: Node) -> Node {
    Node::If(Box::new([test, then, otherwise]))
}

impl Analyzer {
    /// A function of no arguments that evaluates `form`.
    pub fn compile_form(form: &Value, scope: &Scope) -> Res<Closure> {
        Analyzer::compile_function(&NIL, &list![NIL, list![sym::PROGN, form]], scope)
    }

    /// The function for `(lambda-list . body)`, in a scope that has no variables.
    pub fn compile_function(name: &Value, definition: &Value, scope: &Scope) -> Res<Closure> {
        let Group { lambdas, .. } =
            Analyzer::default().group(&[(name.clone(), definition.clone())], Vec::new(), scope)?;
        Ok(Closure::new(emit::lambdas(lambdas)))
    }

    pub fn new_variable(&mut self) -> Rc<Variable> {
        let slot = self.context.next_slot;
        self.context.next_slot += 1;
        self.context.slot_count = self.context.slot_count.max(slot + 1);
        Rc::new(Variable { depth: self.outer.len(), slot, captured: Cell::new(false), assigned: Cell::new(false) })
    }

    /// Where the innermost function finds `variable`, which every function on the way then captures.
    pub fn place(&mut self, variable: &Rc<Variable>) -> Place {
        let mut place = Place::Slot(variable.slot);
        for context in self.outer.iter_mut().chain([&mut self.context]).skip(variable.depth + 1) {
            variable.captured.set(true);
            place = match context.siblings.iter().position(|sibling| Rc::ptr_eq(sibling, variable)) {
                Some(index) => Place::Sibling(index),
                None => {
                    let known = context.captures.iter().position(|(captured, _)| Rc::ptr_eq(captured, variable));
                    Place::Captured(known.unwrap_or_else(|| {
                        context.captures.push((variable.clone(), place));
                        context.captures.len() - 1
                    }))
                }
            };
        }
        place
    }

    pub fn reference(&mut self, variable: &Rc<Variable>) -> Node {
        Node::Lexical(variable.clone(), self.place(variable))
    }

    pub fn analyze(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        checkpoint()?;
        if let Some(expansion) = macros::expand_once(form, scope)? {
            return self.analyze(&expansion, scope);
        }
        if !form.is_cons() {
            return self.atom(form, scope);
        }
        let next_slot = self.context.next_slot;
        let node = self.compound(form, scope)?;
        self.context.next_slot = next_slot;
        Ok(node)
    }

    pub fn each(&mut self, forms: &Value, scope: &Scope) -> Res<Vec<Node>> {
        forms.iter().map(|form| self.analyze(&form, scope)).collect()
    }

    pub fn progn(&mut self, forms: &Value, scope: &Scope) -> Res<Node> {
        self.each(forms, scope).map(sequence)
    }

    fn atom(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        Ok(match (form.as_symbol(), scope.find(Namespace::Variable, form)) {
            (None, _) => Node::Constant(form.clone()),
            (_, Some(Meaning::Variable(variable))) => self.reference(variable),
            (Some(name), _) if name.has(Flag::Constant) => Node::Constant(name.value_or_nil()),
            (_, Some(_)) => Node::Special(form.clone()),
            _ => note_reference(symbol!("VARIABLE"), form).map(|()| Node::Special(form.clone()))?,
        })
    }

    fn compound(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let (head, arguments) = (form.car(), form.cdr());
        let Some(name) = head.as_symbol().filter(|_| scope.find(Namespace::Function, &head).is_none()) else {
            return self.funcall(&list![sym::FUNCTION, head], &arguments, scope);
        };
        match name {
            sym::QUOTE => operands(form).map(|[datum]| Node::Constant(datum)),
            sym::FUNCTION => self.function(&operands::<1>(form)?[0], scope),
            sym::LAMBDA => self.function(form, scope),
            sym::IF if matches!(arguments.length(), 2 | 3) => {
                let (test, then) = (self.analyze(&form.nth(1), scope)?, self.analyze(&form.nth(2), scope)?);
                Ok(branch(test, then, self.analyze(&form.nth(3), scope)?))
            }
            sym::IF | sym::DECLARE => Err(malformed(form)),
            sym::WHEN | sym::UNLESS => {
                let (test, body) = (self.analyze(&form.nth(1), scope)?, self.progn(&form.nthcdr(2), scope)?);
                let nothing = Node::Constant(NIL);
                Ok(if name == sym::WHEN { branch(test, body, nothing) } else { branch(test, nothing, body) })
            }
            sym::COND => self.cond(&arguments, scope),
            sym::AND => self.and(&arguments, scope),
            sym::OR if arguments.is_cons() => self.each(&arguments, scope).map(Node::Or),
            sym::PROGN | sym::OR => self.progn(&arguments, scope),
            sym::SETQ => self.setq(form, scope),
            sym::THE => self.analyze(&operands::<2>(form)?[1], scope),
            sym::EVAL_WHEN => self.progn(&control::eval_when_body(form), scope),
            sym::LOAD_TIME_VALUE => eval(&form.nth(1)).map(Node::Constant),
            sym::LET | sym::LET_STAR => self.let_form(form, name == sym::LET_STAR, scope),
            sym::FLET | sym::LABELS => self.local_functions(form, name == sym::LABELS, scope),
            sym::LOCALLY => self.locally(&arguments, scope.clone()),
            sym::MACROLET => self.locally(&form.nthcdr(2), macros::with_local_macros(&form.nth(1), scope)?),
            sym::SYMBOL_MACROLET => self.symbol_macrolet(form, scope),
            sym::DESTRUCTURING_BIND => self.analyze(&lambda_list::destructuring_bind(form)?, scope),
            sym::MULTIPLE_VALUE_BIND => self.multiple_value_bind(form, scope),
            sym::MULTIPLE_VALUE_LIST => Ok(Node::ValueList(self.analyze(&operands::<1>(form)?[0], scope)?.into())),
            sym::BLOCK => self.block(&form.nth(1), &form.nthcdr(2), scope),
            sym::RETURN_FROM => self.return_from(form, scope),
            sym::TAGBODY => self.tagbody(&arguments, scope),
            sym::GO => self.go(form, scope),
            sym::CATCH => self.first_and_rest(&arguments, scope).map(Node::Catch),
            sym::THROW => self.first_and_rest(&arguments, scope).map(Node::Throw),
            sym::UNWIND_PROTECT => self.first_and_rest(&arguments, scope).map(Node::Protect),
            sym::PROGV => {
                let names = self.analyze(&form.nth(1), scope)?;
                let [values, body] = *self.first_and_rest(&form.nthcdr(2), scope)?;
                Ok(Node::Progv(Box::new([names, values, body])))
            }
            sym::DEFUN | sym::DEFMACRO => self.definition(form, scope),
            sym::FUNCALL if arguments.is_cons() => self.funcall(&arguments.car(), &arguments.cdr(), scope),
            _ => {
                note_reference(sym::FUNCTION, &head)?;
                Ok(Node::Call(head, self.each(&arguments, scope)?))
            }
        }
    }

    fn first_and_rest(&mut self, forms: &Value, scope: &Scope) -> Res<Box<[Node; 2]>> {
        Ok(Box::new([self.analyze(&forms.car(), scope)?, self.progn(&forms.cdr(), scope)?]))
    }

    fn cond(&mut self, clauses: &Value, scope: &Scope) -> Res<Node> {
        checkpoint()?;
        let Some((clause, others)) = clauses.uncons() else { return Ok(Node::Constant(NIL)) };
        let (test, body) = clause.uncons().ok_or_else(|| malformed(&list![sym::COND, &clause]))?;
        let test = self.analyze(&test, scope)?;
        if body.is_nil() {
            return Ok(Node::Or(vec![test, self.cond(&others, scope)?]));
        }
        Ok(branch(test, self.progn(&body, scope)?, self.cond(&others, scope)?))
    }

    fn and(&mut self, forms: &Value, scope: &Scope) -> Res<Node> {
        checkpoint()?;
        let Some((first, others)) = forms.uncons() else { return Ok(Node::Constant(T)) };
        let first = self.analyze(&first, scope)?;
        Ok(if others.is_nil() { first } else { branch(first, self.and(&others, scope)?, Node::Constant(NIL)) })
    }

    fn setq(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let operands = form.cdr().to_vec();
        let (pairs, []) = operands.as_chunks::<2>() else { return Err(malformed(form)) };
        pairs.iter().map(|[name, value]| self.assignment(name, value, scope)).collect::<Res<_>>().map(sequence)
    }

    fn assignment(&mut self, name: &Value, value: &Value, scope: &Scope) -> Res<Node> {
        variable_name(name)?;
        if let Some(place) = macros::expand_once(name, scope)? {
            return self.analyze(&list![sym::SETF, place, value], scope);
        }
        let value = Box::new(self.analyze(value, scope)?);
        let Some(Meaning::Variable(variable)) = scope.find(Namespace::Variable, name) else {
            return Ok(Node::SetSpecial(name.clone(), value));
        };
        variable.assigned.set(true);
        Ok(Node::SetLexical(variable.clone(), self.place(variable), value))
    }

    fn function(&mut self, designator: &Value, scope: &Scope) -> Res<Node> {
        if designator.car().is(sym::LAMBDA) {
            return self.closure(&NIL, &designator.cdr(), scope);
        }
        let name = function_symbol(designator)?.into();
        Ok(match scope.find(Namespace::Function, &name) {
            Some(Meaning::Function(variable)) => self.reference(variable),
            _ => note_reference(sym::FUNCTION, &name).map(|()| Node::GlobalFunction(name))?,
        })
    }

    pub fn closure(&mut self, name: &Value, definition: &Value, scope: &Scope) -> Res<Node> {
        self.group(&[(name.clone(), definition.clone())], Vec::new(), scope).map(Node::Closure)
    }

    fn funcall(&mut self, function: &Value, arguments: &Value, scope: &Scope) -> Res<Node> {
        let (function, arguments) = (self.analyze(function, scope)?, self.each(arguments, scope)?);
        Ok(match function {
            Node::GlobalFunction(name) => Node::Call(name, arguments),
            Node::Lexical(_, Place::Sibling(index)) => Node::CallSibling(index, arguments),
            function => Node::Funcall(function.into(), arguments),
        })
    }

    fn definition(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let name = form.nth(1);
        let (setter, definition) = if form.car().is(sym::DEFUN) {
            (symbol!("SYS::SET-FDEFINITION"), form.nthcdr(2))
        } else {
            (symbol!("SYS::SET-MACRO-FUNCTION"), lambda_list::macro_lambda(&form.cdr())?)
        };
        function_symbol(&name)?;
        let arguments = vec![Node::Constant(name.clone()), self.closure(&name, &definition, scope)?];
        Ok(Node::Sequence(vec![Node::Call(setter.into(), arguments), Node::Constant(name)]))
    }
}
