//! The revised simplex method in floats, on sparse rows with bounds on the variables. Its results
//! are only suggestions, which exact code checks.
//!
//! The variables are the columns, and then the value of each row's terms. It maximises. A solve
//! starts from the last basis. It shifts the costs so that this is dual feasible, runs the dual
//! method, and then takes the shifts back and runs the primal method (Koberstein 2005). A pivot
//! takes a few passes over the factors and the variables, and the memory is linear in the number of
//! nonzero coefficients.

mod dual;
mod primal;
mod scaled;
mod smallest;
mod state;
mod suggestions;

pub(crate) use state::{FloatSimplex, Status};

use super::Bounds;
use crate::error::Result;

/// A solve is given up after this many pivots for each variable, which is several times what a hard
/// program takes.
const PIVOTS_PER_VARIABLE: usize = 10;

impl FloatSimplex {
    /// Maximises within the `bounds`. It stops early if the [value](Self::value) falls under
    /// `cutoff`.
    pub(crate) fn solve(&mut self, bounds: &Bounds<i64>, cutoff: f64) -> Result<Status> {
        self.set_bounds(bounds);
        let max_pivots = PIVOTS_PER_VARIABLE * self.variables();
        // While costs are shifted, the value is not a bound, so the cutoff does not apply.
        let is_shifted = self.place_nonbasic()?;
        let status =
            self.dual_simplex(if is_shifted { f64::NEG_INFINITY } else { cutoff }, max_pivots)?;
        if !is_shifted {
            return Ok(status);
        }
        self.unshift_costs();
        if matches!(status, Status::Optimal) { self.primal_simplex(max_pivots) } else { Ok(status) }
    }

    /// A trial for strong branching: about the value with one basic column bounded by `end`, after
    /// at most this many `pivots`. It is minus infinity if that is infeasible. The basis is left as
    /// it was.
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
