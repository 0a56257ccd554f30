//! `ratsubst`: a polynomial is written in powers of the expression that is replaced.

use std::collections::BTreeMap;
use std::slice::from_ref;

use rug::Integer;
use rug::ops::Pow;

use super::forms::{is_container, map_arguments};
use super::kernels::Kernels;
use super::literal::Literal;
use super::ranking::{result_like, staged_domain};
use super::relations::root_parts;
use super::{Domain, Fraction};
use crate::expr::alike1;
use crate::lisp::{NIL, Res, Symbol, Value, apply, bind, builtin, call, checkpoint, defvar, symbol};
use crate::number::flint::{Exponents, Polynomial};
use crate::simplify::math_function::general_form;
use crate::simplify::power;

defvar! {
    /// While this is true, `ratsubst` of a root also replaces its radicand.
    /// Example: block([radsubstflag: true], ratsubst(u, sqrt(x), x + sqrt(x))) => u^2+u
    "$RADSUBSTFLAG" = "nil";
}

/// A polynomial as the terms that multiply each power of a base.
#[derive(Default)]
struct Digits(BTreeMap<u64, Vec<(Integer, Exponents)>>);

impl Digits {
    /// Takes from each term of `polynomial` the highest power of the single term `base` that goes into it.
    fn add_by_term(&mut self, polynomial: &Polynomial, base: &Polynomial) {
        let (factor, needed) = (base.coefficient_at(0), base.exponents_at(0));
        let factor_bits = factor.significant_bits() - 1;
        for (coefficient, exponents) in polynomial.terms() {
            let mut count =
                exponents.iter().zip(&needed).filter_map(|(has, needs)| has.checked_div(*needs)).min().unwrap_or(0);
            let raised = |count: u64| factor.clone().pow(if factor_bits == 0 { count % 2 } else { count } as u32);
            if let Some(most) = coefficient.significant_bits().checked_div(factor_bits) {
                count = (0..=count.min(most.into()))
                    .rfind(|&count| raised(count).cmp_abs(&coefficient).is_le())
                    .unwrap_or(0);
            }
            let (quotient, rest) = coefficient.div_rem(raised(count));
            let left = exponents.iter().zip(&needed).map(|(has, needs)| has - needs * count).collect();
            self.0.entry(count).or_default().push((quotient, left));
            if !rest.is_zero() {
                self.0.entry(0).or_default().push((rest, exponents));
            }
        }
    }

    /// Divides `polynomial` by the sum `base` in its main `variable` for as long as no fraction arises. The
    /// coefficients of more significant variables are taken one by one; `outer` holds the exponents of those.
    fn add_by_sum(
        &mut self,
        mut polynomial: Polynomial,
        base: &Polynomial,
        variable: usize,
        outer: &Exponents,
    ) -> Res<()> {
        if let Some(higher) = polynomial.main_variable().filter(|&main| main < variable) {
            let mut outer = outer.clone();
            for (exponent, coefficient) in polynomial.coefficients(higher) {
                checkpoint()?;
                outer[higher] = exponent;
                self.add_by_sum(coefficient, base, variable, &outer)?;
            }
            return Ok(());
        }
        let mut place = 0;
        while polynomial.degree(variable) >= base.degree(variable) {
            checkpoint()?;
            let division = polynomial.divided_in(base, variable)?;
            let Some(quotient) = division.quotient.exact_quotient(&division.scale)? else { break };
            self.add_digit(place, &polynomial.sub(&quotient.mul(base)?), outer);
            (polynomial, place) = (quotient, place + 1);
        }
        self.add_digit(place, &polynomial, outer);
        Ok(())
    }

    fn add_digit(&mut self, place: u64, digit: &Polynomial, outer: &Exponents) {
        let shifted = |exponents: Exponents| exponents.iter().zip(outer).map(|(own, outer)| own + outer).collect();
        self.0.entry(place).or_default().extend(digit.terms().map(|(number, exponents)| (number, shifted(exponents))));
    }

    /// The value at another base, by Horner's rule.
    fn at(self, base: &Fraction) -> Res<Fraction> {
        let ring = base.numerator.ring();
        let (mut above, mut below) = (ring.zero(), ring.one());
        let mut digits = self.0.into_iter().rev().peekable();
        while let Some((place, terms)) = digits.next() {
            checkpoint()?;
            let gap = place - digits.peek().map_or(0, |(next, _)| *next);
            above = above.add(&ring.sum_of_terms(terms)?.mul(&below)?).mul(&base.numerator.pow(gap)?)?;
            below = below.mul(&base.denominator.pow(gap)?)?;
        }
        Fraction::new(above, below)
    }
}

/// `e` with `new` for `old`. Of a quotient the numerator is replaced, or if that is a number the denominator.
fn replaced(new: &Fraction, old: &Fraction, e: Fraction) -> Res<Fraction> {
    let (base, variable, value) = match (old.numerator.main_variable(), old.denominator.main_variable()) {
        (Some(variable), _) => (&old.numerator, variable, new.mul(&old.denominator.clone().into())?),
        (None, Some(variable)) if e.numerator.degree(variable) + e.denominator.degree(variable) > 0 => {
            (&old.denominator, variable, Fraction::from(old.numerator.clone()).div(new)?)
        }
        _ => return Ok(e),
    };
    let in_part = |part: Polynomial| {
        let mut digits = Digits::default();
        if part.is_constant() {
            return Ok(part.into());
        } else if base.term_count() == 1 {
            digits.add_by_term(&part, base);
        } else {
            digits.add_by_sum(part, base, variable, &smallvec::smallvec![0; base.ring().variable_count()])?;
        }
        digits.at(&value)
    };
    in_part(e.numerator)?.into_product(in_part(e.denominator)?.inverse()?)
}

struct Substitution {
    new: Value,
    old: Value,
    old_kernels: Kernels,
    /// The radicand and the index of `old`, if that is a root and `radsubstflag` is true.
    root: Option<(Value, u64)>,
}

impl Substitution {
    /// What `kernel` becomes by substitution inside it.
    fn in_kernel(&self, kernel: &Value) -> Res {
        match &self.root {
            Some((radicand, index)) if alike1(radicand, kernel) => power(&self.new, &(*index as i64).into()),
            _ if !kernel.is_cons() || self.old_kernels.position(kernel).is_some() => Ok(kernel.clone()),
            _ => self.in_arguments(kernel),
        }
    }

    /// An argument that is an atom changes only if it is itself what is replaced.
    fn in_arguments(&self, e: &Value) -> Res {
        map_arguments(e, |argument| match argument.is_cons() || alike1(argument, &self.old) {
            true => self.apply(argument),
            false => self.in_kernel(argument),
        })
    }

    fn apply(&self, e: &Value) -> Res {
        if is_container(e) {
            return if alike1(e, &self.old) { Ok(self.new.clone()) } else { self.in_arguments(e) };
        } else if e.is_rational() {
            return Ok(e.clone());
        }
        let mut kernels = Kernels::default();
        kernels.scan(e)?;
        let images = kernels.items().iter().map(|kernel| self.in_kernel(kernel)).collect::<Res<Vec<_>>>()?;
        let is_direct = !is_container(&self.new) && images.iter().zip(kernels.items()).all(|(a, b)| alike1(a, b));
        // Otherwise a name holds the place, so that all the kernels can be changed at once.
        let new = if is_direct { self.new.clone() } else { Symbol::uninterned("NEW") };
        let domain = staged_domain(&[kernels.items(), self.old_kernels.items(), from_ref(&new)], &[])?;
        let result = replaced(&domain.fraction(&new)?, &domain.fraction(&self.old)?, domain.fraction(e)?)?;
        if is_direct {
            return result_like(from_ref(e), &domain, result);
        }
        let mut literal = Literal::new(domain.kernels(), &result.numerator, &result.denominator)?;
        for kernel in &mut literal.kernels {
            match kernels.position(kernel) {
                Some(position) => *kernel = images[position].clone(),
                None if *kernel == new => *kernel = self.new.clone(),
                None => {}
            }
        }
        normalized(&literal.general()?, e)
    }
}

/// `result` multiplied out, in the form of `model`.
fn normalized(result: &Value, model: &Value) -> Res {
    if is_container(result) {
        return map_arguments(result, |part| normalized(part, model));
    }
    let domain = Domain::covering(from_ref(result))?;
    result_like(from_ref(model), &domain, domain.fraction(result)?)
}

/// `ratsubst(new, old, expr)`
/// `expr` multiplied out, with `new` for `old`. Unlike `subst`, it finds `old` as a part of a sum, a product
/// or a power.
/// Example: [ratsubst(a, x + y, x + y + z), ratsubst(u, x^2, x^5 + sin(x^2))] => [z+a,u^2*x+sin(u)]
#[apply(builtin!)]
#[defun("$RATSUBST")]
fn ratsubst(new: Value, old: Value, e: &Value) -> Res {
    let _exact = [symbol!("$KEEPFLOAT"), symbol!("$FLOAT"), symbol!("$NUMER")].map(|option| bind(option, NIL));
    let (new, old) = (general_form(new)?, general_form(old)?);
    if old.is_number() {
        return call(symbol!("MAXIMA-SUBSTITUTE"), &[new, old, general_form(e.clone())?]);
    }
    let mut old_kernels = Kernels::default();
    old_kernels.scan(&old)?;
    let root = root_parts(&old).filter(|_| symbol!("$RADSUBSTFLAG").is_set());
    Substitution { new, old, old_kernels, root }.apply(e)
}
