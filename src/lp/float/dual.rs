//! The dual method: the leaving variable by steepest edge, and a ratio test that flips bounds (Maros 2003).

use super::state::{DUAL_FEASIBLE, FEASIBLE, FloatSimplex, NEGLIGIBLE, Status};
use crate::error::Result;
use crate::lp::{Role, Side};

/// An earlier breakpoint is taken in place of the best one if its entry is this many times as large.
const SAFER: f64 = 1e3;

/// Where the dual step would turn a nonbasic variable's reduced cost round.
#[derive(Clone, Copy)]
struct Breakpoint {
    variable: usize,
    ratio: f64,
    /// The magnitude of its entry in the pivot row, and how far its whole range would move the leaving variable.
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
    /// From a basis that no variable improves, to a feasible one.
    pub(super) fn dual_simplex(&mut self, cutoff: f64, most_pivots: usize) -> Result<Status> {
        let mut breakpoints = Vec::new();
        for _ in 0..=most_pivots {
            let Some((place, side, distance)) = self.leaving() else {
                return Ok(Status::Optimal);
            };
            if cutoff.is_finite() && self.value() < cutoff {
                return Ok(Status::Low);
            }
            self.compute_pivot_row(place);
            self.list_breakpoints(side, distance, &mut breakpoints);
            let Some((flipped, entering)) = choose(&breakpoints, distance) else {
                return Ok(Status::Infeasible { variable: self.at.basic[place], side });
            };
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
                // A reduced cost that is wrong within the tolerance would make the step go backwards.
                let at = &mut self.at;
                at.costs[entering.variable] -=
                    std::mem::take(&mut at.reduced_costs[entering.variable]);
            }
            self.pivot(place, side, entering.variable)?;
        }
        Ok(Status::Unsolved)
    }

    /// The place of the basic variable that is farthest outside its bounds, on which side, and how far.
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

    /// The variables that can bring the leaving one towards its bound, in the order of their ratios, as far as
    /// the first that can bring it all the way.
    fn list_breakpoints(&self, side: Side, distance: f64, breakpoints: &mut Vec<Breakpoint>) {
        let sign = if side == Side::Lower { -1.0 } else { 1.0 };
        let mut limit = f64::INFINITY;
        breakpoints.clear();
        for (variable, &rate) in
            self.pivot_row.iter().enumerate().filter(|(_, rate)| rate.abs() > NEGLIGIBLE)
        {
            let help = sign * rate;
            let can_help = match self.at.roles[variable] {
                Role::Basic => false,
                Role::At(side) => (side == Side::Lower) == (help > 0.0),
                Role::Free => true,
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
            let is_low = self.at.roles[variable] == Role::At(Side::Lower);
            self.rest(variable, if is_low { Side::Upper } else { Side::Lower });
            steps.push((variable, self.at.values[variable] - before));
        }
        self.follow(&steps);
    }
}

/// How many of the breakpoints go to their other bound, and the one that enters. `None` if all together do not
/// cover the `distance`.
fn choose(breakpoints: &[Breakpoint], distance: f64) -> Option<(usize, Breakpoint)> {
    let mut left = distance - FEASIBLE;
    let last = breakpoints.iter().position(|found| {
        left -= found.reach;
        left <= 0.0
    })?;
    // Of those that tie with it within the tolerance, the largest entry is the safest pivot.
    let rest = &breakpoints[last..];
    let limit = rest.iter().map(Breakpoint::limit).fold(f64::INFINITY, f64::min);
    let tied = rest.iter().take_while(|found| found.ratio <= limit);
    let best = *tied.max_by(|a, b| a.entry.total_cmp(&b.entry))?;
    let safer = breakpoints[..last].iter().rposition(|found| found.entry > SAFER * best.entry);
    Some(safer.map_or((last, best), |index| (index, breakpoints[index])))
}
