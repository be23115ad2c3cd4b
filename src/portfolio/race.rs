//! A race between methods that can be paused and resumed, and that can forecast the work that they
//! have left.
//!
//! Each method has a *score*, in units of [counted work](WorkCounter): its forecast, plus a
//! part of the work that it has done. The method with the lowest score runs until its score is well
//! above the second lowest. So a good forecast wastes almost nothing, and a forecast that is always
//! too low costs only a constant factor.
//!
//! As in a [contest](super::contest), all the methods give the same answer, and one that runs into
//! a limit withdraws.

use super::audit::Audit;
use super::contest::log_line;
use crate::error::{Error, ErrorKind, Result};
use crate::run::WorkCounter;
use crate::run::cost::BRIEF;

/// A method runs until its score is this many times the second lowest, so that there are few turns.
const TURN_MARGIN: f64 = 1.25;
/// A score includes this part of the work done, so that a method whose forecast stays low still
/// gives way in the end.
const SPENT_SHARE: f64 = 0.5;

/// The score of a method that has `spent` some work, and has this `forecast` of the rest.
pub(crate) fn score(spent: usize, forecast: f64) -> f64 {
    SPENT_SHARE * spent as f64 + forecast
}

/// How a method's turn ends.
pub(crate) enum Turn<T> {
    Done(T),
    /// The method has paused with this score. An infinite score withdraws it from the race.
    Paused(f64),
}

struct Runner<'a, T> {
    name: &'static str,
    /// Resumes the method, until its score is above the argument.
    advance: Box<dyn FnMut(f64) -> Result<Turn<T>> + 'a>,
    score: f64,
    work: usize,
    limit: Option<Error>,
}

impl<T> Runner<'_, T> {
    /// Gives the method one turn. It returns the answer if the turn ends the race.
    fn take_turn(&mut self, max_score: f64) -> Option<Result<T>> {
        let work = WorkCounter::start();
        let turn = (self.advance)(max_score);
        self.work = self.work.saturating_add(work.spent());
        self.score = f64::INFINITY;
        match turn {
            Ok(Turn::Done(answer)) => return Some(Ok(answer)),
            Ok(Turn::Paused(score)) => self.score = score,
            Err(error) if error.kind() == ErrorKind::Limit => self.limit = Some(error),
            Err(error) => return Some(Err(error)),
        }
        None
    }
}

pub(crate) struct Race<'a, T> {
    /// The race's name in the log. A race with no name is one of many small ones, and is neither
    /// logged nor audited.
    question: Option<&'static str>,
    runners: Vec<Runner<'a, T>>,
}

impl<'a, T> Race<'a, T> {
    pub(crate) fn new(question: Option<&'static str>) -> Self {
        Self { question, runners: Vec::new() }
    }

    /// Enters a method with its first `score`. At each turn, `advance` is given the score above
    /// which it must pause, which is positive and may be infinite.
    pub(crate) fn enter(
        &mut self,
        name: &'static str,
        score: f64,
        advance: impl FnMut(f64) -> Result<Turn<T>> + 'a,
    ) {
        self.runners.push(Runner { name, advance: Box::new(advance), score, work: 0, limit: None });
    }

    /// The answer of whichever method finishes first. An audit asks whether the others' answers
    /// `agree` with it.
    pub(crate) fn run(mut self, agree: impl Fn(&T, &T) -> Result<bool>) -> Result<T> {
        let audit = self.question.and_then(Audit::if_asked_for);
        let (winner, answer) = self.take_turns();
        if let Some(question) = self.question {
            let entries = self.runners.iter().map(|x| (x.name, x.work, x.limit.is_some()));
            log::debug!(target: "inthull", "{question}: {}", log_line(entries, winner, &answer));
        }
        if let Some(audit) = audit {
            // An audited loser may be stopped halfway through a step. Methods that share their
            // state must notice that themselves, and withdraw.
            for loser in self.runners.iter_mut().filter(|x| x.name != winner && x.score.is_finite())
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
            self.runners.sort_by(|a, b| a.score.total_cmp(&b.score));
            let next = self.runners.get(1).map_or(f64::INFINITY, |second| second.score);
            let Some(first) = self.runners.first_mut().filter(|first| first.score.is_finite())
            else {
                let limit = self.runners.iter().find_map(|runner| runner.limit.clone());
                return (
                    "none",
                    Err(limit.unwrap_or_else(|| Error::internal("a race has no method"))),
                );
            };
            if let Some(answer) = first.take_turn(TURN_MARGIN * next.max(0.0) + BRIEF) {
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
        move |max_score| {
            while *done < steps {
                let score = score(*done * 1_000_000, foresight * (steps - *done) as f64 * 1e6);
                if score > max_score {
                    return Ok(Turn::Paused(score));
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
