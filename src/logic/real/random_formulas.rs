//! The simplifier and virtual substitution on seeded random formulas, against evaluation at rational points and
//! against the decomposition.

use rand_mt::Mt;
use rug::Rational;
use rug::ops::Pow;

use super::formula::{Budget, Formula, Outcome, Signs};
use super::{cad, simplifier, substitution};
use crate::number::flint::{Polynomial, Ring};

const RELATIONS: [Signs; 6] =
    [Signs::NEGATIVE, Signs::NONPOSITIVE, Signs::ZERO, Signs::NONZERO, Signs::NONNEGATIVE, Signs::POSITIVE];

struct Source {
    random: Mt,
    ring: Ring,
}

impl Source {
    fn new(seed: u32) -> Source {
        crate::lisp::boot().unwrap();
        Source { random: Mt::new(seed), ring: Ring::new(3, None).unwrap() }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.next_u32() as usize % limit
    }

    fn constant(&self, value: i32) -> Polynomial {
        self.ring.constant(&value.into())
    }

    fn small(&mut self) -> Polynomial {
        let value = self.below(5) as i32 - 2;
        self.constant(value)
    }

    /// A sum of a few terms of degree at most 2 in each variable.
    fn sum(&mut self) -> Polynomial {
        let mut sum = self.small();
        for _ in 0..=self.below(3) {
            let mut term = self.small();
            for _ in 0..=self.below(2) {
                let variable = self.below(4) % 3;
                term = term.mul(&self.ring.power_of_variable(variable, 1).unwrap()).unwrap();
            }
            sum = sum.add(&term);
        }
        sum
    }

    /// A formula over a few polynomials, their shifts and their products, so that its atoms bear on each other.
    fn formula(&mut self, pool: &[Polynomial], depth: usize) -> Formula {
        if depth > 0 && self.below(5) > 0 {
            let parts: Vec<_> = (0..2 + self.below(2)).map(|_| self.formula(pool, depth - 1)).collect();
            return Formula::junction(self.below(3) > 0 && depth != 1 || self.below(4) == 0, parts);
        }
        let [a, b] = [0; 2].map(|_| &pool[self.below(pool.len())]);
        let polynomial = match self.below(6) {
            0 => a.mul(b).unwrap(),
            1 => a.add(a).add(&self.small()),
            _ => a.clone(),
        };
        Formula::atom(polynomial, RELATIONS[self.below(6)])
    }
}

fn holds(formula: &Formula, point: &[Rational]) -> bool {
    match formula {
        Formula::Constant(truth) => *truth,
        Formula::Atom(polynomial, signs) => {
            let values = polynomial.terms().map(|(coefficient, exponents)| {
                exponents.iter().zip(point).map(|(&e, x)| x.clone().pow(e as u32)).product::<Rational>() * coefficient
            });
            signs.contains(values.sum::<Rational>().cmp0())
        }
        Formula::And(parts) => parts.iter().all(|part| holds(part, point)),
        Formula::Or(parts) => parts.iter().any(|part| holds(part, point)),
        _ => panic!("a quantifier is left"),
    }
}

fn finished<T>(work: impl FnOnce(&mut Budget) -> Outcome<T>) -> T {
    work(&mut Budget(100_000_000)).ok().expect("the budget suffices")
}

fn simplified(formula: &Formula, theory: &Formula) -> Formula {
    finished(|budget| simplifier::simplify(formula, theory, budget))
}

#[test]
fn simplification_keeps_the_truth_wherever_the_theory_holds() {
    let mut source = Source::new(1);
    for case in 0..1500 {
        let variable = source.ring.power_of_variable(case % 3, 1).unwrap();
        let pool = [source.sum(), source.sum(), source.sum(), variable];
        let formula = source.formula(&pool, 1 + case % 3);
        let theory = if case % 2 == 0 { Formula::Constant(true) } else { source.formula(&pool, 1) };
        let result = simplified(&formula, &theory);
        for _ in 0..20 {
            let point = [0; 3].map(|_| Rational::from((source.below(5) as i32 - 2, 1 + source.below(2))));
            assert!(!holds(&theory, &point) || holds(&formula, &point) == holds(&result, &point), "case {case}");
        }
    }
}

#[test]
fn substitution_agrees_with_the_decomposition_at_rational_points() {
    let mut source = Source::new(2);
    for case in 0..400 {
        let pool = [source.sum(), source.sum(), source.sum(), source.sum()];
        let formula = Formula::all([0, 0, case % 3].map(|depth| source.formula(&pool, depth)));
        let result =
            finished(|budget| substitution::eliminate(0, &formula, budget)).expect("the factors are quadratic");
        assert_eq!(result.degree(0), 0, "case {case}");
        for _ in 0..6 {
            let values = [0; 3].map(|_| source.below(5) as i32 - 2);
            let instance = Formula::Exists(0, with_parameters(&formula, values).into());
            let expected = finished(|budget| cad::decide(&instance, &source.ring, budget));
            assert_eq!(holds(&result, &values.map(Rational::from)), expected, "case {case} at {values:?}");
        }
    }
}

/// The formula with values for all variables but the first.
fn with_parameters(formula: &Formula, values: [i32; 3]) -> Formula {
    match formula {
        Formula::Atom(polynomial, signs) => {
            let terms = polynomial.terms().map(|(coefficient, exponents)| {
                let scale = values[1].pow(exponents[1] as u32) * values[2].pow(exponents[2] as u32);
                (coefficient * scale, exponents[..1].into())
            });
            Formula::atom(polynomial.ring().sum_of_terms(terms).unwrap(), *signs)
        }
        Formula::And(parts) => Formula::all(parts.iter().map(|part| with_parameters(part, values))),
        Formula::Or(parts) => Formula::any(parts.iter().map(|part| with_parameters(part, values))),
        _ => formula.clone(),
    }
}

#[test]
fn each_rule_of_the_simplifier_shortens() {
    let source = Source::new(0);
    let [x, y, z] = [0, 1, 2].map(|index| source.ring.power_of_variable(index, 1).unwrap());
    let [lt, le, eq, ne, ge, gt] = RELATIONS.map(|signs| move |p: &Polynomial| Formula::atom(p.clone(), signs));
    let times = |a: &Polynomial, b: &Polynomial| a.mul(b).unwrap();
    let plus = |p: &Polynomial, value| p.add(&source.constant(value));
    let (and, or) = (|a, b| Formula::all([a, b]), |a, b| Formula::any([a, b]));
    let squares = times(&x, &x).add(&times(&y, &y));
    let truth = Formula::Constant(true);
    let cases = [
        (ne(&times(&plus(&x, 1), &plus(&x, 1))), ne(&plus(&x, 1))),
        (gt(&times(&times(&x, &x), &y)), and(gt(&y), ne(&x))),
        (gt(&plus(&squares, 1)), truth.clone()),
        (le(&squares), and(eq(&x), eq(&y))),
        (and(ge(&x), ne(&x)), gt(&x)),
        (or(gt(&x), eq(&x)), ge(&x)),
        (and(gt(&x), gt(&plus(&x.add(&x), -1))), gt(&plus(&x.add(&x), -1))),
        (and(gt(&x), or(lt(&x), eq(&y))), and(gt(&x), eq(&y))),
        (and(or(gt(&x), gt(&y)), or(or(ge(&x), gt(&y)), eq(&z))), or(gt(&x), gt(&y))),
        (or(and(gt(&x), gt(&y)), and(le(&x), gt(&y))), gt(&y)),
        (or(and(gt(&x), gt(&y)), and(eq(&x), gt(&y))), and(ge(&x), gt(&y))),
    ];
    for (case, (formula, expected)) in cases.iter().enumerate() {
        assert!(simplified(formula, &truth) == *expected, "case {case}");
    }
    assert!(simplified(&gt(&times(&x, &y)), &lt(&x)) == lt(&y));
    assert!(simplified(&gt(&x.add(&y)), &eq(&plus(&x, -2))) == gt(&plus(&y, 2)));
    assert!(simplified(&or(eq(&y), eq(&x)), &eq(&times(&x, &y))) == truth);
}
