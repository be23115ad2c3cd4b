//! Running a step on a budget of counted work, and stopping it when the budget is spent.
//!
//! The step is stopped by a private error from one of its checkpoints, which the function that set
//! the budget catches. That error never reaches a user.

use std::sync::atomic::Ordering::Relaxed;

use super::job::{self, Job, Limit};
use super::work;
use crate::error::{Error, ErrorKind, Result};

fn with_budget<T>(budget: f64, is_aside: bool, step: impl FnOnce() -> Result<T>) -> Result<T> {
    job::charge_pending();
    let limit = Limit::Budget { budget: budget as usize, spent: 0.into(), is_aside };
    Job::new(limit).enter(|| {
        let result = step();
        job::charge_pending();
        result
    })
}

/// Turns the error of a spent budget into `None`. If a budget farther out is spent too, the poll
/// raises the error again.
fn none_if_spent<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_spent_budget() => job::poll().map(|()| None),
        result => result.map(Some),
    }
}

/// The result of `step`, or `None` if it needs more work than `budget`.
pub(crate) fn within<T>(budget: f64, step: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    none_if_spent(with_budget(budget, false, step))
}

/// As [`within`], for an optional step: the result is also `None` if the step runs into a limit.
pub(crate) fn attempt<T>(budget: f64, step: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match within(budget, step) {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        result => result,
    }
}

/// As [`within`], but the work is charged to no outer budget and counted by no
/// [`WorkCounter`](super::WorkCounter).
pub(crate) fn set_aside<T>(budget: f64, step: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    none_if_spent(work::uncounted(|| with_budget(budget, true, step)))
}

/// Runs a last short `step` after the timeout has run out. Only its `budget` limits it, and the
/// result is `None` if it fails in any way.
pub(crate) fn in_overtime<T>(budget: f64, step: impl FnOnce() -> Result<T>) -> Option<T> {
    job::charge_pending();
    let limit = Limit::Budget { budget: budget as usize, spent: 0.into(), is_aside: false };
    Job::detached(limit).enter(step).ok()
}

/// Whether the caller is inside [`set_aside`].
pub(crate) fn is_aside() -> bool {
    let is_aside = |job: &Job| matches!(job.limit, Limit::Budget { is_aside: true, .. });
    Job::current().is_some_and(|job| job.outwards().any(is_aside))
}

/// Fails at once if the innermost budget has no room for this much more `work`, so that a method
/// need not start a step that it cannot finish.
pub(crate) fn ensure_budget_for(work: usize) -> Result<()> {
    match Job::current().as_ref().map(|job| &job.limit) {
        Some(Limit::Budget { budget, spent, .. })
            if spent.load(Relaxed).saturating_add(work) > *budget =>
        {
            Err(Error::spent_budget())
        }
        _ => Ok(()),
    }
}
