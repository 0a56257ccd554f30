//! First-order formulas over the reals, in negation normal form, and the budget for working on them.

use std::cmp::Ordering;

use crate::lisp::{Unwind, checkpoint, with_stack};
use crate::number::flint::{Polynomial, Refusal};

/// A set of the signs negative, zero and positive.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const NEGATIVE: Signs = Signs(1);
    pub const ZERO: Signs = Signs(2);
    pub const NONPOSITIVE: Signs = Signs(3);
    pub const POSITIVE: Signs = Signs(4);
    pub const NONZERO: Signs = Signs(5);
    pub const NONNEGATIVE: Signs = Signs(6);
    pub const ALL: Signs = Signs(7);

    pub fn of(sign: Ordering) -> Signs {
        Signs(1 << (sign as i8 + 1))
    }

    pub fn contains(self, sign: Ordering) -> bool {
        self.and(Signs::of(sign)) != Signs::NONE
    }

    pub fn and(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }

    pub fn or(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }

    pub fn complement(self) -> Signs {
        Signs(self.0 ^ 7)
    }

    /// The signs of the negated polynomial.
    pub fn mirrored(self) -> Signs {
        Signs(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }
}

/// All its polynomials belong to one ring over the integers, whose variables are named by their index.
/// A quantified variable is bound once, and is not free anywhere in the whole formula.
#[derive(Clone, PartialEq)]
pub enum Formula {
    Constant(bool),
    /// The sign of the polynomial is one of these.
    Atom(Polynomial, Signs),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Exists(usize, Box<Formula>),
    Forall(usize, Box<Formula>),
}

impl Formula {
    /// An atom whose polynomial is primitive with a positive leading coefficient, or its evident truth.
    pub fn atom(polynomial: Polynomial, signs: Signs) -> Formula {
        let leading = polynomial.coefficient_at(0).cmp0();
        if polynomial.is_constant() || signs == Signs::NONE || signs == Signs::ALL {
            return Formula::Constant(signs.contains(leading));
        }
        let (polynomial, signs) =
            if leading.is_lt() { (polynomial.neg(), signs.mirrored()) } else { (polynomial, signs) };
        let content = polynomial.content();
        let primitive =
            (content != 1).then(|| polynomial.exact_quotient(&polynomial.ring().constant(&content)).ok()?);
        Formula::Atom(primitive.flatten().unwrap_or(polynomial), signs)
    }

    /// The flattened conjunction, or with a false `is_conjunction` the disjunction.
    pub fn junction(is_conjunction: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Formula::Constant(truth) if truth == is_conjunction => {}
                Formula::Constant(_) => return part,
                Formula::And(inner) if is_conjunction => kept.extend(inner),
                Formula::Or(inner) if !is_conjunction => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        match (kept.len(), is_conjunction) {
            (0 | 1, _) => kept.pop().unwrap_or(Formula::Constant(is_conjunction)),
            (_, true) => Formula::And(kept),
            (_, false) => Formula::Or(kept),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::junction(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::junction(false, parts)
    }

    pub fn negated(&self) -> Formula {
        with_stack(|| match self {
            Formula::Constant(truth) => Formula::Constant(!truth),
            Formula::Atom(polynomial, signs) => Formula::Atom(polynomial.clone(), signs.complement()),
            Formula::And(parts) => Formula::Or(parts.iter().map(Formula::negated).collect()),
            Formula::Or(parts) => Formula::And(parts.iter().map(Formula::negated).collect()),
            Formula::Exists(variable, body) => Formula::Forall(*variable, body.negated().into()),
            Formula::Forall(variable, body) => Formula::Exists(*variable, body.negated().into()),
        })
    }

    /// The atoms from left to right, with repetitions.
    pub fn atoms(&self) -> Vec<(&Polynomial, Signs)> {
        let (mut atoms, mut waiting) = (Vec::new(), vec![self]);
        while let Some(formula) = waiting.pop() {
            match formula {
                Formula::Constant(_) => {}
                Formula::Atom(polynomial, signs) => atoms.push((polynomial, *signs)),
                Formula::And(parts) | Formula::Or(parts) => waiting.extend(parts.iter().rev()),
                Formula::Exists(_, body) | Formula::Forall(_, body) => waiting.push(body),
            }
        }
        atoms
    }

    /// The highest degree that `variable` has in an atom.
    pub fn degree(&self, variable: usize) -> u64 {
        self.atoms().iter().map(|(polynomial, _)| polynomial.degree(variable)).max().unwrap_or(0)
    }
}

/// Why work on a formula ended without a result.
pub enum Stop {
    /// The budget is spent, or a polynomial is too large. The answer is `unknown`.
    OutOfReach,
    /// An interrupt or an error is on its way.
    Unwinding(Unwind),
}

pub type Outcome<T> = Result<T, Stop>;

impl From<Unwind> for Stop {
    fn from(unwind: Unwind) -> Stop {
        Stop::Unwinding(unwind)
    }
}

impl From<Refusal> for Stop {
    fn from(_: Refusal) -> Stop {
        Stop::OutOfReach
    }
}

/// The steps that are left. A step is meant to be about a microsecond of work, but is counted from the sizes
/// of the operands alone, so that an answer is the same on every machine.
pub struct Budget(pub u64);

impl Budget {
    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        checkpoint()?;
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Stop::OutOfReach)
    }
}
