//! A race between methods that can stop and go on, and that can say roughly how much work they have left.
//!
//! Each method has a *claim*, in units of [work](super::work): what it expects still to need, plus a part of what it
//! has spent. The one with the lowest claim runs until its claim is well above the next. So a good forecast wastes
//! almost nothing, and one that is always too low costs only a constant factor.
//!
//! As in a [contest](super::contest), all methods give the same answer, and one that runs into a limit withdraws.

use super::audit::Audit;
use super::contest::account;
use super::cost::BRIEF;
use super::work::WorkCounter;
use crate::error::{Error, ErrorKind, Result};

/// A method runs until its claim is this many times the next, so that turns are few.
const LEAD: f64 = 1.25;
/// The part of its spent work that a method's claim holds.
const SPENT_SHARE: f64 = 0.5;

/// The claim of a method that has `spent` some work, and expects to need so much `more`.
pub(crate) fn claim(spent: usize, more: f64) -> f64 {
    SPENT_SHARE * spent as f64 + more
}

/// How a method's turn ends.
pub(crate) enum Turn<T> {
    Done(T),
    /// Its new claim. One that is infinite withdraws it.
    Paused(f64),
}

struct Runner<'a, T> {
    name: &'static str,
    /// Goes on until its claim is above the argument.
    advance: Box<dyn FnMut(f64) -> Result<Turn<T>> + 'a>,
    claim: f64,
    work: usize,
    limit: Option<Error>,
}

impl<T> Runner<'_, T> {
    /// The answer, if this turn ends the race.
    fn take_turn(&mut self, until: f64) -> Option<Result<T>> {
        let work = WorkCounter::start();
        let turn = (self.advance)(until);
        self.work = self.work.saturating_add(work.spent());
        self.claim = f64::INFINITY;
        match turn {
            Ok(Turn::Done(answer)) => return Some(Ok(answer)),
            Ok(Turn::Paused(claim)) => self.claim = claim,
            Err(error) if error.kind() == ErrorKind::Limit => self.limit = Some(error),
            Err(error) => return Some(Err(error)),
        }
        None
    }
}

pub(crate) struct Race<'a, T> {
    /// What the log and the audit call it. A race with no name is one of many, and is left out of both.
    question: Option<&'static str>,
    runners: Vec<Runner<'a, T>>,
}

impl<'a, T> Race<'a, T> {
    pub(crate) fn new(question: Option<&'static str>) -> Self {
        Self { question, runners: Vec::new() }
    }

    /// Enters a method with its first `claim`. It is told the claim past which to pause, which may be infinite.
    pub(crate) fn enter(
        &mut self,
        name: &'static str,
        claim: f64,
        advance: impl FnMut(f64) -> Result<Turn<T>> + 'a,
    ) {
        self.runners.push(Runner { name, advance: Box::new(advance), claim, work: 0, limit: None });
    }

    /// The answer of whichever method finishes first. An audit asks whether the others' answers `agree` with it.
    pub(crate) fn run(mut self, agree: impl Fn(&T, &T) -> Result<bool>) -> Result<T> {
        let audit = self.question.and_then(Audit::if_asked_for);
        let (winner, answer) = self.take_turns();
        if let Some(question) = self.question {
            let entries = self.runners.iter().map(|x| (x.name, x.work, x.limit.is_some()));
            log::debug!(target: "inthull", "{question}: {}", account(entries, winner, &answer));
        }
        if let Some(audit) = audit {
            // Methods may share their state, so one must notice for itself that another was cut off in it.
            for loser in self.runners.iter_mut().filter(|x| x.name != winner && x.claim.is_finite())
            {
                let name = loser.name;
                let alone = || {
                    loser.take_turn(f64::INFINITY).unwrap_or(Err(Error::limit("it has withdrawn")))
                };
                audit.compare((winner, &answer), (name, alone), &agree)?;
            }
        }
        answer
    }

    fn take_turns(&mut self) -> (&'static str, Result<T>) {
        loop {
            self.runners.sort_by(|a, b| a.claim.total_cmp(&b.claim));
            let next = self.runners.get(1).map_or(f64::INFINITY, |second| second.claim);
            let Some(first) = self.runners.first_mut().filter(|first| first.claim.is_finite())
            else {
                let limit = self.runners.iter().find_map(|runner| runner.limit.clone());
                return (
                    "none",
                    Err(limit.unwrap_or_else(|| Error::internal("a race has no method"))),
                );
            };
            if let Some(answer) = first.take_turn(LEAD * next + BRIEF) {
                return (first.name, answer);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A method that needs so many steps of a million units, and forecasts a part of the rest.
    fn method(
        steps: usize,
        foresight: f64,
        done: &mut usize,
    ) -> impl FnMut(f64) -> Result<Turn<usize>> {
        move |until| {
            while *done < steps {
                let claim = claim(*done * 1_000_000, foresight * (steps - *done) as f64 * 1e6);
                if claim > until {
                    return Ok(Turn::Paused(claim));
                }
                *done += 1;
            }
            Ok(Turn::Done(steps))
        }
    }

    #[test]
    fn a_true_forecast_wastes_nothing_and_a_false_one_little() {
        for (foresight, most_wasted) in [(1.0, 0), (0.0, 300)] {
            let [mut slow, mut quick] = [0; 2];
            let mut race = Race::new(None);
            race.enter("limited", 0.0, |_| Err(Error::limit("too large")));
            race.enter("slow", 0.0, method(100_000, foresight, &mut slow));
            race.enter("quick", 0.0, method(100, 1.0, &mut quick));
            assert_eq!(race.run(|a, b| Ok(a == b)), Ok(100));
            assert!(slow <= most_wasted, "{slow}");
        }
    }
}
