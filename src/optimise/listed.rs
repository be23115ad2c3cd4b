//! The best point of a set that was given by its own feasible points, and perhaps by rays.
//!
//! Such a set is its own integer hull, so one of those points is best. An objective takes one pass
//! over them, and no facet is needed.

use crate::error::Result;
use crate::linalg::{Rows32, SparseRow};
use crate::lp::Maximum;
use crate::number::{Int, Rational, vector};
use crate::problem::Problem;
use crate::run::{self, cost};

/// The generators of the set, or those of one of its faces.
pub(super) struct ListedPoints {
    points: Rows32,
    denominators: Vec<Int>,
    /// The rays, and both directions of each line.
    directions: Vec<Vec<Int>>,
}

impl ListedPoints {
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let Some(given) = problem.feasible_generators()? else {
            return Ok(None);
        };
        let onward = given.rays.rows().chain(given.lines.rows()).map(<[_]>::to_vec);
        Ok(Some(Self {
            points: Rows32::of(&given.points),
            denominators: given.points.map_rows(|point| point[problem.dimension()].clone())?,
            directions: onward.chain(given.lines.rows().map(vector::negated)).collect(),
        }))
    }

    /// The face on which a `form` is largest. The result is `None` if the form is unbounded.
    fn best_face(&self, form: &[Int]) -> Result<Option<Self>> {
        let slopes = self.directions.iter().map(|direction| vector::dot(form, direction));
        if slopes.clone().any(|slope| slope.is_positive()) {
            return Ok(None);
        }
        run::spend(cost::scan(2 * self.points.len()))?;
        let values = self.points.values(form);
        let order = |&i: &usize, &j: &usize| {
            Int::cross_sign(&values[i], &self.denominators[j], &values[j], &self.denominators[i])
        };
        let best = (0..values.len()).max_by(order).unwrap_or(0);
        let tied: Vec<_> = (0..values.len()).filter(|point| order(point, &best).is_eq()).collect();
        let level = self.directions.iter().zip(slopes).filter(|(_, slope)| slope.is_zero());
        Ok(Some(Self {
            points: self.points.pick(tied.iter().copied()),
            denominators: tied.iter().map(|&point| self.denominators[point].clone()).collect(),
            directions: level.map(|(direction, _)| direction.clone()).collect(),
        }))
    }

    fn first_point(&self) -> Vec<Int> {
        let mut point = self.points.row(0);
        vector::make_primitive(&mut point);
        point
    }

    /// A best point for an affine `objective`, if its value is above `cutoff`.
    pub(super) fn maximise(&self, objective: &[Int], cutoff: Option<&Rational>) -> Result<Maximum> {
        let best = self.best_face(objective)?.map(|face| Maximum::At(face.first_point()));
        Ok(best.unwrap_or(Maximum::Unbounded).above(objective, cutoff))
    }

    /// The best point that minimises the forms of an `order` lexicographically. The result is
    /// `None` if one of those falls without limit, as the answer is then no listed point.
    pub(super) fn first_optimum(
        &self,
        objective: &[Int],
        order: &[SparseRow],
    ) -> Result<Option<Maximum>> {
        let Some(mut face) = self.best_face(objective)? else {
            return Ok(Some(Maximum::Unbounded));
        };
        for form in order {
            if face.points.len() + face.directions.len() == 1 {
                break;
            }
            match face.best_face(&form.negated().dense(objective.len()))? {
                Some(smaller) => face = smaller,
                None => return Ok(None),
            }
        }
        Ok(Some(Maximum::At(face.first_point())))
    }
}
