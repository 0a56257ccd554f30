//! A stable merge sort, which tolerates a predicate that fails or is no order.

use super::matching::Key;
use super::sequences::Sequence;
use crate::lisp::{Res, Value, apply, builtin, checkpoint, funcall, keywords, symbol};

/// Sorts `items`, with `left` as working space. `precedes(a, b)` says whether `a` must come before `b`.
fn merge_sort<V: Clone>(items: &mut [V], left: &mut Vec<V>, precedes: &mut impl FnMut(&V, &V) -> Res<bool>) -> Res<()> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    checkpoint()?;
    merge_sort(&mut items[..middle], left, precedes)?;
    merge_sort(&mut items[middle..], left, precedes)?;
    if middle > 2 && !precedes(&items[middle], &items[middle - 1])? {
        return Ok(());
    }
    left.extend_from_slice(&items[..middle]);
    let (mut next, mut right) = (0, middle);
    for item in left.drain(..) {
        while right < items.len() && precedes(&items[right], &item)? {
            items.swap(next, right);
            (next, right) = (next + 1, right + 1);
        }
        items[next] = item;
        next += 1;
    }
    Ok(())
}

/// Puts the elements in the order of a predicate, keeping that of equal ones.
#[apply(builtin!)]
#[defun("SORT", "STABLE-SORT")]
fn sort(sequence: Sequence, predicate: &Value, options: &[Value]) -> Res {
    let [key] = keywords("sort", options, [symbol!(":KEY")])?;
    let key = Key::new(key);
    let keyed = sequence.to_vec("sort")?.into_iter().map(|element| Ok((key.of(&element)?, element)));
    let mut items = keyed.collect::<Res<Vec<(Value, Value)>>>()?;
    merge_sort(
        &mut items,
        &mut Vec::new(),
        &mut |a, b| Ok(funcall(predicate, &[a.0.clone(), b.0.clone()])?.is_true()),
    )?;
    sequence.store(0, items.into_iter().map(|(_, element)| element))
}
