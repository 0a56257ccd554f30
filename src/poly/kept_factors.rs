//! The partly factored form that `ratfac` asks for. No factors are searched for: the polynomials that
//! were multiplied or raised on the way are divided out of the result again.

use std::cell::RefCell;

use rug::Integer;

use super::Fraction;
use super::literal::Literal;
use crate::lisp::{Res, Value, checkpoint, defvar, symbol};
use crate::number::flint::{Exponents, Polynomial, Ring};

defvar! {
    /// While this is true, rational expressions keep the factors that they were written with.
    /// Example: block([ratfac: true], ratsimp(1/(x + 1)^2 + 1/(x*(x + 1)))) => (2*x+1)/(x*(x+1)^2)
    "$RATFAC" = "nil";
}

/// Polynomials without common factors, of which each has several terms and no term as a factor.
pub(super) struct KeptFactors(RefCell<Vec<Polynomial>>);

/// The greatest term that divides a nonzero polynomial, with the sign of its leading one, and the quotient.
fn split_common_term(polynomial: &Polynomial) -> Res<((Integer, Exponents), Polynomial)> {
    let mut lowest = polynomial.exponents_at(0);
    for (_, exponents) in polynomial.terms() {
        lowest.iter_mut().zip(exponents).for_each(|(low, exponent)| *low = exponent.min(*low));
    }
    let term = (polynomial.content() * polynomial.coefficient_at(0).signum(), lowest);
    let quotient = polynomial.exact_quotient(&polynomial.ring().sum_of_terms([term.clone()])?)?;
    Ok((term, quotient.unwrap_or_else(|| polynomial.clone())))
}

impl KeptFactors {
    /// An empty collection, if `ratfac` is true and no kernel is a float.
    pub fn in_force(kernels: &[Value]) -> Option<KeptFactors> {
        (symbol!("$RATFAC").is_set() && !kernels.iter().any(Value::is_number)).then(|| KeptFactors(RefCell::default()))
    }

    /// Notes the numerator and the denominator of a factor.
    pub fn note(&self, factor: &Fraction) -> Res<()> {
        let mut pending = vec![factor.numerator.clone(), factor.denominator.clone()];
        'pending: while let Some(polynomial) = pending.pop() {
            checkpoint()?;
            if polynomial.term_count() < 2 {
                continue;
            }
            let (polynomial, mut known) = (split_common_term(&polynomial)?.1, self.0.borrow_mut());
            for index in 0..known.len() {
                let parts = polynomial.gcd_and_cofactors(&known[index])?;
                if !parts[0].is_constant() {
                    known.swap_remove(index);
                    pending.extend(parts);
                    continue 'pending;
                }
            }
            known.push(polynomial);
        }
        Ok(())
    }

    /// `polynomial` as a term times powers of `factors`, to which what is left over is added.
    fn split(polynomial: &Polynomial, factors: &mut Vec<Polynomial>) -> Res<(Integer, Exponents, Vec<u64>)> {
        let ((coefficient, exponents), mut rest) = split_common_term(polynomial)?;
        let mut counts = vec![0; factors.len()];
        for (factor, count) in factors.iter().zip(&mut counts) {
            while let Some(quotient) = rest.exact_quotient(factor)? {
                checkpoint()?;
                (rest, *count) = (quotient, *count + 1);
            }
        }
        if rest.is_constant() {
            return Ok((coefficient * rest.coefficient_at(0), exponents, counts));
        }
        factors.push(rest);
        counts.push(1);
        Ok((coefficient, exponents, counts))
    }

    /// The literal form of `fraction`, in which each factor is a further kernel above `kernels`.
    pub fn literal(&self, kernels: &[Value], fraction: &Fraction) -> Res<Literal> {
        let mut factors = self.0.borrow().clone();
        let (ring, one) = (fraction.numerator.ring(), fraction.numerator.ring().one());
        if fraction.is_zero() || (factors.is_empty() && fraction.denominator.is_one()) {
            return Literal::new(kernels, &fraction.numerator, &fraction.denominator);
        }
        let above = KeptFactors::split(&fraction.numerator, &mut factors)?;
        let below = KeptFactors::split(&fraction.denominator, &mut factors)?;
        let count = |counts: &[u64], index: usize| counts.get(index).copied().unwrap_or(0);
        let used: Vec<_> =
            (0..factors.len()).filter(|&index| count(&above.2, index) + count(&below.2, index) > 0).collect();
        let sums = used.iter().map(|&index| Literal::new(kernels, &factors[index], &one)?.general());
        let all = sums.chain(kernels.iter().cloned().map(Ok)).collect::<Res<Vec<_>>>()?;
        let wider = Ring::new(all.len(), ring.modulus().cloned())?;
        let term = |(coefficient, exponents, counts): (Integer, Exponents, Vec<u64>)| {
            wider.sum_of_terms([(
                coefficient,
                used.iter().map(|&index| count(&counts, index)).chain(exponents).collect(),
            )])
        };
        Literal::new(&all, &term(above)?, &term(below)?)
    }
}
