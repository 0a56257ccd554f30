//! Small covers for many variables: the expand, irredundant and reduce steps of Espresso (Brayton, Hachtel,
//! McMullen and Sangiovanni-Vincentelli, 1984), with each question of containment put to the SAT solver.

use batsat::Lit;

use super::proposition::{Cube, Literal, Proposition, position};
use super::solver::Solver;
use super::{Budget, Outcome, Stop, settle};

/// A function that needs more cubes than this has no disjunctive form worth reading.
const MOST_CUBES: usize = 500;

struct Cover {
    solver: Solver,
    /// True at the points that must be covered.
    on: Lit,
    /// True at the points that must not be covered.
    off: Lit,
    /// Each cube with a literal that is true outside it.
    cubes: Vec<(Cube, Lit)>,
}

/// Prime cubes whose union agrees with `function` wherever `care` holds.
pub fn small_cover(function: &Proposition, care: &Proposition, variables: usize, budget: Budget) -> Outcome<Vec<Cube>> {
    let mut solver = Solver::new(variables, budget);
    let (holds, matters) = (solver.define(function), solver.define(care));
    let (on, off) = (solver.conjunction(&[holds, matters]), solver.conjunction(&[!holds, matters]));
    let mut cover = Cover { solver, on, off, cubes: Vec::new() };
    cover.complete()?;
    settle(cover.improve())?;
    Ok(cover.cubes.into_iter().map(|(cube, _)| cube).collect())
}

impl Cover {
    fn literals(&self, cube: &[Literal]) -> Vec<Lit> {
        cube.iter().map(|&literal| self.solver.literal(literal)).collect()
    }

    fn entry(&mut self, cube: Cube) -> (Cube, Lit) {
        let literals = self.literals(&cube);
        (cube, !self.solver.conjunction(&literals))
    }

    /// Adds prime cubes until every point is covered.
    fn complete(&mut self) -> Outcome<()> {
        let mut uncovered = vec![self.on];
        while self.solver.is_satisfiable(&uncovered)? {
            if self.cubes.len() == MOST_CUBES {
                return Err(Stop::OutOfReach);
            }
            let prime = self.expanded(self.solver.solution(), &[])?;
            let entry = self.entry(prime);
            uncovered.push(entry.1);
            self.cubes.push(entry);
        }
        Ok(())
    }

    /// A prime cube that contains `cube`. It gives up the `stale` literals first, so as to reach another prime
    /// than before, and then those that are rare in the cover, so as to grow over other cubes.
    fn expanded(&mut self, mut cube: Cube, stale: &[Literal]) -> Outcome<Cube> {
        let mut order = cube.clone();
        order.sort_by_cached_key(|literal| {
            let uses = self.cubes.iter().filter(|(other, _)| other.contains(literal)).count();
            (!stale.contains(literal), uses, -literal.abs())
        });
        for literal in order {
            let wider: Cube = cube.iter().copied().filter(|&other| other != literal).collect();
            let mut assumptions = self.literals(&wider);
            assumptions.push(self.off);
            if !self.solver.is_satisfiable(&assumptions)? {
                cube = wider;
            }
        }
        Ok(cube)
    }

    /// The assumptions that describe the points which only the cube `at` covers.
    fn own_points(&self, at: usize) -> Vec<Lit> {
        let sides = self.cubes.iter().enumerate().map(|(i, &(_, outside))| if i == at { !outside } else { outside });
        sides.chain([self.on]).collect()
    }

    /// The smallest cube around the points which only the cube `at` covers, if there are any.
    fn reduced(&mut self, at: usize) -> Outcome<Option<Cube>> {
        let own = self.own_points(at);
        if !self.solver.is_satisfiable(&own)? {
            return Ok(None);
        }
        let mut shared = self.solver.solution();
        loop {
            let mut elsewhere = own.clone();
            elsewhere.push(self.entry(shared.clone()).1);
            if !self.solver.is_satisfiable(&elsewhere)? {
                return Ok(Some(shared));
            }
            let point = self.solver.solution();
            shared.retain(|&literal| point[position(literal)] == literal);
        }
    }

    /// Drops the cubes that the others make needless, the longest first.
    fn drop_redundant(&mut self) -> Outcome<()> {
        self.cubes.sort_by_key(|(cube, _)| cube.len());
        for at in (0..self.cubes.len()).rev() {
            if !self.solver.is_satisfiable(&self.own_points(at))? {
                self.cubes.remove(at);
            }
        }
        Ok(())
    }

    fn literal_count(&self) -> usize {
        self.cubes.iter().map(|(cube, _)| cube.len()).sum()
    }

    /// Moves the cubes while that saves literals. They are a cover after every step.
    fn improve(&mut self) -> Outcome<()> {
        self.drop_redundant()?;
        loop {
            let before = self.literal_count();
            for at in (0..self.cubes.len()).rev() {
                let Some(core) = self.reduced(at)? else {
                    self.cubes.remove(at);
                    continue;
                };
                let old = self.cubes[at].0.clone();
                let new = self.expanded(core, &old)?;
                if new.len() <= old.len() && new != old {
                    self.cubes[at] = self.entry(new);
                }
            }
            self.drop_redundant()?;
            if self.literal_count() == before {
                return Ok(());
            }
        }
    }
}
