//! Maxima's literal form of a rational expression: `((MRAT SIMP kernels names) numerator . denominator)`.
//!
//! The kernels end with the main one, and each has the uninterned name at its position. A polynomial is
//! a number, or `(name exponent coefficient …)` with falling exponents and coefficients that are
//! polynomials in earlier names.

use std::cell::RefCell;

use rug::Integer;
use smallvec::SmallVec;

use super::kernels::is_kernel;
use crate::expr::merror;
use crate::lisp::{ListBuilder, Res, Symbol, Unwind, Value, checkpoint, cons, list, sym, with_stack};
use crate::number::flint::{Exponents, Polynomial, Ring};
use crate::simplify::numbers::checked_float;

thread_local! {
    /// The name of each position. Its value is its rank, as Lisp code expects.
    static NAMES: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

fn names(count: usize) -> SmallVec<[Value; 8]> {
    NAMES.with_borrow_mut(|names| {
        while names.len() < count {
            let rank = names.len() + 1;
            let name = Symbol::uninterned(&format!("V{rank}"));
            name.as_symbol().into_iter().for_each(|name| name.set_value(rank.into()));
            names.push(name);
        }
        names[..count].into()
    })
}

/// The parts of an `MRAT`.
pub(super) struct Literal {
    pub kernels: SmallVec<[Value; 8]>,
    names: SmallVec<[Value; 8]>,
    pub numerator: Value,
    pub denominator: Value,
}

fn malformed() -> Unwind {
    merror!("rat: a rational expression is malformed.")
}

fn has_integer_coefficients(polynomial: &Value) -> bool {
    match polynomial.peek() {
        Some((_, terms)) => {
            terms.peek_iter().all(|item| item.is_integer() || with_stack(|| has_integer_coefficients(item)))
        }
        None => polynomial.is_integer(),
    }
}

/// The exponents and coefficients of a polynomial that is not a number.
pub(super) fn terms_of(polynomial: &Value) -> impl Iterator<Item = (Value, Value)> {
    let mut items = polynomial.cdr().iter();
    std::iter::from_fn(move || items.next().zip(items.next()))
}

impl Literal {
    pub fn of(mrat: &Value) -> Res<Literal> {
        let (header, (numerator, denominator)) = (mrat.car(), mrat.cdr().uncons().ok_or_else(malformed)?);
        let kernels: SmallVec<_> = header.nth(2).iter().collect();
        Ok(Literal { names: header.nth(3).iter().take(kernels.len()).collect(), kernels, numerator, denominator })
    }

    /// The quotient of polynomials in `kernels`, which start with the main one. Any floats among
    /// them come last, and are multiplied into the coefficients.
    pub fn new(kernels: &[Value], numerator: &Polynomial, denominator: &Polynomial) -> Res<Literal> {
        let count = kernels.iter().take_while(|kernel| kernel.as_float().is_none()).count();
        let names = names(count);
        let writer = Writer { names: &names, floats: &kernels[count..] };
        let (numerator, denominator) = (writer.polynomial(numerator)?, writer.polynomial(denominator)?);
        Ok(Literal { kernels: kernels[..count].iter().rev().cloned().collect(), names, numerator, denominator })
    }

    pub fn into_mrat(self) -> Value {
        let header = list![sym::MRAT, sym::SIMP, &self.kernels[..], &self.names[..]];
        cons(header, cons(self.numerator, self.denominator))
    }

    /// Whether the coefficients are integers and the variables are kernels.
    pub fn is_plain(&self) -> bool {
        has_integer_coefficients(&self.numerator)
            && has_integer_coefficients(&self.denominator)
            && self.kernels.iter().all(is_kernel)
    }

    /// The position of the main kernel of a polynomial that is not a number.
    pub fn position(&self, polynomial: &Value) -> Res<usize> {
        polynomial.peek().and_then(|(name, _)| self.names.iter().position(|other| other == name)).ok_or_else(malformed)
    }

    /// The numerator or the denominator in `ring`, where the kernels have the numbers `variables`.
    pub fn read(&self, part: &Value, ring: &Ring, variables: &[usize]) -> Res<Polynomial> {
        let mut terms = Vec::new();
        self.collect(part, variables, &mut smallvec::smallvec![0; ring.variable_count()], &mut terms)?;
        Ok(ring.sum_of_terms(terms)?)
    }

    fn collect(&self, part: &Value, variables: &[usize], above: &mut Exponents, terms: &mut Vec<Term>) -> Res<()> {
        if let Some(coefficient) = part.as_integer() {
            terms.push((coefficient.into_owned(), Exponents::from_slice(above)));
            return Ok(());
        }
        checkpoint()?;
        let variable = variables[self.position(part)?];
        let outer = above[variable];
        for (exponent, coefficient) in terms_of(part) {
            let exponent = exponent.as_fixnum().and_then(|n| u64::try_from(n).ok()).ok_or_else(malformed)?;
            above[variable] = outer.saturating_add(exponent);
            self.collect(&coefficient, variables, above, terms)?;
        }
        above[variable] = outer;
        Ok(())
    }
}

type Term = (Integer, Exponents);

struct Writer<'a> {
    names: &'a [Value],
    floats: &'a [Value],
}

impl Writer<'_> {
    fn polynomial(&self, polynomial: &Polynomial) -> Res {
        if polynomial.is_one() {
            return Ok(Value::int(1));
        }
        self.nested(&mut polynomial.terms().collect::<Vec<_>>(), 0)
    }

    /// The sum of terms that agree in the variables before `first`, without those variables.
    fn nested(&self, terms: &mut [Term], first: usize) -> Res {
        let Some((_, leading)) = terms.first() else { return Ok(Value::int(0)) };
        let Some(variable) = (first..self.names.len()).find(|&variable| leading[variable] != 0) else {
            return self.coefficient(terms);
        };
        checkpoint()?;
        let mut items = ListBuilder::new();
        for group in terms.chunk_by_mut(|a, b| a.1[variable] == b.1[variable]) {
            let (exponent, coefficient) = (group[0].1[variable] as i64, self.nested(group, variable + 1)?);
            if exponent == 0 && items.is_empty() {
                return Ok(coefficient);
            } else if !coefficient.is_int(0) {
                items.push(exponent.into());
                items.push(coefficient);
            }
        }
        let name = self.names[self.names.len() - 1 - variable].clone();
        Ok(if items.is_empty() { Value::int(0) } else { cons(name, items.finish()) })
    }

    /// The sum of terms that differ only in the powers of floats.
    fn coefficient(&self, terms: &mut [Term]) -> Res {
        let count = self.names.len();
        if let [(coefficient, exponents)] = terms
            && exponents[count..].iter().all(|&exponent| exponent == 0)
        {
            return Ok(std::mem::take(coefficient).into());
        }
        let value = |(coefficient, exponents): &Term| {
            let powers = self.floats.iter().filter_map(Value::as_float).zip(&exponents[count..]);
            powers.fold(coefficient.to_f64(), |product, (float, &exponent)| product * float.powf(exponent as f64))
        };
        let sum: f64 = terms.iter().map(value).sum();
        if sum == 0.0 { Ok(Value::int(0)) } else { checked_float(sum) }
    }
}
