//! Simplification of formulas over ordered fields.

use super::formula::{Budget, Formula, Outcome};

/// A formula that is equivalent to `formula` wherever `theory` holds.
pub fn simplify(formula: &Formula, _theory: &Formula, budget: &mut Budget) -> Outcome<Formula> {
    budget.spend(1).map(|()| formula.clone())
}
