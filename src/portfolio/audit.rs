//! The audit that `INTHULL_AUDIT=1` asks for: the methods that lost a contest or a race also run,
//! and must give the winner's answer.
//!
//! Without it, a method that usually loses would hardly be tested. Each loser runs until it ends or
//! has spent its budget, and the contests inside it are not audited again. So an audit multiplies
//! the cost by a constant for each level of nested contests.

use std::sync::LazyLock;

use crate::error::{Error, ErrorKind, Result};
use crate::run::{WorkCounter, is_aside, set_aside};

/// A loser's budget is this many times the work of the whole contest.
const BUDGET_FACTOR: f64 = 8.0;
/// A loser's budget also has this much more work, about 10 ms, in which any method ends on a small
/// input.
const EXTRA_BUDGET: f64 = 1e7;

static IS_ASKED_FOR: LazyLock<bool> = LazyLock::new(|| {
    std::env::var_os("INTHULL_AUDIT").is_some_and(|value| !value.is_empty() && value != "0")
});

pub(crate) struct Audit {
    question: &'static str,
    work: WorkCounter,
}

/// Whether the error is a fact about the input, such as that it is unbounded, and not a limit of
/// the run.
fn is_an_answer(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Empty | ErrorKind::Unbounded)
}

impl Audit {
    /// Starts the audit of a question. The work from now on decides the losers' budgets.
    pub(super) fn new(question: &'static str) -> Self {
        Self { question, work: WorkCounter::start() }
    }

    /// As [`Self::new`], if the audit is switched on and the caller is not itself an audited loser.
    pub(crate) fn if_asked_for(question: &'static str) -> Option<Self> {
        (*IS_ASKED_FOR && !is_aside()).then(|| Self::new(question))
    }

    /// Runs the loser, and fails if it ends with an answer that does not `agree` with the winner's.
    /// A loser that runs out of its budget or into a limit proves nothing, and passes.
    pub(crate) fn compare<T>(
        &self,
        (winner, answer): (&str, &Result<T>),
        (loser, run): (&str, impl FnOnce() -> Result<T>),
        agree: impl Fn(&T, &T) -> Result<bool>,
    ) -> Result<()> {
        if answer.as_ref().is_err_and(|error| !is_an_answer(error)) {
            return Ok(());
        }
        let budget = BUDGET_FACTOR * self.work.spent() as f64 + EXTRA_BUDGET;
        let agrees = set_aside(budget, || match (answer, run()) {
            (_, Err(error)) if !is_an_answer(&error) => Err(error),
            (Ok(ours), Ok(theirs)) => agree(ours, &theirs),
            (Err(ours), Err(theirs)) => Ok(ours.kind() == theirs.kind()),
            _ => Ok(false),
        });
        if let Ok(Some(true)) = agrees {
            log::debug!(target: "inthull", "{}: the audit finds that {loser} agrees with {winner}", self.question);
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
