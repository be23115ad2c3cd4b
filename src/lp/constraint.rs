//! A row of a linear program that floats steer.

use crate::lattice::SparseRow;
use crate::number::Int;

#[derive(Clone)]
pub(crate) struct Constraint {
    pub(crate) form: SparseRow,
    pub(crate) is_equation: bool,
    /// About the magnitude of the largest number.
    pub(super) size: f64,
}

impl Constraint {
    pub(crate) fn new(form: SparseRow, is_equation: bool) -> Self {
        let size = form.numbers().fold(0.0, |most, x| x.approximate(0).abs().max(most));
        Self { form, is_equation, size }
    }

    pub(crate) fn admits(&self, point: &[Int]) -> bool {
        let slack = self.form.dot(point);
        slack.is_zero() || slack.is_positive() && !self.is_equation
    }

    /// The one or two forms that it says are not negative.
    pub(crate) fn sides(&self) -> impl Iterator<Item = SparseRow> + use<> {
        [self.form.clone()].into_iter().chain(self.is_equation.then(|| self.form.negated()))
    }
}
