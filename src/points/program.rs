//! What an optimiser is given, what it finds, and how ties between optimal points are broken.

use crate::error::{Promised, Result};
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Shape;

/// The points of a polyhedron that are whole in all but some coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    pub(crate) shape: &'a Shape,
    /// The coordinates that need not be whole, in rising order.
    pub(crate) continuous: &'a [usize],
}

impl<'a> Program<'a> {
    pub(crate) fn pure(shape: &'a Shape) -> Self {
        Self { shape, continuous: &[] }
    }

    pub(crate) fn is_pure(self) -> bool {
        self.continuous.is_empty()
    }

    pub(crate) fn is_integer(self, column: usize) -> bool {
        self.continuous.binary_search(&column).is_err()
    }

    /// Whether a homogeneous point is one of the program's.
    pub(crate) fn admits(self, point: &[Int]) -> Result<bool> {
        let denominator = &point[self.shape.ambient()];
        let is_whole = |column: usize| point[column].div_rem(denominator).1.is_zero();
        Ok(denominator.is_positive()
            && self.integers().all(is_whole)
            && self.shape.any_constraints()?.admit(point)?)
    }

    /// The coordinates that must be whole.
    pub(crate) fn integers(self) -> impl Iterator<Item = usize> {
        (0..self.shape.ambient()).filter(move |&column| self.is_integer(column))
    }
}

pub(crate) enum Outcome {
    /// No point has a value of interest.
    Nothing,
    /// The objective has no bound on the rational set.
    Unbounded,
    /// A homogeneous point with the best value.
    Best(Vec<Int>),
}

impl Outcome {
    pub(crate) fn into_point(self) -> Option<Vec<Int>> {
        match self {
            Self::Best(point) => Some(point),
            _ => None,
        }
    }
}

/// The value of an affine form at a homogeneous point.
pub(crate) fn value_at(form: &[Int], point: &[Int]) -> Rational {
    Rational::ratio(&vector::dot(form, point), &point[point.len() - 1])
}

/// The form that vanishes where `form` has the given value, and is positive where it has more.
pub(super) fn above(form: &[Int], value: &Rational) -> Vec<Int> {
    let mut row: Vec<_> = form.iter().map(|x| x * value.denominator()).collect();
    row[form.len() - 1] -= value.numerator();
    row
}

/// The points of a program that are still in the running.
pub(super) trait Candidates {
    /// Keeps those at which `form` is largest, and gives one. If it has no bound, it keeps all.
    /// `known` is one of them.
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Outcome>;

    /// Keeps those at which `form` is not negative.
    fn restrict(&mut self, form: &[Int]) -> Result<()>;

    /// Whether there is quickly seen to be no more than one.
    fn is_single(&self) -> Result<bool>;

    /// The lexicographically smallest point at which `objective` is largest. A coordinate that has no
    /// least value takes its greatest one that is not positive. It takes up to `2 d + 1` searches.
    fn canonical_optimum(&mut self, objective: &[Int]) -> Result<Outcome> {
        let mut point = match self.narrow(objective, None)? {
            Outcome::Best(point) => point,
            other => return Ok(other),
        };
        for axis in 0..point.len() - 1 {
            if self.is_single()? {
                break;
            }
            let up = vector::unit(point.len(), axis);
            let down = vector::negated(&up);
            let mut found = self.narrow(&down, Some(&point))?;
            if matches!(found, Outcome::Unbounded) {
                self.restrict(&down)?;
                found = self.narrow(&up, None)?;
            }
            point = found.into_point().or_internal("breaking a tie lost the optimum")?;
        }
        Ok(Outcome::Best(point))
    }
}
