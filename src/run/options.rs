//! What a caller can set about a run.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub(super) type Observer = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// Limits and hooks that apply to every operation called inside [`Options::run`].
///
/// ```
/// use std::time::Duration;
/// use inthull::{Options, PolyhedralSet};
///
/// let set: PolyhedralSet = "x >= 0, y >= 0, z >= 0, 2x + 3y + 5z <= 10".parse()?;
/// let options = Options::new().threads(1).timeout(Duration::from_secs(60));
/// let hull = options.run(|| set.integer_hull())?;
/// assert_eq!(hull.vertices()?.len(), 5);
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) threads: Option<usize>,
    pub(super) timeout: Option<Duration>,
    pub(super) memory: Option<usize>,
    pub(super) cancel: Option<CancelToken>,
    pub(super) observer: Option<Arc<Observer>>,
}

impl Options {
    /// All cores, no time limit, and 1 GiB for any one result.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses at most this many threads, the caller's included. Results do not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Fails with [`TimeLimit`](crate::ErrorKind::TimeLimit) once the run has taken this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Fails with [`Limit`](crate::ErrorKind::Limit) when a result or a working structure grows
    /// past about this many bytes.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Fails with [`Cancelled`](crate::ErrorKind::Cancelled) once `token` is cancelled.
    pub fn cancel_on(self, token: &CancelToken) -> Self {
        Self { cancel: Some(token.clone()), ..self }
    }

    /// Calls `observer` on the calling thread about every 50 ms. `Break` cancels the run.
    pub fn progress(
        self,
        observer: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("threads", &self.threads)
            .field("timeout", &self.timeout)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}

/// Stops runs from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that was given this token, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far an integer hull has come. In a batch the figures are those of the set that has the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Vertices found so far. From inside, a few may turn out to lie within a face.
    pub vertices: usize,
    /// Facets found so far. Neither figure ever falls.
    pub confirmed: usize,
    /// What is still to be examined: points, or facets or vertices of a polyhedron on the way.
    pub open: usize,
}
