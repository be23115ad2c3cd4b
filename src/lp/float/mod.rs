//! The revised simplex method in floats, on sparse rows with bounds on the variables. It only makes suggestions.
//!
//! The variables are the columns, and then the value of each row's terms. It maximises. A solve starts from the
//! last basis: costs that this does not suit are shifted, the dual method makes it feasible, and the
//! primal one takes the shifts back (Koberstein 2005). A pivot takes a few passes over the factors and
//! the variables, and memory is in proportion to the coefficients that are not zero.

mod dual;
mod primal;
mod scaled;
mod smallest;
mod state;
mod suggestions;

pub(crate) use state::{FloatSimplex, Status};

use super::Bounds;
use crate::error::Result;

/// A solve is given up after this many pivots for each variable, several times what a hard one takes.
const PIVOTS_PER_VARIABLE: usize = 10;

impl FloatSimplex {
    /// Optimises in a box, until the [value](Self::value) falls under `cutoff`.
    pub(crate) fn solve(&mut self, bounds: &Bounds<i64>, cutoff: f64) -> Result<Status> {
        self.set_bounds(bounds);
        let most_pivots = PIVOTS_PER_VARIABLE * self.variables();
        // While costs are shifted, the value bounds nothing.
        let is_shifted = self.place_nonbasic()?;
        let status =
            self.dual_simplex(if is_shifted { f64::NEG_INFINITY } else { cutoff }, most_pivots)?;
        if !is_shifted {
            return Ok(status);
        }
        self.unshift_costs();
        if matches!(status, Status::Optimal) {
            self.primal_simplex(most_pivots)
        } else {
            Ok(status)
        }
    }

    /// About the value with one basic column held at or beyond `end`, after at most so many `pivots`. It is
    /// minus infinity if there is no such point. The basis stays as it was.
    pub(crate) fn probe(
        &mut self,
        column: usize,
        end: f64,
        is_up: bool,
        cutoff: f64,
        pivots: usize,
    ) -> Result<f64> {
        let saved = self.save();
        let range = self.ranges[column];
        self.ranges[column][usize::from(!is_up)] = end / self.matrix.units[column];
        let status = self.dual_simplex(cutoff, pivots);
        let value = self.value();
        self.ranges[column] = range;
        self.restore(saved);
        Ok(if matches!(status?, Status::Infeasible { .. }) { f64::NEG_INFINITY } else { value })
    }
}
