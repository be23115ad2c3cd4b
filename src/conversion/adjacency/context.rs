//! What all the levels of one recursive decomposition share.

use super::bank::Bank;
use super::checkpoint_file::CheckpointFile;
use crate::error::Result;

/// Runs tasks elsewhere, and gives their results in the same order.
pub(crate) type Executor = dyn Fn(Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>> + Send + Sync;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) bank: &'a Bank,
    pub(crate) checkpoint: Option<&'a CheckpointFile>,
    /// The executor, and a number that tells this run's tasks from another run's.
    pub(crate) executor: Option<(&'a Executor, u64)>,
}

impl<'a> Context<'a> {
    pub(crate) fn with(bank: &'a Bank) -> Self {
        Self { bank, checkpoint: None, executor: None }
    }
}
