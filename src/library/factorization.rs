//! The prime factors of an integer.
//!
//! FLINT factors a word at once. A larger number loses its small primes by trial division, and is then
//! split by elliptic curves and the quadratic sieve, in steps between which it can be interrupted.

use rug::Integer;

use super::primes::is_prime;
use crate::expr::{merror, mlist, mtell};
use crate::lisp::{Res, Value, apply, builtin, checkpoint, defvar, list, symbol};
use crate::number::flint::{Curves, Primes, sieve_divisor, word_factors};
use crate::simplify::math_function::general_form;

/// Trial division goes up to this many times the bits of the number.
const TRIALS_PER_BIT: u64 = 32;
/// The smoothness bound of the elliptic curves grows to this, where a curve takes about a second.
const LARGEST_BOUND: u32 = 250_000;

defvar! {
    /// When true, `ifactors` lists the primes without their multiplicities; at first false.
    /// Example: block([factors_only: true], ifactors(360)) => [2,3,5]
    "$FACTORS_ONLY" = "NIL";
    /// When true, each prime factor of an integer is printed as it is found; at first false.
    /// Example: ifactor_verbose => false
    "$IFACTOR_VERBOSE" = "NIL";
}

/// A proper divisor of the odd composite `n`, which is larger than a word.
fn proper_divisor(n: &Integer, curves: &mut Curves) -> Res<Integer> {
    let bits = n.significant_bits();
    if n.is_perfect_power() {
        for degree in Primes::between(2, bits.into()) {
            checkpoint()?;
            let (root, remainder) = n.clone().root_rem(Integer::new(), degree as u32);
            if remainder.is_zero() {
                return Ok(root);
            }
        }
    }
    // The curves get about a tenth of the time that the sieve would take.
    let (mut bound, mut rounds_before_sieve) = (100, (bits / 3).saturating_sub(20).max(4));
    loop {
        checkpoint()?;
        let mut divisor = curves.divisor(n, 2, bound);
        if divisor.is_none() && rounds_before_sieve == 1 {
            divisor = sieve_divisor(n);
        }
        if let Some(divisor) = divisor {
            return Ok(divisor);
        }
        rounds_before_sieve = rounds_before_sieve.saturating_sub(1);
        bound = (bound + (bound / 8).min(600)).min(LARGEST_BOUND);
    }
}

/// A factorization in progress.
struct Factorization {
    found: Vec<(Integer, u32)>,
    rest: Integer,
}

impl Factorization {
    fn record(&mut self, prime: Integer, multiplicity: u32) -> Res<()> {
        if symbol!("$IFACTOR_VERBOSE").is_set() {
            mtell("ifactors: found the prime ~M~%", &[prime.clone().into()])?;
        }
        self.found.push((prime, multiplicity));
        Ok(())
    }

    fn remove(&mut self, prime: Integer) -> Res<()> {
        let multiplicity = self.rest.remove_factor_mut(&prime);
        self.record(prime, multiplicity)
    }

    fn remove_small_primes(&mut self) -> Res<()> {
        for prime in Primes::between(2, u32::MAX.into()) {
            checkpoint()?;
            if self.rest <= u64::MAX || prime > TRIALS_PER_BIT * u64::from(self.rest.significant_bits()) {
                break;
            } else if self.rest.is_divisible_u(prime as u32) {
                self.remove(prime.into())?;
            }
        }
        Ok(())
    }

    fn remove_large_primes(&mut self) -> Res<()> {
        let mut curves = Curves::default();
        while self.rest > u64::MAX {
            let mut part = self.rest.clone();
            while part > u64::MAX && !is_prime(&part)? {
                part = proper_divisor(&part, &mut curves)?;
            }
            match part.to_u64() {
                Some(word) => word_factors(word).try_for_each(|(prime, _)| self.remove(prime.into()))?,
                None => self.remove(part)?,
            }
        }
        Ok(())
    }
}

/// The primes of a positive integer with their multiplicities, in increasing order; errors name `who`.
fn prime_factors(who: &str, n: Value) -> Res<Vec<(Integer, u32)>> {
    let n = general_form(n)?;
    let Some(rest) = n.as_integer().filter(|n| n.is_positive()) else {
        return Err(merror!("~A: argument must be a positive integer; found: ~M", who, n));
    };
    let mut work = Factorization { found: Vec::new(), rest: rest.into_owned() };
    if work.rest > u64::MAX {
        work.remove_small_primes()?;
        work.remove_large_primes()?;
    }
    word_factors(work.rest.to_u64_wrapping()).try_for_each(|(prime, count)| work.record(prime.into(), count))?;
    work.found.sort();
    Ok(work.found)
}

/// The list of `(prime multiplicity)` for a positive integer, the largest prime first.
#[apply(builtin!)]
#[defun("GET-FACTOR-LIST")]
fn get_factor_list(n: Value) -> Res {
    let factors = prime_factors("get-factor-list", n)?;
    Ok(factors.into_iter().rev().map(|(prime, multiplicity)| list![prime, i64::from(multiplicity)]).collect())
}

/// `ifactors(n)`
/// The primes of the positive integer `n` in increasing order, each in a list with its multiplicity.
/// See `factors_only`.
/// Example: ifactors(2^64 + 1) => [[274177,1],[67280421310721,1]]
#[apply(builtin!)]
#[defun("$IFACTORS")]
fn ifactors(n: Value) -> Res {
    let primes_only = symbol!("$FACTORS_ONLY").is_set();
    let entry = |(prime, multiplicity): (Integer, u32)| {
        if primes_only { prime.into() } else { mlist([prime.into(), i64::from(multiplicity).into()]) }
    };
    Ok(mlist(prime_factors("ifactors", n)?.into_iter().map(entry)))
}
