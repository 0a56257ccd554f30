//! Exact two-level minimization after Quine and McCluskey: all prime implicants, then a cheapest cover by them.
//!
//! The cubes are merged in one table. A cube's index has a ternary digit for each variable: its value, or `FREE`.

use super::covering::cheapest_cover;
use super::proposition::{Cube, Proposition, literal_at, position};
use super::{Budget, Outcome};
use crate::lisp::checkpoint;

pub const MOST_VARIABLES: usize = 14;

const FREE: usize = 2;
/// Marks a cube with a point that must be covered.
const ON: u8 = 1;
/// Marks a cube with a point that must not be covered.
const OFF: u8 = 2;
/// The cost of a literal, where a cube costs 1: the number of cubes only breaks ties.
const LITERAL_COST: u64 = 1 << MOST_VARIABLES;

/// Cubes with the fewest literals whose union agrees with `function` wherever `care` holds.
/// If the budget ends first, the best that were found.
pub fn minimum_cover(
    function: &Proposition,
    care: &Proposition,
    variables: usize,
    budget: &mut Budget,
) -> Outcome<Vec<Cube>> {
    let points = point_marks(function, care, variables)?;
    let primes = prime_implicants(&points, variables);
    let mut rows = vec![Vec::new(); points.len()];
    for (column, prime) in primes.iter().enumerate() {
        checkpoint()?;
        points_of(prime, variables).filter(|&point| points[point] == ON).for_each(|point| rows[point].push(column));
    }
    rows.retain(|row| !row.is_empty());
    let costs: Vec<u64> = primes.iter().map(|prime| prime.len() as u64 * LITERAL_COST + 1).collect();
    Ok(cheapest_cover(rows, &costs, budget)?.into_iter().map(|column| primes[column].clone()).collect())
}

fn point_marks(function: &Proposition, care: &Proposition, variables: usize) -> Outcome<Vec<u8>> {
    let count = 1usize << variables;
    let mut marks = Vec::with_capacity(count);
    for block in 0..count.div_ceil(64) {
        checkpoint()?;
        let (holds, matters) = (function.truth_block(block), care.truth_block(block));
        marks.extend((0..count.min(64)).map(|bit| match (matters >> bit & 1, holds >> bit & 1) {
            (0, _) => 0,
            (_, 0) => OFF,
            _ => ON,
        }));
    }
    Ok(marks)
}

/// Appends the marks of all cubes over these `points`.
fn merge_cubes(points: &[u8], table: &mut Vec<u8>) {
    if let [mark] = points {
        return table.push(*mark);
    }
    let start = table.len();
    points.chunks(points.len() / 2).for_each(|half| merge_cubes(half, table));
    let size = (table.len() - start) / 2;
    for at in start..start + size {
        table.push(table[at] | table[at + size]);
    }
}

/// The largest cubes that cover something and nothing forbidden; those on the earliest variables first.
fn prime_implicants(points: &[u8], variables: usize) -> Vec<Cube> {
    let mut table = Vec::new();
    merge_cubes(points, &mut table);
    let weights: Vec<usize> = (0..variables as u32).map(|at| 3usize.pow(at)).collect();
    let mut primes: Vec<Cube> = Vec::new();
    for index in (0..table.len()).filter(|&index| table[index] == ON) {
        let digits = weights.iter().enumerate().map(|(at, weight)| (at, index / weight % 3));
        let fixed = digits.filter(|&(_, digit)| digit != FREE);
        if fixed.clone().all(|(at, digit)| table[index + (FREE - digit) * weights[at]] & OFF != 0) {
            primes.push(fixed.map(|(at, digit)| literal_at(at, digit == 1)).collect());
        }
    }
    primes.sort_by_cached_key(|prime| prime.iter().map(|literal| literal.abs()).sum::<i32>());
    primes
}

fn points_of(cube: &Cube, variables: usize) -> impl Iterator<Item = usize> {
    let ones: usize = cube.iter().map(|&literal| usize::from(literal > 0) << position(literal)).sum();
    let free = cube.iter().fold((1usize << variables) - 1, |free, &literal| free ^ 1 << position(literal));
    std::iter::successors(Some(free), move |subset| Some(subset.checked_sub(1)? & free))
        .map(move |subset| ones | subset)
}
