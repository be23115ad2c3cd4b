//! Cutting planes: the cone of all the known rows is cut down until its rays are generators.
//!
//! The rows go in face by face, down a flag that ends in the generator on the most rows. So the polyhedra on the way
//! are true tangent cones for as long as can be, and the last step has few rows. When so many rows have been found
//! that another flag is clearly better, it starts again on that.

use super::known::Known;
use super::tangent::Tangent;
use super::worker::Worker;
use crate::error::Result;
use crate::number::bits;
use crate::run::WorkCounter;

/// The flag is judged again after this many times the work that judging takes, if rows have been found since.
const THRIFT: usize = 4;
/// The work that is left is taken to fall this many times as fast as a flag's lateness.
const LEVERAGE: f64 = 8.0;
/// So many of a flag's smallest faces take nearly all the work.
const LAST_FACES: usize = 3;
/// The mean work of a step follows about this many of the latest.
const MEMORY: f64 = 4.0;

pub(super) struct Whole {
    tangent: Tangent,
    /// The flag that it started with, and its work since.
    flag: Vec<usize>,
    work: usize,
    /// The number of known rows when the flag was last judged, and the work until which it is not judged again.
    judged: usize,
    respite: usize,
    step_work: f64,
}

/// The weight of the rows that come late with a flag. The later, the more it counts.
fn lateness(flag: &[usize], known: &Known) -> u64 {
    let off = |length: usize| {
        let on = known.rows_on(&flag[..length.min(flag.len())]);
        let off = (0..known.len()).filter(|&row| !bits::has(&on, row));
        off.map(|row| u64::from(known.weight(row))).sum::<u64>() << (LAST_FACES - length)
    };
    (1..=LAST_FACES).map(off).sum()
}

impl Whole {
    pub(super) fn new(known: &Known) -> Result<Self> {
        let work = WorkCounter::start();
        let tangent = Tangent::new(Vec::new(), known)?;
        let respite = THRIFT * work.spent();
        Ok(Self {
            flag: tangent.flag.clone(),
            work: 0,
            tangent,
            judged: known.len(),
            respite,
            step_work: 0.0,
        })
    }

    /// Starts again if another flag is likely to save more than has been spent.
    fn judge(&mut self, known: &Known) -> Result<()> {
        let other = Self::new(known)?;
        let gain =
            1.0 - lateness(&other.flag, known) as f64 / lateness(&self.flag, known).max(1) as f64;
        self.judged = known.len();
        self.respite = self.work + other.respite;
        if LEVERAGE * gain * self.forecast(known) > self.work as f64 {
            *self = other;
        }
        Ok(())
    }

    /// The work that is left if no more rows are found, and steps stay as dear as they are.
    pub(super) fn forecast(&self, known: &Known) -> f64 {
        self.tangent.rows_left(known) as f64 * self.step_work
    }

    /// Takes one step, and says whether the known rows are now proved to hold all the facets.
    pub(super) fn step(&mut self, worker: &mut Worker<'_>) -> Result<bool> {
        if worker.known.len() > self.judged && self.work > self.respite {
            self.judge(&worker.known)?;
        }
        let work = WorkCounter::start();
        let has_inserted = self.tangent.step(worker)?;
        self.work += work.spent();
        self.step_work += (work.spent() as f64 - self.step_work) / MEMORY;
        let is_done = !has_inserted && self.tangent.flag.is_empty();
        if !has_inserted && !is_done {
            self.tangent.descend();
        }
        Ok(is_done)
    }
}
