//! Primes, the methods that split an integer, and the numbers of Bernoulli and Euler.

use std::io::Write;

use flint3_sys::*;
use rug::{Integer, Rational};

use super::{Fmpz, Refusal, integer};

/// The last Bernoulli or Euler number that is computed. It has millions of digits.
const LARGEST_INDEX: u64 = 1_000_000;
/// The sieve cannot be interrupted, and takes some seconds at this size.
const MOST_SIEVE_BITS: u32 = 212;
/// The sieve keeps its relations in a file of this folder, and aborts if it cannot.
const SIEVE_FOLDER: &str = "/tmp";

pub fn is_word_prime(n: u64) -> bool {
    // SAFETY: the function takes any word.
    unsafe { n_is_prime(n) != 0 }
}

/// The primes of `n` with their multiplicities, in no order. There are none for 0 and 1.
pub fn word_factors(n: u64) -> impl Iterator<Item = (u64, u32)> {
    let mut factors = n_factor_t::default();
    if n > 1 {
        // SAFETY: zeros are an empty list of factors, and the number is positive.
        unsafe { n_factor(&mut factors, n, 1) };
    }
    factors.p.into_iter().zip(factors.exp.map(i32::unsigned_abs)).take(factors.num as usize)
}

/// The primes of a range, in order, by a segmented sieve.
pub struct Primes {
    raw: n_primes_struct,
    last: u64,
}

impl Primes {
    /// The sieve holds the primes up to the square root of the range's end, so that is limited.
    pub const LARGEST: u64 = 1 << 44;

    /// The primes from `first` to `last`, or to [`Self::LARGEST`] if that comes first.
    pub fn between(first: u64, last: u64) -> Primes {
        let mut primes = Primes { raw: n_primes_struct::default(), last: last.min(Self::LARGEST) };
        // SAFETY: the memory is ours, and the start is far from the end of the words.
        unsafe {
            n_primes_init(&mut primes.raw);
            if first > 2 {
                n_primes_jump_after(&mut primes.raw, (first - 1).min(Self::LARGEST));
            }
        }
        primes
    }
}

impl Iterator for Primes {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        // SAFETY: the sieve is initialised.
        Some(unsafe { n_primes_next(&mut self.raw) }).filter(|&prime| prime <= self.last)
    }
}

impl Drop for Primes {
    fn drop(&mut self) {
        // SAFETY: the sieve is initialised, and is not used again.
        unsafe { n_primes_clear(&mut self.raw) }
    }
}

/// Lenstra's elliptic curve method, on a fixed sequence of curves.
pub struct Curves(flint_rand_struct);

impl Default for Curves {
    fn default() -> Curves {
        let mut state = flint_rand_struct::default();
        // SAFETY: the memory is ours.
        unsafe { flint_rand_init(&mut state) };
        Curves(state)
    }
}

impl Curves {
    /// A proper divisor of the odd `n` of several words, if one of the next `count` curves has an
    /// order whose primes, but for one, are below `bound`.
    pub fn divisor(&mut self, n: &Integer, count: u32, bound: u32) -> Option<Integer> {
        if n.is_even() || *n <= u64::MAX {
            return None;
        }
        let (mut divisor, bound) = (Fmpz::zero(), u64::from(bound.clamp(20, 1 << 20)));
        // SAFETY: all are initialised, the number is odd and large, and the bounds are in order.
        let found = unsafe {
            fmpz_factor_ecm(divisor.as_mut_ptr(), count.into(), bound, 100 * bound, &mut self.0, Fmpz::from(n).as_ptr())
        };
        (found != 0).then(|| divisor.to_integer()).filter(|divisor| is_proper_divisor(divisor, n))
    }
}

impl Drop for Curves {
    fn drop(&mut self) {
        // SAFETY: the state is initialised, and is not used again.
        unsafe { flint_rand_clear(&mut self.0) }
    }
}

fn is_proper_divisor(divisor: &Integer, n: &Integer) -> bool {
    *divisor > 1 && divisor < n && n.is_divisible(divisor)
}

/// Whether a new file of the sieve's folder takes `size` bytes.
fn sieve_has_room(size: usize) -> bool {
    let path = format!("{SIEVE_FOLDER}/suprema-sieve-{}-{:?}", std::process::id(), std::thread::current().id());
    let Ok(mut file) = std::fs::File::create_new(&path) else { return false };
    std::fs::remove_file(&path).is_ok() && file.write_all(&vec![0; size]).is_ok()
}

/// A proper divisor of `n` by the quadratic sieve; `None` if that does not suit `n`, or cannot have its file.
pub fn sieve_divisor(n: &Integer) -> Option<Integer> {
    let bits = n.significant_bits();
    let suits = (65..=MOST_SIEVE_BITS).contains(&bits) && n.is_positive() && n.is_odd() && !n.is_perfect_power();
    if !suits || n.is_probably_prime(1) != rug::integer::IsPrime::No || !sieve_has_room(1 << (11 + bits / 15)) {
        return None;
    }
    let mut factors = fmpz_factor_struct::default();
    // SAFETY: the number is odd, composite and no power, as the sieve demands, and the list has `num` entries.
    unsafe {
        fmpz_factor_init(&mut factors);
        qsieve_factor(&mut factors, Fmpz::from(n).as_ptr());
        let mut found = (0..factors.num as usize).map(|index| integer::read(factors.p.add(index)));
        let divisor = found.find(|divisor| is_proper_divisor(divisor, n));
        fmpz_factor_clear(&mut factors);
        divisor
    }
}

fn affordable_index(index: &Integer) -> Result<u64, Refusal> {
    index.to_u64().filter(|&index| index <= LARGEST_INDEX).ok_or(Refusal::TooLarge)
}

/// The Bernoulli number of a nonnegative index; that of 1 is -1/2.
pub fn bernoulli_number(index: &Integer) -> Result<Rational, Refusal> {
    if index.is_odd() && *index > 1 {
        return Ok(Rational::new());
    }
    let (index, mut number) = (affordable_index(index)?, fmpq::default());
    // SAFETY: the fraction is initialised before it is set, and cleared after it is read.
    unsafe {
        fmpq_init(&mut number);
        bernoulli_fmpq_ui(&mut number, index);
        let parts = (integer::read(&number.num), integer::read(&number.den));
        fmpq_clear(&mut number);
        Ok(parts.into())
    }
}

/// The Euler number of a nonnegative index.
pub fn euler_number(index: &Integer) -> Result<Integer, Refusal> {
    let mut number = Fmpz::zero();
    if index.is_even() {
        let index = affordable_index(index)?;
        // SAFETY: the integer is initialised.
        unsafe { arb_fmpz_euler_number_ui(number.as_mut_ptr(), index) };
    }
    Ok(number.to_integer())
}
