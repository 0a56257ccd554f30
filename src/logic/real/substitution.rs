//! Quantifier elimination by virtual substitution.

use super::formula::{Budget, Formula, Outcome};

/// An equivalent of "there is a `variable` for which `formula` holds"; `None` if its degree is too high.
pub fn eliminate(variable: usize, formula: &Formula, budget: &mut Budget) -> Outcome<Option<Formula>> {
    budget.spend(1).map(|()| (formula.degree(variable) == 0).then(|| formula.clone()))
}
