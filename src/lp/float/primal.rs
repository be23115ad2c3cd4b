//! The primal method, with the Devex weights and the ratio test of Harris (1973).

use super::state::{DUAL_FEASIBLE, FEASIBLE, FloatSimplex, NEGLIGIBLE, Status};
use crate::error::Result;
use crate::lp::{Role, Side};

/// A variable enters only if it gains more than this, which is clear of the errors in the reduced costs.
const LEAST_GAIN: f64 = 10.0 * DUAL_FEASIBLE;

impl FloatSimplex {
    /// From a feasible basis to one that no variable improves.
    pub(super) fn primal_simplex(&mut self, most_pivots: usize) -> Result<Status> {
        let mut weights = vec![1.0; self.variables()];
        for _ in 0..most_pivots {
            let Some(entering) = self.entering(&weights) else {
                // Steps within the tolerance may have left the vertex a little outside.
                self.place_nonbasic()?;
                return self.dual_simplex(f64::NEG_INFINITY, most_pivots);
            };
            let direction = self.at.reduced_costs[entering].signum();
            self.compute_pivot_column(entering);
            let [lower, upper] = self.ranges[entering];
            let Some((place, side)) = self.blocking(direction, upper - lower) else {
                if !(upper - lower).is_finite() {
                    break;
                }
                self.rest(entering, if direction > 0.0 { Side::Upper } else { Side::Lower });
                self.follow(&[(entering, direction * (upper - lower))]);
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
            let reference = weights[entering] / self.pivot_column[place].powi(2);
            for (weight, rate) in weights.iter_mut().zip(&self.pivot_row) {
                *weight = weight.max(rate * rate * reference);
            }
            weights[self.at.basic[place]] = reference.max(1.0);
            self.pivot(place, side, entering)?;
        }
        Ok(Status::Unsolved)
    }

    /// The variable that gains the most for its weight.
    fn entering(&self, weights: &[f64]) -> Option<usize> {
        let mut best = None;
        let mut most = -1.0;
        for (variable, &gain) in
            self.at.reduced_costs.iter().enumerate().filter(|(_, gain)| gain.abs() > LEAST_GAIN)
        {
            let wanted = if gain > 0.0 { Side::Upper } else { Side::Lower };
            let [lower, upper] = self.ranges[variable];
            if self.at.roles[variable] != Role::At(wanted)
                && lower < upper
                && gain * gain / weights[variable] > most
            {
                most = gain * gain / weights[variable];
                best = Some(variable);
            }
        }
        best
    }

    /// The place of the basic variable that stops a step in this `direction`, and the bound that it meets.
    /// `None` if a step of this `length` is free.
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
