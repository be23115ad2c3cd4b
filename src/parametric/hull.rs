//! The integer hull of a polygon whose sides move with one parameter `b` (Wang and Moreno Maza 2021).
//!
//! For large `b` the polygon is near `b` times a limit polygon. The rows that are tight at a vertex `z` of
//! that make a *corner*, which just moves by `z` for each unit of `b`. So after a period that makes every
//! `z` whole, each corner's integer hull has moved by a lattice vector.
//!
//! The vertices of that hull lie less than one step along each of the corner's rays from its own vertices.
//! From `start` on, every other row holds on two such steps. Then they are points of the polygon, so they are
//! just the vertices of its hull. The second step shows that no two corners share one.
//!
//! That takes one conversion for each corner, whatever the period. A value of `b` takes one hull for each.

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
    /// Each homogeneous vertex of the limit, and the rows that are tight there.
    corners: Vec<(Vec<Int>, Matrix)>,
}

/// The slice of some inequalities on which their first variable is `value`, with `weight` on their constants.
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
    /// The parameter is the first coordinate, and at most two follow.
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
            // The parameter has a greatest value, and after that there is no point.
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

    /// The canonical vertices of the hull at a `value` from the start on, and how each moves in a period.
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
