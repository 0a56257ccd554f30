//! Propositional logic on numbered variables: satisfiability and two-level minimization.
//!
//! `lisp/logic/minimization.lisp` numbers the atoms of a formula and makes formulas of the results.

mod covering;
mod heuristic;
mod primes;
mod proposition;
mod solver;
#[cfg(test)]
mod tests;

use super::real::{Budget, Outcome, Stop};
use crate::lisp::{Res, Value, apply, builtin, symbol};
use proposition::{Cube, Proposition};
use solver::Solver;

/// The steps for one question of satisfiability, or for one cover.
const STEPS: u64 = 5_000_000;

fn or_unknown(outcome: Outcome<Value>) -> Res {
    match outcome {
        Ok(value) => Ok(value),
        Err(Stop::OutOfReach) => Ok(symbol!("$UNKNOWN").into()),
        Err(Stop::Unwinding(unwind)) => Err(unwind),
    }
}

/// Succeeds also if a search that improves a result in place has run out of steps.
fn settle(search: Outcome<()>) -> Outcome<()> {
    match search {
        Err(Stop::OutOfReach) => Ok(()),
        other => other,
    }
}

/// Whether some truth values satisfy the `skeleton`: `T`, `NIL` or `$UNKNOWN`.
#[apply(builtin!)]
#[defun("SKELETON-SATISFIABLE")]
fn skeleton_satisfiable(skeleton: &Value) -> Res {
    let proposition = Proposition::read(skeleton)?;
    let mut solver = Solver::new(proposition.variable_count(), Budget(STEPS));
    let holds = solver.define(&proposition);
    or_unknown(solver.is_satisfiable(&[holds]).map(Value::from))
}

/// Cubes with few literals, whose union agrees with `function` wherever `care` holds.
fn cover(function: &Proposition, care: &Proposition) -> Outcome<Vec<Cube>> {
    let variables = function.variable_count().max(care.variable_count());
    if variables <= primes::MOST_VARIABLES {
        primes::minimum_cover(function, care, variables, &mut Budget(STEPS))
    } else {
        heuristic::small_cover(function, care, variables, Budget(STEPS))
    }
}

/// A shortest disjunctive form that agrees with the `skeleton` wherever the skeleton `care` holds, as a list of
/// lists of literals; or `$UNKNOWN`.
#[apply(builtin!)]
#[defun("SKELETON-COVER")]
fn skeleton_cover(skeleton: &Value, care: &Value) -> Res {
    let cubes = cover(&Proposition::read(skeleton)?, &Proposition::read(care)?);
    let as_list = |cube: Cube| cube.into_iter().map(Value::from).collect::<Value>();
    or_unknown(cubes.map(|cubes| cubes.into_iter().map(as_list).collect()))
}
