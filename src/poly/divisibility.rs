//! Long division, common divisors, contents and resultants.

use rug::Integer;

use super::algebraic::Extension;
use super::ranking::{named_variable, result_like, staged_domain};
use super::{Domain, Fraction};
use crate::expr::{merror, mlist};
use crate::lisp::{NIL, Res, Value, apply, bind, builtin, checkpoint, defvar, sym, symbol};
use crate::number::flint::{Polynomial, Refusal};
use crate::simplify::{muln, power};

defvar! {
    /// While this is `false`, `gcd` gives 1. With `subres`, `red` or `algebraic`, and while the option `algebraic`
    /// is true, rational expressions also cancel the factors that only show over their algebraic numbers.
    "$GCD" = "$spmod";
    /// Has no effect: one method computes all resultants.
    "$RESULTANT" = "$subres";
}

/// The operands if both are integers.
fn integers(a: &Value, b: &Value) -> Option<(Integer, Integer)> {
    Some((a.as_integer()?.into_owned(), b.as_integer()?.into_owned()))
}

/// The quotient and the remainder of two fractions: those of the dividend's numerator times the divisor's
/// denominator by the divisor's numerator, scaled back.
fn divide_fractions(dividend: &Fraction, divisor: &Fraction, variable: usize) -> Res<[Fraction; 2]> {
    let division = dividend.numerator.mul(&divisor.denominator)?.divided_in(&divisor.numerator, variable)?;
    let below = division.scale.mul(&dividend.denominator)?;
    let quotient = Fraction::new(division.quotient, below.clone())?;
    Ok([quotient, Fraction::new(division.remainder, below.mul(&divisor.denominator)?)?])
}

/// The parts of a division that `wanted` selects: 0 is the quotient and 1 the remainder.
fn division_parts<const N: usize>(
    who: &str,
    operands: [Value; 2],
    main: &[Value],
    wanted: [usize; N],
) -> Res<Vec<Value>> {
    let by_zero = || merror!("~A: division by zero.", who.to_string());
    if let Some((a, b)) = integers(&operands[0], &operands[1]) {
        let parts: [Integer; 2] = if b.is_zero() { return Err(by_zero()) } else { a.div_rem(b).into() };
        return Ok(wanted.iter().map(|&part| parts[part].clone().into()).collect());
    }
    let domain = staged_domain(&[&operands[1..], &operands[..1]], main)?;
    let (dividend, divisor) = (domain.fraction(&operands[0])?, domain.fraction(&operands[1])?);
    if divisor.is_zero() {
        return Err(by_zero());
    }
    let occurs = |&variable: &usize| dividend.numerator.degree(variable) + divisor.numerator.degree(variable) > 0;
    let is_variable = |&variable: &usize| !domain.kernels()[variable].is_number();
    let is_integer = |e: &Fraction| e.numerator.is_constant() && e.denominator.is_one();
    let ring = domain.ring();
    let parts =
        match named_variable(&domain, main)?.filter(occurs).or(divisor.numerator.main_variable()).filter(is_variable) {
            Some(variable) => divide_fractions(&dividend, &divisor, variable)?,
            None if is_integer(&dividend) && is_integer(&divisor) && ring.modulus().is_none() => {
                let (quotient, remainder) =
                    dividend.numerator.coefficient_at(0).div_rem(divisor.numerator.coefficient_at(0));
                [ring.constant(&quotient).into(), ring.constant(&remainder).into()]
            }
            None => [dividend.div(&divisor)?, ring.zero().into()],
        };
    wanted.iter().map(|&part| result_like(&operands, &domain, parts[part].clone())).collect()
}

/// `divide(p, q)`, `divide(p, q, x_1, …, x_n)`
/// The list of the quotient and the remainder of `p` by `q`: as polynomials in `x_n`, or else in the main
/// variable of `q`, or as integers.
/// Example: [divide(x^3 - 1, x - 2), divide(17, 5)] => [[x^2+2*x+4,7],[3,2]]
#[apply(builtin!)]
#[defun("$DIVIDE")]
fn divide(dividend: Value, divisor: Value, main: &[Value]) -> Res {
    Ok(mlist(division_parts("divide", [dividend, divisor], main, [0, 1])?))
}

/// `quotient(p, q)`, `quotient(p, q, x_1, …, x_n)`
/// The first element of `divide(p, q, x_1, …, x_n)`.
/// Example: quotient(x^2 + 1, x - 1) => x+1
#[apply(builtin!)]
#[defun("$QUOTIENT")]
fn quotient(dividend: Value, divisor: Value, main: &[Value]) -> Res {
    Ok(division_parts("quotient", [dividend, divisor], main, [0])?.remove(0))
}

/// `remainder(p, q)`, `remainder(p, q, x_1, …, x_n)`
/// The second element of `divide(p, q, x_1, …, x_n)`.
/// Example: remainder(x^2 + 1, x - 1) => 2
#[apply(builtin!)]
#[defun("$REMAINDER")]
fn remainder(dividend: Value, divisor: Value, main: &[Value]) -> Res {
    Ok(division_parts("remainder", [dividend, divisor], main, [1])?.remove(0))
}

/// The greatest common divisor of the numerators, over the least common multiple of the denominators.
fn common_divisor(domain: &Domain, a: &Fraction, b: &Fraction) -> Res<Fraction> {
    let above = match Extension::of(domain) {
        Some(extension) => extension.gcd(&a.numerator, &b.numerator)?,
        None => a.numerator.gcd(&b.numerator)?,
    };
    let [_, only_in_a, _] = a.denominator.gcd_and_cofactors(&b.denominator)?;
    Fraction::of_coprime(above, only_in_a.mul(&b.denominator)?)
}

/// `gcd(p, q)`, `gcd(p, q, x_1, …, x_n)`
/// The greatest common divisor of two integers or polynomials; while `algebraic` is true, over their algebraic
/// numbers. For fractions it is that of the numerators over the least common multiple of the denominators.
/// Example: [gcd(12, 18), gcd(x^2 - 1, 2*x + 2)] => [6,x+1]
/// Example: block([algebraic: true], gcd(x^2 + 1, x + %i)) => x+%i
#[apply(builtin!)]
#[defun("$GCD")]
fn gcd(a: Value, b: Value, main: &[Value]) -> Res {
    if !symbol!("$GCD").is_set() {
        return Ok(Value::int(1));
    } else if let Some((a, b)) = integers(&a, &b).filter(|_| !symbol!("MODULUS").is_set()) {
        return Ok(a.gcd(&b).into());
    }
    let (_exact, operands) = (bind(symbol!("$KEEPFLOAT"), NIL), [a, b]);
    let domain = Domain::with_main(&operands, main)?;
    let divisor = common_divisor(&domain, &domain.fraction(&operands[0])?, &domain.fraction(&operands[1])?)?;
    result_like(&operands, &domain, divisor)
}

/// `ezgcd(p_1, …, p_n)`
/// The list of the greatest common divisor of the polynomials, and of each of them divided by it.
/// Example: ezgcd(x^2 - 1, x^2 + x) => [x+1,x-1,x]
#[apply(builtin!)]
#[defun("$EZGCD")]
fn ezgcd(first: &Value, others: &[Value]) -> Res {
    let (_exact, operands) = (bind(symbol!("$KEEPFLOAT"), NIL), [std::slice::from_ref(first), others].concat());
    let domain = Domain::covering(&operands)?;
    let fractions = operands.iter().map(|e| domain.fraction(e)).collect::<Res<Vec<_>>>()?;
    let divisor = fractions[1..].iter().try_fold(fractions[0].clone(), |a, b| common_divisor(&domain, &a, b))?;
    let mut results = vec![result_like(&operands, &domain, divisor.clone())?];
    for fraction in fractions {
        let cofactor = match Extension::of(&domain) {
            _ if divisor.is_zero() => fraction,
            Some(extension) => extension.without_generators_below(fraction.div(&divisor)?)?,
            None => fraction.div(&divisor)?,
        };
        results.push(result_like(&operands, &domain, cofactor)?);
    }
    Ok(mlist(results))
}

/// The content in `variable` and the primitive part. A single coefficient is its own content, sign and all.
fn split_content(polynomial: &Polynomial, variable: usize) -> Res<[Polynomial; 2]> {
    let content = match &polynomial.coefficients(variable)[..] {
        [] => return Ok([polynomial.clone(), polynomial.clone()]),
        [(_, only)] => only.clone(),
        _ => polynomial.content_in(variable)?,
    };
    let primitive = polynomial.exact_quotient(&content)?.ok_or(Refusal::DivisionByZero)?;
    Ok([content, primitive])
}

/// `content(p)`, `content(p, x_1, …, x_n)`
/// The list of the greatest common divisor of the coefficients of `p` in its main variable `x_n`, and of `p`
/// divided by that.
/// Example: content(2*a*x + 4*a, x) => [2*a,x+2]
#[apply(builtin!)]
#[defun("$CONTENT")]
fn content(e: Value, main: &[Value]) -> Res {
    let (_exact, operands) = (bind(symbol!("$KEEPFLOAT"), NIL), [e]);
    let domain = Domain::with_main(&operands, main)?;
    let Fraction { numerator, denominator } = domain.fraction(&operands[0])?;
    let greatest = numerator.main_variable().into_iter().chain(denominator.main_variable()).min();
    let variable = named_variable(&domain, main)?.or(greatest).unwrap_or(0);
    let [content, primitive] = split_content(&numerator, variable)?;
    let content = result_like(&operands, &domain, Fraction::of_coprime(content, denominator)?)?;
    Ok(mlist([content, result_like(&operands, &domain, primitive.into())?]))
}

/// `polynomial` with each exponent of `variable` changed.
fn with_exponents(polynomial: &Polynomial, variable: usize, change: impl Fn(u64) -> u64) -> Res<Polynomial> {
    Ok(polynomial.ring().sum_of_terms(polynomial.terms().map(|(coefficient, mut exponents)| {
        exponents[variable] = change(exponents[variable]);
        (coefficient, exponents)
    }))?)
}

/// Powers whose product is the resultant of two polynomials that are not zero. Contents and powers of the
/// variable are split off first, and polynomials in a power of the variable are reduced in degree.
fn resultant_factors(a: &Polynomial, b: &Polynomial, variable: usize) -> Res<Vec<(Polynomial, u64)>> {
    let ([a_content, a], [b_content, b]) = (split_content(a, variable)?, split_content(b, variable)?);
    let mut factors = vec![(a_content, b.degree(variable)), (b_content, a.degree(variable))];
    let [a_order, b_order] = [&a, &b].map(|polynomial| polynomial.common_term().degree(variable));
    factors.push((b.coefficient_of(variable, 0), a_order));
    let (a, b) = (with_exponents(&a, variable, |n| n - a_order)?, with_exponents(&b, variable, |n| n - b_order)?);
    factors
        .extend([(a.coefficient_of(variable, 0), b_order), (a.ring().one().neg(), a.degree(variable) & b_order & 1)]);
    if a.degree(variable) > 0 && b.degree(variable) > 0 {
        checkpoint()?;
        let exponents = a.terms().chain(b.terms()).map(|(_, exponents)| Integer::from(exponents[variable]));
        let stride = exponents.fold(Integer::new(), |stride, exponent| stride.gcd(&exponent)).to_u64_wrapping();
        let [a, b] = [&a, &b].map(|polynomial| with_exponents(polynomial, variable, |n| n / stride));
        let resultant = a?.resultant(&b?, variable)?;
        let term = if resultant.is_zero() { resultant.ring().one() } else { resultant.common_term() };
        factors.extend(resultant.exact_quotient(&term)?.into_iter().chain([term]).map(|factor| (factor, stride)));
    }
    for (factor, exponent) in &mut factors {
        if *exponent % 2 == 0 && factor.coefficient_at(0).is_negative() {
            *factor = factor.neg();
        }
    }
    factors.retain(|(factor, exponent)| *exponent > 0 && !factor.is_one());
    Ok(factors)
}

/// `resultant(p, q, x)`
/// The determinant of the Sylvester matrix in `x` of the numerators of `p` and `q`, partly factored.
/// It is zero just when they have a common root.
/// Example: resultant(x^2 + a, x + b, x) => b^2+a
#[apply(builtin!)]
#[defun("$RESULTANT")]
fn resultant(a: Value, b: Value, x: Value) -> Res {
    let (_exact, operands, main) = (bind(symbol!("$KEEPFLOAT"), NIL), [a, b], [x]);
    let domain = staged_domain(&[&operands[..1], &operands[1..]], &main)?;
    let Some(variable) = named_variable(&domain, &main)? else {
        return Err(merror!("resultant: the third argument must be a variable; found: ~M", &main[0]));
    };
    let (a, b) = (domain.fraction(&operands[0])?.numerator, domain.fraction(&operands[1])?.numerator);
    let factors =
        if a.is_zero() || b.is_zero() { vec![(domain.ring().zero(), 1)] } else { resultant_factors(&a, &b, variable)? };
    if operands.iter().any(|e| e.is_op(sym::MRAT))
        || domain.ring().modulus().is_some()
        || Extension::of(&domain).is_some()
    {
        let product = factors.iter().try_fold(domain.ring().one(), |product, (base, n)| product.mul(&base.pow(*n)?))?;
        return result_like(&operands, &domain, product.into());
    }
    let raised =
        |(base, exponent): (Polynomial, u64)| power(&domain.expression(&base.into())?, &(exponent as i64).into());
    muln(&factors.into_iter().map(raised).collect::<Res<Vec<_>>>()?)
}
