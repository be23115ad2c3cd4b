//! Run control: time, memory, threads, cancellation and progress.
//!
//! [`Options::run`] makes a job current on its thread, and [`map`] carries it to the workers.
//! Algorithms only call [`checkpoint`] and [`ensure_fits`], so they take no extra argument.

mod audit;
mod bulk;
mod contest;
pub(crate) mod cost;
mod job;
mod options;
mod parallel;
mod simd;
mod sort;

pub(crate) use audit::Audit;
pub(crate) use bulk::{Bulk, discard};
pub(crate) use contest::{Contest, Pause, Prospect, attempt};
#[cfg(feature = "python")]
pub(crate) use job::ensure_available;
pub(crate) use job::{Meter, checkpoint, checkpoint_after, ensure_fits, foresee, report};
pub use options::{CancelToken, Options, Progress};
pub(crate) use parallel::{
    concatenate, cores, has_helpers, map, map_alongside, map_each, map_ranges, wait,
};
pub(crate) use simd::vectorised;
pub(crate) use sort::sort_by;
