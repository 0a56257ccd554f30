//! The simplifier that `define-math-function` gives a function. It settles numeric arguments, and
//! arguments that no rule could touch, and hands the rest to the function's rules in Lisp.

use std::cell::OnceCell;

use smallvec::SmallVec;

use super::inexact::{self, Elementary};
use super::predicates::has_minus_sign;
use super::rounding::{Rounding, modulo};
use super::{simplifya, take};
use crate::expr::{merror, simp_form};
use crate::lisp::{Function, Res, Symbol, Value, apply, builtin, call, checkpoint, defvar, funcall, sym, symbol};

defvar! {
    /// When true, circular and hyperbolic functions turn into exponentials; at first false.
    /// Example: block([exponentialize: true], cosh(x)) => (%e^x+%e^-x)/2
    "$EXPONENTIALIZE" = "nil";
    /// When true, inverse circular and hyperbolic functions turn into logarithms; at first false.
    /// Example: block([logarc: true], asinh(x)) => log(sqrt(x^2+1)+x)
    "$LOGARC" = "nil";
    /// When true, circular and hyperbolic functions of half an angle are written with the whole
    /// angle; at first false.
    /// Example: block([halfangles: true], tan(x/2)) => (1-cos(x))/sin(x)
    "$HALFANGLES" = "nil";
    /// When true, circular and hyperbolic functions of sums and multiples are expanded; at first false.
    /// Example: block([trigexpand: true], sin(2*x)) => 2*cos(x)*sin(x)
    "$TRIGEXPAND" = "nil";
    /// Which logarithms are expanded: with `true`, as at first, those of powers; with `all`, those of
    /// products too; with `super`, those of fractions as well; with `false`, only where it is always valid.
    /// Example: block([logexpand: all], log(a*b)) => log(b)+log(a)
    "$LOGEXPAND" = "t";
}

/// What Rust knows of a function.
#[derive(Clone, Copy)]
enum Shortcut {
    Elementary(Elementary),
    Rounding(Rounding),
    Atan2,
    Modulo,
    None,
}

impl Shortcut {
    fn of(operator: Symbol) -> Shortcut {
        match &*operator.name() {
            "$FLOOR" => Shortcut::Rounding(Rounding::Floor),
            "$CEILING" => Shortcut::Rounding(Rounding::Ceiling),
            "%ROUND" => Shortcut::Rounding(Rounding::Nearest),
            "%TRUNCATE" => Shortcut::Rounding(Rounding::Truncate),
            "$ATAN2" => Shortcut::Atan2,
            "$MOD" => Shortcut::Modulo,
            _ => Elementary::named(operator).map_or(Shortcut::None, Shortcut::Elementary),
        }
    }

    /// The value at numeric arguments.
    #[inline]
    fn value(self, arguments: &[Value]) -> Res<Option<Value>> {
        match (self, arguments) {
            (Shortcut::Elementary(function), [x]) => function.evaluate(x),
            (Shortcut::Rounding(rounding), [x]) => Ok(rounding.of(x)),
            (Shortcut::Atan2, [y, x]) => inexact::atan2(y, x),
            (Shortcut::Modulo, [x, y]) => modulo(x, y),
            _ => Ok(None),
        }
    }

    /// Whether it is plain at a glance that no rule applies.
    fn is_inert(self, arguments: &[Value]) -> bool {
        let (Shortcut::Elementary(function), [x]) = (self, arguments) else { return false };
        if function.is_logarithm() {
            return match x.op() {
                None => is_plain_factor(x) && x.as_fixnum().is_none_or(|n| n > 1) && x.as_bignum().is_none(),
                Some(sym::MTIMES) => symbol!("$LOGEXPAND").value_or_nil().is(sym::T),
                Some(op) => !matches!(op, sym::MEXPT | sym::RAT | sym::PRODUCT),
            };
        }
        let is_plain = match x.op() {
            None | Some(sym::RAT) => is_plain_factor(x) && !x.is_int(0),
            Some(sym::MPLUS) => x.peek_args().all(is_plain_term),
            Some(sym::MTIMES | sym::MEXPT) => is_plain_term(x),
            Some(_) => false,
        };
        is_plain
            && !leads_with_minus(x)
            && if function.is_inverse() {
                !symbol!("$LOGARC").is_set() && shows_variable(x)
            } else {
                ![symbol!("$EXPONENTIALIZE"), symbol!("$HALFANGLES"), symbol!("$TRIGEXPAND")].iter().any(|s| s.is_set())
            }
    }
}

fn is_plain_factor(e: &Value) -> bool {
    !matches!(e.as_symbol(), Some(sym::PI | sym::I | sym::E | sym::INF | sym::MINF))
}

fn is_plain_term(e: &Value) -> bool {
    if e.is_op(sym::MTIMES) { e.peek_args().all(is_plain_factor) } else { is_plain_factor(e) }
}

/// Whether `e` or one of its own arguments is a symbol.
fn shows_variable(e: &Value) -> bool {
    e.is_symbol() || e.peek_args().any(Value::is_symbol)
}

/// Whether the leading term of `e` has a negative coefficient. Of `e` and `-e`, exactly one has.
#[apply(builtin!)]
#[defun("LEADS-WITH-MINUS-P")]
fn leads_with_minus(e: &Value) -> bool {
    has_minus_sign(if e.is_op(sym::MPLUS) { e.peek_args().last().unwrap_or(e) } else { e })
}

struct MathFunction {
    operator: Symbol,
    /// The number of arguments, if it is fixed.
    arity: Option<usize>,
    shortcut: Shortcut,
    rules: Value,
    /// The value at 0, once the rules have shown it to be an integer, which no option changes.
    at_zero: OnceCell<i64>,
}

impl MathFunction {
    fn simplify(&self, e: &Value, arguments_are_simplified: bool) -> Res {
        let mut arguments = SmallVec::<[Value; 2]>::new();
        for argument in e.args() {
            let argument = if arguments_are_simplified { argument } else { simplifya(&argument, false)? };
            arguments.push(general_form(argument)?);
        }
        if let Some(arity) = self.arity.filter(|&arity| arity != arguments.len()) {
            let details = [self.operator.into(), arity.into(), arity.into(), arguments[..].into()];
            return call(symbol!("ARGUMENT-COUNT-ERROR"), &details);
        }
        if let Some(value) = self.shortcut.value(&arguments)? {
            return Ok(value);
        }
        let is_at_zero = matches!((self.shortcut, &arguments[..]), (Shortcut::Elementary(_), [x]) if x.is_int(0));
        if let Some(&value) = self.at_zero.get().filter(|_| is_at_zero) {
            return Ok(value.into());
        }
        if !self.shortcut.is_inert(&arguments) {
            checkpoint()?;
            let result = funcall(&self.rules, &arguments)?;
            if let Some(value) = result.as_fixnum().filter(|_| is_at_zero) {
                self.at_zero.get_or_init(|| value);
            }
            if result.is_true() {
                return Ok(result);
            }
        }
        Ok(simp_form(self.operator, arguments[..].into()))
    }
}

/// `e` in the general representation, if it is in a special one.
#[inline]
pub fn general_form(e: Value) -> Res {
    if matches!(e.op(), Some(sym::MRAT | sym::MPOIS)) { call(symbol!("SPECDISREP"), &[e]) } else { Ok(e) }
}

/// Carries out a `define-math-function` form: links `operator` to `verb` if there is one, makes the
/// function `simplifier` from `rules`, and sets the `properties`.
#[apply(builtin!)]
#[defun("INSTALL-MATH-FUNCTION")]
fn install(
    operator: Symbol,
    verb: Symbol,
    help: Value,
    simplifier: Symbol,
    arity: &Value,
    rules: Value,
    properties: &Value,
) -> Value {
    let arity = arity.as_fixnum().and_then(|n| n.try_into().ok());
    let function = MathFunction { operator, arity, shortcut: Shortcut::of(operator), rules, at_zero: OnceCell::new() };
    let code = move |arguments: &[Value]| match arguments {
        [e, _, simplified] => function.simplify(e, simplified.is_true()),
        _ => Err(merror!("~M: a simplifier takes three arguments; found: ~M", operator, arguments.len())),
    };
    simplifier.set_function(Some(Function::Native(Box::new(code)).into()));
    operator.put(sym::OPERATORS, simplifier.into());
    for [key, value] in properties.to_vec().as_chunks().0 {
        operator.put(key, value.clone());
    }
    if verb == sym::NIL {
        operator.put(symbol!("HELP-TEXT"), help);
    } else {
        verb.put(symbol!("HELP-TEXT"), help);
        verb.put(sym::ALIAS, operator.into());
        verb.put(sym::VERB, operator.into());
        operator.put(sym::NOUN, verb.into());
        operator.put(sym::REVERSEALIAS, verb.into());
        verb.set_function(Some(Function::Native(Box::new(move |arguments| take(operator, arguments))).into()));
    }
    operator.into()
}
