//! Run control: time, memory, threads, cancellation, progress, and budgets of counted work.
//!
//! [`Options::run`] makes a job current on its thread, and [`map`] carries it to the helper
//! threads. Algorithms only call [`spend`], [`checkpoint`] and [`ensure_fits`], so they take no
//! extra argument.

mod budget;
mod bulk;
pub(crate) mod cost;
mod file;
mod job;
mod memo;
mod memory;
mod options;
mod parallel;
mod simd;
mod sort;
mod work;

pub(crate) use budget::{attempt, ensure_budget_for, in_overtime, is_aside, set_aside, within};
pub(crate) use bulk::{Bulk, discard};
pub(crate) use file::replace_file;
pub(crate) use job::{
    checkpoint, has_timeout, poll, report, report_exclusively, spend, with_exclusive_reports,
};
pub(crate) use memo::Memo;
pub(crate) use memory::{Meter, ensure_available, ensure_fits, may_keep};
pub use options::{CancelToken, Options, Progress};
pub(crate) use parallel::{
    concatenate, cores, has_helpers, lock, map, map_alongside, map_each, map_ranges, wait,
};
pub(crate) use simd::vectorised;
pub(crate) use sort::sort_by;
pub(crate) use work::{WorkCounter, charge};
