//! What one search has to prove: that an inequality holds at every point of a block.
//!
//! Both searches split the block until a linear program closes each part. A part is *closed* if its
//! relaxation has no point that violates the inequality.

use super::trail::Trail;
use super::vipr::{Case, Line, Writer, contradiction};
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::Multipliers;
use crate::number::{Int, Rational};
use crate::problem::Problem;

pub(super) struct Goal {
    pub(super) row: SparseRow,
    /// Whether the row has only integer variables. A violation is then at least 1, and a proof
    /// assumes that, and derives a contradiction in each part. Otherwise it derives the row itself
    /// in each part.
    is_integral: bool,
    /// The affine form that the searches maximise. A point violates the row just if this is
    /// positive there, or is zero and the row is integral.
    pub(super) violation: Vec<Int>,
    pub(super) is_integer: Vec<bool>,
}

impl Goal {
    pub(super) fn new(mut row: SparseRow, problem: &Problem) -> Self {
        let is_integral = row.columns().all(|column| problem.is_integer(column));
        if is_integral {
            row.tighten();
        }
        let violation = if is_integral { row.complement() } else { row.negated() };
        Self {
            row,
            is_integral,
            violation: violation.dense(problem.dimension() + 1),
            is_integer: (0..problem.dimension()).map(|column| problem.is_integer(column)).collect(),
        }
    }

    pub(super) fn is_integral(&self) -> bool {
        self.is_integral
    }

    /// Whether a part is closed by this bound on its `violation`.
    pub(super) fn is_met_by(&self, violation: &Rational) -> bool {
        violation.numerator().is_negative() || violation.is_zero() && !self.is_integral
    }

    /// Runs a `search` on a new trail, and returns the line of the row, or of a contradiction.
    pub(super) fn prove_by(
        &self,
        writer: &mut Writer<'_>,
        search: impl FnOnce(&mut Trail<'_, '_>) -> Result<Line>,
    ) -> Result<Line> {
        let trail = &mut Trail::new(writer, &self.is_integer);
        if !self.is_integral {
            return search(trail);
        }
        let violated = trail.assume(self.row.complement());
        let conclusion = search(trail)?;
        let Some(assumption) = trail.retract(violated, &conclusion) else {
            return Ok(conclusion);
        };
        let holds = trail.writer.assume(&self.row)?;
        let other = Case { assumption: holds.clone(), conclusion: holds };
        trail.writer.join(&self.row, [&Case { assumption, conclusion }, &other])
    }

    /// Writes the conclusion for a part that some `multipliers` close. Their rows are steps of the
    /// trail.
    pub(super) fn close(
        &self,
        trail: &mut Trail<'_, '_>,
        multipliers: Multipliers,
    ) -> Result<Line> {
        let Multipliers { objective, rows: mut premises } = multipliers;
        let step = if self.is_integral || objective.is_zero() {
            // The first step of an integral goal's trail is the assumption that the row is
            // violated.
            premises.push((0, objective));
            trail.derive(contradiction(), premises, Int::ONE)
        } else {
            trail.derive(self.row.clone(), premises, objective)
        };
        trail.write(step)
    }

    /// Writes the conclusion for a part from those for the two cases of its split.
    pub(super) fn join(&self, trail: &mut Trail<'_, '_>, cases: [&Case; 2]) -> Result<Line> {
        if cases.iter().all(|case| case.conclusion.is_contradiction) {
            trail.writer.join(&contradiction(), cases)
        } else {
            trail.writer.join(&self.row, cases)
        }
    }
}
