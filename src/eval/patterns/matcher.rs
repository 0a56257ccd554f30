//! Matches a subject against a prepared pattern, giving the pattern variables their values on the way.

use std::slice::from_ref;

use super::pattern::{Operator, Pattern, Step, Variable};
use crate::eval::frame::Frame;
use crate::eval::predicate::mevalp;
use crate::eval::{mapply, meval, mset};
use crate::expr::{alike1, form};
use crate::lisp::{Res, Symbol, T, Value, apply, builtin, call, checkpoint, cons, list, sym, symbol};
use crate::simplify::{addn, div, muln, power, sub};

/// Where the values of pattern variables go.
pub(super) enum Matcher<'a> {
    Binding(&'a mut Frame),
    Assigning,
}

/// `expr` in the general representation.
pub(super) fn general(expr: &Value) -> Res {
    match expr.op() {
        Some(sym::MRAT | sym::MPOIS) => call(symbol!("SPECDISREP"), from_ref(expr)),
        _ => Ok(expr.clone()),
    }
}

/// What a predicate of `matchdeclare` says of `subject`: `T`, `NIL`, or something undecided.
#[apply(builtin!)]
#[defun("MATCH-PREDICATE-VERDICT")]
fn verdict(predicate: &Value, subject: &Value) -> Res {
    let quoted = |value: &Value| form(sym::MQUOTE, list![value.clone()]);
    if predicate.is_op(sym::LAMBDA) || predicate.as_symbol().is_some_and(|name| name.function().is_some()) {
        let answer = mapply(predicate, from_ref(subject))?;
        return if answer.is_cons() { mevalp(&quoted(&answer)) } else { Ok(answer) };
    }
    match predicate.op() {
        Some(_) => mevalp(&cons(list![predicate.car().car()], predicate.args().chain([quoted(subject)]).collect())),
        None => mevalp(&list![list![predicate.clone()], quoted(subject)]),
    }
}

impl Variable {
    fn accepts(&self, subject: &Value) -> Res<bool> {
        self.predicate.as_ref().map_or(Ok(true), |predicate| Ok(verdict(predicate, subject)? == T))
    }
}

fn identity(op: Symbol) -> Value {
    Value::int((op == sym::MTIMES).into())
}

/// `whole`, a sum or a product as `op` says, without `part`. Nothing can be divided out by zero.
fn without(op: Symbol, whole: &Value, part: &Value) -> Res<Option<Value>> {
    if op == sym::MPLUS {
        return sub(whole, part).map(Some);
    }
    if part.is_int(0) || part.as_float() == Some(0.0) { Ok(None) } else { div(whole, part).map(Some) }
}

fn last_operand(op: Symbol, whole: &Value, test: impl Fn(&Value) -> bool) -> Option<Value> {
    if whole.is_op(op) { whole.args().filter(test).last() } else { test(whole).then(|| whole.clone()) }
}

/// Whether `expr` is a power whose base (0) or exponent (1) is `part`.
fn is_power_with(expr: &Value, index: usize, part: &Value) -> bool {
    expr.is_op(sym::MEXPT) && alike1(&expr.arg(index), part)
}

impl Matcher<'_> {
    fn set(&mut self, variable: &Variable, value: Value) -> Res<()> {
        match self {
            Matcher::Binding(frame) => frame.bind(&variable.name, value),
            Matcher::Assigning => mset(&variable.name, &value).map(drop),
        }
    }

    pub fn matches(&mut self, pattern: &Pattern, subject: &Value) -> Res<bool> {
        match pattern {
            Pattern::Fixed(expr) => Ok(alike1(&general(&meval(expr)?)?, &general(subject)?)),
            Pattern::Variable(variable) => {
                let accepted = variable.accepts(subject)?;
                if accepted {
                    self.set(variable, subject.clone())?;
                }
                Ok(accepted)
            }
            Pattern::Call(operator, arguments) => self.matches_call(operator, arguments, &general(subject)?),
            Pattern::Operands(op, steps) => {
                checkpoint()?;
                let mut rest = general(subject)?;
                for step in steps {
                    let Some(left) = self.take(*op, step, &rest)? else { return Ok(false) };
                    rest = left;
                }
                Ok(rest == identity(*op))
            }
        }
    }

    fn matches_call(&mut self, operator: &Operator, arguments: &[Pattern], subject: &Value) -> Res<bool> {
        checkpoint()?;
        let operator_matches = match (operator, subject.op()) {
            (_, None) => false,
            (Operator::Literal(wanted), Some(op)) => *wanted == op,
            (Operator::Variable(pattern), Some(op)) => self.matches(pattern, &op.into())?,
        };
        if !operator_matches {
            return Ok(false);
        }
        let mut actual = subject.args();
        for pattern in arguments {
            match actual.next() {
                Some(argument) if self.matches(pattern, &argument)? => {}
                _ => return Ok(false),
            }
        }
        Ok(actual.next().is_none())
    }

    /// What is left of `whole` after `step`, if that succeeds.
    fn take(&mut self, op: Symbol, step: &Step, whole: &Value) -> Res<Option<Value>> {
        match step {
            Step::Remove(expr) => without(op, whole, &general(&meval(expr)?)?),
            Step::Coefficient(factor, pattern) => {
                let split = call(symbol!("SPLIT-BY-COEFFICIENT"), &[whole.clone(), general(&meval(factor)?)?])?;
                Ok(self.matches(pattern, &split.car())?.then(|| split.cdr()))
            }
            Step::Exponent(base, pattern) => {
                let base = meval(base)?;
                let found = last_operand(op, whole, |part| alike1(part, &base) || is_power_with(part, 0, &base));
                let exponent = match &found {
                    None => Value::int(0),
                    Some(part) if alike1(part, &base) => Value::int(1),
                    Some(part) => part.arg(1),
                };
                self.take_if(op, whole, &found.unwrap_or(Value::int(1)), pattern, &exponent)
            }
            Step::Base(exponent, pattern) => {
                let exponent = meval(exponent)?;
                let may_be_absent = whole.is_op(op) && (op == sym::MTIMES) == exponent.is_int(-1);
                match last_operand(op, whole, |part| is_power_with(part, 1, &exponent)) {
                    Some(part) => self.take_if(op, whole, &part, pattern, &part.arg(0)),
                    None if may_be_absent && exponent.as_fixnum().is_none_or(|n| n >= -1) => {
                        self.take_if(op, whole, &power(&identity(op), &exponent)?, pattern, &identity(op))
                    }
                    None => Ok(None),
                }
            }
            Step::Kernel(kernel, pattern) => match last_operand(op, whole, |part| part.is_op(*kernel)) {
                Some(part) => self.take_if(op, whole, &part, pattern, &part),
                None => Ok(None),
            },
            Step::Rest(pattern) => Ok(self.matches(pattern, whole)?.then(|| identity(op))),
            Step::Share(patterns) => Ok(self.share(op, patterns, whole)?.then(|| identity(op))),
        }
    }

    /// `whole` without `part`, if `key` matches `pattern`.
    fn take_if(
        &mut self,
        op: Symbol,
        whole: &Value,
        part: &Value,
        pattern: &Pattern,
        key: &Value,
    ) -> Res<Option<Value>> {
        if self.matches(pattern, key)? { without(op, whole, part) } else { Ok(None) }
    }

    fn share(&mut self, op: Symbol, patterns: &[Pattern], whole: &Value) -> Res<bool> {
        let mut operands = if whole.is_op(op) { whole.args().collect() } else { vec![identity(op), whole.clone()] };
        for pattern in patterns {
            let served = match pattern {
                Pattern::Variable(variable) => self.take_all(op, variable, &mut operands)?,
                _ => self.take_first(pattern, &mut operands)?,
            };
            if !served {
                return Ok(false);
            }
        }
        Ok(operands.iter().all(|operand| *operand == identity(op)))
    }

    /// Gives `variable` the sum or product of the `operands` that it accepts.
    fn take_all(&mut self, op: Symbol, variable: &Variable, operands: &mut Vec<Value>) -> Res<bool> {
        let mut taken = Vec::new();
        for operand in std::mem::take(operands) {
            if variable.accepts(&operand)? { taken.push(operand) } else { operands.push(operand) }
        }
        let value = if op == sym::MPLUS { addn(&taken)? } else { muln(&taken)? };
        if value == identity(op) && !variable.accepts(&value)? {
            return Ok(false);
        }
        self.set(variable, value).map(|()| true)
    }

    fn take_first(&mut self, pattern: &Pattern, operands: &mut Vec<Value>) -> Res<bool> {
        for position in 0..operands.len() {
            if self.matches(pattern, &operands[position])? {
                operands.remove(position);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
