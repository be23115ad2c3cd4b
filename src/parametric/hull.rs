//! The integer hull of a polygon whose sides move with one parameter `b` (Wang and Moreno Maza
//! 2021).
//!
//! For large `b`, the polygon is close to `b` times a limit polygon. The rows that are tight at a
//! vertex `z` of the limit define a *corner*, which is translated by `z` when `b` grows by 1. The
//! period is the common denominator of all the `z`. So after one period, each corner's integer hull
//! has moved by an integer vector.
//!
//! Each vertex of a corner's integer hull lies less than one step along each of the corner's rays
//! from a vertex of the corner. From `start` on, every other row holds up to two such steps. So
//! these vertices lie in the polygon, and they are exactly the vertices of its integer hull. The
//! second step ensures that no two corners share a vertex.
//!
//! The set-up takes one conversion for each corner, whatever the period. Each value of `b` takes
//! one integer hull for each corner.

use std::collections::HashMap;

use super::has_bounded_slices;
use crate::error::{Error, ErrorKind, Result};
use crate::hull::{Algorithm, integer_hull};
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::problem::Problem;

pub(crate) struct PeriodicHull {
    pub(crate) start: Int,
    pub(crate) period: Int,
    dimension: usize,
    /// Each homogeneous vertex of the limit polygon, and the rows that are tight there.
    corners: Vec<(Vec<Int>, Matrix)>,
}

/// The slice of some inequalities at which their first variable equals `value`. Their constants are
/// multiplied by `weight`, so that the weight 0 gives the limit polygon.
fn slice(rows: &Matrix, value: &Int, weight: i64) -> Polyhedron {
    let last = rows.width() - 1;
    let mut slice = Matrix::new(rows.width() - 1);
    for row in rows.rows() {
        slice.push(
            row[1..last].iter().cloned().chain([&row[last] * Int::from(weight) + &row[0] * value]),
        );
    }
    Constraints::of_inequalities(slice).into()
}

impl PeriodicHull {
    /// The parameter is the first coordinate, and at most two coordinates follow.
    pub(crate) fn new(polyhedron: &Polyhedron) -> Result<Self> {
        let constraints = polyhedron.constraints()?;
        let last = polyhedron.ambient();
        let mut hull =
            Self { start: Int::ZERO, period: Int::ONE, dimension: last - 1, corners: Vec::new() };
        if polyhedron.is_empty()? {
            return Ok(hull);
        }
        if !has_bounded_slices(constraints, 1)? {
            let message = "the set is unbounded at each value of the parameter; add constraints that bound it";
            return Err(Error::new(ErrorKind::Unbounded, message));
        }
        let rows = constraints.one_sided();
        let mut starts = Vec::new();
        let limit = slice(&rows, &Int::ONE, 0);
        if limit.is_empty()? {
            // The parameter is bounded above, and beyond its bound the polygon is empty.
            starts.extend(
                polyhedron.generators()?.points.rows().map(|p| p[0].div_floor(&p[last]) + Int::ONE),
            );
        }
        for vertex in limit.generators()?.points.rows() {
            let place = &vertex[..last - 1];
            let denominator = &vertex[last - 1];
            let growth = |row: &[Int]| vector::dot(&row[1..last], place) + &row[0] * denominator;
            let tight =
                Matrix::from_rows(last + 1, rows.rows().filter(|row| growth(row).is_zero()));
            let corner = slice(&tight, &Int::ZERO, 1);
            let Generators { points, rays, .. } = corner.generators()?;
            // The slack of every other row grows with the parameter. Find the value from which it
            // holds two steps along each ray.
            for row in rows.rows().filter(|row| !growth(row).is_zero()) {
                let losses =
                    rays.rows().map(|ray| vector::dot(&row[1..], ray).min(Int::ZERO).shifted(1));
                let loss: Int = losses.sum();
                starts.extend(points.map_rows(|point| {
                    let slack = vector::dot(&row[1..], point) + &loss * &point[last - 1];
                    (-slack * denominator).div_ceil(&(growth(row) * &point[last - 1]))
                })?);
            }
            hull.period = hull.period.lcm(denominator);
            hull.corners.push((vertex.to_vec(), tight));
        }
        hull.start = starts.into_iter().max().unwrap_or_default();
        Ok(hull)
    }

    /// The vertices of the hull, in canonical order, at a `value` that is at least `start`. The
    /// second list says how far each vertex moves in one period.
    pub(crate) fn vertices(&self, value: &Int) -> Result<[Vec<Vec<Int>>; 2]> {
        let last = self.dimension;
        let mut moves = HashMap::new();
        for (vertex, rows) in &self.corners {
            let times = self.period.div_exact(&vertex[last]);
            let step: Vec<_> = vertex[..last].iter().map(|x| x * &times).collect();
            let hull = integer_hull(&Problem::of(slice(rows, value, 1)), Algorithm::Auto)?;
            moves.extend(
                hull.generators()?.points.rows().map(|point| (point.to_vec(), step.clone())),
            );
        }
        let points =
            Generators::of_points(Matrix::from_rows(last + 1, moves.keys())).canonical()?.points;
        Ok([
            points.map_rows(|point| point[..last].to_vec())?,
            points.map_rows(|point| moves[point].clone())?,
        ])
    }
}
