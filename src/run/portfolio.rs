//! Running methods for one task in turns, until one of them finishes.
//!
//! Some methods can estimate their time, and others cannot. The others go first, each for as long as
//! the best estimate or until it foresees that it needs longer. Then all take turns with growing
//! allowances, so a wrong estimate costs only a constant factor.
//!
//! All give the same answer, and one that runs into a limit withdraws. So the clock changes neither
//! the result nor whether there is one: the call fails only if every method does.

use std::time::Duration;

use super::cost::BRIEF;
use super::job::within;
use crate::error::{ErrorKind, Result};

/// Estimates are from small samples, and mostly good to this factor.
const MARGIN: f64 = 4.0;
/// From round to round. Work that is cut off is lost, and with this growth it is under a seventh.
const GROWTH: f64 = 8.0;

/// One way to do the task. It starts afresh at each turn.
pub(crate) struct Method<'a, T> {
    /// About the nanoseconds that it takes, if that can be told.
    pub(crate) estimate: Option<f64>,
    pub(crate) run: &'a mut dyn FnMut() -> Result<T>,
}

/// The answer of whichever method finishes first.
pub(crate) fn first_to_finish<T>(methods: &mut [Method<'_, T>]) -> Result<T> {
    let rank = |method: &Method<'_, T>| method.estimate.unwrap_or(f64::NEG_INFINITY);
    methods.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let best = methods.iter().find_map(|method| method.estimate);
    let mut allowance = best.unwrap_or(0.0).max(BRIEF);
    let mut is_brief = best.is_some_and(|estimate| estimate <= BRIEF);
    let (mut left, mut turn) = (methods.len(), 0);
    while left > 1 {
        let Method { estimate, run } = &mut methods[turn];
        let time = match *estimate {
            None => (!is_brief).then_some(allowance),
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
            (allowance, is_brief, turn) = (GROWTH * allowance, false, 0);
        }
    }
    (methods[0].run)()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn a_method_at_a_limit_withdraws_whatever_its_turn() {
        for estimate in [1.0, 1e6, f64::INFINITY] {
            for (first, second) in [(Some(estimate), None), (None, Some(estimate))] {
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
