//! Covers of seeded random functions, against their truth tables and against exhaustive search.

use rand_mt::Mt;

use super::proposition::{Cube, Proposition, literal_at, position};
use super::{Budget, STEPS, heuristic, primes};

fn contains(cube: &Cube, point: usize) -> bool {
    cube.iter().all(|&literal| (point >> position(literal) & 1 == 1) == (literal > 0))
}

fn cube_numbered(number: u32, variables: usize) -> Cube {
    let digits = (0..variables).map(|at| (at, number / 3u32.pow(at as u32) % 3));
    digits.filter(|&(_, digit)| digit < 2).map(|(at, digit)| literal_at(at, digit == 1)).collect()
}

fn union(cubes: &[Cube]) -> Proposition {
    let conjunction = |cube: &Cube| Proposition::And(cube.iter().copied().map(Proposition::Literal).collect());
    Proposition::Or(cubes.iter().map(conjunction).collect())
}

/// The rows of the truth table of cubes in four variables, as bits.
fn table(cubes: &[Cube]) -> usize {
    (0..16).filter(|&point| cubes.iter().any(|cube| contains(cube, point))).map(|point| 1 << point).sum()
}

fn function_with_table(rows: usize) -> Proposition {
    let minterm = |point: usize| (0..4).map(|at| literal_at(at, point >> at & 1 == 1)).collect();
    union(&(0..16).filter(|point| rows >> point & 1 == 1).map(minterm).collect::<Vec<Cube>>())
}

fn literal_count(cubes: &[Cube]) -> usize {
    cubes.iter().map(Vec::len).sum()
}

/// For every truth table in four variables, the fewest literals of any disjunctive form.
fn fewest_literals() -> Vec<usize> {
    let cubes = (0..81).map(|number| cube_numbered(number, 4));
    let cubes: Vec<(usize, usize)> = cubes.map(|cube| (cube.len(), table(&[cube]))).collect();
    let mut fewest = vec![1000; 1 << 16];
    fewest[0] = 0;
    for rows in 0..fewest.len() {
        for &(length, added) in &cubes {
            fewest[rows | added] = fewest[rows | added].min(fewest[rows] + length);
        }
    }
    fewest
}

#[test]
fn exact_covers_are_as_small_as_exhaustive_search_finds() {
    assert!(crate::lisp::boot().is_ok());
    let (fewest, mut random) = (fewest_literals(), Mt::new(1));
    for round in 0..300 {
        let mut draw = || random.next_u32() as usize & 0xFFFF;
        let (rows, care) = (draw() | (draw() & draw()), if round % 4 == 0 { draw() | draw() } else { 0xFFFF });
        let (function, matters) = (function_with_table(rows), function_with_table(care));
        let cubes = primes::minimum_cover(&function, &matters, 4, &mut Budget(STEPS)).ok().unwrap();
        assert_eq!(table(&cubes) & care, rows & care);
        let agreeing = (0..fewest.len()).filter(|other| other & care == rows & care);
        assert_eq!(Some(literal_count(&cubes)), agreeing.map(|other| fewest[other]).min());
    }
}

#[test]
fn twelve_variables_fit_the_budget_and_the_heuristic_comes_close() {
    assert!(crate::lisp::boot().is_ok());
    let mut random = Mt::new(2);
    let (mut exact_total, mut heuristic_total) = (0, 0);
    for _ in 0..8 {
        let mut draw = || {
            let cube = cube_numbered(random.next_u32(), 12);
            cube.into_iter().filter(|_| random.next_u32() & 1 == 0).collect::<Cube>()
        };
        let given: Vec<Cube> = std::iter::repeat_with(&mut draw).filter(|cube| cube.len() > 2).take(20).collect();
        let (function, everywhere, mut budget) = (union(&given), Proposition::And(Vec::new()), Budget(STEPS));
        let exact = primes::minimum_cover(&function, &everywhere, 12, &mut budget).ok().unwrap();
        let small = heuristic::small_cover(&function, &everywhere, 12, Budget(STEPS)).ok().unwrap();
        assert!(budget.0 > 0 && literal_count(&exact) <= literal_count(&small));
        for point in 0..1 << 12 {
            let holds = |cubes: &[Cube]| cubes.iter().any(|cube| contains(cube, point));
            assert_eq!([holds(&exact), holds(&small)], [holds(&given); 2]);
        }
        exact_total += literal_count(&exact);
        heuristic_total += literal_count(&small);
    }
    assert!(heuristic_total * 10 <= exact_total * 11);
}
