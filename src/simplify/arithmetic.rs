//! The ways into sums, products and powers, from Rust, from Lisp and from `simplifya`.
//!
//! These go straight to the algorithms while the operator has its standard simplifier and the
//! operands are plain. Lists, matrices and equations go to `list-arithmetic`.

use super::dispatch::{Arguments, simplify, simplifya};
use super::numbers::{add_numbers, divide_numbers, float_if_asked, fraction, multiply_numbers};
use super::power::power_of;
use super::predicates::is_bag;
use super::product::product_of;
use super::sum::sum_of;
use crate::expr::{form, merror};
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, checkpoint, defvar, list, on_startup, sym, symbol};

defvar! {
    /// While this is true, -1 times a sum is multiplied out.
    /// Example: block([negdistrib: false], -(a + b)) => -(b+a)
    "$NEGDISTRIB" = "t";
}

const ARITHMETIC_OPERATORS: [Symbol; 9] =
    [sym::MPLUS, sym::MTIMES, sym::MEXPT, sym::MQUOTIENT, sym::MMINUS, sym::MUNARYPLUS, sym::RAT, sym::SQRT, sym::EXP];

/// The name of the built-in simplifier of an arithmetic operator.
#[inline]
pub(super) fn standard_simplifier(op: Symbol) -> Option<Symbol> {
    Some(match op {
        sym::MPLUS => sym::SIMPLUS,
        sym::MTIMES => sym::SIMPTIMES,
        sym::MEXPT => sym::SIMPEXPT,
        sym::MQUOTIENT | sym::MMINUS | sym::MUNARYPLUS | sym::RAT | sym::SQRT | sym::EXP => sym::SIMPLIFY_ARITHMETIC,
        _ => return None,
    })
}

fn install_simplifiers() {
    for op in ARITHMETIC_OPERATORS {
        op.before_bundle(|op| op.put(sym::OPERATORS, standard_simplifier(op).into()));
    }
}
on_startup!(install_simplifiers);

/// Whether simplification is on, and `op` is an arithmetic operator with its built-in simplifier.
#[inline]
pub fn is_standard(op: Symbol) -> bool {
    standard_simplifier(op).is_some_and(|name| op.get(sym::OPERATORS).is_some_and(|simplifier| simplifier.is(name)))
        && sym::OPTION_SIMP.is_set()
}

/// The sum, product or power of simplified arguments, by the built-in rules.
#[inline]
fn combine(op: Symbol, args: &[Value]) -> Res {
    if args.iter().any(is_bag) {
        let result = call(symbol!("LIST-ARITHMETIC"), &[op.into(), args.into()])?;
        if result.is_true() {
            return Ok(result);
        }
    }
    if args.iter().any(|arg| arg.is_op(sym::MRAT)) {
        return call(symbol!("RATIONAL-ARITHMETIC"), &[op.into(), args.into()]);
    }
    checkpoint()?;
    match (op, args) {
        (sym::MPLUS, _) => sum_of(args),
        (sym::MTIMES, _) => product_of(args),
        (_, [base, exponent]) if exponent.is_cons() && symbol!("$RATSIMPEXPONS").is_set() => {
            power_of(base, &call(symbol!("$RATSIMP"), std::slice::from_ref(exponent))?)
        }
        (_, [base, exponent]) => power_of(base, exponent),
        _ => Err(merror!("\"^\": expected 2 arguments, got ~M.", args.len())),
    }
}

#[inline]
fn operate(op: Symbol, args: &[Value]) -> Res {
    if args.iter().any(|arg| arg.is_cons() && !arg.is_simp()) {
        return simplify(&form(op, args.into()));
    }
    if is_standard(op) { combine(op, args) } else { simplifya(&form(op, args.into()), true) }
}

/// The simplified sum.
#[apply(builtin!)]
#[defun("ADD", "ADD*", "M+", "M+T")]
pub fn addn(terms: &[Value]) -> Res {
    match terms {
        [a, b] if a.is_number() && b.is_number() && is_standard(sym::MPLUS) => add_numbers(&reduced(a)?, &reduced(b)?),
        _ => operate(sym::MPLUS, terms),
    }
}

/// The simplified product.
#[apply(builtin!)]
#[defun("MUL", "MUL*", "M*", "M*T")]
pub fn muln(factors: &[Value]) -> Res {
    match factors {
        [a, b] if a.is_number() && b.is_number() && is_standard(sym::MTIMES) => {
            multiply_numbers(&reduced(a)?, &reduced(b)?)
        }
        _ => operate(sym::MTIMES, factors),
    }
}

/// The simplified sum of a Lisp list of terms, whether or not they are simplified.
#[apply(builtin!)]
#[defun("ADDN")]
fn add_list(terms: &Value, _simplified: Option<bool>) -> Res {
    addn(&terms.to_vec())
}

/// The simplified product of a Lisp list of factors, whether or not they are simplified.
#[apply(builtin!)]
#[defun("MULN")]
fn multiply_list(factors: &Value, _simplified: Option<bool>) -> Res {
    muln(&factors.to_vec())
}

/// `number`, in lowest terms even if Lisp code wrote it by hand.
#[inline]
fn reduced(number: &Value) -> Res {
    if number.is_cons() && !number.is_simp() { simplify(number) } else { Ok(number.clone()) }
}

/// `a + b`, simplified.
#[apply(builtin!)]
#[defun("ADD2", "ADD2*")]
#[inline]
pub fn add(a: &Value, b: &Value) -> Res {
    addn(&[a.clone(), b.clone()])
}

/// `a*b`, simplified.
#[apply(builtin!)]
#[defun("MUL2", "MUL2*")]
#[inline]
pub fn mul(a: &Value, b: &Value) -> Res {
    muln(&[a.clone(), b.clone()])
}

/// `base^exponent`, simplified.
#[apply(builtin!)]
#[defun("POWER", "POWER*", "M^", "M^T")]
pub fn power(base: &Value, exponent: &Value) -> Res {
    operate(sym::MEXPT, &[base.clone(), exponent.clone()])
}

/// `-a`, simplified.
#[apply(builtin!)]
#[defun("NEG")]
pub fn neg(a: &Value) -> Res {
    mul(&Value::int(-1), a)
}

/// `a - b`, simplified.
#[apply(builtin!)]
#[defun("SUB", "SUB*")]
pub fn sub(a: &Value, b: &Value) -> Res {
    add(a, &neg(b)?)
}

/// `a/b`, simplified.
#[apply(builtin!)]
#[defun("DIV", "DIV*")]
pub fn div(a: &Value, b: &Value) -> Res {
    if a.is_number() && b.is_number() && sym::OPTION_SIMP.is_set() {
        return float_if_asked(divide_numbers(&reduced(a)?, &reduced(b)?)?);
    }
    let inverse = power(b, &Value::int(-1))?;
    if a.is_int(1) { Ok(inverse) } else { mul(a, &inverse) }
}

/// The built-in simplifier of the arithmetic operator `op`.
pub(super) fn simplify_arithmetic(op: Symbol, expr: &Value, args_simplified: bool) -> Res {
    let mut args = Arguments::new();
    for arg in expr.args() {
        args.push(if args_simplified && (!arg.is_cons() || arg.is_simp()) { arg } else { simplify(&arg)? });
    }
    apply_arithmetic(op, &args)
}

/// The arithmetic operator `op` on simplified arguments, by the built-in rules.
pub(super) fn apply_arithmetic(op: Symbol, args: &[Value]) -> Res {
    match (op, args) {
        (sym::MPLUS | sym::MTIMES | sym::MEXPT, _) => combine(op, args),
        (sym::MQUOTIENT | sym::RAT, [a, b]) => div(a, b),
        (sym::MMINUS, []) => Ok(Value::int(0)),
        (sym::MMINUS, [a]) => neg(a),
        (sym::MMINUS, [a, others @ ..]) => others.iter().try_fold(a.clone(), |rest, other| sub(&rest, other)),
        (sym::MUNARYPLUS, [a]) => Ok(a.clone()),
        (sym::SQRT, [a]) => power(a, &float_if_asked(fraction(1, 2))?),
        (sym::EXP, [a]) => power(&sym::E.into(), a),
        _ => {
            let count = Value::int(if matches!(op, sym::MQUOTIENT | sym::RAT) { 2 } else { 1 });
            call(symbol!("ARGUMENT-COUNT-ERROR"), &list![op, count.clone(), count, args].to_vec())
        }
    }
}

/// The simplifier of sums.
#[apply(builtin!)]
#[defun("SIMPLUS")]
fn simplus(expr: &Value, _unit: &Value, args_simplified: bool) -> Res {
    simplify_arithmetic(sym::MPLUS, expr, args_simplified)
}

/// The simplifier of products.
#[apply(builtin!)]
#[defun("SIMPTIMES")]
fn simptimes(expr: &Value, _unit: &Value, args_simplified: bool) -> Res {
    simplify_arithmetic(sym::MTIMES, expr, args_simplified)
}

/// The simplifier of powers, and of the operators that are rewritten as sums, products and powers.
#[apply(builtin!)]
#[defun("SIMPEXPT", "SIMPLIFY-ARITHMETIC")]
fn simplify_by_head(expr: &Value, _unit: &Value, args_simplified: bool) -> Res {
    expr.op().map_or_else(|| Ok(expr.clone()), |op| simplify_arithmetic(op, expr, args_simplified))
}
