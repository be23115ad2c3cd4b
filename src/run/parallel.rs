//! Spreading tasks over the calling thread and a private rayon pool.
//!
//! The caller always works too. So a small job pays for no thread hop, and the one thread that can
//! see signals keeps reaching checkpoints. It takes only helpers that are idle, so it never queues
//! behind another caller's long job.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::cost::{LONGEST_RANGE, SHORTEST_RANGE, WORTH_SHARING, WORTH_WAKING};
use super::job::{self, Job, checkpoint};
use super::work::{self, WorkCounter};
use crate::error::Result;

/// How long the caller polls for its helpers before it sleeps: about what waking up would cost.
const SPIN: Duration = Duration::from_micros(200);
/// How long a helper stays awake after its work. The steps of a conversion follow each other within
/// this time, and many are shorter than waking a thread takes.
const LINGER: Duration = Duration::from_micros(400);
/// A step is cut into about this many ranges, so that the threads end at about the same time.
const RANGES: usize = 32;

/// The number of calls for helpers so far. A helper that is staying awake watches it for the next
/// call.
static CALLS: AtomicUsize = AtomicUsize::new(0);
/// The work that has been offered for sharing since the helpers last went to sleep.
static OFFERED: AtomicUsize = AtomicUsize::new(0);

/// A forked child inherits a pool without its threads. So the pools form a list, one for each
/// process in the line of descent. Once built, it is read without a lock that a fork could catch.
struct Pool {
    process: u32,
    workers: Option<ThreadPool>,
    idle: AtomicUsize,
    in_child: OnceLock<Box<Pool>>,
}

impl Pool {
    fn get() -> &'static Self {
        static FIRST: OnceLock<Box<Pool>> = OnceLock::new();
        let process = std::process::id();
        let mut slot = &FIRST;
        loop {
            match slot.get() {
                Some(pool) if pool.process == process => return pool,
                Some(pool) => slot = &pool.in_child,
                // The pool is built outside the cell, so a fork is very unlikely to find the cell
                // locked.
                None => drop(slot.set(Box::new(Self::new(process)))),
            }
        }
    }

    fn new(process: u32) -> Self {
        let helpers = std::thread::available_parallelism().map_or(0, |cores| cores.get() - 1);
        let builder = ThreadPoolBuilder::new().thread_name(|i| format!("inthull-{i}"));
        let workers = (helpers > 0).then(|| builder.num_threads(helpers).build().ok()).flatten();
        let idle = workers.as_ref().map_or(0, |_| helpers).into();
        Self { process, workers, idle, in_child: OnceLock::new() }
    }
}

/// One unit taken from a counter, and given back on drop.
struct Permit<'a>(&'a AtomicUsize);

impl<'a> Permit<'a> {
    fn take(counter: &'a AtomicUsize) -> Option<Self> {
        counter.fetch_update(Relaxed, Relaxed, |n| n.checked_sub(1)).ok().map(|_| Self(counter))
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.0.fetch_add(1, Relaxed);
    }
}

/// Whether [`map`] would now find a second thread for `cost` units of work.
pub(crate) fn has_helpers(cost: usize) -> bool {
    cost >= WORTH_WAKING && is_helper_free()
}

fn is_helper_free() -> bool {
    let forbidden = |job: Arc<Job>| job.spare_threads().is_some_and(|n| n.load(Relaxed) == 0);
    !Job::current().is_some_and(forbidden) && Pool::get().idle.load(Relaxed) > 0
}

/// Whether to call helpers for a step of this `cost`. One short step is not worth waking a helper
/// for, but a series of them is, and then keeps the helper awake.
fn is_worth_calling(cost: usize) -> bool {
    cost >= WORTH_SHARING
        && is_helper_free()
        && OFFERED.fetch_add(cost.min(WORTH_WAKING), Relaxed).saturating_add(cost) >= WORTH_WAKING
}

/// The threads that [`map`] may use at most.
pub(crate) fn cores() -> usize {
    Pool::get().workers.as_ref().map_or(1, |workers| workers.current_num_threads() + 1)
}

/// Waits a moment for another thread. `idle` counts the calls so far, and later waits are longer.
/// Unlike blocking on a lock, this notices timeouts and cancellation.
pub(crate) fn wait(idle: &mut usize) -> Result<()> {
    *idle += 1;
    match *idle {
        ..64 => std::hint::spin_loop(),
        64..512 => std::thread::yield_now(),
        _ => std::thread::sleep(Duration::from_micros(50)),
    }
    job::spend(0)
}

/// The results of `task(0..count)`, in order, or the error of the first that failed.
///
/// `cost` is a rough guess at the work that all the tasks take together.
pub(crate) fn map<T: Send>(
    count: usize,
    cost: usize,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    map_alongside(count, cost, &task, &mut || ())
}

/// As [`map`], but the calling thread first runs `side_task` while the helpers start.
pub(crate) fn map_alongside<T: Send>(
    count: usize,
    cost: usize,
    task: &(dyn Fn(usize) -> Result<T> + Sync),
    side_task: &mut dyn FnMut(),
) -> Result<Vec<T>> {
    let checked = |index| checkpoint().and_then(|()| task(index));
    if count > 1
        && is_worth_calling(cost)
        && let pool = Pool::get()
        && let Some(workers) = &pool.workers
    {
        let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
        let fill = |index: usize| lock(&slots[index]).insert(checked(index)).is_ok();
        share(workers, &pool.idle, count, &fill, side_task);

        // Only the tasks after a failed one can have been skipped.
        let results = slots.iter().map_while(|slot| lock(slot).take()).collect::<Result<_>>()?;
        return job::poll().map(|()| results);
    }
    side_task();
    (0..count).map(checked).collect()
}

/// As [`map`], over consecutive ranges that cover `0..count` items of `cost_each` units.
pub(crate) fn map_ranges<T: Send>(
    count: usize,
    cost_each: usize,
    task: impl Fn(Range<usize>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let cost = count.saturating_mul(cost_each);
    if cost < WORTH_SHARING {
        return Ok(vec![task(0..count)?]);
    }
    let length = (cost / RANGES).clamp(SHORTEST_RANGE, LONGEST_RANGE).div_ceil(cost_each);
    map(count.div_ceil(length), cost, |i| task(i * length..count.min((i + 1) * length)))
}

/// Keeps a helper awake until the next call for helpers, or for [`LINGER`].
fn linger(call: usize) {
    let start = Instant::now();
    while CALLS.load(Relaxed) == call && start.elapsed() < LINGER {
        std::thread::yield_now();
    }
    if CALLS.load(Relaxed) == call {
        OFFERED.store(0, Relaxed);
    }
}

/// Runs the tasks on this thread and on as many idle `workers` as the job allows. A task returns
/// whether it succeeded. This function is not generic, so that it is compiled only once.
fn share(
    workers: &ThreadPool,
    idle: &AtomicUsize,
    count: usize,
    task: &(dyn Fn(usize) -> bool + Sync),
    side_task: &mut dyn FnMut(),
) {
    let next = AtomicUsize::new(0);

    // Each thread takes the next index until none is left. An error stops all of them.
    let drain = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        if !indices.take_while(|&index| index < count).all(task) {
            next.store(count, Relaxed);
        }
    };
    let current = Job::current();
    let allowed = current.as_ref().and_then(|job| job.spare_threads());
    let (sender, receiver) = mpsc::channel();
    let call = CALLS.fetch_add(1, Relaxed).wrapping_add(1);

    // Start the helpers, work alongside them, and then wait for them and count their work.
    workers.in_place_scope(|scope| {
        for _ in 1..count {
            let thread_permit = allowed.map(Permit::take);
            let (None | Some(Some(_)), Some(helper)) = (&thread_permit, Permit::take(idle)) else {
                break;
            };
            let sender = sender.clone();
            let current = current.clone();
            let drain = &drain;
            scope.spawn(move |_| {
                let work = WorkCounter::start();
                let help = || {
                    drain();
                    job::charge_pending();
                };
                current.map_or_else(help, |job| job.enter(help));
                drop((thread_permit, helper));
                // The receiver outlives the scope, so this cannot fail.
                let _ = sender.send(work.spent());
                workers.spawn(move || linger(call));
            });
        }
        drop(sender);
        side_task();
        drain();
        let finished = Instant::now();
        loop {
            // A helper's last task is mostly shorter than going to sleep and waking up.
            let wait =
                if finished.elapsed() < SPIN { Duration::ZERO } else { Duration::from_millis(10) };
            match receiver.recv_timeout(wait) {
                Ok(work) => work::credit(work),
                // Polling lets the observer run, and so lets Python see Ctrl-C. The helpers learn
                // of a stop at their own checkpoints, and the caller's last poll reports it.
                Err(RecvTimeoutError::Timeout) => drop(job::poll()),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
}

/// The results of [`map_ranges`] as one list.
pub(crate) fn concatenate<T>(parts: Vec<Vec<T>>) -> Vec<T> {
    let total: usize = parts.iter().map(Vec::len).sum();
    let mut parts = parts.into_iter();
    let mut all = parts.next().unwrap_or_default();
    all.reserve_exact(total - all.len());
    parts.for_each(|mut part| all.append(&mut part));
    all
}

/// As [`map`], for many tasks of only `cost_each` units, which are handed out in ranges.
pub(crate) fn map_each<T: Send>(
    count: usize,
    cost_each: usize,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let in_range = |range: Range<usize>| {
        let mut results = Vec::with_capacity(range.len());
        for index in range {
            results.push(task(index)?);
        }
        Ok(results)
    };
    map_ranges(count, cost_each, in_range).map(concatenate)
}

/// Locks a mutex, even if it is poisoned. A thread that panics fails its whole run anyway.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
