//! The real and complex roots of a polynomial in one variable, from Arb's certified enclosures.
//!
//! These are the mechanisms of `lisp/equations/polynomial-roots.lisp`. A polynomial comes as an
//! alist of exponents and integer coefficients.

use std::cmp::Ordering;

use rug::{Float, Integer, Rational};

use crate::expr::merror;
use crate::lisp::{NIL, Res, Value, apply, builtin, checkpoint, list};
use crate::number::flint::{Ball, Part, Polynomial, Refusal, Ring, SquareFree};
use crate::simplify::bigfloat::{GUARD_BITS, from_float, precision_bits};
use crate::simplify::certified;
use crate::simplify::inexact::Precision;

/// The most bits to which a root is refined.
const MOST_BITS: u32 = 1 << 26;

fn accepted<T>(result: Result<T, Refusal>) -> Res<T> {
    result.map_err(|refusal| merror!("cannot find the roots of the polynomial: ~M.", refusal.to_string()))
}

fn doubled(bits: u32) -> Res<u32> {
    checkpoint()?;
    accepted(if bits < MOST_BITS { Ok(2 * bits) } else { Err(Refusal::TooLarge) })
}

fn sum_of_powers(ring: &Ring, terms: impl Iterator<Item = (u64, Integer)>) -> Res<Polynomial> {
    accepted(ring.sum_of_terms(terms.map(|(exponent, coefficient)| (coefficient, [exponent].into_iter().collect()))))
}

fn polynomial_of_alist(ring: &Ring, alist: &Value) -> Res<Polynomial> {
    let term = |pair: Value| Some((pair.car().as_integer()?.to_u64()?, pair.cdr().as_integer()?.into_owned()));
    let terms: Option<Vec<_>> = alist.iter().map(term).collect();
    sum_of_powers(ring, accepted(terms.ok_or(Refusal::TooLarge))?.into_iter())
}

fn univariate_ring() -> Res<Ring> {
    accepted(Ring::new(1, None))
}

fn lisp_rational(number: &Value) -> Option<Rational> {
    number.as_ratio().cloned().or_else(|| Some(number.as_integer()?.into_owned().into()))
}

/// The real roots of a square-free polynomial, in intervals that shrink on demand.
struct RealRoots {
    polynomial: SquareFree,
    multiplicity: u64,
    bits: u32,
    intervals: Vec<[Rational; 2]>,
}

impl RealRoots {
    fn of(polynomial: &Polynomial) -> Res<Vec<RealRoots>> {
        let isolate = |(polynomial, multiplicity): (SquareFree, u64)| {
            let bits = 64;
            RealRoots { intervals: polynomial.real_roots(bits), polynomial, multiplicity, bits }
        };
        Ok(accepted(SquareFree::factors_of(polynomial))?.into_iter().map(isolate).collect())
    }

    fn refine(&mut self) -> Res<()> {
        self.bits = doubled(self.bits)?;
        self.intervals = self.polynomial.real_roots(self.bits);
        Ok(())
    }

    fn vanishes_at(&self, point: &Rational) -> bool {
        let coefficients = self.polynomial.coefficients();
        coefficients.iter().rev().fold(Rational::new(), |value, coefficient| value * point + coefficient).is_zero()
    }

    /// How the root with this index compares with `point`.
    fn compare(&mut self, index: usize, point: &Rational) -> Res<Ordering> {
        loop {
            let [low, high] = &self.intervals[index];
            if high < point {
                return Ok(Ordering::Less);
            } else if low > point {
                return Ok(Ordering::Greater);
            } else if self.vanishes_at(point) {
                return Ok(Ordering::Equal);
            }
            self.refine()?;
        }
    }

    /// The root if it is a multiple of `2^-scale`, else the middle between the two multiples around it.
    fn approximation(&mut self, index: usize, scale: u32) -> Res<Rational> {
        let cell = |end: &Rational| (end.clone() << scale).floor();
        while cell(&self.intervals[index][1]) - cell(&self.intervals[index][0]) > 1 {
            self.refine()?;
        }
        let point = cell(&self.intervals[index][1]) >> scale;
        let side = self.compare(index, &point)? as i32;
        Ok(point + (Rational::from(side) >> (scale + 1)))
    }

    /// Approximations of all the roots, on a finer grid where two would get the same one.
    fn approximations(&mut self, scale: u32) -> Res<Vec<Rational>> {
        let count = self.intervals.len();
        let mut scales = vec![scale; count];
        let mut points = (0..count).map(|index| self.approximation(index, scale)).collect::<Res<Vec<_>>>()?;
        while let Some(shared) = points.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0].clone()) {
            checkpoint()?;
            for (index, (point, scale)) in points.iter_mut().zip(&mut scales).enumerate() {
                if *point == shared {
                    *scale += 1;
                    *point = self.approximation(index, *scale)?;
                }
            }
        }
        Ok(points)
    }
}

/// A list of `(approximation multiplicity)` for the real roots, each within `2^-scale`.
#[apply(builtin!)]
#[defun("APPROXIMATE-REAL-ROOTS")]
fn approximate_real_roots(terms: &Value, scale: &Value) -> Res {
    let scale = scale.as_fixnum().and_then(|n| u32::try_from(n).ok()).filter(|&n| n < MOST_BITS);
    let scale = accepted(scale.ok_or(Refusal::TooLarge))?;
    let mut found = Vec::new();
    for mut roots in RealRoots::of(&polynomial_of_alist(&univariate_ring()?, terms)?)? {
        let points = roots.approximations(scale)?;
        found.extend(points.into_iter().map(|point| list![Value::ratio(point), roots.multiplicity as usize]));
    }
    Ok(found.into_iter().collect())
}

/// How many real roots are at most the Lisp rational `limit`, with multiplicity. NIL sets no limit.
#[apply(builtin!)]
#[defun("COUNT-REAL-ROOTS-UP-TO")]
fn count_real_roots_up_to(terms: &Value, limit: &Value) -> Res<usize> {
    let limit = lisp_rational(limit);
    let mut count = 0;
    for mut roots in RealRoots::of(&polynomial_of_alist(&univariate_ring()?, terms)?)? {
        for index in 0..roots.intervals.len() {
            if limit.as_ref().map_or(Ok(Ordering::Less), |limit| roots.compare(index, limit))?.is_le() {
                count += roots.multiplicity as usize;
            }
        }
    }
    Ok(count)
}

/// The number of roots whose real part is zero: the real `y` where both parts of `p(i y)` vanish.
fn count_on_imaginary_axis(polynomial: &SquareFree) -> Res<usize> {
    let ring = univariate_ring()?;
    let part = |parity: u64| {
        let terms = (0..).zip(polynomial.coefficients()).filter(|(exponent, _)| exponent % 2 == parity);
        sum_of_powers(&ring, terms.map(|(exponent, c)| (exponent, if exponent % 4 < 2 { c } else { -c })))
    };
    let common = accepted(part(0)?.gcd(&part(1)?))?;
    Ok(RealRoots::of(&common)?.iter().map(|roots| roots.intervals.len()).sum())
}

fn value_at(polynomial: &Polynomial, point: &Ball, bits: u32) -> Ball {
    polynomial.terms().fold(Ball::integer(&Integer::ZERO), |sum, (coefficient, exponents)| {
        let power = point.pow(&Ball::integer(&exponents[0].into()), bits);
        sum.add(&power.mul(&Ball::integer(&coefficient), bits), bits)
    })
}

fn excludes_zero(part: Part) -> bool {
    part.sign().is_some_and(Ordering::is_ne)
}

/// Whether a root of `a² + b²` belongs to `a + i b` and not to `a − i b`, if the ball can tell.
fn belongs_to([a, b]: &[Polynomial; 2], root: &Ball, bits: u32) -> Option<bool> {
    let (a, b) = (value_at(a, root, bits), value_at(b, root, bits).mul(&Ball::imaginary_unit(), bits));
    let is_nonzero = |value: Ball| excludes_zero(value.real()) || excludes_zero(value.imaginary());
    if is_nonzero(a.add(&b, bits)) { Some(false) } else { is_nonzero(a.add(&b.neg(), bits)).then_some(true) }
}

/// The roots that `select` accepts, with each part exactly zero or right to the bigfloat precision.
fn certified_roots(polynomial: &SquareFree, select: impl Fn(&Ball, u32) -> Option<bool>) -> Res<Vec<[Float; 2]>> {
    let wanted = precision_bits() + GUARD_BITS;
    let on_axis = count_on_imaginary_axis(polynomial)?;
    let is_off_axis = |root: &Ball| excludes_zero(root.real()) && root.real().is_accurate_to(wanted);
    let parts = |root: &Ball| {
        let real = if is_off_axis(root) { root.real().midpoint()? } else { Float::new(2) };
        root.imaginary().is_accurate_to(wanted).then_some([real, root.imaginary().midpoint()?])
    };
    let mut bits = wanted + 16;
    loop {
        let roots = polynomial.complex_roots(bits);
        if roots.iter().filter(|root| !is_off_axis(root)).count() == on_axis {
            let settled: Option<Vec<_>> = roots.iter().map(|root| Some((select(root, bits)?, parts(root)?))).collect();
            if let Some(settled) = settled {
                return Ok(settled.into_iter().filter_map(|(is_wanted, root)| is_wanted.then_some(root)).collect());
            }
        }
        bits = doubled(bits)?;
    }
}

/// The roots of `real + i imaginary` as lists of two bigfloats, repeated by multiplicity. They come by
/// increasing modulus, then by distance from the real axis, then from right to left and from above to below.
#[apply(builtin!)]
#[defun("APPROXIMATE-COMPLEX-ROOTS")]
fn approximate_complex_roots(real: &Value, imaginary: &Value) -> Res {
    const COMPARED_BITS: u32 = 44;
    let ring = univariate_ring()?;
    let (real, imaginary) = (polynomial_of_alist(&ring, real)?, polynomial_of_alist(&ring, imaginary)?);
    let [common, a, b] = accepted(real.gcd_and_cofactors(&imaginary))?;
    let norm = accepted(a.mul(&a))?.add(&accepted(b.mul(&b))?);
    let coprime = [a, b];
    let mut roots = Vec::new();
    for (polynomial, is_norm) in [(common, false), (norm, true)] {
        for (factor, multiplicity) in accepted(SquareFree::factors_of(&polynomial))? {
            let select = |root: &Ball, bits| if is_norm { belongs_to(&coprime, root, bits) } else { Some(true) };
            for [x, y] in certified_roots(&factor, select)? {
                let key = [Float::with_val(COMPARED_BITS, x.hypot_ref(&y)), y.clone().abs(), -x.clone(), -y.clone()];
                let key = key.map(|part| Float::with_val(COMPARED_BITS, part));
                let root = list![from_float(&x)?, from_float(&y)?];
                roots.extend(std::iter::repeat_n((key, root), multiplicity as usize));
            }
        }
    }
    roots.sort_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    Ok(roots.into_iter().map(|(_, root)| root).collect())
}

/// The real and the imaginary part of an exact constant as bigfloats whose digits are right, or NIL.
#[apply(builtin!)]
#[defun("CERTIFIED-CONSTANT-PARTS")]
fn certified_constant_parts(e: &Value) -> Res {
    let Some(value) = certified::value(Precision::Bigfloat, e)? else { return Ok(NIL) };
    Ok(list![from_float(value.real())?, from_float(value.imag())?])
}
