//! Evaluation of `if`. A condition that stays undecided goes to the rules in `lisp/logic/`.

use super::dispatch::meval;
use super::predicate::mevalp;
use crate::lisp::{NIL, Res, Value, apply, builtin, call, sym, symbol};

/// `if p then a elseif q then b else c`
/// The value of the branch of the first condition that holds. Undecided conditions remain.
/// Example: if 1 > 2 then a elseif 2 > 1 then b else c => b
#[apply(builtin!)]
#[defmspec("MCOND", "%MCOND")]
#[inline(never)]
pub(super) fn evaluate(form: &Value) -> Res {
    let mut clauses = form.args();
    while let Some(condition) = clauses.next() {
        let verdict = if condition.is(sym::T) { condition } else { mevalp(&condition)? };
        if verdict.is(sym::T) {
            return meval(&clauses.next().unwrap_or(NIL));
        } else if verdict.is_true() {
            return call(symbol!("UNDECIDED-CONDITIONAL"), &[form.clone(), verdict, clauses.rest().clone()]);
        }
        clauses.next();
    }
    Ok(NIL)
}
