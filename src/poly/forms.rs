//! Rational expressions as values: `rat`, the way back, their parts, and their arithmetic.

use smallvec::SmallVec;

use super::Domain;
use super::kernels::Kernels;
use super::literal::Literal;
use super::simplification::ratexpand;
use crate::expr::{alike1, form, mlist, with_args};
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, checkpoint, cons, defvar, list, on_startup, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::{simplifya, take};

defvar! {
    /// The list of the kernels that rank above all others in rational expressions.
    "$RATVARS" = "((mlist simp))";
    /// Has no effect: each computation orders its kernels afresh.
    "$RATVARSWITCH" = "t";
}

fn install_properties() {
    symbol!("MODULUS").before_bundle(|name| name.put(sym::ASSIGN, symbol!("CHECK-MODULUS").into()));
    symbol!("$RATVARS").before_bundle(|name| name.put(sym::ASSIGN, symbol!("CHECK-RATVARS").into()));
    sym::MRAT.before_bundle(|op| op.put(symbol!("GENERAL-FORM"), symbol!("$RATDISREP").into()));
}
on_startup!(install_properties);

/// Whether `e` is a list, a matrix or a relation, whose parts are converted one by one.
#[apply(builtin!)]
#[defun("RATIONAL-CONTAINER-P")]
pub fn is_container(e: &Value) -> bool {
    use sym::{MATRIX, MEQUAL, MGEQP, MGREATERP, MLEQP, MLESSP, MLIST, MNOTEQUAL, SET};
    matches!(e.op(), Some(MLIST | MATRIX | SET | MEQUAL | MNOTEQUAL | MLESSP | MLEQP | MGREATERP | MGEQP))
}

/// The simplified call `e` with `convert` applied to its arguments; `e` itself if none changes.
pub fn map_arguments(e: &Value, mut convert: impl FnMut(&Value) -> Res) -> Res {
    checkpoint()?;
    let converted = e.args().map(|argument| convert(&argument)).collect::<Res<SmallVec<[Value; 8]>>>()?;
    if e.peek_args().eq(&converted) { Ok(e.clone()) } else { simplifya(&with_args(e, converted[..].into()), true) }
}

/// `rat(expr)`, `rat(expr, x_1, …, x_n)`
/// `expr` in rational form: a quotient of polynomials without a common factor, whose main variable is
/// `x_n`. Floats become fractions. Sums, products and integer powers of the result stay in this form.
/// Example: rat((x + y)^2/(2*x + 2*y)) => (y+x)/2
/// Example: rat(x + 1)^2 => x^2+2*x+1
#[apply(builtin!)]
#[defun("$RAT", "RATF")]
pub fn rat(e: &Value, main: &[Value]) -> Res {
    if is_container(e) {
        return map_arguments(e, |part| rat(part, main));
    }
    let domain = Domain::with_main(std::slice::from_ref(e), main)?;
    domain.mrat(&domain.fraction(e)?)
}

/// `ratp(expr)`
/// Whether `expr` is in rational form.
/// Example: [ratp(rat(x)), ratp(x)] => [true,false]
#[apply(builtin!)]
#[defun("$RATP")]
fn ratp(e: &Value) -> bool {
    e.is_op(sym::MRAT)
}

/// `ratdisrep(expr)`
/// `expr` in the general form, if it is in rational form; so too for the parts of a list, matrix or equation.
/// Example: ratdisrep(rat(x + 1))^2 => (x+1)^2
#[apply(builtin!)]
#[defun("$RATDISREP")]
fn ratdisrep(e: &Value) -> Res {
    match e.op() {
        Some(sym::MRAT) if symbol!("$RATEXPAND").is_set() && Literal::of(e)?.is_plain() => ratexpand(e),
        Some(sym::MRAT) => Literal::of(e)?.general(),
        _ if is_container(e) => map_arguments(e, ratdisrep),
        _ => Ok(e.clone()),
    }
}

/// The unsimplified expression that shows a special representation.
#[apply(builtin!)]
#[defun("DISPLAYED-FORM")]
fn displayed_form(e: Value) -> Res {
    if e.is_op(sym::MRAT) && !symbol!("$RATEXPAND").is_set() { Literal::of(&e)?.displayed() } else { general_form(e) }
}

/// `totaldisrep(expr)`
/// `expr` with every part that is in rational form in the general form.
/// Example: ratp(first(totaldisrep([rat(x)]))) => false
#[apply(builtin!)]
#[defun("$TOTALDISREP")]
fn totaldisrep(e: &Value) -> Res {
    match e.op() {
        None | Some(sym::RAT | sym::BIGFLOAT | sym::MPOIS) => Ok(e.clone()),
        Some(sym::MRAT) => ratdisrep(e),
        Some(_) => map_arguments(e, totaldisrep),
    }
}

fn rational_part(e: &Value, select: fn(Literal) -> Value) -> Res {
    if is_container(e) {
        return map_arguments(e, |part| rational_part(part, select));
    }
    let e = if ratp(e) { e.clone() } else { rat(e, &[])? };
    Ok(cons(e.car(), cons(select(Literal::of(&e)?), Value::int(1))))
}

/// `ratnumer(expr)`
/// The numerator of `rat(expr)`, in rational form.
/// Example: ratnumer(1/x + 1/y) => y+x
#[apply(builtin!)]
#[defun("$RATNUMER")]
fn ratnumer(e: &Value) -> Res {
    rational_part(e, |literal| literal.numerator)
}

/// `ratdenom(expr)`
/// The denominator of `rat(expr)`, in rational form.
/// Example: ratdenom(1/x + 1/y) => x*y
#[apply(builtin!)]
#[defun("$RATDENOM")]
fn ratdenom(e: &Value) -> Res {
    rational_part(e, |literal| literal.denominator)
}

/// `ratvars(x_1, …, x_n)`
/// Ranks these kernels above all others in rational expressions, with `x_n` as the main one.
/// The variable `ratvars` holds their list.
/// Example: (ratvars(y, x), ratsimp((x + 1)*(y + 1))) => x*(y+1)+y+1
#[apply(builtin!)]
#[defun("$RATVARS")]
fn ratvars(variables: &[Value]) -> Res {
    let listed = mlist(variables.iter().cloned().map(general_form).collect::<Res<Vec<_>>>()?);
    symbol!("$RATVARS").set_value(listed.clone());
    Ok(listed)
}

/// `showratvars(expr)`
/// The list of the kernels of `expr` in rational form, with the main one last.
/// Example: showratvars(y^2 + sin(x)/%e^(2*x)) => [%e^x,sin(x),y]
#[apply(builtin!)]
#[defun("$SHOWRATVARS")]
fn showratvars(e: &Value) -> Res {
    let ranked = if ratp(e) { Literal::of(e)?.kernels } else { SmallVec::new() };
    let mut present = Kernels::default();
    present.scan(&general_form(e.clone())?)?;
    let domain = Domain::with_main(present.items(), &ranked)?;
    let is_shown = |kernel: &&Value| !kernel.is_number() && present.position(kernel).is_some();
    Ok(mlist(domain.kernels().iter().rev().filter(is_shown).cloned()))
}

/// The derivative of `e` by the kernel `x` in rational form; NIL if another kernel contains `x`.
#[apply(builtin!)]
#[defun("RATIONAL-DERIVATIVE")]
fn rational_derivative(e: &Value, x: &Value) -> Res<Option<Value>> {
    let domain = Domain::covering(&[e.clone(), x.clone()])?;
    let variable = domain.index_of(x).filter(|_| domain.kernels_containing(x).next().is_none());
    variable.map(|variable| domain.mrat(&domain.fraction(e)?.derivative(variable)?)).transpose()
}

/// The sum, product or power of simplified `operands`, of which some are in rational form.
#[apply(builtin!)]
#[defun("RATIONAL-ARITHMETIC")]
fn rational_arithmetic(op: Symbol, operands: &Value) -> Res {
    let general = || operands.iter().map(general_form).collect::<Res<Vec<_>>>();
    if op == sym::MEXPT {
        let (base, exponent) = (operands.car(), general_form(operands.nth(1))?);
        let is_zero = ratp(&base) && base.cdr().car().is_int(0);
        if !ratp(&base) || exponent.as_fixnum().is_none_or(|count| is_zero && count == 0) {
            return take(op, &general()?);
        }
        return rat(&form(op, list![base, exponent]), &[]);
    }
    if operands.iter().any(|operand| is_container(&operand)) {
        return take(op, &general()?);
    }
    rat(&form(op, operands.clone()), &[])
}

/// The value of an `MRAT`: itself, unless one of its kernels has another value.
#[apply(builtin!)]
#[defun("EVALUATE-RATIONAL-FORM")]
fn evaluate_rational_form(e: &Value) -> Res {
    let meval = |e: Value| call(symbol!("MEVAL"), &[e]);
    for kernel in Literal::of(e)?.kernels {
        if !alike1(&meval(kernel.clone())?, &kernel) {
            return rat(&meval(ratdisrep(e)?)?, &[]);
        }
    }
    Ok(e.clone())
}
