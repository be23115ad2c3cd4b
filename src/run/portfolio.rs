//! Running methods for one task in turns, until one of them finishes.
//!
//! Some methods can estimate their time, and others cannot. The others go first, each for as long as
//! the best estimate or until it foresees that it needs longer. Then all take turns with growing
//! allowances, so a wrong estimate costs only a constant factor.
//!
//! All give the same answer, and one that runs into a limit withdraws. So the clock changes neither
//! the result nor whether there is one: the call fails only if every method does.

use std::time::{Duration, Instant};

use super::cost::BRIEF;
use super::job::within;
use crate::error::{Error, ErrorKind, Result};

/// Estimates are from small samples, and mostly good to this factor.
const MARGIN: f64 = 4.0;
/// From round to round. Work that is cut off is lost, and with this growth it is under a seventh.
const GROWTH: f64 = 8.0;
/// The same for a rival's turns, for which the main method has to wait.
const TURN_GROWTH: f64 = 3.0;

/// What a method can tell of its nanoseconds.
#[derive(Clone, Copy)]
pub(crate) enum Estimate {
    Unknown,
    About(f64),
    /// About so many, and no other is likely to be quicker. The others then sit out the first round.
    Favourite(f64),
}

impl Estimate {
    pub(crate) fn time(self) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::About(time) | Self::Favourite(time) => Some(time),
        }
    }
}

/// One way to do the task. It starts afresh at each turn.
pub(crate) struct Method<'a, T> {
    pub(crate) estimate: Estimate,
    pub(crate) run: &'a mut dyn FnMut() -> Result<T>,
}

/// The result of `work`, unless it takes more than so many nanoseconds or runs into a limit.
pub(crate) fn attempt<T>(
    nanoseconds: usize,
    work: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    match within(Duration::from_nanos(nanoseconds as u64), work) {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        result => result,
    }
}

/// The answer of whichever method finishes first.
pub(crate) fn first_to_finish<T>(methods: &mut [Method<'_, T>]) -> Result<T> {
    let rank = |method: &Method<'_, T>| method.estimate.time().unwrap_or(f64::NEG_INFINITY);
    methods.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let best = methods.iter().find_map(|method| method.estimate.time());
    let mut allowance = best.unwrap_or(0.0).max(BRIEF);
    let mut has_favourite = best.is_some_and(|estimate| estimate <= BRIEF)
        || methods.iter().any(|method| matches!(method.estimate, Estimate::Favourite(_)));
    let (mut left, mut turn) = (methods.len(), 0);
    while left > 1 {
        let Method { estimate, run } = &mut methods[turn];
        let time = match estimate.time() {
            None => (!has_favourite).then_some(allowance),
            Some(estimate) => Some(MARGIN * allowance).filter(|&time| estimate <= time),
        };
        let duration = |time: f64| Duration::from_nanos(time as u64);
        match time.map_or(Ok(None), |time| within(duration(time), run)) {
            Ok(Some(found)) => return Ok(found),
            Ok(None) => turn += 1,
            Err(error) if error.kind() == ErrorKind::Limit => {
                methods[turn..left].rotate_left(1);
                left -= 1;
            }
            Err(error) => return Err(error),
        }
        if turn == left {
            (allowance, has_favourite, turn) = (GROWTH * allowance, false, 0);
        }
    }
    (methods[0].run)()
}

/// How much time a rival gets: this `ratio` of the main method's, and so many nanoseconds more.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub(crate) ratio: f64,
    pub(crate) lead: f64,
}

/// What the main method calls between its steps. It fails once the rival has the answer.
pub(crate) type Interlude<'a> = &'a mut dyn FnMut() -> Result<()>;

/// The answer of whichever finishes first. The `rival` starts afresh at each turn, but it takes its
/// turns in the interludes of `main`, which so loses none of its work.
pub(crate) fn with_rival<T>(
    main: impl FnOnce(Interlude<'_>) -> Result<T>,
    Share { ratio, lead }: Share,
    mut rival: impl FnMut() -> Result<T>,
) -> Result<T> {
    let (started, mut given) = (Instant::now(), Duration::ZERO);
    let (mut least, mut answer) = (BRIEF, None);
    let result = main(&mut || {
        let allowance = ratio * started.elapsed().saturating_sub(given).as_nanos() as f64 + lead;
        if allowance >= least {
            let turn = Instant::now();
            answer = attempt(allowance as usize, &mut rival)?;
            (given, least) = (given + turn.elapsed(), TURN_GROWTH * allowance);
        }
        match answer {
            Some(_) => Err(Error::new(ErrorKind::Cancelled, "another method has finished")),
            None => Ok(()),
        }
    });
    match (answer, result) {
        (Some(found), _) => Ok(found),
        (None, Err(error)) if error.kind() == ErrorKind::Limit => rival(),
        (None, result) => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_at_a_limit_withdraws_whatever_its_turn() {
        let timed = [1.0, 1e6, f64::INFINITY].map(Estimate::About);
        for estimate in timed.into_iter().chain([Estimate::Favourite(1e6)]) {
            for (first, second) in [(estimate, Estimate::Unknown), (Estimate::Unknown, estimate)] {
                let race = |other: Result<u8>| {
                    first_to_finish(&mut [
                        Method { estimate: first, run: &mut || Err(Error::limit("too large")) },
                        Method { estimate: second, run: &mut || other.clone() },
                    ])
                };
                assert_eq!(race(Ok(7)), Ok(7));
                let failure = race(Err(Error::limit("too large as well")));
                assert_eq!(failure.map_err(|error| error.kind()), Err(ErrorKind::Limit));
            }
        }
    }
}
