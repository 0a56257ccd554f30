//! The canonical order of expressions.
//!
//! Numbers come first. Other expressions are compared as products, the factors as sums, and the terms as
//! powers, each from its greatest part down. That leaves cores: atoms, calls, and exponentials (powers of
//! a constant whose exponent is no number).
//!
//! Atoms go: constants, scalars, strings, other symbols, main variables. A call ranks by its arguments and
//! then by its name. An exponential ranks by its exponent, against which a call counts as its logarithm.
//! Each step extends a total order lexicographically, so the whole is total.

use std::cell::RefCell;
use std::cmp::Ordering::{self, Equal, Greater, Less};

use rug::Rational;
use smallvec::SmallVec;

use super::equality::in_general_form;
use super::{alike1, invert_case, simp_form};
use crate::lisp::{Symbol, Value, apply, builtin, list, sym, symbol, with_stack};

/// Whether `a` comes after `b` in the canonical order.
#[apply(builtin!)]
#[defun("GREAT")]
#[inline]
pub fn great(a: &Value, b: &Value) -> bool {
    canonical_order(a, b) == Greater
}

/// Compares two simplified expressions. Only those that are alike are `Equal`.
#[inline]
pub fn canonical_order(a: &Value, b: &Value) -> Ordering {
    if a == b { Equal } else { order_distinct(a, b) }
}

fn order_distinct(a: &Value, b: &Value) -> Ordering {
    match (a.op(), b.op()) {
        (None, None) => order_atoms(a, b),
        (Some(sym::MRAT), _) if let Some(a) = in_general_form(a) => canonical_order(&a, b),
        (_, Some(sym::MRAT)) if let Some(b) = in_general_form(b) => canonical_order(a, &b),
        (Some(op), None) => with_stack(|| order_call_and_atom(a, op, b)),
        (None, Some(op)) => with_stack(|| order_call_and_atom(b, op, a)).reverse(),
        (Some(a_op), Some(b_op)) => with_stack(|| order_calls(a, a_op, b, b_op)),
    }
}

/// The classes of atoms, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Number,
    Constant,
    Scalar,
    String,
    /// With the rank that `orderless` or `ordergreat` gave it, or 0.
    Variable(i64),
    MainVariable,
    Opaque,
}

#[inline]
fn symbol_class(name: Symbol) -> Class {
    match name {
        sym::PI | sym::E | sym::I | sym::PHI | sym::EULER_GAMMA | sym::T => Class::Constant,
        sym::INF | sym::MINF | sym::INFINITY | sym::UND | sym::IND => Class::Constant,
        _ => name.get(sym::MPROPS).map_or(Class::Variable(0), |properties| declared_class(&properties.cdr())),
    }
}

fn declared_class(properties: &Value) -> Class {
    let declared = |key: Symbol| properties.getf(&key.into()).filter(Value::is_true);
    if declared(symbol!("$CONSTANT")).is_some() {
        Class::Constant
    } else if declared(symbol!("$SCALAR")).is_some() {
        Class::Scalar
    } else if declared(symbol!("$MAINVAR")).is_some() {
        Class::MainVariable
    } else {
        Class::Variable(declared(symbol!("ORDER-RANK")).and_then(|rank| rank.as_fixnum()).unwrap_or(0))
    }
}

#[inline]
fn class(atom: &Value) -> Class {
    match atom.as_symbol() {
        Some(name) => symbol_class(name),
        None if atom.is_number() => Class::Number,
        None if atom.is_string() => Class::String,
        None => Class::Opaque,
    }
}

/// Whether `expr` is an integer, a float or a constant symbol.
#[apply(builtin!)]
#[defun("MAXIMA-CONSTANTP")]
pub fn is_constant_atom(expr: &Value) -> bool {
    !expr.is_cons() && class(expr) <= Class::Constant
}

fn order_atoms(a: &Value, b: &Value) -> Ordering {
    if let (Some(x), Some(y)) = (a.as_fixnum(), b.as_fixnum()) {
        return x.cmp(&y);
    }
    let a_class = class(a);
    a_class.cmp(&class(b)).then_with(|| match a_class {
        Class::Number => order_numbers(a, b),
        Class::String => a.text().cmp(&b.text()),
        Class::Opaque if alike1(a, b) => Equal,
        _ => order_names(a, b),
    })
}

thread_local! {
    /// The first bytes of each interned symbol's name as it is ordered; 0 until it is needed.
    static NAME_PREFIXES: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

fn ordered_name(atom: &Value) -> String {
    atom.as_symbol().map_or_else(String::new, |name| invert_case(&name.name()))
}

#[cold]
fn compute_name_prefix(atom: &Value) -> u64 {
    let mut bytes = [0; 8];
    bytes.iter_mut().zip(ordered_name(atom).bytes()).for_each(|(slot, byte)| *slot = byte);
    u64::from_be_bytes(bytes)
}

#[inline]
fn name_prefix(atom: &Value) -> u64 {
    if atom.as_object().is_some() || !atom.is_symbol() {
        return compute_name_prefix(atom);
    }
    let index = atom.bits() >> 3;
    NAME_PREFIXES.with_borrow_mut(|prefixes| {
        if prefixes.len() <= index {
            prefixes.resize(index + 1, 0);
        }
        if prefixes[index] == 0 {
            prefixes[index] = compute_name_prefix(atom);
        }
        prefixes[index]
    })
}

fn order_names(a: &Value, b: &Value) -> Ordering {
    let by_prefix = name_prefix(a).cmp(&name_prefix(b));
    by_prefix.then_with(|| ordered_name(a).cmp(&ordered_name(b)).then(a.bits().cmp(&b.bits())))
}

/// The numerator and denominator of a rational number, if both are fixnums.
#[inline]
pub fn small_fraction(number: &Value) -> Option<(i64, i64)> {
    if let Some(integer) = number.as_fixnum() {
        return Some((integer, 1));
    }
    let mut parts = number.is_op(sym::RAT).then(|| number.peek_args())?;
    Some((parts.next()?.as_fixnum()?, parts.next()?.as_fixnum().filter(|&denominator| denominator > 0)?))
}

/// The exact value of an integer, a `RAT` or a finite float.
pub fn exact_value(number: &Value) -> Option<Rational> {
    if let Some([numerator, denominator]) = number.args_of(sym::RAT) {
        let denominator = denominator.as_integer().filter(|denominator| !denominator.is_zero())?;
        return Some(Rational::from((numerator.as_integer()?.into_owned(), denominator.into_owned())));
    }
    number.as_float().map_or_else(|| Some(number.as_integer()?.into_owned().into()), Rational::from_f64)
}

/// Orders integers, `RAT`s and floats by value; a float follows the exact number that it equals.
fn order_numbers(a: &Value, b: &Value) -> Ordering {
    if let (Some((p, q)), Some((r, s))) = (small_fraction(a), small_fraction(b)) {
        return (i128::from(p) * i128::from(s)).cmp(&(i128::from(r) * i128::from(q)));
    }
    match (a.as_float(), b.as_float()) {
        (Some(x), Some(y)) => (x + 0.0).total_cmp(&(y + 0.0)),
        (x, y) => exact_value(a).cmp(&exact_value(b)).then(x.is_some().cmp(&y.is_some())),
    }
}

fn order_bigfloats(a: &Value, b: &Value) -> Ordering {
    let (Some(x), Some(y)) =
        (a.arg(0).as_integer().map(|x| x.into_owned()), b.arg(0).as_integer().map(|y| y.into_owned()))
    else {
        return order_arguments(a, b);
    };
    let scales = canonical_order(&a.arg(1), &b.arg(1));
    let by_scale = if x.is_negative() { scales.reverse() } else { scales };
    let by_digits = || (x.clone() << y.significant_bits()).cmp(&(y.clone() << x.significant_bits()));
    x.cmp0().cmp(&y.cmp0()).then(by_scale).then_with(by_digits).then_with(|| x.cmp(&y))
}

/// The base and the exponent of a call of `MEXPT`, borrowed under the contract of [`Value::peek`].
#[inline]
pub fn power_parts(expr: &Value) -> Option<(&Value, &Value)> {
    let mut args = expr.is_op(sym::MEXPT).then(|| expr.peek_args())?;
    Some((args.next()?, args.next()?))
}

fn is_exponential((base, exponent): (&Value, &Value)) -> bool {
    !exponent.is_number() && is_constant_atom(base)
}

/// The core that decides the rank of `expr` before anything else does.
fn leading_core(mut expr: &Value) -> &Value {
    loop {
        let leader = match power_parts(expr) {
            Some(parts) => (!is_exponential(parts)).then_some(parts.0),
            None => expr.peek_args().last().filter(|_| matches!(expr.op(), Some(sym::MPLUS | sym::MTIMES))),
        };
        let Some(leader) = leader else { return expr };
        expr = leader;
    }
}

/// The arguments of a call, without the subscripted function of an `MQAPPLY`.
fn proper_arguments(call: &Value) -> impl Iterator<Item = &Value> {
    call.peek_args().skip(usize::from(call.is_op(sym::MQAPPLY)))
}

fn order_call_and_atom(call: &Value, op: Symbol, atom: &Value) -> Ordering {
    if atom.is_number() {
        return if op == sym::RAT { order_numbers(call, atom) } else { Greater };
    }
    if let Some((base, exponent)) = power_parts(call) {
        return if is_exponential((base, exponent)) {
            canonical_order(leading_core(exponent), atom).then(Greater)
        } else {
            canonical_order(base, atom).then_with(|| canonical_order(exponent, &Value::int(1)))
        };
    }
    match op {
        sym::RAT | sym::BIGFLOAT => Less,
        sym::MPLUS | sym::MTIMES => order_parts_and_one(&call.cdr(), atom, op),
        sym::DEL => Greater,
        _ if is_constant_atom(atom) => Greater,
        _ => proper_arguments(call).next().map_or(Less, |first| canonical_order(first, atom).then(Greater)),
    }
}

fn identity(op: Symbol) -> Value {
    Value::int(i32::from(op == sym::MTIMES))
}

/// Compares the terms or factors `parts` of a call of `op` with something that is no such call.
#[inline]
pub fn order_parts_and_one(parts: &Value, other: &Value, op: Symbol) -> Ordering {
    let (mut previous, mut last) = (None, None);
    for part in parts.peek_iter() {
        (previous, last) = (last, Some(part));
    }
    let by_previous = || previous.map_or(Greater, |part| canonical_order(part, &identity(op)).then(Greater));
    last.map_or(Less, |last| canonical_order(last, other).then_with(by_previous))
}

/// Compares the terms or factors of two calls of `op`, from the greatest down.
pub fn order_parts(a: &Value, b: &Value, op: Symbol) -> Ordering {
    let (a_length, b_length) = (a.length(), b.length());
    let (mut a, mut b) = (a.peek_iter(), b.peek_iter());
    let a_extra = a_length.checked_sub(b_length + 1).and_then(|skipped| a.nth(skipped));
    let b_extra = b_length.checked_sub(a_length + 1).and_then(|skipped| b.nth(skipped));
    let mut pairs = SmallVec::<[(&Value, &Value); 8]>::new();
    for pair in a.zip(b).filter(|(x, y)| x != y) {
        pairs.push(pair);
    }
    for (x, y) in pairs.iter().rev() {
        let order = order_distinct(x, y);
        if order != Equal {
            return order;
        }
    }
    match (a_extra, b_extra) {
        (Some(extra), _) => canonical_order(extra, &identity(op)).then(Greater),
        (_, Some(extra)) => canonical_order(&identity(op), extra).then(Less),
        _ => Equal,
    }
}

fn order_calls(a: &Value, a_op: Symbol, b: &Value, b_op: Symbol) -> Ordering {
    let (Some((_, a_args)), Some((_, b_args))) = (a.peek(), b.peek()) else { return Equal };
    match (a_op, b_op) {
        (sym::RAT, sym::RAT) => order_numbers(a, b),
        (sym::RAT, _) => Less,
        (_, sym::RAT) => Greater,
        (sym::BIGFLOAT, sym::BIGFLOAT) => order_bigfloats(a, b),
        (sym::BIGFLOAT, _) => Less,
        (_, sym::BIGFLOAT) => Greater,
        (sym::MTIMES, sym::MTIMES) | (sym::MPLUS, sym::MPLUS) => order_parts(a_args, b_args, a_op),
        (sym::MTIMES, _) => order_parts_and_one(a_args, b, a_op),
        (_, sym::MTIMES) => order_parts_and_one(b_args, a, b_op).reverse(),
        (sym::MPLUS, _) => order_parts_and_one(a_args, b, a_op),
        (_, sym::MPLUS) => order_parts_and_one(b_args, a, b_op).reverse(),
        _ => match (power_parts(a), power_parts(b)) {
            (Some(a_parts), Some(b_parts)) => order_powers(a, a_parts, b, b_parts),
            (Some(parts), None) => order_power_and_call(parts, b),
            (None, Some(parts)) => order_power_and_call(parts, a).reverse(),
            (None, None) => (a_op == sym::DEL).cmp(&(b_op == sym::DEL)).then_with(|| order_functions(a, b)),
        },
    }
}

fn order_arguments(a: &Value, b: &Value) -> Ordering {
    let (mut a, mut b) = (proper_arguments(a), proper_arguments(b));
    loop {
        match (a.next(), b.next()) {
            (Some(x), Some(y)) => match canonical_order(x, y) {
                Equal => {}
                order => return order,
            },
            (x, y) => return x.is_some().cmp(&y.is_some()),
        }
    }
}

fn order_functions(a: &Value, b: &Value) -> Ordering {
    let function = |call: &Value| if call.is_op(sym::MQAPPLY) { call.arg(0) } else { call.car().car() };
    order_arguments(a, b)
        .then_with(|| canonical_order(&function(a), &function(b)))
        .then_with(|| a.is_subscripted().cmp(&b.is_subscripted()))
}

fn order_power_and_call(parts @ (base, exponent): (&Value, &Value), call: &Value) -> Ordering {
    if is_exponential(parts) {
        canonical_order(exponent, &simp_form(sym::LOG, list![call])).then(Greater)
    } else {
        canonical_order(base, call).then_with(|| canonical_order(exponent, &Value::int(1)))
    }
}

fn order_powers(a: &Value, a_parts: (&Value, &Value), b: &Value, b_parts: (&Value, &Value)) -> Ordering {
    let one = Value::int(1);
    let (a_keys, b_keys) = match (is_exponential(a_parts), is_exponential(b_parts)) {
        (true, true) => ((a_parts.1, a_parts.0), (b_parts.1, b_parts.0)),
        (true, false) => ((a, &one), b_parts),
        (false, true) => (a_parts, (b, &one)),
        (false, false) => (a_parts, b_parts),
    };
    canonical_order(a_keys.0, b_keys.0).then_with(|| canonical_order(a_keys.1, b_keys.1))
}

/// `orderlessp(a, b)`
/// Whether `a` comes before `b` in the canonical order, in which sums, products and sets are kept.
/// Example: orderlessp(%pi, a) => true
#[apply(builtin!)]
#[defun("$ORDERLESSP")]
fn orderlessp(a: &Value, b: &Value) -> bool {
    great(b, a)
}

/// `ordergreatp(a, b)`
/// Whether `a` comes after `b` in the canonical order.
/// Example: ordergreatp(x^2, x) => true
#[apply(builtin!)]
#[defun("$ORDERGREATP")]
fn ordergreatp(a: &Value, b: &Value) -> bool {
    great(a, b)
}
