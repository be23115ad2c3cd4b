//! A sort that can be interrupted.

use std::cmp::Ordering;

use super::job::poll;
use crate::error::Result;

/// A stable sort. It sorts ever longer blocks, whose sorted runs the standard sort only merges.
pub(crate) fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering) -> Result<()> {
    let mut block = 1 << 12;
    while block < items.len() {
        for items in items.chunks_mut(block) {
            poll()?;
            items.sort_by(&order);
        }
        block *= 4;
    }
    items.sort_by(order);
    Ok(())
}
