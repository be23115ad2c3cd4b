//! A contest between methods that cannot be paused: they take turns until one of them has the
//! answer.
//!
//! In each round a method gets a budget of [counted work](WorkCounter), and is stopped when
//! that is spent. It starts from scratch at its next turn, and the budgets grow geometrically. So a
//! wrong estimate costs only a constant factor.
//!
//! One method may be the *leader*, which is never restarted. It calls a [`Pause`] between its
//! steps, and the other methods take their turns inside that call, with budgets in proportion to
//! the leader's work so far.
//!
//! All the methods give the same answer, and one that runs into a limit withdraws. So the order of
//! the turns changes neither the result nor whether there is one: the contest fails only if every
//! method does.

use std::fmt;

use super::audit::Audit;
use crate::error::{Error, ErrorKind, Result};
use crate::run::cost::BRIEF;
use crate::run::{WorkCounter, within};

/// A method's budget is this many times its estimate. Estimates come from small samples, and are
/// mostly right within that factor.
const ESTIMATE_MARGIN: f64 = 4.0;
/// The budgets grow by this factor from round to round. The work that is thrown away is then under
/// a seventh of the last round's.
const ROUND_GROWTH: f64 = 8.0;
/// A method's next turn is at least this many times as long as its last. The factor is less than
/// [`ROUND_GROWTH`], since a leader has to wait for the whole of a turn.
const TURN_GROWTH: f64 = 3.0;

/// When a method takes its turns, and with what budget.
#[derive(Clone, Copy)]
pub(crate) enum Schedule {
    /// The method cannot estimate its cost. It goes first in each round, and its first budget is
    /// the lowest estimate of the other methods.
    NoEstimate,
    /// The method expects to need this much work, and waits for the first round whose budget is
    /// large enough.
    Estimated(f64),
    /// As [`Self::Estimated`], but no other method is likely to be quicker, so this one goes first
    /// in its round.
    Preferred(f64),
    /// The method's budget is this `share` of the leader's work so far, plus a `head_start`.
    BesideLeader { share: f64, head_start: f64 },
    /// The method is right on this input, but unlikely to win. It runs only in an audit.
    AuditOnly,
}

impl Schedule {
    pub(crate) fn estimate(self) -> Option<f64> {
        match self {
            Self::Estimated(cost) | Self::Preferred(cost) => Some(cost),
            _ => None,
        }
    }

    /// The work that the method may do in a round of this length.
    fn budget(self, round: f64) -> f64 {
        match self {
            Self::NoEstimate => round,
            Self::Estimated(_) | Self::Preferred(_) => ESTIMATE_MARGIN * round,
            Self::BesideLeader { share, head_start } => share * round + head_start,
            Self::AuditOnly => 0.0,
        }
    }

    /// Within a round, the methods take their turns in the rising order of this number: first the
    /// preferred ones and those with a brief estimate, then those with no estimate, and then the
    /// others. Cheaper ones come first in each group.
    fn rank(self) -> f64 {
        match self {
            Self::Estimated(cost) if cost > BRIEF => cost,
            Self::Estimated(cost) | Self::Preferred(cost) => -1.0 / (1.0 + cost),
            _ => 0.0,
        }
    }
}

/// What a leader calls between its steps. The call fails once another method has the answer, and
/// the leader must pass that error on.
pub(crate) type Pause<'a> = &'a mut dyn FnMut() -> Result<()>;

type Body<'a, T> = Box<dyn FnMut(Pause<'_>) -> Result<T> + 'a>;

struct Method<'a, T> {
    name: &'static str,
    run: Body<'a, T>,
    schedule: Schedule,
    /// The smallest budget that is worth a turn: the method's estimate, or more than the budget
    /// that last ran out.
    min_budget: f64,
    /// The work of all its turns.
    work: usize,
    /// The limit that made the method withdraw, if it has withdrawn.
    limit: Option<Error>,
}

impl<T> Method<'_, T> {
    fn is_running(&self) -> bool {
        self.limit.is_none() && !matches!(self.schedule, Schedule::AuditOnly)
    }

    fn run_once(&mut self) -> Result<T> {
        let work = WorkCounter::start();
        let answer = (self.run)(&mut || Ok(()));
        self.work = self.work.saturating_add(work.spent());
        answer
    }
}

/// The method that ended a contest, and its answer.
struct Decision<T> {
    winner: &'static str,
    answer: Result<T>,
}

pub(crate) struct Contest<'a, T> {
    question: &'static str,
    leader: Option<Method<'a, T>>,
    others: Vec<Method<'a, T>>,
}

impl<'a, T> Contest<'a, T> {
    pub(crate) fn new(question: &'static str) -> Self {
        Self { question, leader: None, others: Vec::new() }
    }

    /// Enters a method that starts from scratch at each turn.
    pub(crate) fn enter(
        &mut self,
        name: &'static str,
        schedule: Schedule,
        mut run: impl FnMut() -> Result<T> + 'a,
    ) {
        let min_budget = schedule.estimate().unwrap_or(BRIEF);
        let run: Body<'a, T> = Box::new(move |_| run());
        self.others.push(Method { name, run, schedule, min_budget, work: 0, limit: None });
    }

    /// Enters the leader, which runs only once and calls its argument between its steps.
    pub(crate) fn lead(
        &mut self,
        name: &'static str,
        run: impl FnMut(Pause<'_>) -> Result<T> + 'a,
    ) {
        let run = Box::new(run);
        let schedule = Schedule::NoEstimate;
        self.leader = Some(Method { name, run, schedule, min_budget: 0.0, work: 0, limit: None });
    }

    /// The answer of whichever method finishes first. An audit asks whether the others' answers
    /// `agree` with it.
    pub(crate) fn hold(self, agree: impl Fn(&T, &T) -> Result<bool>) -> Result<T> {
        let audit = Audit::if_asked_for(self.question);
        self.hold_under(audit, agree)
    }

    fn hold_under(
        mut self,
        audit: Option<Audit>,
        agree: impl Fn(&T, &T) -> Result<bool>,
    ) -> Result<T> {
        self.others.sort_by(|a, b| a.schedule.rank().total_cmp(&b.schedule.rank()));
        let Decision { winner, answer } = match self.follow_leader() {
            Some(decision) => decision,
            None => self.take_turns(),
        };
        let entries =
            self.leader.iter().chain(&self.others).map(|x| (x.name, x.work, x.limit.is_some()));
        log::debug!(target: "inthull", "{}: {}", self.question, log_line(entries, winner, &answer));
        if let Some(audit) = audit {
            let losers = self.leader.iter_mut().chain(&mut self.others);
            for loser in losers.filter(|method| method.name != winner && method.limit.is_none()) {
                audit.compare((winner, &answer), (loser.name, || loser.run_once()), &agree)?;
            }
        }
        answer
    }

    /// Runs the leader, with the other methods' turns in its pauses. The result is `None` if there
    /// is no leader, or if it withdraws.
    fn follow_leader(&mut self) -> Option<Decision<T>> {
        let leader = self.leader.as_mut()?;
        let others = &mut self.others;
        let work = WorkCounter::start();
        let own_work = |others: &[Method<'_, T>]| {
            work.spent().saturating_sub(others.iter().map(|method| method.work).sum())
        };
        let mut decision = None;
        let answer = (leader.run)(&mut || {
            let round = own_work(others) as f64;
            decision = play_round(others, round);
            match decision {
                Some(_) => Err(Error::new(ErrorKind::Cancelled, "another method has finished")),
                None => Ok(()),
            }
        });
        leader.work = own_work(others);
        match answer {
            _ if decision.is_some() => decision,
            Err(error) if error.kind() == ErrorKind::Limit => {
                leader.limit = Some(error);
                None
            }
            answer => Some(Decision { winner: leader.name, answer }),
        }
    }

    /// Plays rounds of growing length. The last method that is left runs to its end.
    fn take_turns(&mut self) -> Decision<T> {
        let estimates = self.others.iter().filter_map(|method| method.schedule.estimate());
        let mut round = estimates.reduce(f64::min).unwrap_or(0.0).max(BRIEF);
        while self.others.iter().filter(|method| method.is_running()).count() > 1 {
            if let Some(decision) = play_round(&mut self.others, round) {
                return decision;
            }
            round *= ROUND_GROWTH;
        }
        if let Some(last) = self.others.iter_mut().find(|method| method.is_running()) {
            return Decision { winner: last.name, answer: last.run_once() };
        }
        let limit = self.others.iter().chain(&self.leader).find_map(|method| method.limit.clone());
        let error = limit.unwrap_or_else(|| Error::internal("a contest has no method"));
        Decision { winner: "none", answer: Err(error) }
    }
}

/// The line of the log that says which methods ran, how much work each did, and which won. An entry
/// is a method's name, its work and whether it withdrew.
pub(super) fn log_line<T>(
    entries: impl Iterator<Item = (&'static str, usize, bool)>,
    winner: &str,
    answer: &Result<T>,
) -> String {
    let ran = entries.filter(|&(name, work, _)| work > 0 || name == winner).map(
        |(name, work, has_withdrawn)| {
            let withdrawal = if has_withdrawn { " and withdrew" } else { "" };
            format!("{name} did {work} units of work{withdrawal}")
        },
    );
    let ending = match answer.as_ref().map_err(Error::kind) {
        Ok(_) | Err(ErrorKind::Empty | ErrorKind::Unbounded) => format!("{winner} won"),
        Err(_) => "none finished".to_owned(),
    };
    format!("{}; {ending}", ran.collect::<Vec<_>>().join(", "))
}

/// Gives each method its turn in a round of this length, until one of them ends the contest.
fn play_round<T>(methods: &mut [Method<'_, T>], round: f64) -> Option<Decision<T>> {
    for method in methods.iter_mut().filter(|method| method.is_running()) {
        let budget = method.schedule.budget(round);
        if budget < method.min_budget {
            continue;
        }
        match within(budget, || method.run_once()).transpose() {
            None => method.min_budget = TURN_GROWTH * budget,
            Some(Err(error)) if error.kind() == ErrorKind::Limit => method.limit = Some(error),
            Some(answer) => return Some(Decision { winner: method.name, answer }),
        }
    }
    None
}

/// Says in the log that a question has gone to one method, with no contest.
#[inline]
pub(crate) fn log_uncontested(question: &str, method: impl fmt::Display) {
    log::debug!(target: "inthull", "{question}: {method} ran alone");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::checkpoint;

    fn equal(a: &u8, b: &u8) -> Result<bool> {
        Ok(a == b)
    }

    fn never_ends() -> Result<u8> {
        loop {
            checkpoint()?;
        }
    }

    fn kind(answer: Result<u8>) -> Result<u8, ErrorKind> {
        answer.map_err(|error| error.kind())
    }

    #[test]
    fn a_method_at_a_limit_withdraws_whatever_its_turn() {
        let timed = [1.0, 1e6, f64::INFINITY].map(Schedule::Estimated);
        for schedule in timed.into_iter().chain([Schedule::Preferred(1e6)]) {
            for (first, second) in
                [(schedule, Schedule::NoEstimate), (Schedule::NoEstimate, schedule)]
            {
                let hold = |other: Result<u8>| {
                    let mut contest = Contest::new("test");
                    contest.enter("first", first, || Err(Error::limit("too large")));
                    contest.enter("second", second, || other.clone());
                    kind(contest.hold(equal))
                };
                assert_eq!(hold(Ok(7)), Ok(7));
                assert_eq!(hold(Err(Error::limit("too large as well"))), Err(ErrorKind::Limit));
            }
        }
    }

    #[test]
    fn a_rival_wins_in_a_pause_and_after_the_leader_withdraws() {
        for withdraws in [false, true] {
            let mut contest = Contest::new("test");
            contest.lead("leader", |pause| {
                if withdraws {
                    return Err(Error::limit("too large"));
                }
                loop {
                    checkpoint().and_then(|()| pause())?;
                }
            });
            contest
                .enter("rival", Schedule::BesideLeader { share: 1.0, head_start: -1e6 }, || Ok(7));
            assert_eq!(contest.hold(equal), Ok(7));
        }
    }

    #[test]
    fn the_same_contest_does_the_same_work_every_time() {
        let work_of_contest = || {
            let work = WorkCounter::start();
            let mut contest = Contest::new("test");
            contest.enter("endless", Schedule::NoEstimate, never_ends);
            contest.enter("long", Schedule::Estimated(1e5), || {
                (0..100_000).try_for_each(|_| checkpoint()).map(|()| 7)
            });
            (contest.hold(equal), work.spent())
        };
        let first = work_of_contest();
        assert_eq!((first.0.clone(), checkpoint()), (Ok(7), Ok(())));
        assert_eq!(work_of_contest(), first);
    }

    #[test]
    fn an_audit_finds_a_method_that_would_never_have_won() {
        let audited = |other: fn() -> Result<u8>| {
            let mut contest = Contest::new("test");
            contest.enter("winner", Schedule::NoEstimate, || Ok(7));
            contest.enter("other", Schedule::AuditOnly, other);
            kind(contest.hold_under(Some(Audit::new("test")), equal))
        };
        assert_eq!(audited(|| Ok(7)), Ok(7));
        assert_eq!(audited(never_ends), Ok(7));
        assert_eq!(audited(|| Err(Error::limit("too large"))), Ok(7));
        assert_eq!(audited(|| Ok(8)), Err(ErrorKind::Internal));
        assert_eq!(audited(|| Err(Error::new(ErrorKind::Empty, ""))), Err(ErrorKind::Internal));
    }
}
