//! Conversion of the numbers in an expression: `float`, `bfloat` and `rationalize`.

use crate::expr::{View, merror, mget, mput, mtell, with_args};
use crate::lisp::{
    Items, Res, Symbol, T, Value, apply, builtin, checkpoint, defvar, on_startup, sym, symbol, with_stack,
};
use crate::simplify::bigfloat::{constant, from_float, precision_bits, to_float_with};
use crate::simplify::inexact::{Precision, complex_parts};
use crate::simplify::math_function::general_form;
use crate::simplify::numbers::{from_rational, to_f64};
use crate::simplify::rounding::exact_value;
use crate::simplify::{addn, certified, mul, muln, power, simplify};

on_startup!(declare_constants);

fn declare_constants() {
    use std::f64::consts::{E, PI};
    for (name, value) in [(sym::PI, PI), (sym::E, E), (sym::PHI, 1.618_033_988_749_895), (sym::EULER_GAMMA, EULER)] {
        name.before_bundle(|name| mput(name, sym::NUMER, value.into()));
    }
    let constants = [sym::PI, sym::E, sym::PHI, sym::EULER_GAMMA, sym::I];
    for name in constants.into_iter().chain([sym::INF, sym::MINF, sym::INFINITY, sym::UND, sym::IND]) {
        name.before_bundle(|name| name.put(sym::SYSCONST, T));
    }
}

const EULER: f64 = 0.577_215_664_901_532_9;

/// `e` with `convert` applied to its arguments. Subscripts, the orders of derivatives, the bounds
/// of sums and the bodies of functions stay as they are.
fn convert_arguments(e: &Value, mut convert: impl FnMut(&Value) -> Res) -> Res {
    let converted = match e.op() {
        None | Some(sym::LAMBDA) => return Ok(e.clone()),
        _ if e.is_subscripted() => return Ok(e.clone()),
        Some(sym::DERIVATIVE | sym::SUM | sym::PRODUCT) => 1,
        _ => usize::MAX,
    };
    checkpoint()?;
    let arguments = e.args().enumerate().map(|(index, part)| if index < converted { convert(&part) } else { Ok(part) });
    simplify(&with_args(e, arguments.collect::<Res>()?))
}

defvar! {
    /// While this is false, `bfloat` prints a note when it converts a float; at first true.
    /// Example: float2bf => true
    "$FLOAT2BF" = "t";
}

fn approximate_number(precision: Precision, number: &Value) -> Res {
    if precision == Precision::Bigfloat && number.as_float().is_some() && !symbol!("$FLOAT2BF").is_set() {
        mtell("bfloat: converting float ~M to bigfloat.~%", std::slice::from_ref(number))?;
    }
    let converted = match precision {
        Precision::Float => to_f64(number).filter(|x| x.is_finite() || number.as_float().is_some()).map(Value::from),
        Precision::Bigfloat => to_float_with(number, precision_bits()).map(|x| from_float(&x)).transpose()?,
    };
    converted.ok_or_else(|| merror!("float: floating point overflow converting ~M", number))
}

fn approximate_symbol(precision: Precision, name: Symbol) -> Res {
    if precision == Precision::Bigfloat
        && let Some(value) = constant(name, precision_bits())
    {
        return from_float(&value);
    }
    mget(name, sym::NUMER).filter(Value::is_number).map_or(Ok(name.into()), |x| approximate_number(precision, &x))
}

/// An exponent stays exact unless the whole power becomes a number.
fn approximate_power(precision: Precision, base: &Value, exponent: &Value) -> Res {
    let number = if exponent.is_rational() { exponent.clone() } else { approximate(precision, exponent)? };
    let is_numeric = complex_parts(&number).is_some();
    if base.is(sym::E) && (is_numeric || precision == Precision::Bigfloat) {
        let exponent = match complex_parts(&number) {
            Some(_) if number.is(sym::I) => mul(&approximate_number(precision, &1.into())?, &number)?,
            Some(_) => approximate(precision, &number)?,
            None => exponent.clone(),
        };
        return power(base, &exponent);
    }
    let base = approximate(precision, base)?;
    power(&base, if is_numeric && complex_parts(&base).is_some() { &number } else { exponent })
}

fn approximate(precision: Precision, e: &Value) -> Res {
    let e = &general_form(e.clone())?;
    if e.is_number() {
        return approximate_number(precision, e);
    }
    if let Some(name) = e.as_symbol() {
        return approximate_symbol(precision, name);
    }
    checkpoint()?;
    // A sum, product or power that is not real keeps its shape, as in Maxima.
    let is_arithmetic = matches!(e.op(), Some(sym::MPLUS | sym::MTIMES | sym::MEXPT));
    if let Some(value) = certified::value(precision, e)?
        && (!is_arithmetic || value.imag().is_zero() || e.arg(0).is(sym::E) && e.is_op(sym::MEXPT))
    {
        return precision.complex(&value);
    }
    match e.view() {
        View::Power(base, exponent) => approximate_power(precision, &base, &exponent),
        View::Sum(terms) => approximate_parts(precision, terms, addn),
        View::Product(factors) => approximate_parts(precision, factors, muln),
        _ => convert_arguments(e, |part| approximate(precision, part)),
    }
}

fn mentions_imaginary_unit(e: &Value) -> bool {
    e.is(sym::I) || with_stack(|| e.peek_args().any(mentions_imaginary_unit))
}

/// The terms of a sum or the factors of a product. The real constants among them are evaluated
/// together, since they may cancel.
fn approximate_parts(precision: Precision, parts: Items, combine: fn(&[Value]) -> Res) -> Res {
    let (constants, mut others): (Vec<Value>, Vec<Value>) =
        parts.partition(|part| certified::is_exact_constant(part) && !mentions_imaginary_unit(part));
    let together = if constants.len() > 1 { certified::value(precision, &combine(&constants)?)? } else { None };
    match together.filter(|value| value.imag().is_zero()) {
        Some(value) => others.push(precision.complex(&value)?),
        None => others.extend(constants),
    }
    combine(&others.iter().map(|part| approximate(precision, part)).collect::<Res<Vec<Value>>>()?)
}

/// `float(expr)`
/// Converts the numbers and numeric constants in `expr` to floats. Every digit of an exact constant is right.
/// Example: float(%pi/4 + x/2) => 0.5*x+0.7853981633974483
#[apply(builtin!)]
#[defun("$FLOAT")]
fn float(e: &Value) -> Res {
    approximate(Precision::Float, e)
}

/// `bfloat(expr)`
/// Converts the numbers and numeric constants in `expr` to bigfloats of `fpprec` digits. Every digit of an
/// exact constant is right, except that one which vanishes to some 5,000 places more gives 0.0b0.
/// Example: block([fpprec: 30], bfloat(%pi)) => 3.14159265358979323846264338328b0
#[apply(builtin!)]
#[defun("$BFLOAT")]
fn bfloat(e: &Value) -> Res {
    approximate(Precision::Bigfloat, e)
}

/// `rationalize(expr)`
/// Replaces each float and bigfloat in `expr` with the fraction that it is exactly equal to.
/// Example: rationalize(0.75*x) => (3*x)/4
#[apply(builtin!)]
#[defun("$RATIONALIZE")]
fn rationalize(e: &Value) -> Res {
    if e.is_number() {
        return exact_value(e).map(from_rational).ok_or_else(|| merror!("rationalize: ~M is not finite.", e));
    }
    convert_arguments(&general_form(e.clone())?, rationalize)
}
