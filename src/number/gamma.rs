//! Products of arithmetic progressions, and the gamma function of a complex number by Spouge's
//! formula ("Computation of the gamma, digamma, and trigamma functions", 1994).

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Complex, Float, Integer};

/// The product of the `count` integers `first`, `first + step`, ..., by binary splitting.
pub fn progression_product(first: &Integer, step: &Integer, count: u32) -> Integer {
    if count <= 16 {
        return (0..count).map(|k| Integer::from(step * k) + first).product();
    }
    let half = count / 2;
    let middle = Integer::from(step * half) + first;
    progression_product(first, step, half) * progression_product(&middle, step, count - half)
}

/// Γ(z) to the precision of `z`. It is not finite at a pole, or where it is out of range.
pub fn gamma(z: &Complex) -> Complex {
    let bits = z.prec().0;
    if z.imag().is_zero() {
        return Complex::with_val(bits, z.real().clone().gamma());
    }
    let magnitude = z.real().get_exp().max(z.imag().get_exp()).unwrap_or(0);
    if magnitude > 32 {
        return Complex::with_val(bits, f64::NAN);
    }
    // The terms of the series alternate, and cancel by about as many bits as are wanted.
    let working = 2 * bits + 64;
    let z = Complex::with_val(working, z);
    if *z.real() >= 1 {
        return Complex::with_val(bits, spouge(z - 1u32, bits));
    }
    if *z.real() > 0 {
        return Complex::with_val(bits, spouge(z.clone(), bits) / z);
    }
    let pi = Float::with_val(working, Constant::Pi);
    let sine = (z.clone() * &pi).sin();
    Complex::with_val(bits, (sine * spouge(-z, bits)).recip() * pi)
}

/// Γ(z + 1) to `bits`, where the real part of `z` is not negative.
fn spouge(z: Complex, bits: u32) -> Complex {
    let working = z.prec().0;
    let terms = bits * 2 / 5 + 2;
    let e = Float::with_val(working, 1).exp();
    let mut series = Complex::with_val(working, (Float::with_val(working, Constant::Pi) * 2u32).sqrt());
    let mut weight = Float::with_val(working, terms - 1).exp();
    for k in 1..terms {
        let base = Float::with_val(working, terms - k);
        let coefficient = base.clone().pow(k) / base.sqrt() * &weight;
        series += (z.clone() + k).recip() * coefficient;
        weight = -weight / &e / k;
    }
    let shifted = z.clone() + terms;
    (shifted.clone().ln() * (z + 0.5f64) - shifted).exp() * series
}
