//! The operations on polynomials modulo a prime that need its field.

use flint3_sys::*;

use super::polynomial::Exponents;
use super::{Factors, Fmpz, Polynomial, Ring, integer};

pub(super) struct Field<'a> {
    raw: Box<fmpz_mod_mpoly_ctx_struct>,
    ring: &'a Ring,
}

struct Element<'a> {
    raw: fmpz_mod_mpoly_struct,
    field: &'a Field<'a>,
}

impl Drop for Field<'_> {
    fn drop(&mut self) {
        // SAFETY: the context is initialised, and outlives its elements.
        unsafe { fmpz_mod_mpoly_ctx_clear(&mut *self.raw) }
    }
}

impl Drop for Element<'_> {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and is not used again.
        unsafe { fmpz_mod_mpoly_clear(&mut self.raw, &*self.field.raw) }
    }
}

impl<'a> Field<'a> {
    pub fn of(ring: &'a Ring) -> Option<Field<'a>> {
        let (modulus, mut raw) = (Fmpz::from(ring.modulus()?), Box::<fmpz_mod_mpoly_ctx_struct>::default());
        // SAFETY: a ring's modulus is a prime.
        unsafe {
            fmpz_mod_mpoly_ctx_init(&mut *raw, ring.variable_count() as slong, ordering_t_ORD_LEX, modulus.as_ptr())
        };
        Some(Field { raw, ring })
    }

    fn zero(&self) -> Element<'_> {
        let mut raw = fmpz_mod_mpoly_struct::default();
        // SAFETY: the memory is ours.
        unsafe { fmpz_mod_mpoly_init(&mut raw, &*self.raw) };
        Element { raw, field: self }
    }

    fn element(&self, polynomial: &Polynomial) -> Element<'_> {
        let mut element = self.zero();
        for (coefficient, exponents) in polynomial.terms() {
            let coefficient = Fmpz::from(&coefficient);
            // SAFETY: the terms come in order, none is zero, and each has one exponent for each variable.
            unsafe {
                fmpz_mod_mpoly_push_term_fmpz_ui(&mut element.raw, coefficient.as_ptr(), exponents.as_ptr(), &*self.raw)
            };
        }
        element
    }

    fn polynomial(&self, element: &fmpz_mod_mpoly_struct) -> Polynomial {
        let mut exponents: Exponents = smallvec::smallvec![0; self.ring.variable_count()];
        // SAFETY: the indices are in bounds, the terms come in order, and no exponent has grown.
        self.ring.made_by(|result| unsafe {
            for index in 0..element.length {
                fmpz_mod_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), element, index, &*self.raw);
                fmpz_mpoly_push_term_fmpz_ui(
                    result,
                    element.coeffs.add(index as usize),
                    exponents.as_ptr(),
                    self.ring.raw(),
                );
            }
        })
    }

    /// The divisor is not zero.
    pub fn exact_quotient(&self, dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
        let (mut quotient, a, b) = (self.zero(), self.element(dividend), self.element(divisor));
        // SAFETY: all three belong to the field, and the caller has checked the divisor.
        let divides = unsafe { fmpz_mod_mpoly_divides(&mut quotient.raw, &a.raw, &b.raw, &*self.raw) };
        (divides != 0).then(|| self.polynomial(&quotient.raw))
    }

    pub fn gcd_and_cofactors(&self, a: &Polynomial, b: &Polynomial) -> Option<[Polynomial; 3]> {
        let (mut results, a, b) = ([self.zero(), self.zero(), self.zero()], self.element(a), self.element(b));
        let [gcd, a_rest, b_rest] = &mut results;
        // SAFETY: all five belong to the field.
        let status = unsafe {
            fmpz_mod_mpoly_gcd_cofactors(&mut gcd.raw, &mut a_rest.raw, &mut b_rest.raw, &a.raw, &b.raw, &*self.raw)
        };
        (status != 0).then(|| results.map(|result| self.polynomial(&result.raw)))
    }

    pub fn factors(&self, polynomial: &Polynomial, is_square_free: bool) -> Option<Factors> {
        let factor = if is_square_free { fmpz_mod_mpoly_factor_squarefree } else { fmpz_mod_mpoly_factor };
        let (element, mut raw) = (self.element(polynomial), fmpz_mod_mpoly_factor_struct::default());
        // SAFETY: the list is initialised before use and cleared after, and holds `num` factors of the field.
        unsafe {
            fmpz_mod_mpoly_factor_init(&mut raw, &*self.raw);
            let status = factor(&mut raw, &element.raw, &*self.raw);
            let power = |index| (self.polynomial(&*raw.poly.add(index)), fmpz_get_ui(raw.exp.add(index)));
            let powers = (0..raw.num as usize).map(power).collect();
            let constant = self.ring.constant(&integer::read(raw.constant.as_ptr())).coefficient_at(0);
            fmpz_mod_mpoly_factor_clear(&mut raw, &*self.raw);
            (status != 0).then_some(Factors { constant, powers })
        }
    }
}
