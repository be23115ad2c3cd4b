//! Run control: time, memory, threads, cancellation and progress, and contests between methods.
//!
//! [`Options::run`] makes a job current on its thread, and [`map`] carries it to the workers.
//! Algorithms only call [`spend`], [`checkpoint`] and [`ensure_fits`], so they take no extra argument.

mod audit;
mod bulk;
mod contest;
pub(crate) mod cost;
mod file;
mod job;
mod memo;
mod memory;
mod options;
mod parallel;
mod race;
mod simd;
mod sort;
mod trial;
mod work;

pub(crate) use audit::Audit;
pub(crate) use bulk::{Bulk, discard};
pub(crate) use contest::{Contest, Pause, Prospect, log_uncontested};
pub(crate) use file::replace_file;
pub(crate) use job::{
    checkpoint, has_timeout, poll, report, report_exclusively, spend, with_exclusive_reports,
};
pub(crate) use memo::Memo;
pub(crate) use memory::{Meter, ensure_available, ensure_fits};
pub use options::{CancelToken, Options, Progress};
pub(crate) use parallel::{
    concatenate, cores, has_helpers, lock, map, map_alongside, map_each, map_ranges, wait,
};
pub(crate) use race::{Race, Turn, claim};
pub(crate) use simd::vectorised;
pub(crate) use sort::sort_by;
pub(crate) use trial::{attempt, foresee, in_overtime, within};
pub(crate) use work::{WorkCounter, charge};
