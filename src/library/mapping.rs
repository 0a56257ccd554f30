//! Work on each element of a list: `map`, `makelist` and `create_list`.

use smallvec::SmallVec;

use super::lists::Compound;
use super::predicates::mapatom;
use crate::eval::{mapply, meval, resolve_operator, with_frame};
use crate::expr::{alike1, merror, mlist, mtell, simp_form};
use crate::lisp::{Items, ListBuilder, NIL, Res, Value, apply, builtin, call, checkpoint, defvar, sym, symbol};
use crate::simplify::rounding::Rounding;
use crate::simplify::{add, div, mul, simplifya, sub};

defvar! {
    /// When true, as it is at first, `map` insists on arguments of one operator and one length.
    /// Otherwise it stops at the shortest, or applies the function to arguments that do not match.
    /// Example: block([maperror: false, mapprint: false], map(f, [a, b], [c])) => [f(a,c)]
    "$MAPERROR" = "t";
    /// When true, as it is at first, `map` says when it puts up with arguments that do not match.
    /// Example: block([maperror: false, mapprint: false], map(f, x)) => f(x)
    "$MAPPRINT" = "t";
}

/// The longest list that `makelist` and `create_list` build.
const LONGEST_LIST: i64 = 500_000_000;

type Row = SmallVec<[Value; 4]>;

/// Says what `map` does with arguments that do not match.
pub fn note(message: &str) -> Res<()> {
    if symbol!("$MAPPRINT").is_set() { mtell(message, &[]) } else { Ok(()) }
}

/// The results of `function` on the corresponding parts of `arguments`, with the first argument
/// taken apart; `None` if the arguments have no common operator and `maperror` is off.
fn map_parts(who: &str, function: &Value, arguments: &[Value]) -> Res<Option<(Compound, Value)>> {
    let strict = symbol!("$MAPERROR").is_set();
    let mut wholes = SmallVec::<[Compound; 2]>::new();
    for argument in arguments {
        let whole = if mapatom(argument) { None } else { Some(Compound::new(who, argument)?) };
        match whole {
            Some(whole) if wholes.first().is_none_or(|first| alike1(&first.operator(), &whole.operator())) => {
                wholes.push(whole);
            }
            _ if !strict => return note("map: calling 'apply'~%").map(|()| None),
            None => return Err(merror!("~A: improper argument: ~M", who, argument)),
            Some(_) => {
                let found = mlist(arguments.iter().cloned());
                return Err(merror!("~A: arguments must have same main operator; found: ~M", who, found));
            }
        }
    }
    let Some(first) = wholes.first() else { return Err(merror!("~A: expected an expression to map over.", who)) };
    if wholes[1..].iter().any(|whole| whole.parts().length() != first.parts().length()) {
        if strict {
            return Err(merror!("~A: arguments must be the same length.", who));
        }
        note("map: truncating one or more arguments.~%")?;
    }
    let mut columns: SmallVec<[Items; 2]> = wholes.iter().map(|whole| whole.parts().iter()).collect();
    let (function, mut results, mut row) = (resolve_operator(function)?, ListBuilder::new(), Row::new());
    loop {
        row.clear();
        for part in columns.iter_mut().filter_map(Iterator::next) {
            row.push(simplifya(&part, false)?);
        }
        if row.len() < columns.len() {
            return Ok(Some((wholes.swap_remove(0), results.finish())));
        }
        results.push(mapply(&function, &row)?);
    }
}

/// `map(f, expr_1, ..., expr_n)`
/// Applies `f` to the corresponding parts of expressions with one operator, and keeps that operator.
/// Example: map(f, a + b) => f(b)+f(a)
/// Example: map("=", [a, b], [1, 2]) => [a = 1,b = 2]
#[apply(builtin!)]
#[defun("$MAP")]
fn map(function: &Value, arguments: &[Value]) -> Res {
    match map_parts("map", function, arguments)? {
        Some((model, results)) => model.with_parts(results),
        None => mapply(function, arguments),
    }
}

/// `maplist(f, expr_1, ..., expr_n)`
/// Like `map`, but gives the results as a list.
/// Example: maplist(f, g(a, b)) => [f(a),f(b)]
#[apply(builtin!)]
#[defun("$MAPLIST")]
fn maplist(function: &Value, arguments: &[Value]) -> Res {
    match map_parts("maplist", function, arguments)? {
        Some((_, results)) => Ok(simp_form(sym::MLIST, results)),
        None => Ok(mlist([mapply(function, arguments)?])),
    }
}

/// The values that a variable runs through.
enum Range {
    Elements(Value),
    Steps { first: Value, step: Value, count: i64 },
}

impl Range {
    fn between(who: &str, first: Value, last: &Value, step: Value) -> Res<Range> {
        let mut steps = div(&sub(last, &first)?, &step)?;
        if !steps.is_number() {
            steps = call(symbol!("$FLOAT"), &[call(symbol!("$EXPAND"), &[steps])?])?;
        }
        let Some(whole) = Rounding::Floor.of(&steps) else {
            return Err(merror!("~A: the number of steps from ~M to ~M must be a number.", who, first, last));
        };
        match whole.as_fixnum().filter(|&count| count < LONGEST_LIST) {
            Some(count) => Ok(Range::Steps { first, step, count: count + 1 }),
            None if whole.as_bignum().is_some_and(|count| count.is_negative()) => Ok(Range::Elements(NIL)),
            None => Err(merror!("~A: a list from ~M to ~M is too long.", who, first, last)),
        }
    }

    /// Runs `body` with `variable`, if there is one, bound to each value in turn.
    fn for_each(self, variable: Option<&Value>, mut body: impl FnMut() -> Res<()>) -> Res<()> {
        let mut visit = |value: Value| {
            checkpoint()?;
            with_frame(|frame| {
                variable.map_or(Ok(()), |variable| frame.bind(variable, value))?;
                body()
            })
        };
        match self {
            Range::Elements(items) => items.iter().try_for_each(visit),
            Range::Steps { first, step, count } => (0..count).try_for_each(|index| match first.as_fixnum() {
                Some(start) if step.is_int(1) => visit((start + index).into()),
                _ if index == 0 => visit(first.clone()),
                _ => visit(add(&first, &mul(&index.into(), &step)?)?),
            }),
        }
    }
}

/// `makelist(expr, i, first, last, step)`, `makelist(expr, i, list)`, `makelist(expr, n)`
/// The values of `expr` as `i` runs from `first` to `last` or through `list`, or `n` values of it.
/// `step` may be left out, and then `first` too; both are 1.
/// Example: makelist(i^2, i, 1, 4) => [1,4,9,16]
/// Example: makelist(f(x), x, [a, b]) => [f(a),f(b)]
#[apply(builtin!)]
#[defmspec("$MAKELIST")]
fn makelist(form: &Value) -> Res {
    let one = || Value::int(1);
    let between = |first, last: &Value, step| Range::between("makelist", first, last, step);
    let arguments: SmallVec<[Value; 5]> = form.args().collect();
    let (variable, range) = match &arguments[..] {
        [] => return Ok(mlist([])),
        [e] => return Ok(mlist([meval(e)?])),
        [_, count] => (None, between(one(), &meval(count)?, one())?),
        [_, variable, end] => match meval(end)? {
            list if list.is_mlist() => (Some(variable), Range::Elements(list.cdr())),
            last => (Some(variable), between(one(), &last, one())?),
        },
        [_, variable, first, last] => (Some(variable), between(meval(first)?, &meval(last)?, one())?),
        [_, variable, first, last, step] => (Some(variable), between(meval(first)?, &meval(last)?, meval(step)?)?),
        _ => return Err(merror!("makelist: expected at most 5 arguments; found: ~M", arguments.len())),
    };
    let mut results = ListBuilder::new();
    range.for_each(variable, || meval(&arguments[0]).map(|value| results.push(value)))?;
    Ok(simp_form(sym::MLIST, results.finish()))
}

fn collect_nested(e: &Value, loops: &[Value], results: &mut ListBuilder) -> Res<()> {
    let (variable, start, rest) = match loops {
        [] => return meval(e).map(|value| results.push(value)),
        [variable, start, rest @ ..] => (variable, meval(start)?, rest),
        [variable] => return Err(merror!("create_list: expected a list or two bounds after ~M", variable)),
    };
    let (range, inner) = match rest {
        _ if start.is_mlist() => (Range::Elements(start.cdr()), rest),
        [last, inner @ ..] => (Range::between("create_list", start, &meval(last)?, Value::int(1))?, inner),
        [] => return Err(merror!("create_list: expected a list or two bounds; found: ~M", start)),
    };
    range.for_each(Some(variable), || collect_nested(e, inner, results))
}

/// `create_list(expr, x_1, list_1, ..., x_n, list_n)`
/// The values of `expr` in nested loops over the lists, the last one innermost. Two bounds may
/// stand in place of a list.
/// Example: create_list(i*j, i, 1, 2, j, [a, b]) => [a,b,2*a,2*b]
#[apply(builtin!)]
#[defmspec("$CREATE_LIST")]
fn create_list(form: &Value) -> Res {
    let mut results = ListBuilder::new();
    collect_nested(&form.arg(0), &form.nthcdr(2).to_vec(), &mut results)?;
    Ok(simp_form(sym::MLIST, results.finish()))
}
