//! The job that is current on a thread, and the checks that algorithms make against it.

use std::cell::{Cell, RefCell};
use std::iter::successors;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use super::options::{Options, Progress};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// Checkpoints between two looks at the clock.
const STRIDE: u8 = 16;
const REPORT_EVERY_MS: u64 = 50;

thread_local! {
    static CURRENT: RefCell<Option<Arc<Job>>> = const { RefCell::new(None) };
    static COUNTDOWN: Cell<u8> = const { Cell::new(STRIDE) };
}

pub(super) struct Job {
    options: Options,
    outer: Option<Arc<Job>>,
    started: Instant,
    /// The address of a thread-local of the thread that started the job, which names that thread.
    owner: usize,
    /// Whether the timeout is only an allowance from [`within`].
    is_trial: bool,
    /// Whether the job is an audit's, from [`set_aside`].
    is_aside: bool,
    /// The nanoseconds of such jobs inside a trial, which do not count against its allowance.
    excused: AtomicU64,
    stopped: AtomicBool,
    next_report_ms: AtomicU64,
    figures: [AtomicUsize; 3],
    /// Helper threads that the job may still take.
    spare_threads: AtomicUsize,
}

fn this_thread() -> usize {
    COUNTDOWN.with(|cell| std::ptr::from_ref(cell).addr())
}

impl Job {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            outer: Self::current(),
            started: Instant::now(),
            owner: this_thread(),
            is_trial: false,
            is_aside: false,
            excused: 0.into(),
            stopped: false.into(),
            next_report_ms: REPORT_EVERY_MS.into(),
            figures: Default::default(),
            spare_threads: options.threads.unwrap_or(0).saturating_sub(1).into(),
        }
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

    fn outwards(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |job| job.outer.as_deref())
    }

    /// The count of helpers that may still be taken, if the caller limited the threads.
    pub(super) fn spare_threads(&self) -> Option<&AtomicUsize> {
        self.outwards().find(|job| job.options.threads.is_some()).map(|job| &job.spare_threads)
    }

    fn check(&self, now: Instant) -> Result<()> {
        let elapsed = now.saturating_duration_since(self.started);
        let charged = elapsed.saturating_sub(Duration::from_nanos(self.excused.load(Relaxed)));
        if self.options.timeout.is_some_and(|timeout| charged >= timeout) {
            return Err(Error::new(
                ErrorKind::TimeLimit,
                "the timeout ran out before the answer was found; allow more time",
            ));
        }
        if let Some(observer) = &self.options.observer
            && elapsed >= Duration::from_millis(self.next_report_ms.load(Relaxed))
            && self.owner == this_thread()
            && !self.stopped.load(Relaxed)
        {
            // The observer may itself call this crate, and must not be called again from there.
            self.next_report_ms.store(u64::MAX, Relaxed);
            let [vertices, confirmed, open] = self.figures.each_ref().map(|x| x.load(Relaxed));
            self.stopped
                .store(observer(Progress { vertices, confirmed, open }).is_break(), Relaxed);
            let done_ms = self.started.elapsed().as_millis() as u64;
            self.next_report_ms.store(done_ms + REPORT_EVERY_MS, Relaxed);
        }
        let cancelled = self.options.cancel.as_ref().is_some_and(|token| token.is_cancelled());
        if cancelled || self.stopped.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"));
        }
        Ok(())
    }
}

/// Fails if the run should stop. Call it every few milliseconds at least: it costs about 3 ns.
#[inline]
pub(crate) fn checkpoint() -> Result<()> {
    let due = COUNTDOWN.with(|left| {
        left.set(left.get().checked_sub(1).unwrap_or(STRIDE));
        left.get() == 0
    });
    if due { poll() } else { Ok(()) }
}

/// A checkpoint for a step over this many items, which may take milliseconds by itself.
#[inline]
pub(crate) fn checkpoint_after(items: usize) -> Result<()> {
    if items > 1 << 12 { poll() } else { checkpoint() }
}

/// Fails if the run should stop, looking at the clock now.
#[cold]
pub(super) fn poll() -> Result<()> {
    let Some(job) = Job::current() else {
        return Ok(());
    };
    let now = Instant::now();
    job.outwards().try_for_each(|job| job.check(now))
}

fn trial(nanoseconds: f64) -> Job {
    let options = Options::new().timeout(Duration::from_nanos(nanoseconds as u64));
    Job { is_trial: true, ..Job::new(&options) }
}

fn unless_cut_off<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::TimeLimit => poll().map(|()| None),
        result => result.map(Some),
    }
}

/// The result of `work`, or `None` if it needs more than `allowance`.
pub(super) fn within<T>(allowance: f64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    unless_cut_off(Arc::new(trial(allowance)).enter(work))
}

/// As [`within`], for work that the trials around it do not pay for.
pub(super) fn set_aside<T>(allowance: f64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    let job = Arc::new(Job { is_aside: true, ..trial(allowance) });
    let trials = || job.outwards().skip(1).filter(|outer| outer.is_trial);
    // They are excused the whole allowance beforehand, and then charged what was not used of it.
    let advance = (2.0 * allowance) as u64;
    trials().for_each(|outer| _ = outer.excused.fetch_add(advance, Relaxed));
    let result = job.clone().enter(work);
    let unused = advance.saturating_sub(job.started.elapsed().as_nanos() as u64);
    trials().for_each(|outer| _ = outer.excused.fetch_sub(unused, Relaxed));
    unless_cut_off(result)
}

/// Whether the caller is inside [`set_aside`].
pub(super) fn is_aside() -> bool {
    Job::current().is_some_and(|job| job.outwards().any(|job| job.is_aside))
}

/// Gives up a trial under [`within`] early if it cannot afford `nanoseconds` more.
pub(crate) fn foresee(nanoseconds: usize) -> Result<()> {
    let end = Instant::now().checked_add(Duration::from_nanos(nanoseconds as u64));
    Job::current().filter(|job| job.is_trial).zip(end).map_or(Ok(()), |(job, end)| job.check(end))
}

/// Publishes the figures for progress observers.
pub(crate) fn report(vertices: usize, confirmed: usize, open: usize) {
    CURRENT.with_borrow(|current| {
        for job in current.iter().flat_map(|job| job.outwards()) {
            for (slot, figure) in job.figures.iter().zip([vertices, confirmed, open]) {
                slot.store(figure, Relaxed);
            }
        }
    });
}

/// Fails if a structure of this many bytes is past the memory limit, or the run should stop.
pub(crate) fn ensure_fits(bytes: usize) -> Result<()> {
    let set = CURRENT.with_borrow(|job| job.as_ref()?.outwards().find_map(|j| j.options.memory));
    let limit = set.unwrap_or(limits::MEMORY);
    if bytes > limit {
        return Err(Error::limit(format!(
            "the result needs more than the memory limit of {limit} bytes; raise it with \
             inthull.limits(memory=...), --memory or Options::memory"
        )));
    }
    checkpoint()
}

/// Fails if the system would refuse this many bytes more. Allocating them would then end the process.
#[cfg(feature = "python")]
pub(crate) fn ensure_available(bytes: usize) -> Result<()> {
    let mut probe = Vec::<u8>::new();
    let refused = |_| Error::limit(format!("the system has no room for {bytes} more bytes"));
    probe.try_reserve_exact(bytes).map_err(refused)?;
    // The compiler may leave out an allocation that it sees to be unused.
    std::hint::black_box(&probe);
    Ok(())
}

/// The running size of a structure, which several threads may build.
#[derive(Default)]
pub(crate) struct Meter(AtomicUsize);

impl Meter {
    /// Counts `bytes` more, and then acts as [`ensure_fits`].
    pub(crate) fn add(&self, bytes: usize) -> Result<()> {
        ensure_fits(self.0.fetch_add(bytes, Relaxed).saturating_add(bytes))
    }
}
