//! How ties between optimal points are broken.

use super::incumbent::IncumbentRecord;
use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::Maximum;
use crate::number::{Int, vector};

/// Which of several equally good points a search returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TieBreak {
    Any,
    /// The same point, however the set was written down.
    Canonical,
}

/// The points of a problem that may still be the answer.
pub(super) trait Candidates {
    /// Keeps the points at which `form` is largest, and returns one. If the form is unbounded, it
    /// keeps all the points. `known` is one of the points so far.
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Maximum>;

    /// Keeps the points at which `form` is not negative.
    fn restrict(&mut self, form: &[Int]) -> Result<()>;

    /// Whether a quick test shows that there is at most one point.
    fn is_single(&self) -> Result<bool>;

    /// Among the points at which `objective` is largest, the one that minimises the forms of
    /// `order` lexicographically. If a form can fall without limit, it takes its largest value that
    /// is at most 0. Each form takes up to two searches.
    fn canonical_optimum(
        &mut self,
        objective: &[Int],
        order: &[SparseRow],
        record_to: &IncumbentRecord,
    ) -> Result<Maximum> {
        let mut point = match self.narrow(objective, None)? {
            Maximum::At(point) => point,
            other => return Ok(other),
        };
        record_to.record_optimum(objective, &point);
        for form in order {
            if self.is_single()? {
                break;
            }
            let up = form.dense(point.len());
            let down = vector::negated(&up);
            let mut found = self.narrow(&down, Some(&point))?;
            if matches!(found, Maximum::Unbounded) {
                self.restrict(&down)?;
                found = self.narrow(&up, None)?;
            }
            point = found.into_point().or_internal("breaking a tie lost the optimum")?;
        }
        Ok(Maximum::At(point))
    }
}
