//! A value that is computed on first use.

use std::sync::OnceLock;

/// The value is computed outside the cell. So an interrupted attempt leaves it empty, and no thread
/// or forked child ever waits for another. It is boxed, as most cells are never filled.
pub(super) struct Memo<T>(OnceLock<Box<T>>);

impl<T> Memo<T> {
    pub(super) const fn new() -> Self {
        Self(OnceLock::new())
    }

    pub(super) fn get(&self) -> Option<&T> {
        self.0.get().map(Box::as_ref)
    }

    /// Keeps `value`, unless another thread has been quicker with an equal one.
    pub(super) fn fill(&self, value: T) -> &T {
        let boxed = Box::new(value);
        self.0.get_or_init(|| boxed)
    }
}
