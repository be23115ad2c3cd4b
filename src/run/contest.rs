//! A contest between methods for one question: they take turns until one of them has the answer.
//!
//! In each round a method gets an allowance, and is cut off when that is spent. It starts afresh at its
//! next turn, and the allowances grow geometrically. So a wrong estimate costs only a constant factor.
//!
//! One method may be the *leader*, which is never cut off. It pauses between its steps, and the others
//! take their turns in those pauses, with allowances that follow what the leader has spent.
//!
//! Allowances are of [counted work](super::work), so the clock decides nothing. All methods give the same answer, and one that runs into a limit withdraws. So the turns change
//! neither the result nor whether there is one: the contest fails only if every method does.

use std::fmt;

use super::audit::Audit;
use super::cost::BRIEF;
use super::trial::within;
use super::work::WorkCounter;
use crate::error::{Error, ErrorKind, Result};

/// A method gets this many times its estimate, which is from a small sample and mostly good to that factor.
const MARGIN: f64 = 4.0;
/// The allowances grow by this factor from round to round. The work that is cut off is then under a
/// seventh of the last round's.
const ROUND_GROWTH: f64 = 8.0;
/// A method's next turn is at least this many times as long as its last. It is less than
/// [`ROUND_GROWTH`], since a leader has to wait for the whole of a turn.
const TURN_GROWTH: f64 = 3.0;

/// What is expected of a method, which decides its turns.
#[derive(Clone, Copy)]
pub(crate) enum Prospect {
    /// It cannot estimate its cost. It goes first, for as long as the best estimate.
    Unknown,
    /// It costs about this much, and waits for the round that allows as much.
    About(f64),
    /// As that, but no other method is likely to be quicker. So it goes before them all.
    Favourite(f64),
    /// Beside a leader, it gets this `share` of what that has spent, and a `head_start`.
    Rival { share: f64, head_start: f64 },
    /// It is right on this input, but unlikely to win. It runs only in an audit.
    SitsOut,
}

impl Prospect {
    pub(crate) fn estimate(self) -> Option<f64> {
        match self {
            Self::About(cost) | Self::Favourite(cost) => Some(cost),
            _ => None,
        }
    }

    /// What the method may spend in a round of this length.
    fn allowance(self, round: f64) -> f64 {
        match self {
            Self::Unknown => round,
            Self::About(_) | Self::Favourite(_) => MARGIN * round,
            Self::Rival { share, head_start } => share * round + head_start,
            Self::SitsOut => 0.0,
        }
    }

    /// Methods take their turns in the rising order of this.
    fn rank(self) -> f64 {
        match self {
            Self::About(cost) if cost > BRIEF => cost,
            Self::About(cost) | Self::Favourite(cost) => -1.0 / (1.0 + cost),
            _ => 0.0,
        }
    }
}

/// What a leader calls between its steps. It fails once another method has the answer.
pub(crate) type Pause<'a> = &'a mut dyn FnMut() -> Result<()>;

type Body<'a, T> = Box<dyn FnMut(Pause<'_>) -> Result<T> + 'a>;

struct Method<'a, T> {
    name: &'static str,
    run: Body<'a, T>,
    prospect: Prospect,
    /// A shorter turn than this is not worth starting.
    least_turn: f64,
    /// The work of all its turns.
    work: usize,
    /// The limit that made it withdraw.
    limit: Option<Error>,
}

impl<T> Method<'_, T> {
    fn is_running(&self) -> bool {
        self.limit.is_none() && !matches!(self.prospect, Prospect::SitsOut)
    }

    fn run_alone(&mut self) -> Result<T> {
        let work = WorkCounter::start();
        let answer = (self.run)(&mut || Ok(()));
        self.work = self.work.saturating_add(work.spent());
        answer
    }
}

/// The method that ended a contest, and what it said.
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

    /// Enters a method that starts afresh at each turn.
    pub(crate) fn enter(
        &mut self,
        name: &'static str,
        prospect: Prospect,
        mut run: impl FnMut() -> Result<T> + 'a,
    ) {
        let least_turn = prospect.estimate().unwrap_or(BRIEF);
        let run: Body<'a, T> = Box::new(move |_| run());
        self.others.push(Method { name, run, prospect, least_turn, work: 0, limit: None });
    }

    /// Enters the leader.
    pub(crate) fn lead(
        &mut self,
        name: &'static str,
        run: impl FnMut(Pause<'_>) -> Result<T> + 'a,
    ) {
        let run = Box::new(run);
        let prospect = Prospect::Unknown;
        self.leader = Some(Method { name, run, prospect, least_turn: 0.0, work: 0, limit: None });
    }

    /// The answer of whichever method finishes first. An audit asks whether the others' answers `agree`
    /// with it.
    pub(crate) fn hold(self, agree: impl Fn(&T, &T) -> Result<bool>) -> Result<T> {
        let audit = Audit::if_asked_for(self.question);
        self.hold_under(audit, agree)
    }

    fn hold_under(
        mut self,
        audit: Option<Audit>,
        agree: impl Fn(&T, &T) -> Result<bool>,
    ) -> Result<T> {
        self.others.sort_by(|a, b| a.prospect.rank().total_cmp(&b.prospect.rank()));
        let Decision { winner, answer } = match self.follow_leader() {
            Some(decision) => decision,
            None => self.take_turns(),
        };
        let entries =
            self.leader.iter().chain(&self.others).map(|x| (x.name, x.work, x.limit.is_some()));
        log::debug!(target: "inthull", "{}: {}", self.question, account(entries, winner, &answer));
        if let Some(audit) = audit {
            let losers = self.leader.iter_mut().chain(&mut self.others);
            for loser in losers.filter(|method| method.name != winner && method.limit.is_none()) {
                audit.compare((winner, &answer), (loser.name, || loser.run_alone()), &agree)?;
            }
        }
        answer
    }

    /// Runs the leader, with the others' turns in its pauses. `None` if there is none, or if it withdraws.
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
        let estimates = self.others.iter().filter_map(|method| method.prospect.estimate());
        let mut round = estimates.reduce(f64::min).unwrap_or(0.0).max(BRIEF);
        while self.others.iter().filter(|method| method.is_running()).count() > 1 {
            if let Some(decision) = play_round(&mut self.others, round) {
                return decision;
            }
            round *= ROUND_GROWTH;
        }
        if let Some(last) = self.others.iter_mut().find(|method| method.is_running()) {
            return Decision { winner: last.name, answer: last.run_alone() };
        }
        let limit = self.others.iter().chain(&self.leader).find_map(|method| method.limit.clone());
        let error = limit.unwrap_or_else(|| Error::internal("a contest has no method"));
        Decision { winner: "none", answer: Err(error) }
    }
}

/// Who ran, for how much work, and who won. An entry is a method's name, its work and whether it withdrew.
pub(super) fn account<T>(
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
        let allowance = method.prospect.allowance(round);
        if allowance < method.least_turn {
            continue;
        }
        match within(allowance, || method.run_alone()).transpose() {
            None => method.least_turn = TURN_GROWTH * allowance,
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
        let timed = [1.0, 1e6, f64::INFINITY].map(Prospect::About);
        for prospect in timed.into_iter().chain([Prospect::Favourite(1e6)]) {
            for (first, second) in [(prospect, Prospect::Unknown), (Prospect::Unknown, prospect)] {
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
            contest.enter("rival", Prospect::Rival { share: 1.0, head_start: -1e6 }, || Ok(7));
            assert_eq!(contest.hold(equal), Ok(7));
        }
    }

    #[test]
    fn the_same_contest_does_the_same_work_every_time() {
        let work_of_contest = || {
            let work = WorkCounter::start();
            let mut contest = Contest::new("test");
            contest.enter("endless", Prospect::Unknown, never_ends);
            contest.enter("long", Prospect::About(1e5), || {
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
            contest.enter("winner", Prospect::Unknown, || Ok(7));
            contest.enter("other", Prospect::SitsOut, other);
            kind(contest.hold_under(Some(Audit::new("test")), equal))
        };
        assert_eq!(audited(|| Ok(7)), Ok(7));
        assert_eq!(audited(never_ends), Ok(7));
        assert_eq!(audited(|| Err(Error::limit("too large"))), Ok(7));
        assert_eq!(audited(|| Ok(8)), Err(ErrorKind::Internal));
        assert_eq!(audited(|| Err(Error::new(ErrorKind::Empty, ""))), Err(ErrorKind::Internal));
    }
}
