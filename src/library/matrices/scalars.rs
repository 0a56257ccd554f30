//! Which expressions are scalars, and which are known not to be.

use crate::expr::mget;
use crate::lisp::{Object, Res, Symbol, Value, apply, builtin, call, checkpoint, defvar, sym, symbol};

defvar! {
    /// How an expression that is neither scalar nor nonscalar combines with a list or a matrix: as a
    /// scalar in `+`, `*` and `^` (`true`, as at first), in `.` as well (`all`), or nowhere (`false`).
    /// Example: block([assumescalar: false], x*[1, 2]) => [1,2]*x
    "$ASSUMESCALAR" = "t";
}

/// A compound expression is of the greatest kind among its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Scalar,
    Unknown,
    Nonscalar,
}

fn declared_kind(name: Symbol) -> Option<Kind> {
    name.get(sym::MPROPS)?;
    let nonscalar = mget(name, symbol!("$NONSCALAR")).map(|_| Kind::Nonscalar);
    nonscalar.or_else(|| mget(name, symbol!("$SCALAR")).map(|_| Kind::Scalar))
}

fn is_constant(name: Symbol) -> Res<bool> {
    Ok(call(symbol!("$CONSTANTP"), &[name.into()])?.is_true())
}

fn kind_of_atom(atom: &Value) -> Res<Kind> {
    let Some(name) = atom.as_symbol() else {
        let is_container = atom.is_string() || matches!(atom.as_object(), Some(Object::Foreign(_)));
        return Ok(if is_container { Kind::Nonscalar } else { Kind::Unknown });
    };
    Ok(match declared_kind(name) {
        Some(kind) => kind,
        None if mget(name, sym::HASHAR).or_else(|| mget(name, sym::ARRAY)).is_some() => Kind::Nonscalar,
        None if is_constant(name)? => Kind::Scalar,
        None => Kind::Unknown,
    })
}

fn kind_of(e: &Value) -> Res<Kind> {
    if e.is_number() {
        return Ok(Kind::Scalar);
    }
    checkpoint()?;
    let Some(op) = e.op() else { return kind_of_atom(e) };
    let name = if op == sym::MQAPPLY { e.arg(0).op() } else { Some(op) };
    match (op, name.and_then(declared_kind)) {
        (sym::MLIST | sym::MATRIX, _) => Ok(Kind::Nonscalar),
        (sym::MRAT | sym::MPOIS, _) => kind_of(&call(symbol!("SPECDISREP"), std::slice::from_ref(e))?),
        (_, Some(kind)) => Ok(kind),
        _ if op.get(sym::OPERATORS).is_none() && is_constant(op)? => Ok(Kind::Scalar),
        _ if e.is_subscripted() => Ok(Kind::Unknown),
        _ => e.args().try_fold(Kind::Scalar, |kind, part| Ok(kind.max(kind_of(&part)?))),
    }
}

/// `scalarp(expr)`
/// Whether `expr` is made of numbers, constants and names declared `scalar` only.
/// Example: (declare(s, scalar), map(scalarp, [2*s, x, [1]])) => [true,false,false]
#[apply(builtin!)]
#[defun("$SCALARP")]
fn scalarp(e: &Value) -> Res<bool> {
    Ok(kind_of(e)? == Kind::Scalar)
}

/// `nonscalarp(expr)`
/// Whether `expr` holds a list, a matrix or a name declared `nonscalar`.
/// Example: (declare(v, nonscalar), map(nonscalarp, [2*v, x, [1]])) => [true,false,true]
#[apply(builtin!)]
#[defun("$NONSCALARP")]
fn nonscalarp(e: &Value) -> Res<bool> {
    Ok(kind_of(e)? == Kind::Nonscalar)
}

/// Whether `e` goes into the entries of a list or a matrix in a sum, product or power.
pub(super) fn acts_as_scalar(e: &Value) -> Res<bool> {
    let kind = kind_of(e)?;
    Ok(kind == Kind::Scalar || (kind == Kind::Unknown && symbol!("$ASSUMESCALAR").is_set()))
}
