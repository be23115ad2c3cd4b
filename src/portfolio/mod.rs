//! Choosing among methods that give the same answer, by letting them compete on counted work.
//!
//! There are two schedulers, and every competition in the crate uses one of them.
//!
//! - A [`Contest`] is for methods that cannot be paused. They are restarted with growing budgets.
//! - A [`Race`] is for methods that can be paused and that forecast their remaining work.
//!
//! Under the [`Audit`], the losers of either also run, and must agree with the winner.

mod audit;
mod contest;
mod race;

pub(crate) use audit::Audit;
pub(crate) use contest::{Contest, Pause, Schedule, log_uncontested};
pub(crate) use race::{Race, Turn, score};
