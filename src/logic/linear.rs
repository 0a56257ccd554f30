//! The range of a linear form under linear constraints, by Gaussian and Fourier–Motzkin
//! elimination over the rationals. Whatever is not linear counts as an unknown of its own, a kernel.

use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rug::Rational;
use rustc_hash::FxBuildHasher;

use super::range::{End, Range};
use super::reasoner::number_value;
use crate::expr::{View, alike_hash, alike1, simp_form};
use crate::lisp::{Res, Symbol, Value, checkpoint, sym};

/// One elimination makes at most this many rows. Dropping the others only loses strength.
const MOST_NEW_ROWS: usize = 200;

/// The unknown that stands for the form whose range is sought. Kernel `k` is unknown `k + 1`.
const TARGET: usize = 0;

/// An expression as the key of a table.
pub struct Key(pub Value);

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        alike_hash(&self.0).hash(state);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        alike1(&self.0, &other.0)
    }
}

impl Eq for Key {}

/// A linear form that stands in `relation` to zero.
#[derive(Clone, PartialEq)]
struct Row {
    /// Unknowns in ascending order, with their coefficients, none of them zero.
    terms: Vec<(usize, Rational)>,
    constant: Rational,
    relation: Symbol,
}

impl Row {
    fn new(relation: Symbol) -> Row {
        Row { terms: Vec::new(), constant: Rational::new(), relation }
    }

    fn coefficient(&self, unknown: usize) -> Option<&Rational> {
        self.terms.iter().find(|term| term.0 == unknown).map(|term| &term.1)
    }

    fn add_term(&mut self, unknown: usize, coefficient: Rational) {
        match self.terms.binary_search_by_key(&unknown, |term| term.0) {
            Ok(at) => {
                self.terms[at].1 += coefficient;
                if self.terms[at].1.is_zero() {
                    self.terms.remove(at);
                }
            }
            Err(at) if !coefficient.is_zero() => self.terms.insert(at, (unknown, coefficient)),
            Err(_) => {}
        }
    }

    /// Adds the multiple of `other` that removes `unknown`.
    fn cancel(&mut self, unknown: usize, other: &Row) {
        let (Some(own), Some(theirs)) = (self.coefficient(unknown), other.coefficient(unknown)) else { return };
        let factor = -Rational::from(own / theirs);
        for (unknown, coefficient) in &other.terms {
            self.add_term(*unknown, Rational::from(coefficient * &factor));
        }
        self.constant += factor * &other.constant;
        if other.relation == sym::MGREATERP {
            self.relation = sym::MGREATERP;
        }
    }
}

/// Linear constraints on kernels.
#[derive(Default)]
pub struct System {
    kernels: IndexSet<Key, FxBuildHasher>,
    rows: Vec<Row>,
}

/// A term as its numeric coefficient and the rest.
pub fn split_coefficient(term: &Value) -> Option<(Rational, Value)> {
    let coefficient = term.is_op(sym::MTIMES).then(|| number_value(&term.arg(0)))??;
    Some((coefficient, if term.arg_count() == 2 { term.arg(1) } else { simp_form(sym::MTIMES, term.nthcdr(2)) }))
}

impl System {
    /// A system for finding the range of `target`, whose kernels come first.
    pub fn about(target: &Value) -> Res<System> {
        let mut system = System::default();
        let mut row = Row::new(sym::MAXIMA_EQUAL);
        row.add_term(TARGET, Rational::from(-1));
        system.collect(&mut row, target, Rational::from(1))?;
        system.rows.push(row);
        Ok(system)
    }

    pub fn kernel_count(&self) -> usize {
        self.kernels.len()
    }

    pub fn kernel(&self, index: usize) -> Option<Value> {
        self.kernels.get_index(index).map(|key| key.0.clone())
    }

    /// Adds `factor` times `expression` to `row`.
    fn collect(&mut self, row: &mut Row, expression: &Value, factor: Rational) -> Res<()> {
        checkpoint()?;
        if let Some(value) = number_value(expression) {
            row.constant += value * factor;
        } else if let View::Sum(mut terms) = expression.view() {
            terms.try_for_each(|term| self.collect(row, &term, factor.clone()))?;
        } else if let Some((coefficient, rest)) = split_coefficient(expression) {
            self.collect(row, &rest, coefficient * factor)?;
        } else {
            row.add_term(self.kernels.insert_full(Key(expression.clone())).0 + 1, factor);
        }
        Ok(())
    }

    /// Records that `left` and `right` stand in `relation`: `>`, `>=`, `equal` or `notequal`.
    pub fn relate(&mut self, left: &Value, relation: Symbol, right: &Value) -> Res<()> {
        let mut row = Row::new(relation);
        self.collect(&mut row, left, Rational::from(1))?;
        self.collect(&mut row, right, Rational::from(-1))?;
        self.rows.push(row);
        Ok(())
    }

    /// Records that the value of `expression` lies in `range`.
    pub fn confine(&mut self, expression: &Value, range: &Range) -> Res<()> {
        for (end, direction) in [(&range.low, 1), (&range.high, -1)] {
            if let Some(bound) = end.finite() {
                let mut row = Row::new(if end.open { sym::MGREATERP } else { sym::MGEQP });
                row.constant = bound.clone() * -direction;
                self.collect(&mut row, expression, Rational::from(direction))?;
                self.rows.push(row);
            }
        }
        if !range.may_be_zero() && !range.is_settled() {
            self.relate(expression, sym::NOTEQUAL, &Value::int(0))?;
        }
        Ok(())
    }

    fn eliminate_equations(&mut self) -> Res<()> {
        let pivot = |row: &Row| row.terms.last().map(|term| term.0).filter(|&unknown| unknown != TARGET);
        let solvable = |(at, row): (usize, &Row)| Some((at, pivot(row).filter(|_| row.relation == sym::MAXIMA_EQUAL)?));
        while let Some((at, unknown)) = self.rows.iter().enumerate().find_map(solvable) {
            checkpoint()?;
            let equation = self.rows.swap_remove(at);
            self.rows.iter_mut().for_each(|row| row.cancel(unknown, &equation));
        }
        Ok(())
    }

    /// The unknown whose elimination makes the fewest rows.
    fn cheapest_unknown(&self) -> Option<usize> {
        let mut counts = vec![[0usize; 2]; self.kernels.len() + 1];
        for (unknown, coefficient) in self.rows.iter().flat_map(|row| &row.terms) {
            counts[*unknown][usize::from(coefficient.is_positive())] += 1;
        }
        let present = counts.iter().enumerate().skip(1).filter(|(_, count)| **count != [0, 0]);
        present.min_by_key(|(_, [upper, lower])| upper * lower).map(|(unknown, _)| unknown)
    }

    fn eliminate_inequalities(&mut self) -> Res<()> {
        while let Some(unknown) = self.cheapest_unknown() {
            checkpoint()?;
            let mut bounds: Vec<Row> = self.rows.extract_if(.., |row| row.coefficient(unknown).is_some()).collect();
            bounds.sort_by_key(|row| row.terms.len());
            let (lower, upper): (Vec<&Row>, Vec<&Row>) =
                bounds.iter().partition(|row| row.coefficient(unknown).is_some_and(Rational::is_positive));
            for (&low, high) in
                lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))).take(MOST_NEW_ROWS)
            {
                let mut row = low.clone();
                row.cancel(unknown, high);
                if !row.terms.is_empty() && !self.rows.contains(&row) {
                    self.rows.push(row);
                }
            }
        }
        Ok(())
    }

    /// The values that the constraints leave to the target.
    pub fn target_range(mut self) -> Res<Range> {
        self.eliminate_equations()?;
        let exclusions: Vec<Row> = self.rows.extract_if(.., |row| row.relation == sym::NOTEQUAL).collect();
        self.eliminate_inequalities()?;
        let mut range = Range::ALL;
        for row in self.rows.iter().chain(&exclusions) {
            let [(TARGET, coefficient)] = row.terms.as_slice() else { continue };
            let root = -Rational::from(&row.constant / coefficient);
            let open = row.relation == sym::MGREATERP;
            range = match row.relation {
                sym::NOTEQUAL if range.value().is_some() => range,
                sym::NOTEQUAL => {
                    range.low.open |= range.low.finite() == Some(&root);
                    range.high.open |= range.high.finite() == Some(&root);
                    range.without_zero_if(root.is_zero())
                }
                sym::MAXIMA_EQUAL => range.narrowed(&Range::point(root)),
                _ if coefficient.is_positive() => range.narrowed(&Range::above(root, open)),
                _ => range.narrowed(&Range::new(End::BOTTOM, End::new(root, open))),
            };
        }
        Ok(range)
    }
}
