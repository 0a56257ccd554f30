//! Weighted set covering by branch and bound, with essential columns, dominance, and a bound from independent
//! rows (Coudert, "Two-level logic minimization: an overview", 1994).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Budget, Outcome, settle};

/// For each row, the columns that cover it, in increasing order; or the same for columns and their rows.
type Incidence = Vec<Vec<usize>>;

/// Columns of the least total cost that cover all `rows`, of which none is empty. Of two columns that serve
/// equally the first is preferred. If the budget ends first, the best columns that were found.
pub fn cheapest_cover(rows: Incidence, costs: &[u64], budget: &mut Budget) -> Outcome<Vec<usize>> {
    let mut search = Search { costs, budget, best: Vec::new() };
    search.best = search.greedy_cover(&rows);
    settle(search.branch(rows, Vec::new()))?;
    Ok(search.best)
}

struct Search<'a> {
    costs: &'a [u64],
    budget: &'a mut Budget,
    best: Vec<usize>,
}

fn is_subset(small: &[usize], large: &[usize]) -> bool {
    small.len() <= large.len() && small.iter().all(|item| large.binary_search(item).is_ok())
}

fn entry_count(rows: &Incidence) -> u64 {
    rows.iter().map(|row| row.len() as u64).sum()
}

impl Search<'_> {
    fn cost(&self, columns: &[usize]) -> u64 {
        columns.iter().map(|&column| self.costs[column]).sum()
    }

    fn columns(&self, rows: &Incidence) -> Incidence {
        let mut columns = vec![Vec::new(); self.costs.len()];
        for (at, row) in rows.iter().enumerate() {
            row.iter().for_each(|&column| columns[column].push(at));
        }
        columns
    }

    /// Takes the column that gains most for its cost until all is covered, then drops the needless ones.
    /// A row counts for more the fewer columns it has.
    fn greedy_cover(&self, rows: &Incidence) -> Vec<usize> {
        let columns = self.columns(rows);
        let mut times_covered = vec![0usize; rows.len()];
        let merit = |column: usize, times_covered: &[usize]| {
            let open = columns[column].iter().filter(|&&row| times_covered[row] == 0);
            let gain: u64 = open.map(|&row| (1 << 46) / rows[row].len() as u64).sum();
            (gain.div_ceil(self.costs[column]), Reverse(column))
        };
        let mut waiting: BinaryHeap<_> = (0..columns.len()).map(|column| merit(column, &times_covered)).collect();
        let mut chosen = Vec::new();
        while let Some(promised @ (1.., Reverse(column))) = waiting.pop() {
            let actual = merit(column, &times_covered);
            if actual == promised {
                columns[column].iter().for_each(|&row| times_covered[row] += 1);
                chosen.push(column);
            } else {
                waiting.push(actual);
            }
        }
        chosen.sort_by_key(|&column| Reverse(self.costs[column]));
        chosen.retain(|&column| {
            let is_needed = columns[column].iter().any(|&row| times_covered[row] == 1);
            if !is_needed {
                columns[column].iter().for_each(|&row| times_covered[row] -= 1);
            }
            is_needed
        });
        chosen
    }

    /// Drops each row that is covered whenever another is, and each column that another replaces at no more cost.
    fn drop_dominated(&mut self, rows: &mut Incidence) -> Outcome<()> {
        let columns = self.columns(rows);
        let mut keeps_row = vec![true; rows.len()];
        for (at, row) in rows.iter().enumerate() {
            let rivals = row.iter().map(|&column| &columns[column]).min_by_key(|rivals| rivals.len());
            let Some(rivals) = rivals.filter(|_| keeps_row[at]) else { continue };
            self.budget.spend(rivals.len() as u64 / 16)?;
            for &other in rivals {
                keeps_row[other] = keeps_row[other] && (other == at || !is_subset(row, &rows[other]));
            }
        }
        let mut keeps_column = vec![true; columns.len()];
        for (at, column) in columns.iter().enumerate().rev() {
            let Some(rivals) = column.iter().map(|&row| &rows[row]).min_by_key(|row| row.len()) else { continue };
            self.budget.spend(rivals.len() as u64 / 16)?;
            keeps_column[at] = !rivals.iter().any(|&other| {
                let is_candidate = other != at && keeps_column[other] && self.costs[other] <= self.costs[at];
                is_candidate && is_subset(column, &columns[other])
            });
        }
        let mut keeps_row = keeps_row.into_iter();
        rows.retain(|_| keeps_row.next() == Some(true));
        rows.iter_mut().for_each(|row| row.retain(|&column| keeps_column[column]));
        Ok(())
    }

    /// Shrinks the problem to its cyclic core. The columns that some row cannot do without join those `chosen`.
    fn reduce(&mut self, rows: &mut Incidence, chosen: &mut Vec<usize>) -> Outcome<()> {
        loop {
            let before = entry_count(rows);
            self.budget.spend(1 + before / 8 + self.costs.len() as u64 / 32)?;
            let mut essential: Vec<usize> = rows.iter().filter(|row| row.len() == 1).map(|row| row[0]).collect();
            essential.sort_unstable();
            essential.dedup();
            rows.retain(|row| row.iter().all(|column| essential.binary_search(column).is_err()));
            chosen.extend(essential);
            self.drop_dominated(rows)?;
            if entry_count(rows) == before {
                return Ok(());
            }
        }
    }

    /// No cover costs less than this. Each row in turn claims what is left of the cost of all its columns.
    fn lower_bound(&self, rows: &Incidence) -> u64 {
        let mut unclaimed = self.costs.to_vec();
        let claim = |row: &Vec<usize>| {
            let share = row.iter().map(|&column| unclaimed[column]).min().unwrap_or(0);
            row.iter().for_each(|&column| unclaimed[column] -= share);
            share
        };
        rows.iter().map(claim).sum()
    }

    /// Looks for a better cover among those that add to the columns `chosen`, which leave these `rows` open.
    fn branch(&mut self, mut rows: Incidence, mut chosen: Vec<usize>) -> Outcome<()> {
        while rows.iter().all(|row| !row.is_empty()) {
            self.reduce(&mut rows, &mut chosen)?;
            rows.sort_by_key(Vec::len);
            if self.cost(&chosen) + self.lower_bound(&rows) >= self.cost(&self.best) {
                break;
            }
            let Some(hardest) = rows.first() else {
                self.best = chosen;
                break;
            };
            let merit = |&column: &usize| {
                let covered = rows.iter().filter(|row| row.binary_search(&column).is_ok());
                covered.map(|row| (1 << 46) / row.len() as u64).sum::<u64>() / self.costs[column]
            };
            let Some(column) = hardest.iter().copied().max_by_key(merit) else { break };
            let open = rows.iter().filter(|row| row.binary_search(&column).is_err()).cloned().collect();
            self.branch(open, chosen.iter().copied().chain([column]).collect())?;
            rows.iter_mut().for_each(|row| row.retain(|&other| other != column));
        }
        Ok(())
    }
}
