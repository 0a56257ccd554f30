//! `sum`, `product` and `lsum` over a range that is known. Other ranges go to `lisp/sums/`.

use super::occurrence::{is_free_of, outside_binding};
use crate::eval::{meval, with_frame};
use crate::expr::{merror, with_args};
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, checkpoint, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::numbers::{add_numbers, multiply_numbers};
use crate::simplify::rounding::Rounding;
use crate::simplify::{add, addn, muln, simplify, sub, take};

/// So many terms may wait before like ones are combined to free memory.
const MOST_WAITING_TERMS: usize = 1 << 22;

/// A sum or a product whose terms arrive one by one.
struct Collector {
    is_sum: bool,
    /// The total of the floats, and in a sum of the integers, in their order.
    running: Value,
    /// The totals of runs of other exact numbers, each with the logarithm of its length. Joining
    /// runs of equal length keeps the operands of big multiplications balanced.
    runs: Vec<(u32, Value)>,
    others: Vec<Value>,
}

impl Collector {
    fn new(noun: Symbol) -> Collector {
        let is_sum = noun != sym::PRODUCT;
        Collector { is_sum, running: i32::from(!is_sum).into(), runs: Vec::new(), others: Vec::new() }
    }

    fn join_numbers(&self, a: &Value, b: &Value) -> Res {
        if self.is_sum { add_numbers(a, b) } else { multiply_numbers(a, b) }
    }

    fn join_others(&mut self) -> Res {
        let terms = std::mem::take(&mut self.others);
        if self.is_sum { addn(&terms) } else { muln(&terms) }
    }

    fn push(&mut self, mut term: Value) -> Res<()> {
        if !term.is_number() {
            self.others.push(term);
            if self.others.len() >= MOST_WAITING_TERMS {
                self.others = vec![self.join_others()?];
            }
        } else if !term.is_rational() || (self.is_sum && term.is_integer()) {
            self.running = self.join_numbers(&self.running, &term)?;
        } else {
            let mut level = 0;
            while let Some((_, run)) = self.runs.pop_if(|(length, _)| *length == level) {
                term = self.join_numbers(&run, &term)?;
                level += 1;
            }
            self.runs.push((level, term));
        }
        Ok(())
    }

    fn finish(mut self) -> Res {
        let mut number = self.running.clone();
        for (_, run) in self.runs.iter().rev() {
            number = self.join_numbers(&number, run)?;
        }
        if self.others.is_empty() {
            return Ok(number);
        }
        if !number.is_int(i32::from(!self.is_sum)) {
            self.others.push(number);
        }
        self.join_others()
    }
}

/// `e` with `value` wherever the symbol `variable` is a free operand.
#[apply(builtin!)]
#[defun("SUBSTITUTE-FREE")]
fn substitute_free(value: &Value, variable: &Value, e: &Value) -> Res {
    if !e.is_cons() || e.is_number() {
        return Ok(if e == variable { value } else { e }.clone());
    }
    if is_free_of(variable, e)? {
        return Ok(e.clone());
    }
    let e = general_form(e.clone())?;
    let bound_parts = match (outside_binding(variable, &e), e.op()) {
        (None, _) => 0,
        (_, Some(sym::SUM | sym::PRODUCT | sym::INTEGRATE | sym::LIMIT)) => 2,
        (_, op) if op == Some(symbol!("%LSUM")) => 2,
        _ => return Ok(e),
    };
    let parts = e.args().enumerate();
    let parts = parts.map(|(k, part)| if k < bound_parts { Ok(part) } else { substitute_free(value, variable, &part) });
    simplify(&with_args(&e, parts.collect::<Res>()?))
}

/// The sum or product of the values of `term` with `index` bound to each of `values`. With
/// `substitutes`, an `index` that is left in a value is replaced too.
fn collect(noun: Symbol, term: &Value, index: Symbol, values: impl Iterator<Item = Res>, substitutes: bool) -> Res {
    let (mut collector, variable) = (Collector::new(noun), Value::from(index));
    with_frame(|frame| {
        frame.bind(&variable, variable.clone())?;
        for value in values {
            checkpoint()?;
            let value = value?;
            index.set_value(value.clone());
            let result = meval(term)?;
            collector.push(if substitutes { substitute_free(&value, &variable, &result)? } else { result })?;
        }
        Ok(())
    })?;
    collector.finish()
}

/// The symbol that `index` is, or else evaluates to. An error names the function `who`.
#[apply(builtin!)]
#[defun("SUMMATION-INDEX")]
fn checked_index(who: Symbol, index: &Value) -> Res<Symbol> {
    let index = if index.is_cons() { meval(index)? } else { index.clone() };
    let name = index.as_symbol().filter(|name| !matches!(*name, sym::T | sym::NIL));
    name.ok_or_else(|| merror!("~M: index must be a symbol; found ~M", who, &index))
}

fn over_range(who: Symbol, noun: Symbol, form: &Value) -> Res {
    let Some([term, variable, low, high]) = form.cdr().to_array() else {
        return Err(merror!("~M: expected 4 arguments; found: ~M", who, form.arg_count()));
    };
    let index = checked_index(who, &variable)?;
    let variable = Value::from(index);
    let (low, high) = (general_form(meval(&low)?)?, general_form(meval(&high)?)?);
    let is_infinite = |bound: &Value| matches!(bound.as_symbol(), Some(sym::INF | sym::MINF));
    let span = if is_infinite(&low) || is_infinite(&high) { None } else { Rounding::Floor.of(&sub(&high, &low)?) };
    let Some(span) = span.and_then(|span| span.as_fixnum()) else {
        return call(symbol!("EVALUATE-OVER-OPEN-RANGE"), &[noun.into(), term, variable, low, high]);
    };
    let value_at = |offset: i64| match low.as_fixnum().and_then(|low| low.checked_add(offset)) {
        Some(value) => Ok(value.into()),
        None => add(&low, &offset.into()),
    };
    collect(noun, &term, index, (0..=span).map(value_at), is_free_of(&variable, &low)?)
}

/// `sum(expr, i, low, high)`
/// Adds up the values of `expr` as `i` goes from `low` to `high` in steps of 1. If the bounds do not
/// differ by a number, the result is a noun, with the factors that are free of `i` in front.
/// Example: sum(x^k/k, k, 1, 3) => x^3/3+x^2/2+x
/// Example: sum(a*f(k), k, 1, n) => a*'sum(f(k),k,1,n)
#[apply(builtin!)]
#[defmspec("$SUM")]
fn sum(form: &Value) -> Res {
    over_range(symbol!("$SUM"), sym::SUM, form)
}

/// `product(expr, i, low, high)`
/// Multiplies the values of `expr` as `i` goes from `low` to `high` in steps of 1. If the bounds do
/// not differ by a number, the result is a noun.
/// Example: product(x + k, k, 1, 3) => (x+1)*(x+2)*(x+3)
/// Example: product(a, k, 1, n) => a^n
#[apply(builtin!)]
#[defmspec("$PRODUCT")]
fn product(form: &Value) -> Res {
    over_range(symbol!("$PRODUCT"), sym::PRODUCT, form)
}

/// `lsum(expr, x, list)`
/// Adds up the values of `expr` as `x` goes through `list`. If that is no list, the result is a noun.
/// Example: lsum(x^k, k, [1, 4]) => x^4+x
#[apply(builtin!)]
#[defmspec("$LSUM")]
fn lsum(form: &Value) -> Res {
    let Some([term, variable, items]) = form.cdr().to_array() else {
        return Err(merror!("lsum: expected 3 arguments; found: ~M", form.arg_count()));
    };
    let (index, items) = (checked_index(symbol!("$LSUM"), &variable)?, meval(&items)?);
    if items.is_mlist() {
        collect(sym::SUM, &term, index, items.args().map(Ok), false)
    } else {
        take(symbol!("%LSUM"), &[simplify(&term)?, index.into(), items])
    }
}
