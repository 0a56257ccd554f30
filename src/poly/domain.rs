//! The field of rational functions in the kernels of some expressions.

use std::cell::RefCell;

use rug::Integer;
use smallvec::SmallVec;

use super::Fraction;
use super::algebraic::{Extension, is_algebraic};
use super::general::Assembly;
use super::kept_factors::KeptFactors;
use super::kernels::{Kernels, Shape, is_kernel, shape};
use super::literal::Literal;
use super::relations::{Relation, Roots, reduce, root_parts};
use super::weights::Weights;
use crate::expr::{alike1, canonical_order, merge_sort, merror};
use crate::lisp::{Items, Res, Value, checkpoint, defvar, sym, symbol, with_stack};
use crate::number::flint::{Exponents, Polynomial, Ring};
use crate::simplify::math_function::general_form;
use crate::simplify::{addn, div};

defvar! {
    /// A prime modulo which rational expressions are computed, or `false`.
    /// Example: block([modulus: 5], ratsimp((x + 1)^5 + 3)) => x^5-1
    "MODULUS" = "nil";
    /// While this is true, rational expressions treat roots, `%i` and the variables of `tellrat` as algebraic:
    /// their powers are reduced, and they leave denominators.
    /// Example: block([algebraic: true], ratsimp(1/(1 + sqrt(2)))) => sqrt(2)-1
    "$ALGEBRAIC" = "nil";
    /// While this is true, `ratexpand` divides each term of the numerator by the denominator.
    /// Example: block([ratdenomdivide: false], ratexpand((x + 1)^2/y)) => (x^2+2*x+1)/y
    "$RATDENOMDIVIDE" = "t";
}

thread_local! {
    /// The rings over the integers with few variables, by their number.
    static RINGS: RefCell<[Option<Ring>; 16]> = RefCell::default();
}

/// The ring that the option `modulus` asks for.
fn ring_of(variables: usize) -> Res<Ring> {
    let modulus = symbol!("MODULUS").value_or_nil();
    if modulus.is_true() {
        let ring = modulus.as_integer().and_then(|prime| Ring::new(variables, Some(prime.into_owned())).ok());
        return ring.ok_or_else(|| merror!("rat: modulus must be a prime or false; found: ~M", modulus));
    }
    Ok(RINGS.with_borrow_mut(|rings| match rings.get_mut(variables) {
        Some(Some(ring)) => Ok(ring.clone()),
        Some(slot) => Ring::new(variables, None).map(|ring| slot.insert(ring).clone()),
        None => Ring::new(variables, None),
    })?)
}

/// Kernels in their order, with the ring of polynomials in them. The main kernel is variable 0.
///
/// Under `keepfloat` each float is a kernel, and these come last.
pub struct Domain {
    kernels: Kernels,
    ring: Ring,
    relations: Vec<Relation>,
    weights: Option<Weights>,
    kept_factors: Option<KeptFactors>,
}

type Term = (Integer, Exponents);

impl Domain {
    /// The domain of the kernels of `expressions` and of `ratvars`.
    pub fn covering(expressions: &[Value]) -> Res<Domain> {
        Domain::with_main(expressions, &[])
    }

    /// Like [`Domain::covering`], with the kernels `main` above all others. The last is the main one.
    pub fn with_main(expressions: &[Value], main: &[Value]) -> Res<Domain> {
        Domain::build(expressions, main, false)
    }

    /// With `reduces_roots`, a power of the root of a polynomial is reduced by its radicand, and the
    /// roots of everything but numbers rank above the other kernels.
    pub(super) fn build(expressions: &[Value], main: &[Value], reduces_roots: bool) -> Res<Domain> {
        let (mut found, mut roots) = (Kernels::default(), Roots::default());
        expressions.iter().try_for_each(|e| found.scan(e))?;
        let sorted = |found: &Kernels| {
            let mut sorted: SmallVec<[Value; 8]> = found.items().into();
            merge_sort(&mut sorted, &canonical_order);
            sorted
        };
        if is_algebraic() || (reduces_roots && found.items().iter().any(|kernel| root_parts(kernel).is_some())) {
            roots.collect(&sorted(&found), &mut found)?;
        }
        let mut kernels = Kernels::default();
        let is_raised =
            |root: &&Value| reduces_roots && root_parts(root).is_some_and(|(radicand, _)| !radicand.is_number());
        roots.found.iter().rev().map(|(root, ..)| root).filter(is_raised).for_each(|root| kernels.insert(root.clone()));
        let listed: SmallVec<[Value; 8]> = symbol!("$RATVARS").value_or_nil().args().collect();
        for variable in listed.iter().chain(main).rev() {
            let variable = general_form(variable.clone())?;
            if is_kernel(&variable) {
                kernels.insert(variable);
            }
        }
        sorted(&found).into_iter().rev().for_each(|kernel| kernels.insert(kernel));
        let mut domain = Domain::of_kernels(kernels)?;
        for (root, radicand, degree) in roots.found {
            let value = domain.fraction(&radicand)?.numerator;
            domain.relations.push(Relation { variable: domain.variable(&root)?, degree, value });
        }
        Ok(domain)
    }

    fn of_kernels(kernels: Kernels) -> Res<Domain> {
        let (weights, kept_factors) = (Weights::in_force(kernels.items()), KeptFactors::in_force(kernels.items()));
        Ok(Domain { ring: ring_of(kernels.items().len())?, kernels, relations: Vec::new(), weights, kept_factors })
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The kernels, from the main one down.
    pub fn kernels(&self) -> &[Value] {
        self.kernels.items()
    }

    /// The number of the variable for `kernel`.
    pub fn index_of(&self, kernel: &Value) -> Option<usize> {
        self.kernels.position(kernel)
    }

    fn variable(&self, kernel: &Value) -> Res<usize> {
        self.index_of(kernel).ok_or_else(|| merror!("rat: ~M is not among the variables in use.", kernel))
    }

    /// The rational function that `e` stands for. Its kernels must be in the domain.
    pub fn fraction(&self, e: &Value) -> Res<Fraction> {
        self.convert(shape(e, true)?)
    }

    fn convert(&self, shape: Shape) -> Res<Fraction> {
        checkpoint()?;
        match shape {
            Shape::Sum(terms) => self.sum(terms),
            Shape::Product(factors) => self.product(factors.map(|factor| super::kernels::shape(&factor, true))),
            Shape::Kernel(kernel, 1) => self.reduced(self.ring.power_of_variable(self.variable(&kernel)?, 1)?.into()),
            Shape::Number(_) | Shape::Kernel(..) => self.product(std::iter::once(Ok(shape))),
            Shape::Power(base, 1) => self.fraction(&base),
            Shape::Power(base, exponent) => self.raise(self.fraction(&base)?, exponent),
            Shape::Literal(literal) => self.reduced(self.read(&literal)?),
        }
    }

    fn read(&self, literal: &Literal) -> Res<Fraction> {
        let variables = literal.kernels.iter().map(|kernel| self.variable(kernel)).collect::<Res<Vec<_>>>()?;
        let read = |part| literal.read(part, &self.ring, &variables);
        let (numerator, denominator) = (read(&literal.numerator)?, read(&literal.denominator)?);
        if self.ring.modulus().is_some() {
            Fraction::new(numerator, denominator)
        } else {
            Fraction::of_coprime(numerator, denominator)
        }
    }

    pub(super) fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// `fraction` in the normal form that the relations give.
    pub(super) fn reduced(&self, fraction: Fraction) -> Res<Fraction> {
        let fraction = self.with_reduced_powers(fraction)?;
        match Extension::of(self) {
            Some(extension) => extension.normal_form(fraction),
            None => Ok(fraction),
        }
    }

    fn with_reduced_powers(&self, fraction: Fraction) -> Res<Fraction> {
        let is_reducible = |part: &Polynomial| {
            let degrees = part.degrees();
            self.relations.iter().any(|relation| degrees[relation.variable] >= relation.degree)
        };
        if self.relations.is_empty() || !(is_reducible(&fraction.numerator) || is_reducible(&fraction.denominator)) {
            return Ok(fraction);
        }
        Fraction::new(reduce(fraction.numerator, &self.relations)?, reduce(fraction.denominator, &self.relations)?)
    }

    /// A product in normal form, without the terms that `ratwtlvl` drops.
    fn settled(&self, product: Fraction) -> Res<Fraction> {
        let product = self.reduced(product)?;
        match &self.weights {
            Some(weights) => weights.truncate(product),
            None => Ok(product),
        }
    }

    fn note_factor(&self, factor: &Fraction) -> Res<()> {
        self.kept_factors.as_ref().map_or(Ok(()), |kept| kept.note(factor))
    }

    fn raise(&self, base: Fraction, exponent: i64) -> Res<Fraction> {
        self.note_factor(&base)?;
        if exponent == -1 {
            return self.settled(base.inverse()?);
        } else if exponent.unsigned_abs() < 4 || (self.weights.is_none() && !self.has_related_variable(&base)) {
            return self.settled(base.pow(exponent)?);
        }
        // Relations and weights keep the partial results small.
        checkpoint()?;
        let square = self.settled(self.raise(base.clone(), exponent / 2)?.pow(2)?)?;
        self.settled(square.into_product(base.pow(exponent % 2)?)?)
    }

    fn has_related_variable(&self, Fraction { numerator, denominator }: &Fraction) -> bool {
        let mut variables = self.relations.iter().map(|relation| relation.variable);
        variables.any(|variable| numerator.degree(variable) > 0 || denominator.degree(variable) > 0)
    }

    fn unit_term(&self) -> Term {
        (Integer::from(1), smallvec::smallvec![0; self.ring.variable_count()])
    }

    /// `e` as one term, if it is an integer times powers of symbols.
    fn as_term(&self, e: &Value) -> Option<Term> {
        let (mut coefficient, mut exponents) = self.unit_term();
        let mut absorb = |factor: &Value| {
            if let Some(integer) = factor.as_integer() {
                coefficient *= &*integer;
                return Some(());
            }
            let (base, count) = match crate::expr::power_parts(factor) {
                Some((base, exponent)) => (base, u64::try_from(exponent.as_fixnum()?).ok()?),
                None => (factor, 1),
            };
            let exponent = &mut exponents[self.index_of(Some(base).filter(|base| base.is_symbol())?)?];
            *exponent = exponent.saturating_add(count);
            Some(())
        };
        if e.is_op(sym::MTIMES) {
            e.peek_args().try_for_each(absorb)?
        } else {
            absorb(e)?
        }
        Some((coefficient, exponents))
    }

    fn sum(&self, terms: Items) -> Res<Fraction> {
        let (mut monomials, mut parts) = (Vec::new(), Vec::new());
        for term in terms {
            match self.as_term(&term).filter(|_| self.weights.is_none()) {
                Some(monomial) => monomials.push(monomial),
                None => parts.push(self.fraction(&term)?),
            }
        }
        if !monomials.is_empty() || parts.is_empty() {
            parts.push(self.reduced(self.ring.sum_of_terms(monomials.into_iter().rev())?.into())?);
        }
        self.add_all(&mut parts)
    }

    /// Adds by halves, which keeps the operands of like size.
    fn add_all(&self, parts: &mut Vec<Fraction>) -> Res<Fraction> {
        while parts.len() > 1 {
            let mut rest = std::mem::take(parts).into_iter();
            while let Some(first) = rest.next() {
                checkpoint()?;
                parts.push(match rest.next() {
                    Some(second) => self.reduced(first.add(&second)?)?,
                    None => first,
                });
            }
        }
        Ok(parts.pop().unwrap_or_else(|| self.ring.zero().into()))
    }

    fn product(&self, factors: impl Iterator<Item = Res<Shape>>) -> Res<Fraction> {
        let (mut above, mut below, mut others) = (self.unit_term(), self.unit_term(), None);
        let mut multiply = |factor: Fraction| {
            others = Some(match others.take() {
                Some(product) => self.settled(Fraction::into_product(product, factor)?)?,
                None => factor,
            });
            Res::Ok(())
        };
        let (mut is_trivial, mut is_integral) = (true, true);
        for factor in factors {
            match factor? {
                Shape::Number(number) => {
                    let integer = |part: Value| part.as_integer().unwrap_or_default().into_owned();
                    if number.is_cons() {
                        below.0 *= integer(number.arg(1));
                        is_integral = false;
                    }
                    above.0 *= integer(if number.is_cons() { number.arg(0) } else { number });
                }
                Shape::Kernel(kernel, count) => {
                    is_integral &= count >= 0;
                    let exponent = &mut if count < 0 { &mut below } else { &mut above }.1[self.variable(&kernel)?];
                    *exponent = exponent.saturating_add(count.unsigned_abs());
                }
                other => {
                    let factor = self.convert(other)?;
                    self.note_factor(&factor)?;
                    multiply(factor)?;
                    continue;
                }
            }
            is_trivial = false;
        }
        if !is_trivial {
            let above = self.ring.sum_of_terms([above])?;
            let monomial =
                if is_integral { above.into() } else { Fraction::new(above, self.ring.sum_of_terms([below])?)? };
            multiply(self.settled(monomial)?)?;
        }
        Ok(others.unwrap_or_else(|| self.ring.one().into()))
    }

    fn literal(&self, fraction: &Fraction) -> Res<Literal> {
        match &self.kept_factors {
            Some(kept) => kept.literal(self.kernels(), fraction),
            None => Literal::new(self.kernels(), &fraction.numerator, &fraction.denominator),
        }
    }

    /// The general representation, as `ratsimp` gives it.
    pub fn expression(&self, fraction: &Fraction) -> Res {
        if symbol!("$RATEXPAND").is_set() { self.expanded(fraction) } else { self.literal(fraction)?.general() }
    }

    /// The `MRAT`.
    pub fn mrat(&self, fraction: &Fraction) -> Res {
        Ok(self.literal(fraction)?.into_mrat())
    }

    /// The general representation, as `ratexpand` gives it.
    pub fn expanded(&self, fraction: &Fraction) -> Res {
        let assembly = Assembly::simplifying(self.kernels().iter().rev());
        let quotient = |part: &Fraction| {
            let numerator = self.sum_of_monomials(&part.numerator, assembly)?;
            if part.denominator.is_one() {
                return Ok(numerator);
            }
            div(&numerator, &self.sum_of_monomials(&part.denominator, assembly)?)
        };
        if fraction.denominator.is_one() || !symbol!("$RATDENOMDIVIDE").is_set() {
            return quotient(fraction);
        }
        let divided = |term| quotient(&Fraction::new(self.ring.sum_of_terms([term])?, fraction.denominator.clone())?);
        addn(&fraction.numerator.terms().map(divided).collect::<Res<Vec<_>>>()?)
    }

    fn sum_of_monomials(&self, polynomial: &Polynomial, assembly: Assembly) -> Res {
        let monomial = |(coefficient, exponents): Term| {
            checkpoint()?;
            let present = self.kernels().iter().zip(exponents).rev().filter(|&(_, exponent)| exponent != 0);
            let powers = present.map(|(kernel, exponent)| assembly.power(kernel, (exponent as i64).into()));
            assembly.product(coefficient.into(), &powers.collect::<Res<SmallVec<[Value; 8]>>>()?)
        };
        assembly.sum(&polynomial.terms().map(monomial).collect::<Res<Vec<_>>>()?)
    }

    /// The numbers of the variables other than that of `kernel` whose kernels contain it.
    pub(super) fn kernels_containing(&self, kernel: &Value) -> impl Iterator<Item = usize> {
        fn contains(e: &Value, part: &Value) -> bool {
            alike1(e, part) || (e.is_cons() && with_stack(|| e.args().any(|arg| contains(&arg, part))))
        }
        let is_outer = move |other: &Value| !alike1(other, kernel) && contains(other, kernel);
        self.kernels().iter().enumerate().filter(move |(_, other)| is_outer(other)).map(|(index, _)| index)
    }
}
