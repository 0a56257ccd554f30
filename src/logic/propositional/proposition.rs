//! Formulas over numbered variables, and their truth tables.

use crate::lisp::{Res, T, Value, checkpoint, sym, symbol, type_error, with_stack};

/// The number of a variable, counted from 1; negative for its negation.
pub type Literal = i32;

/// A conjunction of literals, in the order of their variables.
pub type Cube = Vec<Literal>;

/// No formula may number its variables beyond this.
const HIGHEST_VARIABLE: i64 = 1 << 22;

/// The position of the variable of `literal`, counted from 0.
pub fn position(literal: Literal) -> usize {
    literal.unsigned_abs() as usize - 1
}

/// The literal which says that the variable at `position` has this `truth`.
pub fn literal_at(position: usize, truth: bool) -> Literal {
    if truth { position as Literal + 1 } else { -(position as Literal + 1) }
}

pub enum Proposition {
    Literal(Literal),
    And(Vec<Proposition>),
    Or(Vec<Proposition>),
    Xor(Vec<Proposition>),
}

impl Proposition {
    /// Reads a skeleton: `T`, `NIL`, a literal, or a list of `MAND`, `MOR` or `$BOOL_XOR` and skeletons.
    pub fn read(skeleton: &Value) -> Res<Proposition> {
        checkpoint()?;
        let parts = || skeleton.cdr().iter().map(|part| Proposition::read(&part)).collect::<Res<Vec<_>>>();
        match (skeleton.as_fixnum(), skeleton.car()) {
            (Some(n), _) if (1..=HIGHEST_VARIABLE).contains(&n.abs()) => Ok(Proposition::Literal(n as Literal)),
            _ if *skeleton == T => Ok(Proposition::And(Vec::new())),
            _ if skeleton.is_nil() => Ok(Proposition::Or(Vec::new())),
            (_, head) if head.is(sym::MAND) => parts().map(Proposition::And),
            (_, head) if head.is(sym::MOR) => parts().map(Proposition::Or),
            (_, head) if head.is(symbol!("$BOOL_XOR")) => parts().map(Proposition::Xor),
            _ => Err(type_error("skeleton", "a formula over numbered variables", skeleton)),
        }
    }

    /// The highest number of a variable.
    pub fn variable_count(&self) -> usize {
        match self {
            Proposition::Literal(literal) => position(*literal) + 1,
            Proposition::And(parts) | Proposition::Or(parts) | Proposition::Xor(parts) => {
                with_stack(|| parts.iter().map(Proposition::variable_count).max().unwrap_or(0))
            }
        }
    }

    /// The 64 rows of the truth table from `64 * block` on, one in each bit.
    /// The bits of a row's number are the values of the variables.
    pub fn truth_block(&self, block: usize) -> u64 {
        const LOW_VARIABLES: [u64; 6] = [
            0xAAAA_AAAA_AAAA_AAAA,
            0xCCCC_CCCC_CCCC_CCCC,
            0xF0F0_F0F0_F0F0_F0F0,
            0xFF00_FF00_FF00_FF00,
            0xFFFF_0000_FFFF_0000,
            0xFFFF_FFFF_0000_0000,
        ];
        let fold = |parts: &[Proposition], neutral: u64, join: fn(u64, u64) -> u64| {
            with_stack(|| parts.iter().map(|part| part.truth_block(block)).fold(neutral, join))
        };
        match self {
            Proposition::Literal(literal) => {
                let at = position(*literal);
                let rows = LOW_VARIABLES.get(at).copied().unwrap_or_else(|| (block >> (at - 6) & 1) as u64 * u64::MAX);
                if *literal > 0 { rows } else { !rows }
            }
            Proposition::And(parts) => fold(parts, u64::MAX, |a, b| a & b),
            Proposition::Or(parts) => fold(parts, 0, |a, b| a | b),
            Proposition::Xor(parts) => fold(parts, 0, |a, b| a ^ b),
        }
    }
}
