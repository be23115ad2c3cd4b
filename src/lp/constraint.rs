//! A row of a sparse linear program, and multipliers for such rows.

use crate::linalg::SparseRow;
use crate::number::Int;

#[derive(Clone)]
pub(crate) struct Constraint {
    pub(crate) form: SparseRow,
    pub(crate) is_equation: bool,
    /// The bits of the longest number.
    pub(crate) bits: usize,
}

impl Constraint {
    pub(crate) fn new(form: SparseRow, is_equation: bool) -> Self {
        Self { bits: form.bits(), form, is_equation }
    }

    pub(crate) fn admits(&self, point: &[Int]) -> bool {
        let slack = self.form.dot(point);
        slack.is_zero() || slack.is_positive() && !self.is_equation
    }
}

/// Weights for the objective and for some rows. None is negative, except for an equation. So their
/// weighted sum is at least the weighted objective at every feasible point, and its greatest value
/// in the box is a bound. With no weight on the objective, a negative bound shows that no point is
/// feasible.
#[derive(Clone, Default)]
pub(crate) struct Multipliers {
    pub(crate) objective: Int,
    pub(crate) rows: Vec<(usize, Int)>,
}

impl Multipliers {
    /// The same multipliers, with row `i` under the number `numbers[i]`.
    pub(crate) fn renumbered(mut self, numbers: &[usize]) -> Self {
        self.rows.iter_mut().for_each(|(row, _)| *row = numbers[*row]);
        self
    }
}
