//! The limit on the memory that one result or working structure may take.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::job::{checkpoint, memory_limit};
use crate::error::{Error, Result};
use crate::limits;

/// Requests up to this many bytes are not probed. A system that cannot give that much has failed
/// already.
const ALWAYS_AVAILABLE: usize = 1 << 24;
/// What is kept between calls takes at most the memory limit divided by this, which is 16 MB by
/// default.
const KEPT_SHARE: usize = 64;

/// Fails if a structure of this many bytes is past the memory limit, or the run should stop.
pub(crate) fn ensure_fits(bytes: usize) -> Result<()> {
    let limit = memory_limit().unwrap_or(limits::MEMORY);
    if bytes > limit {
        return Err(Error::limit(format!(
            "the result needs more than the memory limit of {limit} bytes; raise it with \
             inthull.limits(memory=...), --memory or Options::memory"
        )));
    }
    checkpoint()
}

/// Whether a structure of this many bytes may be kept from one call to the next, only to save work.
pub(crate) fn may_keep(bytes: usize) -> bool {
    bytes <= memory_limit().unwrap_or(limits::MEMORY) / KEPT_SHARE
}

/// Fails if the system would refuse this many bytes more. Allocating them would then end the
/// process.
pub(crate) fn ensure_available(bytes: usize) -> Result<()> {
    if bytes > ALWAYS_AVAILABLE {
        let mut probe = Vec::<u8>::new();
        let refused = |_| Error::limit(format!("the system has no room for {bytes} more bytes"));
        probe.try_reserve_exact(bytes).map_err(refused)?;
        // The compiler may leave out an allocation that it sees to be unused.
        std::hint::black_box(&probe);
    }
    Ok(())
}

/// The size so far of a structure that several threads may be building.
#[derive(Default)]
pub(crate) struct Meter(AtomicUsize);

impl Meter {
    /// Counts `bytes` more, and then acts as [`ensure_fits`].
    pub(crate) fn add(&self, bytes: usize) -> Result<()> {
        ensure_fits(self.0.fetch_add(bytes, Relaxed).saturating_add(bytes))
    }
}
