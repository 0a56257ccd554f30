//! The prime factors of an integer, by trial division and Pollard's rho method with Brent's cycle search.

use rug::Integer;
use rug::integer::IsPrime;

use crate::expr::merror;
use crate::lisp::{Res, Value, apply, builtin, checkpoint, list};
use crate::simplify::math_function::general_form;

const TRIAL_LIMIT: u32 = 4096;

/// How many steps of the rho method share one greatest common divisor.
const BATCH: u64 = 64;

/// The Baillie-PSW test, which is exact below 2^64 and has no known exception, and a few of Miller-Rabin.
fn is_prime(n: &Integer) -> bool {
    n.is_probably_prime(30) != IsPrime::No
}

/// `primep(n)`
/// Whether the absolute value of the integer `n` is prime. Above `2^64` a true answer rests on the
/// Baillie-PSW test, which no composite number is known to pass.
/// Example: sublist([1, 2, 9, 2^61 - 1], primep) => [2,2305843009213693951]
#[apply(builtin!)]
#[defun("$PRIMEP")]
fn primep(n: Value) -> Res<bool> {
    let n = general_form(n)?;
    n.as_integer().map(|n| is_prime(&n)).ok_or_else(|| merror!("primep: argument must be an integer; found: ~M", n))
}

/// A divisor above 1 of the composite `n`, from the sequence x -> x^2 + `shift`. It may be `n` itself.
fn rho(n: &Integer, shift: u32) -> Res<Integer> {
    let (mut runner, mut anchor, mut product) = (Integer::from(2), Integer::from(2), Integer::from(1));
    let mut steps = 0u64;
    loop {
        steps += 1;
        runner = (runner.square() + shift) % n;
        product = product * Integer::from(&runner - &anchor) % n;
        // Small factors show early and close together, so the first steps are checked singly.
        if steps < BATCH * BATCH || steps.is_multiple_of(BATCH) {
            checkpoint()?;
            let divisor = Integer::from(product.gcd_ref(n));
            if divisor != 1 {
                return Ok(divisor);
            }
        }
        if steps.is_power_of_two() {
            anchor.clone_from(&runner);
        }
    }
}

fn proper_divisor(n: &Integer) -> Res<Integer> {
    if n.is_perfect_power() {
        let mut roots = (2..n.significant_bits()).map(|degree| n.clone().root_rem(Integer::new(), degree));
        if let Some((root, _)) = roots.find(|(_, remainder)| remainder.is_zero()) {
            return Ok(root);
        }
    }
    let mut shift = 1;
    loop {
        match rho(n, shift)? {
            divisor if divisor != *n => return Ok(divisor),
            _ => shift += 1,
        }
    }
}

/// The primes of a positive integer with their multiplicities, in increasing order.
fn prime_factors(mut n: Integer) -> Res<Vec<(Integer, u32)>> {
    let mut factors = Vec::new();
    for candidate in std::iter::once(2).chain((3..TRIAL_LIMIT).step_by(2)) {
        if n < candidate * candidate {
            break;
        } else if n.is_divisible_u(candidate) {
            factors.push((candidate.into(), n.remove_factor_mut(&candidate.into())));
        }
    }
    while n > 1 {
        let mut prime = n.clone();
        while prime > TRIAL_LIMIT * TRIAL_LIMIT && !is_prime(&prime) {
            prime = proper_divisor(&prime)?;
        }
        let multiplicity = n.remove_factor_mut(&prime);
        factors.push((prime, multiplicity));
    }
    factors.sort();
    Ok(factors)
}

/// The list of `(prime multiplicity)` for a positive integer, the largest prime first.
#[apply(builtin!)]
#[defun("GET-FACTOR-LIST")]
fn get_factor_list(n: &Value) -> Res {
    let Some(n) = n.as_integer().filter(|n| n.is_positive()) else {
        return Err(merror!("get-factor-list: expected a positive integer; found: ~M", n));
    };
    let factors = prime_factors(Integer::clone(&n))?;
    Ok(factors.into_iter().rev().map(|(prime, multiplicity)| list![prime, i64::from(multiplicity)]).collect())
}
