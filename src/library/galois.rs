//! Arithmetic of polynomials over a finite field, for `lisp/numbers/finite-rings.lisp`.
//!
//! Polynomials are coded as integers (see [`GaloisField`]), and a field is the cons of its
//! characteristic and its modulus.

use std::cell::RefCell;
use std::rc::Rc;

use rug::Integer;

use crate::expr::merror;
use crate::lisp::{Res, Symbol, Value, apply, builtin, list};
use crate::number::flint::{GaloisField, Refusal};

/// A field with its characteristic and its modulus.
type KnownField = (Integer, Integer, Rc<GaloisField>);

thread_local! {
    /// A prime field and an extension are often used in turn, so the last of each kind is kept.
    static RECENT: RefCell<[Option<KnownField>; 2]> = const { RefCell::new([None, None]) };
}

fn field(characteristic: &Integer, modulus: &Integer) -> Result<Rc<GaloisField>, Refusal> {
    RECENT.with_borrow_mut(|recent| match &mut recent[usize::from(characteristic == modulus)] {
        Some((p, m, field)) if p == characteristic && m == modulus => Ok(field.clone()),
        slot => {
            let field = Rc::new(GaloisField::new(characteristic, modulus)?);
            *slot = Some((characteristic.clone(), modulus.clone(), field.clone()));
            Ok(field)
        }
    })
}

/// The result of the operation; `None` if it is unknown, or does not take that many operands.
fn operate(operation: &str, codes: &[Integer]) -> Result<Option<Value>, Refusal> {
    let [characteristic, modulus, first, others @ ..] = codes else { return Ok(None) };
    let field = field(characteristic, modulus)?;
    let (a, of) = (field.polynomial(first)?, |code| field.polynomial(code));
    Ok(Some(match (operation, others) {
        ("ADD", [b]) => a.add(&of(b)?).code().into(),
        ("SUBTRACT", [b]) => a.sub(&of(b)?).code().into(),
        ("MULTIPLY", [b]) => a.mul(&of(b)?).code().into(),
        ("MULTIPLY", [b, m]) => a.mul(&of(b)?).rem(&of(m)?)?.code().into(),
        ("REMAINDER", [m]) => a.rem(&of(m)?)?.code().into(),
        ("POWER", [exponent, m]) => a.pow_mod(exponent, &of(m)?)?.code().into(),
        ("EXTENDED-GCD", [b]) => a.extended_gcd(&of(b)?).iter().map(|part| Value::from(part.code())).collect(),
        ("IRREDUCIBLE", []) => a.is_irreducible()?.into(),
        ("FACTORS", []) => a.factors()?.iter().map(|(factor, count)| list![factor.code(), *count]).collect(),
        _ => return Ok(None),
    }))
}

/// `(galois-operation operation characteristic modulus operand...)`, where the operation and its operands are
/// `:add a b`, `:subtract a b`, `:multiply a b [m]`, `:remainder a m`, `:power a exponent m`,
/// `:extended-gcd a b`, `:irreducible a` or `:factors a`.
#[apply(builtin!)]
#[defun("GALOIS-OPERATION")]
fn galois_operation(operation: Symbol, arguments: &[Value]) -> Res {
    let code = |argument: &Value| argument.as_integer().filter(|n| !n.is_negative()).map(|n| n.into_owned());
    let codes: Option<Vec<_>> = arguments.iter().map(code).collect();
    match codes.map_or(Ok(None), |codes| operate(&operation.name(), &codes)) {
        Ok(result) => result.ok_or_else(|| merror!("finite field arithmetic: unsuitable operands for ~M.", operation)),
        Err(refusal) => Err(merror!("finite field arithmetic: ~A.", refusal.to_string().as_str())),
    }
}
