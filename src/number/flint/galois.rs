//! Polynomials in one variable over a finite field.
//!
//! Outside, everything is a nonnegative integer. An element of the field with `q = p^n` elements has
//! the coefficients of its residue as digits in base `p`, and a polynomial its coefficients in base `q`.

use flint3_sys::*;
use rug::Integer;
use rug::integer::IsPrime;

use super::{Fmpz, Refusal};

/// The most bits in the code of a polynomial.
const MOST_CODE_BITS: u32 = 1 << 18;
/// The same for one that is factored, or tested for factors.
const MOST_FACTORING_BITS: u32 = 1 << 14;
/// The most that the bits of an exponent times those of the modulus may be.
const MOST_POWER_WORK: u64 = 1 << 29;

pub struct GaloisField {
    raw: Box<fq_default_ctx_struct>,
    characteristic: Integer,
    size: Integer,
}

pub struct GaloisPolynomial<'a> {
    raw: fq_default_poly_struct,
    field: &'a GaloisField,
}

/// Room for one coefficient, both as an element of the field and as its residue.
struct Coefficient<'a> {
    element: fq_default_struct,
    residue: fmpz_poly_struct,
    field: &'a GaloisField,
}

type Binary = unsafe extern "C" fn(
    *mut fq_default_poly_struct,
    *const fq_default_poly_struct,
    *const fq_default_poly_struct,
    *const fq_default_ctx_struct,
);

/// The digits of `code` with their places, the least significant first. `base` is at least 2.
fn digits<'a>(code: &Integer, base: &'a Integer) -> impl Iterator<Item = (slong, Integer)> + 'a {
    let mut rest = code.clone().abs();
    (0..).map_while(move |place| {
        let mut digit = rest.is_positive().then(|| base.clone())?;
        rest.div_rem_mut(&mut digit);
        Some((place, digit))
    })
}

fn within(code: &Integer, bits: u32) -> Result<(), Refusal> {
    if code.significant_bits() <= bits { Ok(()) } else { Err(Refusal::TooLarge) }
}

impl GaloisField {
    /// The residues of polynomials modulo the prime `characteristic` and the irreducible `modulus`.
    pub fn new(characteristic: &Integer, modulus: &Integer) -> Result<GaloisField, Refusal> {
        within(characteristic, MOST_FACTORING_BITS)?;
        within(modulus, MOST_FACTORING_BITS)?;
        if *characteristic < 2 || characteristic.is_probably_prime(25) == IsPrime::No {
            return Err(Refusal::CompositeModulus);
        }
        let (mut ring, mut polynomial) = (fmpz_mod_ctx_struct::default(), fmpz_mod_poly_struct::default());
        let (mut raw, mut size) = (Box::<fq_default_ctx_struct>::default(), Integer::from(1));
        // SAFETY: the characteristic is a prime, and the context is made only of a monic irreducible
        // polynomial, which it copies.
        let is_field = unsafe {
            fmpz_mod_ctx_init(&mut ring, Fmpz::from(characteristic).as_ptr());
            fmpz_mod_poly_init(&mut polynomial, &ring);
            let mut is_monic = false;
            for (place, digit) in digits(modulus, characteristic) {
                fmpz_mod_poly_set_coeff_fmpz(&mut polynomial, place, Fmpz::from(&digit).as_ptr(), &ring);
                is_monic = place > 0 && digit == 1;
                if place > 0 {
                    size *= characteristic;
                }
            }
            let is_field = is_monic && fmpz_mod_poly_is_irreducible(&polynomial, &ring) != 0;
            if is_field {
                fq_default_ctx_init_modulus(&mut *raw, &polynomial, &mut ring, c"a".as_ptr());
            }
            fmpz_mod_poly_clear(&mut polynomial, &ring);
            fmpz_mod_ctx_clear(&mut ring);
            is_field
        };
        if !is_field {
            return Err(Refusal::CompositeModulus);
        }
        Ok(GaloisField { raw, characteristic: characteristic.clone(), size })
    }

    fn zero(&self) -> GaloisPolynomial<'_> {
        let mut raw = fq_default_poly_struct::default();
        // SAFETY: the memory is ours.
        unsafe { fq_default_poly_init(&mut raw, &*self.raw) };
        GaloisPolynomial { raw, field: self }
    }

    fn coefficient(&self) -> Coefficient<'_> {
        let mut room = Coefficient { element: Default::default(), residue: Default::default(), field: self };
        // SAFETY: the memory is ours.
        unsafe {
            fq_default_init(&mut room.element, &*self.raw);
            fmpz_poly_init(&mut room.residue);
        }
        room
    }

    pub fn polynomial(&self, code: &Integer) -> Result<GaloisPolynomial<'_>, Refusal> {
        within(code, MOST_CODE_BITS)?;
        let (mut polynomial, mut coefficient) = (self.zero(), self.coefficient());
        for (place, digit) in digits(code, &self.size).filter(|(_, digit)| !digit.is_zero()) {
            coefficient.set(&digit);
            // SAFETY: both are initialised, and of this field.
            unsafe { fq_default_poly_set_coeff(&mut polynomial.raw, place, &coefficient.element, &*self.raw) };
        }
        Ok(polynomial)
    }
}

impl Coefficient<'_> {
    fn set(&mut self, code: &Integer) {
        let field = self.field;
        // SAFETY: all are initialised.
        unsafe {
            if *code < field.characteristic {
                return fq_default_set_fmpz(&mut self.element, Fmpz::from(code).as_ptr(), &*field.raw);
            }
            fmpz_poly_zero(&mut self.residue);
            for (place, digit) in digits(code, &field.characteristic) {
                fmpz_poly_set_coeff_fmpz(&mut self.residue, place, Fmpz::from(&digit).as_ptr());
            }
            fq_default_set_fmpz_poly(&mut self.element, &self.residue, &*field.raw);
        }
    }

    fn code(&mut self) -> Integer {
        let (mut code, field) = (Fmpz::zero(), self.field);
        // SAFETY: all are initialised.
        unsafe {
            if field.size == field.characteristic {
                fq_default_get_fmpz(code.as_mut_ptr(), &self.element, &*field.raw);
            } else {
                let base = Fmpz::from(&field.characteristic);
                fq_default_get_fmpz_poly(&mut self.residue, &self.element, &*field.raw);
                fmpz_poly_scalar_mod_fmpz(&mut self.residue, &self.residue, base.as_ptr());
                fmpz_poly_evaluate_fmpz(code.as_mut_ptr(), &self.residue, base.as_ptr());
            }
        }
        code.to_integer()
    }
}

impl<'a> GaloisPolynomial<'a> {
    fn context(&self) -> *const fq_default_ctx_struct {
        &*self.field.raw
    }

    /// The polynomial of `other`, which must have the same field.
    fn sibling<'b>(&self, other: &'b Self) -> &'b fq_default_poly_struct {
        assert!(std::ptr::eq(self.field, other.field), "polynomials over different fields");
        &other.raw
    }

    fn length(&self) -> slong {
        // SAFETY: the polynomial is initialised.
        unsafe { fq_default_poly_length(&self.raw, self.context()) }
    }

    fn bits(&self) -> u64 {
        self.length().unsigned_abs() * u64::from(self.field.size.significant_bits() - 1)
    }

    pub fn code(&self) -> Integer {
        let mut coefficient = self.field.coefficient();
        (0..self.length()).rev().fold(Integer::new(), |code, place| {
            // SAFETY: both are initialised, and of one field.
            unsafe { fq_default_poly_get_coeff(&mut coefficient.element, &self.raw, place, self.context()) };
            code * &self.field.size + coefficient.code()
        })
    }

    fn binary(&self, function: Binary, other: &Self) -> Self {
        let mut result = self.field.zero();
        // SAFETY: the function takes any polynomials of one field.
        unsafe { function(&mut result.raw, &self.raw, self.sibling(other), self.context()) };
        result
    }

    pub fn add(&self, other: &Self) -> Self {
        self.binary(fq_default_poly_add, other)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.binary(fq_default_poly_sub, other)
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.binary(fq_default_poly_mul, other)
    }

    pub fn rem(&self, divisor: &Self) -> Result<Self, Refusal> {
        if divisor.length() == 0 { Err(Refusal::DivisionByZero) } else { Ok(self.binary(fq_default_poly_rem, divisor)) }
    }

    /// The remainder of the power, whose exponent is not negative, by `modulus`.
    pub fn pow_mod(&self, exponent: &Integer, modulus: &Self) -> Result<Self, Refusal> {
        let (base, mut result) = (self.rem(modulus)?, self.field.zero());
        if u64::from(exponent.significant_bits()) * modulus.bits() > MOST_POWER_WORK {
            return Err(Refusal::TooLarge);
        }
        if modulus.length() > 1 {
            let exponent = Fmpz::from(&*exponent.as_abs());
            // SAFETY: the base is reduced by a modulus that is no constant, and the exponent is not negative.
            unsafe {
                fq_default_poly_powmod_fmpz_binexp(
                    &mut result.raw,
                    &base.raw,
                    exponent.as_ptr(),
                    &modulus.raw,
                    self.context(),
                )
            };
        }
        Ok(result)
    }

    /// `[s, t, g]`, where `g = s*self + t*other` is the monic greatest common divisor.
    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let [mut s, mut t, mut g] = [(); 3].map(|()| self.field.zero());
        // SAFETY: the function takes any polynomials of one field.
        unsafe {
            fq_default_poly_xgcd(&mut g.raw, &mut s.raw, &mut t.raw, &self.raw, self.sibling(other), self.context())
        };
        [s, t, g]
    }

    /// Whether the degree is positive, if it is small enough to look for factors.
    fn may_have_factors(&self) -> Result<bool, Refusal> {
        if self.bits() > u64::from(MOST_FACTORING_BITS) { Err(Refusal::TooLarge) } else { Ok(self.length() > 1) }
    }

    pub fn is_irreducible(&self) -> Result<bool, Refusal> {
        // SAFETY: the polynomial is initialised, and no constant.
        Ok(self.may_have_factors()? && unsafe { fq_default_poly_is_irreducible(&self.raw, self.context()) } != 0)
    }

    /// The monic irreducible factors with their multiplicities.
    pub fn factors(&self) -> Result<Vec<(Self, i64)>, Refusal> {
        if !self.may_have_factors()? {
            return Ok(Vec::new());
        }
        let (mut list, mut leading) = (fq_default_poly_factor_struct::default(), self.field.coefficient());
        // SAFETY: the polynomial is no constant, and the list is read within its length before it is cleared.
        unsafe {
            fq_default_poly_factor_init(&mut list, self.context());
            fq_default_poly_factor(&mut list, &mut leading.element, &self.raw, self.context());
            let factors = (0..fq_default_poly_factor_length(&mut list, self.context()))
                .map(|index| {
                    let mut factor = self.field.zero();
                    fq_default_poly_factor_get_poly(&mut factor.raw, &list, index, self.context());
                    (factor, fq_default_poly_factor_exp(&mut list, index, self.context()))
                })
                .collect();
            fq_default_poly_factor_clear(&mut list, self.context());
            Ok(factors)
        }
    }
}

impl Drop for GaloisField {
    fn drop(&mut self) {
        // SAFETY: the context is initialised, and outlives its polynomials.
        unsafe { fq_default_ctx_clear(&mut *self.raw) }
    }
}

impl Drop for GaloisPolynomial<'_> {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and is not used again.
        unsafe { fq_default_poly_clear(&mut self.raw, &*self.field.raw) }
    }
}

impl Drop for Coefficient<'_> {
    fn drop(&mut self) {
        // SAFETY: both are initialised, and are not used again.
        unsafe {
            fq_default_clear(&mut self.element, &*self.field.raw);
            fmpz_poly_clear(&mut self.residue);
        }
    }
}
