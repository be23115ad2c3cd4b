//! What an optimiser is given, what it finds, and how ties between optimal points are broken.

use crate::error::{Promised, Result};
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Polyhedron;

/// The points of a polyhedron that are whole in all but some coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    pub(crate) polyhedron: &'a Polyhedron,
    /// The coordinates that need not be whole, in rising order.
    pub(crate) continuous: &'a [usize],
}

impl<'a> Program<'a> {
    pub(crate) fn pure(polyhedron: &'a Polyhedron) -> Self {
        Self { polyhedron, continuous: &[] }
    }

    pub(crate) fn is_pure(self) -> bool {
        self.continuous.is_empty()
    }

    pub(crate) fn is_integer(self, column: usize) -> bool {
        self.continuous.binary_search(&column).is_err()
    }

    /// Whether a homogeneous point is one of the program's.
    pub(crate) fn admits(self, point: &[Int]) -> Result<bool> {
        let denominator = &point[self.polyhedron.ambient()];
        let is_whole = |column: usize| point[column].div_rem(denominator).1.is_zero();
        Ok(denominator.is_positive()
            && self.integers().all(is_whole)
            && self.polyhedron.any_constraints()?.admit(point)?)
    }

    /// The coordinates that must be whole.
    pub(crate) fn integers(self) -> impl Iterator<Item = usize> {
        (0..self.polyhedron.ambient()).filter(move |&column| self.is_integer(column))
    }
}

pub(crate) enum Maximum {
    /// No point has a value of interest.
    Infeasible,
    /// The objective has no bound on the rational set.
    Unbounded,
    /// A homogeneous point with the best value.
    At(Vec<Int>),
}

impl Maximum {
    pub(crate) fn into_point(self) -> Option<Vec<Int>> {
        match self {
            Self::At(point) => Some(point),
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
