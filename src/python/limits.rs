//! The blocks of `inthull.limits`, kept in a context variable so that each thread and each asyncio
//! task has its own.
//!
//! A block knows the one around it, and whether it has ended. So blocks may end in any order, as in
//! generators, and a task that was started inside one is free of it afterwards.

use std::iter::successors;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::Options;

/// The blocks that are open anywhere. With none, a call is spared the look-up.
static OPEN: AtomicUsize = AtomicUsize::new(0);

struct BlockLimits {
    deadline: Option<Instant>,
    threads: Option<usize>,
    memory: Option<usize>,
    is_open: AtomicBool,
    outer: Option<Arc<BlockLimits>>,
}

#[pyclass(frozen, module = "inthull._core")]
pub(super) struct LimitsBlock(Arc<BlockLimits>);

fn variable(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static VARIABLE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let new = || py.import("contextvars")?.call_method1("ContextVar", ("inthull.limits",));
    Ok(VARIABLE.get_or_try_init(py, || new().map(Bound::unbind))?.bind(py))
}

/// The blocks around the caller that have not ended, from the innermost outwards.
fn open_scopes(py: Python<'_>) -> PyResult<impl Iterator<Item = Arc<BlockLimits>> + use<>> {
    let mut latest = None;
    if OPEN.load(Relaxed) > 0 {
        let found = variable(py)?.call_method1(intern!(py, "get"), (py.None(),))?;
        latest = found.cast::<LimitsBlock>().ok().map(|block| block.get().0.clone());
    }
    Ok(successors(latest, |scope| scope.outer.clone()).filter(|scope| scope.is_open.load(Relaxed)))
}

/// The earliest deadline and the innermost other limits, if the caller is in a block.
pub(super) fn in_force(py: Python<'_>) -> PyResult<Option<Options>> {
    let merged = open_scopes(py)?
        .map(|scope| (scope.deadline, scope.threads, scope.memory))
        .reduce(|inner, outer| {
            (inner.0.into_iter().chain(outer.0).min(), inner.1.or(outer.1), inner.2.or(outer.2))
        });
    Ok(merged.map(|(deadline, threads, memory)| {
        let mut options = Options::new();
        if let Some(deadline) = deadline {
            options = options.timeout(deadline.saturating_duration_since(Instant::now()));
        }
        if let Some(threads) = threads {
            options = options.threads(threads);
        }
        if let Some(memory) = memory {
            options = options.memory(memory);
        }
        options
    }))
}

#[pymethods]
impl LimitsBlock {
    /// Opens a block in the caller's context. Seconds too many for the clock are no limit.
    #[new]
    fn open(
        py: Python<'_>,
        seconds: f64,
        threads: Option<usize>,
        memory: Option<usize>,
    ) -> PyResult<Self> {
        let allowed = Duration::try_from_secs_f64(seconds).ok();
        let deadline = allowed.and_then(|allowed| Instant::now().checked_add(allowed));
        let outer = open_scopes(py)?.next();
        let scope =
            Arc::new(BlockLimits { deadline, threads, memory, is_open: true.into(), outer });
        variable(py)?.call_method1(intern!(py, "set"), (Self(scope.clone()),))?;
        OPEN.fetch_add(1, Relaxed);
        Ok(Self(scope))
    }

    fn close(&self) {
        if self.0.is_open.swap(false, Relaxed) {
            OPEN.fetch_sub(1, Relaxed);
        }
    }
}
