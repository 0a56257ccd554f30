//! Reading the fact database.
//!
//! A fact is `(statement . context)`. The statement is a plain relation (`a > b`, `a >= b`,
//! `equal(a, b)`, `notequal(a, b)`) or `kind(symbol, feature)`. The property `DATA` of a symbol
//! lists the facts that mention it, and the property `SUBCONTEXT` of a context names the one
//! below it.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::lisp::{Symbol, Value, apply, builtin, sym, symbol, with_stack};

/// How many features may lie between a declared one and one that follows from it.
const DEEPEST_KIND: usize = 6;

/// The names that facts about an expression are filed under.
#[derive(Default)]
pub struct Mentions {
    /// Its variables and functions, other than arithmetic and the numeric constants.
    pub names: SmallVec<[Symbol; 8]>,
    pub has_variable: bool,
    /// Whether a variable occurs twice.
    pub repeats: bool,
}

impl Mentions {
    pub fn of(expression: &Value) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.visit(expression);
        mentions
    }

    /// Notes `name`, and says whether it was there before.
    fn note(&mut self, name: Symbol) -> bool {
        let known = self.names.contains(&name);
        if !known {
            self.names.push(name);
        }
        known
    }

    fn visit(&mut self, expression: &Value) {
        match (expression.as_symbol(), expression.op()) {
            (Some(sym::PI | sym::E | sym::I | sym::PHI | sym::EULER_GAMMA | sym::NIL | sym::T), _) => {}
            (Some(variable), _) => {
                self.has_variable = true;
                self.repeats |= self.note(variable);
            }
            (_, None | Some(sym::RAT | sym::BIGFLOAT | sym::MRAT | sym::MPOIS)) => {}
            (_, Some(op)) => {
                if expression.is_subscripted() {
                    self.visit(&op.into());
                } else if !matches!(op, sym::MPLUS | sym::MTIMES | sym::MEXPT) && !is_relation(op) {
                    self.note(op);
                }
                with_stack(|| expression.peek_args().for_each(|argument| self.visit(argument)));
            }
        }
    }

    /// Whether an active relation mentions one of the names.
    pub fn has_relations(&self) -> bool {
        self.names.iter().any(|&name| relations_of(name).next().is_some())
    }

    /// The active relations that are linked to the names, directly or through each other.
    pub fn linked_relations(&self) -> Vec<Value> {
        let mut relations = Vec::new();
        let mut seen: FxHashSet<usize> = self.names.iter().map(|&name| Value::from(name).bits()).collect();
        let mut pending = self.names.clone();
        while let Some(name) = pending.pop() {
            for relation in relations_of(name) {
                if seen.insert(relation.bits()) {
                    let names = Mentions::of(&relation).names;
                    pending.extend(names.into_iter().filter(|&name| seen.insert(Value::from(name).bits())));
                    relations.push(relation);
                }
            }
        }
        relations
    }
}

fn is_relation(op: Symbol) -> bool {
    matches!(op, sym::MGREATERP | sym::MGEQP | sym::MAXIMA_EQUAL | sym::NOTEQUAL)
}

/// Whether the facts of `context` hold now.
#[apply(builtin!)]
#[defun("CONTEXT-ACTIVE-P")]
fn is_active(context: &Value) -> bool {
    let includes = |top: Value| {
        std::iter::successors(top.as_symbol(), |above| above.get(symbol!("SUBCONTEXT"))?.as_symbol())
            .any(|below| context.is(below))
    };
    includes(symbol!("$CONTEXT").value_or_nil())
        || context.is(symbol!("$GLOBAL"))
        || symbol!("$ACTIVECONTEXTS").value_or_nil().args().any(includes)
}

/// The active statements that mention `name`.
fn statements_of(name: Symbol) -> impl Iterator<Item = Value> {
    let facts = name.get(sym::DATA).into_iter().flat_map(|facts| facts.iter());
    facts.filter(|fact| is_active(&fact.cdr())).map(|fact| fact.car())
}

/// The active relations that mention `name`.
pub fn relations_of(name: Symbol) -> impl Iterator<Item = Value> {
    statements_of(name).filter(|statement| statement.op().is_some_and(is_relation))
}

/// Whether having `feature` implies having `wanted`.
fn implies(feature: Symbol, wanted: Symbol, depth: usize) -> bool {
    let wider = || feature.get(symbol!("WIDER-FEATURES")).into_iter().flat_map(|features| features.iter());
    feature == wanted
        || (depth > 0
            && (wider().filter_map(|wider| wider.as_symbol()).any(|wider| implies(wider, wanted, depth - 1))
                || has_kind_within(feature, wanted, depth - 1)))
}

fn has_kind_within(name: Symbol, wanted: Symbol, depth: usize) -> bool {
    statements_of(name)
        .filter(|statement| statement.is_op(symbol!("$KIND")))
        .filter_map(|statement| statement.arg(1).as_symbol())
        .any(|feature| implies(feature, wanted, depth))
}

/// Whether `name` was declared to have `feature`, or a feature that implies it.
pub fn has_kind(name: Symbol, feature: Symbol) -> bool {
    has_kind_within(name, feature, DEEPEST_KIND)
}

/// Whether `name` is a symbol that has `feature`, by declaration or from the start.
#[apply(builtin!)]
#[defun("KINDP")]
fn kindp(name: &Value, feature: &Value) -> bool {
    let (Some(name), Some(feature)) = (name.as_symbol(), feature.as_symbol()) else { return false };
    let innate: &[Symbol] = match name {
        sym::PI | sym::E | sym::PHI => &[symbol!("$CONSTANT"), symbol!("$IRRATIONAL")],
        sym::EULER_GAMMA => &[symbol!("$CONSTANT"), symbol!("$REAL"), symbol!("$NONINTEGER")],
        sym::I => &[symbol!("$CONSTANT"), sym::IMAGINARY, symbol!("$NONINTEGER")],
        sym::INF | sym::MINF | sym::INFINITY | sym::UND | sym::IND | sym::T | sym::NIL => &[symbol!("$CONSTANT")],
        _ => &[],
    };
    has_kind(name, feature) || innate.iter().any(|&kind| implies(kind, feature, DEEPEST_KIND))
}

/// The symbols under which a relation about `expression` is filed.
#[apply(builtin!)]
#[defun("FACT-INDEX-SYMBOLS")]
fn fact_index_symbols(expression: &Value) -> Value {
    Mentions::of(expression).names.into_iter().map(Value::from).collect()
}

/// The active relations that bear on `expression`.
#[apply(builtin!)]
#[defun("LINKED-RELATIONS")]
fn linked_relations(expression: &Value) -> Value {
    Mentions::of(expression).linked_relations().into_iter().collect()
}
