//! From the internal form of an expression to the form that is displayed, one level at a time:
//! differences, quotients, square roots and the order of terms.

use rug::Integer;

use crate::expr::form;
use crate::lisp::data::Complex;
use crate::lisp::{ListBuilder, Res, Symbol, Value, apply, builtin, call, checkpoint, cons, defvar, list, sym, symbol};

defvar! {
    /// When true, sums are shown from the lowest power to the highest.
    /// Example: block([powerdisp: true], string(x^2 + x + 1)) => "1+x+x^2"
    "$POWERDISP" = "nil";
    /// When true, a negative power is shown as a quotient.
    /// Example: block([exptdispflag: false], string(1/x)) => "x^-1"
    "$EXPTDISPFLAG" = "t";
    /// When true, the power 1/2 is shown as `sqrt`.
    /// Example: block([sqrtdispflag: false], string(sqrt(x))) => "x^(1/2)"
    "$SQRTDISPFLAG" = "t";
    /// When true, a rational coefficient is shown as a factor of its own.
    /// Example: block([pfeformat: true], string(x/2)) => "(1/2)*x"
    "$PFEFORMAT" = "nil";
    /// When true, a negative power of `%e` is shown as a quotient.
    /// Example: block([%edispflag: true], string(%e^-x)) => "1/%e^x"
    "$%EDISPFLAG" = "nil";
    /// When true, a sum of two terms is shown with the positive one first.
    /// Example: block([negsumdispflag: false], first(x - y)) => -y
    "$NEGSUMDISPFLAG" = "t";
}

/// The top level of `expression` as it is displayed. A call without flags is taken to be in that form already.
#[apply(builtin!)]
#[defun("NFORMAT")]
pub fn nformat(expression: &Value) -> Res {
    let Some(op) = expression.op() else {
        if let Some(number) = lisp_number(expression) {
            return nformat(&number?);
        }
        return Ok(negated_atom(expression).map_or_else(|| expression.clone(), minus));
    };
    match op {
        sym::RAT => Ok(match negated_atom(&expression.arg(0)) {
            Some(numerator) => minus(form(sym::RAT, list![numerator, expression.arg(1)])),
            None => form(sym::RAT, expression.cdr()),
        }),
        sym::BIGFLOAT => Ok(match negated_atom(&expression.arg(0)) {
            Some(mantissa) => minus(list![expression.car(), mantissa, expression.arg(1)]),
            None => expression.clone(),
        }),
        sym::MRAT | sym::MPOIS => {
            checkpoint()?;
            nformat(&call(symbol!("DISPLAYED-FORM"), std::slice::from_ref(expression))?)
        }
        sym::MPLUS if is_flagged(expression) => format_sum(expression),
        sym::MTIMES if is_flagged(expression) => format_product(expression),
        sym::MEXPT if is_flagged(expression) => format_power(expression),
        _ => Ok(expression.clone()),
    }
}

/// Every level of `expression` as it is displayed.
#[apply(builtin!)]
#[defun("NFORMAT-ALL")]
pub fn nformat_all(expression: &Value) -> Res {
    checkpoint()?;
    let top = nformat(expression)?;
    if matches!(top.op(), None | Some(sym::BIGFLOAT)) {
        return Ok(top);
    }
    let header = top.car().iter().filter(|flag| !flag.is(sym::SIMP)).collect();
    Ok(cons(header, top.args().map(|arg| nformat_all(&arg)).collect::<Res>()?))
}

/// Whether the header has a flag that says that the arguments are in the simplifier's order.
fn is_flagged(expression: &Value) -> bool {
    let is_known = |flag: &Value| {
        matches!(flag.as_symbol(), Some(sym::SIMP | sym::RATSIMP | sym::TRUNC)) || flag.is(symbol!("FACTORED"))
    };
    expression.car().peek_iter().skip(1).any(is_known)
}

/// The expression that a Lisp ratio or complex number stands for.
fn lisp_number(atom: &Value) -> Option<Res> {
    (atom.as_ratio().is_some() || atom.downcast::<Complex>().is_some())
        .then(|| call(symbol!("EXPRESSION-OF-LISP-NUMBER"), std::slice::from_ref(atom)))
}

fn minus(operand: Value) -> Value {
    form(sym::MMINUS, list![operand])
}

/// The magnitude of a negative integer or float.
fn negated_atom(atom: &Value) -> Option<Value> {
    if let Some(n) = atom.as_fixnum() {
        return (n < 0).then(|| (-n).into());
    }
    match atom.as_float() {
        Some(x) => (x.is_sign_negative() && !x.is_nan()).then(|| (-x).into()),
        None => atom.as_bignum().filter(|n| n.is_negative()).map(|n| Integer::from(-n).into()),
    }
}

fn format_sum(sum: &Value) -> Res {
    checkpoint()?;
    let mut terms = sum.args().map(|term| nformat(&term)).collect::<Res<Vec<_>>>()?;
    if sum.has_flag(sym::TRUNC) {
        return Ok(cons(list![sym::MPLUS, sym::TRUNC], terms.into()));
    } else if sum.has_flag(symbol!("CF")) {
        return Ok(form(sym::MPLUS, terms.into()));
    }
    // A sum that comes straight from a rational expression holds its highest power first.
    let is_descending = sum.has_flag(sym::RATSIMP) && !sum.is_simp();
    let ascending = symbol!("$POWERDISP").is_set();
    if ascending == is_descending {
        terms.reverse();
    }
    if let [first, second] = terms.as_mut_slice() {
        let leads_with_minus = first.is_op(sym::MMINUS) && !second.is_op(sym::MMINUS);
        if leads_with_minus && !ascending && !is_descending && symbol!("$NEGSUMDISPFLAG").is_set() {
            std::mem::swap(first, second);
        }
    }
    Ok(form(sym::MPLUS, terms.into()))
}

fn format_product(product: &Value) -> Res {
    checkpoint()?;
    let (mut above, mut below) = (ListBuilder::new(), ListBuilder::new());
    let mut negative = false;
    for factor in product.args() {
        let mut factor = nformat(&factor)?;
        if factor.is_op(sym::MMINUS) {
            negative = !negative;
            factor = factor.arg(0);
            if factor.is_int(1) {
                continue;
            }
        }
        if factor.is_op(sym::MQUOTIENT) || (factor.is_op(sym::RAT) && !symbol!("$PFEFORMAT").is_set()) {
            if !factor.arg(0).is_int(1) {
                above.push(factor.arg(0));
            }
            below.push(factor.arg(1));
        } else {
            above.push(factor);
        }
    }
    let mut result = joined(sym::MTIMES, above.finish());
    if !below.is_empty() {
        result = form(sym::MQUOTIENT, list![result, joined(sym::MTIMES, below.finish())]);
    }
    Ok(if negative { minus(result) } else { result })
}

fn joined(op: Symbol, factors: Value) -> Value {
    match factors.uncons() {
        None => Value::int(1),
        Some((only, rest)) if rest.is_nil() => only,
        Some(_) => form(op, factors),
    }
}

fn is_half(exponent: &Value, numerator: i32) -> bool {
    exponent.args_of(sym::RAT).is_some_and(|[above, below]| above.is_int(numerator) && below.is_int(2))
}

fn format_power(power: &Value) -> Res {
    let Some([base, exponent]) = power.args_of(sym::MEXPT) else { return Ok(power.clone()) };
    let reciprocal = |below: Value| form(sym::MQUOTIENT, list![1, below]);
    if exponent.is_op(sym::RAT) && symbol!("$SQRTDISPFLAG").is_set() {
        if is_half(&exponent, 1) {
            return Ok(form(sym::SQRT, list![base]));
        }
        if is_half(&exponent, -1) {
            return Ok(reciprocal(form(sym::SQRT, list![base])));
        }
    }
    let as_quotient = if base.is(sym::E) { symbol!("$%EDISPFLAG") } else { symbol!("$EXPTDISPFLAG") };
    if as_quotient.is_set() {
        checkpoint()?;
        if let Some([size]) = nformat(&exponent)?.args_of(sym::MMINUS) {
            return Ok(reciprocal(if size.is_int(1) { base } else { form(sym::MEXPT, list![base, size]) }));
        }
    }
    Ok(form(sym::MEXPT, power.cdr()))
}
