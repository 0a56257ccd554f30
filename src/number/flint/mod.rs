//! Safe wrappers of FLINT. FLINT aborts the process on invalid input, so each wrapper checks first.
#![allow(unsafe_code)]

mod allocation;
mod arithmetic;
mod ball;
mod cyclotomic;
mod division;
mod factoring;
mod galois;
mod integer;
mod matrix;
mod modular;
mod polynomial;
mod roots;

pub use allocation::share_allocator;
pub use arithmetic::{Curves, Primes, bernoulli_number, euler_number, is_word_prime, sieve_divisor, word_factors};
pub use ball::{Ball, Part};
pub use factoring::Factors;
pub use galois::GaloisField;
use integer::Fmpz;
pub use matrix::RationalMatrix;
pub use polynomial::{Exponents, Polynomial, Ring};
pub use roots::SquareFree;

/// Why an operation was not carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    DivisionByZero,
    CompositeModulus,
    TooLarge,
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Refusal::DivisionByZero => "division by zero",
            Refusal::CompositeModulus => "the modulus is not a prime",
            Refusal::TooLarge => "the degree or the size of the result is too large",
        })
    }
}
