//! A sort that can be interrupted: the standard sort on blocks, and then merges with checkpoints.

use std::cmp::Ordering;

use super::cost;
use super::job::{checkpoint, poll};
use super::work::charge;
use crate::error::Result;

/// The standard sort is given at most this many items. It sorts them within some milliseconds, even
/// with long numbers.
const BLOCK: usize = 1 << 12;

pub(crate) fn sort_by<T: Copy>(items: &mut [T], order: &impl Fn(&T, &T) -> Ordering) -> Result<()> {
    if items.len() <= BLOCK {
        items.sort_unstable_by(order);
        charge(cost::sort(items.len()));
        return Ok(());
    }
    let middle = items.len() / 2;
    for half in <[_; 2]>::from(items.split_at_mut(middle)) {
        poll()?;
        sort_by(half, order)?;
    }

    // Merge the halves in place. Only the left half is copied, as the output never overtakes the
    // unread part of the right half.
    let mut next = 0;
    let mut right = middle;
    for left in Vec::from(&items[..middle]) {
        while right < items.len() && order(&items[right], &left).is_lt() {
            checkpoint()?;
            items[next] = items[right];
            next += 1;
            right += 1;
        }
        checkpoint()?;
        items[next] = left;
        next += 1;
    }
    Ok(())
}
