//! Simplification by way of rational form: `ratsimp`, `fullratsimp` and `ratexpand`.

use smallvec::SmallVec;

use super::algebraic::is_algebraic;
use super::forms::{is_container, map_arguments};
use super::kernels::is_integral;
use super::relations::root_parts;
use super::{Domain, Fraction};
use crate::expr::alike1;
use crate::lisp::{NIL, Res, Value, apply, bind, builtin, checkpoint, cons, defvar, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::{simplify, take};

defvar! {
    /// While this is true, simplification applies `ratsimp` to exponents.
    /// Example: block([ratsimpexpons: true], %e^(1/x + 1)) => %e^((x+1)/x)
    "$RATSIMPEXPONS" = "nil";
    /// While this is true, rational expressions are expanded when they return to the general form.
    "$RATEXPAND" = "nil";
}

/// `fullratsimp` gives up on an expression that still changes after this many rounds.
const MOST_ROUNDS: usize = 64;

fn is_arithmetic(e: &Value) -> bool {
    matches!(e.op(), Some(sym::MPLUS | sym::MTIMES | sym::MEXPT))
}

/// `e` with everything inside its kernels simplified.
pub(super) fn with_simplified_kernels(e: &Value, main: &[Value]) -> Res {
    match e.op() {
        None | Some(sym::RAT | sym::BIGFLOAT) => Ok(e.clone()),
        Some(sym::MEXPT) if e.peek_args().all(|part| !part.is_cons() && part.as_float().is_none()) => Ok(e.clone()),
        Some(sym::MRAT | sym::MPOIS) => with_simplified_kernels(&general_form(e.clone())?, main),
        Some(sym::MEXPT) if !e.arg(1).is_integer() => {
            let (base, exponent) = (e.arg(0), e.arg(1));
            let expanded = |term: &Value| ratexpand(&with_simplified_kernels(term, main)?);
            let new_exponent = match () {
                _ if exponent.is_rational() => exponent.clone(),
                _ if symbol!("$RATSIMPEXPONS").is_set() => ratsimp(&exponent, main)?,
                _ if exponent.is_op(sym::MPLUS) => map_arguments(&exponent, expanded)?,
                _ => expanded(&exponent)?,
            };
            let parts = [ratsimp(&base, main)?, new_exponent];
            if alike1(&parts[0], &base) && alike1(&parts[1], &exponent) {
                Ok(e.clone())
            } else {
                take(sym::MEXPT, &parts)
            }
        }
        _ if is_arithmetic(e) => map_arguments(e, |part| with_simplified_kernels(part, main)),
        _ => map_arguments(e, |argument| ratsimp(argument, main)),
    }
}

/// Whether a root that the domain could not reduce occurs to a power that the simplifier will undo.
fn has_whole_root(domain: &Domain, fraction: &Fraction) -> Res<bool> {
    for (variable, kernel) in domain.kernels().iter().enumerate() {
        if let Some((radicand, index)) = root_parts(kernel)
            && fraction.numerator.degree(variable).max(fraction.denominator.degree(variable)) >= index
            && !is_integral(&radicand)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether rational form has nothing to do for `e`, apart from its arguments.
fn is_inert(e: &Value) -> bool {
    if e.is_number() {
        e.is_rational() && !symbol!("MODULUS").is_set()
    } else {
        !is_arithmetic(e) && (is_container(e) || !is_algebraic())
    }
}

/// `ratsimp(expr)`, `ratsimp(expr, x_1, …, x_n)`
/// Writes `expr`, and the arguments of the functions in it, as a quotient of polynomials without a
/// common factor. Terms are collected by powers of `x_n` first.
/// Example: ratsimp((x^2 - 1)/(x + 1) + sin(x*(1 + 1/x))) => sin(x+1)+x-1
/// Example: ratsimp((a + x)*(b + x), x, a) => x^2+a*(x+b)+b*x
#[apply(builtin!)]
#[defun("$RATSIMP", "SRATSIMP")]
pub fn ratsimp(e: &Value, main: &[Value]) -> Res {
    // The modulus applies to coefficients, not to exponents or arguments.
    let modulus = symbol!("MODULUS");
    let exact = (modulus.is_set() && !is_container(e)).then(|| bind(modulus, NIL));
    let mut e = with_simplified_kernels(&simplify(e)?, main)?;
    drop(exact);
    for _ in 0..2 {
        if is_inert(&e) {
            break;
        }
        let domain = Domain::build(std::slice::from_ref(&e), main, true)?;
        let fraction = domain.fraction(&e)?;
        e = domain.expression(&fraction)?;
        if !has_whole_root(&domain, &fraction)? {
            break;
        }
    }
    Ok(e)
}

/// `fullratsimp(expr)`, `fullratsimp(expr, x_1, …, x_n)`
/// Applies `ratsimp` until nothing changes.
/// Example: fullratsimp((x^(a/2) - 1)^2*(x^(a/2) + 1)^2/(x^a - 1)) => x^a-1
#[apply(builtin!)]
#[defun("$FULLRATSIMP", "FULLRATSIMP")]
fn fullratsimp(e: &Value, main: &[Value]) -> Res {
    let mut e = general_form(e.clone())?;
    for _ in 0..MOST_ROUNDS {
        let next = ratsimp(&e, main)?;
        if alike1(&next, &std::mem::replace(&mut e, next.clone())) {
            break;
        }
    }
    Ok(e)
}

/// `ratexpand(expr)`
/// Multiplies `expr` out over one denominator, cancels common factors, and divides each term of the
/// numerator by the denominator. As an option, it makes `ratsimp` and `ratdisrep` do the same.
/// Example: ratexpand((x + 1)^2/x) => x+1/x+2
#[apply(builtin!)]
#[defun("$RATEXPAND")]
pub fn ratexpand(e: &Value) -> Res {
    checkpoint()?;
    if is_container(e) {
        return map_arguments(e, ratexpand);
    } else if is_inert(e) && (!e.is_cons() || e.is_simp()) && !matches!(e.op(), Some(sym::MRAT | sym::MPOIS)) {
        return Ok(e.clone());
    }
    let domain = Domain::covering(std::slice::from_ref(e))?;
    domain.expanded(&domain.fraction(e)?)
}

/// If `e` is a polynomial in the kernel `x`, the list of `(exponent . coefficient)` for its nonzero
/// terms, from the highest down; `((0 . 0))` for zero. Otherwise NIL.
#[apply(builtin!)]
#[defun("POLYNOMIAL-COEFFICIENTS")]
fn polynomial_coefficients(e: &Value, x: Value) -> Res {
    let x = general_form(x)?;
    let domain = Domain::covering(&[e.clone(), x.clone()])?;
    let (Some(variable), Fraction { numerator, denominator }) = (domain.index_of(&x), domain.fraction(e)?) else {
        return Ok(NIL);
    };
    let (above, below) = (numerator.degrees(), denominator.degrees());
    if below[variable] > 0 || domain.kernels_containing(&x).any(|other| above[other] > 0 || below[other] > 0) {
        return Ok(NIL);
    }
    let mut terms: SmallVec<[_; 4]> = numerator.coefficients(variable).into();
    if terms.is_empty() {
        terms.push((0, numerator));
    }
    let entry = |(exponent, coefficient): (u64, _)| {
        Ok(cons((exponent as i64).into(), domain.expression(&Fraction::new(coefficient, denominator.clone())?)?))
    };
    terms.into_iter().map(entry).collect()
}
