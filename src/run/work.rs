//! The work that a thread has done, counted and not timed.
//!
//! Each loop charges what [`cost`](super::cost) says its step takes, in units of about a nanosecond. Methods
//! are chosen by these counts alone. So on one thread a call takes the same path every time, and on any machine.

use std::cell::Cell;

/// A job is polled after this many checkpoints, even if they charge little. A poll takes some 50 ns.
const CHECKPOINTS_PER_POLL: u32 = 16;
/// It is also polled after this much work, which bounds by how much a trial overruns its allowance.
const WORK_PER_POLL: usize = 16_000;

/// One thread's counts.
#[derive(Clone, Copy)]
pub(super) struct Ledger {
    /// The work up to the last poll, and the work since.
    reported: usize,
    pending: usize,
    /// The checkpoints that are left before the next poll.
    countdown: u32,
}

thread_local! {
    static LEDGER: Cell<Ledger> =
        const { Cell::new(Ledger { reported: 0, pending: 0, countdown: CHECKPOINTS_PER_POLL }) };
}

#[inline(always)]
fn update<T>(change: impl FnOnce(&mut Ledger) -> T) -> T {
    LEDGER.with(|cell| {
        let mut ledger = cell.get();
        let result = change(&mut ledger);
        cell.set(ledger);
        result
    })
}

/// Counts some work, where a function cannot fail. The next checkpoint acts on it.
#[inline]
pub(crate) fn charge(work: usize) {
    update(|ledger| ledger.pending = ledger.pending.saturating_add(work));
}

/// Counts a checkpoint and its work, and says whether a poll is due.
#[inline(always)]
pub(super) fn count_checkpoint(work: usize) -> bool {
    update(|ledger| {
        ledger.pending = ledger.pending.saturating_add(work);
        ledger.countdown = ledger.countdown.saturating_sub(1);
        ledger.countdown == 0 || ledger.pending >= WORK_PER_POLL
    })
}

/// The work since the last call of this, after which the next poll is a whole period away.
pub(super) fn take_pending() -> usize {
    update(|ledger| {
        let pending = std::mem::take(&mut ledger.pending);
        ledger.reported = ledger.reported.wrapping_add(pending);
        ledger.countdown = CHECKPOINTS_PER_POLL;
        pending
    })
}

/// Adds work that a helper has done for this thread, and has reported to the job itself.
pub(super) fn credit(work: usize) {
    update(|ledger| ledger.reported = ledger.reported.wrapping_add(work));
}

/// Runs `work` on fresh counts, and then forgets those.
pub(super) fn off_the_record<T>(work: impl FnOnce() -> T) -> T {
    let saved = LEDGER.get();
    take_pending();
    let result = work();
    LEDGER.set(saved);
    result
}

/// Measures the work of this thread and its helpers, as a stopwatch measures time.
#[derive(Clone, Copy)]
pub(crate) struct WorkCounter(usize);

impl WorkCounter {
    /// One that was started with the thread.
    #[cfg(feature = "python")]
    pub(crate) const ORIGIN: Self = Self(0);

    pub(crate) fn start() -> Self {
        let ledger = LEDGER.get();
        // The total is a reading on a dial, of which only differences are used.
        Self(ledger.reported.wrapping_add(ledger.pending))
    }

    pub(crate) fn spent(self) -> usize {
        Self::start().0.wrapping_sub(self.0)
    }
}
