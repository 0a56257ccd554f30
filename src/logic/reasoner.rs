//! Estimates the value of an expression: by interval arithmetic over its structure, narrowed at
//! each step by what follows linearly from the facts.
//!
//! Facts mention expressions that have ranges of their own, which depend on facts again. A *reach*
//! ends this: the parts of a fact are estimated with one less, and at zero no fact is read.

use std::cell::RefCell;

use rug::float::{Constant, Round};
use rug::ops::AssignRound;
use rug::{Float, Rational};
use rustc_hash::FxHashMap;

use super::estimate::Estimate::{self, Complex, Imaginary, Infinite, Real};
use super::facts::{Mentions, has_kind, relations_of};
use super::integers::is_integer;
use super::linear::{Key, System};
use super::range::Range;
use crate::expr::{View, exact_value};
use crate::lisp::{Res, Symbol, Value, call, checkpoint, sym, symbol};
use crate::simplify::bigfloat;

/// The reach of a question.
pub const FULL_REACH: u8 = 2;

/// The precision of irrational bounds, unless a constant expression needs more.
pub const USUAL_BITS: u32 = 64;

/// How many other forms of its sums one question may try.
const MOST_REWRITES: u32 = 60;

/// How much is taken to be real.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd)]
pub enum Reading {
    /// Undeclared variables are real, and lie where the expression is real.
    Real,
    /// Undeclared variables are real, but a function of them need not be.
    RealVariables,
    /// Only what is declared real, or is ordered by a fact, is real.
    Complex,
}

/// The state of one question.
pub struct Reasoner {
    pub reading: Reading,
    pub bits: u32,
    pub rewrites_left: u32,
    assume_positive: bool,
    known: FxHashMap<(Key, u8), Estimate>,
}

/// The estimates of variables that have facts, and the state of the database that they belong to.
#[derive(Default)]
struct VariableCache {
    state: [usize; 2],
    estimates: FxHashMap<(usize, Reading), Estimate>,
}

thread_local! {
    static VARIABLES: RefCell<VariableCache> = RefCell::default();
}

fn with_variable_cache<R>(action: impl FnOnce(&mut FxHashMap<(usize, Reading), Estimate>) -> R) -> R {
    let state = [symbol!("*FACT-GENERATION*"), symbol!("$CONTEXT")].map(|name| name.value_or_nil().bits());
    VARIABLES.with_borrow_mut(|cache| {
        if cache.state != state {
            cache.state = state;
            cache.estimates.clear();
        }
        action(&mut cache.estimates)
    })
}

/// The value of a number of any kind, unless it is a bigfloat too large or too small to write out.
pub fn number_value(expression: &Value) -> Option<Rational> {
    if expression.is_op(sym::BIGFLOAT) {
        return Range::around(&bigfloat::to_float(expression)?).value().cloned();
    }
    exact_value(expression)
}

impl Reasoner {
    pub fn new(reading: Reading, bits: u32) -> Reasoner {
        let assume_positive = symbol!("$ASSUME_POS").is_set();
        Reasoner { reading, bits, rewrites_left: MOST_REWRITES, assume_positive, known: FxHashMap::default() }
    }

    /// The range of `expression` if it is real and finite.
    pub fn range(&mut self, expression: &Value, reach: u8) -> Res<Option<Range>> {
        Ok(self.estimate(expression, reach)?.real())
    }

    pub fn estimate(&mut self, expression: &Value, reach: u8) -> Res<Estimate> {
        if expression.is_number() {
            return self.by_structure(expression, reach);
        }
        if let Some(name) = expression.as_symbol().filter(|_| !self.assume_positive) {
            if reach == 0 || relations_of(name).next().is_none() {
                return Ok(self.symbol(name));
            }
            if reach == FULL_REACH {
                return self.cached_variable(expression);
            }
        }
        let key = (Key(expression.clone()), reach);
        if let Some(estimate) = self.known.get(&key) {
            return Ok(estimate.clone());
        }
        let structural = self.by_structure(expression, reach)?;
        let estimate = self.refine(expression, structural, reach)?;
        self.known.insert(key, estimate.clone());
        Ok(estimate)
    }

    /// Like [`estimate`](Self::estimate), but stops as soon as the sign is known.
    pub fn estimate_sign(&mut self, expression: &Value) -> Res<Estimate> {
        if !expression.is_cons() {
            return self.estimate(expression, FULL_REACH);
        }
        let structural = self.by_structure(expression, FULL_REACH)?;
        if structural.is_settled() { Ok(structural) } else { self.refine(expression, structural, FULL_REACH) }
    }

    fn cached_variable(&mut self, variable: &Value) -> Res<Estimate> {
        let key = (variable.bits(), self.reading);
        if let Some(estimate) = with_variable_cache(|cache| cache.get(&key).cloned()) {
            return Ok(estimate);
        }
        let mut fresh = Reasoner::new(self.reading, USUAL_BITS);
        let declared = fresh.by_structure(variable, FULL_REACH)?;
        let estimate = fresh.refine(variable, declared, FULL_REACH)?;
        with_variable_cache(|cache| cache.insert(key, estimate.clone()));
        Ok(estimate)
    }

    /// Narrows a structural estimate by the facts, and by other forms of a sum.
    fn refine(&mut self, expression: &Value, mut estimate: Estimate, reach: u8) -> Res<Estimate> {
        if reach == 0 || matches!(estimate, Infinite { .. }) {
            return Ok(estimate);
        }
        let mentions = Mentions::of(expression);
        let has_relations = mentions.has_relations();
        let open_sum = |estimate: &Estimate| {
            expression.is_op(sym::MPLUS) && !estimate.is_settled() && (has_relations || mentions.repeats)
        };
        if has_relations || open_sum(&estimate) {
            estimate = estimate.narrowed(&self.by_facts(expression, &mentions, reach)?);
        }
        if let Real(range) = &estimate {
            if open_sum(&estimate) && reach == FULL_REACH {
                estimate = Real(self.by_rewriting(expression, range.clone())?);
            } else if has_relations && is_integer(expression)? {
                estimate = range.integers().map_or(estimate, Real);
            }
        }
        if self.assume_positive
            && matches!(&estimate, Real(range) if range.may_be_positive())
            && call(symbol!("SIGN-PARAMETER-P"), std::slice::from_ref(expression))?.is_true()
        {
            estimate = estimate.narrowed(&Range::above(0, true));
        }
        Ok(estimate)
    }

    /// The range that follows from the facts and the lemmas, read as linear constraints.
    fn by_facts(&mut self, expression: &Value, mentions: &Mentions, reach: u8) -> Res<Range> {
        let mut system = System::about(expression)?;
        let own_kernels = system.kernel_count();
        for relation in mentions.linked_relations() {
            if let Some(op) = relation.op() {
                system.relate(&relation.arg(0), op, &relation.arg(1))?;
            }
        }
        let stated_kernels = system.kernel_count();
        let mut index = 0;
        while let Some(kernel) = system.kernel(index) {
            let estimate = match (index < own_kernels, kernel.as_symbol()) {
                (true, _) if expression.is_op(sym::MPLUS) => self.estimate(&kernel, reach)?,
                (true, _) => self.by_structure(&kernel, reach)?,
                (false, Some(name)) if !has_kind(name, symbol!("$INTEGER")) => self.symbol(name),
                (false, _) => self.estimate(&kernel, reach - 1)?,
            };
            if let Real(range) = estimate {
                system.confine(&kernel, &range)?;
                self.add_bounding_lemmas(&mut system, &kernel, reach - 1)?;
                if (own_kernels..stated_kernels).contains(&index) {
                    self.add_bounds_of_parts(&mut system, &kernel, &range, reach - 1)?;
                }
            }
            index += 1;
        }
        self.add_monotony_lemmas(&mut system, own_kernels, reach)?;
        system.target_range()
    }

    /// The estimate that follows from those of the operands.
    fn by_structure(&mut self, expression: &Value, reach: u8) -> Res<Estimate> {
        checkpoint()?;
        Ok(match expression.view() {
            View::Bigfloat => bigfloat::to_float(expression).map_or(Estimate::ANY_REAL, |x| Real(Range::around(&x))),
            View::Integer | View::Float | View::Rational => {
                exact_value(expression).map_or(Estimate::ANY_REAL, |value| Real(Range::point(value)))
            }
            View::Symbol(name) => self.symbol(name),
            View::Subscripted(name) => self.declared(name),
            View::Sum(terms) => Estimate::sum(terms.map(|term| self.estimate(&term, reach)).collect::<Res<Vec<_>>>()?),
            View::Product(mut factors) => {
                let first = self.estimate(&factors.next().unwrap_or(Value::int(1)), reach)?;
                factors.try_fold(first, |product, factor| Res::Ok(product.times(self.estimate(&factor, reach)?)))?
            }
            View::Power(base, exponent) => self.power(&base, &exponent, reach)?,
            View::Call(op, _) => self.function(op, expression, reach)?,
            View::Special => {
                let general = call(symbol!("SPECREPCHECK"), std::slice::from_ref(expression))?;
                self.estimate(&general, reach)?
            }
            View::String | View::Opaque => Estimate::ANY_REAL,
        })
    }

    fn constant(&self, constant: Constant) -> Range {
        Range::point(0).increasing(self.bits, |x: &mut Float, round: Round| x.assign_round(constant, round))
    }

    pub fn pi(&self) -> Range {
        self.constant(Constant::Pi)
    }

    fn symbol(&self, name: Symbol) -> Estimate {
        match name {
            sym::PI => Real(self.pi()),
            sym::EULER_GAMMA => Real(self.constant(Constant::Euler)),
            sym::E => Real(Range::point(1).increasing(self.bits, Float::exp_round)),
            sym::PHI => Real(Range::point((5, 4)).root(2, self.bits).plus(&Range::point((1, 2)))),
            sym::I => Imaginary(Range::point(1)),
            sym::INF | sym::MINF => Infinite { positive: name == sym::INF },
            sym::ZEROA => Estimate::from_sign(sym::POS),
            sym::ZEROB => Estimate::from_sign(sym::NEG),
            sym::INFINITY => Complex { nonzero: true },
            sym::UND => Estimate::ANYTHING,
            _ => self.declared(name),
        }
    }

    /// What the declarations of a variable, or of a function, say about its values.
    pub fn declared(&self, name: Symbol) -> Estimate {
        let undeclared = if self.reading == Reading::Complex { Estimate::ANYTHING } else { Estimate::ANY_REAL };
        if name.get(sym::DATA).is_none() {
            undeclared
        } else if has_kind(name, symbol!("$REAL")) {
            let nonzero = has_kind(name, symbol!("$ODD")) || has_kind(name, symbol!("$NONINTEGER"));
            Real(Range::ALL.without_zero_if(nonzero))
        } else if has_kind(name, sym::IMAGINARY) {
            Imaginary(Range::ALL)
        } else if has_kind(name, sym::COMPLEX) {
            Estimate::ANYTHING
        } else {
            undeclared
        }
    }
}
