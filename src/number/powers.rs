//! Integer powers within a size limit, and the extraction of roots.

use rug::Integer;
use rug::ops::Pow;

/// The most bits that an exact power may have: about 320 million decimal digits.
pub const MOST_BITS: u64 = 1 << 30;

/// Roots look for prime factors below this bound; what remains is only tested for being a power.
const TRIAL_LIMIT: u32 = 10_000;

/// `base^exponent`, or `None` if it would have more than [`MOST_BITS`] bits.
pub fn checked_power(base: &Integer, exponent: &Integer) -> Option<Integer> {
    if base.significant_bits() <= 1 {
        let reduced = if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.is_odd()) };
        return Some(base.pow(reduced).into());
    }
    let exponent = exponent.to_u32()?;
    let (fraction, scale) = base.to_f64_exp();
    let bits = (fraction.abs().log2() + f64::from(scale)) * f64::from(exponent);
    (bits <= MOST_BITS as f64).then(|| base.pow(exponent).into())
}

/// Writes `n > 1` as `base^exponent` with the largest exponent, given that `base >= TRIAL_LIMIT`.
fn as_perfect_power(mut n: Integer) -> (Integer, u32) {
    let (mut exponent, mut degree) = (1, 2);
    let mut is_power = n.is_perfect_power();
    while is_power && degree <= n.significant_bits() {
        let (root, remainder) = n.clone().root_rem(Integer::new(), degree);
        if remainder.is_zero() {
            (n, exponent) = (root, exponent * degree);
            is_power = n.is_perfect_power();
        } else {
            degree += 1;
        }
    }
    (n, exponent)
}

/// Coprime factors of `n > 0` with their multiplicities. All but the last are prime.
fn easy_factors(mut n: Integer) -> Vec<(Integer, u32)> {
    let mut factors = Vec::new();
    for divisor in std::iter::once(2).chain((3..TRIAL_LIMIT).step_by(2)) {
        if n < divisor * divisor {
            break;
        }
        if n.is_divisible_u(divisor) {
            let prime = Integer::from(divisor);
            let multiplicity = n.remove_factor_mut(&prime);
            factors.push((prime, multiplicity));
        }
    }
    if n > 1 {
        factors.push(as_perfect_power(n));
    }
    factors
}

/// The greatest common divisor.
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// A root in lowest terms: `outside` times the roots `radicand^(1/degree)`.
pub struct Root {
    pub outside: Integer,
    pub radicals: Vec<(Integer, u32)>,
}

/// Reduces the root of the given degree of `n > 0`. A factor whose multiplicity shares a divisor
/// with the degree gets a root of lower degree to itself.
pub fn extract_root(n: Integer, degree: u32) -> Root {
    let mut root = Root { outside: 1.into(), radicals: Vec::new() };
    let mut radicand = Integer::from(1);
    for (factor, multiplicity) in easy_factors(n) {
        root.outside *= factor.clone().pow(multiplicity / degree);
        let left = multiplicity % degree;
        match gcd(left.into(), degree.into()) as u32 {
            1 => radicand *= factor.pow(left),
            _ if left == 0 => {}
            common => root.radicals.push((factor.pow(left / common), degree / common)),
        }
    }
    if radicand != 1 {
        root.radicals.push((radicand, degree));
    }
    root
}
