//! `factor`, `gfactor` and `sqfr`: from an expression to the polynomials that FLINT factors, and back.

mod euclid;
mod extension;
mod kernels;
mod partial_fractions;
mod product;

use rug::Integer;

use super::Domain;
use super::forms::map_arguments;
use super::relations::root_parts;
use crate::expr::{View, merror, mtell};
use crate::lisp::{Res, Symbol, Value, apply, bind, builtin, checkpoint, defvar, sym, symbol};
use crate::number::flint::{Exponents, Polynomial};
use crate::simplify::math_function::general_form;
use crate::simplify::numbers::is_negative;
use crate::simplify::simplify;
use euclid::main_variable;
use extension::Extension;
use kernels::with_matched_kernels;
use product::{flagged, product, with_prime_coefficient};

defvar! {
    /// When true, `factor` also splits the numeric coefficient of a polynomial into primes.
    /// Example: block([factorflag: true], factor(12*x + 12)) => 2^2*3*(x+1)
    "$FACTORFLAG" = "nil";
    /// A list of variables. `factor` leaves together the factors whose main variable is one of them.
    /// Example: block([dontfactor: [x]], factor(expand((x^2 - 1)*(y^2 - 1)))) => (x^2-1)*(y-1)*(y+1)
    "$DONTFACTOR" = "((mlist simp))";
    /// Accepted for compatibility: `factor` always works on the factors of a product one at a time.
    /// Example: savefactors => false
    "$SAVEFACTORS" = "nil";
    /// Accepted for compatibility: `factor` chooses its own method.
    /// Example: berlefact => true
    "$BERLEFACT" = "t";
    /// `factor` leaves a polynomial whole if its degree in some variable is above this; 0 means no limit.
    /// Example: block([factor_max_degree: 0], length(factor(x^1024 - 1))) => 11
    "$FACTOR_MAX_DEGREE" = "1000";
    /// Whether `factor` says so when `factor_max_degree` stops it.
    /// Example: block([factor_max_degree: 3, factor_max_degree_print_warning: false], factor(x^4 - 1)) => x^4-1
    "$FACTOR_MAX_DEGREE_PRINT_WARNING" = "t";
}

/// Beyond `factor_max_degree`, repeated factors are still sought up to this degree.
const MOST_SQUARE_FREE_DEGREE: u64 = 20_000;

type Powers = Vec<(Polynomial, Integer)>;

/// Applies `operation` to an expression in general form, or to each entry of a list, matrix or equation.
fn entrywise(expression: Value, operation: &dyn Fn(Value) -> Res) -> Res {
    checkpoint()?;
    let expression = general_form(expression)?;
    if !(expression.is_mlist() || expression.is_op(sym::MEQUAL) || expression.is_op(symbol!("$MATRIX"))) {
        let _exact = bind(symbol!("$KEEPFLOAT"), false);
        return operation(with_matched_kernels(&simplify(&expression)?, &mut Vec::new())?);
    }
    map_arguments(&expression, |entry| entrywise(entry.clone(), operation))
}

/// Gathers the bases and integer exponents that an expression is visibly the product of.
fn gather(expression: Value, exponent: Integer, bases: &mut Vec<Value>, exponents: &mut Vec<Integer>) -> Res<()> {
    checkpoint()?;
    match expression.view() {
        View::Product(mut factors) => factors.try_for_each(|factor| gather(factor, exponent.clone(), bases, exponents)),
        View::Power(base, inner) if inner.is_integer() => {
            gather(base, exponent * &*inner.as_integer().unwrap_or_default(), bases, exponents)
        }
        _ => {
            bases.push(expression);
            exponents.push(exponent);
            Ok(())
        }
    }
}

/// The numerator and the denominator, each split by `split`.
fn split_fraction(domain: &Domain, expression: &Value, split: &dyn Fn(&Polynomial) -> Res<Powers>) -> Res<Powers> {
    let fraction = domain.fraction(expression)?;
    let mut powers = split(&fraction.numerator)?;
    if !fraction.denominator.is_one() {
        powers.extend(split(&fraction.denominator)?.into_iter().map(|(base, exponent)| (base, -exponent)));
    }
    Ok(powers)
}

fn powers_of(polynomial: &Polynomial, is_square_free: bool) -> Res<Powers> {
    let factors = polynomial.factors(is_square_free)?;
    let powers = factors.powers.into_iter().map(|(base, exponent)| (base, exponent.into()));
    Ok(powers.chain([(polynomial.ring().constant(&factors.constant), 1.into())]).collect())
}

/// The constant and the variables that divide a polynomial, and what is left of it.
fn obvious_factors(polynomial: &Polynomial) -> Res<(Powers, Polynomial)> {
    let lower = |a: Exponents, b: Exponents| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect();
    let lowest = polynomial.terms().map(|(_, exponents)| exponents).reduce(lower).unwrap_or_default();
    let term =
        polynomial.ring().sum_of_terms([(polynomial.content() * polynomial.coefficient_at(0).signum(), lowest)])?;
    Ok((powers_of(&term, false)?, euclid::divided(polynomial, &term)?))
}

/// Splits a polynomial with `split`, as far as `factor_max_degree` allows.
fn within_degree_limit(
    domain: &Domain,
    polynomial: &Polynomial,
    split: &dyn Fn(&Polynomial) -> Res<Powers>,
) -> Res<Powers> {
    let limit = symbol!("$FACTOR_MAX_DEGREE").value_or_nil().as_fixnum().unwrap_or(0);
    let is_beyond =
        |polynomial: &Polynomial| limit > 0 && polynomial.degrees().iter().any(|&degree| degree > limit as u64);
    if !is_beyond(polynomial) {
        return split(polynomial);
    }
    let (mut powers, rest) = obvious_factors(polynomial)?;
    let is_cheap = rest.degrees().iter().all(|&degree| degree <= MOST_SQUARE_FREE_DEGREE);
    for (part, outer) in if is_cheap { powers_of(&rest, true)? } else { vec![(rest, 1.into())] } {
        if !is_beyond(&part) {
            powers.extend(split(&part)?.into_iter().map(|(base, exponent)| (base, exponent * &outer)));
            continue;
        }
        if symbol!("$FACTOR_MAX_DEGREE_PRINT_WARNING").is_set() {
            let template = "Refusing to factor polynomial ~M because its degree exceeds factor_max_degree (~M)~%";
            mtell(template, &[domain.expanded(&part.clone().into())?, limit.into()])?;
        }
        powers.push((part, outer));
    }
    Ok(powers)
}

fn irreducible_powers(domain: &Domain, polynomial: &Polynomial) -> Res<Powers> {
    within_degree_limit(domain, polynomial, &|polynomial| powers_of(polynomial, false))
}

/// Multiplies together the powers of sums that `group` gives the same key. It also gives the part of the
/// exponent that stays outside.
fn regrouped(powers: Powers, group: impl Fn(usize, &Integer) -> Option<Integer>) -> Res<Powers> {
    let (mut groups, mut singles): (Powers, Powers) = Default::default();
    for (base, exponent) in powers {
        let variable = main_variable(&base).filter(|_| base.term_count() > 1);
        let Some(outer) = variable.and_then(|variable| group(variable, &exponent)) else {
            singles.push((base, exponent));
            continue;
        };
        let member = base.pow((exponent / &outer).to_u64_wrapping())?;
        match groups.iter_mut().find(|(other, power)| *power == outer && main_variable(other) == variable) {
            Some((other, _)) => *other = other.mul(&member)?,
            None => groups.push((member, outer)),
        }
    }
    singles.extend(groups);
    Ok(singles)
}

/// The finished form of a complete factorisation.
fn factored(domain: &Domain, powers: Powers, factor_flag: Symbol, flag: Symbol) -> Res {
    let result = product(domain, powers, Domain::expanded, factor_flag)?;
    let has_primes = result.is_rational() || symbol!("$FACTORFLAG").is_set();
    Ok(flagged(if has_primes { with_prime_coefficient(result)? } else { result }, flag))
}

/// The irreducible factors of a product of powers.
fn split_product(domain: &Domain, bases: &[Value], exponents: &[Integer]) -> Res<Powers> {
    let mut powers = Vec::new();
    for (base, outer) in bases.iter().zip(exponents) {
        let inner = split_fraction(domain, base, &|polynomial| irreducible_powers(domain, polynomial))?;
        powers.extend(inner.into_iter().map(|(base, exponent)| (base, exponent * outer)));
    }
    Ok(powers)
}

/// Factors the expression as one fraction, so that a modulus or a relation among kernels acts on all of it.
fn as_a_whole(expression: Value, kept: &Value) -> Res {
    let domain = Domain::covering(std::slice::from_ref(&expression))?;
    let powers = split_product(&domain, &[expression], &[1.into()])?;
    let kept: Vec<usize> = kept.args().filter_map(|variable| domain.index_of(&variable)).collect();
    let powers = regrouped(powers, |variable, exponent| kept.contains(&variable).then(|| exponent.clone().signum()))?;
    factored(&domain, powers, symbol!("IRREDUCIBLE"), symbol!("FACTORED"))
}

fn over_integers(expression: Value) -> Res {
    let kept = symbol!("$DONTFACTOR").value_or_nil();
    if kept.arg_count() > 0 || symbol!("MODULUS").is_set() || symbol!("$ALGEBRAIC").is_set() {
        return as_a_whole(expression, &kept);
    }
    let (mut bases, mut exponents) = (Vec::new(), Vec::new());
    gather(expression, 1.into(), &mut bases, &mut exponents)?;
    let domain = Domain::covering(&bases)?;
    if domain.kernels().iter().any(|kernel| root_parts(kernel).is_some()) {
        return with_radicals(&bases, &exponents);
    }
    factored(&domain, split_product(&domain, &bases, &exponents)?, symbol!("IRREDUCIBLE"), symbol!("FACTORED"))
}

/// Reads `x^(3/2)` first as `x*sqrt(x)`, then as `sqrt(x)^3`: each shows factors that the other hides.
fn with_radicals(bases: &[Value], exponents: &[Integer]) -> Res {
    let reducing = Domain::build(bases, &[], true)?;
    let partial = product(&reducing, split_product(&reducing, bases, exponents)?, Domain::expanded, sym::SIMP)?;
    let (mut bases, mut exponents, mut powers) = (Vec::new(), Vec::new(), Vec::new());
    gather(partial, 1.into(), &mut bases, &mut exponents)?;
    let domain = Domain::covering(&bases)?;
    for (mut base, exponent) in split_product(&domain, &bases, &exponents)? {
        // The term that is written first, which need not be the leading one, gets the positive sign.
        let first = domain.expanded(&base.clone().into())?.args().last().filter(|_| base.term_count() > 1);
        if first.is_some_and(|term| term.is_op(sym::MTIMES) && is_negative(&term.arg(0))) {
            powers.push((domain.ring().one().neg(), exponent.clone()));
            base = base.neg();
        }
        powers.push((base, exponent));
    }
    factored(&domain, powers, symbol!("IRREDUCIBLE"), symbol!("FACTORED"))
}

fn over_extension(domain: &Domain, expression: &Value, extension: &Extension) -> Res<Powers> {
    split_fraction(domain, expression, &|polynomial| {
        within_degree_limit(domain, polynomial, &|polynomial| extension.factors(polynomial))
    })
}

/// The extension by a root of a polynomial in one variable; `None` if the polynomial is reducible.
fn extension_by(minimal: &Polynomial, generator: usize) -> Res<Option<Extension>> {
    Ok(match &minimal.factors(false)?.powers[..] {
        [(minimal, 1)] => Some(Extension { minimal: minimal.clone(), generator }),
        _ => None,
    })
}

fn with_root_of(minimal: &Value, expression: Value) -> Res {
    let domain = Domain::covering(&[expression.clone(), minimal.clone()])?;
    let fraction = domain.fraction(minimal)?;
    let degrees = fraction.numerator.degrees();
    let is_univariate = fraction.denominator.is_constant() && degrees.iter().filter(|&&degree| degree > 0).count() == 1;
    let Some(generator) = degrees.iter().position(|&degree| degree > 1).filter(|_| is_univariate) else {
        return Err(merror!("factor: second argument must be a nonlinear, univariate polynomial; found: ~M", minimal));
    };
    let Some(extension) = extension_by(&fraction.numerator, generator)? else {
        return Err(merror!("factor: second argument must be an irreducible polynomial; found: ~M", minimal));
    };
    factored(&domain, over_extension(&domain, &expression, &extension)?, symbol!("IRREDUCIBLE"), symbol!("FACTORED"))
}

/// `factor(expr)`, `factor(expr, p)`
/// Writes a rational number as a product of primes, and any other expression as a product of powers of
/// polynomials that are irreducible over the integers, or modulo `modulus` if that is set. With the
/// irreducible polynomial `p`, the variable of `p` stands for one of its roots, and may occur in the factors.
/// Lists, matrices and equations are factored entry by entry.
/// Example: factor(360) => 2^3*3^2*5
/// Example: factor(x^3*y - x*y^3) => -x*y*(y-x)*(y+x)
/// Example: factor(x^2 - 5, a^2 - 5) => (x-a)*(x+a)
#[apply(builtin!)]
#[defun("$FACTOR", "FACTOR")]
fn factor(expression: Value, minimal: Option<Value>) -> Res {
    match minimal.map(general_form).transpose()? {
        Some(minimal) => entrywise(expression, &|entry| with_root_of(&minimal, entry)),
        None => entrywise(expression, &over_integers),
    }
}

/// `gfactor(expr)`
/// Factors `expr` into polynomials that are irreducible when `%i` may occur in their coefficients.
/// Example: gfactor(x^2 + 9) => (x-3*%i)*(x+3*%i)
#[apply(builtin!)]
#[defun("$GFACTOR")]
fn gfactor(expression: Value) -> Res {
    entrywise(expression, &|entry| {
        let unit = Value::from(symbol!("$%I"));
        let domain = Domain::covering(&[entry.clone(), unit.clone()])?;
        let root = domain.fraction(&unit)?.numerator;
        let minimal = root.mul(&root)?.add(&root.ring().one());
        let extension = main_variable(&root).map(|generator| extension_by(&minimal, generator)).transpose()?;
        let powers = match extension.flatten() {
            Some(extension) => over_extension(&domain, &entry, &extension)?,
            // Modulo this prime, -1 is a square already.
            None => split_fraction(&domain, &entry, &|polynomial| irreducible_powers(&domain, polynomial))?,
        };
        factored(&domain, powers, symbol!("IRREDUCIBLEG"), symbol!("GFACTORED"))
    })
}

/// `sqfr(expr)`
/// Writes `expr` as a product of powers of polynomials that have no repeated factor and none in common.
/// Example: sqfr(x^4 + 2*x^3 - 3*x^2 - 8*x - 4) => (x+1)^2*(x^2-4)
#[apply(builtin!)]
#[defun("$SQFR")]
fn sqfr(expression: Value) -> Res {
    entrywise(expression, &|entry| {
        let domain = Domain::covering(std::slice::from_ref(&entry))?;
        let powers = split_fraction(&domain, &entry, &|polynomial| powers_of(polynomial, true))?;
        let result = product(
            &domain,
            regrouped(powers, |_, exponent| Some(exponent.clone()))?,
            Domain::expression,
            symbol!("SQFR"),
        )?;
        Ok(if result.is_number() || result.has_flag(symbol!("SQFR")) {
            result
        } else {
            flagged(result, symbol!("SQFRED"))
        })
    })
}

/// `nthroot(p, n)`
/// The polynomial with integer coefficients whose `n`th power is `p`. It is an error if there is none.
/// Example: nthroot(8*x^3 + 12*x^2 + 6*x + 1, 3) => 2*x+1
#[apply(builtin!)]
#[defun("$NTHROOT")]
fn nthroot(expression: Value, n: &Value) -> Res {
    let Some(order) = n.as_fixnum().and_then(|n| u32::try_from(n).ok()).filter(|&n| n > 0) else {
        return Err(merror!("nthroot: ~M is not a positive integer", n));
    };
    let (expression, _exact) = (general_form(expression)?, bind(symbol!("$KEEPFLOAT"), false));
    let failure = || merror!("nthroot: ~M is not a ~:R power", &expression, n);
    let domain = Domain::covering(std::slice::from_ref(&expression))?;
    let fraction = domain.fraction(&expression)?;
    let factors = fraction.numerator.factors(true)?;
    if !fraction.denominator.is_one() || (factors.constant.is_negative() && order.is_multiple_of(2)) {
        return Err(failure());
    }
    let (constant, excess) = factors.constant.root_rem(Integer::new(), order);
    if !excess.is_zero() || factors.powers.iter().any(|(_, exponent)| !exponent.is_multiple_of(order.into())) {
        return Err(failure());
    }
    let mut root = fraction.numerator.ring().constant(&constant);
    for (base, exponent) in factors.powers {
        root = root.mul(&base.pow(exponent / u64::from(order))?)?;
    }
    domain.expression(&root.into())
}
