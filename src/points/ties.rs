//! How ties between optimal points are broken.

use crate::error::{Promised, Result};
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

    /// The lexicographically smallest point at which `objective` is largest. A coordinate that has no
    /// least value takes its greatest one that is not positive. It takes up to `2 d + 1` searches.
    fn canonical_optimum(&mut self, objective: &[Int]) -> Result<Maximum> {
        let mut point = match self.narrow(objective, None)? {
            Maximum::At(point) => point,
            other => return Ok(other),
        };
        for axis in 0..point.len() - 1 {
            if self.is_single()? {
                break;
            }
            let up = vector::unit(point.len(), axis);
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
