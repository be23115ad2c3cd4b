//! One point of a set with no parameters, and its best point. Each piece is optimised on its own.

use super::IntegerSet;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Int, Rational};
use crate::optimise::{self, TieBreak};
use crate::problem::Problem;
use crate::set::{self, Objective, Solution};

impl IntegerSet {
    fn problems(&self) -> Result<impl Iterator<Item = Problem>> {
        self.require_no_parameter("give it a value with the method at()")?;
        Ok(self.pieces.iter().map(|piece| {
            // A problem needs at least one column.
            let mut piece = piece.clone();
            if piece.columns() == 0 {
                piece.add_existential();
            }
            Problem::of(piece.lifted())
        }))
    }

    /// One point of a set with no parameters, if there is any.
    pub fn integer_point(&self) -> Result<Option<Vec<Int>>> {
        let found = self.problems()?.find_map(|problem| optimise::any_point(&problem).transpose());
        Ok(found.transpose()?.map(|point| point[..self.dimension].to_vec()))
    }

    /// The largest value of `objective` on a set with no parameters, and the smallest point that
    /// has it.
    ///
    /// Fails with [`Empty`](ErrorKind::Empty) if there is no point, and with
    /// [`Unbounded`](ErrorKind::Unbounded) if there is no largest value.
    pub fn integer_maximum(&self, objective: impl Into<Objective>) -> Result<Solution> {
        self.best(objective.into(), false)
    }

    /// The smallest value. See [`Self::integer_maximum`].
    pub fn integer_minimum(&self, objective: impl Into<Objective>) -> Result<Solution> {
        self.best(objective.into(), true)
    }

    fn best(&self, objective: Objective, is_minimum: bool) -> Result<Solution> {
        let problems = self.problems()?;
        let form = objective.form_in(self.dimension, || self.coords().to_vec())?;
        let mut optima = Vec::new();
        for problem in problems {
            match set::optimum(&problem, &form, is_minimum, TieBreak::Canonical) {
                Ok(best) => optima.push(best),
                Err(error) if error.kind() == ErrorKind::Empty => {}
                // A bound that an unfinished search has proved holds only for its own piece.
                Err(error) => return Err(error.without_partial()),
            }
        }
        let loss = |value: &Rational| if is_minimum { value.clone() } else { -value };
        let best = optima.into_iter().min_by_key(|best| (loss(&best.value), best.point.clone()));
        best.ok_or_else(|| Error::new(ErrorKind::Empty, "the set has no integer point"))
    }
}
