//! What all the levels of one recursive decomposition share, and what each is for.

use super::bank::Bank;
use super::journal::Journal;
use crate::error::Result;

/// What a cone is to the caller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// An integer hull, whose facets count as progress.
    Hull,
    /// One whose facets' classes are wanted.
    Classes,
    Other,
    /// A face of the cone that was asked for.
    Subproblem,
}

/// Runs tasks elsewhere, and gives their results in the same order.
pub(crate) type Executor = dyn Fn(Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>> + Send + Sync;

#[derive(Clone, Copy)]
pub(super) struct Workshop<'a> {
    pub(super) bank: &'a Bank,
    pub(super) journal: Option<&'a Journal>,
    /// With a number that tells this run's tasks from another's.
    pub(super) executor: Option<(&'a Executor, u64)>,
}

impl<'a> Workshop<'a> {
    pub(super) fn with(bank: &'a Bank) -> Self {
        Self { bank, journal: None, executor: None }
    }
}
