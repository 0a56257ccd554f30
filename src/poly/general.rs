//! From the literal form of a rational expression to the general representation.

use smallvec::SmallVec;

use super::literal::{Literal, terms_of};
use crate::expr::{great, is_constant_atom, simp_form};
use crate::lisp::{Res, Symbol, Value, checkpoint, cons, list, sym};
use crate::simplify::numbers::{is_negative, negate_number};
use crate::simplify::{addn, is_standard, muln, power};

type Parts = SmallVec<[Value; 8]>;

/// How sums, products and powers are put together.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assembly {
    /// Unsimplified and with the highest powers first, as a rational expression is displayed.
    Held,
    /// Without the simplifier, since it would change nothing.
    Direct,
    Simplified,
}

thread_local! {
    static POWER_HEADER: Value = list![sym::MEXPT, sym::SIMP, sym::RATSIMP];
    static PRODUCT_HEADER: Value = list![sym::MTIMES, sym::SIMP, sym::RATSIMP];
}

fn held(op: Symbol, parts: &[Value]) -> Value {
    cons(list![op, sym::RATSIMP], parts.into())
}

impl Assembly {
    /// The quickest way to simplified polynomials in `kernels`, of which the last is the main one.
    pub fn simplifying<'a>(kernels: impl Iterator<Item = &'a Value> + Clone) -> Assembly {
        let is_direct = kernels.clone().all(|kernel| kernel.is_symbol() && !is_constant_atom(kernel))
            && kernels.clone().zip(kernels.skip(1)).all(|(lesser, greater)| great(greater, lesser))
            && [sym::MPLUS, sym::MTIMES, sym::MEXPT].into_iter().all(is_standard)
            && sym::EXPOP.value_or_nil().is_int(0);
        if is_direct { Assembly::Direct } else { Assembly::Simplified }
    }

    pub fn power(self, base: &Value, exponent: Value) -> Res {
        Ok(match self {
            _ if exponent.is_int(1) => base.clone(),
            Assembly::Held => held(sym::MEXPT, &[base.clone(), exponent]),
            Assembly::Direct => cons(POWER_HEADER.with(Value::clone), list![base, exponent]),
            Assembly::Simplified => power(base, &exponent)?,
        })
    }

    /// The product of a coefficient and powers of kernels that are greater than any in it, in rising order.
    pub fn product(self, coefficient: Value, powers: &[Value]) -> Res {
        let mut factors = Parts::new();
        if coefficient.is_op(sym::MTIMES) && self != Assembly::Simplified {
            factors.extend(coefficient.args());
        } else if !coefficient.is_int(1) || powers.is_empty() {
            factors.push(coefficient);
        }
        factors.extend(powers.iter().cloned());
        Ok(match (self, &factors[..]) {
            (_, [only]) => only.clone(),
            (Assembly::Held, _) => held(sym::MTIMES, &factors),
            (Assembly::Simplified, _) => muln(&factors)?,
            (Assembly::Direct, [first, _, ..]) if first.is_op(sym::MPLUS) => simp_form(sym::MTIMES, factors[..].into()),
            (Assembly::Direct, _) => cons(PRODUCT_HEADER.with(Value::clone), factors[..].into()),
        })
    }

    /// The sum of terms in falling order, of which only the last may be a sum.
    pub fn sum(self, terms: &[Value]) -> Res {
        let [higher @ .., last] = terms else { return Ok(Value::int(0)) };
        let lower = || if last.is_op(sym::MPLUS) { last.cdr() } else { list![last] }.iter();
        Ok(match self {
            _ if higher.is_empty() => last.clone(),
            Assembly::Held if last.has_flag(sym::SIMP) => held(sym::MPLUS, terms),
            Assembly::Held => held(sym::MPLUS, &higher.iter().cloned().chain(lower()).collect::<Parts>()),
            Assembly::Direct => simp_form(sym::MPLUS, lower().chain(higher.iter().rev().cloned()).collect()),
            Assembly::Simplified => addn(&terms.iter().rev().cloned().collect::<Parts>())?,
        })
    }
}

fn leading_coefficient(polynomial: &Value) -> Value {
    let mut coefficient = polynomial.clone();
    while coefficient.is_cons() {
        coefficient = coefficient.nth(2);
    }
    coefficient
}

impl Literal {
    fn assemble(&self, polynomial: &Value, is_negated: bool, assembly: Assembly) -> Res {
        if !polynomial.is_cons() {
            return if is_negated { negate_number(polynomial) } else { Ok(polynomial.clone()) };
        }
        checkpoint()?;
        let kernel = &self.kernels[self.position(polynomial)?];
        let mut terms = Parts::new();
        for (exponent, coefficient) in terms_of(polynomial) {
            let coefficient = self.assemble(&coefficient, is_negated, assembly)?;
            terms.push(match exponent.is_int(0) {
                true => coefficient,
                false => assembly.product(coefficient, &[assembly.power(kernel, exponent)?])?,
            });
        }
        assembly.sum(&terms)
    }

    /// Whether a minus sign stands before the quotient, and its numerator and denominator.
    fn assemble_parts(&self, assembly: Assembly) -> Res<(bool, Value, Value)> {
        let is_negated = !self.denominator.is_int(1) && is_negative(&leading_coefficient(&self.numerator));
        let numerator = self.assemble(&self.numerator, is_negated, assembly)?;
        Ok((is_negated, numerator, self.assemble(&self.denominator, false, assembly)?))
    }

    /// The simplified expression.
    pub fn general(&self) -> Res {
        let (is_negated, numerator, denominator) = self.assemble_parts(Assembly::simplifying(self.kernels.iter()))?;
        if self.denominator.is_int(1) {
            return Ok(numerator);
        }
        muln(&[Value::int(if is_negated { -1 } else { 1 }), numerator, power(&denominator, &Value::int(-1))?])
    }

    /// The unsimplified expression that is displayed.
    pub fn displayed(&self) -> Res {
        let (is_negated, numerator, denominator) = self.assemble_parts(Assembly::Held)?;
        if self.denominator.is_int(1) {
            return Ok(numerator);
        }
        let quotient = held(sym::MQUOTIENT, &[numerator, denominator]);
        Ok(if is_negated { held(sym::MMINUS, &[quotient]) } else { quotient })
    }
}
