//! The dual simplex method, with dual steepest edge pricing and the bound-flipping ratio test
//! (Maros 2003).

use super::state::{DUAL_FEASIBLE, FEASIBLE, FloatSimplex, NEGLIGIBLE, Status};
use crate::error::Result;
use crate::lp::{Side, VariableStatus};

/// An earlier breakpoint is taken in place of the best one if its pivot is this many times as
/// large, and so numerically safer.
const SAFER_PIVOT_RATIO: f64 = 1e3;

/// The length of dual step at which a nonbasic variable's reduced cost changes sign.
#[derive(Clone, Copy)]
struct Breakpoint {
    variable: usize,
    ratio: f64,
    /// The magnitude of its entry in the pivot row, and how far flipping it to its other bound
    /// would move the leaving variable.
    entry: f64,
    reach: f64,
}

impl Breakpoint {
    /// The longest step that leaves its reduced cost within the tolerance (Harris 1973).
    fn limit(&self) -> f64 {
        self.ratio + DUAL_FEASIBLE / self.entry
    }
}

impl FloatSimplex {
    /// Goes from a dual feasible basis to an optimal one.
    pub(super) fn dual_simplex(&mut self, cutoff: f64, max_pivots: usize) -> Result<Status> {
        let mut breakpoints = Vec::new();
        for _ in 0..=max_pivots {
            // 1. Choose the leaving variable.
            let Some((place, side, distance)) = self.leaving() else {
                return Ok(Status::Optimal);
            };
            if cutoff.is_finite() && self.value() < cutoff {
                return Ok(Status::BelowCutoff);
            }
            // 2. Choose the entering variable, and the variables that flip to their other bound.
            self.compute_pivot_row(place);
            self.list_breakpoints(side, distance, &mut breakpoints);
            let Some((flipped, entering)) = choose(&breakpoints, distance) else {
                return Ok(Status::Infeasible { variable: self.at.basic[place], side });
            };
            // 3. Factor again if the pivot is inaccurate, and otherwise flip and pivot.
            self.compute_pivot_column(entering.variable);
            if !self.is_accurate(place, entering.variable) {
                if !self.can_refresh() {
                    break;
                }
                self.refresh()?;
                self.place_nonbasic()?;
                continue;
            }
            self.flip(&breakpoints[..flipped]);
            if entering.ratio == 0.0 {
                // A reduced cost with the wrong sign, even within the tolerance, would make the
                // step go backwards. So its cost is shifted.
                let at = &mut self.at;
                at.costs[entering.variable] -=
                    std::mem::take(&mut at.reduced_costs[entering.variable]);
            }
            self.pivot(place, side, entering.variable)?;
        }
        Ok(Status::Unsolved)
    }

    /// The basic variable that is farthest outside its bounds for its weight: its place in the
    /// basis, the side, and the distance.
    fn leaving(&self) -> Option<(usize, Side, f64)> {
        let mut worst = None;
        let mut most = 0.0;
        for (place, (&variable, &value)) in
            self.at.basic.iter().zip(&self.at.basic_values).enumerate()
        {
            let [lower, upper] = self.ranges[variable];
            let distance = (lower - value).max(value - upper);
            if distance > FEASIBLE
                && distance * distance > most * self.at.weights[place]
                && distance > FEASIBLE * value.abs().sqrt()
            {
                most = distance * distance / self.at.weights[place];
                worst =
                    Some((place, if value < lower { Side::Lower } else { Side::Upper }, distance));
            }
        }
        worst
    }

    /// Lists the variables that can move the leaving one towards its bound, in the order of their
    /// ratios, up to the first that can move it all the way.
    fn list_breakpoints(&self, side: Side, distance: f64, breakpoints: &mut Vec<Breakpoint>) {
        let sign = if side == Side::Lower { -1.0 } else { 1.0 };
        let mut limit = f64::INFINITY;
        breakpoints.clear();
        for (variable, &rate) in
            self.pivot_row.iter().enumerate().filter(|(_, rate)| rate.abs() > NEGLIGIBLE)
        {
            let help = sign * rate;
            let can_help = match self.at.statuses[variable] {
                VariableStatus::Basic => false,
                VariableStatus::At(side) => (side == Side::Lower) == (help > 0.0),
                VariableStatus::Free => true,
            };
            let [lower, upper] = self.ranges[variable];
            if !can_help || lower == upper {
                continue;
            }
            let ratio = (-self.at.reduced_costs[variable] / help).max(0.0);
            if ratio <= limit {
                let found = Breakpoint {
                    variable,
                    ratio,
                    entry: rate.abs(),
                    reach: rate.abs() * (upper - lower),
                };
                if found.reach >= distance {
                    limit = limit.min(found.limit());
                }
                breakpoints.push(found);
            }
        }
        breakpoints.retain(|found| found.ratio <= limit);
        breakpoints.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
    }

    fn flip(&mut self, breakpoints: &[Breakpoint]) {
        let mut steps = Vec::with_capacity(breakpoints.len());
        for &Breakpoint { variable, .. } in breakpoints {
            let before = self.at.values[variable];
            let is_low = self.at.statuses[variable] == VariableStatus::At(Side::Lower);
            self.make_nonbasic(variable, if is_low { Side::Upper } else { Side::Lower });
            steps.push((variable, self.at.values[variable] - before));
        }
        self.update_basic_values(&steps);
    }
}

/// How many of the breakpoints flip to their other bound, and the one that enters. The result is
/// `None` if all together cannot cover the `distance`.
fn choose(breakpoints: &[Breakpoint], distance: f64) -> Option<(usize, Breakpoint)> {
    let mut left = distance - FEASIBLE;
    let last = breakpoints.iter().position(|found| {
        left -= found.reach;
        left <= 0.0
    })?;
    // Among the breakpoints that tie with that one within the tolerance, the largest entry is the
    // safest pivot.
    let rest = &breakpoints[last..];
    let limit = rest.iter().map(Breakpoint::limit).fold(f64::INFINITY, f64::min);
    let tied = rest.iter().take_while(|found| found.ratio <= limit);
    let best = *tied.max_by(|a, b| a.entry.total_cmp(&b.entry))?;
    let safer =
        breakpoints[..last].iter().rposition(|found| found.entry > SAFER_PIVOT_RATIO * best.entry);
    Some(safer.map_or((last, best), |index| (index, breakpoints[index])))
}
