//! Remembers the results of a walk over an expression, so that a shared part is worked on once.

use rustc_hash::FxHashMap;

use crate::lisp::Value;

/// A walk this short is quicker without a table.
const UNRECORDED_STEPS: u32 = 24;

/// Results by the identity of the subexpression. The table keeps its keys alive.
#[derive(Default)]
pub struct Memo {
    results: FxHashMap<Value, Value>,
    steps: u32,
}

impl Memo {
    #[inline]
    pub fn get(&self, e: &Value) -> Option<Value> {
        self.results.get(e).cloned()
    }

    #[inline]
    pub fn record(&mut self, e: &Value, result: &Value) {
        if self.steps < UNRECORDED_STEPS {
            self.steps += 1;
        } else {
            self.results.insert(e.clone(), result.clone());
        }
    }
}
