//! Bound propagation: when a variable's bound moves, each row that contains the variable is read
//! again (Achterberg 2007).
//!
//! Bounds can move inwards in tiny steps for a very long time, so it stops after reading each row a
//! few times on average.

use std::collections::VecDeque;

use super::{Bound, Bounds, Constraint, Side, Tightening};
use crate::error::Result;
use crate::linalg::SparseMatrix;
use crate::run::{self, cost};

/// The average number of readings for each row. After that many, few bounds still move by much.
const READINGS: usize = 8;

/// A row's index, and the side on which zero bounds its form. Only an equation has an upper side.
pub(crate) type RowSide = (usize, Side);

#[derive(Clone)]
pub(crate) struct Propagator {
    /// The rows that contain each column.
    uses: SparseMatrix<()>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Propagator {
    pub(crate) fn new(rows: &[Constraint], columns: usize) -> Self {
        let mut pattern = SparseMatrix::default();
        rows.iter()
            .for_each(|row| pattern.push(row.form.columns().map(|column| (column as u32, ()))));
        Self {
            uses: pattern.transposed(columns),
            queue: VecDeque::new(),
            is_queued: vec![false; rows.len()],
        }
    }

    /// The rows that contain a column.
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

    /// Tightens the bounds by the rows of the columns that have been touched. It returns false if
    /// no point satisfies them.
    pub(crate) fn run<B: Bound>(
        &mut self,
        bounds: &mut Bounds<B>,
        rows: &[Constraint],
        is_integer: &[bool],
    ) -> Result<bool> {
        Ok(self.run_with_reasons(bounds, rows, is_integer, |_, _| ())?.is_none())
    }

    /// As [`Self::run`], but it calls `changed` with each bound that moves and the row that moves
    /// it. It returns the row that no point satisfies, if it meets one.
    pub(crate) fn run_with_reasons<B: Bound>(
        &mut self,
        bounds: &mut Bounds<B>,
        rows: &[Constraint],
        is_integer: &[bool],
        mut changed: impl FnMut(Tightening, RowSide),
    ) -> Result<Option<RowSide>> {
        let mut conflict = None;
        let mut readings = READINGS * self.is_queued.len();
        let mut within_limits = Ok(());
        let mut unchecked = 0;
        // The queue is emptied whatever happens, so that the next run starts afresh.
        while let Some(index) = self.queue.pop_front() {
            let row = &rows[index];
            if conflict.is_none() && readings > 0 && within_limits.is_ok() {
                readings -= 1;
                run::charge(cost::row(3 * row.form.terms.len()));
                let failing = Side::of_row(row.is_equation).iter().find(|&&side| {
                    let moved = |bound: Tightening| {
                        self.touch(bound.column);
                        changed(bound, (index, side));
                    };
                    !bounds.tighten_by(&row.form, side, |column| is_integer[column], moved)
                });
                conflict = failing.map(|&side| (index, side));
                within_limits = bounds.pay_for_long_ends(&row.form, &mut unchecked);
            }
            self.is_queued[index] = false;
        }
        within_limits.and_then(|()| run::checkpoint()).map(|()| conflict)
    }
}
