//! Conversion between generators and constraints, with the redundant ones removed from both.
//!
//! A polyhedron is a slice of the cone of its homogeneous generators. That cone's facets are its
//! constraints, and the facets of the cone of its constraints are its generators.

use super::{ConicHull, Constraints, Generators, Order, lexicographic};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::vector;

fn pick(rows: &Matrix, indices: &[usize]) -> Matrix {
    Matrix::from_rows(rows.width(), indices.iter().map(|&index| &rows[index]))
}

fn empty(width: usize) -> (Generators, Constraints) {
    (Generators::of_points(Matrix::new(width)), Constraints::infeasible(width - 1))
}

/// Generators from a mix of points and rays, and lines.
fn split(mut points: Matrix, lines: Matrix) -> Result<Generators> {
    let last = points.width() - 1;
    let rays = Matrix::from_rows(last + 1, points.rows().filter(|row| row[last].is_zero()));
    points.retain(|row| !row[last].is_zero())?;
    Ok(Generators { points, rays, lines })
}

impl Generators {
    /// Both canonical descriptions.
    pub(super) fn convert(&self) -> Result<(Generators, Constraints)> {
        if self.points.is_empty() {
            return Ok(empty(self.points.width()));
        }
        let mut points = self.points.clone();
        points.retain(|point| {
            vector::make_primitive(point);
            true
        })?;
        let order = Order::for_points(&points);
        if order == Order::Given {
            points = points.sorted_by(lexicographic)?;
        }
        let rows = match self.is_bounded() {
            true => points,
            false => {
                let rows = self.lines.rows().chain(self.rays.rows()).chain(points.rows());
                Matrix::from_rows(points.width(), rows)
            }
        };
        let hull = ConicHull::of(&rows, self.lines.len(), order)?;
        let (extreme, lineal) = hull.extreme_and_lineal()?;
        let generators = split(pick(&rows, &extreme), pick(&rows, &lineal))?;
        let constraints = Constraints { inequalities: hull.normals(), equations: hull.kernel() };
        Ok((generators.canonical()?, constraints.canonical()?))
    }
}

impl Constraints {
    /// The equations, the inequality `1 >= 0` and the other inequalities, and their cone.
    pub(crate) fn conic_hull(&self) -> Result<(Matrix, ConicHull)> {
        let width = self.inequalities.width();
        let mut rows = self.equations.clone();
        rows.push(vector::unit(width, width - 1));
        let order = Order::for_constraints(width);
        match order {
            Order::Given => rows.extend(self.inequalities.clone().sorted_by(Ord::cmp)?.rows()),
            _ => rows.extend(self.inequalities.rows()),
        }
        let hull = ConicHull::of(&rows, self.equations.len(), order)?;
        Ok((rows, hull))
    }

    /// Both canonical descriptions.
    pub(super) fn convert(&self) -> Result<(Generators, Constraints)> {
        let (rows, hull) = self.conic_hull()?;
        let generators = split(hull.normals(), hull.kernel())?;
        if generators.points.is_empty() {
            return Ok(empty(rows.width()));
        }
        let (extreme, lineal) = hull.extreme_and_lineal()?;
        let constraints =
            Constraints { inequalities: pick(&rows, &extreme), equations: pick(&rows, &lineal) };
        Ok((generators.canonical()?, constraints.canonical()?))
    }
}
