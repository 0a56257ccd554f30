//! Testing and listing primes.

use rug::Integer;
use rug::integer::IsPrime;

use super::modular::modular_power;
use crate::expr::{merror, mlist};
use crate::lisp::{Res, Value, apply, builtin, checkpoint, defvar, symbol};
use crate::number::flint::{Primes, is_word_prime};
use crate::simplify::math_function::general_form;

/// Up to this size GMP's tests and searches end too soon to need interrupting.
const QUICK_BITS: u32 = 2048;
/// No number of this size is known to be prime, and one test of it would take years.
const MOST_TESTED_BITS: u32 = 1 << 28;
/// The longest range that `primes` lists.
const MOST_CANDIDATES: u64 = 2_000_000_000;

defvar! {
    /// Above `2^64`, `primep` makes the Baillie-PSW test, which counts as 24 tests, and then tests of
    /// Miller and Rabin until it reaches this number; at first 25.
    /// Example: block([primep_number_of_tests: 50], primep(2^89 - 1)) => true
    "$PRIMEP_NUMBER_OF_TESTS" = "25";
}

/// Whether the absolute value of `n` is prime: exactly for a word, and otherwise by the Baillie-PSW test.
pub fn is_prime(n: &Integer) -> Res<bool> {
    let n = &*n.as_abs();
    if let Some(word) = n.to_u64() {
        return Ok(is_word_prime(word));
    }
    let bits = n.significant_bits();
    if bits > QUICK_BITS {
        for prime in Primes::between(2, u64::from(bits) * 8).filter_map(|prime| u32::try_from(prime).ok()) {
            checkpoint()?;
            if n.is_divisible_u(prime) {
                return Ok(false);
            }
        }
        if bits > MOST_TESTED_BITS {
            return Err(merror!("primep: the number is too large to test."));
        }
        if modular_power(&3.into(), n, n)? != 3 {
            return Ok(false);
        }
    }
    let tests = symbol!("$PRIMEP_NUMBER_OF_TESTS").value_or_nil().as_fixnum().unwrap_or(25);
    Ok(n.is_probably_prime(tests.clamp(1, 10_000) as u32) != IsPrime::No)
}

/// The integer that the function `who` needs.
pub fn integer_argument(who: &str, argument: Value) -> Res<Integer> {
    let argument = general_form(argument)?;
    let integer = argument.as_integer().map(|n| n.into_owned());
    integer.ok_or_else(|| merror!("~A: argument must be an integer; found: ~M", who, argument))
}

/// `primep(n)`
/// Whether the absolute value of the integer `n` is prime. Above `2^64` a true answer rests on the
/// Baillie-PSW test, which no composite number is known to pass.
/// Example: sublist([1, 2, 9, 2^61 - 1], primep) => [2,2305843009213693951]
#[apply(builtin!)]
#[defun("$PRIMEP")]
fn primep(n: Value) -> Res<bool> {
    match n.as_fixnum() {
        Some(n) => Ok(is_word_prime(n.unsigned_abs())),
        None => is_prime(&integer_argument("primep", n)?),
    }
}

/// The first prime after `n` in the direction of `step`, which is 1 or -1. There must be one.
fn adjacent_prime(mut n: Integer, step: i32) -> Res<Integer> {
    if (65..=QUICK_BITS).contains(&n.significant_bits()) {
        return Ok(if step > 0 { n.next_prime() } else { n.prev_prime() });
    }
    loop {
        checkpoint()?;
        n += step;
        if is_prime(&n)? {
            return Ok(n);
        }
    }
}

/// `next_prime(n)`
/// The least prime above the integer `n`.
/// Example: next_prime(100) => 101
#[apply(builtin!)]
#[defun("$NEXT_PRIME")]
fn next_prime(n: Value) -> Res<Integer> {
    adjacent_prime(integer_argument("next_prime", n)?.max(1.into()), 1)
}

/// `prev_prime(n)`
/// The greatest prime below the integer `n`, which must be above 2.
/// Example: prev_prime(100) => 97
#[apply(builtin!)]
#[defun("$PREV_PRIME")]
fn prev_prime(n: Value) -> Res<Integer> {
    match general_form(n.clone())?.as_integer() {
        Some(n) if *n > 2 => adjacent_prime(n.into_owned(), -1),
        _ => Err(merror!("prev_prime: argument must be an integer greater than 2; found: ~M", n)),
    }
}

/// `primes(first, last)`
/// The list of the primes from the integer `first` to the integer `last`.
/// Example: primes(10, 23) => [11,13,17,19,23]
#[apply(builtin!)]
#[defun("$PRIMES")]
fn primes(first: Value, last: Value) -> Res {
    let (mut next, last) = (integer_argument("primes", first)?.max(2.into()), integer_argument("primes", last)?);
    if Integer::from(&last - &next) > MOST_CANDIDATES {
        return Err(merror!("primes: the result would have too many members to hold."));
    }
    let mut found = Vec::new();
    if let (Some(first), Some(last @ ..=Primes::LARGEST)) = (next.to_u64(), last.to_u64()) {
        for prime in Primes::between(first, last) {
            checkpoint()?;
            found.push(Value::from(prime as i64));
        }
    } else {
        while next <= last {
            checkpoint()?;
            if is_prime(&next)? {
                found.push(Value::from(next.clone()));
            }
            next += 1;
        }
    }
    Ok(mlist(found))
}
