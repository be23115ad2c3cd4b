//! The outcome of maximising an affine form.

use crate::number::{Int, Rational, vector};

pub(crate) enum Maximum {
    /// There is no point, or none that reaches the value asked for.
    Infeasible,
    /// The objective has no bound on the rational set.
    Unbounded,
    /// A homogeneous point with the best value.
    At(Vec<Int>),
}

impl Maximum {
    /// The same answer, if only the points at which the `objective` is above `cutoff` count.
    pub(crate) fn above(self, objective: &[Int], cutoff: Option<&Rational>) -> Self {
        match (&self, cutoff) {
            (Self::At(point), Some(cutoff)) if value_at(objective, point) <= *cutoff => {
                Self::Infeasible
            }
            _ => self,
        }
    }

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

/// The form that is zero where `form` has the given value, and positive where it has a greater one.
pub(crate) fn above(form: &[Int], value: &Rational) -> Vec<Int> {
    let mut row: Vec<_> = form.iter().map(|x| x * value.denominator()).collect();
    row[form.len() - 1] -= value.numerator();
    row
}
