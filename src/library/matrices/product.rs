//! Matrix products. Entries that are all fixnums, all rational or all floats are multiplied as
//! machine or GMP numbers; rational rows and columns are scaled to integers first.

use rug::{Integer, Rational};

use super::exact::rational_matrix;
use crate::eval::mapply;
use crate::expr::{form, merror, mlist, simp_form};
use crate::lisp::{ListBuilder, Res, Value, apply, builtin, call, checkpoint, defvar, sym, symbol};
use crate::simplify::numbers::{checked_float, from_rational, to_rational};
use crate::simplify::{simplify, simplifya, take};

defvar! {
    /// The function of any number of arguments that adds up in a matrix product. Default: `"+"`.
    /// Example: block([matrix_element_add: max], [1, 5] . [4, 2]) => 10
    "$MATRIX_ELEMENT_ADD" = "\"+\"";
    /// The function that multiplies entries in a matrix product. Default: `"*"`.
    /// Example: block([matrix_element_mult: "^"], [a, b] . [2, 3]) => b^3+a^2
    "$MATRIX_ELEMENT_MULT" = "\"*\"";
    /// Which matrices of a single entry become that entry: those that a product gives (`true`, as
    /// at first), all of them (`all`), or none (`false`).
    /// Example: block([scalarmatrixp: false], matrix([1, 2]) . [3, 4]) => matrix([11])
    "$SCALARMATRIXP" = "t";
    /// When true, determinants, inverses, echelon forms and matrix products are in rational form. Default: `false`.
    /// Example: block([ratmx: true], charpoly(matrix([1, 2], [3, 4]), x)) => x^2-5*x-2
    "$RATMX" = "nil";
}

/// No product has more entries than this.
const MOST_ENTRIES: usize = 200_000_000;

/// An integer with more bits than this is left to the simplifier, which limits the size of products.
const MOST_DIRECT_BITS: u32 = 1 << 24;

/// A product of rational matrices goes to FLINT if none of its dimensions is smaller than this.
const LEAST_FLINT_SIZE: usize = 32;

/// The rows, or the columns, of a matrix.
type Lines<T = Value> = Vec<Vec<T>>;

fn rows_of(e: &Value) -> Res<Lines> {
    if e.is_mlist() {
        return Ok(vec![e.args().collect()]);
    }
    let rows: Lines = e.args().map(|row| row.args().collect()).collect();
    if !e.peek_args().all(Value::is_mlist) || rows.iter().any(|row| row.len() != width(&rows)) {
        return Err(merror!("\".\": the rows of a matrix must be lists of one length; found: ~M", e));
    }
    Ok(rows)
}

fn width(lines: &Lines) -> usize {
    lines.first().map_or(0, Vec::len)
}

fn transposed(lines: &Lines) -> Lines {
    (0..width(lines)).map(|j| lines.iter().map(|line| line[j].clone()).collect()).collect()
}

/// The rows of `a` and the columns of `b`. A list, or a single row or column, is turned to fit.
fn conforming(a: &Value, b: &Value) -> Res<(Lines, Lines)> {
    let (left, right) = (rows_of(a)?, rows_of(b)?);
    if width(&left) == right.len() && !(b.is_mlist() && width(&right) == 1) {
        Ok((left, transposed(&right)))
    } else if right.len() == 1 && width(&left) == width(&right) {
        Ok((left, right))
    } else if width(&left) == 1 && width(&right) == 1 && left.len() == right.len() {
        Ok((transposed(&left), transposed(&right)))
    } else {
        let shape = |lines: &Lines| mlist([lines.len().into(), width(lines).into()]);
        let message = "\".\": attempt to multiply nonconformable matrices, of sizes ~M and ~M.";
        Err(merror!(message, shape(&left), shape(&right)))
    }
}

/// The matrix of `inner` at each row and column.
fn tabulate<L>(rows: &[L], columns: &[L], inner: impl Fn(&L, &L) -> Res) -> Res {
    let mut product = ListBuilder::new();
    for row in rows {
        let mut entries = ListBuilder::new();
        for column in columns {
            checkpoint()?;
            entries.push(inner(row, column)?);
        }
        product.push(simp_form(sym::MLIST, entries.finish()));
    }
    Ok(form(sym::MATRIX, product.finish()))
}

/// Both sets of lines in another representation, if `convert` takes every line.
fn converted<L>(rows: &Lines, columns: &Lines, convert: impl Fn(&[Value]) -> Option<L>) -> Option<(Vec<L>, Vec<L>)> {
    let all = |lines: &Lines| lines.iter().map(|line| convert(line)).collect::<Option<Vec<L>>>();
    Some((all(rows)?, all(columns)?))
}

fn fixnum_inner_product(row: &[i64], column: &[i64]) -> Value {
    let products = || row.iter().zip(column).map(|(&x, &y)| i128::from(x) * i128::from(y));
    match products().try_fold(0, i128::checked_add) {
        Some(sum) => i64::try_from(sum).map_or_else(|_| Integer::from(sum).into(), Value::from),
        None => products().fold(Integer::new(), |sum, product| sum + product).into(),
    }
}

/// Rational numbers over their least common denominator.
struct Scaled {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Scaled {
    fn new(line: &[Value]) -> Option<Scaled> {
        let exact = |entry: &Value| if entry.is_rational() { to_rational(entry) } else { None };
        let entries: Vec<Rational> = line.iter().map(exact).collect::<Option<_>>()?;
        let denominator = entries.iter().fold(Integer::from(1), |common, entry| common.lcm(entry.denom()));
        let scale = |entry: &Rational| Integer::from(denominator.div_exact_ref(entry.denom())) * entry.numer();
        let numerators: Vec<Integer> = entries.iter().map(scale).collect();
        let is_moderate = numerators.iter().chain([&denominator]).all(|n| n.significant_bits() <= MOST_DIRECT_BITS);
        is_moderate.then_some(Scaled { numerators, denominator })
    }

    fn inner_product(&self, other: &Scaled) -> Value {
        let mut sum = Integer::new();
        for (x, y) in self.numerators.iter().zip(&other.numerators) {
            sum += x * y;
        }
        from_rational(Rational::from((sum, Integer::from(&self.denominator * &other.denominator))))
    }
}

fn general_inner_product(
    row: &[Value],
    column: &[Value],
    multiply: impl Fn(&[Value]) -> Res,
    add: impl Fn(&[Value]) -> Res,
) -> Res {
    let products = row.iter().zip(column).map(|(x, y)| multiply(&[x.clone(), y.clone()]));
    add(&products.collect::<Res<Vec<_>>>()?)
}

/// Whether the entries of matrices are added and multiplied in the usual way.
#[apply(builtin!)]
#[defun("USUAL-ENTRY-ARITHMETIC-P")]
fn is_usual_arithmetic() -> bool {
    symbol!("$MATRIX_ELEMENT_ADD").value_or_nil().text().is_some_and(|name| name == "+")
        && symbol!("$MATRIX_ELEMENT_MULT").value_or_nil().text().is_some_and(|name| name == "*")
}

/// The product by FLINT, if it is large and its entries are rational.
fn large_rational_product(rows: &Lines, columns: &Lines) -> Option<Res> {
    if rows.len().min(columns.len()).min(width(rows)) < LEAST_FLINT_SIZE || symbol!("$FLOAT").is_set() {
        return None;
    }
    let convert = |lines: &Lines| rational_matrix(lines.iter().map(|line| line.iter().cloned())).ok()?;
    let product = convert(rows)?.times(&convert(&transposed(columns))?)?;
    let indices = |count: usize| (0..count).collect::<Vec<_>>();
    Some(tabulate(&indices(rows.len()), &indices(columns.len()), |&i, &j| Ok(from_rational(product.entry(i, j)))))
}

fn product_of_lines(rows: &Lines, columns: &Lines) -> Res {
    if !is_usual_arithmetic() {
        let (add, multiply) = (symbol!("$MATRIX_ELEMENT_ADD"), symbol!("$MATRIX_ELEMENT_MULT"));
        let by = |function: Value| move |args: &[Value]| simplify(&mapply(&function, args)?);
        let (add, multiply) = (by(add.value_or_nil()), by(multiply.value_or_nil()));
        return tabulate(rows, columns, |row, column| general_inner_product(row, column, &multiply, &add));
    }
    if symbol!("$RATMX").is_set() {
        return tabulate(rows, columns, |row, column| {
            let sum = general_inner_product(row, column, |x| take(sym::MTIMES, x), |x| take(sym::MPLUS, x))?;
            call(symbol!("$RAT"), &[sum])
        });
    }
    let fixnums = |line: &[Value]| line.iter().map(Value::as_fixnum).collect::<Option<Vec<_>>>();
    if let Some((rows, columns)) = converted(rows, columns, fixnums) {
        return tabulate(&rows, &columns, |row, column| Ok(fixnum_inner_product(row, column)));
    }
    let floats = |line: &[Value]| line.iter().map(Value::as_float).collect::<Option<Vec<_>>>();
    if let Some((rows, columns)) = converted(rows, columns, floats) {
        return tabulate(&rows, &columns, |row, column| {
            checked_float(row.iter().zip(column).map(|(x, y)| x * y).sum())
        });
    }
    if let Some(product) = large_rational_product(rows, columns) {
        return product;
    }
    if let Some((rows, columns)) = converted(rows, columns, Scaled::new).filter(|_| !symbol!("$FLOAT").is_set()) {
        return tabulate(&rows, &columns, |row, column| Ok(row.inner_product(column)));
    }
    tabulate(rows, columns, |row, column| {
        general_inner_product(row, column, |factors| take(sym::MTIMES, factors), |terms| take(sym::MPLUS, terms))
    })
}

/// The product of two matrices or lists.
#[apply(builtin!)]
#[defun("MULTIPLYMATRICES")]
fn multiply_matrices(a: &Value, b: &Value) -> Res {
    let (rows, columns) = conforming(a, b)?;
    if rows.len().saturating_mul(columns.len()) > MOST_ENTRIES {
        return Err(merror!("\".\": a matrix of ~M rows and ~M columns is too large.", rows.len(), columns.len()));
    }
    let product = product_of_lines(&rows, &columns)?;
    let is_single = rows.len() == 1 && columns.len() == 1;
    if is_single && (symbol!("$SCALARMATRIXP").is_set() || (a.is_mlist() && b.is_mlist())) {
        return Ok(product.arg(0).arg(0));
    }
    simplifya(&product, true)
}
