//! A value that is computed on first use.

use std::sync::OnceLock;

use crate::error::Result;

/// The value is computed outside the cell. So an interrupted attempt leaves the cell empty, and no
/// thread or forked child ever waits for another. The value is boxed, as most cells are never
/// filled.
#[derive(Clone)]
pub(crate) struct Memo<T>(OnceLock<Box<T>>);

impl<T> Memo<T> {
    pub(crate) const fn new() -> Self {
        Self(OnceLock::new())
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.0.get().map(Box::as_ref)
    }

    /// Keeps `value`, unless another thread has been quicker with an equal one.
    pub(crate) fn fill(&self, value: T) -> &T {
        let boxed = Box::new(value);
        self.0.get_or_init(|| boxed)
    }

    /// The value, which `compute` gives if there is none yet.
    pub(crate) fn get_or_try(&self, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
        match self.get() {
            Some(known) => Ok(known),
            None => Ok(self.fill(compute()?)),
        }
    }
}
