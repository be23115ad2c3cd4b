//! The rows of a loop nest, and the bounding box that makes its loops finite.

use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::{Bounds, Side};
use crate::number::{Int, vector};
use crate::optimise::Solver;

pub(super) struct Nest {
    /// The rows, in the order of their last variable. Each variable has bounds on both sides.
    pub(super) rows: Matrix,
    /// Where the rows of each variable start, and then the number of rows.
    pub(super) starts: Vec<usize>,
    /// Where each variable's upper bounds end and its lower bounds start.
    pub(super) lower_starts: Vec<usize>,
}

impl Nest {
    /// A nest with no loop yet.
    pub(super) fn new(dimension: usize) -> Self {
        Self {
            rows: Matrix::with_capacity(dimension + 1, 4 * dimension),
            starts: vec![0],
            lower_starts: Vec::new(),
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.rows.width() - 1
    }

    /// Adds the next variable's loop.
    pub(super) fn push_loop<'a>(
        &mut self,
        upper: impl Iterator<Item = &'a [Int]>,
        lower: impl Iterator<Item = &'a [Int]>,
    ) {
        self.rows.extend(upper);
        self.lower_starts.push(self.rows.len());
        self.rows.extend(lower);
        self.starts.push(self.rows.len());
    }
}

/// The bounding box of the inequalities, rounded inwards, by `2 d` linear programs. They must be
/// bounded, and the result is `None` if they have no solution.
pub(super) fn box_by_programs(inequalities: &Matrix) -> Result<Option<Bounds>> {
    let Some(solver) = Solver::new(inequalities, true)? else {
        return Ok(None);
    };
    let most = |form: &[Int]| Ok(solver.relaxation(form, None)?.map(|best| best.value()));
    let mut bounds = Bounds::infinite(inequalities.width() - 1);
    for (variable, interval) in bounds.iter_mut().enumerate() {
        let axis = vector::unit(inequalities.width(), variable);
        let (Some(back), Some(ahead)) = (most(&vector::negated(&axis))?, most(&axis)?) else {
            return Ok(None);
        };
        interval.tighten(Side::Lower, &-back);
        interval.tighten(Side::Upper, &ahead);
    }
    Ok(Some(bounds))
}
