//! The facets of a cone from inside: the double description of ever more of its generators. It can be paused.

use super::DoubleDescription;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, bits};
use crate::portfolio;
use crate::portfolio::Turn;
use crate::run;

/// The mean work of an insertion follows about this many of the latest.
const MEMORY: f64 = 16.0;
/// The first insertions off a face are the dearest, so a forecast counts for at most this many times the work so far.
const TRUST: f64 = 12.0;

pub(crate) struct Sweep<'a> {
    rows: &'a Matrix,
    cone: DoubleDescription,
    /// The rows in the order of their insertion, which also numbers them in the cone, and how many are in.
    order: Vec<usize>,
    done: usize,
    step_work: f64,
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(rows: &'a Matrix, order: Vec<usize>) -> Self {
        Self { rows, cone: DoubleDescription::new(rows.width()), order, done: 0, step_work: 0.0 }
    }

    /// Takes another order, and starts again unless the rows that are in would still come first.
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

    /// Whether its work so far is little beside what it expects still to need.
    pub(crate) fn has_barely_begun(&self) -> bool {
        (self.cone.work() as f64) < self.forecast() / 2.0
    }

    fn forecast(&self) -> f64 {
        (self.order.len() - self.done) as f64 * self.step_work
    }

    /// Goes on until it is done, or its claim is above `max_score`.
    pub(crate) fn advance(&mut self, max_score: f64) -> Result<Turn<()>> {
        while let Some(&row) = self.order.get(self.done) {
            let before = self.cone.work();
            let score = portfolio::score(before, self.forecast().min(TRUST * before as f64));
            if score > max_score {
                return Ok(Turn::Paused(score));
            }
            self.cone.insert(&self.rows[row], self.done, true)?;
            self.done += 1;
            let memory = MEMORY.min(self.order.len() as f64 / MEMORY).max(1.0);
            self.step_work += ((self.cone.work() - before) as f64 - self.step_work) / memory;
            run::report(0, 0, self.cone.len());
        }
        Ok(Turn::Done(()))
    }

    /// Once it is done: each facet's primitive inner normal, and its rows as a set.
    pub(crate) fn facets(&self) -> impl Iterator<Item = (Vec<Int>, Vec<u64>)> {
        self.cone.slots().map(|slot| {
            let mut members = vec![0; bits::words(self.rows.len())];
            bits::members(self.cone.members(slot))
                .for_each(|number| bits::insert(&mut members, self.order[number]));
            (self.cone.normals().row(slot), members)
        })
    }
}
