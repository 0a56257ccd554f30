//! Differentiation.
//!
//! A function's partial derivatives are its `GRAD` property, `((parameters…) partial…)`, where
//! a partial is an expression, a Lisp function of the arguments, or NIL if it is unknown. An
//! operator such as a sum or an integral has a `DERIVATIVE-RULE` instead: a Lisp function of the
//! call and the variable. What has neither gets a noun derivative.

use smallvec::SmallVec;

use super::memo::Memo;
use super::occurrence::is_constant_symbol;
use super::substitution::replace_operands;
use crate::expr::{alike1, form, great, merror, mget, simp_form, with_args};
use crate::lisp::{Function, NIL, Res, Symbol, Value, apply, builtin, call, checkpoint, cons, funcall, sym, symbol};
use crate::poly::rat;
use crate::simplify::math_function::general_form;
use crate::simplify::numbers::is_one;
use crate::simplify::{add, addn, mul, muln, power, simplify, sub, take};

const ZERO: Value = Value::int(0);
const ONE: Value = Value::int(1);

type Terms = SmallVec<[Value; 8]>;

/// Differentiation with respect to one variable.
struct Differentiator<'a> {
    variable: &'a Value,
    memo: Memo,
}

/// The variables that `depends` has declared for a symbol or the name of a subscripted variable.
fn declared_dependencies(e: &Value) -> Option<Value> {
    let name = if e.is_subscripted() { e.op() } else { e.as_symbol() };
    mget(name?, symbol!("DEPENDS"))
}

impl Differentiator<'_> {
    fn new(variable: &Value) -> Differentiator<'_> {
        Differentiator { variable, memo: Memo::default() }
    }

    fn of(&mut self, e: &Value) -> Res {
        if e == self.variable {
            return Ok(ONE);
        }
        let op = match e.op() {
            None if e.is_symbol() => return self.by_dependencies(e, e),
            None | Some(sym::RAT | sym::BIGFLOAT) => return Ok(ZERO),
            Some(op) => op,
        };
        if let Some(known) = self.memo.get(e) {
            return Ok(known);
        }
        checkpoint()?;
        let result = match op {
            _ if self.variable.is_op(op) && alike1(e, self.variable) => ONE,
            sym::MPLUS => addn(&self.of_each(e.args())?)?,
            sym::MTIMES => self.of_product(e)?,
            sym::MEXPT => self.of_power(e)?,
            sym::MRAT | sym::MPOIS => self.of(&general_form(e.clone())?)?,
            _ if e.is_subscripted() => self.by_dependencies(e, e)?,
            sym::MLIST | sym::MATRIX | sym::MEQUAL => simplify(&with_args(e, self.of_each(e.args())?[..].into()))?,
            sym::DERIVATIVE => self.of_derivative(e)?,
            _ => self.of_call(op, e)?,
        };
        self.memo.record(e, &result);
        Ok(result)
    }

    fn of_each(&mut self, parts: impl Iterator<Item = Value>) -> Res<Terms> {
        parts.map(|part| self.of(&part)).collect()
    }

    fn of_product(&mut self, e: &Value) -> Res {
        let mut factors: Terms = e.args().collect();
        let mut terms = Terms::new();
        for position in 0..factors.len() {
            let derivative = self.of(&factors[position])?;
            if !derivative.is_int(0) {
                let factor = std::mem::replace(&mut factors[position], derivative);
                terms.push(muln(&factors)?);
                factors[position] = factor;
            }
        }
        addn(&terms)
    }

    fn of_power(&mut self, e: &Value) -> Res {
        let (base, exponent) = (e.arg(0), e.arg(1));
        let (of_base, of_exponent) = (self.of(&base)?, self.of(&exponent)?);
        if of_exponent.is_int(0) && of_base.is_int(0) {
            return Ok(ZERO);
        }
        if exponent.is_number() {
            let lower = sub(&exponent, &ONE)?;
            return muln(&[if is_one(&lower) { base } else { power(&base, &lower)? }, exponent, of_base]);
        }
        let by_base =
            if of_base.is_int(0) { ZERO } else { muln(&[exponent, of_base, power(&base, &Value::int(-1))?])? };
        if of_exponent.is_int(0) {
            return mul(e, &by_base);
        }
        let logarithm = if base.is(sym::E) { ONE } else { take(sym::LOG, std::slice::from_ref(&base))? };
        let rate = add(&mul(&logarithm, &of_exponent)?, &by_base)?;
        mul(e, &rate)
    }

    /// The chain rule for `e`, which is `dependent` or one of its derivatives.
    fn by_dependencies(&mut self, e: &Value, dependent: &Value) -> Res {
        let Some(variables) = declared_dependencies(dependent) else { return Ok(ZERO) };
        checkpoint()?;
        let gradient = e.as_symbol().and_then(|name| mget(name, symbol!("$ATOMGRAD"))).unwrap_or(NIL);
        let mut terms = Terms::new();
        for variable in variables.iter() {
            let inner = self.of(&variable)?;
            if !inner.is_int(0) {
                let partial = match gradient.iter().find(|entry| alike1(&entry.car(), &variable)) {
                    Some(entry) => entry.cdr(),
                    None => noun_derivative(e, &variable, &ONE)?,
                };
                terms.push(mul(&partial, &inner)?);
            }
        }
        addn(&terms)
    }

    fn of_derivative(&mut self, e: &Value) -> Res {
        let dependent = e.arg(0);
        if alike1(&dependent, self.variable) {
            Ok(ZERO)
        } else if declared_dependencies(&dependent).is_some() {
            self.by_dependencies(e, &dependent)
        } else {
            self.of_unknown(e, &dependent)
        }
    }

    fn of_call(&mut self, op: Symbol, e: &Value) -> Res {
        if let Some(rule) = op.get(symbol!("DERIVATIVE-RULE")) {
            let result = if self.varies(e)? { funcall(&rule, &[e.clone(), self.variable.clone()])? } else { ZERO };
            return if result.is_true() { Ok(result) } else { self.of_unknown(e, e) };
        }
        if is_gradient_rule_replaced() {
            return if self.varies(e)? {
                call(symbol!("SDIFFGRAD"), &[e.clone(), self.variable.clone()])
            } else {
                Ok(ZERO)
            };
        }
        self.by_gradient(op, e)
    }

    fn by_gradient(&mut self, op: Symbol, e: &Value) -> Res {
        // The subscripts of `f[n](x)` come before its arguments.
        let (name, arguments): (_, Terms) = match op {
            sym::MQAPPLY => (e.arg(0).op().unwrap_or(op), e.arg(0).args().chain(e.args().skip(1)).collect()),
            _ => (op, e.args().collect()),
        };
        let Some(gradient) = name.get(sym::GRAD) else { return self.of_unknown(e, e) };
        let parameters = gradient.car();
        if parameters.length() != arguments.len() {
            return Err(merror!("diff: expected ~M arguments of ~M; found: ~M", parameters.length(), name, e));
        }
        let mut terms = Terms::new();
        for (position, argument) in arguments.iter().enumerate() {
            let inner = self.of(argument)?;
            if inner.is_int(0) {
                continue;
            }
            let partial = match gradient.nth(position + 1) {
                rule if rule.as_function().is_some() => funcall(&rule, &arguments)?,
                formula => replace_operands(parameters.iter().zip(arguments.iter().cloned()), &formula)?,
            };
            if partial.is_nil() {
                return noun_derivative(e, self.variable, &ONE);
            }
            terms.push(mul(&partial, &inner)?);
        }
        addn(&terms)
    }

    /// The noun derivative of `e` if `content` varies, and otherwise zero.
    fn of_unknown(&self, e: &Value, content: &Value) -> Res {
        if self.varies(content)? { noun_derivative(e, self.variable, &ONE) } else { Ok(ZERO) }
    }

    /// Whether `e` holds the variable or something that is declared to depend on it.
    fn varies(&self, e: &Value) -> Res<bool> {
        if alike1(e, self.variable) {
            return Ok(true);
        }
        checkpoint()?;
        let e = general_form(e.clone())?;
        let parts = if e.is_number() { NIL } else { e.cdr() };
        for part in parts.iter().chain(declared_dependencies(&e).unwrap_or(NIL).iter()) {
            if self.varies(&part)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn noun_derivative(e: &Value, variable: &Value, order: &Value) -> Res {
    take(sym::DERIVATIVE, &[e.clone(), variable.clone(), order.clone()])
}

/// The derivative of `e` with respect to `variable`.
#[apply(builtin!)]
#[defun("SDIFF")]
pub fn differentiate(e: &Value, variable: &Value) -> Res {
    Differentiator::new(variable).of(e)
}

/// The derivative of the call `e` by the chain rule and the `GRAD` property. An extension may
/// redefine this, and then differentiates every function call that varies.
#[apply(builtin!)]
#[defun("SDIFFGRAD")]
fn differentiate_by_gradient(e: &Value, variable: &Value) -> Res {
    let mut differentiator = Differentiator::new(variable);
    match e.op() {
        Some(op) => differentiator.by_gradient(op, e),
        None => differentiator.of(e),
    }
}

fn is_gradient_rule_replaced() -> bool {
    let definition = symbol!("SDIFFGRAD").function();
    definition.is_some_and(|function| !matches!(function.as_function(), Some(Function::Builtin(_))))
}

/// Whether `e` holds `variable`, or something that is declared to depend on it.
#[apply(builtin!)]
#[defun("DEPENDS")]
fn depends_on(e: &Value, variable: &Value) -> Res<bool> {
    Differentiator::new(variable).varies(e)
}

/// The variables and orders in the arguments of `diff` that follow the expression.
fn variables_and_orders(arguments: &[Value]) -> Res<Vec<(Value, Value)>> {
    let pairs = match (arguments, arguments.as_chunks()) {
        ([variable], _) => vec![(variable.clone(), ONE)],
        (_, (pairs, [])) => pairs.iter().map(|[variable, order]| (variable.clone(), order.clone())).collect(),
        _ => return Err(merror!("diff: wrong number of arguments; each variable needs an order.")),
    };
    match pairs.iter().find(|(variable, _)| variable.is_number()) {
        Some((number, _)) => Err(merror!("diff: variable must not be a number; found: ~M", number)),
        None => Ok(pairs),
    }
}

/// `diff(expr, x)`, `diff(expr, x_1, n_1, ..., x_m, n_m)`, `diff(expr)`
/// The derivative of `expr`, taken `n_i` times with respect to each `x_i`; with no variable, the
/// total differential. See also `depends` and `gradef`.
/// Example: diff(x*sin(x), x) => sin(x)+x*cos(x)
/// Example: diff(x^3*y^2, x, 2, y, 1) => 12*x*y
/// Example: diff(f(x), x, 2) => 'diff(f(x),x,2)
#[apply(builtin!)]
#[defun("$DIFF")]
fn diff(e: &Value, arguments: &[Value]) -> Res {
    if arguments.is_empty() {
        return call(symbol!("TOTAL-DIFFERENTIAL"), std::slice::from_ref(e));
    }
    let mut result = e.clone();
    for (variable, order) in variables_and_orders(arguments)? {
        let variable = general_form(variable)?;
        if matches!(variable.op(), Some(sym::MPLUS | sym::MTIMES | sym::MEXPT | sym::MLIST | sym::MEQUAL))
            || variable.is_number()
            || variable.as_symbol().map_or(Ok(false), is_constant_symbol)?
        {
            return Err(merror!("diff: second argument must be a variable; found ~M", variable));
        }
        let mut differentiator = Differentiator::new(&variable);
        match order.as_fixnum() {
            Some(..0) => {
                return Err(merror!("diff: order of derivative must be a nonnegative integer; found ~M", order));
            }
            Some(count) => {
                for _ in 0..count {
                    checkpoint()?;
                    result = differentiator.of(&result)?;
                    if result.is_int(0) {
                        break;
                    }
                }
            }
            None => result = noun_derivative(&result, &variable, &order)?,
        }
    }
    if e.is_op(sym::MRAT) { rat(&result, &e.car().nth(2).to_vec()) } else { Ok(result) }
}

/// The simplifier of noun derivatives: it merges nested ones, and sorts the variables.
#[apply(builtin!)]
#[defun("SIMPDERIV")]
fn simplify_derivative(e: &Value, _power: &Value, simplified: bool) -> Res {
    let arguments = e.args().map(|argument| if simplified { Ok(argument) } else { simplify(&argument) });
    let arguments = arguments.collect::<Res<Vec<Value>>>()?;
    let (mut dependent, mut pairs) = match &arguments[..] {
        [] => return Err(merror!("diff: expected an expression to differentiate.")),
        [dependent] => return simplify(&form(sym::DEL, cons(dependent.clone(), NIL))),
        [dependent, rest @ ..] => (dependent.clone(), variables_and_orders(rest)?),
    };
    if dependent.is_op(sym::DERIVATIVE) {
        pairs.extend(variables_and_orders(&dependent.nthcdr(2).to_vec())?);
        dependent = dependent.arg(0);
    }
    let mut merged: Vec<(Value, Value)> = Vec::new();
    for (variable, order) in pairs {
        match merged.iter_mut().find(|(known, _)| alike1(known, &variable)) {
            Some((_, total)) => *total = add(total, &order)?,
            None => {
                let position = merged.iter().take_while(|(known, _)| great(&variable, known)).count();
                merged.insert(position, (variable, order));
            }
        }
    }
    merged.retain(|(_, order)| !order.is_int(0));
    Ok(match &merged[..] {
        [] => dependent,
        _ if dependent.is_number() && merged.iter().any(|(_, order)| order.is_integer()) => ZERO,
        [(variable, order)] if alike1(variable, &dependent) && order.as_fixnum() > Some(0) => {
            i32::from(order.is_int(1)).into()
        }
        _ => {
            let rest = merged.into_iter().flat_map(|(variable, order)| [variable, order]).collect();
            simp_form(sym::DERIVATIVE, cons(dependent, rest))
        }
    })
}
