//! Fraction-free Gaussian elimination (Bareiss) on rational functions.
//!
//! Rows are scaled to polynomials in their kernels, which count as independent, so that every
//! division is exact. Relations between kernels matter only in the choice of a pivot, which must
//! pass `nonzero-divisor-p`.

use crate::expr::merror;
use crate::lisp::{NIL, Res, Value, apply, builtin, call, checkpoint, list, symbol};
use crate::number::flint::{Exponents, Polynomial, Refusal};
use crate::poly::{Domain, Fraction};

fn exact_quotient(a: &Polynomial, b: &Polynomial) -> Result<Polynomial, Refusal> {
    if b.is_one() { Ok(a.clone()) } else { a.exact_quotient(b)?.ok_or(Refusal::DivisionByZero) }
}

/// A measure by which simple rows and columns are preferred as pivots.
fn complexity(entry: &Polynomial) -> usize {
    if entry.is_constant() {
        return entry.term_count();
    }
    entry.term_count() + entry.degrees().iter().filter(|&&degree| degree > 0).count()
}

#[derive(Clone, Copy, PartialEq)]
enum Pivoting {
    /// In the first column that has a pivot, the first row.
    First,
    /// In the first column that has a pivot, the simplest row.
    SimplestRow,
    /// In the simplest row that has a pivot, the simplest entry, and of those the one in the simplest
    /// column. The last column holds no pivots.
    SimplestEntry,
}

struct Row {
    /// Its position in the given matrix.
    number: usize,
    entries: Vec<Polynomial>,
}

struct Elimination {
    domain: Domain,
    rows: Vec<Row>,
    /// The columns that may hold pivots; the first `rank` do, in the order of the rows.
    columns: Vec<usize>,
    rank: usize,
    /// The last pivot.
    divisor: Polynomial,
    /// What the rows were multiplied by, with the sign of their permutation.
    scales: Vec<Polynomial>,
}

impl Elimination {
    fn new(rows: &Value) -> Res<Elimination> {
        let entries: Vec<Value> = rows.iter().flat_map(|row| row.iter()).collect();
        let domain = Domain::covering(&entries)?;
        let (width, one) = (rows.car().length(), domain.ring().one());
        let (mut scaled_rows, mut scales) = (Vec::new(), Vec::new());
        for (number, row) in rows.iter().enumerate() {
            let row: Vec<Fraction> = row.iter().map(|entry| domain.fraction(&entry)).collect::<Res<_>>()?;
            if row.len() != width {
                return Err(merror!("matrix: all rows must be the same length."));
            }
            let mut scale = one.clone();
            for entry in row.iter().filter(|entry| !entry.denominator.is_one()) {
                let [_, _, missing] = scale.gcd_and_cofactors(&entry.denominator)?;
                scale = scale.mul(&missing)?;
            }
            let scaled = |entry: &Fraction| exact_quotient(&scale, &entry.denominator)?.mul(&entry.numerator);
            scaled_rows.push(Row { number, entries: row.iter().map(scaled).collect::<Result<_, _>>()? });
            scales.push(scale);
        }
        Ok(Elimination { domain, rows: scaled_rows, columns: (0..width).collect(), rank: 0, divisor: one, scales })
    }

    fn quotient(&self, numerator: &Polynomial, denominator: &Polynomial) -> Res {
        self.domain.expression(&Fraction::new(numerator.clone(), denominator.clone())?)
    }

    fn expression(&self, entry: &Polynomial) -> Res {
        self.quotient(entry, &self.domain.ring().one())
    }

    fn is_pivot(&self, entry: &Polynomial) -> Res<bool> {
        if entry.is_constant() {
            return Ok(!entry.is_zero());
        }
        Ok(call(symbol!("NONZERO-DIVISOR-P"), &[self.expression(entry)?])?.is_true())
    }

    /// The first of the pairs of a row and a position in `columns` that holds a pivot.
    fn first_pivot(&self, places: impl Iterator<Item = (usize, usize)>) -> Res<Option<(usize, usize)>> {
        for (row, position) in places {
            if self.is_pivot(&self.rows[row].entries[self.columns[position]])? {
                return Ok(Some((row, position)));
            }
        }
        Ok(None)
    }

    fn choose_pivot(&self, pivoting: Pivoting) -> Res<Option<(usize, usize)>> {
        let mut rows: Vec<usize> = (self.rank..self.rows.len()).collect();
        let mut positions: Vec<usize> = (self.rank..self.columns.len()).collect();
        if pivoting != Pivoting::First {
            rows.sort_by_cached_key(|&row| self.rows[row].entries.iter().map(complexity).sum::<usize>());
        }
        if pivoting == Pivoting::SimplestEntry {
            let waiting = &self.rows[self.rank..];
            positions.sort_by_cached_key(|&position| {
                waiting.iter().map(|row| complexity(&row.entries[self.columns[position]])).sum::<usize>()
            });
            return self.first_pivot(rows.into_iter().flat_map(|row| {
                let mut positions = positions.clone();
                positions.sort_by_cached_key(|&at| complexity(&self.rows[row].entries[self.columns[at]]));
                positions.into_iter().map(move |at| (row, at))
            }));
        }
        let last = self.columns[..self.rank].last();
        positions.retain(|&position| Some(&self.columns[position]) > last);
        self.first_pivot(positions.iter().flat_map(|&at| rows.iter().map(move |&row| (row, at))))
    }

    fn swap_rows(&mut self, a: usize, b: usize) {
        if a != b {
            self.rows.swap(a, b);
            self.scales[a] = self.scales[a].neg();
        }
    }

    /// Exchanges the rows without unknowns for the last ones that have some.
    fn sink_empty_rows(&mut self) {
        let (mut row, mut end) = (self.rank, self.rows.len());
        while row < end {
            if self.columns.iter().all(|&column| self.rows[row].entries[column].is_zero()) {
                end -= 1;
                self.swap_rows(row, end);
            } else {
                row += 1;
            }
        }
    }

    /// Clears the column of the next pivot below it, and if `is_reducing` above it too.
    fn clear_column(&mut self, is_reducing: bool) -> Res<()> {
        let column = self.columns[self.rank];
        let (above, rest) = self.rows.split_at_mut(self.rank);
        let (pivot_row, below) = rest.split_at_mut(1);
        let pivot_row = &pivot_row[0].entries;
        for row in above.iter_mut().filter(|_| is_reducing).chain(below) {
            let factor = row.entries[column].clone();
            for (entry, other) in row.entries.iter_mut().zip(pivot_row) {
                if entry.is_zero() && (factor.is_zero() || other.is_zero()) {
                    continue;
                }
                checkpoint()?;
                let minor = || exact_quotient(&entry.mul(&pivot_row[column])?.sub(&other.mul(&factor)?), &self.divisor);
                *entry = minor()?;
            }
        }
        self.divisor = pivot_row[column].clone();
        Ok(())
    }

    fn run(&mut self, pivoting: Pivoting, is_reducing: bool) -> Res<()> {
        if pivoting == Pivoting::SimplestEntry {
            self.columns.pop();
        }
        loop {
            if pivoting != Pivoting::First && self.rank < self.columns.len() {
                self.sink_empty_rows();
            }
            let Some((row, position)) = self.choose_pivot(pivoting)? else { return Ok(()) };
            self.swap_rows(self.rank, row);
            self.columns.swap(self.rank, position);
            self.clear_column(is_reducing)?;
            self.rank += 1;
        }
    }

    /// The entries of a row, over its pivot if `is_monic`. Those found to be no pivots become 0.
    fn row_expressions(&self, row: usize, pivoting: Pivoting, is_monic: bool) -> Res {
        let entries = &self.rows[row].entries;
        let pivot = self.columns[..self.rank].get(row).copied();
        let first_kept = match pivot {
            Some(_) if pivoting == Pivoting::SimplestEntry => 0,
            Some(column) => column,
            None => self.columns.len(),
        };
        let convert = |(column, entry): (usize, &Polynomial)| match pivot {
            _ if column < first_kept || entry.is_zero() => Ok(Value::int(0)),
            Some(pivot) if is_monic => self.quotient(entry, &entries[pivot]),
            _ => self.expression(entry),
        };
        entries.iter().enumerate().map(convert).collect()
    }
}

/// Eliminates in the Lisp lists `rows`. `pivoting` is `:first`, `:simplest-row` or `:simplest-entry`.
/// Gives the rank; the columns, with those of the pivots first; the original positions of the rows; and
/// the new rows. Positions count from 0.
#[apply(builtin!)]
#[defun("ELIMINATE-IN-ROWS")]
fn eliminate_in_rows(rows: &Value, pivoting: &Value, is_reducing: bool, is_monic: bool) -> Res {
    let pivoting = match pivoting {
        _ if pivoting.is(symbol!(":FIRST")) => Pivoting::First,
        _ if pivoting.is(symbol!(":SIMPLEST-ROW")) => Pivoting::SimplestRow,
        _ => Pivoting::SimplestEntry,
    };
    let mut state = Elimination::new(rows)?;
    state.run(pivoting, is_reducing)?;
    let columns: Value = state.columns.iter().map(|&column| Value::from(column)).collect();
    let numbers: Value = state.rows.iter().map(|row| Value::from(row.number)).collect();
    let rows = (0..state.rows.len()).map(|row| state.row_expressions(row, pivoting, is_monic)).collect::<Res>()?;
    Ok(list![state.rank, columns, numbers, rows])
}

/// The determinant of the square matrix with the Lisp lists `rows`, as one quotient of polynomials.
#[apply(builtin!)]
#[defun("DETERMINANT-BY-ELIMINATION")]
fn determinant_by_elimination(rows: &Value) -> Res {
    let mut state = Elimination::new(rows)?;
    state.run(Pivoting::SimplestRow, false)?;
    if state.rank < state.rows.len() {
        return Ok(Value::int(0));
    }
    let scale = state.scales.iter().try_fold(state.domain.ring().one(), |product, scale| product.mul(scale));
    state.quotient(&state.divisor, &scale?)
}

/// The coefficients of the Lisp list `unknowns` in the numerator of `e`, and then the rest of it;
/// `NIL` unless that numerator is linear in them.
#[apply(builtin!)]
#[defun("LINEAR-ROW")]
fn linear_row(e: &Value, unknowns: &Value) -> Res {
    let domain = Domain::covering(std::slice::from_ref(e))?;
    let variables: Vec<Option<usize>> = unknowns.iter().map(|unknown| domain.index_of(&unknown)).collect();
    let mut groups: Vec<Vec<(_, Exponents)>> = vec![Vec::new(); variables.len() + 1];
    for (coefficient, mut exponents) in domain.fraction(e)?.numerator.terms() {
        let mut place = variables.len();
        for (position, variable) in variables.iter().enumerate() {
            match variable.map_or(0, |variable| std::mem::take(&mut exponents[variable])) {
                0 => {}
                1 if place == variables.len() => place = position,
                _ => return Ok(NIL),
            }
        }
        groups[place].push((coefficient, exponents));
    }
    groups.into_iter().map(|terms| domain.expression(&domain.ring().sum_of_terms(terms)?.into())).collect()
}
