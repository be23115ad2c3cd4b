//! The job that is current on a thread, and the checkpoints at which algorithms ask whether to
//! stop.
//!
//! Jobs nest. Each is either a call of [`Options::run`] or a budget of work, and a checkpoint obeys
//! all the jobs around it.

use std::cell::RefCell;
use std::iter::successors;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use super::options::{Options, Progress};
use super::{cost, work};
use crate::error::{Error, ErrorKind, Result};

/// The observer is called this often, so that a progress line looks live and Ctrl-C feels
/// immediate.
const REPORT_EVERY_MS: u64 = 50;

thread_local! {
    static CURRENT: RefCell<Option<Arc<Job>>> = const { RefCell::new(None) };
}

/// What limits a job.
pub(super) enum Limit {
    /// A caller's options.
    Run(Run),
    /// A [budget](super::budget) of counted work.
    Budget {
        budget: usize,
        spent: AtomicUsize,
        /// Whether its work is kept out of the budgets around it, as an audit's is.
        is_aside: bool,
    },
}

/// The state of one call of [`Options::run`].
pub(super) struct Run {
    pub(super) options: Options,
    started: Instant,
    /// The thread that started the run, which alone calls the observer.
    owner: usize,
    is_stopped: AtomicBool,
    next_report_ms: AtomicU64,
    /// The fields of [`Progress`].
    figures: [AtomicUsize; 3],
    /// Whether only [`report_exclusively`] may set the figures.
    is_exclusive: AtomicBool,
    /// Helper threads that the run may still take.
    spare_threads: AtomicUsize,
}

pub(super) struct Job {
    pub(super) limit: Limit,
    outer: Option<Arc<Job>>,
}

/// A number that identifies this thread: the address of one of its thread-locals.
fn this_thread() -> usize {
    CURRENT.with(|cell| std::ptr::from_ref(cell).addr())
}

impl Options {
    /// Runs `work` under these options. Runs nest, and an outer timeout or token still applies.
    pub fn run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let run = Run {
            options: self.clone(),
            started: Instant::now(),
            owner: this_thread(),
            is_stopped: false.into(),
            next_report_ms: REPORT_EVERY_MS.into(),
            figures: Default::default(),
            is_exclusive: false.into(),
            spare_threads: self.threads.unwrap_or(0).saturating_sub(1).into(),
        };
        Job::new(Limit::Run(run)).enter(|| {
            if self.cancel.is_some() || self.timeout.is_some() {
                poll()?;
            }
            work()
        })
    }
}

impl Run {
    fn check(&self) -> Result<()> {
        let elapsed = self.started.elapsed();
        if self.options.timeout.is_some_and(|timeout| elapsed >= timeout) {
            return Err(Error::new(
                ErrorKind::TimeLimit,
                "the timeout ran out before the answer was found; allow more time",
            ));
        }
        if elapsed >= Duration::from_millis(self.next_report_ms.load(Relaxed)) {
            self.call_observer();
        }
        let is_cancelled = self.options.cancel.as_ref().is_some_and(|token| token.is_cancelled());
        if is_cancelled || self.is_stopped.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"));
        }
        Ok(())
    }

    fn call_observer(&self) {
        if let Some(observer) = &self.options.observer
            && self.owner == this_thread()
            && !self.is_stopped.load(Relaxed)
        {
            // The observer may itself call this crate, and must not be called again from there.
            self.next_report_ms.store(u64::MAX, Relaxed);
            let [vertices, confirmed, open] = self.figures.each_ref().map(|x| x.load(Relaxed));
            let verdict = work::uncounted(|| observer(Progress { vertices, confirmed, open }));
            self.is_stopped.store(verdict.is_break(), Relaxed);
            let done_ms = self.started.elapsed().as_millis() as u64;
            self.next_report_ms.store(done_ms + REPORT_EVERY_MS, Relaxed);
        }
    }
}

impl Job {
    /// A job inside the current one.
    pub(super) fn new(limit: Limit) -> Arc<Self> {
        Arc::new(Self { limit, outer: Self::current() })
    }

    /// A job that ignores the limits of the current one.
    pub(super) fn detached(limit: Limit) -> Arc<Self> {
        Arc::new(Self { limit, outer: None })
    }

    pub(super) fn current() -> Option<Arc<Self>> {
        CURRENT.with_borrow(Clone::clone)
    }

    /// Runs `work` with this job as the thread's current one.
    pub(super) fn enter<T>(self: Arc<Self>, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Arc<Job>>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.take());
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self)));
        work()
    }

    pub(super) fn outwards(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |job| job.outer.as_deref())
    }

    /// The runs that the job is in, from the innermost outwards.
    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.outwards().filter_map(|job| match &job.limit {
            Limit::Run(run) => Some(run),
            Limit::Budget { .. } => None,
        })
    }

    /// The count of helpers that may still be taken, if the caller limited the threads.
    pub(super) fn spare_threads(&self) -> Option<&AtomicUsize> {
        self.runs().find(|run| run.options.threads.is_some()).map(|run| &run.spare_threads)
    }

    /// Charges `work` to the budgets around the job, and says whether one of them is exceeded.
    fn pay(&self, work: usize) -> bool {
        let mut is_exceeded = false;
        for job in self.outwards() {
            if let Limit::Budget { budget, spent, is_aside } = &job.limit {
                is_exceeded |= spent.fetch_add(work, Relaxed).saturating_add(work) > *budget;
                if *is_aside {
                    break;
                }
            }
        }
        is_exceeded
    }
}

/// Charges the work that the thread has counted since its last poll to its job.
pub(super) fn charge_pending() {
    let work = work::take_pending();
    CURRENT.with_borrow(|job| job.as_ref().map(|job| job.pay(work)));
}

/// Fails if the run should stop. Unlike a checkpoint, it always looks at the clock and the budgets.
#[cold]
pub(crate) fn poll() -> Result<()> {
    let work = work::take_pending();
    let Some(job) = Job::current() else {
        return Ok(());
    };
    let is_exceeded = job.pay(work);
    job.runs().try_for_each(Run::check)?;
    if is_exceeded { Err(Error::spent_budget()) } else { Ok(()) }
}

/// Counts the `work` of a step, and fails if the run should stop. Call it, or [`checkpoint`], every
/// few milliseconds at least: it takes about 3 ns.
#[inline]
pub(crate) fn spend(work: usize) -> Result<()> {
    if work::count_checkpoint(work) { poll() } else { Ok(()) }
}

/// As [`spend`], for a short step.
#[inline]
pub(crate) fn checkpoint() -> Result<()> {
    spend(cost::STEP)
}

/// Publishes the figures for progress observers. The first two figures never fall, so they must
/// count vertices and facets of the answer, and not of an intermediate polyhedron.
pub(crate) fn report(vertices: usize, confirmed: usize, open: usize) {
    publish(false, vertices, confirmed, open);
}

/// As [`report`], for use inside [`with_exclusive_reports`].
pub(crate) fn report_exclusively(vertices: usize, confirmed: usize, open: usize) {
    publish(true, vertices, confirmed, open);
}

fn publish(is_exclusive: bool, vertices: usize, confirmed: usize, open: usize) {
    for_each_run(|run| {
        if run.is_exclusive.load(Relaxed) == is_exclusive {
            run.figures[0].fetch_max(vertices, Relaxed);
            run.figures[1].fetch_max(confirmed, Relaxed);
            run.figures[2].store(open, Relaxed);
        }
    });
}

fn for_each_run(act: impl FnMut(&Run)) {
    CURRENT.with_borrow(|current| current.iter().flat_map(|job| job.runs()).for_each(act));
}

/// Runs `work` with [`report`] switched off. That lets it report a count of its own, which the
/// conversions inside it do not overwrite.
pub(crate) fn with_exclusive_reports<T>(work: impl FnOnce() -> T) -> T {
    for_each_run(|run| run.is_exclusive.store(true, Relaxed));
    let result = work();
    for_each_run(|run| run.is_exclusive.store(false, Relaxed));
    result
}

/// The memory limit that the innermost caller has set, if any has.
#[inline]
pub(super) fn memory_limit() -> Option<usize> {
    CURRENT.with_borrow(|job| job.as_ref()?.runs().find_map(|run| run.options.memory))
}

/// Whether any caller has set a timeout.
pub(crate) fn has_timeout() -> bool {
    CURRENT.with_borrow(|job| {
        job.iter().flat_map(|job| job.runs()).any(|run| run.options.timeout.is_some())
    })
}
