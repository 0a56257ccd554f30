//! FLINT's integers, as a bridge to and from GMP's.

use flint3_sys::*;
use rug::Integer;
use rug::integer::Order;

pub struct Fmpz(fmpz);

/// The value of one of FLINT's integers.
///
/// # Safety
/// `number` must point to an initialised integer.
pub unsafe fn read(number: *const fmpz) -> Integer {
    // SAFETY: the caller vouches for `number`, and the buffer has room for all the limbs of its magnitude.
    unsafe {
        if fmpz_fits_si(number) != 0 {
            return fmpz_get_si(number).into();
        }
        let mut magnitude = Fmpz::zero();
        fmpz_abs(magnitude.as_mut_ptr(), number);
        let mut limbs = vec![0; fmpz_size(number) as usize];
        fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as slong, magnitude.as_ptr());
        Integer::from_digits(&limbs, Order::Lsf) * fmpz_sgn(number)
    }
}

impl Fmpz {
    pub fn zero() -> Fmpz {
        Fmpz(0)
    }

    pub fn as_ptr(&self) -> *const fmpz {
        &self.0
    }

    pub fn as_mut_ptr(&mut self) -> *mut fmpz {
        &mut self.0
    }

    pub fn to_integer(&self) -> Integer {
        // SAFETY: the integer is initialised.
        unsafe { read(&self.0) }
    }
}

impl From<&Integer> for Fmpz {
    fn from(number: &Integer) -> Fmpz {
        let mut result = Fmpz::zero();
        let (target, limbs) = (result.as_mut_ptr(), number.as_limbs());
        // SAFETY: the target is initialised, and a number that is not small has at least one limb.
        unsafe {
            match number.to_i64() {
                Some(small) => fmpz_set_si(target, small),
                None => {
                    fmpz_set_ui_array(target, limbs.as_ptr(), limbs.len() as slong);
                    if number.is_negative() {
                        fmpz_neg(target, target);
                    }
                }
            }
        }
        result
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the integer is initialised, and is not used again.
        unsafe { fmpz_clear(&mut self.0) }
    }
}
