//! A stable merge sort that is linear on sorted input, and tolerates a comparison that fails or is
//! no order.

use std::cmp::Ordering;
use std::convert::Infallible;

use super::Value;

/// Sorts `items` by a comparison that cannot fail.
pub fn merge_sort(items: &mut [Value], order: &impl Fn(&Value, &Value) -> Ordering) {
    let Ok(()) = try_merge_sort(items, |a, b| Ok::<_, Infallible>(order(b, a) == Ordering::Greater));
}

/// Sorts `items`, where `precedes(a, b)` says whether `a` must come before `b`. After a failure
/// some items may have been replaced by defaults.
pub fn try_merge_sort<V: Default, E>(
    items: &mut [V],
    mut precedes: impl FnMut(&V, &V) -> Result<bool, E>,
) -> Result<(), E> {
    sort_halves(items, &mut Vec::new(), &mut precedes)
}

fn sort_halves<V: Default, E>(
    items: &mut [V],
    spare: &mut Vec<V>,
    precedes: &mut impl FnMut(&V, &V) -> Result<bool, E>,
) -> Result<(), E> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    sort_halves(&mut items[..middle], spare, precedes)?;
    sort_halves(&mut items[middle..], spare, precedes)?;
    if !precedes(&items[middle], &items[middle - 1])? {
        return Ok(());
    }
    if let [first, second] = items {
        std::mem::swap(first, second);
        return Ok(());
    }
    spare.extend(items[..middle].iter_mut().map(std::mem::take));
    let (mut target, mut right) = (0, middle);
    for left in spare.drain(..) {
        while right < items.len() && precedes(&items[right], &left)? {
            items.swap(target, right);
            (target, right) = (target + 1, right + 1);
        }
        items[target] = left;
        target += 1;
    }
    Ok(())
}
