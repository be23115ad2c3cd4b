//! The input of every question about integer points: a [`Problem`] as the user states it, and a
//! [`System`] in coordinates that suit the algorithms.

mod exact_shadow;
pub(crate) mod flatness;
mod shear;
mod system;

pub(crate) use exact_shadow::{BoundingRows, cheapest_exact_shadow};
pub(crate) use system::System;

use std::sync::Arc;

use crate::error::Result;
use crate::lp::Bounds;
use crate::number::Int;
use crate::polyhedron::{Polyhedron, SparseConstraints};
use crate::run::Memo;

/// The points of a polyhedron that are integer in all but the continuous coordinates, projected
/// onto the *kept* coordinates. The other coordinates are *hidden*, and a projected point is an
/// *image*.
///
/// Its rows are sparse. Dense rows, and all that is computed from them, are made only for a method
/// that asks.
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) relaxation: Arc<Polyhedron>,
    /// The columns that need not be integer, in rising order.
    continuous: Vec<usize>,
    /// The columns that an answer is given in, in the answer's order. It is `None` if those are all
    /// the columns in their own order.
    kept: Option<Vec<usize>>,
    bounds: Memo<Bounds>,
}

impl Problem {
    /// The integer points of a polyhedron, in all its coordinates.
    pub(crate) fn pure(relaxation: Arc<Polyhedron>) -> Self {
        Self { relaxation, continuous: Vec::new(), kept: None, bounds: Memo::new() }
    }

    /// As [`Self::pure`], for some constraints or generators.
    pub(crate) fn of(description: impl Into<Polyhedron>) -> Self {
        Self::pure(Arc::new(description.into()))
    }

    /// `continuous` must be in rising order.
    pub(crate) fn with_continuous(self, continuous: Vec<usize>) -> Self {
        Self { continuous, bounds: Memo::new(), ..self }
    }

    pub(crate) fn keeping(self, kept: Vec<usize>) -> Self {
        let is_all = kept.iter().copied().eq(0..self.dimension());
        Self { kept: (!is_all).then_some(kept), ..self }
    }

    /// The same question about another polyhedron in the same coordinates.
    pub(crate) fn over(&self, relaxation: impl Into<Polyhedron>) -> Self {
        Self {
            continuous: self.continuous.clone(),
            kept: self.kept.clone(),
            ..Self::of(relaxation)
        }
    }

    /// The number of columns, kept or not.
    pub(crate) fn dimension(&self) -> usize {
        self.relaxation.ambient()
    }

    pub(crate) fn rows(&self) -> Result<&SparseConstraints> {
        self.relaxation.sparse_constraints()
    }

    /// The bounds on the variables that single rows imply.
    pub(crate) fn bounds(&self) -> Result<&Bounds> {
        self.bounds.get_or_try(|| {
            let mut bounds = Bounds::infinite(self.dimension());
            bounds.propagate(self.rows()?.all(), |column| self.is_integer(column))?;
            Ok(bounds)
        })
    }

    pub(crate) fn continuous(&self) -> &[usize] {
        &self.continuous
    }

    pub(crate) fn is_pure(&self) -> bool {
        self.continuous.is_empty()
    }

    pub(crate) fn is_integer(&self, column: usize) -> bool {
        self.continuous.binary_search(&column).is_err()
    }

    /// The columns that must be integer.
    pub(crate) fn integers(&self) -> impl Iterator<Item = usize> {
        (0..self.dimension()).filter(|&column| self.is_integer(column))
    }

    pub(crate) fn kept(&self) -> Vec<usize> {
        self.kept.clone().unwrap_or_else(|| (0..self.dimension()).collect())
    }

    /// The columns that are not kept.
    pub(crate) fn hidden(&self) -> Vec<usize> {
        let Some(kept) = &self.kept else {
            return Vec::new();
        };
        let mut is_hidden = vec![true; self.dimension()];
        kept.iter().for_each(|&column| is_hidden[column] = false);
        (0..self.dimension()).filter(|&column| is_hidden[column]).collect()
    }

    /// Whether the problem is just the integer points of its relaxation, with no continuous, hidden
    /// or reordered coordinate.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_pure() && self.kept.is_none()
    }

    /// Whether it asks for the integer points of a set in the plane, or on a line.
    pub(crate) fn is_polygon(&self) -> bool {
        self.dimension() <= 2 && self.is_plain()
    }

    /// Whether a homogeneous point in all the columns is one of the problem's.
    pub(crate) fn admits(&self, point: &[Int]) -> Result<bool> {
        let denominator = &point[self.dimension()];
        let is_integral = |column: usize| point[column].div_rem(denominator).1.is_zero();
        Ok(denominator.is_positive()
            && self.integers().all(is_integral)
            && self.rows()?.admit(point)?)
    }
}
