//! A guess at the basis of the lexicographically smallest optimal point, which saves the exact
//! method most of its pivots.
//!
//! Each form of the order is minimised in turn, from the last basis. After each, the variables with
//! a nonzero reduced cost are held at their bounds.

use super::PIVOTS_PER_VARIABLE;
use super::state::{FloatSimplex, NEGLIGIBLE, Status};
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Bounds, VariableStatus};

impl FloatSimplex {
    /// It starts from an optimal basis with these `statuses`, in which the variables of `is_held`
    /// are held already.
    pub(crate) fn guess_smallest(
        mut self,
        bounds: &Bounds<i64>,
        statuses: &[VariableStatus],
        is_held: &[bool],
        order: &[SparseRow],
    ) -> Result<Vec<VariableStatus>> {
        self.set_bounds(bounds);
        self.set_basis(statuses.to_vec());
        let mut held: Vec<_> = statuses
            .iter()
            .zip(is_held)
            .map(|(&status, &is_held)| is_held.then_some(status))
            .collect();
        for (variable, &status) in statuses.iter().enumerate() {
            if let VariableStatus::At(side) = status {
                self.make_nonbasic(variable, side);
            }
            if is_held[variable] {
                self.ranges[variable] = [self.at.values[variable]; 2];
            }
        }
        self.refresh()?;

        // Minimise each form on the face that is left, until that face is a point.
        for form in order {
            self.set_costs_against(form);
            if !matches!(
                self.primal_simplex(PIVOTS_PER_VARIABLE * self.variables())?,
                Status::Optimal
            ) {
                break;
            }
            let mut can_move = false;
            for (variable, status) in self
                .at
                .statuses
                .iter()
                .enumerate()
                .filter(|(_, status)| **status != VariableStatus::Basic)
            {
                if held[variable].is_none() && self.at.reduced_costs[variable].abs() > NEGLIGIBLE {
                    held[variable] = Some(*status);
                    self.ranges[variable] = [self.at.values[variable]; 2];
                }
                can_move |= self.ranges[variable][0] < self.ranges[variable][1];
            }
            if !can_move {
                break;
            }
        }
        // A held variable's two bounds were equal, so it may have been recorded at the wrong one.
        let true_status = |(&status, held): (&VariableStatus, Option<VariableStatus>)| {
            held.filter(|_| status != VariableStatus::Basic).unwrap_or(status)
        };
        Ok(self.at.statuses.iter().zip(held).map(true_status).collect())
    }
}
