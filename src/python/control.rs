//! Running the core from Python: without the GIL, under the caller's limits, and open to Ctrl-C.

use std::any::Any;
use std::cell::Cell;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use super::{limits, logger};
use crate::error::OrInternal;
use crate::{Error, Options, Result};

/// A loop checks for signals and the timeout once in this many steps, so a short loop never pays
/// for it.
const STEPS_PER_CHECK: usize = 64;

thread_local! {
    /// What a signal handler or a progress callable raised, until the run has unwound.
    static INTERRUPTION: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Ends this thread's run with an exception, at the next look at the signals.
pub(super) fn interrupt_by(error: PyErr) {
    INTERRUPTION.set(Some(error));
}

pub(super) fn interruption() -> PyErr {
    INTERRUPTION.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(()))
}

/// Raises if the caller's time is up, for long loops in Python.
#[pyfunction]
pub(super) fn checkpoint(py: Python<'_>) -> PyResult<()> {
    limits::in_force(py)?.map_or(Ok(()), |options| Ok(options.run(|| Ok(()))?))
}

/// Raises if a structure of this many bytes is past the caller's memory limit.
#[pyfunction]
pub(super) fn ensure_fits(py: Python<'_>, bytes: usize) -> PyResult<()> {
    run(py, || crate::run::ensure_fits(bytes))
}

/// A reading of the work that this thread has counted, for `benches/work.py`.
#[pyfunction]
pub(super) fn work() -> usize {
    crate::run::WorkCounter::ORIGIN.spent()
}

fn options(py: Python<'_>, progress: Option<Py<PyAny>>) -> PyResult<Options> {
    Ok(limits::in_force(py)?.unwrap_or_default().progress(move |figures| {
        let outcome = Python::try_attach(|py| {
            INTERRUPTION.take().map_or(Ok(()), Err)?;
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
    }))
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
    let (mut work, mut result) = (Some(work), None);
    run_erased(py, progress, &mut || {
        result = work.take().map(|work| work()).transpose()?;
        Ok(())
    })?;
    Ok(result.or_internal("a run gave no result")?)
}

/// The part of [`run_reporting`] that is not generic, so that it is compiled only once.
fn run_erased(
    py: Python<'_>,
    progress: Option<Py<PyAny>>,
    work: &mut (dyn FnMut() -> Result<()> + Send),
) -> PyResult<()> {
    let options = options(py, progress)?;
    logger::follow_level(py)?;
    let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| options.run(work))));
    INTERRUPTION.take().map_or(Ok(()), Err)?;
    Ok(outcome.unwrap_or_else(|panic| Err(internal_error(&*panic)))?)
}

/// A panic, such as a debug build's failed assertion, as an error that Python's handlers can catch.
fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    Error::internal(formatted.or(panic.downcast_ref().copied()).unwrap_or("a panic"))
}

/// Keeps a long loop that holds the GIL open to Ctrl-C and to the timeout.
#[inline]
pub(super) fn pause(py: Python<'_>, index: usize) -> PyResult<()> {
    if index % STEPS_PER_CHECK != STEPS_PER_CHECK - 1 {
        return Ok(());
    }
    py.check_signals()?;
    checkpoint(py)
}
