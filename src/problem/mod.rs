//! The input of every question about integer points: a [`Problem`] as the user states it, and a
//! [`System`] in coordinates that suit the algorithms.

mod exact_shadow;
pub(crate) mod flatness;
mod shear;
mod system;

pub(crate) use exact_shadow::{BoundingRows, cheapest_exact_shadow};
pub(crate) use system::System;

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::Bounds;
use crate::number::{Int, vector};
use crate::polyhedron::{Generators, Polyhedron, SparseConstraints};
use crate::run::{self, Memo, cost};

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

    /// Whether a homogeneous point in all the columns is an integer in each that must be.
    pub(crate) fn is_integral(&self, point: &[Int]) -> bool {
        let denominator = &point[self.dimension()];
        denominator.is_one() || self.integers().all(|x| point[x].div_rem(denominator).1.is_zero())
    }

    /// Whether a homogeneous point in all the columns is one of the problem's.
    pub(crate) fn admits(&self, point: &[Int]) -> Result<bool> {
        Ok(point[self.dimension()].is_positive()
            && self.is_integral(point)
            && self.rows()?.admit(point)?)
    }

    /// The generators that the relaxation was given by, if it has points and they are all the
    /// problem's. The relaxation is then the hull.
    pub(crate) fn feasible_generators(&self) -> Result<Option<&Generators>> {
        let given = self.relaxation.given_generators().filter(|given| !given.points.is_empty());
        run::spend(given.map_or(0, |given| cost::scan(given.points.len())))?;
        Ok(given.filter(|given| given.points.rows().all(|point| self.is_integral(point))))
    }

    /// The distinct images in lexicographic order, if the relaxation was given by corners of a unit
    /// cube, such as 0/1 points. It then has no other integer point.
    pub(crate) fn images_of_corners(&self) -> Result<Option<Vec<Vec<Int>>>> {
        let Some(given) =
            self.relaxation.given_generators().filter(|x| self.is_pure() && x.is_bounded())
        else {
            return Ok(None);
        };
        let (points, last) = (&given.points, self.dimension());
        let is_near = |point: &[Int]| {
            point[last].is_one() && point.iter().zip(&points[0]).all(|(x, y)| (x - y).bits() <= 1)
        };
        if points.is_empty() || !points.rows().all(is_near) || !given.are_corners_of_a_box() {
            return Ok(None);
        }
        let kept = self.kept();
        let images = points.map_rows(|point| kept.iter().map(|&j| point[j].clone()).collect())?;
        Ok(Some(BTreeSet::from_iter(images).into_iter().collect()))
    }

    /// The problem's points on which a `form` is zero. It must be negative on none of them.
    pub(crate) fn face(&self, form: &[Int]) -> Result<Self> {
        if let Some(given) = self.feasible_generators()? {
            let mut face = given.clone();
            for rows in [&mut face.points, &mut face.rays] {
                rows.retain(|row| vector::dot(row, form).is_zero())?;
            }
            return Ok(self.over(face));
        }
        let mut rows = self.rows()?.clone();
        rows.equations.push(SparseRow::of(form));
        Ok(self.over(rows))
    }
}
