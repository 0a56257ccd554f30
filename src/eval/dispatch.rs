//! `meval`: what an atom stands for, and which definition a call uses.

use smallvec::SmallVec;

use super::application::{apply_definition, apply_value, call_definition, expand_macro_call};
use super::{arithmetic, assignment, conditional, control, iteration, predicate, subscript};
use crate::expr::{merror, mget};
use crate::lisp::{
    Function, Items, ListBuilder, NIL, Res, Symbol, Value, apply, builtin, call, checkpoint, cons, defvar, funcall,
    list, sym, symbol,
};
use crate::simplify::simplifya;

defvar! {
    /// The nouns that `ev` has been asked to evaluate as verbs.
    "NOUNL" = "nil";
    /// Whether `ev` has been asked to evaluate every noun as a verb.
    "NOUNSFLAG" = "nil";
    /// Lisp code sets this so that the next `meval` takes the arguments of its call as they are.
    "NOEVALARGS" = "nil";
}

/// The evaluated arguments of a call.
pub(super) type Arguments = SmallVec<[Value; 4]>;

/// Evaluates and simplifies an expression.
#[inline(always)]
pub fn meval(form: &Value) -> Res {
    if form.is_cons() { evaluate_call(form) } else { evaluate_atom(form) }
}

#[inline(always)]
fn evaluate_atom(atom: &Value) -> Res {
    match atom.as_symbol() {
        Some(name) => evaluate_variable(name),
        None => Ok(atom.clone()),
    }
}

/// Evaluates the argument of `form` at `index`. It touches fewer reference counts than an iterator,
/// and holds nothing borrowed while Lisp code runs.
#[inline(always)]
pub(super) fn evaluate_argument(form: &Value, index: usize) -> Res {
    match form.peek_args().nth(index) {
        Some(argument) if argument.is_cons() => evaluate_call(&argument.clone()),
        Some(atom) => evaluate_atom(atom),
        None => Ok(NIL),
    }
}

/// Whether `form` has exactly `count` arguments.
#[inline(always)]
pub(super) fn has_arguments(form: &Value, count: usize) -> bool {
    let mut items = form.peek_iter();
    items.nth(count).is_some() && !items.rest().is_cons()
}

/// Evaluates and simplifies an expression.
#[apply(builtin!)]
#[defun("MEVAL", "MEVAL1")]
fn lisp_meval(form: &Value) -> Res {
    let as_they_are = symbol!("NOEVALARGS");
    if as_they_are.is_set() {
        as_they_are.set_value(NIL);
        if let Some(op) = form.op().filter(|_| !form.is_subscripted() && !form.is_number()) {
            return apply_named(op, &form.cdr().to_vec());
        }
    }
    meval(form)
}

#[inline(never)]
fn evaluate_variable(name: Symbol) -> Res {
    match name.value() {
        Some(value) if assignment::is_watching() => report_reference(name, value),
        Some(value) => simplified(value),
        None => evaluate_unbound(name),
    }
}

#[cold]
#[inline(never)]
fn report_reference(name: Symbol, value: Value) -> Res {
    call(symbol!("REPORT-REFERENCE"), &[name.into(), value.clone()])?;
    simplified(value)
}

#[inline(never)]
fn evaluate_unbound(name: Symbol) -> Res {
    if name.get(sym::MPROPS).is_some() {
        if let Some(result) = sym::NUMER.is_set().then(|| numerical_value(name)).flatten() {
            return result;
        }
        if mget(name, symbol!("$BINDTEST")).is_some() {
            return Err(merror!("evaluation: unbound variable ~M", name));
        }
    }
    Ok(name.into())
}

/// What `numerval` has given the variable, evaluated.
#[inline(never)]
fn numerical_value(name: Symbol) -> Option<Res> {
    let value = mget(name, sym::NUMER)?;
    (name != sym::E || symbol!("$%ENUMER").is_set()).then(|| checkpoint().and_then(|()| meval(&value)))
}

/// Simplifies a value. While `float` is true, a fraction becomes a float even if it was simplified.
#[inline(always)]
pub(super) fn simplified(value: Value) -> Res {
    if value.is_cons() { simplified_call(value) } else { Ok(value) }
}

#[inline(never)]
fn simplified_call(value: Value) -> Res {
    if value.is_op(sym::RAT) && sym::FLOAT.is_set() {
        simplify_with(&value, value.cdr())
    } else {
        simplifya(&value, false)
    }
}

#[inline(always)]
pub(super) fn evaluate_arguments(forms: Items) -> Res<Arguments> {
    let mut arguments = Arguments::new();
    for form in forms {
        arguments.push(meval(&form)?);
    }
    Ok(arguments)
}

/// The values of `forms`, as a Lisp list.
pub(super) fn evaluate_list(forms: Items) -> Res {
    let mut values = ListBuilder::new();
    for form in forms {
        values.push(meval(&form)?);
    }
    Ok(values.finish())
}

/// Simplifies the call `model` with other, simplified arguments.
#[inline]
pub(super) fn simplify_with(model: &Value, arguments: Value) -> Res {
    let header = model.car();
    let bare = if header.cdr().is_nil() { header } else { list![header.car()] };
    simplifya(&cons(bare, arguments), true)
}

/// Every arm is a call that is not inlined, so this function needs almost no stack frame.
#[inline(never)]
fn evaluate_call(form: &Value) -> Res {
    checkpoint()?;
    let Some(op) = form.op() else { return evaluate_malformed(form) };
    if form.is_subscripted() {
        return subscript::evaluate(op, form);
    }
    match op {
        sym::MPLUS => arithmetic::sum(form),
        sym::MTIMES => arithmetic::product(form),
        sym::MMINUS => arithmetic::negation(form),
        sym::MQUOTIENT => arithmetic::quotient(form),
        sym::MEXPT => arithmetic::power(form),
        sym::MSETQ => assignment::assign(form),
        sym::MCOND => conditional::evaluate(form),
        sym::MAND | sym::MOR => predicate::connective(op, form),
        sym::MNOT => predicate::negation(form),
        sym::MPROGN => control::sequence(form),
        sym::MPROG => control::block(form),
        sym::MDO => iteration::counting_loop(form),
        sym::MDOIN => iteration::element_loop(form),
        sym::MLIST | sym::MEQUAL => evaluate_undefined(form),
        sym::MQAPPLY => evaluate_indirect_call(form),
        sym::RAT | sym::BIGFLOAT => evaluate_number(form),
        _ => evaluate_named_call(op, form),
    }
}

#[inline(never)]
fn evaluate_number(number: &Value) -> Res {
    if number.is_op(sym::BIGFLOAT) && sym::FLOAT.is_set() {
        return call(sym::FLOAT, std::slice::from_ref(number));
    }
    simplified_call(number.clone())
}

/// Lisp code may write a call as `(op args…)`, without a header.
#[cold]
#[inline(never)]
fn evaluate_malformed(form: &Value) -> Res {
    let head = form.car();
    if head.is(sym::QUOTE) {
        return Ok(form.nth(1));
    }
    if head.is_symbol() {
        return meval(&cons(list![head], form.cdr()));
    }
    Err(merror!("evaluation: expected an expression; found the Lisp list ~S", form))
}

/// What a name stands for when it is called.
pub(super) enum Definition {
    /// The lambda expression of a function that `:=` defined.
    Maxima(Value),
    /// The lambda expression of a macro that `::=` defined.
    Macro(Value),
    /// A Lisp function of the whole, unevaluated call.
    SpecialForm(Value),
    Lisp(Value),
    /// Any of those, while `trace` or `timer` observes its calls.
    Observed,
}

/// The definition of `name` that takes precedence.
#[inline(always)]
pub(super) fn definition_of(name: Symbol) -> Option<Definition> {
    if let Some(properties) = name.get(sym::MPROPS) {
        let mut items = properties.peek_args();
        while let (Some(key), Some(value)) = (items.next(), items.next()) {
            if key.is(sym::MEXPR) && value.is_true() {
                return Some(Definition::Maxima(value.clone()));
            } else if key.is(sym::MMACRO) && value.is_true() {
                return Some(Definition::Macro(value.clone()));
            } else if key.is(symbol!("OBSERVER")) {
                return Some(Definition::Observed);
            }
        }
    }
    name.get(sym::MFEXPR).map(Definition::SpecialForm).or_else(|| name.function().map(Definition::Lisp))
}

pub(super) fn is_lisp_macro(function: &Value) -> bool {
    matches!(function.as_function(), Some(Function::Macro(_)))
}

#[inline(never)]
fn evaluate_named_call(op: Symbol, form: &Value) -> Res {
    match definition_of(op) {
        Some(Definition::Maxima(lambda)) => call_definition(Some(op), &lambda, form.args()),
        Some(Definition::Lisp(function)) if has_arguments(form, 1) && !is_lisp_macro(&function) => {
            simplified(funcall(&function, &[evaluate_argument(form, 0)?])?)
        }
        other => evaluate_other_call(op, other, form),
    }
}

#[inline(never)]
fn evaluate_other_call(op: Symbol, definition: Option<Definition>, form: &Value) -> Res {
    if let Some(verb) = requested_verb(form)? {
        return meval(&cons(list![verb], form.cdr()));
    }
    match definition {
        Some(Definition::Maxima(lambda)) => call_definition(Some(op), &lambda, form.args()),
        Some(Definition::Macro(lambda)) => meval(&expand_macro_call(op, &lambda, form)?),
        Some(Definition::SpecialForm(function)) => simplified(funcall(&function, std::slice::from_ref(form))?),
        Some(Definition::Lisp(function)) if is_lisp_macro(&function) => {
            simplified(call(symbol!("EVAL"), &[cons(op.into(), form.cdr())])?)
        }
        Some(Definition::Lisp(function)) => simplified(funcall(&function, &evaluate_arguments(form.args())?)?),
        Some(Definition::Observed) => simplified(call(symbol!("EVALUATE-OBSERVED-CALL"), std::slice::from_ref(form))?),
        None if op == sym::MRAT => call(symbol!("EVALUATE-RATIONAL-FORM"), std::slice::from_ref(form)),
        None if op == sym::MPOIS => Ok(form.clone()),
        None => match function_in_variable(op) {
            Some(function) => call_value(&op.into(), &function, form.args()),
            None => evaluate_undefined(form),
        },
    }
}

/// The verb that `ev` wants in place of the operator of `form`.
#[inline]
fn requested_verb(form: &Value) -> Res<Option<Value>> {
    if !sym::NOUNL.is_set() && !sym::NOUNSFLAG.is_set() {
        return Ok(None);
    }
    Ok(Some(call(symbol!("VERB-REQUESTED-FOR"), std::slice::from_ref(form))?).filter(Value::is_true))
}

/// The value that a call of the undefined function `name` applies instead.
pub(super) fn function_in_variable(name: Symbol) -> Option<Value> {
    /// Variables can name each other in a cycle, so a chain of them is followed only this far.
    const LONGEST_CHAIN: usize = 16;
    let step = |name: Symbol| name.value().filter(|value| !value.is(name) && name.get(sym::OPERATORS).is_none());
    let mut function = step(name)?;
    for _ in 0..LONGEST_CHAIN {
        match function.as_symbol().filter(|&next| definition_of(next).is_none()).and_then(step) {
            Some(next) => function = next,
            None => break,
        }
    }
    Some(function)
}

/// A call that has no definition: its arguments are evaluated, and the simplifier does the rest.
#[inline(never)]
fn evaluate_undefined(form: &Value) -> Res {
    simplify_with(form, evaluate_list(form.args())?)
}

/// `expression(arguments…)`.
#[inline(never)]
fn evaluate_indirect_call(form: &Value) -> Res {
    let mut forms = form.args();
    let written = forms.next().unwrap_or(NIL);
    call_value(&written, &meval(&written)?, forms)
}

/// Calls `function`, the value of `written`, on arguments that are not yet evaluated.
fn call_value(written: &Value, function: &Value, forms: Items) -> Res {
    if function.is_op(sym::LAMBDA) {
        return call_definition(None, function, forms);
    }
    if let Some(name) = super::application::function_name(function)? {
        return match definition_of(name) {
            Some(_) => meval(&cons(list![name], forms.rest().clone())),
            None => simplifya(&cons(list![name], evaluate_list(forms)?), true),
        };
    }
    apply_value(written, function, &evaluate_arguments(forms)?)
}

/// Applies the function called `name` to evaluated arguments.
pub(super) fn apply_named(name: Symbol, arguments: &[Value]) -> Res {
    let form = || cons(list![name], arguments.into());
    match definition_of(name) {
        Some(Definition::Maxima(lambda)) => apply_definition(Some(name), &lambda, arguments),
        Some(Definition::Lisp(function)) if !is_lisp_macro(&function) => simplified(funcall(&function, arguments)?),
        Some(Definition::Observed) => simplified(call(symbol!("APPLY-OBSERVED"), &[name.into(), arguments.into()])?),
        Some(_) => meval(&form()),
        None if name == sym::MQAPPLY && !arguments.is_empty() => super::mapply(&arguments[0], &arguments[1..]),
        None => match function_in_variable(name) {
            Some(function) => match super::application::function_name(&function)? {
                Some(other) if definition_of(other).is_none() => simplifya(&list![list![other]; arguments], false),
                _ => apply_value(&name.into(), &function, arguments),
            },
            None => simplifya(&form(), false),
        },
    }
}
