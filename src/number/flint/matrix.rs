//! Dense matrices of rational numbers.

use flint3_sys::*;
use rug::Rational;

use super::{Fmpz, Refusal, integer};

/// The most entries that a matrix may have.
const MOST_ENTRIES: usize = 50_000_000;
/// The most bits that the minors of a matrix may be estimated to take, all together.
const MOST_BITS: f64 = 6.4e10;

pub struct RationalMatrix(fmpq_mat_struct);

impl Drop for RationalMatrix {
    fn drop(&mut self) {
        // SAFETY: the matrix is initialised, and is not used again.
        unsafe { fmpq_mat_clear(&mut self.0) }
    }
}

impl RationalMatrix {
    fn zero(height: usize, width: usize) -> Result<RationalMatrix, Refusal> {
        if height.saturating_mul(width) > MOST_ENTRIES {
            return Err(Refusal::TooLarge);
        }
        let mut raw = fmpq_mat_struct::default();
        // SAFETY: the memory is ours, and the size is moderate.
        unsafe { fmpq_mat_init(&mut raw, height as slong, width as slong) };
        Ok(RationalMatrix(raw))
    }

    /// The matrix with these rows. The first gives the width; the others are cut, or filled with zeros.
    pub fn new(rows: &[Vec<Rational>]) -> Result<RationalMatrix, Refusal> {
        let matrix = RationalMatrix::zero(rows.len(), rows.first().map_or(0, Vec::len))?;
        let mut bits = 0.0;
        for (i, row) in rows.iter().enumerate() {
            for (j, entry) in row.iter().take(matrix.width()).enumerate() {
                bits += f64::from(entry.numer().significant_bits()) + f64::from(entry.denom().significant_bits());
                // SAFETY: the indices are in bounds, and the number is in lowest terms.
                unsafe {
                    let target = fmpq_mat_entry(&matrix.0, i as slong, j as slong);
                    fmpz_swap(&raw mut (*target).num, Fmpz::from(entry.numer()).as_mut_ptr());
                    fmpz_swap(&raw mut (*target).den, Fmpz::from(entry.denom()).as_mut_ptr());
                }
            }
        }
        if bits * matrix.height().min(matrix.width()) as f64 > MOST_BITS { Err(Refusal::TooLarge) } else { Ok(matrix) }
    }

    pub fn height(&self) -> usize {
        self.0.r as usize
    }

    pub fn width(&self) -> usize {
        self.0.c as usize
    }

    /// The entry at these indices, counted from 0; zero outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Rational {
        if row >= self.height() || column >= self.width() {
            return Rational::new();
        }
        // SAFETY: the indices are in bounds, and FLINT keeps entries in lowest terms with a positive denominator.
        unsafe {
            let entry = fmpq_mat_entry(&self.0, row as slong, column as slong);
            Rational::from_canonical(integer::read(&raw const (*entry).num), integer::read(&raw const (*entry).den))
        }
    }

    /// The determinant, if the matrix is square.
    pub fn determinant(&self) -> Option<Rational> {
        let result = RationalMatrix::zero(1, 1).ok().filter(|_| self.height() == self.width())?;
        // SAFETY: the matrix is square, and the result has this entry.
        unsafe { fmpq_mat_det(fmpq_mat_entry(&result.0, 0, 0), &self.0) };
        Some(result.entry(0, 0))
    }

    /// The inverse, if the matrix is square and not singular.
    pub fn inverse(&self) -> Option<RationalMatrix> {
        let mut result = RationalMatrix::zero(self.height(), self.width()).ok()?;
        // SAFETY: both are square and of one size.
        (self.height() == self.width() && unsafe { fmpq_mat_inv(&mut result.0, &self.0) } != 0).then_some(result)
    }

    /// The reduced row echelon form, and the rank.
    pub fn reduced(&self) -> Result<(RationalMatrix, usize), Refusal> {
        let mut result = RationalMatrix::zero(self.height(), self.width())?;
        // SAFETY: both have one shape.
        let rank = unsafe { fmpq_mat_rref(&mut result.0, &self.0) };
        Ok((result, rank as usize))
    }

    /// The product, if the shapes fit and it is not too large.
    pub fn times(&self, other: &RationalMatrix) -> Option<RationalMatrix> {
        let mut result = RationalMatrix::zero(self.height(), other.width()).ok()?;
        if self.width() != other.height() {
            return None;
        }
        // SAFETY: the shapes fit.
        unsafe { fmpq_mat_mul(&mut result.0, &self.0, &other.0) };
        Some(result)
    }
}
