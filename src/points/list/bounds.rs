//! An integer box around a bounded system.

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::points::Solver;
use crate::points::propagation::propagate;

/// The least and the greatest value of each variable, or numbers beyond them.
pub(super) struct Bounds(pub(super) Vec<[Int; 2]>);

impl Bounds {
    /// By `2 d` linear programs. `None` if the inequalities have no solution.
    pub(super) fn by_programs(inequalities: &Matrix) -> Result<Option<Self>> {
        let Some(solver) = Solver::new(inequalities, true)? else {
            return Ok(None);
        };
        let (width, mut ends) = (inequalities.width(), Vec::new());
        for axis in (0..width - 1).map(|axis| vector::unit(width, axis)) {
            let reach = |form: &[Int]| Ok(solver.relaxation(form, None)?.map(|best| best.value()));
            let (Some(back), Some(ahead)) = (reach(&vector::negated(&axis))?, reach(&axis)?) else {
                return Ok(None);
            };
            ends.push([-back, ahead]);
        }
        Ok(Some(Self(ends)))
    }

    /// From single rows. `None` if that leaves a variable unbounded.
    pub(super) fn by_propagation(inequalities: &Matrix) -> Result<Option<Self>> {
        let ends = propagate(inequalities, |_| true)?;
        Ok(ends.into_iter().map(|[low, high]| Some([low?, high?])).collect::<Option<_>>().map(Self))
    }

    /// Whether no variable has more than this many values.
    pub(super) fn are_within(&self, values: i64) -> bool {
        self.0.iter().all(|[low, high]| high - low < values.into())
    }

    /// Whether an inequality holds in the whole box.
    pub(super) fn imply(&self, row: &[Int]) -> bool {
        let mut least = row[self.0.len()].clone();
        for (factor, ends) in row.iter().zip(&self.0) {
            least.add_product(factor, &ends[usize::from(factor.is_negative())]);
        }
        !least.is_negative()
    }

    /// The two sides of one variable, as inequalities.
    pub(super) fn sides(&self, variable: usize) -> [Vec<Int>; 2] {
        let (last, [low, high]) = (self.0.len(), &self.0[variable]);
        let mut lower = vector::unit(last + 1, variable);
        let mut upper = vector::negated(&lower);
        (lower[last], upper[last]) = (-low, high.clone());
        [upper, lower]
    }

    /// Replaces a variable of an inequality by the end at which that is easiest to satisfy.
    pub(super) fn eliminate(&self, row: &mut [Int], variable: usize) {
        let factor = std::mem::take(&mut row[variable]);
        row[self.0.len()]
            .add_product(&factor, &self.0[variable][usize::from(factor.is_positive())]);
    }
}
