//! Which variable to branch on: the one whose two branches are expected to cost the objective most.
//!
//! The expectation is what branching on it has cost so far (Bénichou and others 1971), and at least what
//! the first pivot would (Driebeek 1966). That takes O(n) for each fractional variable.

use crate::lp::DualSimplex;

/// A value this near an integer is taken for it, and then checked exactly.
const WHOLE: f64 = 1e-6;
/// A branch is expected to cost at least this, so that a free one does not hide what the other costs.
const LEAST_LOSS: f64 = 1e-6;

/// One of the two branches on a variable.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) column: usize,
    pub(super) is_up: bool,
    /// How far the variable has to move.
    pub(super) distance: f64,
}

/// For each variable and direction, the sum of the losses for each unit, and their number.
pub(super) struct Pseudocosts(Vec<[(f64, f64); 2]>);

impl Pseudocosts {
    pub(super) fn new(columns: usize) -> Self {
        Self(vec![[(0.0, 0.0); 2]; columns])
    }

    pub(super) fn record(&mut self, Branch { column, is_up, distance }: Branch, loss: f64) {
        let (sum, count) = &mut self.0[column][usize::from(is_up)];
        (*sum, *count) = (*sum + loss.max(0.0) / distance.max(WHOLE), *count + 1.0);
    }

    /// A fractional variable, its value, and whether to go up first. No loss counts as over `gap`.
    pub(super) fn choose(
        &self,
        simplex: &DualSimplex,
        is_integer: &[bool],
        gap: f64,
    ) -> Option<(usize, f64, bool)> {
        let mut best = None;
        let mut most = 0.0;
        for (column, row, value) in simplex.basic_variables().filter(|x| is_integer[x.0]) {
            let distances = [value - value.floor(), value.ceil() - value];
            if distances[0].min(distances[1]) > WHOLE {
                let [down, up] = [0, 1].map(|side| {
                    let (sum, count) = self.0[column][side];
                    let rate = (sum / count.max(1.0)).max(simplex.penalty(row, [-1.0, 1.0][side]));
                    (rate.max(LEAST_LOSS) * distances[side]).min(gap.max(LEAST_LOSS))
                });
                if down * up > most {
                    (best, most) = (Some((column, value, up <= down)), down * up);
                }
            }
        }
        best
    }
}
