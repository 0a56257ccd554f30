//! Matrices of rational numbers, on FLINT. Rows are Lisp lists, and each function gives `NIL`
//! unless every entry is rational.

use crate::expr::merror;
use crate::lisp::{Res, Value, apply, builtin};
use crate::number::flint::RationalMatrix;
use crate::simplify::numbers::{from_rational, to_rational};

/// The matrix with these rows, if all their entries are rational.
pub(super) fn rational_matrix<Row: IntoIterator<Item = Value>>(
    rows: impl Iterator<Item = Row>,
) -> Res<Option<RationalMatrix>> {
    let exact = |entry: Value| if entry.is_rational() { to_rational(&entry) } else { None };
    let rows: Option<Vec<Vec<_>>> = rows.map(|row| row.into_iter().map(exact).collect()).collect();
    rows.map(|rows| RationalMatrix::new(&rows))
        .transpose()
        .map_err(|refusal| merror!("matrix: ~M.", refusal.to_string()))
}

fn from_rows(rows: &Value) -> Res<Option<RationalMatrix>> {
    rational_matrix(rows.iter().map(|row| row.iter()))
}

fn to_rows(matrix: &RationalMatrix, height: usize) -> Value {
    (0..height).map(|i| (0..matrix.width()).map(|j| from_rational(matrix.entry(i, j))).collect::<Value>()).collect()
}

/// The determinant of a square matrix.
#[apply(builtin!)]
#[defun("RATIONAL-DETERMINANT")]
fn rational_determinant(rows: &Value) -> Res<Option<Value>> {
    Ok(from_rows(rows)?.and_then(|matrix| matrix.determinant()).map(from_rational))
}

/// The rows of the inverse; `NIL` also if there is none.
#[apply(builtin!)]
#[defun("RATIONAL-INVERSE")]
fn rational_inverse(rows: &Value) -> Res<Option<Value>> {
    Ok(from_rows(rows)?.and_then(|matrix| matrix.inverse()).map(|inverse| to_rows(&inverse, inverse.height())))
}

/// The rows of the reduced row echelon form that are not zero.
#[apply(builtin!)]
#[defun("RATIONAL-REDUCED-ROWS")]
fn rational_reduced_rows(rows: &Value) -> Res<Option<Value>> {
    Ok(from_rows(rows)?.and_then(|matrix| matrix.reduced().ok()).map(|(reduced, rank)| to_rows(&reduced, rank)))
}
