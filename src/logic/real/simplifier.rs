//! Simplification of formulas over ordered fields, after Dolzmann and Sturm, "Simplification of quantifier-free
//! formulae over ordered fields" (1997).
//!
//! Each part of a conjunction is simplified on the assumption that the atoms beside it hold, and each part of a
//! disjunction on the assumption that they fail. Parts are replaced one at a time, so no two justify each other.

use std::cmp::Ordering;

use super::formula::{Budget, Formula, Outcome, Signs};
use super::sign_table::{Fact, SignTable, is_within, multiply};
use crate::lisp::with_stack;
use crate::number::flint::Polynomial;

/// How often one level of a formula is gone through while it keeps yielding new atoms.
const MOST_ROUNDS: usize = 8;

/// A formula that is equivalent to `formula` wherever `theory` holds.
pub fn simplify(formula: &Formula, theory: &Formula, budget: &mut Budget) -> Outcome<Formula> {
    Simplifier::new(budget).simplify(formula, theory)
}

/// A formula whose polynomials are indices into the table. `true` stands for "and" and for "for all".
#[derive(Clone, PartialEq)]
enum Node {
    Constant(bool),
    Atom(Fact),
    Junction(bool, Vec<Node>),
    Quantified(bool, usize, Box<Node>),
}

/// The fact itself, or its negation.
fn stated((index, signs): Fact, holds: bool) -> Fact {
    (index, if holds { signs } else { signs.complement() })
}

/// One level of a formula, flattened.
struct Level {
    is_and: bool,
    atoms: Vec<Fact>,
    others: Vec<Node>,
    /// Whether one part settles the truth of the whole.
    is_decided: bool,
}

impl Level {
    /// Adds a part. Relations on one polynomial become one.
    fn add(&mut self, part: Node) {
        match part {
            Node::Constant(truth) => self.is_decided |= truth != self.is_and,
            Node::Atom((index, signs)) => match self.atoms.iter_mut().find(|atom| atom.0 == index) {
                Some(atom) => atom.1 = if self.is_and { atom.1.and(signs) } else { atom.1.or(signs) },
                None => self.atoms.push((index, signs)),
            },
            Node::Junction(is_and, parts) if is_and == self.is_and || parts.len() == 1 => {
                parts.into_iter().for_each(|part| self.add(part))
            }
            _ => self.others.push(part),
        }
    }
}

/// Simplifies formulas of one ring, and remembers the factors of their polynomials from one to the next.
pub struct Simplifier<'a> {
    pub budget: &'a mut Budget,
    table: SignTable,
    /// The atoms of the theory, then those that the enclosing levels contribute.
    facts: Vec<Fact>,
    /// The disjunctions of atoms in the theory.
    clauses: Vec<Vec<Fact>>,
}

impl<'a> Simplifier<'a> {
    pub fn new(budget: &'a mut Budget) -> Self {
        Simplifier { budget, table: SignTable::default(), facts: Vec::new(), clauses: Vec::new() }
    }

    /// A formula that is equivalent to `formula` wherever `theory` holds.
    pub fn simplify(&mut self, formula: &Formula, theory: &Formula) -> Outcome<Formula> {
        self.facts.clear();
        self.clauses.clear();
        let theory = self.read(theory)?;
        let simplified = self.node(theory.clone())?;
        self.assume(simplified);
        self.assume(theory);
        let node = self.read(formula)?;
        let node = self.node(node)?;
        Ok(self.formula(&node))
    }

    /// The distinct factors of the polynomial of a simplified atom.
    pub fn factors(&mut self, polynomial: &Polynomial) -> Outcome<Vec<Polynomial>> {
        let index = self.table.index(polynomial);
        let factors = self.table.factors(index, self.budget)?;
        Ok(factors.iter().map(|&(factor, _)| self.table.polynomial(factor).clone()).collect())
    }

    fn assume(&mut self, theory: Node) {
        match theory {
            Node::Atom(fact) if !self.facts.contains(&fact) => self.facts.push(fact),
            Node::Junction(true, parts) => parts.into_iter().for_each(|part| with_stack(|| self.assume(part))),
            Node::Junction(false, parts) => {
                let fact = |part: &Node| if let Node::Atom(fact) = part { Some(*fact) } else { None };
                self.clauses.extend(parts.iter().map(fact).collect::<Option<Vec<_>>>());
            }
            _ => {}
        }
    }

    fn read(&mut self, formula: &Formula) -> Outcome<Node> {
        self.budget.spend(1)?;
        Ok(match formula {
            Formula::Constant(truth) => Node::Constant(*truth),
            Formula::Atom(polynomial, signs) => self.relation(polynomial.clone(), *signs)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.read(part)).collect::<Outcome<_>>()?;
                Node::Junction(matches!(formula, Formula::And(_)), parts)
            }
            Formula::Exists(variable, body) | Formula::Forall(variable, body) => {
                Node::Quantified(matches!(formula, Formula::Forall(..)), *variable, self.read(body)?.into())
            }
        })
    }

    fn relation(&mut self, polynomial: Polynomial, signs: Signs) -> Outcome<Node> {
        self.budget.spend(1 + polynomial.term_count() as u64 / 2)?;
        Ok(match Formula::atom(polynomial, signs) {
            Formula::Atom(polynomial, signs) => Node::Atom((self.table.index(&polynomial), signs)),
            constant => Node::Constant(constant == Formula::Constant(true)),
        })
    }

    fn formula(&self, node: &Node) -> Formula {
        with_stack(|| match node {
            Node::Constant(truth) => Formula::Constant(*truth),
            Node::Atom((index, signs)) => Formula::Atom(self.table.polynomial(*index).clone(), *signs),
            Node::Junction(is_and, parts) => Formula::junction(*is_and, parts.iter().map(|part| self.formula(part))),
            Node::Quantified(true, variable, body) => Formula::Forall(*variable, self.formula(body).into()),
            Node::Quantified(false, variable, body) => Formula::Exists(*variable, self.formula(body).into()),
        })
    }

    fn node(&mut self, node: Node) -> Outcome<Node> {
        self.budget.spend(1 + self.facts.len() as u64 / 32)?;
        match node {
            Node::Constant(_) => Ok(node),
            Node::Atom(fact) => self.atom(fact),
            Node::Junction(is_and, parts) => self.junction(is_and, parts),
            Node::Quantified(is_universal, variable, body) => {
                let outer = (self.facts.clone(), self.clauses.clone());
                self.facts.retain(|fact| !self.table.mentions(fact.0, variable));
                self.clauses.retain(|clause| clause.iter().all(|fact| !self.table.mentions(fact.0, variable)));
                let body = self.node(*body)?;
                (self.facts, self.clauses) = outer;
                let is_used = self.mentions(&body, variable);
                Ok(if is_used { Node::Quantified(is_universal, variable, body.into()) } else { body })
            }
        }
    }

    fn mentions(&self, node: &Node, variable: usize) -> bool {
        with_stack(|| match node {
            Node::Constant(_) => false,
            Node::Atom(fact) => self.table.mentions(fact.0, variable),
            Node::Junction(_, parts) => parts.iter().any(|part| self.mentions(part, variable)),
            Node::Quantified(_, _, body) => self.mentions(body, variable),
        })
    }

    /// The atom with the fewest signs that say the same, or its equivalent in smaller polynomials.
    fn atom(&mut self, (index, signs): Fact) -> Outcome<Node> {
        let possible = self.table.possible(index, &self.facts);
        let narrowed = signs.and(possible);
        if narrowed == Signs::NONE || narrowed == possible {
            return Ok(Node::Constant(narrowed != Signs::NONE));
        }
        let smaller = match self.table.with_value(index, &self.facts, self.budget)? {
            Some(polynomial) => Some(self.relation(polynomial, signs)?),
            None => match self.split_sum(index, signs)? {
                None => self.split_product(index, if signs == Signs::NONZERO { signs } else { narrowed })?,
                split => split,
            },
        };
        smaller.map_or(Ok(Node::Atom((index, narrowed))), |node| self.node(node))
    }

    /// A sum of monomials of one weak sign vanishes just if they all do.
    fn split_sum(&mut self, index: usize, signs: Signs) -> Outcome<Option<Node>> {
        let polynomial = self.table.polynomial(index).clone();
        let is_shared = |weak| self.table.monomial_signs(index, &self.facts).all(|signs| is_within(signs, weak));
        let shared = [Signs::NONNEGATIVE, Signs::NONPOSITIVE].into_iter().find(|&weak| is_shared(weak));
        let Some(weak) = shared.filter(|_| polynomial.term_count() > 1) else { return Ok(None) };
        let vanishes = signs.and(weak) == Signs::ZERO;
        let mut parts = Vec::new();
        for term in polynomial.terms() {
            let monomial = polynomial.ring().sum_of_terms([term])?;
            parts.push(self.relation(monomial, if vanishes { Signs::ZERO } else { Signs::NONZERO })?);
        }
        Ok(Some(Node::Junction(vanishes, parts)))
    }

    /// The parity decomposition: of a factor that cannot change its sign it only matters whether it vanishes.
    fn split_product(&mut self, index: usize, mut signs: Signs) -> Outcome<Option<Node>> {
        let factors = self.table.factors(index, self.budget)?;
        if *factors == [(index, 1)] {
            return Ok(None);
        }
        let is_order = signs != signs.mirrored();
        let (mut changing, mut steady) = (Vec::new(), Vec::new());
        for &(factor, exponent) in factors.iter() {
            let strict = self.table.possible(factor, &self.facts).and(Signs::NONZERO);
            match (is_order && exponent % 2 == 1, strict) {
                (true, Signs::NONZERO) => changing.push((factor, exponent)),
                (true, Signs::NEGATIVE) => {
                    signs = signs.mirrored();
                    steady.push(factor);
                }
                _ => steady.push(factor),
            }
        }
        if steady.is_empty() && changing.iter().all(|&(_, exponent)| exponent == 1) {
            return Ok(None);
        }
        let mut product = self.table.polynomial(index).ring().one();
        for (factor, _) in changing {
            product = multiply(&product, self.table.polynomial(factor), self.budget)?;
        }
        let is_strict = !signs.contains(Ordering::Equal);
        let mut parts = vec![self.relation(product, signs)?];
        parts.extend(steady.into_iter().map(|factor| Node::Atom(stated((factor, Signs::NONZERO), is_strict))));
        Ok(Some(Node::Junction(is_strict, parts)))
    }

    fn junction(&mut self, is_and: bool, parts: Vec<Node>) -> Outcome<Node> {
        self.budget.spend((parts.len() as u64).pow(2) / 64)?;
        let mut level = Level { is_and, atoms: Vec::new(), others: Vec::new(), is_decided: false };
        parts.into_iter().for_each(|part| level.add(part));
        for _ in 0..MOST_ROUNDS {
            self.simplify_atoms(&mut level)?;
            let atoms = level.atoms.clone();
            self.simplify_others(&mut level)?;
            if level.is_decided || (level.atoms == atoms && !self.subsume_and_cut(&mut level)?) {
                break;
            }
        }
        let settles = |&known: &Fact| level.atoms.iter().any(|&atom| self.implies(known, stated(atom, !is_and)));
        if level.is_decided || self.clauses.iter().any(|clause| clause.iter().all(settles)) {
            return Ok(Node::Constant(!is_and));
        }
        let mut parts: Vec<_> = level.atoms.into_iter().map(Node::Atom).chain(level.others).collect();
        Ok(if parts.len() > 1 { Node::Junction(is_and, parts) } else { parts.pop().unwrap_or(Node::Constant(is_and)) })
    }

    /// Simplifies each atom of a level by the others.
    fn simplify_atoms(&mut self, level: &mut Level) -> Outcome<()> {
        let depth = self.facts.len();
        for _ in 0..MOST_ROUNDS {
            let before = level.atoms.clone();
            for _ in 0..before.len() {
                if level.is_decided {
                    return Ok(());
                }
                let atom = level.atoms.remove(0);
                self.facts.extend(level.atoms.iter().map(|&other| stated(other, level.is_and)));
                let simplified = self.node(Node::Atom(atom))?;
                self.facts.truncate(depth);
                level.add(simplified);
            }
            if level.atoms.iter().all(|atom| before.contains(atom)) {
                break;
            }
        }
        Ok(())
    }

    /// Simplifies the compound parts of a level by its atoms.
    fn simplify_others(&mut self, level: &mut Level) -> Outcome<()> {
        let depth = self.facts.len();
        for part in std::mem::take(&mut level.others) {
            if level.is_decided {
                break;
            }
            self.facts.extend(level.atoms.iter().map(|&atom| stated(atom, level.is_and)));
            let simplified = self.node(part)?;
            self.facts.truncate(depth);
            level.add(simplified);
        }
        Ok(())
    }

    fn implies(&self, known: Fact, (index, signs): Fact) -> bool {
        is_within(self.table.implied(known, index), signs)
    }

    /// Compares the compound parts of a level in pairs, and tells whether a cut changed one. In a conjunction,
    /// `a or b` subsumes `a or b or c`, and cuts `a or not b or c` to `a or c`; a disjunction is the dual.
    fn subsume_and_cut(&mut self, level: &mut Level) -> Outcome<bool> {
        let mut has_cut = false;
        for position in (0..level.others.len()).rev() {
            let mut target = level.others.remove(position);
            let mut is_subsumed = false;
            for source in &level.others {
                is_subsumed = *source == target;
                if let (Node::Junction(_, source), Node::Junction(_, target)) = (source, &mut target) {
                    self.budget.spend(1 + (source.len() * target.len()) as u64 / 64)?;
                    let mut unmatched = source.iter().filter(|part| !self.is_matched(part, target, level.is_and));
                    match (unmatched.next(), unmatched.next()) {
                        (None, _) => is_subsumed = true,
                        (Some(&Node::Atom(pivot)), None) => has_cut |= self.cut(source, pivot, target, level.is_and),
                        _ => {}
                    }
                }
                if is_subsumed {
                    break;
                }
            }
            if !is_subsumed {
                level.others.insert(position, target);
            }
        }
        Ok(has_cut)
    }

    /// Whether `part` implies one of `targets`, or with a false `is_and` follows from one.
    fn is_matched(&self, part: &Node, targets: &[Node], is_and: bool) -> bool {
        targets.iter().any(|target| match (part, target) {
            (Node::Atom(a), Node::Atom(b)) => self.implies(stated(*a, is_and), stated(*b, is_and)),
            _ => part == target,
        })
    }

    /// Simplifies an atom of `target` by `pivot`, if the rest of `source` is matched without that atom.
    fn cut(&self, source: &[Node], pivot: Fact, target: &mut Vec<Node>, is_and: bool) -> bool {
        for position in 0..target.len() {
            let Node::Atom(atom) = target[position] else { continue };
            let (index, signs) = stated(atom, is_and);
            let narrowed = signs.and(self.table.implied(stated(pivot, is_and), index));
            let merges = index == pivot.0 && narrowed != signs && source.len() == target.len();
            if narrowed != Signs::NONE && !merges {
                continue;
            }
            let removed = target.remove(position);
            let is_cut = source.iter().all(|part| *part == Node::Atom(pivot) || self.is_matched(part, target, is_and));
            if !is_cut {
                target.insert(position, removed);
                continue;
            }
            if narrowed != Signs::NONE {
                target.insert(position, Node::Atom(stated((index, narrowed), is_and)));
            }
            return true;
        }
        false
    }
}
