//! How an expression is built from its kernels, the parts that rational arithmetic cannot see into.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::floats::{nearby_rational, report_replacement};
use super::literal::Literal;
use crate::expr::{alike_hash, alike1, simp_form, small_fraction};
use crate::lisp::{Items, Res, Value, checkpoint, list, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::numbers::{fraction, is_inexact};
use crate::simplify::{muln, power, simplify};

/// An expression, taken apart one level.
pub(super) enum Shape {
    /// An integer or a `RAT`.
    Number(Value),
    Sum(Items),
    Product(Items),
    Power(Value, i64),
    /// A kernel to an integer power.
    Kernel(Value, i64),
    /// An `MRAT` with integer coefficients whose variables are all kernels.
    Literal(Literal),
}

/// Takes `e` apart. With `reports`, a float that becomes a fraction is reported.
pub(super) fn shape(e: &Value, reports: bool) -> Res<Shape> {
    let same_as = |other: Value| Shape::Power(other, 1);
    Ok(match e.op() {
        _ if e.is_rational() => Shape::Number(e.clone()),
        _ if e.is_number() => match rationalized(e, reports)? {
            Some(number) => Shape::Number(number),
            None => Shape::Kernel(e.clone(), 1),
        },
        Some(sym::MPLUS) => Shape::Sum(e.args()),
        Some(sym::MTIMES) => Shape::Product(e.args()),
        Some(sym::MEXPT) => power_shape(e, e.arg(0), e.arg(1), reports)?,
        Some(sym::MMINUS) if e.arg_count() == 1 => Shape::Product(list![-1, e.arg(0)].iter()),
        Some(sym::MQUOTIENT) => Shape::Product(list![e.arg(0), plain_power(&e.arg(1), Value::int(-1))].iter()),
        Some(sym::MRAT) => match Literal::of(e) {
            Ok(literal) if literal.is_plain() => Shape::Literal(literal),
            Ok(literal) => same_as(literal.general()?),
            Err(error) => return Err(error),
        },
        Some(sym::MPOIS) => same_as(general_form(e.clone())?),
        Some(_) if !e.is_simp() => match simplify(e)? {
            simplified if simplified.is_cons() && !simplified.is_simp() => Shape::Kernel(simplified, 1),
            simplified => same_as(simplified),
        },
        _ => Shape::Kernel(e.clone(), 1),
    })
}

/// The fraction for a float or a bigfloat, unless `keepfloat` keeps it.
fn rationalized(number: &Value, reports: bool) -> Res<Option<Value>> {
    if number.as_float().is_some() && symbol!("$KEEPFLOAT").is_set() {
        return Ok(None);
    }
    let rational = nearby_rational(number)?;
    if reports {
        report_replacement(number, &rational)?;
    }
    Ok(Some(rational))
}

fn plain_power(base: &Value, exponent: Value) -> Value {
    simp_form(sym::MEXPT, list![base, exponent])
}

/// A sum in the exponent splits the power, and the numerator of a coefficient there moves outside:
/// `x^(3*n/2 + 1)` is `x` times the cube of the kernel `x^(n/2)`.
fn power_shape(e: &Value, base: Value, exponent: Value, reports: bool) -> Res<Shape> {
    if let Some(count) = exponent.as_fixnum() {
        return Ok(if base.is_symbol() { Shape::Kernel(base, count) } else { Shape::Power(base, count) });
    }
    if is_inexact(&exponent) {
        return Ok(match rationalized(&exponent, reports)? {
            Some(exponent) => Shape::Power(power(&base, &exponent)?, 1),
            None => Shape::Kernel(e.clone(), 1),
        });
    }
    if exponent.is_op(sym::MPLUS) {
        let factors = exponent.args().map(|term| power(&base, &term)).collect::<Res<Value>>()?;
        return Ok(Shape::Product(factors.iter()));
    }
    if base.is_op(sym::RAT) {
        let below = plain_power(&power(&base.arg(1), &exponent)?, Value::int(-1));
        return Ok(Shape::Product(list![power(&base.arg(0), &exponent)?, below].iter()));
    }
    let is_product = exponent.is_op(sym::MTIMES);
    let coefficient = if is_product { exponent.arg(0) } else { exponent.clone() };
    let Some((above, below)) = small_fraction(&coefficient).filter(|&(above, _)| above != 1) else {
        return Ok(Shape::Kernel(e.clone(), 1));
    };
    let mut unit = fraction(1, below);
    if is_product {
        unit = muln(&std::iter::once(unit).chain(exponent.args().skip(1)).collect::<SmallVec<[Value; 4]>>())?;
    }
    let root = plain_power(&base, unit.clone());
    Ok(if unit.is_op(sym::MPLUS) { Shape::Power(root, above) } else { Shape::Kernel(root, above) })
}

/// Whether `e` can be a variable of a polynomial.
pub(super) fn is_kernel(e: &Value) -> bool {
    e.is_symbol() || (!e.is_number() && matches!(shape(e, false), Ok(Shape::Kernel(_, 1))))
}

/// Whether `e` is built from its kernels without a division.
pub(super) fn is_integral(e: &Value) -> Res<bool> {
    checkpoint()?;
    Ok(match shape(e, false)? {
        Shape::Number(number) => number.is_integer(),
        Shape::Sum(mut parts) | Shape::Product(mut parts) => {
            parts.try_fold(true, |all, part| Res::Ok(all && is_integral(&part)?))?
        }
        Shape::Power(base, exponent) => exponent >= 0 && is_integral(&base)?,
        Shape::Kernel(_, exponent) => exponent >= 0,
        Shape::Literal(literal) => literal.denominator.is_int(1),
    })
}

/// Up to this many kernels are searched one by one.
const FEW: usize = 12;

/// Distinct kernels, numbered in the order of their arrival.
#[derive(Default)]
pub(super) struct Kernels {
    items: Vec<Value>,
    /// The positions of those beyond the first few, by their hashes.
    later: FxHashMap<u64, SmallVec<[usize; 1]>>,
}

impl Kernels {
    pub fn items(&self) -> &[Value] {
        &self.items
    }

    pub fn position(&self, kernel: &Value) -> Option<usize> {
        self.items.iter().take(FEW).position(|item| alike1(item, kernel)).or_else(|| {
            let candidates = if self.later.is_empty() { None } else { self.later.get(&alike_hash(kernel)) };
            candidates?.iter().copied().find(|&index| alike1(&self.items[index], kernel))
        })
    }

    pub fn insert(&mut self, kernel: Value) {
        if self.position(&kernel).is_none() {
            if self.items.len() >= FEW {
                self.later.entry(alike_hash(&kernel)).or_default().push(self.items.len());
            }
            self.items.push(kernel);
        }
    }

    /// Adds the kernels of `e`.
    pub fn scan(&mut self, e: &Value) -> Res<()> {
        if e.is_symbol() {
            self.insert(e.clone());
            return Ok(());
        }
        checkpoint()?;
        match shape(e, false)? {
            Shape::Number(_) => {}
            Shape::Sum(mut parts) | Shape::Product(mut parts) => parts.try_for_each(|part| self.scan(&part))?,
            Shape::Power(base, _) => self.scan(&base)?,
            Shape::Kernel(kernel, _) => self.insert(kernel),
            Shape::Literal(literal) => literal.kernels.into_iter().for_each(|kernel| self.insert(kernel)),
        }
        Ok(())
    }
}
