//! The strategy: which of substitution and decomposition works on which part of a formula.

use super::cad::{self, Coordinate};
use super::formula::{Budget, Formula, Outcome, Stop};
use super::simplifier::simplify;
use super::substitution;
use crate::lisp::with_stack;
use crate::number::flint::Ring;

const TRUE: Formula = Formula::Constant(true);

/// The attempts on a formula: the highest degree at which a variable is substituted away before the
/// decomposition takes over, and by how much to divide the steps that are left. Each way gets a short turn first.
const ATTEMPTS: [(u64, u64); 6] = [(u64::MAX, 100), (0, 40), (1, 40), (u64::MAX, 6), (0, 2), (1, 1)];

/// The steps for one question that only serves to shorten an answer, and for all such questions.
const STEPS_TO_SHORTEN: [u64; 2] = [30_000, 600_000];

/// Runs `work` on at most `steps` of the budget; `None` if they do not suffice.
fn within<T>(budget: &mut Budget, steps: u64, work: impl FnOnce(&mut Budget) -> Outcome<T>) -> Outcome<Option<T>> {
    let steps = steps.min(budget.0);
    let mut share = Budget(steps);
    let outcome = work(&mut share);
    budget.0 -= steps - share.0.min(steps);
    match outcome {
        Err(Stop::OutOfReach) => Ok(None),
        _ => outcome.map(Some),
    }
}

/// The result of the first of the `ATTEMPTS` in which `finish` can deal with what substitution leaves.
fn attempt<T>(
    formula: &Formula,
    budget: &mut Budget,
    finish: impl Fn(Formula, &mut Budget) -> Outcome<T>,
) -> Outcome<T> {
    for (degree, divisor) in ATTEMPTS {
        let work = |share: &mut Budget| finish(substituted(formula, degree, share)?, share);
        if let Some(result) = within(budget, budget.0 / divisor, work)? {
            return Ok(result);
        }
    }
    Err(Stop::OutOfReach)
}

fn has_quantifier(formula: &Formula) -> bool {
    match formula {
        Formula::Constant(_) | Formula::Atom(..) => false,
        Formula::And(parts) | Formula::Or(parts) => with_stack(|| parts.iter().any(has_quantifier)),
        Formula::Exists(..) | Formula::Forall(..) => true,
    }
}

fn binds(formula: &Formula, variable: usize) -> bool {
    with_stack(|| match formula {
        Formula::Constant(_) | Formula::Atom(..) => false,
        Formula::And(parts) | Formula::Or(parts) => parts.iter().any(|part| binds(part, variable)),
        Formula::Exists(bound, body) | Formula::Forall(bound, body) => *bound == variable || binds(body, variable),
    })
}

/// "There are `variables` for which `body` holds", with each quantifier as far inside a conjunction as it goes.
fn exists(variables: &[usize], body: Formula) -> Formula {
    variables.iter().rev().fold(body, |body, &variable| match body {
        _ if body.degree(variable) == 0 => body,
        Formula::And(parts) => {
            let (inside, mut outside): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| part.degree(variable) > 0);
            outside.push(Formula::Exists(variable, Formula::all(inside).into()));
            Formula::all(outside)
        }
        _ => Formula::Exists(variable, body.into()),
    })
}

/// An equivalent in which only the quantifiers stand that substitution up to `degree` cannot remove.
fn substituted(formula: &Formula, degree: u64, budget: &mut Budget) -> Outcome<Formula> {
    budget.spend(1)?;
    with_stack(|| match formula {
        _ if !has_quantifier(formula) => simplify(formula, &TRUE, budget),
        Formula::And(parts) | Formula::Or(parts) => {
            let parts = parts.iter().map(|part| substituted(part, degree, budget)).collect::<Outcome<Vec<_>>>()?;
            Ok(Formula::junction(matches!(formula, Formula::And(_)), parts))
        }
        Formula::Forall(..) => Ok(substituted(&formula.negated(), degree, budget)?.negated()),
        _ => {
            let (mut block, mut body) = (Vec::new(), formula);
            while let Formula::Exists(variable, inner) = body {
                block.push(*variable);
                body = inner;
            }
            let body = substituted(body, degree, budget)?;
            if has_quantifier(&body) { Ok(exists(&block, body)) } else { without_block(&block, body, degree, budget) }
        }
    })
}

/// Eliminates a block of existential quantifiers from each disjunct of `body` in turn.
fn without_block(block: &[usize], body: Formula, degree: u64, budget: &mut Budget) -> Outcome<Formula> {
    let (mut waiting, mut done, mut stuck) = (vec![body], Vec::new(), Vec::new());
    while let Some(formula) = waiting.pop() {
        budget.spend((1 + formula.atoms().len() * block.len()) as u64)?;
        match formula {
            Formula::Constant(true) => return Ok(TRUE),
            Formula::Or(parts) => waiting.extend(parts.into_iter().rev()),
            _ if block.iter().all(|&variable| formula.degree(variable) == 0) => done.push(formula),
            _ => match without_cheapest(block, &formula, degree, budget)? {
                Some(simpler) => waiting.push(simplify(&simpler, &TRUE, budget)?),
                None if stuck.contains(&formula) => {}
                None => stuck.push(formula),
            },
        }
    }
    Ok(Formula::any([simplify(&Formula::any(done), &TRUE, budget)?, exists(block, Formula::any(stuck))]))
}

/// Eliminates the variable of `block` that promises the fewest and simplest test points.
fn without_cheapest(block: &[usize], formula: &Formula, degree: u64, budget: &mut Budget) -> Outcome<Option<Formula>> {
    let atoms = formula.atoms();
    let cost = |variable: usize| {
        let degrees = || atoms.iter().map(|(polynomial, _)| polynomial.degree(variable));
        (degrees().max().unwrap_or(0), degrees().sum::<u64>(), variable)
    };
    let mut candidates: Vec<_> = block.iter().map(|&v| cost(v)).filter(|cost| (1..=degree).contains(&cost.0)).collect();
    candidates.sort_unstable();
    for (_, _, variable) in candidates {
        if let Some(result) = substitution::eliminate(variable, formula, budget)? {
            return Ok(Some(result));
        }
    }
    Ok(None)
}

/// Whether `formula` holds for some values of its free variables.
pub fn is_satisfiable(formula: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<bool> {
    budget.spend((formula.atoms().len() * ring.variable_count()) as u64)?;
    let free = (0..ring.variable_count()).filter(|&v| formula.degree(v) > 0 && !binds(formula, v));
    let closed = free.rev().fold(formula.clone(), |body, variable| Formula::Exists(variable, body.into()));
    attempt(&closed, budget, |rest, share| match rest {
        Formula::Constant(truth) => Ok(truth),
        _ => cad::decide(&rest, ring, share),
    })
}

fn without_quantifiers(formula: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<Formula> {
    if (0..ring.variable_count()).all(|variable| formula.degree(variable) == 0 || binds(formula, variable)) {
        return is_satisfiable(formula, ring, budget).map(Formula::Constant);
    }
    attempt(
        formula,
        budget,
        |rest, share| if has_quantifier(&rest) { cad::eliminate(&rest, ring, share) } else { Ok(rest) },
    )
}

/// A point at which `formula` holds. The variables of its leading existential quantifiers count as free.
pub fn witness(mut formula: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<Option<Vec<Coordinate>>> {
    while let Formula::Exists(_, body) = formula {
        formula = body;
    }
    cad::witness(&without_quantifiers(formula, ring, budget)?, ring, budget)
}

/// A short formula without quantifiers that is equivalent to `formula` wherever `theory` holds.
pub fn eliminate(formula: &Formula, theory: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<Formula> {
    let plain = without_quantifiers(formula, ring, budget)?;
    let spare = || Budget(STEPS_TO_SHORTEN[1]);
    let shortened = |formula: &Formula| {
        let simple = within(&mut spare(), u64::MAX, |share| simplify(formula, theory, share))?;
        let pruned = pruned(simple.as_ref().unwrap_or(formula), theory, ring, &mut spare())?;
        Outcome::Ok(within(&mut spare(), u64::MAX, |share| simplify(&pruned, theory, share))?.unwrap_or(pruned))
    };
    let size = |formula: &Formula| formula.atoms().iter().map(|(p, _)| 3 + p.term_count()).sum::<usize>();
    let first = shortened(&plain)?;
    if first.atoms().len() > 1
        && let Some(by_cells) =
            within(&mut spare(), STEPS_TO_SHORTEN[1] / 2, |share| cad::eliminate(&first, ring, share))?
    {
        let second = shortened(&by_cells)?;
        if size(&second) < size(&first) {
            return Ok(second);
        }
    }
    Ok(first)
}

/// `formula` without the parts that are seen to be settled by `context` and their neighbours.
fn pruned(formula: &Formula, context: &Formula, ring: &Ring, budget: &mut Budget) -> Outcome<Formula> {
    if budget.0 == 0 || matches!(formula, Formula::Constant(_)) {
        return Ok(formula.clone());
    }
    for (truth, counterexample) in [(false, formula.clone()), (true, formula.negated())] {
        let question = Formula::all([context.clone(), counterexample]);
        if within(budget, STEPS_TO_SHORTEN[0], |share| is_satisfiable(&question, ring, share))? == Some(false) {
            return Ok(Formula::Constant(truth));
        }
    }
    let (Formula::And(parts) | Formula::Or(parts)) = formula else { return Ok(formula.clone()) };
    let (is_conjunction, mut parts) = (matches!(formula, Formula::And(_)), parts.clone());
    for index in (0..parts.len()).rev() {
        if budget.0 == 0 {
            break;
        }
        let part = std::mem::replace(&mut parts[index], Formula::Constant(is_conjunction));
        let others = Formula::junction(is_conjunction, parts.iter().cloned());
        let context = Formula::all([context.clone(), if is_conjunction { others } else { others.negated() }]);
        parts[index] = with_stack(|| pruned(&part, &context, ring, budget))?;
    }
    Ok(Formula::junction(is_conjunction, parts))
}
