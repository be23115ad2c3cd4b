//! The primal simplex method, with Devex pricing and the ratio test of Harris (1973).

use super::state::{DUAL_FEASIBLE, FEASIBLE, FloatSimplex, NEGLIGIBLE, Status};
use crate::error::Result;
use crate::lp::{Side, VariableStatus};

/// A variable enters only if its reduced cost is above this, which is well clear of rounding
/// errors.
const MIN_REDUCED_COST: f64 = 10.0 * DUAL_FEASIBLE;

impl FloatSimplex {
    /// Goes from a primal feasible basis to an optimal one.
    pub(super) fn primal_simplex(&mut self, max_pivots: usize) -> Result<Status> {
        let mut weights = vec![1.0; self.variables()];
        for _ in 0..max_pivots {
            let Some(entering) = self.entering(&weights) else {
                // Steps within the tolerance may have left the vertex a little outside.
                self.place_nonbasic()?;
                return self.dual_simplex(f64::NEG_INFINITY, max_pivots);
            };
            // Find the leaving variable. If there is none, the entering one flips to its other
            // bound.
            let direction = self.at.reduced_costs[entering].signum();
            self.compute_pivot_column(entering);
            let [lower, upper] = self.ranges[entering];
            let Some((place, side)) = self.blocking(direction, upper - lower) else {
                if !(upper - lower).is_finite() {
                    break;
                }
                self.make_nonbasic(
                    entering,
                    if direction > 0.0 { Side::Upper } else { Side::Lower },
                );
                self.update_basic_values(&[(entering, direction * (upper - lower))]);
                continue;
            };
            self.compute_pivot_row(place);
            if !self.is_accurate(place, entering) {
                if !self.can_refresh() {
                    break;
                }
                self.refresh()?;
                continue;
            }
            // Update the Devex weights, and pivot.
            let reference = weights[entering] / self.pivot_column[place].powi(2);
            for (weight, rate) in weights.iter_mut().zip(&self.pivot_row) {
                *weight = weight.max(rate * rate * reference);
            }
            weights[self.at.basic[place]] = reference.max(1.0);
            self.pivot(place, side, entering)?;
        }
        Ok(Status::Unsolved)
    }

    /// The variable with the largest reduced cost for its weight.
    fn entering(&self, weights: &[f64]) -> Option<usize> {
        let mut best = None;
        let mut most = -1.0;
        for (variable, &gain) in self
            .at
            .reduced_costs
            .iter()
            .enumerate()
            .filter(|(_, gain)| gain.abs() > MIN_REDUCED_COST)
        {
            let wanted = if gain > 0.0 { Side::Upper } else { Side::Lower };
            let [lower, upper] = self.ranges[variable];
            if self.at.statuses[variable] != VariableStatus::At(wanted)
                && lower < upper
                && gain * gain / weights[variable] > most
            {
                most = gain * gain / weights[variable];
                best = Some(variable);
            }
        }
        best
    }

    /// The place of the basic variable that blocks a step in this `direction`, and the bound that
    /// it meets. The result is `None` if nothing blocks a step of this `length`.
    fn blocking(&self, direction: f64, length: f64) -> Option<(usize, Side)> {
        let moving =
            self.pivot_column.iter().enumerate().filter(|(_, rate)| rate.abs() > NEGLIGIBLE);
        let stops = moving.map(|(place, rate)| {
            let [lower, upper] = self.ranges[self.at.basic[place]];
            let value = self.at.basic_values[place];
            let (side, room) = if direction * rate > 0.0 {
                (Side::Lower, value - lower)
            } else {
                (Side::Upper, upper - value)
            };
            (place, side, room.max(0.0), rate.abs())
        });
        let limit = stops
            .clone()
            .map(|(.., room, rate)| (room + FEASIBLE) / rate)
            .fold(f64::INFINITY, f64::min);
        let tied = stops.filter(|&(.., room, rate)| limit < length && room / rate <= limit);
        tied.max_by(|a, b| a.3.total_cmp(&b.3)).map(|(place, side, ..)| (place, side))
    }
}
