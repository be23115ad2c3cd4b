//! A guess at the basis of the smallest optimal point, which saves the exact method most of its pivots.
//!
//! Each form of the order is minimised in turn, from the last basis. The variables that could then move only at a
//! loss are held where they are.

use super::PIVOTS_PER_VARIABLE;
use super::state::{FloatSimplex, NEGLIGIBLE, Status};
use crate::error::Result;
use crate::lattice::SparseRow;
use crate::lp::{Bounds, Role};

impl FloatSimplex {
    /// From an optimal basis with these `roles`, in which some variables are held already.
    pub(crate) fn guess_smallest(
        mut self,
        bounds: &Bounds<i64>,
        roles: &[Role],
        is_held: &[bool],
        order: &[SparseRow],
    ) -> Result<Vec<Role>> {
        self.set_bounds(bounds);
        self.set_basis(roles.to_vec());
        let mut held: Vec<_> =
            roles.iter().zip(is_held).map(|(&role, &is_held)| is_held.then_some(role)).collect();
        for (variable, &role) in roles.iter().enumerate() {
            if let Role::At(side) = role {
                self.rest(variable, side);
            }
            if is_held[variable] {
                self.ranges[variable] = [self.at.values[variable]; 2];
            }
        }
        self.refresh()?;
        for form in order {
            self.set_costs_against(form);
            if !matches!(
                self.primal_simplex(PIVOTS_PER_VARIABLE * self.variables())?,
                Status::Optimal
            ) {
                break;
            }
            let mut can_move = false;
            for (variable, role) in
                self.at.roles.iter().enumerate().filter(|(_, role)| **role != Role::Basic)
            {
                if held[variable].is_none() && self.at.reduced_costs[variable].abs() > NEGLIGIBLE {
                    held[variable] = Some(*role);
                    self.ranges[variable] = [self.at.values[variable]; 2];
                }
                can_move |= self.ranges[variable][0] < self.ranges[variable][1];
            }
            if !can_move {
                break;
            }
        }
        // With its two bounds equal, a held variable may have been put at the other.
        let true_role = |(&role, held): (&Role, Option<Role>)| {
            held.filter(|_| role != Role::Basic).unwrap_or(role)
        };
        Ok(self.at.roles.iter().zip(held).map(true_role).collect())
    }
}
