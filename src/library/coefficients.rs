//! The powers of a part that an expression shows, and their coefficients: `coeff`, `hipow` and `lopow`.

use crate::expr::{alike1, canonical_order, merge_sort, mlist, power_parts, with_args};
use crate::lisp::{Res, Value, apply, builtin, call, checkpoint, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::{addn, muln, power, simplify, take};

/// What a term must have among its factors to count.
enum Wanted {
    Factor(Value),
    NoPowerOf(Value),
}

impl Wanted {
    fn coefficient(&self, e: &Value) -> Res {
        checkpoint()?;
        let e = general_form(e.clone())?;
        let (Wanted::Factor(part) | Wanted::NoPowerOf(part)) = self;
        match e.op() {
            _ if alike1(&e, part) => Ok(i32::from(matches!(self, Wanted::Factor(_))).into()),
            Some(sym::MLIST | sym::MATRIX | sym::MEQUAL) => {
                simplify(&with_args(&e, e.args().map(|element| self.coefficient(&element)).collect::<Res>()?))
            }
            Some(sym::MPLUS) => {
                let terms = e.args().filter_map(|term| self.in_term(&term).transpose());
                addn(&terms.collect::<Res<Vec<_>>>()?)
            }
            _ => Ok(self.in_term(&e)?.unwrap_or(Value::int(0))),
        }
    }

    fn in_term(&self, term: &Value) -> Res<Option<Value>> {
        let is_product = term.is_op(sym::MTIMES);
        match self {
            Wanted::Factor(wanted) if alike1(term, wanted) => Ok(Some(Value::int(1))),
            Wanted::Factor(wanted) if is_product && term.peek_args().any(|factor| alike1(factor, wanted)) => {
                muln(&term.args().filter(|factor| !alike1(factor, wanted)).collect::<Vec<_>>()).map(Some)
            }
            Wanted::Factor(_) => Ok(None),
            Wanted::NoPowerOf(base) => {
                let is_power = |e: &Value| alike1(e, base) || power_parts(e).is_some_and(|(b, _)| alike1(b, base));
                Ok((!(is_power(term) || is_product && term.peek_args().any(is_power))).then(|| term.clone()))
            }
        }
    }
}

/// `coeff(expr, x)`, `coeff(expr, x, n)`
/// The coefficient of `x^n` in `expr` as it is written; nothing is expanded. `n` is 1 unless given.
/// Example: [coeff(a*x^2 + b*x + c, x, 2), coeff(a*x^2 + b*x + c, x, 0)] => [a,c]
#[apply(builtin!)]
#[defun("$COEFF", "COEFF")]
fn coeff(e: &Value, x: &Value, exponent: Option<&Value>) -> Res {
    if e.is_op(sym::MRAT) {
        return call(symbol!("RATCOEF"), &[e.clone(), x.clone(), exponent.cloned().unwrap_or(Value::int(1))]);
    }
    let x = general_form(x.clone())?;
    let wanted = match exponent.cloned().map(general_form).transpose()? {
        None => Wanted::Factor(x),
        Some(n) if n.is_int(0) => Wanted::NoPowerOf(x),
        Some(n) => Wanted::Factor(power(&x, &n)?),
    };
    wanted.coefficient(e)
}

/// Adds the exponents of `x` in `e` to `found`. A term that is free of `x` has the exponent 0.
fn collect_exponents(e: &Value, x: &Value, found: &mut Vec<Value>) -> Res<()> {
    checkpoint()?;
    let e = general_form(e.clone())?;
    match power_parts(&e) {
        _ if alike1(&e, x) => found.push(Value::int(1)),
        Some((base, exponent)) if alike1(base, x) => found.push(exponent.clone()),
        _ if e.is_number() => {}
        _ => {
            let (at_start, mut has_free_part) = (found.len(), false);
            for part in e.args() {
                let known = found.len();
                collect_exponents(&part, x, found)?;
                has_free_part |= found.len() == known;
            }
            if has_free_part && found.len() > at_start && e.is_op(sym::MPLUS) {
                found.push(Value::int(0));
            }
        }
    }
    Ok(())
}

/// The distinct exponents of `x` in `e`, in the canonical order.
fn exponents(e: &Value, x: &Value) -> Res<Vec<Value>> {
    let mut found = Vec::new();
    collect_exponents(e, &general_form(x.clone())?, &mut found)?;
    merge_sort(&mut found, &canonical_order);
    found.dedup_by(|a, b| alike1(a, b));
    Ok(if found.is_empty() { vec![Value::int(0)] } else { found })
}

/// `hipow(expr, x)`
/// The highest exponent of `x` that is written in `expr`; 0 if there is none.
/// Example: hipow(x^3*y + x, x) => 3
#[apply(builtin!)]
#[defun("$HIPOW")]
fn hipow(e: &Value, x: &Value) -> Res {
    take(symbol!("$MAX"), &exponents(e, x)?)
}

/// `lopow(expr, x)`
/// The lowest exponent of `x` that is written in `expr`. A term without `x` has the exponent 0.
/// Example: lopow(x^3 + a/x^2, x) => -2
#[apply(builtin!)]
#[defun("$LOPOW")]
fn lopow(e: &Value, x: &Value) -> Res {
    take(symbol!("$MIN"), &exponents(e, x)?)
}

/// `powers(expr, x)`
/// The list of the exponents of `x` that are written in `expr`.
/// Example: powers(x^3 + a*x + 1, x) => [0,1,3]
#[apply(builtin!)]
#[defun("$POWERS")]
fn powers(e: &Value, x: &Value) -> Res {
    Ok(mlist(exponents(e, x)?))
}
