//! The work that a thread has done, counted and not timed.
//!
//! Each loop charges what [`cost`](super::cost) says its step takes, in units of about a
//! nanosecond. Methods are chosen by these counts alone. So on one thread a call takes the same
//! path every time, and on any machine.

use std::cell::Cell;

/// A job is polled after this many checkpoints, even if they charge little. A poll takes about 50
/// ns.
const CHECKPOINTS_PER_POLL: u32 = 16;
/// A job is also polled after this much work, which bounds by how much a method can exceed its
/// budget.
const WORK_PER_POLL: usize = 16_000;

/// One thread's counts.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    /// The work up to the last poll, and the work since.
    reported: usize,
    pending: usize,
    /// The checkpoints that are left before the next poll.
    countdown: u32,
}

thread_local! {
    static COUNTS: Cell<Counts> =
        const { Cell::new(Counts { reported: 0, pending: 0, countdown: CHECKPOINTS_PER_POLL }) };
}

#[inline(always)]
fn update<T>(change: impl FnOnce(&mut Counts) -> T) -> T {
    COUNTS.with(|cell| {
        let mut counts = cell.get();
        let result = change(&mut counts);
        cell.set(counts);
        result
    })
}

/// Counts some work, where a function cannot fail. The next checkpoint acts on it.
#[inline]
pub(crate) fn charge(work: usize) {
    update(|counts| counts.pending = counts.pending.saturating_add(work));
}

/// Counts a checkpoint and its work, and says whether a poll is due.
#[inline(always)]
pub(super) fn count_checkpoint(work: usize) -> bool {
    update(|counts| {
        counts.pending = counts.pending.saturating_add(work);
        counts.countdown = counts.countdown.saturating_sub(1);
        counts.countdown == 0 || counts.pending >= WORK_PER_POLL
    })
}

/// Returns the work since the last call, and restarts the countdown to the next poll.
pub(super) fn take_pending() -> usize {
    update(|counts| {
        let pending = std::mem::take(&mut counts.pending);
        counts.reported = counts.reported.wrapping_add(pending);
        counts.countdown = CHECKPOINTS_PER_POLL;
        pending
    })
}

/// Counts work that a helper thread has done for this one. The helper has charged it to the job
/// already.
pub(super) fn credit(work: usize) {
    update(|counts| counts.reported = counts.reported.wrapping_add(work));
}

/// Runs `work` without counting it.
pub(super) fn uncounted<T>(work: impl FnOnce() -> T) -> T {
    let saved = COUNTS.get();
    take_pending();
    let result = work();
    COUNTS.set(saved);
    result
}

/// Measures the work of this thread and its helpers, as a stopwatch measures time.
#[derive(Clone, Copy)]
pub(crate) struct WorkCounter(usize);

impl WorkCounter {
    /// One that was started with the thread.
    pub(crate) const ORIGIN: Self = Self(0);

    pub(crate) fn start() -> Self {
        let counts = COUNTS.get();
        // The total may wrap, which is harmless as only differences are used.
        Self(counts.reported.wrapping_add(counts.pending))
    }

    pub(crate) fn spent(self) -> usize {
        Self::start().0.wrapping_sub(self.0)
    }
}
