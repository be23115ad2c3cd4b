//! How ties between optimal points are broken.

use super::standing::Scoreboard;
use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::Maximum;
use crate::number::{Int, vector};

/// The points of a problem that are still in the running.
pub(super) trait Candidates {
    /// Keeps those at which `form` is largest, and gives one. If it has no bound, it keeps all.
    /// `known` is one of them.
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Maximum>;

    /// Keeps those at which `form` is not negative.
    fn restrict(&mut self, form: &[Int]) -> Result<()>;

    /// Whether there is quickly seen to be no more than one.
    fn is_single(&self) -> Result<bool>;

    /// Of the points at which `objective` is largest, the one at which the forms of an `order` are least, one
    /// after the other. A form that has no least value takes its greatest one that is not positive. It takes up
    /// to two searches for each form.
    fn canonical_optimum(
        &mut self,
        objective: &[Int],
        order: &[SparseRow],
        board: &Scoreboard,
    ) -> Result<Maximum> {
        let mut point = match self.narrow(objective, None)? {
            Maximum::At(point) => point,
            other => return Ok(other),
        };
        board.settle(objective, &point);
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
