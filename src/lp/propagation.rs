//! Bound propagation: each row that holds a variable whose bound has moved is read again (Achterberg 2007).
//!
//! Bounds can creep inwards for very long, so it stops after reading each row a few times on average.

use std::collections::VecDeque;

use super::lists::Lists;
use super::{Bound, Bounds, Constraint, Side};
use crate::error::Result;
use crate::run::{self, cost};

/// The readings for each row, after which few bounds still move by much.
const READINGS: usize = 8;

#[derive(Clone)]
pub(crate) struct Propagator {
    /// The rows that hold each column.
    uses: Lists<()>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Propagator {
    pub(crate) fn new(rows: &[Constraint], columns: usize) -> Self {
        let mut pattern = Lists::default();
        rows.iter()
            .for_each(|row| pattern.push(row.form.columns().map(|column| (column as u32, ()))));
        Self {
            uses: pattern.transposed(columns),
            queue: VecDeque::new(),
            is_queued: vec![false; rows.len()],
        }
    }

    /// The rows that hold a column.
    pub(crate) fn rows_of(&self, column: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.uses.get(column).iter().map(|&(row, ())| row as usize)
    }

    /// Notes that a column's bound has moved.
    pub(crate) fn touch(&mut self, column: usize) {
        for &(row, ()) in self.uses.get(column) {
            if !std::mem::replace(&mut self.is_queued[row as usize], true) {
                self.queue.push_back(row as usize);
            }
        }
    }

    /// Tightens a box by the rows that have been touched. False if it has no point that satisfies them.
    pub(crate) fn run<B: Bound>(
        &mut self,
        bounds: &mut Bounds<B>,
        rows: &[Constraint],
        is_integer: &[bool],
    ) -> Result<bool> {
        let mut is_feasible = true;
        let mut readings = READINGS * self.is_queued.len();
        let mut within_limits = Ok(());
        let mut unchecked = 0;
        // The queue is emptied whatever happens, so that the next run starts afresh.
        while let Some(index) = self.queue.pop_front() {
            let row = &rows[index];
            if is_feasible && readings > 0 && within_limits.is_ok() {
                readings -= 1;
                run::charge(cost::row(3 * row.form.terms.len()));
                is_feasible = Side::of_row(row.is_equation).iter().all(|&side| {
                    bounds.tighten_by(
                        &row.form,
                        side,
                        |column| is_integer[column],
                        |column| self.touch(column),
                    )
                });
                within_limits = bounds.pay_for_long_ends(&row.form, &mut unchecked);
            }
            self.is_queued[index] = false;
        }
        within_limits.and_then(|()| run::checkpoint()).map(|()| is_feasible)
    }
}
