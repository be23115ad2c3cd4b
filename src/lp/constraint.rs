//! A row of a sparse linear program.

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
