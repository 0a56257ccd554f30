//! Sorting sequences.

use super::matching::Key;
use super::sequences::Sequence;
use crate::lisp::{Res, Value, apply, builtin, checkpoint, funcall, keywords, symbol, try_merge_sort};

/// Puts the elements in the order of a predicate, keeping that of equal ones.
#[apply(builtin!)]
#[defun("SORT", "STABLE-SORT")]
fn sort(sequence: Sequence, predicate: &Value, options: &[Value]) -> Res {
    let [key] = keywords("sort", options, [symbol!(":KEY")])?;
    let key = Key::new(key);
    let keyed = sequence.to_vec("sort")?.into_iter().map(|element| Ok((key.of(&element)?, element)));
    let mut items = keyed.collect::<Res<Vec<(Value, Value)>>>()?;
    try_merge_sort(&mut items, |a, b| {
        checkpoint()?;
        funcall(predicate, &[a.0.clone(), b.0.clone()]).map(|answer| answer.is_true())
    })?;
    sequence.store(0, items.into_iter().map(|(_, element)| element))
}
