//! Formulas as `lisp/logic/real-translation.lisp` writes them, and the built-ins that work on them.
//!
//! A formula is `T`, `NIL`, `(AND f…)`, `(OR f…)`, `(NOT f)`, `(SOME index f)`, `(EVERY index f)` or
//! `(SIGNUM signs term)`, where `signs` lists the allowed ones of -1, 0 and 1. A term is an integer,
//! `(AREF index)`, `(+ term…)`, `(* term…)` or `(EXPT term n)`. In a result a term is a list of
//! `(coefficient exponent…)`. Each built-in takes the number of variables and of steps, and gives
//! `$UNKNOWN` when the steps are spent.

use std::cmp::Ordering;

use super::cad::Coordinate;
use super::decide;
use super::formula::{Budget, Formula, Outcome, Signs, Stop};
use super::simplifier::simplify;
use crate::lisp::{NIL, Res, Value, apply, builtin, catch_error, symbol, with_stack};
use crate::logic::range::End;
use crate::logic::reasoner::{FULL_REACH, Reading, Reasoner, USUAL_BITS, number_value};
use crate::number::flint::{Polynomial, Ring};
use crate::simplify::numbers::from_rational;

/// No polynomial of a higher degree in one variable is read.
const HIGHEST_DEGREE: u64 = 1000;

struct Problem {
    ring: Ring,
    budget: Budget,
}

impl Problem {
    fn index(&self, index: &Value) -> Outcome<usize> {
        let index = index.as_fixnum().and_then(|index| usize::try_from(index).ok());
        index.filter(|&index| index < self.ring.variable_count()).ok_or(Stop::OutOfReach)
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Outcome<Polynomial> {
        let words = |p: &Polynomial| u64::from(p.coefficient_at(0).significant_bits() / 64);
        self.budget.spend(1 + (a.term_count() * b.term_count()) as u64 * (1 + words(a) + words(b)) / 8)?;
        let product = a.mul(b)?;
        if product.degrees().iter().any(|&degree| degree > HIGHEST_DEGREE) {
            Err(Stop::OutOfReach)
        } else {
            Ok(product)
        }
    }

    fn term(&mut self, term: &Value) -> Outcome<Polynomial> {
        self.budget.spend(1)?;
        if let Some(integer) = term.as_integer() {
            return Ok(self.ring.constant(&integer));
        }
        let (head, parts) = (term.car(), term.cdr());
        with_stack(|| {
            if head.is(symbol!("+")) {
                parts.iter().try_fold(self.ring.zero(), |sum, part| Ok(sum.add(&self.term(&part)?)))
            } else if head.is(symbol!("*")) {
                parts.iter().try_fold(self.ring.one(), |product, part| {
                    let factor = self.term(&part)?;
                    self.product(&product, &factor)
                })
            } else if head.is(symbol!("EXPT")) {
                let (base, exponent) = (self.term(&parts.car())?, parts.cdr().car().as_fixnum());
                (0..exponent.ok_or(Stop::OutOfReach)?).try_fold(self.ring.one(), |power, _| self.product(&power, &base))
            } else {
                Ok(self.ring.power_of_variable(self.index(&parts.car())?, 1)?)
            }
        })
    }

    fn formula(&mut self, formula: &Value) -> Outcome<Formula> {
        self.budget.spend(1)?;
        if !formula.is_cons() {
            return Ok(Formula::Constant(formula.is_true()));
        }
        let (head, parts) = (formula.car(), formula.cdr());
        let (first, second) = (parts.car(), parts.cdr().car());
        with_stack(|| {
            Ok(if head.is(symbol!("SIGNUM")) {
                let signs = first.iter().filter_map(|sign| sign.as_fixnum()).map(|sign| Signs::of(sign.cmp(&0)));
                Formula::atom(self.term(&second)?, signs.fold(Signs::NONE, Signs::or))
            } else if head.is(symbol!("NOT")) {
                self.formula(&first)?.negated()
            } else if head.is(symbol!("SOME")) {
                Formula::Exists(self.index(&first)?, self.formula(&second)?.into())
            } else if head.is(symbol!("EVERY")) {
                Formula::Forall(self.index(&first)?, self.formula(&second)?.into())
            } else {
                let parts = parts.iter().map(|part| self.formula(&part)).collect::<Outcome<Vec<_>>>()?;
                Formula::junction(head.is(symbol!("AND")), parts)
            })
        })
    }
}

fn written_term(polynomial: &Polynomial) -> Value {
    let monomials = polynomial.terms().map(|(coefficient, exponents)| {
        let exponents = exponents.into_iter().map(|exponent| Value::from(exponent as usize));
        std::iter::once(Value::from(coefficient)).chain(exponents).collect::<Value>()
    });
    monomials.collect()
}

fn written(formula: &Formula) -> Outcome<Value> {
    with_stack(|| match formula {
        Formula::Constant(truth) => Ok(Value::from(*truth)),
        Formula::Atom(polynomial, signs) => {
            let held = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().filter(|&s| signs.contains(s));
            let signs: Value = held.map(|sign| Value::from(sign as i32)).collect();
            Ok(Value::from(vec![symbol!("SIGNUM").into(), signs, written_term(polynomial)]))
        }
        Formula::And(parts) | Formula::Or(parts) => {
            let head = if matches!(formula, Formula::And(_)) { symbol!("AND") } else { symbol!("OR") };
            std::iter::once(Ok(Value::from(head))).chain(parts.iter().map(written)).collect()
        }
        Formula::Exists(..) | Formula::Forall(..) => Err(Stop::OutOfReach),
    })
}

fn answer(variables: usize, steps: usize, work: impl FnOnce(&mut Problem) -> Outcome<Value>) -> Res {
    let ring = Ring::new(variables.max(1), None).map_err(Stop::from);
    match ring.and_then(|ring| work(&mut Problem { ring, budget: Budget(steps as u64) })) {
        Ok(value) => Ok(value),
        Err(Stop::OutOfReach) => Ok(symbol!("$UNKNOWN").into()),
        Err(Stop::Unwinding(unwind)) => Err(unwind),
    }
}

/// Whether `formula` holds for some values of its free variables.
#[apply(builtin!)]
#[defun("POLYNOMIAL-FORMULA-SATISFIABLE")]
fn satisfiable(formula: &Value, variables: usize, steps: usize) -> Res {
    answer(variables, steps, |problem| {
        Ok(decide::is_satisfiable(&problem.formula(formula)?, &problem.ring, &mut problem.budget)?.into())
    })
}

/// A short equivalent of `formula` under `theory`, without quantifiers.
#[apply(builtin!)]
#[defun("POLYNOMIAL-FORMULA-ELIMINATED")]
fn eliminated(formula: &Value, theory: &Value, variables: usize, steps: usize) -> Res {
    answer(variables, steps, |problem| {
        let (formula, theory) = (problem.formula(formula)?, problem.formula(theory)?);
        written(&decide::eliminate(&formula, &theory, &problem.ring, &mut problem.budget)?)
    })
}

/// The quantifier-free `formula`, simplified under `theory`.
#[apply(builtin!)]
#[defun("POLYNOMIAL-FORMULA-SIMPLIFIED")]
fn simplified(formula: &Value, theory: &Value, variables: usize, steps: usize) -> Res {
    answer(variables, steps, |problem| {
        written(&simplify(&problem.formula(formula)?, &problem.formula(theory)?, &mut problem.budget)?)
    })
}

/// `NIL`, or the coordinates of a point at which `formula` holds: each is `(number)` or `(low high term)`.
#[apply(builtin!)]
#[defun("POLYNOMIAL-FORMULA-WITNESS")]
fn witness(formula: &Value, variables: usize, steps: usize) -> Res {
    answer(variables, steps, |problem| {
        let point = decide::witness(&problem.formula(formula)?, &problem.ring, &mut problem.budget)?;
        let coordinates = point.into_iter().flatten().map(|coordinate| match coordinate {
            Coordinate::Rational(number) => Value::from(vec![from_rational(number)]),
            Coordinate::Root(polynomial, [low, high]) => {
                Value::from(vec![from_rational(low), from_rational(high), written_term(&polynomial)])
            }
        });
        Ok(coordinates.collect())
    })
}

/// The lower and the upper bound of `expression` where it is real: each is `NIL` or `(number is-excluded)`.
#[apply(builtin!)]
#[defun("ESTIMATED-BOUNDS")]
fn estimated_bounds(expression: &Value) -> Res {
    let estimate = catch_error(|| Reasoner::new(Reading::Real, USUAL_BITS).range(expression, FULL_REACH))?;
    let Ok(Some(range)) = estimate else { return Ok(NIL) };
    let end = |end: &End| Value::from(end.finite().map(|at| vec![from_rational(at.clone()), end.open.into()]));
    Ok(Value::from(vec![end(&range.low), end(&range.high)]))
}

/// The exact value of a float or bigfloat, or `NIL` if it has none that can be written out.
#[apply(builtin!)]
#[defun("EXACT-NUMBER-VALUE")]
fn exact_number_value(number: &Value) -> Value {
    number_value(number).map(from_rational).into()
}
