//! The double description method on a whole list of generators. It can be paused, and takes part in
//! the race.

use crate::conversion::DoubleDescription;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, bits};
use crate::portfolio::{self, Turn};
use crate::run;

/// The moving average of an insertion's work follows at most this many of the latest insertions.
const AVERAGED_STEPS: f64 = 16.0;
/// A forecast counts for at most this many times the work so far. The first insertions in a new
/// dimension cost the most, and would make it far too high.
const MAX_FORECAST_RATIO: f64 = 12.0;

pub(crate) struct DoubleDescriptionMethod<'a> {
    rows: &'a Matrix,
    cone: DoubleDescription,
    /// The rows in the order of their insertion, which is also how the cone numbers them, and how
    /// many have been inserted.
    order: Vec<usize>,
    done: usize,
    step_work: f64,
}

impl<'a> DoubleDescriptionMethod<'a> {
    pub(crate) fn new(rows: &'a Matrix, order: Vec<usize>) -> Self {
        Self { rows, cone: DoubleDescription::new(rows.width()), order, done: 0, step_work: 0.0 }
    }

    /// Changes to another order. It starts again unless the rows that have been inserted also come
    /// first in the new order.
    pub(crate) fn reorder(&mut self, order: Vec<usize>) {
        let mut is_in = vec![false; order.len()];
        self.order[..self.done].iter().for_each(|&row| is_in[row] = true);
        if order[..self.done].iter().all(|&row| is_in[row]) {
            self.order[self.done..].copy_from_slice(&order[self.done..]);
        } else {
            *self = Self::new(self.rows, order);
        }
    }

    /// The number of facets of the generators so far.
    pub(crate) fn len(&self) -> usize {
        self.cone.len()
    }

    /// Whether the work so far is small beside the forecast, so that starting again loses little.
    pub(crate) fn has_barely_begun(&self) -> bool {
        (self.cone.work() as f64) < self.forecast() / 2.0
    }

    fn forecast(&self) -> f64 {
        (self.order.len() - self.done) as f64 * self.step_work
    }

    /// Goes on until it is done, or until its score is above `max_score`.
    pub(crate) fn advance(&mut self, max_score: f64) -> Result<Turn<()>> {
        while let Some(&row) = self.order.get(self.done) {
            let before = self.cone.work();
            let score =
                portfolio::score(before, self.forecast().min(MAX_FORECAST_RATIO * before as f64));
            if score > max_score {
                return Ok(Turn::Paused(score));
            }
            self.cone.insert(&self.rows[row], self.done, true)?;
            self.done += 1;
            let window = AVERAGED_STEPS.min(self.order.len() as f64 / AVERAGED_STEPS).max(1.0);
            self.step_work += ((self.cone.work() - before) as f64 - self.step_work) / window;
            run::report(0, 0, self.cone.len());
        }
        Ok(Turn::Done(()))
    }

    /// Once it is done: each facet's primitive inner normal, and the set of rows on it.
    pub(crate) fn facets(&self) -> impl Iterator<Item = (Vec<Int>, Vec<u64>)> {
        self.cone.slots().map(|slot| {
            let mut members = vec![0; bits::words(self.rows.len())];
            bits::members(self.cone.members(slot))
                .for_each(|number| bits::insert(&mut members, self.order[number]));
            (self.cone.normals().row(slot), members)
        })
    }
}
