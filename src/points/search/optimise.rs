//! One integer point, and the best one for a linear objective.
//!
//! The value takes one search, and the lexicographically smallest point with it up to `d` more.

use super::solver::{Outcome, Solver};
use crate::convex::Shape;
use crate::error::{Error, ErrorKind, Result};
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::points::{Envelope, System};

impl System {
    /// Maximises an affine form of the set's coordinates. The point is in those coordinates too.
    fn maximise(&self, objective: &[Int], floor: Option<&Int>) -> Result<Outcome> {
        let Some(solver) = Solver::new(&self.rows, self.is_bounded)? else {
            return Ok(Outcome::Nothing);
        };
        if !vector::is_zero(&self.lines.apply(objective)) {
            return Ok(Outcome::Unbounded);
        }
        Ok(match solver.maximise(&self.form(objective), floor)? {
            Outcome::Best(value, point) => Outcome::Best(value, self.image(&point)),
            other => other,
        })
    }

    /// Some homogeneous integer point, in the set's coordinates.
    pub(crate) fn any_point(&self) -> Result<Option<Vec<Int>>> {
        Ok(self.maximise(&vec![Int::ZERO; self.lines.width()], Some(&Int::ZERO))?.into_point())
    }

    /// The points where an affine form of the set's coordinates has the given value.
    fn on_level(self, form: &[Int], value: &Int) -> Result<Option<Self>> {
        let mut equation = self.form(form);
        equation[self.dimension()] -= value;
        self.sliced(&Matrix::from_entries(equation.len(), equation))
    }

    /// Whether a system that has an integer point is quickly seen to have no other.
    fn plainly_has_one_point(&self) -> Result<bool> {
        match Envelope::of_system(self)? {
            Some(envelope) => Ok(envelope.count()?.is_one()),
            None => Ok(self.dimension() == 0),
        }
    }

    /// The lexicographically smallest integer point, given any one, in the set's coordinates.
    /// If there is no smallest, it is least in as many leading coordinates as possible.
    pub(crate) fn smallest_point(mut self, mut point: Vec<Int>) -> Result<Vec<Int>> {
        for axis in 0..point.len() - 1 {
            if self.plainly_has_one_point()? {
                break;
            }
            let down = vector::negated(&vector::unit(point.len(), axis));
            match self.maximise(&down, Some(&(Int::ONE - &point[axis])))? {
                Outcome::Unbounded => break,
                Outcome::Best(_, lower) => point = lower,
                Outcome::Nothing => {}
            }
            match self.on_level(&down, &-&point[axis])? {
                Some(slice) => self = slice,
                None => break,
            }
        }
        Ok(point)
    }
}

/// Some homogeneous integer point of the shape.
pub(crate) fn any_point(shape: &Shape) -> Result<Option<Vec<Int>>> {
    System::of(shape)?.map_or(Ok(None), |system| system.any_point())
}

/// The smallest homogeneous integer point at which the linear form `objective` is largest.
pub(crate) fn maximum(shape: &Shape, objective: &[Int]) -> Result<Vec<Int>> {
    let none = || Error::new(ErrorKind::Empty, "the set has no integer point to optimise over");
    let system = System::of(shape)?.ok_or_else(none)?;
    match system.maximise(objective, None)? {
        Outcome::Best(value, point) => match system.on_level(objective, &value)? {
            Some(optimal) => optimal.smallest_point(point),
            None => Ok(point),
        },
        // With one integer point, the integer hull has every ray of the set (Meyer 1974).
        Outcome::Unbounded if system.any_point()?.is_some() => {
            let message = "the objective has no finite optimum; add a constraint that bounds it";
            Err(Error::new(ErrorKind::Unbounded, message))
        }
        _ => Err(none()),
    }
}
