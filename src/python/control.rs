//! Running the core from Python: without the GIL, under the thread's limits, and open to Ctrl-C.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::{Options, Result};

/// What `inthull.limits` has set: the seconds that were allowed and when that was, the threads, and
/// the bytes.
type Limits = (Option<(Duration, Instant)>, Option<usize>, Option<usize>);

thread_local! {
    static LIMITS: Cell<Limits> = const { Cell::new((None, None, None)) };
    /// What a signal handler or a progress callable raised, until the run has unwound.
    static INTERRUPTION: Cell<Option<PyErr>> = const { Cell::new(None) };
}

pub(super) fn interruption() -> PyErr {
    INTERRUPTION.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(()))
}

/// Sets this thread's seconds left, threads and bytes, and returns what they were.
#[pyfunction]
pub(super) fn swap_limits(
    seconds: Option<f64>,
    threads: Option<usize>,
    memory: Option<usize>,
) -> (Option<f64>, Option<usize>, Option<usize>) {
    let allowed = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
    let (time, threads, memory) =
        LIMITS.replace((allowed.map(|a| (a, Instant::now())), threads, memory));
    (
        time.map(|(allowed, since)| allowed.saturating_sub(since.elapsed()).as_secs_f64()),
        threads,
        memory,
    )
}

/// Raises if the thread's time is up, for long loops in Python.
#[pyfunction]
pub(super) fn checkpoint() -> PyResult<()> {
    Ok(options(None).run(|| Ok(()))?)
}

fn options(progress: Option<Py<PyAny>>) -> Options {
    let mut options = Options::new().progress(move |figures| {
        let outcome = Python::try_attach(|py| {
            py.check_signals()?;
            let arguments = (figures.vertices, figures.confirmed, figures.open);
            progress.as_ref().map_or(Ok(()), |callable| callable.call1(py, arguments).map(drop))
        });
        match outcome {
            Some(Ok(())) => ControlFlow::Continue(()),
            stopped => {
                INTERRUPTION.set(stopped.and_then(Result::err));
                ControlFlow::Break(())
            }
        }
    });
    let (time, threads, memory) = LIMITS.get();
    if let Some((allowed, since)) = time {
        options = options.timeout(allowed.saturating_sub(since.elapsed()));
    }
    if let Some(threads) = threads {
        options = options.threads(threads);
    }
    if let Some(memory) = memory {
        options = options.memory(memory);
    }
    options
}

/// Runs `work` with the GIL released.
pub(super) fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    run_reporting(py, None, work)
}

/// As [`run`], and calls `progress` with the figures now and then.
pub(super) fn run_reporting<T: Send>(
    py: Python<'_>,
    progress: Option<Py<PyAny>>,
    work: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    let options = options(progress);
    Ok(py.detach(|| options.run(work))?)
}

/// Keeps a long loop that holds the GIL open to Ctrl-C and to the timeout.
#[inline]
pub(super) fn pause(py: Python<'_>, index: usize) -> PyResult<()> {
    if index % 64 != 63 {
        return Ok(());
    }
    py.check_signals()?;
    if LIMITS.get().0.is_some() { checkpoint() } else { Ok(()) }
}
