//! Prepares a pattern: decides once, from its shape, how a subject will be taken apart.
//!
//! A match never backtracks. Variables get their values in a fixed order, so each part of a pattern
//! is known either to be fixed by then or to need matching.

use crate::expr::{form, mtell};
use crate::lisp::{NIL, Res, Symbol, T, Value, checkpoint, sym, symbol};

pub(super) enum Pattern {
    /// An expression without open variables. It is evaluated at each match.
    Fixed(Value),
    Variable(Variable),
    /// A call, with a pattern for its operator if that is a variable.
    Call(Operator, Vec<Pattern>),
    /// A sum or a product: each step removes something from it, and nothing may be left.
    Operands(Symbol, Vec<Step>),
}

pub(super) enum Operator {
    Literal(Symbol),
    Variable(Box<Pattern>),
}

pub(super) struct Variable {
    pub name: Value,
    /// The predicate of `matchdeclare`; `None` accepts everything.
    pub predicate: Option<Value>,
}

pub(super) enum Step {
    /// Subtracts or divides out a fixed expression.
    Remove(Value),
    /// Matches the coefficient of a fixed expression in a sum.
    Coefficient(Value, Pattern),
    /// Matches the exponent of a fixed base.
    Exponent(Value, Pattern),
    /// Matches the base under a fixed exponent.
    Base(Value, Pattern),
    /// Matches the last operand that has this operator.
    Kernel(Symbol, Pattern),
    /// Matches all that is left.
    Rest(Pattern),
    /// Shares out all that is left: a variable takes each operand that it accepts, another pattern the first.
    Share(Vec<Pattern>),
}

pub(super) struct Preparer {
    /// An association list of the pattern variables and their predicates.
    declarations: Value,
    /// The variables that have a value so far.
    known: Vec<Value>,
    /// The variables among which the operands of a sum or a product are shared out.
    sharing: Vec<Value>,
    /// The command to name in warnings, or `NIL` for silence.
    command: Value,
}

impl Preparer {
    pub fn new(declarations: &Value, parameters: &Value, command: &Value) -> Preparer {
        Preparer {
            declarations: declarations.clone(),
            known: parameters.reversed().to_vec(),
            sharing: Vec::new(),
            command: command.clone(),
        }
    }

    /// The variables of the prepared pattern, in the order in which `defmatch` lists them.
    pub fn into_variables(mut self) -> Vec<Value> {
        self.known.reverse();
        self.known.sort_by_key(|name| self.sharing.iter().position(|shared| shared == name));
        self.known
    }

    fn declaration(&self, name: &Value) -> Option<Value> {
        self.declarations.iter().find(|entry| entry.car() == *name)
    }

    fn is_open(&self, name: &Value) -> bool {
        !self.known.contains(name) && self.declaration(name).is_some()
    }

    fn has_variable_operator(&self, expr: &Value) -> bool {
        let op = expr.car().car();
        self.known.contains(&op) || self.is_open(&op)
    }

    fn is_fixed(&self, expr: &Value) -> bool {
        let mut pending = vec![expr.clone()];
        while let Some(part) = pending.pop() {
            if part.op().is_some() {
                pending.push(part.car().car());
                pending.extend(part.args());
            } else if self.is_open(&part) {
                return false;
            }
        }
        true
    }

    pub fn prepare(&mut self, expr: &Value) -> Res<Pattern> {
        checkpoint()?;
        match expr.op() {
            _ if self.is_fixed(expr) => Ok(Pattern::Fixed(expr.clone())),
            Some(op @ (sym::MPLUS | sym::MTIMES)) => self.operands(op, expr.args().collect()),
            Some(op) => self.call(op, expr),
            None => {
                let predicate = self.declaration(expr).map_or(NIL, |entry| entry.cdr());
                self.known.push(expr.clone());
                let accepts_all = predicate == T || predicate.is(symbol!("$ALL"));
                Ok(Pattern::Variable(Variable { name: expr.clone(), predicate: (!accepts_all).then_some(predicate) }))
            }
        }
    }

    /// The pattern that matches the arguments of `expr` one by one, whatever its operator.
    pub fn call(&mut self, op: Symbol, expr: &Value) -> Res<Pattern> {
        let operator = if self.has_variable_operator(expr) {
            Operator::Variable(Box::new(self.prepare(&op.into())?))
        } else {
            Operator::Literal(op)
        };
        Ok(Pattern::Call(operator, expr.args().map(|arg| self.prepare(&arg)).collect::<Res<_>>()?))
    }

    /// The last open operand of `op`. The factors of a term of a sum are taken in the opposite order.
    fn operand(&mut self, op: Symbol, expr: &Value) -> Res<Pattern> {
        if op == sym::MPLUS && expr.is_op(sym::MTIMES) && !self.is_fixed(expr) {
            return self.operands(sym::MTIMES, expr.cdr().reversed().to_vec());
        }
        self.prepare(expr)
    }

    fn operands(&mut self, op: Symbol, mut open: Vec<Value>) -> Res<Pattern> {
        let mut steps = Vec::new();
        while let Some(step) = self.next_extraction(op, &mut open)? {
            steps.push(step);
        }
        match open.as_slice() {
            [] => {}
            [only] => steps.push(Step::Rest(self.operand(op, only)?)),
            _ => steps.push(self.share(&open)?),
        }
        Ok(Pattern::Operands(op, steps))
    }

    /// Takes out of `open` the first operand that can be found on its own. After one that cannot, no product is.
    fn next_extraction(&mut self, op: Symbol, open: &mut Vec<Value>) -> Res<Option<Step>> {
        let mut ambiguous = false;
        for position in 0..open.len() {
            let operand = &open[position];
            if self.is_fixed(operand) {
                return Ok(Some(Step::Remove(open.remove(position))));
            }
            if !operand.is_cons() || (ambiguous && operand.is_op(sym::MTIMES)) {
                continue;
            }
            if let Some(step) = self.extraction(op, operand)? {
                open.remove(position);
                return Ok(Some(step));
            }
            ambiguous = true;
        }
        Ok(None)
    }

    /// The step that finds `operand` by a fixed part of it, if it has one.
    fn extraction(&mut self, op: Symbol, operand: &Value) -> Res<Option<Step>> {
        if let Some([base, exponent]) = operand.args_of(sym::MEXPT) {
            if self.is_fixed(&base) {
                return Ok(Some(Step::Exponent(base, self.prepare(&exponent)?)));
            } else if self.is_fixed(&exponent) {
                return Ok(Some(Step::Base(exponent, self.prepare(&base)?)));
            }
        }
        Ok(match operand.op() {
            Some(sym::MTIMES) if op == sym::MPLUS => {
                let (fixed, mut open): (Vec<_>, Vec<_>) =
                    operand.args().partition(|factor| !factor.is_number() && self.is_fixed(factor));
                if fixed.is_empty() {
                    return Ok(None);
                }
                open.reverse();
                let coefficient = self.operands(sym::MTIMES, open)?;
                Some(Step::Coefficient(form(sym::MTIMES, fixed.into_iter().collect()), coefficient))
            }
            Some(kernel) if !self.has_variable_operator(operand) => {
                Some(Step::Kernel(kernel, self.call(kernel, operand)?))
            }
            _ => None,
        })
    }

    /// The step that shares a subject out among `operands`, from the last to the first.
    fn share(&mut self, operands: &[Value]) -> Res<Step> {
        let mut patterns = Vec::new();
        self.sharing.extend(operands.iter().rev().filter(|operand| !operand.is_cons()).cloned());
        let first_call = operands.iter().position(Value::is_cons);
        for (position, operand) in operands.iter().enumerate().rev() {
            let is_reversed = first_call == Some(position) && operand.is_op(sym::MTIMES);
            let operand = if is_reversed { form(sym::MTIMES, operand.cdr().reversed()) } else { operand.clone() };
            if operand.is_cons() && self.command.is_true() {
                let warning = "~M: ~M will be matched uniquely since sub-parts would otherwise be ambiguous.~%";
                mtell(warning, &[self.command.clone(), operand.clone()])?;
            }
            patterns.push(self.prepare(&operand)?);
        }
        Ok(Step::Share(patterns))
    }
}
