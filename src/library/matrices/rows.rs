//! Matrices as lists of rows: their simplifier, and turning rows into columns.

use crate::expr::simp_form;
use crate::lisp::{Items, Res, Value, apply, builtin, sym, symbol};
use crate::simplify::simplify;

/// The simplifier of matrices. It keeps rows that are simplified already, so they stay shared.
#[apply(builtin!)]
#[defun("SIMPLIFY-MATRIX")]
fn simplify_matrix(matrix: &Value, _unit: &Value, rows_simplified: bool) -> Res {
    let rows = if rows_simplified { matrix.cdr() } else { matrix.args().map(|row| simplify(&row)).collect::<Res>()? };
    if rows.cdr().is_nil()
        && symbol!("$SCALARMATRIXP").value_or_nil().is(symbol!("$ALL"))
        && let Some([entry]) = rows.car().args_of(sym::MLIST)
    {
        return Ok(entry);
    }
    Ok(simp_form(sym::MATRIX, rows))
}

/// The columns of the matrix with `rows`; both are Lisp lists of Lisp lists.
#[apply(builtin!)]
#[defun("TRANSPOSED-ROWS")]
fn transposed_rows(rows: &Value) -> Value {
    let mut unread: Vec<Items> = rows.iter().map(|row| row.iter()).collect();
    (0..rows.car().length()).map(|_| unread.iter_mut().filter_map(Iterator::next).collect::<Value>()).collect()
}
