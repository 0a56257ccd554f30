//! The SAT solver, under a budget. Formulas become clauses by Tseitin's encoding.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};

use super::proposition::{Cube, Literal, Proposition, literal_at, position};
use super::{Budget, Outcome, Stop};
use crate::lisp::with_stack;

const STEPS_PER_CONFLICT: u64 = 20;

/// Ends a search when it has learnt this many more clauses.
struct ConflictLimit(u64);

impl Callbacks for ConflictLimit {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.0 = self.0.saturating_sub(1);
    }

    fn stop(&self) -> bool {
        self.0 == 0
    }
}

pub struct Solver {
    clauses: batsat::Solver<ConflictLimit>,
    variables: Vec<Lit>,
    budget: Budget,
}

impl Solver {
    pub fn new(variable_count: usize, budget: Budget) -> Solver {
        let clauses = batsat::Solver::new(SolverOpts::default(), ConflictLimit(0));
        let mut solver = Solver { clauses, variables: Vec::new(), budget };
        solver.variables = (0..variable_count).map(|_| solver.fresh()).collect();
        solver
    }

    fn fresh(&mut self) -> Lit {
        Lit::new(self.clauses.new_var_default(), true)
    }

    fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clauses.add_clause_reuse(&mut clause.into_iter().collect());
    }

    pub fn literal(&self, literal: Literal) -> Lit {
        let variable = self.variables[position(literal)];
        if literal > 0 { variable } else { !variable }
    }

    /// A literal of the solver that is true exactly where `proposition` is.
    pub fn define(&mut self, proposition: &Proposition) -> Lit {
        let mut define_all =
            |parts: &[Proposition]| with_stack(|| parts.iter().map(|part| self.define(part)).collect::<Vec<_>>());
        match proposition {
            Proposition::Literal(literal) => self.literal(*literal),
            Proposition::And(parts) => {
                let parts = define_all(parts);
                self.conjunction(&parts)
            }
            Proposition::Or(parts) => {
                let negations: Vec<Lit> = define_all(parts).into_iter().map(|part| !part).collect();
                !self.conjunction(&negations)
            }
            Proposition::Xor(parts) => {
                let parts = define_all(parts);
                let falsehood = !self.conjunction(&[]);
                parts.into_iter().fold(falsehood, |a, b| self.difference(a, b))
            }
        }
    }

    /// A literal that is true exactly where all `parts` are.
    pub fn conjunction(&mut self, parts: &[Lit]) -> Lit {
        let whole = self.fresh();
        for &part in parts {
            self.require([!whole, part]);
        }
        self.require(parts.iter().map(|&part| !part).chain([whole]));
        whole
    }

    fn difference(&mut self, a: Lit, b: Lit) -> Lit {
        let differ = self.fresh();
        for clause in [[!differ, a, b], [!differ, !a, !b], [differ, !a, b], [differ, a, !b]] {
            self.require(clause);
        }
        differ
    }

    /// Whether all `assumptions` can hold together.
    pub fn is_satisfiable(&mut self, assumptions: &[Lit]) -> Outcome<bool> {
        let work = |clauses: &batsat::Solver<ConflictLimit>| {
            clauses.num_propagations() / 8 + clauses.num_conflicts() * STEPS_PER_CONFLICT
        };
        self.budget.spend(1 + assumptions.len() as u64 / 8)?;
        let before = work(&self.clauses);
        self.clauses.cb_mut().0 = self.budget.0 / STEPS_PER_CONFLICT;
        let answer = self.clauses.solve_limited(assumptions);
        self.budget.0 = self.budget.0.saturating_sub(work(&self.clauses) - before);
        if answer == lbool::UNDEF { Err(Stop::OutOfReach) } else { Ok(answer == lbool::TRUE) }
    }

    /// The values of all variables in the solution that was found last.
    pub fn solution(&self) -> Cube {
        let truths = self.variables.iter().map(|&variable| self.clauses.value_lit(variable) == lbool::TRUE);
        truths.enumerate().map(|(at, truth)| literal_at(at, truth)).collect()
    }
}
