//! Reading and assigning `a[i, …]` for lists, matrices, undeclared arrays and memoizing functions.
//! For declared arrays and Lisp's arrays only the common case is here, and the rest in
//! `lisp/kernel/arrays.lisp`.

use super::application::{apply_definition, misuse_error};
use super::dispatch::{Arguments, evaluate_arguments, meval, simplified};
use super::frame::with_frame;
use super::hashed::{HashedArray, ensure_hashed_array};
use crate::expr::{form, merror, mget, mlist, simp_form, subscripted, with_args};
use crate::lisp::data::Array;
use crate::lisp::{NIL, Object, Res, Symbol, Value, apply, builtin, call, checkpoint, defvar, list, sym, symbol};
use crate::simplify::simplifya;

defvar! {
    /// When true, new arrays are Lisp arrays and hash tables held as the values of their names.
    /// Default: `false`.
    /// Example: block([use_fast_arrays: true], a[x]: 2, [a[x], arrays]) => [2,[]]
    "$USE_FAST_ARRAYS" = "nil";
}

/// What a subscript selects from.
enum Container {
    Hashed(Symbol, Value),
    Declared(Symbol, Value),
    /// A name that stands for no array.
    Name(Symbol),
    Value(Value),
}

fn named_array(name: Symbol) -> Option<Container> {
    name.get(sym::MPROPS)?;
    let hashed = mget(name, sym::HASHAR).map(|table| Container::Hashed(name, table));
    hashed.or_else(|| mget(name, sym::ARRAY).map(|array| Container::Declared(name, array)))
}

fn container_in(value: Value) -> Container {
    match value.as_symbol().filter(|name| !matches!(*name, sym::NIL | sym::T)) {
        Some(name) => named_array(name).unwrap_or_else(|| match name.value() {
            Some(held) if !held.is_symbol() && is_collection(&held) => Container::Value(held),
            _ => Container::Name(name),
        }),
        None => Container::Value(value),
    }
}

fn container_named(name: Symbol) -> Container {
    named_array(name).unwrap_or_else(|| name.value().map_or(Container::Name(name), container_in))
}

fn is_lisp_container(value: &Value) -> bool {
    matches!(value.as_object(), Some(Object::Foreign(_)))
}

fn is_collection(value: &Value) -> bool {
    matches!(value.op(), Some(sym::MLIST | sym::MATRIX)) || is_lisp_container(value)
}

/// The container of a subscripted form, how it is written, and the evaluated subscripts.
#[inline]
fn locate(op: Symbol, form: &Value) -> Res<(Container, Value, Arguments)> {
    let mut forms = form.args();
    if op == sym::MQAPPLY {
        let written = forms.next().unwrap_or(NIL);
        return Ok((container_in(meval(&written)?), written, evaluate_subscripts(forms)?));
    }
    let subscripts = evaluate_subscripts(forms)?;
    Ok((container_named(op), op.into(), subscripts))
}

fn evaluate_subscripts(forms: crate::lisp::Items) -> Res<Arguments> {
    let mut subscripts = evaluate_arguments(forms)?;
    for subscript in subscripts.iter_mut().filter(|subscript| subscript.is_op(sym::MRAT)) {
        *subscript = call(symbol!("RATDISREP"), std::slice::from_ref(subscript))?;
    }
    Ok(subscripts)
}

/// The value of `form`, a subscripted use of `op`.
#[inline(never)]
pub(super) fn evaluate(op: Symbol, form: &Value) -> Res {
    let (container, written, subscripts) = locate(op, form)?;
    select(container, &written, &subscripts)
}

fn select(container: Container, written: &Value, subscripts: &[Value]) -> Res {
    match container {
        Container::Hashed(name, table) => hashed_element(name, &table, subscripts),
        Container::Declared(name, array) => match stored(&array, subscripts) {
            Some(element) if !element.is(symbol!("#####")) => simplified(element),
            _ => simplified(call(symbol!("DECLARED-ELEMENT"), &[name.into(), subscripts.into()])?),
        },
        Container::Name(name) => simplifya(&subscripted(name, subscripts.into()), true),
        Container::Value(value) => match value.op() {
            Some(sym::MLIST | sym::MATRIX) => simplified(cell_of(&value, subscripts, "apply")?.car()),
            Some(sym::LAMBDA) => Err(merror!("lambda: cannot apply lambda as an array function.")),
            Some(_) if !value.is_number() => simplifya(&subscripted(sym::MQAPPLY, list![value; subscripts]), true),
            _ if is_lisp_container(&value) => match stored(&value, subscripts) {
                Some(element) => simplified(element),
                None => simplified(call(symbol!("LISP-ELEMENT"), &[value, subscripts.into()])?),
            },
            _ => Err(misuse_error(written, &value, "an array")),
        },
    }
}

/// The element of a Lisp array at subscripts that are within its dimensions.
#[inline]
fn stored(array: &Value, subscripts: &[Value]) -> Option<Value> {
    let array: &Array = array.downcast()?;
    array.elements.borrow().get(array.position(subscripts)?).cloned()
}

/// Replaces the element of a general Lisp array at subscripts that are within its dimensions.
#[inline]
fn replace(array: &Value, subscripts: &[Value], value: &Value) -> Option<Value> {
    let array: &Array = array.downcast().filter(|array: &&Array| array.element_type.is(sym::T))?;
    Some(std::mem::replace(array.elements.borrow_mut().get_mut(array.position(subscripts)?)?, value.clone()))
}

/// The cons that holds the selected element of a list or a matrix.
fn cell_of(collection: &Value, subscripts: &[Value], who: &str) -> Res {
    let all = || mlist(subscripts.iter().cloned());
    if subscripts.is_empty() || subscripts.len() > if collection.is_mlist() { 1 } else { 2 } {
        return Err(merror!(format!("{who}: wrong number of indices; found: ~M"), all()));
    }
    let mut cell = NIL;
    for subscript in subscripts {
        if !subscript.is_integer() {
            return Err(merror!(format!("{who}: subscript must be an integer; found: ~M"), subscript));
        }
        let index = subscript.as_fixnum().and_then(|n| usize::try_from(n).ok()).filter(|&n| n > 0);
        cell = index.map_or(NIL, |n| if cell.is_nil() { collection.nthcdr(n) } else { cell.car().nthcdr(n) });
        if !cell.is_cons() {
            let kind = if collection.is_mlist() { "list" } else { "matrix" };
            return Err(merror!(format!("{who}: no such {kind} element: ~M"), all()));
        }
    }
    Ok(cell)
}

fn table_of<'a>(who: &str, name: Symbol, table: &'a Value, subscripts: &[Value]) -> Res<&'a HashedArray> {
    let table: &HashedArray = table.downcast().ok_or_else(|| misuse_error(&name.into(), table, "an array"))?;
    if table.rank != subscripts.len() {
        let message = format!("{who}: array ~M must have ~M indices; found: ~M");
        return Err(merror!(message, name, table.rank, subscripted(name, subscripts.into())));
    }
    Ok(table)
}

fn hashed_element(name: Symbol, table: &Value, subscripts: &[Value]) -> Res {
    let table = table_of("evaluation", name, table, subscripts)?;
    if let Some(element) = table.get(subscripts) {
        return simplified(element);
    }
    let Some(rule) = mget(name, sym::AEXPR) else { return simplifya(&subscripted(name, subscripts.into()), true) };
    let element = compute_element(&rule, &subscripts.into())?;
    table.insert(subscripts, element.clone());
    Ok(element)
}

/// Applies `rule`, the definition of a memoizing function, to a Lisp list of subscripts.
/// If its body is a lambda expression, the body of that is evaluated too, with its parameters free.
#[apply(builtin!)]
#[defun("COMPUTE-ARRAY-ELEMENT")]
fn compute_element(rule: &Value, subscripts: &Value) -> Res {
    let (body, subscripts): (Value, Arguments) = (rule.arg(1), subscripts.iter().collect());
    if !body.is_op(sym::LAMBDA) {
        return apply_definition(None, rule, &subscripts);
    }
    let parameters = body.arg(0);
    let inner = with_frame(|frame| {
        for mut parameter in parameters.args() {
            while parameter.is_cons() {
                parameter = parameter.arg(0);
            }
            frame.bind(&parameter, parameter.clone())?;
        }
        apply_definition(None, &form(sym::LAMBDA, list![rule.arg(0); body.nthcdr(2)]), &subscripts)
    })?;
    Ok(simp_form(sym::LAMBDA, list![parameters, inner]))
}

/// `target` with its subscripts evaluated and quoted, so that assignments made meanwhile do not move it.
pub(super) fn settled(target: &Value) -> Res {
    if !target.is_subscripted() {
        return Ok(target.clone());
    }
    checkpoint()?;
    let mut parts = target.args();
    let container = if target.is_op(sym::MQAPPLY) { parts.next().map(|e| settled(&e)).transpose()? } else { None };
    let quoted = evaluate_subscripts(parts)?.into_iter().map(|subscript| form(sym::MQUOTE, list![subscript]));
    Ok(with_args(target, container.into_iter().chain(quoted).collect()))
}

/// Assigns to `target`, a subscripted use of `op`.
pub(super) fn assign(op: Symbol, target: &Value, value: &Value) -> Res {
    let (container, _, subscripts) = locate(op, target)?;
    let container = match container {
        Container::Value(held) if is_collection(&held) => Container::Value(held),
        Container::Hashed(name, _) | Container::Declared(name, _) if name == op => container,
        _ if op != sym::MQAPPLY => Container::Name(op),
        Container::Value(_) => return Err(merror!("assignment: cannot assign to ~M", target)),
        named => named,
    };
    store(container, &subscripts, value)
}

fn store(container: Container, subscripts: &[Value], value: &Value) -> Res {
    let through_lisp = |setter, array| call(setter, &[array, subscripts.into(), value.clone()]);
    match container {
        Container::Hashed(name, table) => {
            table_of("assignment", name, &table, subscripts)?.insert(subscripts, value.clone());
        }
        Container::Declared(_, array) | Container::Value(array) if replace(&array, subscripts, value).is_some() => {}
        Container::Declared(name, _) => return through_lisp(symbol!("SET-DECLARED-ELEMENT"), name.into()),
        Container::Name(name) if symbol!("$USE_FAST_ARRAYS").is_set() => {
            return through_lisp(symbol!("START-FAST-ARRAY"), name.into());
        }
        Container::Name(name) => {
            return store(Container::Hashed(name, ensure_hashed_array(name, subscripts.len())), subscripts, value);
        }
        Container::Value(held) if is_lisp_container(&held) => return through_lisp(symbol!("SET-LISP-ELEMENT"), held),
        Container::Value(held) if is_collection(&held) => {
            let cell = cell_of(&held, subscripts, "assignment")?;
            let is_row = !held.is_mlist() && subscripts.len() == 1;
            if is_row && !(value.is_mlist() && value.arg_count() == held.arg(0).arg_count()) {
                let message = "assignment: matrix row must be a list, and same length as first row; found: ~M";
                return Err(merror!(message, value));
            }
            cell.set_car(value.clone());
        }
        Container::Value(other) => return Err(misuse_error(&other, &other, "an array")),
    }
    Ok(value.clone())
}

/// The element of an array, a list or a matrix at evaluated subscripts.
#[apply(builtin!)]
#[defun("MARRAYREF")]
fn element(array: &Value, subscripts: &[Value]) -> Res {
    select(container_in(array.clone()), array, subscripts)
}

/// Stores `value` in an array, a list or a matrix at evaluated subscripts.
#[apply(builtin!)]
#[defun("MARRAYSET")]
fn set_element(value: &Value, array: &Value, subscripts: &[Value]) -> Res {
    store(container_in(array.clone()), subscripts, value)
}
