//! Choosing between a walk over the lattice lines and a method that ignores the volume.
//!
//! The walk's time can be estimated, and the other's cannot. So the other goes first, for that
//! long or until it foresees that it needs longer. Then the two take turns with growing allowances, and a wrong estimate costs only
//! a constant factor. Both give the same answer, so the clock never changes a result.

use std::time::Duration;

use crate::error::Result;
use crate::run;

/// A walk of up to this many nanoseconds ends before the other method is properly under way.
const BRIEF: f64 = 150e3;

pub(crate) enum Winner<W, S> {
    Walk(W),
    Search(S),
}

/// The answer of whichever finishes first. `estimate` is the walk's time in nanoseconds.
pub(crate) fn faster_of<W, S>(
    estimate: f64,
    mut walk: impl FnMut() -> Result<W>,
    mut search: impl FnMut() -> Result<S>,
) -> Result<Winner<W, S>> {
    let duration = |nanoseconds: f64| Duration::from_nanos(nanoseconds.min(1e18) as u64);
    let mut allowance = estimate.max(BRIEF);
    let mut search_first = estimate > BRIEF;
    loop {
        if search_first && let Some(found) = run::within(duration(allowance), &mut search)? {
            return Ok(Winner::Search(found));
        }
        if let Some(found) = run::within(duration(4.0 * allowance), &mut walk)? {
            return Ok(Winner::Walk(found));
        }
        (allowance, search_first) = (8.0 * allowance, true);
    }
}
