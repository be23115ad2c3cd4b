//! Conversion between generators and constraints, with the redundant ones removed from both.
//!
//! A polyhedron is a slice of the cone of its homogeneous generators. The facets of that cone are
//! its constraints, and the facets of the cone of its constraints are its generators. [`ConicHull`]
//! does the work.

use std::borrow::Cow;

use super::{Constraints, Generators};
use crate::conversion::{ConicHull, RowKind};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::vector;

fn empty(width: usize) -> (Generators, Constraints) {
    (Generators::of_points(Matrix::new(width)), Constraints::infeasible(width - 1))
}

impl Generators {
    /// Generators from a mix of points and rays, and lines.
    pub(crate) fn from_cone(mut points: Matrix, lines: Matrix) -> Result<Self> {
        let last = points.width() - 1;
        let rays = Matrix::from_rows(last + 1, points.rows().filter(|row| row[last].is_zero()));
        points.retain(|row| !row[last].is_zero())?;
        Ok(Self { points, rays, lines })
    }

    pub(crate) fn points_and_rays(&self) -> Matrix {
        Matrix::from_rows(self.points.width(), self.points.rows().chain(self.rays.rows()))
    }

    /// The lines, the rays and the points, as the generators of one cone.
    pub(super) fn cone_rows(&self) -> Result<Matrix> {
        let all = self.lines.rows().chain(self.rays.rows()).chain(self.points.rows());
        Matrix::from_rows(self.points.width(), all).into_primitive()
    }

    /// The canonical constraints, and the canonical generators unless these `are_minimal` already.
    pub(crate) fn convert(
        &self,
        are_minimal: bool,
        kind: RowKind,
    ) -> Result<(Option<Generators>, Constraints)> {
        if self.points.is_empty() {
            let (generators, constraints) = empty(self.points.width());
            return Ok((Some(generators), constraints));
        }
        let rows = if self.is_bounded() {
            Cow::Borrowed(&self.points)
        } else {
            Cow::Owned(self.cone_rows()?)
        };
        let hull = ConicHull::of(&rows, self.lines.len(), kind)?;
        let minimal = (!are_minimal).then(|| {
            let [extreme, lineal] = hull.extreme_and_lineal()?;
            Self::from_cone(rows.pick(&extreme), rows.pick(&lineal))?.canonical()
        });
        let constraints = match hull.is_full_dimensional() && self.lines.is_empty() {
            true => Constraints::of_primitive_facets(hull.normals)?,
            false => {
                Constraints { equations: hull.kernel(), inequalities: hull.normals }.canonical()?
            }
        };
        Ok((minimal.transpose()?, constraints))
    }
}

impl Constraints {
    /// The equations, the inequality `1 >= 0` and the other inequalities, as the generators of one
    /// cone.
    pub(crate) fn cone_rows(&self) -> Matrix {
        let width = self.inequalities.width();
        let mut rows = self.equations.clone();
        rows.push(vector::unit(width, width - 1));
        rows.extend(self.inequalities.rows());
        rows
    }

    /// Both canonical descriptions.
    pub(super) fn convert(&self) -> Result<(Generators, Constraints)> {
        let rows = self.cone_rows();
        let hull = ConicHull::of(&rows, self.equations.len(), RowKind::Constraints)?;
        let [extreme, lineal] = hull.extreme_and_lineal()?;
        let lines = hull.kernel();
        let generators = Generators::from_cone(hull.normals, lines)?;
        if generators.points.is_empty() {
            return Ok(empty(rows.width()));
        }
        let needed = Self { inequalities: rows.pick(&extreme), equations: rows.pick(&lineal) };
        Ok((generators.canonical()?, needed.canonical()?))
    }
}
