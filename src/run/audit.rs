//! The audit that `INTHULL_AUDIT=1` asks for: the methods that lost a contest also run, and must agree.
//!
//! A method that usually loses is otherwise barely tried. Each runs to its end or to a limit, and the
//! contests inside it are not audited again. So an audit costs a constant factor for each level of contests.

use std::sync::LazyLock;

use super::trial::{is_aside, set_aside};
use super::work::WorkCounter;
use crate::error::{Error, ErrorKind, Result};

/// A loser may cost this many times what the contest did.
const FACTOR: f64 = 8.0;
/// It may also cost this much more, some ten milliseconds, in which any method ends on a small input.
const EXTRA: f64 = 1e7;

static IS_ASKED_FOR: LazyLock<bool> = LazyLock::new(|| {
    std::env::var_os("INTHULL_AUDIT").is_some_and(|value| !value.is_empty() && value != "0")
});

pub(crate) struct Audit {
    question: &'static str,
    work: WorkCounter,
}

/// Whether an error says something of the input, as that it is unbounded, and not of the run.
fn is_an_answer(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Empty | ErrorKind::Unbounded)
}

impl Audit {
    /// The audit of a question whose work starts now.
    pub(super) fn new(question: &'static str) -> Self {
        Self { question, work: WorkCounter::start() }
    }

    pub(crate) fn if_asked_for(question: &'static str) -> Option<Self> {
        (*IS_ASKED_FOR && !is_aside()).then(|| Self::new(question))
    }

    /// Runs the loser, and fails if it ends with an answer that does not `agree` with the winner's.
    pub(crate) fn compare<T>(
        &self,
        (winner, answer): (&str, &Result<T>),
        (loser, run): (&str, impl FnOnce() -> Result<T>),
        agree: impl Fn(&T, &T) -> Result<bool>,
    ) -> Result<()> {
        if answer.as_ref().is_err_and(|error| !is_an_answer(error)) {
            return Ok(());
        }
        let allowance = FACTOR * self.work.spent() as f64 + EXTRA;
        let agrees = set_aside(allowance, || match (answer, run()) {
            (_, Err(error)) if !is_an_answer(&error) => Err(error),
            (Ok(ours), Ok(theirs)) => agree(ours, &theirs),
            (Err(ours), Err(theirs)) => Ok(ours.kind() == theirs.kind()),
            _ => Ok(false),
        });
        if let Ok(Some(true)) = agrees {
            log::debug!(target: "inthull", "{}: the audit finds that {loser} agrees", self.question);
        }
        match agrees {
            Ok(Some(false)) => Err(Error::internal(format_args!(
                "{}: {winner} and {loser} give different answers",
                self.question
            ))),
            Err(error) if error.kind() != ErrorKind::Limit => Err(error),
            _ => Ok(()),
        }
    }
}
