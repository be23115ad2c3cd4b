//! Freeing a large collection has no checkpoints and can take seconds, so it is left to a thread of
//! its own.

use std::ops::{Deref, DerefMut};

/// Up to this many items are freed on the spot. That takes some tens of milliseconds at most, even
/// with long numbers.
const QUICK_TO_FREE: usize = 1 << 13;

/// Frees a collection that has this number of `items`, on another thread if it is large.
pub(crate) fn discard(collection: impl Send + 'static, items: usize) {
    if items > QUICK_TO_FREE {
        drop_on_new_thread(Box::new(collection));
    }
}

fn drop_on_new_thread(collection: Box<dyn Send>) {
    // If no thread can be started, the closure is dropped, which frees the collection here.
    let _ = std::thread::Builder::new().spawn(move || drop(collection));
}

/// A vector that may grow to millions of items which own heap memory. Dropping it does not block
/// the caller.
pub(crate) struct Bulk<T: Send + 'static>(pub(crate) Vec<T>);

impl<T: Send> Drop for Bulk<T> {
    fn drop(&mut self) {
        let items = self.len();
        discard(std::mem::take(&mut self.0), items);
    }
}

impl<T: Send> Deref for Bulk<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Send> DerefMut for Bulk<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
