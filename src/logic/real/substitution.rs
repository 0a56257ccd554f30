//! Quantifier elimination by virtual substitution, after Loos and Weispfenning, "Applying linear quantifier
//! elimination" (1993), and Weispfenning, "Quantifier elimination for real algebra: the quadratic case and
//! beyond" (1997).
//!
//! If a formula holds for some value of a variable, it holds far to the left, or at or just after a root where
//! one of its atoms becomes true. The same goes from the right. Each such point is put into the formula in a way
//! that leaves only polynomials in the other variables.

use std::cmp::Ordering;

use rug::Integer;

use super::formula::{Budget, Formula, Outcome, Signs};
use super::sign_table::multiply;
use super::simplifier::Simplifier;
use crate::lisp::checkpoint;
use crate::number::flint::Polynomial;

const TRUE: Formula = Formula::Constant(true);
const FALSE: Formula = Formula::Constant(false);

/// An equivalent of "there is a `variable` for which `formula` holds"; `None` if its degree is too high.
pub fn eliminate(variable: usize, formula: &Formula, budget: &mut Budget) -> Outcome<Option<Formula>> {
    Elimination { variable, simplifier: Simplifier::new(budget) }.exists(formula, &TRUE)
}

/// The real number `(numerator ± sqrt(radicand)) / denominator`, which exists where `guard` holds.
struct Root {
    guard: Formula,
    numerator: Polynomial,
    /// Whether the square root is added, and the radicand.
    radical: Option<(bool, Polynomial)>,
    denominator: Polynomial,
}

/// The roots of a polynomial at which its slope has one of the strict signs `slopes`, or vanishes.
struct Crossing {
    polynomial: Polynomial,
    slopes: Signs,
    /// Whether the point to test lies just past the root.
    is_past: bool,
}

struct Elimination<'a> {
    variable: usize,
    simplifier: Simplifier<'a>,
}

/// The formula without quantifiers with each atom replaced.
fn map_atoms(formula: &Formula, replace: &mut impl FnMut(&Polynomial, Signs) -> Outcome<Formula>) -> Outcome<Formula> {
    checkpoint()?;
    match formula {
        Formula::Atom(polynomial, signs) => replace(polynomial, *signs),
        Formula::And(parts) | Formula::Or(parts) => {
            let is_and = matches!(formula, Formula::And(_));
            let mut replaced = Vec::new();
            for part in parts {
                match map_atoms(part, replace)? {
                    Formula::Constant(truth) if truth != is_and => return Ok(Formula::Constant(truth)),
                    part => replaced.push(part),
                }
            }
            Ok(Formula::junction(is_and, replaced))
        }
        _ => Ok(formula.clone()),
    }
}

/// That the first of some quantities that is not zero has one of `signs`, which count for zero if all vanish.
/// `relation` states the signs of one quantity.
fn first_nonzero(
    quantities: &[Polynomial],
    signs: Signs,
    mut relation: impl FnMut(&Polynomial, Signs) -> Outcome<Formula>,
) -> Outcome<Formula> {
    let mut rest = Formula::Constant(signs.contains(Ordering::Equal));
    for quantity in quantities.iter().rev() {
        let (strict, weak) = (signs.and(Signs::NONZERO), signs.or(Signs::ZERO));
        rest = match rest {
            Formula::Constant(truth) => relation(quantity, if truth { weak } else { strict })?,
            _ => Formula::any([relation(quantity, strict)?, Formula::all([relation(quantity, Signs::ZERO)?, rest])]),
        };
    }
    Ok(rest)
}

impl Elimination<'_> {
    fn exists(&mut self, formula: &Formula, theory: &Formula) -> Outcome<Option<Formula>> {
        let result = match self.simplifier.simplify(formula, theory)? {
            formula if formula.degree(self.variable) == 0 => return Ok(Some(formula)),
            Formula::Or(parts) => self.exists_in_any(&parts, theory)?,
            Formula::And(parts) => {
                let (free, bound): (Vec<_>, Vec<_>) = parts.into_iter().partition(|p| p.degree(self.variable) == 0);
                let theory = Formula::all(free.iter().chain([theory]).cloned());
                let inner = match Formula::all(bound) {
                    Formula::Or(parts) => self.exists_in_any(&parts, &theory)?,
                    bound => self.by_test_points(&bound, &theory)?,
                };
                inner.map(|inner| Formula::all(free.into_iter().chain([inner])))
            }
            formula => self.by_test_points(&formula, theory)?,
        };
        result.map(|result| self.simplifier.simplify(&result, theory)).transpose()
    }

    fn exists_in_any(&mut self, parts: &[Formula], theory: &Formula) -> Outcome<Option<Formula>> {
        let mut results = Vec::new();
        for part in parts {
            match self.exists(part, theory)? {
                Some(Formula::Constant(true)) => return Ok(Some(TRUE)),
                result => results.push(result),
            }
        }
        Ok(results.into_iter().collect::<Option<Vec<_>>>().map(Formula::any))
    }

    fn by_test_points(&mut self, formula: &Formula, theory: &Formula) -> Outcome<Option<Formula>> {
        if let Some(shifted) = self.with_lower_degree(formula)? {
            return self.exists(&shifted, theory);
        }
        if let Some(equations) = self.equations(formula)? {
            return self.by_equations(formula, &equations, theory);
        }
        let (Some(left), Some(right)) = (self.crossings(formula, true)?, self.crossings(formula, false)?) else {
            // A formula that holds far out needs no roots, whatever its degree.
            let ends = Formula::any([self.at_infinity(formula, true)?, self.at_infinity(formula, false)?]);
            return Ok(Some(self.simplifier.simplify(&ends, theory)?).filter(|ends| *ends == TRUE));
        };
        let (left, right) = (self.points(&left, theory)?, self.points(&right, theory)?);
        let cost = |points: &[(Root, bool)]| -> usize {
            points.iter().map(|(root, is_past)| (2 + usize::from(*is_past)) * (1 + 2 * root.radical.iter().len())).sum()
        };
        let is_from_left = cost(&left) <= cost(&right);
        let end = self.at_infinity(formula, is_from_left)?;
        let end = self.simplifier.simplify(&end, theory)?;
        if end == TRUE {
            return Ok(Some(end));
        }
        let inner = self.at_points(formula, if is_from_left { &left } else { &right }, is_from_left, theory)?;
        Ok(Some(Formula::any([end, inner])))
    }

    /// The degree shift: where only powers of `x^n` occur, that is the variable, not negative if `n` is even.
    fn with_lower_degree(&mut self, formula: &Formula) -> Outcome<Option<Formula>> {
        let (variable, atoms) = (self.variable, formula.atoms());
        let mut divisor = Integer::new();
        for (_, exponents) in atoms.iter().flat_map(|(polynomial, _)| polynomial.terms()) {
            divisor.gcd_mut(&exponents[variable].into());
            if divisor == 1 {
                return Ok(None);
            }
        }
        let (Some(divisor @ 2..), Some((first, _))) = (divisor.to_u64(), atoms.first()) else { return Ok(None) };
        let shifted = map_atoms(formula, &mut |polynomial, signs| {
            let terms = polynomial.terms().map(|(coefficient, mut exponents)| {
                exponents[variable] /= divisor;
                (coefficient, exponents)
            });
            Ok(Formula::atom(polynomial.ring().sum_of_terms(terms)?, signs))
        })?;
        let range = if divisor % 2 == 0 { Signs::NONNEGATIVE } else { Signs::ALL };
        Ok(Some(Formula::all([shifted, Formula::atom(first.ring().power_of_variable(variable, 1)?, range)])))
    }

    /// The cheapest set of polynomials of degree 1 or 2 of which one vanishes wherever the formula holds.
    fn equations<'f>(&self, formula: &'f Formula) -> Outcome<Option<Vec<&'f Polynomial>>> {
        checkpoint()?;
        let of_parts = |parts: &'f [Formula]| parts.iter().map(|p| self.equations(p)).collect::<Outcome<Vec<_>>>();
        let cost = |polynomial: &&Polynomial| {
            let can_degenerate = !polynomial.leading_coefficient_in(self.variable).is_constant();
            100 * (3 * polynomial.degree(self.variable) as usize - 2 + usize::from(can_degenerate))
                + polynomial.term_count()
        };
        Ok(match formula {
            Formula::Atom(p, Signs::ZERO) if matches!(p.degree(self.variable), 1 | 2) => Some(vec![p]),
            Formula::And(parts) => {
                of_parts(parts)?.into_iter().flatten().min_by_key(|set| set.iter().map(cost).sum::<usize>())
            }
            Formula::Or(parts) => of_parts(parts)?.into_iter().collect::<Option<Vec<_>>>().map(|sets| sets.concat()),
            _ => None,
        })
    }

    /// Gauss elimination: the variable is a root of one of the equations, unless one vanishes identically.
    fn by_equations(
        &mut self,
        formula: &Formula,
        equations: &[&Polynomial],
        theory: &Formula,
    ) -> Outcome<Option<Formula>> {
        let mut crossings = Vec::new();
        for &equation in equations {
            add_crossing(&mut crossings, equation.clone(), Signs::NONZERO, false);
        }
        let points = self.points(&crossings, theory)?;
        let at_roots = self.at_points(formula, &points, true, theory)?;
        if at_roots == TRUE {
            return Ok(Some(TRUE));
        }
        let mut degenerate = Vec::new();
        for Crossing { polynomial: equation, .. } in &crossings {
            let coefficients = equation.coefficients(self.variable);
            let vanishes = Formula::all(coefficients.into_iter().map(|(_, c)| Formula::atom(c, Signs::ZERO)));
            if vanishes != FALSE {
                let rest = map_atoms(formula, &mut |polynomial, signs| {
                    let polynomial = if polynomial == equation { polynomial.ring().zero() } else { polynomial.clone() };
                    Ok(Formula::atom(polynomial, signs))
                })?;
                degenerate.push(Formula::all([vanishes, rest]));
            }
        }
        Ok(self.exists_in_any(&degenerate, theory)?.map(|rest| Formula::any([at_roots, rest])))
    }

    /// The roots at which an atom may become true as the variable comes from one side; `None` if a factor has a
    /// degree above 2.
    fn crossings(&mut self, formula: &Formula, is_from_left: bool) -> Outcome<Option<Vec<Crossing>>> {
        let mut crossings = Vec::new();
        for (polynomial, signs) in formula.atoms().into_iter().filter(|(p, _)| p.degree(self.variable) > 0) {
            let factors = self.simplifier.factors(polynomial)?;
            let slopes = match signs.and(Signs::NONZERO) {
                strict if strict == Signs::NONE || !matches!(&factors[..], [only] if only == polynomial) => {
                    Signs::NONZERO
                }
                strict if is_from_left => strict,
                strict => strict.mirrored(),
            };
            for factor in factors {
                self.simplifier.budget.spend(1 + crossings.len() as u64 / 32)?;
                match factor.degree(self.variable) {
                    0 => {}
                    1 | 2 => add_crossing(&mut crossings, factor, slopes, !signs.contains(Ordering::Equal)),
                    _ => return Ok(None),
                }
            }
        }
        Ok(Some(crossings))
    }

    /// The roots that may exist, each with whether the point to test lies just past it. Rational ones come first.
    fn points(&mut self, crossings: &[Crossing], theory: &Formula) -> Outcome<Vec<(Root, bool)>> {
        let mut points = Vec::new();
        for crossing in crossings {
            for mut root in self.roots(crossing)? {
                root.guard = self.simplifier.simplify(&root.guard, theory)?;
                if root.guard != FALSE {
                    points.push((root, crossing.is_past));
                }
            }
        }
        points.sort_by_key(|(root, _)| root.radical.is_some());
        Ok(points)
    }

    fn roots(&mut self, Crossing { polynomial, slopes, .. }: &Crossing) -> Outcome<Vec<Root>> {
        let [c, b, a] = [0, 1, 2].map(|exponent| polynomial.coefficient_of(self.variable, exponent));
        let guard = Formula::all([Formula::atom(a.clone(), Signs::ZERO), Formula::atom(b.clone(), *slopes)]);
        let mut roots = vec![Root { guard, numerator: c.neg(), radical: None, denominator: b.clone() }];
        if a.is_zero() {
            return Ok(roots);
        }
        let discriminant = self.times(&b, &b)?.sub(&self.times(&a, &c)?.scaled(&4.into()));
        let is_real = Formula::atom(discriminant.clone(), Signs::NONNEGATIVE);
        let guard = Formula::all([Formula::atom(a.clone(), Signs::NONZERO), is_real]);
        // The slope at a root is the square root with the sign that it has there.
        for slope in [Ordering::Less, Ordering::Greater].into_iter().filter(|&slope| slopes.contains(slope)) {
            let radical = Some((slope.is_gt(), discriminant.clone()));
            roots.push(Root { guard: guard.clone(), numerator: b.neg(), radical, denominator: a.add(&a) });
        }
        Ok(roots)
    }

    fn times(&mut self, a: &Polynomial, b: &Polynomial) -> Outcome<Polynomial> {
        multiply(a, b, self.simplifier.budget)
    }

    /// That the formula holds at one of the points.
    fn at_points(
        &mut self,
        formula: &Formula,
        points: &[(Root, bool)],
        is_from_left: bool,
        theory: &Formula,
    ) -> Outcome<Formula> {
        let mut branches = Vec::new();
        for (root, is_past) in points {
            let substituted = map_atoms(formula, &mut |polynomial, signs| {
                if *is_past {
                    self.past_root(polynomial, signs, root, is_from_left)
                } else {
                    self.at_root(polynomial, signs, root)
                }
            })?;
            match self.simplifier.simplify(&Formula::all([root.guard.clone(), substituted]), theory)? {
                Formula::Constant(true) => return Ok(TRUE),
                branch => branches.push(branch),
            }
        }
        Ok(Formula::any(branches))
    }

    /// The formula far to the left or to the right, where the leading terms decide.
    fn at_infinity(&mut self, formula: &Formula, is_left: bool) -> Outcome<Formula> {
        map_atoms(formula, &mut |polynomial, signs| {
            self.simplifier.budget.spend(polynomial.term_count() as u64)?;
            let signed = |(exponent, c): (u64, Polynomial)| if is_left && exponent % 2 == 1 { c.neg() } else { c };
            let coefficients: Vec<_> = polynomial.coefficients(self.variable).into_iter().map(signed).collect();
            first_nonzero(&coefficients, signs, |c, signs| Ok(Formula::atom(c.clone(), signs)))
        })
    }

    /// An atom just past a root, where the first derivative that does not vanish decides.
    fn past_root(
        &mut self,
        polynomial: &Polynomial,
        signs: Signs,
        root: &Root,
        is_rightward: bool,
    ) -> Outcome<Formula> {
        if signs == signs.mirrored() {
            return self.at_infinity(&Formula::Atom(polynomial.clone(), signs), false);
        }
        let (mut derivatives, mut next) = (Vec::new(), polynomial.clone());
        while !next.is_zero() {
            self.simplifier.budget.spend(1 + (next.term_count() * derivatives.len()) as u64)?;
            let derivative = next.derivative(self.variable);
            derivatives.push(std::mem::replace(&mut next, if is_rightward { derivative } else { derivative.neg() }));
        }
        first_nonzero(&derivatives, signs, |derivative, signs| self.at_root(derivative, signs, root))
    }

    /// An atom at a root.
    fn at_root(&mut self, polynomial: &Polynomial, signs: Signs, root: &Root) -> Outcome<Formula> {
        let (ring, degree) = (polynomial.ring(), polynomial.degree(self.variable));
        self.simplifier.budget.spend(degree.saturating_add(1).saturating_mul(polynomial.term_count() as u64))?;
        // Horner's rule gives the value, times the denominator to the degree, as `u + v*sqrt(radicand)`.
        let (mut u, mut v, mut scale) = (polynomial.coefficient_of(self.variable, degree), ring.zero(), ring.one());
        for exponent in (0..degree).rev() {
            scale = self.times(&scale, &root.denominator)?;
            let coefficient = self.times(&scale, &polynomial.coefficient_of(self.variable, exponent))?;
            let mut next = self.times(&u, &root.numerator)?.add(&coefficient);
            if let Some((is_added, radicand)) = &root.radical {
                let join = if *is_added { Polynomial::add } else { Polynomial::sub };
                next = join(&next, &self.times(&v, radicand)?);
                v = join(&self.times(&v, &root.numerator)?, &u);
            }
            u = next;
        }
        let norm = match &root.radical {
            Some((_, radicand)) if !v.is_zero() => {
                let square = self.times(&v, &v)?;
                Some(self.times(&u, &u)?.sub(&self.times(&square, radicand)?))
            }
            _ => None,
        };
        let is_order = signs != signs.mirrored();
        if is_order && degree % 2 == 1 {
            (u, v) = (self.times(&u, &root.denominator)?, self.times(&v, &root.denominator)?);
        }
        let Some(norm) = norm else { return Ok(Formula::atom(u, signs)) };
        let atom = |polynomial: &Polynomial, signs| Formula::atom(polynomial.clone(), signs);
        let is_negated = signs.contains(Ordering::Greater);
        let stated = match if is_negated { signs.complement() } else { signs } {
            Signs::NONE => FALSE,
            Signs::ZERO => Formula::all([atom(&norm, Signs::ZERO), atom(&self.times(&u, &v)?, Signs::NONPOSITIVE)]),
            Signs::NEGATIVE => Formula::any([
                Formula::all([
                    atom(&u, Signs::NEGATIVE),
                    Formula::any([atom(&norm, Signs::POSITIVE), atom(&v, Signs::NONPOSITIVE)]),
                ]),
                Formula::all([atom(&v, Signs::NONPOSITIVE), atom(&norm, Signs::NEGATIVE)]),
            ]),
            _ => Formula::any([
                Formula::all([atom(&u, Signs::NONPOSITIVE), atom(&norm, Signs::NONNEGATIVE)]),
                Formula::all([atom(&v, Signs::NONPOSITIVE), atom(&norm, Signs::NONPOSITIVE)]),
            ]),
        };
        Ok(if is_negated { stated.negated() } else { stated })
    }
}

fn add_crossing(crossings: &mut Vec<Crossing>, polynomial: Polynomial, slopes: Signs, is_past: bool) {
    match crossings.iter_mut().find(|known| known.is_past == is_past && known.polynomial == polynomial) {
        Some(known) => known.slopes = known.slopes.or(slopes),
        None => crossings.push(Crossing { polynomial, slopes, is_past }),
    }
}
